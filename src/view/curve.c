/* Any formulas against a variable or a parameter. */
#include "view/graph.h"
#include "view/overlay.h"
#include "view/parts.h"

#include <math.h>
#include <string.h>

typedef struct {
    Study *study;
    Labelled x;
    Labelleds y;
    ComparedStudies variants;
    Figure *figure;
    Range heights; /* worth showing */
    bool pole;
} CurveDrawing;

/* The slot's own range, else that of the data, else one around its value. */
static void frame_across(const CurveDrawing *drawing, const Observations *data)
{
    const Scenario *scenario = &drawing->study->scenario;
    Axis *axis = &drawing->figure->x;
    int slot = view_slot_of(&drawing->x);
    bool given = scenario->range_set[slot] || scenario->model->quantities[slot].range.hi;
    if (!given && data->inputs.count > 0 && data->inputs.items[0].slot == slot) {
        axis_frame(axis, observations_extent(data));
        return;
    }
    Range across = scenario_range(scenario, slot);
    if (axis->log && across.lo <= 0)
        across.lo = fmin(across.hi, axis->range.hi) / 1000;
    view_suggest(axis, across);
    axis_frame(axis, across);
}

static Series style_of(const CurveDrawing *drawing, int curve, int variant)
{
    Arena *arena = drawing->study->arena;
    Series line = {.kind = SERIES_LINE, .colour = variant, .haunts = true};
    line.label = drawing->variants.items[variant].label;
    if (drawing->y.count == 1)
        return line;
    line.label = view_join_names(arena, view_name(arena, &drawing->y.items[curve]), line.label);
    line.colour = curve;
    if (drawing->variants.count <= STROKE_DOTTED + 1)
        line.stroke = (Stroke)variant;
    else
        line.colour += variant * drawing->y.count;
    return line;
}

static bool add_curves(CurveDrawing *drawing, int width, Error *error)
{
    Arena *arena = drawing->study->arena;
    for (int i = 0; i < drawing->variants.count * drawing->y.count; i++) {
        int variant = i / drawing->y.count, curve = i % drawing->y.count;
        const Labelled *what = &drawing->y.items[curve];
        Function function = function_of(drawing->variants.items[variant].study, what->expr,
                                        view_slot_of(&drawing->x), error);
        Series line = style_of(drawing, curve, variant);
        Sampled sampled = graph_sample(&function, &drawing->figure->x, width);
        if (function.failed)
            return false;
        Range heights = sample_heights(arena, &sampled);
        drawing->heights.lo = fmin(drawing->heights.lo, heights.lo);
        drawing->heights.hi = fmax(drawing->heights.hi, heights.hi);
        drawing->pole |= sampled.unbounded;
        line.points = sampled.points;
        if (isnan(heights.lo))
            view_note(arena, drawing->figure,
                      arena_printf(arena, "%s has no value here", view_name(arena, what)));
        figure_add(arena, drawing->figure, line);
    }
    return true;
}

static void add_data(const CurveDrawing *drawing, const Observations *data)
{
    const Expr *x = drawing->x.expr, *drawn = NULL;
    for (int i = 0; i < drawing->y.count; i++) {
        const Expr *y = drawing->y.items[i].expr;
        if (y->op == OP_QUERY && strcmp(y->name, "fitted") == 0)
            y = y->args[0];
        if (y->has_query || (drawn && expr_equal(y, drawn)))
            continue;
        /* A formula in x alone would only put beads on its own curve. */
        bool measured = false;
        for (int j = 0; j < data->observed.count; j++) {
            const Match *match = &data->observed.items[j];
            measured |= !expr_equal(match->expr, x) &&
                        (expr_equal(match->expr, y) ||
                         (match->slot > 0 && expr_reads_slot(y, match->slot)));
        }
        Points points = measured ? overlay_points(drawing->study, data, x, y) : (Points){0};
        if (points.count == 0 && !expr_equal(x, y))
            points = overlay_columns(drawing->study, x->name, y->name);
        overlay_add(drawing->study->arena, drawing->figure, points, "data",
                    drawn ? i : COLOUR_PLAIN);
        drawn = points.count > 0 ? y : drawn;
    }
}

static bool draw(Study *study, const ViewSpec *spec, const ViewContext *context, Figure *figure,
                 Error *error)
{
    Arena *arena = study->arena;
    const Model *model = study->scenario.model;
    CurveDrawing drawing = {study, .figure = figure, .heights = {NAN, NAN}};
    Observations data;
    if (!overlay_open(study, &data, error) ||
        !graph_choose(study, spec, &data, &drawing.x, &drawing.y, error) ||
        !view_compared(study, spec, &drawing.variants, error))
        return false;
    figure->x.label = view_label(arena, model, &drawing.x);
    if (drawing.y.count == 1)
        figure->y.label = view_label(arena, model, &drawing.y.items[0]);
    frame_across(&drawing, &data);
    if (view_shows(spec, LAYER_TRAJECTORIES, true) && !add_curves(&drawing, context->width, error))
        return false;
    add_data(&drawing, &data);
    if (!drawing.pole || figure->y.log)
        return true;
    /* Beside a pole the curve runs off the plot, or it would flatten everything else. */
    if (!view_take_in_guides(study, spec, &drawing.heights, error))
        return false;
    axis_frame(&figure->y, drawing.heights);
    return true;
}

const View curve_view = {
    .name = "curve",
    .summary = "any formulas against a variable or a parameter",
    .draw = draw,
};
