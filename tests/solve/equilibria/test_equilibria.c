/* Awkward equilibria, and what may be claimed about them. */
#include "support/support.h"

#include "base/builder.h"

typedef struct {
    const char *model;
    const char *expected; /* "0, 0 saddle; 1, 2 centre", with "; unproved" and then any curves */
} Row;

static Equilibria find(const char *model, Range range, long budget)
{
    Range box[MODEL_MAX_SLOTS];
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        box[slot] = range;
    Equilibria found;
    Error error = {0};
    if (!equilibria_find(test_arena(), &test_study(model)->scenario,
                         &(EquilibriaSearch){box, budget, NULL}, &found, &error))
        fail_msg("%s", error.message);
    return found;
}

static const char *summary(const char *model, Range range)
{
    Equilibria found = find(model, range, 0);
    Builder text = builder_new(test_arena());
    int n = test_study(model)->scenario.model->equation_count;
    for (int i = 0; i < found.list.count; i++) {
        for (int j = 0; j < n; j++)
            builder_printf(&text, "%s%s", j ? ", " : "; ",
                           number_text(found.list.items[i].at[j], 6).text);
        builder_printf(&text, " %s", found.list.items[i].kind);
    }
    builder_add(&text, found.complete || found.continuum ? "" : "; unproved");
    for (int i = 0; found.continuum && i < found.notes.count; i++)
        builder_printf(&text, "; %s", found.notes.items[i]);
    assert_false(found.complete && found.continuum);
    return text.length ? text.text + 2 : "";
}

static void check_rows(const Row *rows, int count, Range range)
{
    int wrong = 0;
    for (int i = 0; i < count; i++) {
        const char *actual = summary(rows[i].model, range);
        if (strcmp(actual, rows[i].expected) != 0) {
            print_error("%s\n  gave %s\n   not %s\n", rows[i].model, actual, rows[i].expected);
            wrong++;
        }
    }
    assert_int_equal(wrong, 0);
}

#define CHECK(rows) check_rows(rows, COUNT_OF(rows), (Range){NAN, NAN})
#define CHECK_AROUND_ZERO(rows) check_rows(rows, COUNT_OF(rows), (Range){-5, 5})

static void multiple_roots_are_listed_once_and_judged_from_both_sides(void **state)
{
    (void)state;
    static const Row rows[] = {
        {"N' = N(1 - N) - 0.25", "0.5 semistable"},
        {"x' = -(x - 2)^3", "2 stable"},
        {"x' = x^3 - 3x^2 + 3x - 1", "1 unstable"},
        {"x' = x^4 - 8x^3 + 24x^2 - 32x + 16", "2 semistable"},
        {"x' = sin(x) - x", "0 stable"},
        {"x' = x^2", "0 semistable"},
        {"x' = x(1 - x) - 0.25\ny' = x - y", "0.5, 0.5 saddle-node"},
        {"x' = -x^3\ny' = x^2 - y", "0, 0 stable, degenerate"},
        {"x' = xy\ny' = x^2 - y", "0, 0 unstable, degenerate"},
    };
    CHECK(rows);
}

static void roots_that_rounding_could_merge_are_not_called_proved(void **state)
{
    (void)state;
    static const Row rows[] = {
        {"N' = 0.3N(1 - N/100) - 7.5", "50 semistable; unproved"},
        {"x' = (x - 1)^2 + 1e-20", ""},
        {"x' = (x - 1)^2 - 1e-20", "1 stable; 1 unstable"},
        {"x' = (x - 1)(x - 1.000000001)", "1 stable; 1 unstable"},
    };
    CHECK(rows);
}

static void poles_are_no_equilibria_but_limits_are(void **state)
{
    (void)state;
    static const Row rows[] = {
        {"N' = 1/(N - 1)", ""},
        {"N' = N(1 - N/K)\nK = 0", "unproved"},
        {"N' = (N - 2)/(N - 1)", "2 unstable"},
        {"N' = (3N - 1)/(9N^2 - 1)", ""},
        {"N' = N (5/N - 1)", "5 stable"},
        {"N' = -N ln N", "0 unstable; 1 stable"},
        {"N' = (N - 1) sqrt(N - 2)", "2 unstable"},
        {"N' = -sqrt(N)", "0 stable"},
        {"x' = x(1 - x) - 0.5 sqrt(E x)\nE' = sqrt(E x) - E",
         "0, 0 attracts some orbits; 0.5, 0.5 stable focus; 1, 0 saddle"},
        {"x' = x(1 - x) - xy\ny' = y(1 - y/x)", "0.5, 0.5 stable focus; 1, 0 saddle"},
    };
    CHECK(rows);
}

static void far_apart_scales_are_all_found(void **state)
{
    (void)state;
    static const Row rows[] = {
        {"N' = N(N/1e-9 - 1)(1 - N/1e12)", "0 stable; 1e-9 unstable; 1e12 stable"},
        {"N' = -N^2 + 1e12 N - 1000", "1e-9 unstable; 1e12 stable"},
        {"x' = 1e-9 - x\ny' = 1e-9 (1e12 - y)", "1e-9, 1e12 stable node"},
        {"x' = 1000 - xy\ny' = 1e12 - y + x", "1e-9, 1e12 stable node"},
        {"x' = 2e15 - x", ""},
    };
    CHECK(rows);
}

