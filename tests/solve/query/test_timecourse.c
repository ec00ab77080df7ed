/* The questions that formulas can ask about a trajectory. */
#include "support/support.h"

static const char *const LOGISTIC = "N' = rN(1 - N/K)\nr = 0.5\nK = 600\nN = 10\nt = 0..30";
static const char *const DAMPED = "x' = y\ny' = -1.01x - 0.2y\nx = 0\ny = 1\nt = 0..40";

static const char *refusal(const char *model, const char *formula)
{
    Study *study = test_study(model);
    Scope scope = scope_copy(test_arena(), &study->scenario.model->scope);
    query_extend_scope(test_arena(), study->scenario.model, &scope);
    Error *error = NEW(test_arena(), Error);
    const Expr *expr = expr_parse(test_arena(), span_of(test_arena(), formula), &scope, error);
    double value;
    assert_non_null(expr);
    assert_false(query_value(study, expr, &value, error));
    return error->message;
}

static void values_are_found_within_and_beyond_the_span(void **state)
{
    (void)state;
    Study *study = test_with(test_study(LOGISTIC), "t = 0..5");
    assert_close(test_ask(study, "final(N)"), 600 / (1 + 59 * exp(-2.5)), 1e-8);
    assert_close(test_ask(study, "at(N/K, 12)"), 1 / (1 + 59 * exp(-6)), 1e-8);
    assert_close(test_ask(study, "at(N - at(N, 0), 0) + rate(N)"), 5 * 59.0 / 60, 1e-14);
}

static void when_finds_the_first_time_from_either_side(void **state)
{
    (void)state;
    Study *study = test_study(LOGISTIC);
    assert_close(test_ask(study, "when(N = K/2)"), 2 * log(59), 1e-8);
    assert_close(test_ask(study, "when(N > 300 and t > 1)"), 2 * log(59), 1e-8);
    assert_close(test_ask(study, "at(N, when(N = 0.9999K))"), 599.94, 1e-10);
    assert_true(test_ask(study, "when(N = 10)") == 0);
    assert_close(test_ask(test_with(study, "N = 1200"), "when(N = 800)"), 2 * log(2), 1e-8);
    assert_close(test_ask(test_study("x' = cos(t)\nx = 0"), "when(x > 0.9999999)"), asin(0.9999999),
                 1e-6);
}

static void a_level_that_is_only_approached_is_never_reached(void **state)
{
    (void)state;
    for (int end = 30; end < 5000; end *= 3) {
        Study *study = test_study(LOGISTIC);
        scenario_set_range(&study->scenario, SLOT_TIME, (Range){0, end});
        assert_true(isnan(test_ask(study, "when(N = K)")));
        assert_true(isnan(test_ask(study, "at(N, when(N > 2K))")));
    }
}

/* x = exp(-t/10) sin t */
static void peaks_and_troughs_lie_between_the_rows(void **state)
{
    (void)state;
    Study *study = test_study(DAMPED);
    double top = atan(10), height = exp(-top / 10) * sin(top);
    assert_close(test_ask(study, "peak(x)"), height, 1e-9);
    assert_close(test_ask(study, "peak_time(x)"), top, 1e-6);
    assert_close(test_ask(study, "trough(x)"), -height * exp(-M_PI / 10), 1e-9);
    assert_close(test_ask(study, "trough_time(x)"), top + M_PI, 1e-6);
    assert_close(test_ask(study, "peak_time(x, 41, 60)"), top + 14 * M_PI, 1e-6);
    assert_close(test_ask(study, "peak(x, 2, 3)"), exp(-0.2) * sin(2), 1e-9);
    assert_close(test_ask(study, "trough(x, 2, 2.0001)"), exp(-0.20001) * sin(2.0001), 1e-9);
    assert_close(test_ask(study, "peak_time(min(t, 3 - 2t))"), 1, 1e-6);
}

static void of_equal_peaks_the_first_counts(void **state)
{
    (void)state;
    Study *study = test_study("x' = cos(t)\nx = 0\nt = 0..300");
    assert_close(test_ask(study, "peak_time(x)"), M_PI / 2, 1e-6);
    assert_close(test_ask(study, "peak_time(x + 1e-6 t)"), M_PI / 2 + 94 * M_PI, 1e-6);
}

