/* Normal forms, awkward shapes, and things that look like bifurcations but are none. */
#include "support/scans.h"

typedef struct {
    const char *model; /* in the parameter p */
    Range range;
    const char *kinds, *counts;
    double values[3];
} Case;

static void check_cases(const Case *cases, int count)
{
    int wrong = 0;
    for (int k = 0; k < 2 * count; k++) {
        const Case *c = &cases[k / 2];
        Study *study = test_study(arena_printf(test_arena(), "%s\np = 0.5", c->model));
        study->scenario.coarse = k % 2;
        const Scan *scan = test_scan(study, "p", c->range.lo, c->range.hi);
        const char *kinds = test_scan_kinds(scan), *counts = test_scan_counts(scan);
        bool right = strcmp(kinds, c->kinds) == 0 && strcmp(counts, c->counts) == 0;
        for (int i = 0; right && i < scan->events.count; i++)
            right = fabs(scan->events.items[i].point.value - c->values[i]) <=
                    1e-7 * (c->values[i] ? fabs(c->values[i]) : 0.01);
        if (!right)
            print_error("%s%s\ngave '%s', '%s', first at %.10g\n", k % 2 ? "coarse: " : "",
                        c->model, kinds, counts,
                        scan->events.count ? scan->events.items[0].point.value : NAN);
        wrong += !right;
    }
    assert_int_equal(wrong, 0);
}

static void normal_forms_get_their_names(void **state)
{
    (void)state;
    static const Case cases[] = {
        {"x' = p - x^2\nx = -2..2", {-1, 1}, "fold", "0/0 1/2", {0}},
        {"x' = p - x^2", {-1, 1}, "fold", "0/0 1/1", {0}},
        {"x' = p x - x^2\nx = -2..2", {-1, 1}, "transcritical", "1/2 1/2", {0}},
        {"x' = p x - x^3\nx = -2..2", {-1, 1}, "pitchfork", "1/1 2/3", {0}},
        {"x' = p x + x^3\nx = -2..2", {-1, 1}, "pitchfork", "1/3 0/1", {0}},
        {"x' = p x + x^3 - x^5", {-1, 1}, "fold pitchfork", "1/1 2/3 1/2", {-0.25, 0}},
        {"x' = p x - y - x(x^2 + y^2)\ny' = x + p y - y(x^2 + y^2)\nx = -2..2\ny = -2..2",
         {-1, 1},
         "hopf",
         "1/1 0/1",
         {0}},
        {"x(t+1) = -(1 + p)x + x^3\nx = -2..2", {-0.5, 0.5}, "flip", "1/3 0/3", {0}},
        {"x(t+1) = p x(1 - y)\ny(t+1) = x", {0.5, 3}, "transcritical hopf", "1/1 1/2 0/2", {1, 2}},
        {"x' = 10(y - x)\ny' = x(p - z) - y\nz' = x y - 8z/3\nx = -20..20\ny = -20..20",
         {0, 24},
         "pitchfork",
         "1/1 2/3",
         {1}},
        {"x' = 10(y - x)\ny' = x(p - z) - y\nz' = x y - 8z/3\nx = -20..20\ny = -20..20",
         {2, 30},
         "hopf hopf",
         "2/3 0/3",
         {470.0 / 19, 470.0 / 19}},
    };
    check_cases(cases, COUNT_OF(cases));
}

static void crossings_away_from_the_axes_are_found_once(void **state)
{
    (void)state;
    static const Case cases[] = {
        {"x' = (x - 1)(p - x)", {0.2, 3}, "transcritical", "1/2 1/2", {1}},
        {"x' = p^2 - x^2 + 4x - 4", {-1, 1}, "transcritical", "1/2 1/2", {0}},
        {"x' = (p - 1)(x - 3) - (x - 3)^3", {0, 2}, "pitchfork", "1/1 2/3", {1}},
        {"x' = (p - 1)(x - 3 - p) - (x - 3 - p)^3", {0, 2}, "pitchfork", "1/1 2/3", {1}},
        /* An epidemic with a latent stage: R0 = p (1/1.1)/0.6 */
        {"S' = 0.1 - 0.1S - p S I\nE' = p S I - 1.1E\nI' = E - 0.6I",
         {0, 2},
         "transcritical",
         "1/1 1/2",
         {0.66}},
        {"S' = 0.1 - 0.1S - p S I\nI' = p S I - 0.6I\nR' = 0.5I - 0.1R",
         {0, 2},
         "transcritical",
         "1/1 1/2",
         {0.6}},
    };
    check_cases(cases, COUNT_OF(cases));
}

