/* fold(p, lo, hi) and its kin: the first value of p, on the way from lo to hi, at which there is
 * such a bifurcation. With a fourth argument, that formula's value there. */
#include "solve/scan/scan.h"
#include "solve/query/value.h"

#include <math.h>

static bool value_at(const Study *study, int slot, const BranchPoint *point, const Expr *formula,
                     double *value, Error *error)
{
    Study *there = study_fork(study->arena, study);
    scenario_set(&there->scenario, slot, point->value);
    for (int i = 0; i < study->scenario.model->variable_count; i++) {
        there->scenario.values[i + 1] = point->at[i];
        there->scenario.value_set[i + 1] = true;
    }
    return query_value(there, formula, value, error);
}

static bool first_of(BifurcationKind kind, Study *study, const Expr *call, double *value,
                     Error *error)
{
    int slot = query_slot(call, 0, error);
    double from, to;
    if (slot < 0 || !query_value(study, call->args[1], &from, error) ||
        !query_value(study, call->args[2], &to, error))
        return false;
    *value = NAN;
    if (isnan(from) || isnan(to))
        return true;
    const Scan *scan = study_scan(study, slot, (Range){fmin(from, to), fmax(from, to)}, error);
    if (!scan)
        return false;
    for (int i = 0; i < scan->events.count; i++) {
        const Bifurcation *event = &scan->events.items[from < to ? i : scan->events.count - 1 - i];
        if (event->kind != kind)
            continue;
        *value = event->point.value;
        return call->count < 4 || value_at(study, slot, &event->point, call->args[3], value, error);
    }
    return true;
}

static bool fold(Study *study, const Expr *call, double *value, Error *error)
{
    return first_of(BIFURCATION_FOLD, study, call, value, error);
}

static bool transcritical(Study *study, const Expr *call, double *value, Error *error)
{
    return first_of(BIFURCATION_TRANSCRITICAL, study, call, value, error);
}

static bool pitchfork(Study *study, const Expr *call, double *value, Error *error)
{
    return first_of(BIFURCATION_PITCHFORK, study, call, value, error);
}

static bool hopf(Study *study, const Expr *call, double *value, Error *error)
{
    return first_of(BIFURCATION_HOPF, study, call, value, error);
}

static bool flip(Study *study, const Expr *call, double *value, Error *error)
{
    return first_of(BIFURCATION_FLIP, study, call, value, error);
}

static bool end(Study *study, const Expr *call, double *value, Error *error)
{
    return first_of(BIFURCATION_END, study, call, value, error);
}

const Query scan_queries[] = {
    {"fold", 3, 4, HAS_JACOBIAN, fold},
    {"transcritical", 3, 4, HAS_JACOBIAN, transcritical},
    {"pitchfork", 3, 4, HAS_JACOBIAN, pitchfork},
    {"hopf", 3, 4, HAS_JACOBIAN, hopf},
    {"flip", 3, 4, HAS_JACOBIAN, flip},
    {"end", 3, 4, HAS_JACOBIAN, end},
    {0},
};