static void curves_of_equilibria_are_named(void **state)
{
    (void)state;
    static const Row rows[] = {
        {"S' = -S I\nI' = S I - I", "I = 0 is a line of equilibria"},
        {"S' = -0.3 S I\nI' = 0.3 S I - 0.1 I\nR' = 0.1 I", "I = 0 is a plane of equilibria"},
        {"x' = x(3 - x - 2y)\ny' = 0.1y(3 - x - 2y)",
         "0, 0 unstable node; x + 2 y = 3 is a line of equilibria"},
        {"x' = x^2 + y^2 - 4\ny' = 8 - 2x^2 - 2y^2", "x^2 + y^2 = 4 is a curve of equilibria"},
        {"x' = 0", "every point is an equilibrium"},
        {"x' = if(x < 2, 0, 3 - x)", "3 stable; every point where x < 2 is an equilibrium"},
        {"x' = x + y\ny' = -2x - 2y", "0, 0 undetermined"},
    };
    CHECK(rows);
}

static void a_curve_hidden_in_both_equations_is_noticed(void **state)
{
    (void)state;
    /* (x^2 + y^2 - 1) times (x - 3), and times (y - 2) */
    Equilibria found =
        find("x' = x^3 + x y^2 - x - 3x^2 - 3y^2 + 3\ny' = x^2 y + y^3 - y - 2x^2 - 2y^2 + 2",
             (Range){NAN, NAN}, 0);
    assert_true(found.continuum && !found.complete);
    assert_int_equal(found.list.count, 1);
    assert_close(found.list.items[0].at[0], 3, 1e-12);
}

static void what_substitution_blurs_is_proved_without_it(void **state)
{
    (void)state;
    /* Two weakly joined patches keep all 3 x 3 states that they have apart. */
    Equilibria patches =
        find("x' = x(x - 0.3)(1 - x) + 0.00444(y - x)\ny' = y(y - 0.4)(1 - y) + 0.00588(x - y)",
             (Range){NAN, NAN}, 0);
    assert_true(patches.complete);
    assert_int_equal(patches.list.count, 9);
    assert_close(LIST_LAST(patches.list).at[1], 1, 1e-12);
    assert_true(
        find("x' = x ln(3.951/x) - 0.644xy\ny' = y ln(3.618/y) - 0.445xy", (Range){NAN, NAN}, 0)
            .complete);
}

static void piecewise_formulas_are_solved_piece_by_piece(void **state)
{
    (void)state;
    static const Row rows[] = {
        {"N' = if(N < 5, 1, -1)", ""},
        {"N' = N(1 - N/100) - if(N > 30, 16, 0)", "0 unstable; 80 stable"},
        {"N' = N(1 - N/100) - min(N/2, 21)", "0 unstable; 70 stable"},
        {"N' = abs(N - 3) - 1", "2 stable; 4 unstable"},
        {"N' = abs(N - 3)", "3 semistable"},
        {"N' = sign(2 - N)", "2 stable; unproved"},
        {"N' = 2.5 - N - floor(N)", "1.5 stable"},
    };
    CHECK(rows);
}

static void linear_systems_have_their_textbook_kinds(void **state)
{
    (void)state;
    static const Row rows[] = {
        {"x' = -x\ny' = -y", "0, 0 stable star"},
        {"x' = x + y\ny' = y", "0, 0 unstable improper node"},
        {"x' = -0.3x + 0.1y\ny' = -0.1x - 0.1y", "0, 0 stable improper node"},
        {"x' = y\ny' = x", "0, 0 saddle"},
        {"x' = 0.1x - y\ny' = x", "0, 0 unstable focus"},
        {"x' = 0.3x - y\ny' = x - 0.3y", "0, 0 centre"},
        {"x' = -y\ny' = x\nz' = x - z", "0, 0, 0 centre"},
        {"x' = y - x\ny' = -x - y\nz' = z", "0, 0, 0 saddle-focus"},
    };
    CHECK_AROUND_ZERO(rows);
}

static void a_centre_is_neutral_only_if_orbits_are_known_to_close(void **state)
{
    (void)state;
    static const Row rows[] = {
        {"x' = -y - x^3\ny' = x", "0, 0 centre or weak focus"},
        {"x' = y\ny' = -sin(x)", "-3.14159, 0 saddle; 0, 0 centre; 3.14159, 0 saddle"},
    };
    CHECK_AROUND_ZERO(rows);
}

static void negative_ranges_and_coupled_curves_are_searched(void **state)
{
    (void)state;
    static const Row rows[] = {
        {"x' = x - x^3", "-1 stable; 0 unstable; 1 stable"},
        {"x' = x^2 + y^2 - 5\ny' = x^2 - y^2 + 3",
         "-1, -2 saddle; -1, 2 stable focus; 1, -2 unstable focus; 1, 2 saddle"},
        {"x' = 10(y - x)\ny' = x(5 - z) - y\nz' = xy - 4z",
         "-4, -4, 4 stable focus; 0, 0, 0 saddle; 4, 4, 4 stable focus"},
    };
    CHECK_AROUND_ZERO(rows);
}

