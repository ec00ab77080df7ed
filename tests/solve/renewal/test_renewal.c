/* Growth at low density, and the life table. Expected values are closed forms, or come from
 * reference/renewal.py. */
#include "solve/renewal/renewal.h"
#include "support/renewal_models.h"
#include "support/support.h"

static Study *stage(const char *rates)
{
    return test_study(arena_printf(test_arena(), "[stage a]\ninitial = exp(-age)\n%s\n", rates));
}

static const char *refusal(Study *study)
{
    Error error;
    assert_null(renewal_growth(study, &error));
    return error_text(test_arena(), &error, true);
}

static void a_breeding_window_has_the_textbook_values(void **state)
{
    (void)state;
    Study *study = test_study(MCKENDRICK);
    assert_close(test_ask(study, "R0"), 4 * (exp(-0.2) - exp(-1)), 1e-11);
    assert_near(test_ask(study, "R0"), 1.803405, 5e-7);
    assert_near(test_ask(study, "growth_rate"), 0.11367876762, 1e-11);
    assert_near(test_ask(study, "generation_time"), 5.472270, 5e-7);
    assert_close(test_ask(study, "generation_time"),
                 (12 * exp(-0.2) - 20 * exp(-1)) / (exp(-0.2) - exp(-1)), 1e-9);
    assert_near(test_ask(study, "stable_share(0, 2)"), 0.352683, 5e-7);
    assert_close(test_ask(study, "life_expectancy"), 10 * (1 - exp(-2)), 1e-11);
}

static void the_life_table_follows_its_closed_forms(void **state)
{
    (void)state;
    Study *study = test_study(MCKENDRICK);
    const double loss = 0.21367876762;
    for (int tenths = -5; tenths < 220; tenths += 5) {
        double age = tenths / 10.0, alive = age >= 0 && age < 20;
#define ASK(name) test_ask(study, arena_printf(test_arena(), name "(%g)", age))
        assert_near(ASK("survival"), alive * exp(-0.1 * age), 1e-10);
        assert_near(ASK("maternity"), (age >= 2 && age < 10) * 0.4 * exp(-0.1 * age), 1e-10);
        assert_near(ASK("stable_density"), alive * loss * exp(-loss * age) / (1 - exp(-20 * loss)),
                    1e-10);
        double to_come = exp(-loss * fmax(2, age)) - exp(-loss * fmax(10, age));
        assert_near(ASK("reproductive_value"), alive * 0.4 / loss * to_come * exp(loss * age),
                    1e-9);
    }
}

static void complex_roots_come_in_order_with_none_skipped(void **state)
{
    (void)state;
    static const Complex roots[] = {{0.1136787676, 0},
                                    {-0.2168613522, 0.7755269942},
                                    {-0.2398600781, 1.4367846739},
                                    {-0.2402207567, 2.0520398304},
                                    {-0.2718776245, 2.6485227201},
                                    {-0.3178743191, 3.275421973}};
    Study *study = test_study(MCKENDRICK);
    for (int k = 0; k < COUNT_OF(roots); k++) {
        assert_near(test_ask(study, arena_printf(test_arena(), "root_re(%d)", k)), roots[k].re,
                    1e-9);
        assert_near(test_ask(study, arena_printf(test_arena(), "root_im(%d)", k)), roots[k].im,
                    1e-9);
    }
    assert_true(isnan(test_ask(stage("mortality = 0.3\nfertility = 0.5"), "root_re(1)")));
}

