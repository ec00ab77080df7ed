/* Everything in a stage model that has no age: the clock, the equations, the events, and the
 * factors of the rates. It is taken through one step at a time, while the sums over ages move in a
 * straight line from the cells' sums_now to a guess at their end. */
#pragma once

#include "solve/stages/lattice.h"
#include "solve/study/study.h"

typedef struct Integrator Integrator;

typedef struct {
    Arena *arena;
    const Model *model;
    const Lattice *cells;
    Machine machine;                    /* the equations, then the terms' factors */
    Machine recruits[MODEL_MAX_STAGES]; /* `program` is NULL where all who are born enter */
    Breaks breaks, clock_breaks; /* all but those that need the equations; those by the clock */
    Pulses pulses;               /* by the clock */
    Integrator *integrator;      /* NULL without equations */
    bool reads_time;             /* some formula does */
    const VariableKind *kinds;   /* by equation */
    double precision;            /* relative: of each step of the equations, and of the guess */
    Numbers stops;               /* ascending times at which the equations' variables are wanted */

    double from, to;   /* the step */
    double *guess;     /* the sums at `to` */
    double *catchable; /* by term of harvest: its sum, on average */
    double *values;    /* every slot, at the time last reached */
    Agenda agenda;
    bool *held;      /* by event: whether its condition holds */
    double *ran_out; /* by equation: when its variable first ran out, or INFINITY */
    char *saved;     /* all of these, and the catches, at `from` */

    /* What is integrated over the step, in one array and in this order. */
    int size;
    double *variables, *exposures, *recruited, *caught; /* catches run on from step to step */
    double *slopes;                                     /* scratch for three such arrays */

    /* The course through the step, with both sides of each event. A row has slots 0..state_count,
     * then each stage's catch. */
    int width;
    Numbers rows;
    bool crossed; /* a total passed a level at which something switches */
    Ending ending;
    int end_slot;
    double work; /* as for Lattice */
} OdePart;

bool surroundings_start(Arena *arena, const Lattice *cells, OdePart *around, Error *error);
void surroundings_free(OdePart *around);

/* Begins the next step where the last try ended. */
void surroundings_begin(OdePart *around, double from, double to);

/* Sets the sums at the end of the step. */
void surroundings_guess(OdePart *around, const double *sums);

/* Goes through the step for the present `guess`. It stops short if it sets `ending`. */
void surroundings_try(OdePart *around);

/* The rate of births into each stage, before recruitment, at a row within the step. */
void surroundings_births(OdePart *around, const double *row, double *births);

/* A BreakPath over Surroundings: sets the time, the totals and the controls. */
void surroundings_place(const void *context, double time, double *slots);

/* The rates of change of all that is integrated. Only the equations' `variables` are read. */
void surroundings_slopes(OdePart *around, double time, const double *variables, double *slopes);

/* stages_events.c */
bool stage_events_start(OdePart *around, Error *error);
bool stage_events_turned(const OdePart *around); /* a condition is newly true of `values` */
bool stage_events_fire(OdePart *around);         /* what is due at `values`; false if nothing is */

/* stages_equations.c */
Integrator *integrator_new(OdePart *around);
void integrator_free(Integrator *integrator);

/* Takes one step towards `to`, and returns the time reached; it may set `ending` instead. */
double integrator_advance(Integrator *integrator, double from, double to);
