/* Formulas are equal if their values are, at points spread over their symbols' ranges. */
#pragma once

#include "lesson/sheet.h"

#define TYPED_DIGITS 1e-3 /* relative: numbers copied from the screen have four digits */

/* From the worst to the best. */
typedef enum {
    LIKENESS_NONE,
    LIKENESS_COARSE,    /* but for a constant that is rounded too far: 0.7/r */
    LIKENESS_TOLERATED, /* by the question's `within` */
    LIKENESS_ROUNDED,   /* but for a constant that is well rounded: 0.69/r */
    LIKENESS_SAME
} Likeness;

/* How like the key, or a known mistake, an answer is. False if the lesson is at fault. */
bool likeness_of(Sheet *sheet, const Expr *answer, const Answer *key, Likeness *likeness,
                 Error *error);

/* The same in brief, for a formula without queries: equal, or but for a well rounded number. */
bool likeness_is_same(const Sheet *sheet, const Expr *answer, const Expr *wanted);

/* For each number of three digits or more in the answer, two copies of it: with that number at the
 * least and at the most that it may have been rounded from. */
Exprs likeness_unroundings(Arena *arena, const Expr *answer);

/* A sentence on how they differ, if by a sign, a factor or being upside down; or NULL. */
const char *likeness_slip(const Sheet *sheet, const Expr *answer, const Expr *wanted);

/* Whether two sides are equal to within the rounding of their terms: everywhere, or at a point. */
bool likeness_balances(const Sheet *sheet, const Expr *left, const Expr *right);
bool likeness_balances_at(const Expr *left, const Expr *right, const double *values);

/* Draws a point into `sample`, which began as the sheet's scenario. With `low`, it favours the low
 * end of each range, where a boundary such as m < 1 may lie. */
void likeness_scatter(const Sheet *sheet, Scenario *sample, uint64_t *seed, bool low);
