/* Repeatable random counts, whose cost does not grow with the count. */
#pragma once

#include "base/base.h"

#include <gsl/gsl_rng.h>

gsl_rng draw_new(Arena *arena);

/* Starts the stream that belongs to this seed and run. */
void draw_seed(const gsl_rng *rng, unsigned long seed, int run);

/* How many of `count`, a whole number, meet a fate that each meets with `chance`. */
double draw_binomial(const gsl_rng *rng, double count, double chance);

double draw_poisson(const gsl_rng *rng, double mean);
