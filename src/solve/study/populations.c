/* Tells populations from signed quantities by the form of their equations, never by their names.
 * It looks at what is left of a variable's rate when that variable is zero, and at the signs that
 * those terms can take. No form settles it for certain; a range below zero always means signed. */
#include "solve/study/populations.h"

enum { GAIN = 1, LOSS = 2, EITHER = GAIN | LOSS }; /* the signs that a formula may take */

typedef struct {
    const Scenario *scenario;
    const Switches *switches;
    int end;              /* the slot after the last variable */
    const Expr **at_zero; /* by equation */
    VariableKind *kinds;
} SignSurvey;

static int flipped(int signs)
{
    return (signs & GAIN ? LOSS : 0) | (signs & LOSS ? GAIN : 0);
}

/* With no variable negative. */
static int signs_of(const SignSurvey *survey, const Expr *expr)
{
    if (expr->op == OP_NUMBER)
        return expr->value == 0 ? 0 : expr->value > 0 ? GAIN : LOSS;
    if (expr->op == OP_SLOT)
        return expr->slot < survey->end ? GAIN : EITHER;
    if (expr->op == OP_IF)
        return signs_of(survey, expr->args[1]) | signs_of(survey, expr->args[2]);
    if (expr->op == OP_EXP || expr->op == OP_SQRT || expr->op == OP_COSH || expr->op == OP_STEP ||
        expr->op == OP_NOT || (expr->op >= OP_LT && expr->op <= OP_OR))
        return GAIN;
    int a = expr->count > 0 ? signs_of(survey, expr->args[0]) : EITHER;
    int b = expr->count > 1 ? signs_of(survey, expr->args[1]) : 0;
    switch (expr->op) {
    case OP_NEG:
        return flipped(a);
    case OP_EXPM1:
    case OP_LOG1P:
    case OP_ASIN:
    case OP_ERF:
        return a;
    case OP_ADD:
        return a | b;
    case OP_SUB:
        return a | flipped(b);
    case OP_DIV:
        return b == 0 ? a : (b & GAIN ? a : 0) | (b & LOSS ? flipped(a) : 0);
    case OP_MUL:
        return (b & GAIN ? a : 0) | (b & LOSS ? flipped(a) : 0);
    case OP_POW:
        return a & LOSS && !expr_is_number(expr->args[1], 2) ? EITHER : GAIN;
    default:
        return EITHER;
    }
}

/* Whether a term that may have the sign `wanted` reads `slot`. */
static bool term_reads(const SignSurvey *survey, const Expr *expr, int wanted, int slot)
{
    const Expr *const *args = expr->args;
    if (expr->op == OP_NEG)
        return term_reads(survey, args[0], flipped(wanted), slot);
    if (expr_is_sum(expr))
        return term_reads(survey, args[0], wanted, slot) ||
               term_reads(survey, args[1], expr->op == OP_SUB ? flipped(wanted) : wanted, slot);
    if (expr->op == OP_IF)
        return term_reads(survey, args[1], wanted, slot) ||
               term_reads(survey, args[2], wanted, slot);
    if (expr->op == OP_MUL && args[0]->op == OP_NUMBER && args[0]->value != 0)
        return term_reads(survey, args[1], args[0]->value > 0 ? wanted : flipped(wanted), slot);
    return (signs_of(survey, expr) & wanted) && expr_reads_slot(expr, slot);
}

/* As a polynomial in the variables: 0, 1, or 2 for anything more. */
static int degree(const SignSurvey *survey, const Expr *expr)
{
    if (expr->count == 0)
        return expr->op == OP_SLOT && expr->slot > SLOT_TIME && expr->slot < survey->end;
    int highest = 0, sum = 0, last = 0;
    for (int i = 0; i < expr->count; i++) {
        last = degree(survey, expr->args[i]);
        highest = last > highest ? last : highest;
        sum += last;
    }
    if (expr->op == OP_MUL)
        return sum < 2 ? sum : 2;
    bool keeps = expr_is_sum(expr) || expr->op == OP_NEG || expr->op == OP_IF ||
                 (expr->op == OP_DIV && last == 0);
    return keeps || highest == 0 ? highest : 2;
}

static const Expr *put_zero(Arena *arena, const Expr *node, void *context)
{
    const int *slot = context;
    if (node->op == OP_SLOT && node->slot == *slot)
        return expr_number(arena, 0);
    if (node->count == 0)
        return node;
    bool first = expr_is_number(node->args[0], 0);
    bool second = node->count > 1 && expr_is_number(node->args[1], 0);
    if (node->op == OP_MUL && second)
        return node->args[1];
    if (node->op == OP_IF)
        return second && expr_is_number(node->args[2], 0) ? node->args[1] : node;
    if (node->op == OP_MUL || node->op == OP_DIV)
        return first ? node->args[0] : node;
    for (int i = 0; i < node->count; i++)
        if (node->args[i]->op != OP_NUMBER)
            return node;
    return expr_number(arena, expr_eval(node, NULL));
}

