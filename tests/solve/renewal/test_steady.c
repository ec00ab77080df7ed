/* Steady states of stages and their stability. Expected values are closed forms, or come from
 * reference/renewal.py. */
#include "solve/renewal/renewal.h"
#include "support/renewal_models.h"
#include "support/support.h"

/* A letter for each steady state: the first of "stable" or "unstable", or a question mark. */
static const char *stabilities(Study *study)
{
    const SteadyStates *states = test_steady_states(study);
    char *letters = NEW_ARRAY(test_arena(), char, states->list.count + 1);
    for (int i = 0; i < states->list.count; i++) {
        Error error;
        Stability stability = renewal_verdict(study, &states->list.items[i], 1, &error)->stability;
        letters[i] = "su???"[stability];
    }
    return letters;
}

static Study *recruiting(const char *recruits)
{
    return test_study(arena_printf(test_arena(),
                                   "[parameters]\nf = 2\n[stage fish]\nmax_age = 10\ninitial = 1\n"
                                   "fertility = if(age > 5, f, 0)\nrecruits = %s\n",
                                   recruits));
}

static void the_critical_gamma_is_the_least_over_all_crossings(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        double gamma, omega;
    } rows[] = {
        {RECRUITMENT(FLAT("10")), 4.100115, 0.0837758},
        {RECRUITMENT(FLAT("10") "harvest = 0.1"), 3.250861, 0.2025373},
        {RECRUITMENT(FLAT("10") "harvest = if(age > 20, 0.1, 0)"), 3.279314, 0.1705618},
        {RECRUITMENT(FLAT("10") "harvest = if(age > 20 and age < 40, 0.1, 0)"), 3.225182,
         0.1700504},
        {RECRUITMENT("fertility = age > 20\nharvest = 0.1"), 2.519803, 0.1144465},
        {RECRUITMENT(HUMP), 2.273735, 0.1449074},
        {RECRUITMENT(HUMP "harvest = 0.2"), 2.189148, 0.1706701},
        {RECRUITMENT(FLAT("1") "harvest = 0.005"), 42.37296, 1.050926},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Study *study = test_study(rows[i].model);
        assert_close(test_ask(study, "gamma_critical"), rows[i].gamma, 3e-7);
        assert_close(test_ask(study, "omega"), rows[i].omega, 6e-7);
    }
}

/* The sweep for crossings and the count of roots share nothing but the transform. */
static void roots_cross_at_the_critical_gamma(void **state)
{
    (void)state;
    uint64_t seed = 11;
    for (int trial = 0; trial < 40; trial++) {
        Study *study = test_study(arena_printf(
            test_arena(), RECRUITMENT(FLAT("%g") "harvest = if(age > %g, %g, 0)"),
            3 + 40 * test_random(&seed), 60 * test_random(&seed), 0.2 * test_random(&seed)));
        double critical = test_ask(study, "gamma_critical"), per_f = test_ask(study, "R0/f");
        for (int side = -1; side <= 1; side += 2) {
            Study *near = test_with(study, arena_printf(test_arena(), "f = %.17g",
                                                        exp(critical + side * 1e-3) / per_f));
            assert_near(test_ask(near, "gamma"), critical + side * 1e-3, 1e-8);
            assert_int_equal((int)test_ask(near, "is_stable"), side < 0);
            assert_close(test_ask(near, "eigenvalue_im(1)"), test_ask(study, "omega"), 1e-3);
        }
    }
}

static void breeding_from_birth_never_loses_stability(void **state)
{
    (void)state;
    static const char *const models[] = {RECRUITMENT(FLAT("0")),
                                         RECRUITMENT(FLAT("0") "harvest = 0.1"),
                                         RECRUITMENT("fertility = f\nharvest = 0.1")};
    for (int i = 0; i < COUNT_OF(models); i++) {
        Study *study = test_with(test_study(models[i]), "f = 1e6");
        assert_true(isinf(test_ask(study, "gamma_critical")) && isnan(test_ask(study, "omega")));
        assert_close(test_ask(study, "gamma"), log(test_ask(study, "R0")), 1e-9);
        assert_string_equal(stabilities(study), "us");
    }
}

