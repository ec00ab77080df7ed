/* Every equilibrium of a flow, or fixed point of a map, without a guess. */
#pragma once

#include "solve/equilibria/conserved.h"
#include "solve/equilibria/followers.h"
#include "solve/equilibria/singular.h"
#include "solve/equilibria/threshold.h"

#include <assert.h>

enum { EQUILIBRIA_MAX_VARIABLES = 6 };
static_assert((int)EQUILIBRIA_MAX_VARIABLES <= (int)ALGEBRA_MAX_VARIABLES,
              "the proof must have room for every variable");
#define EQUILIBRIA_REACH 1e15

typedef struct {
    const Range *box;        /* by slot; NULL, or a range of NANs, means 0..EQUILIBRIA_REACH */
    long budget;             /* boxes to examine; 0 for the default, which is small when `coarse` */
    const Conserved *within; /* the totals to keep to, or NULL for all states */
} EquilibriaSearch;

typedef struct Equilibria {
    LIST(Equilibrium) list;  /* the isolated ones, ascending */
    bool complete;           /* only when the rest of the box is proved to hold none */
    bool complete_elsewhere; /* or else: all doubt lies within rounding of those listed */
    bool continuum;          /* it met a curve of equilibria */
    Strings notes;           /* such as "I = 0 is a line of equilibria" */
    const Conserved *within; /* as in the search */
} Equilibria;

/* False for a model that changes with time or has too many variables, and for abandoned work. */
bool equilibria_find(Arena *arena, const Scenario *scenario, const EquilibriaSearch *search,
                     Equilibria *found, Error *error);

/* The same over each variable's equilibria_range(), and within the totals that the starts give, if
 * the model keeps any. The notes then tell of those, and of any threshold (threshold.h). */
bool equilibria_in_ranges(Arena *arena, const Scenario *scenario, Equilibria *found, Error *error);

/* The set of variables that the starts lead below 0: each that starts there, and each whose rate at
 * 0 reads one of these. */
unsigned equilibria_below_zero(const Scenario *scenario);

/* Where to search for a variable unless told: from 0 up, and below 0 as far as a negative range
 * reaches, or else all the way if it is in the set `below_zero`. */
Range equilibria_range(const Scenario *scenario, unsigned below_zero, int slot);
