/* Age against time, shaded by numbers. A cohort ages as time passes, and so runs up a diagonal. */
#include "view/headcount.h"
#include "view/parts.h"

#include <math.h>

enum { SAMPLES_PER_CELL = 3, MOST_SAMPLES = 300 };

static int samples_for(int cells)
{
    return (int)fmin(fmax(SAMPLES_PER_CELL * cells, 30), MOST_SAMPLES);
}

/* -1 for an age in no bin. */
static int bin_of(const Headcount *headcount, const AgeGroup *group, double age)
{
    for (int bin = 0; bin < group->bins; bin++) {
        Range ages = headcount_bin(headcount, group, bin);
        if (age >= ages.lo && age < ages.hi)
            return bin;
    }
    return -1;
}

/* Sampled along the panel's axes, which need not be those of the census. */
static void shade(Arena *arena, const Headcount *headcount, const AgeGroup *group, Figure *panel)
{
    const Census *census = headcount->census;
    Shading *shading = &panel->shading;
    shading->values = NEW_ARRAY(arena, double, shading->columns * shading->rows);
    int bins[MOST_SAMPLES] = {0};
    for (int row = 0; row < shading->rows; row++)
        bins[row] = bin_of(headcount, group, axis_value(&panel->y, (row + 0.5) / shading->rows));
    for (int column = 0; column < shading->columns; column++) {
        double t = axis_value(&panel->x, (column + 0.5) / shading->columns);
        if (t < census->times[0] || t > census->times[census->frames - 1])
            continue;
        int frame = census_frame(census, t);
        for (int row = 0; row < shading->rows; row++)
            if (bins[row] >= 0)
                shading->values[row * shading->columns + column] =
                    headcount_at(headcount, group, frame, bins[row]);
    }
}

/* Deaths would fade every diagonal within a few rows, so each age is measured by its own peak. */
static void level_ages(Shading *shading)
{
    for (int row = 0; row < shading->rows; row++) {
        double *values = shading->values + row * shading->columns, peak = 0;
        for (int column = 0; column < shading->columns; column++)
            peak = fmax(peak, values[column]);
        for (int column = 0; column < shading->columns && peak > 0; column++)
            values[column] = 100 * (values[column] / peak);
    }
    shading->label = "% of age's peak";
}

static void frame_panel(Study *study, const Headcount *headcount, const AgeGroup *group,
                        Figure *panel)
{
    const Model *model = study->scenario.model;
    Range span = study->scenario.ranges[SLOT_TIME];
    Labelled time = view_slot(study->arena, model, SLOT_TIME);
    panel->x.label = view_label(study->arena, model, &time);
    panel->x.whole = headcount->census->in_classes;
    view_suggest(&panel->x, span);
    axis_frame(&panel->x, span);
    headcount_age_axis(headcount, group, &panel->y);
    axis_frame(&panel->y, (Range){group->edges[1], group->edges[group->bins]});
    if (headcount->census->groups.count > 1)
        panel->y.label = arena_printf(study->arena, "%s age", group->name);
}

/* Small panels have no room to repeat what they share. */
static void trim_labels(Arena *arena, Figure *figure)
{
    view_note(arena, figure, arena_printf(arena, "t across; shade is %s", figure->shading.label));
    for (Figure *panel = figure; panel; panel = panel->next)
        panel->x.label = panel->shading.label = NULL;
}

static bool draw(Study *study, const ViewSpec *spec, const ViewContext *context, Figure *figure,
                 Error *error)
{
    CensusPlan plan = {.frames = samples_for(context->width) / (study->scenario.coarse ? 2 : 1),
                       .bins = samples_for(context->height)};
    Headcount headcount;
    if (!headcount_take(study, spec, context, plan, &headcount, error))
        return false;
    Panels panels = panels_open(study->arena, context, figure);
    for (int i = 0; i < headcount.groups.count; i++) {
        const AgeGroup *group = &headcount.census->groups.items[headcount.groups.items[i]];
        Figure *panel = panels_next(&panels);
        frame_panel(study, &headcount, group, panel);
        panel->shading = (Shading){plan.frames, plan.bins, NULL, headcount_unit(&headcount)};
        shade(study->arena, &headcount, group, panel);
        if (view_shows(spec, LAYER_STABLE, true))
            level_ages(&panel->shading);
    }
    if (headcount.groups.count > 2)
        trim_labels(study->arena, figure);
    if (headcount.in_shares && view_shows(spec, LAYER_STABLE, true))
        view_note(study->arena, figure, "with the change in the total taken out");
    headcount_note(&headcount, study, figure);
    return true;
}

const View surface_view = {.name = "surface",
                           .summary = "age against time, shaded: cohorts run up the diagonals",
                           .needs = HAS_AGES,
                           .draw = draw};
