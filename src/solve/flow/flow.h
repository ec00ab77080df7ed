/* Ordinary differential equations, with switches and events (docs/methods/trajectories.md).
 * One driver steps them all: a flow by itself, and the equations that another solver is coupled to.
 */
#pragma once

#include "solve/study/study.h"

Solver flow_solve;

/* What another solver adds to a model's equations and events. It takes them through one stretch of
 * time after another, and may try each several times. */
typedef struct {
    Exprs integrands; /* each is integrated from the start of the stretch */
    Integers inputs;  /* slots that it supplies: the model's, or MODEL_MAX_SLOTS + k for the kth */

    /* Called at the end of each step, and on both sides of each event. `values` has every slot. */
    void (*record)(void *context, const double *values, const double *integrals);
    void *context;
} Coupling;

/* Over a stretch, each input moves in a straight line from its `first` value to its `last`. */
typedef struct {
    Range time;
    const double *first, *last;
    double tolerance; /* relative, for each step */
} CoupledStretch;

/* How the stretch has gone so far. */
typedef struct {
    double time;
    const double *values, *integrals;
    const double *integrands; /* at `time` */
    const Trajectory *fate;   /* no rows: its ending, and who has run out since the start */
    int failed;               /* the integrand to blame for an ending, or -1 */
    bool input_switched;      /* an input, alone or with the clock, has thrown a switch */
    double work;              /* since the start, in operations */
} CoupledStatus;

typedef struct CoupledFlow CoupledFlow;

/* For a run of the length `span` from the scenario's start. NULL on failure; otherwise close it. */
CoupledFlow *coupled_open(Arena *arena, const Scenario *scenario, const Coupling *coupling,
                          double span, Error *error);
void coupled_close(CoupledFlow *flow);

/* Sets out on a stretch from the state that was last accepted, at `start`. */
void coupled_begin(CoupledFlow *flow, const CoupledStretch *stretch, double start);

/* One step, which ends at `limit` or before. */
void coupled_step(CoupledFlow *flow, double limit);

CoupledStatus coupled_status(const CoupledFlow *flow);

/* Later stretches begin from the present state. */
void coupled_accept(CoupledFlow *flow);
