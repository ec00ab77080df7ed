#include "support/support.h"

#include "expr/interval_machine.h"

#include <mpfi.h>

enum { PRECISION = 200, VARYING = 2 };

/* Round numbers, ordinary ones, and some from the far ends of the doubles. */
static double any_number(uint64_t *seed)
{
    double kind = test_random(seed), sign = test_random(seed) < 0.4 ? -1 : 1;
    if (kind < 0.25)
        return sign * floor(8 * test_random(seed)) / 2;
    return sign * pow(10, (kind < 0.9 ? 6 : 630) * (test_random(seed) - 0.513));
}

static Interval any_interval(uint64_t *seed)
{
    double a = any_number(seed), kind = test_random(seed);
    double b = kind < 0.3 ? a : kind < 0.6 ? a * (1 + test_random(seed) / 100) : any_number(seed);
    return (Interval){fmin(a, b), fmax(a, b)};
}

static double any_member(Interval a, uint64_t *seed)
{
    double share = fmin(fmax(1.4 * test_random(seed) - 0.2, 0), 1);
    return fmin(fmax(a.lo * (1 - share) + a.hi * share, a.lo), a.hi);
}

/* Ours must hold MPFI's result, and be at most a few places wider. */
static void assert_matches(Op op, Interval a, Interval b, mpfi_srcptr exact)
{
    unsigned flaws = 0;
    Interval ours = interval_apply(op, a, b, b, &flaws);
    if (flaws || mpfi_nan_p(exact))
        return;
    double lo = mpfr_get_d(&exact->left, MPFR_RNDD), hi = mpfr_get_d(&exact->right, MPFR_RNDU);
    bool holds = ours.lo <= lo && hi <= ours.hi;
    bool tight =
        !(lo - ours.lo > 2e-15 * fabs(lo) + 1e-300) && !(ours.hi - hi > 2e-15 * fabs(hi) + 1e-300);
    bool extreme = interval_size(a) > 1e8 || interval_size(ours) > 1e307;
    if (!holds || (!tight && !extreme))
        fail_msg("op %d on [%a, %a], [%a, %a] gave [%a, %a], not [%a, %a]", op, a.lo, a.hi, b.lo,
                 b.hi, ours.lo, ours.hi, lo, hi);
}

/* MPFI has none. */
static int exact_erf(mpfi_ptr result, mpfi_srcptr x)
{
    mpfr_erf(&result->left, &x->left, MPFR_RNDD);
    return mpfr_erf(&result->right, &x->right, MPFR_RNDU);
}

static void functions_agree_with_mpfi(void **state)
{
    (void)state;
    static const struct {
        Op op;
        int (*exact)(mpfi_ptr, mpfi_srcptr);
    } rows[] = {{OP_NEG, mpfi_neg},     {OP_EXP, mpfi_exp},     {OP_LN, mpfi_log},
                {OP_LOG10, mpfi_log10}, {OP_SQRT, mpfi_sqrt},   {OP_SIN, mpfi_sin},
                {OP_COS, mpfi_cos},     {OP_TAN, mpfi_tan},     {OP_ATAN, mpfi_atan},
                {OP_SINH, mpfi_sinh},   {OP_COSH, mpfi_cosh},   {OP_TANH, mpfi_tanh},
                {OP_ABS, mpfi_abs},     {OP_EXPM1, mpfi_expm1}, {OP_LOG1P, mpfi_log1p},
                {OP_ASIN, mpfi_asin},   {OP_ACOS, mpfi_acos},   {OP_ERF, exact_erf}};
    uint64_t seed = 1;
    mpfi_t x, result;
    mpfi_init2(x, PRECISION);
    mpfi_init2(result, PRECISION);
    for (int i = 0; i < 1500 * COUNT_OF(rows); i++) {
        Interval a = any_interval(&seed);
        mpfi_interv_d(x, a.lo, a.hi);
        rows[i % COUNT_OF(rows)].exact(result, x);
        assert_matches(rows[i % COUNT_OF(rows)].op, a, a, result);
    }
    mpfi_clear(x);
    mpfi_clear(result);
    mpfr_free_cache();
}