static void maps_on_the_edge_are_judged_by_their_curvature(void **state)
{
    (void)state;
    static const Row rows[] = {
        {"x(t+1) = 3x(1 - x)", "0 unstable; 0.666667 stable, overshooting"},
        {"x(t+1) = x^2 + 0.25", "0.5 semistable"},
        {"x(t+1) = 2 - x", "1 neutral, overshooting"},
        {"x(t+1) = 2y\ny(t+1) = 0.125x", "0, 0 stable node"},
    };
    CHECK(rows);
}

static void six_competitors_have_all_their_sixty_four_equilibria(void **state)
{
    (void)state;
    Builder model = builder_new(test_arena());
    for (int i = 1; i <= 6; i++)
        builder_printf(&model, "x%d' = x%d (1 - 0.9 x%d - 0.1 (x1 + x2 + x3 + x4 + x5 + x6))\n", i,
                       i, i);
    Equilibria found = find(model.text, (Range){NAN, NAN}, 0);
    assert_true(found.complete);
    assert_int_equal(found.list.count, 64);
    for (int i = 0; i < 64; i++) {
        int alive = 0;
        for (int j = 0; j < 6; j++)
            alive += found.list.items[i].at[j] > 0;
        for (int j = 0; j < 6; j++)
            if (found.list.items[i].at[j] > 0)
                assert_close(found.list.items[i].at[j], 1 / (0.9 + 0.1 * alive), 1e-12);
        assert_int_equal(found.list.items[i].stability == STABILITY_STABLE, alive == 6);
    }
}

static void a_search_cut_short_says_so(void **state)
{
    (void)state;
    assert_false(find("x' = x(3 - x - 2y)\ny' = y(2 - x - y)", (Range){NAN, NAN}, 2).complete);
    Equilibria waves = find("x' = sin(x)", (Range){NAN, NAN}, 0);
    assert_false(waves.complete);
    assert_contains(waves.notes.items[0], "there may be others");
    assert_close(waves.list.items[2].at[0], 2 * M_PI, 1e-14);
}

static bool give_up_at_once(void *context, double done)
{
    (void)context;
    (void)done;
    return true;
}

static void refusals_name_their_cause(void **state)
{
    (void)state;
    static const Row rows[] = {
        {"N' = N sin(t)", "changes with time"},
        {"a' = -a\nb' = -b\nc' = -c\nu' = -u\nv' = -v\nw' = -w\nx' = -x", "up to 6 variables"}};
    Equilibria found;
    Error error = {0};
    for (int i = 0; i < COUNT_OF(rows); i++) {
        assert_false(equilibria_find(test_arena(), &test_study(rows[i].model)->scenario, NULL,
                                     &found, &error));
        assert_contains(error.message, rows[i].expected);
    }
    Scenario watched = test_study("x' = sin(x)")->scenario;
    watched.watch = &(Watch){give_up_at_once, NULL};
    assert_false(equilibria_find(test_arena(), &watched, NULL, &found, &error));
}

static void eigenvalues_of_a_companion_matrix_are_its_roots(void **state)
{
    (void)state;
    Complex z[3]; /* (z - 2)(z^2 + 2z + 5) */
    assert_true(eigenvalues_of((double[]){0, -1, 10, 1, 0, 0, 0, 1, 0}, 3, z));
    assert_close(z[0].re, 2, 1e-13);
    assert_close(z[1].re, -1, 1e-13);
    assert_close(z[1].im, 2, 1e-13);
    assert_close(z[2].im, -2, 1e-13);
    assert_false(eigenvalues_of((double[]){INFINITY}, 1, z));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(multiple_roots_are_listed_once_and_judged_from_both_sides),
        cmocka_unit_test(roots_that_rounding_could_merge_are_not_called_proved),
        cmocka_unit_test(poles_are_no_equilibria_but_limits_are),
        cmocka_unit_test(far_apart_scales_are_all_found),
        cmocka_unit_test(curves_of_equilibria_are_named),
        cmocka_unit_test(a_curve_hidden_in_both_equations_is_noticed),
        cmocka_unit_test(what_substitution_blurs_is_proved_without_it),
        cmocka_unit_test(piecewise_formulas_are_solved_piece_by_piece),
        cmocka_unit_test(linear_systems_have_their_textbook_kinds),
        cmocka_unit_test(a_centre_is_neutral_only_if_orbits_are_known_to_close),
        cmocka_unit_test(negative_ranges_and_coupled_curves_are_searched),
        cmocka_unit_test(maps_on_the_edge_are_judged_by_their_curvature),
        cmocka_unit_test(six_competitors_have_all_their_sixty_four_equilibria),
        cmocka_unit_test(a_search_cut_short_says_so),
        cmocka_unit_test(refusals_name_their_cause),
        cmocka_unit_test(eigenvalues_of_a_companion_matrix_are_its_roots),
    };
    return RUN_TESTS(tests);
}
