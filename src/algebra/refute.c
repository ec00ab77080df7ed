/* The values that satisfy a p > b, with a and b positive, are p = (b/a)(1 + p') for any positive
 * p'. So a fact can be used up by a change of parameter, after which all parameters are still
 * merely positive. A claim is impossible if that leaves one of its polynomials with terms of the
 * wrong sign only. */
#include "algebra/refute.h"

#include "algebra/prime.h"

enum { MOST_CHANGES = 40, ALLOWED_CHANGES = 200, MOST_CASES = 400, CHANGES_TRIED = 3 };

/* In terms. A polynomial whose sign stays open is factored, which costs far more than a sum. */
enum { LONGEST_IN_PROOF = 1000, LONGEST_LEFT_OPEN = 120 };

typedef struct {
    PolyRing *ring;
    int changes, cases; /* left */
    bool is_hopeless;   /* a sample satisfies what is left */
} Refuter;

typedef struct {
    int generator;
    Ratio value;
} Change;

static bool refute(Refuter *refuter, const Claim *claim);

static Ratio changed(PolyRing *ring, Prime *prime, const void *context)
{
    const Change *change = context;
    return prime_put(ring, prime, change->generator, change->value, true);
}

static bool refute_after(Refuter *refuter, const Claim *claim, Change change, const Claim *also)
{
    if (claim_is(also, false))
        return true;
    if (refuter->changes-- <= 0 || refuter->ring->proof_changes-- <= 0)
        return false;
    const Claim *rest = claim_rewrite(refuter->ring, claim, changed, &change);
    return rest && refute(refuter, claim_and(refuter->ring, rest, also));
}

static GeneratorSet own_generators(Claims literals)
{
    GeneratorSet own = 0;
    for (int i = 0; i < literals.count; i++)
        own |= literals.items[i]->ratio.factors->prime->own;
    return own;
}

static bool refute_without_root(Refuter *refuter, Claims literals, int root)
{
    for (int i = 0; i < literals.count; i++)
        if (literals.items[i]->ratio.factors->prime->own & GENERATOR(root))
            if (!(literals.items[i] = claim_rationalised(refuter->ring, literals.items[i], root)))
                return false;
    return refute(refuter, claim_join(refuter->ring, CLAIM_ALL, literals.items, literals.count));
}

/* 1 - 1/u < ln u < u - 1, and 1 + u < e^u, for an atom with this value. */
static const Claim *tangent_bounds(PolyRing *ring, const Generator *atom, Ratio value)
{
    const Ratio one = ratio_number(ring, 1, 1), u = atom->argument;
    Ratio gaps[] = {one, one};
    if (atom->kind == GENERATOR_LN) {
        gaps[0] = ratio_sub(ring, ratio_add(ring, value, ratio_power(ring, u, -1)), one);
        gaps[1] = ratio_sub(ring, u, ratio_add(ring, value, one));
    } else if (atom->kind == GENERATOR_EXP) {
        gaps[0] = ratio_sub(ring, value, ratio_add(ring, one, u));
    }
    return ratio_is_defined(gaps[0]) && ratio_is_defined(gaps[1])
               ? claim_and(ring, claim_positive(ring, gaps[0]), claim_positive(ring, gaps[1]))
               : claim_constant(true);
}

/* Puts a positive dummy for an atom or a signed symbol, on each side of its neutral value. */
static bool refute_by_sides(Refuter *refuter, const Claim *claim, int index)
{
    PolyRing *ring = refuter->ring;
    Generator *generator = &ring->generators[index];
    if (generator->twin <= 0 &&
        (generator->twin = poly_ring_add(ring, (Generator){.kind = GENERATOR_DUMMY})) < 0)
        return false;
    const Ratio twin = ring->generators[generator->twin].value, one = ratio_number(ring, 1, 1);
    const bool about_one = generator->kind == GENERATOR_EXP || generator->kind == GENERATOR_POWER;
    const Ratio above = about_one ? ratio_add(ring, one, twin) : twin;
    const Ratio below = about_one ? ratio_power(ring, above, -1) : ratio_neg(ring, twin);
    const Ratio excess = about_one ? ratio_sub(ring, generator->value, one) : generator->value;
    if (!ratio_is_defined(excess))
        return false;
    if (!(ring->atoms & GENERATOR(index)))
        return refute_after(refuter, claim, (Change){index, above}, claim_constant(true)) &&
               refute_after(refuter, claim, (Change){index, below}, claim_constant(true));
    const Claim *is_above = claim_positive(ring, excess);
    return refute_after(refuter, claim, (Change){index, above},
                        claim_and(ring, is_above, tangent_bounds(ring, generator, above))) &&
           refute_after(
               refuter, claim, (Change){index, below},
               claim_and(ring, claim_not(ring, is_above), tangent_bounds(ring, generator, below)));
}

