#include "algebra/ratio.h"

#include <flint/fmpz_mpoly_factor.h>

enum { MOST_ORIGINS = 3 };

Ratio ratio_number(PolyRing *ring, long numerator, long denominator)
{
    if (numerator == 0 || numerator == denominator)
        return (Ratio){.scale = numerator ? ring->one : ring->zero};
    fmpq *scale = poly_ring_number(ring);
    fmpq_set_si(scale, numerator, denominator);
    return (Ratio){.scale = scale};
}

Ratio ratio_of_prime(PolyRing *ring, Prime *prime)
{
    return (Ratio){ring->one,
                   arena_copy(ring->arena, &(PrimePower){prime, 1}, 1, sizeof(PrimePower)), 1};
}

bool ratio_is_small_integer(Ratio a, int *value)
{
    if (!ratio_is_number(a) || !fmpz_is_one(fmpq_denref(a.scale)) ||
        !fmpz_fits_si(fmpq_numref(a.scale)) ||
        labs(fmpz_get_si(fmpq_numref(a.scale))) > RING_MAX_DEGREE)
        return false;
    *value = (int)fmpz_get_si(fmpq_numref(a.scale));
    return true;
}

bool ratio_equal(Ratio a, Ratio b)
{
    if (!a.scale || !b.scale || a.count != b.count || !fmpq_equal(a.scale, b.scale))
        return false;
    for (int i = 0; i < a.count; i++)
        if (a.factors[i].prime != b.factors[i].prime || a.factors[i].power != b.factors[i].power)
            return false;
    return true;
}

GeneratorSet ratio_reads(Ratio a)
{
    GeneratorSet reads = 0;
    for (int i = 0; i < a.count; i++)
        reads |= a.factors[i].prime->reads;
    return reads;
}

int ratio_power_of(Ratio a, const Prime *prime)
{
    for (int i = 0; i < a.count; i++)
        if (a.factors[i].prime == prime)
            return a.factors[i].power;
    return 0;
}

int ratio_size(Ratio a)
{
    int size = 0;
    for (int i = 0; i < a.count; i++)
        size += a.factors[i].prime->length;
    return size;
}

int ratio_plain_sign(Ratio a)
{
    for (int i = 0; i < a.count; i++)
        if (!a.factors[i].prime->is_positive && a.factors[i].power % 2)
            return 0;
    return a.scale ? fmpq_sgn(a.scale) : 0;
}

/* Leaves a lone square root to the power 1, with its radicand for the rest. */
static Ratio with_simple_roots(PolyRing *ring, const fmpq *scale, PrimePower *factors, int count)
{
    Ratio radicands = {.scale = ring->one};
    int kept = 0;
    for (int i = 0; i < count; i++) {
        PrimePower factor = factors[i];
        if (abs(factor.power) > RING_MAX_DEGREE)
            return poly_ring_refuse(ring);
        if (factor.prime->length == 1 && (factor.prime->own & ring->roots) && factor.power != 1) {
            const Ratio radicand = ring->generators[prime_generator(factor.prime)].argument;
            const int odd = abs(factor.power) % 2;
            radicands =
                ratio_mul(ring, radicands, ratio_power(ring, radicand, (factor.power - odd) / 2));
            factor.power = odd;
        }
        if (factor.power != 0)
            factors[kept++] = factor;
    }
    if (fmpq_height_bits(scale) > RING_MAX_BITS)
        return poly_ring_refuse(ring);
    return ratio_mul(ring, (Ratio){scale, factors, kept}, radicands);
}

