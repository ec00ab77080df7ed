/* McKendrick's equation for each stage of a model, along characteristics
 * (docs/methods/mckendrick.md). */
#pragma once

#include "solve/study/study.h"

Solver stages_solve; /* for variables and totals alone */
CensusTaker stages_census;

/* The population at one of a plan's times. It lasts only for the call. */
typedef struct Snapshot Snapshot;

typedef struct {
    double value;
    double least; /* errors count against this, if the value is smaller */
} Gauge;

typedef struct {
    const double *times; /* as in an Itinerary */
    int time_count;

    /* Called at each of the times, unless NULL. The solver may start again with a shorter step:
     * the last call for an index counts, if the trajectory has that row. */
    void (*look)(void *context, int index, const Snapshot *snapshot);
    void *context;

    double step; /* 0 to have it chosen for the scenario's tolerance */

    /* The tolerance is for variables and totals, and for this number, which `look` sets; or NULL.
     */
    const Gauge *gauge;
} StagesPlan;

bool stages_simulate(Arena *arena, const Scenario *scenario, const StagesPlan *plan,
                     Trajectory *trajectory, Error *error);

/* The number in each of `bins` ranges of age, between ascending `edges`. */
void snapshot_count(const Snapshot *snapshot, int stage, const double *edges, int bins,
                    double *counts);

/* The age that this share of the stage is under. NAN, as is the mean age, if it is empty. */
double snapshot_age_quantile(const Snapshot *snapshot, int stage, double share);
double snapshot_mean_age(const Snapshot *snapshot, int stage);

/* The number harvested since the start. */
double snapshot_catch(const Snapshot *snapshot, int stage);

/* Births into the stage per unit of time, before `recruits` thins them. */
double snapshot_births(const Snapshot *snapshot, int stage);

/* Slots 0..state_count. */
const double *snapshot_slots(const Snapshot *snapshot);
