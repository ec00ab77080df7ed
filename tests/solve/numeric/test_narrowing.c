/* The shared ways to narrow an interval, to solve a small system and to find a jump. */
#include "support/support.h"

static double cube_less_two(double x, void *calls)
{
    ++*(int *)calls;
    assert_true(x > 0 && x < 3); /* never at the ends, whose values were given */
    return x * x * x - 2;
}

static double undefined_in_the_middle(double x, void *context)
{
    return fabs(x - 1.5) < 1.4 ? NAN : x - 1.5;
}

static void a_bracket_closes_on_its_root_from_either_side(void **state)
{
    const RootBracket brackets[] = {{{0, 3}, {-2, 25}}, {{3, 0}, {25, -2}}};
    for (int i = 0; i < COUNT_OF(brackets); i++) {
        int calls = 0;
        assert_close(
            bracket_root(cube_less_two, &calls, brackets[i], (RootTolerance){.relative = 1e-14}),
            cbrt(2), 1e-14);
        assert_in_range(calls, 1, 15); /* bisection would take 48 */
    }
    assert_true(isnan(bracket_root(undefined_in_the_middle, NULL,
                                   (RootBracket){{0, 3}, {-1.5, 1.5}}, (RootTolerance){0})));
}

static void bisection_reaches_the_last_bit_at_any_magnitude(void **state)
{
    for (int power = -300; power <= 300; power += 50) {
        const double turn = 3 * pow(10, power);
        Bisection search = {1e-308, 1e308, .by_magnitude = true};
        int rounds = 0;
        for (; bisection_next(&search); rounds++)
            bisection_narrow(&search, search.middle >= turn);
        assert_true(search.far == turn && search.near == nextafter(turn, 0));
        assert_in_range(rounds, 50, 70);
    }
    Bisection downward = {5, 1, .absolute = 0.01};
    while (bisection_next(&downward))
        bisection_narrow(&downward, downward.middle < M_PI);
    assert_true(downward.far < M_PI && downward.near >= M_PI &&
                downward.near - downward.far <= 0.01);
}

/* x + 2y + 4z = 9 and 3y + z = 4 leave x free. With x = 0, y = 0.7 and z = 1.9. */
static void a_system_with_a_free_unknown_is_solved_for_the_rest(void **state)
{
    double rows[] = {1, 2, 4, 9, 0, 3, 1, 4}, pivots = 1;
    int row_of[3];
    assert_true(elimination_reduce(&(Tableau){rows, 4, 2, 3, 1, NULL}, row_of, &pivots));
    assert_int_equal(row_of[0], -1);
    assert_close(rows[4 * row_of[1] + 3], 0.7, 1e-15);
    assert_close(rows[4 * row_of[2] + 3], 1.9, 1e-15);
    assert_close(fabs(pivots), 10, 1e-15);
    double twice[] = {1, 2, 5, 2, 4, 10};
    assert_false(elimination_reduce(&(Tableau){twice, 3, 2, 2, 1, NULL}, row_of, NULL));
}

static void every_kind_of_jump_is_found_in_order(void **state)
{
    const struct {
        const char *formula;
        double first, second;
    } rows[] = {{"abs(x - 3) + min(x, 1.5)", 1.5, 3}, {"floor(x/4)", 4, 8},
                {"ceil(x/3) + round(x/5)", 2.5, 3},   {"mod(x, 3.5)", 3.5, 7},
                {"pulse(x, 6, 0.001)", 0.001, 6},     {"(x - 5)^2 < 0.0001", 4.99, 5}};
    Scope scope = {0};
    scope_add_slot(test_arena(), &scope, "x", 0);
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Error error;
        Exprs signs = {0};
        jumps_add_signs(
            test_arena(),
            expr_parse(test_arena(), span_of(test_arena(), rows[i].formula), &scope, &error), 0, 0,
            &signs);
        const JumpFinder finder = jump_finder_new(test_arena(), signs, 1, (const double[]){0});
        const JumpLine line = {.time_slot = -1, .blur = 1e-12};
        const double first = jump_finder_next(&finder, &line, 0, 10);
        assert_near(first, rows[i].first, 1e-12);
        assert_near(jump_finder_next(&finder, &line, first, 10), rows[i].second, 1e-12);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bracket_closes_on_its_root_from_either_side),
        cmocka_unit_test(bisection_reaches_the_last_bit_at_any_magnitude),
        cmocka_unit_test(a_system_with_a_free_unknown_is_solved_for_the_rest),
        cmocka_unit_test(every_kind_of_jump_is_found_in_order),
    };
    return RUN_TESTS(tests);
}