Ratio ratio_mul(PolyRing *ring, Ratio a, Ratio b)
{
    if (!a.scale || !b.scale)
        return (Ratio){0};
    if (ratio_is_zero(a) || ratio_is_one(b))
        return a;
    if (ratio_is_zero(b) || ratio_is_one(a))
        return b;
    const fmpq *scale = fmpq_is_one(a.scale) ? b.scale : a.scale;
    if (!fmpq_is_one(a.scale) && !fmpq_is_one(b.scale)) {
        fmpq *product = poly_ring_number(ring);
        fmpq_mul(product, a.scale, b.scale);
        scale = product;
    }
    PrimePower *factors = NEW_ARRAY(ring->arena, PrimePower, a.count + b.count);
    int count = 0;
    for (int i = 0, j = 0; i < a.count || j < b.count;) {
        const bool from_a =
            j == b.count || (i < a.count && a.factors[i].prime->id <= b.factors[j].prime->id);
        const PrimePower next = from_a ? a.factors[i++] : b.factors[j++];
        if (count > 0 && factors[count - 1].prime == next.prime)
            factors[count - 1].power += next.power;
        else
            factors[count++] = next;
    }
    return with_simple_roots(ring, scale, factors, count);
}

Ratio ratio_power(PolyRing *ring, Ratio a, int power)
{
    if (!a.scale || (ratio_is_zero(a) && power < 0))
        return (Ratio){0};
    if (power == 0 || power == 1)
        return power ? a : ratio_number(ring, 1, 1);
    const fmpq *scale = a.scale;
    if (!fmpq_is_one(scale)) {
        fmpq *raised = poly_ring_number(ring);
        fmpq_pow_si(raised, scale, power);
        scale = raised;
    }
    PrimePower *factors = NEW_ARRAY(ring->arena, PrimePower, a.count);
    for (int i = 0; i < a.count; i++)
        factors[i] = (PrimePower){a.factors[i].prime, a.factors[i].power * power};
    return with_simple_roots(ring, scale, factors, a.count);
}

Ratio ratio_div(PolyRing *ring, Ratio a, Ratio b)
{
    return ratio_mul(ring, a, ratio_power(ring, b, -1));
}

Ratio ratio_neg(PolyRing *ring, Ratio a)
{
    if (!a.scale)
        return a;
    fmpq *scale = poly_ring_number(ring);
    fmpq_neg(scale, a.scale);
    return (Ratio){scale, a.factors, a.count};
}

static Ratio side_of_line(PolyRing *ring, Ratio a, int side)
{
    if (!a.scale)
        return a;
    fmpq *scale = poly_ring_number(ring);
    fmpz_set(fmpq_numref(scale), side > 0 ? fmpq_numref(a.scale) : fmpq_denref(a.scale));
    PrimePower *factors = NEW_ARRAY(ring->arena, PrimePower, a.count);
    int count = 0;
    for (int i = 0; i < a.count; i++)
        if (a.factors[i].power * side > 0)
            factors[count++] = (PrimePower){a.factors[i].prime, abs(a.factors[i].power)};
    return (Ratio){scale, factors, count};
}

Ratio ratio_numerator(PolyRing *ring, Ratio a)
{
    return side_of_line(ring, a, 1);
}

Ratio ratio_denominator(PolyRing *ring, Ratio a)
{
    return side_of_line(ring, a, -1);
}

bool ratio_expand(const PolyRing *ring, Ratio a, fmpz_mpoly_t poly)
{
    if (!a.scale)
        return false;
    fmpz_mpoly_set_fmpz(poly, fmpq_numref(a.scale), ring->context);
    for (int i = 0; i < a.count; i++)
        for (int k = 0; k < a.factors[i].power; k++)
            if (!poly_ring_multiply(ring, poly, a.factors[i].prime->poly))
                return false;
    return true;
}

/* Replaces the square of a root by its radicand, which holds only older generators. */
static bool reduce_root(const PolyRing *ring, fmpz_mpoly_t poly, slong root)
{
    const slong degree = fmpz_mpoly_degree_si(poly, root, ring->context);
    if (degree < 2)
        return true;
    fmpz_mpoly_t sum, part, radicand;
    fmpz_mpoly_init(sum, ring->context);
    fmpz_mpoly_init(part, ring->context);
    fmpz_mpoly_init(radicand, ring->context);
    bool fits = ratio_expand(ring, ring->generators[root].argument, radicand);
    for (slong k = 0; k <= degree && fits; k++) {
        fmpz_mpoly_get_coeff_vars_ui(part, poly, &root, &(ulong){k}, 1, ring->context);
        for (slong left = k; left > 0 && fits; left -= 2)
            fits = poly_ring_multiply(ring, part,
                                      left > 1 ? radicand
                                               : ring->generators[root].value.factors->prime->poly);
        fmpz_mpoly_add(sum, sum, part, ring->context);
    }
    fmpz_mpoly_swap(poly, sum, ring->context);
    fmpz_mpoly_clear(sum, ring->context);
    fmpz_mpoly_clear(part, ring->context);
    fmpz_mpoly_clear(radicand, ring->context);
    return fits;
}