/* What a p + b > 0, or a p^2 + b p + c > 0, says of its coefficients, since p is positive. */
static const Claim *consequence(PolyRing *ring, Ratios coefficients)
{
    const Ratio *c = coefficients.items;
    if (coefficients.count == 2)
        return ratio_plain_sign(c[0]) < 0   ? claim_positive(ring, c[1])
               : ratio_plain_sign(c[1]) < 0 ? claim_positive(ring, c[0])
                                            : claim_constant(true);
    if (ratio_plain_sign(c[0]) >= 0 || ratio_plain_sign(c[2]) >= 0)
        return claim_constant(true);
    const Ratio discriminant = ratio_discriminant(ring, c);
    return ratio_is_defined(discriminant)
               ? claim_and(ring, claim_positive(ring, c[1]), claim_positive(ring, discriminant))
               : claim_constant(true);
}

/* Of the literal as a polynomial in p that is positive; none if it is too large. */
static Ratios coefficients_in(PolyRing *ring, const Claim *literal, int p)
{
    const Ratios coefficients = prime_coefficients(ring, literal->ratio.factors->prime, p);
    for (int k = 0; k < coefficients.count; k++) {
        coefficients.items[k] =
            ratio_mul(ring, coefficients.items[k], (Ratio){.scale = literal->ratio.scale});
        if (!ratio_is_defined(coefficients.items[k]))
            return (Ratios){0};
    }
    return coefficients;
}

/* p as it must be for c0 + c1 p > 0, in a new p. Undefined unless their signs are plain. */
static Ratio reparametrised(PolyRing *ring, Ratios c, int p)
{
    if (c.count != 2 || ratio_plain_sign(c.items[0]) * ratio_plain_sign(c.items[1]) >= 0)
        return (Ratio){0};
    const Ratio bound = ratio_neg(ring, ratio_div(ring, c.items[0], c.items[1]));
    const Ratio margin = ratio_add(ring, ratio_number(ring, 1, 1), ring->generators[p].value);
    return (ratio_plain_sign(c.items[1]) > 0 ? ratio_mul : ratio_div)(ring, bound, margin);
}

static int by_length(const void *a, const void *b)
{
    const Prime *one = (*(const Claim *const *)a)->ratio.factors->prime;
    const Prime *other = (*(const Claim *const *)b)->ratio.factors->prime;
    return one->length != other->length ? one->length - other->length : one->id - other->id;
}

/* The generators of a literal that can be changed or learnt from, the least used first. */
static Integers handles_of(const PolyRing *ring, Claims literals, int index)
{
    Integers handles = {0};
    const Prime *prime = literals.items[index]->ratio.factors->prime;
    for (int p = 0; p < ring->count; p++) {
        const int degree = prime_degree(ring, prime, p);
        int use = 0;
        for (int i = 0; degree && i < literals.count; i++)
            use += prime_degree(ring, literals.items[i]->ratio.factors->prime, p);
        if (degree == 1 || degree == 2)
            LIST_PUSH(ring->arena, handles, use * RING_MAX_GENERATORS + p);
    }
    LIST_SORT(handles, integers_order);
    for (int i = 0; i < handles.count; i++)
        handles.items[i] %= RING_MAX_GENERATORS;
    return handles;
}

