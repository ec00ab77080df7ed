/* Single steps along a field, of the length that the tolerance allows. */
#pragma once

#include "solve/flow/method.h"

typedef struct {
    Field *field;
    double tolerance; /* relative, for each step */
    double h;         /* the length to try next; 0 before the first */
    double last_fit;  /* the length at which the last step would just have fitted */
    int blamed;       /* the equation with the largest error in the last attempt */

    Method method;
    bool change_method;      /* once the last step can no longer be revisited */
    bool noisy;              /* rounding limited the last step */
    int countdown, patience; /* steps until stiffness is next judged, and between judgements */
    double *errors, *rounding, *change, *vectors;
    double *left_zero; /* by equation: when it last had trouble leaving zero, or NAN */
} Stepper;

void stepper_start(Stepper *stepper, Field *field, double tolerance);

/* One step from `from`, ending at `limit` or before. It fills in the time, state and rates of `to`.
 * False if no step is short enough. */
bool stepper_advance(Stepper *stepper, const FlowPoint *from, double limit, FlowPoint *to);

/* Straight to `t`, which lies within the step just taken from `from`. */
void stepper_revisit(Stepper *stepper, const FlowPoint *from, double t, FlowPoint *to);

/* The shortest step that is tried at time `t`. */
double stepper_shortest(const Stepper *stepper, double t);
