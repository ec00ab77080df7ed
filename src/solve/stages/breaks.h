/* Where formulas jump or bend along a path: through the ages of a cell, or the times of a step. */
#pragma once

#include "expr/expr.h"
#include "model/model.h"
#include "solve/numeric/numeric.h"

/* Writes the varying slots for the point `x` of the path. */
typedef void BreakPath(const void *context, double x, double *registers);

typedef struct {
    Machine machine; /* of signs that stay the same from one break to the next */
    int count;
    double *left, *probe;
    const Scenario *timed; /* with very many signs: once its time is up, no break is found */
} Breaks;

/* Breaks that depend on a slot in ignored_first..ignored_end - 1 are left out. */
Breaks breaks_new(Arena *arena, const Scenario *scenario, Exprs formulas, const double *values,
                  int varying, int ignored_first, int ignored_end);

/* The first break after `from`, or else `to`. One within rounding of either end does not count. */
double breaks_next(const Breaks *breaks, BreakPath *path, const void *context, double from,
                   double to);

/* Whether there is one, without finding it. */
bool breaks_between(const Breaks *breaks, BreakPath *path, const void *context, double from,
                    double to);

/* The smooth pulses along the age or the time. Both are NULL if there can be none. */
typedef struct {
    Features *narrow; /* too narrow for a whole step or cell */
    Features *strict; /* for a part of one that a break cuts off, which halving may not change */
} Pulses;

Pulses pulses_new(Arena *arena, const Scenario *scenario, Exprs formulas, int slot);

/* Cuts one step or cell, once it meets a pulse, finely enough for a rule of two or three points. */
typedef struct {
    Pulses pulses;
    const double *values; /* of the other slots */
    double length;        /* of the step or cell */
    bool met_pulse;
    double stretch_end;
    int slices_left; /* up to there */
} Slicer;

/* The end of the slice that starts at `from`, where the next break is at `to`. */
double slicer_next(Slicer *slicer, double from, double to);

/* What counts as rounding there. */
double breaks_slack(double from, double to);