/* Literals in positive symbols. */
static bool refute_rational(Refuter *refuter, const Claim *claim, Claims literals)
{
    PolyRing *ring = refuter->ring;
    LIST_SORT(literals, by_length);
    const Claim *learnt = claim;
    int tried = 0;
    for (int i = 0; i < literals.count; i++) {
        const Integers handles = handles_of(ring, literals, i);
        for (int k = 0; k < handles.count; k++) {
            const int p = handles.items[k];
            const Ratios coefficients = coefficients_in(ring, literals.items[i], p);
            const Ratio value = reparametrised(ring, coefficients, p);
            if (ratio_is_defined(value) && literals.count > 1) {
                if (refute_after(refuter, claim, (Change){p, value}, claim_constant(true)))
                    return true;
                if (refuter->is_hopeless || refuter->changes <= 0 || ring->proof_changes <= 0 ||
                    ++tried == CHANGES_TRIED)
                    return false;
            } else if (coefficients.count > 0) {
                const Claim *more = consequence(ring, coefficients);
                for (int j = 0; j < literals.count; j++)
                    more = claim_knowing(ring, more, literals.items[j]);
                learnt = claim_and(ring, learnt, more);
            }
        }
    }
    const bool is_news = claim_is(learnt, false) || learnt->parts.count > literals.count;
    return is_news && refuter->changes-- > 0 && refute(refuter, learnt);
}

static bool refute_literals(Refuter *refuter, const Claim *claim, Claims literals)
{
    const PolyRing *ring = refuter->ring;
    const GeneratorSet special = own_generators(literals) & (ring->atoms | ring->signed_ones);
    if (!special)
        return refute_rational(refuter, claim, literals);
    const int newest = newest_generator(special);
    return ring->roots & GENERATOR(newest) ? refute_without_root(refuter, literals, newest)
                                           : refute_by_sides(refuter, claim, newest);
}

static bool refute(Refuter *refuter, const Claim *claim)
{
    PolyRing *ring = refuter->ring;
    if (claim_is(claim, false))
        return true;
    refuter->is_hopeless = refuter->is_hopeless || samples_any(claim_holds(ring, claim));
    if (refuter->is_hopeless || refuter->cases-- <= 0 || ring->primes.count > RING_MAX_PRIMES / 2)
        return false;
    const Claims parts = claim_parts(ring, claim, CLAIM_ALL);
    Claims literals = {0};
    const Claim *compound = claim_constant(true);
    for (int i = 0; i < parts.count; i++)
        if (claim_is_literal(parts.items[i]))
            LIST_PUSH(ring->arena, literals, parts.items[i]);
        else
            compound = claim_and(ring, compound, parts.items[i]);
    if (claim_is(compound, true))
        return refute_literals(refuter, claim, literals);

    const Claim *known = claim_join(ring, CLAIM_ALL, literals.items, literals.count);
    for (int i = 0; i < literals.count; i++)
        compound = claim_knowing(ring, compound, literals.items[i]);
    Ratios primes = {0};
    claim_add_primes(ring, compound, &primes);
    if (primes.count == 0)
        return refute(refuter, claim_and(ring, known, compound));
    const Claim *side = claim_literal(ring, primes.items[0]);
    const Claim *sides[] = {side, claim_not(ring, side)};
    for (int i = 0; i < COUNT_OF(sides); i++)
        if (!refute(refuter, claim_and(ring, claim_and(ring, known, sides[i]),
                                       claim_knowing(ring, compound, sides[i]))))
            return false;
    return true;
}

void refute_allow(PolyRing *ring)
{
    ring->proof_changes = ALLOWED_CHANGES;
}

bool claim_is_impossible(PolyRing *ring, const Claim *claim)
{
    /* A proof that grows too large has failed, and that is all. */
    const int refusals = ring->refusals;
    ring->most_terms = LONGEST_IN_PROOF;
    ring->most_factored = LONGEST_LEFT_OPEN;
    const bool refuted = refute(&(Refuter){ring, MOST_CHANGES, MOST_CASES, false}, claim);
    ring->most_terms = ring->most_factored = RING_MAX_TERMS;
    ring->refusals = refusals;
    return refuted;
}

bool claim_implies(PolyRing *ring, const Claim *given, const Claim *claim)
{
    const Claims parts = claim_parts(ring, claim, CLAIM_ALL);
    for (int i = 0; i < parts.count; i++)
        if (!claim_is_impossible(ring, claim_and(ring, given, claim_not(ring, parts.items[i]))))
            return false;
    return true;
}
