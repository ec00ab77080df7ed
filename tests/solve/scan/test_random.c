/* Seeded families with closed forms, over twenty powers of ten: every event, and no other. */
#include "support/scan_models.h"
#include "support/scans.h"

enum { TRIALS = 100 };

/* Log-uniform. */
static double draw(uint64_t *seed, double lo, double hi)
{
    return lo * pow(hi / lo, test_random(seed));
}

static void expect(const char *model, double hi, const char *kinds, const char *counts,
                   const double *values)
{
    const Scan *scan = test_scan(test_study(model), "p", 0, hi);
    if (strcmp(test_scan_kinds(scan), kinds) != 0 || strcmp(test_scan_counts(scan), counts) != 0)
        fail_msg("%s\nup to %.17g gave '%s', '%s'", model, hi, test_scan_kinds(scan),
                 test_scan_counts(scan));
    for (int i = 0; i < scan->events.count; i++)
        assert_close(scan->events.items[i].point.value, values[i], 1e-6);
}

static void depensation_has_one_fold(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < TRIALS; i++) {
        double r = draw(&seed, 1e-3, 1e3), k = draw(&seed, 1e-8, 1e12);
        double k0 = k * draw(&seed, 1e-4, 0.95), fold = r * (k - k0) * (k - k0) / (4 * k * k0);
        expect(arena_printf(test_arena(),
                            "x' = " ALLEE " - p x\np = 1\nr = %.17g\nK = %.17g\nK0 = %.17g", r, k,
                            k0),
               fold * draw(&seed, 1.001, 1e4), "fold", "2/3 1/1", &fold);
    }
}

static void predators_invade_and_then_cycle(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < TRIALS; i++) {
        double b = draw(&seed, 1e-6, 1e9), m = draw(&seed, 0.01, 0.9), prey = b * m / (1 - m);
        double r = draw(&seed, 0.01, 100), a = draw(&seed, 1e-3, 1e6);
        expect(arena_printf(test_arena(),
                            "x' = r x(1 - x/p) - a x y/(b + x)\ny' = y(x/(b + x) - m)\np = 1\n"
                            "r = %.17g\na = %.17g\nb = %.17g\nm = %.17g",
                            r, a, b, m),
               (b + 2 * prey) * draw(&seed, 1.01, 100), "transcritical hopf", "1/2 1/3 0/3",
               (double[]){prey, b + 2 * prey});
    }
}

static void competitors_trade_places(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int i = 0; i < TRIALS; i++) {
        double k = draw(&seed, 1e-8, 1e12), a = draw(&seed, 0.1, 10), b = draw(&seed, 0.1, 10);
        double ends[] = {fmin(a, 1 / b), fmax(a, 1 / b)};
        expect(arena_printf(test_arena(),
                            "x' = x(p - x/K - a y)\ny' = y(1 - y - b x/K)\np = 1\n"
                            "K = %.17g\na = %.17g\nb = %.17g",
                            k, a, b),
               ends[1] * draw(&seed, 1.01, 100), "transcritical transcritical",
               a * b < 1 ? "1/3 1/4 1/3" : "1/3 2/4 1/3", ends);
    }
}

static void isolas_have_two_folds(void **state)
{
    (void)state;
    uint64_t seed = 4;
    for (int i = 0; i < TRIALS; i++) {
        double k = draw(&seed, 1e-8, 1e12), centre = draw(&seed, 0.2, 0.8);
        double width = draw(&seed, 1e-3, 0.15), height = draw(&seed, 0.01, 0.5);
        expect(arena_printf(test_arena(),
                            "x' = x(1 - ((x/K - 1)/a)^2 - ((p - c)/b)^2)\np = 1\nx = K\n"
                            "K = %.17g\na = %.17g\nb = %.17g\nc = %.17g",
                            k, height, width, centre),
               1, "fold fold", "1/1 2/3 1/1", (double[]){centre - width, centre + width});
    }
}

