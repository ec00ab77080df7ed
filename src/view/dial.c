#include "view/dial.h"

#include <math.h>

bool dial_suits(const Model *model)
{
    return model->slot_count > model->variable_count + 1;
}

static int default_parameter(const Scenario *scenario)
{
    const Model *model = scenario->model;
    int best = -1, best_claim = -1;
    for (int slot = model->variable_count + 1; slot < model->slot_count; slot++) {
        int claim = scenario->range_set[slot] ? 2 : !isnan(scenario->ranges[slot].lo);
        if (claim > best_claim) {
            best = slot;
            best_claim = claim;
        }
    }
    return best;
}

bool dial_choose(Study *study, const ViewSpec *spec, Figure *figure, Dial *dial, Error *error)
{
    const Model *model = study->scenario.model;
    dial->slot = default_parameter(&study->scenario);
    if (spec->x.count) {
        const Labelled *x = &spec->x.items[0];
        dial->slot = view_slot_of(x);
        if (!scan_accepts(model, dial->slot, error))
            return fail_at(error, x->source, "in this view x must be a parameter of the model");
    } else if (dial->slot < 0) {
        return fail(error, "this view needs a model with a parameter");
    }

    view_suggest(&figure->x, scenario_range(&study->scenario, dial->slot));
    axis_frame(&figure->x, (Range){NAN, NAN});
    dial->range = figure->x.range;
    Labelled x = spec->x.count ? spec->x.items[0] : view_slot(study->arena, model, dial->slot);
    figure->x.label = view_label(study->arena, model, &x);
    return true;
}

Labelleds dial_heights(const Study *study, const ViewSpec *spec)
{
    if (spec->y.count)
        return spec->y;
    Labelleds first = {0};
    LIST_PUSH(study->arena, first, view_slot(study->arena, study->scenario.model, 1));
    return first;
}

void dial_mark(const Study *study, const Dial *dial, Figure *figure)
{
    Arena *arena = study->arena;
    double value = study->scenario.values[dial->slot];
    if (!(value > dial->range.lo && value < dial->range.hi))
        return;
    const char *name = name_pretty(arena, study->scenario.model->quantities[dial->slot].name);
    Series guide = {.kind = SERIES_MOMENT,
                    .label = arena_printf(arena, "%s = %s", name, number_text(value, 4).text),
                    .colour = COLOUR_FAINT,
                    .stroke = STROKE_DOTTED};
    series_add(arena, &guide, value, 0);
    figure_add(arena, figure, guide);
}
