#include "lesson/typed_list.h"

#include "lesson/typed_formula.h"
#include "lesson/wording.h"

#include <string.h>

/* Where the bracket that opens at `at` closes, or NULL. */
static const char *closing(const char *at, const char *end)
{
    for (int depth = 0; at < end; at++) {
        depth += !!strchr("([{", *at) - !!strchr(")]}", *at);
        if (depth == 0)
            return at;
    }
    return NULL;
}

Spans typed_list_cut(Arena *arena, Spans texts, const char *mark)
{
    Spans pieces = {0};
    for (int i = 0; i < texts.count; i++)
        for (Span rest = texts.items[i], piece; !span_empty(rest);) {
            span_cut(rest, mark, &piece, &rest);
            if (!span_empty(piece))
                LIST_PUSH(arena, pieces, piece);
        }
    return pieces;
}

static Spans items_of(Arena *arena, Span text)
{
    return typed_list_cut(arena, typed_list_cut(arena, span_items(arena, text), "and"), "or");
}

static bool is_enclosed(Span text)
{
    return !span_empty(text) && strchr("([{", *text.start) &&
           closing(text.start, text.end) == text.end - 1;
}

/* Adds "(a, b)", or "(a, b) (c, d)", or "[[a, b], [c, d]]". False if it is just a formula. */
static bool add_bracketed(Arena *arena, Span text, SpanRows *rows)
{
    const char *close =
        span_empty(text) || !strchr("([{", *text.start) ? NULL : closing(text.start, text.end);
    if (!close)
        return false;
    const Span inside = span_part(text, text.start + 1, close),
               rest = span_part(text, close + 1, text.end);
    Span before, after;
    if (!span_cut(inside, ",", &before, &after) && !span_cut(inside, ";", &before, &after) &&
        *text.start != '[')
        return false;
    const SpanRows within = typed_list_rows(arena, inside);
    LIST_APPEND(arena, *rows, within.items, within.count);
    if (!span_empty(rest) && !add_bracketed(arena, rest, rows))
        LIST_PUSH(arena, *rows, items_of(arena, rest));
    return true;
}

SpanRows typed_list_rows(Arena *arena, Span text)
{
    SpanRows rows = {0};
    const Spans groups = typed_list_cut(arena, (Spans){&text, 1, 1}, ";");
    for (int g = 0; g < groups.count; g++) {
        const Spans items = items_of(arena, groups.items[g]);
        Spans loose = {0};
        for (int i = 0; i < items.count; i++) {
            Span label, item = items.items[i], value;
            const bool is_labelled =
                span_cut(item, "=", &label, &value); /* (N, P) = (0, 0), or J = [a, b] */
            if (is_labelled && is_enclosed(label))
                item = value;
            if (!add_bracketed(arena, is_labelled ? value : item, &rows))
                LIST_PUSH(arena, loose, item);
        }
        if (loose.count > 0)
            LIST_PUSH(arena, rows, loose);
    }
    return rows;
}

const Expr *typed_list_formula(Arena *arena, const Sheet *sheet, Span text, const char **refusal)
{
    const Wording wording = wording_of(arena, sheet, 0);
    const TypedFormula formula = typed_formula_read(arena, span_text(arena, text), &wording, false);
    *refusal = formula.refusal;
    return formula.refusal ? NULL : formula.readings.items[0].expr;
}

const char *typed_list_shown(Arena *arena, const Sheet *sheet, const Expr *formula)
{
    return typeset_formula(&(Typesetter){arena, NOTATION_TEXTBOOK, sheet->step->panels[0].scope},
                           formula);
}

const char *typed_list_text(Arena *arena, const Sheet *sheet, Exprs items, int columns,
                            const char *brackets)
{
    const Typesetter typesetter = {arena, sheet ? NOTATION_TEXTBOOK : NOTATION_CODE,
                                   sheet ? sheet->step->panels[0].scope : NULL};
    return items.count > 0 ? typeset_list(&typesetter, items, columns, brackets) : "none";
}

bool typed_list_resolve(Sheet *sheet, const Answer *answer, Exprs *items, Error *error)
{
    *items = (Exprs){0};
    for (int i = 0; i < answer->items.count; i++) {
        LIST_PUSH(sheet->arena, *items, query_resolve(sheet->study, answer->items.items[i], error));
        if (!LIST_LAST(*items)) {
            error_locate(error, answer->source);
            return false;
        }
    }
    return true;
}
