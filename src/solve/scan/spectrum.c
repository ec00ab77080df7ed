/* The eigenvalues at a point of a curve, and the tests that are made of them.
 *
 * The Jacobian is block triangular: each absent population has its growth rate when rare as an
 * eigenvalue, and the rest come from the variables that are present. The Hopf test is the product
 * of all sums of two eigenvalues (Kuznetsov's bialternate product), reduced to its sign and its
 * smallest factor so that it cannot overflow. Two pairs that cross at once cancel in it. */
#include "solve/scan/curve.h"

#include <math.h>

/* The relative change between two small sizes, beyond which there is no limit. */
#define TRENDING 1e-6
#define RATE_NOISE 1e-12 /* for a rate that is 0 */
#define MARGINAL 1e-9    /* growth nearer 0 than this decides nothing */

typedef struct {
    Complex values[EQUILIBRIA_MAX_VARIABLES]; /* for a map, the multipliers less 1 */
    int count;
    bool singular; /* a slope is infinite, so eigenvalues cannot prove stability */
} Spectrum;

/* The limit of growth per head as the population vanishes: infinite for N ln(K/N). */
static double growth_when_rare(const ScanFamily *family, Vector x, int i)
{
    static const double few[] = {1e-70, SCAN_SMALLEST};
    double rate[2];
    for (int k = 0; k < 2; k++) {
        Linearisation slopes;
        x.of[i] = few[k];
        family_evaluate(family, &x, &slopes);
        rate[k] = slopes.rates.of[i] / few[k];
    }
    double trend = rate[1] - rate[0];
    return fabs(trend) > TRENDING * fabs(rate[1]) + RATE_NOISE ? trend * INFINITY : rate[1];
}

static bool finite_slopes(const Linearisation *slopes, int n)
{
    for (int i = 1; i <= n; i++)
        for (int j = 1; j <= n; j++)
            if (!isfinite(slopes->rows[i][j]))
                return false;
    return true;
}

/* The Jacobian of the variables that are present, among states with the same totals: there each
 * pivot moves against the others, by their weights in its row. Returns its size. */
static int present_block(const Face *face, const Linearisation *slopes, double *matrix)
{
    unsigned pivots = face->family->pivots;
    int kept[SCAN_DIMENSIONS], m = 0;
    for (int k = 1; k < face->count; k++)
        if (!(pivots & VARIABLE(face->free[k])))
            kept[m++] = face->free[k];
    for (int r = 0; r < m; r++) {
        for (int c = 0; c < m; c++) {
            const double *row = slopes->rows[kept[r]];
            matrix[r * m + c] = row[kept[c]];
            for (int pivot = 1; pivot <= face->family->n; pivot++)
                if (pivots & VARIABLE(pivot))
                    matrix[r * m + c] -= row[pivot] * slopes->rows[pivot][kept[c]];
        }
    }
    return m;
}

/* Those of the variables that are present. Sets the tests for invasion on the way. */
static Spectrum spectrum_of(const Face *face, Node *node)
{
    const ScanFamily *family = face->family;
    Vector scale, x = face_values(face, &node->u, &scale), nearby = x;
    Linearisation slopes;
    family_evaluate(family, &x, &slopes);
    Spectrum spectrum = {.singular = !finite_slopes(&slopes, family->n)};
    for (int i = 1; i <= family->n; i++) {
        if (!family->population[i] || face->sign[i])
            continue;
        double rate = slopes.rows[i][i];
        node->tests[TEST_INVASION + i - 1] = isfinite(rate) ? rate : growth_when_rare(family, x, i);
        nearby.of[i] = SCAN_SMALLEST;
    }
    if (spectrum.singular)
        family_evaluate(family, &nearby, &slopes);

    double matrix[EQUILIBRIA_MAX_VARIABLES * EQUILIBRIA_MAX_VARIABLES];
    int m = spectrum.count = present_block(face, &slopes, matrix);
    if (m > 0 && !eigenvalues_of(matrix, m, spectrum.values)) {
        spectrum.count = 0;
        spectrum.singular = true;
    }
    return spectrum;
}

/* Zero when a and b are a critical pair, as a share of their size. */
static Complex pair_factor(Complex a, Complex b, bool map)
{
    Complex sum = {a.re + b.re, a.im + b.im};
    if (map) { /* (1 + a)(1 + b) - 1 */
        sum.re += a.re * b.re - a.im * b.im;
        sum.im += a.re * b.im + a.im * b.re;
    }
    double size = fabs(a.re) + fabs(a.im) + fabs(b.re) + fabs(b.im);
    return size > 0 ? (Complex){sum.re / size, sum.im / size} : sum;
}

static void test_hopf(const Spectrum *spectrum, bool map, Node *node)
{
    double least = 1, sign = 1;
    node->period = NAN;
    for (int i = 0; i < spectrum->count; i++)
        for (int j = 0; j < i; j++) {
            Complex a = spectrum->values[i], b = spectrum->values[j];
            if (a.im != -b.im)
                continue; /* times its conjugate, such a factor is positive */
            double factor = pair_factor(a, b, map).re;
            sign = factor < 0 ? -sign : sign;
            if (fabs(factor) < least) {
                least = fabs(factor);
                double turn = map ? atan2(fabs(a.im), 1 + a.re) : fabs(a.im);
                node->period = a.im != 0 ? 2 * M_PI / turn : NAN;
            }
        }
    node->tests[TEST_HOPF] = sign * least;
}

static double test_flip(const Spectrum *spectrum)
{
    double least = INFINITY, sign = 1;
    for (int i = 0; i < spectrum->count; i++) {
        Complex value = spectrum->values[i];
        least = fmin(least, hypot(value.re + 2, value.im));
        sign = value.im == 0 && value.re < -2 ? -sign : sign;
    }
    return sign * least;
}

static Stability judge(const Spectrum *spectrum, bool map)
{
    bool stable = !spectrum->singular;
    for (int i = 0; i < spectrum->count; i++) {
        Complex value = spectrum->values[i];
        double growth = isinf(value.re)
                            ? (map ? 1 : value.re)
                            : pair_factor(value, (Complex){value.re, -value.im}, map).re;
        if (growth > MARGINAL)
            return STABILITY_UNSTABLE;
        stable &= growth < -MARGINAL;
    }
    return stable ? STABILITY_STABLE : STABILITY_UNDETERMINED;
}

void node_examine(const Face *face, Node *node)
{
    const ScanFamily *family = face->family;
    Spectrum spectrum = spectrum_of(face, node);
    test_hopf(&spectrum, family->map, node);
    for (int i = 1; i <= family->n; i++)
        if (family->population[i] && !face->sign[i])
            spectrum.values[spectrum.count++] = (Complex){node->tests[TEST_INVASION + i - 1], 0};
    node->tests[TEST_FLIP] = family->map ? test_flip(&spectrum) : 0;
    node->tests[TEST_BOX] = face_margin(face, &node->u);
    /* Where several are absent at 0/0, growth along each axis says nothing of the interior. */
    bool cornered = spectrum.singular && face_absent(face) > 1;
    node->stability = cornered ? STABILITY_UNDETERMINED : judge(&spectrum, family->map);
}