static void harvest_by_age_lowers_the_growth_rate(void **state)
{
    (void)state;
    Study *above = test_study(AGE_HARVEST("age > c"));
    assert_near(test_ask(test_with(above, "delta = 0"), "growth_rate"), 0.2, 1e-12);
    assert_near(test_ask(test_with(above, "c = 0"), "growth_rate"), 0, 1e-12);
    assert_near(test_ask(test_with(above, "c = 0"), "catch_rate"), 0.2, 1e-12);
    assert_near(test_ask(above, "growth_rate"), 0.1337209, 5e-8);
    assert_near(test_ask(test_with(above, "delta = 1e-5"), "growth_rate"), 0.2 - 1e-5 * exp(-1),
                1e-10);
    /* With fertility and mortality the same at all ages, the catch is the growth forgone. */
    assert_near(test_ask(above, "growth_rate + catch_rate"), 0.2, 1e-11);
    Study *slot = test_study(AGE_HARVEST("age > c and age < c + n"));
    assert_near(test_ask(slot, "growth_rate"), 0.1456323, 5e-8);
}

/* The young and the old obey two periodic equations, whose monodromy matrix gave these rates. */
static void a_closed_season_lies_between_never_and_always(void **state)
{
    (void)state;
    Study *study = test_study(SEASONAL_HARVEST);
    assert_near(test_ask(study, "growth_rate"), 0.1820984987, 3e-7);
    assert_near(test_ask(study, "growth_rate + catch_rate"), 0.2, 1e-3);
    assert_near(test_ask(test_with(study, "h = 0"), "growth_rate"), 0.2, 1e-12);
    assert_near(test_ask(test_with(study, "h = 1"), "growth_rate"), 0.1337209, 5e-8);
    Error error;
    const Growth *growth = renewal_growth(test_with(study, "h = 0.23"), &error);
    assert_near(growth->rate, 0.1834954928, growth->accuracy);
    assert_true(growth->period == 1 && growth->accuracy < 1e-5);
}

static void seasons_that_ignore_age_act_through_their_mean(void **state)
{
    (void)state;
    assert_near(test_ask(stage("mortality = 0.3 + 0.2*sin(2pi*t/3)\n"
                               "fertility = 0.5*(1 + cos(pi*t))"),
                         "growth_rate"),
                0.2, 1e-7);
    assert_near(test_ask(stage("mortality = 0.3\nfertility = 2*pulse(t, 1, 0.3)"), "growth_rate"),
                0.3, 2e-5);
}

static void stages_multiply_their_survivals(void **state)
{
    (void)state;
    Study *frog = test_study("frog");
    assert_close(test_ask(frog, "reaching(adult)"), 0.015974977235482639, 1e-10);
    assert_close(test_ask(frog, "reaching(egg)"), 1, 1e-12);
    assert_close(test_ask(frog, "R0"), 14.944918211367643, 1e-10);
    assert_near(test_ask(frog, "growth_rate"), 0.554865, 5e-7);
    assert_close(test_ask(frog, "generation_time"), 5.3458551877825, 1e-9);
    assert_close(test_ask(frog, "survival(110/365 + 5)"), 0.015974977235482639 * 0.64, 1e-9);
    assert_close(test_ask(frog, "reproductive_value(0)"), 1, 1e-10);
}

static void mortality_may_be_unbounded_at_either_end(void **state)
{
    (void)state;
    Study *study =
        stage("max_age = 5\nmortality = exp(-age)/(5 - age)\nfertility = age^2*(5 - age)");
    assert_close(test_ask(study, "R0"), 41.412864171241839, 1e-9);
    assert_close(test_ask(study, "life_expectancy"), 4.1097996670806052, 1e-9);
    assert_close(test_ask(study, "growth_rate"), 1.7848053336762319, 1e-9);
    assert_close(test_ask(stage("max_age = 5\nmortality = 3/(5 - age)"), "life_expectancy"), 1.25,
                 1e-9);
    assert_close(test_ask(stage("mortality = 0.5/sqrt(age)"), "life_expectancy"), 2, 1e-9);
}

static void only_a_finite_hazard_lets_anyone_through(void **state)
{
    (void)state;
#define THEN_B "\nmax_age = 4\nnext = b\n[stage b]\nmax_age = 1\nfertility = 1\noffspring = a"
    assert_near(test_ask(stage("mortality = 0.01/(4 - age)" THEN_B), "reaching(b)"), 0, 0);
    assert_close(test_ask(stage("mortality = 1/sqrt(4 - age)" THEN_B), "reaching(b)"), exp(-4),
                 1e-8);
}

