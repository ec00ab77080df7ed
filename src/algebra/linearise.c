#include "algebra/linearise.h"

#include "algebra/atoms.h"
#include "algebra/prime.h"
#include "algebra/refute.h"
#include "algebra/shorten.h"

enum { N = EXACT_MAX_VARIABLES, LONGEST_TEST = 400 /* terms: nobody could read more */ };

/* Coordinates that are not 0 stay as symbols until the end. The trace and the determinant then show
 * them as factors and terms, whose sign is known. */
typedef struct {
    const ExactSystem *system;
    PolyRing *ring;
    const ExactPoint *point;
    GeneratorSet late;
    int n;
    Ratio entries[N][N];
    ExactSpectrum spectrum;
    Ratios
        leftover; /* the polynomial, from its highest power down, of eigenvalues with no formula */
    bool is_centre;
} Lineariser;

/* Without one of the symbols in the equation that an unknown satisfies, if that is shorter. */
static Ratio by_own_equation(const Lineariser *work, Prime *prime)
{
    PolyRing *ring = work->ring;
    Ratio best = ratio_of_prime(ring, prime);
    const Prime *equation = work->point->equations.items[0].factors->prime;
    for (int g = 0; g < ring->count && prime->length > 1; g++) {
        if (!(prime->own & ~ring->variables & GENERATOR(g)) || prime_degree(ring, equation, g) != 1)
            continue;
        const Ratio *c = prime_coefficients(ring, equation, g).items;
        const Ratio other =
            prime_put(ring, prime, g, ratio_neg(ring, ratio_div(ring, c[0], c[1])), false);
        if (ratio_plain_sign(c[1]) && ratio_is_defined(other) &&
            ratio_size(other) <= ratio_size(best) + 2)
            best = other;
    }
    return best;
}

static Ratio finished(const Lineariser *work, Ratio a)
{
    a = point_put(work->system, work->point, a, work->late);
    Ratio shorter = {.scale = a.scale};
    for (int i = 0; i < a.count && work->point->equations.count == 1; i++)
        shorter = ratio_mul(
            work->ring, shorter,
            ratio_power(work->ring, by_own_equation(work, a.factors[i].prime), a.factors[i].power));
    return work->point->equations.count == 1 ? shorter : a;
}

/* A ratio of the same sign at the point. */
static Ratio finished_sign(const Lineariser *work, Ratio a)
{
    Ratio open = {.scale = a.scale};
    for (int i = 0; i < a.count; i++)
        if (!a.factors[i].prime->is_positive)
            open = ratio_mul(work->ring, open, (Ratio){work->ring->one, &a.factors[i], 1});
    return finished(work, open);
}

static bool vanishes(const Lineariser *work, Ratio prime)
{
    const Ratio there = point_put(work->system, work->point, prime, work->ring->variables);
    for (int i = 0; i < work->point->equations.count; i++)
        if (ratio_power_of(there, work->point->equations.items[i].factors->prime) > 0)
            return true;
    return ratio_is_zero(there);
}

/* Where f g is 0 because f is, its slope is f' g. */
static void fill_row(Lineariser *work, int row)
{
    const ExactSystem *system = work->system;
    PolyRing *ring = work->ring;
    const Ratio change = system->changes[system->kept.items[row]];
    Ratio moving = change, still = ratio_number(ring, 1, 1);
    for (int i = change.count - 1; i >= 0; i--) {
        const Ratio prime = ratio_of_prime(ring, change.factors[i].prime);
        if (change.factors[i].power > 0 && (ratio_reads(prime) & ring->variables) &&
            vanishes(work, prime)) {
            moving = prime;
            still = ratio_div(ring, change, prime);
        }
    }
    const GeneratorSet early = ring->variables & ~work->late;
    still = point_put(system, work->point, still, early);
    for (int column = 0; column < work->n; column++) {
        const Ratio slope = ratio_derivative(ring, moving, system->kept.items[column]);
        Ratio entry = ratio_mul(ring, still, point_put(system, work->point, slope, early));
        if (system->is_map && row == column)
            entry = ratio_add(ring, entry, ratio_number(ring, 1, 1));
        LIST_PUSH(ring->arena, work->spectrum.jacobian, finished(work, entry));
        work->entries[row][column] = ratio_is_number(LIST_LAST(work->spectrum.jacobian))
                                         ? LIST_LAST(work->spectrum.jacobian)
                                         : entry;
    }
}

