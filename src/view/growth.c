#include "view/growth.h"

#include "view/overlay.h"
#include "view/parts.h"
#include "view/sample.h"

#include <math.h>
#include <string.h>

enum { SAMPLES_IN_A_CELL = 3, LEAST_SAMPLES = 200, CELLS_FOR_AN_ARROW = 7 };
#define BESIDE 1e-3      /* of the axis: where the flow on either side of a rest is read */
#define CURVES_MEET 1e-3 /* relative */

typedef struct {
    double at;
    Mark mark;
    const char *name; /* or NULL for the mark's own */
} Rest;

typedef LIST(Rest) Rests;

typedef struct {
    Study *study;
    const ViewSpec *spec;
    const ViewContext *context;
    bool per_head;
    int slot;
    const Expr *change; /* in a unit of time, or in a step */
    Labelleds curves;
    ComparedStudies variants;
    Range heights;
    Figure *figure;
    Error *error;
} GrowthDrawing;

static Sampled sample(const GrowthDrawing *drawing, const Study *study, const Expr *formula)
{
    int count = (int)fmax(LEAST_SAMPLES, SAMPLES_IN_A_CELL * drawing->context->width);
    return sample_formula(study->arena, &study->scenario, formula, drawing->slot,
                          &drawing->figure->x, count);
}

static double value_at(const GrowthDrawing *drawing, const Study *study, const Expr *formula,
                       double x)
{
    double values[MODEL_MAX_SLOTS];
    memcpy(values, study->scenario.values, sizeof values);
    values[drawing->slot] = x;
    return expr_eval(formula, values);
}

/* Where the model has only this variable its equilibria are known. Otherwise a change of sign
 * shows where the variable would rest if all else stood still. */
static bool find_rests(const GrowthDrawing *drawing, Study *study, Rests *rests)
{
    const Model *model = study->scenario.model;
    *rests = (Rests){0};
    if (model->variable_count == 1 && view_has_equilibria(model)) {
        const Equilibria *found =
            view_equilibria(study, &drawing->slot, &drawing->figure->x.range, 1, drawing->error);
        for (int i = 0; found && i < found->list.count; i++) {
            const Equilibrium *rest = &found->list.items[i];
            LIST_PUSH(study->arena, *rests,
                      (Rest){rest->at[0], view_mark(rest), stability_name(rest->stability)});
        }
        return found != NULL;
    }
    if (model_has(model, HAS_WHOLE_STEPS))
        return true;
    Range range = drawing->figure->x.range;
    double step = BESIDE * (range.hi - range.lo);
    Numbers zeros = {0}, inside = sample(drawing, study, drawing->change).zeros;
    if (value_at(drawing, study, drawing->change, range.lo) == 0)
        LIST_PUSH(study->arena, zeros, range.lo);
    for (int i = 0; i < inside.count; i++)
        if (zeros.count == 0 || inside.items[i] > LIST_LAST(zeros) + step)
            LIST_PUSH(study->arena, zeros, inside.items[i]);
    for (int i = 0; i < zeros.count; i++) {
        bool falls = value_at(drawing, study, drawing->change, zeros.items[i] + step) < 0;
        LIST_PUSH(study->arena, *rests,
                  (Rest){zeros.items[i], falls ? MARK_STABLE : MARK_UNSTABLE, NULL});
    }
    return true;
}

static bool frame_across(const GrowthDrawing *drawing)
{
    Axis *axis = &drawing->figure->x;
    Range sights = {NAN, NAN};
    if (isnan(axis->range.lo + axis->range.hi) &&
        !view_sights(drawing->variants, drawing->slot, &sights, drawing->error))
        return false;
    view_frame_variable(axis, &drawing->study->scenario, drawing->slot, sights);
    return true;
}

static void take_in(Range *extent, Range more)
{
    *extent = (Range){fmin(extent->lo, more.lo), fmax(extent->hi, more.hi)};
}

static bool add_curves(GrowthDrawing *drawing, int variant)
{
    Study *study = drawing->variants.items[variant].study;
    const char *label = drawing->variants.items[variant].label;
    int count = drawing->curves.count;
    for (int curve = 0; curve < count; curve++) {
        const Labelled *what = &drawing->curves.items[curve];
        const Expr *formula = query_resolve(study, what->expr, drawing->error);
        if (!formula)
            return false;
        /* A curve that is the same in every variant is drawn once. */
        bool varies =
            what->expr->has_query || count == 1 || view_varies(drawing->variants, formula);
        if (variant > 0 && !varies)
            continue;
        Sampled sampled = sample(drawing, study, formula);
        take_in(&drawing->heights, sample_heights(study->arena, &sampled));
        Series line = {.kind = SERIES_LINE, .haunts = true, .points = sampled.points};
        line.colour = curve + variant * count;
        line.label = view_join_names(study->arena, count > 1 ? view_name(study->arena, what) : NULL,
                                     varies ? label : NULL);
        if (view_shows(drawing->spec, LAYER_TRAJECTORIES, true))
            figure_add(study->arena, drawing->figure, line);
    }
    return true;
}

