/* When a model's events happen during one run, and what they do. Holds are left to the solver. */
#pragma once

#include "model/model.h"

typedef struct {
    double first, period, last; /* the period is 0 for an event that happens once */
    double done;                /* repeats so far */
    double next;                /* infinite if it is over, or not by the clock */
} Appointment;

typedef struct {
    const Model *model;
    Appointment *appointments; /* by event */
    double next;               /* the earliest of them */
} Agenda;

/* Fails on a time or period that makes no sense. What falls before the start is passed over. */
bool agenda_start(Arena *arena, const Scenario *scenario, Agenda *agenda, Error *error);

/* The latest time that only rounding sets apart from `t`, as it does 3 × 0.1 from 0.3. */
double agenda_same_time(double t);

/* Applies to `values` the earliest event that is due at their time. False if there is none. */
bool agenda_apply_next(Agenda *agenda, double *values);

void event_apply(const Event *event, double *values);
