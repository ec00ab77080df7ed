#include "plot/shape.h"

#include <math.h>
#include <string.h>

#define FAR                                                                                        \
    1e7           /* axis lengths: farther points are pulled in, so that clipping keeps its digits \
                   */
#define EDGE 1e-4 /* a line along the edge, give or take rounding, is inside */

static Point place_shares(const Viewport *frame, Point share)
{
    return (Point){frame->left + share.x * (frame->right - frame->left),
                   frame->bottom + share.y * (frame->top - frame->bottom)};
}

static Point shares_of(const Viewport *frame, Point data)
{
    return (Point){axis_share(&frame->x, data.x), axis_share(&frame->y, data.y)};
}

static double clamp(double value, double lo, double hi)
{
    return value > hi ? hi : value >= lo ? value : lo;
}

Point frame_place(const Viewport *frame, Point data)
{
    return place_shares(frame, shares_of(frame, data));
}

bool frame_holds(const Viewport *frame, Point data)
{
    Point share = shares_of(frame, data);
    return axis_holds(share.x) && axis_holds(share.y);
}

Point frame_confine(const Viewport *frame, Point data)
{
    Point share = shares_of(frame, data);
    return place_shares(frame, (Point){clamp(share.x, 0, 1), clamp(share.y, 0, 1)});
}

/* Liang and Barsky: narrows `part` of a segment to where one coordinate is in 0..1. */
static bool clip(double from, double to, Range *part)
{
    if (from == to)
        return from >= -EDGE && from <= 1 + EDGE;
    double a = (-EDGE - from) / (to - from), b = (1 + EDGE - from) / (to - from);
    *part = (Range){fmax(part->lo, fmin(a, b)), fmin(part->hi, fmax(a, b))};
    return part->lo <= part->hi;
}

