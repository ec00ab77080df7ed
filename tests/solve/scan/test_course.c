/* The bifurcations that the lessons teach, against their closed forms. */
#include "support/scan_models.h"
#include "support/scans.h"

#define assert_scan(scan, kinds, counts)                                                           \
    do {                                                                                           \
        assert_string_equal(test_scan_kinds(scan), kinds);                                         \
        assert_string_equal(test_scan_counts(scan), counts);                                       \
    } while (0)

/* r (K - K0)^2 / (4 K K0) */
static const double cliff = 0.3 * 400 * 400 / (4 * 500 * 100);

static void a_saturating_agent_eradicates_only_if_it_outpaces_the_pest(void **state)
{
    (void)state;
    Study *study = test_study(SATURATING_AGENT);
    assert_scan(test_scan(study, "q", 0, 10), "transcritical", "1/2 1/1");
    assert_close(test_ask(study, "transcritical(q, 0, 10)"), 0.4 * 3 * 0.5 / (0.8 - 0.5), 1e-8);
    assert_scan(test_scan(test_with(study, "mu = 0.45"), "q", 0, 1e4), "", "1/2");
    assert_true(isnan(test_ask(test_with(study, "mu = 0.5"), "transcritical(q, 0, 1e4)")));
}

static void mass_action_eradicates_at_r_lambda_over_b(void **state)
{
    (void)state;
    Study *study = test_study(MASS_ACTION_AGENT);
    assert_scan(test_scan(study, "q", 0, 30), "transcritical", "1/2 1/1");
    assert_close(test_ask(study, "transcritical(q, 0, 30)"), 0.5 * 0.4 / 0.02, 1e-8);
    assert_close(test_ask(study, "transcritical(q, 0, 30, Q)"), 0.5 / 0.02, 1e-8);
}

static void a_gompertz_pest_is_never_eradicated(void **state)
{
    (void)state;
    const Scan *scan = test_scan(test_study(GOMPERTZ_PEST), "q", 0, 1000);
    assert_scan(scan, "", "1/2");
    for (int b = 0; b < scan->branches.count; b++) {
        const Branch *branch = &scan->branches.items[b];
        double pest = LIST_LAST(branch->points).at[0];
        if (branch->stability == STABILITY_STABLE)
            assert_close(pest, 1000 * exp(-100), 1e-4);
        else
            assert_true(pest == 0 && branch->stability == STABILITY_UNSTABLE);
    }
}

static void a_living_agent_eradicates_at_r_over_k(void **state)
{
    (void)state;
    Study *study = test_study(LIVING_AGENT);
    assert_scan(test_scan(study, "b", 0, 0.02), "transcritical", "1/4 1/3");
    assert_close(test_ask(study, "transcritical(b, 0, 0.02)"), 0.5 / 1000, 1e-8);
}

static void the_curing_dose_is_found_in_any_range(void **state)
{
    (void)state;
    static const double ends[] = {11, 20, 7200, 1e5};
    for (int i = 0; i < COUNT_OF(ends); i++) {
        const Scan *scan = test_scan(test_study(CHEMOTHERAPY), "q", 0, ends[i]);
        assert_scan(scan, "transcritical transcritical", "1/4 1/3 1/2");
        const Bifurcation *cure = &scan->events.items[0];
        assert_close(cure->point.value, 10.41208, 1e-6);
        assert_true(cure->point.at[0] == 0 && cure->stable_below && cure->stable_above);
        assert_close(scan->events.items[1].point.value, 4.16 * 2e3 * 0.01 / 7.99, 1e-8);
    }
    Study *study = test_study(CHEMOTHERAPY);
    assert_close(test_ask(study, "transcritical(q, 0, 1e9)"), 10.41208, 1e-6);
    assert_close(test_ask(study, "transcritical(q, 1e9, 0)"), 4.16 * 5e6 * 0.001 / 0.079, 1e-8);
}

static void a_quota_folds_at_the_maximum_sustainable_yield(void **state)
{
    (void)state;
    Study *study = test_study(QUOTA);
    const Scan *scan = test_scan(study, "h", 0, 150);
    assert_scan(scan, "fold", "1/2 0/0");
    assert_true(scan->events.items[0].stable_below && !scan->events.items[0].stable_above);
    assert_close(test_ask(study, "fold(h, 0, 150)"), 0.8 * 500 / 4, 1e-9);
    assert_close(test_ask(study, "fold(h, 0, 150, x)"), 250, 1e-8);
    assert_ptr_equal(study->scan, scan);
    assert_close(test_ask(study, "fold(h, 0, r K/4)"), 100, 1e-9);
    assert_true(isnan(test_ask(study, "fold(h, 0, 99.99)")));
}

static void a_fixed_effort_is_transcritical_at_r_over_q(void **state)
{
    (void)state;
    Study *study = test_study(SCHAEFER);
    assert_scan(test_scan(study, "E", 0, 100), "transcritical", "1/2 1/1");
    assert_close(test_ask(study, "transcritical(E, 0, 100)"), 80, 1e-9);
    assert_scan(test_scan(study, "E", 0, 80), "transcritical", "1/2");
}

