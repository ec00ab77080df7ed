/* The values of the chapter on age that a simulation can show. */
#include "support/support.h"

static double growth(Study *study, const char *total, double from, double to)
{
    return test_ask(study, arena_printf(test_arena(), "ln(at(%s, %g)/at(%s, %g))", total, to, total,
                                        from)) /
           (to - from);
}

static void a_breeding_window_grows_at_lotkas_rate(void **state)
{
    (void)state;
    Study *study =
        test_study("[stage n]\nmax_age = 20\nmortality = 0.1\ninitial = 10\n"
                   "fertility = if(age >= 2 and age <= 10, 0.4, 0)\n[ranges]\nt = 0..120");
    assert_close(growth(study, "n", 80, 120), 0.1136788, 1e-4);
    assert_close(test_ask(study, "share(n, 0, 2, 120)"), 0.352683, 1e-4);
}

static void harvest_by_age_and_season_slows_growth(void **state)
{
    (void)state;
    const struct {
        const char *harvest;
        double rate;
    } cases[] = {{"0", 0.2},
                 {"0.2", 0},
                 {"if(age > 2, 0.2, 0)", 0.1337209},
                 {"if(age > 2 and age < 5, 0.2, 0)", 0.1456323},
                 {"if(age > 2 and mod(t, 1) >= 0.75, 0.2, 0)", 0.182098},
                 {"0.2 (age > 2) pulse(t + 0.25, 1, 0.25)", 0.182098}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Study *study = test_study(arena_printf(test_arena(),
                                               "[stage n]\nmortality = 0.3\nfertility = 0.5\n"
                                               "initial = exp(-age)\nharvest = %s",
                                               cases[i].harvest));
        assert_near(growth(study, "n", 40, 60), cases[i].rate, 2e-5);
    }
}

static void crowding_holds_the_adult_frogs(void **state)
{
    (void)state;
    assert_close(test_ask(test_study("frog"), "at(adult, 200)"), 473.709, 1e-4);
}

static void uncrowded_frogs_grow_at_lotkas_rate(void **state)
{
    (void)state;
    Study *study = test_with(test_study("frog"), "crowding = 0");
    study->scenario.coarse = true;
    assert_close(growth(study, "adult", 90, 120), 0.554865, 1e-4);
}

static void the_first_eggs_reach_adulthood_as_survival_says(void **state)
{
    (void)state;
    /* They start at all ages, so miss some of the egg's mortality; they mature over 20 days. */
    Study *study = test_with(test_study("frog"), "crowding = 0, eggs = 0");
    double egg = -log(0.01), adult = -log(0.8), days = 20 / 365.0, gap = (egg - adult) * days;
    double matured = 40000 * 0.01597498 * expm1(gap) / gap;
    assert_close(test_ask(study, "at(adult, 5)"), matured * exp(-adult * (2 - 110 / 365.0)), 1e-4);
}

static void seasonal_frogs_follow_the_renewal_equation(void **state)
{
    (void)state;
    Study *study = test_study(
        "[stage egg]\nmax_age = 20/365\nmortality = -ln(0.01)\nrecruits = births + 1000(t < 1)\n"
        "next = tadpole\n[stage tadpole]\nmax_age = 90/365\nmortality = -ln(0.01)\n"
        "next = juvenile\n[stage juvenile]\nmax_age = 3\nmortality = -ln(0.4)\nnext = adult\n"
        "[stage adult]\nmax_age = 5\nmortality = 2exp(-age)/(5 - age)\noffspring = egg\n"
        "fertility = 30 age^2 (5 - age) abs(sin(pi t))\n[ranges]\nt = 0..10");
    /* From reference/renewal.py. */
    assert_close(test_ask(study, "at(adult, 6)"), 10.47479, 1e-3);
    assert_close(test_ask(study, "births_at(egg, 5.5)"), 3113.601, 1e-3);
    assert_close(test_ask(study, "final(adult)"), 65.42676, 1e-3);
}

static void ricker_recruitment_settles_or_cycles_as_gamma_says(void **state)
{
    (void)state;
    /* Here R0 = 10 f (e^-1 - e^-6.5), and gamma = ln R0 is critical at 3.250861. */
    double per_f = 10 * (exp(-1) - exp(-6.5));
    for (int side = -1; side <= 1; side += 2) {
        double gamma = 3.250861 + 0.15 * side;
        Study *study =
            test_with(test_study("ricker-ages"),
                      arena_printf(test_arena(), "f = %.9g, t = 0..3000", exp(gamma) / per_f));
        double swing = test_ask(study, "peak(fish, 2900, 3000)/trough(fish, 2900, 3000) - 1");
        assert_true(side < 0 ? swing < 1e-3 : swing > 0.1);
        if (side < 0)
            assert_close(test_ask(study, "final(fish)"),
                         1e4 * gamma * exp(-gamma) * (1 - exp(-6.5)), 1e-3);
    }
}

