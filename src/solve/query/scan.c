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

static bool first_of(Study *study, const Expr *call, double *value, Error *error)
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
        if (event->kind != (BifurcationKind)query_part(call))
            continue;
        *value = event->point.value;
        return call->count < 4 || value_at(study, slot, &event->point, call->args[3], value, error);
    }
    return true;
}

const Query scan_queries[] = {
    {"fold", 3, 4, HAS_JACOBIAN, first_of, BIFURCATION_FOLD},
    {"transcritical", 3, 4, HAS_JACOBIAN, first_of, BIFURCATION_TRANSCRITICAL},
    {"pitchfork", 3, 4, HAS_JACOBIAN, first_of, BIFURCATION_PITCHFORK},
    {"hopf", 3, 4, HAS_JACOBIAN, first_of, BIFURCATION_HOPF},
    {"flip", 3, 4, HAS_JACOBIAN, first_of, BIFURCATION_FLIP},
    {"end", 3, 4, HAS_JACOBIAN, first_of, BIFURCATION_END},
    {0},
};