/* Of the entries in these sets of rows and columns. */
static Ratio minor_of(const Lineariser *work, unsigned rows, unsigned columns)
{
    PolyRing *ring = work->ring;
    if (!rows)
        return ratio_number(ring, 1, 1);
    Ratios terms = {0};
    for (int column = 0, sign = 1; column < work->n; column++) {
        if (!(columns >> column & 1))
            continue;
        const Ratio entry = ratio_mul(ring, ratio_number(ring, sign, 1),
                                      work->entries[__builtin_ctz(rows)][column]);
        if (!ratio_is_zero(entry))
            LIST_PUSH(ring->arena, terms,
                      ratio_mul(ring, entry,
                                minor_of(work, rows & (rows - 1), columns & ~(1U << column))));
        sign = -sign;
    }
    return ratio_sum(ring, terms.items, terms.count);
}

/* 1, a1, a2, ... */
static Ratios characteristic(const Lineariser *work, unsigned block)
{
    PolyRing *ring = work->ring;
    Ratios coefficients = {0};
    for (int k = 0; k <= __builtin_popcount(block); k++) {
        Ratios minors = {0};
        for (unsigned part = 0; part <= block; part++)
            if (!(part & ~block) && __builtin_popcount(part) == k)
                LIST_PUSH(ring->arena, minors, minor_of(work, part, part));
        const Ratio sum = ratio_sum(ring, minors.items, minors.count);
        LIST_PUSH(ring->arena, coefficients, k % 2 ? ratio_neg(ring, sum) : sum);
    }
    return coefficients;
}

/* With λ = (w + 1)/(w - 1), the unit disc becomes the left half-plane, and Jury's test Hurwitz's.
 */
static Ratios to_half_plane(PolyRing *ring, Ratios a)
{
    const int n = a.count - 1;
    Ratio terms[N + 1][N + 1];
    for (int k = 0; k <= n; k++) {
        int weights[N + 2] = {1}; /* of (w + 1)^(n - k) (w - 1)^k, from its highest power down */
        for (int times = 0; times < n; times++)
            for (int j = times + 1; j > 0; j--)
                weights[j] += times < k ? -weights[j - 1] : weights[j - 1];
        for (int j = 0; j <= n; j++)
            terms[j][k] = ratio_mul(ring, ratio_number(ring, weights[j], 1), a.items[k]);
    }
    Ratios b = {0};
    for (int j = 0; j <= n; j++)
        LIST_PUSH(ring->arena, b, ratio_sum(ring, terms[j], n + 1));
    return b;
}

/* Routh and Hurwitz's, in Liénard and Chipart's shorter form. */
static void add_tests(Lineariser *work, Ratios polynomial)
{
    PolyRing *ring = work->ring;
    const Ratios turned = work->system->is_map ? to_half_plane(ring, polynomial) : polynomial;
    const Ratio *a = turned.items;
    const int n = turned.count - 1;
    Ratios *tests = &work->spectrum.tests;
    for (int k = !work->system->is_map; k <= n; k++)
        if (k != 2 || n == 2)
            LIST_PUSH(ring->arena, *tests, a[k]);
    work->is_centre = work->is_centre || (n == 2 && ratio_is_zero(finished_sign(work, a[1])));
    if (n < 3)
        return;
    const Ratio second = ratio_sub(ring, ratio_mul(ring, a[1], a[2]), ratio_mul(ring, a[0], a[3]));
    LIST_PUSH(ring->arena, *tests,
              n == 3 ? second
                     : ratio_sub(ring, ratio_mul(ring, a[3], second),
                                 ratio_mul(ring, ratio_power(ring, a[1], 2), a[4])));
}