#define PARASITE                                                                                   \
    "[parameters]\nb = 20\nxi = 0.01\nextra = 0\n[start]\nE = 1\nL = 0\nD = 0\n"                   \
    "[ranges]\nt = 0..10\n[equations]\nE' = b*D - 5E - 2E\nL' = 5E - xi*(well + ill)*L - 10L\n"    \
    "D' = xi*(well + ill)*L - 3D\n"

static void host_classes_add_up_to_the_host_alone(void **state)
{
    (void)state;
    Study *both = test_study(PARASITE "[stage well]\nmax_age = 6\nmortality = age/10 + xi*L\n"
                                      "fertility = if(age > 1, 0.4, 0)\ninitial = 200\n"
                                      "[stage ill]\nmax_age = 6\nmortality = age/10\n"
                                      "inflow = xi*L*density(well)\noffspring = well\n"
                                      "fertility = if(age > 1, 0.4, 0)");
    Study *alone = test_study("[stage n]\nmax_age = 6\nmortality = age/10\ninitial = 200\n"
                              "fertility = if(age > 1, 0.4, 0)\n[ranges]\nt = 0..10");
    assert_true(test_ask(both, "final(ill/well)") > 0.2);
    assert_close(test_ask(both, "final(well + ill)"), test_ask(alone, "final(n)"), 2e-4);
    assert_close(test_ask(both, "between(well, 2, 3, 10) + between(ill, 2, 3, 10)"),
                 test_ask(alone, "between(n, 2, 3, 10)"), 2e-4);
}

#define AGELESS_HOSTS                                                                              \
    "[stage well]\nmortality = 1 + xi*L\nfertility = 1\ninitial = 1000exp(-age)\n[stage ill]\n"    \
    "mortality = 1 + extra\ninflow = xi*L*density(well)\nfertility = 1\noffspring = well"

static void with_rates_that_ignore_age_the_totals_obey_odes(void **state)
{
    (void)state;
    Study *aged = test_with(test_study(PARASITE AGELESS_HOSTS), "extra = 0.5");
    Study *flow = test_with(test_study(PARASITE "well' = ill - xi*L*well\n"
                                                "ill' = xi*L*well - (1 + extra)*ill"),
                            "extra = 0.5, well = 1000, ill = 0");
    const char *const questions[] = {"final(well)", "final(ill)", "final(E)", "final(L)",
                                     "at(D, 3)"};
    for (int i = 0; i < COUNT_OF(questions); i++)
        assert_close(test_ask(aged, questions[i]), test_ask(flow, questions[i]), 1e-3);
}

static void the_parasite_invades_only_above_its_threshold(void **state)
{
    (void)state;
    /* (b/3)(5/7)(10/20) = 1 at b = 8.4 */
    Study *study = test_study(PARASITE AGELESS_HOSTS);
    assert_true(growth(test_with(study, "b = 8.3"), "D", 5, 10) < -0.01);
    assert_near(growth(test_with(study, "b = 8.4"), "D", 5, 10), 0, 1e-3);
    assert_true(growth(test_with(study, "b = 8.5"), "D", 5, 10) > 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_breeding_window_grows_at_lotkas_rate),
        cmocka_unit_test(harvest_by_age_and_season_slows_growth),
        cmocka_unit_test(crowding_holds_the_adult_frogs),
        cmocka_unit_test(uncrowded_frogs_grow_at_lotkas_rate),
        cmocka_unit_test(the_first_eggs_reach_adulthood_as_survival_says),
        cmocka_unit_test(seasonal_frogs_follow_the_renewal_equation),
        cmocka_unit_test(ricker_recruitment_settles_or_cycles_as_gamma_says),
        cmocka_unit_test(host_classes_add_up_to_the_host_alone),
        cmocka_unit_test(with_rates_that_ignore_age_the_totals_obey_odes),
        cmocka_unit_test(the_parasite_invades_only_above_its_threshold),
    };
    return RUN_TESTS(tests);
}
