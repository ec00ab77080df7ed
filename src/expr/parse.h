/* Formulas as people write them (docs/formulas.md). Failure is NULL or false, with a caret. */
#pragma once

#include "expr/scope.h"

enum {
    EXPR_MAX_LIST = 200,    /* items */
    EXPR_MAX_NESTING = 100, /* brackets within brackets */
    EXPR_MAX_DEPTH = 600,   /* operations upon operations, definitions written out */
    EXPR_MAX_SIZE = 10000   /* numbers, names and operations, definitions written out */
};

const Expr *expr_parse(Arena *arena, Span text, const Scope *scope, Error *error);

/* The same for a model's own formulas, with a warning in `doubts` wherever the text may mean
 * something else, as r(N) may. */
const Expr *expr_parse_doubting(Arena *arena, Span text, const Scope *scope, Problems *doubts,
                                Error *error);

/* "lo..hi" */
typedef struct {
    const Expr *lo, *hi; /* NULL if not given */
} ExprRange;

bool expr_cut_range(Span text, Span *lo, Span *hi); /* false if it is no range */
bool expr_parse_range(Arena *arena, Span text, const Scope *scope, ExprRange *range, Error *error);

/* "formula", or "formula as its label" */
typedef struct {
    const Expr *expr;
    const char *label; /* NULL if not given */
    Span source;
} Labelled;

typedef LIST(Labelled) Labelleds;

/* A list of them, between commas. */
bool expr_parse_list(Arena *arena, Span text, const Scope *scope, Labelleds *list, Error *error);
