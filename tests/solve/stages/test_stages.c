/* The method: its order, its tolerance, and what it must never do. */
#include "solve/stages/stages.h"
#include "solve/study/census.h"
#include "support/support.h"

static Trajectory run(const Study *study, double step, const double *times, int count)
{
    Trajectory trajectory;
    Error error;
    StagesPlan plan = {.times = times, .time_count = count, .step = step};
    if (!stages_simulate(test_arena(), &study->scenario, &plan, &trajectory, &error))
        fail_msg("%s", error.message);
    return trajectory;
}

/* Halving the step three times must divide the error of the last slot by about 4^3. */
static void assert_second_order(const char *model, double time, double exact)
{
    Study *study = test_study(model);
    double errors[2] = {0};
    for (int fine = 0; fine < 2; fine++)
        for (int i = 0; i < 5; i++) { /* jumps fall differently between the steps each time */
            Trajectory trajectory = run(study, time / (41 + 6 * i) / (fine ? 32 : 4), &time, 1);
            errors[fine] += fabs(trajectory.rows[trajectory.width - 1] / exact - 1);
        }
    assert_true(errors[1] > 0 && errors[1] < 1e-4);
    double order = log2(errors[0] / errors[1]) / 3;
    assert_near(order, 2.15, 0.35);
}

static void smooth_rates_give_second_order(void **state)
{
    (void)state;
    /* u = e^(t - 2a), since the integral of 3e^-a e^-2a is 1. */
    assert_second_order("[stage n]\nmortality = 1\nfertility = 3exp(-age)\ninitial = exp(-2age)", 2,
                        exp(2) / 2);
}

static void jumps_in_age_keep_second_order(void **state)
{
    (void)state;
    /* u = e^(t/2 - a) up to 1.234, and falls twice as fast from there. */
    double bend = exp(-1.234), total = 1 - bend + bend * (1 - exp(-2 * (M_PI - 1.234))) / 2;
    assert_second_order("[stage n]\nmax_age = pi\nmortality = if(age < 1.234, 0.5, 1.5)\n"
                        "fertility = if(age > 0.377 and age < 1.1, 1/(e^-0.377 - e^-1.1), 0)\n"
                        "initial = exp(-age - max(0, age - 1.234))",
                        4, total * exp(2));
}

static void jumps_in_time_keep_second_order(void **state)
{
    (void)state;
    assert_second_order("[stage n]\nmortality = 0.5 + if(mod(t, 1) > 0.7321, 1, 0)\n"
                        "fertility = 3pulse(t, 1, 0.4142)\ninitial = exp(-3age)",
                        3, exp(3 * (3 * 0.4142 - 0.5 - (1 - 0.7321))) / 3);
}

static void crowding_keeps_second_order(void **state)
{
    (void)state;
    assert_second_order("[stage n]\nmortality = 1 + n/10\nfertility = 2\ninitial = 2exp(-2age)", 4,
                        10 / (1 + 9 * exp(-4)));
}

static void a_rate_that_does_not_separate_keeps_second_order(void **state)
{
    (void)state;
    /* Each cohort keeps the mortality 1/(1 + a0 + 2t), so survives sqrt((1 + a0)/(1 + a0 + 2t)).
     * With the start below, the total is the integral of (1 + a0 + 2t)^-1/2 over 0..1. */
    assert_second_order("[stage n]\nmax_age = 5\nmortality = 1/(1 + age + t)\n"
                        "initial = if(age < 1, 1/sqrt(1 + age), 0)",
                        3, 2 * (sqrt(8) - sqrt(7)));
}

static void inflow_and_next_together_keep_second_order(void **state)
{
    (void)state;
    /* Of one entrant per unit of time, those infected in the first 0.777 reach `old` at 1.313. */
    assert_second_order("[stage well]\nmax_age = 0.777\nmortality = 2\nrecruits = 1\n"
                        "[stage ill]\nmax_age = 1.313\ninflow = 2density(well)\nnext = old\n"
                        "[stage old]\nmortality = 1",
                        4, (1 - exp(-2 * 0.777)) * (1 - exp(1.313 - 4)));
}