static void closed_curves_are_found_however_small(void **state)
{
    (void)state;
    static const Case cases[] = {
        {"x' = 1 - (x - 3)^2 - (p - 2)^2", {0, 4}, "fold fold", "0/0 1/2 0/0", {1, 3}},
        {"x' = x(1e-6 - (x - 3)^2 - (p - 2.3)^2)",
         {0, 4},
         "fold fold",
         "1/1 2/3 1/1",
         {2.299, 2.301}},
    };
    check_cases(cases, COUNT_OF(cases));
}

static void events_close_together_are_told_apart(void **state)
{
    (void)state;
    static const Case cases[] = {
        {"x' = p - 1 + 0.0003(x - 2) - (x - 2)^3",
         {0, 2},
         "fold fold",
         "1/1 2/3 1/1",
         {1 - 2e-6, 1 + 2e-6}},
        {"x' = x(1e-8 - (p - 1)^2 - x)",
         {0, 3},
         "transcritical transcritical",
         "1/1 1/2 1/1",
         {0.9999, 1.0001}},
        {"x' = (1e-6 - (p - 1)^2)(x - 1) - (y - 1)\ny' = x - 1",
         {0, 3},
         "hopf hopf",
         "1/1 0/1 1/1",
         {0.999, 1.001}},
        /* A pitchfork that is broken by a hair is a fold: 4 q^3 = 27 (2e-6)^2. */
        {"x' = 2e-6 + (p - 1)(x - 3) - (x - 3)^3", {0, 2}, "fold", "1/1 2/3", {1.0003}},
    };
    check_cases(cases, COUNT_OF(cases));
}

static void scale_does_not_matter(void **state)
{
    (void)state;
    static const Case cases[] = {
        {"x' = x(1 - x/1e-9) - p", {0, 1e-9}, "fold", "1/2 0/0", {2.5e-10}},
        {"x' = x(1 - x/1e12) - p", {0, 1e12}, "fold", "1/2 0/0", {2.5e11}},
        {"x' = x(1 - x) - p", {0, 1e6}, "fold", "1/2 0/0", {0.25}},
        {"x' = x(1 - x) - p", {0.2499, 0.2501}, "fold", "1/2 0/0", {0.25}},
        {"x' = x(1 - x/1e12 - p)\ny' = y(x/1e12 - 0.5 - y/1e-9)",
         {0, 2},
         "transcritical transcritical",
         "1/3 1/2 1/1",
         {0.5, 1}},
    };
    check_cases(cases, COUNT_OF(cases));
}

static void roots_corners_and_followers_are_followed(void **state)
{
    (void)state;
    static const Case cases[] = {
        {"x' = x(p - 1 - sqrt(x))", {0, 3}, "transcritical", "1/1 1/2", {1}},
        {"x' = x(1 - x) - min(p, 2x/3)", {0, 0.5}, "fold fold", "1/2 2/4 1/2", {2.0 / 9, 0.25}},
        {"x' = x(1 - x/K) - h\nK = 8p\nh = K^2/16 + 0.75", {0.1, 1}, "", "0/0", {0}},
        {"x' = x(1 - x/K) - h\nK = 8p\nh = K^2/32 + 0.375",
         {0.1, 1},
         "fold fold",
         "0/0 1/2 0/0",
         {0.25, 0.75}},
        /* 1 - exp(-y) loses its digits as y vanishes. */
        {"x(t+1) = x exp(0.5(1 - x/p) - y)\ny(t+1) = x(1 - exp(-y))",
         {0.5, 1.5},
         "transcritical",
         "1/2 1/3",
         {1}},
    };
    check_cases(cases, COUNT_OF(cases));
}

