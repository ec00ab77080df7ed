/* The critical gamma against a parameter, with the model's own gamma beside it. */
#include "view/dial.h"

#include <math.h>

/* How high the boundary is followed, unless the axis asks for more or for less. */
static const double CEILING = 100;

typedef struct {
    Dial dial;
    double ceiling;
    Series critical, own; /* of the latest variant */
    Range *band;          /* at each point, the lowest and highest boundary of all variants */
} Boundary;

/* Where the parameter makes no sense, as a last age below 0 does, both curves have a gap. */
static bool add_point(Study *study, Boundary *boundary, double x, Error *error)
{
    Study *fork = study_fork(arena_new(), study);
    scenario_set(&fork->scenario, boundary->dial.slot, x);
    Onset onset = {NAN, NAN};
    double gamma = NAN;
    bool known =
        renewal_onset(fork, boundary->ceiling, &onset, error) && renewal_gamma(fork, &gamma, error);
    arena_free(fork->arena);
    series_add(study->arena, &boundary->critical, x, onset.gamma);
    series_add(study->arena, &boundary->own, x, gamma);
    return known;
}

static bool trace(Study *study, Boundary *boundary, const Axis *axis, int count, Error *error)
{
    Range range = boundary->dial.range;
    bool any = false;
    for (int i = 0; i <= count; i++) {
        double share = (double)i / count;
        double x = axis->log && range.lo > 0 ? range.lo * pow(range.hi / range.lo, share)
                                             : range.lo + share * (range.hi - range.lo);
        any |= add_point(study, boundary, x, error);
        double y = LIST_LAST(boundary->critical.points).y;
        boundary->band[i] = (Range){fmin(boundary->band[i].lo, y), fmax(boundary->band[i].hi, y)};
        if (scenario_abandoned(&study->scenario, share, error))
            return false;
    }
    return any;
}

/* From 0 to well above the lowest part of the boundary, which may climb for ever. */
static void frame(const Boundary *boundary, double gamma, Figure *figure)
{
    Range heights = {INFINITY, 0};
    for (int i = 0; i < boundary->critical.points.count; i++) {
        double y = boundary->band[i].hi;
        if (isfinite(y))
            heights = (Range){fmin(heights.lo, y), fmax(heights.hi, y)};
    }
    double top = fmin(1.1 * heights.hi, 3 * heights.lo);
    top = fmax(fmax(top, isfinite(heights.lo) ? 1.6 * heights.lo : 4), 1.2 * gamma);
    double step = number_round_step(top / 6);
    view_suggest(&figure->y, (Range){figure->y.log ? 1 : 0, step * ceil(top / step)});
}

/* Names one side, where it leaves the most room beside both curves. */
static void name_side(Arena *arena, const Boundary *boundary, bool above, Figure *figure)
{
    Range y = figure->y.range;
    int count = boundary->critical.points.count;
    Annotation best = {{NAN, NAN}, .text = above ? "cycles" : "stable"};
    double most = 0.1 * (y.hi - y.lo);
    for (int i = count / 4; i < count - count / 4; i++) {
        Point at = boundary->critical.points.items[i];
        double edge = fmin(fmax(above ? boundary->band[i].hi : boundary->band[i].lo, y.lo), y.hi);
        double own = boundary->own.points.items[i].y;
        Range side = above ? (Range){edge, y.hi} : (Range){y.lo, edge};
        if (own > side.lo && own < side.hi)
            side = own - side.lo > side.hi - own ? (Range){side.lo, own} : (Range){own, side.hi};
        double room = (side.hi - side.lo) * (1 - 0.5 * fabs((double)i / count - 0.5));
        if (!isnan(at.y) && room > most) {
            most = room;
            best.at = (Point){at.x, (side.lo + side.hi) / 2};
        }
    }
    if (!isnan(best.at.x))
        LIST_PUSH(arena, figure->annotations, best);
}

static void add_present(Study *study, const Boundary *boundary, double gamma, Figure *figure)
{
    Onset onset;
    Error ignored;
    if (isnan(gamma) || !renewal_onset(study, GAMMA_CEILING, &onset, &ignored))
        return;
    Series here = {.kind = SERIES_POINTS,
                   .label = "this stock",
                   .colour = COLOUR_PLAIN,
                   .mark = gamma > onset.gamma ? MARK_UNSTABLE : MARK_STABLE};
    series_add(study->arena, &here, study->scenario.values[boundary->dial.slot], gamma);
    figure_add(study->arena, figure, here);
}

static bool draw(Study *study, const ViewSpec *spec, const ViewContext *context, Figure *figure,
                 Error *error)
{
    Arena *arena = study->arena;
    Boundary boundary = {.ceiling = CEILING};
    ComparedStudies variants = {0};
    if (!dial_choose(study, spec, figure, &boundary.dial, error) ||
        !view_compared(study, spec, &variants, error))
        return false;
    if (figure->y.range.hi > 1)
        boundary.ceiling = fmin(GAMMA_CEILING, 4 * figure->y.range.hi);
    int count = (int)fmin(100, fmax(24, context->width)) / (study->scenario.coarse ? 4 : 1);
    boundary.band = NEW_ARRAY(arena, Range, count + 1);
    for (int i = 0; i <= count; i++)
        boundary.band[i] = (Range){NAN, NAN};
    bool curves = view_shows(spec, LAYER_TRAJECTORIES, true);
    bool with_own = variants.count == 1 && view_shows(spec, LAYER_EQUILIBRIA, true);
    for (int v = 0; v < variants.count; v++) {
        const char *label = variants.items[v].label;
        boundary.critical =
            (Series){.label = label ? label : "critical γ", .colour = v, .haunts = true};
        boundary.own = (Series){.label = "own γ", .colour = 1, .stroke = STROKE_DASHED};
        if (!trace(variants.items[v].study, &boundary, &figure->x, count, error))
            return false;
        if (curves && with_own)
            figure_add(arena, figure, boundary.own);
        if (curves)
            figure_add(arena, figure, boundary.critical);
    }
    double gamma = NAN;
    if (with_own && renewal_gamma(study, &gamma, error))
        add_present(study, &boundary, gamma, figure);
    figure->y.label = "γ, strength of crowding";
    frame(&boundary, gamma, figure);
    if (curves) {
        name_side(arena, &boundary, false, figure);
        name_side(arena, &boundary, true, figure);
    }
    return true;
}

static bool suits(const Model *model)
{
    return renewal_has_recruits(model) && dial_suits(model);
}

const View boundary_view = {.name = "boundary",
                            .summary = "where cycles begin, against a parameter",
                            .needs = HAS_AGE_DENSITY,
                            .suits = suits,
                            .draw = draw};
