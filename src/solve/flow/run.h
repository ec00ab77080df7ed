/* One run of the ODE driver. driver.c steps it along, and events.c handles each stop on the way. */
#pragma once

#include "solve/flow/locator.h"

typedef struct FlowRun FlowRun;
struct FlowRun {
    const Scenario *scenario;
    const Itinerary *itinerary;
    Trajectory *trajectory;
    Field field;
    Stepper stepper;
    EventLocator locator;
    Agenda agenda;
    Logbook logbook;
    FlowPoint now, next;
    double end, work_limit;
    bool over;
    int blamed;          /* for an ending: the equation or integral, or -1 */
    bool input_switched; /* as in CoupledStatus */

    /* Called at the end of each step; and before that with `arriving`, if events may follow. */
    void (*record)(FlowRun *run, bool arriving);

    double values[MODEL_MAX_SLOTS]; /* as of the last run_values() */
    double *signals, *signals_on_switch;
    bool *was_true; /* by event */
};

/* Set the scenario, itinerary, trajectory, logbook, end, work limit and `record` first. The run
 * then stands at its start, with nothing settled yet. Free it even on failure. */
bool run_start(Arena *arena, FlowRun *run, const Coupling *coupling, double tolerance,
               Error *error);
void run_free(FlowRun *run);

/* One step, to `limit` or to whatever comes before it. It may end the run instead. */
void run_step(FlowRun *run, double limit);

/* Brings `values` up to date with the present point, and returns them. */
double *run_values(FlowRun *run);

/* Ends the run, blaming this equation or integral; or with -1, none. */
void run_end(FlowRun *run, Ending ending, int blamed);

/* At the start, a switch or an appointment: applies what happens now and settles the modes. */
void run_stop(FlowRun *run);
