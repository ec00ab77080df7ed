/* The numerical solver catches a formula that has been made wrong. */
#include "support/textbook.h"

static Solved *schaefer(void)
{
    return test_solve(test_arena(), "x' = rx(1 - x/K) - qEx");
}

static const ExactAnswer *checked(Solved *solved)
{
    formulas_check(test_arena(), &solved->scenario, &solved->request, &solved->answer);
    return &solved->answer;
}

static void a_wrong_place_is_left_out(void **state)
{
    Solved *solved = schaefer();
    solved->answer.equilibria.items[1].at[0] =
        test_formula(test_arena(), &solved->scope, "K(1 + q E/r)");
    const ExactAnswer *answer = checked(solved);
    assert_int_equal(answer->equilibria.count, 1);
    assert_false(answer->complete);
}

static void a_wrong_test_is_left_out(void **state)
{
    Solved *solved = schaefer();
    solved->answer.equilibria.items[1].stable = expr_number(test_arena(), 0);
    const ExactAnswer *answer = checked(solved);
    assert_null(answer->equilibria.items[1].stable);
    assert_non_null(answer->equilibria.items[0].stable);
    assert_int_equal(answer->notes.count, 1);
}

static void a_missed_equilibrium_is_confessed(void **state)
{
    Solved *solved = schaefer();
    solved->answer.equilibria.count = 1;
    assert_false(checked(solved)->complete);
    assert_true(checked(schaefer())->complete);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wrong_place_is_left_out),
        cmocka_unit_test(a_wrong_test_is_left_out),
        cmocka_unit_test(a_missed_equilibrium_is_confessed),
    };
    return RUN_TESTS(tests);
}
