#include "algebra/atoms.h"

#include "algebra/prime.h"
#include "algebra/samples.h"

#include <math.h>

enum { LARGEST_SQUARE_TRIED = 1000 }; /* its root */

static Ratio atom_new(PolyRing *ring, GeneratorKind kind, Ratio argument, Ratio exponent)
{
    Generator atom = {kind, .argument = argument, .exponent = exponent,
                      .reads = ratio_reads(argument) | ratio_reads(exponent),
                      .samples = samples_of(ring, argument)};
    const double *powers = samples_of(ring, exponent);
    for (int i = 0; i < SAMPLE_COUNT; i++) {
        const double x = atom.samples[i];
        atom.samples[i] = kind == GENERATOR_EXP    ? exp(x)
                          : x < 0                  ? NAN
                          : kind == GENERATOR_LN   ? log(x)
                          : kind == GENERATOR_SQRT ? sqrt(x)
                                                   : pow(x, powers[i]);
    }
    atom.is_signed = kind == GENERATOR_LN &&
                     ratio_plain_sign(ratio_sub(ring, argument, ratio_number(ring, 1, 1))) <= 0;
    const int index = poly_ring_add(ring, atom);
    return index < 0 ? poly_ring_refuse(ring) : ring->generators[index].value;
}

static const Generator *atom_of(const PolyRing *ring, const Prime *prime, GeneratorKind kind)
{
    const int index = prime_generator(prime);
    return index >= 0 && ring->generators[index].kind == kind ? &ring->generators[index] : NULL;
}

/* number = outside^2 inside, with `inside` whole. */
static void take_out_squares(const fmpq *number, fmpq *outside, fmpq *inside)
{
    fmpz *whole = fmpq_numref(inside), *root = fmpq_numref(outside);
    fmpz_mul(whole, fmpq_numref(number), fmpq_denref(number));
    fmpz_one(root);
    if (fmpz_is_square(whole)) {
        fmpz_sqrt(root, whole);
        fmpz_one(whole);
    }
    for (slong k = 2; k <= LARGEST_SQUARE_TRIED && !fmpz_is_pm1(whole); k++)
        for (; fmpz_divisible_si(whole, k * k); fmpz_mul_ui(root, root, k))
            fmpz_divexact_ui(whole, whole, k * k);
    fmpz_set(fmpq_denref(outside), fmpq_denref(number));
    fmpq_canonicalise(outside);
}

Ratio atom_either_root(PolyRing *ring, Ratio a)
{
    if (!ratio_is_defined(a) || ratio_is_zero(a))
        return a;
    if (ratio_plain_sign(a) < 0)
        return (Ratio){0};
    fmpq *outer = poly_ring_number(ring), *inner = poly_ring_number(ring);
    take_out_squares(a.scale, outer, inner);
    Ratio outside = {.scale = outer}, inside = {.scale = inner};
    for (int i = 0; i < a.count; i++) {
        const Ratio prime = ratio_of_prime(ring, a.factors[i].prime);
        const int odd = abs(a.factors[i].power) % 2;
        outside =
            ratio_mul(ring, outside, ratio_power(ring, prime, (a.factors[i].power - odd) / 2));
        inside = ratio_mul(ring, inside, ratio_power(ring, prime, odd));
    }
    if (ratio_is_one(inside))
        return outside;
    for (int i = 0; i < ring->count; i++)
        if ((ring->roots & GENERATOR(i)) && ratio_equal(ring->generators[i].argument, inside))
            return ratio_mul(ring, outside, ring->generators[i].value);
    return ratio_mul(ring, outside, atom_new(ring, GENERATOR_SQRT, inside, (Ratio){0}));
}

static Ratio multiplied_out(PolyRing *ring, Ratio a)
{
    const Ratio below = ratio_denominator(ring, a);
    fmpz_mpoly_t poly;
    fmpz_mpoly_init(poly, ring->context);
    const Ratio above =
        ratio_expand(ring, ratio_numerator(ring, a), poly) ? ratio_of_poly(ring, poly) : (Ratio){0};
    fmpz_mpoly_clear(poly, ring->context);
    return ratio_div(ring, above, below);
}

