/* Equilibria and branches at 0/0. Near the origin x' = x(a - b y/(x + y)), y' = y(c x/(x + y) - d)
 * turns towards x = 0 at the rate c x/(x + y) - d - a + b y/(x + y), which gives the expected
 * fates.
 */
#include "support/scans.h"

#include "base/builder.h"

#define LESLIE_GOWER "u' = u(1 - u) - u v/(u + 0.1)\nv' = 0.1v(1 - v/u)"
#define TUMOUR "V' = -0.192V ln(V/K)\nK' = 5.85V - 0.00873K V^(2/3) - p K"
#define EPIDEMIC "S' = 0.1S(1 - (S + I)/100) - p S I/(S + I)\nI' = p S I/(S + I) - 0.5I"
#define TWO_SEXES "m' = p m f/(m + f) - m(1 + 0.01(m + f))\nf' = p m f/(m + f) - f(1 + 0.01(m + f))"
#define TWO_SEX_MAP                                                                                \
    "m(t+1) = p m f/(m + f) exp(-0.01(m + f))\nf(t+1) = p m f/(m + f) exp(-0.01(m + f))"
#define RATIO "x' = x(1 - x) - 2x y/(x + y)\ny' = p x y/(x + y) - 0.5y"

static const Equilibria *equilibria_of(const char *model)
{
    Error error;
    const Equilibria *found = study_equilibria(test_study(model), &error);
    if (!found)
        fail_msg("%s", error.message);
    return found;
}

static const char *notes_of(const Equilibria *found)
{
    Builder notes = builder_new(test_arena());
    for (int i = 0; i < found->notes.count; i++)
        builder_printf(&notes, "%s\n", found->notes.items[i]);
    return notes.text;
}

static void where_the_rates_have_no_limit_there_is_no_equilibrium(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        int count;
        bool attracts;
    } rows[] = {
        {LESLIE_GOWER, 2, false},
        {"x' = x(1 - x) - x y\ny' = 0.5y - y^2/x", 2, false},
        {"x' = x(1 - x) - x y\ny' = y(1 - (y/x)^2)", 2, false},
        {"x' = x(1 - x) - x y\ny' = y(1 - y/sqrt(x))", 2, false},
        {"N' = 0.5N(1 - N/K)\nK' = 0.1K(1 - K/100) - 0.0005N K", 2, false},
        {"x(t+1) = 2x/(1 + x + y)\ny(t+1) = y(1.5 - 0.5y/x)", 2, false},
        {TUMOUR "\np = 2", 1, false},
        {TUMOUR "\np = 7", 0, true},
        {"V' = 0.1V(1 - V/K)\nK' = V - K V^(2/3) - 2K", 0, true},
        {"x' = x y/(x - y) - x\ny' = -y", 0, true},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        const Equilibria *found = equilibria_of(rows[i].model);
        if (found->list.count != rows[i].count || !found->complete)
            fail_msg("%s has %d", rows[i].model, found->list.count);
        assert_contains(notes_of(found), "the rates have no limit at");
        assert_int_equal(strstr(notes_of(found), "attracts") != NULL, rows[i].attracts);
    }
}

