/* Conserved totals, against closed forms. */
#include "support/scans.h"

#include "base/builder.h"

#define SIS "S' = g I - b S I\nI' = b S I - g I\nb = 0.002\ng = 0.4\n"
#define SIS_FILE                                                                                   \
    "[equations]\nS' = g I - b S I\nI' = b S I - g I - h I\n[parameters]\nb = 0.002\ng = 0.4\n"    \
    "h = 0\n[start]\nS = 490\nI = 10\n[events]\n"
#define SIR "S' = -b S I\nI' = b S I - g I\nR' = g I\nb = 0.002\ng = 0.4\nS = 490\nI = 10\nR = 0"

static const Equilibria *equilibria_of(Study *study)
{
    Error error;
    const Equilibria *found = study_equilibria(study, &error);
    if (!found)
        fail_msg("%s", error.message);
    return found;
}

static const char *joined(Strings notes)
{
    Builder text = builder_new(test_arena());
    for (int i = 0; i < notes.count; i++)
        builder_printf(&text, "%s\n", notes.items[i]);
    return text.text;
}

static const char *totals_of(Study *study)
{
    const Conserved *conserved = conserved_find(test_arena(), &study->scenario, 0);
    return conserved ? conserved_equations(test_arena(), conserved, &study->scenario) : "";
}

static void totals_are_found_however_the_equations_are_written(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {SIS "S = 490\nI = 10", "S + I = 500"},
        {"S' = I(0.4 - 0.002S)\nI' = -0.4I + I S/500", "S + I = 2"},
        {"S' = 0.3I - S I\nI' = S I - 0.1I - 0.2I", "S + I = 2"},
        {"S' = I - 2S I/(S + I)\nI' = 2I S/(I + S) - I", "S + I = 2"},
        {"S' = 0.02N - S I/N - 0.02S\nI' = S I/N - 0.12I\nR' = 0.1I - 0.02R\nN = S + I + R",
         "S + I + R = 3"},
        {"S' = I - S I + if(I > 5, 0.3I, 0)\nI' = S I - if(I > 5, 1.3I, I)", "S + I = 2"},
        {"S' = I - sqrt(S I)\nI' = I^0.5 S^0.5 - I", "S + I = 2"},
        {"S(t+1) = S exp(-I) + 0.4I\nI(t+1) = S(1 - exp(-I)) + 0.6I", "S + I = 2"},
        {"x' = x(1 - w)\ny' = y(x - w)\nw = (x + x y)/(x + y)", "x + y = 2"},
        {"A' = 2B - 2A^2\nB' = A^2 - B\nA = 3\nB = 0", "A + 2 B = 3"},
        {"S' = -S X/(2 + S)/Y\nX' = S X/(2 + S)\nY = 0.4\nS = 10", "S + 2.5 X = 12.5"},
        {"S' = 0.1C - S E\nE' = 0.3C - S E\nC' = S E - 0.3C\nP' = 0.2C\nS = 10\nC = 0\nP = 0",
         "E + C = 1 and S + C + P = 10"},
        {"S' = -S I\nI' = S I - 4I\nR' = 3I\nD' = I", "S + I + R + D = 4 and S + I + 4 D = 6"},
        {"m' = m f(1 - m)\nf' = m f(1 - m)\nm = 3", "m - f = 2"},
        {"x' = x(1 - x - y)\ny' = 0\ny = 0.25", "y = 0.25"},
        {"S' = 0.999999999(I - S I)\nI' = S I - I\nI = 0", "S + 0.999999999 I = 1"},
    };
    for (int i = 0; i < COUNT_OF(rows); i++)
        assert_string_equal(totals_of(test_study(rows[i][0])), rows[i][1]);
}