Ratio atom_roots_merged(PolyRing *ring, Ratio a)
{
    Ratio rational = {.scale = a.scale}, irrational = ratio_number(ring, 1, 1);
    for (int i = 0; i < a.count; i++) {
        Prime *prime = a.factors[i].prime;
        const int power = a.factors[i].power;
        const Ratio factor = {ring->one, &a.factors[i], 1};
        if (!(prime->own & ring->roots)) {
            rational = ratio_mul(ring, rational, factor);
        } else if (power > 0) {
            irrational = ratio_mul(ring, irrational, factor);
        } else {
            const int root = newest_generator(prime->own & ring->roots);
            const Ratio conjugate =
                prime_put(ring, prime, root, ratio_neg(ring, ring->generators[root].value), false);
            const Ratio norm =
                multiplied_out(ring, ratio_mul(ring, conjugate, ratio_of_prime(ring, prime)));
            irrational = ratio_mul(ring, irrational, ratio_power(ring, conjugate, -power));
            rational = ratio_mul(ring, rational, ratio_power(ring, norm, power));
        }
    }
    return ratio_mul(ring, rational, multiplied_out(ring, irrational));
}

/* The largest whole k for which the base is the k-th power of a plainly positive ratio. */
static int whole_root(PolyRing *ring, Ratio base, Ratio *root)
{
    for (int k = RING_MAX_DEGREE; k > 1 && fmpq_sgn(base.scale) > 0; k--) {
        bool divides = true;
        for (int i = 0; i < base.count; i++)
            divides =
                divides && base.factors[i].power % k == 0 && base.factors[i].prime->is_positive;
        if (!divides)
            continue;
        fmpq *scale = poly_ring_number(ring);
        fmpz_root(fmpq_numref(scale), fmpq_numref(base.scale), k);
        fmpz_root(fmpq_denref(scale), fmpq_denref(base.scale), k);
        PrimePower *factors = NEW_ARRAY(ring->arena, PrimePower, base.count);
        for (int i = 0; i < base.count; i++)
            factors[i] = (PrimePower){base.factors[i].prime, base.factors[i].power / k};
        *root = (Ratio){scale, factors, base.count};
        if (ratio_equal(ratio_power(ring, *root, k), base))
            return k;
    }
    return 1;
}

/* Whether it is positive, and a square root times a ratio without one: its square is then plainer.
 */
static bool is_surd(const PolyRing *ring, Ratio a)
{
    bool has_root = false;
    for (int i = 0; i < a.count; i++) {
        const bool is_root = atom_of(ring, a.factors[i].prime, GENERATOR_SQRT);
        if (!is_root && (a.factors[i].prime->reads & ring->atoms))
            return false;
        has_root = has_root || is_root;
    }
    return has_root && ratio_plain_sign(a) > 0;
}

/* Of 1/K, and of a/(a + b), a reader would rather see the logarithm of the inverse. */
static bool is_better_inverted(PolyRing *ring, Ratio a)
{
    return ratio_is_one(ratio_numerator(ring, a)) ||
           ratio_plain_sign(ratio_sub(ring, a, ratio_number(ring, 1, 1))) < 0;
}

