#include "support/support.h"

#include "base/builder.h"
#include "solve/fit/fit.h"
#include "support/fits.h"

#define LOGISTIC "N' = rN(1 - N/K)\nr = 0.5\nK = 600\nN = 10"
#define PARABOLA                                                                                   \
    "[parameters]\nx = 1\na = 1\nb = 1\nc = 1\n[definitions]\nF = a + b x + c x^2\n"               \
    "[ranges]\nx = 0..30\n"

static const Fit *fit_of(Study *study)
{
    Error error;
    const Fit *fit = study_fit(study, &error);
    if (!fit)
        fail_msg("%s", error.message);
    return fit;
}

static const char *refusal(const char *model, const char *data, const char *free)
{
    Error error;
    assert_null(study_fit(test_data_study(model, data, free), &error));
    return error_text(test_arena(), &error, false);
}

/* "t,N" and rows of `law` at t = 0, step, 2 step ... */
static const char *sampled(double (*law)(double), double step, int rows)
{
    Builder text = builder_new(test_arena());
    builder_add(&text, "t,N\n");
    for (int i = 0; i < rows; i++)
        builder_printf(&text, "%.17g,%.17g\n", i * step, law(i * step));
    return text.text;
}

static void assert_known(Study *study, const KnownFit *known)
{
    const Fit *fit = fit_of(study);
    if (!fit->converged || !(fabs(fit->rss / known->rss - 1) < 3e-6))
        fail_msg("%s: RSS %.9g, converged %d", known->name, fit->rss, fit->converged);
    for (int j = 0; j < fit->estimates.count; j++)
        assert_close(fit->estimates.items[j].value, known->values[j], 2e-5);
}

static void the_course_fits_have_their_known_values(void **state)
{
    (void)state;
    for (const KnownFit *known = known_fits; known->name; known++)
        assert_known(test_data_study(known->model, known->data, known->free), known);
}

static void every_guess_may_be_ten_times_too_large_or_too_small(void **state)
{
    (void)state;
    for (const KnownFit *known = known_fits; known->name; known++) {
        int count = test_far_guess(known, 0)->free.count;
        for (unsigned pattern = 0; pattern < 1U << count; pattern++)
            assert_known(test_far_guess(known, pattern), known);
    }
}

static void standard_errors_and_aic_agree_with_scipy(void **state)
{
    (void)state;
    Study *yeast = test_data_study(LOGISTIC, "yeast", "r, K, N");
    assert_close(test_ask(yeast, "stderr(r)"), 0.005582665, 1e-4);
    assert_close(test_ask(yeast, "stderr(K)"), 1.7027287, 1e-4);
    assert_close(test_ask(yeast, "stderr(N)"), 0.37881561, 1e-4);
    assert_close(test_ask(yeast, "aic"), 50.1768047, 1e-7);
    assert_int_equal(fit_of(yeast)->notes.count, 0);
}

static void the_anchovy_parabola_has_its_zeros_peak_and_slope(void **state)
{
    (void)state;
    Study *study = test_data_study(PARABOLA, "anchovy-growth", "a, b, c");
    assert_close(test_ask(study, "fitted(root(F = x, x))"), 1.00462, 5e-6);
    assert_close(test_ask(study, "root(fitted(F) = x, x, 5, 30)"), 23.2238, 5e-6);
    assert_close(test_ask(study, "fitted(maximum(F - x, x))"), 12.3637, 5e-6);
    assert_close(test_ask(study, "fitted(argmax(F - x, x))"), 12.1142, 5e-6);
    assert_close(test_ask(study, "fitted(slope(F, x, root(F = x, x, 5, 30)))"), -1.22577, 5e-6);
    assert_close(test_ask(study, "stderr(a)"), 2.67935, 5e-6);
    assert_contains(fit_of(study)->notes.items[0], "hardly determine a:");
}

static Study *without_last_rows(Study *study, int count)
{
    Table *shorter = arena_copy(test_arena(), study->data, 1, sizeof *shorter);
    shorter->rows -= count;
    study->data = shorter;
    return study;
}

static void without_1971_the_anchovy_curvature_is_lost(void **state)
{
    (void)state;
    Study *study = without_last_rows(test_data_study(PARABOLA, "anchovy-growth", "a, b, c"), 1);
    assert_close(test_ask(study, "stderr(c)"), 0.421658, 1e-5);
}

static void anchovy_catch_against_stock_until_1971(void **state)
{
    (void)state;
    const char *model = "[parameters]\nstock = 1\na = 1\nb = 1\nc = 1\n"
                        "[definitions]\ncatch = a + b stock + c stock^2\n";
    Study *study = without_last_rows(test_data_study(model, "anchovy", "a, b, c"), 2);
    assert_close(test_ask(study, "fitted(a)"), -2.02213, 5e-6);
    assert_close(test_ask(study, "fitted(b)"), 2.81652, 5e-6);
    assert_close(test_ask(study, "fitted(c)"), -0.143669, 5e-6);
}

