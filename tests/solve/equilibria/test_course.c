/* The equilibria of the course's models, against their closed forms. */
#include "support/support.h"

/* That the search is complete even under a slider, and each "query == closed form" holds to nine
 * digits. */
static void check(Study *study, const char *claims)
{
    Scenario hurried = study->scenario;
    hurried.coarse = true;
    Equilibria quick;
    assert_true(equilibria_find(test_arena(), &hurried, NULL, &quick, &(Error){0}) &&
                quick.complete);
    const Equilibria *found = study_equilibria(study, &(Error){0});
    assert_non_null(found);
    if (!found->complete)
        fail_msg("not proved: %s", found->notes.items[0]);
    Spans items = span_items(test_arena(), span_of(test_arena(), claims));
    for (int i = 0; i < items.count; i++) {
        Span query, form;
        assert_true(span_cut(items.items[i], "==", &query, &form));
        double actual = test_ask(study, span_text(test_arena(), query));
        double expected = test_ask(study, span_text(test_arena(), form));
        if (!(fabs(actual - expected) <= 1e-9 * fabs(expected)))
            fail_msg("%.*s: %.12g against %.12g", SPAN_ARGS(items.items[i]), actual, expected);
    }
}

static const Equilibrium *nth(Study *study, int k)
{
    const Equilibria *found = study_equilibria(study, &(Error){0});
    assert_true(found && k <= found->list.count);
    return &found->list.items[k - 1];
}

static void single_populations_settle_at_their_capacity(void **state)
{
    (void)state;
    check(test_study("N' = rN\nr = 0.3"), "equilibria == 1, eigenvalue(1) == r, is_stable == 0");
    check(test_study("logistic"),
          "equilibria == 2, equilibrium(N) == K, eigenvalue(1, 1) == r, eigenvalue(1, 2) == -r");
    check(test_study("N' = r N (K - N)/(K + c N)\nr = 0.7\nK = 90\nc = 3.4"),
          "equilibrium(N) == K, eigenvalue(1) == -r/(1 + c)");
    check(test_study("N' = a N (1 - (N/K)^theta)\na = 0.7\nK = 90\ntheta = 0.37"),
          "equilibria == 2, equilibrium(N) == K, eigenvalue(1) == -theta a, eigenvalue(1, 1) == a");
    Study *ayala = test_study("N' = N (1 - 0.5 N + 2 e^(-N))");
    check(ayala, "equilibria == 2, is_stable == 1");
    assert_close(test_ask(ayala, "equilibrium(N)"), 2.372856, 3e-7);
}

static void gompertz_has_a_stable_capacity_and_a_repelling_limit(void **state)
{
    (void)state;
    static const char *const forms[] = {"N (a - b ln N)", "a N - b N ln(N)", "b N ln(e^(a/b)/N)"};
    for (int i = 0; i < COUNT_OF(forms); i++) {
        Study *study =
            test_study(arena_printf(test_arena(), "N' = %s\na = 0.9\nb = 0.13", forms[i]));
        check(study, "equilibria == 2, equilibrium(N, 1) == 0, equilibrium(N) == e^(a/b), "
                     "eigenvalue(1) == -b");
        assert_int_equal(nth(study, 1)->stability, STABILITY_UNSTABLE);
        assert_true(nth(study, 1)->eigenvalues[0].re == INFINITY);
    }
}

static void competitors_coexist_at_a_stable_node(void **state)
{
    (void)state;
    static const char *const forms[] = {"x' = x(1 - x - y)\ny' = y(0.75 - y - 0.5x)",
                                        "x' = x - x^2 - xy\ny' = 0.75y - y^2 - 0.5xy"};
    for (int i = 0; i < COUNT_OF(forms); i++) {
        Study *study = test_study(forms[i]);
        check(study, "equilibria == 4, stable_equilibria == 1, equilibrium(x) == 0.5, "
                     "interior(y) == 0.5, eigenvalue(1) == (sqrt(2) - 2)/4, "
                     "eigenvalue(2) == (-2 - sqrt(2))/4, trace == -1, determinant == 1/8");
        assert_string_equal(nth(study, 3)->kind, "stable node");
    }
}

