#include "support/support.h"

#include <glob.h>

#define COMPETITION "x' = x(3 - x - 2y)", "y' = y(2 - x - y)"

static void competition_prints_as_a_table(void **state)
{
    (void)state;
    Output output = POPTUTOR("eq", COMPETITION);
    assert_int_equal(output.status, 0);
    assert_string_equal(output.out, "4 equilibria with x, y >= 0 (none missed up to 1e15)\n"
                                    "\n"
                                    "  x  y   kind            eigenvalues\n"
                                    "  0  0   unstable node   3, 2\n"
                                    "  0  2   stable node     -1, -2\n"
                                    "  1  1   saddle          0.414214, -2.41421\n"
                                    "  3  0   stable node     -1, -3\n");
    assert_string_equal(output.err, "");
}

static void json_has_the_fields_that_scripts_rely_on(void **state)
{
    (void)state;
    json_t *json = test_json(POPTUTOR("eq", COMPETITION, "--json")), *list;
    const char *first, *second, *kind, *stability;
    int complete, continuum;
    double x, y, re[2], im[2];
    assert_int_equal(json_unpack(json, "{s[ss] sb sb so}", "variables", &first, &second, "complete",
                                 &complete, "continuum", &continuum, "equilibria", &list),
                     0);
    assert_string_equal(second, "y");
    assert_true(complete && !continuum && json_array_size(list) == 4);
    assert_int_equal(json_unpack(json_array_get(list, 2), "{s{sF sF} s[[FF][FF]] ss ss}", "at", "x",
                                 &x, "y", &y, "eigenvalues", &re[0], &im[0], &re[1], &im[1], "kind",
                                 &kind, "stability", &stability),
                     0);
    assert_true(x == 1 && y == 1 && im[0] == 0);
    assert_close(re[0], M_SQRT2 - 1, 1e-14);
    assert_string_equal(kind, "saddle");
    assert_string_equal(stability, "unstable");
}

static void only_ranges_on_the_command_line_limit_the_search(void **state)
{
    (void)state;
    assert_contains(POPTUTOR("eq", "logistic", "K=5e9").out, "5e9");
    assert_contains(POPTUTOR("eq", "x' = x - x^3", "x=-5..0.5").out,
                    "2 equilibria with x in -5..0.5 (none missed)\n");
}

static void curves_doubts_and_absences_are_put_in_words(void **state)
{
    (void)state;
    assert_contains(POPTUTOR("eq", "S' = -SI", "I' = SI - I").out, "I = 0 is a line of equilibria");
    assert_contains(POPTUTOR("eq", "N' = 1/(N-1)").out, "No equilibria with N >= 0 (none missed");
    assert_contains(POPTUTOR("eq", "N' = sin N").out, "not proved");
    assert_contains(POPTUTOR("eq", "N' = (N - 1)(N - 1.000000001)").out, "1.000000001");
    assert_contains(POPTUTOR("eq", "N(t+1) = 2N/(1 + N)").out, "2 fixed points");
}

static void complex_pairs_are_shown_once(void **state)
{
    (void)state;
    assert_contains(POPTUTOR("eq", "x' = -x - 2y", "y' = 2x - y").out, "-1 ± 2i\n");
    assert_contains(POPTUTOR("eq", "x' = -2y", "y' = 2x", "--ascii").out, " +/-2i\n");
}

static void models_without_fixed_equilibria_are_refused(void **state)
{
    (void)state;
    static const char *const rows[][2] = {{"N' = N(1 - N) - t", "changes with time"},
                                          {"N' = r N - h; h = 1", "'r'"}};
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Output output = POPTUTOR("eq", rows[i][0]);
        assert_int_equal(output.status, 1);
        assert_string_equal(output.out, "");
        assert_contains(output.err, rows[i][1]);
    }
}

static void a_rounded_fold_is_the_only_doubt(void **state)
{
    (void)state;
    const char *fold = "N' = 0.3N(1 - N/100) - 7.5";
    Output output = POPTUTOR("eq", fold);
    assert_contains(output.out, "1 equilibrium with N >= 0 (none missed elsewhere up to 1e15)");
    assert_contains(output.out,
                    "at N = 50 equilibria merge: within rounding there may be two, or none");
    assert_true(
        json_is_false(json_object_get(test_json(POPTUTOR("eq", fold, "--json")), "complete")));
    assert_lacks(POPTUTOR("eq", "N' = 0.3 sin(N) - 0.3").out, "none missed");
}

static void every_shipped_flow_and_map_is_proved_or_reads_the_clock(void **state)
{
    (void)state;
    glob_t files;
    assert_int_equal(glob("configs/models/*.ini", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *text = test_contents(files.gl_pathv[i]);
        if (!strstr(text, "[equations]") || strstr(text, "[stage"))
            continue;
        Output output = POPTUTOR("eq", files.gl_pathv[i]);
        if (output.status == 0)
            assert_contains(output.out, "(none missed up to 1e15)");
        else
            assert_contains(output.err,
                            strstr(output.err, "reads t") ? "equation for" : "by the clock");
    }
    globfree(&files);
}

static void a_table_too_wide_for_the_screen_is_parted(void **state)
{
    (void)state;
    const char *text = POPTUTOR("eq", "host-parasite-totals", "--ascii").out;
    assert_contains(text, "  (1)   1.3, -0.5, -2, -8, -8\n");
    for (; *text; text = strchr(text, '\n') + 1)
        assert_true(strcspn(text, "\n") <= 80);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(competition_prints_as_a_table),
        cmocka_unit_test(json_has_the_fields_that_scripts_rely_on),
        cmocka_unit_test(only_ranges_on_the_command_line_limit_the_search),
        cmocka_unit_test(curves_doubts_and_absences_are_put_in_words),
        cmocka_unit_test(complex_pairs_are_shown_once),
        cmocka_unit_test(models_without_fixed_equilibria_are_refused),
        cmocka_unit_test(a_rounded_fold_is_the_only_doubt),
        cmocka_unit_test(every_shipped_flow_and_map_is_proved_or_reads_the_clock),
        cmocka_unit_test(a_table_too_wide_for_the_screen_is_parted),
    };
    return RUN_TESTS(tests);
}
