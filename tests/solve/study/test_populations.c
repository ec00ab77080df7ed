/* Populations stop at zero; signed quantities do not. */
#include "support/support.h"

static const Trajectory *run_of(Study *study)
{
    Error error;
    const Trajectory *run = study_trajectory(study, &error);
    if (!run)
        fail_msg("%s", error.message);
    assert_int_equal(run->ending, ENDING_COMPLETE);
    return run;
}

static double least_of(const Trajectory *run, int slot)
{
    double least = INFINITY;
    for (int i = 0; i < run->count; i++)
        least = fmin(least, run->rows[i * run->width + slot]);
    return least;
}

static void a_quota_empties_the_stock_and_leaves_no_negative_fish(void **state)
{
    (void)state;
    Study *study = test_study("N' = N(1 - N/100) - 30\nN = 50");
    const Trajectory *run = run_of(study);
    assert_close(test_ask(study, "extinction_time(N)"), sqrt(20) * atan(sqrt(5)), 1e-8);
    assert_true(least_of(run, 1) == 0 && test_ask(study, "final(N)") == 0);
    Strings notes = trajectory_notes(test_arena(), run, study->scenario.model);
    assert_int_equal(notes.count, 1);
    assert_string_equal(notes.items[0], "N runs out at t = 5.14413");
}

static void a_loss_that_only_touches_zero_leaves_exactly_nothing(void **state)
{
    (void)state;
    static const char *const losses[] = {
        "0.3(1 + sin 6t)",  "0.5 sin(t)^2",     "0.4(1 - cos(2 pi t))",
        "|sin 3t|",         "max(0, 2 sin 6t)", "0.1(t - 5)^2",
        "0.3(1 + sin t)^3", "3(1 + cos 7t)",    "0.3(1 + 1.0000001 sin 6t)"};
    for (int i = 0; i < COUNT_OF(losses); i++) {
        Study *study =
            test_study(arena_printf(test_arena(), "N' = N(1 - N) - %s\nN = 0.3", losses[i]));
        assert_true(least_of(run_of(study), 1) == 0);
        for (int t = 5; t <= 20; t += 3)
            assert_true(test_ask(study, arena_printf(test_arena(), "at(N, %d)", t)) == 0);
    }
}

static void populations_run_out_on_time(void **state)
{
    (void)state;
    const struct {
        const char *model;
        double time;
    } cases[] = {
        {"N' = N - 2", log(2)},
        {"N' = -5\nN = 10", 2},
        {"N' = -sqrt(N)", 2},
        {"N' = -N^(1/3)", 1.5},
        {"N' = -1/N", 0.5},
        {"N' = 1e-9 N - 2e-18\nN = 1e-9\nt = 0..1e9", 1e9 * log(2)},
        {"N' = J - N - 1\nJ' = N - J\nN = 1\nJ = 1", 1.5237392 /* t/2 + (1 - exp(-2t))/4 = 1 */},
        {"[equations]\nN' = N\n[events]\ncull = at 1: N = N - 10", 1},
        {"N(t+1) = 2N - 3\nN = 2.5", 3},
        {"N(t+1) = 2N - 4\nN = 3", 2},
        {"N(t+1) = N + 4N(1 - N)\nN = 0.5", 2},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const Trajectory *run = run_of(test_study(cases[i].model));
        if (run->extinctions.count != 1 || least_of(run, 1) != 0)
            fail_msg("%s does not stop at zero", cases[i].model);
        assert_close(run->extinctions.items[0].time, cases[i].time, 1e-6);
    }
}

static void an_empty_stock_returns_when_its_rate_turns_positive(void **state)
{
    (void)state;
    Study *study = test_study("N' = -N + if(t < 5, -1, 2)");
    assert_true(test_ask(study, "at(N, 4)") == 0);
    assert_close(test_ask(study, "at(N, 6)"), 2 * (1 - exp(-1)), 1e-8);
    study = test_study("N' = -N + s - 3\ns' = 1\ns = 0");
    assert_close(test_ask(study, "at(N, 4)"), exp(-1), 1e-8);
}

static void fading_away_is_not_running_out(void **state)
{
    (void)state;
    static const char *const models[] = {"N' = -100N", "N' = -1e8 N", "N' = N ln(N)\nN = 0.5",
                                         "N(t+1) = N/2\nt = 0..2000"};
    for (int i = 0; i < COUNT_OF(models); i++) {
        Study *study = test_study(models[i]);
        assert_int_equal(run_of(study)->extinctions.count, 0);
        assert_true(least_of(run_of(study), 1) == 0);
        assert_true(isnan(test_ask(study, "extinction_time(N)")));
    }
}

static void a_catch_that_eases_only_at_the_last_fish_stops_there(void **state)
{
    (void)state;
    for (int power = 3; power <= 18; power += 3) {
        const char *model = arena_printf(test_arena(), "N' = -N/(1e-%d + N)", power);
        assert_true(least_of(run_of(test_study(model)), 1) == 0);
    }
}

static void products_that_underflow_do_not_revive_the_dying(void **state)
{
    (void)state;
    Study *study = test_study("x' = x(1 - x) - 2x y/(x + y)\ny' = y(x/(x + y) - 0.2)\nt = 0..2000");
    assert_true(test_ask(study, "final(x)") == 0);
}

static void signed_quantities_pass_through_zero(void **state)
{
    (void)state;
    static const char *const models[] = {
        "x' = y\ny' = -x",
        "x' = y\ny' = -x - 0.1y",
        "x' = y\ny' = -sign(x) - 0.5y\nt = 0..5",
        "x' = -x - 2y\ny' = 2x - y",
        "x' = -x - 3y\ny' = -2y",
        "x' = y\ny' = (1 - x^2)y - x",
        "x' = x - y - x(x^2 + y^2)\ny' = x + y - y(x^2 + y^2)",
        "x' = 10(y - x)\ny' = x(28 - z) - y\nz' = x y - 8z/3",
        "x' = x - x^3/3 - y + 0.5\ny' = 0.08(x + 0.7 - 0.8y)",
        "x' = -x + 3cos(t)",
        "x' = cos(t)\nx = 0",
        "x' = exp(-0.1t)(1 - 2/N)\nN' = N\nx = 0",
        "x' = x(1 - x) - 1\nx = -2..2\nt = 0..1.5",
        "x' = -x - 1\nx = -0.5",
        "[equations]\nx' = 0\n[start]\nx = 0\n[events]\ncost = every 1: x = x - 1",
        "x(t+1) = -x/2",
        "x(t+1) = 1 - 1.4x^2 + y\ny(t+1) = 0.3x\nx = 0\ny = 0",
        "x(t+1) = x - 1\nx = 0",
    };
    for (int i = 0; i < COUNT_OF(models); i++) {
        const Trajectory *run = run_of(test_study(models[i]));
        if (run->extinctions.count > 0 || !(least_of(run, 1) < -0.01))
            fail_msg("%s was stopped at zero", models[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_quota_empties_the_stock_and_leaves_no_negative_fish),
        cmocka_unit_test(a_loss_that_only_touches_zero_leaves_exactly_nothing),
        cmocka_unit_test(populations_run_out_on_time),
        cmocka_unit_test(an_empty_stock_returns_when_its_rate_turns_positive),
        cmocka_unit_test(fading_away_is_not_running_out),
        cmocka_unit_test(a_catch_that_eases_only_at_the_last_fish_stops_there),
        cmocka_unit_test(products_that_underflow_do_not_revive_the_dying),
        cmocka_unit_test(signed_quantities_pass_through_zero),
    };
    return RUN_TESTS(tests);
}
