/* Stages beside equations and events, and models that must be refused. */
#include "support/support.h"

/* One cohort, which nothing but the harvest h touches. */
#define STOCK                                                                                      \
    "[parameters]\nh = 0\n[ranges]\nt = 0..10\n"                                                   \
    "[stage n]\nmax_age = 50\ninitial = if(age < 1, 100, 0)\nharvest = h\n"

static const char *refusal(const char *model)
{
    Error error;
    assert_null(study_trajectory(test_study(model), &error));
    return error_text(test_arena(), &error, true);
}

static void clock_events_switch_a_harvest(void **state)
{
    (void)state;
    Study *study = test_study(STOCK "[events]\nopen = every 1 from 0.123 until 4: h = 2\n"
                                    "shut = every 1 from 0.234: h = 0");
    assert_close(test_ask(study, "final(n)"), 100 * exp(-4 * 2 * 0.111), 1e-9);
    assert_near(test_ask(study, "at(h, 2.123)"), 2, 0);
    assert_near(test_ask(study, "at(h, 2.122)"), 0, 0);
}

static void a_condition_on_a_total_closes_the_fishery(void **state)
{
    (void)state;
    Study *study = test_study(STOCK "[events]\nopen = at 1: h = 0.5\nshut = when n < 40: h = 0");
    assert_close(test_ask(study, "final(n)"), 40, 1e-3);
    assert_close(test_ask(study, "catch(n)"), 60, 1e-3);
    assert_close(test_ask(study, "when(h = 0 and t > 2)"), 1 + 2 * log(2.5), 1e-3);
}

static void a_brief_condition_on_time_fires(void **state)
{
    (void)state;
    Study *study = test_study(STOCK "[events]\nopen = when t > 5 and t < 5.001: h = 0.1");
    assert_close(test_ask(study, "final(n)"), 100 * exp(-0.5), 1e-6);
}

static void doses_of_a_poison_act_on_a_stage(void **state)
{
    (void)state;
    Study *study = test_study(STOCK "mortality = Q\n[equations]\nQ' = -20Q\n[start]\nQ = 0\n"
                                    "[events]\ndose = every 3 from 0.71 until 8: Q = Q + 4");
    assert_close(test_ask(study, "final(n)"), 100 * exp(-3 * 4 / 20.0), 1e-4);
    assert_close(test_ask(study, "peak(Q)"), 4, 1e-6);
    assert_close(test_ask(study, "at(Q, 0.76)"), 4 * exp(-1), 1e-4);
}

static void a_condition_on_a_variable_fires_each_time(void **state)
{
    (void)state;
    Study *study = test_study(STOCK "[equations]\nx' = x\n[start]\nx = 1\n"
                                    "[events]\nsplit = when x >= 2: x = x/2, h = h + 0.01");
    assert_close(test_ask(study, "final(h)"), 0.14, 1e-12);
    assert_close(test_ask(study, "final(x)"), exp(10) / 16384, 1e-4);
}

static void stiff_equations_finish(void **state)
{
    (void)state;
    Study *study =
        test_study(STOCK "mortality = x/1000\n[equations]\nx' = 1e7(n - x)\n[start]\nx = 0");
    assert_close(test_ask(study, "final(n)"), 50, 1e-3);
    assert_close(test_ask(study, "final(x)"), 50, 1e-3);
}

static void food_that_runs_out_stays_at_zero(void **state)
{
    (void)state;
    Study *study = test_study(STOCK "[equations]\nF' = -n/10\n[start]\nF = 33.3");
    assert_close(test_ask(study, "extinction_time(F)"), 3.33, 1e-6);
    assert_near(test_ask(study, "trough(F)"), 0, 0);
}

static void a_variable_that_blows_up_ends_the_run(void **state)
{
    (void)state;
    Error error;
    const Trajectory *trajectory =
        study_trajectory(test_study(STOCK "[equations]\nx' = x^2"), &error);
    assert_int_equal(trajectory->ending, ENDING_BLOW_UP);
    assert_near(trajectory->end_time, 1, 0.01);
}

