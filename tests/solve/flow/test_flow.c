/* Smooth flows: closed forms at every scale, stiffness, and the ways a run can end. */
#include "support/support.h"

static const char *const LOTKA_VOLTERRA =
    "x' = x(1 - 0.1y)\ny' = y(0.075x - 1.5)\nx = 10\ny = 5\nt = 0..30";

static const Trajectory *solve(const Study *study, Itinerary itinerary)
{
    Trajectory *trajectory = NEW(test_arena(), Trajectory);
    Error error;
    if (!trajectory_solve(test_arena(), &study->scenario, &itinerary, trajectory, &error))
        fail_msg("%s", error.message);
    return trajectory;
}

static const double *row_of(const Trajectory *trajectory, int row)
{
    return trajectory->rows + (row < 0 ? trajectory->count + row : row) * trajectory->width;
}

static void logistic_is_right_at_every_scale_of_size_and_time(void **state)
{
    (void)state;
    for (int size = -30; size <= 30; size += 3)
        for (int pace = -9; pace <= 9; pace += 9) {
            double capacity = pow(10, size), r = pow(10, pace);
            const char *model = arena_printf(
                test_arena(), "N' = rN(1 - N/K)\nr = 1e%d\nK = 1e%d\nN = K/1000\nt = 0..1e%d", pace,
                size, 1 - pace);
            const Trajectory *run = solve(test_study(model), (Itinerary){0});
            for (int i = 0; i < run->count; i++)
                assert_close(row_of(run, i)[1], capacity / (1 + 999 * exp(-r * row_of(run, i)[0])),
                             1e-8);
            assert_close(row_of(run, -1)[0], 10 / r, 1e-15);
        }
}

static void a_tiny_population_is_right_beside_a_huge_one(void **state)
{
    (void)state;
    Study *study = test_study("x' = -5x\ny' = 0.01y\nx = 1e-9\ny = 1e12");
    assert_close(test_ask(study, "at(x, 100)"), 1e-9 * exp(-500), 1e-7);
    assert_close(test_ask(test_study("x' = -5x - x^2"), "at(x, 100)"), exp(-500) * 5 / 6, 1e-7);
    assert_close(test_ask(study, "at(y, 100)"), 1e12 * exp(1), 1e-7);
}

static void lotka_volterra_has_the_known_state_and_period(void **state)
{
    (void)state;
    Study *study = test_study(LOTKA_VOLTERRA);
    assert_close(test_ask(study, "at(x, 10)"), 8.006580, 1e-6);
    assert_close(test_ask(study, "at(y, 10)"), 11.416191, 1e-6);
    assert_close(test_ask(study, "period(x)"), 5.479716, 1e-6);
    assert_close(test_ask(test_with(study, "x = 20.001, y = 10"), "period(y)"), 5.130199, 1e-6);
}

static void orbits_stay_closed_for_a_thousand_turns(void **state)
{
    (void)state;
    Study *study = test_study("x' = x(1-y)\ny' = y(x-1)\nx = 3\ny = 1");
    assert_close(test_ask(study, "at(x - ln(x) + y - ln(y), 7000)"), 4 - log(3), 1e-7);
}

static void rows_are_close_enough_to_join_by_lines(void **state)
{
    (void)state;
    const Trajectory *run =
        solve(test_study("x' = y\ny' = -x\nx = 0\ny = 1\nt = 0..300"), (Itinerary){0});
    for (int i = 1; i < run->count; i++) {
        const double *a = row_of(run, i - 1), *b = row_of(run, i);
        assert_near((a[1] + b[1]) / 2, sin((a[0] + b[0]) / 2), 5e-3);
    }
    assert_in_range(run->count, 400, 5000);
}

