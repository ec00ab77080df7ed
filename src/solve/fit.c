/* Ordinary least squares: every observation has the same weight. Standard errors are the usual
 * linear ones, from s^2 (J'J)^-1 with s^2 = rss/(n - k). They assume independent errors of one
 * size, and are too small where residuals run in waves, as they often do along a growth curve. */
#include "solve/fit.h"

#include "base/text.h"
#include "solve/fit_search.h"
#include "solve/prediction.h"

#include <math.h>

static bool check_free(const Study *study, const Observations *observations, int index,
                       Error *error)
{
    const Model *model = study->scenario.model;
    int slot = study->free.items[index];
    if (slot == SLOT_TIME || slot >= model->slot_count)
        return fail(error, "only a model's parameters and starting values can be fitted");
    const char *name = model->quantities[slot].name;
    for (int j = 0; j < index; j++)
        if (study->free.items[j] == slot)
            return fail(error, "%s is listed twice among the values to fit", name);
    for (int i = 0; i < observations->inputs.count; i++)
        if (observations->inputs.items[i].slot == slot)
            return fail(error, "%s cannot be fitted: its values come from the data", name);
    if (!isfinite(study->scenario.values[slot]))
        return fail(error, "the fit needs a finite number as its guess for %s", name);
    return true;
}

static bool check_problem(const Study *study, const Observations *observations, Error *error)
{
    const Model *model = study->scenario.model;
    int count = study->free.count;
    if (observations->through_time && !(KIND(model->kind) & KINDS_SMOOTH))
        return fail(error, "flows, maps and formulas can be fitted, but this is %s",
                    model_kind_name(model->kind));
    if (count == 0)
        return fail(error, "nothing is free to be fitted");
    if (count > SQUARES_MAX_UNKNOWNS)
        return fail(error, "at most %d values can be fitted at once", SQUARES_MAX_UNKNOWNS);
    if (count > observations->count)
        return fail_in(error, observations->table->path, 0,
                       "%d observation%s cannot determine %d values", observations->count,
                       observations->count == 1 ? "" : "s", count);
    if ((long)count * prediction_cells(observations) > FIT_MAX_SIZE)
        return fail_in(error, observations->table->path, 0,
                       "the observations times the free values may be at most %d", FIT_MAX_SIZE);
    for (int j = 0; j < count; j++)
        if (!check_free(study, observations, j, error))
            return false;
    return prediction_check(observations, model, error);
}

static void add_notes(Arena *arena, const Model *model, Fit *fit)
{
    Strings unknown = {0}, vague = {0};
    for (int j = 0; j < fit->estimates.count; j++) {
        const Estimate *estimate = &fit->estimates.items[j];
        if (isinf(estimate->error))
            LIST_PUSH(arena, unknown, model->quantities[estimate->slot].name);
        else if (estimate->error > fabs(estimate->value))
            LIST_PUSH(arena, vague, model->quantities[estimate->slot].name);
    }
    if (!fit->converged)
        LIST_PUSH(arena, fit->notes,
                  "the fit did not converge: these are only the best values met");
    if (unknown.count > 0)
        LIST_PUSH(arena, fit->notes,
                  arena_printf(arena, "the data cannot determine %s: other values fit as well",
                               text_join(arena, unknown, " and ")));
    if (vague.count > 0)
        LIST_PUSH(arena, fit->notes,
                  arena_printf(arena, "the data hardly determine %s: the error exceeds the value",
                               text_join(arena, vague, " and ")));
    if (fit->observations.count == fit->estimates.count)
        LIST_PUSH(arena, fit->notes,
                  "with as many free values as observations, errors are unknown");
}

const Fit *study_fit(Study *study, Error *error)
{
    if (study->fit)
        return study->fit;
    Fit *fit = NEW(study->arena, Fit);
    FitProblem problem = {&fit->observations, &study->scenario, study->free};
    Trial best;
    Verdict verdict;
    if (!study_observe(study, &fit->observations, error) ||
        !check_problem(study, &fit->observations, error) ||
        !fit_search(&problem, &best, &verdict, error))
        return NULL;

    int n = fit->observations.count, k = study->free.count;
    double deviation = n > verdict.rank ? sqrt(best.rss / (n - verdict.rank)) : NAN;
    for (int j = 0; j < k; j++) {
        double spread = verdict.spreads[j];
        LIST_PUSH(study->arena, fit->estimates,
                  (Estimate){study->free.items[j], best.values[j],
                             isinf(spread) ? spread : deviation * spread});
    }
    fit->rss = best.rss;
    fit->aic = n * log(best.rss / n) + 2 * k;
    fit->converged = verdict.settled;
    for (int i = 0; i < fit->observations.notes.count; i++)
        LIST_PUSH(study->arena, fit->notes, fit->observations.notes.items[i]);
    add_notes(study->arena, study->scenario.model, fit);
    return study->fit = fit;
}

bool study_observe(const Study *study, Observations *observations, Error *error)
{
    if (!study->data)
        return fail(error, "there is no table of data here");
    return observations_match(study->arena, study->scenario.model, study->data, observations,
                              error);
}

void fit_apply(const Fit *fit, Scenario *scenario)
{
    prediction_align(&fit->observations, scenario);
    for (int j = 0; j < fit->estimates.count; j++)
        scenario_set(scenario, fit->estimates.items[j].slot, fit->estimates.items[j].value);
}
