/* The McKendrick solver: error against cost, growth with the span, and memory. */
#include "solve/stages/stages.h"
#include "support/bench.h"
#include "support/support.h"

#include <stdio.h>

enum { REPEATS = 5 };

/* Breeding from 2 to 10, started on its stable ages, so that the total is exactly a e^(rt). */
static const double MORTALITY = 0.1, RATE = 0.2, LAST_AGE = 20, SPAN = 100;
static const char window[] = "[stage n]\nmax_age = 20\nmortality = 0.1\ninitial = exp(-0.3age)\n"
                             "fertility = if(age >= 2 and age < 10, 0.3/(e^-0.6 - e^-3), 0)\n"
                             "[ranges]\nt = 0..100";

static double relative_error(double total)
{
    double fall = MORTALITY + RATE;
    return fabs(total / (exp(RATE * SPAN) * -expm1(-fall * LAST_AGE) / fall) - 1);
}

typedef struct {
    double seconds, error;
} Outcome;

/* The baseline: implicit Euler along characteristics, with Riemann sums. Its rates are tabulated,
 * and its step falls on both ends of the breeding window. */
static Outcome implicit_euler(int per_year)
{
    double start = processor_seconds(), step = 1.0 / per_year, fall = MORTALITY + RATE, total = 0;
    int ages = (int)LAST_AGE * per_year;
    Arena *arena = arena_new();
    double *density = NEW_ARRAY(arena, double, ages + 1);
    double *survival = NEW_ARRAY(arena, double, ages + 1);
    double *fertility = NEW_ARRAY(arena, double, ages + 1);
    for (int i = 0; i <= ages; i++) {
        density[i] = exp(-fall * i * step);
        survival[i] = 1 / (1 + step * MORTALITY);
        if (i >= 2 * per_year && i < 10 * per_year)
            fertility[i] = fall / (exp(-2 * fall) - exp(-10 * fall));
    }
    for (int n = 0; n < (int)SPAN * per_year; n++) {
        double births = 0;
        for (int i = ages; i > 0; i--) {
            density[i] = density[i - 1] * survival[i];
            births += fertility[i] * density[i];
        }
        density[0] = step * births;
    }
    for (int i = 0; i < ages; i++)
        total += step * density[i];
    arena_free(arena);
    return (Outcome){processor_seconds() - start, relative_error(total)};
}

/* The time of a whole solution, the search for the step included. */
static double solve_once(const Scenario *scenario, double *last)
{
    Arena *arena = arena_new();
    Trajectory trajectory;
    Error error;
    double start = processor_seconds();
    bool solved = stages_solve(arena, scenario, &(Itinerary){0}, &trajectory, &error);
    double seconds = processor_seconds() - start;
    solved = solved && trajectory.ending == ENDING_COMPLETE;
    *last = solved ? trajectory.rows[trajectory.count * trajectory.width - 1] : NAN;
    arena_free(arena);
    return solved ? seconds : NAN;
}

static double solve(const Scenario *scenario, double *last)
{
    double least = NAN;
    for (int i = 0; i < REPEATS; i++)
        least = fmin(least, solve_once(scenario, last));
    return least;
}

/* Ten usual runs alternate with one long one, so that both meet the same load on the machine. */
static double tenfold_cost(const Scenario *usual)
{
    Scenario longer = *usual;
    longer.ranges[SLOT_TIME].hi *= 10;
    Numbers ratios = {0};
    for (int i = 0; i < REPEATS; i++) {
        double last, ten = 0;
        for (int j = 0; j < 10; j++)
            ten += solve_once(usual, &last);
        double ratio = 10 * solve_once(&longer, &last) / ten;
        LIST_PUSH(test_arena(), ratios, ratio);
    }
    return bench_quantile(ratios, 0.5);
}

static void error_against_cost(double tolerance)
{
    Scenario scenario = test_study(window)->scenario;
    scenario.tolerance = tolerance;
    double total, seconds = solve(&scenario, &total);
    Outcome baseline = {0};
    for (int per_year = 4; baseline.seconds < seconds; per_year += 1 + per_year / 8) {
        baseline = implicit_euler(per_year);
        for (int i = 1; i < REPEATS && baseline.seconds >= seconds; i++)
            baseline.seconds = fmin(baseline.seconds, implicit_euler(per_year).seconds);
    }
    printf("        error %.1e in %.1f ms; implicit Euler %.1e in %.1f ms\n", relative_error(total),
           1e3 * seconds, baseline.error, 1e3 * baseline.seconds);
    bench_at_least(
        arena_printf(test_arena(), "stages, tolerance %g: accuracy at equal cost", tolerance),
        baseline.error / relative_error(total), 100, "x implicit Euler");
}

static void cost_of(const char *name, const char *model)
{
    Scenario scenario = test_study(model)->scenario;
    double last, usual = solve(&scenario, &last);
    scenario.coarse = true;
    bench_at_most(arena_printf(test_arena(), "%s: a coarse run", name),
                  1e3 * solve(&scenario, &last), 8, "ms");
    scenario.coarse = false;
    printf("        a full run takes %.1f ms\n", 1e3 * usual);
    bench_at_most(arena_printf(test_arena(), "%s: ten times the span", name),
                  tenfold_cost(&scenario), 12, "x");
}

int main(void)
{
    support_start();
    bench_at_most("run frog t=0..600: memory",
                  BENCH_POPTUTOR(1, "run", "frog", "t=0..600").megabytes, 20, "MB");
    bench_at_most("run frog --tol 1e-9: memory",
                  BENCH_POPTUTOR(1, "run", "frog", "t=0..2", "--tol", "1e-9").megabytes, 20, "MB");
    error_against_cost(1e-3);
    error_against_cost(1e-5);
    cost_of("frog", "frog");
    cost_of("ricker-ages", "ricker-ages");
    cost_of("a breeding window", window);
    cost_of("a seasonal harvest",
            "[stage n]\nmortality = 0.3\nfertility = 0.5\ninitial = exp(-age/2)\n"
            "harvest = if(age > 2 and mod(t, 1) >= 0.75, 0.2, 0)\n"
            "[ranges]\nt = 0..60");
    return bench_status();
}
