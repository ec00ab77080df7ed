/* Ordinary least squares: every observation, or its logarithm, has the same weight. Standard errors
 * are the usual linear ones, from s^2 (J'J)^-1 with s^2 = rss/(n - k). They assume independent
 * errors of one size, and are too small where residuals run in waves, as they often do along a
 * growth curve. */
#include "solve/fit/fit.h"

#include "solve/fit/search.h"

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

static bool check_logarithms(const Observations *observations, Error *error)
{
    const Table *table = observations->table;
    for (int row = 0; row < observations->rows.count; row++)
        for (int i = 0; i < observations->observed.count; i++) {
            const Match *match = &observations->observed.items[i];
            const double value = observations_at(observations, row, match);
            if (value <= 0)
                return fail_in(error, table->path, table->lines[observations->rows.items[row]],
                               "%s is %s here, and only a positive number has a logarithm: fit "
                               "without --log, or write NA to leave it out",
                               table->names[match->column], number_text(value, 6).text);
        }
    return true;
}

static bool check_problem(const Study *study, const Observations *observations, Error *error)
{
    const Model *model = study->scenario.model;
    int count = study->free.count;
    if (observations->through_time && !model_has(model, HAS_JACOBIAN))
        return fail(error, "flows, maps and formulas can be fitted, but this is %s",
                    model_kind_name(model));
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
    return !study_fit_options(study)->log || check_logarithms(observations, error);
}

/* One range for each free value, or NULL if none is bounded. */
static const Range *bounds_of(const Study *study)
{
    const FitOptions *options = study_fit_options(study);
    if (options->bounds.count == 0)
        return NULL;
    Range *bounds = NEW_ARRAY(study->arena, Range, study->free.count);
    for (int j = 0; j < study->free.count; j++) {
        bounds[j] = (Range){-INFINITY, INFINITY};
        for (int i = 0; i < options->bounds.count; i++)
            if (options->bounds.items[i].slot == study->free.items[j])
                bounds[j] = options->bounds.items[i].range;
    }
    return bounds;
}

static void record(const Study *study, const FitOutcome *outcome, Fit *fit)
{
    const SquaresDiagnosis *verdict = &outcome->verdict;
    const int n = fit->observations.count, k = study->free.count;
    fit->rss = outcome->best.rss;
    fit->aic = n * log(fit->rss / n) + 2 * k;
    fit->converged = verdict->settled && !outcome->stuck;
    const double deviation = n > verdict->rank ? sqrt(fit->rss / (n - verdict->rank)) : NAN;
    for (int j = 0; j < k; j++) {
        const double spread = verdict->spreads[j];
        LIST_PUSH(study->arena, fit->estimates,
                  (Estimate){study->free.items[j], outcome->best.values[j],
                             isinf(spread) ? spread : deviation * spread, verdict->held[j]});
    }
}

const Fit *study_fit(Study *study, Error *error)
{
    if (study->fit)
        return study->fit;
    Fit *fit = NEW(study->arena, Fit);
    const Observations *observations = &fit->observations;
    if (!study_observe(study, &fit->observations, error) ||
        !check_problem(study, observations, error))
        return NULL;
    LIST_APPEND(study->arena, fit->notes, observations->notes.items, observations->notes.count);

    Scenario scenario = study_aligned(study, observations);
    fit->span = scenario.ranges[SLOT_TIME];
    const FitProblem problem = {observations, &scenario, study->free, bounds_of(study),
                                study_fit_options(study)->log};
    FitOutcome outcome;
    if (!prediction_check(observations, &scenario, error) ||
        !fit_take_starts(study, &scenario, fit, error) || !fit_search(&problem, &outcome, error))
        return NULL;
    record(study, &outcome, fit);
    fit_add_notes(study, &outcome, fit);
    return study->fit = fit;
}

void fit_apply(const Fit *fit, Scenario *scenario)
{
    if (fit->observations.through_time)
        scenario_set_range(scenario, SLOT_TIME, fit->span);
    for (int i = 0; i < fit->first_seen.count; i++)
        scenario_set(scenario, fit->first_seen.items[i].slot, fit->first_seen.items[i].value);
    for (int j = 0; j < fit->estimates.count; j++)
        scenario_set(scenario, fit->estimates.items[j].slot, fit->estimates.items[j].value);
}