static void a_rate_may_jump_at_a_level_of_a_total(void **state)
{
    (void)state;
    Study *study = test_study(STOCK "mortality = if(n > 40, 0.5, 0.1)");
    assert_close(test_ask(study, "final(n)"), 40 * exp(-0.1 * (10 - 2 * log(2.5))), 1e-3);
}

static void a_harvest_above_a_level_holds_it(void **state)
{
    (void)state;
    Study *study = test_study("[stage n]\nmax_age = 5\nrecruits = 100\n"
                              "harvest = if(n > 200, 1, 0)\n[ranges]\nt = 0..10");
    assert_close(test_ask(study, "final(n)"), 200, 2e-3);
}

static void a_variable_slides_along_its_own_switch(void **state)
{
    (void)state;
    Study *study = test_study(STOCK "[equations]\nx' = x(1 - x/n) - if(x > 50, 40, 0)");
    assert_close(test_ask(study, "final(x)"), 50, 1e-12);
}

static void a_span_beyond_the_limit_is_refused_at_once(void **state)
{
    (void)state;
    assert_contains(refusal("[stage n]\nmax_age = 1\n[ranges]\nt = 0..1e12"), "too long");
}

static void events_that_stages_cannot_follow_are_refused(void **state)
{
    (void)state;
    assert_contains(refusal(STOCK "[events]\ncull = at 3: n = n/2"),
                    "model.ini:10: an event cannot set n");
    assert_contains(refusal(STOCK "[events]\nshut = when n = 50: h = 0"),
                    "model.ini:10: for a stage's total, write");
}

static void bad_numbers_are_errors_at_their_line(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"mortality = -0.1", "model.ini:4: the mortality of n is negative"},
        {"mortality = 3 - age", "model.ini:4: the mortality of n is negative near age 3"},
        {"harvest = sin(t)", "model.ini:4: the harvest of n is negative at about t = 3.1"},
        {"fertility = age*(1 - n/2)", "model.ini:4: the fertility of n is negative"},
        {"fertility = age - t", "model.ini:4: the fertility of n is negative"},
        {"fertility = sqrt(2 - age)",
         "model.ini:4: the fertility of n has no finite value near age 2"},
        {"mortality = sqrt(2 - age)",
         "model.ini:4: the mortality of n has no finite value near age 2"},
        {"mortality = ln(1 - t) + 100", "model.ini:4: the mortality of n has no finite value"},
        {"inflow = -density(n)", "model.ini:4: the inflow of n is negative"},
        {"recruits = births - 1", "model.ini:4: the recruits to n are negative"}};
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_contains(refusal(arena_printf(
                            test_arena(), "[stage n]\nmax_age = 5\ninitial = 1\n%s", cases[i][0])),
                        cases[i][1]);
    assert_contains(refusal("[stage n]\nmax_age = 0"), "model.ini:2: max_age must be above 0");
    assert_contains(refusal("[stage n]\nmax_age = 2\ninitial = 1 - age"),
                    "model.ini:3: the initial density of n is negative near age 1");
    assert_contains(refusal("[stage n]\ninitial = 100"), "model.ini:2: with no max_age, initial");
    assert_contains(refusal("[stage n]\ninflow = 1"), "model.ini:2: with no max_age, inflow");
}

static void a_rate_may_have_negative_parts(void **state)
{
    (void)state;
    Study *study = test_study("[stage n]\nmortality = n - 1\ninitial = 2exp(-age)\nrecruits = 2");
    assert_close(test_ask(study, "final(n)"), 2, 1e-3);
}

