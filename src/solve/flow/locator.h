/* Takes steps that end at the first switch in their way. */
#pragma once

#include "solve/flow/stepper.h"

typedef struct {
    Field *field;
    Stepper *stepper;
    FlowPoint trial;
    double reach; /* the longest step over which the curved guards are known to be plain */
    bool any_by_clock, any_by_state;
} EventLocator;

typedef enum { STRIDE_PLAIN, STRIDE_AT_SWITCH, STRIDE_STALLED } Stride;

EventLocator locator_new(Field *field, Stepper *stepper);

/* One step from the watched point `from` to the watched point `to`, at `limit` or before. */
Stride locator_step(EventLocator *locator, const FlowPoint *from, double limit, FlowPoint *to);