static void without_a_jacobian_the_orbits_decide(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        Orbits orbits;
        Stability stability;
    } rows[] = {
        {EPIDEMIC "\np = 1", ORBITS_INTERIOR_COMES, STABILITY_UNDETERMINED},
        {EPIDEMIC "\np = 0.601", ORBITS_INTERIOR_COMES, STABILITY_UNDETERMINED},
        {EPIDEMIC "\np = 0.599", ORBITS_INTERIOR_GOES, STABILITY_UNSTABLE},
        {RATIO "\np = 0.8", ORBITS_SOME_COME, STABILITY_UNSTABLE},
        {RATIO "\np = 1.8", ORBITS_INTERIOR_COMES, STABILITY_UNDETERMINED},
        /* The sexes become equal, and then each grows at p/2 - 1, or by p/2. */
        {TWO_SEXES "\np = 2.01", ORBITS_INTERIOR_GOES, STABILITY_UNSTABLE},
        {TWO_SEXES "\np = 1.99", ORBITS_ALL_COME, STABILITY_STABLE},
        {TWO_SEX_MAP "\np = 2.01", ORBITS_INTERIOR_GOES, STABILITY_UNSTABLE},
        {TWO_SEX_MAP "\np = 1.99", ORBITS_ALL_COME, STABILITY_STABLE},
        {"m' = 3min(m, f) - m - m^2\nf' = 3min(m, f) - f - f^2", ORBITS_INTERIOR_GOES,
         STABILITY_UNSTABLE},
        {"m' = 0.5sqrt(m f) - m\nf' = 0.5sqrt(m f) - f", ORBITS_ALL_COME, STABILITY_STABLE},
        {"x(t+1) = x exp(1 - x - y)\ny(t+1) = y exp(0.5(1 - y/x))", ORBITS_INTERIOR_GOES,
         STABILITY_UNSTABLE},
        /* It has an interior equilibrium, so crowding is all that stops its growth. */
        {"S' = 0.1N(1 - N/100) - S I/N - 0.02S\nI' = S I/N - 0.55I\nR' = 0.05I - 0.02R\n"
         "N = S + I + R",
         ORBITS_INTERIOR_GOES, STABILITY_UNSTABLE},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        const Equilibria *found = equilibria_of(rows[i].model);
        const Equilibrium *origin = found->list.items;
        if (origin->at[0] != 0 || !origin->no_jacobian || origin->orbits != rows[i].orbits)
            fail_msg("%s gave %s", rows[i].model, origin->kind);
        assert_true(found->complete);
        assert_int_equal(origin->stability, rows[i].stability);
        assert_true(isnan(origin->eigenvalues[0].re) && !origin->saddle);
        assert_contains(notes_of(found), "no Jacobian");
    }
}

/* The turning is linear in the share of predators, so its signs at the axes settle the fates. */
static void ratio_dependent_predation_follows_its_closed_form(void **state)
{
    (void)state;
    uint64_t seed = 9;
    int seen[ORBITS_INTERIOR_GOES + 1] = {0};
    for (int trial = 0; trial < 150; trial++) {
        double a = 0.1 + test_random(&seed), b = 3 * test_random(&seed);
        double c = 2 * test_random(&seed), d = 0.1 + test_random(&seed);
        double at_prey = c - d - a, at_predator = b - d - a; /* the turning at each axis */
        double share = at_prey / (at_prey - at_predator);    /* of predators, where it is 0 */
        Orbits expected = at_prey > 0 ? ORBITS_INTERIOR_COMES : ORBITS_SOME_COME;
        if (at_predator < 0)
            expected = at_prey > 0 && a < b * share ? ORBITS_INTERIOR_COMES : ORBITS_INTERIOR_GOES;
        const Equilibria *found = equilibria_of(arena_printf(
            test_arena(), "x' = x(%.17g - x) - %.17g x y/(x + y)\ny' = %.17g x y/(x + y) - %.17g y",
            a, b, c, d));
        assert_int_equal(found->list.items[0].orbits, expected);
        seen[expected]++;
    }
    assert_true(seen[ORBITS_INTERIOR_COMES] && seen[ORBITS_SOME_COME] &&
                seen[ORBITS_INTERIOR_GOES]);
}

static void orbits_are_not_guessed_where_variables_may_be_negative(void **state)
{
    (void)state;
    const Equilibrium *origin =
        equilibria_of("x' = x - 3x y^2/(x^2 + y^2)\ny' = -y\nx = -1..1\ny = -1..1")->list.items;
    assert_true(origin->no_jacobian && !origin->saddle);
    assert_int_equal(origin->stability, STABILITY_UNDETERMINED);
}

