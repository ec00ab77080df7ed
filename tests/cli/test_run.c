#include "support/support.h"

#include <stdlib.h>

static int count_lines(const char *text)
{
    int lines = 0;
    for (; *text; text++)
        lines += *text == '\n';
    return lines;
}

static double last_number(Output output)
{
    assert_int_equal(output.status, 0);
    return strtod(strrchr(output.out, ',') + 1, NULL);
}

static void rows_are_even_and_include_both_ends(void **state)
{
    (void)state;
    Output output = POPTUTOR("run", "x' = 2", "y' = 0", "x=0", "t=0..0.3", "--points", "4");
    assert_string_equal(output.out, "t,x,y\n0,0,1\n0.1,0.2,1\n0.2,0.4,1\n0.3,0.6,1\n");
    assert_contains(output.err, "y has no start, so it starts at 1");
    assert_int_equal(count_lines(POPTUTOR("run", "logistic").out), 102);
}

static void settings_change_a_catalogue_model(void **state)
{
    (void)state;
    assert_close(last_number(POPTUTOR("run", "logistic", "r=0.8", "N=20", "t=0..5")),
                 600 / (1 + 29 * exp(-4)), 1e-8);
}

static void a_tighter_tolerance_gives_a_smaller_error(void **state)
{
    (void)state;
    double errors[2];
    for (int i = 0; i < 2; i++) {
        Output output = POPTUTOR("run", "x' = y", "y' = -x", "x=0", "t=0..100", "--points", "2",
                                 "--tol", i ? "1e-10" : "1e-4");
        errors[i] = fabs(last_number(output) - cos(100));
    }
    assert_true(errors[1] < 1e-8 && errors[0] > 1e-7 && errors[0] < 1e-2);
}

static void a_map_prints_every_step(void **state)
{
    (void)state;
    assert_string_equal(POPTUTOR("run", "N(t+1) = 2N", "t=0..3").out, "t,N\n0,1\n1,2\n2,4\n3,8\n");
    assert_string_equal(POPTUTOR("run", "N(t+1) = 2N", "t=0..10", "--points", "3").out,
                        "t,N\n0,1\n5,32\n10,1024\n");
}

static void notes_go_to_standard_error(void **state)
{
    (void)state;
    Output output = POPTUTOR("run", "N' = N(1 - N/100) - 30", "N=50");
    assert_true(last_number(output) == 0);
    assert_lacks(output.out, "-");
    assert_contains(output.err, "N runs out at t = 5.14413");
    output = POPTUTOR("run", "N' = N^2", "t=0..2", "--points", "6");
    assert_close(last_number(output), 5, 1e-8);
    assert_contains(output.err, "N blows up near t = 1");
}

static void the_advice_on_going_negative_works(void **state)
{
    (void)state;
    const char *file = test_file("cooling.ini", "[equations]\nx' = -x - 1\n[start]\nx = 1\n");
    const char *const models[] = {"x' = -x - 1", "x(t+1) = x/2 - 0.5", file};
    for (int i = 0; i < COUNT_OF(models); i++) {
        Output output = POPTUTOR("run", models[i], "x=3");
        assert_true(last_number(output) == 0);
        assert_contains(output.err, " x=-1..1 ");
        output = POPTUTOR("run", models[i], "x=3", "x=-1..1");
        assert_close(last_number(output), -1, 1e-5);
        assert_lacks(output.err, "runs out");
    }
    file = test_file("signed.ini", "[equations]\nx' = -x - 1\n[ranges]\nx=-1..1\n");
    assert_close(last_number(POPTUTOR("run", file)), -1, 1e-5);
    assert_contains(POPTUTOR("run", "x' = -x - 1", "x=0").err, " x=-1..1 ");
    assert_lacks(POPTUTOR("run", "N' = -sqrt(N)").err, "negative");
}

static void bad_requests_are_refused(void **state)
{
    (void)state;
    assert_int_equal(POPTUTOR("run").status, 2);
    assert_int_equal(POPTUTOR("run", "logistic", "--points", "1").status, 2);
    assert_int_equal(POPTUTOR("run", "logistic", "--tol", "0").status, 2);
    Output output = POPTUTOR("run", "logistic", "--ages");
    assert_int_equal(output.status, 1);
    assert_contains(output.err, "--ages needs age classes");
}

static void ages_come_one_to_a_row(void **state)
{
    (void)state;
    const char *path =
        test_file("classes.ini", "[classes]\nfertility = 0, 4\nsurvival = 0.5\ninitial = 10, 1\n");
    Output output = POPTUTOR("run", path, "t=0..1", "--ages");
    assert_contains(output.out, "t,group,age_from,age_to,count\n0,");
    assert_contains(output.out, "\n1,total,1,2,4\n");
    assert_true(last_number(output) == 5);
    assert_int_equal(count_lines(output.out), 5);
}

static void a_seed_picks_the_run_of_a_model_with_chance(void **state)
{
    (void)state;
    const char *first = POPTUTOR("run", "santos", "--seed", "1").out;
    assert_string_equal(first, POPTUTOR("run", "santos", "--seed", "1").out);
    assert_string_not_equal(first, POPTUTOR("run", "santos", "--seed", "2").out);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_are_even_and_include_both_ends),
        cmocka_unit_test(settings_change_a_catalogue_model),
        cmocka_unit_test(a_tighter_tolerance_gives_a_smaller_error),
        cmocka_unit_test(a_map_prints_every_step),
        cmocka_unit_test(notes_go_to_standard_error),
        cmocka_unit_test(the_advice_on_going_negative_works),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(ages_come_one_to_a_row),
        cmocka_unit_test(a_seed_picks_the_run_of_a_model_with_chance),
    };
    return RUN_TESTS(tests);
}