static void the_tolerance_is_met_and_can_be_tightened(void **state)
{
    (void)state;
    Study *study = test_study("[stage n]\nmortality = 1 + n/1000\nfertility = 4\n"
                              "initial = 4exp(-4age)\n[ranges]\nt = 0..4");
    const double times[] = {0, 0.37, 1.5, 2.71, 4}, tolerances[] = {0, 1e-5};
    for (int k = 0; k < COUNT_OF(tolerances); k++) {
        study->scenario.tolerance = tolerances[k];
        Trajectory trajectory = run(study, 0, times, COUNT_OF(times));
        assert_true(trajectory.doubt == 0);
        for (int i = 0; i < COUNT_OF(times); i++)
            assert_close(trajectory.rows[2 * i + 1], 3000 / (1 + 2999 * exp(-3 * times[i])),
                         k == 0 ? 1e-3 : 1e-5);
    }
}

static void a_tolerance_out_of_reach_is_admitted(void **state)
{
    (void)state;
    /* With an inflow, all ages up to the last are kept, and short steps run out of room. */
    Study *study = test_study("[stage n]\nmax_age = 1e4\ninflow = 0\nmortality = n\nfertility = 1\n"
                              "initial = exp(-age)/2\n[ranges]\nt = 0..1");
    study->scenario.tolerance = 1e-12;
    Trajectory trajectory = run(study, 0, (const double[]){1}, 1);
    assert_true(trajectory.doubt > 1e-12);
    assert_close(trajectory.rows[1], 1 / (1 + exp(-1)), 2 * trajectory.doubt);
    assert_contains(trajectory_notes(test_arena(), &trajectory, study->scenario.model).items[0],
                    "may be off by");
}

static void a_cohort_is_not_smeared(void **state)
{
    (void)state;
    Study *study = test_study("[stage n]\nmax_age = 80\nmortality = 0.01\n"
                              "initial = if(age > 1 and age < 2, 100, 0)\n[ranges]\nt = 0..70");
    assert_close(test_ask(study, "between(n, 71, 72, 70)"), 100 * exp(-0.7), 1e-9);
    assert_near(test_ask(study, "between(n, 0, 70.999, 70) + between(n, 72.001, 80, 70)"), 0, 0);
    /* An edge that falls between the steps is spread over one of them. */
    study = test_study("[stage n]\nmax_age = 8\ninitial = if(age > 0.777 and age < pi, 1, 0)");
    assert_close(test_ask(study, "between(n, 2.777, 2 + pi, 2)"), M_PI - 0.777, 2e-3);
}

static void stages_of_any_length_pass_on_every_survivor(void **state)
{
    (void)state;
    Study *study = test_study("[stage egg]\nmax_age = 20/365\nmortality = 5\ninitial = 365/20\n"
                              "next = larva\n[stage larva]\nmax_age = 1e-4\nmortality = 7000\n"
                              "next = young\n[stage young]\nmax_age = sqrt(2)\nnext = old\n"
                              "[stage old]\nmax_age = 5\n[ranges]\nt = 0..3");
    double z = 5 * 20 / 365.0, expected = (1 - exp(-z)) / z * exp(-0.7);
    assert_close(test_ask(study, "at(old, 2.5)"), expected, 1e-3);
    /* Steps that are longer than two of the stages. */
    study = test_study("[stage a]\nmax_age = 20/365\ninitial = 365/20\nnext = b\n[stage b]\n"
                       "max_age = 1e-4\nnext = c\n[stage c]\nmax_age = sqrt(2)\nnext = d\n"
                       "[stage d]\nmax_age = 5");
    assert_close(run(study, 0.3, (const double[]){3}, 1).rows[4], 1, 1e-12);
}

static void nobody_outlives_an_unbounded_mortality(void **state)
{
    (void)state;
    Study *study =
        test_study("[parameters]\nq = 0.3\n[stage n]\nmax_age = 0.1 + 0.2\nrecruits = 1\n"
                   "mortality = q/(0.3 - age)\nnext = old\n[stage old]\nmax_age = 1\n"
                   "[ranges]\nt = 0..2");
    /* Survival is (1 - a/A)^q. */
    assert_close(test_ask(study, "final(n)"), 0.3 / 1.3, 1e-4);
    assert_near(test_ask(study, "final(old)"), 0, 0);
    study = test_study("[stage n]\nmax_age = 1\nrecruits = 1\nmortality = 1/(2sqrt(1 - age))\n"
                       "next = old\n[stage old]\nmax_age = 1\n[ranges]\nt = 0..3");
    assert_close(test_ask(study, "final(old)"), exp(-1), 1e-5); /* this pole is integrable */
    study = test_study("[stage n]\nmax_age = 1\nrecruits = 1\nmortality = (1 + t)/(1 - age)\n"
                       "next = old\n[stage old]\nmax_age = 1\n[ranges]\nt = 0..3");
    assert_near(test_ask(study, "final(old)"), 0, 0);
}

