/* The equations are multiplied out over one denominator. A weighted sum is constant if the weights
 * cancel each kind of term, such as S I, across the equations: so they form the null space of the
 * matrix of coefficients. Its entries are intervals, or formulas in the moving parameter, and one
 * counts as 0 only if rounding cannot tell it from 0. */
#include "solve/equilibria/totals.h"

#include "solve/equilibria/followers.h"

enum { N = ALGEBRA_MAX_VARIABLES, WORK = 20000 };

/* A few units in the last place, by which 0.1 + 0.2 may differ from 0.3. */
#define DECIMAL_ROUNDING 1e-15

/* A weight less sharp than this came from terms that nearly cancel, and may hide a leak. */
#define SHARP_WEIGHT 1e-11

/* Rows in reduced echelon form. A row has the shape of a total, whatever it stands for. */
typedef struct {
    TotalsBasis rows;
    int count;
} Echelon;

typedef struct {
    Algebra algebra;
    const Scenario *scenario;
    int moving;
    Integers symbols;
    Echelon conditions; /* on the weights */
} Finder;

static Ring ring_of(Finder *finder)
{
    Ring ring = ring_new(finder->algebra.arena, &finder->algebra);
    ring.symbols = finder->symbols;
    return ring;
}

static bool moves(const Expr *expr)
{
    return expr_reads_slot(expr, 0);
}

/* The entry with its constants folded; NULL if it is 0. */
static const Expr *tidy(Finder *finder, const Expr *entry)
{
    if (moves(entry)) {
        Ring ring = ring_of(finder);
        return polynomial_vanishes(&ring, entry) ? NULL : entry;
    }
    Interval value = interval_eval(entry, finder->algebra.values.items, NULL);
    return interval_has(value, 0) ? NULL : algebra_constant(&finder->algebra, value);
}

/* Clears the pivot's column from `row`. */
static void subtract(Finder *finder, Total *row, const Total *pivot_row)
{
    Arena *arena = finder->algebra.arena;
    const Expr *multiple = row->weights[pivot_row->pivot];
    row->weights[pivot_row->pivot] = NULL;
    for (int slot = 1; multiple && slot <= N; slot++) {
        if (!pivot_row->weights[slot] || slot == pivot_row->pivot)
            continue;
        const Expr *before = row->weights[slot] ? row->weights[slot] : expr_number(arena, 0);
        const Expr *part = expr_binary(arena, OP_MUL, multiple, pivot_row->weights[slot]);
        row->weights[slot] = tidy(finder, expr_binary(arena, OP_SUB, before, part));
    }
}

/* A term mostly leaves one class for several. Solving for that class, whose sign is the odd one
 * out, gives it a weight that is a sum of the others', with nothing lost by cancellation. */
static int choose_pivot(const Finder *finder, const Total *row, unsigned candidates)
{
    unsigned negative = 0;
    for (int slot = 1; slot <= N; slot++)
        if ((candidates & VARIABLE(slot)) &&
            interval_eval(row->weights[slot], finder->algebra.values.items, NULL).hi < 0)
            negative |= VARIABLE(slot);
    if (__builtin_popcount(negative) == 1)
        return __builtin_ctz(negative);
    return __builtin_ctz(candidates == negative ? candidates : candidates & ~negative);
}

/* One step of Gauss-Jordan elimination, with a pivot among the `allowed` variables. */
static void add_row(Finder *finder, Echelon *echelon, Total row, unsigned allowed)
{
    Arena *arena = finder->algebra.arena;
    for (int i = 0; i < echelon->count; i++)
        subtract(finder, &row, &echelon->rows.of[i]);
    unsigned candidates = total_variables(&row) & allowed;
    if (!candidates)
        return;
    row.pivot = choose_pivot(finder, &row, candidates);
    const Expr *lead = row.weights[row.pivot];
    for (int slot = 1; slot <= N; slot++)
        if (row.weights[slot] && slot != row.pivot)
            row.weights[slot] = tidy(finder, expr_binary(arena, OP_DIV, row.weights[slot], lead));
    row.weights[row.pivot] = expr_number(arena, 1);
    for (int i = 0; i < echelon->count; i++)
        subtract(finder, &echelon->rows.of[i], &row);
    echelon->rows.of[echelon->count++] = row;
    echelon->rows.pivots |= VARIABLE(row.pivot);
}

