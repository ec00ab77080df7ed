/* Switches, events and sliding, against closed forms. */
#include "support/support.h"

typedef struct {
    const char *model, *question;
    double answer;
} Case;

static void check(const Case *cases, int count)
{
    for (int i = 0; i < count; i++) {
        double value = test_ask(test_study(cases[i].model), cases[i].question);
        if (!(fabs(value - cases[i].answer) <= 1e-7 * fabs(cases[i].answer)))
            fail_msg("%s\n%s is %.12g, not %.12g", cases[i].model, cases[i].question, value,
                     cases[i].answer);
    }
}

static void no_dose_is_stepped_over_however_it_is_written(void **state)
{
    (void)state;
    const Case cases[] = {
        {"N' = -if(t > 50 and t < 50.05, 20, 0)*N", "at(N, 100)", exp(-1)},
        {"N' = -1e6(step(t - 50) - step(t - 50.000001))N", "at(N, 100)", exp(-1)},
        {"N' = -if(abs(t - 50) < 0.001, 500, 0)N", "at(N, 100)", exp(-1)},
        {"N' = -if((t - 50)^2 < 1e-6, 500, 0)N", "at(N, 100)", exp(-1)},
        {"N' = -100pulse(t, 10, 0.001)N", "at(N, 95)", exp(-1)},
        {"N' = -100(mod(t, 10) > 9.999)N", "at(N, 105)", exp(-1)},
        {"N' = -1e6 max(0, 0.001 - abs(t - 50))N", "at(N, 100)", exp(-1)},
        {"N' = if(sin(t) > 0.99999, 1, 0)\nN = 0", "at(N, 200pi)", 200 * acos(0.99999)},
        {"N' = -if(x > 50 and x < 50.05, 20, 0)N\nx' = 1", "at(N, 100)", exp(-1)},
        {"N' = x > 0.99999\nx' = y\ny' = -x\nx = 0\nN = 0", "at(N, 20pi)", 20 * acos(0.99999)},
    };
    check(cases, COUNT_OF(cases));
}

static void corners_and_stairs_integrate_exactly(void **state)
{
    (void)state;
    const Case cases[] = {
        {"x' = floor(t)\nx = 0", "at(x, 10.5)", 50},
        {"x' = ceil(t)\nx = 0", "at(x, 10)", 55},
        {"x' = round(t)\nx = 0", "at(x, 3)", 4.5},
        {"x' = mod(t, 0.1)\nx = 0", "at(x, 100)", 5},
        {"x' = abs(sin(pi t))\nx = 0", "at(x, 100)", 200 / M_PI},
        {"x' = sign(t - 1)\nx = 0", "at(x, 5)", 3},
        {"x' = min(x, 2)", "at(x, 5)", 2 + 2 * (5 - log(2))},
        {"x' = abs(1 - x)\nx = 0", "at(x, 1e4)", 1},
        {"x' = floor(x)", "at(x, 1 + 1/2 + 1/3 + 1/8)", 4.5},
        {"x' = sqrt(abs(t - 1))\nx = 0", "at(x, 2)", 4.0 / 3},
        {"x' = y\ny' = -sign(x)\nx = 0.5\ny = 0", "at(x, 40)", 0.5},
        {"x' = if(ln(t - 1) > 0, 1, 0)\nx = 0", "at(x, 5)", 3},
        {"x' = if(1/(t - 1) > 0, 1, 0)\nx = 0", "at(x, 5)", 4},
    };
    check(cases, COUNT_OF(cases));
}

static void chemotherapy_schedules_leave_the_known_tumours(void **state)
{
    (void)state;
    Study *study = test_study("N1' = 0.01 N1(1 - N1/1e12 - 9e-5 N2/1e12) - 8 N1 Q/(2e3 + Q)\n"
                              "N2' = 0.001 N2(1 - N2/1e12 - 0.09 N1/1e12) - 0.08 N2 Q/(5e6 + Q)\n"
                              "Q' = q pulse(t, T, 3/24) - 4.16 Q\n"
                              "q = 7200\nT = 21\nN1 = 2e10\nN2 = 1e12\nQ = 0");
    assert_close(test_ask(study, "at(N1, 84)"), 2.463981e9, 1e-6);
    assert_close(test_ask(test_with(study, "q = 2400, T = 7"), "at(N1, 84)"), 1.771855e9, 1e-6);
}

