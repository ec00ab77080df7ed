#include "algebra/samples.h"

#include <assert.h>
#include <math.h>

static_assert(SAMPLE_WORDS == 4, "SAMPLES_ALL has a word for each");

#define ROUNDING 1e-11 /* of the sum of the terms' sizes */

static void multiply_by(double *values, const double *factors, int power)
{
    for (int k = 0; k < abs(power); k++)
        for (int i = 0; i < SAMPLE_COUNT; i++)
            values[i] = power > 0 ? values[i] * factors[i] : values[i] / factors[i];
}

static void sample_prime(PolyRing *ring, Prime *prime)
{
    if (prime->samples)
        return;
    double *sums = prime->samples = NEW_ARRAY(ring->arena, double, SAMPLE_COUNT);
    double sizes[SAMPLE_COUNT] = {0}, values[SAMPLE_COUNT];
    ulong powers[RING_MAX_GENERATORS];
    for (int term = 0; term < prime->length; term++) {
        const double coefficient = fmpz_get_d(prime->poly->coeffs + term);
        for (int i = 0; i < SAMPLE_COUNT; i++)
            values[i] = coefficient;
        fmpz_mpoly_get_term_exp_ui(powers, prime->poly, term, ring->context);
        for (int g = 0; g < ring->count; g++)
            multiply_by(values, ring->generators[g].samples, (int)powers[g]);
        for (int i = 0; i < SAMPLE_COUNT; i++) {
            sums[i] += values[i];
            sizes[i] += fabs(values[i]);
        }
    }
    for (int i = 0; i < SAMPLE_COUNT; i++) {
        prime->above.words[i / 64] |= (uint64_t)(sums[i] > ROUNDING * sizes[i]) << (i % 64);
        prime->below.words[i / 64] |= (uint64_t)(sums[i] < -ROUNDING * sizes[i]) << (i % 64);
    }
}

double *samples_of(PolyRing *ring, Ratio a)
{
    double *values = NEW_ARRAY(ring->arena, double, SAMPLE_COUNT);
    const double scale = a.scale ? fmpq_get_d(a.scale) : NAN;
    for (int i = 0; i < SAMPLE_COUNT; i++)
        values[i] = scale;
    for (int k = 0; k < a.count; k++) {
        sample_prime(ring, a.factors[k].prime);
        multiply_by(values, a.factors[k].prime->samples, a.factors[k].power);
    }
    return values;
}

SampleSet samples_positive(PolyRing *ring, Ratio a)
{
    const int sign = a.scale ? fmpq_sgn(a.scale) : 0;
    SampleSet above = sign > 0 ? SAMPLES_ALL : (SampleSet){0};
    SampleSet below = sign < 0 ? SAMPLES_ALL : (SampleSet){0};
    for (int k = 0; k < a.count; k++) {
        Prime *prime = a.factors[k].prime;
        if (a.factors[k].power % 2 == 0)
            continue;
        sample_prime(ring, prime);
        const SampleSet before = above;
        above =
            samples_either(samples_both(above, prime->above), samples_both(below, prime->below));
        below =
            samples_either(samples_both(below, prime->above), samples_both(before, prime->below));
    }
    return above;
}

SampleSet samples_both(SampleSet a, SampleSet b)
{
    for (int i = 0; i < SAMPLE_WORDS; i++)
        a.words[i] &= b.words[i];
    return a;
}

SampleSet samples_either(SampleSet a, SampleSet b)
{
    for (int i = 0; i < SAMPLE_WORDS; i++)
        a.words[i] |= b.words[i];
    return a;
}

bool samples_any(SampleSet set)
{
    for (int i = 0; i < SAMPLE_WORDS; i++)
        if (set.words[i])
            return true;
    return false;
}
