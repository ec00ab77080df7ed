#include "algebra/ring.h"

#include "model/model.h"

#include <math.h>

enum { MOST_PRODUCTS = 200000 }; /* of terms, in one multiplication */

PolyRing *poly_ring_new(Arena *arena, int symbols, double seconds)
{
    PolyRing *ring = NEW(arena, PolyRing);
    ring->arena = arena;
    ring->most_terms = ring->most_factored = RING_MAX_TERMS;
    ring->capacity = (int)fmin(symbols + RING_SPARE_GENERATORS, RING_MAX_GENERATORS);
    ring->deadline = processor_seconds() + seconds;
    fmpz_mpoly_ctx_init(ring->context, ring->capacity, ORD_LEX);
    ring->zero = poly_ring_number(ring);
    fmpq *one = poly_ring_number(ring);
    fmpq_one(one);
    ring->one = one;
    return ring;
}

void poly_ring_free(PolyRing *ring)
{
    for (int i = 0; i < ring->primes.count; i++)
        fmpz_mpoly_clear(ring->primes.items[i]->poly, ring->context);
    for (int i = 0; i < ring->numbers.count; i++)
        fmpq_clear(ring->numbers.items[i]);
    fmpz_mpoly_ctx_clear(ring->context);
    flint_cleanup();
}

fmpq *poly_ring_number(PolyRing *ring)
{
    fmpq *number = NEW(ring->arena, fmpq);
    fmpq_init(number);
    LIST_PUSH(ring->arena, ring->numbers, number);
    return number;
}

/* The first samples are near 1, where the numerical solver is at its best. The others spread over
 * more and more powers of ten, to reach the regions that only extreme values do. */
static double *draw_samples(PolyRing *ring, bool is_signed)
{
    static const double decades[SAMPLE_WORDS] = {0.6, 1.2, 2, 4};
    double *samples = NEW_ARRAY(ring->arena, double, SAMPLE_COUNT);
    for (int i = 0; i < SAMPLE_COUNT; i++) {
        samples[i] = exp(M_LN10 * decades[i / 64] * (2 * number_random(&ring->seed) - 1));
        if (is_signed && number_random(&ring->seed) < 0.5)
            samples[i] = -samples[i];
    }
    return samples;
}

int poly_ring_add(PolyRing *ring, Generator generator)
{
    if (ring->count == ring->capacity)
        return -1;
    const int index = ring->count++;
    const GeneratorSet bit = GENERATOR(index);
    generator.reads |= bit;
    if (!generator.samples)
        generator.samples = draw_samples(ring, generator.is_signed);
    ring->variables |= generator.kind == GENERATOR_VARIABLE ? bit : 0;
    ring->atoms |= generator.kind >= GENERATOR_SQRT ? bit : 0;
    ring->roots |= generator.kind == GENERATOR_SQRT ? bit : 0;
    ring->signed_ones |= generator.is_signed ? bit : 0;
    ring->generators[index] = generator;

    fmpz_mpoly_t poly;
    fmpz_mpoly_init(poly, ring->context);
    fmpz_mpoly_gen(poly, index, ring->context);
    PrimePower *factor = NEW(ring->arena, PrimePower);
    *factor = (PrimePower){poly_ring_intern(ring, poly), 1};
    fmpz_mpoly_clear(poly, ring->context);
    ring->generators[index].value = (Ratio){ring->one, factor, 1};
    return index;
}

Ratio poly_ring_refuse(PolyRing *ring)
{
    ring->refusals++;
    return (Ratio){0};
}

bool poly_ring_admits(const PolyRing *ring, const fmpz_mpoly_t poly)
{
    if (fmpz_mpoly_length(poly, ring->context) > ring->most_factored ||
        labs(fmpz_mpoly_max_bits(poly)) > RING_MAX_BITS || ring->primes.count > RING_MAX_PRIMES)
        return false;
    slong degrees[RING_MAX_GENERATORS];
    fmpz_mpoly_degrees_si(degrees, poly, ring->context);
    for (int i = 0; i < ring->count; i++)
        if (degrees[i] > RING_MAX_DEGREE)
            return false;
    return processor_seconds() < ring->deadline;
}

bool poly_ring_multiply(const PolyRing *ring, fmpz_mpoly_t product, const fmpz_mpoly_t factor)
{
    if (fmpz_mpoly_length(product, ring->context) * fmpz_mpoly_length(factor, ring->context) >
            MOST_PRODUCTS ||
        labs(fmpz_mpoly_max_bits(product)) > RING_MAX_BITS)
        return false;
    fmpz_mpoly_mul(product, product, factor, ring->context);
    return fmpz_mpoly_length(product, ring->context) <= ring->most_terms;
}

int poly_ring_plain_sign(const PolyRing *ring, const fmpz_mpoly_t poly)
{
    const slong length = fmpz_mpoly_length(poly, ring->context);
    const int sign = length > 0 ? fmpz_sgn(poly->coeffs) : 0;
    for (slong i = 0; i < length; i++) {
        if (fmpz_sgn(poly->coeffs + i) != sign)
            return 0;
        for (GeneratorSet rest = ring->signed_ones; rest; rest &= rest - 1)
            if (fmpz_mpoly_get_term_var_exp_ui(poly, i, __builtin_ctzll(rest), ring->context) % 2)
                return 0;
    }
    return sign;
}

Prime *poly_ring_intern(PolyRing *ring, const fmpz_mpoly_t poly)
{
    slong degrees[RING_MAX_GENERATORS];
    fmpz_mpoly_degrees_si(degrees, poly, ring->context);
    GeneratorSet own = 0, reads = 0;
    for (int i = 0; i < ring->count; i++) {
        own |= degrees[i] > 0 ? GENERATOR(i) : 0;
        reads |= degrees[i] > 0 ? ring->generators[i].reads : 0;
    }
    for (int i = 0; i < ring->primes.count; i++) {
        Prime *known = ring->primes.items[i];
        if (known->own == own && fmpz_mpoly_equal(known->poly, poly, ring->context))
            return known;
    }
    Prime *prime = NEW(ring->arena, Prime);
    *prime = (Prime){.id = ring->primes.count,
                     .length = (int)fmpz_mpoly_length(poly, ring->context),
                     .own = own,
                     .reads = reads,
                     .is_positive = poly_ring_plain_sign(ring, poly) > 0};
    fmpz_mpoly_init(prime->poly, ring->context);
    fmpz_mpoly_set(prime->poly, poly, ring->context);
    LIST_PUSH(ring->arena, ring->primes, prime);
    return prime;
}

int prime_degree(const PolyRing *ring, const Prime *prime, int generator)
{
    return prime->own & GENERATOR(generator)
               ? (int)fmpz_mpoly_degree_si(prime->poly, generator, ring->context)
               : 0;
}

int prime_generator(const Prime *prime)
{
    return prime->length == 1 ? __builtin_ctzll(prime->own) : -1;
}