/* Divides out the monomial that all terms share, with the sign of the first. */
static Ratio take_content(PolyRing *ring, fmpz_mpoly_t poly)
{
    fmpz_mpoly_t content;
    fmpz_mpoly_init(content, ring->context);
    fmpz_mpoly_term_content(content, poly, ring->context);
    if (fmpz_sgn(poly->coeffs) < 0)
        fmpz_mpoly_neg(content, content, ring->context);
    if (!fmpz_mpoly_is_one(content, ring->context))
        fmpz_mpoly_divides(poly, poly, content, ring->context);

    ulong powers[RING_MAX_GENERATORS];
    fmpz_mpoly_get_term_exp_ui(powers, content, 0, ring->context);
    fmpq *scale = poly_ring_number(ring);
    fmpz_set(fmpq_numref(scale), content->coeffs);
    fmpz_mpoly_clear(content, ring->context);
    PrimePower factors[RING_MAX_GENERATORS];
    int count = 0;
    for (int i = 0; i < ring->count; i++)
        if (powers[i] > 0)
            factors[count++] =
                (PrimePower){ring->generators[i].value.factors->prime, (int)powers[i]};
    return (Ratio){scale, arena_copy(ring->arena, factors, count, sizeof *factors), count};
}

/* Without content, a x + b is irreducible if a or b is one term. Most of ours are of that form. */
static bool is_plainly_irreducible(const PolyRing *ring, const fmpz_mpoly_t poly)
{
    const slong length = fmpz_mpoly_length(poly, ring->context);
    slong sums[RING_MAX_GENERATORS] = {0};
    ulong powers[RING_MAX_GENERATORS];
    GeneratorSet nonlinear = 0;
    for (slong term = 0; term < length; term++) {
        fmpz_mpoly_get_term_exp_ui(powers, poly, term, ring->context);
        for (int i = 0; i < ring->count; i++) {
            sums[i] += (slong)powers[i];
            nonlinear |= powers[i] > 1 ? GENERATOR(i) : 0;
        }
    }
    for (int i = 0; i < ring->count; i++)
        if (!(nonlinear & GENERATOR(i)) && (sums[i] == 1 || sums[i] == length - 1))
            return true;
    return false;
}

Ratio ratio_of_poly(PolyRing *ring, fmpz_mpoly_t poly)
{
    for (int i = ring->count - 1; i >= 0; i--)
        if ((ring->roots & GENERATOR(i)) && !reduce_root(ring, poly, i))
            return poly_ring_refuse(ring);
    if (fmpz_mpoly_is_zero(poly, ring->context))
        return ratio_number(ring, 0, 1);
    if (fmpz_mpoly_length(poly, ring->context) > 1 && !poly_ring_admits(ring, poly))
        return poly_ring_refuse(ring);
    Ratio result = take_content(ring, poly);
    if (fmpz_mpoly_is_one(poly, ring->context))
        return result;
    if (is_plainly_irreducible(ring, poly))
        return ratio_mul(ring, result, ratio_of_prime(ring, poly_ring_intern(ring, poly)));

    fmpz_mpoly_factor_t found;
    fmpz_mpoly_factor_init(found, ring->context);
    if (!fmpz_mpoly_factor(found, poly, ring->context))
        result = poly_ring_refuse(ring);
    /* The whole leads positively and is primitive, so factors that do the same leave no constant.
     */
    for (slong i = 0; result.scale && i < found->num; i++) {
        take_content(ring, found->poly + i);
        const Ratio prime = ratio_of_prime(ring, poly_ring_intern(ring, found->poly + i));
        result =
            ratio_mul(ring, result, ratio_power(ring, prime, (int)fmpz_get_si(found->exp + i)));
    }
    fmpz_mpoly_factor_clear(found, ring->context);
    return result;
}

