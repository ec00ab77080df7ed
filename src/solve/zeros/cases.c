/* The first cases: each piece of a piecewise formula, and within it each variable negative, zero or
 * positive. Known signs let common factors be divided out, and make x^0.5 an ordinary power. */
#include "solve/zeros/cases.h"

#include <string.h>

enum { MAX_GUARDS = 200 };

typedef struct {
    const Expr *of[ALGEBRA_MAX_VARIABLES];
} Formulas;

static void solve_face(Cases *cases, const Formulas *formulas, ZeroCase face)
{
    for (int i = 0; i < cases->algebra->count; i++) {
        Equation *equation = &face.equations[face.equation_count++];
        equation_add(cases->algebra, equation, formulas->of[i]);
        if (!equation->always && equation->factors.count == 0)
            return;
    }
    cases_solve(cases, &face);
}

static void split_signs(Cases *cases, const Formulas *formulas, const ZeroCase *so_far, int slot)
{
    Algebra *algebra = cases->algebra;
    if (!cases_go_on(cases, 1))
        return;
    if (slot > algebra->count) {
        solve_face(cases, formulas, *so_far);
        return;
    }
    Interval range = cases->ranges.of[slot];
    if (interval_has(range, 0)) {
        ZeroCase face = *so_far;
        Formulas there = *formulas;
        const Expr *zero = expr_number(algebra->arena, 0);
        face.bindings[face.binding_count++] = (SolvedVariable){slot, zero, NULL};
        for (int i = 0; i < algebra->count; i++) {
            there.of[i] = algebra_at_zero(algebra, formulas->of[i], slot, cases->ranges);
            algebra_spend(algebra, formulas->of[i]->size / 8);
        }
        algebra->sign[slot] = 0;
        algebra->values.items[slot] = interval_point(0);
        split_signs(cases, &there, &face, slot + 1);
    }
    for (int sign = 1; sign >= -1; sign -= 2) {
        Interval side = interval_meet(
            range, interval_hull(interval_point(0), interval_point(copysign(INFINITY, sign))));
        if (!(interval_size(side) > 0))
            continue;
        ZeroCase face = *so_far;
        face.free |= VARIABLE(slot);
        algebra->sign[slot] = sign;
        algebra->values.items[slot] = side;
        split_signs(cases, formulas, &face, slot + 1);
    }
}

/* An operation that chooses between two smooth formulas. */
typedef struct {
    const Expr *condition, *yes, *no;
} Choice;

static bool is_logical(Op op)
{
    return op == OP_NOT || (op >= OP_LT && op <= OP_OR);
}

static bool is_choice(Op op)
{
    return is_logical(op) || op == OP_IF || op == OP_MIN || op == OP_MAX || op == OP_ABS ||
           op == OP_SIGN || op == OP_STEP;
}

static Choice choice_of(Arena *arena, const Expr *expr)
{
    const Expr *zero = expr_number(arena, 0), *one = expr_number(arena, 1);
    const Expr *const *args = expr->args;
    if (expr->op == OP_IF)
        return (Choice){args[0], args[1], args[2]};
    if (is_logical(expr->op))
        return (Choice){expr, one, zero};
    if (expr->op == OP_MIN || expr->op == OP_MAX)
        return (Choice){expr_binary(arena, expr->op == OP_MIN ? OP_LE : OP_GE, args[0], args[1]),
                        args[0], args[1]};
    const Expr *above = expr_binary(arena, OP_GE, args[0], zero);
    if (expr->op == OP_ABS)
        return (Choice){above, args[0], expr_unary(arena, OP_NEG, args[0])};
    if (expr->op == OP_SIGN)
        return (Choice){above, expr_binary(arena, OP_GT, args[0], zero), expr_number(arena, -1)};
    return (Choice){above, one, zero};
}

static const Expr *first_choice(const Expr *expr)
{
    const Expr *found = is_choice(expr->op) ? expr : NULL;
    for (int i = 0; !found && i < expr->count; i++)
        found = first_choice(expr->args[i]);
    return found;
}

typedef struct {
    const Expr *old, *new;
} ChoiceSwap;

static const Expr *swap(Arena *arena, const Expr *expr, const ChoiceSwap *change)
{
    expr = expr_unnamed(expr);
    if (expr->count == 0)
        return expr;
    if (expr->op == change->old->op && expr_equal(expr, change->old))
        return change->new;
    const Expr *args[3];
    for (int i = 0; i < expr->count; i++)
        args[i] = swap(arena, expr->args[i], change);
    return memcmp(args, expr->args, expr->count * sizeof *args) ? expr_node(arena, expr, args)
                                                                : expr;
}

static void split_pieces(Cases *cases, const Formulas *formulas)
{
    Algebra *algebra = cases->algebra;
    const Expr *node = NULL;
    for (int i = 0; !node && i < algebra->count; i++)
        node = first_choice(formulas->of[i]);
    if (!node) {
        split_signs(cases, formulas, &(ZeroCase){0}, 1);
        return;
    }
    cases->unfinished |= cases->guards.count == MAX_GUARDS;
    Choice choice = choice_of(algebra->arena, node);
    for (int yes = 1; yes >= 0 && cases->guards.count < MAX_GUARDS; yes--) {
        const Expr *guard =
            yes ? choice.condition : expr_unary(algebra->arena, OP_NOT, choice.condition);
        Interval holds = algebra_over(algebra, guard, &cases->ranges, NULL);
        if (!cases_go_on(cases, 1) || !(interval_size(holds) > 0))
            continue;
        Formulas piece = *formulas;
        ChoiceSwap change = {node, yes ? choice.yes : choice.no};
        for (int i = 0; i < algebra->count; i++) {
            piece.of[i] = swap(algebra->arena, formulas->of[i], &change);
            algebra_spend(algebra, formulas->of[i]->size / 4);
        }
        LIST_PUSH(algebra->arena, cases->guards, guard);
        split_pieces(cases, &piece);
        cases->guards.count--;
    }
}

/* Where a formula is undefined at the origin, the algebra can say nothing of its limit. */
static void propose_origin(Cases *cases)
{
    Algebra *algebra = cases->algebra;
    Zero origin = {0};
    unsigned flaws = 0;
    for (int slot = 1; slot <= algebra->count; slot++) {
        if (!interval_has(cases->ranges.of[slot], 0))
            return;
        algebra_over(algebra, cases->formulas[slot - 1], &origin.box, &flaws);
    }
    if (flaws & FLAW_UNDEFINED)
        LIST_PUSH(algebra->arena, cases->candidates, origin);
}

void cases_enumerate(Cases *cases)
{
    Formulas formulas;
    memcpy(formulas.of, cases->formulas, sizeof formulas.of);
    cases->next_check = cases->algebra->work;
    propose_origin(cases);
    split_pieces(cases, &formulas);
    cases_go_on(cases, 0);
}
