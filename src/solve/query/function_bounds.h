/* Searches by intervals for what a grid misses in a function without queries. */
#pragma once

#include "solve/query/function.h"

#define NARROWEST_CELL 1e-13 /* as a share of its distance from 0 */

typedef struct {
    double at, value;
    Interval cell; /* holds the peak that it lies on */
} FunctionSample;

/* Whether `sign` times the function rises clearly above `sign` times `best`, which may be NAN. If
 * so `found` is near the top of the first of its highest peaks. */
bool function_find_higher(Function *function, Range range, int sign, double best,
                          FunctionSample *found);

/* Two points between which the first change of sign lies, if there is one clear of `range.hi`. */
bool function_find_crossing(Function *function, Range range, Extreme *before, Extreme *after);
