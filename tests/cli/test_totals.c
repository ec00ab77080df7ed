/* What the commands say of conserved totals, of 0/0 and of negative values. */
#include "support/support.h"

#define SIS "S' = gI - bSI", "I' = bSI - gI", "g=0.4"
#define TUMOUR "V' = -0.192V ln(V/K); K' = 5.85V - 0.00873K V^(2/3) - uK"

static void eq_opens_with_the_total_and_its_starts(void **state)
{
    (void)state;
    const char *out = POPTUTOR("eq", SIS, "b=0.002", "S=490", "I=10").out;
    assert_contains(out, "S + I stays at 500, from the starts S = 490 and I = 10.\n");
    assert_contains(out, "  200  300   stable     -0.6\n  500  0     unstable   0.6\n");
    assert_contains(out, "I = 0 is a line of equilibria");
    assert_lacks(out, "no start was given");
}

static void a_start_taken_by_default_is_named(void **state)
{
    (void)state;
    static const char warning[] = "no start was given for I, so the total counts I = 1";
    assert_contains(POPTUTOR("eq", SIS, "b=0.002", "S=490").out, warning);
    assert_contains(POPTUTOR("eq", SIS, "b=0.002", "S=490", "--json").out, warning);
    assert_contains(POPTUTOR("scan", SIS, "b=0..0.002", "S=490").out, warning);
    assert_contains(POPTUTOR("plot", SIS, "b=0.002", "S=490", "--view", "phase").out, warning);
}

static void json_keeps_its_fields_and_adds_conserved(void **state)
{
    (void)state;
    json_t *json = test_json(POPTUTOR("eq", SIS, "b=0.002", "S=490", "I=10", "--json")), *other;
    const char *formula, *stability, *notes[2];
    int complete, continuum;
    double value, infected, re, im;
    assert_int_equal(json_unpack(json,
                                 "{sb sb s[!] s[ss!] s{s[{ss sF}!] s[{s{sF} s[[FF]!] ss} o!]}}",
                                 "complete", &complete, "continuum", &continuum, "equilibria",
                                 "notes", &notes[0], &notes[1], "conserved", "totals", "formula",
                                 &formula, "value", &value, "equilibria", "at", "I", &infected,
                                 "eigenvalues", &re, &im, "stability", &stability, &other),
                     0);
    assert_true(continuum && !complete && value == 500);
    assert_string_equal(formula, "S + I");
    assert_string_equal(stability, "stable");
    assert_close(infected, 300, 1e-12);
    assert_close(re, -0.6, 1e-12);
    assert_null(json_object_get(test_json(POPTUTOR("eq", "logistic", "--json")), "conserved"));
}

static void scan_and_the_views_say_which_total_they_show(void **state)
{
    (void)state;
    const char *out = POPTUTOR("scan", SIS, "b=0.002", "I=10", "S=N-10", "N=20..1000").out;
    assert_contains(out, "S + I stays at N, from the starts S = N - 10 and I = 10.");
    assert_contains(out, "transcritical at N = 200");
    static const char *const views[] = {"phase", "trace", "branch"};
    for (int i = 0; i < COUNT_OF(views); i++) {
        out = POPTUTOR("plot", SIS, "b=0.002", "S=490", "I=10", "--view", views[i]).out;
        assert_contains(out, "equilibria for S + I = 500");
        assert_contains(out, "●");
    }
    /* With no start at all, a portrait has no total to mark. */
    assert_lacks(POPTUTOR("plot", SIS, "b=0.002", "--view", "phase").out, "●");
}

static void the_end_of_a_branch_is_told_and_drawn(void **state)
{
    (void)state;
    assert_contains(POPTUTOR("scan", TUMOUR, "u=0..10").out, "end at u = 5.85, where V = 0, K = 0");
    assert_contains(POPTUTOR("plot", TUMOUR, "u=0..10", "--view", "branch").out, "end");
    const char *kind;
    double value;
    assert_int_equal(json_unpack(test_json(POPTUTOR("scan", TUMOUR, "u=0..10", "--json")),
                                 "{s[{ss sF}!]}", "events", "kind", &kind, "value", &value),
                     0);
    assert_string_equal(kind, "end");
    assert_close(value, 5.85, 1e-8);
}

static void an_origin_without_a_jacobian_is_put_in_words(void **state)
{
    (void)state;
    assert_contains(POPTUTOR("eq", "S' = 0.1S(1 - (S+I)/100) - SI/(S+I); I' = SI/(S+I) - 0.5I").out,
                    "0   attracts the interior   no Jacobian\n");
}

static void an_equilibrium_below_zero_is_found_or_pointed_to(void **state)
{
    (void)state;
    assert_contains(POPTUTOR("eq", "x' = -x - 1", "x=-2").out,
                    "1 equilibrium with x of either sign");
    assert_contains(POPTUTOR("eq", "x' = -x - 1").out, "there is one with x < 0");
    assert_lacks(POPTUTOR("eq", "N' = N(1 - N) - 0.3").out, "N < 0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eq_opens_with_the_total_and_its_starts),
        cmocka_unit_test(a_start_taken_by_default_is_named),
        cmocka_unit_test(json_keeps_its_fields_and_adds_conserved),
        cmocka_unit_test(scan_and_the_views_say_which_total_they_show),
        cmocka_unit_test(the_end_of_a_branch_is_told_and_drawn),
        cmocka_unit_test(an_origin_without_a_jacobian_is_put_in_words),
        cmocka_unit_test(an_equilibrium_below_zero_is_found_or_pointed_to),
    };
    return RUN_TESTS(tests);
}