/* From each pair of counts in a row of time, the growth between them. */
static Points estimate_growth(const GrowthDrawing *drawing, Points counts)
{
    Points points = {0};
    bool discrete = model_has(drawing->study->scenario.model, HAS_WHOLE_STEPS);
    for (int i = 1; i < counts.count; i++) {
        Point a = counts.items[i - 1], b = counts.items[i];
        double time = b.x - a.x;
        Point point = {(a.y + b.y) / 2, (b.y - a.y) / time};
        if (discrete)
            point = (Point){a.y, drawing->per_head ? b.y / a.y - 1 : b.y - a.y};
        else if (drawing->per_head)
            point.y = log(b.y / a.y) / time;
        if (time > 0 && (!discrete || time == 1) && isfinite(point.y))
            LIST_PUSH(drawing->study->arena, points, point);
    }
    return points;
}

static bool add_data(GrowthDrawing *drawing)
{
    Study *study = drawing->study;
    const Model *model = study->scenario.model;
    const Expr *variable = view_slot(study->arena, model, drawing->slot).expr;
    Observations data;
    if (!overlay_open(study, &data, drawing->error))
        return false;
    for (int curve = 0; curve < drawing->curves.count; curve++) {
        Points points = {0};
        if (!data.through_time) {
            points = overlay_points(study, &data, variable, drawing->curves.items[curve].expr);
        } else if (drawing->spec->y.count == 0) {
            const Expr *time = view_slot(study->arena, model, SLOT_TIME).expr;
            points = estimate_growth(drawing, overlay_points(study, &data, time, variable));
        }
        for (int i = 0; i < points.count; i++)
            take_in(&drawing->heights, (Range){points.items[i].y, points.items[i].y});
        overlay_add(study->arena, drawing->figure, points, "data", COLOUR_PLAIN);
    }
    return true;
}

/* Arrows along the line where growth is 0, spread evenly between the rests and any poles. */
static void add_arrows(const GrowthDrawing *drawing, Rests rests)
{
    Study *study = drawing->variants.items[0].study;
    const Axis *axis = &drawing->figure->x;
    Series arrows = {.kind = SERIES_ARROWS, .colour = COLOUR_PLAIN};
    double from = 0, cells = fmin(drawing->context->width, 70);
    for (int i = 0; i <= rests.count; i++) {
        double to = i < rests.count ? fmin(axis_share(axis, rests.items[i].at), 1) : 1;
        if (!(to > from))
            continue;
        int count =
            (to - from) * cells < 3 ? 0 : (int)fmax(1, (to - from) * cells / CELLS_FOR_AN_ARROW);
        for (int k = 1; k <= count; k++) {
            double x = axis_value(axis, from + (to - from) * k / (count + 1));
            series_add(study->arena, &arrows, x, 0);
            series_add(study->arena, &arrows, value_at(drawing, study, drawing->change, x), 0);
        }
        from = to;
    }
    figure_add(study->arena, drawing->figure, arrows);
}

/* Ties a rest on the phase line to the place above it where growth meets harvest. */
static void add_riser(const GrowthDrawing *drawing, Study *study, Rest rest)
{
    if (drawing->curves.count != 2)
        return;
    double height = value_at(drawing, study, drawing->curves.items[0].expr, rest.at);
    double other = value_at(drawing, study, drawing->curves.items[1].expr, rest.at);
    if (height == 0 || !(fabs(height - other) <= CURVES_MEET * fabs(height)))
        return;
    Series riser = {.kind = SERIES_LINE, .colour = COLOUR_FAINT, .stroke = STROKE_DOTTED};
    series_add(study->arena, &riser, rest.at, 0);
    series_add(study->arena, &riser, rest.at, height);
    figure_add(study->arena, drawing->figure, riser);
    /* It goes under the curves. */
    Series *all = drawing->figure->series.items;
    memmove(all + 1, all, (drawing->figure->series.count - 1) * sizeof *all);
    all[0] = riser;
}