Ratio atom_ln(PolyRing *ring, Ratio a)
{
    if (!ratio_is_defined(a) || ratio_is_zero(a) || ratio_plain_sign(a) < 0)
        return (Ratio){0};
    if (ratio_is_one(a))
        return ratio_number(ring, 0, 1);
    Ratio root;
    const int k = is_surd(ring, a) ? whole_root(ring, ratio_power(ring, a, 2), &root) : 1;
    if (k > 1)
        return ratio_mul(ring, ratio_number(ring, k, 2), atom_ln(ring, root));
    for (int i = 0; i < a.count; i++) {
        const Generator *exponential = atom_of(ring, a.factors[i].prime, GENERATOR_EXP);
        const Generator *power = atom_of(ring, a.factors[i].prime, GENERATOR_POWER);
        if (!exponential && !power)
            continue;
        const Ratio own = exponential
                              ? exponential->argument
                              : ratio_mul(ring, power->exponent, atom_ln(ring, power->argument));
        const Ratio rest = ratio_div(ring, a, (Ratio){ring->one, &a.factors[i], 1});
        return ratio_add(ring, ratio_mul(ring, ratio_number(ring, a.factors[i].power, 1), own),
                         atom_ln(ring, rest));
    }
    const Ratio inverse = ratio_power(ring, a, -1);
    for (int i = 0; i < ring->count; i++) {
        const Generator *atom = &ring->generators[i];
        if (atom->kind == GENERATOR_LN && ratio_equal(atom->argument, a))
            return atom->value;
        if (atom->kind == GENERATOR_LN && ratio_equal(atom->argument, inverse))
            return ratio_neg(ring, atom->value);
    }
    return is_better_inverted(ring, a)
               ? ratio_neg(ring, atom_new(ring, GENERATOR_LN, inverse, (Ratio){0}))
               : atom_new(ring, GENERATOR_LN, a, (Ratio){0});
}

/* e^(c ln u + rest) is u^c e^rest. Undefined if `a` is not of that form. */
static Ratio exp_of_logarithm(PolyRing *ring, Ratio a)
{
    for (int i = 0; i < a.count; i++)
        for (int g = 0; g < ring->count && a.factors[i].power == 1; g++) {
            Prime *prime = a.factors[i].prime;
            if (ring->generators[g].kind != GENERATOR_LN || prime_degree(ring, prime, g) != 1)
                continue;
            const Ratio others = ratio_div(ring, a, ratio_of_prime(ring, prime));
            const Ratios parts = prime_coefficients(ring, prime, g);
            const Ratio exponent = ratio_mul(ring, others, parts.items[1]);
            if (!(ratio_reads(exponent) & (GENERATOR(g) | ring->variables)))
                return ratio_mul(ring, atom_raise(ring, ring->generators[g].argument, exponent),
                                 atom_exp(ring, ratio_mul(ring, others, parts.items[0])));
        }
    return (Ratio){0};
}

Ratio atom_exp(PolyRing *ring, Ratio a)
{
    if (!ratio_is_defined(a))
        return a;
    if (ratio_is_zero(a))
        return ratio_number(ring, 1, 1);
    const Ratio undone = exp_of_logarithm(ring, a);
    if (ratio_is_defined(undone))
        return undone;
    for (int i = 0, power; i < ring->count; i++) {
        const Generator *atom = &ring->generators[i];
        if (atom->kind == GENERATOR_EXP &&
            ratio_is_small_integer(ratio_div(ring, a, atom->argument), &power))
            return ratio_power(ring, atom->value, power);
    }
    return atom_new(ring, GENERATOR_EXP, a, (Ratio){0});
}

/* Whether either root of it is the positive one. */
static bool has_plain_root(const PolyRing *ring, Ratio base)
{
    for (int i = 0; i < base.count; i++)
        if (!base.factors[i].prime->is_positive && base.factors[i].power != 1)
            return false;
    return !(ratio_reads(base) & ring->variables);
}

