/* One run of a flow. flow.c steps it along, and flow_events.c handles each stop on the way. */
#pragma once

#include "solve/flow/locator.h"
#include "solve/study/study.h"

typedef struct {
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

    double values[MODEL_MAX_SLOTS]; /* as of the last run_values() */
    double *signals, *signals_on_switch;
    bool *was_true; /* by event */
} FlowRun;

/* Brings `values` up to date with the present point, and returns them. */
double *run_values(FlowRun *run);

/* Ends the run, blaming equation `blamed` if there is one of that number. */
void run_end(FlowRun *run, Ending ending, int blamed);

/* At the start, a switch or an appointment: applies what happens now and settles the modes. */
void run_stop(FlowRun *run);
