/* A system of equations taken apart into cases simple enough to solve with a proof. */
#pragma once

#include "solve/zeros/factors.h"
#include "solve/zeros/search.h"

/* A variable in terms of those still free when it was bound. */
typedef struct {
    int slot;
    const Expr *value;
    const Factor *source; /* the factor that was solved for it, or NULL */
} SolvedVariable;

typedef struct {
    Equation equations[ALGEBRA_MAX_VARIABLES]; /* still to solve */
    int equation_count;
    SolvedVariable bindings[ALGEBRA_MAX_VARIABLES];
    int binding_count;
    unsigned free;
    bool blurred;
} ZeroCase;

/* Solutions that are not isolated. */
typedef struct {
    ZeroCase shape; /* each of its equations has one factor */
    Exprs guards;
    Box ranges;
    Box witness; /* one of them */
    int dimension;
    bool hidden; /* its equations also have isolated solutions, so they do not describe it */
} Family;

typedef struct {
    Algebra *algebra;
    const Expr *formulas[ALGEBRA_MAX_VARIABLES]; /* one for each variable, to be 0 */
    Box ranges;
    const Scenario *scenario; /* asked whether to give up */
    Error *error;
    bool numbers_only; /* substitute no formula for a variable */

    /* Every solution lies in one of these, unless unfinished. Some may be poles, or repeats. */
    LIST(Zero) candidates;
    LIST(Family) families;
    bool unfinished, abandoned;

    Exprs guards;    /* the conditions of the present piece of a piecewise system */
    long next_check; /* the work left at which to ask the scenario again */
} Cases;

/* Goes through every piece of the formulas and every pattern of signs and zeros. */
void cases_enumerate(Cases *cases);

/* Solves one case, in which the free variables have the algebra's signs. */
void cases_solve(Cases *cases, const ZeroCase *start);

/* Spends `work`; false if the search must stop, which it records. */
bool cases_go_on(Cases *cases, long work);
