#include "support/support.h"

static Study *plain(void)
{
    return test_study("[parameters]\nx = 1\ny = 1\ntwice = 2x\n"
                      "[definitions]\nf = x\n[ranges]\nx = 0..10\n");
}

static const char *refusal(const char *formula)
{
    Arena *arena = test_arena();
    Study *study = plain();
    Scope scope = scope_copy(arena, &study->scenario.model->scope);
    query_extend_scope(arena, study->scenario.model, &scope);
    Error error;
    double value;
    const Expr *expr = expr_parse(arena, span_of(arena, formula), &scope, &error);
    assert_non_null(expr);
    assert_false(query_value(study, expr, &value, &error));
    return error_text(arena, &error, false);
}

static void the_golden_rule_gives_the_fin_whale_table(void **state)
{
    (void)state;
    Study *whales = test_study("[equations]\nx' = F\n[parameters]\nr = 0.08\nK = 400000\n"
                               "open = 40000\ndelta = 0\n"
                               "[definitions]\nF = r x(1 - x/K)\ncost = open/x\n");
    const char *best = "root(slope(F, x) - slope(cost, x)*F/(1 - cost) = delta, x, open, K)";
    static const double rows[][3] = {{0, 220000, 7920},        {0.01, 200000, 8000},
                                     {0.03, 163363.9, 7731.6}, {0.05, 132683.6, 7093.7},
                                     {0.10, 86118.7, 5406.2},  {0.15, 67435.3, 4485.3},
                                     {0.20, 58997.5, 4023.7},  {1e6, 40000, 2880}};
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Study *study = test_with(whales, arena_printf(test_arena(), "delta = %g", rows[i][0]));
        assert_near(test_ask(study, best), rows[i][1], 0.05);
        assert_near(test_ask(study, arena_printf(test_arena(), "with(F, x, %s)", best)), rows[i][2],
                    0.05);
    }
    assert_close(test_ask(whales, "with(F, x, 70000)"), 4620, 1e-12);
}

static void root_is_the_least_in_the_range(void **state)
{
    (void)state;
    assert_close(test_ask(plain(), "root(cos(x), x)"), M_PI / 2, 1e-12);
    assert_close(test_ask(plain(), "root(x^2 = 2, x, -5, 5)"), -M_SQRT2, 1e-12);
    assert_close(test_ask(plain(), "root(x - 10, x)"), 10, 0);
    assert_close(test_ask(plain(), "root((x - 1e-6)(x - 1e-3), x, 1e-9, 1e12)"), 1e-6, 1e-12);
    assert_close(test_ask(plain(), "root(twice = 3, x)"), 1.5, 1e-12);
}

static void touching_and_close_roots_are_found(void **state)
{
    (void)state;
    assert_close(test_ask(plain(), "root((x - pi)^2, x)"), M_PI, 1e-7);
    assert_close(test_ask(plain(), "root((x - 3.001)(x - 3.002), x)"), 3.001, 1e-11);
    assert_close(test_ask(plain(), "root(sqrt(x - 3.3) = 0.01, x)"), 3.3001, 1e-11);
}

static void a_pole_or_a_near_miss_is_no_root(void **state)
{
    (void)state;
    assert_true(isnan(test_ask(plain(), "root(1/(x - pi), x)")));
    assert_true(isnan(test_ask(plain(), "root(1/(x - 5), x)")));
    assert_true(isnan(test_ask(plain(), "root((x - pi)^2 + 1e-6, x)")));
    assert_close(test_ask(plain(), "root(tan(x), x, 1, 4)"), M_PI, 1e-12);
}

static void extremes_may_lie_inside_or_at_an_end(void **state)
{
    (void)state;
    assert_close(test_ask(plain(), "argmax(x exp(-x/3), x)"), 3, 1e-7);
    assert_close(test_ask(plain(), "maximum(x exp(-x/3), x)"), 3 / M_E, 1e-13);
    assert_close(test_ask(plain(), "argmin(x ln(x), x)"), 1 / M_E, 1e-7);
    assert_close(test_ask(plain(), "argmax(x^2, x)"), 10, 0);
    assert_close(test_ask(plain(), "minimum(cos(x) - x/100, x)"),
                 -sqrt(1 - 1e-4) - (3 * M_PI + asin(0.01)) / 100, 1e-12);
    assert_true(isinf(test_ask(plain(), "maximum(1/(x - pi), x)")));
    assert_true(isnan(test_ask(plain(), "maximum(sqrt(-1 - x), x)")));
}