/* Whether a base belongs to the coefficients: it reads neither a variable nor a control. */
static bool is_coefficient(const Finder *finder, const Bases *bases, int base)
{
    return base >= finder->algebra.count &&
           !expr_reads(bases->expr[base], 1, finder->scenario->model->state_count + 1);
}

static bool are_alike(const Finder *finder, const Bases *bases, const Monomial *a,
                      const Monomial *b)
{
    for (int base = 0; base < bases->count; base++)
        if (a->power[base] != b->power[base] && !is_coefficient(finder, bases, base))
            return false;
    return true;
}

/* Takes the terms like `kind` out of `p`, and returns their coefficient. */
static const Expr *take_terms(Finder *finder, const Bases *bases, Polynomial *p,
                              const Monomial *kind)
{
    Arena *arena = finder->algebra.arena;
    const Expr *sum = NULL;
    for (int i = p->count - 1; i >= 0; i--) {
        Monomial term = p->terms[i];
        if (!are_alike(finder, bases, &term, kind))
            continue;
        p->terms[i] = p->terms[--p->count];
        for (int base = 0; base < bases->count; base++)
            if (!is_coefficient(finder, bases, base))
                term.power[base] = 0;
        term.coefficient = interval_widen(
            interval_div(term.coefficient, interval_point(p->divisor)), DECIMAL_ROUNDING);
        const Expr *part = polynomial_expr(&finder->algebra, bases, (Polynomial){&term, 1, 1});
        sum = sum ? expr_binary(arena, OP_ADD, sum, part) : part;
    }
    return sum ? tidy(finder, sum) : NULL;
}

/* Writes if(c, a, b) as a sum, so that a term in one equation's branch can cancel another's. */
static const Expr *open_branches(Arena *arena, const Expr *node, void *context)
{
    (void)context;
    if (node->op != OP_IF)
        return node;
    const Expr *holds = expr_if(arena, node->args[0], expr_number(arena, 1), expr_number(arena, 0));
    const Expr *gain = expr_binary(arena, OP_SUB, node->args[1], node->args[2]);
    return expr_binary(arena, OP_ADD, node->args[2], expr_binary(arena, OP_MUL, holds, gain));
}

/* One for each kind of term, over one denominator if `clear`. False if there are too many. */
static bool add_conditions(Finder *finder, const Expr *const *changes, bool clear,
                           Echelon *conditions)
{
    int n = finder->algebra.count;
    finder->algebra.work = WORK;
    Ring ring = ring_of(finder);
    Polynomial expanded[N];
    for (int i = 0; i < n; i++)
        expanded[i] = polynomial_of(&ring, changes[i]);
    if (clear)
        polynomials_clear_sums(&ring, expanded, n);
    for (int i = 0; i < n && !ring.too_large; i++) {
        while (expanded[i].count > 0 && conditions->count < n) {
            Monomial kind = expanded[i].terms[0];
            Total row = {0};
            for (int k = i; k < n; k++)
                row.weights[k + 1] = take_terms(finder, &ring.bases, &expanded[k], &kind);
            add_row(finder, conditions, row, ~0U);
        }
    }
    return !ring.too_large;
}

/* Asks that the weighted sum of `changes`, one for each variable, be 0. False if that leaves no
 * total. One denominator shows every total, but terms that cancel as typed give sharper weights. */
static bool require_balance(Finder *finder, const Expr **changes)
{
    Arena *arena = finder->algebra.arena;
    int n = finder->algebra.count;
    for (int i = 0; i < n; i++) {
        if (finder->moving)
            changes[i] = followers_formula(arena, finder->scenario, finder->moving, changes[i]);
        changes[i] = expr_rewrite(arena, changes[i], open_branches, NULL);
    }
    Echelon typed = finder->conditions, cleared = finder->conditions;
    bool has_cleared = add_conditions(finder, changes, true, &cleared);
    if (has_cleared && cleared.count == n)
        return false;
    bool has_typed = add_conditions(finder, changes, false, &typed);
    if (!has_typed && !has_cleared)
        return false;
    finder->conditions =
        has_cleared && (!has_typed || cleared.count < typed.count) ? cleared : typed;
    return finder->conditions.count < n;
}

