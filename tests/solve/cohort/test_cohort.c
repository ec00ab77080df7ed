/* Expected values are closed forms, or come from a separate simulation, reference/chance.py. */
#include "solve/cohort/ensemble.h"
#include "solve/numeric/draw.h"
#include "solve/study/census.h"
#include "support/support.h"

static Study *santos(const char *settings)
{
    return test_with(test_study("santos"), settings);
}

static Study *cohort(const char *keys)
{
    return test_study(arena_printf(test_arena(), "[cohort]\n%s\n", keys));
}

static void santos_table_holds_within_three_percent(void **state)
{
    static const struct {
        const char *settings;
        double adults, potential;
    } rows[] = {
        {"rounded = 1, hauls = 0", 334, 1.86},  {"rounded = 1, hauls = 10", 233, 1.17},
        {"rounded = 0, hauls = 0", 333, 2.78},  {"rounded = 0, hauls = 10", 234, 1.77},
        {"rounded = 0, hauls = 20", 187, 1.28},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Study *study = santos(rows[i].settings);
        assert_close(test_ask(study, "expected(adults, 20, 40)"), rows[i].adults, 0.03);
        assert_close(test_ask(study, "expected(potential, 20, 40)"), rows[i].potential, 0.03);
        assert_true(test_ask(study, "risk(40)") == 0);
    }
}

static void rounded_births_die_out_when_few_or_fished_hard(void **state)
{
    assert_true(test_ask(santos("rounded = 1, hauls = 20"), "risk(40)") == 1);
    for (int hauls = 0; hauls <= 20; hauls += 10) {
        Study *study =
            santos(arena_printf(test_arena(), "rounded = 1, births = 0.5, hauls = %d", hauls));
        assert_true(test_ask(study, "risk()") == 1);
    }
}

static void total_mortality_is_linear_in_effort(void **state)
{
    for (int hauls = 0; hauls <= 20; hauls += 5) {
        Study *study =
            santos(arena_printf(test_arena(), "hauls = %d, room = 2000, t = 0..4", hauls));
        assert_close(test_ask(study, "expected(mortality, 0, 4)"), 0.357 + 0.0202 * hauls, 0.005);
    }
}

static void a_depleted_stock_recovers_unless_births_are_rounded(void **state)
{
    Study *poisson = santos("hauls = 45, stop = 10, rounded = 0");
    assert_true(test_ask(poisson, "expected(potential, 9)") < 0.5);
    assert_true(test_ask(poisson, "expected(catch, 10, 40)") == 0);
    assert_close(test_ask(poisson, "expected(adults, 30, 40)"), 333, 0.03);

    Study *rounded = santos("hauls = 20, stop = 12, rounded = 1");
    assert_true(test_ask(rounded, "expected(adults, 12)") > 5);
    assert_true(test_ask(rounded, "risk(40)") > 0.98);
}

static void survivors_are_binomial_however_the_year_is_sliced(void **state)
{
    Study *study =
        cohort("max_age = 3\ninitial = if(age = 1, 1000, 0)\nsurvival = 0.8\nslices = 7\n"
               "hauls = 3\ncapture = 0.1\nruns = 4000\n[ranges]\nt = 0..3");
    double p = 0.8 * pow(0.9, 3), deviation = sqrt(1000 * p * (1 - p));
    assert_near(test_ask(study, "expected(adults, 1)"), 1000 * p, 1);
    assert_close(test_ask(study, "spread(adults, 1)"), deviation, 0.04);
    assert_near(test_ask(study, "quantile(adults, 1, 97.5%)"), 1000 * p + 1.96 * deviation, 3);
    assert_near(test_ask(study, "expected(adults - catch - deaths, 0) - expected(adults, 1)"), 0,
                1e-9);
    assert_true(test_ask(study, "risk(2)") == 0);
    assert_true(test_ask(study, "risk(3)") == 1);
}

/* With the haul in the first or second half of the year, 0.5 or 0.5*0.6 of the stock is caught. */
static void a_late_haul_finds_fewer_and_spares_their_births(void **state)
{
    Study *study = cohort("max_age = 2\ninitial = 5e5\nsurvival = 0.36\nslices = 2\ncapture = 0.5\n"
                          "fertility = if(age = 1, 0, 4)\n[ranges]\nt = 0..1");
    assert_close(test_ask(study, "quantile(catch, 0, 0.8)"), 5e5, 0.002);
    assert_close(test_ask(study, "quantile(catch, 0, 0.2)"), 3e5, 0.002);
    assert_close(test_ask(study, "quantile(young, 0, 0.2)"), 1e6 * (0.3 + 0.18), 0.003);
    assert_close(test_ask(study, "quantile(young, 0, 0.8)"), 1e6 * (0.6 + 0.18), 0.003);
}

/* One annual founder is a Galton-Watson process: q(t + 1) = exp(m (q(t) - 1)). */
static void risk_matches_the_branching_process(void **state)
{
    Study *study =
        cohort("max_age = 1\ninitial = 1\nfertility = 1.5\nruns = 5000\n[ranges]\nt = 0..5");
    double q = 0;
    for (int t = 1; t <= 10; t++) {
        q = exp(1.5 * (q - 1));
        assert_near(test_ask(study, arena_printf(test_arena(), "risk(%d)", t)), q, 0.025);
    }
}

