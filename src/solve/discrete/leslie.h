/* The analysis of a Leslie matrix (docs/methods/leslie.md). Arrays have one entry per class. */
#pragma once

#include "solve/study/study.h"

/* Where rates depend on density, these are the values for a vanishingly small population. */
typedef struct Leslie {
    bool crowded; /* a rate depends on density */
    double lambda;
    double R0;
    double generation_time;      /* the mean class of mothers in a cohort; NAN if none breeds */
    double damping;              /* lambda over the next largest modulus; 1 if waves never fade */
    double *stable_ages;         /* summing to 1; NAN if lambda is 0 */
    double *reproductive_values; /* the first is 1; NAN if none breeds */
} Leslie;

/* False for rates that change with time or are impossible. */
bool leslie_analyse(Arena *arena, const Scenario *scenario, Leslie *leslie, Error *error);
const Leslie *study_leslie(Study *study, Error *error);

/* Every steady population, the empty one first, by rising total. */
bool leslie_equilibria(Arena *arena, const Scenario *scenario, Equilibria *found, Error *error);

/* The shares to which the ages settle, with crowding if there is any; NULL if none is known. */
double *leslie_settled_ages(Arena *arena, const Scenario *scenario);

typedef struct {
    double fertility[MODEL_MAX_VARIABLES], survival[MODEL_MAX_VARIABLES];
} LeslieRates;

/* The rates for the slots in `values`. False, pointing at the entry, if one is impossible. */
bool leslie_rates(const Model *model, const double *values, LeslieRates *rates, Error *error);
