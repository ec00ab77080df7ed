/* Single nodes of a formula, just as they are written. */
#include "expr/cancellation.h"

enum { LAST_SLOT_BIT = 255, SIZE_CEILING = 1 << 28 };

int expr_arity(Op op)
{
    return op >= OP_IF ? 3 : op >= OP_ADD ? 2 : op >= OP_NEG || op == OP_NAMED ? 1 : 0;
}

static int size_sum(int a, int b)
{
    return a + b < SIZE_CEILING ? a + b : SIZE_CEILING;
}

Expr *expr_node_as_written(Arena *arena, const Expr *pattern, const Expr *const *args)
{
    Expr *node = NEW(arena, Expr);
    *node = (Expr){.op = pattern->op,
                   .count = pattern->count,
                   .value = pattern->value,
                   .slot = pattern->slot,
                   .name = pattern->name,
                   .query = pattern->query,
                   .has_query = pattern->op == OP_QUERY,
                   .size = 1,
                   .depth = 1,
                   .evaluated_size = 1};
    if (node->op == OP_SLOT) {
        const int bit = node->slot < LAST_SLOT_BIT ? node->slot : LAST_SLOT_BIT;
        node->slots[bit / 64] = UINT64_C(1) << (bit % 64);
    }
    if (node->count > 0)
        node->args = arena_copy(arena, args, node->count, sizeof *args);
    for (int i = 0; i < node->count; i++) {
        const Expr *arg = node->args[i];
        node->has_query = node->has_query || arg->has_query;
        node->size = size_sum(node->size, arg->size);
        node->evaluated_size = size_sum(node->evaluated_size, arg->evaluated_size);
        node->depth = arg->depth < node->depth ? node->depth : arg->depth + 1;
        for (int word = 0; word < COUNT_OF(node->slots); word++)
            node->slots[word] |= arg->slots[word];
    }
    return node;
}

const Expr *expr_number(Arena *arena, double value)
{
    return expr_node_as_written(arena, &(Expr){.op = OP_NUMBER, .value = value}, NULL);
}

const Expr *expr_unnamed(const Expr *expr)
{
    while (expr->op == OP_NAMED)
        expr = expr->args[0];
    return expr;
}

bool expr_is_number(const Expr *expr, double value)
{
    expr = expr_unnamed(expr);
    return expr->op == OP_NUMBER && expr->value == value;
}

bool expr_equal(const Expr *a, const Expr *b)
{
    a = expr_unnamed(a);
    b = expr_unnamed(b);
    if (a == b)
        return true;
    if (a->op != b->op || a->count != b->count || a->value != b->value || a->slot != b->slot ||
        a->query != b->query)
        return false;
    for (int i = 0; i < a->count; i++)
        if (!expr_equal(a->args[i], b->args[i]))
            return false;
    return true;
}

bool expr_reads(const Expr *expr, int first, int end)
{
    if (first >= end)
        return false;
    const int low = first < 0 ? 0 : first < LAST_SLOT_BIT ? first : LAST_SLOT_BIT;
    const int high = end - 1 < LAST_SLOT_BIT ? end - 1 : LAST_SLOT_BIT;
    for (int word = low / 64; high >= 0 && word <= high / 64; word++) {
        uint64_t bits = expr->slots[word];
        if (word == low / 64)
            bits &= UINT64_MAX << (low % 64);
        if (word == high / 64)
            bits &= UINT64_MAX >> (63 - high % 64);
        if (bits)
            return true;
    }
    return false;
}

bool expr_reads_any(const Expr *expr, Integers slots)
{
    for (int j = 0; j < slots.count; j++)
        if (expr_reads_slot(expr, slots.items[j]))
            return true;
    return false;
}