static void slopes_follow_parameters_that_depend_on_the_variable(void **state)
{
    (void)state;
    assert_close(test_ask(plain(), "slope(x twice, x)"), 4, 1e-15);
    assert_close(test_ask(plain(), "slope(slope(x^4, x), x, 2)"), 48, 1e-15);
}

static void integrals_reach_infinity_and_singular_ends(void **state)
{
    (void)state;
    assert_close(test_ask(plain(), "integral(sin(x), x, pi, 0)"), -2, 1e-10);
    assert_close(test_ask(plain(), "integral(exp(-x/20), x, 0, 1/0)"), 20, 1e-9);
    assert_close(test_ask(plain(), "integral(1/sqrt(x), x, 0, 4)"), 4, 1e-9);
    assert_close(test_ask(plain(), "integral(pulse(x, 21, 0.125), x, 0, 80)"), 0.5, 1e-7);
    assert_near(test_ask(plain(), "integral(x, x, -1, 1)"), 0, 1e-14);
    assert_true(isnan(test_ask(plain(), "integral(1/x, x, 0, 1)")));
    assert_true(isnan(test_ask(plain(), "integral(1/x^2, x, 0, 1)")));
}

static void the_formula_may_ask_a_solver(void **state)
{
    (void)state;
    Study *study = test_study("N' = rN\nr = 0.1\nN = 1");
    assert_close(test_ask(study, "root(at(N, 10) = 2, r, 0, 1)"), M_LN2 / 10, 1e-5);
    assert_close(test_ask(study, "slope(at(N, 10), r)"), 10 * M_E, 1e-4);
    assert_close(test_ask(study, "argmin(at(N, 1) - 2r, r, 0, 2)"), M_LN2, 1e-3);
    assert_close(test_ask(study, "integral(at(N, 1), r, 0, 1)"), M_E - 1, 1e-5);
    assert_close(test_ask(study, "with(at(N, 2), r, 0.5, N, 3)"), 3 * M_E, 1e-5);
}

static void with_sets_all_its_values_at_once(void **state)
{
    (void)state;
    assert_close(test_ask(test_with(plain(), "y = 5"), "with(x - y, x, y, y, x)"), 4, 0);
    assert_close(test_ask(plain(), "with(twice, x, 4) + twice"), 10, 0);
}

static void senseless_questions_name_their_fault(void **state)
{
    (void)state;
    assert_contains(refusal("root(x, x, 1)"), "both ends of a range");
    assert_contains(refusal("maximum(x, x, 2, 1)"), "not 2..1");
    assert_contains(refusal("with(x, x, 2, y)"), "in pairs");
    assert_contains(refusal("rss"), "no table of data");
}

static void outside_a_query_a_stage_means_its_starting_total(void **state)
{
    (void)state;
    Study *study = test_study("[equations]\nx' = n\n[parameters]\nk = 3\n[definitions]\nf = k age\n"
                              "[stage n]\nmax_age = 2\ninitial = f\n");
    assert_close(test_ask(study, "n"), 6, 1e-9);
    assert_close(test_ask(study, "rate(x)"), 6, 1e-9);
    assert_close(test_ask(study, "at(n, 1)/total(n)"), 0.25, 1e-3);
    assert_close(test_ask(study, "with(n, k, 5)"), 10, 1e-9);
    assert_close(test_ask(study, "root(n = 8, k, 1, 10)"), 4, 1e-6);
    assert_close(test_ask(study, "with(f, age, 6)"), 18, 1e-12);
    assert_close(test_ask(study, "integral(f/n, age, 0, 2)"), 1, 1e-9);
    assert_close(test_ask(test_study("santos"), "with(2age, age, 6)"), 12, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_golden_rule_gives_the_fin_whale_table),
        cmocka_unit_test(root_is_the_least_in_the_range),
        cmocka_unit_test(touching_and_close_roots_are_found),
        cmocka_unit_test(a_pole_or_a_near_miss_is_no_root),
        cmocka_unit_test(extremes_may_lie_inside_or_at_an_end),
        cmocka_unit_test(slopes_follow_parameters_that_depend_on_the_variable),
        cmocka_unit_test(integrals_reach_infinity_and_singular_ends),
        cmocka_unit_test(the_formula_may_ask_a_solver),
        cmocka_unit_test(with_sets_all_its_values_at_once),
        cmocka_unit_test(senseless_questions_name_their_fault),
        cmocka_unit_test(outside_a_query_a_stage_means_its_starting_total),
    };
    return RUN_TESTS(tests);
}
