#include "expr/respell.h"

#include "expr/builtin.h"
#include "expr/parse.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    Builder *out;
    const char *at, *end;
    bool is_latex; /* so & lines up rows, and is not R's "and" */
} Speller;

typedef struct {
    const char *from, *to;
} Respelling;

/* LaTeX's commands that take no argument. Greek letters and functions keep their own names. */
static const Respelling commands[] = {
    {"cdot", "*"},  {"times", "*"}, {"ast", "*"},       {"div", "/"},   {"le", "<="},
    {"leq", "<="},  {"ge", ">="},   {"geq", ">="},      {"ne", "!="},   {"neq", "!="},
    {"lt", "<"},    {"gt", ">"},    {"infty", " inf "}, {"prime", "'"}, {"partial", " d"},
    {"lvert", "|"}, {"rvert", "|"}, {"vert", "|"},      {"left", ""},   {"right", ""},
    {"big", ""},    {"bigl", ""},   {"bigr", ""},       {"Big", ""},    {"Bigl", ""},
    {"Bigr", ""},   {"bigg", ""},   {"biggl", ""},      {"biggr", ""},  {"rm", ""},
    {"quad", " "},  {"qquad", " "}, {"nonumber", ""},   {"notag", ""},  {"displaystyle", ""},
    {"\\", " "},    {",", " "},     {";", " "},         {":", " "},     {" ", " "},
    {"!", ""},      {"{", "{"},     {"}", "}"},         {"%", "%"},     {"_", "_"},
    {"(", ""},      {")", ""},      {"[", ""},          {"]", ""},
};

/* Those that take one: what goes before it and after it, or NULL to drop it. */
static const struct {
    const char *name, *before, *after;
} wrappers[] = {
    {"mathrm", " ", ""}, {"mathit", " ", ""}, {"mathbf", " ", ""}, {"operatorname", " ", ""},
    {"text", " ", ""},   {"textrm", " ", ""}, {"dot", " ", "'"},   {"ddot", " ", "''"},
    {"label", NULL, ""}, {"tag", NULL, ""},   {"begin", NULL, ""}, {"end", NULL, ""},
};

/* Invisible operators come with text copied from MathML. */
static const Respelling signs[] = {
    {".*", "*"}, {"./", "/"}, {".^", "^"}, {"∂", "d"}, {"ⅆ", "d"}, {"\u2062", " "}, {"\u2061", ""},
};

static const char *const modules[] = {"np.", "numpy.", "math.", "Math."};

static const Respelling subscripts[] = {
    {"ₜ", "t"}, {"ₙ", "n"}, {"ₖ", "k"}, {"ᵢ", "i"}, {"₊", "+"}, {"₋", "-"},
};

static void spell(Speller *speller);

static bool take(Speller *speller, const char *text)
{
    const ptrdiff_t length = (ptrdiff_t)strlen(text);
    if (length > speller->end - speller->at || strncmp(speller->at, text, length) != 0)
        return false;
    speller->at += length;
    return true;
}

static const char *take_one_of(Speller *speller, const Respelling *table, int count)
{
    for (int i = 0; i < count; i++)
        if (take(speller, table[i].from))
            return table[i].to;
    return NULL;
}

static void skip_spaces(Speller *speller)
{
    while (take(speller, " "))
        ;
}

/* The text up to `closer`, which ends the group that `opener` began, respelt. */
static const char *group(Speller *speller, char opener, char closer)
{
    const char *close = speller->at;
    for (int depth = 1; close < speller->end; close++)
        if ((depth += (*close == opener) - (*close == closer)) == 0)
            break;
    Builder text = builder_new(speller->out->arena);
    if (close == speller->end)
        builder_add(&text, "("); /* for the parser to find unclosed */
    spell(&(Speller){&text, speller->at, close, speller->is_latex});
    speller->at = close + (close < speller->end);
    return text.text;
}

/* A group in braces, or else one character or command. */
static const char *argument(Speller *speller)
{
    skip_spaces(speller);
    if (take(speller, "{"))
        return group(speller, '{', '}');
    const char *start = speller->at;
    if (speller->at < speller->end && text_next(&speller->at) == '\\')
        while (speller->at < speller->end && isalpha((unsigned char)*speller->at))
            speller->at++;
    Builder text = builder_new(speller->out->arena);
    spell(&(Speller){&text, start, speller->at, speller->is_latex});
    return text.text;
}