static bool require_of_event(Finder *finder, const Event *event)
{
    Arena *arena = finder->algebra.arena;
    const Expr *changes[N];
    for (int i = 0; i < N; i++)
        changes[i] = expr_number(arena, 0);
    for (int i = 0; i < event->assignments.count; i++) {
        const Assignment *assignment = &event->assignments.items[i];
        if (assignment->slot <= finder->algebra.count)
            changes[assignment->slot - 1] = expr_binary(arena, OP_SUB, assignment->value,
                                                        expr_slot(arena, assignment->slot, NULL));
    }
    return require_balance(finder, changes);
}

/* A formula that multiplies out to one term, as a number or a fraction such as 2/Y. */
static const Expr *as_fraction(Arena *arena, const Bases *bases, const Monomial *term,
                               double factor)
{
    const Expr *sides[2] = {expr_number(arena, fabs(factor)), expr_number(arena, 1)};
    for (int base = 0; base < bases->count; base++) {
        double power = term->power[base];
        if (power == 0)
            continue;
        const Expr *part =
            expr_binary(arena, OP_POW, bases->expr[base], expr_number(arena, fabs(power)));
        sides[power < 0] = expr_binary(arena, OP_MUL, sides[power < 0], part);
    }
    const Expr *fraction = expr_binary(arena, OP_DIV, sides[0], sides[1]);
    return factor < 0 ? expr_unary(arena, OP_NEG, fraction) : fraction;
}

/* A copy that outlives the finder, with numbers for its constants. */
static const Expr *export_node(Arena *arena, const Expr *node, void *context)
{
    const Algebra *algebra = context;
    if (node->op == OP_SLOT && node->slot >= MODEL_MAX_SLOTS)
        return expr_number(arena, interval_roundest(algebra->values.items[node->slot]));
    return expr_node(arena, node, node->args);
}

/* The weight in its shortest form, in `arena`. NULL if it is not sharp. */
static const Expr *export_weight(Arena *arena, Finder *finder, const Expr *weight)
{
    Algebra *algebra = &finder->algebra;
    algebra->work = WORK;
    Ring ring = ring_of(finder);
    Polynomial p = polynomial_of(&ring, weight);
    if (p.count == 1 && !ring.too_large) {
        Interval factor = interval_div(p.terms->coefficient, interval_point(p.divisor));
        if (!(interval_width(factor) <= SHARP_WEIGHT * interval_size(factor)))
            return NULL;
        weight = as_fraction(algebra->arena, &ring.bases, p.terms, interval_roundest(factor));
    }
    /* A factor may be common to both sides of a fraction, as g + m is. */
    Interval now = interval_eval(weight, algebra->values.items, NULL);
    const Expr *same = algebra_constant(algebra, now);
    if (moves(weight) && isfinite(interval_width(now)) &&
        !tidy(finder, expr_binary(algebra->arena, OP_SUB, weight, same)))
        weight = same;
    return expr_rewrite(arena, weight, export_node, algebra);
}

static bool export_basis(Arena *arena, Finder *finder, Echelon *echelon)
{
    for (int i = 0; i < echelon->count; i++) {
        const Expr **weights = echelon->rows.of[i].weights;
        for (int slot = 1; slot <= N; slot++) {
            if (!weights[slot])
                continue;
            weights[slot] = export_weight(arena, finder, weights[slot]);
            if (!weights[slot])
                return false;
        }
    }
    return true;
}

/* Each variable that is no pivot of the conditions has a total of its own. */
static Total null_vector(const Finder *finder, int slot)
{
    Arena *arena = finder->algebra.arena;
    Total total = {.pivot = slot};
    total.weights[slot] = expr_number(arena, 1);
    for (int i = 0; i < finder->conditions.count; i++) {
        const Total *row = &finder->conditions.rows.of[i];
        if (row->weights[slot])
            total.weights[row->pivot] = expr_unary(arena, OP_NEG, row->weights[slot]);
    }
    return total;
}