/* Takes out of the base what has an exponent of its own. Undefined if nothing has. */
static Ratio raise_in_parts(PolyRing *ring, Ratio base, Ratio exponent)
{
    for (int i = 0; i < base.count; i++) {
        const int g = prime_generator(base.factors[i].prime);
        const Generator *atom = g < 0 ? NULL : &ring->generators[g];
        if (!atom || (atom->kind != GENERATOR_EXP && atom->kind != GENERATOR_POWER))
            continue;
        const Ratio whole = ratio_mul(ring, exponent, ratio_number(ring, base.factors[i].power, 1));
        const Ratio own =
            atom->kind == GENERATOR_EXP
                ? atom_exp(ring, ratio_mul(ring, whole, atom->argument))
                : atom_raise(ring, atom->argument, ratio_mul(ring, whole, atom->exponent));
        const Ratio rest = ratio_div(ring, base, (Ratio){ring->one, &base.factors[i], 1});
        return ratio_mul(ring, own, atom_raise(ring, rest, exponent));
    }
    Ratio root = base;
    const int squared = is_surd(ring, base) ? 2 : 1;
    const int k = whole_root(ring, ratio_power(ring, base, squared), &root);
    return k > 1 ? atom_raise(ring, root, ratio_mul(ring, exponent, ratio_number(ring, k, squared)))
                 : (Ratio){0};
}

static Ratio known_power(PolyRing *ring, Ratio base, Ratio exponent)
{
    for (int i = 0, whole; i < ring->count; i++) {
        const Generator *atom = &ring->generators[i];
        if (atom->kind != GENERATOR_POWER)
            continue;
        const bool same = ratio_equal(atom->argument, base);
        if (!same && !ratio_is_one(ratio_mul(ring, atom->argument, base)))
            continue;
        const Ratio wanted = same ? exponent : ratio_neg(ring, exponent);
        if (ratio_is_small_integer(ratio_sub(ring, wanted, atom->exponent), &whole))
            return ratio_mul(ring, atom->value, ratio_power(ring, atom->argument, whole));
        if (ratio_is_small_integer(ratio_div(ring, wanted, atom->exponent), &whole))
            return ratio_power(ring, atom->value, whole);
    }
    return (Ratio){0};
}

Ratio atom_raise(PolyRing *ring, Ratio base, Ratio exponent)
{
    int whole;
    if (!ratio_is_defined(base) || !ratio_is_defined(exponent))
        return (Ratio){0};
    if (ratio_is_small_integer(exponent, &whole))
        return ratio_power(ring, base, whole);
    if (ratio_is_number(exponent) && fmpz_is_one(fmpq_denref(exponent.scale)))
        return poly_ring_refuse(ring);
    /* A variable's exponent is assumed positive where its sign is open: see read_assumptions(). */
    if (ratio_is_zero(base) || ratio_is_one(base))
        return ratio_is_zero(base) && ratio_plain_sign(exponent) < 0 ? (Ratio){0} : base;
    if (ratio_plain_sign(base) < 0)
        return (Ratio){0};
    if (ratio_reads(exponent) & ring->variables)
        return atom_exp(ring, ratio_mul(ring, exponent, atom_ln(ring, base)));
    if (ratio_plain_sign(exponent) < 0)
        return atom_raise(ring, ratio_power(ring, base, -1), ratio_neg(ring, exponent));
    Ratio result = raise_in_parts(ring, base, exponent);
    if (!ratio_is_defined(result) && has_plain_root(ring, base) &&
        ratio_is_small_integer(ratio_add(ring, exponent, exponent), &whole))
        result = ratio_power(ring, atom_either_root(ring, base), whole);
    if (!ratio_is_defined(result))
        result = known_power(ring, base, exponent);
    if (!ratio_is_defined(result) && ratio_is_one(ratio_numerator(ring, base)) &&
        !(ratio_reads(base) & ring->variables))
        return ratio_power(ring, atom_raise(ring, ratio_power(ring, base, -1), exponent), -1);
    return ratio_is_defined(result) ? result : atom_new(ring, GENERATOR_POWER, base, exponent);
}

Ratios atom_domains(PolyRing *ring, GeneratorSet generators)
{
    Ratios domains = {0};
    for (int i = 0; i < ring->count; i++)
        if ((generators & ring->atoms & GENERATOR(i)) && ring->generators[i].kind != GENERATOR_EXP)
            LIST_PUSH(ring->arena, domains, ring->generators[i].argument);
    return domains;
}

