/* A scenario and whatever has been worked out about it so far, so that the plot, the prose and
 * the answer key share one solution. To change a number, make a new study. */
#pragma once

#include "solve/equilibria/equilibria.h"
#include "solve/study/agenda.h"
#include "solve/study/census.h"
#include "solve/study/logbook.h"
#include "solve/study/populations.h"
#include "solve/study/switches.h"
#include "solve/study/trajectory.h"

typedef bool EquilibriumFinder(Arena *arena, const Scenario *scenario, Equilibria *found,
                               Error *error);

/* What solves one kind of model: a row of solve/kinds.c. What it cannot do fails with the cause. */
typedef struct {
    Solver *run;
    CensusTaker *census;
    EquilibriumFinder *equilibria;
} Solvers;

/* Made by study_new(). */
typedef struct {
    Arena *arena; /* holds the results */
    Scenario scenario;
    const Solvers *solvers;
    const Table *data;                    /* or NULL */
    Integers free;                        /* the slots that a fit to `data` may change */
    const struct FitOptions *fit_options; /* or NULL */

    /* NULL until first asked for, through the function of the same name. */
    const Trajectory *trajectory;
    const Equilibria *equilibria;
    const struct Scan *scan;
    const struct Fit *fit;
    const struct Leslie *leslie;
    const struct Renewal *renewal;
    const Census *census;
    const struct Ensemble *ensemble;
} Study;

/* A study with the same scenario and data, and no results. Change its scenario before using it. */
Study *study_fork(Arena *arena, const Study *study);

/* Ends a piece of work that began with `started = scenario_start_clock()`. False if it went past
 * the limit on memory or on time. Solvers may stop short in silence when the time is up, so every
 * result is then forgotten. */
bool study_stop_clock(Study *study, bool started, Error *error);

/* Over the time span. NULL on failure. */
const Trajectory *study_trajectory(Study *study, Error *error);

/* Over equilibria_range(), and within any totals that the starts give. NULL on failure. */
const Equilibria *study_equilibria(Study *study, Error *error);

/* Kept until another plan is asked for. NULL on failure. */
const Census *study_census(Study *study, CensusPlan plan, Error *error);