static void a_map_can_fit_its_growth_curve_to_a_table_of_pairs(void **state)
{
    (void)state;
    Study *study = test_data_study("[equations]\nx(t+1) = F - h\n[definitions]\nF = b x + c x^2\n"
                                   "[parameters]\nb = 2\nc = -0.1\nh = 3\n",
                                   "anchovy-growth", "b, c");
    assert_close(test_ask(study, "fitted(b)"), 2.734143, 1e-6);
}

static double beverton_holt(double t)
{
    return 50 / (1 + (50 / 2.0 - 1) * pow(1.5, -t));
}

static void a_map_is_fitted_across_gaps_but_not_between_steps(void **state)
{
    (void)state;
    const char *model = "N(t+1) = R N/(1 + (R - 1)N/K)\nR = 10\nK = 5";
    Study *study = test_data_study(model, sampled(beverton_holt, 2, 10), "R, K, N");
    assert_close(test_ask(study, "fitted(R)"), 1.5, 1e-8);
    assert_close(test_ask(study, "fitted(K)"), 50, 1e-8);
    assert_contains(refusal(model, "t,N\n0,1\n1,2\n2.5,3\n", "R"), "data.csv:4: the model moves");
}

static double hyperbola(double t)
{
    return 1 / (1 - 0.1 * t);
}

static void a_guess_that_blows_up_still_leads_to_the_answer(void **state)
{
    (void)state;
    Study *study = test_data_study("N' = a N^p\na = 3\np = 3", sampled(hyperbola, 1, 10), "a, p");
    assert_true(isinf(test_ask(study, "rss")));
    assert_close(test_ask(study, "fitted(a)"), 0.1, 1e-6);
    assert_close(test_ask(study, "fitted(p)"), 2, 1e-6);
    assert_contains(refusal("N' = N^2 + a^2\na = 1", sampled(hyperbola, 1, 10), "a"), "blows up");
}

static double decay(double t)
{
    return 3e12 * exp(-0.3 * t);
}

static void a_guess_may_have_the_wrong_sign_or_be_zero(void **state)
{
    (void)state;
    const char *data = sampled(decay, 1, 10);
    assert_close(test_ask(test_data_study("N' = rN\nr = 1", data, "r, N"), "fitted(r)"), -0.3,
                 1e-7);
    assert_close(test_ask(test_data_study("N' = rN\nr = 0", data, "r, N"), "fitted(N)"), 3e12,
                 1e-7);
}

static void every_row_of_a_long_table_counts(void **state)
{
    (void)state;
    /* The best constant is the mean, which is a geometric series here. */
    Study *study = test_data_study("N' = 0", sampled(decay, 0.01, 5000), "N");
    assert_close(test_ask(study, "fitted(N)"), 3e12 * expm1(-15) / expm1(-0.003) / 5000, 1e-8);
}

static double wave(double t)
{
    return cos(2 * t);
}

static void an_oscillation_is_fitted_from_one_of_its_variables(void **state)
{
    (void)state;
    static const char *const guesses[] = {"w = 0.2", "w = 20"};
    for (int i = 0; i < COUNT_OF(guesses); i++) {
        const char *model = arena_printf(
            test_arena(), "N' = v\nv' = -w^2 N\nv = 0\nN = -2..2\nv = -9..9\n%s", guesses[i]);
        Study *study = test_data_study(model, sampled(wave, 0.25, 60), "w, N");
        assert_close(fabs(test_ask(study, "fitted(w)")), 2, 1e-7);
    }
}

static void missing_cells_order_and_replicates_change_nothing(void **state)
{
    (void)state;
    /* The lines x = 1 + 2t and y = 2t, each missed by 1 in both directions at t = 1. */
    Study *study = test_data_study("x' = a\ny' = a\na = 5\ny = 0",
                                   "t,y,x\n3,,7\n1,3,2\n0,NA,1\n1,1,4\n2,4,\n,9,9\n", "a, x");
    assert_close(test_ask(study, "fitted(a)"), 2, 1e-7);
    assert_close(test_ask(study, "fitted(x)"), 1, 1e-7);
    assert_close(test_ask(study, "fitted_rss"), 4, 1e-9);
    assert_int_equal(fit_of(study)->observations.count, 7);
}