static void a_huge_last_age_is_as_good_as_none(void **state)
{
    (void)state;
    Study *study = test_study("[stage n]\nmax_age = 1e12\nmortality = 1\nfertility = 1.5\n"
                              "initial = exp(-age)");
    assert_close(test_ask(study, "at(n, 10)"), exp(5), 1e-3);
}

static void a_pole_at_birth_is_integrated(void **state)
{
    (void)state;
    Study *study = test_study("[stage n]\nmax_age = 4\nrecruits = 1\nmortality = 1/(2sqrt(age))\n"
                              "[ranges]\nt = 0..5");
    assert_close(test_ask(study, "final(n)"), 2 - 6 * exp(-2), 1e-4);
}

static void harsh_rates_never_make_a_negative_number(void **state)
{
    (void)state;
    Study *study = test_study("[parameters]\nm = 1\nf = 1\n[stage a]\nmax_age = 2\ninitial = 1\n"
                              "mortality = m*(1 + sin(9t))*age\nfertility = f/(1 + a)\n"
                              "[stage b]\nmax_age = 3\ninflow = m*(1 + sin(9t))*age*density(a)\n"
                              "mortality = m*b\n[ranges]\nt = 0..5");
    uint64_t seed = 4;
    for (int trial = 0; trial < 30; trial++) {
        double m = pow(10, 5 * test_random(&seed) - 1), f = 50 * test_random(&seed);
        Study *harsh = test_with(study, arena_printf(test_arena(), "m = %g, f = %g", m, f));
        Trajectory trajectory = run(harsh, 0.02 + test_random(&seed), NULL, 0);
        assert_int_equal(trajectory.ending, ENDING_COMPLETE);
        for (int i = 0; i < trajectory.count * trajectory.width; i++)
            assert_true(trajectory.rows[i] >= 0);
    }
}

static void a_brief_cull_is_not_stepped_over(void **state)
{
    (void)state;
    Study *study = test_study("[stage n]\nmax_age = 200\ninitial = if(age < 1, 1, 0)\n"
                              "harvest = if(t > 50 and t < 50.05, 20, 0)\n[ranges]\nt = 0..100");
    assert_close(test_ask(study, "final(n)"), 0.367879, 1e-5);
    assert_close(test_ask(study, "catch(n)"), 1 - 0.367879, 1e-3);
}

static void overflow_ends_the_run_and_keeps_what_came_before(void **state)
{
    (void)state;
    Study *study = test_study("[stage n]\nmortality = 1\nfertility = 11\ninitial = 11exp(-11age)\n"
                              "[ranges]\nt = 0..100");
    study->scenario.tolerance = 0.1;
    Trajectory trajectory = run(study, 0, (const double[]){1, 100}, 2);
    assert_int_equal(trajectory.ending, ENDING_BLOW_UP);
    assert_int_equal(trajectory.count, 1);
    assert_close(trajectory.rows[1], exp(10), 0.1);
    assert_close(trajectory.end_time, 67, 0.03);
}