static void two_lines_cross_once_in_expanded_form(void **state)
{
    (void)state;
    uint64_t seed = 5;
    for (int i = 0; i < TRIALS; i++) {
        double k = draw(&seed, 1e-8, 1e12), at = draw(&seed, 0.1, 0.9);
        double a = draw(&seed, 0.05, 1), b = -draw(&seed, 0.05, 1);
        expect(arena_printf(test_arena(),
                            "x' = (u + v) x - x^2 - u v\nu = K(1 + a(p - c))\nv = K(1 + b(p - c))\n"
                            "p = 1\nK = %.17g\na = %.17g\nb = %.17g\nc = %.17g",
                            k, a, b, at),
               1, "transcritical", "1/2 1/2", &at);
    }
}

/* With no closed form, the search by intervals is the judge, inside every stretch. */
static void expect_agreement(const char *model, double hi, uint64_t *seed)
{
    Study *study = test_study(model);
    const Scan *scan = test_scan(study, "p", 0, hi);
    for (int i = 0; i < scan->stretches.count; i++) {
        const Stretch *stretch = &scan->stretches.items[i];
        Range range = stretch->range;
        double p = range.lo + (range.hi - range.lo) * (0.01 + 0.98 * test_random(seed));
        Scenario scenario = study->scenario;
        scenario_set(&scenario, scan->slot, p);
        Arena *arena = arena_new();
        Equilibria found;
        Error error;
        assert_true(equilibria_find(arena, &scenario, &(EquilibriaSearch){0}, &found, &error));
        int surplus = 0, count = found.list.count;
        for (int k = 0; k < count; k++)
            surplus += found.list.items[k].stability == STABILITY_STABLE;
        for (int k = 0; k < stretch->branches.count; k++)
            surplus -=
                scan->branches.items[stretch->branches.items[k]].stability == STABILITY_STABLE;
        arena_free(arena);
        if (count != stretch->branches.count || surplus != 0)
            fail_msg("%s\nat p = %.17g: %d equilibria, but stretch %d of '%s'", model, p, count, i,
                     test_scan_counts(scan));
    }
}

static const char *with_random_numbers(const char *equations, uint64_t *seed)
{
    const char *model = arena_printf(test_arena(), "%s\np = 1", equations);
    for (int i = 1; i <= 6; i++)
        model = arena_printf(test_arena(), "%s\na%d = %.4g", model, i, draw(seed, 0.2, 2));
    return model;
}

static void every_stretch_agrees_with_the_search_for_equilibria(void **state)
{
    (void)state;
    static const char *const webs[] = {
        "x' = x(p - x - a1*y - a2*z)\ny' = y(1 - y - a3*x - a4*z)\nz' = z(1 - z - a5*x - a6*y)",
        "x' = x(1 - x/p - a1*y/(a2/4 + x))\ny' = y(x/(a2/4 + x) - a3/4 - a4*z/(a5 + y))\n"
        "z' = z(y/(a5 + y) - a6/8)",
        "x' = a1/50 + p x^2/(a2 + x^2) - x - a3*x*y\ny' = a4*x - a5*y - a6*y^2",
        "x(t+1) = x exp(p - x - a1*y)\ny(t+1) = y exp(a2 - a3*y - a4*x) + a5*a6/20",
    };
    uint64_t seed = 6;
    for (int i = 0; i < TRIALS / 2; i++)
        expect_agreement(with_random_numbers(webs[i % COUNT_OF(webs)], &seed), 5, &seed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(depensation_has_one_fold),
        cmocka_unit_test(predators_invade_and_then_cycle),
        cmocka_unit_test(competitors_trade_places),
        cmocka_unit_test(isolas_have_two_folds),
        cmocka_unit_test(two_lines_cross_once_in_expanded_form),
        cmocka_unit_test(every_stretch_agrees_with_the_search_for_equilibria),
    };
    return RUN_TESTS(tests);
}
