/* Nullclines by marching squares, one factor at a time, so that branches cross cleanly and a
 * squared factor is seen although it never changes sign. Where a factor vanishes along an axis, as
 * x - xy does, that axis is a branch and is divided out. Each crossing of a grid line is refined by
 * Brent's method, so the points are exact and the chords between them of second order.
 * It misses a loop smaller than a cell, and a double root that was typed multiplied out. */
#include "solve/portrait/nullclines.h"
#include "solve/numeric/numeric.h"

#include <math.h>
#include <string.h>

enum { MOST_FACTORS = 32 };
#define REFINED 1e-9 /* of a cell's edge, or of the heights at its ends */

#define NUDGE 1e-9  /* of a range: keeps the grid off the edges, where exact zeros lie */
#define BESIDE 1e-6 /* of a cell's edge: how far to step off a point that has no value */

typedef struct {
    PlanePoint point;
    int links[2], link_count; /* to crossings on other edges of the same cells */
    bool used;
} EdgeCrossing;

typedef struct {
    Arena *arena, *scratch;
    const Plane *plane;
    int cells;
    double values[MODEL_MAX_SLOTS];
    const Expr *formula, *factor;
    bool divided[2];
    double *heights; /* at the nodes, row by row */
    int *edges;      /* each node's edge to the right, then upwards: a crossing, or -1 */
    LIST(EdgeCrossing) crossings;
    Paths paths;
} Tracer;

static void add_factors(Arena *arena, const Expr *expr, Exprs *factors)
{
    expr = expr_unnamed(expr);
    bool raised = expr->op == OP_POW && expr->args[1]->op == OP_NUMBER && expr->args[1]->value > 0;
    if (expr->op == OP_MUL && factors->count < MOST_FACTORS) {
        add_factors(arena, expr->args[0], factors);
        add_factors(arena, expr->args[1], factors);
    } else if (raised || expr->op == OP_DIV || expr->op == OP_NEG || expr->op == OP_ABS ||
               expr->op == OP_SQRT) {
        add_factors(arena, expr->args[0], factors);
    } else {
        for (int i = 0; i < factors->count; i++)
            if (expr_equal(factors->items[i], expr))
                return;
        LIST_PUSH(arena, *factors, expr);
    }
}

static double value_at(Tracer *tracer, const Expr *expr, PlanePoint point)
{
    tracer->values[tracer->plane->slots[0]] = point.at[0];
    tracer->values[tracer->plane->slots[1]] = point.at[1];
    return expr_eval(expr, tracer->values);
}

static double height_at(Tracer *tracer, PlanePoint point)
{
    double height = value_at(tracer, tracer->factor, point);
    for (int axis = 0; axis < 2; axis++)
        if (tracer->divided[axis])
            height /= point.at[axis];
    return height;
}

/* Just outside the rectangle, to catch a branch on its edge; but not past 0, where roots end. */
static double grid_line(const Tracer *tracer, int axis, int index)
{
    Range range = tracer->plane->ranges[axis];
    double nudge = NUDGE * (range.hi - range.lo);
    double lo = range.lo + (range.lo == 0 ? nudge : -nudge), hi = range.hi + 2.7 * nudge;
    return lo + (hi - lo) * index / tracer->cells;
}

static PlanePoint node_at(const Tracer *tracer, int column, int row)
{
    return (PlanePoint){{grid_line(tracer, 0, column), grid_line(tracer, 1, row)}};
}

/* The point on the line where `axis` is 0. */
static PlanePoint on_axis(int axis, double along)
{
    return axis == 0 ? (PlanePoint){{0, along}} : (PlanePoint){{along, 0}};
}

static bool vanishes_on_axis(Tracer *tracer, const Expr *expr, int axis)
{
    Range range = tracer->plane->ranges[axis];
    if (range.lo > 0 || range.hi < 0)
        return false;
    int zeros = 0;
    for (int i = 0; i <= tracer->cells; i++) {
        double value = value_at(tracer, expr, on_axis(axis, grid_line(tracer, 1 - axis, i)));
        if (value != 0 && !isnan(value))
            return false;
        zeros += value == 0;
    }
    return zeros > 1;
}

typedef struct {
    Tracer *tracer;
    PlanePoint point;
    int axis;
} CellEdge;

static double height_along(double place, void *context)
{
    CellEdge *edge = context;
    edge->point.at[edge->axis] = place;
    return height_at(edge->tracer, edge->point);
}

/* False if the change of sign is a pole or a jump. */
static bool refine(Tracer *tracer, PlanePoint *point, int axis, Range edge, Range heights)
{
    const double length = edge.hi - edge.lo;
    const RootTolerance enough = {.absolute = REFINED * fabs(length),
                                  .residual = REFINED * fmin(fabs(heights.lo), fabs(heights.hi))};
    /* An end may lie on a pole, and all that counts of it then is its sign. */
    const Range ends = {isinf(heights.lo) ? -heights.hi : heights.lo,
                        isinf(heights.hi) ? -heights.lo : heights.hi};
    point->at[axis] = bracket_root(height_along, &(CellEdge){tracer, *point, axis},
                                   (RootBracket){edge, ends}, enough);
    if (isnan(point->at[axis]))
        return false;
    const double height = height_at(tracer, *point);
    /* Beside a root the height is far less than a little way off; beside a pole or jump it is not.
     */
    PlanePoint before = *point, after = *point;
    before.at[axis] -= length / 8;
    after.at[axis] += length / 8;
    return fabs(height) <=
           0.1 * fmin(fabs(height_at(tracer, before)), fabs(height_at(tracer, after)));
}