static void lotka_volterra_has_a_neutral_centre(void **state)
{
    (void)state;
    static const char *const forms[] = {"x' = x(1 - 0.1y)\ny' = y(0.075x - 1.5)",
                                        "x' = x - 0.1xy\ny' = 0.075xy - 1.5y"};
    for (int i = 0; i < COUNT_OF(forms); i++) {
        Study *study = test_study(forms[i]);
        check(study,
              "equilibria == 2, equilibrium(x) == 20, equilibrium(y) == 10, eigenvalue(1) == 0");
        assert_close(test_ask(study, "2 pi/eigenvalue_im(1)"), 5.130199, 1e-7);
        assert_string_equal(nth(study, 1)->kind, "saddle");
        assert_string_equal(nth(study, 2)->kind, "centre");
        assert_int_equal(nth(study, 2)->stability, STABILITY_NEUTRAL);
    }
}

static Study *pest(const char *equations)
{
    return test_study(arena_printf(
        test_arena(), "%s\nr = 0.8\nK = 120\nmu = 1.1\na = 7\nb = 0.003\nq = 2.2\nlambda = 0.9",
        equations));
}

static void a_surviving_pest_is_stable_under_every_agent(void **state)
{
    (void)state;
    check(pest("N' = r N (1 - N/K) - mu N Q/(a + Q)\nQ' = -lambda Q"),
          "equilibrium(N) == K, eigenvalue(1) == -r, eigenvalue(2) == -lambda");
    check(pest("N' = r N (1 - N/K) - mu N Q/(a + Q)\nQ' = q - lambda Q"),
          "equilibrium(N) == K (1 - mu (q/lambda)/(r (a + q/lambda))), is_stable == 1, "
          "eigenvalue(1) == -r equilibrium(N)/K, eigenvalue(2) == -lambda");
    check(pest("N' = r N (1 - N/K) - b N Q\nQ' = q - lambda Q"),
          "equilibrium(N) == K (1 - b q/(lambda r)), eigenvalue(1) == -r equilibrium(N)/K, "
          "eigenvalue(2) == -lambda");
    check(pest("N' = r N ln(K/N) - b N Q\nQ' = q - lambda Q"),
          "equilibria == 2, equilibrium(N) == K e^(-b q/(lambda r)), eigenvalue(1) == -r, "
          "eigenvalue(2) == -lambda, is_stable(1) == 0");
    check(pest("N' = r N (1 - N/K) - b N Q\nQ' = r Q (1 - Q/K)"),
          "equilibria == 4, equilibrium(N) == K (1 - b K/r), "
          "eigenvalue(1) == -r equilibrium(N)/K, eigenvalue(2) == -r");
}

static void chemotherapy_has_four_equilibria_near_a_trillion_cells(void **state)
{
    (void)state;
    Study *study =
        test_study("N1' = r1 N1 (1 - N1/k1 - alpha1 N2/k1) - mu N1 Q/(a + Q)\n"
                   "N2' = r2 N2 (1 - N2/k2 - alpha2 N1/k2) - nu N2 Q/(b + Q)\nQ' = q - lambda Q\n"
                   "r1 = 0.01\nr2 = 0.001\nk1 = 1e12\nk2 = 1e12\nalpha1 = 9e-5\nalpha2 = 0.09\n"
                   "lambda = 4.16\nmu = 8\nnu = 0.08\na = 2e3\nb = 5e6\nq = 0\n"
                   "A = k1 (1 - mu q/(r1 (a lambda + q)))\nB = k2 (1 - nu q/(r2 (b lambda + q)))");
    const char *claims = "equilibria == 4, equilibrium(N2, 2) == B, equilibrium(N1, 4) == A, "
                         "equilibrium(N1) == (A - alpha1 B)/(1 - alpha1 alpha2), "
                         "equilibrium(N2) == (B - alpha2 A)/(1 - alpha1 alpha2), is_stable(3) == 1";
    check(study, claims);
    check(test_with(study, "q = 5"), claims);
    check(test_with(study, "q = 10.41207"), "equilibria == 4, is_stable(2) == 0");
    check(test_with(study, "q = 10.41209"), "equilibria == 3, is_stable(2) == 1");
}

static void quota_at_maximum_yield_is_semistable(void **state)
{
    (void)state;
    Study *study = test_study("x' = r x (1 - x/K) - h\nr = 0.5\nK = 600\nh = 75");
    check(study, "equilibria == 1, equilibrium(x) == K/2, eigenvalue(1) == 0");
    assert_int_equal(nth(study, 1)->stability, STABILITY_SEMISTABLE);
    check(test_with(study, "h = 48"), "equilibrium(x, 1) == 120, equilibrium(x) == 480");
    check(test_with(study, "h = 75.000001"), "equilibria == 0");
    check(test_with(study, "h = 74.999999"), "equilibria == 2");
}