#define THRESHOLD "N' = N(1 - N/100) - if(N > 50, 40, 0)\nN = 10\n"

static void a_threshold_harvest_holds_its_level(void **state)
{
    (void)state;
    const Case cases[] = {
        {THRESHOLD, "at(N, 1e6)", 50},
        {THRESHOLD, "when(N = 50)", log(9)},
        {THRESHOLD, "accumulated(if(N > 50, 40, 0), 0, 10)", 25 * (10 - log(9))},
        {"N' = 30(N < 50) - 10(N >= 50)\nN = 80", "at(N, 20)", 50},
        {"N' = 2.5 - floor(N)\nN = 0", "at(N, 20)", 3},
        {"x' = -2sign(x - sin(t))\nx = -1", "at(x, 20)", sin(20)},
        {"x' = -sign(x - 1)\ny' = -sign(y - 2) + 0.5(x > 1)\nx = 5\ny = 3", "at(x + y, 20)", 3},
        {"x' = y\ny' = -x - 0.3sign(y)\nx = 2\ny = 0", "at(x, 30)", -0.2}, /* dry friction */
        /* It leaves the level when growth outruns the harvest, at t = 3, or turns negative. */
        {"N' = t - 3(N > 5)\nN = 5", "at(N, 7)", 13},
        {"N' = 2 - t - 3(N > 5)\nN = 5", "at(N, 4)", 3},
    };
    check(cases, COUNT_OF(cases));
    Error error;
    assert_in_range(study_trajectory(test_study(THRESHOLD), &error)->count, 100, 600);
}

#define DECAY "[equations]\nQ' = -kQ\n[parameters]\nk = 0.1\n[start]\nQ = 0\n[events]\n"

static void events_by_the_clock_happen_on_time(void **state)
{
    (void)state;
    const Case cases[] = {
        {DECAY "a = at 3: Q = 5", "at(Q, 13)", 5 / M_E},
        {DECAY "a = at 3: Q = 5", "at(Q, 3)", 5},
        {DECAY "a = at 0: Q = 5", "at(Q, 0)", 5},
        {DECAY "a = at -1: Q = 5", "at(Q, 1)", 0},
        {DECAY "a = every 10 from 0 until 20: Q = Q + 1", "at(Q, 40)", exp(-2) + exp(-3) + exp(-4)},
        {DECAY "a = every 10 from -15: Q = Q + 1", "at(Q, 10)", exp(-0.5)},
        {DECAY "a = every 0.1 until 0.3: Q = Q + 1, k = 0", "at(Q, 0.3)", 4},
        {DECAY "a = at 1: Q = 2\nb = at 1: Q = 3Q, k = Q", "at(Q, 2)", 6 * exp(-2)},
    };
    check(cases, COUNT_OF(cases));
}

static void a_jump_has_a_row_on_each_side(void **state)
{
    (void)state;
    Error error;
    const Trajectory *run = study_trajectory(test_study(DECAY "a = at 3: Q = 5"), &error);
    const double *row = run->rows;
    while (row[0] < 3)
        row += run->width;
    assert_true(row[0] == 3 && row[1] == 0);
    assert_true(row[run->width] == 3 && row[run->width + 1] == 5);
}

#define GROWTH "[equations]\nN' = N - h\n[parameters]\nh = 0\n[start]\nN = 1\n[events]\n"

