/* What a model says at each row of its data. A run begins at the scenario's starting time, so
 * callers pass the scenario that study_aligned() gives. */
#pragma once

#include "solve/fit/observations.h"

/* Cells run row by row: cell i is observed.items[i % observed.count] in row i / observed.count. */
int prediction_cells(const Observations *observations);

/* The data in that order, with NAN where a value is missing. */
double *prediction_data(Arena *arena, const Observations *observations);

typedef struct {
    int rows;       /* only this many, from the first; 0 for all */
    long max_steps; /* as in an Itinerary */
} Horizon;

/* Fills the cells, with NAN beyond the horizon and wherever the model has no value, as after a
 * blow-up. False for a model that cannot be run. */
bool prediction_make(const Observations *observations, const Scenario *scenario, Horizon horizon,
                     double *cells, Error *error);

/* The sum of squared differences from the data: INFINITY if the model lacks a value. */
bool prediction_rss(const Observations *observations, const Scenario *scenario, double *rss,
                    Error *error);

/* Refuses data whose times a model with whole steps never visits. */
bool prediction_check(const Observations *observations, const Scenario *scenario, Error *error);