/* Keeps a name apart from the next, but not from its own subscript or bracket. */
static void end_name(Speller *speller)
{
    Speller ahead = *speller;
    if (speller->at < speller->end && !strchr("_^([ ", *speller->at) && !take(&ahead, "\\left"))
        builder_add(speller->out, " ");
}

static bool is_plain_subscript(const char *text)
{
    while (*text)
        if (!name_goes_on_with(text_next(&text)))
            return false;
    return true;
}

/* K_{max} is K_max, a_{1,2} is a_12, N_{t+1} is N[t+1], and N_{1,t} is N_1[t]. */
static void put_subscript(Speller *speller, const char *text)
{
    Builder tight = builder_new(speller->out->arena);
    for (; *text; text++)
        if (*text != ' ' && !(*text == ',' && isdigit((unsigned char)text[1])))
            builder_add_bytes(&tight, text, 1);
    const char *comma = strchr(tight.text, ',');
    if (comma)
        builder_printf(speller->out, "_%.*s[%s]", (int)(comma - tight.text), tight.text, comma + 1);
    else
        builder_printf(speller->out, is_plain_subscript(tight.text) ? "_%s" : "[%s]", tight.text);
    end_name(speller);
}

/* Subscripts of digits alone are part of a name already. */
static bool spell_typeset_subscript(Speller *speller)
{
    Builder text = {0};
    for (const char *letter; (letter = take_one_of(speller, subscripts, COUNT_OF(subscripts)));) {
        text = text.text ? text : builder_new(speller->out->arena);
        builder_add(&text, letter);
        for (const char *next = speller->at; speller->at < speller->end; speller->at = next) {
            const int digit = text_next(&next) - (int)U'₀';
            if (digit < 0 || digit > 9)
                break;
            builder_add_char(&text, '0' + digit);
        }
    }
    if (text.text)
        put_subscript(speller, text.text);
    return text.text;
}

static bool is_whole_number(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

static void put_bracketed(Speller *speller, const char *text)
{
    builder_printf(speller->out, strlen(text) == 1 || is_whole_number(text) ? "%s" : "(%s)", text);
}

static void spell_fraction(Speller *speller)
{
    const Builder *out = speller->out;
    const char *digits = out->text + out->length;
    while (digits > out->text && isdigit((unsigned char)digits[-1]))
        digits--;
    const bool follows_number = *digits && (digits == out->text || strchr(" (+-*", digits[-1]));
    const char *top = argument(speller), *bottom = argument(speller);
    /* One and a half must not pass as one times a half. */
    const bool is_mixed = follows_number && is_whole_number(top) && is_whole_number(bottom);
    builder_add(speller->out, is_mixed ? " " : " (");
    put_bracketed(speller, top);
    builder_add(speller->out, "/");
    put_bracketed(speller, bottom);
    builder_add(speller->out, is_mixed ? "" : ")");
}

static void spell_root(Speller *speller)
{
    const char *degree = take(speller, "[") ? group(speller, '[', ']') : NULL;
    if (degree)
        builder_printf(speller->out, " ((%s)^(1/(%s)))", argument(speller), degree);
    else
        builder_printf(speller->out, " sqrt(%s)", argument(speller));
}

static bool spell_listed_command(Speller *speller, const char *name)
{
    for (int i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(name, commands[i].from) == 0) {
            builder_add(speller->out, commands[i].to);
            return true;
        }
    }
    for (int i = 0; i < COUNT_OF(wrappers); i++) {
        if (strcmp(name, wrappers[i].name) == 0) {
            const char *text = argument(speller);
            if (wrappers[i].before)
                builder_printf(speller->out, "%s%s%s", wrappers[i].before, text, wrappers[i].after);
            end_name(speller);
            return true;
        }
    }
    return false;
}

