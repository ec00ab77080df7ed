/* Even samples, with a closer look wherever the line might not be continuous: a step that is much
 * larger than a neighbouring one is bisected, and a peak is climbed. A pole narrower than the
 * spacing, which leaves no trace in the samples, is missed. */
#include "view/sample.h"

#include <math.h>
#include <string.h>

enum { HALVINGS = 40 };

#define SOARING 1e3  /* times the nearest samples: that is a pole */
#define SHRUNK 1e-3  /* of a step: what is left of it if the curve is continuous */
#define NOISE 1e-9   /* relative: a smaller step is rounding */
#define BESIDE 1e-6  /* of the way to the next sample */
#define DWARFED 1e-3 /* of the whole extent */

typedef struct {
    Arena *arena;
    const Expr *formula;
    int slot;
    double values[MODEL_MAX_SLOTS];
    Sampled sampled;
} Sampling;

static Point point_at(Sampling *sampling, double x)
{
    sampling->values[sampling->slot] = x;
    return (Point){x, expr_eval(sampling->formula, sampling->values)};
}

static void add(Sampling *sampling, Point point)
{
    LIST_PUSH(sampling->arena, sampling->sampled.points, point);
}

/* Narrows a..b to the half with the larger step. What is continuous shrinks away. */
static bool closes_on_break(Sampling *sampling, Point *a, Point *b)
{
    double step = fabs(b->y - a->y);
    for (int i = 0; i < HALVINGS; i++) {
        Point middle = point_at(sampling, (a->x + b->x) / 2);
        if (!isfinite(middle.y)) /* right on it: step aside */
            middle = point_at(sampling, a->x + 0.499 * (b->x - a->x));
        if (!isfinite(middle.y))
            return true;
        bool crosses = (a->y < 0) != (b->y < 0);
        bool first =
            crosses ? (a->y < 0) != (middle.y < 0) : fabs(middle.y - a->y) > fabs(b->y - middle.y);
        if (first)
            *b = middle;
        else
            *a = middle;
        if (fabs(b->y - a->y) < SHRUNK * step)
            return false;
    }
    return true;
}

/* Whether |f| soars between a and b, as at 1/x^2; `a` and `b` then stand on either side. */
static bool closes_on_spike(Sampling *sampling, Point *a, Point *b)
{
    double size = fmax(fabs(a->y), fabs(b->y));
    for (int i = 0; i < HALVINGS; i++) {
        Point left = point_at(sampling, a->x + 0.4 * (b->x - a->x));
        Point right = point_at(sampling, a->x + 0.6 * (b->x - a->x));
        if (fabs(left.y) < fabs(right.y))
            *a = left;
        else
            *b = right;
    }
    return fmin(fabs(a->y), fabs(b->y)) > SOARING * SOARING * size;
}

static void add_break(Sampling *sampling, Point a, Point b, double size)
{
    sampling->sampled.unbounded |= fmax(fabs(a.y), fabs(b.y)) > SOARING * size;
    add(sampling, a);
    add(sampling, (Point){NAN, NAN});
    add(sampling, b);
}

static double step_at(const Point *even, int count, int index)
{
    return index < 0 || index >= count ? NAN : fabs(even[index + 1].y - even[index].y);
}

/* Whatever must go between even[index] and the next. */
static void look_between(Sampling *sampling, const Point *even, int count, int index)
{
    Point a = even[index], b = even[index + 1];
    double step = step_at(even, count, index), size = fmin(fabs(a.y), fabs(b.y));
    double beside = fmin(step_at(even, count, index - 1), step_at(even, count, index + 1));
    if (!isfinite(step))
        return;
    bool crosses = (a.y < 0) != (b.y < 0);
    bool leaps = step > 1.5 * beside && step > NOISE * size;
    if ((crosses || leaps) && closes_on_break(sampling, &a, &b)) {
        add_break(sampling, a, b, size);
    } else if (crosses) {
        LIST_PUSH(sampling->arena, sampling->sampled.zeros, a.x + (b.x - a.x) * a.y / (a.y - b.y));
    } else if (index > 0 && index + 1 < count && size > fabs(even[index - 1].y) &&
               size > fabs(even[index + 2].y)) {
        a = even[index];
        b = even[index + 1];
        if (closes_on_spike(sampling, &a, &b))
            add_break(sampling, a, b, size);
    }
}