static void the_census_adds_up_and_marks_the_harvest(void **state)
{
    (void)state;
    Study *study = test_study("[stage n]\nmax_age = 10\nrecruits = 5\nmortality = 0.2\n"
                              "harvest = if(age > 6 and t > 15, 0.1, 0)\n[stage m]\nrecruits = 1\n"
                              "mortality = 1\n[ranges]\nt = 0..21");
    Census census;
    Error error;
    assert_true(stages_census(test_arena(), &study->scenario, (CensusPlan){8, 5}, &census, &error));
    const AgeGroup *n = &census.groups.items[0], *m = &census.groups.items[1];
    assert_close(census.times[1], 3, 1e-15);
    assert_close(n->counts[5 + 1], 25 * (exp(-0.4) - exp(-0.6)), 1e-3); /* aged 2..3 at t = 3 */
    assert_near(n->counts[5 + 2], 0, 0);
    for (int bin = 0; bin < 5; bin++) {
        assert_close(n->counts[4 * 5 + bin], 25 * exp(-0.4 * bin) * (1 - exp(-0.4)), 1e-3);
        assert_false(n->harvested[4 * 5 + bin]);
        assert_int_equal(n->harvested[7 * 5 + bin], bin >= 3);
    }
    assert_null(m->harvested);
    assert_true(m->edges[5] >= log(200) && m->edges[5] < 8); /* 99.5% are younger */
}

static void queries_read_ages_births_and_catch(void **state)
{
    (void)state;
    /* u = 2e^(t - 2a) */
    Study *study = test_study("[stage n]\nmortality = 0.75\nharvest = 0.25\nfertility = 2\n"
                              "initial = 2exp(-2age)\n[ranges]\nt = 0..3");
    assert_close(test_ask(study, "between(n, 0.3, 1, 2)"), exp(2) * (exp(-0.6) - exp(-2)), 1e-3);
    assert_close(test_ask(study, "share(total(n), 1, inf, 0)"), exp(-2), 1e-3);
    assert_close(test_ask(study, "mean_age(n, 1.234)"), 0.5, 1e-3);
    assert_close(test_ask(study, "births_at(n, 5)"), 2 * exp(5), 1e-3);
    assert_close(test_ask(study, "catch(n)"), (exp(3) - 1) / 4, 1e-3);
    assert_close(test_ask(study, "catch(n, 1, 2)"), (exp(2) - exp(1)) / 4, 1e-3);
    assert_true(isnan(test_ask(study, "mean_age(n, when(n < 0))")));
}

static bool give_up(void *context, double done)
{
    (void)done;
    return ++*(int *)context == 2;
}

static void long_work_can_be_abandoned(void **state)
{
    (void)state;
    int asked = 0;
    Scenario scenario = test_study("frog")->scenario;
    scenario.watch = &(Watch){give_up, &asked};
    Trajectory trajectory;
    Error error;
    assert_false(stages_solve(test_arena(), &scenario, &(Itinerary){0}, &trajectory, &error));
    assert_int_equal(asked, 2);
}

static void steady_growth_does_not_drift_with_time(void **state)
{
    (void)state;
    /* The total is e^(t/5) from any ages. The trapezoidal rule alone would be about 1% off. */
    double time = 600;
    Study *study = test_study("[stage n]\nmortality = 0.3\nfertility = 0.5\ninitial = exp(-age)");
    assert_close(run(study, 0.125, &time, 1).rows[1], exp(120), 1e-3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smooth_rates_give_second_order),
        cmocka_unit_test(jumps_in_age_keep_second_order),
        cmocka_unit_test(jumps_in_time_keep_second_order),
        cmocka_unit_test(crowding_keeps_second_order),
        cmocka_unit_test(a_rate_that_does_not_separate_keeps_second_order),
        cmocka_unit_test(inflow_and_next_together_keep_second_order),
        cmocka_unit_test(the_tolerance_is_met_and_can_be_tightened),
        cmocka_unit_test(a_tolerance_out_of_reach_is_admitted),
        cmocka_unit_test(a_cohort_is_not_smeared),
        cmocka_unit_test(stages_of_any_length_pass_on_every_survivor),
        cmocka_unit_test(nobody_outlives_an_unbounded_mortality),
        cmocka_unit_test(a_huge_last_age_is_as_good_as_none),
        cmocka_unit_test(a_pole_at_birth_is_integrated),
        cmocka_unit_test(harsh_rates_never_make_a_negative_number),
        cmocka_unit_test(a_brief_cull_is_not_stepped_over),
        cmocka_unit_test(overflow_ends_the_run_and_keeps_what_came_before),
        cmocka_unit_test(the_census_adds_up_and_marks_the_harvest),
        cmocka_unit_test(queries_read_ages_births_and_catch),
        cmocka_unit_test(long_work_can_be_abandoned),
        cmocka_unit_test(steady_growth_does_not_drift_with_time),
    };
    return RUN_TESTS(tests);
}
