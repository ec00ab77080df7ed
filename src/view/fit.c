/* The data, the model at its present values, and what is left between them. */
#include "view/graph.h"
#include "view/overlay.h"
#include "view/parts.h"

#include <math.h>
#include <string.h>

enum { ROWS_FOR_RESIDUALS = 14 };
/* Of the data's extent: an exact fit is drawn flat, and not as its noise. */
#define LEAST_RESIDUAL 1e-6

typedef struct {
    const ViewSpec *spec;
    const ViewContext *context;
    Observations data;
    ComparedStudies variants;
    Figure *figure; /* its `next`, if there is one, takes the residuals */
    Error *error;
} FitDrawing;

/* Replicates share the colour and the curve of the first of them. */
static int first_like(const Observations *data, int index)
{
    int first = 0;
    while (data->observed.items[first].expr != data->observed.items[index].expr)
        first++;
    return first;
}

static bool is_single(const Observations *data)
{
    for (int i = 0; i < data->observed.count; i++)
        if (first_like(data, i) != 0)
            return false;
    return true;
}

/* The table's heading if it has one that covers the whole axis, and else the model's label. */
static const char *label_of(const Study *study, const Observations *data, const Match *match)
{
    const LeftSide *left = &study_fit_options(study)->left;
    if (left->expr && strcmp(match->name, left->name) == 0)
        return left->text;
    Labelled what = {.expr = match->expr};
    const char *heading = data->table->headings[match->column];
    const bool replicated = match == data->observed.items && data->observed.count > 1 &&
                            is_single(data) &&
                            strcmp(heading, data->table->headings[match[1].column]) != 0;
    if (replicated || strncmp(heading, "column ", strlen("column ")) == 0)
        return view_label(study->arena, study->scenario.model, &what);
    return view_heading(study->arena, study->scenario.model, heading);
}

static Series line_for(const FitDrawing *drawing, int variant, int index)
{
    Series line = {.kind = SERIES_LINE, .colour = index, .haunts = true};
    line.label = drawing->variants.items[variant].label;
    if (is_single(&drawing->data)) {
        line.colour = variant;
        line.label = line.label ? line.label : "model";
    } else {
        line.stroke = (Stroke)(variant % (STROKE_DOTTED + 1));
    }
    return line;
}

/* The run starts as that of a fit does, and goes on to the edge of the plot. */
static bool add_runs(const FitDrawing *drawing, int variant)
{
    const Study *original = drawing->variants.items[variant].study;
    Study *study = study_fork(original->arena, original);
    const Observations *data = &drawing->data;
    Range span = {study_aligned(study, data).values[SLOT_TIME], drawing->figure->x.range.hi};
    if (span.hi <= span.lo)
        return true;
    scenario_set_range(&study->scenario, SLOT_TIME, span);
    const Trajectory *run = study_trajectory(study, drawing->error);
    if (!run)
        return false;
    for (int i = 0; i < data->observed.count; i++) {
        if (first_like(data, i) != i)
            continue;
        const double *values =
            trajectory_values(study->arena, run, &study->scenario, data->observed.items[i].expr);
        Series line = line_for(drawing, variant, i);
        for (int row = 0; row < run->count; row++)
            series_add(study->arena, &line, run->rows[row * run->width], values[row]);
        figure_add(study->arena, drawing->figure, line);
    }
    Strings notes = trajectory_notes(study->arena, run, study->scenario.model);
    for (int i = 0; i < notes.count; i++)
        view_note(study->arena, drawing->figure, notes.items[i]);
    return true;
}

/* A formula of several columns has no curve against one of them, so its values are joined up. */
static void add_formulas(const FitDrawing *drawing, int variant, const double *predicted)
{
    Study *study = drawing->variants.items[variant].study;
    const Observations *data = &drawing->data;
    const Match *input = &data->inputs.items[0];
    for (int i = 0; i < data->observed.count; i++) {
        if (first_like(data, i) != i)
            continue;
        Series line = line_for(drawing, variant, i);
        Function function =
            function_of(study, data->observed.items[i].expr, input->slot, drawing->error);
        if (data->inputs.count == 1)
            line.points =
                graph_sample(&function, &drawing->figure->x, drawing->context->width).points;
        for (int row = 0; row < data->rows.count && data->inputs.count > 1; row++)
            series_add(study->arena, &line, observations_at(data, row, input),
                       predicted[row * data->observed.count + i]);
        figure_add(study->arena, drawing->figure, line);
    }
}