static void no_window_of_breeding_is_too_narrow(void **state)
{
    (void)state;
    static const char *const windows[] = {"age > 30 and age < 30.001", "abs(age - 30) < 0.0005",
                                          "(age - 30)^2 < 0.0005^2", "pulse(age - 30, 100, 0.001)",
                                          "step(age - 30) - step(age - 30.001)"};
    for (int i = 0; i < COUNT_OF(windows); i++) {
        Study *study =
            stage(arena_printf(test_arena(), "max_age = 80\nfertility = 2000*(%s)", windows[i]));
        assert_close(test_ask(study, "R0"), 2, 1e-8);
    }
    assert_close(test_ask(stage("max_age = 80\nfertility = exp(-((age - 33)/0.1)^2)"), "R0"),
                 0.1 * sqrt(M_PI), 1e-9);
}

static void life_may_have_no_last_age(void **state)
{
    (void)state;
    assert_near(test_ask(stage("mortality = 0.3\nfertility = 1e-4"), "growth_rate"), -0.2999,
                1e-12);
    Study *immortal = stage("fertility = 0.5");
    assert_true(isinf(test_ask(immortal, "R0")) && isinf(test_ask(immortal, "life_expectancy")));
    assert_close(test_ask(immortal, "growth_rate"), 0.5, 1e-12);
    assert_close(test_ask(immortal, "stable_share(40, 50)"), exp(-20) - exp(-25), 1e-9);
    Study *fading = stage("fertility = 0.01*age*exp(-age)");
    assert_close(test_ask(fading, "R0"), 0.01, 1e-9);
    assert_close(test_ask(fading, "generation_time"), 2, 1e-8);
    assert_true(isnan(test_ask(fading, "stable_density(1)")));
    assert_close(test_ask(stage("mortality = 3/(1 + age)"), "life_expectancy"), 0.5, 1e-9);
    assert_close(test_ask(stage("mortality = 1e-4*exp(age/10)"), "survival(80)"),
                 exp(-1e-3 * expm1(8)), 1e-9);
}

static void results_do_not_depend_on_the_unit_of_time(void **state)
{
    (void)state;
    uint64_t seed = 4;
    for (int trial = 0; trial < 60; trial++) {
        double unit = pow(10, 8 * test_random(&seed) - 4), first = 10 * test_random(&seed);
        double last = first + 0.01 + 30 * test_random(&seed), death = test_random(&seed);
        double births = pow(10, 6 * test_random(&seed) - 3);
        Study *study = stage(
            arena_printf(test_arena(),
                         "mortality = %.17g\nfertility = if(age > %.17g and age < %.17g, %.17g, 0)",
                         death / unit, first * unit, last * unit, births / unit));
        double loss = test_ask(study, "growth_rate") * unit + death;
        assert_close(births * (exp(-loss * first) - exp(-loss * last)) / loss, 1, 1e-8);
    }
}

static void generations_may_alternate(void **state)
{
    (void)state;
    Study *study = stage("mortality = 1\nfertility = 8\noffspring = b\n"
                         "[stage b]\nmortality = 1\nfertility = 2\noffspring = a");
    assert_close(test_ask(study, "R0"), 4, 1e-10);
    assert_close(test_ask(study, "growth_rate"), 3, 1e-10);
}

/* With rates that ignore age, r is the leading eigenvalue of ((-1.5 + 1, 2), (1, -2.2)). */
static void stages_may_trade_members_at_the_same_age(void **state)
{
    (void)state;
    Study *study = stage("mortality = 1.5\nfertility = 1\ninflow = 2*density(b)\n"
                         "[stage b]\nmortality = 2.2\ninflow = density(a)");
    assert_close(test_ask(study, "growth_rate"), (-2.7 + sqrt(1.7 * 1.7 + 8)) / 2, 1e-9);
    assert_close(test_ask(study, "R0"), 2.2 / 1.3, 1e-9);
}