static void values_that_the_data_cannot_tell_apart_are_named(void **state)
{
    (void)state;
    static const char *const models[] = {"N' = a b N(1 - N/K)\na = 1\nb = 2\nK = 500",
                                         "N' = (a - b)N(1 - N/K)\na = 2\nb = 1\nK = 500"};
    for (int i = 0; i < COUNT_OF(models); i++) {
        Study *study = test_data_study(models[i], "yeast", "a, b, K, N");
        assert_close(test_ask(study, "fitted_rss"), 194.325, 5e-6);
        assert_true(isinf(test_ask(study, "stderr(a)")));
        assert_close(test_ask(study, "stderr(K)"), 1.7027287, 1e-4);
        assert_contains(fit_of(study)->notes.items[0], "cannot determine a and b:");
    }
    Study *idle = test_data_study(LOGISTIC "\nq = 3", "yeast", "r, q, K, N");
    assert_contains(fit_of(idle)->notes.items[0], "cannot determine q:");
}

static void exponential_growth_shows_no_ceiling(void **state)
{
    (void)state;
    Study *study = test_data_study(LOGISTIC, "t,N\n0,1\n1,2\n2,4.1\n3,7.8\n4,16\n", "r, K, N");
    const Fit *fit = fit_of(study);
    assert_true(fit->estimates.items[1].error > fabs(fit->estimates.items[1].value));
    assert_contains(LIST_LAST(fit->notes), "determine K");
}

static void rss_is_for_the_present_values(void **state)
{
    (void)state;
    Study *study = test_data_study("N' = a\na = 2\nN = 1", "year,n\n1990,1\n1991,4\n1993,5\n", "");
    assert_close(test_ask(study, "rss"), 0 + 1 + 4, 1e-9);
    assert_close(test_ask(study, "data(2, data_rows)"), 5, 0);
    assert_close(test_ask(study, "data(1, 2)"), 1991, 0);
}

static void applying_a_fit_moves_the_start_to_the_data(void **state)
{
    (void)state;
    Study *study = test_data_study(LOGISTIC, "us-census", "r, K, N");
    Study *fitted = study_fork(test_arena(), study);
    fit_apply(fit_of(study), &fitted->scenario);
    assert_close(fitted->scenario.values[SLOT_TIME], 1790, 0);
    assert_close(test_ask(fitted, "rss"), 457.806, 1e-4);
    assert_close(study->scenario.values[1], 10, 0);
}

static void senseless_fits_are_refused_with_the_cause(void **state)
{
    (void)state;
    assert_contains(refusal(LOGISTIC, "t,N\n0,1\n1,2\n", "r, K, N"), "2 observations cannot");
    assert_contains(refusal(LOGISTIC, "yeast", "r, r"), "r is listed twice");
    assert_contains(refusal(LOGISTIC, "yeast", ""), "nothing is free");
    assert_contains(refusal(PARABOLA, "anchovy-growth", "x"), "its values come from the data");
    assert_contains(refusal("frog", "yeast", "eggs"), "flows, maps and formulas");
}

static bool always(void *context, double done)
{
    (void)context;
    (void)done;
    return true;
}

static void a_fit_can_be_abandoned(void **state)
{
    (void)state;
    Study *study = test_data_study(LOGISTIC, "yeast", "r, K, N");
    Watch watch = {always, NULL};
    study->scenario.watch = &watch;
    Error error;
    assert_null(study_fit(study, &error));
    study->scenario.watch = NULL;
    assert_close(fit_of(study)->rss, 194.325, 5e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_course_fits_have_their_known_values),
        cmocka_unit_test(every_guess_may_be_ten_times_too_large_or_too_small),
        cmocka_unit_test(standard_errors_and_aic_agree_with_scipy),
        cmocka_unit_test(the_anchovy_parabola_has_its_zeros_peak_and_slope),
        cmocka_unit_test(without_1971_the_anchovy_curvature_is_lost),
        cmocka_unit_test(anchovy_catch_against_stock_until_1971),
        cmocka_unit_test(a_map_can_fit_its_growth_curve_to_a_table_of_pairs),
        cmocka_unit_test(a_map_is_fitted_across_gaps_but_not_between_steps),
        cmocka_unit_test(a_guess_that_blows_up_still_leads_to_the_answer),
        cmocka_unit_test(a_guess_may_have_the_wrong_sign_or_be_zero),
        cmocka_unit_test(every_row_of_a_long_table_counts),
        cmocka_unit_test(an_oscillation_is_fitted_from_one_of_its_variables),
        cmocka_unit_test(missing_cells_order_and_replicates_change_nothing),
        cmocka_unit_test(values_that_the_data_cannot_tell_apart_are_named),
        cmocka_unit_test(exponential_growth_shows_no_ceiling),
        cmocka_unit_test(rss_is_for_the_present_values),
        cmocka_unit_test(applying_a_fit_moves_the_start_to_the_data),
        cmocka_unit_test(senseless_fits_are_refused_with_the_cause),
        cmocka_unit_test(a_fit_can_be_abandoned),
    };
    return RUN_TESTS(tests);
}
