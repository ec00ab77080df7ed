/* Formulas that cancel as written keep their digits, judged by MPFR at 400 bits. */
#include "support/support.h"

#include "expr/interval_machine.h"
#include "expr/parse.h"

#include <mpfr.h>

enum { PRECISION = 400 };

/* Over P and H, with a = 0.5, k = 2.5, q = 0.25 and some definitions. */
static const Expr *read_formula(const char *text)
{
    static const char *const slots[] = {"P", "H", "a", "k", "q"};
    static const char *const definitions[][2] = {
        {"escape", "exp(-a P)"},  {"attacked", "1 - escape"}, {"clumped", "(1 + a P/k)^-k"},
        {"found", "1 - clumped"}, {"survivors", "H escape"},  {"victims", "H - survivors"},
    };
    Arena *arena = test_arena();
    Scope scope = {0};
    Error error;
    for (int i = 0; i < COUNT_OF(slots); i++)
        scope_add_slot(arena, &scope, slots[i], i);
    for (int i = 0; i < COUNT_OF(definitions); i++)
        scope_add_formula(arena, &scope, definitions[i][0],
                          expr_parse(arena, span_of(arena, definitions[i][1]), &scope, &error));
    const Expr *formula = expr_parse(arena, span_of(arena, text), &scope, &error);
    if (!formula)
        fail_msg("%s: %s", text, error.message);
    return formula;
}

static void evaluate_exactly(mpfr_t result, const Expr *expr, const double *values)
{
    static int (*const unary[OP_COUNT])(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t) = {
        [OP_NEG] = mpfr_neg, [OP_EXP] = mpfr_exp, [OP_LN] = mpfr_log, [OP_LOG10] = mpfr_log10};
    static int (*const binary[OP_COUNT])(mpfr_ptr, mpfr_srcptr, mpfr_srcptr,
                                         mpfr_rnd_t) = {[OP_ADD] = mpfr_add,
                                                        [OP_SUB] = mpfr_sub,
                                                        [OP_MUL] = mpfr_mul,
                                                        [OP_DIV] = mpfr_div,
                                                        [OP_POW] = mpfr_pow};
    expr = expr_unnamed(expr);
    if (expr->count == 0) {
        mpfr_set_d(result, expr->op == OP_SLOT ? values[expr->slot] : expr->value, MPFR_RNDN);
        return;
    }
    evaluate_exactly(result, expr->args[0], values);
    if (expr->count == 1) {
        unary[expr->op](result, result, MPFR_RNDN);
        return;
    }
    mpfr_t right;
    mpfr_init2(right, PRECISION);
    evaluate_exactly(right, expr->args[1], values);
    binary[expr->op](result, result, right, MPFR_RNDN);
    mpfr_clear(right);
}

static void assert_accurate(const char *text, double P)
{
    Arena *arena = test_arena();
    const Expr *formula = read_formula(text);
    const double values[] = {P, 7, 0.5, 2.5, 0.25};
    mpfr_t exact;
    mpfr_init2(exact, PRECISION);
    evaluate_exactly(exact, formula, values);
    const double expected = mpfr_get_d(exact, MPFR_RNDN), walked = expr_eval(formula, values);
    mpfr_clear(exact);
    mpfr_free_cache();
    double compiled;
    const Machine machine = machine_new(arena, program_compile(arena, &formula, 1, 2), values);
    machine_run(&machine, &compiled);
    if (!(fabs(walked - expected) <= 1e-13 * fabs(expected)) || compiled != walked)
        fail_msg("%s at P = %g is %.17g or %.17g, not %.17g", text, P, walked, compiled, expected);
}

