/* 1 - exp(-x) is 0 once x is below 1e-16, and a parasitoid that rare would never return. So two
 * terms A and -A G of a sum, where G is an exponential or a power, become -A expm1(ln G); and
 * ln(1 + x) becomes log1p(x). Only the shape of the formula is read, through any definitions. */
#include "expr/cancellation.h"

#include <math.h>

/* Every sum that is built comes here, so the search is kept near the top of it. */
enum { SUM_DEPTH = 4, MOST_TERMS = 1 << SUM_DEPTH, MOST_FACTORS = 10, LARGEST_COMPARED = 200 };

typedef struct {
    const Expr *expr;
    bool divides;
} Multiplicand;

/* One term of a sum: `leaf`, or minus it, which is also the coefficient times the factors. */
typedef struct {
    const Expr *leaf;
    bool subtracted;
    double coefficient; /* NAN if there are too many factors, so that it matches nothing */
    Multiplicand factors[MOST_FACTORS];
    int count;
} Summand;

typedef struct {
    Summand items[MOST_TERMS];
    int count;
} Summands;

/* What two terms add up to. With `small`, it serves only while that lies within -1..1. */
typedef struct {
    const Expr *sum, *small;
} Merger;

static const Expr *apply(Arena *arena, Op op, const Expr *a, const Expr *b)
{
    const Expr pattern = {.op = op, .count = expr_arity(op)};
    return expr_node_as_written(arena, &pattern, (const Expr *[]){a, b, NULL});
}

static const Expr *negated(Arena *arena, const Expr *a, bool wanted)
{
    return wanted ? apply(arena, OP_NEG, a, NULL) : a;
}

/* a + b or a - b, where NULL stands for 0. */
static const Expr *joined(Arena *arena, Op op, const Expr *a, const Expr *b)
{
    if (!a || !b)
        return b ? negated(arena, b, op == OP_SUB) : a;
    return apply(arena, op, a, b);
}

static bool same(const Expr *a, const Expr *b)
{
    return a == b || (a->size <= LARGEST_COMPARED && expr_equal(a, b));
}

/* The u in `sum` = `part` + u, or NULL. Of 1 - x + y it is NULL too: that is exact as written when
 * x is 1, which y - x is not. */
static const Expr *excess(Arena *arena, const Expr *sum, const Expr *part, int depth)
{
    sum = expr_unnamed(sum);
    if (!expr_is_sum(sum) || sum->accurate || depth == 0)
        return NULL;
    const Expr *left = expr_unnamed(sum->args[0]), *right = sum->args[1];
    if (same(left, part))
        return negated(arena, right, sum->op == OP_SUB);
    if (sum->op == OP_ADD && same(right, part))
        return left;
    const Expr *rest = left->op == sum->op ? excess(arena, left, part, depth - 1) : NULL;
    return rest ? apply(arena, sum->op, rest, right) : NULL;
}

static const Expr *excess_over_one(Arena *arena, const Expr *sum)
{
    static const Expr one = {.op = OP_NUMBER, .value = 1, .size = 1};
    return excess(arena, sum, &one, SUM_DEPTH);
}

/* The logarithm of 1 + u, (k + u)/k or k/(k + u); else NULL. */
static const Expr *log_near_one(Arena *arena, const Expr *a)
{
    a = expr_unnamed(a);
    const Expr *u = excess_over_one(arena, a);
    if (u)
        return apply(arena, OP_LOG1P, u, NULL);
    for (int side = 0; side < 2 && a->op == OP_DIV; side++) {
        const Expr *sum = expr_unnamed(a->args[side]), *k = a->args[1 - side];
        u = sum->op == OP_ADD ? excess(arena, sum, k, SUM_DEPTH) : NULL;
        if (u)
            return negated(arena, apply(arena, OP_LOG1P, apply(arena, OP_DIV, u, k), NULL), side);
    }
    return NULL;
}