/* An explicit method would need millions of steps for each of these. */
static void stiff_flows_take_few_steps(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        double end, value;
    } cases[] = {
        /* Robertson and van der Pol, from reference/flows.py */
        {"x' = -0.04x + 1e4 y z\ny' = 0.04x - 1e4 y z - 3e7 y^2\nz' = 3e7 y^2\nx = 1\ny = 0\nz = 0",
         4e10, 5.208345177e-08},
        {"x' = y\ny' = 1000(1 - x^2)y - x\nx = 2\ny = 0", 3000, -1.510606937},
        {"x' = -1e6(x - cos(t)) - sin(t)\nx = 1", 10, -0.8390715290764524},
        {"x' = -0.1x + 1e7(y - x)\ny' = 1e7(x - y)\nx = 1\ny = 0", 20, 0.18393972},
        {"x' = 1e9 x(1 - x/5)\nx = 1", 100, 5},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Itinerary itinerary = {.times = &cases[i].end, .time_count = 1, .max_steps = 5000};
        const Trajectory *run = solve(test_study(cases[i].model), itinerary);
        assert_int_equal(run->ending, ENDING_COMPLETE);
        assert_close(row_of(run, 0)[1], cases[i].value, 1e-6);
    }
}

static void a_rate_that_cancels_to_rounding_does_not_stall(void **state)
{
    (void)state;
    Study *study = test_study("x' = y - 0.3 - x\ny' = 0.9 - 3y\nx = 1\ny = 1\nx = -1..1");
    assert_near(test_ask(study, "at(x, 1000)"), 0, 1e-14);
}

static void variables_may_leave_zero_at_any_order(void **state)
{
    (void)state;
    assert_close(test_ask(test_study("x' = t^12\nx = 0"), "at(x, 1)"), 1.0 / 13, 1e-8);
    assert_close(test_ask(test_study("x' = sqrt(t)\nx = 0"), "at(x, 4)"), 16.0 / 3, 1e-8);
    assert_close(test_ask(test_study("x' = sqrt(max(t - 5, 0))\nx = 0"), "at(x, 9)"), 16.0 / 3,
                 1e-8);
    const char *chain = "a1' = -a1\na1 = 1";
    for (int i = 2; i <= 30; i++)
        chain = arena_printf(test_arena(), "%s\na%d' = a%d - a%d\na%d = 0", chain, i, i - 1, i, i);
    assert_close(test_ask(test_study(chain), "at(a30, 2)"), exp(29 * log(2) - 2 - lgamma(30)),
                 1e-7);
}

static void blow_up_is_reported_and_what_came_before_is_kept(void **state)
{
    (void)state;
    Study *study = test_study("N' = N^2\nN = 1\nt = 0..2");
    const Trajectory *run = solve(study, (Itinerary){0});
    assert_int_equal(run->ending, ENDING_BLOW_UP);
    assert_close(run->end_time, 1, 1e-8);
    assert_contains(trajectory_notes(test_arena(), run, study->scenario.model).items[0],
                    "N blows up near t = 1");
    assert_close(test_ask(study, "at(N, 0.999)"), 1000, 1e-7);
    assert_true(isnan(test_ask(study, "at(N, 1.5)")));
    assert_true(isnan(test_ask(study, "final(N)")));
}

static void overflow_is_named_as_such(void **state)
{
    (void)state;
    Study *study = test_study("N' = 10N\nN = 1\nt = 0..100");
    const Trajectory *run = solve(study, (Itinerary){0});
    assert_near(run->end_time, 69.08, 0.05);
    assert_contains(trajectory_notes(test_arena(), run, study->scenario.model).items[0],
                    "overflow");
}

static void no_run_crosses_a_pole_or_leaves_its_domain(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        Ending ending;
        double time;
    } cases[] = {
        {"N' = -1/(N - 1)\nN = 2", ENDING_BLOW_UP, 0.5},
        {"N' = 1/(t - 3)\nN = 2", ENDING_BLOW_UP, 3},
        {"N' = 1/(t - 3)^2\nN = 2", ENDING_BLOW_UP, 3},
        {"N' = tan(t)\nN = 2", ENDING_BLOW_UP, M_PI / 2},
        {"N' = exp(N)\nN = 0", ENDING_BLOW_UP, 1},
        {"N' = 1/(N - 1)\nN = 1", ENDING_BLOW_UP, 0},
        {"N' = sqrt(4 - t)", ENDING_UNDEFINED, 4},
        {"N' = ln(N - 2)\nN = 1", ENDING_UNDEFINED, 0},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        for (int coarse = 0; coarse < 2; coarse++) {
            Study *study = test_study(cases[i].model);
            study->scenario.coarse = coarse;
            const Trajectory *run = solve(study, (Itinerary){0});
            if (run->ending != cases[i].ending)
                fail_msg("%s ends as %d at %g", cases[i].model, run->ending, run->end_time);
            assert_near(run->end_time, cases[i].time, 1e-6);
        }
}

