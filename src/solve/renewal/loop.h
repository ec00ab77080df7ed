/* The feedback around a state of the population: how small disturbances of its unknowns, growing
 * as e^(lambda t), come back to them. The unknowns are each stage's entries, then the inputs. */
#pragma once

#include "solve/renewal/life.h"
#include "solve/renewal/renewal.h"

typedef struct {
    const Life *life;
    int size;                      /* the stages, and the inputs too if the life responds to them */
    double recruited[MOST_STAGES]; /* the slope of recruits by births */
    /* [i*size + k]: the slope by input k of unknown i's recruits or equation; or NULL. */
    const double *direct;
    long *work; /* done so far in the whole study, in units of about 0.1 microseconds */
} Loop;

/* The work of one evaluation. */
long loop_cost(const Loop *loop);

/* Whether unknown `i` has an equation. Its row of the gain is then its rate of change. */
bool loop_is_variable(const Vitals *vitals, int i);

/* `size` by `size`. Leaves in `flows` the life's transform. */
void loop_gain(const Loop *loop, double complex lambda, Flows *flows, double complex *gain);

/* Turns a gain into 1 - gain. */
void loop_close(int size, double complex *gain);

/* 1 - gain, or for a variable lambda - gain. */
void loop_matrix(const Loop *loop, double complex lambda, double complex *matrix);

/* Its determinant, the characteristic function: zero at the growth rates that a disturbance can
 * have. */
double complex loop_characteristic(const Loop *loop, double complex lambda);

/* A frequency above which no root has a real part of `sigma` or more, or INFINITY. */
double loop_reach(const Loop *loop, double sigma);

/* The characteristic function's phase at that frequency, followed from far to the right. */
double loop_phase(const Loop *loop, double complex lambda);

/* The number of roots to the right of `sigma`, or -1 if one lies too near or the work is too much.
 */
int loop_count_roots(const Loop *loop, double sigma);

/* At least `wanted` leading roots, as far as there are any and the work allows. None lies to the
 * right of `rightmost`, which is NAN if unknown. */
Roots loop_roots(Arena *arena, const Loop *loop, double rightmost, int wanted);

/* Where the loop through the recruits of `stage` first turns unstable. Ignores their slope. */
Onset loop_onset(const Loop *loop, int stage, double ceiling);
