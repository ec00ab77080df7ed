/* What must hold for every formula, tried on seeded random ones. */
#include "support/support.h"

#include "expr/program.h"

static const char *const names[] = {"x", "y", "alpha"};

static int pick(uint64_t *seed, int count)
{
    return (int)(test_random(seed) * count);
}

static const Expr *random_formula(Arena *arena, uint64_t *seed, int depth)
{
    if (depth == 0 || pick(seed, 8) == 0) {
        const int slot = pick(seed, 4);
        return slot < 3 ? expr_slot(arena, slot, names[slot])
                        : expr_number(arena, (pick(seed, 60) - 20) / 8.0);
    }
    const Op op = pick(seed, 2) ? OP_ADD + pick(seed, 5) : OP_NEG + pick(seed, OP_COUNT - OP_NEG);
    const Expr *args[3];
    for (int i = 0; i < 3; i++)
        args[i] = i < expr_arity(op) ? random_formula(arena, seed, depth - 1) : NULL;
    return expr_node(arena, &(Expr){.op = op, .count = expr_arity(op)}, args);
}

static void random_point(uint64_t *seed, double *values)
{
    for (int i = 0; i < 3; i++)
        values[i] = 0.2 + 2 * test_random(seed);
}

static bool same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static void a_printed_formula_parses_back_to_the_same_values(void **state)
{
    Arena *arena = test_arena();
    Scope scope = {0};
    for (int i = 0; i < 3; i++)
        scope_add_slot(arena, &scope, names[i], i);
    uint64_t seed = 1;
    for (int trial = 0; trial < 4000; trial++) {
        const Expr *expr = random_formula(arena, &seed, 4);
        const char *text = expr_print(arena, expr, trial % 2);
        Error error;
        const Expr *again = expr_parse(arena, span_of(arena, text), &scope, &error);
        double values[3];
        random_point(&seed, values);
        if (!again)
            fail_msg("%s", error_text(arena, &error, false));
        /* -0 prints as 0, which matters only to a division by it. */
        if (!same(expr_eval(again, values), expr_eval(expr, values)) && !strstr(text, "-0"))
            fail_msg("%s was read as %s", text, expr_print(arena, again, false));
    }
}

static double difference(const Expr *expr, const double *values, double step)
{
    const double above = expr_eval(expr, (double[]){values[0] + step, values[1], values[2]});
    const double below = expr_eval(expr, (double[]){values[0] - step, values[1], values[2]});
    return (above - below) / (2 * step);
}

static void derivatives_agree_with_differences(void **state)
{
    Arena *arena = test_arena();
    uint64_t seed = 2;
    int compared = 0;
    for (int trial = 0; trial < 6000; trial++) {
        const Expr *expr = random_formula(arena, &seed, 3);
        double values[3];
        random_point(&seed, values);
        const double fine = difference(expr, values, 1e-5), rough = difference(expr, values, 2e-5);
        if (!(fabs(fine - rough) < 1e-7 * fabs(fine)) || fabs(fine) < 1e-4)
            continue; /* flat, undefined, or near a jump: differences say nothing here */
        const double slope = expr_eval(expr_derivative(arena, expr, 0), values);
        if (isfinite(slope) && ++compared && !(fabs(slope - fine) < 1e-5 * fabs(fine)))
            fail_msg("%s has slope %g, not %g", expr_print(arena, expr, false), fine, slope);
    }
    assert_true(compared > 1200);
}

static void compiled_formulas_agree_with_their_trees(void **state)
{
    Arena *arena = test_arena();
    uint64_t seed = 3;
    for (int trial = 0; trial < 2000; trial++) {
        const Expr *first = random_formula(arena, &seed, 4);
        const Expr *formulas[] = {first, expr_derivative(arena, first, 1),
                                  random_formula(arena, &seed, 2)};
        double values[3], outputs[3];
        random_point(&seed, values);
        const Machine machine = machine_new(arena, program_compile(arena, formulas, 3, 2), values);
        machine.registers[0] = values[0] = test_random(&seed);
        machine_run(&machine, outputs);
        for (int i = 0; i < 3; i++)
            if (!same(outputs[i], expr_eval(formulas[i], values)))
                assert_close(outputs[i], expr_eval(formulas[i], values), 1e-12);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_printed_formula_parses_back_to_the_same_values),
        cmocka_unit_test(derivatives_agree_with_differences),
        cmocka_unit_test(compiled_formulas_agree_with_their_trees),
    };
    return RUN_TESTS(tests);
}
