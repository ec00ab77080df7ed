/* A flow's right-hand side, smooth while its switches keep their modes.
 * field.c builds it, rates.c evaluates it and modes.c chooses the modes. */
#pragma once

#include "solve/flow/flow.h"

enum { SLIDERS_MAX = 8 }; /* switches that hold the state at one time */

typedef struct {
    double t;
    double *y, *rates;       /* by equation; any integrals come last */
    double *guards, *slopes; /* by switch: what it watches, and the rate of that */
} FlowPoint;

/* A switch during a run. Its guard is left - right, or `share` while the state slides along it. */
typedef struct {
    bool by_clock; /* the guard reads no variable */
    bool by_input; /* and does read an input */
    bool curved;   /* the guard may turn faster than the variables do */
    int control;   /* of a hold: the slot that keeps its share; else 0 */

    Range bounds;  /* the mode stands while the guard lies within them */
    bool touching; /* the state is on the switch itself: at `level`, between two modes */
    bool sliding;
    double level, below, above;
    double contact; /* the guard when it touched, which rounding may set off from `level` */
    double share;   /* of the mode above, in the mix that slides */
} Guard;

/* An equation y' = supply - clearance y that reads nothing else, as a drug's does. It is solved
 * exactly, since steps that followed its long tail to full relative accuracy would be very short.
 */
typedef struct {
    int equation;
    const Expr *supply;      /* it changes only with the modes and controls */
    double clearance, level; /* `level` is supply over clearance */
    double value;            /* within a step */
} Decay;

typedef struct {
    Arena *arena;
    const Model *model;
    int size; /* of a Point's y */
    double span;
    Integers inputs; /* as in the Coupling */
    double *stretch; /* registers: its start and length, then each input's first value and change */
    const VariableKind *kinds;
    const Switches *switches;
    Guard *guards;
    int guard_count, sliders[SLIDERS_MAX], slider_count;

    Decay *decays;
    int decay_count;

    const Expr **formulas; /* the rates, frozen */
    Machine rates;         /* its registers keep the controls and modes for all the machines */
    Machine smooth;        /* the rates again, bound to the settled modes */
    Machine watch;         /* guards, then slopes; it reads the rates after the modes */
    Machine signals;       /* by event, a `when`'s condition or a hold's control; then the goal */
    Machine jacobian;      /* compiled on first use */
    Features *rate_features, *guard_features; /* NULL where there can be none */
    double *modes, *scratch, *watched, *entries, *roundings;
    double work; /* operations so far */
} Field;

/* For a backward itinerary, the field's time is minus the model's. */
bool field_build(Arena *arena, const Scenario *scenario, const Itinerary *itinerary,
                 const Coupling *coupling, double span, Field *field, Error *error);

/* Follow this with field_settle(). */
void field_set_inputs(Field *field, const CoupledStretch *stretch);
double field_input(const Field *field, int k, double t);

FlowPoint point_new(const Field *field);
void point_copy(const Field *field, FlowPoint *to, const FlowPoint *from);

void field_rates(Field *field, double t, const double *y, double *rates);

/* From a point's time, state and rates: every left - right, and its slope. */
void field_guards(Field *field, FlowPoint *point);

/* The same, but with the share in place of each switch that slides. */
void field_watch(Field *field, FlowPoint *point);

/* With `on_switches`, every switch that the state touches reads as equal. */
void field_signals(Field *field, const FlowPoint *point, bool on_switches, double *signals);

/* By differences, each in proportion to its variable: `change` is row by row, and holds
 * y[j] df[i]/dy[j]. A last column holds t df[i]/dt. */
void field_sensitivity(Field *field, const FlowPoint *point, double *change);

/* A bound on the rounding error in each rate, from every operation within it. */
void field_rounding(Field *field, const FlowPoint *point, double *rounding);

/* Row by row, and by time. Entries that are not finite become 0. */
void field_jacobian(Field *field, double t, const double *y, double *by_state, double *by_time);

/* The share of the way between two points that can hide no smooth pulse, in the present modes.
 * It is at least `least`. */
double field_resolved_share(Field *field, const FlowPoint *from, const FlowPoint *to, double least);

/* How far inside its bounds guard `k` is at a watched point; negative outside. */
double field_margin(const Field *field, const FlowPoint *point, int k);

/* Notes which switches a watched point has just reached, and puts it exactly on those it can. */
void field_touch(Field *field, FlowPoint *point);

/* Chooses every mode for the way ahead, and leaves the point with rates and watched.
 * False if more than SLIDERS_MAX switches hold the state. */
bool field_settle(Field *field, FlowPoint *point);
