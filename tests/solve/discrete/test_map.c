#include "support/support.h"

static void beverton_holt_follows_its_closed_form(void **state)
{
    (void)state;
    Study *study = test_study("N(t+1) = 2N/(1 + N/100)\nN = 1\nt = 5..25");
    Error error;
    const Trajectory *run = study_trajectory(study, &error);
    assert_true(run->discrete);
    assert_int_equal(run->count, 21);
    for (int i = 0; i < run->count; i++) {
        assert_true(run->rows[2 * i] == 5 + i);
        assert_close(run->rows[2 * i + 1], 100 / (1 + 99 * pow(2, -i)), 1e-13);
    }
}

/* Expected values: reference/flows.py. */
static void a_parasitoid_returns_however_rare_it_gets(void **state)
{
    (void)state;
    Study *study = test_study("H(t+1) = 2H exp(-0.068P)\nP(t+1) = H(1 - exp(-0.068P))\n"
                              "H = 25\nP = 10\nt = 0..60");
    assert_close(test_ask(study, "at(P, 26)"), 1.29684871309e-33, 1e-9);
    assert_close(test_ask(study, "at(P, 50)"), 7.71819138763e-187, 1e-9);
    assert_close(test_ask(study, "at(P, 60)"), 1.65466114233e-199, 1e-9);
}

static void all_variables_step_together(void **state)
{
    (void)state;
    Study *study = test_study("a(t+1) = b\nb(t+1) = a + b\na = 0\nb = 1");
    assert_true(test_ask(study, "at(a, 50)") == 12586269025);
    assert_true(test_ask(study, "at(a, 10.9)") == 55);
}

static void classes_come_to_grow_at_their_leading_eigenvalue(void **state)
{
    (void)state;
    Study *study =
        test_study("[classes]\nfertility = 0, 1, 5\nsurvival = 0.3, 0.5\ninitial = 100, 0, 0");
    assert_close(test_ask(study, "at(total, 401)/at(total, 400)"), 1.018150, 1e-6);
}

#define DOUBLING "[equations]\nN(t+1) = 2N - h\n[parameters]\nh = 0\n[events]\n"

static void events_act_before_the_step(void **state)
{
    (void)state;
    assert_true(test_ask(test_study(DOUBLING "a = every 2: N = N + 1"), "at(N, 4)") == 37);
    assert_true(test_ask(test_study(DOUBLING "a = at 1.5: h = 1"), "at(N, 3)") == 7);
    assert_true(test_ask(test_study(DOUBLING "a = when N > 5: N = 1"), "at(N, 10)") == 2);
}

static void a_hold_lands_on_its_level(void **state)
{
    (void)state;
    Study *study = test_study(DOUBLING "p = hold N at 10 by h in 0..20");
    assert_true(test_ask(study, "at(h, 2)") == 0);
    assert_close(test_ask(study, "at(h, 3)"), 6, 1e-12);
    assert_close(test_ask(study, "final(N)"), 10, 1e-12);
}

static void a_map_ends_where_its_numbers_do(void **state)
{
    (void)state;
    Error error;
    const Trajectory *run = study_trajectory(test_study("N(t+1) = N^2\nN = 10"), &error);
    assert_int_equal(run->ending, ENDING_BLOW_UP);
    assert_int_equal(run->count, 9);
    run = study_trajectory(test_study("N(t+1) = sqrt(N - 2)\nN = 11"), &error);
    assert_int_equal(run->ending, ENDING_UNDEFINED);
    assert_true(run->end_time == 2);
    Study *study = test_study("N(t+1) = N\nt = 0..1e18");
    study->scenario.coarse = true;
    assert_int_equal(study_trajectory(study, &error)->ending, ENDING_OUT_OF_WORK);
}

static void questions_count_whole_steps(void **state)
{
    (void)state;
    Study *study = test_study("N(t+1) = 2N\nt = 0..10");
    assert_true(test_ask(study, "when(N = 100)") == 7);
    assert_true(test_ask(study, "accumulated(N)") == 1023);
    assert_true(test_ask(study, "mean(N, 1, 2)") == 3);
    assert_true(test_ask(study, "peak(N, 0, 12.5)") == 4096);
    assert_true(test_ask(study, "trough_time(abs(N - 30))") == 5);
    study = test_study("N(t+1) = rN(1 - N)\nr = 3.5\nN = 0.3\nt = 0..300");
    assert_true(test_ask(study, "period(N)") == 4);
    assert_true(test_ask(test_with(study, "r = 3.2"), "period(N)") == 2);
    assert_true(isnan(test_ask(test_with(study, "r = 1.5"), "period(N)")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(beverton_holt_follows_its_closed_form),
        cmocka_unit_test(a_parasitoid_returns_however_rare_it_gets),
        cmocka_unit_test(all_variables_step_together),
        cmocka_unit_test(classes_come_to_grow_at_their_leading_eigenvalue),
        cmocka_unit_test(events_act_before_the_step),
        cmocka_unit_test(a_hold_lands_on_its_level),
        cmocka_unit_test(a_map_ends_where_its_numbers_do),
        cmocka_unit_test(questions_count_whole_steps),
    };
    return RUN_TESTS(tests);
}
