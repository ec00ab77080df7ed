#include "solve/stages/slices.h"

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
#define SLACK 1e-9 /* of a cell or a step: a sliver this thin holds nothing that counts */
enum { PULSE_SLICES = 16 };

typedef struct {
    int age_slot;
    Exprs signs;
} Bends;

static const Expr *collect_bends(Arena *arena, const Expr *node, void *context)
{
    Bends *bends = context;
    if (node->count == 0 || !expr_reads_slot(node->args[0], bends->age_slot))
        return node;
    if (node->op == OP_POW && expr_is_number(node->args[1], 2)) {
        LIST_PUSH(arena, bends->signs, expr_unary(arena, OP_STEP, node->args[0]));
    } else if (node->op == OP_SIN || node->op == OP_COS) {
        const Expr *quadrants =
            expr_binary(arena, OP_DIV, node->args[0], expr_number(arena, M_PI / 2));
        LIST_PUSH(arena, bends->signs, expr_unary(arena, OP_FLOOR, quadrants));
    }
    return node;
}

JumpFinder breaks_new(Arena *arena, const Scenario *scenario, const Expr *formula)
{
    const Model *model = scenario->model;
    Bends bends = {.age_slot = model->age_slot};
    jumps_add_signs(arena, formula, model->age_slot, model->age_slot, &bends.signs);
    expr_rewrite(arena, formula, collect_bends, &bends);
    return jump_finder_new(arena, bends.signs, model->first_parameter, scenario->values);
}

Pulses pulses_new(Arena *arena, const Scenario *scenario, const Expr *formula)
{
    const Model *model = scenario->model;
    FeaturePlan plan = {.kinds = FEATURES_SMOOTH,
                        .slot = model->age_slot,
                        .unknown_first = 1,
                        .unknown_end = 1 + model->variable_count,
                        .depth = PULSE_DEPTH,
                        .folds = PULSE_FOLDS,
                        .grain = PULSE_GRAIN,
                        .finest = PULSE_GRAIN * PULSE_GRAIN,
                        .values = scenario->values,
                        .varying = model->first_parameter};
    Features *narrow = features_new(arena, &formula, 1, &plan);
    plan.folds = PART_FOLDS;
    return (Pulses){narrow, narrow ? features_new(arena, &formula, 1, &plan) : NULL};
}

double breaks_slack(double from, double to)
{
    return SLACK * (to - from) + 8 * DBL_EPSILON * fabs(to);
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

double breaks_next(const JumpFinder *breaks, const Scenario *scenario, double from, double to)
{
    Error told_later;
    if (breaks->machine.program->count > HEAVY_PROGRAM && scenario_overdue(scenario, &told_later))
        return to;
    const JumpLine line = {
        .age_slot = scenario->model->age_slot, .time_slot = -1, .blur = breaks_slack(from, to)};
    return jump_finder_next(breaks, &line, from, to);
}