static void a_backward_run_retraces_the_past_until_it_leaves_the_box(void **state)
{
    (void)state;
    Range box[] = {{0, 0}, {-100, 100}};
    const Trajectory *run =
        solve(test_study("x' = -t x\nx = 1\nt = 2..3"), (Itinerary){.backward = true, .box = box});
    assert_close(row_of(run, -1)[0], 1, 1e-15);
    assert_close(row_of(run, -1)[1], exp(1.5), 1e-8);
    run = solve(test_study("x' = -x\nx = 1"), (Itinerary){.backward = true, .box = box});
    assert_int_equal(run->ending, ENDING_LEFT_BOX);
    assert_near(run->end_time, -log(100), 0.1);
}

static bool always(void *context, double done)
{
    (void)context;
    (void)done;
    return true;
}

static void long_work_is_limited_and_can_be_abandoned(void **state)
{
    (void)state;
    Study *study = test_with(test_study(LOTKA_VOLTERRA), "t = 0..1e12");
    study->scenario.coarse = true;
    assert_int_equal(solve(study, (Itinerary){0})->ending, ENDING_OUT_OF_WORK);
    study->scenario.watch = &(Watch){always, NULL};
    Trajectory run;
    Error error;
    assert_false(trajectory_solve(test_arena(), &study->scenario, &(Itinerary){0}, &run, &error));
}

static void a_rate_that_nearly_cancels_is_followed_from_zero(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        double value; /* at the end, from its series, or for the last from reference/flows.py */
    } rows[] = {
        {"x' = 1e-6\nV' = 10 - 400/(x + 40)\nx = 0\nV = 0", 5e-5 * (1 - 1e-6 / 3)},
        {"V' = 1 - e^(-1e-9 t)\nV = 0", 2e-7},
        {"V' = e^t - 1 - t\nV = 0\nt = 0..1e-3", 1e-9 / 6 + 1e-12 / 24},
        {"x' = 0.08x(1 - x/400) - h\nV' = e^(-0.05t)(1 - 80/x)h\nh = 0.0721 x t\nx = 80\nV = 0\nt "
         "= 0..1",
         0.06895751434},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Study *study = test_study(rows[i].model);
        assert_close(test_ask(study, "final(V)"), rows[i].value, 1e-6);
        assert_true(study->trajectory->count < 1000);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(logistic_is_right_at_every_scale_of_size_and_time),
        cmocka_unit_test(a_tiny_population_is_right_beside_a_huge_one),
        cmocka_unit_test(lotka_volterra_has_the_known_state_and_period),
        cmocka_unit_test(orbits_stay_closed_for_a_thousand_turns),
        cmocka_unit_test(rows_are_close_enough_to_join_by_lines),
        cmocka_unit_test(stiff_flows_take_few_steps),
        cmocka_unit_test(a_rate_that_cancels_to_rounding_does_not_stall),
        cmocka_unit_test(variables_may_leave_zero_at_any_order),
        cmocka_unit_test(blow_up_is_reported_and_what_came_before_is_kept),
        cmocka_unit_test(overflow_is_named_as_such),
        cmocka_unit_test(no_run_crosses_a_pole_or_leaves_its_domain),
        cmocka_unit_test(a_backward_run_retraces_the_past_until_it_leaves_the_box),
        cmocka_unit_test(long_work_is_limited_and_can_be_abandoned),
        cmocka_unit_test(a_rate_that_nearly_cancels_is_followed_from_zero),
    };
    return RUN_TESTS(tests);
}
