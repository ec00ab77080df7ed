#include "solve/query/value.h"

static const Expr *resolve(Study *study, const Expr *formula, Error *error)
{
    if (!formula->has_query)
        return formula;
    if (formula->op == OP_QUERY) {
        double value;
        return query_value(study, formula, &value, error) ? expr_number(study->arena, value) : NULL;
    }
    const Expr *args[3] = {0};
    for (int i = 0; i < formula->count && i < COUNT_OF(args); i++)
        if (!(args[i] = resolve(study, formula->args[i], error)))
            return NULL;
    return expr_node(study->arena, formula, args);
}

const Expr *query_resolve(Study *study, const Expr *formula, Error *error)
{
    if (!formula->has_query)
        return formula;
    const bool started = scenario_start_clock(&study->scenario);
    const Expr *resolved = resolve(study, formula, error);
    return study_stop_clock(study, started, error) ? resolved : NULL;
}

static bool combine(Study *study, const Expr *formula, double *value, Error *error)
{
    double args[3] = {0};
    for (int i = 0; i < formula->count && i < COUNT_OF(args); i++) {
        /* What cannot change the result is not asked: it may be slow, or make no sense here. */
        const bool holds = expr_apply(OP_NOT, args[0], 0, 0) == 0;
        const bool moot =
            i > 0 && ((formula->op == OP_AND && !holds) || (formula->op == OP_OR && holds) ||
                      (formula->op == OP_IF && holds != (i == 1)));
        if (!moot && !query_value(study, formula->args[i], &args[i], error))
            return false;
    }
    *value = expr_apply(formula->op, args[0], args[1], args[2]);
    return true;
}

bool query_value(Study *study, const Expr *formula, double *value, Error *error)
{
    if (!formula->has_query && !(formula = query_at_start(study, formula, -1, error)))
        return false;
    if (!formula->has_query) {
        *value = expr_eval(formula, study->scenario.values);
        return true;
    }
    const bool started = scenario_start_clock(&study->scenario);
    const bool answered =
        formula->op == OP_QUERY
            ? ((const Query *)formula->query)->answer(study, formula, value, error)
            : combine(study, formula, value, error);
    return study_stop_clock(study, started, error) && answered;
}

bool query_value_at(Study *study, const Expr *formula, int slot, double x, double *value,
                    Error *error)
{
    const Model *model = study->scenario.model;

    /* No result depends on the age or the time asked about, so those are kept. */
    if (slot == SLOT_TIME || (model_has(model, HAS_AGE_DENSITY) && slot == model->age_slot)) {
        Arena *scratch = arena_new();
        const Expr *fixed = expr_substitute(scratch, formula, slot, expr_number(scratch, x));
        const bool answered = query_value(study, fixed, value, error);
        arena_free(scratch);
        return answered;
    }
    Study *fork = study_fork(arena_new(), study);
    scenario_set(&fork->scenario, slot, x);
    const bool answered = query_value(fork, formula, value, error);
    arena_free(fork->arena);
    return answered;
}

int query_slot(const Expr *call, int index, Error *error)
{
    if (index < call->count && call->args[index]->op == OP_SLOT)
        return call->args[index]->slot;
    error_set(error, NULL, 0, "argument %d of %s must be the name of a parameter or a variable",
              index + 1, call->name);
    return -1;
}

const Expr *query_along_run(Study *study, const Expr *formula, Error *error)
{
    formula = query_resolve(study, formula, error);
    return formula && query_check_names(study, formula, -1, error) ? formula : NULL;
}
