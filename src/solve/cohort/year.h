/* A population of a [cohort] model, living one year at a time. */
#pragma once

#include "model/model.h"
#include "solve/numeric/numeric.h"

typedef struct {
    double hauls;
    double capture, death; /* the chances for an animal that is still alive, but doomed this year */
} Slice;

typedef struct {
    const Scenario *scenario;
    const Cohort *cohort;
    gsl_rng rng;
    int slices;
    double values[MODEL_MAX_SLOTS]; /* after a year: its start, and what happened in it */
    double *counts;                 /* [i]: those aged i + 1 as the next year begins */
    double hauls;                   /* in the year just lived */
    double *rates[RULES_BY_AGE];    /* in that year, by class; survival is per slice */
    bool varies[RULES_BY_AGE];      /* from year to year */
    int years;                      /* lived so far */
    Slice *year;
} Population;

Population *population_new(Arena *arena, const Scenario *scenario, Error *error);

/* Goes back to the start, with the luck that belongs to the scenario's seed and this `run`. */
void population_restart(Population *population, int run);

/* False for a rule with an impossible value. */
bool population_live_year(Population *population, Error *error);

/* Whether the last year's numbers grew past what can be counted. */
bool population_overflowed(const Population *population);

/* Refuses to follow `runs` populations for `years` if that is past the limits of work. */
bool population_affordable(const Population *population, double runs, double years, Error *error);