static void each_law_of_recruitment_has_its_own_gamma(void **state)
{
    (void)state;
    Study *holt = recruiting("births/(1 + births/50)");
    assert_close(test_ask(holt, "equilibrium(births)"), 450, 1e-9);
    assert_close(test_ask(holt, "equilibrium(fish)"), 450, 1e-9);
    assert_close(test_ask(holt, "gamma"), 0.9, 1e-9);
    assert_near(test_ask(holt, "eigenvalue_im(1)"), 0, 0);
    Study *hassell = recruiting("births/(1 + births/50)^3");
    assert_close(test_ask(hassell, "equilibrium(births)"), 50 * (cbrt(10) - 1), 1e-9);
    assert_close(test_ask(hassell, "gamma"), 3 * (1 - 1 / cbrt(10)), 1e-9);
    assert_true(test_ask(hassell, "eigenvalue_im(1)") > 0);
    assert_true(isnan(test_ask(test_with(holt, "f = 0.1"), "gamma")));
    assert_near(test_ask(test_with(holt, "f = 0.1"), "equilibrium(fish)"), 0, 0);
}

static void steady_states_are_found_at_any_scale(void **state)
{
    (void)state;
    for (int power = -9; power <= 12; power++) {
        Study *study = recruiting(arena_printf(test_arena(), "births*exp(-births/1e%d)", power));
        assert_close(test_ask(study, "equilibrium(births)"), log(10) * pow(10, power), 1e-9);
        Study *frog =
            test_with(test_study("frog"), arena_printf(test_arena(), "crowding = 1e%d", -power));
        assert_close(test_ask(frog, "equilibrium(adult)"), 4.7370868802191 * pow(10, power), 1e-8);
    }
}

/* B = 10 B^2/(900 + B^2) times 10 at B = 10 and 90. */
static void depensation_gives_a_threshold_between_two_stable_states(void **state)
{
    (void)state;
    Study *study = recruiting("10*births^2/(900 + births^2)");
    assert_string_equal(stabilities(study), "sus");
    assert_close(test_steady_states(study)->list.items[1].births, 10, 1e-9);
    assert_close(test_ask(study, "equilibrium(births)"), 90, 1e-9);
}

/* How far the total still swings late in a run, as a share of its steady value. */
static double late_swing(Study *study)
{
    Error error;
    const Trajectory *run = study_trajectory(study, &error);
    assert_non_null(run);
    double steady = test_ask(study, "equilibrium(fish)"), swing = 0;
    for (int i = 0; i < run->count; i++)
        if (run->rows[i * run->width] > 0.9 * run->end_time)
            swing = fmax(swing, fabs(run->rows[i * run->width + 1] / steady - 1));
    return swing;
}

static void a_simulation_agrees_on_both_sides_of_the_boundary(void **state)
{
    (void)state;
    Study *below = test_with(test_study("ricker-ages"), "f = 5.5, t = 0..1500");
    Study *above = test_with(below, "f = 9");
    assert_true(test_ask(below, "gamma < gamma_critical and is_stable") == 1);
    assert_true(test_ask(above, "gamma > gamma_critical and not is_stable") == 1);
    assert_true(late_swing(below) < 0.003);
    assert_true(late_swing(above) > 0.1);
}

static void a_disturbance_has_the_roots_of_its_characteristic_equation(void **state)
{
    (void)state;
    Study *ricker = test_with(test_study("ricker-ages"), "f = 10");
    assert_near(test_ask(ricker, "eigenvalue(1)"), 0.0108629202, 1e-9);
    assert_near(test_ask(ricker, "eigenvalue_im(2)"), 0.7606271425, 1e-9);
    assert_near(test_ask(ricker, "eigenvalue_im(4)"), 0.2340143635, 1e-9);
    Study *frog = test_study("frog");
    assert_near(test_ask(frog, "equilibrium(adult)"), 473.709, 5e-4);
    assert_string_equal(stabilities(frog), "us");
    assert_near(test_ask(frog, "eigenvalue(1)"), -0.1968541486, 1e-8);
    assert_near(test_ask(frog, "eigenvalue(2)"), -0.2022941827, 1e-8);
    assert_near(test_ask(frog, "eigenvalue_im(2)"), 1.8450697073, 1e-8);
}