static void weather_is_shared_by_all_in_a_year(void **state)
{
    Study *study = cohort("max_age = 1\ninitial = 1e6\nweather = 0.2\nfertility = exp(weather)\n"
                          "runs = 3000\n[ranges]\nt = 0..9");
    assert_close(test_ask(study, "spread(ln(adults), 9)"), 0.2 * 3, 0.05);
}

static void room_may_depend_on_the_young(void **state)
{
    Study *study =
        cohort("max_age = 1\ninitial = 100\nfertility = 3\nroom = young/(1 + young/3e4)");
    assert_close(test_ask(study, "expected(adults, 15, 20)"), 2e4, 0.005);
}

static void a_seed_repeats_its_run_and_another_does_not(void **state)
{
    double first = test_ask(santos("hauls = 10, t = 0..5"), "at(adults + 1000 young, 5)");
    Study *longer = santos("hauls = 10, t = 0..9");
    Error error;
    const double *row = study_ensemble(longer, &error)->runs[0].rows + 5 * 6;
    assert_true(row[1] + 1000 * row[2] == first);

    const AgeGroup *ages = study_census(longer, (CensusPlan){0}, &error)->groups.items;
    double counted = 0;
    for (int i = 0; i < ages->bins; i++)
        counted += ages->counts[5 * ages->bins + i];
    assert_true(counted == row[1]);

    Study *other = santos("hauls = 10, t = 0..5");
    other->scenario.seed++;
    assert_true(test_ask(other, "at(adults + 1000 young, 5)") != first);
}

static void fractions_of_an_animal_add_up_at_the_start(void **state)
{
    assert_true(test_ask(santos("t = 0..1"), "adults") == 333);
    assert_true(test_ask(santos("t = 0..1, room = 10"), "at(adults, 0)") == 33);
}

static void draws_keep_their_mean_and_variance_past_32_bits(void **state)
{
    static const double cases[][2] = {{1e9, 0.3}, {1e13, 0.3}, {1e13, 1e-12}, {1e12, 1 - 1e-10}};
    gsl_rng rng = draw_new(test_arena());
    draw_seed(&rng, 1, 0);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        double n = cases[i][0], p = cases[i][1], sum = 0, squares = 0;
        for (int k = 0; k < 10000; k++) {
            double z = (draw_binomial(&rng, n, p) - n * p) / sqrt(n * p * (1 - p));
            sum += z;
            squares += z * z;
        }
        assert_near(sum / 10000, 0, 0.04);
        assert_near(squares / 10000, 1, 0.06);
    }
}

static void endless_growth_is_reported(void **state)
{
    Study *study = cohort("max_age = 1\ninitial = 100\nfertility = 1000\n[ranges]\nt = 0..100");
    Error error;
    assert_int_equal(study_trajectory(study, &error)->ending, ENDING_BLOW_UP);
    assert_null(study_ensemble(study, &error));
    assert_contains(error.message, "past all counting");
}

static void an_impossible_rate_is_an_error_at_its_line(void **state)
{
    Error error;
    assert_null(
        study_trajectory(cohort("max_age = 3\ninitial = 5\nfertility = 4 - age - t"), &error));
    assert_int_equal(error.line, 4);
    assert_contains(error.message, "fertility is -1 at age 3 when t = 2");
    assert_null(study_ensemble(santos("q = 2"), &error));
    assert_contains(error.message, "capture is 2, but must be a chance from 0 to 1");
}

static bool at_once(void *context, double done)
{
    (void)context;
    (void)done;
    return true;
}

static void work_is_bounded(void **state)
{
    Error error;
    assert_null(study_ensemble(santos("t = 0..1e6"), &error));
    assert_contains(error.message, "too much to simulate");
    assert_null(study_trajectory(santos("t = 0..1e300"), &error));

    Study *study = santos("hauls = 1");
    study->scenario.watch = &(Watch){at_once, NULL};
    assert_null(study_ensemble(study, &error));
    study->scenario.watch = NULL;
    study->scenario.coarse = true;
    assert_in_range(study_ensemble(study, &error)->count, 3, 15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(santos_table_holds_within_three_percent),
        cmocka_unit_test(rounded_births_die_out_when_few_or_fished_hard),
        cmocka_unit_test(total_mortality_is_linear_in_effort),
        cmocka_unit_test(a_depleted_stock_recovers_unless_births_are_rounded),
        cmocka_unit_test(survivors_are_binomial_however_the_year_is_sliced),
        cmocka_unit_test(a_late_haul_finds_fewer_and_spares_their_births),
        cmocka_unit_test(risk_matches_the_branching_process),
        cmocka_unit_test(weather_is_shared_by_all_in_a_year),
        cmocka_unit_test(room_may_depend_on_the_young),
        cmocka_unit_test(a_seed_repeats_its_run_and_another_does_not),
        cmocka_unit_test(fractions_of_an_animal_add_up_at_the_start),
        cmocka_unit_test(draws_keep_their_mean_and_variance_past_32_bits),
        cmocka_unit_test(endless_growth_is_reported),
        cmocka_unit_test(an_impossible_rate_is_an_error_at_its_line),
        cmocka_unit_test(work_is_bounded),
    };
    return RUN_TESTS(tests);
}
