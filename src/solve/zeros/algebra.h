/* Formulas whose constants are intervals, and whose variables have known signs. Rearranging them
 * loses no solution, because every rounding error is kept inside a constant. */
#pragma once

#include "model/model.h"

#include <assert.h>

enum { ALGEBRA_MAX_VARIABLES = 6 };
static_assert(ALGEBRA_MAX_VARIABLES < 32, "a set of variables is an unsigned");

/* Sets of variables. */
#define VARIABLE(slot) (1U << (slot))

/* An interval for each variable, by slot. */
typedef struct {
    Interval of[ALGEBRA_MAX_VARIABLES + 1];
} Box;

typedef struct {
    Arena *arena;
    int count;                           /* slots 1..count are the variables */
    int sign[ALGEBRA_MAX_VARIABLES + 1]; /* by slot: 1 or -1 if strictly so, else 0 */
    LIST(Interval) values; /* by slot: the variables' ranges, the parameters, then constants */
    long work;             /* left to spend, in units of about a microsecond */
    const Scenario *timed; /* whose deadline also ends the work, or NULL */
    long unclocked;        /* spent since the last look at the clock */
} Algebra;

/* Over the first `slot_count` of `values`, with variables of any size and sign. */
Algebra algebra_new(Arena *arena, int count, const double *values, int slot_count, long work);

/* False once the work has run out. */
bool algebra_spend(Algebra *algebra, long work);

const Expr *algebra_constant(Algebra *algebra, Interval value);
unsigned algebra_variables(const Algebra *algebra, const Expr *expr);

/* As expr_substitute(), but a product with a factor of 0 disappears. */
const Expr *algebra_substitute(const Algebra *algebra, const Expr *expr, int slot,
                               const Expr *value);

/* The formula with 0 for a variable, and the others in `box`. A fraction that becomes 0/0, such as
 * (1 - e^-x)/x, or has an infinite denominator, gives way to its limit. */
const Expr *algebra_at_zero(Algebra *algebra, const Expr *expr, int slot, Box box);

/* The formula over `box`. It adds to `flaws`, which may be NULL. */
Interval algebra_over(Algebra *algebra, const Expr *expr, const Box *box, unsigned *flaws);

/* The variables' ranges. */
Box algebra_box(const Algebra *algebra);