static void a_census_gets_each_bins_stable_share(void **state)
{
    (void)state;
    Census census = {0};
    LIST_PUSH(test_arena(), census.groups, (AgeGroup){.bins = 2, .edges = (double[]){0, 2, 20}});
    assert_true(renewal_fill_stable(test_arena(), &test_study(MCKENDRICK)->scenario, &census));
    assert_near(census.groups.items[0].stable[0], 0.352683, 5e-7);
    assert_near(census.groups.items[0].stable[1], 1 - 0.352683, 5e-7);
    assert_false(renewal_fill_stable(test_arena(), &stage("max_age = 20")->scenario, &census));
}

static void what_cannot_be_analysed_is_refused_with_its_cause(void **state)
{
    (void)state;
    assert_contains(refusal(stage("max_age = 9\nmortality = 0.1\nfertility = 5 - age")),
                    "model.ini:5: the fertility of a is negative at age 5");
    assert_contains(refusal(stage("max_age = 9\nmortality = sqrt(5 - age)")), "has no value");
    assert_contains(refusal(stage("max_age = 9\nfertility = t < 5")), "does not repeat");
    assert_contains(refusal(stage("fertility = 1 + sin(age)")), "needs a max_age");
    assert_contains(refusal(stage("max_age = 9\nfertility = pulse(age, 1e-6, 1e-7)")),
                    "change too often");
}

static void a_short_season_leaves_the_life_table_alone(void **state)
{
    (void)state;
    Study *study =
        stage("max_age = 7\nmortality = 0.3\nfertility = (age > 1.9)*20*pulse(t, 1, 0.05)");
    assert_close(test_ask(study, "life_expectancy"), (1 - exp(-2.1)) / 0.3, 1e-6);
    assert_close(test_ask(study, "survival(3)"), exp(-0.9), 1e-6);
}

static void a_coarse_answer_is_close_to_the_full_one(void **state)
{
    (void)state;
    Study *study = test_study(SEASONAL_HARVEST), *frog = test_study("frog");
    study->scenario.coarse = frog->scenario.coarse = true;
    assert_close(test_ask(study, "growth_rate"), 0.1820984987, 1e-3);
    assert_close(test_ask(frog, "equilibrium(adult)"), 473.708688, 1e-4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_breeding_window_has_the_textbook_values),
        cmocka_unit_test(the_life_table_follows_its_closed_forms),
        cmocka_unit_test(complex_roots_come_in_order_with_none_skipped),
        cmocka_unit_test(harvest_by_age_lowers_the_growth_rate),
        cmocka_unit_test(a_closed_season_lies_between_never_and_always),
        cmocka_unit_test(seasons_that_ignore_age_act_through_their_mean),
        cmocka_unit_test(stages_multiply_their_survivals),
        cmocka_unit_test(mortality_may_be_unbounded_at_either_end),
        cmocka_unit_test(only_a_finite_hazard_lets_anyone_through),
        cmocka_unit_test(no_window_of_breeding_is_too_narrow),
        cmocka_unit_test(life_may_have_no_last_age),
        cmocka_unit_test(results_do_not_depend_on_the_unit_of_time),
        cmocka_unit_test(generations_may_alternate),
        cmocka_unit_test(stages_may_trade_members_at_the_same_age),
        cmocka_unit_test(a_census_gets_each_bins_stable_share),
        cmocka_unit_test(what_cannot_be_analysed_is_refused_with_its_cause),
        cmocka_unit_test(a_short_season_leaves_the_life_table_alone),
        cmocka_unit_test(a_coarse_answer_is_close_to_the_full_one),
    };
    return RUN_TESTS(tests);
}
