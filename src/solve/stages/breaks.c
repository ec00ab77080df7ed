/* Bisection on signs: the truth of each comparison, the whole part in each mod, the side of each
 * abs, the quadrant of each sine. Taking them one by one finds a window however narrow. It misses
 * only a smooth function that crosses a level and comes back within one interval. */
#include "solve/stages/breaks.h"

#include <float.h>
#include <math.h>

enum { HEAVY_PROGRAM = 100 }; /* operations; beside these, a look at the clock is cheap */

/* A pulse that is wider than this is left to the halving of steps. The slices leave the area of a
 * narrower one right to about 1e-5, and the grain keeps their points clear of a pole. */
#define PULSE_FOLDS 8.0
#define PULSE_DEPTH 25.0
#define PULSE_GRAIN 1e-10
#define PART_FOLDS 1.0 /* in a part of a step */
#define NEARLY_WHOLE 0.9
enum { PULSE_SLICES = 16 };

typedef struct {
    Exprs signs;
    int ignored_first, ignored_end, varying;
} SignCollector;

static void collect(Arena *arena, SignCollector *collector, const Expr *sign)
{
    if (!expr_reads(sign, 0, collector->varying) ||
        expr_reads(sign, collector->ignored_first, collector->ignored_end))
        return;
    LIST_PUSH(arena, collector->signs, sign);
}

static const Expr *whole_part(Arena *arena, const Expr *a, const Expr *b)
{
    return expr_unary(arena, OP_FLOOR, expr_binary(arena, OP_DIV, a, b));
}

static const Expr *visit(Arena *arena, const Expr *node, void *context)
{
    Op op = node->op;
    if (op == OP_MOD || op == OP_PULSE)
        collect(arena, context, whole_part(arena, node->args[0], node->args[1]));
    if (op == OP_PULSE || (op >= OP_SIGN && op <= OP_STEP) || (op >= OP_LT && op <= OP_GE))
        collect(arena, context, node);
    else if (op == OP_ABS || (op == OP_POW && expr_is_number(node->args[1], 2)))
        collect(arena, context, expr_unary(arena, OP_STEP, node->args[0]));
    else if (op == OP_MIN || op == OP_MAX)
        collect(arena, context, expr_binary(arena, OP_LT, node->args[0], node->args[1]));
    else if (op == OP_SIN || op == OP_COS)
        collect(arena, context, whole_part(arena, node->args[0], expr_number(arena, M_PI / 2)));
    return node;
}

Breaks breaks_new(Arena *arena, const Scenario *scenario, Exprs formulas, const double *values,
                  int varying, int ignored_first, int ignored_end)
{
    SignCollector collector = {{0}, ignored_first, ignored_end, varying};
    for (int i = 0; i < formulas.count; i++)
        expr_rewrite(arena, formulas.items[i], visit, &collector);
    int count = collector.signs.count;
    if (count == 0)
        return (Breaks){0};
    const Program *program = program_compile(arena, collector.signs.items, count, varying);
    return (Breaks){machine_new(arena, program, values), count, NEW_ARRAY(arena, double, count),
                    NEW_ARRAY(arena, double, count),
                    program->count > HEAVY_PROGRAM ? scenario : NULL};
}

Pulses pulses_new(Arena *arena, const Scenario *scenario, Exprs formulas, int slot)
{
    const Model *model = scenario->model;
    FeaturePlan plan = {.kinds = FEATURES_SMOOTH,
                        .slot = slot,
                        .unknown_first = 1,
                        .unknown_end = 1 + model->variable_count,
                        .depth = PULSE_DEPTH,
                        .folds = PULSE_FOLDS,
                        .grain = PULSE_GRAIN,
                        .finest = PULSE_GRAIN * PULSE_GRAIN,
                        .values = scenario->values,
                        .varying = model->first_parameter};
    Features *narrow = features_new(arena, formulas.items, formulas.count, &plan);
    plan.folds = PART_FOLDS;
    return (Pulses){narrow,
                    narrow ? features_new(arena, formulas.items, formulas.count, &plan) : NULL};
}

static bool changed(const Breaks *breaks, BreakPath *path, const void *context, double x)
{
    path(context, x, breaks->machine.registers);
    machine_run(&breaks->machine, breaks->probe);
    for (int i = 0; i < breaks->count; i++)
        if (islessgreater(breaks->probe[i], breaks->left[i]))
            return true;
    return false;
}

double breaks_slack(double from, double to)
{
    return 1e-9 * (to - from) + 8 * DBL_EPSILON * fabs(to);
}

double slicer_next(Slicer *slicer, double from, double to)
{
    double slack = breaks_slack(from, to), lo = from + slack, hi = to - slack;
    if (!slicer->pulses.narrow || lo >= hi)
        return to;
    if (slicer->slices_left == 0) {
        bool is_part = !slicer->met_pulse && to - from < NEARLY_WHOLE * slicer->length;
        Features *pulses = is_part ? slicer->pulses.strict : slicer->pulses.narrow;
        double end = features_next(pulses, slicer->values, lo, hi, NULL);
        if (end >= hi && !slicer->met_pulse)
            return to;
        slicer->met_pulse = true;
        slicer->stretch_end = end < hi ? end : to;
        slicer->slices_left = PULSE_SLICES;
    }
    double end = from + (slicer->stretch_end - from) / slicer->slices_left--;
    return end < hi ? fmax(end, lo) : to;
}

bool breaks_between(const Breaks *breaks, BreakPath *path, const void *context, double from,
                    double to)
{
    if (breaks->count == 0)
        return false;
    path(context, from, breaks->machine.registers);
    machine_run(&breaks->machine, breaks->left);
    return changed(breaks, path, context, to);
}

double breaks_next(const Breaks *breaks, BreakPath *path, const void *context, double from,
                   double to)
{
    double slack = breaks_slack(from, to), lo = from + slack, hi = to - slack;
    Error told_later;
    if (breaks->timed && scenario_overdue(breaks->timed, &told_later))
        return to;
    if (lo >= hi || !breaks_between(breaks, path, context, lo, hi))
        return to;
    while (hi - lo > 1e-13 * (to - from) + 2 * DBL_EPSILON * (fabs(lo) + fabs(hi))) {
        double middle = (lo + hi) / 2;
        if (changed(breaks, path, context, middle))
            hi = middle;
        else
            lo = middle;
    }
    return hi;
}
