/* The limit on processor time, tried with a deadline that has already passed. */
#include "support/support.h"

#include "expr/parse.h"

static const Expr *parsed(const Study *study, const char *text)
{
    Error error;
    Scope scope = scope_copy(test_arena(), &study->scenario.model->scope);
    query_extend_scope(test_arena(), study->scenario.model, &scope);
    const Expr *formula = expr_parse(test_arena(), span_of(test_arena(), text), &scope, &error);
    assert_non_null(formula);
    return formula;
}

static void every_solver_refuses_once_the_time_is_up(void **state)
{
    (void)state;
    static const char *const asked[][2] = {
        {"lotka-volterra", "at(x, 10000)"},
        {"competition", "equilibria"},
        {"quota", "fold(h, 0, 100)"},
        {"logistic", "maximum(maximum(at(N, 5), K, 1, 9), r, 0, 1)"},
        {"frog", "growth_rate"},
        {"ricker-ages", "final(t)"},
        {"santos", "expected(adults, 5)"},
    };
    for (int i = 0; i < COUNT_OF(asked); i++) {
        Study *study = test_study(asked[i][0]);
        study->scenario.deadline = processor_seconds();
        Error error;
        double value;
        assert_false(query_value(study, parsed(study, asked[i][1]), &value, &error));
        assert_int_equal(error.code, ERROR_OVERDUE);
        assert_contains(error.message, "seconds");
    }
}

static void each_formula_starts_with_a_fresh_clock(void **state)
{
    (void)state;
    Study *study = test_study("N' = -N\nN = 1");
    assert_close(test_ask(study, "at(N, 1)"), exp(-1), 1e-8);
    assert_true(scenario_start_clock(&study->scenario));
    assert_false(scenario_start_clock(&study->scenario));
}

static void results_of_overdue_work_are_forgotten(void **state)
{
    (void)state;
    Study *study = test_study("N' = -N\nN = 1");
    Error error;
    const bool started = scenario_start_clock(&study->scenario);
    assert_non_null(study_trajectory(study, &error));
    study->scenario.deadline = processor_seconds();
    assert_false(study_stop_clock(study, started, &error));
    assert_null(study->trajectory);
    assert_close(test_ask(study, "at(N, 1)"), exp(-1), 1e-8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_solver_refuses_once_the_time_is_up),
        cmocka_unit_test(each_formula_starts_with_a_fresh_clock),
        cmocka_unit_test(results_of_overdue_work_are_forgotten),
    };
    return RUN_TESTS(tests);
}