static void nothing_is_invented(void **state)
{
    (void)state;
    static const Case cases[] = {
        {"x' = x(p - y)\ny' = y(x - 1)", {0, 3}, "", "0/2", {0}},     /* centres */
        {"x' = (x - 1)p\ny' = 1 - y", {0.2, 3}, "", "0/1", {0}},      /* a neutral saddle */
        {"x' = p - (x - 2)^3", {-1, 1}, "", "1/1", {0}},              /* an inflection */
        {"x' = 1 - (p - 1)x", {0, 3}, "", "0/0 1/1", {0}},            /* off to infinity */
        {"x' = p/(x - 1)", {0.5, 2}, "", "0/0", {0}},                 /* a pole */
        {"x' = x(if(p > 1, 1, -1) - x)", {0, 3}, "", "1/1 1/2", {0}}, /* a jump */
        {"x' = p x(1 - x)", {-1, 1}, "", "1/2 1/2", {0}},             /* time turns round */
        {"x' = 0.5x(1 - x/p)", {0, 1000}, "", "1/2", {0}},
    };
    check_cases(cases, COUNT_OF(cases));
}

static void what_is_left_out_is_said(void **state)
{
    (void)state;
    const Scan *scan = test_scan(test_study("S' = -p S I\nI' = p S I - I\np = 1"), "p", 0, 2);
    assert_int_equal(scan->events.count, 0);
    assert_contains(scan->notes.items[0], "whole curve");
    scan = test_scan(test_study("N' = r N\nr = 1"), "r", -1, 1);
    assert_int_equal(scan->events.count, 0);
    assert_contains(scan->notes.items[0], "at r = 0");
    scan = test_scan(test_study("x' = -(x - p)^2\np = 1"), "p", 0, 2);
    assert_int_equal(scan->branches.count + scan->events.count, 0);
    assert_contains(scan->notes.items[0], "double root");
}

static void a_parameter_that_was_set_no_longer_follows(void **state)
{
    (void)state;
    Study *study = test_study(
        "[equations]\nx' = x(1 - x/K) - h\n[parameters]\nK = 1 + half*2\nhalf = h/2\nh = 0.1");
    assert_close(test_ask(study, "fold(h, 0, 1)"), 1.0 / 3, 1e-9);
    assert_close(test_ask(study, "fold(h, 0, 1, K)"), 4.0 / 3, 1e-9);
    assert_close(test_ask(test_with(study, "K = 2"), "fold(h, 0, 1)"), 0.5, 1e-9);
}

static bool always(void *context, double done)
{
    (void)context;
    (void)done;
    return true;
}

static void senseless_and_abandoned_scans_are_refused(void **state)
{
    (void)state;
    Study *study = test_study("x' = p - x\np = 1");
    Error error;
    assert_null(study_scan(study, 1, (Range){0, 1}, &error));
    assert_contains(error.message, "'x' is a variable");
    assert_null(study_scan(study, 2, (Range){1, 1}, &error));
    assert_contains(error.message, "two different, finite ends");
    assert_null(study_scan(study, 2, (Range){1, 1 + 1e-12}, &error));
    assert_contains(error.message, "too narrow");
    assert_null(study_scan(test_study("x' = p sin(t) - x\np = 1"), 2, (Range){0, 1}, &error));
    assert_contains(error.message, "time");
    study->scenario.watch = &(Watch){always, NULL};
    assert_null(study_scan(study, 2, (Range){0, 1}, &error));
    assert_null(study->scan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(normal_forms_get_their_names),
        cmocka_unit_test(crossings_away_from_the_axes_are_found_once),
        cmocka_unit_test(closed_curves_are_found_however_small),
        cmocka_unit_test(events_close_together_are_told_apart),
        cmocka_unit_test(scale_does_not_matter),
        cmocka_unit_test(roots_corners_and_followers_are_followed),
        cmocka_unit_test(nothing_is_invented),
        cmocka_unit_test(what_is_left_out_is_said),
        cmocka_unit_test(a_parameter_that_was_set_no_longer_follows),
        cmocka_unit_test(senseless_and_abandoned_scans_are_refused),
    };
    return RUN_TESTS(tests);
}
