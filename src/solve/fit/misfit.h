/* A fit as a sum of squares, and what its residuals say. Only the fit's own files include this. */
#pragma once

#include "solve/fit/search.h"

typedef struct {
    const FitProblem *problem;
    Error *error;
    int cells;
    double *data;     /* as in the table */
    double *wanted;   /* on the scale of the fit */
    double variation; /* the sum of squares about each column's mean, on that scale */
    unsigned linear;  /* a bit for each free value that can be solved for exactly */
    double typical[SQUARES_MAX_UNKNOWNS]; /* the search sets these */

    double *squeezed;
    double knee; /* squeezing is linear below this, and logarithmic above */

    Horizon horizon; /* these three say how to predict just now */
    double tolerance;
    bool squeezing;

    double deadline; /* in processor_seconds() */
    bool abandoned, refused;
} Misfit;

Misfit misfit_new(Arena *arena, const FitProblem *problem, double deadline, Error *error);

bool misfit_must_stop(Misfit *misfit);

/* The sum to be made least, with flows solved roughly or finely. Each of these three holds until
 * the next is asked for. */
Squares misfit_rough(Misfit *misfit);
Squares misfit_fine(Misfit *misfit);

/* A rough sum over the first rows only, on a nearly logarithmic scale that also takes 0. */
Squares misfit_squeezed(Misfit *misfit, int rows);

/* Whether the residuals are nothing but scatter, so that no other values could explain more. */
bool misfit_is_scatter(Misfit *misfit, const Trial *trial);
