/* One step of a given length along a settled field, by the explicit or the stiff method. */
#pragma once

#include "solve/flow/field.h"

#include <gsl/gsl_odeiv2.h>

typedef struct {
    Field *field;
    bool stiff;
    gsl_odeiv2_step *explicit_step, *stiff_step; /* NULL until needed */
    const FlowPoint *from;                       /* during a step */
    double elapsed;                              /* at the decays' values */
} Method;

void method_free(Method *method);

/* Fills in the time, state and rates of `to`, and estimates each variable's error. */
bool method_step(Method *method, const FlowPoint *from, double t, FlowPoint *to, double *errors);
