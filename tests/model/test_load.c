#include "support/support.h"

#include "model/load.h"

#define FLOW "[equations]\nN' = r*N\n[parameters]\n"

static void the_example_models_load(void **state)
{
    assert_close(test_ask(test_study("logistic"), "r*N*(1 - N/K)"), 0.5 * 10 * 590 / 600, 1e-15);
    assert_int_equal(test_study("frog")->scenario.model->stages.count, 4);
    assert_close(test_ask(test_study("frog"), "eggs"), 310.5, 0);
    assert_int_equal(test_study("ricker-ages")->scenario.model->kind, MODEL_STAGES);
}

static void names_keep_their_case(void **state)
{
    Study *study = test_study("[EQUATIONS]\nN' = kN(1 - N/K)\n[Parameters]\nK = 100\nk = 0.1\n");
    assert_close(test_ask(study, "K"), 100, 0);
    assert_close(test_ask(study, "k"), 0.1, 0);
}

static void numbers_are_read_whole_or_refused_at_their_line(void **state)
{
    assert_close(test_ask(test_study(FLOW "r = 010\n"), "r"), 10, 0);
    assert_contains(test_model_errors(FLOW "r = 0.5x\n"), "model.ini:4: unknown name 'x'");
    assert_contains(test_model_errors(FLOW "r = 0,5\n"), "model.ini:4: a number takes no comma");
    assert_contains(test_model_errors(FLOW "r = 1/0\n"), "model.ini:4: the value of 'r' is not");
    assert_contains(test_model_errors(FLOW "r = 1\n K = 2\n"),
                    "model.ini:5: this line is indented");
}

static void an_error_shows_its_place_and_the_nearest_name(void **state)
{
    assert_string_equal(test_model_errors("[equations]\nN' = r*k/4\n[parameters]\nr = 1\nK = 2\n"),
                        "model.ini:2: unknown name 'k' (did you mean 'K'?)\n"
                        "    N' = r*k/4\n"
                        "           ^\n");
}

static void every_problem_is_reported_in_one_run(void **state)
{
    const char *errors = test_model_errors(
        FLOW "r = 1\nr = 2\n[strat]\n[ranges]\nN = 5\nM = 0..1\n[start]\nr = 3\n");
    assert_contains(errors, ":5: the name 'r' is given twice");
    assert_contains(errors, ":6: unknown section [strat] (did you mean 'start'?)");
    assert_contains(errors, ":8: expected a range");
    assert_contains(errors, ":9: unknown name 'M'");
    assert_contains(errors, ":11: 'r' has no equation");
}

static void equations_are_read_in_every_spelling(void **state)
{
    const char *flows[] = {"dN/dt = 2N", "N' = 2N", "N’ = 2N", "d N / d t = 2 N(t)", "N'(t) = 2N"};
    const char *maps[] = {"N(t+1) = 2N", "N(t + 1) = 2N(t)", "N(k+1) = 2N(k)"};
    for (int i = 0; i < COUNT_OF(flows) + COUNT_OF(maps); i++) {
        const bool is_flow = i < COUNT_OF(flows);
        const Model *model =
            test_study(is_flow ? flows[i] : maps[i - COUNT_OF(flows)])->scenario.model;
        assert_int_equal(model->kind, is_flow ? MODEL_FLOW : MODEL_MAP);
        assert_close(expr_eval(model->equations[0].expr, (double[]){7, 3}), 6, 0);
    }
    assert_contains(test_model_errors("N(t+1) = N(t-1)"), "is a delay");
    assert_contains(test_model_errors("x' = y\ny(t+1) = x"), "cannot mix");
}

static void values_follow_the_parameters_that_they_read(void **state)
{
    Study *study = test_study(FLOW "r = b - d\nb = 3\nd = 1\n[start]\nN(0) = 10r\n");
    assert_close(test_ask(study, "N"), 20, 0);
    assert_close(test_ask(test_with(study, "b = 5"), "N"), 40, 0);
    assert_close(test_ask(test_with(study, "r = 1, b = 5"), "N"), 10, 0);
    assert_contains(test_model_errors(FLOW "r = 2s\ns = r\n"), "in terms of itself");
    assert_contains(test_model_errors(FLOW "r = 2N\n"), "belongs in [definitions]");
}

static void definitions_come_in_any_order_and_cannot_explode(void **state)
{
    assert_close(test_ask(test_study("x' = P\nP = 2F(x)\nF(x) = x + 1\nx = 4"), "P"), 10, 0);
    assert_contains(test_model_errors("x' = a\na = b\nb = a + x"), "in terms of itself");
    const char *text = "x' = d40\nd0 = x";
    for (int i = 1; i <= 40; i++)
        text = arena_printf(test_arena(), "%s\nd%d = d%d + d%d", text, i, i - 1, i - 1);
    assert_contains(test_model_errors(text), "more than 10000 parts");
}

static void a_parameter_that_an_event_changes_is_a_control(void **state)
{
    const Model *model = test_study(FLOW "r = 1\nh = 2\n[events]\nshut = when N < 1: h = 0\n"
                                         "dose = every 7 from 1 until 9: N = N/2\n")
                             ->scenario.model;
    assert_int_equal(model->state_count, 2);
    assert_string_equal(model->quantities[2].name, "h");
    assert_close(model->events.items[1].until->value, 9, 0);
    assert_contains(test_model_errors(FLOW "r = 1\n[events]\nx = daily: N = 1\n"),
                    "model.ini:6: an event reads like");
}

static void no_model_is_made_once_there_are_too_many_problems_to_tell(void **state)
{
    Problems problems = {.arena = test_arena()};
    for (int i = 0; i < PROBLEMS_MAX; i++)
        problems_add_at(&problems, (Span){0}, "problem %d", i);
    const Ini *ini =
        ini_parse(test_arena(), "a.ini", FLOW "r = 1\n[ranges]\nx = 0..1\n", &problems);
    assert_null(model_load(test_arena(), ini, &problems));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_models_load),
        cmocka_unit_test(names_keep_their_case),
        cmocka_unit_test(numbers_are_read_whole_or_refused_at_their_line),
        cmocka_unit_test(an_error_shows_its_place_and_the_nearest_name),
        cmocka_unit_test(every_problem_is_reported_in_one_run),
        cmocka_unit_test(equations_are_read_in_every_spelling),
        cmocka_unit_test(values_follow_the_parameters_that_they_read),
        cmocka_unit_test(definitions_come_in_any_order_and_cannot_explode),
        cmocka_unit_test(a_parameter_that_an_event_changes_is_a_control),
        cmocka_unit_test(no_model_is_made_once_there_are_too_many_problems_to_tell),
    };
    return RUN_TESTS(tests);
}