static void formulas_that_make_no_sense_do_not_load(void **state)
{
    (void)state;
    assert_contains(test_model_errors("[stage egg]\nmax_age = 1\nnext = adlut\n[stage adult]"),
                    "model.ini:3: there is no stage 'adlut' (did you mean 'adult'?)");
    assert_contains(test_model_errors("[stage egg]\nnext = adult\n[stage adult]"),
                    "model.ini:2: nobody ever leaves egg");
    assert_contains(test_model_errors("[stage n]\nrecruits = births*age"),
                    "model.ini:2: 'age' has no meaning in 'recruits'");
    assert_contains(test_model_errors("[stage n]\ninitial = total(n)"),
                    "model.ini:2: 'n' is not known before 'initial' is");
    assert_contains(test_model_errors("[stage n]\nmortality = births"),
                    "model.ini:2: 'births' has a meaning only in 'recruits'");
}

static void a_switch_holds_a_variable_as_it_does_in_a_flow(void **state)
{
    Study *study = test_study(STOCK "[start]\nx = 0\n[equations]\nx' = if(x > 5, -1, 2)");
    assert_close(test_ask(study, "at(x, 2)"), 4, 1e-12);
    Error error;
    const Trajectory *run = study_trajectory(study, &error);
    for (const double *row = run->rows; row < run->rows + run->count * run->width;
         row += run->width)
        assert_near(row[1], fmin(2 * row[0], 5), 1e-12);
}

/* x reaches 2 at t = 1, and a harvest of 1 then holds it there. */
static void a_hold_on_a_variable_sets_the_harvest_of_a_stage(void **state)
{
    Study *study =
        test_study(STOCK "[equations]\nx' = 1 - h\n[events]\nkeep = hold x at 2 by h in 0..3");
    assert_close(test_ask(study, "final(x)"), 2, 1e-12);
    assert_close(test_ask(study, "final(n)"), 100 * exp(-9), 1e-6);
}

static void a_variable_may_equal_a_level(void **state)
{
    Study *study = test_study(STOCK "[equations]\nx' = x\n[events]\nopen = when x = 20: h = 0.1");
    assert_close(test_ask(study, "final(n)"), 100 * exp(-0.1 * (10 - log(20))), 1e-5);
}

static void a_rate_with_a_pole_at_the_start_has_its_integral(void **state)
{
    Study *study = test_study(STOCK "mortality = 0.1/sqrt(t)");
    assert_close(test_ask(study, "final(n)"), 100 * exp(-0.2 * sqrt(10)), 1e-4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clock_events_switch_a_harvest),
        cmocka_unit_test(a_condition_on_a_total_closes_the_fishery),
        cmocka_unit_test(a_brief_condition_on_time_fires),
        cmocka_unit_test(doses_of_a_poison_act_on_a_stage),
        cmocka_unit_test(a_condition_on_a_variable_fires_each_time),
        cmocka_unit_test(stiff_equations_finish),
        cmocka_unit_test(food_that_runs_out_stays_at_zero),
        cmocka_unit_test(a_variable_that_blows_up_ends_the_run),
        cmocka_unit_test(a_rate_may_jump_at_a_level_of_a_total),
        cmocka_unit_test(a_harvest_above_a_level_holds_it),
        cmocka_unit_test(a_variable_slides_along_its_own_switch),
        cmocka_unit_test(a_span_beyond_the_limit_is_refused_at_once),
        cmocka_unit_test(events_that_stages_cannot_follow_are_refused),
        cmocka_unit_test(bad_numbers_are_errors_at_their_line),
        cmocka_unit_test(a_rate_may_have_negative_parts),
        cmocka_unit_test(formulas_that_make_no_sense_do_not_load),
        cmocka_unit_test(a_switch_holds_a_variable_as_it_does_in_a_flow),
        cmocka_unit_test(a_hold_on_a_variable_sets_the_harvest_of_a_stage),
        cmocka_unit_test(a_variable_may_equal_a_level),
        cmocka_unit_test(a_rate_with_a_pole_at_the_start_has_its_integral),
    };
    return RUN_TESTS(tests);
}
