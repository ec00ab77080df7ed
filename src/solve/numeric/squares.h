/* The nearest minimum of a sum of squares, and how well it is determined. Knows no models. */
#pragma once

#include "base/base.h"

enum { SQUARES_MAX_UNKNOWNS = 20 };

typedef struct {
    int count, unknowns;   /* count >= unknowns */
    const double *wanted;  /* `count` numbers; NAN ones are ignored */
    const double *typical; /* a positive size for each unknown */
    double noise;          /* the relative error of the predictions */

    /* NAN where there is no prediction. False ends the work. */
    bool (*predict)(void *context, const double *values, double *predicted);
    void *context;

    const Range *bounds; /* for each unknown, infinite where it has none; or NULL */
} Squares;

typedef struct {
    double values[SQUARES_MAX_UNKNOWNS];
    double rss; /* INFINITY while a prediction is lacking */
} Trial;

typedef enum {
    PACE_RATIOS, /* quickly, by factors: for guesses of the right sign and the wrong size */
    PACE_SUMS,   /* quickly, by differences: signs may change */
    PACE_POLISH, /* the last digits, from close by */
    PACE_VALLEY  /* as precisely, by factors and for long: along a narrow valley that bends */
} Pace;

/* Sets the trial's rss. */
void squares_measure(const Squares *squares, Trial *trial);

/* Moves `trial` downhill within the bounds, and sets its rss. */
void squares_descend(const Squares *squares, Pace pace, Trial *trial);

/* The same two, for predictions that are linear in some unknowns, all together. Those are solved
 * for exactly, whatever the trial says of them. `linear` has a bit for each; none has bounds. */
void squares_project(const Squares *squares, unsigned linear, Trial *trial);
void squares_descend_projected(const Squares *squares, unsigned linear, Pace pace, Trial *trial);

typedef struct {
    /* Standard errors for residuals of variance 1; INFINITY for an unknown that has no effect, or
     * whose effect others can undo; NAN for one that is held. */
    double spreads[SQUARES_MAX_UNKNOWNS];
    bool held[SQUARES_MAX_UNKNOWNS]; /* on a bound, which keeps it from a lower sum */
    int rank;                        /* how many combinations of the unknowns are determined */
    bool settled;                    /* no step from here promises a lower sum */
} SquaresDiagnosis;

SquaresDiagnosis squares_judge(const Squares *squares, const Trial *trial);
