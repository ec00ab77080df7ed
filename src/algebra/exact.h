/* The equilibria of a flow or a map as formulas in its parameters (docs/methods/formulas.md). */
#pragma once

#include "algebra/typeset.h"
#include "model/model.h"

enum { EXACT_MAX_VARIABLES = 4, EXACT_MAX_PARAMETERS = 36, EXACT_MAX_EQUILIBRIA = 40 };
#define EXACT_SECONDS 2.0 /* of processor time, after which what is left is given up */

typedef struct {
    const Model *model;
    const Expr *values[MODEL_MAX_SLOTS]; /* put in exactly; a parameter without one is a symbol */
    bool is_signed[MODEL_MAX_SLOTS];     /* it may be negative */
    LIST(Formula) assumptions;           /* inequalities in the parameters */
    bool with_steps;
} ExactRequest;

typedef enum {
    EXACT_JUDGED,   /* `stable` says all */
    EXACT_SADDLE,   /* never stable, and always a saddle */
    EXACT_CENTRE,   /* the eigenvalues are always imaginary, or on the unit circle */
    EXACT_MARGINAL, /* one is always on the border, so linearising cannot show stability */
    EXACT_NO_SLOPE, /* there is no Jacobian */
    EXACT_UNJUDGED  /* the test grew too large, or failed its check */
} ExactVerdict;

/* Conditions are comparisons joined by "and" and "or", or else the number 1 or 0. */
typedef struct {
    const Expr *at[EXACT_MAX_VARIABLES];
    const Expr *brief[EXACT_MAX_VARIABLES]; /* the same, or much shorter in another variable */

    /* Where no formula is known some variables stand for themselves, in all the formulas here. */
    Exprs unknowns;
    Exprs equations; /* that they satisfy; with none, any values will do */

    const Expr *exists; /* real, and not negative */
    const Expr *stable; /* by linearising, given that it exists; NULL if not found */
    ExactVerdict verdict;
    const Expr *unstable; /* for EXACT_MARGINAL: where another eigenvalue shows that; or NULL */
    Exprs eigenvalues;    /* those that have a formula */
    int more_eigenvalues; /* how many have none */
    const Expr *trace, *determinant; /* of those, if they are two; they may read the variables */
    Exprs jacobian;                  /* row by row; empty unless steps were asked for */
    WorkLines steps;                 /* of its own test */
} ExactEquilibrium;

/* A weighted sum that the equations keep constant. Its symbol has a slot after the model's. */
typedef struct {
    const Expr *symbol, *formula;
    int variable; /* the slot of the one that it replaces, where its weight is 1 */
} ExactTotal;

typedef struct ExactAnswer {
    const Model *model;
    Exprs variables, parameters; /* symbols; the totals are among the parameters */
    Exprs positive;              /* the parameters that are taken to be */
    Exprs assumptions;           /* beyond that */
    unsigned signed_variables;   /* a bit for each slot */
    LIST(ExactTotal) totals;
    LIST(ExactEquilibrium) equilibria;
    bool complete; /* for parameters in general position there is no other */
    WorkLines notes;
    WorkLines steps; /* up to the Jacobian */

    /* With steps: the rates or next values of the variables that no total replaces, factored. */
    Exprs kept, rates, jacobian;

    /* Values of the parameters, by slot, at which every equilibrium exists at least once. */
    LIST(const double *) trials;

    /* For reading: NULL, or the same equilibria with some definitions left under their names. */
    const struct ExactAnswer *abridged;
    Exprs abbreviations; /* "kill = mu Q/(a + Q)" */
} ExactAnswer;

/* False only if the model or an assumption cannot be taken at all. Nothing here is checked against
 * the numerical solver: see formulas_find(). */
bool exact_solve(Arena *arena, const ExactRequest *request, ExactAnswer *answer, Error *error);

/* The equilibria with their conditions, and the notes. With `steps`, after the working. */
WorkLines exact_report(Arena *arena, const ExactAnswer *answer, bool steps);

/* The numbers and symbols in its places and conditions. */
int exact_length(const ExactAnswer *answer);

/* "N = K", "P = 0", for the variables that do not stand for themselves. */
Exprs exact_coordinates(Arena *arena, const ExactAnswer *answer,
                        const ExactEquilibrium *equilibrium);