static void depensation_ends_the_yield_curve_in_a_cliff(void **state)
{
    (void)state;
    Study *study = test_study(DEPENSATION);
    assert_scan(test_scan(study, "E", 0, 40), "fold", "2/3 1/1");
    assert_close(test_ask(study, "fold(E, 0, 40, q E)"), cliff, 1e-9);
    assert_close(test_ask(study, "fold(E, 0, 40, yield)"), cliff * 300, 1e-8);
}

static void open_access_with_depensation_has_a_hopf_point(void **state)
{
    (void)state;
    Study *study = test_study(GORDON_DEPENSATION);
    const Scan *scan = test_scan(study, "p", 0, 6);
    assert_scan(scan, "transcritical hopf transcritical", "2/3 2/4 1/4 1/3");
    assert_close(test_ask(study, "hopf(p, 0, 6, c/(p q))"), 300, 1e-8);
    /* The determinant there is k c q E, and q E is the cliff. */
    assert_close(scan->events.items[1].period, 2 * M_PI / sqrt(0.1 * 4 * cliff), 1e-6);
}

static void goulds_fishery_folds_despite_its_square_roots(void **state)
{
    (void)state;
    Study *study = test_study(GOULD);
    assert_close(test_ask(study, "fold(p, 0, 8, p a^2/c)"), cliff, 1e-9);
    assert_close(test_ask(study, "fold(p, 0, 8, x)"), 300, 1e-8);
    assert_string_equal(test_scan_kinds(study->scan), "fold");
    assert_int_equal(study->scan->stretches.count, 2);
    assert_int_equal(study->scan->stretches.items[0].branches.count, 5);
    assert_int_equal(study->scan->stretches.items[1].branches.count, 3);
}

static void a_catch_calms_the_anchovy_before_it_sinks_it(void **state)
{
    (void)state;
    Study *study = test_study(ANCHOVY);
    assert_scan(test_scan(study, "h", 0, 15), "flip fold", "0/2 1/2 0/0");
    assert_close(test_ask(study, "fold(h, 0, 15)"), 12.3637, 1e-5);
    assert_close(test_ask(study, "fold(h, 0, 15, x)"), 12.1142, 1e-5);
    double x = 4.427047 / (2 * 0.1001735); /* where the slope is -1 */
    assert_close(test_ask(study, "flip(h, 0, 15)"), -2.337161 + 2.427047 * x - 0.1001735 * x * x,
                 1e-8);
}

static void the_logistic_and_ricker_maps_flip_at_three_and_two(void **state)
{
    (void)state;
    Study *logistic = test_study("x(t+1) = r x(1 - x)\nr = 2");
    assert_scan(test_scan(logistic, "r", 0, 4), "transcritical flip", "1/1 1/2 0/2");
    assert_close(test_ask(logistic, "transcritical(r, 0, 4)"), 1, 1e-9);
    assert_close(test_ask(logistic, "flip(r, 0, 4)"), 3, 1e-9);
    Study *ricker = test_study("N(t+1) = N exp(r(1 - N/K))\nr = 1\nK = 1e6");
    assert_scan(test_scan(ricker, "r", 0, 4), "flip", "1/2 0/2");
    assert_close(test_ask(ricker, "flip(r, 0, 4)"), 2, 1e-9);
}

static void enrichment_destabilises_predator_and_prey(void **state)
{
    (void)state;
    Study *study = test_study(ROSENZWEIG_MACARTHUR);
    double prey = 2 * 0.2 / (0.5 - 0.2);
    assert_scan(test_scan(study, "K", 0, 10), "transcritical hopf", "1/2 1/3 0/3");
    assert_close(test_ask(study, "transcritical(K, 0, 10)"), prey, 1e-8);
    assert_close(test_ask(study, "hopf(K, 0, 10)"), 2 + 2 * prey, 1e-8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_saturating_agent_eradicates_only_if_it_outpaces_the_pest),
        cmocka_unit_test(mass_action_eradicates_at_r_lambda_over_b),
        cmocka_unit_test(a_gompertz_pest_is_never_eradicated),
        cmocka_unit_test(a_living_agent_eradicates_at_r_over_k),
        cmocka_unit_test(the_curing_dose_is_found_in_any_range),
        cmocka_unit_test(a_quota_folds_at_the_maximum_sustainable_yield),
        cmocka_unit_test(a_fixed_effort_is_transcritical_at_r_over_q),
        cmocka_unit_test(depensation_ends_the_yield_curve_in_a_cliff),
        cmocka_unit_test(open_access_with_depensation_has_a_hopf_point),
        cmocka_unit_test(goulds_fishery_folds_despite_its_square_roots),
        cmocka_unit_test(a_catch_calms_the_anchovy_before_it_sinks_it),
        cmocka_unit_test(the_logistic_and_ricker_maps_flip_at_three_and_two),
        cmocka_unit_test(enrichment_destabilises_predator_and_prey),
    };
    return RUN_TESTS(tests);
}
