#include "expr/tree.h"

#include "expr/cancellation.h"
#include "expr/memo.h"

#include <math.h>

/* An accurate form may repeat a branch, so a nest of them could grow without bound. */
enum { MOST_ACCURATE_GROWTH = 6 };

const Expr *expr_node(Arena *arena, const Expr *pattern, const Expr *const *args)
{
    Expr *node = expr_node_as_written(arena, pattern, args);
    const Expr *accurate = node->count > 0 ? cancellation_avoided(arena, node) : NULL;
    if (accurate && accurate->evaluated_size / MOST_ACCURATE_GROWTH < node->size) {
        node->accurate = accurate;
        node->evaluated_size = accurate->evaluated_size;
    }
    return node;
}

const Expr *expr_slot(Arena *arena, int slot, const char *name)
{
    return expr_node(arena, &(Expr){.op = OP_SLOT, .slot = slot, .name = name}, NULL);
}

const Expr *expr_unary(Arena *arena, Op op, const Expr *a)
{
    if (op == OP_NEG && a->op == OP_NEG)
        return a->args[0];
    if (op == OP_NEG && a->op == OP_NUMBER && !a->name)
        return expr_number(arena, 0 - a->value);
    return expr_node(arena, &(Expr){.op = op, .count = 1}, &a);
}

static bool is_small_integer(const Expr *expr)
{
    return expr->op == OP_NUMBER && fabs(expr->value) < 1e7 && expr->value == floor(expr->value);
}

/* A shorter formula of the same value, or NULL. */
static const Expr *tidied(Arena *arena, Op op, const Expr *a, const Expr *b)
{
    if ((op == OP_ADD || op == OP_SUB || op == OP_MUL) && is_small_integer(a) &&
        is_small_integer(b))
        return expr_number(arena, expr_apply(op, a->value, b->value, 0) + 0);
    if ((op == OP_ADD || op == OP_SUB) && expr_is_number(b, 0))
        return a;
    if ((op == OP_ADD || op == OP_SUB) && expr_is_number(a, 0))
        return op == OP_ADD ? b : expr_unary(arena, OP_NEG, b);
    if ((op == OP_ADD || op == OP_SUB) && b->op == OP_NEG)
        return expr_binary(arena, op == OP_ADD ? OP_SUB : OP_ADD, a, b->args[0]);
    if ((op == OP_MUL || op == OP_DIV || op == OP_POW) && expr_is_number(b, 1))
        return a;
    if (op == OP_POW && expr_is_number(b, 0))
        return expr_number(arena, 1);
    if (op != OP_MUL)
        return NULL;
    if (expr_is_number(a, 0) || expr_is_number(b, 0))
        return expr_number(arena, 0);
    if (expr_is_number(a, -1) || expr_is_number(b, -1))
        return expr_unary(arena, OP_NEG, expr_is_number(a, -1) ? b : a);
    return expr_is_number(a, 1) ? b : NULL;
}

const Expr *expr_binary(Arena *arena, Op op, const Expr *a, const Expr *b)
{
    const Expr *shorter = tidied(arena, op, a, b);
    return shorter ? shorter
                   : expr_node(arena, &(Expr){.op = op, .count = 2}, (const Expr *[]){a, b});
}

const Expr *expr_if(Arena *arena, const Expr *condition, const Expr *yes, const Expr *no)
{
    if (yes == no || (yes->op == OP_NUMBER && expr_is_number(no, yes->value)))
        return yes;
    return expr_node(arena, &(Expr){.op = OP_IF, .count = 3}, (const Expr *[]){condition, yes, no});
}

typedef struct {
    Arena *arena;
    ExprChange *change;
    void *context;
    Memo memo;
} Rewrite;

static const Expr *rewritten(Rewrite *rewrite, const Expr *expr)
{
    const Expr *known = memo_get(&rewrite->memo, expr);
    if (known)
        return known;
    const Expr **args = NEW_ARRAY(rewrite->memo.arena, const Expr *, expr->count);
    bool changed = false;
    for (int i = 0; i < expr->count; i++) {
        args[i] = rewritten(rewrite, expr->args[i]);
        changed = changed || args[i] != expr->args[i];
    }
    const Expr *node = changed ? expr_node(rewrite->arena, expr, args) : expr;
    node = rewrite->change(rewrite->arena, node, rewrite->context);
    memo_put(&rewrite->memo, expr, node);
    return node;
}

const Expr *expr_rewrite(Arena *arena, const Expr *expr, ExprChange *change, void *context)
{
    Rewrite rewrite = {arena, change, context, {.arena = arena_new()}};
    const Expr *result = rewritten(&rewrite, expr);
    arena_free(rewrite.memo.arena);
    return result;
}

typedef struct {
    int slot;
    const Expr *replacement;
} Substitution;

static const Expr *substituted(Arena *arena, const Expr *node, void *context)
{
    (void)arena;
    const Substitution *substitution = context;
    return node->op == OP_SLOT && node->slot == substitution->slot ? substitution->replacement
                                                                   : node;
}

const Expr *expr_substitute(Arena *arena, const Expr *expr, int slot, const Expr *replacement)
{
    if (!expr_reads(expr, slot, slot + 1))
        return expr;
    return expr_rewrite(arena, expr, substituted, &(Substitution){slot, replacement});
}
