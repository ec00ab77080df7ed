#include "algebra/claim.h"

#include "algebra/prime.h"

const Claim *claim_constant(bool truth)
{
    static const Claim always = {.kind = CLAIM_ALL}, never = {.kind = CLAIM_ANY};
    return truth ? &always : &never;
}

/* ln u has the sign of u - 1, e^u - 1 that of u, and u^p - 1 that of p (u - 1). */
static Ratio without_lone_atom(PolyRing *ring, Prime *prime)
{
    const Ratio whole = ratio_of_prime(ring, prime), one = ratio_number(ring, 1, 1);
    if ((prime->own & (prime->own - 1)) || !(prime->own & ring->atoms & ~ring->roots))
        return whole;
    const Generator *atom = &ring->generators[__builtin_ctzll(prime->own)];
    Ratio simpler = {0};
    if (atom->kind == GENERATOR_LN && prime->length == 1)
        simpler = ratio_sub(ring, atom->argument, one);
    else if (atom->kind != GENERATOR_LN && ratio_equal(whole, ratio_sub(ring, atom->value, one)))
        simpler = atom->kind == GENERATOR_EXP
                      ? atom->argument
                      : ratio_mul(ring, atom->exponent, ratio_sub(ring, atom->argument, one));
    return ratio_is_defined(simpler) ? simpler : whole;
}

const Claim *claim_positive(PolyRing *ring, Ratio a)
{
    if (ratio_is_zero(a))
        return claim_constant(false);
    PrimePower *open = NEW_ARRAY(ring->arena, PrimePower, a.count);
    int count = 0;
    for (int i = 0; i < a.count; i++) {
        Prime *prime = a.factors[i].prime;
        if (prime->is_positive || a.factors[i].power % 2 == 0)
            continue;
        const Ratio simpler = without_lone_atom(ring, prime);
        if (!ratio_power_of(simpler, prime))
            return claim_positive(
                ring,
                ratio_mul(ring, simpler, ratio_div(ring, a, (Ratio){ring->one, &a.factors[i], 1})));
        open[count++] = (PrimePower){prime, 1};
    }
    const int sign = fmpq_sgn(a.scale);
    if (count == 0)
        return claim_constant(sign > 0);
    Claim *claim = NEW(ring->arena, Claim);
    claim->ratio = (Ratio){ratio_number(ring, sign, 1).scale, open, count};
    /* A sum of numbers and their roots has one sign, which any sample shows. */
    if (!(ratio_reads(claim->ratio) & ~ring->atoms)) {
        const bool above = samples_any(samples_positive(ring, claim->ratio));
        if (above || samples_any(samples_positive(ring, ratio_neg(ring, claim->ratio))))
            return claim_constant(above);
    }
    return claim;
}

Claims claim_parts(PolyRing *ring, const Claim *claim, ClaimKind kind)
{
    Claims parts = {0};
    if (claim->kind == kind)
        LIST_APPEND(ring->arena, parts, claim->parts.items, claim->parts.count);
    else
        LIST_PUSH(ring->arena, parts, claim);
    return parts;
}

/* 1 if the two say the same of the same primes, -1 if the opposite, and else 0. */
static int agreement(const Claim *a, const Claim *b)
{
    if (a->kind != CLAIM_POSITIVE || b->kind != CLAIM_POSITIVE ||
        !ratio_equal(a->ratio, (Ratio){a->ratio.scale, b->ratio.factors, b->ratio.count}))
        return 0;
    return fmpq_sgn(a->ratio.scale) * fmpq_sgn(b->ratio.scale);
}

const Claim *claim_join(PolyRing *ring, ClaimKind kind, const Claim *const *parts, int count)
{
    Claim *joined = NEW(ring->arena, Claim);
    joined->kind = kind;
    for (int i = 0; i < count; i++) {
        const Claims flat = claim_parts(ring, parts[i], kind);
        for (int j = 0; j < flat.count; j++) {
            int agrees = 0;
            for (int k = 0; k < joined->parts.count && !agrees; k++)
                agrees = agreement(flat.items[j], joined->parts.items[k]);
            if (agrees < 0 || claim_is(flat.items[j], kind == CLAIM_ANY))
                return claim_constant(kind == CLAIM_ANY);
            if (!agrees)
                LIST_PUSH(ring->arena, joined->parts, flat.items[j]);
        }
    }
    return joined->parts.count == 1 ? joined->parts.items[0] : joined;
}

const Claim *claim_and(PolyRing *ring, const Claim *a, const Claim *b)
{
    return claim_join(ring, CLAIM_ALL, (const Claim *const[]){a, b}, 2);
}

const Claim *claim_or(PolyRing *ring, const Claim *a, const Claim *b)
{
    return claim_join(ring, CLAIM_ANY, (const Claim *const[]){a, b}, 2);
}

