/* Least squares: the values that bring a model closest to a table (docs/methods/fitting.md). */
#pragma once

#include "solve/fit/observations.h"
#include "solve/fit/prediction.h"
#include "solve/study/study.h"

#include <assert.h>

enum {
    FIT_MAX_SIZE = 300000,                  /* observations times free values */
    FIT_OBSERVED_SLOT = MODEL_MAX_SLOTS - 1 /* an observation, in a LeftSide */
};
static_assert((int)FIT_OBSERVED_SLOT >= (int)MODEL_MAX_NAMES,
              "an observation needs a slot that no model uses");

typedef struct {
    int slot;
    Range range; /* an end may be infinite */
} FitBound;

/* "ln(N) = a + r t": the model defines N as the right side, and is compared with this formula. */
typedef struct {
    const char *text;
    const char *name; /* of the definition */
    const Expr *expr; /* may also read the model's slots; a placeholder is the column of its name */
} LeftSide;

/* All zero is the plain fit. */
typedef struct FitOptions {
    LIST(FitBound) bounds; /* at most one for each free slot */
    bool log;              /* compare logarithms, for errors in proportion */
    bool keeps_start;      /* runs begin at the scenario's starting time, and not at the data's */
    LeftSide left;         /* if its `expr` is not NULL */
} FitOptions;

typedef struct {
    int slot;
    double value;
    double error;  /* standard; INFINITY if the value is not determined, and NAN if it is on a
                      bound or there are no more observations than free values */
    bool on_bound; /* and a lower sum may lie beyond it */
} Estimate;

typedef struct Fit {
    Observations observations;
    Range span;                /* of a run through the data */
    LIST(Estimate) estimates;  /* in the order of study->free */
    LIST(Estimate) first_seen; /* starts that nobody gave, and that the data did; no errors */
    double rss;
    double aic;     /* n ln(rss/n) + 2k, for n observations and k free values */
    bool converged; /* otherwise these are merely the best values met */
    Strings notes;  /* what a reader must be told, such as "the data cannot determine K" */
} Fit;

/* The study's, or the defaults. */
const FitOptions *study_fit_options(const Study *study);

/* How study->data match the model, less the rows before a start that is kept, and with any left
 * side worked out. */
bool study_observe(const Study *study, Observations *observations, Error *error);

/* As observations_role(), but a column that only a left side reads is used too. */
const char *study_column_role(const Study *study, const Observations *observations, int column);

/* The study's scenario, with the time span of a run through the data if they call for one. */
Scenario study_aligned(const Study *study, const Observations *observations);

/* Fits study->free to study->data. The guess is the scenario's values, or comes from the data where
 * those are placeholders. NULL on failure. */
const Fit *study_fit(Study *study, Error *error);

/* Sets the fitted values, and for a fit through time its span and the starts that it took. */
void fit_apply(const Fit *fit, Scenario *scenario);
