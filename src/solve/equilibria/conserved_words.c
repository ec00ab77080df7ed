/* Totals in words: what they are, and which starts gave their values. */
#include "solve/equilibria/conserved.h"

enum { N = ALGEBRA_MAX_VARIABLES, DIGITS = 6, MOST_DIGITS = 12, LARGEST_WHOLE_WEIGHT = 100 };

/* What is left of a weight or a sum of starts after a few roundings. */
#define ROUNDING 1e-14

static double rounded(double value)
{
    return interval_roundest(interval_widen(interval_point(value), ROUNDING));
}

static bool has_moving_weight(const Total *total)
{
    for (int slot = 1; slot <= N; slot++)
        if (total->weights[slot] && total->weights[slot]->op != OP_NUMBER)
            return true;
    return false;
}

/* What to divide the weights by: the least if they then are whole, and else the first. */
static double unit_of(const Total *total)
{
    if (has_moving_weight(total))
        return 1;
    double first = total->weights[__builtin_ctz(total_variables(total))]->value, least = INFINITY;
    for (int slot = 1; slot <= N; slot++)
        if (total->weights[slot])
            least = fmin(least, fabs(total->weights[slot]->value));
    for (int slot = 1; slot <= N; slot++) {
        double ratio = total->weights[slot] ? rounded(total->weights[slot]->value / least) : 0;
        if (ratio != floor(ratio) || fabs(ratio) > LARGEST_WHOLE_WEIGHT)
            return first;
    }
    return copysign(least, first);
}

/* `sum` plus `weight` times `part`, as one would write it. */
static const Expr *add_term(Arena *arena, const Expr *sum, const Expr *weight, const Expr *part)
{
    bool negative = weight->op == OP_NEG || (weight->op == OP_NUMBER && weight->value < 0);
    if (negative)
        weight = expr_unary(arena, OP_NEG, weight);
    const Expr *term = expr_binary(arena, OP_MUL, weight, part);
    if (weight->op == OP_DIV && !expr_is_number(part, 0))
        term = expr_binary(arena, OP_DIV, expr_binary(arena, OP_MUL, weight->args[0], part),
                           weight->args[1]);
    return expr_binary(arena, negative ? OP_SUB : OP_ADD, sum, term);
}

/* Six digits, or more where they would make a number look whole. */
static double shortened(double value)
{
    double shown = value;
    number_read(number_text(value, DIGITS).text, &shown);
    if (shown == floor(shown))
        number_read(number_text(value, MOST_DIGITS).text, &shown);
    return shown;
}

static const Expr *shorten_number(Arena *arena, const Expr *node, void *context)
{
    (void)context;
    return node->op == OP_NUMBER && !node->name ? expr_number(arena, shortened(node->value)) : node;
}

static const char *text_of(Arena *arena, const Expr *expr)
{
    return expr_print(arena, expr_rewrite(arena, expr, shorten_number, NULL), true);
}

/* The weighted sums of the variables, and of their starts if there are any. */
static void write_sums(Arena *arena, const Total *total, const Model *model,
                       const Expr *const *starts, const Expr *sums[2])
{
    double unit = unit_of(total);
    sums[0] = sums[1] = expr_number(arena, 0);
    for (int slot = 1; slot <= N; slot++) {
        const Expr *weight = total->weights[slot];
        if (!weight)
            continue;
        if (weight->op == OP_NUMBER)
            weight = expr_number(arena, rounded(weight->value / unit));
        const Expr *variable = expr_slot(arena, slot, model->quantities[slot].name);
        sums[0] = add_term(arena, sums[0], weight, variable);
        if (starts)
            sums[1] = add_term(arena, sums[1], weight, starts[slot]);
    }
}

/* The value of a formula in the moving parameter, if it has only one, as (1 - p) + p has. */
static double steady_value(const Expr *amount, const double *values)
{
    static const double trials[] = {0.0137, 0.83, 1930};
    Interval ranges[MODEL_MAX_SLOTS], common = INTERVAL_WHOLE;
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        ranges[slot] = interval_point(values[slot]);
    for (int k = 0; k < COUNT_OF(trials); k++) {
        ranges[0] = interval_point(trials[k]);
        common = interval_meet(common, interval_eval(amount, ranges, NULL));
    }
    return interval_is_empty(common) ? NAN : interval_roundest(interval_widen(common, ROUNDING));
}

/* "N" for N - 10 + 10: a formula that is linear in the moving parameter, with its numbers gathered.
 */
static const Expr *gathered(Arena *arena, const Expr *amount, const Scenario *scenario, int moving)
{
    const Expr *slope = expr_derivative(arena, amount, 0);
    const Expr *parameter = expr_slot(arena, 0, scenario->model->quantities[moving].name);
    const Expr *line =
        add_term(arena, expr_number(arena, 0),
                 expr_number(arena, steady_value(slope, scenario->values)), parameter);
    double rest = steady_value(expr_binary(arena, OP_SUB, amount, line), scenario->values);
    return isnan(rest) ? amount
                       : add_term(arena, line, expr_number(arena, rest), expr_number(arena, 1));
}

