/* Finding the weighted sums of the variables that a flow or a map keeps constant. For working
 * within them, see conserved.h. */
#pragma once

#include "solve/zeros/zeros.h"

typedef struct {
    /* By slot; NULL for 0. Each is a number, or a formula in a moving parameter (followers.h). */
    const Expr *weights[ALGEBRA_MAX_VARIABLES + 1];
    int pivot; /* a variable that has the weight 1 here, and 0 in the other totals of its basis */
} Total;

/* Independent totals, of which every other is a combination. */
typedef struct {
    Total of[ALGEBRA_MAX_VARIABLES];
    unsigned pivots; /* a set of variables */
} TotalsBasis;

typedef struct {
    int count;               /* in each basis */
    LIST(TotalsBasis) bases; /* one for each possible set of pivots; the simplest to read first */
} Totals;

typedef struct {
    int moving;  /* a parameter for all of whose values they must be kept; or 0 */
    bool events; /* whether the events must keep them too */
} TotalsSearch;

/* None if nothing changes at all, or if the model is of another kind or too large to multiply out.
 */
Totals totals_find(Arena *arena, const Scenario *scenario, TotalsSearch search);

/* The set of variables that it holds. */
unsigned total_variables(const Total *total);

/* The change in the variable in `slot`: its rate, or what one step of a map adds. */
const Expr *totals_change(Arena *arena, const Model *model, int slot);
