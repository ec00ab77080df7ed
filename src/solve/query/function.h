/* A formula as a function of one slot, prepared for many evaluations. It may hold queries. */
#pragma once

#include "solve/query/value.h"

typedef struct {
    Study *study;
    const Expr *formula; /* without the queries whose answers cannot depend on the slot */
    int slot;
    double values[MODEL_MAX_SLOTS];
    Interval *box; /* the same, once intervals are needed */
    int work;      /* since the last look at the clock */
    bool failed;   /* a query was refused or took too long, and `error` says why */
    Error *error;
} Function;

/* What it builds is left in study->arena. Check `failed` once the evaluations are over. */
Function function_of(Study *study, const Expr *formula, int slot, Error *error);

/* NAN from the first failure on. */
double function_at(Function *function, double x);

/* Encloses a formula without queries over `x`. It adds to `flaws`, which may be NULL. */
Interval function_over(Function *function, Interval x, unsigned *flaws);

/* Exact without queries; by differences of fourth order with them. */
double function_slope(Function *function, double x);

/* The least x in the range where it is 0 or changes sign, poles aside. NAN if none is found. */
double function_root(Function *function, Range range);

typedef struct {
    double at, value;
} Extreme;

/* The highest point for `sign` 1, the lowest for -1; the first of equals. NAN if it has no values.
 */
Extreme function_extreme(Function *function, Range range, int sign);

/* Either limit may be infinite. NAN if it diverges or the function lacks values. It fails if the
 * function has too many jumps or pulses to follow. */
double function_integral(Function *function, double from, double to);
