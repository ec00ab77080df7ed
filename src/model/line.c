#include "model/line.h"

#include "expr/respell.h"
#include "model/head.h"
#include "model/load.h"

#include <string.h>

bool line_cut(Span line, IniEntry *entry)
{
    /* Of two that start together, the longer comes first. */
    static const char *const signs[] = {"==", "=", ":=", "<-", "←", "~"};
    bool found = false;
    for (int i = 0; i < COUNT_OF(signs); i++) {
        IniEntry cut;
        if (span_cut(line, signs[i], &cut.key, &cut.value) &&
            (!found || cut.key.end < entry->key.end)) {
            *entry = cut;
            found = true;
        }
    }
    return found && !span_empty(entry->key);
}

bool model_is_line(Span text)
{
    IniEntry entry;
    return memchr(text.start, '=', text.end - text.start) || strstr(text.start, "<-") ||
           line_cut(text, &entry);
}

static bool drop_ending(Span *text, const char *ending)
{
    const ptrdiff_t length = (ptrdiff_t)strlen(ending);
    if (text->end - text->start <= length || strncmp(text->end - length, ending, length) != 0)
        return false;
    *text = span_part(*text, text->start, text->end - length);
    return true;
}

static Span trimmed(Span value)
{
    if (!span_empty(value) && *value.start == '=')
        value = span_part(value, value.start + 1, value.end);
    const bool in_dollars = !span_empty(value) && *value.start == '$';
    while (drop_ending(&value, "\\\\") || drop_ending(&value, "\\]") ||
           drop_ending(&value, "\\)") || drop_ending(&value, "\\,") || drop_ending(&value, "\\;") ||
           drop_ending(&value, ",") || drop_ending(&value, ";") ||
           (!in_dollars && drop_ending(&value, "$")))
        ;
    if (value.end - value.start > 1 && value.end[-2] != '.')
        drop_ending(&value, ".");
    return value;
}

Span line_right_side(Arena *arena, Span value)
{
    /* Punctuation may stand before a \label as well as after it. */
    return trimmed(respell(arena, trimmed(ini_bare(arena, value))));
}

/* What is pasted along with equations: \begin{align}, or the function round them in R or Python. */
static bool is_scaffolding(Span line)
{
    static const char *const starts[] = {"\\begin{", "\\end{", "\\[",   "\\]",    "$$",
                                         "}",        "with(",  "list(", "return", "def "};
    IniEntry entry;
    if (line_cut(line, &entry))
        return strncmp(entry.value.start, "function(", strlen("function(")) == 0;
    for (int i = 0; i < COUNT_OF(starts); i++)
        if (strncmp(line.start, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

/* "r = 0.5, K = 100", or the same as R writes it, "parms <- c(r = 0.5, K = 100)". */
static void add_settings(Arena *arena, Span line, Spans *lines)
{
    IniEntry entry;
    Span list = line;
    if (line_cut(line, &entry) && entry.value.end - entry.value.start > 3 &&
        strncmp(entry.value.start, "c(", 2) == 0 && entry.value.end[-1] == ')')
        list = span_part(line, entry.value.start + 2, entry.value.end - 1);
    const Spans items = span_items(arena, list);
    bool all_lines = items.count > 0;
    for (int i = 0; i < items.count; i++)
        all_lines = all_lines && line_cut(items.items[i], &entry) && items.items[i].end[-1] != '\\';
    for (int i = 0; i < (all_lines ? items.count : 1); i++)
        LIST_PUSH(arena, *lines, all_lines ? items.items[i] : line);
}

/* The text up to the next line break, semicolon or LaTeX's \\, without a # comment. `*goes_on`
 * tells whether what follows may be more of the same line. */
static Span next_piece(Span *rest, bool *goes_on)
{
    const char *at = rest->start;
    while (at < rest->end && *at != '\n' && *at != ';' && !(at[0] == '\\' && at[1] == '\\') &&
           !(*at == '#' && (at == rest->start || at[-1] == ' ')))
        at += *at == '\\' && at[1] == ';' ? 2 : 1; /* LaTeX's \; is a space */
    at = at < rest->end ? at : rest->end;
    const Span piece = span_part(*rest, rest->start, at);
    *goes_on = *at != ';';
    at += *at == '#' ? strcspn(at, "\n") : *at == '\\' ? 2 : 1;
    *rest = span_part(*rest, at < rest->end ? at : rest->end, rest->end);
    return piece;
}

void model_split_lines(Arena *arena, Span text, Spans *lines)
{
    Spans whole = {0};
    for (bool may_go_on = false, next; !span_empty(text); may_go_on = next) {
        const Span piece = next_piece(&text, &next);
        IniEntry entry;
        if (span_empty(piece) || is_scaffolding(piece))
            continue;
        if (may_go_on && whole.count > 0 &&
            (!line_cut(piece, &entry) || strchr("+-*/", *piece.start)))
            LIST_LAST(whole).end = piece.end;
        else
            LIST_PUSH(arena, whole, piece);
    }
    for (int i = 0; i < whole.count; i++)
        add_settings(arena, whole.items[i], lines);
}

bool model_is_equation(Span text)
{
    Arena *scratch = arena_new();
    Spans lines = {0};
    IniEntry entry;
    model_split_lines(scratch, text, &lines);
    bool is_equation = false;
    for (int i = 0; i < lines.count && !is_equation; i++) {
        const Head head =
            line_cut(lines.items[i], &entry) ? head_read(scratch, entry.key) : (Head){0};
        is_equation = head.form != HEAD_NONE && !head.is_name;
    }
    arena_free(scratch);
    return is_equation;
}