static void what_is_only_nearly_constant_is_no_total(void **state)
{
    (void)state;
    static const char *const models[] = {
        "S' = 0.4I - 0.002S I\nI' = 0.002S I - 0.4I - 1e-9 I",
        "S' = 0.4I - 0.002S I\nI' = 0.002S I - 0.400000000001I",
        "S' = 0.4I - 0.002S I + 1e-30\nI' = 0.002S I - 0.4I",
        "S' = 0.4I - 0.002S I - 1e-30 S^2\nI' = 0.002S I - 0.4I",
        "S' = I - S I\nI' = S I - I - if(I > 1e9, I, 0)",
        "S' = I - S I/(1 + I)\nI' = S I/(1.000000001 + I) - I",
        "S(t+1) = S - S I + 0.4I\nI(t+1) = S I + 0.599999999I",
        "S' = 1 - S - S I\nI' = S I - I",           /* it only tends to 1 */
        "x' = x(1 - w)\ny' = y(2 - w)\nw = x + 2y", /* kept only if it starts at 1 */
        "x' = x(1 - y)\ny' = y(x - 1)",             /* not a weighted sum */
    };
    for (int i = 0; i < COUNT_OF(models); i++)
        assert_string_equal(totals_of(test_study(models[i])), "");
}

static void queries_use_the_equilibria_at_the_starting_total(void **state)
{
    (void)state;
    Study *sis = test_study(SIS "S = 490\nI = 10");
    assert_true(equilibria_of(sis)->complete);
    assert_true(test_ask(sis, "equilibria = 2 and stable_equilibria = 1 and not is_stable(2)"));
    assert_close(test_ask(sis, "equilibrium(I)"), 300, 1e-12);
    assert_close(test_ask(sis, "eigenvalue(1)"), -0.6, 1e-12);
    assert_true(test_ask(sis, "eigenvalue(2) = 0 and determinant = 0"));
    assert_close(test_ask(sis, "with(equilibrium(I), S, 990)"), 800, 1e-12);
    assert_close(test_ask(sis, "transcritical(b, 0, 0.01)"), 0.0008, 1e-7);
    assert_true(test_ask(test_with(sis, "S = 100"), "equilibria = 1 and is_stable"));

    /* In S and I alone the Jacobian at (1, 1, 1) is [-2, -2], [1, 0]. */
    Study *sirs = test_study("S' = R - S I\nI' = S I - I\nR' = I - R\nS = 2\nI = 1\nR = 0");
    assert_close(test_ask(sirs, "trace"), -2, 1e-12);
    assert_close(test_ask(sirs, "determinant"), 2, 1e-12);
}

static double drawn(uint64_t *seed, double lo, double hi)
{
    return lo * pow(hi / lo, test_random(seed));
}

/* SEIRS with births equal to deaths, each class counted in a unit of its own. */
static void random_epidemics_match_their_closed_forms(void **state)
{
    (void)state;
    uint64_t seed = 2026;
    for (int trial = 0; trial < 60; trial++) {
        double b = drawn(&seed, 0.05, 5), s = drawn(&seed, 0.1, 2), g = drawn(&seed, 0.05, 1);
        double w = drawn(&seed, 1e-3, 1), m = drawn(&seed, 1e-7, 0.1);
        double size = drawn(&seed, 1e-3, 1e9), unit = trial % 2 ? drawn(&seed, 1e-3, 1e3) : 1;
        Study *study = test_study(arena_printf(
            test_arena(),
            "S' = m N + w u R - b S I/N - m S\nE' = b S I/N - (s + m) E\nI' = s E - (g + m) I\n"
            "R' = g I/u - (w + m) R\nN = S + E + I + u R\nb = %.17g\ns = %.17g\ng = %.17g\n"
            "w = %.17g\nm = %.17g\nu = %.17g\nS = %.17g\nE = 0\nI = %.17g\nR = %.17g",
            b, s, g, w, m, unit, 0.7 * size, 0.1 * size, 0.2 * size / unit));
        double threshold = (s + m) * (g + m) / s;
        double infected = size * (1 - threshold / b) / (1 + (g + m) / s + g / (w + m));
        const Equilibria *found = equilibria_of(study);
        if (!found->complete)
            fail_msg("trial %d: %s", trial, joined(found->notes));
        assert_int_equal(found->list.count, b > threshold ? 2 : 1);
        assert_close(LIST_LAST(found->list).at[0], size, 1e-12);
        assert_int_equal(LIST_LAST(found->list).stability == STABILITY_STABLE, b < threshold);
        if (b > threshold) {
            assert_close(found->list.items[0].at[2], infected, 1e-9);
            assert_int_equal(found->list.items[0].stability, STABILITY_STABLE);
        }
        if (trial % 3 == 0) {
            const Scan *scan = test_scan(study, "b", 0, 3 * threshold);
            assert_string_equal(test_scan_counts(scan), "1/1 1/2");
            assert_close(scan->events.items[0].point.value, threshold, 1e-6);
        }
    }
}