static void a_peak_may_stand_on_either_side_of_a_jump(void **state)
{
    (void)state;
    Study *study = test_study("[equations]\nN' = N\n[events]\ncull = every 1 from 1: N = N/10");
    assert_close(test_ask(study, "peak(N)"), M_E, 1e-9);
    assert_close(test_ask(study, "peak_time(N)"), 1, 1e-7);
    assert_close(test_ask(study, "trough(N, 0, 2.5)"), M_E * M_E / 100, 1e-9);
}

static void periods_survive_damping_and_second_peaks(void **state)
{
    (void)state;
    assert_close(test_ask(test_study(DAMPED), "period(x)"), 2 * M_PI, 1e-6);
    assert_close(test_ask(test_with(test_study(DAMPED), "t = 0..3"), "period(x)"), 2 * M_PI, 1e-6);
    Study *study = test_study("x' = cos(t) + 3cos(2t)\nx = 0\nt = 0..40");
    assert_close(test_ask(study, "period(x)"), 2 * M_PI, 1e-6);
    assert_true(isnan(test_ask(test_study(LOGISTIC), "period(N)")));
}

static void predators_and_prey_average_their_equilibrium(void **state)
{
    (void)state;
    Study *study = test_study("x' = x(1 - 0.1y)\ny' = y(0.075x - 1.5)\nx = 10\ny = 5");
    assert_close(test_ask(study, "mean(x, 0, period(x))"), 20, 1e-6);
    assert_close(test_ask(study, "mean(y, 3, 3 + 5period(x))"), 10, 1e-6);
}

static void a_late_integral_keeps_its_digits(void **state)
{
    (void)state;
    Study *study = test_study("N' = -N");
    assert_close(test_ask(study, "accumulated(N)"), 1 - exp(-20), 1e-9);
    assert_close(test_ask(study, "accumulated(N, 50, 51)"), exp(-50) - exp(-51), 1e-8);
    assert_close(test_ask(study, "accumulated(pulse(t, 3, 0.001))"), 0.007, 1e-9);
}

static void senseless_questions_say_why(void **state)
{
    (void)state;
    assert_contains(refusal(LOGISTIC, "at(N, -1)"), "before the start");
    assert_contains(refusal(LOGISTIC, "mean(N, 5, 2)"), "backward");
    assert_contains(refusal(LOGISTIC, "when(N)"), "needs a condition");
    assert_contains(refusal(LOGISTIC, "rate(K)"), "needs a variable");
}

static void stages_answer_the_same_questions(void **state)
{
    (void)state;
    /* No one reaches the last age, so the total is 100 exp(sin t - t). */
    Study *study = test_study("[stage a]\nmax_age = 100\nmortality = 1 - cos(t)\n"
                              "initial = if(age < 1, 100, 0)\n");
    const char *total = "total(a) exp(t)";
    const struct {
        const char *before, *after;
        double answer;
    } cases[] = {
        {"at(", ", 2)", 100 * exp(sin(2))},
        {"peak(", ")", 100 * M_E},
        {"trough_time(", ", 0, 6)", 1.5 * M_PI},
        {"when(", " = 200)", asin(log(2))},
        {"period(", ")", 2 * M_PI},
        {"mean(ln(", "/100), 0, pi)", 2 / M_PI},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const char *question =
            arena_printf(test_arena(), "%s%s%s", cases[i].before, total, cases[i].after);
        assert_close(test_ask(study, question), cases[i].answer, 3e-3);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_found_within_and_beyond_the_span),
        cmocka_unit_test(when_finds_the_first_time_from_either_side),
        cmocka_unit_test(a_level_that_is_only_approached_is_never_reached),
        cmocka_unit_test(peaks_and_troughs_lie_between_the_rows),
        cmocka_unit_test(of_equal_peaks_the_first_counts),
        cmocka_unit_test(a_peak_may_stand_on_either_side_of_a_jump),
        cmocka_unit_test(periods_survive_damping_and_second_peaks),
        cmocka_unit_test(predators_and_prey_average_their_equilibrium),
        cmocka_unit_test(a_late_integral_keeps_its_digits),
        cmocka_unit_test(senseless_questions_say_why),
        cmocka_unit_test(stages_answer_the_same_questions),
    };
    return RUN_TESTS(tests);
}