static void add_polynomial(Lineariser *work, Ratios polynomial)
{
    ExactSpectrum *spectrum = &work->spectrum;
    add_tests(work, polynomial);
    if (polynomial.count == 2) {
        LIST_PUSH(work->ring->arena, spectrum->eigenvalues,
                  finished(work, ratio_neg(work->ring, polynomial.items[1])));
        return;
    }
    work->leftover = spectrum->more_eigenvalues ? (Ratios){0} : polynomial;
    spectrum->more_eigenvalues += polynomial.count - 1;
}

/* A block may have eigenvalues with formulas, such as the -μ of an epidemic with births. */
static void add_factors(Lineariser *work, Ratios polynomial, int lambda)
{
    PolyRing *ring = work->ring;
    const int degree = polynomial.count - 1;
    Ratio terms[N + 1], whole = {0};
    for (int k = 0; k <= degree && degree > 1 && lambda >= 0; k++)
        terms[k] = ratio_mul(ring, finished(work, polynomial.items[k]),
                             ratio_power(ring, ring->generators[lambda].value, degree - k));
    if (degree > 1 && lambda >= 0)
        whole = ratio_sum(ring, terms, degree + 1);
    bool splits = false;
    for (int i = 0; i < whole.count; i++) {
        const int own = prime_degree(ring, whole.factors[i].prime, lambda);
        splits = splits || (own > 0 && own < degree);
    }
    if (!splits)
        add_polynomial(work, polynomial);
    for (int i = 0; splits && i < whole.count; i++) {
        const Ratios rising = prime_coefficients(ring, whole.factors[i].prime, lambda);
        Ratios monic = {0};
        for (int k = rising.count - 1; k >= 0; k--)
            LIST_PUSH(ring->arena, monic, ratio_div(ring, rising.items[k], LIST_LAST(rising)));
        for (int k = 0; rising.count > 1 && k < whole.factors[i].power; k++)
            add_polynomial(work, monic);
    }
}

static int lambda_generator(PolyRing *ring)
{
    for (int g = 0; g < ring->count; g++)
        if (ring->generators[g].kind == GENERATOR_DUMMY)
            return g;
    return poly_ring_add(ring, (Generator){.kind = GENERATOR_DUMMY});
}

/* Variables that reach each other form a block, and the matrix is triangular in its blocks. */
static void add_blocks(Lineariser *work)
{
    unsigned reach[N] = {0}, done = 0;
    for (int round = 0; round < work->n; round++)
        for (int i = 0; i < work->n; i++)
            for (int j = 0; j < work->n; j++)
                if (i == j || !ratio_is_zero(work->entries[i][j]))
                    reach[i] |= 1U << j | reach[j];
    for (int i = 0; i < work->n; i++) {
        unsigned block = 0;
        for (int j = 0; j < work->n; j++)
            block |= (reach[i] >> j & reach[j] >> i & 1) << j;
        if (!(done & block))
            add_factors(work, characteristic(work, block), lambda_generator(work->ring));
        done |= block;
    }
}

/* In the plane: the determinant is negative, or for a map the polynomial has opposite signs at 1
 * and -1. */
static bool is_saddle(const Lineariser *work, const Claim *exists)
{
    PolyRing *ring = work->ring;
    const Ratios tests = work->spectrum.tests;
    if (work->n != 2)
        return false;
    const bool is_split = work->spectrum.more_eigenvalues == 0;
    Ratio product = ratio_number(ring, -1, 1);
    for (int i = 0; i < tests.count; i++)
        if (is_split || i != tests.count - 2)
            product = ratio_mul(ring, product, finished_sign(work, tests.items[i]));
    return ratio_is_defined(product) && claim_implies(ring, exists, claim_positive(ring, product));
}

