/* Where and when the run of a fit begins. Whatever was not said is assumed aloud. */
#include "solve/fit/search.h"

#include <math.h>

enum { STARTS_TO_LIST = 6 };
#define NEAR_START 0.1 /* relative: a first count may be this far from the start by chance */

bool fit_lacks_value(const Scenario *scenario, int slot)
{
    const Quantity *quantity = &scenario->model->quantities[slot];
    return !scenario->value_set[slot] && (!quantity->value || quantity->is_placeholder);
}

/* A total of the recovered, say, which nothing reads and no column shows. */
static bool is_idle(const Model *model, const Observations *observations, int slot)
{
    for (int i = 0; i < model->equation_count; i++)
        if (i + 1 != slot && expr_reads_slot(model->equations[i].expr, slot))
            return false;
    for (int i = 0; i < observations->observed.count; i++)
        if (expr_reads_slot(observations->observed.items[i].expr, slot))
            return false;
    return model->events.count == 0;
}

/* Whether a variable that is 0 stays so, whatever the others are. */
static bool is_trapped_at_zero(const Scenario *scenario, int slot)
{
    Scenario probe = *scenario;
    uint64_t seed = 1;
    for (int other = 0; other <= scenario->model->equation_count; other++)
        probe.values[other] = other == slot ? 0 : 1 + number_random(&seed);
    return scenario->model->events.count == 0 &&
           expr_eval(scenario->model->equations[slot - 1].expr, probe.values) == 0;
}

static void note_default_starts(Arena *arena, Strings names, double start, Fit *fit)
{
    const char *list = text_join(arena, names, " and ");
    if (names.count == 1)
        LIST_PUSH(arena, fit->notes,
                  arena_printf(arena,
                               "%s starts at %g by default, as no column shows it: give it a "
                               "start, or add it to the values to fit",
                               list, start));
    if (names.count > 1)
        LIST_PUSH(arena, fit->notes,
                  arena_printf(arena,
                               "%s start at %g by default, as no column shows them: give them "
                               "starts, or add them to the values to fit",
                               list, start));
}

/* For a variable that is first observed as `value`, at `time`. */
static bool take_start(const Study *study, int slot, double value, double time, Scenario *scenario,
                       Fit *fit, Error *error)
{
    Arena *arena = study->arena;
    const char *name = scenario->model->quantities[slot].name;
    if (value == 0 && is_trapped_at_zero(scenario, slot)) {
        LIST_PUSH(arena, fit->notes,
                  arena_printf(arena,
                               "%s starts at %g by default, as it could never grow from its first "
                               "observation, 0: give it a start, or add it to the values to fit",
                               name, scenario->values[slot]));
        return true;
    }
    if (time > fit->span.lo && fit_keeps_start(study, &fit->observations))
        return fail(error,
                    "%s has no start at t = %s, and is first observed at t = %s: give it a start, "
                    "or add it to the values to fit",
                    name, number_text(fit->span.lo, 6).text, number_text(time, 6).text);
    scenario_set(scenario, slot, value);
    LIST_PUSH(arena, fit->first_seen, (Estimate){.slot = slot, .value = value, .error = NAN});
    const char *note =
        time > fit->span.lo
            ? arena_printf(
                  arena,
                  "%s starts at its first observation, %s, though that is from t = %s and "
                  "the run starts at t = %s: give it a start, or add it to the values to fit",
                  name, number_text(value, 6).text, number_text(time, 6).text,
                  number_text(fit->span.lo, 6).text)
            : arena_printf(arena,
                           "%s starts at its first observation, %s: to estimate its start, add it "
                           "to the values to fit",
                           name, number_text(value, 6).text);
    LIST_PUSH(arena, fit->notes, note);
    return true;
}

/* A start such as K/50 has no number until the fit is done. */
static const char *describe_start(Arena *arena, const Scenario *scenario, int slot)
{
    const Quantity *quantity = &scenario->model->quantities[slot];
    if (!scenario->value_set[slot] && expr_reads(quantity->value, 0, MODEL_MAX_SLOTS))
        return arena_printf(arena, "%s = %s", quantity->name,
                            expr_print(arena, quantity->value, false));
    return arena_printf(arena, "%s = %s", quantity->name,
                        number_text(scenario->values[slot], 6).text);
}

/* Starts that were given belong to the model's own starting time, unless their author meant the
 * data's. Only that author knows. */
