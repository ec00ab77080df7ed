/* One run of a stage model, at one step. */
#pragma once

#include "solve/stages/ode.h"
#include "solve/stages/schedule.h"
#include "solve/stages/stages.h"

/* Rows, as wide as those of OdePart, at given times. */
typedef struct {
    Numbers times;
    int count; /* reached so far */
    double *rows;
} Samples;

typedef struct StagesRun StagesRun;
struct StagesRun {
    const LifeCycle *cycle;
    const StagesPlan *plan;
    Schedule schedule;
    double end, work_limit;
    Samples checks; /* set `times`: where runs are compared */

    /* Unless NULL, asked once, after `review_after` long steps. The run stops there if it says no.
     */
    bool (*is_worth_finishing)(void *context, const StagesRun *run);
    void *context;
    double review_after;

    Trajectory trajectory;
    double steps;   /* long ones, done */
    double work;    /* as for Lattice */
    double room;    /* the most numbers that its cells held */
    bool unsettled; /* some step was too long for the feedback through the totals */
    bool abandoned;
};

struct Snapshot {
    OdePart *ode;
    const double *row;
    double part; /* of the step */
};

enum { STAGES_MAX_ROOM = 600000 }; /* numbers in the cells of one run */

/* Set the first two groups of fields. Everything stays in `arena`. */
bool run_stages(Arena *arena, StagesRun *run, Error *error);

/* record.c: the rows of a run, taken step by step. */
typedef struct Recorder Recorder;
Recorder *recorder_new(Arena *arena, StagesRun *run, OdePart *ode);

/* After each step has been tried for the last time, and before it is accepted. */
void recorder_take(Recorder *recorder, bool is_last);
bool recorder_is_full(const Recorder *recorder);
void recorder_finish(Recorder *recorder);