static void hosts_whose_rates_ignore_age_obey_ordinary_equations(void **state)
{
    (void)state;
    Study *study = test_study(AGELESS_HOSTS);
    assert_close(test_ask(study, "equilibrium(d)"), 194.49140359956343, 1e-8);
    assert_close(test_ask(study, "equilibrium(healthy)"), 57.56756162455739, 1e-8);
    assert_close(test_ask(study, "equilibrium(sick)"), 92.97007278404479, 1e-8);
    assert_near(test_ask(study, "eigenvalue(1)"), -0.09012811064651716, 1e-8);
    assert_near(test_ask(study, "eigenvalue_im(1)"), 0.3210683382101175, 1e-8);
    assert_string_equal(stabilities(study), "uus");
    assert_close(test_ask(study, "R0"), 5, 1e-9);
}

/* Without it there are 800 hosts, and its own R0 is b (5/7) (1.6/5.6). */
static void a_parasite_invades_only_above_its_threshold(void **state)
{
    (void)state;
    Study *below = test_with(test_study(AGELESS_HOSTS), "b = 4.85");
    assert_string_equal(stabilities(below), "us");
    assert_close(test_ask(below, "equilibrium(healthy + 1e6*sick)"), 800, 1e-9);
    assert_string_equal(stabilities(test_with(below, "b = 4.95")), "uus");
}

static void a_resource_beside_the_stages_sets_their_low_density(void **state)
{
    (void)state;
    Study *study =
        test_study("[equations]\nF' = F*ln(50/F) - 0.1*F*grazer\nC' = grazer\n"
                   "[stage grazer]\nmortality = 1\nfertility = F/10\ninitial = exp(-age)");
    assert_close(test_ask(study, "R0"), 5, 1e-9);
    assert_close(test_ask(study, "equilibrium(grazer)"), 10 * log(5), 1e-8);
    assert_true(isnan(test_ask(study, "equilibrium(C)")));
    /* The Jacobian is ((-1, -1), (ln 5, 0)). */
    assert_near(test_ask(study, "eigenvalue(1)"), -0.5, 1e-8);
    assert_near(test_ask(study, "eigenvalue_im(1)"), sqrt(log(5) - 0.25), 1e-8);
}

/* u' = -u^2 from u(0) = b gives ln(1 + b) members, who must bear b young. */
static void members_may_crowd_only_their_own_age(void **state)
{
    (void)state;
    Study *study = test_study("[stage a]\nmax_age = 1\nmortality = density(a)\n"
                              "fertility = 9/ln(10)\ninitial = 1");
    assert_close(test_ask(study, "equilibrium(a)"), log(10), 1e-8);
    assert_close(test_ask(study, "stable_density(0.5)"), 9 / 5.5 / log(10), 1e-8);
    assert_string_equal(stabilities(study), "us");
}

static void newcomers_without_parents_have_no_R0(void **state)
{
    (void)state;
    Study *study = test_study("[stage a]\nmax_age = 2\nmortality = 1\ninflow = 3\ninitial = 1");
    assert_true(isnan(test_ask(study, "R0")));
    assert_close(test_ask(study, "equilibrium(a)"), 3 * (1 + exp(-2)), 1e-9);
    assert_string_equal(stabilities(study), "s");
    assert_close(test_ask(recruiting("7"), "equilibrium(fish)"), 70, 1e-9);
}

