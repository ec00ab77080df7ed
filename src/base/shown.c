/* text_shown() and text_join(): text on its way to a reader, who may have only ASCII. */
#include "base/builder.h"
#include "base/name.h"
#include "base/text.h"

#include <utf8proc.h>

static const struct {
    int codepoint;
    const char *spelling;
} ascii_twins[] = {
    {U'⎡', "["},     {U'⎢', "["},    {U'⎣', "["},  {U'⎤', "]"},         {U'⎥', "]"},
    {U'⎦', "]"},     {U'‘', "'"},    {U'’', "'"},  {U'′', "'"},         {U'″', "''"},
    {U'“', "\""},    {U'”', "\""},   {U'„', "\""}, {U'«', "\""},        {U'»', "\""},
    {U'–', "-"},     {U'—', "--"},   {U'−', "-"},  {U'‐', "-"},         {U'‑', "-"},
    {U'×', "x"},     {U'·', "*"},    {U'⋅', "*"},  {U'•', "*"},         {U'÷', "/"},
    {U'⁄', "/"},     {U'±', "+-"},   {U'≤', "<="}, {U'≥', ">="},        {U'≠', "!="},
    {U'≈', "~"},     {U'→', "->"},   {U'←', "<-"}, {U'↑', "^"},         {U'↓', "v"},
    {U'∞', "inf"},   {U'√', "sqrt"}, {U'∂', "d"},  {U'∫', "integral "}, {U'°', " deg"},
    {U'ß', "ss"},    {U'ø', "o"},    {U'Ø', "O"},  {U'æ', "ae"},        {U'œ', "oe"},
    {U'ł', "l"},     {U'Ł', "L"},    {U'đ', "d"},  {U'€', "EUR "},      {U'£', "GBP "},
    {U'©', "(c)"},   {U'∑', "sum"},  {U'¿', "?"},  {U'¡', "!"},         {0x302, "_hat"},
    {0x304, "_bar"},
};

static const char *ascii_twin(int codepoint)
{
    for (int i = 0; i < COUNT_OF(ascii_twins); i++)
        if (ascii_twins[i].codepoint == codepoint)
            return ascii_twins[i].spelling;
    return NULL;
}

static void add_unaccented(Builder *shown, int codepoint)
{
    utf8proc_int32_t parts[20];
    const utf8proc_ssize_t count =
        utf8proc_decompose_char(codepoint, parts, COUNT_OF(parts),
                                UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_STRIPMARK, NULL);
    for (int i = 0; i < count && i < COUNT_OF(parts); i++) {
        if (ascii_twin(parts[i]))
            builder_add(shown, ascii_twin(parts[i]));
        else
            builder_add_char(shown, parts[i] >= ' ' && parts[i] < 0x7F ? parts[i] : '?');
    }
}

static void add_ascii(Builder *shown, int previous, int codepoint)
{
    /* αy must not run together as "alphay". */
    if ((name_of_greek(codepoint) || name_of_greek(previous)) && name_starts_with(previous) &&
        name_starts_with(codepoint) && previous != '_' && codepoint != '_')
        builder_add(shown, " ");
    if (text_superscript(codepoint) && !text_superscript(previous))
        builder_add(shown, "^");
    if (codepoint == U'∞' && name_starts_with(previous))
        builder_add(shown, "_");

    if (codepoint == ' ' && ascii_twin(previous) && shown->text[shown->length - 1] == ' ')
        return; /* the spelling has brought its own */
    if (codepoint < 0x80)
        builder_add_char(shown, codepoint);
    else if (name_of_greek(codepoint))
        builder_add(shown, name_of_greek(codepoint));
    else if (ascii_twin(codepoint))
        builder_add(shown, ascii_twin(codepoint));
    else
        add_unaccented(shown, codepoint);
}

/* What a terminal would act on, or would reorder a line for. */
static bool is_unprintable(int codepoint)
{
    const utf8proc_category_t category = utf8proc_category(codepoint);
    return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_CF ||
           category == UTF8PROC_CATEGORY_ZL || category == UTF8PROC_CATEGORY_ZP;
}

/* The joiner and non-joiner are part of the spelling in Persian and the Indian scripts. */
static bool shapes_letters(int previous, int codepoint)
{
    return (codepoint == 0x200C || codepoint == 0x200D) && previous >= 0x600 && previous < 0xE00;
}

char *text_shown(Arena *arena, const char *text, bool ascii)
{
    size_t plain = 0;
    while (text[plain] >= ' ' && text[plain] < 0x7F)
        plain++;
    if (!text[plain])
        return arena_text(arena, text, plain);

    Builder shown = builder_new(arena);
    for (int previous = ' '; *text;) {
        const int codepoint = text_next(&text);
        if (codepoint == '\n' || codepoint == '\t')
            builder_add(&shown, codepoint == '\n' ? "\n" : " ");
        else if (codepoint < ' ' || codepoint == 0x7F)
            builder_printf(&shown, "^%c", codepoint ^ 0x40);
        else if (is_unprintable(codepoint) && !shapes_letters(previous, codepoint))
            builder_printf(&shown, "<%X>", (unsigned)codepoint);
        else if (ascii)
            add_ascii(&shown, previous, codepoint);
        else
            builder_add_char(&shown, codepoint);
        previous = codepoint;
    }
    return shown.text;
}

char *text_join(Arena *arena, Strings words, const char *last)
{
    Builder joined = builder_new(arena);
    const bool is_word = name_starts_with((unsigned char)*last);
    for (int i = 0; i < words.count; i++) {
        if (i > 0 && i == words.count - 1)
            builder_printf(&joined, is_word ? " %s " : "%s", last);
        else if (i > 0)
            builder_add(&joined, ", ");
        builder_add(&joined, words.items[i]);
    }
    return joined.text;
}