const Claim *claim_not(PolyRing *ring, const Claim *claim)
{
    Claim *opposite = NEW(ring->arena, Claim);
    if (claim->kind == CLAIM_POSITIVE)
        opposite->ratio = ratio_neg(ring, claim->ratio);
    else
        opposite->kind = claim->kind == CLAIM_ALL ? CLAIM_ANY : CLAIM_ALL;
    for (int i = 0; i < claim->parts.count; i++)
        LIST_PUSH(ring->arena, opposite->parts, claim_not(ring, claim->parts.items[i]));
    return opposite;
}

const Claim *claim_rewrite(PolyRing *ring, const Claim *claim, PrimeChange *change,
                           const void *context)
{
    if (claim->kind == CLAIM_POSITIVE) {
        Ratio product = {.scale = claim->ratio.scale};
        for (int i = 0; i < claim->ratio.count; i++)
            product =
                ratio_mul(ring, product, change(ring, claim->ratio.factors[i].prime, context));
        if (ratio_equal(product, claim->ratio))
            return claim;
        return ratio_is_defined(product) ? claim_positive(ring, product) : NULL;
    }
    Claims parts = {0};
    for (int i = 0; i < claim->parts.count; i++) {
        LIST_PUSH(ring->arena, parts, claim_rewrite(ring, claim->parts.items[i], change, context));
        if (!LIST_LAST(parts) || claim_is(LIST_LAST(parts), claim->kind == CLAIM_ANY))
            return LIST_LAST(parts);
    }
    return claim_join(ring, claim->kind, parts.items, parts.count);
}

static Ratio sign_if_known(PolyRing *ring, Prime *prime, const void *context)
{
    const Ratio known = ((const Claim *)context)->ratio;
    return prime == known.factors->prime ? (Ratio){.scale = known.scale}
                                         : ratio_of_prime(ring, prime);
}

const Claim *claim_knowing(PolyRing *ring, const Claim *claim, const Claim *literal)
{
    return claim_rewrite(ring, claim, sign_if_known, literal);
}

/* a + b sqrt(d) has the sign of a where a^2 > b^2 d, and elsewhere that of b. */
const Claim *claim_rationalised(PolyRing *ring, const Claim *literal, int root)
{
    const Ratios parts = prime_coefficients(ring, literal->ratio.factors->prime, root);
    const Ratio sign = {.scale = literal->ratio.scale};
    const Ratio a = ratio_mul(ring, sign, parts.items[0]),
                b = ratio_mul(ring, sign, parts.items[1]);
    const Ratio norm =
        ratio_sub(ring, ratio_power(ring, a, 2),
                  ratio_mul(ring, ratio_power(ring, b, 2), ring->generators[root].argument));
    if (!ratio_is_defined(norm) || ratio_is_zero(norm))
        return NULL;
    const Claim *first = claim_positive(ring, a), *second = claim_positive(ring, b);
    const Claim *first_wins = claim_positive(ring, norm);
    if (claim_is(first, true))
        return claim_or(ring, second, first_wins);
    if (claim_is(second, true))
        return claim_or(ring, first, claim_not(ring, first_wins));
    return claim_or(ring, claim_and(ring, first, first_wins),
                    claim_and(ring, second, claim_not(ring, first_wins)));
}

void claim_add_primes(PolyRing *ring, const Claim *claim, Ratios *primes)
{
    for (int i = 0; i < claim->parts.count; i++)
        claim_add_primes(ring, claim->parts.items[i], primes);
    for (int i = 0; i < claim->ratio.count; i++) {
        bool is_new = true;
        for (int k = 0; k < primes->count; k++)
            is_new = is_new && primes->items[k].factors->prime != claim->ratio.factors[i].prime;
        if (is_new)
            LIST_PUSH(ring->arena, *primes, ratio_of_prime(ring, claim->ratio.factors[i].prime));
    }
}

GeneratorSet claim_reads(const Claim *claim)
{
    GeneratorSet reads = ratio_reads(claim->ratio);
    for (int i = 0; i < claim->parts.count; i++)
        reads |= claim_reads(claim->parts.items[i]);
    return reads;
}

SampleSet claim_holds(PolyRing *ring, const Claim *claim)
{
    if (claim->kind == CLAIM_POSITIVE)
        return samples_positive(ring, claim->ratio);
    SampleSet holds = claim->kind == CLAIM_ALL ? SAMPLES_ALL : (SampleSet){0};
    for (int i = 0; i < claim->parts.count; i++)
        holds = (claim->kind == CLAIM_ALL ? samples_both : samples_either)(
            holds, claim_holds(ring, claim->parts.items[i]));
    return holds;
}

const Claim *claim_literal(PolyRing *ring, Ratio signed_prime)
{
    return arena_copy(ring->arena, &(Claim){.ratio = signed_prime}, 1, sizeof(Claim));
}
