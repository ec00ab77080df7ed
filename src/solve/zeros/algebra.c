#include "solve/zeros/algebra.h"

#include <float.h>
#include <string.h>

Algebra algebra_new(Arena *arena, int count, const double *values, int slot_count, long work)
{
    Algebra algebra = {.arena = arena, .count = count, .work = work};
    for (int slot = 0; slot < slot_count; slot++) {
        bool variable = slot >= 1 && slot <= count;
        LIST_PUSH(arena, algebra.values, variable ? INTERVAL_WHOLE : interval_point(values[slot]));
    }
    return algebra;
}

bool algebra_spend(Algebra *algebra, long work)
{
    enum { WORK_BETWEEN_LOOKS = 2000 };
    algebra->work -= work;
    algebra->unclocked += work;
    if (algebra->timed && algebra->unclocked > WORK_BETWEEN_LOOKS) {
        Error told_later;
        algebra->unclocked = 0;
        if (scenario_overdue(algebra->timed, &told_later))
            algebra->work = 0;
    }
    return algebra->work > 0;
}

const Expr *algebra_constant(Algebra *algebra, Interval value)
{
    if (value.lo == value.hi)
        return expr_number(algebra->arena, value.lo);
    LIST_PUSH(algebra->arena, algebra->values, value);
    return expr_slot(algebra->arena, algebra->values.count - 1, "constant");
}

unsigned algebra_variables(const Algebra *algebra, const Expr *expr)
{
    return (unsigned)expr->slots[0] & (VARIABLE(algebra->count + 1) - VARIABLE(1));
}

const Expr *algebra_substitute(const Algebra *algebra, const Expr *expr, int slot,
                               const Expr *value)
{
    expr = expr_unnamed(expr);
    if (!(algebra_variables(algebra, expr) & VARIABLE(slot)))
        return expr;
    if (expr->op == OP_SLOT)
        return value;
    const Expr *args[3] = {0};

    for (int i = 0; i < expr->count; i++) {
        args[i] = algebra_substitute(algebra, expr->args[i], slot, value);

        if (expr_is_number(args[i], 0) && (expr->op == OP_MUL || (expr->op == OP_DIV && i == 0)))
            return args[i];
    }
    return expr_node(algebra->arena, expr, args);
}

Box algebra_box(const Algebra *algebra)
{
    Box box = {0};
    memcpy(box.of, algebra->values.items, (algebra->count + 1) * sizeof(Interval));
    return box;
}

Interval algebra_over(Algebra *algebra, const Expr *expr, const Box *box, unsigned *flaws)
{
    Box ranges = algebra_box(algebra);
    size_t size = algebra->count * sizeof(Interval);
    memcpy(algebra->values.items + 1, box->of + 1, size);
    Interval value = interval_eval(expr, algebra->values.items, flaws);
    memcpy(algebra->values.items + 1, ranges.of + 1, size);
    algebra_spend(algebra, expr->size / 32);
    return value;
}

/* As 1/(1/x + 1/y) is at y = 0. Any point away from the other axes will show it. */
static bool is_over_infinity(Algebra *algebra, const Expr *fraction, int slot)
{
    Box point = {0};
    for (int other = 1; other <= algebra->count; other++)
        point.of[other] = interval_point(other == slot ? 0 : sqrt(other + 0.5));
    Interval bottom = algebra_over(algebra, fraction->args[1], &point, NULL);
    return (bottom.lo >= DBL_MAX || bottom.hi <= -DBL_MAX) &&
           isfinite(interval_width(algebra_over(algebra, fraction->args[0], &point, NULL)));
}

/* L'Hopital's rule, for a few orders. A fraction that it does not settle is left as it is. */
static const Expr *resolve_fraction(Algebra *algebra, const Expr *fraction, int slot,
                                    const Box *box)
{
    enum { MOST_ORDERS = 3, LARGEST = 2000 };
    const Expr *top = fraction->args[0], *bottom = fraction->args[1];
    for (int order = 0; order <= MOST_ORDERS && top->size + bottom->size < LARGEST; order++) {
        unsigned flaws = 0;
        bool vanishes = interval_is(algebra_over(algebra, bottom, box, &flaws), 0);
        if (order == 0 && flaws && is_over_infinity(algebra, fraction, slot))
            return expr_number(algebra->arena, 0);
        if (order == 0 && !vanishes)
            break;
        Interval above = algebra_over(algebra, top, box, &flaws);
        if (interval_is_empty(above) || (flaws & FLAW_UNDEFINED))
            break;
        if (!vanishes)
            return expr_binary(algebra->arena, OP_DIV, top, bottom);
        if (!interval_is(above, 0))
            break;
        top = expr_derivative(algebra->arena, top, slot);
        bottom = expr_derivative(algebra->arena, bottom, slot);
    }
    return fraction;
}

static const Expr *resolve_fractions(Algebra *algebra, const Expr *expr, int slot, const Box *box)
{
    expr = expr_unnamed(expr);
    if (expr->count == 0 || !(algebra_variables(algebra, expr) & VARIABLE(slot)))
        return expr;
    const Expr *args[3] = {0};
    bool changed = false;
    for (int i = 0; i < expr->count; i++) {
        args[i] = resolve_fractions(algebra, expr->args[i], slot, box);
        changed |= args[i] != expr_unnamed(expr->args[i]);
    }
    if (changed)
        expr = expr_node(algebra->arena, expr, args);
    bool may_vanish = expr->op == OP_DIV && expr_reads_slot(expr->args[1], slot);
    return may_vanish ? resolve_fraction(algebra, expr, slot, box) : expr;
}

const Expr *algebra_at_zero(Algebra *algebra, const Expr *expr, int slot, Box box)
{
    box.of[slot] = interval_point(0);
    return algebra_substitute(algebra, resolve_fractions(algebra, expr, slot, &box), slot,
                              expr_number(algebra->arena, 0));
}