static void a_condition_acts_each_time_it_turns_true(void **state)
{
    (void)state;
    const Case cases[] = {
        {GROWTH "cull = when N > 2: N = 1", "at(N, 100.5 ln(2))", sqrt(2)},
        {GROWTH "cull = when N = 2: N = 1", "at(N, 100.5 ln(2))", sqrt(2)},
        {GROWTH "once = when N >= 1: N = 3", "at(N, 1)", 3 * M_E},
        {GROWTH "open = when N > 3: h = 4\nclose = when N < 2: h = 0", "period(N)", log(3)},
        {GROWTH "a = at 1: N = 10\nb = when N > 9: N = 2", "at(N, 1)", 2},
    };
    check(cases, COUNT_OF(cases));
}

#define FISHERY(take)                                                                              \
    "[equations]\nx' = x(1 - x/100) - " take "\nV' = exp(-0.1t)h\n[parameters]\nh = 0\n"           \
    "[start]\nx = 10\nV = 0\n[events]\n"

static void a_hold_takes_just_what_keeps_the_level(void **state)
{
    (void)state;
    const Case cases[] = {
        {FISHERY("h") "p = hold x at 50 by h in 0..40", "at(h, 1)", 0},
        {FISHERY("h") "p = hold x at 50 by h in 0..40", "at(h, 10)", 25},
        {FISHERY("h") "p = hold x at 50 by h in 0..40", "at(V, 400)", 250 * pow(9, -0.1)},
        {FISHERY("sqrt(h x)") "p = hold x at 50 by h in 0..40", "at(h, 10)", 12.5},
        {FISHERY("h") "p = hold x at 50 by h in 0..16", "at(x, 100)", 80},
        {FISHERY("h") "p = hold x at 50 by h in 0..40\nb = at 9: x = 10", "at(x, 9 + ln(3))", 25},
        {FISHERY("h") "p = hold x at 40 + t by h in 0..40", "at(h, 10)", 24},
    };
    check(cases, COUNT_OF(cases));
}

static void senseless_events_are_refused_or_cut_short(void **state)
{
    (void)state;
    Error error;
    assert_null(study_trajectory(test_study(DECAY "dose = every k - 0.1: Q = 1"), &error));
    assert_contains(error.message, "the period of 'dose' is 0");
    Study *study = test_study(GROWTH "a = when N > 2: N = 0.5\nb = when N < 0.7: N = 3");
    assert_int_equal(study_trajectory(study, &error)->ending, ENDING_OUT_OF_WORK);
    study = test_study(DECAY "dose = every 1e-300: Q = 1");
    study->scenario.coarse = true;
    assert_int_equal(study_trajectory(study, &error)->ending, ENDING_OUT_OF_WORK);
}

static void random_schedules_deliver_every_dose(void **state)
{
    (void)state;
    uint64_t seed = 11;
    Study *model = test_study(
        "Q' = q pulse(t, T, w) - k Q\nA' = k Q\nq = 1\nT = 1\nw = 1\nk = 1\nQ = 0\nA = 0");
    for (int trial = 0; trial < 200; trial++) {
        double period = pow(10, 6 * test_random(&seed) - 3);
        double width = period * pow(10, -0.1 - 5 * test_random(&seed));
        double clearance = pow(10, 8 * test_random(&seed) - 3) / period;
        Study *study =
            test_with(model, arena_printf(test_arena(), "T = %.17g, w = %.17g, k = %.17g", period,
                                          width, clearance));
        assert_close(test_ask(study, "at(Q + A, 19.9T)"), 20 * width, 1e-7);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_dose_is_stepped_over_however_it_is_written),
        cmocka_unit_test(corners_and_stairs_integrate_exactly),
        cmocka_unit_test(chemotherapy_schedules_leave_the_known_tumours),
        cmocka_unit_test(a_threshold_harvest_holds_its_level),
        cmocka_unit_test(events_by_the_clock_happen_on_time),
        cmocka_unit_test(a_jump_has_a_row_on_each_side),
        cmocka_unit_test(a_condition_acts_each_time_it_turns_true),
        cmocka_unit_test(a_hold_takes_just_what_keeps_the_level),
        cmocka_unit_test(senseless_events_are_refused_or_cut_short),
        cmocka_unit_test(random_schedules_deliver_every_dose),
    };
    return RUN_TESTS(tests);
}