static void a_centre_and_an_R0_of_one_are_left_undetermined(void **state)
{
    (void)state;
    Study *level = test_study("[stage a]\nmax_age = 4\nfertility = 0.25\ninitial = 1");
    assert_string_equal(stabilities(level), "?");
    assert_true(test_steady_states(level)->continuum && !test_steady_states(level)->complete);
    assert_string_equal(
        stabilities(test_study("[equations]\nx' = x*(1 - y)\n[stage y]\nmortality = 1\n"
                               "fertility = x\ninitial = exp(-age)")),
        "u?");
}

static void a_jump_that_moves_with_density_leaves_stability_undetermined(void **state)
{
    (void)state;
    Study *study = test_study(
        "[stage a]\nmortality = 1\nfertility = if(age > 1 + a/100, 20, 0)\ninitial = exp(-age)");
    assert_close(test_ask(study, "equilibrium(a)"), 100 * (log(20) - 1), 1e-8);
    assert_string_equal(stabilities(study), "u?");
}

static void endless_breeding_has_no_steady_state_with_members(void **state)
{
    (void)state;
    assert_string_equal(stabilities(test_study(RECRUITMENT("fertility = age > 20"))), "u");
}

static void recruits_with_no_slope_at_zero_have_an_unbounded_R0(void **state)
{
    (void)state;
    Study *study = recruiting("sqrt(births)");
    assert_true(isinf(test_ask(study, "R0")) && isinf(test_ask(study, "growth_rate")));
    assert_close(test_ask(study, "equilibrium(births)"), 100, 1e-9);
}

static void a_seasonal_chain_grows_as_fast_as_its_simulation(void **state)
{
    (void)state;
    Study *study = test_with(test_study(SEASONAL_FROG("abs(sin(pi*t))")), "t = 0..250");
    assert_close(test_ask(study, "ln(at(adult, 250)/at(adult, 150))/100"),
                 test_ask(study, "growth_rate"), 1e-3);
}

static void a_steady_state_is_found_however_few_are_recruited(void **state)
{
    (void)state;
    /* Births are 1000 ln R0, recruits are births over R0, and each lives for `lived`. */
    double lived = -expm1(-0.005 * 65) / 0.005, breeding = lived + expm1(-0.005) / 0.005;
    for (int G = 22; G < 200; G += 40) {
        Study *study = test_with(test_study("ricker-harvest"),
                                 arena_printf(test_arena(), "G = %d, T = 1, delta = 0.005", G));
        double R0 = exp(G) * breeding / 64;
        assert_close(test_ask(study, "equilibrium(fish)"), 1000 * log(R0) / R0 * lived, 1e-7);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_critical_gamma_is_the_least_over_all_crossings),
        cmocka_unit_test(roots_cross_at_the_critical_gamma),
        cmocka_unit_test(breeding_from_birth_never_loses_stability),
        cmocka_unit_test(each_law_of_recruitment_has_its_own_gamma),
        cmocka_unit_test(steady_states_are_found_at_any_scale),
        cmocka_unit_test(depensation_gives_a_threshold_between_two_stable_states),
        cmocka_unit_test(a_simulation_agrees_on_both_sides_of_the_boundary),
        cmocka_unit_test(a_disturbance_has_the_roots_of_its_characteristic_equation),
        cmocka_unit_test(hosts_whose_rates_ignore_age_obey_ordinary_equations),
        cmocka_unit_test(a_parasite_invades_only_above_its_threshold),
        cmocka_unit_test(a_resource_beside_the_stages_sets_their_low_density),
        cmocka_unit_test(members_may_crowd_only_their_own_age),
        cmocka_unit_test(newcomers_without_parents_have_no_R0),
        cmocka_unit_test(a_centre_and_an_R0_of_one_are_left_undetermined),
        cmocka_unit_test(a_jump_that_moves_with_density_leaves_stability_undetermined),
        cmocka_unit_test(endless_breeding_has_no_steady_state_with_members),
        cmocka_unit_test(recruits_with_no_slope_at_zero_have_an_unbounded_R0),
        cmocka_unit_test(a_seasonal_chain_grows_as_fast_as_its_simulation),
        cmocka_unit_test(a_steady_state_is_found_however_few_are_recruited),
    };
    return RUN_TESTS(tests);
}
