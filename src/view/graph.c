#include "view/graph.h"

#include "view/parts.h"

#include <math.h>

enum { MOST_CURVES = 6 };
#define LEAST_JUMP 1e-4 /* relative: a smaller one may be a solver's error */

static Labelleds default_curves(Arena *arena, const Model *model, const Observations *data)
{
    Labelleds curves = {0};
    for (int i = 0; i < data->observed.count && !data->through_time; i++)
        LIST_PUSH(arena, curves, (Labelled){.expr = data->observed.items[i].expr});
    if (curves.count > 0)
        return curves;
    for (int i = 0; i < model->definitions.count && i < MOST_CURVES; i++)
        LIST_PUSH(
            arena, curves,
            (Labelled){.expr = scope_find(&model->scope, model->definitions.items[i].name)->expr});
    for (int i = 0; i < model->equation_count && i < MOST_CURVES && !model->definitions.count;
         i++) {
        const char *name = name_pretty(arena, model->quantities[i + 1].name);
        const char *label = model_has(model, HAS_WHOLE_STEPS) ? arena_printf(arena, "next %s", name)
                                                              : arena_printf(arena, "d%s/dt", name);
        LIST_PUSH(arena, curves, (Labelled){.expr = model->equations[i].expr, .label = label});
    }
    return curves;
}

/* Of the slots that the formula reads: age or births, else one whose range was asked for, else a
 * variable, else t, else a parameter with a range, else any. */
static int default_slot(const Scenario *scenario, const Expr *formula)
{
    const Model *model = scenario->model;
    int best = model->variable_count > 0 ? 1 : SLOT_TIME, best_rank = 0;
    for (int slot = 0; slot < model->slot_count; slot++) {
        bool local = slot > model->state_count && slot < model->first_parameter;
        int rank = slot == SLOT_TIME                  ? 3
                   : local                            ? 6
                   : scenario->range_set[slot]        ? 5
                   : slot <= model->variable_count    ? 4
                   : isnan(scenario->ranges[slot].hi) ? 1
                                                      : 2;
        if (rank > best_rank && expr_reads_slot(formula, slot)) {
            best = slot;
            best_rank = rank;
        }
    }
    return best;
}

/* Unasked, a formula in age is drawn only against age, and likewise one in births or densities. */
static Labelleds with_values_along(Arena *arena, const Model *model, Labelleds curves, int x)
{
    Labelleds kept = {0};
    for (int i = 0; i < curves.count; i++) {
        bool known = true;
        for (int slot = model->state_count + 1; slot < model->first_parameter; slot++)
            known = known && (slot == x || !expr_reads_slot(curves.items[i].expr, slot));
        if (known)
            LIST_PUSH(arena, kept, curves.items[i]);
    }
    return kept.count > 0 ? kept : curves;
}

bool graph_choose(Study *study, const ViewSpec *spec, const Observations *data, Labelled *x,
                  Labelleds *y, Error *error)
{
    const Model *model = study->scenario.model;
    *y = spec->y.count > 0 ? spec->y : default_curves(study->arena, model, data);
    if (y->count == 0)
        return fail(error, "this model defines no formulas: say with y what to draw");
    if (spec->x.count > 0)
        *x = spec->x.items[0];
    else if (data->inputs.count > 0 && !data->through_time)
        *x = view_slot(study->arena, model, data->inputs.items[0].slot);
    else
        *x = view_slot(study->arena, model, default_slot(&study->scenario, y->items[0].expr));
    if (spec->y.count == 0)
        *y = with_values_along(study->arena, model, *y, view_slot_of(x));
    return view_slot_of(x) >= 0 ||
           fail_at(error, x->source, "x must be the name of a variable or a parameter here");
}

/* Halving a steep piece of a smooth curve shrinks its rise; a jump keeps it, and a pole adds to it.
 */
static void look_closer(Arena *arena, Function *function, Point a, Point b, Sampled *sampled)
{
    double rise = fabs(b.y - a.y);
    for (int i = function->study->scenario.coarse ? 2 : 5; i > 0 && isfinite(a.y + b.y); i--) {
        Point middle = {(a.x + b.x) / 2, function_at(function, (a.x + b.x) / 2)};
        bool first = isfinite(middle.y) ? fabs(middle.y - a.y) > fabs(b.y - middle.y) : true;
        if (first)
            b = middle;
        else
            a = middle;
        if (fabs(b.y - a.y) < rise / 3)
            return;
    }
    sampled->unbounded |= fabs(b.y - a.y) > 4 * rise;
    LIST_PUSH(arena, sampled->points, a);
    LIST_PUSH(arena, sampled->points, (Point){NAN, NAN});
    LIST_PUSH(arena, sampled->points, b);
}

/* Follows the curve towards the place where it stops having values. */
static Point find_edge(Function *function, Point inside, Point outside)
{
    /* Each value may cost a whole solution, and a cell is not much narrower than this. */
    const double enough = function->study->scenario.coarse ? 0.6 : 0.1;
    Bisection edge = {inside.x, outside.x, .absolute = enough * fabs(outside.x - inside.x)};
    while (bisection_next(&edge)) {
        const Point middle = {edge.middle, function_at(function, edge.middle)};
        bisection_narrow(&edge, !isfinite(middle.y));
        inside = isfinite(middle.y) ? middle : inside;
    }
    return inside;
}

/* Whether the piece that ends at points[i] is steep and does not carry on from its neighbours. */
static bool is_suspect(const Point *points, int i, int count)
{
    double rise = points[i].y - points[i - 1].y;
    double before = i >= 2 ? points[i - 1].y - points[i - 2].y : NAN;
    double after = i + 1 < count ? points[i + 1].y - points[i].y : NAN;
    return fabs(rise) > LEAST_JUMP * fabs(points[i].y) &&
           (fabs(rise) > 2.5 * fmin(fabs(before), fabs(after)) ||
            (rise * before < 0 && rise * after < 0));
}

Sampled graph_sample(Function *function, const Axis *axis, int width)
{
    const Scenario *scenario = &function->study->scenario;
    Arena *arena = function->study->arena;
    if (!function->formula->has_query)
        return sample_formula(arena, scenario, function->formula, function->slot, axis,
                              2 * (int)fmax(width, 40));

    /* Each point now costs a whole solution, so there are few. */
    int count = scenario->coarse ? 13 : width > 60 ? 49 : 33;
    Point *points = NEW_ARRAY(arena, Point, count);
    for (int i = 0; i < count; i++) {
        double x = axis_value(axis, (double)i / (count - 1));
        points[i] = (Point){x, function_at(function, x)};
    }
    Sampled sampled = {0};
    for (int i = 0; i < count; i++) {
        Point here = points[i], last = points[i > 0 ? i - 1 : 0];
        sampled.unbounded |= isinf(here.y) != 0;
        if (isfinite(last.y) && !isfinite(here.y))
            LIST_PUSH(arena, sampled.points, find_edge(function, last, here));
        else if (!isfinite(last.y) && isfinite(here.y))
            LIST_PUSH(arena, sampled.points, find_edge(function, here, last));
        else if (i > 0 && isfinite(here.y) && is_suspect(points, i, count))
            look_closer(arena, function, last, here, &sampled);
        LIST_PUSH(arena, sampled.points, here);
    }
    return sampled;
}