/* The largest ratio that leaves both without a denominator. */
static Ratio common_factor(PolyRing *ring, Ratio a, Ratio b)
{
    fmpq *scale = poly_ring_number(ring);
    fmpq_gcd(scale, a.scale, b.scale);
    PrimePower *factors = NEW_ARRAY(ring->arena, PrimePower, a.count + b.count);
    int count = 0;
    for (int i = 0, j = 0; i < a.count || j < b.count;) {
        const int order = j == b.count   ? -1
                          : i == a.count ? 1
                                         : a.factors[i].prime->id - b.factors[j].prime->id;
        Prime *prime = order <= 0 ? a.factors[i].prime : b.factors[j].prime;
        const int in_a = order <= 0 ? a.factors[i++].power : 0;
        const int in_b = order >= 0 ? b.factors[j++].power : 0;
        if ((in_a < in_b ? in_a : in_b) != 0)
            factors[count++] = (PrimePower){prime, in_a < in_b ? in_a : in_b};
    }
    return (Ratio){scale, factors, count};
}

/* b^2 - 4ac is how a reader knows a discriminant, so a prime remembers how it came about. */
static void note_origin(PolyRing *ring, Ratio sum, Ratios terms)
{
    const PrimePower *longest = NULL;
    for (int i = 0; i < sum.count; i++)
        if (sum.factors[i].power == 1 &&
            sum.factors[i].prime->length > (longest ? longest->prime->length : terms.count))
            longest = &sum.factors[i];
    if (!longest || longest->prime->origins.count == MOST_ORIGINS)
        return;
    const Ratio others = ratio_div(ring, sum, (Ratio){ring->one, longest, 1});
    Ratios origin = {0};
    for (int i = 0; i < terms.count; i++)
        LIST_PUSH(ring->arena, origin, ratio_div(ring, terms.items[i], others));
    LIST_PUSH(ring->arena, longest->prime->origins, (SumOrigin){origin, others});
}

Ratio ratio_sum(PolyRing *ring, const Ratio *terms, int count)
{
    Ratios parts = {0};
    for (int i = 0; i < count; i++) {
        if (!terms[i].scale)
            return terms[i];
        if (!ratio_is_zero(terms[i]))
            LIST_PUSH(ring->arena, parts, terms[i]);
    }
    if (parts.count < 2)
        return parts.count ? parts.items[0] : ratio_number(ring, 0, 1);
    Ratio common = parts.items[0];
    for (int i = 1; i < parts.count; i++)
        common = common_factor(ring, common, parts.items[i]);

    fmpz_mpoly_t total, part;
    fmpz_mpoly_init(total, ring->context);
    fmpz_mpoly_init(part, ring->context);
    bool fits = true;
    for (int i = 0; i < parts.count && fits; i++) {
        fits = ratio_expand(ring, ratio_div(ring, parts.items[i], common), part);
        fmpz_mpoly_add(total, total, part, ring->context);
    }
    const Ratio sum =
        fits ? ratio_mul(ring, ratio_of_poly(ring, total), common) : poly_ring_refuse(ring);
    fmpz_mpoly_clear(total, ring->context);
    fmpz_mpoly_clear(part, ring->context);
    note_origin(ring, sum, parts);
    return sum;
}

Ratio ratio_add(PolyRing *ring, Ratio a, Ratio b)
{
    return ratio_sum(ring, (const Ratio[]){a, b}, 2);
}

Ratio ratio_sub(PolyRing *ring, Ratio a, Ratio b)
{
    return ratio_add(ring, a, ratio_neg(ring, b));
}

Ratio ratio_discriminant(PolyRing *ring, const Ratio c[3])
{
    return ratio_sub(ring, ratio_power(ring, c[1], 2),
                     ratio_mul(ring, ratio_number(ring, 4, 1), ratio_mul(ring, c[0], c[2])));
}
