/* Expected values are closed forms, or come from reference/leslie.py. */
#include "solve/discrete/leslie.h"
#include "solve/study/census.h"
#include "support/support.h"

static Study *classes(const char *fertility, const char *survival)
{
    return test_study(arena_printf(test_arena(),
                                   "[classes]\nfertility = %s\nsurvival = %s\n"
                                   "[parameters]\nf = 2\n",
                                   fertility, survival));
}

static Study *ricker(void)
{
    return classes("0, f*exp(-total/1000), 5f*exp(-total/1000)", "0.3, 0.5");
}

static void three_classes_grow_by_their_dominant_eigenvalue(void **state)
{
    Study *study = classes("0, 1, 5", "0.3, 0.5");
    assert_near(test_ask(study, "lambda"), 1.018150, 5e-7);
    assert_close(test_ask(study, "growth_rate"), log(1.01815027), 1e-6);
    assert_close(test_ask(study, "R0"), 1.05, 1e-14);
    assert_close(test_ask(study, "generation_time"), (2 * 0.3 + 3 * 0.75) / 1.05, 1e-14);
    assert_close(test_ask(study, "damping"), 1.18627994472696, 1e-10);
    assert_near(test_ask(study, "stable_share(1)"), 0.694757, 5e-7);
    assert_near(test_ask(study, "stable_share(2)"), 0.204712, 5e-7);
    assert_near(test_ask(study, "stable_share(n3)"), 0.100531, 5e-7);
    assert_close(test_ask(study, "reproductive_value(1)"), 1, 1e-15);
    assert_close(test_ask(study, "reproductive_value(2)"), 3.39383423, 1e-8);
    assert_close(test_ask(study, "reproductive_value(3)"), 4.91086646, 1e-8);
}

static void a_last_class_may_keep_its_survivors(void **state)
{
    Study *study = classes("0, 0.4, 1.2", "0.5, 0.7, 0.8");
    assert_close(test_ask(study, "lambda"), 1.16380909734273, 1e-13);
    assert_close(test_ask(study, "R0"), 0.2 + 0.42 / 0.2, 1e-14);
    assert_close(test_ask(study, "generation_time"), (2 * 0.2 + 7 * 2.1) / 2.3, 1e-14);
    assert_close(test_ask(study, "damping"), 2.46227155247619, 1e-10);
    assert_close(test_ask(study, "stable_share(3)"), 0.36637365, 1e-7);
    assert_close(test_ask(study, "reproductive_value(3)"), 3.29843319, 1e-8);
}

static void waves_never_fade_when_only_one_class_breeds(void **state)
{
    Study *study = classes("0, 0, 6", "1/2, 1/3");
    assert_close(test_ask(study, "lambda"), 1, 1e-15);
    assert_true(test_ask(study, "damping") == 1);
    assert_close(test_ask(study, "stable_share(1)"), 0.6, 1e-14);
}

static void a_barren_last_class_may_outlast_the_breeders(void **state)
{
    Study *study = classes("0.5, 0", "0.5, 0.9");
    assert_close(test_ask(study, "lambda"), 0.9, 1e-15);
    assert_close(test_ask(study, "stable_share(2)"), 1, 1e-15);
    assert_close(test_ask(study, "damping"), 1.8, 1e-12);
}

static void without_births_there_is_no_stable_distribution(void **state)
{
    Study *study = classes("0, 0, 0", "0.5, 0.5");
    assert_true(test_ask(study, "lambda") == 0);
    assert_true(isnan(test_ask(study, "stable_share(1)")));
    assert_null(leslie_settled_ages(test_arena(), &study->scenario));
}

static void random_matrices_have_the_eigenvectors_given(void **state)
{
    uint64_t seed = 4;
    for (int trial = 0; trial < 50; trial++) {
        double f[4], s[4], scale = pow(10, 16 * test_random(&seed) - 8);
        for (int i = 0; i < 4; i++) {
            f[i] = scale * test_random(&seed);
            s[i] = i < 3 ? test_random(&seed) : 0;
        }
        Study *study = classes(
            arena_printf(test_arena(), "%.17g, %.17g, %.17g, %.17g", f[0], f[1], f[2], f[3]),
            arena_printf(test_arena(), "%.17g, %.17g, %.17g", s[0], s[1], s[2]));
        Error error;
        const Leslie *leslie = study_leslie(study, &error);
        assert_non_null(leslie);
        const double *w = leslie->stable_ages, *v = leslie->reproductive_values;
        assert_close(f[0] * w[0] + f[1] * w[1] + f[2] * w[2] + f[3] * w[3], leslie->lambda * w[0],
                     1e-12);
        for (int i = 0; i < 3; i++) {
            assert_close(s[i] * w[i], leslie->lambda * w[i + 1], 1e-12);
            assert_close(f[i] * v[0] + s[i] * v[i + 1], leslie->lambda * v[i], 1e-12);
        }
        assert_true((leslie->lambda > 1) == (leslie->R0 > 1));
    }
}

