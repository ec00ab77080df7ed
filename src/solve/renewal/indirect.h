/* Generations at low density where `recruits` reads totals or variables, and not only `births`. */
#pragma once

#include "solve/renewal/state.h"

typedef struct Indirect {
    Loop whole, barren; /* around the empty state; and the same with no newborns */
    double floor;       /* the factor holds only for rates above this */
} Indirect;

/* At the empty state `unknowns`. Leaves NULL in `*indirect` if all newborns come by fertility. */
bool indirect_find(Arena *arena, const System *system, const double *unknowns,
                   const Indirect **indirect, Error *error);

/* The factor from one generation to the next, with offspring discounted at `rate`. */
double indirect_factor(const Indirect *indirect, double rate);