/* A + B <-> C has two totals, and C solves a quadratic. */
static void random_bindings_match_their_closed_forms(void **state)
{
    (void)state;
    uint64_t seed = 7;
    for (int trial = 0; trial < 60; trial++) {
        double k = drawn(&seed, 1e-2, 1e2), a = drawn(&seed, 0.1, 100), b = drawn(&seed, 0.1, 100);
        bool map = trial % 2;
        const char *equations = map ? "A(t+1) = A - h v\nB(t+1) = B - h v\nC(t+1) = C + h v"
                                    : "A' = -h v\nB' = -h v\nC' = h v";
        const Equilibria *found = equilibria_of(test_study(arena_printf(
            test_arena(), "%s\nv = A B - k C\nh = 0.001\nk = %.17g\nA = %.17g\nB = %.17g\nC = 0",
            equations, k, a, b)));
        double root = sqrt((a + b + k) * (a + b + k) - 4 * a * b);
        assert_true(found->complete && found->within->totals.count == 2 && found->list.count == 1);
        assert_close(found->list.items[0].at[2], 2 * a * b / (a + b + k + root), 1e-9);
        assert_close(found->list.items[0].eigenvalues[0].re - map, -0.001 * root, 1e-8);
        assert_int_equal(found->list.items[0].stability, STABILITY_STABLE);
    }
}

static void scans_keep_to_the_totals_as_they_move(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        Range range;
        const char *totals, *kinds, *counts;
        double last;
    } rows[] = {
        {SIS "S = p - 10\nI = 10", {20, 1000}, "S + I = p", "transcritical", "1/1 1/2", 200},
        /* X can invade if 1 + 0.1/p > 2. */
        {"S' = (0.5X - S X/(2 + S))/p\nX' = S X/(2 + S) - 0.5X\nS = 1\nX = 0.1",
         {0, 1},
         "S + X/p = 1 + 0.1/p",
         "transcritical",
         "1/2 1/1",
         0.1},
        /* The endemic multiplier is 1.4 - 500 p. */
        {"S(t+1) = S - p S I + 0.4I\nI(t+1) = 0.6I + p S I\nS = 490\nI = 10",
         {0, 0.006},
         "S + I = 500",
         "transcritical flip",
         "1/1 1/2 0/2",
         0.0048},
        /* Ross and Macdonald: R0 = p 100 0.002 1000/(0.1 0.2). */
        {"S' = 0.1I - p S V\nI' = p S V - 0.1I\nU' = 0.2V - 0.002U I\nV' = 0.002U I - 0.2V\n"
         "S = 99\nI = 1\nU = 1000\nV = 0",
         {0, 0.001},
         "S + I = 100 and U + V = 1000",
         "transcritical",
         "1/1 1/2",
         1e-4},
        /* Hawks and doves mix once the cost exceeds the prize. */
        {"x' = x(f - w)\ny' = y(y - w)\nf = (1 - p/2) x + 2y\nw = (x f + y y)/(x + y)\n"
         "x = 0.5\ny = 0.5",
         {0, 5},
         "x + y = 1",
         "transcritical",
         "1/2 1/3",
         2},
        {"S' = (p + 1)(I - S I)\nI' = (p + 1)(S I - I)/2\nS = 2\nI = 1",
         {0, 5},
         "S + 2 I = 4",
         "",
         "1/2",
         NAN},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Study *study = test_study(arena_printf(test_arena(), "%s\np = 0.5", rows[i].model));
        const Scan *scan = test_scan(study, "p", rows[i].range.lo, rows[i].range.hi);
        assert_non_null(scan->within);
        assert_string_equal(conserved_equations(test_arena(), scan->within, &study->scenario),
                            rows[i].totals);
        assert_string_equal(test_scan_kinds(scan), rows[i].kinds);
        assert_string_equal(test_scan_counts(scan), rows[i].counts);
        if (scan->events.count > 0)
            assert_close(LIST_LAST(scan->events).point.value, rows[i].last, 1e-7);
    }
}