static void effort_lowers_the_stock_and_depensation_ends_in_a_fold(void **state)
{
    (void)state;
    check(test_study("x' = r x (1 - x/K) - q E x\nr = 0.5\nK = 600\nq = 0.01\nE = 20"),
          "equilibrium(x) == K (1 - q E/r)");
    Study *study =
        test_study("x' = r x (x/K0 - 1)(1 - x/K) - f x\nr = 0.5\nK = 100\nK0 = 20\nf = 0");
    check(study, "equilibrium(x, 2) == K0, equilibrium(x) == K, stable_equilibria == 2");
    Study *fold = test_with(study, "f = 0.4"); /* r (K - K0)^2/(4 K K0) */
    assert_close(test_ask(fold, "equilibrium(x, 2)"), 60, 1e-7);
    check(test_with(study, "f = 0.400001"), "equilibria == 1");
}

static void open_access_spirals_to_the_bionomic_equilibrium(void **state)
{
    (void)state;
    Study *study = test_study("x' = r x (1 - x/K) - q E x\nE' = k E (p q x - c)\n"
                              "r = 0.5\nK = 600\nq = 0.01\np = 2\nc = 3\nk = 0.4");
    check(study, "equilibria == 3, equilibrium(x) == c/(p q), "
                 "equilibrium(E) == (r/q)(1 - c/(p q K))");
    assert_string_equal(nth(study, 2)->kind, "stable focus");
    Study *hopf =
        test_study("x' = 0.5x (x/20 - 1)(1 - x/100) - 0.01 E x\nE' = E (0.02x - c)\nc = 1.2");
    assert_int_equal(nth(hopf, 3)->stability, STABILITY_UNDETERMINED);
    check(test_with(hopf, "c = 1.2001"), "is_stable(3) == 1");
    check(test_with(hopf, "c = 1.1999"), "is_stable(3) == 0");
}

static void goulds_square_roots_are_proved_and_fold_at_the_right_price(void **state)
{
    (void)state;
    static const char *const catches[] = {"a sqrt(E x)", "a E^0.5 x^0.5"};
    for (int i = 0; i < COUNT_OF(catches); i++) {
        Study *study =
            test_study(arena_printf(test_arena(),
                                    "x' = r x (x/K0 - 1)(1 - x/K) - Y\nE' = p Y - c E\nY = %s\n"
                                    "r = 0.5\nK = 100\nK0 = 20\na = 0.5\nc = 2\np = 3",
                                    catches[i]));
        check(study, "equilibria == 5, equilibrium(x, 3) == 50, equilibrium(x, 4) == 70, "
                     "equilibrium(Y, 4) == 70 p a^2/c");
        check(test_with(study, "p = 3.1999"), "equilibria == 5");
        check(test_with(study, "p = 3.2001"), "equilibria == 3");
    }
    check(test_study("x' = x (1 - x/50) - 0.3 E^0.7 x^0.6\nE' = 0.6 E^0.7 x^0.6 - 1.1 E"),
          "equilibria == 3, interior(x (1 - x/50)) == interior(0.55 E)");
}

static void the_anchovy_map_overcompensates(void **state)
{
    (void)state;
    Study *study = test_study("x(t+1) = -2.337161 + 3.427047x - 0.1001735x^2");
    check(study, "equilibria == 2, stable_equilibria == 0");
    assert_close(test_ask(study, "equilibrium(x, 1)"), 1.00462, 5e-6);
    assert_close(test_ask(study, "equilibrium(x, 2)"), 23.2238, 5e-6);
    assert_close(test_ask(study, "eigenvalue(1, 2)"), -1.22577, 1e-5);
}

static void ricker_maps_have_the_multiplier_one_minus_r(void **state)
{
    (void)state;
    check(test_study("N(t+1) = N e^(r (1 - N/K))\nr = 1.7\nK = 80"),
          "equilibria == 2, equilibrium(N) == K, eigenvalue(1) == 1 - r, eigenvalue(1, 1) == e^r");
    check(test_study("x(t+1) = x exp(1.2 - x - 0.5y)\ny(t+1) = y exp(0.9 - y - 0.25x)"),
          "equilibria == 4, interior(x) == 6/7, interior(y) == 4.8/7");
    check(test_study("H(t+1) = 2 H e^(-0.1 P)\nP(t+1) = H (1 - e^(-0.1 P))"),
          "equilibria == 2, interior(P) == 10 ln(2), interior(H) == 20 ln(2), is_stable(2) == 0");
}

