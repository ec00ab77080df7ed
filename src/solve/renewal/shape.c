#include "solve/renewal/shape.h"

#include <math.h>

enum { MOST_CYCLES = 24, LARGEST_SPLIT = 120 };

static bool is_constant(const Expr *expr)
{
    return expr->op == OP_NUMBER;
}

/* A season that is always open, or never: mod(t, 1) >= 0. */
static const Expr *fold_season(Arena *arena, const Expr *node)
{
    bool mod_first = node->args[0]->op == OP_MOD;
    const Expr *mod = node->args[mod_first ? 0 : 1], *limit = node->args[mod_first ? 1 : 0];
    if (mod->op != OP_MOD || !is_constant(limit) || !is_constant(mod->args[1]))
        return node;
    double period = mod->args[1]->value;
    if (period <= 0 || (limit->value > 0 && limit->value < period))
        return node;
    double typical = period / 2;
    return expr_number(arena, mod_first ? expr_apply(node->op, typical, limit->value, 0)
                                        : expr_apply(node->op, limit->value, typical, 0));
}

static const Expr *fold_choice(Arena *arena, const Expr *node)
{
    const Expr *const *args = node->args;
    if (node->op == OP_IF) {
        if (is_constant(args[0]))
            return args[expr_apply(OP_IF, args[0]->value, 1, 0) != 0 ? 1 : 2];
        return expr_equal(args[1], args[2]) ? args[1] : node;
    }
    if (node->op == OP_PULSE) {
        bool fixed = is_constant(args[1]) && is_constant(args[2]) &&
                     (args[2]->value <= 0 || args[2]->value >= args[1]->value);
        return fixed ? expr_number(arena, args[2]->value > 0) : node;
    }
    for (int i = 0; i < 2; i++)
        if (expr_is_number(args[i], node->op == OP_OR))
            return args[i];
    return node;
}

/* Controls count too: events are left out. */
static bool is_parameter(const Model *model, int slot)
{
    return slot >= model->first_parameter ||
           (slot > model->variable_count && slot <= model->state_count);
}

static const Expr *fold_node(Arena *arena, const Expr *node, void *context)
{
    const Scenario *scenario = *(const Scenario **)context;
    const Expr *const *args = node->args;
    if (node->op == OP_NAMED)
        return args[0];
    if (node->op == OP_SLOT && is_parameter(scenario->model, node->slot))
        return expr_number(arena, scenario->values[node->slot]);
    bool constant = node->count > 0;
    for (int i = 0; i < node->count; i++)
        constant = constant && is_constant(args[i]);
    if (constant)
        return expr_number(arena, expr_eval(node, scenario->values));
    if (node->op >= OP_LT && node->op <= OP_GE)
        return fold_season(arena, node);
    if (node->op >= OP_AND)
        return fold_choice(arena, node);
    if (node->op == OP_SUB && args[1]->op == OP_FLOOR && expr_equal(args[0], args[1]->args[0]))
        return expr_binary(arena, OP_MOD, args[0], expr_number(arena, 1));
    if (node->op == OP_DIV && (expr_is_number(args[0], 0) || expr_is_number(args[1], INFINITY)))
        return expr_number(arena, 0);
    if (node->op == OP_POW && expr_is_number(args[1], 0))
        return expr_number(arena, 1);
    return node->count == 2 ? expr_binary(arena, node->op, args[0], args[1]) : node;
}

const Expr *shape_fold(Arena *arena, const Scenario *scenario, const Expr *formula)
{
    return formula ? expr_rewrite(arena, formula, fold_node, (void *)&scenario)
                   : expr_number(arena, 0);
}

static bool is_whole(Op op)
{
    return (op >= OP_SIGN && op <= OP_STEP) || (op >= OP_LT && op <= OP_OR) || op == OP_PULSE ||
           op == OP_NOT;
}

bool shape_is_stepwise(const Expr *expr, int slot)
{
    if (expr->op == OP_SLOT)
        return expr->slot != slot;
    for (int i = 0; i < expr->count && !is_whole(expr->op); i++)
        if (!shape_is_stepwise(expr->args[i], slot))
            return false;
    return true;
}

