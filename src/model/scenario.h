/* A model with particular numbers: what every solver takes. Copy it freely by assignment. */
#pragma once

#include "model/types.h"

/* Lets a screen show progress and abandon long work when a key arrives. */
typedef struct {
    bool (*give_up)(void *context, double done); /* `done` is 0..1, or NAN if unknown */
    void *context;
} Watch;

typedef struct {
    const Model *model;
    double values[MODEL_MAX_SLOTS]; /* parameters, starting values, and the starting time */
    Range ranges[MODEL_MAX_SLOTS];  /* NAN where there is none; the time span is always there */
    bool value_set[MODEL_MAX_SLOTS], range_set[MODEL_MAX_SLOTS]; /* over the model's own */

    double tolerance;   /* relative; 0 for each solver's default */
    bool coarse;        /* a rough answer within a few milliseconds will do */
    unsigned long seed; /* for models with chance */
    const Watch *watch; /* or NULL */
    double deadline;    /* in processor_seconds(), or 0 while the clock is stopped */
} Scenario;

/* The model's own numbers. A variable with no start begins at 1; time runs over 0..20. */
void scenario_init(Scenario *scenario, const Model *model);

/* Values and ranges whose formulas read this slot follow it, unless they were set themselves. */
void scenario_set(Scenario *scenario, int slot, double value);

/* For SLOT_TIME this is the span, and moves the starting time with it. */
void scenario_set_range(Scenario *scenario, int slot, Range range);

/* The slot's range, or else a round one around its value. */
Range scenario_range(const Scenario *scenario, int slot);

/* Of a stage; INFINITY if it has none. */
double scenario_last_age(const Scenario *scenario, int stage);

/* Each solver bounds its own work, but queries, plots and scans multiply solutions and a formula
 * can cost almost anything. So one formula, plot or command also gets only so much processor time.
 */
#define SCENARIO_SECONDS 3.5

double processor_seconds(void);

/* Starts the clock, for this scenario and the copies made from now on. False if it was running. */
bool scenario_start_clock(Scenario *scenario);

/* Whether the time is up. If so it fills `error`. */
bool scenario_overdue(const Scenario *scenario, Error *error);

/* Whether the time is up or the watch gives up.
 * Long loops ask this every millisecond or so. If true they fail with `error`, which it fills. */
bool scenario_abandoned(const Scenario *scenario, double done, Error *error);
