/* GSL's exact binomial (Kachitvichyanukul and Schmeiser) and Poisson samplers, on L'Ecuyer's
 * Tausworthe generator. They count in 32 bits, so past a billion the limiting laws stand in:
 * Poisson for a rare fate, and otherwise the normal. */
#include "solve/numeric/draw.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdint.h>

#define EXACT_UP_TO 1e9
#define RARE 1e-4

gsl_rng draw_new(Arena *arena)
{
    return (gsl_rng){gsl_rng_taus2, arena_alloc(arena, 1, gsl_rng_taus2->size)};
}

/* SplitMix64's finaliser: the generator's own seeding leaves neighbouring seeds related. */
static uint64_t scramble(uint64_t x)
{
    x += 0x9e3779b97f4a7c15U;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

void draw_seed(const gsl_rng *rng, unsigned long seed, int run)
{
    gsl_rng_set(rng, (uint32_t)scramble(scramble(seed) + (uint64_t)run));
}

static double draw_normal(const gsl_rng *rng, double mean, double variance)
{
    return round(mean + gsl_ran_gaussian_ziggurat(rng, sqrt(variance)));
}

double draw_poisson(const gsl_rng *rng, double mean)
{
    if (mean <= 0)
        return 0;
    return mean <= EXACT_UP_TO ? gsl_ran_poisson(rng, mean) : draw_normal(rng, mean, mean);
}

double draw_binomial(const gsl_rng *rng, double count, double chance)
{
    if (count <= 0 || chance <= 0)
        return 0;
    if (chance >= 1)
        return count;
    if (count <= EXACT_UP_TO)
        return gsl_ran_binomial(rng, chance, (unsigned)count);
    if (chance < RARE)
        return draw_poisson(rng, count * chance);
    if (1 - chance < RARE)
        return count - draw_poisson(rng, count * (1 - chance));
    return draw_normal(rng, count * chance, count * chance * (1 - chance));
}
