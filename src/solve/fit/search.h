/* From a rough guess to the least sum of squares. Only the fit's own files include this. */
#pragma once

#include "solve/fit/fit.h"

typedef struct {
    const Observations *observations;
    const Scenario *scenario; /* holds the guess, and the span of a run */
    Integers free;
    const Range *bounds; /* for each free value; or NULL */
    bool log;
} FitProblem;

/* The scenario with `values` in the free slots. */
Scenario fit_trial_scenario(const FitProblem *problem, const double *values);

/* Whether the slot's value is merely the 1 that stands where nobody gave any. */
bool fit_lacks_value(const Scenario *scenario, int slot);

/* Whether a time lies so long before the data that it cannot be on their clock. */
bool fit_is_another_era(const Observations *observations, double time);

/* Whether the options fix the start of a run, with a span that is on the clock of the data. */
bool fit_keeps_start(const Study *study, const Observations *observations);

/* The mean of a slot's observations from `*row` on, over the rows that share its first input.
 * NAN if there are none. Moves `*row` past those rows. */
double fit_mean_at(const Observations *observations, int slot, int *row);

/* The first such mean, and its time. NAN if the slot is never observed. */
double fit_first_observation(const Observations *observations, int slot, double *time);

/* The size of the largest observation in a column. */
double fit_largest_in(const Observations *observations, const Match *match);

typedef struct {
    Trial best;
    SquaresDiagnosis verdict;
    bool far;                        /* the model misses the data by more than their scatter */
    bool stuck;                      /* on a plateau, with much of the data unexplained */
    bool flat[SQUARES_MAX_UNKNOWNS]; /* the directions in which the plateau runs */
} FitOutcome;

/* False if the model has no value for some observation at any values tried, and for work that was
 * abandoned or ran out before anything was found. */
bool fit_search(const FitProblem *problem, FitOutcome *outcome, Error *error);

/* Improves a guess without running the model, by matching its equations to the changes from row to
 * row. False, with `trial` untouched, unless every variable is observed. */
bool fit_slopes(const FitProblem *problem, const double *typical, Pace pace, Trial *trial);

/* Gives the starts that nobody gave their first observations, in `scenario` and in
 * fit->first_seen, and notes whatever is assumed about the start. */
bool fit_take_starts(const Study *study, Scenario *scenario, Fit *fit, Error *error);

/* Adds what a reader must be told about the result. */
void fit_add_notes(const Study *study, const FitOutcome *outcome, Fit *fit);