static int find_crossing(Tracer *tracer, int column, int row, int axis)
{
    int side = tracer->cells + 1, node = row * side + column, next = (axis ? row : column) + 1;
    if (next == side)
        return -1;
    Range heights = {tracer->heights[node], tracer->heights[node + (axis ? side : 1)]};
    if (isnan(heights.lo) || isnan(heights.hi) || (heights.lo < 0) == (heights.hi < 0))
        return -1;
    PlanePoint point = node_at(tracer, column, row);
    Range edge = {point.at[axis], grid_line(tracer, axis, next)};
    if (!refine(tracer, &point, axis, edge, heights))
        return -1;
    /* Another factor may have no value here. */
    PlanePoint beside = point;
    beside.at[axis] += BESIDE * (edge.hi - edge.lo);
    if (isnan(value_at(tracer, tracer->formula, point)) &&
        isnan(value_at(tracer, tracer->formula, beside)))
        return -1;
    LIST_PUSH(tracer->scratch, tracer->crossings, (EdgeCrossing){.point = point});
    return tracer->crossings.count - 1;
}

static void join(Tracer *tracer, int first, int second)
{
    EdgeCrossing *a = &tracer->crossings.items[first], *b = &tracer->crossings.items[second];
    a->links[a->link_count++] = second;
    b->links[b->link_count++] = first;
}

static void join_in_cell(Tracer *tracer, int column, int row)
{
    int side = tracer->cells + 1, node = row * side + column;
    const int *edges = tracer->edges;
    /* bottom, left, top, right */
    int around[] = {edges[2 * node], edges[2 * node + 1], edges[2 * (node + side)],
                    edges[2 * (node + 1) + 1]};
    int found[4], count = 0;
    for (int i = 0; i < COUNT_OF(around); i++)
        if (around[i] >= 0)
            found[count++] = around[i];
    if (count == 2)
        join(tracer, found[0], found[1]);
    if (count < 4)
        return;
    /* Two branches pass through: the centre tells which corners they cut off. */
    PlanePoint corner = node_at(tracer, column, row), far = node_at(tracer, column + 1, row + 1);
    PlanePoint centre = {{(corner.at[0] + far.at[0]) / 2, (corner.at[1] + far.at[1]) / 2}};
    bool cut_off = (height_at(tracer, centre) < 0) != (tracer->heights[node] < 0);
    join(tracer, found[0], found[cut_off ? 1 : 3]);
    join(tracer, found[2], found[cut_off ? 3 : 1]);
}

static void follow(Tracer *tracer, int first)
{
    EdgeCrossing *all = tracer->crossings.items;
    Path path = {0};
    for (int at = first; at >= 0;) {
        EdgeCrossing *here = &all[at];
        here->used = true;
        LIST_PUSH(tracer->arena, path, here->point);
        at = -1;
        for (int i = 0; i < here->link_count && at < 0; i++)
            at = all[here->links[i]].used ? -1 : here->links[i];
    }
    if (all[first].link_count == 2)
        LIST_PUSH(tracer->arena, path, all[first].point);
    LIST_PUSH(tracer->arena, tracer->paths, path);
}

static void trace_factor(Tracer *tracer)
{
    int side = tracer->cells + 1;
    for (int axis = 0; axis < 2; axis++)
        tracer->divided[axis] = vanishes_on_axis(tracer, tracer->factor, axis);
    for (int node = 0; node < side * side; node++)
        tracer->heights[node] = height_at(tracer, node_at(tracer, node % side, node / side));
    tracer->crossings.count = 0;
    for (int edge = 0; edge < 2 * side * side; edge++)
        tracer->edges[edge] = find_crossing(tracer, edge / 2 % side, edge / 2 / side, edge % 2);
    if (tracer->crossings.count == 0)
        return;
    for (int cell = 0; cell < tracer->cells * tracer->cells; cell++)
        join_in_cell(tracer, cell % tracer->cells, cell / tracer->cells);
    /* Open branches from an end, and then what is left are loops. */
    for (int links = 1; links <= 2; links++)
        for (int i = 0; i < tracer->crossings.count; i++)
            if (!tracer->crossings.items[i].used && tracer->crossings.items[i].link_count == links)
                follow(tracer, i);
}

Paths nullclines_find(Arena *arena, const Scenario *scenario, const Expr *formula,
                      const Plane *plane, int cells)
{
    Tracer tracer = {arena, arena_new(), plane, cells, .formula = formula};
    memcpy(tracer.values, scenario->values, sizeof tracer.values);
    tracer.heights = NEW_ARRAY(tracer.scratch, double, (cells + 1) * (cells + 1));
    tracer.edges = NEW_ARRAY(tracer.scratch, int, 2 * (cells + 1) * (cells + 1));
    for (int axis = 0; axis < 2; axis++) {
        Path path = {0};
        if (!vanishes_on_axis(&tracer, formula, axis))
            continue;
        LIST_PUSH(arena, path, on_axis(axis, plane->ranges[1 - axis].lo));
        LIST_PUSH(arena, path, on_axis(axis, plane->ranges[1 - axis].hi));
        LIST_PUSH(arena, tracer.paths, path);
    }
    Exprs factors = {0};
    add_factors(tracer.scratch, formula, &factors);
    for (int i = 0; i < factors.count; i++) {
        const Expr *factor = tracer.factor = factors.items[i];
        if (factor->op != OP_SLOT && (expr_reads(factor, plane->slots[0], plane->slots[0] + 1) ||
                                      expr_reads(factor, plane->slots[1], plane->slots[1] + 1)))
            trace_factor(&tracer);
    }
    arena_free(tracer.scratch);
    return tracer.paths;
}
