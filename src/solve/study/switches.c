#include "solve/study/switches.h"

Switches *switches_new(Arena *arena, const Scenario *scenario, int spare)
{
    Switches *switches = NEW(arena, Switches);
    switches->arena = arena;
    switches->scenario = scenario;
    switches->first_slot = 1 + scenario->model->state_count + spare;
    switches->meaning_count = MODEL_MAX_SLOTS + spare;
    switches->meanings = NEW_ARRAY(arena, const Expr *, switches->meaning_count);
    return switches;
}

static bool same(const Expr *a, const Expr *b)
{
    return a == b || (a && b && expr_equal(a, b));
}

static int find(const Switches *switches, const Expr *left, const Expr *right)
{
    for (int k = 0; k < switches->list.count; k++)
        if (same(switches->list.items[k].left, left) && same(switches->list.items[k].right, right))
            return k;
    return -1;
}

static const Expr *mode(Switches *switches, const Expr *left, const Expr *right)
{
    int k = switches->too_many ? 0 : find(switches, left, right);
    if (k < 0 && switches->list.count == SWITCHES_MAX) {
        switches->too_many = true;
        k = 0;
    } else if (k < 0) {
        k = switches->list.count;
        LIST_PUSH(switches->arena, switches->list, (Switch){left, right});
    }
    return expr_slot(switches->arena, switches->first_slot + k, "mode");
}

const Expr *switches_side(Switches *switches, const Expr *left, const Expr *right)
{
    if (left->op == OP_NUMBER || find(switches, right, left) >= 0)
        return expr_unary(switches->arena, OP_NEG, mode(switches, right, left));
    return mode(switches, left, right);
}

/* Reads step(N - 50) as N against 50, so that it shares its switch with N > 50. */
static const Expr *sign_of(Switches *switches, const Expr *a)
{
    if (a->op == OP_SUB)
        return switches_side(switches, a->args[0], a->args[1]);
    return switches_side(switches, a, expr_number(switches->arena, 0));
}

static const Expr *compare(Switches *switches, Op op, const Expr *a, const Expr *b)
{
    Arena *arena = switches->arena;
    return expr_binary(arena, op, switches_side(switches, a, b), expr_number(arena, 0));
}

static const Expr *remainder_of(Switches *switches, const Expr *a, const Expr *b)
{
    Arena *arena = switches->arena;
    const Expr *whole = mode(switches, expr_binary(arena, OP_DIV, a, b), NULL);
    return expr_binary(arena, OP_SUB, a, expr_binary(arena, OP_MUL, b, whole));
}

static const Expr *freeze_unary(Switches *switches, const Expr *node)
{
    Arena *arena = switches->arena;
    const Expr *a = node->args[0];
    switch (node->op) {
    case OP_NAMED:
        return a;
    case OP_SIGN:
        return sign_of(switches, a);
    case OP_STEP:
        return expr_unary(arena, OP_STEP, sign_of(switches, a));
    case OP_ABS:
        return expr_if(arena, expr_unary(arena, OP_STEP, sign_of(switches, a)), a,
                       expr_unary(arena, OP_NEG, a));
    case OP_FLOOR:
        return mode(switches, a, NULL);
    case OP_CEIL:
        return expr_unary(arena, OP_NEG, mode(switches, expr_unary(arena, OP_NEG, a), NULL));
    case OP_ROUND:
        return mode(switches, expr_binary(arena, OP_ADD, a, expr_number(arena, 0.5)), NULL);
    default:
        return node;
    }
}

static const Expr *freeze_operation(Switches *switches, const Expr *node)
{
    if (node->count == 1)
        return freeze_unary(switches, node);
    const Expr *a = node->args[0], *b = node->args[1];
    if (node->op >= OP_LT && node->op <= OP_NE)
        return compare(switches, node->op, a, b);
    if (node->op == OP_MIN || node->op == OP_MAX)
        return expr_if(switches->arena, compare(switches, node->op == OP_MIN ? OP_LE : OP_GE, a, b),
                       a, b);
    if (node->op == OP_MOD)
        return remainder_of(switches, a, b);
    if (node->op == OP_PULSE)
        return compare(switches, OP_LT, remainder_of(switches, a, b), node->args[2]);
    if (node->op == OP_IF && a->op == OP_NUMBER)
        return expr_apply(OP_IF, a->value, 1, 0) != 0 ? b : node->args[2];
    return node;
}

static const Expr *freeze_node(Arena *arena, const Expr *node, void *context)
{
    Switches *switches = context;
    if (node->op == OP_SLOT && node->slot < switches->meaning_count &&
        switches->meanings[node->slot])
        return switches->meanings[node->slot];
    if (node->op == OP_SLOT && node->slot > switches->scenario->model->state_count)
        return expr_number(arena, switches->scenario->values[node->slot]);
    if (node->count == 0 || node->op == OP_QUERY)
        return node;
    for (int i = 0; i < node->count; i++)
        if (node->args[i]->op != OP_NUMBER)
            return freeze_operation(switches, node);
    return expr_number(arena, expr_eval(node, switches->scenario->values));
}

const Expr *switches_freeze(Switches *switches, const Expr *formula)
{
    return expr_rewrite(switches->arena, formula, freeze_node, switches);
}