/* The total to show. Where the simplest ones have odd weights, as when the infected recover and die
 * in a fixed ratio, the first gives way to the plain head count, if that is their sum. */
static Total shown_total(Arena *arena, const Totals *totals, int index)
{
    const TotalsBasis *basis = totals->bases.items;
    Total count = {0};
    bool odd = false, plain = index == 0;
    for (int slot = 1; slot <= N; slot++) {
        double sum = 0;
        for (int i = 0; i < totals->count; i++) {
            const Expr *weight = basis->of[i].weights[slot];
            if (!weight)
                continue;
            odd |= !expr_is_number(weight, 1);
            sum += weight->op == OP_NUMBER ? weight->value : NAN;
            count.weights[slot] = expr_number(arena, 1);
        }
        plain &= !count.weights[slot] || fabs(sum - 1) <= ROUNDING;
    }
    return odd && plain ? count : basis->of[index];
}

TotalText conserved_total(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                          int index)
{
    const Expr *sums[2];
    Total total = shown_total(arena, &conserved->totals, index);
    write_sums(arena, &total, scenario->model, conserved->starts, sums);
    double value = steady_value(sums[1], scenario->values);
    const Expr *amount = isnan(value) ? gathered(arena, sums[1], scenario, conserved->moving)
                                      : expr_number(arena, value);
    return (TotalText){
        .formula = expr_print(arena, sums[0], false),
        .text = text_of(arena, sums[0]),
        .amount = text_of(arena, amount),
        .value = value,
    };
}

const char *conserved_equations(Arena *arena, const Conserved *conserved, const Scenario *scenario)
{
    Strings equations = {0};
    for (int i = 0; i < conserved->totals.count; i++) {
        TotalText total = conserved_total(arena, conserved, scenario, i);
        LIST_PUSH(arena, equations, arena_printf(arena, "%s = %s", total.text, total.amount));
    }
    return text_join(arena, equations, "and");
}

void conserved_note_origins(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                            Strings *notes)
{
    const Model *model = scenario->model;
    for (int i = 0; i < conserved->totals.count; i++) {
        Strings starts = {0};
        Total shown = shown_total(arena, &conserved->totals, i);
        for (int slot = 1; slot <= N; slot++)
            if (shown.weights[slot])
                LIST_PUSH(arena, starts,
                          arena_printf(arena, "%s = %s", model->quantities[slot].name,
                                       text_of(arena, conserved->starts[slot])));
        TotalText total = conserved_total(arena, conserved, scenario, i);
        LIST_PUSH(arena, *notes,
                  starts.count == 1
                      ? arena_printf(arena, "%s stays at its start of %s", total.text, total.amount)
                      : arena_printf(arena, "%s stays at %s, from the starts %s", total.text,
                                     total.amount, text_join(arena, starts, "and")));
    }
}

bool conserved_has_start(const Scenario *scenario, int slot)
{
    const Quantity *variable = &scenario->model->quantities[slot];
    return scenario->value_set[slot] || (variable->value && !variable->is_placeholder);
}

static void warn_of_defaults(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                             Strings *notes)
{
    unsigned counted = 0;
    for (int i = 0; i < conserved->totals.count; i++)
        counted |= total_variables(&conserved->solved->of[i]);
    Strings names = {0}, taken = {0};
    for (int slot = 1; slot <= N; slot++) {
        if (!(counted & VARIABLE(slot)) || conserved_has_start(scenario, slot))
            continue;
        const char *name = scenario->model->quantities[slot].name;
        LIST_PUSH(arena, names, name);
        LIST_PUSH(
            arena, taken,
            arena_printf(arena, "%s = %s", name, number_text(scenario->values[slot], DIGITS).text));
    }
    if (names.count > 0)
        LIST_PUSH(arena, *notes,
                  arena_printf(arena,
                               "no start was given for %s, so the total counts %s; give every "
                               "start, even one that is 0",
                               text_join(arena, names, "or"), text_join(arena, taken, "and")));
}

static bool is_kept(const Conserved *conserved, const Total *total)
{
    for (int b = 0; conserved && b < conserved->totals.bases.count; b++)
        for (int i = 0; i < conserved->totals.count; i++)
            if (total_variables(&conserved->totals.bases.items[b].of[i]) == total_variables(total))
                return true;
    return false;
}

static void warn_of_events(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                           int moving, Strings *notes)
{
    Totals alone = totals_find(arena, scenario, (TotalsSearch){.moving = moving});
    for (int i = 0; i < alone.count; i++) {
        const Total *total = &alone.bases.items[0].of[i];
        if (is_kept(conserved, total))
            continue;
        const Expr *sums[2];
        write_sums(arena, total, scenario->model, NULL, sums);
        LIST_PUSH(arena, *notes,
                  arena_printf(arena,
                               "the equations keep %s constant, but an event changes it, so the "
                               "starts do not fix it",
                               text_of(arena, sums[0])));
    }
}

void conserved_note_doubts(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                           int moving, Strings *notes)
{
    if (conserved)
        warn_of_defaults(arena, conserved, scenario, notes);
    if (scenario->model->events.count > 0)
        warn_of_events(arena, conserved, scenario, moving, notes);
}