static void true_slopes_at_a_limit_are_kept(void **state)
{
    (void)state;
    static const struct {
        const char *model, *kind;
        double leading;
    } rows[] = {
        {"x' = x ln(4/x) - 0.5x y\ny' = y ln(3/y) - 0.4x y", "unstable node", INFINITY},
        {"x' = x(1 - x) - sqrt(x) y\ny' = sqrt(x) y - 0.7y", "saddle", 1},
        {"x' = x^2 y/(x + y) - x\ny' = -2y", "stable (not smooth)", -1},
        {"x' = -sqrt(x)\ny' = 1 - y", "stable (not smooth)", -1},
        {"x(t+1) = 0.5(1 - exp(-x))^2/x", "stable (not smooth)", 0.5},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        const Equilibrium *first = equilibria_of(rows[i].model)->list.items;
        assert_string_equal(first->kind, rows[i].kind);
        assert_false(first->no_jacobian);
        assert_true(first->eigenvalues[0].re == rows[i].leading ||
                    fabs(first->eigenvalues[0].re - rows[i].leading) < 1e-9);
    }
}

static void an_edge_where_a_fraction_has_a_limit_is_searched(void **state)
{
    (void)state;
    /* As y vanishes the loss per head tends to 1/2. */
    const Equilibria *found =
        equilibria_of("x' = x(1 - x) - x(1 - exp(-y))/(2y)\ny' = y(x - 0.75)");
    assert_int_equal(found->list.count, 3);
    assert_true(found->list.items[1].at[0] == 0.5 && found->list.items[1].at[1] == 0);
    assert_int_equal(found->list.items[1].stability, STABILITY_STABLE);

    /* Each has the equilibrium (1, 0), where a denominator is infinite. */
    static const char *const models[] = {
        "x' = x(1 - x) - 2x/(1 + x/y)\ny' = 0.8x/(1 + x/y) - 0.5y",
        "x' = x(1 - x) + 1/(1/x + 1/y)\ny' = 1/(1/x + 1/y) - 2y",
    };
    for (int i = 0; i < COUNT_OF(models); i++) {
        const double *last = LIST_LAST(equilibria_of(models[i])->list).at;
        assert_true(last[0] == 1 && last[1] == 0);
    }
}

static void a_branch_that_stops_where_it_is_not_smooth_has_an_end(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        Range range;
        const char *kinds, *counts;
        double end;
        bool gone_above, attracts;
    } rows[] = {
        {TUMOUR, {0, 10}, "end", "1/1 0/0", 5.85, true, true},
        {"V' = 0.1V(1 - V/K)\nK' = 3V - K V^(2/3) - p K", {0, 10}, "end", "1/1 0/0", 3, true, true},
        {EPIDEMIC, {0, 1}, "transcritical end", "1/2 1/3 0/2", 0.6, true, true},
        {TWO_SEXES, {0, 4}, "end", "1/1 1/2", 2, false, true},
        {TWO_SEX_MAP, {0, 4}, "end", "1/1 1/2", 2, false, true},
        /* x = 1 - 3p/8 */
        {"x' = x(1 - x) - p x y/(x + y)\ny' = 0.8x y/(x + y) - 0.5y",
         {2, 4},
         "end",
         "0/3 0/2",
         8.0 / 3,
         true,
         false},
        {"u' = u(1 - u) - p v\nv' = 0.1v(1 - v/u)", {0.6, 2}, "end", "0/2 0/1", 1, true, false},
        {"x' = x(1 - x) - p sqrt(E x)\nE' = sqrt(E x) - E",
         {0.9, 2},
         "end",
         "1/3 0/2",
         1,
         true,
         true},
        /* At the end 0.1 = 0.02 s + 0.5 i, with s = 0.5/p and i = (1 - s)/1.5 */
        {"S' = 0.1N(1 - N/100) - p S I/N - 0.02S\nE' = p S I/N - E\nI' = E - 0.5I\nN = S + E + I",
         {0, 2},
         "transcritical end",
         "1/2 1/3 0/2",
         47.0 / 70,
         true,
         true},
        {"N' = N(1 - N/100) - if(N > 30, p, 0)", {0, 24}, "end", "1/2 1/3", 21, false, false},
    };
    for (int k = 0; k < 2 * COUNT_OF(rows); k++) {
        int i = k / 2;
        Study *study = test_study(arena_printf(test_arena(), "%s\np = 0.5", rows[i].model));
        study->scenario.coarse = k % 2;
        const Scan *scan = test_scan(study, "p", rows[i].range.lo, rows[i].range.hi);
        if (strcmp(test_scan_kinds(scan), rows[i].kinds) != 0 ||
            strcmp(test_scan_counts(scan), rows[i].counts) != 0)
            fail_msg("%s gave '%s', '%s'", rows[i].model, test_scan_kinds(scan),
                     test_scan_counts(scan));
        const Bifurcation *end = &LIST_LAST(scan->events);
        assert_close(end->point.value, rows[i].end, 1e-7);
        if (end->gone_above != rows[i].gone_above || end->attracts != rows[i].attracts)
            fail_msg("%s: wrong beyond its end", rows[i].model);
    }
    Study *tumour = test_study(TUMOUR "\np = 1");
    assert_close(test_ask(tumour, "end(p, 0, 10)"), 5.85, 1e-8);
    assert_true(test_ask(tumour, "end(p, 0, 10, V + K)") == 0);
    assert_true(isnan(test_ask(tumour, "end(p, 0, 5)")));
}