bool shape_shifts(const Model *model, const Expr *expr)
{
    bool joins = expr->op == OP_AND || expr->op == OP_OR || expr->op == OP_NOT;
    if ((is_whole(expr->op) || expr->op == OP_MOD) && !joins &&
        (expr_reads(expr, model->age_slot + 1, model->first_parameter) ||
         (expr_reads_slot(expr, model->age_slot) && expr_reads(expr, 1, model->age_slot))))
        return true;
    for (int i = 0; i < expr->count; i++)
        if (shape_shifts(model, expr->args[i]))
            return true;
    return false;
}

static double common_period(double a, double b)
{
    if (a == 0 || b == 0)
        return a + b;
    for (int cycles = 1; cycles <= MOST_CYCLES && !isnan(a + b); cycles++) {
        double ratio = cycles * fmax(a, b) / fmin(a, b);
        if (fabs(ratio - round(ratio)) < WHOLE_SLACK * ratio)
            return cycles * fmax(a, b);
    }
    return NAN;
}

static bool is_wave(const Expr *expr)
{
    return expr->op == OP_SIN || expr->op == OP_COS;
}

/* How far its first argument must move for an operation to repeat, or NAN. */
static double repeat_of(const Expr *expr)
{
    if (is_wave(expr))
        return 2 * M_PI;
    if (expr->op == OP_TAN)
        return M_PI;
    bool cyclic = expr->op == OP_MOD || expr->op == OP_PULSE;
    return cyclic && is_constant(expr->args[1]) ? expr->args[1]->value : NAN;
}

double shape_period(Arena *arena, const Scenario *scenario, const Expr *expr, double period)
{
    if (expr->op == OP_SLOT)
        return expr->slot == SLOT_TIME ? NAN : period;
    bool folds = expr->op == OP_ABS || (expr->op == OP_POW && expr_is_number(expr->args[1], 2));
    bool halved = folds && is_wave(expr->args[0]);
    if (halved)
        expr = expr->args[0];
    for (int i = 0; i < expr->count; i++) {
        double own = shape_period(arena, scenario, expr->args[i], 0);
        if (i == 0 && isnan(own) && !isnan(repeat_of(expr))) {
            const Expr *slope =
                shape_fold(arena, scenario, expr_derivative(arena, expr->args[0], SLOT_TIME));
            if (is_constant(slope) && slope->value != 0)
                own = fabs(repeat_of(expr) / slope->value) / (halved ? 2 : 1);
        }
        period = common_period(period, own);
    }
    return period;
}

static const Expr *add(Arena *arena, const Expr *a, const Expr *b)
{
    return expr_binary(arena, OP_ADD, a, b);
}

static Balance balance_product(Arena *arena, Balance a, Balance b)
{
    return (Balance){add(arena, expr_binary(arena, OP_MUL, a.gain, b.gain),
                         expr_binary(arena, OP_MUL, a.loss, b.loss)),
                     add(arena, expr_binary(arena, OP_MUL, a.gain, b.loss),
                         expr_binary(arena, OP_MUL, a.loss, b.gain))};
}

Balance shape_balance(Arena *arena, const Expr *expr)
{
    const Expr *zero = expr_number(arena, 0);
    Op op = expr->op;
    if (op == OP_NUMBER && expr->value < 0)
        return (Balance){zero, expr_number(arena, -expr->value)};
    if (op == OP_NUMBER || op == OP_SLOT || op == OP_EXP || op == OP_SQRT || op == OP_ABS)
        return (Balance){expr, zero};
    Balance a = shape_balance(arena, expr->args[0]);
    Balance b = expr->count > 1 ? shape_balance(arena, expr->args[1]) : a;
    if (op == OP_NEG)
        return (Balance){a.loss, a.gain};
    if (op == OP_SUB)
        b = (Balance){b.loss, b.gain};
    if (op == OP_ADD || op == OP_SUB)
        return (Balance){add(arena, a.gain, b.gain), add(arena, a.loss, b.loss)};
    if (op == OP_MUL && expr->size <= LARGEST_SPLIT)
        return balance_product(arena, a, b);
    if (op == OP_DIV && expr_is_number(b.loss, 0))
        return (Balance){expr_binary(arena, OP_DIV, a.gain, b.gain),
                         expr_binary(arena, OP_DIV, a.loss, b.gain)};
    if (op == OP_POW && expr_is_number(a.loss, 0))
        return (Balance){expr, zero};
    const Expr *square = expr_binary(arena, OP_MUL, expr, expr);
    const Expr *lift = expr_unary(arena, OP_SQRT, add(arena, square, expr_number(arena, 1)));
    return (Balance){add(arena, lift, expr), lift};
}
