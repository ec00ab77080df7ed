/* The benchmark's three models as one would write them for GSL, with nothing general. Like poptutor
 * it links GSL as a shared library, and uses rk8pd, or bsimp on the stiff model.
 * Usage: run_by_hand MODEL TOLERANCE. Prints t and the variables at 11 even times. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { INTERVALS = 10 };
#define WEEK 7.0
#define INFUSION 0.125

static int oscillating(double t, const double y[], double rates[], void *dose)
{
    (void)t;
    (void)dose;
    rates[0] = y[0] * (1 - 0.1 * y[1]);
    rates[1] = y[1] * (0.075 * y[0] - 1.5);
    return GSL_SUCCESS;
}

static int stiff(double t, const double y[], double rates[], void *dose)
{
    (void)t;
    (void)dose;
    rates[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
    rates[2] = 3e7 * y[1] * y[1];
    rates[1] = -rates[0] - rates[2];
    return GSL_SUCCESS;
}

static int stiff_jacobian(double t, const double y[], double *by_state, double by_time[],
                          void *dose)
{
    (void)t;
    (void)dose;
    const double first[] = {-0.04, 1e4 * y[2], 1e4 * y[1]}, third[] = {0, 6e7 * y[1], 0};
    for (int j = 0; j < 3; j++) {
        by_state[j] = first[j];
        by_state[3 + j] = -first[j] - third[j];
        by_state[6 + j] = third[j];
        by_time[j] = 0;
    }
    return GSL_SUCCESS;
}

static int pulsed(double t, const double y[], double rates[], void *dose)
{
    (void)t;
    rates[0] =
        0.01 * y[0] * (1 - y[0] / 1e12 - 9e-5 * y[1] / 1e12) - 8 * y[0] * y[2] / (2e3 + y[2]);
    rates[1] =
        0.001 * y[1] * (1 - y[1] / 1e12 - 0.09 * y[0] / 1e12) - 0.08 * y[1] * y[2] / (5e6 + y[2]);
    rates[2] = *(const double *)dose - 4.16 * y[2];
    return GSL_SUCCESS;
}

typedef struct {
    const char *name;
    int (*rates)(double t, const double y[], double rates[], void *dose);
    int size;
    double end, smallest; /* the absolute tolerance is `smallest` times the relative */
    double start[3];
} Problem;

static Problem problems[] = {
    {"oscillating", oscillating, 2, 10000, 1, {10, 5}},
    {"stiff", stiff, 3, 400, 1e-5, {1, 0, 0}},
    {"pulsed", pulsed, 3, 700, 1, {2e10, 1e12, 0}},
};

static int solve(Problem *problem, double tolerance)
{
    double t = 0, dose = 0, *y = problem->start;
    gsl_odeiv2_system system = {problem->rates, problem->rates == stiff ? stiff_jacobian : NULL,
                                problem->size, &dose};
    const gsl_odeiv2_step_type *method =
        problem->rates == stiff ? gsl_odeiv2_step_bsimp : gsl_odeiv2_step_rk8pd;
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(
        &system, method, 1e-6, tolerance * problem->smallest, tolerance);
    int status = 0;
    for (int row = 0; row <= INTERVALS && status == 0; row++) {
        double until = problem->end * row / INTERVALS;
        while (problem->rates == pulsed && t < until && status == 0) {
            double week = t;
            for (int part = 0; part < 2; part++) {
                dose = part == 0 ? 2400 : 0;
                gsl_odeiv2_driver_reset(driver);
                status |= gsl_odeiv2_driver_apply(driver, &t, week + (part ? WEEK : INFUSION), y);
            }
        }
        status |= gsl_odeiv2_driver_apply(driver, &t, until, y);
        printf("%g", t);
        for (int i = 0; i < problem->size; i++)
            printf(",%.15g", y[i]);
        putchar('\n');
    }
    gsl_odeiv2_driver_free(driver);
    return status != 0;
}

int main(int argc, char **argv)
{
    for (size_t i = 0; argc == 3 && i < sizeof problems / sizeof *problems; i++)
        if (strcmp(argv[1], problems[i].name) == 0)
            return solve(&problems[i], strtod(argv[2], NULL));
    return 2;
}
