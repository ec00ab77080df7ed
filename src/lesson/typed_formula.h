/* The formulas that a student may mean by "rk/4", "0,25rK", "Ln2/r" or "c/(pq) = x". They do not
 * depend on the key. */
#pragma once

#include "lesson/statement.h"

typedef struct {
    const Expr *expr;
    const char *doubt; /* as for a number: if this alone is right, what to ask; or NULL */
} FormulaReading;

typedef struct {
    LIST(FormulaReading) readings; /* the plainest first; none if there is a refusal */
    const char *refusal;           /* whole sentences */
    const char *cause;             /* the parser's message, if it is the parser that refuses */
    bool is_unsolved;              /* an equation with a formula on each side */
} TypedFormula;

/* The names are those of the wording's scope, without its queries. With `is_condition` an
 * inequality is the answer itself, and not a way to state a bound. */
TypedFormula typed_formula_read(Arena *arena, const char *typed, const Wording *wording,
                                bool is_condition);