static Ratio atom_substitute(PolyRing *ring, const Generator *atom, int symbol, Ratio value)
{
    const Ratio argument = ratio_substitute(ring, atom->argument, symbol, value);
    if (atom->kind == GENERATOR_LN)
        return atom_ln(ring, argument);
    if (atom->kind == GENERATOR_EXP)
        return atom_exp(ring, argument);
    return atom_raise(ring, argument,
                      atom->kind == GENERATOR_SQRT
                          ? ratio_number(ring, 1, 2)
                          : ratio_substitute(ring, atom->exponent, symbol, value));
}

/* `rest` are the generators that still have to be replaced. The newest atom goes first, since its
 * replacement may be an older one. */
static Ratio replace(PolyRing *ring, Ratio a, GeneratorSet rest, int symbol, Ratio value)
{
    if (!ratio_is_defined(a) || !(ratio_reads(a) & rest))
        return a;
    Ratio product = {.scale = a.scale};
    bool vanishes = false;
    for (int i = 0; i < a.count; i++) {
        Prime *prime = a.factors[i].prime;
        Ratio factor = ratio_of_prime(ring, prime);
        if (prime->own & rest) {
            const int g = newest_generator(prime->own & rest);
            const Ratio new_value =
                g == symbol ? value : atom_substitute(ring, &ring->generators[g], symbol, value);
            factor = replace(ring, prime_put(ring, prime, g, new_value, false),
                             rest & (GENERATOR(g) - 1), symbol, value);
        }
        if (a.factors[i].power < 0 && (ratio_is_zero(factor) || !ratio_is_defined(factor)))
            return (Ratio){0};
        vanishes = vanishes || ratio_is_zero(factor);
        product = ratio_mul(ring, product, ratio_power(ring, factor, a.factors[i].power));
    }
    return vanishes ? ratio_number(ring, 0, 1) : product;
}

Ratio ratio_substitute(PolyRing *ring, Ratio a, int symbol, Ratio value)
{
    GeneratorSet readers = 0;
    for (int g = 0; g < ring->count; g++)
        readers |= ring->generators[g].reads & GENERATOR(symbol) ? GENERATOR(g) : 0;
    return replace(ring, a, readers, symbol, value);
}

static Ratio atom_derivative(PolyRing *ring, const Generator *atom, int symbol)
{
    const Ratio inner = ratio_derivative(ring, atom->argument, symbol);
    if (atom->kind == GENERATOR_EXP)
        return ratio_mul(ring, atom->value, inner);
    const Ratio relative = ratio_div(ring, inner, atom->argument);
    if (atom->kind == GENERATOR_LN)
        return relative;
    return ratio_mul(ring, ratio_mul(ring, atom->value, relative),
                     atom->kind == GENERATOR_SQRT ? ratio_number(ring, 1, 2) : atom->exponent);
}

Ratio ratio_derivative(PolyRing *ring, Ratio a, int symbol)
{
    if (!ratio_is_defined(a))
        return a;
    Ratios terms = {0};
    for (int i = 0; i < a.count; i++) {
        Prime *prime = a.factors[i].prime;
        const Ratio outer = ratio_mul(ring, ratio_number(ring, a.factors[i].power, 1),
                                      ratio_div(ring, a, ratio_of_prime(ring, prime)));
        for (int g = 0; g < ring->count; g++) {
            const Generator *inner = &ring->generators[g];
            if (!(prime->own & GENERATOR(g)) || !(inner->reads & GENERATOR(symbol)))
                continue;
            const Ratio term = ratio_mul(ring, outer, prime_partial(ring, prime, g));
            LIST_PUSH(ring->arena, terms,
                      g == symbol ? term
                                  : ratio_mul(ring, term, atom_derivative(ring, inner, symbol)));
        }
    }
    return ratio_sum(ring, terms.items, terms.count);
}
