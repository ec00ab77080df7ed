/* An equation f = 0 as a choice of factors, one of which must be 0. */
#pragma once

#include "solve/zeros/polynomial.h"

typedef struct {
    const Expr *expr;    /* as typed, unless something was divided out */
    Polynomial expanded; /* with the same zeros; no terms if it is too large */
    Bases bases;
    unsigned variables; /* all that it reads */
    unsigned buried;    /* those inside other bases */
} Factor;

typedef struct {
    LIST(const Factor *) factors; /* none: it has no solution */
    bool always;                  /* it holds everywhere, to within rounding */
} Equation;

/* Adds the factors of `expr` that may vanish for the algebra's ranges and signs. They may also
 * vanish at its poles and where it is undefined, so check what they lead to. */
void equation_add(Algebra *algebra, Equation *equation, const Expr *expr);

/* The equation with `value` for the variable in `slot`. */
Equation equation_substitute(Algebra *algebra, Equation equation, int slot, const Expr *value);

/* The multiplied-out form if there is one. */
const Expr *factor_expanded(Algebra *algebra, const Factor *factor);

/* Whether one is a constant multiple of the other, to within rounding. */
bool factors_proportional(const Factor *a, const Factor *b);

/* How much solving `factor` = 0 for this variable would complicate other equations; 0 if it cannot
 * be done without dividing by something that may vanish. */
int factor_cost(const Factor *factor, int slot);

/* The variable in terms of the others, where there is a cost. */
const Expr *factor_solve(Algebra *algebra, const Factor *factor, int slot);
