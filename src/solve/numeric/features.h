/* Narrow features of formulas: the pulses, fronts and windows that can lie unseen between the
 * points at which a stepper, a quadrature rule or a grid samples them. A stretch is resolved if it
 * is too short to hide one. */
#pragma once

#include "expr/expr.h"

typedef enum {
    FEATURE_FRONT = 1,  /* of an exponential, a high power, tanh, cosh or erf */
    FEATURE_PEAK = 2,   /* where a divisor is small */
    FEATURE_SWITCH = 4, /* a jump, a corner, or the edge of a domain */
    FEATURES_SMOOTH = FEATURE_FRONT | FEATURE_PEAK
} FeatureKind;

typedef struct {
    unsigned kinds;
    int slot;                       /* along which they are sought */
    int moving_end;                 /* fronts are sought along the slots below this too */
    int unknown_first, unknown_end; /* parts that read one of these slots are left out */
    double depth;                   /* below e^-depth, an exponential counts as 0 */
    double folds;                   /* it may change by e^folds within a resolved stretch */
    double grain;                   /* the shortest stretch, as a share of the slot's size */
    double finest;                  /* and at 0, where that sets no limit */
    const double *values;           /* by slot, for those from `varying` on; or NULL */
    int varying;
} FeaturePlan;

/* Within this many e-folds, a rule of a dozen points or more cannot fail to notice a feature. */
#define FOLDS_NOTICED 16.0

/* A depth at which an exponential is lost beside 1. */
#define DEPTH_ROUNDED_AWAY 40.0

typedef struct Features Features;

/* NULL if the formulas can have none. What queries may have is not seen. */
Features *features_new(Arena *arena, const Expr *const *formulas, int count,
                       const FeaturePlan *plan);

typedef struct {
    double share;  /* of the way */
    bool singular; /* even the least share is not resolved: it holds a jump or a pole */
    double work;   /* in operations */
} Resolved;

/* How far the straight way between two sets of slots is resolved; at least the share `least`. */
Resolved features_resolve(Features *features, const double *from, const double *to, double least);

/* The end of the resolved stretch of the plan's slot that starts at `from`: at most `to`, which may
 * lie on either side. The other slots are as in `values`. `singular` may be NULL. */
double features_next(Features *features, const double *values, double from, double to,
                     bool *singular);

/* Whether no front lies anywhere on that way. */
bool features_no_fronts(Features *features, const double *from, const double *to);
