/* The vital rates of a scenario's stages, compiled for following a cohort through life. */
#pragma once

#include "model/model.h"
#include "solve/numeric/numeric.h"

#include <assert.h>

enum {
    MOST_STAGES = MODEL_MAX_STAGES,
    MOST_INPUTS = 24,
    MOST_UNKNOWNS = MOST_STAGES + MOST_INPUTS
};
static_assert(MOST_UNKNOWNS <= 64, "a set of unknowns is a 64-bit word");

typedef enum { VITAL_MORTALITY, VITAL_HARVEST, VITAL_FERTILITY, VITAL_INFLOW, VITAL_COUNT } Vital;

/* A derivative that is not 0 throughout. */
typedef struct {
    bool of_births; /* else of the stage's change with age */
    int stage;
    int by; /* a stage's density; from `stages` on, an input */
} Slope;

typedef struct {
    const Scenario *scenario;
    const Model *model;
    Legendre rule;
    int stages;
    double last_age[MOST_STAGES];      /* may be INFINITY */
    bool entered[MOST_STAGES];         /* at age 0, by birth or from another stage */
    bool fed[MOST_STAGES];             /* by an inflow */
    const Expr *recruits[MOST_STAGES]; /* folded, or NULL */
    const Expr **equations;            /* folded */

    /* The slots of the variables and totals that some formula reads, ascending. A variable that
     * none reads is a mere tally, and is left out of the analysis. */
    Integers inputs;

    double period;       /* of the rates and recruits: 0 if constant, NAN if not periodic */
    bool forced;         /* those, or the equation of an input, change with time */
    bool responsive;     /* a rate reads an input */
    bool coupled;        /* there is an inflow, or a rate reads a density */
    bool bent;           /* and not in proportion to the densities */
    bool stepwise;       /* every rate is constant between jumps in age */
    bool smooth_in_time; /* some rate changes with time between its jumps */
    bool moving_jumps;   /* the age of a jump depends on the time */
    bool shifting;       /* or on the population, which the slopes leave out */

    /* Channel v*stages + s is vital rate v of stage s. The slopes' channels follow. */
    LIST(Slope) slopes;
    int channels;
    Machine rates;
    JumpFinder switches;
    Features *bumps;     /* of the rates; or NULL */
    double *young, *old; /* room for the slots at two ages */
} Vitals;

/* Keeps `scenario`. NULL for a model that cannot be analysed. */
Vitals *vitals_new(Arena *arena, const Scenario *scenario, Error *error);

/* Fixes the inputs at their slots' values. */
void vitals_bind(const Vitals *vitals, const double *values);

/* All channels. `densities` is by stage, or NULL to leave them as they were. */
void vitals_at(const Vitals *vitals, double age, double time, const double *densities,
               double *channels);

/* A cohort's course through age and time: t = born + pace*age. */
typedef struct {
    double born, pace;
} Lifeline;

/* The first age after `from` at which a rate jumps or kinks, or `to` if there is none before. */
double vitals_next_switch(const Vitals *vitals, Lifeline course, double from, double to);

/* The age up to which no smooth bump can hide, from `from` on and before the next switch at `to`.
 */
double vitals_resolved_end(const Vitals *vitals, Lifeline course, double from, double to);

/* Whether no smooth bump or front lies between two ages, at the time `born`. */
bool vitals_are_plain(const Vitals *vitals, double born, double from, double to);

/* False, with an error at the rate's line, for a value that no such rate can have. */
bool vitals_check(const Vitals *vitals, Vital vital, int stage, double age, double value,
                  Error *error);
