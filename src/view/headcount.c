#include "view/headcount.h"

#include "view/parts.h"

#include <math.h>
#include <string.h>

#define TOO_GREAT_A_CHANGE 8.0
#define AT_END 1e-6 /* of the span */

static bool choose_groups(Study *study, const ViewSpec *spec, Headcount *headcount, Error *error)
{
    const Model *model = study->scenario.model;
    for (int g = 0; g < headcount->census->groups.count; g++) {
        bool wanted = spec->y.count == 0 || g >= model->stages.count;
        for (int i = 0; i < spec->y.count && !wanted; i++) {
            const Stage *stage = &model->stages.items[g];
            const Expr *named = spec->y.items[i].expr;
            wanted = expr_reads_slot(named, stage->total_slot) ||
                     expr_reads_slot(named, stage->density_slot);
        }
        if (wanted)
            LIST_PUSH(study->arena, headcount->groups, g);
    }
    if (headcount->groups.count == 0 && spec->y.count > 0)
        return fail_at(error, spec->y.items[0].source,
                       "in this view y picks stages, such as total(%s)",
                       model->stages.items[0].name);
    return true;
}

static double greatest(const double *values, int from, int to)
{
    double most = 0;
    for (int i = from; i < to; i++)
        most = fmax(most, values[i]);
    return most;
}

/* Growth or decay that goes on and on. A population that levels off, cycles, or is simply dying
 * out with no births is better seen in numbers. */
static bool keeps_changing(const Headcount *headcount)
{
    const Census *census = headcount->census;
    int frames = census->frames, quarter = (frames + 3) / 4;
    double first = greatest(headcount->totals, 0, quarter);
    double third =
        greatest(headcount->totals, (int)fmax(frames - 2 * quarter, 0), frames - quarter);
    double last = greatest(headcount->totals, frames - quarter, frames);
    if (last > TOO_GREAT_A_CHANGE * headcount->totals[0] && last > 1.3 * third)
        return true;
    return census->groups.items[0].stable && headcount->totals[frames - 1] > 0 &&
           first > TOO_GREAT_A_CHANGE * last && third > 1.3 * last;
}

bool headcount_take(Study *study, const ViewSpec *spec, const ViewContext *context, CensusPlan plan,
                    Headcount *headcount, Error *error)
{
    const Census *census = study_census(study, plan, error);
    if (!census)
        return false;
    *headcount = (Headcount){.model = study->scenario.model,
                             .census = census,
                             .totals = NEW_ARRAY(study->arena, double, census->frames)};
    for (int g = 0; g < census->groups.count; g++) {
        const AgeGroup *group = &census->groups.items[g];
        for (int at = 0; at < census->frames * group->bins; at++)
            headcount->totals[at / group->bins] += group->counts[at];
    }
    /* A held scale keeps its unit. */
    const char *held =
        context->held && context->held->shading.columns == 0 ? context->held->y.label : NULL;
    headcount->in_shares = held && !spec->ylabel ? strchr(held, '%') != NULL
                                                 : !spec->log_y && keeps_changing(headcount);
    return choose_groups(study, spec, headcount, error);
}

double headcount_height(const Headcount *headcount, const AgeGroup *group, int frame, int bin,
                        double count)
{
    if (headcount->in_shares && headcount->totals[frame] > 0)
        count = 100 * (count / headcount->totals[frame]);
    return count / (group->edges[bin + 1] - group->edges[bin]);
}

double headcount_at(const Headcount *headcount, const AgeGroup *group, int frame, int bin)
{
    return headcount_height(headcount, group, frame, bin, group->counts[frame * group->bins + bin]);
}

const char *headcount_unit(const Headcount *headcount)
{
    if (headcount->census->in_classes)
        return headcount->in_shares ? "% of all" : "number";
    return headcount->in_shares ? "% per unit age" : "per unit age";
}

Range headcount_bin(const Headcount *headcount, const AgeGroup *group, int bin)
{
    double shift = headcount->census->in_classes ? 0.5 : 0;
    return (Range){group->edges[bin] - shift, group->edges[bin + 1] - shift};
}

void headcount_age_axis(const Headcount *headcount, const AgeGroup *group, Axis *axis)
{
    axis->label = model_has(headcount->model, HAS_LESLIE_MATRIX) ? "age class" : "age";
    axis->whole = headcount->census->in_classes;
    view_suggest(axis, (Range){headcount_bin(headcount, group, 0).lo,
                               headcount_bin(headcount, group, group->bins - 1).hi});
}

void headcount_note(const Headcount *headcount, const Study *study, Figure *figure)
{
    const Census *census = headcount->census;
    Range span = study->scenario.ranges[SLOT_TIME];
    double end = census->times[census->frames - 1];
    if (span.hi - end >= (census->in_classes ? 1 : AT_END * (span.hi - span.lo)))
        LIST_PUSH(study->arena, figure->notes,
                  arena_printf(study->arena, "the numbers cannot be followed past t = %s",
                               number_text(end, 4).text));
}

Panels panels_open(Arena *arena, const ViewContext *context, Figure *figure)
{
    return (Panels){arena, figure->x, figure->y, context->held, figure, NULL};
}

Figure *panels_next(Panels *panels)
{
    if (!panels->last)
        return panels->last = panels->first;
    Figure *panel = panels->last = panels->last->next = figure_new(panels->arena);
    panel->x = panels->x;
    panel->y = panels->y;
    panels->held = panels->held ? panels->held->next : NULL;
    if (panels->held) {
        panel->x.range = panels->held->x.range;
        panel->y.range = panels->held->y.range;
    }
    return panel;
}