static bool declared_signed(const Scenario *scenario, int slot)
{
    return scenario->values[slot] < 0 || scenario->ranges[slot].lo < 0 ||
           scenario->model->quantities[slot].is_signed;
}

/* Whether nothing, not even another variable, can take it below zero. */
static bool surely_positive(const SignSurvey *survey, int slot)
{
    const Expr *at_zero = survey->at_zero[slot - 1];
    return !(signs_of(survey, at_zero) & LOSS) && !expr_reads(at_zero, 1, survey->end);
}

/* Whether another variable throws a switch in it, as x does in y' = -sign(x) - y. */
static bool switched_by_others(const SignSurvey *survey, const Expr *expr, int slot)
{
    const Switches *switches = survey->switches;
    for (int k = 0; k < switches->list.count; k++) {
        const Expr *left = switches->list.items[k].left;
        if (!expr_reads_slot(left, slot) && expr_reads(left, 1, survey->end) &&
            expr_reads(expr, switches->first_slot + k, switches->first_slot + k + 1))
            return true;
    }
    return false;
}

static VariableKind kind_of(const SignSurvey *survey, const Expr *rate, int slot)
{
    const Expr *at_zero = survey->at_zero[slot - 1];
    if (declared_signed(survey->scenario, slot))
        return VARIABLE_SIGNED;
    if (!(signs_of(survey, at_zero) & LOSS))
        return VARIABLE_POPULATION;
    if (!expr_reads_slot(rate, slot)) {
        bool steady_loss = !expr_reads(rate, SLOT_TIME, survey->end);
        return steady_loss && survey->scenario->values[slot] > 0 ? VARIABLE_DRAINED
                                                                 : VARIABLE_SIGNED;
    }
    bool linear = degree(survey, rate) < 2;
    if (linear && switched_by_others(survey, at_zero, slot))
        return VARIABLE_SIGNED;
    for (int other = linear ? SLOT_TIME : 1; other < survey->end; other++)
        if (term_reads(survey, at_zero, LOSS, other) && (linear || !surely_positive(survey, other)))
            return VARIABLE_SIGNED;
    return VARIABLE_DRAINED;
}

/* A map can leap past zero from anywhere. That is a crash, unless the map is linear and merely
 * alternates, or makes something from nothing as x -> 1 - ax^2 does. */
static bool leaps_by_nature(const SignSurvey *survey, const Expr *next, int slot)
{
    if (!(signs_of(survey, next) & LOSS))
        return false;
    if (degree(survey, next) < 2)
        return term_reads(survey, next, LOSS, slot);
    return signs_of(survey, survey->at_zero[slot - 1]) == GAIN;
}

static void spread_signs(const SignSurvey *survey)
{
    Integers pending = {0};
    Arena *arena = arena_new();
    for (int slot = 1; slot < survey->end; slot++)
        if (survey->kinds[slot - 1] == VARIABLE_SIGNED)
            LIST_PUSH(arena, pending, slot);
    for (int i = 0; i < pending.count; i++)
        for (int slot = 1; slot < survey->end; slot++)
            if (survey->kinds[slot - 1] != VARIABLE_SIGNED &&
                expr_reads(survey->at_zero[slot - 1], pending.items[i], pending.items[i] + 1)) {
                survey->kinds[slot - 1] = VARIABLE_SIGNED;
                LIST_PUSH(arena, pending, slot);
            }
    arena_free(arena);
}

/* A running total, such as a profit: it starts from nothing and does not feed on itself. */
static bool is_tally(Arena *arena, const Scenario *scenario, const Expr *right, int slot)
{
    if (scenario->values[slot] != 0 || model_has(scenario->model, HAS_LESLIE_MATRIX))
        return false;
    if (model_has(scenario->model, HAS_VECTOR_FIELD))
        return !expr_reads_slot(right, slot);
    return expr_is_number(expr_derivative(arena, right, slot), 1);
}

VariableKind *populations_find(const Switches *switches, const Expr *const *frozen)
{
    Arena *arena = switches->arena;
    const Scenario *scenario = switches->scenario;
    const Model *model = scenario->model;
    int count = model->equation_count;
    SignSurvey survey = {scenario, switches, 1 + count, NEW_ARRAY(arena, const Expr *, count),
                         NEW_ARRAY(arena, VariableKind, count)};
    for (int slot = 1; slot <= count; slot++)
        survey.at_zero[slot - 1] = expr_rewrite(arena, frozen[slot - 1], put_zero, &slot);
    for (int i = 0; i < count; i++) {
        bool leaps = model_has(model, HAS_NEXT_STATE) && leaps_by_nature(&survey, frozen[i], i + 1);
        survey.kinds[i] = leaps ? VARIABLE_SIGNED : kind_of(&survey, frozen[i], i + 1);
    }
    spread_signs(&survey);
    for (int i = 0; i < count; i++)
        if (is_tally(arena, scenario, frozen[i], i + 1))
            survey.kinds[i] = VARIABLE_SIGNED;
    return survey.kinds;
}