/* The first that can never be positive, counted from 1; or 0. */
static int failing_test(const Lineariser *work, const Claim *exists)
{
    PolyRing *ring = work->ring;
    for (int i = 0; i < work->spectrum.tests.count; i++) {
        const Ratio test = finished_sign(work, work->spectrum.tests.items[i]);
        if (ratio_is_defined(test) && !ratio_is_zero(test) && ratio_size(test) <= LONGEST_TEST &&
            claim_is_impossible(ring, claim_and(ring, exists, claim_positive(ring, test))))
            return i + 1;
    }
    return 0;
}

static void judge(Lineariser *work, const Claim *exists)
{
    PolyRing *ring = work->ring;
    ExactSpectrum *spectrum = &work->spectrum;
    const Claim *all = claim_constant(true);
    bool is_marginal = false, is_whole = true;
    for (int i = 0; i < spectrum->tests.count; i++) {
        const Ratio test = finished_sign(work, spectrum->tests.items[i]);
        is_marginal = is_marginal || ratio_is_zero(test);
        if (!ratio_is_defined(test) || ratio_size(test) > LONGEST_TEST)
            is_whole = false;
        else if (!ratio_is_zero(test))
            all = claim_and(ring, all, claim_positive(ring, test));
    }
    if (!is_whole && !claim_is_impossible(ring, claim_and(ring, exists, all))) {
        spectrum->verdict = EXACT_UNJUDGED;
        return;
    }
    spectrum->stable = is_whole ? claim_shortened(ring, all, exists) : claim_constant(false);
    if (claim_is(spectrum->stable, false)) {
        spectrum->verdict = is_saddle(work, exists) ? EXACT_SADDLE : EXACT_JUDGED;
        if (work->system->request->with_steps && work->system->is_map)
            spectrum->failing = failing_test(work, exists);
    } else if (is_marginal) {
        const bool is_centre = work->is_centre && work->n == 2 && claim_is(spectrum->stable, true);
        spectrum->verdict = is_centre ? EXACT_CENTRE : EXACT_MARGINAL;
        spectrum->unstable =
            claim_is(spectrum->stable, true) ? NULL : claim_not(ring, spectrum->stable);
        spectrum->stable = claim_constant(false);
    }
}

ExactSpectrum linearise_at(const ExactSystem *system, const ExactPoint *point, const Claim *exists)
{
    PolyRing *ring = system->ring;
    Lineariser work = {system, ring, point, .n = system->kept.count};
    for (int v = 0; v < system->size; v++)
        work.late |= ratio_is_zero(point->at[v]) ? 0 : GENERATOR(v);
    ring->refusals = 0;
    for (int row = 0; row < work.n; row++)
        fill_row(&work, row);
    for (int i = 0; i < work.spectrum.jacobian.count; i++)
        if (!ratio_is_defined(work.spectrum.jacobian.items[i]))
            return (ExactSpectrum){ring->refusals ? EXACT_UNJUDGED : EXACT_NO_SLOPE,
                                   .more_eigenvalues = work.n};
    add_blocks(&work);
    judge(&work, exists);
    ExactSpectrum *spectrum = &work.spectrum;
    for (int i = 0;
         i < spectrum->tests.count && system->request->with_steps && work.leftover.count <= 3; i++)
        spectrum->tests.items[i] = finished(&work, spectrum->tests.items[i]);
    if (work.leftover.count == 3) {
        spectrum->own_trace = ratio_neg(ring, work.leftover.items[1]);
        spectrum->own_determinant = work.leftover.items[2];
        spectrum->trace = finished(&work, spectrum->own_trace);
        spectrum->determinant = finished(&work, spectrum->own_determinant);
    } else if (work.leftover.count > 3) {
        LIST_APPEND(ring->arena, spectrum->coefficients, work.leftover.items + 1,
                    work.leftover.count - 1);
    }
    return *spectrum;
}