/* The logarithm of a power that can be near 1 in a way that its value does not show; else NULL. */
static const Expr *log_of_power(Arena *arena, const Expr *power)
{
    const Expr *base = expr_unnamed(power->args[0]), *exponent = power->args[1];
    const Expr *logarithm = base->op == OP_EXP ? base->args[0] : log_near_one(arena, base);
    if (!logarithm && base->count == 0 && expr_unnamed(exponent)->op != OP_NUMBER)
        logarithm = apply(arena, OP_LN, base, NULL);
    return logarithm ? apply(arena, OP_MUL, exponent, logarithm) : NULL;
}

static void add_factors(Summand *term, const Expr *expr, bool divides, int depth)
{
    expr = expr_unnamed(expr);
    if (depth == 0 || term->count == MOST_FACTORS) {
        term->coefficient = NAN;
    } else if (expr->op == OP_NUMBER) {
        term->coefficient =
            divides ? term->coefficient / expr->value : term->coefficient * expr->value;
    } else if (expr->op == OP_NEG) {
        term->coefficient = -term->coefficient;
        add_factors(term, expr->args[0], divides, depth - 1);
    } else if (expr->op == OP_MUL || expr->op == OP_DIV) {
        add_factors(term, expr->args[0], divides, depth - 1);
        add_factors(term, expr->args[1], divides != (expr->op == OP_DIV), depth - 1);
    } else {
        term->factors[term->count++] = (Multiplicand){expr, divides};
    }
}

/* A sum that has an accurate form already stays whole. */
static bool splits(const Expr *expr, int depth)
{
    return expr_is_sum(expr) && !expr->accurate && depth > 0;
}

static void add_terms(Summands *terms, const Expr *expr, bool subtracted, int depth)
{
    expr = expr_unnamed(expr);
    if (splits(expr, depth)) {
        add_terms(terms, expr->args[0], subtracted, depth - 1);
        add_terms(terms, expr->args[1], subtracted != (expr->op == OP_SUB), depth - 1);
        return;
    }
    Summand *term = &terms->items[terms->count++];
    *term = (Summand){.leaf = expr, .subtracted = subtracted, .coefficient = subtracted ? -1 : 1};
    add_factors(term, expr, false, MOST_FACTORS);
}

/* The sum less one of its terms, in the order of add_terms(); NULL if that was all of it. */
static const Expr *without(Arena *arena, const Expr *expr, int *index, int depth)
{
    expr = expr_unnamed(expr);
    if (!splits(expr, depth))
        return (*index)-- == 0 ? NULL : expr;
    const Expr *left = without(arena, expr->args[0], index, depth - 1);
    return joined(arena, expr->op, left, without(arena, expr->args[1], index, depth - 1));
}

static void drop_factor(Summand *term, int index)
{
    term->factors[index] = term->factors[--term->count];
}

/* Whether `multiple` is minus `term` times some factors. It is left with those alone. */
static bool divide_out(Summand *multiple, const Summand *term)
{
    if (multiple->coefficient != -term->coefficient || multiple->count < term->count)
        return false;
    for (int i = 0; i < term->count; i++) {
        const Multiplicand wanted = term->factors[i];
        int k = 0;
        while (k < multiple->count && !(multiple->factors[k].divides == wanted.divides &&
                                        same(multiple->factors[k].expr, wanted.expr)))
            k++;
        if (k == multiple->count)
            return false;
        drop_factor(multiple, k);
    }
    return true;
}

/* The product of the factors, less 1. */
static Merger product_less_one(Arena *arena, const Summand *ratio)
{
    const Multiplicand first = ratio->factors[0];
    const Expr *u = ratio->count == 1 && first.divides ? excess_over_one(arena, first.expr) : NULL;
    if (u)
        return (Merger){negated(arena, apply(arena, OP_DIV, u, first.expr), true), u};
    const Expr *logarithm = NULL;
    bool always = true; /* a power has no logarithm if its base is negative */
    for (int i = 0; i < ratio->count; i++) {
        const Expr *factor = ratio->factors[i].expr;
        const Expr *own = factor->op == OP_EXP   ? factor->args[0]
                          : factor->op == OP_POW ? log_of_power(arena, factor)
                                                 : NULL;
        if (!own)
            return (Merger){0};
        always = always && factor->op == OP_EXP;
        logarithm = joined(arena, ratio->factors[i].divides ? OP_SUB : OP_ADD, logarithm, own);
    }
    return (Merger){apply(arena, OP_EXPM1, logarithm, NULL), always ? NULL : logarithm};
}