/* A sample that fell on a pole, or on a limit such as 0/0, gives way to points beside it. */
static void look_beside(Sampling *sampling, const Point *even, int count, int index)
{
    for (int side = -1; side <= 1; side += 2) {
        if (side > 0)
            add(sampling, (Point){NAN, NAN});
        if (index + side < 0 || index + side > count || !isfinite(even[index + side].y))
            continue;
        Point next = even[index + side];
        double way = next.x - even[index].x;
        Point close = point_at(sampling, even[index].x + BESIDE * way);
        bool pole = fabs(close.y) > SOARING * fabs(next.y) && next.y != 0;
        sampling->sampled.unbounded |= pole;
        add(sampling, pole ? close : point_at(sampling, even[index].x + 0.5 * way));
    }
}

Sampled sample_formula(Arena *arena, const Scenario *scenario, const Expr *formula, int slot,
                       const Axis *axis, int count)
{
    Sampling sampling = {.arena = arena, .formula = formula, .slot = slot};
    memcpy(sampling.values, scenario->values, sizeof sampling.values);
    Point *even = NEW_ARRAY(arena, Point, count + 1);
    for (int i = 0; i <= count; i++)
        even[i] = point_at(&sampling, axis_value(axis, (double)i / count));
    for (int i = 0; i <= count; i++) {
        /* Rounding can put a sample a hair from a pole. */
        if (i > 0 && i < count &&
            fabs(even[i].y) > 1e9 * (fabs(even[i - 1].y) + fabs(even[i + 1].y)) &&
            even[i - 1].y != 0)
            even[i].y = INFINITY;
    }
    for (int i = 0; i <= count; i++) {
        if (isfinite(even[i].y))
            add(&sampling, even[i]);
        else
            look_beside(&sampling, even, count, i);
        if (i < count)
            look_between(&sampling, even, count, i);
    }
    return sampling.sampled;
}

/* The last x at which the line turns or crosses 0; NAN if it does neither. */
static double last_feature(const Sampled *sampled)
{
    const Point *points = sampled->points.items;
    double last = sampled->zeros.count > 0 ? LIST_LAST(sampled->zeros) : NAN;
    for (int i = 1; i + 1 < sampled->points.count; i++)
        if ((points[i].y - points[i - 1].y) * (points[i + 1].y - points[i].y) < 0)
            last = fmax(last, points[i].x);
    return last;
}

Range sample_heights(Arena *arena, const Sampled *sampled)
{
    Numbers heights = {0};
    double last = last_feature(sampled), size = 0, dip = 0;
    for (int i = 0; i < sampled->points.count; i++) {
        Point point = sampled->points.items[i];
        if (!isfinite(point.y))
            continue;
        LIST_PUSH(arena, heights, point.y);
        size = point.x <= last ? fmax(size, fabs(point.y)) : size;
        dip = point.x <= last ? fmin(dip, point.y) : dip;
    }
    if (heights.count == 0)
        return (Range){NAN, NAN};
    LIST_SORT(heights, numbers_order);
    Range all = {heights.items[0], LIST_LAST(heights)};
    if (sampled->unbounded) {
        int skipped = heights.count / 8;
        Range most = {heights.items[skipped], heights.items[heights.count - 1 - skipped]};
        double room = 0.75 * (most.hi - most.lo);
        return (Range){fmax(all.lo, most.lo - room), fmin(all.hi, most.hi + room)};
    }
    if (size <= DWARFED * (all.hi - all.lo))
        return all;
    return (Range){fmax(all.lo, fmin(dip, -0.6 * size)), fmin(all.hi, 2 * size)};
}