/* One column of the data, or its residuals from `predicted` if that is given. */
static Points points_of(const Study *study, const Observations *data, int index,
                        const double *predicted)
{
    const bool logs = study_fit_options(study)->log;
    Points points = {0};
    for (int row = 0; row < data->rows.count; row++) {
        double y = observations_at(data, row, &data->observed.items[index]);
        if (predicted) {
            const double model = predicted[row * data->observed.count + index];
            y = logs ? log(y / model) : y - model;
        }
        if (isfinite(y))
            LIST_PUSH(study->arena, points,
                      (Point){observations_at(data, row, &data->inputs.items[0]), y});
    }
    return points;
}

static bool add_model(const FitDrawing *drawing, int variant)
{
    Study *study = drawing->variants.items[variant].study;
    const Observations *data = &drawing->data;
    double *predicted = NEW_ARRAY(study->arena, double, prediction_cells(data));
    const Scenario aligned = study_aligned(study, data);
    if (!prediction_check(data, &aligned, drawing->error) ||
        !prediction_make(data, &aligned, (Horizon){0}, predicted, drawing->error))
        return false;
    for (int i = 0; i < data->observed.count && drawing->figure->next; i++) {
        int colour = !is_single(data)              ? first_like(data, i)
                     : drawing->variants.count > 1 ? variant
                                                   : COLOUR_PLAIN;
        overlay_add(study->arena, drawing->figure->next, points_of(study, data, i, predicted), NULL,
                    colour);
    }
    if (data->through_time)
        return add_runs(drawing, variant);
    add_formulas(drawing, variant, predicted);
    return true;
}

static void add_residual_panel(const Study *study, Figure *figure)
{
    Figure *panel = figure->next = figure_new(study->arena);
    panel->minor = true;
    panel->x = figure->x;
    panel->y.label = study_fit_options(study)->log ? "ln(data/model)" : "data - model";
}

/* The data stay legible however far off the model is, and residuals lie evenly about 0. */
static void frame_heights(Figure *figure, Range data)
{
    Range across, up;
    figure_extent(figure, &across, &up);
    double room = data.hi > data.lo ? data.hi - data.lo : fabs(data.hi);
    if (!figure->y.log && room > 0)
        axis_frame(&figure->y, (Range){fmax(up.lo, data.lo - room), fmin(up.hi, data.hi + room)});
    if (!figure->next)
        return;
    figure_extent(figure->next, &across, &up);
    double reach =
        fmax(fmax(up.hi, -up.lo), LEAST_RESIDUAL * (figure->y.log ? fmin(room, 1) : room));
    double unit = pow(10, floor(log10(reach)));
    if (reach > 0)
        figure->next->y.range = (Range){-unit * ceil(reach / unit), unit * ceil(reach / unit)};
}

static bool draw(Study *study, const ViewSpec *spec, const ViewContext *context, Figure *figure,
                 Error *error)
{
    Arena *arena = study->arena;
    FitDrawing drawing = {spec, context, .figure = figure, .error = error};
    const Observations *data = &drawing.data;
    if (!study_observe(study, &drawing.data, error) ||
        !view_compared(study, spec, &drawing.variants, error))
        return false;
    figure->x.label = label_of(study, data, &data->inputs.items[0]);
    if (is_single(data))
        figure->y.label = label_of(study, data, &data->observed.items[0]);
    Range across = observations_extent(data);
    if (data->through_time) {
        across.lo = study_aligned(study, data).values[SLOT_TIME];
        view_suggest(&figure->x, across);
    }
    axis_frame(&figure->x, across);

    bool model = view_shows(spec, LAYER_TRAJECTORIES, true);
    if (model && view_shows(spec, LAYER_RESIDUALS, context->height >= ROWS_FOR_RESIDUALS))
        add_residual_panel(study, figure);
    for (int variant = 0; model && variant < drawing.variants.count; variant++)
        if (!add_model(&drawing, variant))
            return false;
    Range heights = {NAN, NAN};
    for (int i = 0; i < data->observed.count; i++) {
        Points points = points_of(study, data, i, NULL);
        for (int j = 0; j < points.count; j++)
            heights =
                (Range){fmin(heights.lo, points.items[j].y), fmax(heights.hi, points.items[j].y)};
        if (is_single(data))
            overlay_add(arena, figure, points, "data", COLOUR_PLAIN);
        else
            overlay_add(arena, figure, points, label_of(study, data, &data->observed.items[i]),
                        first_like(data, i));
    }
    frame_heights(figure, heights);
    return true;
}

const View fit_view = {
    .name = "fit",
    .summary = "the data, the model, and the residuals between them",
    .draw = draw,
};
