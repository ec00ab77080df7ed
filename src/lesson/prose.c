#include "lesson/prose.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { DIGITS = 4, MAX_VALUES = 100, MAX_BYTES = 20000, LONGEST_UNBROKEN = 22 };

#define NO_BREAK "\xC2\xA0"

/* value = formula [":" digits] */
static void read_value(Arena *arena, Span text, const Scope *scope, ProsePart *part,
                       Problems *problems)
{
    Span digits;
    Error error;
    double number = DIGITS;
    if (span_cut(text, ":", &text, &digits) &&
        !(number_read(span_text(arena, digits), &number) && number >= 1 && number <= 15))
        problems_add_at(problems, digits, "after the colon comes a number of digits, 1 to 15");
    else
        part->digits = (int)number;
    part->value = (Formula){expr_parse(arena, text, scope, &error), text};
    if (!part->value.expr)
        problems_add(problems, &error);
}

Prose prose_read(Arena *arena, Span text, const Scope *scope, Problems *problems)
{
    Prose prose = {.source = text};
    if (text.end - text.start > MAX_BYTES) {
        problems_add_at(problems, text, "a text has at most %d bytes; split it into steps",
                        MAX_BYTES);
        text.end = text.start;
    }
    Builder words = builder_new(arena);
    for (const char *at = text.start; at < text.end; at++) {
        const bool doubled =
            scope && (*at == '{' || *at == '}') && at + 1 < text.end && at[1] == *at;
        if (!scope || doubled || *at != '{') {
            builder_add_bytes(&words, at, 1);
            at += doubled;
            continue;
        }
        const char *close = memchr(at, '}', text.end - at);
        if (!close || prose.parts.count == MAX_VALUES) {
            problems_add_at(problems, span_part(text, at, text.end), "%s",
                            close ? "a text holds at most 100 values"
                                  : "this '{' is never closed; write {{ for the brace itself");
            break;
        }
        ProsePart part = {.before = words.text};
        read_value(arena, span_part(text, at + 1, close), scope, &part, problems);
        LIST_PUSH(arena, prose.parts, part);
        words = builder_new(arena);
        at = close;
    }
    LIST_PUSH(arena, prose.parts, (ProsePart){.before = words.text});
    return prose;
}

/* Every line has an equals sign, and none ends as a sentence does. */
static bool is_equations(const char *paragraph)
{
    for (const char *line = paragraph; *line && *line != '\n';) {
        const size_t length = strcspn(line, "\n");
        if (!memchr(line, '=', length) || strchr(".?!:,;", line[length - 1]))
            return false;
        line += length + (line[length] == '\n');
    }
    return true;
}

static const char *laid_out(Arena *arena, const char *text)
{
    Builder out = builder_new(arena);
    bool opens = true, equations = false, after_row = false;
    for (const char *line = text; *line;) {
        const size_t length = strcspn(line, "\n");
        const bool row = line[0] == '|' && (length == 1 || line[1] == ' ');
        if (length > 0) {
            equations = opens ? line > text && is_equations(line) : equations;
            const bool breaks = row || after_row || equations || strncmp(line, "- ", 2) == 0;
            builder_add(&out, line == text ? "" : opens ? "\n\n" : breaks ? "\n" : " ");
            builder_add(&out, row || equations ? "\t" : "");
            const size_t skipped = !row ? 0 : length > 1 ? 2 : 1;
            builder_add_bytes(&out, line + skipped, length - skipped);
        }
        opens = length == 0;
        after_row = row;
        line += length + (line[length] == '\n');
    }
    return out.text;
}

const char *prose_plain(Arena *arena, Span text)
{
    return laid_out(arena, span_text(arena, text));
}

const char *prose_text(const Prose *prose, Study *study, Error *error)
{
    Builder text = builder_new(study->arena);
    for (int i = 0; i < prose->parts.count; i++) {
        const ProsePart *part = &prose->parts.items[i];
        builder_add(&text, part->before);
        double value;
        if (!part->value.expr)
            continue;
        if (!query_value(study, part->value.expr, &value, error)) {
            error_locate(error, part->value.source);
            return NULL;
        }
        if (isnan(value)) {
            error_set_at(error, part->value.source, "this has no value");
            return NULL;
        }
        builder_add(&text, value == INFINITY ? "∞" : number_text(value, part->digits).text);
    }
    return laid_out(study->arena, text.text);
}

static char *replaced(Arena *arena, const char *text, const char *old, const char *new)
{
    Builder out = builder_new(arena);
    for (const char *found; (found = strstr(text, old)); text = found + strlen(old)) {
        builder_add_bytes(&out, text, found - text);
        builder_add(&out, new);
    }
    builder_add(&out, text);
    return out.text;
}

/* A symbol, a number or an operator, as against a word. */
static bool is_mathematical(const char *word, size_t length, bool in_formula)
{
    size_t letters = 0;
    bool marked = false;
    for (size_t i = 0; i < length; i++) {
        letters += isalpha((unsigned char)word[i]) && !(word[i] & 0x80);
        marked = marked || strchr("=+*/^<>0123456789", word[i]);
    }
    if (length == 1 && strchr("aAI", *word)) /* an English word, unless it is beside a sign */
        return (word[1] && word[2] && strchr("=+-<>", word[2])) ||
               (in_formula && strchr("=+-<>", word[-2]));
    return letters < 2 || marked || (letters == 2 && isupper((unsigned char)word[1]));
}

/* Shown, with no-break spaces inside short formulas such as "r = 0.5" and "rN(1 - N/K)". */
static const char *glued(Arena *arena, const char *text, int most, bool ascii)
{
    Builder out = builder_new(arena);
    bool in_formula = false;
    for (int run = 0; *text;) {
        const size_t length = strcspn(text, " ");
        const char *word = text_shown(arena, arena_text(arena, text, length), ascii);
        const bool mathematical = length > 0 && is_mathematical(text, length, in_formula);
        const bool joins = mathematical && in_formula && run + 1 + text_width(word) <= most;
        builder_add(&out, out.length == 0 ? "" : joins ? NO_BREAK : " ");
        builder_add(&out, word);
        run = (joins ? run + 1 : 0) + text_width(word);
        in_formula = mathematical && !strchr(".,;:?", text[length - 1]);
        text += length + (text[length] == ' ');
    }
    return out.text;
}

Strings prose_wrap(Arena *arena, const char *text, int width, bool ascii)
{
    Strings lines = {0};
    while (*text) {
        const size_t length = strcspn(text, "\n");
        const bool as_is = *text == '\t', item = strncmp(text, "- ", 2) == 0;
        const size_t lead = as_is ? 1 : item ? 2 : 0;
        const char *line = arena_text(arena, text + lead, length - lead);
        const int room = width - (lead ? 2 : 0);
        const Strings wrapped = text_wrap(
            arena,
            as_is ? text_shown(arena, line, ascii)
                  : glued(arena, line, room < LONGEST_UNBROKEN ? room : LONGEST_UNBROKEN, ascii),
            room);
        for (int i = 0; i < wrapped.count; i++)
            LIST_PUSH(arena, lines,
                      arena_printf(arena, "%s%s",
                                   as_is   ? "\t"
                                   : !item ? ""
                                   : i     ? "  "
                                           : "- ",
                                   replaced(arena, wrapped.items[i], NO_BREAK, " ")));
        if (wrapped.count == 0)
            LIST_PUSH(arena, lines, "");
        text += length + (text[length] == '\n');
    }
    return lines;
}
