/* Factors come from the shape of a formula, and from what its terms share once it is multiplied
 * out over a common denominator. Sums are not factored further: x^2 - y^2 stays whole. */
#include "solve/zeros/factors.h"

enum { FACTOR_WORK = 6 }; /* also stands for the memory that a factor keeps */

static Interval over_ranges(const Algebra *algebra, const Expr *expr)
{
    return interval_eval(expr, algebra->values.items, NULL);
}

static void keep(Algebra *algebra, Equation *equation, const Factor *factor)
{
    if (!interval_has(over_ranges(algebra, factor->expr), 0))
        return;
    for (int i = 0; i < equation->factors.count; i++)
        if (expr_equal(equation->factors.items[i]->expr, factor->expr))
            return;
    algebra_spend(algebra, FACTOR_WORK + factor->expanded.count);
    Factor *kept = arena_copy(algebra->arena, factor, 1, sizeof *factor);
    if (factor->expanded.count > 0)
        kept->expanded.terms = arena_copy(algebra->arena, factor->expanded.terms,
                                          factor->expanded.count, sizeof(Monomial));
    LIST_PUSH(algebra->arena, equation->factors, kept);
}

static void keep_whole(Algebra *algebra, Equation *equation, const Expr *expr)
{
    unsigned variables = algebra_variables(algebra, expr);
    keep(algebra, equation, &(Factor){.expr = expr, .variables = variables, .buried = variables});
}

static void add_difference(Algebra *algebra, Equation *equation, const Expr *expr, Interval value)
{
    if (!interval_is_empty(value))
        equation_add(algebra, equation,
                     expr_binary(algebra->arena, OP_SUB, expr, algebra_constant(algebra, value)));
}

/* Adds `expr` = `value` by undoing the outermost function. False if that is not one-to-one. */
static bool invert(Algebra *algebra, Equation *equation, const Expr *expr, Interval value)
{
    Interval power = interval_point(0.5);
    if (expr->op == OP_POW)
        power = algebra_variables(algebra, expr->args[1]) ? INTERVAL_WHOLE
                                                          : over_ranges(algebra, expr->args[1]);
    if (expr->op == OP_EXP)
        value = interval_ln(value);
    else if (expr->op == OP_LN)
        value = interval_exp(value);
    else if ((expr->op == OP_POW || expr->op == OP_SQRT) && floor(power.hi) < power.lo)
        value = interval_pow(interval_meet(value, (Interval){0, INFINITY}),
                             interval_div(interval_point(1), power));
    else
        return false;
    add_difference(algebra, equation, expr->args[0], value);
    return true;
}

/* For a f(u) + b = 0, as in a Ricker map or Gompertz's law. */
static bool isolate(Algebra *algebra, Equation *equation, const Bases *bases, Polynomial p)
{
    if (p.count != 2)
        return false;
    int constant = term_is_constant(&p.terms[1]);
    for (int base = algebra->count; base < bases->count; base++) {
        Monomial rest = p.terms[!constant];
        rest.power[base] -= 1;
        if (term_is_constant(&rest) && term_is_constant(&p.terms[constant]) &&
            interval_sign(rest.coefficient) != 0)
            return invert(
                algebra, equation, bases->expr[base],
                interval_div(interval_neg(p.terms[constant].coefficient), rest.coefficient));
    }
    return false;
}

static void keep_expanded(Algebra *algebra, Equation *equation, const Bases *bases, Polynomial p,
                          const Expr *typed)
{
    Factor factor = {.expanded = p, .bases = *bases};
    factor.expr = typed ? typed : polynomial_expr(algebra, bases, p);
    for (int base = 0; base < bases->count; base++) {
        bool present = false;
        for (int i = 0; i < p.count; i++)
            present |= p.terms[i].power[base] != 0;
        unsigned variables = present ? algebra_variables(algebra, bases->expr[base]) : 0;
        factor.variables |= variables;
        factor.buried |= base < algebra->count ? 0 : variables;
    }
    /* A variable that has cancelled must not linger in the formula. */
    if (typed && algebra_variables(algebra, typed) != factor.variables)
        factor.expr = polynomial_expr(algebra, bases, p);
    keep(algebra, equation, &factor);
}