/* A - A G is -A (G - 1). */
static Merger merge_multiple(Arena *arena, const Summand *term, const Summand *other)
{
    if (other->count <= term->count)
        return (Merger){0};
    Summand ratio = *other;
    Merger merger = divide_out(&ratio, term) ? product_less_one(arena, &ratio) : (Merger){0};
    if (merger.sum)
        merger.sum =
            negated(arena, apply(arena, OP_MUL, term->leaf, merger.sum), !term->subtracted);
    return merger;
}

/* A - A (1 - G) is A G: those who escape, written as all but those who are attacked. */
static Merger merge_complement(Arena *arena, const Summand *term, const Summand *other)
{
    for (int i = 0; i < other->count; i++) {
        const Expr *factor = other->factors[i].expr;
        if (factor->op != OP_SUB || !factor->accurate || other->factors[i].divides)
            continue;
        Summand rest = *other;
        drop_factor(&rest, i);
        Summand whole = rest;
        add_factors(&whole, factor->args[0], false, MOST_FACTORS);
        if (!divide_out(&whole, term) || whole.count > 0)
            continue;
        const Expr *sum =
            apply(arena, OP_MUL, expr_number(arena, -rest.coefficient), factor->args[1]);
        for (int k = 0; k < rest.count; k++)
            sum =
                apply(arena, rest.factors[k].divides ? OP_DIV : OP_MUL, sum, rest.factors[k].expr);
        return (Merger){sum, NULL};
    }
    return (Merger){0};
}

static Merger merge(Arena *arena, const Summand *a, const Summand *b)
{
    Merger merger = merge_multiple(arena, a, b);
    if (!merger.sum)
        merger = merge_multiple(arena, b, a);
    if (!merger.sum)
        merger = merge_complement(arena, a, b);
    return merger.sum ? merger : merge_complement(arena, b, a);
}

/* `node` with the merger in place of term `i` of its left side and term `j` of its right. */
static const Expr *with_merger(Arena *arena, const Expr *node, int i, int j, Merger merger)
{
    const Expr *rest = joined(arena, node->op, without(arena, node->args[0], &i, SUM_DEPTH),
                              without(arena, node->args[1], &j, SUM_DEPTH));
    const Expr *sum = joined(arena, OP_ADD, rest, merger.sum);
    if (!merger.small)
        return sum;
    const Expr *size = apply(arena, OP_ABS, merger.small, NULL);
    const Expr *is_small = apply(arena, OP_LT, size, expr_number(arena, 1));
    return expr_node_as_written(
        arena, &(Expr){.op = OP_IF, .count = 3},
        (const Expr *[]){is_small, sum, apply(arena, node->op, node->args[0], node->args[1])});
}

/* Pairs within one side were merged when that side was built. */
static const Expr *accurate_sum(Arena *arena, const Expr *node)
{
    Summands left, right;
    left.count = right.count = 0;
    add_terms(&left, node->args[0], false, SUM_DEPTH);
    add_terms(&right, node->args[1], node->op == OP_SUB, SUM_DEPTH);
    for (int i = 0; i < left.count; i++)
        for (int j = 0; j < right.count; j++) {
            const Merger merger = merge(arena, &left.items[i], &right.items[j]);
            if (merger.sum)
                return with_merger(arena, node, i, j, merger);
        }
    return NULL;
}

const Expr *cancellation_avoided(Arena *arena, const Expr *node)
{
    if (node->has_query)
        return NULL;
    if (expr_is_sum(node))
        return accurate_sum(arena, node);
    if (node->op != OP_LN && node->op != OP_LOG10)
        return NULL;
    const Expr *logarithm = log_near_one(arena, node->args[0]);
    if (logarithm && node->op == OP_LOG10)
        return apply(arena, OP_DIV, logarithm, expr_number(arena, M_LN10));
    return logarithm;
}