static Point between(Point a, Point b, double share)
{
    return (Point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

/* The last point is provisional: it moves on until it is a grain from the one before. */
static void extend(Arena *arena, Points *run, Point point, double grain)
{
    if (run->count >= 2) {
        Point last = LIST_LAST(*run), before = run->items[run->count - 2];
        if (fabs(last.x - before.x) + fabs(last.y - before.y) < grain &&
            fabs(point.x - last.x) + fabs(point.y - last.y) < grain)
            run->count--;
    }
    LIST_PUSH(arena, *run, point);
}

/* Of points that follow one another within `grain` across, the first, the lowest, the highest and
 * the last leave the same ink as all. */
static Points thinned(Arena *arena, const Viewport *frame, Points line, double grain)
{
    Points kept = {0};
    for (int first = 0, end; first < line.count; first = end) {
        const Point *at = line.items;
        const double x = isfinite(at[first].y) ? frame_place(frame, at[first]).x : NAN;
        int low = first, high = first;
        for (end = first + 1; end < line.count && isfinite(at[end].y) &&
                              fabs(frame_place(frame, at[end]).x - x) < grain;
             end++) {
            low = at[end].y < at[low].y ? end : low;
            high = at[end].y > at[high].y ? end : high;
        }
        const int chosen[] = {first, low < high ? low : high, low < high ? high : low, end - 1};
        for (int i = 0; i < COUNT_OF(chosen); i++)
            if (i == 0 || chosen[i] != chosen[i - 1])
                LIST_PUSH(arena, kept, at[chosen[i]]);
    }
    return kept;
}

Runs shape_line(Arena *arena, const Viewport *frame, Points line, double grain)
{
    enum { CROWD = 20000 };
    if (line.count > CROWD && grain > 0)
        line = thinned(arena, frame, line, grain);
    Runs runs = {0};
    Point from = {NAN, NAN};
    bool drawing = false;
    for (int i = 0; i < line.count; i++) {
        Point to = shares_of(frame, line.items[i]);
        if (!isfinite(line.items[i].x) || !isfinite(line.items[i].y) || isnan(to.x + to.y)) {
            from.x = NAN;
            drawing = false;
            continue;
        }
        to = (Point){clamp(to.x, -FAR, FAR), clamp(to.y, -FAR, FAR)};
        if (isnan(from.x))
            from = to;
        Range part = {0, 1};
        bool inside = clip(from.x, to.x, &part) && clip(from.y, to.y, &part);
        if (inside && !drawing) {
            LIST_PUSH(arena, runs, (Points){0});
            extend(arena, &LIST_LAST(runs), place_shares(frame, between(from, to, part.lo)), 0);
        }
        if (inside && part.hi > part.lo && (from.x != to.x || from.y != to.y))
            extend(arena, &LIST_LAST(runs), place_shares(frame, between(from, to, part.hi)), grain);
        drawing = inside && part.hi == 1;
        from = to;
    }
    return runs;
}

double shape_length(Points run, double aspect)
{
    double length = 0;
    for (const Point *at = run.items + 1; at < run.items + run.count; at++)
        length += hypot(at->x - at[-1].x, aspect * (at->y - at[-1].y));
    return length;
}

Pointers shape_along(Arena *arena, Points run, double first, double spacing, double aspect)
{
    Pointers pointers = {0};
    double ahead = first;
    for (int i = 1; i < run.count; i++) {
        Point a = run.items[i - 1], b = run.items[i], way = {b.x - a.x, aspect * (b.y - a.y)};
        double length = hypot(way.x, way.y);
        while (ahead < length) {
            LIST_PUSH(arena, pointers,
                      (Pointer){between(a, b, ahead / length), {way.x / length, way.y / length}});
            ahead += spacing;
        }
        ahead -= length;
    }
    return pointers;
}

/* The change of share for a small change of value. */
static double slope_of(const Axis *axis, double value, double change)
{
    Range range = axis->range;
    return axis->log ? change / value / (log(range.hi) - log(range.lo))
                     : change / (range.hi - range.lo);
}

static Pointers thin(Arena *arena, const Viewport *frame, Pointers all, Point spacing)
{
    int columns = (int)fmax(1, (frame->right - frame->left) / spacing.x);
    int rows = (int)fmax(1, (frame->bottom - frame->top) / spacing.y);
    Point corner = {ceil((frame->left + frame->right - (columns - 1) * spacing.x) / 2),
                    floor((frame->top + frame->bottom - (rows - 1) * spacing.y) / 2)};
    Pointer *best = NEW_ARRAY(arena, Pointer, columns * rows);
    double *nearness = NEW_ARRAY(arena, double, columns *rows);
    for (int i = 0; i < all.count; i++) {
        Point at = {(all.items[i].at.x - corner.x) / spacing.x,
                    (all.items[i].at.y - corner.y) / spacing.y};
        int column = (int)lround(at.x), row = (int)lround(at.y), k = row * columns + column;
        double near = 0.5 - hypot(at.x - column, at.y - row);
        if (column < 0 || column >= columns || row < 0 || row >= rows || near <= nearness[k])
            continue;
        nearness[k] = near;
        best[k] = (Pointer){{corner.x + column * spacing.x, corner.y + row * spacing.y},
                            all.items[i].heading};
    }
    Pointers kept = {0};
    for (int k = 0; k < columns * rows; k++)
        if (nearness[k] > 0)
            LIST_PUSH(arena, kept, best[k]);
    return kept;
}

Pointers shape_arrows(Arena *arena, const Viewport *frame, const Series *series, Point spacing,
                      double aspect)
{
    Pointers all = {0};
    for (int i = 0; i + 1 < series->points.count; i += 2) {
        Point at = series->points.items[i], way = series->points.items[i + 1];
        way.x = slope_of(&frame->x, at.x, way.x) * (frame->right - frame->left);
        way.y = slope_of(&frame->y, at.y, way.y) * (frame->top - frame->bottom) * aspect;
        double length = hypot(way.x, way.y);
        if (frame_holds(frame, at) && isfinite(length) && length > 0)
            LIST_PUSH(arena, all,
                      (Pointer){frame_place(frame, at), {way.x / length, way.y / length}});
    }
    return series->field ? thin(arena, frame, all, spacing) : all;
}

bool shape_needs_marks(const Figure *panel, const Series *series)
{
    if (series->kind != SERIES_LINE || series->colour <= 0 || !series->label)
        return false;
    for (int i = 0; i < panel->series.count; i++) {
        const Series *other = &panel->series.items[i];
        if (other->kind == SERIES_LINE && other->stroke == series->stroke &&
            other->colour >= COLOUR_PLAIN && other->colour < series->colour)
            return true;
    }
    return false;
}

int shape_band_depth(const Figure *panel, const Series *series)
{
    int depth = 0;
    for (const Series *other = panel->series.items; other < series; other++)
        depth += other->kind == SERIES_BAND && other->colour == series->colour;
    return depth;
}

Range shape_shading_range(const Shading *shading)
{
    Range range = {0, 0};
    for (int i = 0; i < shading->columns * shading->rows; i++)
        if (isfinite(shading->values[i]))
            range = (Range){fmin(range.lo, shading->values[i]), fmax(range.hi, shading->values[i])};
    return range;
}

SeriesList shape_legend(Arena *arena, const Figure *panel)
{
    SeriesList listed = {0};
    for (int i = 0; i < panel->series.count; i++) {
        const Series *series = &panel->series.items[i];
        bool wanted = series->label && *series->label && series->points.count > 0 &&
                      series->kind != SERIES_LEVEL && series->kind != SERIES_MOMENT;
        for (int k = 0; k < listed.count && wanted; k++)
            wanted = strcmp(listed.items[k]->label, series->label) != 0;
        if (wanted)
            LIST_PUSH(arena, listed, series);
    }
    return listed;
}

bool shape_shares_x(const Figure *figure)
{
    const Axis *x = &figure->x;
    for (const Figure *panel = figure; panel; panel = panel->next) {
        const Axis *other = &panel->x;
        if (panel->table.columns > 0 || other->log != x->log || other->range.lo != x->range.lo ||
            other->range.hi != x->range.hi ||
            (x->label && other->label && strcmp(x->label, other->label) != 0))
            return false;
    }
    return true;
}