static void arithmetic_agrees_with_mpfi(void **state)
{
    (void)state;
    static const struct {
        Op op;
        int (*exact)(mpfi_ptr, mpfi_srcptr, mpfi_srcptr);
    } rows[] = {{OP_ADD, mpfi_add}, {OP_SUB, mpfi_sub}, {OP_MUL, mpfi_mul}, {OP_DIV, mpfi_div}};
    uint64_t seed = 2;
    mpfi_t x, y, result;
    mpfi_init2(x, PRECISION);
    mpfi_init2(y, PRECISION);
    mpfi_init2(result, PRECISION);
    for (int i = 0; i < 40000 * COUNT_OF(rows); i++) {
        Interval a = any_interval(&seed), b = any_interval(&seed);
        mpfi_interv_d(x, a.lo, a.hi);
        mpfi_interv_d(y, b.lo, b.hi);
        rows[i % COUNT_OF(rows)].exact(result, x, y);
        assert_matches(rows[i % COUNT_OF(rows)].op, a, b, result);
    }
    mpfi_clear(x);
    mpfi_clear(y);
    mpfi_clear(result);
}

static void powers_hold_the_true_value(void **state)
{
    (void)state;
    uint64_t seed = 3;
    mpfr_t x, y;
    mpfr_inits2(PRECISION, x, y, (mpfr_ptr)NULL);
    for (int i = 0; i < 20000; i++) {
        Interval a = any_interval(&seed), b = any_interval(&seed), ours = interval_pow(a, b);
        mpfr_set_d(x, any_member(a, &seed) + 0.0, MPFR_RNDN);
        mpfr_set_d(y, any_member(b, &seed), MPFR_RNDN);
        mpfr_pow(x, x, y, MPFR_RNDN);
        if (mpfr_number_p(x) &&
            !(ours.lo <= mpfr_get_d(x, MPFR_RNDD) && mpfr_get_d(x, MPFR_RNDU) <= ours.hi))
            fail_msg("[%g, %g]^[%g, %g] gave [%g, %g]", a.lo, a.hi, b.lo, b.hi, ours.lo, ours.hi);
    }
    mpfr_clears(x, y, (mpfr_ptr)NULL);
    mpfr_free_cache();
}

static void exact_results_are_not_widened(void **state)
{
    (void)state;
    assert_true(interval_is(interval_add(interval_point(0.25), interval_point(0.5)), 0.75));
    assert_true(interval_is(interval_div(interval_point(300), interval_point(600)), 0.5));
    assert_true(interval_is(interval_pow(interval_point(-3), interval_point(3)), -27));
    assert_true(interval_is(interval_sqrt(interval_point(6.25)), 2.5));
    assert_true(interval_is(interval_exp(interval_point(0)), 1));
    assert_true(interval_is(interval_mul(interval_point(0), interval_ln(interval_point(0))), 0));
    assert_true(interval_width(interval_div(interval_point(1), interval_point(3))) > 0);
}

static void jumps_and_poles_are_flagged(void **state)
{
    (void)state;
    static const struct {
        Op op;
        Interval a, b;
        unsigned flaws;
    } rows[] = {{OP_DIV, {1, 1}, {-1, 1}, FLAW_UNDEFINED},
                {OP_DIV, {0, 1}, {1, 2}, 0},
                {OP_LN, {0, 1}, {0, 0}, FLAW_UNDEFINED},
                {OP_SQRT, {0, 1}, {0, 0}, 0},
                {OP_TAN, {1, 2}, {0, 0}, FLAW_UNDEFINED},
                {OP_FLOOR, {1.5, 2.5}, {0, 0}, FLAW_JUMP},
                {OP_FLOOR, {1.2, 1.8}, {0, 0}, 0},
                {OP_LT, {0, 2}, {1, 1}, FLAW_JUMP},
                {OP_MOD, {2, 4}, {3, 3}, FLAW_JUMP},
                {OP_POW, {-1, 1}, {2, 2}, 0},
                {OP_POW, {-1, 1}, {0.3, 0.3}, FLAW_UNDEFINED}};
    for (int i = 0; i < COUNT_OF(rows); i++) {
        unsigned flaws = 0;
        interval_apply(rows[i].op, rows[i].a, rows[i].b, rows[i].b, &flaws);
        assert_int_equal(flaws, rows[i].flaws);
    }
}