static bool add_phase_line(const GrowthDrawing *drawing)
{
    bool model = view_shows(drawing->spec, LAYER_TRAJECTORIES, true);
    bool marks = view_shows(drawing->spec, LAYER_EQUILIBRIA, model);
    bool arrows = view_shows(drawing->spec, LAYER_ARROWS,
                             model && !drawing->per_head &&
                                 !model_has(drawing->study->scenario.model, HAS_WHOLE_STEPS));
    for (int variant = 0; variant < drawing->variants.count && (marks || arrows); variant++) {
        Study *study = drawing->variants.items[variant].study;
        Rests rests;
        if (!find_rests(drawing, study, &rests))
            return false;
        if (arrows && drawing->variants.count == 1)
            add_arrows(drawing, rests);
        for (int i = 0; i < rests.count && marks; i++) {
            if (drawing->per_head && rests.items[i].at == 0)
                continue;
            add_riser(drawing, study, rests.items[i]);
            view_add_equilibrium(study->arena, drawing->figure, (Point){rests.items[i].at, 0},
                                 rests.items[i].mark, rests.items[i].name);
        }
    }
    return true;
}

static bool add_starts(const GrowthDrawing *drawing)
{
    Series starts = {.kind = SERIES_POINTS, .colour = COLOUR_PLAIN, .mark = MARK_START};
    starts.label = "start";
    for (int i = 0; i < drawing->spec->starts.count; i++) {
        const Study *started =
            view_started(drawing->study, &drawing->spec->starts.items[i], NULL, drawing->error);
        if (!started)
            return false;
        series_add(started->arena, &starts, started->scenario.values[drawing->slot], 0);
    }
    figure_add(drawing->study->arena, drawing->figure, starts);
    return true;
}

static void choose_curves(GrowthDrawing *drawing)
{
    Arena *arena = drawing->study->arena;
    const Model *model = drawing->study->scenario.model;
    Labelled variable = view_slot(arena, model, drawing->slot);
    const char *name = view_name(arena, &variable), *label;
    drawing->change = model->equations[drawing->slot - 1].expr;
    if (model_has(model, HAS_WHOLE_STEPS))
        drawing->change = expr_binary(arena, OP_SUB, drawing->change, variable.expr);
    if (drawing->per_head)
        label = "growth per head";
    else if (model_has(model, HAS_WHOLE_STEPS))
        label = arena_printf(arena, "%s(t+1) - %s(t)", name, name);
    else
        label = arena_printf(arena, "d%s/dt", name);
    drawing->curves = drawing->spec->y;
    if (drawing->curves.count == 0)
        LIST_PUSH(arena, drawing->curves,
                  (Labelled){drawing->per_head
                                 ? expr_binary(arena, OP_DIV, drawing->change, variable.expr)
                                 : drawing->change,
                             label,
                             {0}});
    if (drawing->curves.count == 1)
        drawing->figure->y.label = view_label(arena, model, &drawing->curves.items[0]);
    else
        drawing->figure->y.label = drawing->per_head ? "per head" : "rate";
    drawing->figure->x.label =
        view_label(arena, model, drawing->spec->x.count ? drawing->spec->x.items : &variable);
}

bool growth_draw(Study *study, const ViewSpec *spec, const ViewContext *context, bool per_head,
                 Figure *figure, Error *error)
{
    const Model *model = study->scenario.model;
    GrowthDrawing drawing = {study, spec, context, per_head, 1, .figure = figure, .error = error};
    if (spec->x.count > 0)
        drawing.slot = view_slot_of(&spec->x.items[0]);
    if (spec->x.count > 0 && (drawing.slot < 1 || drawing.slot > model->equation_count))
        return fail_at(error, spec->x.items[0].source,
                       "in this view x must be a variable, such as %s", model->quantities[1].name);
    choose_curves(&drawing);
    if (!view_compared(study, spec, &drawing.variants, error) || !frame_across(&drawing))
        return false;
    for (int variant = 0; variant < drawing.variants.count; variant++)
        if (!add_curves(&drawing, variant))
            return false;
    if (!add_data(&drawing) || !view_take_in_guides(study, spec, &drawing.heights, error))
        return false;
    /* Beside a harvest line, what matters lies above the axis. */
    if (drawing.curves.count > 1)
        drawing.heights.lo = fmax(drawing.heights.lo, -0.25 * fabs(drawing.heights.hi));
    if (!figure->y.log) /* with room for the phase line */
        axis_frame(&figure->y, (Range){fmin(drawing.heights.lo, 0),
                                       fmax(drawing.heights.hi, -0.15 * drawing.heights.lo)});
    view_note_held(study, drawing.curves.items[0].expr, drawing.slot, drawing.slot, figure);
    return figure->y.log || (add_phase_line(&drawing) && add_starts(&drawing));
}