static void note_moved_start(const Study *study, const Scenario *scenario, Fit *fit)
{
    Arena *arena = study->arena;
    const Model *model = scenario->model;
    const double own = study->scenario.values[SLOT_TIME];
    Strings given = {0};
    for (int slot = 1; slot <= model->equation_count && given.count <= STARTS_TO_LIST; slot++)
        if (!fit_lacks_value(&study->scenario, slot) && integers_find(study->free, slot) < 0)
            LIST_PUSH(arena, given,
                      given.count == STARTS_TO_LIST ? "..."
                                                    : describe_start(arena, scenario, slot));
    if (given.count == 0 || own == fit->span.lo)
        return;
    const char *list = text_join(arena, given, ", ");
    const NumberText first = number_text(fit->span.lo, 10), earlier = number_text(own, 10);
    const char *note =
        own < fit->span.lo && !fit_is_another_era(&fit->observations, own)
            ? arena_printf(arena,
                           "the run starts with the data, at t = %s, from %s: if that is the state "
                           "at t = %s, add t=%s..%s",
                           first.text, list, earlier.text, earlier.text,
                           number_text(fit->span.hi, 10).text)
            : arena_printf(arena, "the run starts with the data, at t = %s and not %s, from %s",
                           first.text, earlier.text, list);
    LIST_PUSH(arena, fit->notes, note);
}

/* A model file's start was written for other data. */
static void note_inherited_starts(const Study *study, const Scenario *scenario, Fit *fit)
{
    for (int slot = 1; scenario->model->path && slot <= scenario->model->equation_count; slot++) {
        double time = NAN;
        const double first = fit_first_observation(&fit->observations, slot, &time);
        if (fit_lacks_value(&study->scenario, slot) || study->scenario.value_set[slot] ||
            integers_find(study->free, slot) >= 0 || time != fit->span.lo ||
            study->scenario.values[SLOT_TIME] != fit->span.lo ||
            !(fabs(scenario->values[slot] - first) > NEAR_START * fabs(first)))
            continue;
        LIST_PUSH(study->arena, fit->notes,
                  arena_printf(study->arena,
                               "the run starts from the model's own %s, though the first "
                               "observation is %s: give it a start, or add it to the values to fit",
                               describe_start(study->arena, scenario, slot),
                               number_text(first, 6).text));
    }
}

static void note_span(const Study *study, Fit *fit)
{
    const Range span = study->scenario.ranges[SLOT_TIME];
    if (!study_fit_options(study)->keeps_start || !study->scenario.range_set[SLOT_TIME] ||
        span.hi >= observations_extent(&fit->observations).hi)
        return;
    const NumberText end = number_text(span.hi, 10);
    const char *note =
        fit_keeps_start(study, &fit->observations)
            ? arena_printf(study->arena,
                           "the span fixes only the start: the rows after t = %s are fitted too",
                           end.text)
            : arena_printf(study->arena,
                           "the span is not used, as it ends at t = %s, long before the data begin",
                           end.text);
    LIST_PUSH(study->arena, fit->notes, note);
}

bool fit_take_starts(const Study *study, Scenario *scenario, Fit *fit, Error *error)
{
    if (!fit->observations.through_time)
        return true;
    Arena *arena = study->arena;
    Strings unseen = {0};
    double start = NAN; /* the same for all that lack one */
    for (int slot = 1; slot <= scenario->model->equation_count; slot++) {
        if (!fit_lacks_value(scenario, slot) || integers_find(study->free, slot) >= 0)
            continue;
        const char *name = scenario->model->quantities[slot].name;
        start = scenario->values[slot];
        double time = NAN;
        const double first = fit_first_observation(&fit->observations, slot, &time);
        if (isnan(first) && is_idle(scenario->model, &fit->observations, slot))
            LIST_PUSH(arena, fit->notes,
                      arena_printf(arena,
                                   "%s starts at %g by default, which does not affect the fit",
                                   name, start));
        else if (isnan(first))
            LIST_PUSH(arena, unseen, name);
        else if (!take_start(study, slot, first, time, scenario, fit, error))
            return false;
    }
    note_default_starts(arena, unseen, start, fit);
    note_moved_start(study, scenario, fit);
    note_inherited_starts(study, scenario, fit);
    note_span(study, fit);
    return true;
}
