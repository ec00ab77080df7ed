/* Epidemics by age, and populations whose only deaths come from crowding. Expected values are
 * closed forms, or come from reference/epidemics.py. */
#include "solve/renewal/renewal.h"
#include "support/support.h"

#define BY_AGE "[stage I]\nmax_age = 5\ninitial = 1\n"
#define RECOVERING "[stage I]\nmortality = 0.2\ninitial = exp(-age)\n"
#define START(others) "[start]\nS = 1000\n" others "\n[equations]\n"
#define CLOSED START("")
#define BORN "[stage S]\nrecruits = 1000\ninitial = exp(-age)\n"

static Stability stability_of(Study *study, int index)
{
    Error error;
    const SteadyStability *verdict =
        renewal_verdict(study, &test_steady_states(study)->list.items[index], 1, &error);
    if (!verdict)
        fail_msg("%s", error.message);
    return verdict->stability;
}

static void a_closed_population_is_invaded_where_its_start_leads(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        double R0, rate, susceptible;
    } rows[] = {
        {CLOSED "S' = -0.0005 S total(I)\n" BY_AGE "fertility = 0.0005 S", 2.5, 0.4463223768, 1000},
        {CLOSED "S' = -0.0005 S total(I)\n" BY_AGE "recruits = 0.0005 S total(I)", 2.5,
         0.4463223768, 1000},
        {START("V = 0") "S' = -0.01 S V\nV' = 0.1 total(I) - 0.5 V\n" BY_AGE "recruits = 0.01 S V",
         10, 0.7704240977, 1000},
        {CLOSED "S' = -0.00025 S M total(I)\nM' = 2 - M\n" BY_AGE "fertility = 0.00025 S M", 2.5,
         0.4463223768, 1000},
        {CLOSED "S' = -0.001 S total(I)\n[stage E]\nmax_age = 2\nnext = I\ninitial = 1\n"
                "[stage I]\nmax_age = 3\nfertility = 0.001 S\noffspring = E",
         3, 0.3251265452, 1000},
        {CLOSED "S' = (0.2 - 0.0005 S) total(I)\n" RECOVERING "fertility = 0.0005 S", 2.5, 0.3,
         1000},
        {CLOSED "S' = (0.2 - 0.5 S/(S + total(I))) total(I)\n" RECOVERING
                "fertility = 0.5 S/(S + total(I))",
         2.5, 0.3, 1000},
        {START("R = 200") "S' = 0.1 R - 0.0005 S total(I)\nR' = 0.2 total(I) - 0.1 R\n" RECOVERING
                          "fertility = 0.0005 S",
         3, 0.4, 1200},
        {START("R = 1000") "S' = -0.5 S total(I)/(S + R)\nR' = 0.2 total(I)\n" RECOVERING
                           "fertility = 0.5 S/(S + R)",
         1.25, 0.05, 1000},
        {START("R = 0") "S' = 0.02 (S + total(I) + R) - 0.02 S - 0.0005 S total(I)\n"
                        "R' = 0.18 total(I) - 0.02 R\n" RECOVERING "fertility = 0.0005 S",
         2.5, 0.3, 1000},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Study *study = test_study(rows[i].model);
        assert_close(test_ask(study, "R0"), rows[i].R0, 1e-7);
        assert_close(test_ask(study, "growth_rate"), rows[i].rate, 1e-7);
        assert_close(test_ask(study, "equilibrium(S)"), rows[i].susceptible, 1e-7);
        assert_true(test_steady_states(study)->continuum);
        assert_int_equal(test_steady_states(study)->list.count, 1);
        assert_int_equal(stability_of(study, 0), STABILITY_UNSTABLE);
    }
}

static void recruits_that_read_a_total_or_a_vector_are_offspring(void **state)
{
    (void)state;
    Study *study =
        test_study("[stage j]\nmax_age = 1\nnext = a\ninitial = 1\n"
                   "recruits = 2 total(a) exp(-total(a)/100)\n[stage a]\nmortality = 0.5");
    assert_close(test_ask(study, "R0"), 4, 1e-7);
    assert_close(test_ask(study, "growth_rate"), 0.5988672783, 1e-7);
    assert_close(test_ask(study, "generation_time"), 3, 1e-6);
    study =
        test_study("[equations]\nS' = 10 - 0.01 S - 0.0001 S V\nV' = 0.1 total(I) - 0.5 V\n" BY_AGE
                   "recruits = 0.0001 S V");
    assert_close(test_ask(study, "R0"), 0.1, 1e-7);
    assert_close(test_ask(study, "growth_rate"), -0.3598152386, 1e-7);
}

