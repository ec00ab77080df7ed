#include "support/lessons.h"

static void any_equivalent_formula_is_right(void **state)
{
    IS_RIGHT("formula = r*N*(1-N/K)", "rN - rN^2/K", "dN/dt = rN(K - N)/K", "N r (1 − N/K)");
    IS_WRONG("formula = r*N*(1-N/K)", "rN", "r(1 - N/K)", "rN(1 - N/K) + 0.01");
    IS_RIGHT("formula = ln(2)/r", "0.693/r");
    IS_UNREAD("formula = ln(2)/r", "0.7/r");
    IS_RIGHT("formula = 0*r", "0", "K - K");
}

static void a_formula_is_judged_over_its_whole_range(void **state)
{
    IS_RIGHT("set = N = 0..200\nformula = sqrt(N-100)", "sqrt(N-100)", "(N - 100)^0.5");
    IS_WRONG("set = N = 0..200\nformula = N - 100", "sqrt(N-100)^2");
    IS_WRONG("set = N = 0..100\nformula = abs(N-50)", "50-N", "N-50");
}

static void numbers_in_place_of_symbols_cost_nothing(void **state)
{
    IS_UNREAD("formula = rK/4", "75", "150r", "r K/");
}

static void a_number_may_be_typed_in_many_ways(void **state)
{
    IS_RIGHT("number = ln(2)/0.1", "6.93", "6,93", "t = 6.93 years", "ln 2/0.1", "≈ 6.9",
             "about 7 years", "6.93yr.");
    IS_WRONG("number = ln(2)/0.1", "6.8", "-6.93", "69.3", "0.693");
    IS_RIGHT("number = 220000", "220,000", "220 000", "2.2e5", "220 thousand whales",
             "0.22 million");
    IS_RIGHT("number = 0.05", "5%", "0,050", "5 percent", "0.05/year");
    IS_RIGHT("number = 35.27\nunit = %", "35%");
    IS_WRONG("number = 50", "0,050");
    IS_UNREAD("number = 2", "2 K", "K/300");
}

static void a_correctly_rounded_number_is_right(void **state)
{
    IS_RIGHT("number = 0.1136788", "0.11", "0.114");
    IS_WRONG("number = 0.1136788", "0.12", "0.110", "0");
    IS_UNREAD("number = 0.1136788", "0.1");
    IS_WRONG("number = 0.1136788\nwithin = 0", "0.11");
    IS_WRONG("number = 104\nwrong = 100 -> No", "100");
}

static void the_two_edges_of_a_tolerance_get_the_same_verdict(void **state)
{
    IS_RIGHT("number = 0.3\nwithin = 0.1", "0.2", "0.4");
    IS_WRONG("number = 0.3\nwithin = 0.1", "0.199", "0.401");
    IS_RIGHT("number = 300\nwithin = 10%", "270", "330");
    IS_WRONG("number = 300\nwithin = 10%", "269", "331");
}

static void only_zero_is_zero(void **state)
{
    IS_RIGHT("number = 0", "0", "0.0", "-0");
    IS_WRONG("number = 0", "0.001", "1e-9");
    IS_WRONG("number = 1e-9", "0");
}

static void what_is_no_number_never_passes(void **state)
{
    IS_UNREAD("number = 1\nwithin = 1e300", "nan", "inf", "0/0", "1/0", "", " ");
    IS_UNREAD("formula = r", "nan", "");
    IS_WRONG("formula = r", "inf", "0/0");
}

static void a_known_mistake_gets_its_own_reply(void **state)
{
    Session *session =
        test_asked("number = K/2\nwrong 1 = K -> It has stopped at {K}.\nwrong 2 = rK/4 → Height.");
    session_answer(session, "600");
    assert_string_equal(session->reply, "It has stopped at 600.");
    session_answer(session, "75");
    assert_string_equal(session->reply, "Height.");
    session_answer(session, "-300");
    assert_contains(session->reply, "sign");
}

static void a_choice_is_found_wherever_it_was_shuffled(void **state)
{
    const char *keys = "right = Yes\nwrong 1 = No -> Why not?\nwrong 2 = {K} -> Hm.";
    const int place = strings_find(test_asked(keys)->sheet->choices, "Yes");
    IS_RIGHT(keys, (char[]){(char)('1' + place), '\0'}, "yes");
    IS_WRONG(keys, (char[]){(char)('1' + (place + 1) % 3), '\0'}, "600");
    IS_UNREAD(keys, "4", "0", "maybe");
}

/* N reaches K/2 at t = ln(59)/r. */
static void a_goal_is_judged_by_the_solver(void **state)
{
    const char *keys = "sliders = r\ngoal = 4 < when(N = K/2) < 5\nsolution = r = 0.9";
    IS_RIGHT(keys, "r = 0.82", "r = 1.01");
    IS_WRONG(keys, "r = 0.81", "r = 1.03", "r = 0");
    IS_UNREAD(keys, "", "K = 20", "r = 7");
}

static void a_point_is_marked_by_nearness(void **state)
{
    const char *keys = "view = rate\nxrange = 0..700\nyrange = 0..130\npoint = (K/2, rK/4)";
    IS_RIGHT(keys, "300, 75", "(335, 67)");
    IS_WRONG(keys, "350, 75", "300, 90");
    IS_UNREAD(keys, "300", "nan, 75");
    IS_RIGHT("view = rate\npoint = K", "600", "610, -50");
}

static void free_play_does_not_change_the_answer(void **state)
{
    Session *session = test_asked("view = rate\nsliders = K\nnumber = K/2");
    assert_int_equal(session_answer(session, "1"), VERDICT_WRONG);
    board_set(&session->sheet->board, 0, 900);
    assert_close(board_study(&session->sheet->board)->scenario.values[3], 900, 0);
    assert_int_equal(session_answer(session, "450"), VERDICT_WRONG);
    assert_int_equal(session_answer(session, "300"), VERDICT_RIGHT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_equivalent_formula_is_right),
        cmocka_unit_test(a_formula_is_judged_over_its_whole_range),
        cmocka_unit_test(numbers_in_place_of_symbols_cost_nothing),
        cmocka_unit_test(a_number_may_be_typed_in_many_ways),
        cmocka_unit_test(a_correctly_rounded_number_is_right),
        cmocka_unit_test(the_two_edges_of_a_tolerance_get_the_same_verdict),
        cmocka_unit_test(only_zero_is_zero),
        cmocka_unit_test(what_is_no_number_never_passes),
        cmocka_unit_test(a_known_mistake_gets_its_own_reply),
        cmocka_unit_test(a_choice_is_found_wherever_it_was_shuffled),
        cmocka_unit_test(a_goal_is_judged_by_the_solver),
        cmocka_unit_test(a_point_is_marked_by_nearness),
        cmocka_unit_test(free_play_does_not_change_the_answer),
    };
    return RUN_TESTS(tests);
}
