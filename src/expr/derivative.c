/* Symbolic derivatives. A shared branch has one derivative, so the result grows only linearly. */

#include "expr/memo.h"

#include <math.h>

/* So that the rules read like a textbook's. */
#define NUMBER(value) expr_number(arena, value)
#define CALL(op, a) expr_unary(arena, op, a)
#define ADD(a, b) expr_binary(arena, OP_ADD, a, b)
#define SUB(a, b) expr_binary(arena, OP_SUB, a, b)
#define MUL(a, b) expr_binary(arena, OP_MUL, a, b)
#define DIV(a, b) quotient(arena, a, b)
#define POW(a, b) expr_binary(arena, OP_POW, a, b)
#define SQUARE(a) POW(a, NUMBER(2))

static const Expr *quotient(Arena *arena, const Expr *a, const Expr *b)
{
    return expr_is_number(a, 0) ? a : expr_binary(arena, OP_DIV, a, b);
}

/* The derivative of f = op(a), where a has the derivative da. */
static const Expr *unary_rule(Arena *arena, const Expr *f, const Expr *a, const Expr *da)
{
    /* clang-format off */
    switch (f->op) {
    case OP_NAMED: return da;
    case OP_NEG:   return CALL(OP_NEG, da);
    case OP_EXP:   return MUL(da, f);
    case OP_LN:    return DIV(da, a);
    case OP_LOG10: return DIV(da, MUL(a, CALL(OP_LN, NUMBER(10))));
    case OP_SQRT:  return DIV(da, MUL(NUMBER(2), f));
    case OP_SIN:   return MUL(da, CALL(OP_COS, a));
    case OP_COS:   return CALL(OP_NEG, MUL(da, CALL(OP_SIN, a)));
    case OP_TAN:   return MUL(da, ADD(NUMBER(1), SQUARE(f)));
    case OP_ATAN:  return DIV(da, ADD(NUMBER(1), SQUARE(a)));
    case OP_SINH:  return MUL(da, CALL(OP_COSH, a));
    case OP_COSH:  return MUL(da, CALL(OP_SINH, a));
    case OP_TANH:  return MUL(da, SUB(NUMBER(1), SQUARE(f)));
    case OP_EXPM1: return MUL(da, CALL(OP_EXP, a));
    case OP_LOG1P: return DIV(da, ADD(NUMBER(1), a));
    case OP_ASIN:  return DIV(da, CALL(OP_SQRT, SUB(NUMBER(1), SQUARE(a))));
    case OP_ACOS:  return CALL(OP_NEG, DIV(da, CALL(OP_SQRT, SUB(NUMBER(1), SQUARE(a)))));
    case OP_ERF:   return MUL(MUL(NUMBER(M_2_SQRTPI), da), CALL(OP_EXP, CALL(OP_NEG, SQUARE(a))));
    case OP_ABS:   return MUL(da, CALL(OP_SIGN, a));
    default:       return NUMBER(0);
    }
    /* clang-format on */
}

static const Expr *binary_rule(Arena *arena, const Expr *f, const Expr *da, const Expr *db)
{
    const Expr *a = f->args[0], *b = f->args[1];
    /* clang-format off */
    switch (f->op) {
    case OP_ADD: return ADD(da, db);
    case OP_SUB: return SUB(da, db);
    case OP_MUL: return ADD(MUL(da, b), MUL(a, db));
    case OP_DIV: return SUB(DIV(da, b), DIV(MUL(a, db), SQUARE(b)));
    case OP_POW: return ADD(MUL(MUL(b, POW(a, SUB(b, NUMBER(1)))), da),
                            MUL(MUL(f, CALL(OP_LN, a)), db));
    case OP_MIN: return expr_if(arena, expr_binary(arena, OP_LE, a, b), da, db);
    case OP_MAX: return expr_if(arena, expr_binary(arena, OP_GE, a, b), da, db);
    case OP_MOD: return SUB(da, MUL(db, CALL(OP_FLOOR, DIV(a, b))));
    default:     return NUMBER(0);
    }
    /* clang-format on */
}

static const Expr *derived(Arena *arena, const Expr *f, int slot, Memo *memo)
{
    if (f->op == OP_SLOT)
        return NUMBER(f->slot == slot);
    if (f->op == OP_QUERY)
        return NUMBER(NAN);
    if (!expr_reads(f, slot, slot + 1) || f->op == OP_PULSE)
        return NUMBER(0);
    const Expr *result = memo_get(memo, f);
    if (result)
        return result;
    if (f->op == OP_IF)
        result = expr_if(arena, f->args[0], derived(arena, f->args[1], slot, memo),
                         derived(arena, f->args[2], slot, memo));
    else if (f->count == 2)
        result = binary_rule(arena, f, derived(arena, f->args[0], slot, memo),
                             derived(arena, f->args[1], slot, memo));
    else
        result = unary_rule(arena, f, f->args[0], derived(arena, f->args[0], slot, memo));
    memo_put(memo, f, result);
    return result;
}

const Expr *expr_derivative(Arena *arena, const Expr *expr, int slot)
{
    Memo memo = {.arena = arena_new()};
    const Expr *result = derived(arena, expr, slot, &memo);
    arena_free(memo.arena);
    return result;
}