static bool is_zero_within_rounding(Polynomial p)
{
    for (int i = 0; i < p.count; i++)
        if (!interval_has(p.terms[i].coefficient, 0))
            return false;
    return true;
}

static bool is_nowhere_finite(Polynomial p)
{
    for (int i = 0; i < p.count; i++)
        if (!(p.terms[i].coefficient.lo < INFINITY && p.terms[i].coefficient.hi > -INFINITY))
            return true;
    return false;
}

static void add_reduced(const Ring *ring, Equation *equation, const Expr *expr, Polynomial p,
                        const double *shared)
{
    Algebra *algebra = ring->algebra;
    const Expr *typed = expr;
    for (int base = 0; base < ring->bases.count; base++) {
        const Expr *part = ring->bases.expr[base];
        if (shared[base] > 0 || (shared[base] < 0 && !ring->bases.is_sum[base]))
            typed = NULL;
        if (shared[base] <= 0 || ring->bases.sign[base] != 0)
            continue;
        if (expr_equal(part, expr))
            keep_whole(algebra, equation, part);
        else
            equation_add(algebra, equation, part);
    }
    if (polynomial_sign(&ring->bases, p) == 0 && !isolate(algebra, equation, &ring->bases, p))
        keep_expanded(algebra, equation, &ring->bases, p, typed);
}

static void add_sum(Algebra *algebra, Equation *equation, const Expr *expr)
{
    Arena *scratch = arena_new();
    Ring ring = ring_new(scratch, algebra);
    double shared[POLYNOMIAL_MAX_BASES] = {0};
    ring.too_large = !algebra_spend(algebra, 1 + expr->size / 4);
    Polynomial p = polynomial_reduce(&ring, polynomial_of(&ring, expr), shared);
    if (ring.too_large)
        keep_whole(algebra, equation, expr);
    else if (is_zero_within_rounding(p))
        equation->always = true;
    else if (!is_nowhere_finite(p))
        add_reduced(&ring, equation, expr, p, shared);
    arena_free(scratch);
}

/* Whether it is 0 only where its first argument is. */
static bool follows_argument(const Algebra *algebra, const Expr *expr)
{
    Op op = expr->op;
    if (op == OP_POW)
        return !algebra_variables(algebra, expr->args[1]) &&
               over_ranges(algebra, expr->args[1]).lo > 0;
    return op == OP_NEG || op == OP_DIV || op == OP_SQRT || op == OP_ABS || op == OP_ATAN ||
           op == OP_SINH || op == OP_TANH;
}

void equation_add(Algebra *algebra, Equation *equation, const Expr *expr)
{
    expr = expr_unnamed(expr);
    if (equation->always)
        return;
    if (expr->op == OP_MUL) {
        equation_add(algebra, equation, expr->args[0]);
        equation_add(algebra, equation, expr->args[1]);
    } else if (follows_argument(algebra, expr)) {
        equation_add(algebra, equation, expr->args[0]);
    } else if (expr->op == OP_LN || expr->op == OP_LOG10) {
        add_difference(algebra, equation, expr->args[0], interval_point(1));
    } else if (!algebra_variables(algebra, expr)) {
        equation->always = interval_has(over_ranges(algebra, expr), 0);
    } else if (expr->op != OP_SLOT || algebra->sign[expr->slot] == 0) {
        add_sum(algebra, equation, expr);
    }
}

