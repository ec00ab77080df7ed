/* `eq` on a Leslie model. */
#include "cli/eq.h"

#include <math.h>

#define STATIONARY 1e-12 /* in lambda, which is found to the last bits */

static json_t *json_numbers(const double *values, int count)
{
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(array, call_json_number(values[i]));
    return array;
}

static void print_json(const Call *call, const Model *model, const Leslie *leslie,
                       const Equilibria *found)
{
    int count = model->classes.count;
    json_t *json = json_pack("{so}", "variables", result_json_variables(model));
    json_object_set_new(json, "lambda", call_json_number(leslie->lambda));
    json_object_set_new(json, "R0", call_json_number(leslie->R0));
    json_object_set_new(json, "generation_time", call_json_number(leslie->generation_time));
    json_object_set_new(json, "damping", call_json_number(leslie->damping));
    json_object_set_new(json, "stable_ages", json_numbers(leslie->stable_ages, count));
    json_object_set_new(json, "reproductive_values",
                        json_numbers(leslie->reproductive_values, count));
    if (found) {
        json_object_set_new(json, "complete", json_boolean(found->complete));
        json_object_set_new(json, "continuum", json_boolean(found->continuum));
        json_object_set_new(json, "equilibria", eq_json(model, found));
    }
    call_print_json(call, json);
}

static const char *fate(Arena *arena, double lambda)
{
    if (lambda == 0)
        return "dies out within one lifetime";
    if (fabs(lambda - 1) < STATIONARY)
        return "neither grows nor shrinks";
    if (lambda >= 2)
        return arena_printf(arena, "grows %s-fold at each step", number_text(lambda, 3).text);
    return arena_printf(arena, "%s by %s%% at each step", lambda > 1 ? "grows" : "shrinks",
                        number_text(100 * fabs(lambda - 1), 3).text);
}

static const char *waves(double damping)
{
    if (damping == 1)
        return "waves in the ages never fade";
    return isfinite(damping) ? "waves in the ages shrink by this factor per step"
                             : "no wave in the ages outlasts a lifetime";
}

static void print_growth(const Call *call, const Leslie *leslie)
{
    Arena *arena = call->arena;
    const struct {
        const char *name;
        double value;
        const char *meaning;
    } rows[] = {
        {"lambda", leslie->lambda, "growth factor per step"},
        {"R0", leslie->R0, "offspring in a lifetime"},
        {"generation time", leslie->generation_time, "mean age of mothers, in steps"},
        {"damping", leslie->damping, waves(leslie->damping)},
    };
    Strings cells = {0};
    for (int i = 0; i < COUNT_OF(rows); i++) {
        STRINGS_PUSH(arena, cells, rows[i].name, result_number(arena, rows[i].value),
                     rows[i].meaning);
    }
    call_print(call, "%s the population %s\n\n",
               leslie->crowded ? "While rare," : "In the long run", fate(arena, leslie->lambda));
    call_print_table(call, cells, 3);
}

static void print_classes(const Call *call, const Model *model, const Leslie *leslie)
{
    Arena *arena = call->arena;
    Strings cells = {0};
    STRINGS_PUSH(arena, cells, "class", "stable share", "reproductive value");
    for (int i = 0; i < model->classes.count; i++) {
        STRINGS_PUSH(arena, cells, model->quantities[i + 1].name,
                     result_number(arena, leslie->stable_ages[i]),
                     result_number(arena, leslie->reproductive_values[i]));
    }
    call_print(call, "\n");
    call_print_table(call, cells, 3);
}

/* Totals and the largest multiplier only: a row with every class and multiplier would not fit. */
static void print_equilibria(const Call *call, const Model *model, const Equilibria *found)
{
    Arena *arena = call->arena;
    Strings cells = {0};
    STRINGS_PUSH(arena, cells, "total", "stability", "largest multiplier, in size");
    for (int k = 0; k < found->list.count; k++) {
        const Equilibrium *steady = &found->list.items[k];
        double total = 0;
        for (int i = 0; i < model->classes.count; i++)
            total += steady->at[i];
        STRINGS_PUSH(arena, cells, result_number(arena, total), stability_name(steady->stability));
        LIST_PUSH(
            arena, cells,
            result_number(arena, hypot(steady->eigenvalues[0].re, steady->eigenvalues[0].im)));
    }
    call_print(call, "\n%d %s with crowding (%s%s)\n\n", found->list.count,
               found->list.count == 1 ? "equilibrium" : "equilibria",
               found->complete ? "none missed up to " : "not proved to be all",
               found->complete ? number_text(EQUILIBRIA_REACH, 6).text : "");
    call_print_table(call, cells, 3);
    result_print_notes(call, found->notes);
}

int eq_classes(const Call *call, Study *study)
{
    const Model *model = study->scenario.model;
    Error error;
    const Leslie *leslie = study_leslie(study, &error);
    if (!leslie)
        return call_fail(call, &error);
    const Equilibria *found = leslie->crowded ? study_equilibria(study, &error) : NULL;
    if (leslie->crowded && !found)
        call_note(call, "no equilibria are given: %s", error.message);

    if (call_option(call, "json")) {
        print_json(call, model, leslie, found);
        return EXIT_OK;
    }
    print_growth(call, leslie);
    print_classes(call, model, leslie);
    if (found)
        print_equilibria(call, model, found);
    return EXIT_OK;
}
