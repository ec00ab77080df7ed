/* `eq`, for each kind of model. Each prints words or --json, and returns the exit status. */
#pragma once

#include "cli/result.h"
#include "cli/subject.h"

int eq_flow(const Call *call, Study *study);
int eq_map(const Call *call, Study *study);
int eq_classes(const Call *call, Study *study);
int eq_stages(const Call *call, Study *study);
int eq_cohort(const Call *call, Study *study);

/* For a flow or a map, in symbols. */
int eq_formulas(const Call *call, const Scenario *scenario, ExactRequest *request);

/* The `equilibria` array of the JSON. An equilibrium has one eigenvalue for each variable, less one
 * for each total, or NULL for none. */
json_t *eq_json(const Model *model, const Equilibria *found);

/* For conserved totals: the `totals` array, and an opening paragraph. */
json_t *eq_totals_json(Arena *arena, const Conserved *conserved, const Scenario *scenario);
void eq_print_totals(const Call *call, const Conserved *conserved, const Scenario *scenario);
