/* Steady populations of a Leslie model. If the rates see the population only through `total`, a
 * steady total is a root of R0(total) = 1: one equation however many classes there are, which the
 * interval search solves with a proof. Rates that read single classes go to that search whole, and
 * so are limited to its few variables. */
#include "solve/discrete/leslie.h"

#include <math.h>
#include <string.h>

enum { SLOT_TOTAL = 1 }; /* in the reduced equation */

typedef struct {
    const Expr *total, *replacement;
} TotalSwap;

static const Expr *swap_total(Arena *arena, const Expr *node, void *context)
{
    const TotalSwap *swap = context;
    (void)arena;
    return node->op == OP_NAMED && expr_equal(node, swap->total) ? swap->replacement : node;
}

static const Expr *with_total(Arena *arena, const Model *model, const Expr *formula,
                              const Expr *replacement)
{
    TotalSwap swap = {scope_find(&model->scope, "total")->expr, replacement};
    return expr_rewrite(arena, formula, swap_total, &swap);
}

/* (R0 - 1) times the share that leaves the last class, which removes the pole where none does. */
static const Expr *surplus(Arena *arena, const Classes *classes)
{
    int last = classes->count - 1;
    const Expr *leaving =
        expr_binary(arena, OP_SUB, expr_number(arena, 1), classes->survival[last].expr);
    const Expr *worth = classes->fertility[last].expr;
    for (int i = last - 1; i >= 0; i--)
        worth = expr_binary(arena, OP_ADD,
                            expr_binary(arena, OP_MUL, classes->fertility[i].expr, leaving),
                            expr_binary(arena, OP_MUL, classes->survival[i].expr, worth));
    return expr_binary(arena, OP_SUB, worth, leaving);
}

static bool find_totals(Arena *arena, const Scenario *scenario, const Expr *equation,
                        Equilibria *totals, Error *error)
{
    Model *reduced = arena_copy(arena, scenario->model, 1, sizeof(Model));
    Formula formula = {
        .expr = with_total(arena, reduced, equation, expr_slot(arena, SLOT_TOTAL, "total"))};
    reduced->kind = MODEL_FLOW;
    reduced->variable_count = reduced->state_count = reduced->equation_count = 1;
    reduced->quantities[SLOT_TOTAL].name = "total";
    reduced->equations = arena_copy(arena, &formula, 1, sizeof formula);
    Scenario search = *scenario;
    search.model = reduced;
    return equilibria_find(arena, &search, &(EquilibriaSearch){0}, totals, error);
}

/* Adds the steady population of this total, unless the rates there are impossible. */
static void add_steady(Arena *arena, const Scenario *scenario, double total, Equilibria *found)
{
    int count = scenario->model->classes.count;
    double values[MODEL_MAX_SLOTS];
    memcpy(values, scenario->values, sizeof values);
    memset(values + 1, 0, count * sizeof *values);
    values[1] = total;
    LeslieRates rates = {0};
    Error impossible;
    if (!leslie_rates(scenario->model, values, &rates, &impossible))
        return;

    double *at = NEW_ARRAY(arena, double, count), sum = at[0] = 1;
    for (int i = 1; i < count && total > 0; i++) {
        at[i] = at[i - 1] * rates.survival[i - 1] / (i < count - 1 ? 1 : 1 - rates.survival[i]);
        sum += at[i];
    }
    if (!isfinite(sum)) {
        /* The last class lives for ever, so the total does not settle how the ages lie. */
        found->complete = false;
        return;
    }
    for (int i = 0; i < count; i++)
        at[i] *= total / sum;
    Equilibrium steady = {.at = at};
    stability_classify(arena, scenario, &steady);
    LIST_PUSH(arena, found->list, steady);
}

static bool reads_single_classes(Arena *arena, const Model *model)
{
    const Classes *classes = &model->classes;
    const Expr *any = expr_number(arena, 1);
    for (int i = 0; i < 2 * classes->count; i++) {
        const Expr *rate = (i % 2 ? classes->survival : classes->fertility)[i / 2].expr;
        if (expr_reads(with_total(arena, model, rate, any), 1, classes->count + 1))
            return true;
    }
    return false;
}

bool leslie_equilibria(Arena *arena, const Scenario *scenario, Equilibria *found, Error *error)
{
    const Model *model = scenario->model;
    Leslie leslie;
    if (!leslie_analyse(arena, scenario, &leslie, error))
        return false;
    if (reads_single_classes(arena, model))
        return equilibria_find(arena, scenario, &(EquilibriaSearch){0}, found, error);

    Equilibria totals = {0};
    if (!find_totals(arena, scenario, surplus(arena, &model->classes), &totals, error))
        return false;
    *found = (Equilibria){.complete = totals.complete, .continuum = totals.continuum};
    if (totals.continuum)
        LIST_PUSH(arena, found->notes, "every total in some range is steady");
    add_steady(arena, scenario, 0, found);
    for (int i = 0; i < totals.list.count; i++)
        if (totals.list.items[i].at[0] > 0)
            add_steady(arena, scenario, totals.list.items[i].at[0], found);
    return true;
}

double *leslie_settled_ages(Arena *arena, const Scenario *scenario)
{
    int count = scenario->model->classes.count;
    Leslie leslie;
    Equilibria found;
    Error unknown;
    if (!leslie_analyse(arena, scenario, &leslie, &unknown))
        return NULL;
    if (!leslie.crowded)
        return leslie.lambda > 0 ? leslie.stable_ages : NULL;
    if (!leslie_equilibria(arena, scenario, &found, &unknown))
        return NULL;

    for (int k = found.list.count - 1; k >= 0; k--) {
        if (found.list.items[k].stability != STABILITY_STABLE)
            continue;
        double *shares = found.list.items[k].at, total = 0;
        for (int i = 0; i < count; i++)
            total += shares[i];
        if (total == 0)
            return leslie.lambda > 0 ? leslie.stable_ages : NULL;
        for (int i = 0; i < count; i++)
            shares[i] /= total;
        return shares;
    }
    return NULL;
}
