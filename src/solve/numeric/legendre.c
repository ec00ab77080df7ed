/* Interpolation at 16 Gauss points: exact to degree 15, and to degree 31 for whole integrals.
 * Laplace transforms are modified spherical Bessel functions (Filon's idea), so they cost the same
 * and are as accurate at any frequency. A jump or kink inside the interval spoils all of it. */
#include "solve/numeric/legendre.h"

#include <math.h>

/* The upper half of Gauss's rule on -1..1. */
static const double upper_nodes[NODES / 2] = {
    0.0950125098376374402, 0.2816035507792589132, 0.4580167776572273863, 0.6178762444026437484,
    0.7554044083550030339, 0.8656312023878317439, 0.9445750230732325761, 0.9894009349916499326};
static const double upper_weights[NODES / 2] = {
    0.1894506104550684963, 0.1826034150449235889, 0.1691565193950025382, 0.1495959888165767321,
    0.1246289712555338721, 0.0951585116824927848, 0.0622535239386478929, 0.0271524594117540949};

static void combine(const double (*restrict rows)[NODES], const double *restrict amounts,
                    double *restrict sums)
{
    double sum[NODES] = {0};
    for (int i = 0; i < NODES; i++)
        for (int k = 0; k < NODES; k++)
            sum[k] += amounts[i] * rows[i][k];
    for (int k = 0; k < NODES; k++)
        sums[k] = sum[k];
}

void legendre_init(Legendre *rule)
{
    struct {
        double at[NODES][NODES];
    } primitives;
    for (int i = 0; i < NODES; i++) {
        int half = i < NODES / 2 ? NODES / 2 - 1 - i : i - NODES / 2;
        double x = i < NODES / 2 ? -upper_nodes[half] : upper_nodes[half];
        double p[NODES + 1] = {1, x};
        for (int k = 1; k < NODES; k++)
            p[k + 1] = ((2 * k + 1) * x * p[k] - k * p[k - 1]) / (k + 1);
        rule->node[i] = (1 + x) / 2;
        rule->weight[i] = upper_weights[half] / 2;
        for (int k = 0; k < NODES; k++) {
            rule->expansion[i][k] = (2 * k + 1) * rule->weight[i] * p[k];
            primitives.at[k][i] = k ? (p[k + 1] - p[k - 1]) / (4 * k + 2) : rule->node[i];
        }
    }
    for (int i = 0; i < NODES; i++)
        for (int j = 0; j < NODES; j++) {
            rule->integral[i][j] = 0;
            for (int k = 0; k < NODES; k++)
                rule->integral[i][j] += rule->expansion[i][k] * primitives.at[k][j];
        }
}

void legendre_expand(const Legendre *rule, const double *values, double *coefficients)
{
    combine(rule->expansion, values, coefficients);
}

double legendre_remainder(const Legendre *rule, const double *values)
{
    double even = 0, odd = 0;
    for (int i = 0; i < NODES; i++) {
        even += values[i] * rule->expansion[i][NODES - 2];
        odd += values[i] * rule->expansion[i][NODES - 1];
    }
    return fabs(even) + fabs(odd);
}

void legendre_integrate(const Legendre *rule, const double *values, double width, double *integrals)
{
    combine(rule->integral, values, integrals);
    integrals[NODES] = 0;
    for (int i = 0; i < NODES; i++)
        integrals[NODES] += rule->weight[i] * values[i];
    for (int i = 0; i <= NODES; i++)
        integrals[i] *= width;
}

double legendre_value(const double *coefficients, double x)
{
    double y = 2 * x - 1, before = 1, p = y, sum = coefficients[0] + coefficients[1] * y;
    for (int k = 1; k < NODES - 1; k++) {
        double share = (double)k / (k + 1), after = y * p + share * (y * p - before);
        before = p;
        p = after;
        sum += coefficients[k + 1] * p;
    }
    return sum;
}

/* Miller's downward recurrence for i_k(w)/w^k, scaled by e^w = sum of (2k + 1) i_k(w). */
static void transforms_downward(double complex w, double complex *transforms)
{
    enum { START = NODES + 8 };
    double complex square = w * w, above = 0, here = 1, sum = 0;
    for (int k = START; k >= 0; k--) {
        if (k < NODES)
            transforms[k] = here;
        sum = sum * w + (2 * k + 1) * here;
        double complex below = square * above + (2 * k + 1) * here;
        above = here;
        here = below;
    }
    double complex scale = conj(sum) / (creal(sum) * creal(sum) + cimag(sum) * cimag(sum));
    for (int k = 0; k < NODES; k++) {
        transforms[k] *= scale;
        scale *= -w;
    }
}

double complex legendre_transforms(double complex z, double complex *transforms)
{
    double complex decay = cexp(-z);
    double size = creal(z) * creal(z) + cimag(z) * cimag(z);
    if (size <= 64) {
        transforms_downward(z / 2, transforms);
        return decay;
    }
    /* Upward, rounding errors grow with k, but far less than smooth coefficients shrink. */
    double complex inverse = conj(z) / size;
    transforms[0] = (1 - decay) * inverse;
    transforms[1] = (2 * transforms[0] - 1 - decay) * inverse;
    for (int k = 1; k < NODES - 1; k++)
        transforms[k + 1] = transforms[k - 1] + (4 * k + 2) * inverse * transforms[k];
    return decay;
}