Equation equation_substitute(Algebra *algebra, Equation equation, int slot, const Expr *value)
{
    Equation result = {.always = equation.always};
    for (int i = 0; i < equation.factors.count; i++) {
        const Factor *factor = equation.factors.items[i];
        if (factor->variables & VARIABLE(slot))
            equation_add(algebra, &result, algebra_substitute(algebra, factor->expr, slot, value));
        else
            LIST_PUSH(algebra->arena, result.factors, factor);
    }
    return result;
}

const Expr *factor_expanded(Algebra *algebra, const Factor *factor)
{
    return factor->expanded.count ? polynomial_expr(algebra, &factor->bases, factor->expanded)
                                  : factor->expr;
}

static const Monomial *like_term(Polynomial p, const Monomial *term)
{
    for (int i = 0; i < p.count; i++) {
        int base = 0;
        while (base < POLYNOMIAL_MAX_BASES && p.terms[i].power[base] == term->power[base])
            base++;
        if (base == POLYNOMIAL_MAX_BASES)
            return &p.terms[i];
    }
    return NULL;
}

bool factors_proportional(const Factor *a, const Factor *b)
{
    if (a->variables != b->variables || a->expanded.count != b->expanded.count)
        return false;
    if (a->buried || b->buried)
        return expr_equal(a->expr, b->expr);
    Interval ratio = INTERVAL_WHOLE;
    for (int i = 0; i < a->expanded.count; i++) {
        const Monomial *term = &a->expanded.terms[i], *twin = like_term(b->expanded, term);
        if (!twin)
            return false;
        ratio = interval_meet(ratio, interval_div(term->coefficient, twin->coefficient));
    }
    return !interval_is_empty(ratio);
}

/* A factor as lead x^power + rest, where neither part reads x. */
typedef struct {
    Monomial terms[POLYNOMIAL_MAX_TERMS];
    Polynomial lead, rest;
    double power;
} Pivot;

static bool split_at(const Factor *factor, int slot, Pivot *pivot)
{
    Polynomial p = factor->expanded;
    if (!(factor->variables & ~factor->buried & VARIABLE(slot)))
        return false;
    int leads = 0, first_rest = p.count;
    pivot->power = 0;
    for (int i = 0; i < p.count; i++) {
        double power = p.terms[i].power[slot - 1];
        if (power != 0 && leads > 0 && power != pivot->power)
            return false;
        Monomial *term = &pivot->terms[power != 0 ? leads++ : --first_rest];
        *term = p.terms[i];
        term->power[slot - 1] = 0;
        pivot->power = fmax(pivot->power, power);
    }
    pivot->lead = (Polynomial){pivot->terms, leads, 1};
    pivot->rest = (Polynomial){pivot->terms + leads, p.count - leads, 1};
    return polynomial_sign(&factor->bases, pivot->lead) != 0 &&
           (pivot->power == 1 || (p.count == 2 && factor->bases.sign[slot - 1] > 0));
}

int factor_cost(const Factor *factor, int slot)
{
    Pivot pivot;
    if (!split_at(factor, slot, &pivot))
        return 0;
    if (factor->variables == VARIABLE(slot))
        return 1;
    return 4 * pivot.lead.count + 2 * pivot.rest.count + !term_is_constant(pivot.lead.terms) +
           (pivot.power != 1) + (factor->buried ? 8 : 0);
}

const Expr *factor_solve(Algebra *algebra, const Factor *factor, int slot)
{
    Arena *arena = algebra->arena;
    Pivot pivot;
    if (!split_at(factor, slot, &pivot))
        return NULL;
    const Expr *rest = polynomial_expr(algebra, &factor->bases, pivot.rest);
    const Expr *lead = polynomial_expr(algebra, &factor->bases, pivot.lead);
    const Expr *value = expr_binary(arena, OP_DIV, expr_unary(arena, OP_NEG, rest), lead);
    if (pivot.power == 1)
        return value;
    Interval power = interval_div(interval_point(1), interval_point(pivot.power));
    return expr_binary(arena, OP_POW, value, algebra_constant(algebra, power));
}
