/* Nullclines and separatrices, against closed forms. */
#include "solve/portrait/separatrices.h"
#include "support/support.h"

static Paths nullclines(const char *rate, Range x, Range y)
{
    const Study *study = test_study(arena_printf(test_arena(), "x' = %s\ny' = 0", rate));
    return nullclines_find(test_arena(), &study->scenario, study->scenario.model->equations[0].expr,
                           &(Plane){{1, 2}, {x, y}}, 40);
}

static double length_of(Paths paths)
{
    double length = 0;
    for (int i = 0; i < paths.count; i++)
        for (const PlanePoint *p = paths.items[i].items + 1; p <= &LIST_LAST(paths.items[i]); p++)
            length += hypot(p->at[0] - p[-1].at[0], p->at[1] - p[-1].at[1]);
    return length;
}

static void assert_straight(Path path, int axis, double value)
{
    for (int i = 0; i < path.count; i++)
        assert_near(path.items[i].at[axis], value, 1e-8);
}

static void predators_and_prey_have_four_with_two_on_the_axes(void **state)
{
    (void)state;
    const char *rates[] = {"x(1 - y)", "y(x - 1)", "x - x y", "x y - y"};
    for (int i = 0; i < COUNT_OF(rates); i++) {
        Paths paths = nullclines(rates[i], (Range){0, 4}, (Range){0, 4});
        assert_int_equal(paths.count, 2);
        assert_straight(paths.items[0], i % 2, 0);
        assert_straight(paths.items[1], 1 - i % 2, 1);
        assert_close(length_of(paths), 8, 1e-6);
    }
}

static void an_axis_inside_the_plane_is_found_once(void **state)
{
    (void)state;
    Paths paths = nullclines("x - x y", (Range){-2, 2}, (Range){-2, 2});
    assert_int_equal(paths.count, 2);
    assert_close(length_of(paths), 8, 1e-6);
}

static void a_circle_closes(void **state)
{
    (void)state;
    Paths paths = nullclines("x^2 + y^2 - 1", (Range){-2, 2}, (Range){-2, 2});
    assert_int_equal(paths.count, 1);
    assert_close(length_of(paths), 2 * M_PI, 1e-3);
    for (int i = 0; i < paths.items[0].count; i++)
        assert_near(hypot(paths.items[0].items[i].at[0], paths.items[0].items[i].at[1]), 1, 1e-7);
}

static void a_saturating_predator_gives_a_parabola(void **state)
{
    (void)state;
    Paths paths = nullclines("x(1 - x/3) - x y/(1 + x)", (Range){0, 4}, (Range){0, 2});
    assert_int_equal(paths.count, 2);
    assert_true(paths.items[1].count > 40);
    for (int i = 0; i < paths.items[1].count; i++) {
        const double *at = paths.items[1].items[i].at;
        assert_near(at[1], (1 - at[0] / 3) * (1 + at[0]), 1e-7);
    }
}

static void a_squared_factor_and_a_branch_on_the_edge_are_seen(void **state)
{
    (void)state;
    assert_close(length_of(nullclines("(x - 1)^2 (3 - y)", (Range){0, 2}, (Range){0, 3})), 5, 1e-6);
}

static void a_logarithm_keeps_its_axis(void **state)
{
    (void)state;
    assert_close(length_of(nullclines("x ln(2/x)", (Range){0, 3}, (Range){0, 1})), 2, 1e-6);
}

static void poles_and_jumps_are_no_branches(void **state)
{
    (void)state;
    Range side = {0, 3};
    assert_int_equal(nullclines("1/(x - 1)", side, side).count, 0);
    assert_int_equal(nullclines("if(x > y, 1, -1)", side, side).count, 0);
    assert_int_equal(nullclines("1/(x - 1.5) + 0.1", side, side).count, 0);
    Paths paths = nullclines("1/(x - 1) - 1", side, side);
    assert_int_equal(paths.count, 1);
    assert_straight(paths.items[0], 0, 2);
}

static void scale_does_not_matter(void **state)
{
    (void)state;
    Paths paths = nullclines("x(1 - x/1e12 - y/1e-9)", (Range){0, 2e12}, (Range){0, 2e-9});
    assert_int_equal(paths.count, 2);
    for (int i = 0; i < paths.items[1].count; i++)
        assert_near(paths.items[1].items[i].at[0] / 1e12 + paths.items[1].items[i].at[1] / 1e-9, 1,
                    1e-8);
}

static Paths separatrices(const char *model, Range side)
{
    Study *study = test_study(model);
    Error error;
    Paths paths = {0};
    const Equilibria *found = study_equilibria(study, &error);
    assert_non_null(found);
    for (int i = 0; i < found->list.count; i++)
        assert_true(separatrices_add(test_arena(), &study->scenario, &found->list.items[i],
                                     &(Plane){{1, 2}, {side, side}}, &paths, &error));
    return paths;
}

static void equal_rivals_are_divided_by_the_diagonal(void **state)
{
    (void)state;
    Paths paths = separatrices("x' = x(1 - x - 2y)\ny' = y(1 - y - 2x)", (Range){0, 1});
    assert_int_equal(paths.count, 2);
    assert_true(length_of(paths) > sqrt(2) - 1e-3);
    for (int i = 0; i < paths.count; i++) {
        assert_close(LIST_LAST(paths.items[i]).at[0], 1.0 / 3, 1e-9);
        for (int k = 0; k < paths.items[i].count; k++)
            assert_near(paths.items[i].items[k].at[0], paths.items[i].items[k].at[1], 1e-6);
    }
}

/* With u = x - 2 and v = y - 2 the stable manifold is v = -u^2/3. */
static void a_curved_stable_manifold_is_followed(void **state)
{
    (void)state;
    Paths paths = separatrices("x' = 2 - x\ny' = y - 2 + (x - 2)^2", (Range){0, 4});
    assert_int_equal(paths.count, 2);
    for (int i = 0; i < paths.count; i++) {
        assert_true(fabs(paths.items[i].items[0].at[0] - 2) >= 2);
        for (int k = 0; k < paths.items[i].count; k++) {
            const double *at = paths.items[i].items[k].at;
            assert_near(at[1] - 2, -pow(at[0] - 2, 2) / 3, 1e-5);
        }
    }
}

static void an_axis_is_not_called_a_separatrix(void **state)
{
    (void)state;
    assert_int_equal(separatrices("x' = x(1 - y)\ny' = y(x - 1)", (Range){0, 3}).count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(predators_and_prey_have_four_with_two_on_the_axes),
        cmocka_unit_test(an_axis_inside_the_plane_is_found_once),
        cmocka_unit_test(a_circle_closes),
        cmocka_unit_test(a_saturating_predator_gives_a_parabola),
        cmocka_unit_test(a_squared_factor_and_a_branch_on_the_edge_are_seen),
        cmocka_unit_test(a_logarithm_keeps_its_axis),
        cmocka_unit_test(poles_and_jumps_are_no_branches),
        cmocka_unit_test(scale_does_not_matter),
        cmocka_unit_test(equal_rivals_are_divided_by_the_diagonal),
        cmocka_unit_test(a_curved_stable_manifold_is_followed),
        cmocka_unit_test(an_axis_is_not_called_a_separatrix),
    };
    return RUN_TESTS(tests);
}