static void small_differences_keep_their_digits(void **state)
{
    (void)state;
    static const char *const formulas[] = {
        "1 - exp(-a P)",
        "exp(P) - 1",
        "-1 + exp(P)",
        "-exp(-P) + 1",
        "H (1 - e^(-a P))",
        "H - H exp(-a P)",
        "H - exp(-a P) H",
        "2H - 2H exp(-P)",
        "k H - H exp(-P) k",
        "H/k - H exp(-P)/k",
        "H - H/exp(a P)",
        "1 - 1/e^P",
        "1 - exp(-a P) exp(-k P)",
        "1 - exp(-P)^k",
        "1 + P - exp(-P)",
        "q P + H - H exp(-P)",
        "(exp(P) - 1)/P",
        "1 - (1 + a P/k)^-k",
        "1 - (a P/k + 1)^(-k)",
        "1 - 1/(1 + a P/k)^k",
        "1 - (k/(k + a P))^k",
        "H - H (1 + P)^-2",
        "H - H/(1 + a P)",
        "(1 + P + a P)^k - 1",
        "1 - (1 - q)^P",
        "1 - q^P",
        "1 - 2^(-P/k)",
        "1 - (1 - P)^3",
        "H attacked",
        "H found",
        "H - survivors",
        "ln(1 + P)",
        "ln(a P + 1)",
        "ln(1 - P/1000)",
        "log10(1 + P)",
        "ln((k + P)/k)",
        "ln(1 + P + a P)",
        "-ln(1 - attacked/2)",
    };
    static const double sizes[] = {1e-40, 1e-17, 1e-9, 1e-3, 0.7, 3, 90};
    for (int i = 0; i < COUNT_OF(formulas); i++)
        for (int k = 0; k < COUNT_OF(sizes); k++)
            assert_accurate(formulas[i], sizes[k]);
}

static void the_few_who_escape_keep_their_digits(void **state)
{
    (void)state;
    static const char *const formulas[] = {"H (1 - attacked)", "H - H attacked", "H - victims",
                                           "1 - (1 - exp(-P))", "2 (H - H found)"};
    for (int i = 0; i < COUNT_OF(formulas); i++) {
        assert_accurate(formulas[i], 0.1);
        assert_accurate(formulas[i], 150);
    }
    assert_accurate("1 - found", 1e12);
}

static void a_formula_prints_and_is_enclosed_as_written(void **state)
{
    (void)state;
    Arena *arena = test_arena();
    const Expr *formula = read_formula("H - H (1 + P)^-k + ln(1 + P)");
    assert_string_equal(expr_print(arena, formula, true), "H - H (1 + P)^(-k) + ln(1 + P)");
    const Interval box[] = {{0, 5}, {1, 2}, {0, 0}, {2, 2}};
    const IntervalMachine machine =
        interval_machine_new(arena, program_compile(arena, &formula, 1, 2), box);
    Interval range;
    assert_int_equal(interval_machine_run(&machine, box, &range), 0);
}

static void a_deep_nest_stays_cheap(void **state)
{
    (void)state;
    const char *text = "P";
    for (int i = 0; i < 25; i++)
        text = arena_printf(test_arena(), "1 - (1 + (%s))^-k", text);
    const Expr *formula = read_formula(text);
    assert_true(formula->evaluated_size < 10 * formula->size);
}

static void newer_functions_yield_to_a_product_of_known_names(void **state)
{
    (void)state;
    const double values[] = {1e-20, 7, 0.5, 2.5, 0.25};
    assert_close(expr_eval(read_formula("expm1(P) + log1p(P)"), values), 2e-20, 1e-15);
    assert_close(expr_eval(read_formula("erf(P)"), values), 1e-20 * M_2_SQRTPI, 1e-15);
    assert_close(expr_eval(read_formula("arcsin(a) + ArcCos(a)"), values), M_PI / 2, 1e-15);
    assert_close(expr_eval(read_formula("acos(0)"), values), 0.5, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_differences_keep_their_digits),
        cmocka_unit_test(the_few_who_escape_keep_their_digits),
        cmocka_unit_test(a_formula_prints_and_is_enclosed_as_written),
        cmocka_unit_test(a_deep_nest_stays_cheap),
        cmocka_unit_test(newer_functions_yield_to_a_product_of_known_names),
    };
    return RUN_TESTS(tests);
}