static void epidemics_chemostats_and_food_chains_are_proved(void **state)
{
    (void)state;
    check(test_study("S' = 20 - 0.001 S I - 0.02 S\nI' = 0.001 S I - 0.22 I\nR' = 0.2 I - 0.02 R"),
          "equilibria == 2, equilibrium(S) == 220, equilibrium(S + I + R) == 1000");
    check(test_study("S' = 20 - 0.9 S I/N - 0.02 S\nE' = 0.9 S I/N - 0.3 E - 0.02 E\n"
                     "I' = 0.3 E - 0.1 I - 0.02 I\nR' = 0.1 I - 0.02 R\nN = S + E + I + R"),
          "equilibria == 2, equilibrium(S) == 1000 * 0.32 * 0.12/(0.9 * 0.3), is_stable == 1");
    check(test_study("S' = 0.3 (10 - S) - 2 * 0.8 S x/(1.5 + S)\nx' = 0.8 S x/(1.5 + S) - 0.3 x"),
          "equilibria == 2, equilibrium(S) == 0.9, equilibrium(x) == 4.55");
    check(test_study("x' = x - x^2/10 - xy/(1 + x)\ny' = 0.5xy/(1 + x) - 0.3y"),
          "equilibria == 3, interior(x) == 1.5, interior(y) == 0.85 * 2.5, is_stable(2) == 0");
    check(test_study("x' = x (1 - x) - 5xy/(1 + 3x)\ny' = 5xy/(1 + 3x) - 0.1yz/(1 + 2y) - 0.4y\n"
                     "z' = 0.1yz/(1 + 2y) - 0.01z"),
          "equilibria == 4, interior(y) == 0.125, interior(x) == (2 + sqrt(8.5))/6");
}

static void queries_pick_and_refuse_as_documented(void **state)
{
    (void)state;
    Study *study = test_study("x' = x(3 - x - 2y)\ny' = y(2 - x - y)");
    check(study, "equilibrium(x) == 3, interior(x + y) == 2, trace(1) == 5, determinant(3) == -1");
    assert_true(isnan(test_ask(study, "equilibrium(x, 5)")));
    assert_true(isnan(test_ask(test_study("x' = -x"), "interior(x)")));
    assert_true(isinf(test_ask(test_study("S' = -S I\nI' = S I - I"), "equilibria")));
    Scope scope = scope_copy(test_arena(), &study->scenario.model->scope);
    query_extend_scope(test_arena(), study->scenario.model, &scope);
    static const char *const refused[][2] = {{"equilibrium(x, 0)", "counts 1, 2, 3"},
                                             {"eigenvalue(3)", "no eigenvalue 3"}};
    for (int i = 0; i < COUNT_OF(refused); i++) {
        Error error = {0};
        const Expr *query =
            expr_parse(test_arena(), span_of(test_arena(), refused[i][0]), &scope, &error);
        assert_false(query_value(study, query, &(double){0}, &error));
        assert_contains(error.message, refused[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_populations_settle_at_their_capacity),
        cmocka_unit_test(gompertz_has_a_stable_capacity_and_a_repelling_limit),
        cmocka_unit_test(competitors_coexist_at_a_stable_node),
        cmocka_unit_test(lotka_volterra_has_a_neutral_centre),
        cmocka_unit_test(a_surviving_pest_is_stable_under_every_agent),
        cmocka_unit_test(chemotherapy_has_four_equilibria_near_a_trillion_cells),
        cmocka_unit_test(quota_at_maximum_yield_is_semistable),
        cmocka_unit_test(effort_lowers_the_stock_and_depensation_ends_in_a_fold),
        cmocka_unit_test(open_access_spirals_to_the_bionomic_equilibrium),
        cmocka_unit_test(goulds_square_roots_are_proved_and_fold_at_the_right_price),
        cmocka_unit_test(the_anchovy_map_overcompensates),
        cmocka_unit_test(ricker_maps_have_the_multiplier_one_minus_r),
        cmocka_unit_test(epidemics_chemostats_and_food_chains_are_proved),
        cmocka_unit_test(queries_pick_and_refuse_as_documented),
    };
    return RUN_TESTS(tests);
}
