/* Many runs of a model with chance, and what they have in common. */
#pragma once

#include "solve/study/study.h"

/* A time this little before a year's start counts as that year. */
#define YEAR_MARGIN 1e-9

typedef struct Ensemble {
    int count;        /* few when the scenario is `coarse` */
    Trajectory *runs; /* the first is the run that trajectory_solve() gives */
    int rows;         /* of each run: row i is the year start + i */
    double start;
} Ensemble;

/* Over the time span. A longer span, or more runs, leaves the earlier ones as they were. */
bool ensemble_solve(Arena *arena, const Scenario *scenario, Ensemble *ensemble, Error *error);
const Ensemble *study_ensemble(Study *study, Error *error);

/* The row of the year in which time `t` falls, or the nearest row. */
int ensemble_row(const Ensemble *ensemble, double t);

/* How many runs have no adults left at this row. */
int ensemble_extinct(const Ensemble *ensemble, int row);

/* Where the true risk of extinction lies, with 95% confidence. */
Range ensemble_risk_interval(const Ensemble *ensemble, int row);

/* Evaluates a formula without queries over an ensemble. */
typedef struct {
    const Ensemble *ensemble;
    Machine machine;
    double *sample;
    const Scenario *scenario;
} Sampler;

Sampler sampler_new(Arena *arena, const Scenario *scenario, const Ensemble *ensemble,
                    const Expr *formula);

/* The finite values at one row, ascending. Valid until the sampler is next used. */
Numbers sampler_at(const Sampler *sampler, int row);

/* The mean of the finite values in rows `first` to `last` of every run, or NAN. */
double sampler_mean(const Sampler *sampler, int first, int last);

/* Of an ascending sample; NAN if it is too small. */
double sample_quantile(Numbers sample, double share);
double sample_deviation(Numbers sample);
