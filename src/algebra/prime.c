#include "algebra/prime.h"

#include <math.h>

enum { LONGEST_KEPT_APART = 12 }; /* terms: in a sum of ratios the result remembers its parts */
#define MOST_RESULTANT_TERMS 1e5  /* by the crude bound; most of them cancel or merge */

static void coefficient_of(const PolyRing *ring, const Prime *prime, slong generator, ulong power,
                           fmpz_mpoly_t coefficient)
{
    fmpz_mpoly_get_coeff_vars_ui(coefficient, prime->poly, &generator, &power, 1, ring->context);
}

Ratios prime_coefficients(PolyRing *ring, const Prime *prime, int generator)
{
    Ratios coefficients = {0};
    fmpz_mpoly_t poly;
    fmpz_mpoly_init(poly, ring->context);
    for (int k = 0, degree = prime_degree(ring, prime, generator); k <= degree; k++) {
        coefficient_of(ring, prime, generator, k, poly);
        LIST_PUSH(ring->arena, coefficients, ratio_of_poly(ring, poly));
    }
    fmpz_mpoly_clear(poly, ring->context);
    return coefficients;
}

Ratios prime_terms(PolyRing *ring, const Prime *prime)
{
    Ratios terms = {0};
    fmpz_mpoly_t poly;
    fmpz_mpoly_init(poly, ring->context);
    for (int i = 0; i < prime->length; i++) {
        fmpz_mpoly_get_term(poly, prime->poly, i, ring->context);
        LIST_PUSH(ring->arena, terms, ratio_of_poly(ring, poly));
    }
    fmpz_mpoly_clear(poly, ring->context);
    return terms;
}

Ratio prime_part(PolyRing *ring, const Prime *prime, const bool *chosen)
{
    fmpz_mpoly_t poly;
    fmpz_mpoly_init(poly, ring->context);
    ulong powers[RING_MAX_GENERATORS];
    for (int i = 0; i < prime->length; i++) {
        fmpz_mpoly_get_term_exp_ui(powers, prime->poly, i, ring->context);
        if (chosen[i])
            fmpz_mpoly_push_term_fmpz_ui(poly, prime->poly->coeffs + i, powers, ring->context);
    }
    const Ratio part = ratio_of_poly(ring, poly);
    fmpz_mpoly_clear(poly, ring->context);
    return part;
}

Ratio prime_partial(PolyRing *ring, const Prime *prime, int generator)
{
    fmpz_mpoly_t poly;
    fmpz_mpoly_init(poly, ring->context);
    fmpz_mpoly_derivative(poly, prime->poly, generator, ring->context);
    const Ratio partial = ratio_of_poly(ring, poly);
    fmpz_mpoly_clear(poly, ring->context);
    return partial;
}

/* Horner's rule at top/bottom, times bottom to the degree. */
static bool put_fraction(const PolyRing *ring, const Prime *prime, int generator, Ratio top,
                         Ratio bottom, fmpz_mpoly_t sum)
{
    fmpz_mpoly_struct polys[4];
    fmpz_mpoly_struct *above = polys, *below = polys + 1, *scale = polys + 2, *term = polys + 3;
    for (int i = 0; i < COUNT_OF(polys); i++)
        fmpz_mpoly_init(polys + i, ring->context);
    bool fits = ratio_expand(ring, top, above) && ratio_expand(ring, bottom, below);
    fmpz_mpoly_one(scale, ring->context);
    for (int k = prime_degree(ring, prime, generator); k >= 0 && fits; k--) {
        coefficient_of(ring, prime, generator, k, term);
        fits = poly_ring_multiply(ring, sum, above) && poly_ring_multiply(ring, term, scale) &&
               (k == 0 || poly_ring_multiply(ring, scale, below));
        fmpz_mpoly_add(sum, sum, term, ring->context);
    }
    for (int i = 0; i < COUNT_OF(polys); i++)
        fmpz_mpoly_clear(polys + i, ring->context);
    return fits;
}

Ratio prime_put(PolyRing *ring, Prime *prime, int generator, Ratio value, bool sign_only)
{
    if (!(prime->own & GENERATOR(generator)))
        return ratio_of_prime(ring, prime);
    if (prime->length == 1 || !ratio_is_defined(value))
        return value;
    if (!sign_only && prime->length <= LONGEST_KEPT_APART) {
        const Ratios terms = prime_coefficients(ring, prime, generator);
        for (int k = 1; k < terms.count; k++)
            terms.items[k] = ratio_mul(ring, terms.items[k], ratio_power(ring, value, k));
        return ratio_sum(ring, terms.items, terms.count);
    }
    const Ratio bottom = ratio_denominator(ring, value);
    fmpz_mpoly_t sum;
    fmpz_mpoly_init(sum, ring->context);
    const bool fits =
        put_fraction(ring, prime, generator, ratio_numerator(ring, value), bottom, sum);
    const int sign = fits && sign_only ? poly_ring_plain_sign(ring, sum) : 0;
    const Ratio top = !fits  ? poly_ring_refuse(ring)
                      : sign ? ratio_number(ring, sign, 1)
                             : ratio_of_poly(ring, sum);
    fmpz_mpoly_clear(sum, ring->context);
    return ratio_div(ring, top, ratio_power(ring, bottom, prime_degree(ring, prime, generator)));
}

Ratio prime_resultant(PolyRing *ring, const Prime *a, const Prime *b, int generator)
{
    const double terms = pow(a->length, prime_degree(ring, b, generator)) *
                         pow(b->length, prime_degree(ring, a, generator));
    if (terms > MOST_RESULTANT_TERMS || !poly_ring_admits(ring, a->poly))
        return poly_ring_refuse(ring);
    fmpz_mpoly_t poly;
    fmpz_mpoly_init(poly, ring->context);
    const Ratio resultant = fmpz_mpoly_resultant(poly, a->poly, b->poly, generator, ring->context)
                                ? ratio_of_poly(ring, poly)
                                : poly_ring_refuse(ring);
    fmpz_mpoly_clear(poly, ring->context);
    return resultant;
}
