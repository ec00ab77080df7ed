/* What a model of stages does in the long run, from its formulas and without simulating it
 * (docs/methods/renewal.md). Events are left out. Each result is worked out when first asked for,
 * and kept in the study. Failure is NULL or false. What does not exist is a success with NAN. */
#pragma once

#include "solve/study/study.h"

/* At low density. */
typedef struct {
    double R0, rate, generation_time;
    double period;   /* of the rates; 0 if they do not change with time */
    double accuracy; /* with a period, the estimated error of `rate` */
} Growth;

const Growth *renewal_growth(Study *study, Error *error);

/* Its rate alone, which is quicker. */
bool renewal_rate(Study *study, double *rate, Error *error);

/* Ages count from birth, across stages. */
typedef enum {
    /* Of a newborn at low density. */
    LIFE_SURVIVAL,
    LIFE_MATERNITY,
    LIFE_YEARS_BEYOND, /* the integral of survival from that age on */
    LIFE_REPRODUCTIVE_VALUE,
    /* Per head in the long run: at the steady state if there is one, else in steady growth. */
    LIFE_STABLE_DENSITY,
    LIFE_SHARE_BEYOND,
    LIFE_CATCH_BEYOND
} LifeMeasure;

bool renewal_measure(Study *study, LifeMeasure measure, double age, double *value, Error *error);

/* The share of newborns that enter a stage, at low density. */
bool renewal_reaching(Study *study, int stage, double *share, Error *error);

/* Fills each group's `stable` with the stable or steady ages. False where there are none. */
bool renewal_fill_stable(Arena *arena, const Scenario *scenario, Census *census);

typedef struct {
    LIST(Complex) list; /* one of each conjugate pair, the largest real part first */
    double edge;        /* no root with a larger real part is missing */
} Roots;

/* The leading roots of Lotka's equation. */
const Roots *renewal_roots(Study *study, Error *error);

typedef struct {
    double *at;       /* at[i] is the value of slot i + 1 */
    double *unknowns; /* the solver's own coordinates */
    double births;    /* into all stages, per unit of time */
    bool populated;   /* some stage has members */
} Steady;

typedef struct {
    LIST(Steady) list; /* the emptiest first */
    bool complete;     /* none can be missing: the model is linear, and R0 is not 1 */
    bool continuum;    /* some lie on a line, as when the model is linear and R0 is 1 */
    bool by_start; /* the variables can rest anywhere on a line; their start chose the one listed */
} SteadyStates;

const SteadyStates *renewal_steady_states(Study *study, Error *error);

/* The one in which the most stages and variables are present, or NULL in `*steady` if none is
 * found. Much quicker than the whole list. */
bool renewal_fullest(Study *study, const Steady **steady, Error *error);

typedef struct {
    Stability stability;
    const char *kind; /* in plain words */
    Roots roots;      /* the leading growth rates of a small disturbance */
} SteadyStability;

/* With at least `roots` roots, where that many can be found. */
const SteadyStability *renewal_verdict(Study *study, const Steady *steady, int roots, Error *error);

bool renewal_has_recruits(const Model *model);

/* The strength of density dependence in `recruits` at the fullest steady state. */
bool renewal_gamma(Study *study, double *gamma, Error *error);

typedef struct {
    double gamma; /* the least at which cycles begin; INFINITY if above the ceiling */
    double omega; /* their angular frequency, or NAN */
} Onset;

#define GAMMA_CEILING 1000.0

/* Fails unless one stage's `recruits` is the only density dependence. A lower ceiling is quicker.
 */
bool renewal_onset(Study *study, double ceiling, Onset *onset, Error *error);