static void a_pitchfork_needs_both_its_prongs(void **state)
{
    (void)state;
    static const struct {
        const char *model, *kind;
    } rows[] = {
        {"N' = N(1 - (N/100)^2.39) - p N", "transcritical"},
        {"N' = N(1 - (N/100)^1.7) - p N", "transcritical"},
        {"N' = N(1 - (N/100)^2.01) - p N", "transcritical"},
        {"N' = N(1 - (N/100)^3.8) - p N", "transcritical"},
        {"N' = N(1 - (N/100)^3) - p N", "transcritical"},
        {"N' = N(1 - (N/100)^0.05) - p N", "transcritical"},
        {"N' = N(1 - (N/100)^31) - p N", "transcritical"},
        {"N(t+1) = p N/(1 + N^2.2)", "transcritical"},
        {"N' = p N/(1 + N^9.65) - N", "transcritical"},
        {"N' = N(1 - (N/100)^2) - p N", "pitchfork"},
        {"N' = N(1 - (N/100)^30) - p N", "pitchfork"},
        {"x' = x(p - 1 - abs(x)^2.39)\nx = -2..2", "pitchfork"},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Study *study = test_study(arena_printf(test_arena(), "%s\np = 0.5", rows[i].model));
        const Scan *scan = test_scan(study, "p", 0, 2);
        if (strcmp(test_scan_kinds(scan), rows[i].kind) != 0)
            fail_msg("%s gave '%s'", rows[i].model, test_scan_kinds(scan));
        assert_close(scan->events.items[0].point.value, 1, 1e-7);
        assert_true(scan->events.items[0].stable_below && scan->events.items[0].stable_above);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(where_the_rates_have_no_limit_there_is_no_equilibrium),
        cmocka_unit_test(without_a_jacobian_the_orbits_decide),
        cmocka_unit_test(ratio_dependent_predation_follows_its_closed_form),
        cmocka_unit_test(orbits_are_not_guessed_where_variables_may_be_negative),
        cmocka_unit_test(true_slopes_at_a_limit_are_kept),
        cmocka_unit_test(an_edge_where_a_fraction_has_a_limit_is_searched),
        cmocka_unit_test(a_branch_that_stops_where_it_is_not_smooth_has_an_end),
        cmocka_unit_test(a_pitchfork_needs_both_its_prongs),
    };
    return RUN_TESTS(tests);
}