/* Over slots 0 and 1, which vary, and 2, which does not; half of its operations are arithmetic. */
static const Expr *any_formula(Arena *arena, uint64_t *seed, int depth)
{
    if (depth == 0)
        return test_random(seed) < 0.7 ? expr_slot(arena, (int)(3 * test_random(seed)), "x")
                                       : expr_number(arena, floor(9 * test_random(seed)) / 2 - 1);
    Op op = test_random(seed) < 0.5 ? OP_ADD + (int)(5 * test_random(seed))
                                    : OP_NEG + (int)((OP_COUNT - OP_NEG) * test_random(seed));
    Expr pattern = {.op = op, .count = expr_arity(op)};
    const Expr *args[3];
    for (int i = 0; i < pattern.count; i++)
        args[i] = any_formula(arena, seed, (int)(depth * sqrt(test_random(seed))));
    return expr_node(arena, &pattern, args);
}

/* Doubles go their own way past an infinity, as with the sign of 1/-0. */
static bool meets_infinity(const Expr *expr, const double *point)
{
    for (int i = 0; i < expr->count; i++)
        if (meets_infinity(expr->args[i], point))
            return true;
    return isinf(expr_eval(expr, point));
}

static void check_formula(Arena *arena, uint64_t *seed)
{
    const Expr *formula = any_formula(arena, seed, 4);
    Interval box[3], compiled;
    double point[3];
    for (int i = 0; i < 3; i++) {
        double lo = floor(16 * test_random(seed)) / 2 - 3;
        box[i] = (Interval){lo, lo + (i < VARYING ? pow(3 * test_random(seed), 2) : 0)};
        point[i] = any_member(box[i], seed);
    }
    double value = expr_eval(formula, point);
    unsigned flaws = 0;
    Interval walked = interval_eval(formula, box, &flaws);
    if (meets_infinity(formula, point) || (isnan(value) && (flaws & FLAW_UNDEFINED)))
        return;
    IntervalMachine machine =
        interval_machine_new(arena, program_compile(arena, &formula, 1, VARYING), box);
    interval_machine_run(&machine, box, &compiled);
    if (!interval_has(walked, value) || !interval_has(compiled, value))
        fail_msg("%s is %g at %g, %g, %g: outside [%g, %g] or [%g, %g]",
                 expr_print(arena, formula, false), value, point[0], point[1], point[2], walked.lo,
                 walked.hi, compiled.lo, compiled.hi);

    /* The point solves formula = its own value, so narrowing must keep it. */
    Interval at[] = {interval_point(point[0]), interval_point(point[1]), box[2], {0, 0}};
    at[3] = interval_eval(formula, at, NULL);
    const Expr *equation = expr_binary(arena, OP_SUB, formula, expr_slot(arena, 3, "value"));
    machine = interval_machine_new(arena, program_compile(arena, &equation, 1, VARYING), at);
    if (!interval_machine_narrow(&machine, box) || !interval_has(box[0], point[0]) ||
        !interval_has(box[1], point[1]))
        fail_msg("narrowing %s lost %g, %g", expr_print(arena, formula, false), point[0], point[1]);
}

static void intervals_enclose_and_narrowing_keeps_solutions(void **state)
{
    (void)state;
    uint64_t seed = 4;
    for (int i = 0; i < 60000; i++) {
        Arena *arena = arena_new();
        check_formula(arena, &seed);
        arena_free(arena);
    }
}

static void narrowing_solves_a_simple_constraint(void **state)
{
    (void)state;
    Arena *arena = test_arena();
    const Expr *growth = expr_unary(arena, OP_EXP, expr_slot(arena, 0, "x"));
    const Expr *equation = expr_binary(arena, OP_SUB, growth, expr_number(arena, 2));
    Interval box = {-100, 100};
    IntervalMachine machine =
        interval_machine_new(arena, program_compile(arena, &equation, 1, 1), &box);
    assert_true(interval_machine_narrow(&machine, &box));
    assert_close(box.lo, M_LN2, 1e-14);
    assert_close(box.hi, M_LN2, 1e-14);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(functions_agree_with_mpfi),
        cmocka_unit_test(arithmetic_agrees_with_mpfi),
        cmocka_unit_test(powers_hold_the_true_value),
        cmocka_unit_test(exact_results_are_not_widened),
        cmocka_unit_test(jumps_and_poles_are_flagged),
        cmocka_unit_test(intervals_enclose_and_narrowing_keeps_solutions),
        cmocka_unit_test(narrowing_solves_a_simple_constraint),
    };
    return RUN_TESTS(tests);
}