static void crowding_gives_rare_values_and_a_stable_total(void **state)
{
    Study *study = ricker();
    assert_close(test_ask(study, "R0"), 2.1, 1e-14);
    assert_close(test_ask(study, "equilibrium(total)"), 1000 * log(2.1), 1e-10);
    assert_close(test_ask(study, "equilibrium(n2/n1)"), 0.3, 1e-12);
    assert_close(test_ask(test_with(study, "t = 0..400"), "at(total, 400)"), 1000 * log(2.1), 1e-9);

    Error error;
    const Equilibria *found = study_equilibria(study, &error);
    assert_true(found->complete);
    assert_int_equal(found->list.count, 2);
    assert_int_equal(found->list.items[0].stability, STABILITY_UNSTABLE);
    assert_int_equal(found->list.items[1].stability, STABILITY_STABLE);
    Complex largest = found->list.items[1].eigenvalues[0];
    assert_close(hypot(largest.re, largest.im), 0.915011509288229, 1e-9);
    assert_close(leslie_settled_ages(test_arena(), &study->scenario)[0], 1 / 1.45, 1e-12);
}

static void strong_crowding_overshoots_and_never_settles(void **state)
{
    Study *study = test_with(ricker(), "f = 30");
    Error error;
    const Equilibrium *steady = &study_equilibria(study, &error)->list.items[1];
    assert_int_equal(steady->stability, STABILITY_UNSTABLE);
    assert_close(hypot(steady->eigenvalues[0].re, steady->eigenvalues[0].im), 2.09323080539639,
                 1e-9);
    assert_null(leslie_settled_ages(test_arena(), &study->scenario));
}

static void ten_crowded_classes_are_still_proved(void **state)
{
    Study *study =
        classes("0, 1, 1, 1, 1, 1, 1, 1, 1, 1", "1/(1 + total/50), 1, 1, 1, 1, 1, 1, 1, 1");
    Error error;
    assert_true(study_equilibria(study, &error)->complete);
    assert_close(test_ask(study, "equilibrium(total)"), 400, 1e-10);
}

static void a_rate_may_read_one_class(void **state)
{
    assert_close(test_ask(classes("0, 4/(1 + n2)", "0.5, 0.25"), "equilibrium(n2)"), 5.0 / 3, 1e-9);
}

static void an_impossible_rate_is_an_error_at_its_line(void **state)
{
    Error error;
    Trajectory run;
    Study *study = test_with(classes("0, f", "0.5"), "f = -1");
    assert_null(study_leslie(study, &error));
    assert_int_equal(error.line, 2);
    assert_contains(error.message, "fertility of class 2 is -1");
    assert_null(study_trajectory(study, &error));
    assert_int_equal(error.line, 2);

    assert_null(study_leslie(test_with(classes("0, 1", "f/4"), "f = 6"), &error));
    assert_int_equal(error.line, 3);
    assert_contains(error.message, "survival of class 1 is 1.5");

    study = classes("0, 9(1 - total/20)", "0.9");
    Itinerary ends = {.times = (const double[]){0, 20}, .time_count = 2};
    assert_false(trajectory_solve(test_arena(), &study->scenario, &ends, &run, &error));
    assert_int_equal(error.line, 2);
    assert_contains(error.message, "when total = ");
}

static void rates_that_change_with_time_have_no_lambda(void **state)
{
    Error error;
    assert_null(study_leslie(classes("0, 2 + sin(t)", "0.5"), &error));
    assert_contains(error.message, "changes with time");
}

static void the_census_holds_every_step(void **state)
{
    Study *study = test_with(classes("0, 1, 5", "0.3, 0.5"), "n1 = 100, n2 = 0, n3 = 0, t = 0..3");
    Error error;
    const Census *census = study_census(study, (CensusPlan){50, 50}, &error);
    const double expected[] = {100, 0, 0, 0, 30, 0, 30, 0, 15, 75, 9, 0};
    assert_int_equal(census->frames, 4);
    for (int i = 0; i < COUNT_OF(expected); i++)
        assert_near(census->groups.items[0].counts[i], expected[i], 1e-12);
    assert_near(census->groups.items[0].stable[0], 0.694757, 5e-7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_classes_grow_by_their_dominant_eigenvalue),
        cmocka_unit_test(a_last_class_may_keep_its_survivors),
        cmocka_unit_test(waves_never_fade_when_only_one_class_breeds),
        cmocka_unit_test(a_barren_last_class_may_outlast_the_breeders),
        cmocka_unit_test(without_births_there_is_no_stable_distribution),
        cmocka_unit_test(random_matrices_have_the_eigenvectors_given),
        cmocka_unit_test(crowding_gives_rare_values_and_a_stable_total),
        cmocka_unit_test(strong_crowding_overshoots_and_never_settles),
        cmocka_unit_test(ten_crowded_classes_are_still_proved),
        cmocka_unit_test(a_rate_may_read_one_class),
        cmocka_unit_test(an_impossible_rate_is_an_error_at_its_line),
        cmocka_unit_test(rates_that_change_with_time_have_no_lambda),
        cmocka_unit_test(the_census_holds_every_step),
    };
    return RUN_TESTS(tests);
}
