#include "view/view.h"

#include "view/overlay.h"
#include "view/parts.h"

#include <math.h>

const View *const views[] = {
    &time_view,     &phase_view,     &rate_view,   &percapita_view, &cobweb_view, &ages_view,
    &surface_view,  &histogram_view, &branch_view, &orbit_view,     &trace_view,  &roots_view,
    &boundary_view, &curve_view,     &fit_view,    &table_view,     NULL};

bool view_suits(const View *view, const Model *model)
{
    return model_has(model, view->needs) && (!view->suits || view->suits(model));
}

const View *view_default(const Model *model)
{
    return model_has(model, HAS_DYNAMICS) ? &time_view : &curve_view;
}

/* NAN where nothing is asked, or where a query has no answer. */
static bool ask_range(Study *study, const char *keyword, ExprRange asked, bool log, Range *range,
                      Error *error)
{
    *range = (Range){NAN, NAN};
    if ((asked.lo && !query_value(study, asked.lo, &range->lo, error)) ||
        (asked.hi && !query_value(study, asked.hi, &range->hi, error)))
        return false;
    if (range->lo > range->hi)
        return fail(error, "%s must rise, but it runs from %s to %s", keyword,
                    number_text(range->lo, 6).text, number_text(range->hi, 6).text);
    if (log && range->lo <= 0)
        range->lo = NAN;
    return true;
}

static void impose(Axis *axis, Range range, bool log, const char *label)
{
    if (!isnan(range.lo))
        axis->range.lo = range.lo;
    if (!isnan(range.hi))
        axis->range.hi = range.hi;
    axis->log |= log;
    if (label)
        axis->label = label;
}

static bool add_guides(Study *study, Labelleds guides, SeriesKind kind, Figure *figure,
                       Error *error)
{
    for (int i = 0; i < guides.count; i++) {
        const Labelled *guide = &guides.items[i];
        double value;
        if (!query_value(study, guide->expr, &value, error)) {
            error_locate(error, guide->source);
            return false;
        }
        Series series = {.kind = kind, .colour = COLOUR_FAINT, .stroke = STROKE_DASHED};
        series.label = view_name(study->arena, guide);
        series_add(study->arena, &series, value, value);
        figure_add(study->arena, figure, series);
    }
    return true;
}

static bool add_points(Study *study, Tuples points, Figure *figure, Error *error)
{
    Series series = {.kind = SERIES_POINTS, .colour = COLOUR_PLAIN, .mark = MARK_EVENT};
    for (const Tuple *point = points.items; point && point < points.items + points.count; point++) {
        Point at;
        if (!query_value(study, point->parts.items[0], &at.x, error) ||
            !query_value(study, point->parts.items[1], &at.y, error))
            return false;
        LIST_PUSH(study->arena, series.points, at);
        if (point->label)
            LIST_PUSH(study->arena, figure->annotations, (Annotation){at, .text = point->label});
    }
    if (points.count > 0)
        figure_add(study->arena, figure, series);
    return true;
}

static void finish_notes(Arena *arena, const ViewSpec *spec, Figure *figure)
{
    Strings notes = {0};
    if (spec->caption && *spec->caption)
        LIST_PUSH(arena, notes, spec->caption);
    for (Figure *panel = figure; panel; panel = panel->next) {
        for (int i = 0; i < panel->notes.count && view_shows(spec, LAYER_NOTES, true); i++)
            LIST_PUSH(arena, notes, panel->notes.items[i]);
        panel->notes = (Strings){0};
    }
    figure->notes = notes;
}

static void hold_axes(Figure *figure, const Figure *held)
{
    for (; figure && held; figure = figure->next, held = held->next) {
        figure->x.range = held->x.range;
        figure->x.log = held->x.log;
        figure->y.range = held->y.range;
        figure->y.log = held->y.log;
    }
}

static Figure *draw(Study *study, const ViewSpec *spec, const ViewContext *context, Error *error)
{
    const Model *model = study->scenario.model;
    const View *view = spec->view ? spec->view : view_default(model);
    if (!view_suits(view, model)) {
        error_set(error, NULL, 0, "the %s view does not suit this model", view->name);
        return NULL;
    }
    Range x, y;
    if (!ask_range(study, "xrange", spec->xrange, spec->log_x, &x, error) ||
        !ask_range(study, "yrange", spec->yrange, spec->log_y, &y, error))
        return NULL;

    /* The view is told the axes beforehand, to sample them, and held to them afterwards. */
    Figure *figure = figure_new(study->arena);
    impose(&figure->x, x, spec->log_x, NULL);
    impose(&figure->y, y, spec->log_y, NULL);
    hold_axes(figure, context->held);
    if (!view->draw(study, spec, context, figure, error))
        return NULL;
    if (figure->table.columns == 0 &&
        (!add_guides(study, spec->levels, SERIES_LEVEL, figure, error) ||
         !add_guides(study, spec->marks, SERIES_MOMENT, figure, error) ||
         !add_points(study, spec->points, figure, error)))
        return NULL;
    if (figure->table.columns == 0 && !figure->next)
        overlay_by_headings(study, figure);
    for (Figure *panel = figure; panel; panel = panel->next) {
        impose(&panel->x, x, spec->log_x, spec->xlabel);
        if (!panel->minor)
            impose(&panel->y, y, spec->log_y, panel == figure ? spec->ylabel : NULL);
    }
    hold_axes(figure, context->held);
    finish_notes(study->arena, spec, figure);
    figure_frame(figure);
    return figure;
}

Figure *view_draw(Study *study, const ViewSpec *spec, const ViewContext *context, Error *error)
{
    const bool started = scenario_start_clock(&study->scenario);
    Figure *figure = draw(study, spec, context, error);
    return study_stop_clock(study, started, error) ? figure : NULL;
}
