/* Solves the equations as one would by hand: factor, take cases, substitute. */
#pragma once

#include "algebra/system.h"

typedef struct {
    Ratio at[EXACT_MAX_VARIABLES];
    Ratio found[EXACT_MAX_VARIABLES]; /* as each was found, perhaps in variables found later */
    GeneratorSet unknowns;            /* the variables that stand for themselves */
    Ratios equations;                 /* in those */
    Ratios positive;                  /* what was taken to be on the way */
} ExactPoint;

typedef LIST(ExactPoint) ExactPoints;

/* Some may be negative, or not real. Clears the answer's `complete` if a case was given up. */
ExactPoints cases_find_points(const ExactSystem *system);

/* With the point's values for those of the variables that are in the set. */
Ratio point_put(const ExactSystem *system, const ExactPoint *point, Ratio a,
                GeneratorSet variables);
