/* Where formulas jump or bend along a path: through the ages of a cell, or the times of a step. */
#pragma once

#include "expr/program.h"
#include "model/scenario.h"
#include "solve/features.h"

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

/* The smooth pulses along the age or the time, which is `slot`, in stretches short enough for a
 * rule of two or three points. NULL if there can be none. */
Features *breaks_features(Arena *arena, const Scenario *scenario, Exprs formulas, int slot);

/* The end of the first such stretch between two breaks, with the other slots as in `values`. */
double breaks_resolved_end(Features *pulses, const double *values, double from, double to);

/* What counts as rounding there. */
double breaks_slack(double from, double to);