static void crowding_alone_sets_a_steady_state(void **state)
{
    (void)state;
    static const char young[] = "[stage j]\nmax_age = 1\nnext = w\n";
    static const struct {
        const char *before, *rates;
        double total;
    } rows[] = {
        {"", "mortality = 0.01 total(w)\nfertility = 1", 100},
        {"", "harvest = (total(w)/50)^2\nfertility = 4", 100},
        {"", "mortality = 0.01 total(w)\nfertility = if(age > 1, 2, 0)", 85.2605502},
        {young, "mortality = 0.01 total(w)\nfertility = 2\noffspring = j", 200},
        {young, "mortality = 0.01 total(j)\nfertility = 2\noffspring = j", 100},
        {"[equations]\nP' = P (0.01 total(w) - 0.5 - 0.1 P)\n", "mortality = 0.2 P\nfertility = 1",
         100},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Study *study = test_study(arena_printf(test_arena(), "%s[stage w]\ninitial = exp(-age)\n%s",
                                               rows[i].before, rows[i].rates));
        assert_close(test_ask(study, "equilibrium(w)"), rows[i].total, 1e-7);
        assert_int_equal(test_steady_states(study)->list.count, 2);
        assert_int_equal(stability_of(study, 0), STABILITY_UNSTABLE);
        assert_int_equal(stability_of(study, 1), STABILITY_STABLE);
    }
}

static void an_infection_that_only_flows_in_can_be_endemic(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        double susceptible, infected;
    } rows[] = {
        {BORN "max_age = 70\nmortality = 0.0001 total(I)\n"
              "[stage I]\nmax_age = 70\nmortality = 1\ninflow = 0.0001 total(I) density(S)",
         10001.02035, 998.9796508},
        {BORN "mortality = 0.02 + 0.0001 total(I)\n"
              "[stage I]\nmortality = 1\ninflow = 0.0001 total(I) density(S)",
         10000, 800},
        {BORN "mortality = 0.02 + 0.0001 total(I)\n"
              "[stage E]\nmortality = 2\ninflow = 0.0001 total(I) density(S)\n"
              "[stage I]\nmortality = 1\ninflow = density(E)",
         20000, 300},
        {BORN "max_age = 70\nmortality = 0.00001 total(I)\n"
              "[stage I]\nmax_age = 70\nmortality = 1\ninflow = 0.00001 total(I) density(S)",
         70000, 0},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Study *study = test_study(rows[i].model);
        assert_close(test_ask(study, "equilibrium(S)"), rows[i].susceptible, 1e-7);
        assert_close(test_ask(study, "equilibrium(I)"), rows[i].infected, 1e-7);
    }
    Study *study = test_study(rows[0].model);
    assert_int_equal(stability_of(study, 0), STABILITY_UNSTABLE);
    assert_int_equal(stability_of(study, 1), STABILITY_STABLE);
}

static void eq_says_what_it_took_for_low_density(void **state)
{
    (void)state;
    const char *file = test_file("closed.ini", CLOSED "S' = -S total(I)\n" BY_AGE "fertility = S");
    assert_contains(POPTUTOR("eq", file).out, "can rest anywhere");
    file = test_file("vaccinated.ini", CLOSED "S' = -S (1 + total(I))\n" BY_AGE "fertility = S");
    assert_contains(POPTUTOR("eq", file).out, "R0 is 0 because");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_closed_population_is_invaded_where_its_start_leads),
        cmocka_unit_test(recruits_that_read_a_total_or_a_vector_are_offspring),
        cmocka_unit_test(crowding_alone_sets_a_steady_state),
        cmocka_unit_test(an_infection_that_only_flows_in_can_be_endemic),
        cmocka_unit_test(eq_says_what_it_took_for_low_density),
    };
    return RUN_TESTS(tests);
}
