/* Names that a scenario has no value for: a stage's total, which follows from its ages, and what
 * exists only within the rates of a stage or a cohort. */
#include "solve/query/value.h"

#include <math.h>

static bool is_open(const Study *study, const Expr *formula, int slot, int free_slot)
{
    return slot != free_slot && !study->scenario.value_set[slot] && expr_reads_slot(formula, slot);
}

bool query_check_names(const Study *study, const Expr *formula, int free_slot, Error *error)
{
    const Model *model = study->scenario.model;
    if (model->age_slot && is_open(study, formula, model->age_slot, free_slot))
        return fail(error, "age has no value here: give it one, as in with(f, age, 2), "
                           "or put it along the bottom of a curve");
    for (int s = 0; s < model->stages.count; s++) {
        const Stage *stage = &model->stages.items[s];
        if (is_open(study, formula, model->births_slot, free_slot))
            return fail(error,
                        "births has a value only in 'recruits': try births_at(%s, t), "
                        "in the curve view",
                        stage->name);
        if (is_open(study, formula, stage->density_slot, free_slot))
            return fail(error,
                        "density(%s) has a value only within a stage: try the ages view, "
                        "or between(%s, lo, hi, t)",
                        stage->name, stage->name);
    }
    return true;
}

static bool answer_start(Study *study, const Expr *call, double *value, Error *error)
{
    Arena *scratch = arena_new();
    Trajectory run;
    Itinerary start = {.times = &study->scenario.values[SLOT_TIME], .time_count = 1};
    bool solved = trajectory_solve(scratch, &study->scenario, &start, &run, error);
    *value = solved && run.count > 0 ? run.rows[call->args[0]->slot] : NAN;
    arena_free(scratch);
    return solved;
}

static const Expr *ask_for_totals(Study *study, const Expr *formula, int free_slot)
{
    static const Query start = {"start", 1, 1, HAS_AGE_DENSITY, answer_start, 0};
    const Expr pattern = {.op = OP_QUERY, .count = 1, .name = start.name, .query = &start};
    const Model *model = study->scenario.model;
    for (int s = 0; s < model->stages.count; s++) {
        const Stage *stage = &model->stages.items[s];
        if (!is_open(study, formula, stage->total_slot, free_slot))
            continue;
        const Expr *total = expr_slot(study->arena, stage->total_slot, stage->name);
        formula = expr_substitute(study->arena, formula, stage->total_slot,
                                  expr_node(study->arena, &pattern, &total));
    }
    return formula;
}

const Expr *query_at_start(Study *study, const Expr *formula, int free_slot, Error *error)
{
    if (!study->scenario.model->age_slot || formula->op == OP_QUERY)
        return formula;
    if (!formula->has_query)
        return query_check_names(study, formula, free_slot, error)
                   ? ask_for_totals(study, formula, free_slot)
                   : NULL;
    const Expr *args[3] = {0};
    for (int i = 0; i < formula->count && i < COUNT_OF(args); i++)
        if (!(args[i] = query_at_start(study, formula->args[i], free_slot, error)))
            return NULL;
    return expr_node(study->arena, formula, args);
}
