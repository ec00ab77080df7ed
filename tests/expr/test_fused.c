/* Joining instructions must never change a result, not even in the last bit. */
#include "support/support.h"

#include "expr/program.h"

enum { SLOTS = 5, VARYING = 3, FORMULAS = 3 };

static int pick(uint64_t *seed, int count)
{
    return (int)(test_random(seed) * count) % count;
}

/* Later formulas reuse earlier parts, as equations do. */
static const Expr *random_formula(Arena *arena, uint64_t *seed, Exprs *parts, int depth)
{
    static const Op ops[] = {OP_ADD, OP_SUB, OP_MUL, OP_DIV, OP_ADD, OP_SUB,
                             OP_MUL, OP_DIV, OP_POW, OP_LT,  OP_MAX};
    if (depth == 0 || pick(seed, 8) == 0)
        return parts->items[pick(seed, pick(seed, 4) ? SLOTS + 1 : parts->count)];
    const Expr *a = random_formula(arena, seed, parts, depth - 1);
    const Expr *b = random_formula(arena, seed, parts, depth - 1);
    const Expr *formula = expr_binary(arena, ops[pick(seed, COUNT_OF(ops))], a, b);
    if (pick(seed, 20) == 0)
        formula = expr_if(arena, a, b, formula);
    LIST_PUSH(arena, *parts, formula);
    return formula;
}

static void assert_as_trees(const Expr *const *formulas, const double *values,
                            const double *outputs, int trial)
{
    for (int i = 0; i < FORMULAS; i++) {
        double expected = expr_eval(formulas[i], values);
        if (outputs[i] != expected && !(isnan(outputs[i]) && isnan(expected)))
            fail_msg("trial %d gives %.17g, not %.17g", trial, outputs[i], expected);
    }
}

static void machines_agree_with_trees_even_at_zero_and_infinity(void **state)
{
    (void)state;
    static const double special[] = {0, INFINITY, -INFINITY, NAN, 1};
    uint64_t seed = 7;
    for (int trial = 0; trial < 5000; trial++) {
        Arena *arena = arena_new();
        Exprs parts = {0};
        double values[SLOTS], outputs[FORMULAS];
        for (int slot = 0; slot < SLOTS; slot++) {
            LIST_PUSH(arena, parts, expr_slot(arena, slot, "x"));
            values[slot] = pick(&seed, 6) ? 4 * test_random(&seed) - 1
                                          : special[pick(&seed, COUNT_OF(special))];
        }
        LIST_PUSH(arena, parts, expr_number(arena, 2));
        const Expr *formulas[FORMULAS];
        for (int i = 0; i < FORMULAS; i++)
            formulas[i] = random_formula(arena, &seed, &parts, 1 + trial % 6);
        Machine machine =
            machine_new(arena, program_compile(arena, formulas, FORMULAS, VARYING), values);
        machine_run(&machine, outputs);
        assert_as_trees(formulas, values, outputs, trial);
        arena_free(arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(machines_agree_with_trees_even_at_zero_and_infinity),
    };
    return RUN_TESTS(tests);
}
