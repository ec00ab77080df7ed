/* Exact arithmetic on ratios. Products cost nothing; each sum is multiplied out and factored. */
#pragma once

#include "algebra/ring.h"

static inline bool ratio_is_defined(Ratio a)
{
    return a.scale;
}

static inline bool ratio_is_zero(Ratio a)
{
    return a.scale && fmpq_is_zero(a.scale);
}

static inline bool ratio_is_number(Ratio a)
{
    return a.scale && a.count == 0;
}

static inline bool ratio_is_one(Ratio a)
{
    return ratio_is_number(a) && fmpq_is_one(a.scale);
}

Ratio ratio_number(PolyRing *ring, long numerator, long denominator);
Ratio ratio_of_prime(PolyRing *ring, Prime *prime);

/* Whether it is a whole number no larger than RING_MAX_DEGREE, which then goes in `*value`. */
bool ratio_is_small_integer(Ratio a, int *value);

/* In their factors. With square roots one value can have several forms, so subtract to be sure. */
bool ratio_equal(Ratio a, Ratio b);

GeneratorSet ratio_reads(Ratio a);
int ratio_power_of(Ratio a, const Prime *prime);
int ratio_size(Ratio a); /* the terms in its primes */

/* 1 or -1 if each prime is positive term by term, or stands to an even power; else 0. */
int ratio_plain_sign(Ratio a);

Ratio ratio_mul(PolyRing *ring, Ratio a, Ratio b);
Ratio ratio_div(PolyRing *ring, Ratio a, Ratio b);
Ratio ratio_neg(PolyRing *ring, Ratio a);
Ratio ratio_power(PolyRing *ring, Ratio a, int power);
Ratio ratio_discriminant(PolyRing *ring, const Ratio c[3]); /* of c[0] + c[1] x + c[2] x^2 */
Ratio ratio_sum(PolyRing *ring, const Ratio *terms, int count);
Ratio ratio_add(PolyRing *ring, Ratio a, Ratio b);
Ratio ratio_sub(PolyRing *ring, Ratio a, Ratio b);

/* The part above the line, or the part below it. Each has its share of the number. */
Ratio ratio_numerator(PolyRing *ring, Ratio a);
Ratio ratio_denominator(PolyRing *ring, Ratio a);

/* Multiplies out a ratio that has no denominator. False if that is too large. */
bool ratio_expand(const PolyRing *ring, Ratio a, fmpz_mpoly_t poly);

/* Factors a polynomial, which it uses up: the caller only clears it. */
Ratio ratio_of_poly(PolyRing *ring, fmpz_mpoly_t poly);