/* After the backslash. */
static void spell_command(Speller *speller)
{
    Arena *arena = speller->out->arena;
    const char *start = speller->at;
    while (speller->at < speller->end && isalpha((unsigned char)*speller->at))
        speller->at++;
    if (speller->at == start && speller->at < speller->end)
        text_next(&speller->at);
    const char *name = arena_text(arena, start, speller->at - start);
    const char *letter = strncmp(name, "var", 3) == 0 ? name + 3 : name;
    if (!strcmp(name, "frac") || !strcmp(name, "dfrac") || !strcmp(name, "tfrac")) {
        spell_fraction(speller);
    } else if (strcmp(name, "sqrt") == 0) {
        spell_root(speller);
    } else if (builtin_find(name) || name_pretty(arena, letter) != letter) {
        builder_printf(speller->out, " %s", letter);
        end_name(speller);
    } else if (!spell_listed_command(speller, name)) {
        builder_printf(speller->out, "\\%s", name);
    }
}

/* N_(t-1), as Word writes a subscript. */
static bool opens_time_index(const char *at)
{
    return at[0] == '_' && at[1] == '(' && at[2] && strchr("tnk", at[2]) && at[3] &&
           strchr(")+-", at[3]);
}

static bool take_module(Speller *speller)
{
    for (int i = 0; i < COUNT_OF(modules); i++)
        if (take(speller, modules[i]))
            return true;
    return false;
}

static void spell(Speller *speller)
{
    int previous = ' ';
    while (speller->at < speller->end) {
        const char *sign = previous == '.' ? NULL : take_one_of(speller, signs, COUNT_OF(signs));
        const bool in_name = name_goes_on_with(previous);
        previous = ' ';
        if (sign)
            builder_add(speller->out, sign);
        else if (take(speller, "\\"))
            spell_command(speller);
        else if (take(speller, "_{"))
            put_subscript(speller, group(speller, '{', '}'));
        else if (speller->at[0] == '_' && speller->at[1] == '\\' && take(speller, "_"))
            put_subscript(speller, argument(speller));
        else if (opens_time_index(speller->at) && take(speller, "_("))
            put_subscript(speller, group(speller, '(', ')'));
        else if (take(speller, "&&"))
            builder_add(speller->out, "&&");
        else if (take(speller, "&"))
            builder_add(speller->out,
                        speller->is_latex || speller->at == speller->end ? " " : " and ");
        else if (!spell_typeset_subscript(speller) && (in_name || !take_module(speller)))
            builder_add_char(speller->out, previous = text_next(&speller->at));
    }
}

static bool holds(Span text, const char *part)
{
    const ptrdiff_t length = (ptrdiff_t)strlen(part);
    for (const char *at = text.start; text.end - at >= length; at++)
        if (*at == *part && strncmp(at, part, length) == 0)
            return true;
    return false;
}

static bool may_be_foreign(Span text)
{
    for (const char *at = text.start; at < text.end; at++)
        if ((unsigned char)*at >= 0x80 || strchr("\\$&{", *at) || opens_time_index(at) ||
            (*at == '.' && at + 1 < text.end && !isdigit((unsigned char)at[1])))
            return true;
    return false;
}

bool respell_fits(Span text)
{
    if (text.end - text.start > RESPELL_MAX_BYTES)
        return false;
    int braces = 0, squares = 0, rounds = 0;
    for (const char *at = text.start; at < text.end; at++) {
        braces += (*at == '{') - (*at == '}' && braces > 0);
        squares += (*at == '[') - (*at == ']' && squares > 0);
        rounds += (*at == '(') - (*at == ')' && rounds > 0);
        if (braces + squares > EXPR_MAX_NESTING || rounds > EXPR_MAX_NESTING)
            return false;
    }
    return true;
}

Span respell(Arena *arena, Span text)
{
    if (!may_be_foreign(text) || !respell_fits(text))
        return text;
    const bool is_latex = holds(text, "\\") || holds(text, "_{") || *text.start == '$';
    Span inside = text;
    while (inside.start < inside.end && *inside.start == '$')
        inside.start++;
    while (inside.start > text.start && inside.start < inside.end && inside.end[-1] == '$')
        inside.end--;
    Builder out = builder_new(arena);
    spell(&(Speller){&out, inside.start, inside.end, is_latex});
    if (out.length == (size_t)(text.end - text.start) && !memcmp(out.text, text.start, out.length))
        return text;
    return span_replace(arena, text, out.text);
}