static void a_total_kept_at_one_value_holds_only_there(void **state)
{
    (void)state;
    Study *study = test_study("S' = 0.02(S + I) + 0.4I - b S I - d S\nI' = b S I - 0.4I - d I\n"
                              "b = 0.002\nd = 0.02\nS = 490\nI = 10");
    assert_close(test_ask(study, "equilibrium(S)"), 210, 1e-12);
    assert_close(test_ask(study, "transcritical(b, 0, 0.01)"), 0.42 / 500, 1e-7);
    assert_string_equal(totals_of(test_with(study, "d = 0.021")), "");
    const Scan *scan = test_scan(study, "d", 0, 0.1);
    assert_null(scan->within);
    assert_contains(joined(scan->notes), "S + I is constant at d = 0.02 but not nearby");
}

static void events_must_keep_the_total_too(void **state)
{
    (void)state;
    assert_string_equal(totals_of(test_study(SIS_FILE "cure = when I > 400: S = S + I/2, I = I/2")),
                        "S + I = 500");
    static const char *const breaking[] = {"cull = when I > 100: I = I/2",
                                           "cull = when I > 100: h = 0.5"};
    for (int i = 0; i < COUNT_OF(breaking); i++) {
        const Equilibria *found =
            equilibria_of(test_study(arena_printf(test_arena(), SIS_FILE "%s", breaking[i])));
        assert_true(found->continuum && !found->within);
        assert_contains(joined(found->notes), "keep S + I constant, but an event changes it");
    }
}

static void a_line_within_the_total_comes_with_its_threshold(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {SIR, "I can grow only where S > 200"},
        {SIR, "I = 0, S + R = 500 is a line of equilibria"},
        {"S' = -0.002S I\nI' = 0.002S I - 0.4I\nS = 150", "where S = 150, I would fade"},
        {"S' = -S I/N\nE' = S I/N - E\nI' = E - 0.25I\nR' = 0.25I\nN = S + E + I + R\nS = 997",
         "E and I can grow only where S > 250"},
        {"S(t+1) = S exp(-0.01I)\nI(t+1) = S(1 - exp(-0.01I))", "only where S > 100"},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        const Equilibria *found = equilibria_of(test_study(rows[i][0]));
        assert_true(found->continuum && !found->complete && found->list.count == 0);
        assert_contains(joined(found->notes), rows[i][1]);
    }
    /* 0.4/490 */
    assert_contains(joined(test_scan(test_study(SIR), "b", 0, 0.01)->notes), "if b > 0.000816327");
}

static void a_negative_start_opens_the_search_below_zero(void **state)
{
    (void)state;
    assert_true(test_ask(test_study("x' = -x - 1"), "equilibria") == 0);
    assert_true(test_ask(test_study("x' = -x - 1\nx = -0.5"), "equilibrium(x)") == -1);
    assert_true(test_ask(test_study("x(t+1) = x/2 - 1e6\nx = -1"), "equilibrium(x)") == -2e6);
    /* y follows x down, but z is a population. */
    Study *chain = test_study("x' = -x - 1\ny' = x - y\nz' = z(x - z)\nx = -2");
    assert_true(test_ask(chain, "equilibria = 1 and equilibrium(y) = -1"));
    const Scan *scan = test_scan(test_study("x' = p - x^2\nx = -1\np = 1"), "p", -1, 1);
    assert_string_equal(test_scan_counts(scan), "0/0 1/2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(totals_are_found_however_the_equations_are_written),
        cmocka_unit_test(what_is_only_nearly_constant_is_no_total),
        cmocka_unit_test(queries_use_the_equilibria_at_the_starting_total),
        cmocka_unit_test(random_epidemics_match_their_closed_forms),
        cmocka_unit_test(random_bindings_match_their_closed_forms),
        cmocka_unit_test(scans_keep_to_the_totals_as_they_move),
        cmocka_unit_test(a_total_kept_at_one_value_holds_only_there),
        cmocka_unit_test(events_must_keep_the_total_too),
        cmocka_unit_test(a_line_within_the_total_comes_with_its_threshold),
        cmocka_unit_test(a_negative_start_opens_the_search_below_zero),
    };
    return RUN_TESTS(tests);
}
