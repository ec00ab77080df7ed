/* Everything in a stage model that has no age: the equations, the events, and the factors of the
 * rates. The ODE driver takes it through one step of the cells at a time, while the sums over ages
 * move in a straight line from the cells' sums_now to a guess at their end. */
#pragma once

#include "solve/flow/flow.h"
#include "solve/stages/lattice.h"

typedef struct {
    Arena *arena;
    const Model *model;
    const Lattice *cells;
    CoupledFlow *flow;
    double precision; /* relative: of each step of the driver, and of the guess */
    Numbers stops;    /* ascending times at which the equations' variables are wanted */

    Range step;
    double *guess;        /* the sums at its end */
    double *first, *last; /* the driver's inputs, which are numbered like the sums */
    double *caught;       /* by stage, before the step */

    /* From the last try. */
    const double *values;          /* every slot, at the time reached */
    double *exposures, *recruited; /* by term and by stage, in one array */
    bool crossed;                  /* a total passed a level at which something switches */
    Ending ending;
    int end_slot;
    double work; /* as for Lattice */

    /* The course through the step, with both sides of each event. A row has slots 0..state_count,
     * then each stage's catch. */
    int width;
    Numbers rows;
} OdePart;

/* For a run of the length `span`. `ode` must stay where it is until it is freed. */
bool ode_start(Arena *arena, const Lattice *cells, double span, OdePart *ode, Error *error);
void ode_free(OdePart *ode);

/* Sets the sums at the end of the step. */
void ode_guess(OdePart *ode, const double *sums);

/* Goes through the step for the present guess. It stops short if it sets `ending`. A factor with
 * no value is no ending: its exposure then has none, and lattice_check_rates() names its line. */
void ode_try(OdePart *ode);

/* The next step begins where the last try ended. */
void ode_accept(OdePart *ode);

/* The rate of births into a stage, before recruitment, at a row within the step. */
double ode_births(const OdePart *ode, const double *row, int stage);