/* Sums read better than differences, and short ones better than long. */
static int reading_cost(const TotalsBasis *basis, int count)
{
    int cost = 0;
    for (int i = 0; i < count; i++) {
        for (int slot = 1; slot <= N; slot++) {
            const Expr *weight = basis->of[i].weights[slot];
            if (weight)
                cost += weight->op == OP_NEG || weight->value < 0 ? N * N : 1;
        }
    }
    return cost;
}

static Totals all_bases(Arena *arena, Finder *finder)
{
    int n = finder->algebra.count;
    Totals totals = {.count = n - finder->conditions.count};
    for (unsigned pivots = 0; pivots < VARIABLE(n + 1); pivots += VARIABLE(1)) {
        if (__builtin_popcount(pivots) != totals.count)
            continue;
        finder->algebra.work = WORK;
        Echelon echelon = {0};
        for (int slot = 1; slot <= n; slot++)
            if (!(finder->conditions.rows.pivots & VARIABLE(slot)))
                add_row(finder, &echelon, null_vector(finder, slot), pivots);
        if (echelon.count < totals.count)
            continue;
        if (!export_basis(arena, finder, &echelon))
            return (Totals){0};
        LIST_PUSH(arena, totals.bases, echelon.rows);
        TotalsBasis *best = totals.bases.items;
        if (reading_cost(&echelon.rows, totals.count) < reading_cost(best, totals.count)) {
            LIST_LAST(totals.bases) = *best;
            *best = echelon.rows;
        }
    }
    return totals;
}

static Finder finder_new(Arena *arena, const Scenario *scenario, TotalsSearch search)
{
    /* No round number, at which a weight might have a pole. */
    static const double any_value = 0.6173;
    const Model *model = scenario->model;
    int n = model->equation_count;
    Finder finder = {.algebra = algebra_new(arena, n, scenario->values, MODEL_MAX_SLOTS, WORK),
                     .scenario = scenario,
                     .moving = search.moving};
    for (int slot = 1; slot <= n; slot++)
        finder.algebra.sign[slot] = !(scenario->values[slot] < 0 || scenario->ranges[slot].lo < 0);
    if (search.moving) {
        finder.algebra.values.items[0] = interval_point(any_value);
        LIST_PUSH(arena, finder.symbols, 0);
    }
    for (int slot = n + 1; search.events && slot <= model->state_count; slot++)
        LIST_PUSH(arena, finder.symbols, slot);
    return finder;
}

Totals totals_find(Arena *arena, const Scenario *scenario, TotalsSearch search)
{
    const Model *model = scenario->model;
    int n = model->equation_count;
    if (!model_has(model, HAS_PLAIN_EQUATIONS) || n < 2 || n > N || model_changes_with_time(model))
        return (Totals){0};
    Arena *scratch = arena_new();
    Finder finder = finder_new(scratch, scenario, search);
    const Expr *changes[N] = {0};
    for (int i = 0; i < n; i++)
        changes[i] = totals_change(scratch, model, i + 1);
    bool some = require_balance(&finder, changes) && finder.conditions.count > 0;
    for (int i = 0; some && search.events && i < model->events.count; i++)
        some = require_of_event(&finder, &model->events.items[i]);
    Totals totals = some ? all_bases(arena, &finder) : (Totals){0};
    arena_free(scratch);
    return totals;
}

unsigned total_variables(const Total *total)
{
    unsigned variables = 0;
    for (int slot = 1; slot <= N; slot++)
        if (total->weights[slot])
            variables |= VARIABLE(slot);
    return variables;
}

const Expr *totals_change(Arena *arena, const Model *model, int slot)
{
    const Expr *equation = model->equations[slot - 1].expr;
    if (!model_has(model, HAS_WHOLE_STEPS))
        return equation;
    return expr_binary(arena, OP_SUB, equation,
                       expr_slot(arena, slot, model->quantities[slot].name));
}
