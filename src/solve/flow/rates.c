/* Evaluates a field. Where both sides of a switch push the state back onto it, the rate is
 * Filippov's: the mix of the two sides that keeps it there. A hold moves its control instead, which
 * is the same if the rates are linear in the control. Several switches at once are solved in turn
 * until their shares agree; that fails if they pull harder on each other than on themselves. */
#include "solve/flow/field.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { RUN_OVERHEAD = 12, MOST_SWEEPS = 50 };
#define SHARE_TOLERANCE 1e-14
#define NUDGE 1e-7               /* relative, for differences */
#define FINE_NUDGE 1e-12         /* rougher, but it sees a rate that turns sharply */
#define LARGEST_JACOBIAN 2000000 /* nodes: a larger one is taken by differences */

/* The scratch has a vector for each depth of mixing, and then these. */
enum { SCRATCH_MIX = SLIDERS_MAX, SCRATCH_STATE, SCRATCH_RATES, SCRATCH_BASE };

static double *scratch(const Field *field, int which)
{
    return field->scratch + which * field->size;
}

static void load(const Field *field, double t, const double *y)
{
    double *registers = field->rates.registers;
    registers[SLOT_TIME] = t;
    for (int i = 0; i < field->model->equation_count; i++)
        registers[1 + i] = y[i];
}

static void share_state(Field *field, const Machine *machine)
{
    memcpy(machine->registers, field->rates.registers,
           field->rates.program->varying * sizeof(double));
    field->work += machine->program->count + RUN_OVERHEAD;
}

static void run_watch(Field *field, const double *rates, double *outputs)
{
    share_state(field, &field->watch);
    memcpy(field->watch.registers + field->rates.program->varying, rates,
           field->size * sizeof(double));
    machine_run(&field->watch, outputs);
}

static void put_share(const Field *field, int k, double mode, double share)
{
    field->modes[k] = mode;
    if (field->guards[k].control)
        field->rates.registers[field->guards[k].control] = share;
}

/* The rates under the present shares of the sliders from `depth` on. */
static void mix(Field *field, int depth, double *rates)
{
    if (depth == field->slider_count) {
        field->work += field->rates.program->count + RUN_OVERHEAD;
        machine_run(&field->rates, rates);
        return;
    }
    int k = field->sliders[depth];
    const Guard *guard = &field->guards[k];
    double share = guard->share;
    if (share == 0 || share == 1) {
        put_share(field, k, share == 0 ? guard->below : guard->above, share);
        mix(field, depth + 1, rates);
    } else if (guard->control && share > 0 && share < 1) {
        put_share(field, k, guard->level, share);
        mix(field, depth + 1, rates);
    } else {
        double *above = scratch(field, depth);
        put_share(field, k, guard->below, 0);
        mix(field, depth + 1, rates);
        put_share(field, k, guard->above, 1);
        mix(field, depth + 1, above);
        for (int i = 0; i < field->size; i++)
            rates[i] += share * (above[i] - rates[i]);
    }
    put_share(field, k, guard->level, fmin(fmax(share, 0), 1));
}

static double slope_under(Field *field, int k, double share)
{
    double *rates = scratch(field, SCRATCH_MIX);
    field->guards[k].share = share;
    mix(field, 0, rates);
    run_watch(field, rates, field->watched);
    return field->watched[field->guard_count + k];
}

typedef struct {
    Field *field;
    int k;
} Slide;

static double slope_of_slide(double share, void *context)
{
    const Slide *slide = context;
    return slope_under(slide->field, slide->k, share);
}

/* The share at which switch `k` stands still. It runs on past 0 and 1, where the slide ends. */
static double balance(Field *field, int k)
{
    const double rise = slope_under(field, k, 0), fall = slope_under(field, k, 1);
    if (!(rise > fall))
        return rise > 0 ? 2 : -1;
    const double share = rise / (rise - fall), enough = SHARE_TOLERANCE * (rise - fall);
    if (!field->guards[k].control || share <= 0 || share >= 1)
        return share;
    const double slope = slope_under(field, k, share);
    if (!(fabs(slope) > enough)) /* the rates are linear in the control */
        return share;
    const RootBracket bracket = slope > 0 ? (RootBracket){{share, 1}, {slope, fall}}
                                          : (RootBracket){{0, share}, {rise, slope}};
    return bracket_root(slope_of_slide, &(Slide){field, k}, bracket,
                        (RootTolerance){.relative = DBL_EPSILON, .residual = enough});
}

static void slide(Field *field, double *rates)
{
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        double moved = 0;
        for (int i = 0; i < field->slider_count; i++) {
            Guard *guard = &field->guards[field->sliders[i]];
            double before = guard->share;
            guard->share = balance(field, field->sliders[i]);
            moved = fmax(moved, fabs(guard->share - before));
        }
        if (field->slider_count == 1 || moved <= 10 * SHARE_TOLERANCE)
            break;
    }
    mix(field, 0, rates);
    /* A variable held at a fixed level must not wander from it by rounding. */
    for (int i = 0; i < field->slider_count; i++) {
        Switch pair = field->switches->list.items[field->sliders[i]];
        if (pair.left->op == OP_SLOT && pair.right && pair.right->op == OP_NUMBER &&
            pair.left->slot > SLOT_TIME && pair.left->slot <= field->model->equation_count)
            rates[pair.left->slot - 1] = 0;
    }
}

void field_rates(Field *field, double t, const double *y, double *rates)
{
    load(field, t, y);
    if (field->slider_count == 0)
        machine_run(&field->rates, rates);
    else
        slide(field, rates);
}

void field_guards(Field *field, FlowPoint *point)
{
    load(field, point->t, point->y);
    run_watch(field, point->rates, point->guards);
}

void field_watch(Field *field, FlowPoint *point)
{
    double ahead[SLIDERS_MAX], h = NUDGE * field->span;
    int sliders = field->slider_count;
    if (sliders > 0) {
        double *y = scratch(field, SCRATCH_STATE), *rates = scratch(field, SCRATCH_RATES);
        for (int i = 0; i < field->size; i++)
            y[i] = point->y[i] + h * point->rates[i];
        field_rates(field, point->t + h, y, rates);
        for (int i = 0; i < sliders; i++)
            ahead[i] = field->guards[field->sliders[i]].share;
        field_rates(field, point->t, point->y, rates);
    }
    field_guards(field, point);
    for (int i = 0; i < sliders; i++) {
        int k = field->sliders[i];
        point->guards[k] = field->guards[k].share;
        point->slopes[k] = (ahead[i] - point->guards[k]) / h;
    }
}

void field_signals(Field *field, const FlowPoint *point, bool on_switches, double *signals)
{
    if (field->slider_count > 0)
        field_rates(field, point->t, point->y, scratch(field, SCRATCH_RATES));
    load(field, point->t, point->y);
    share_state(field, &field->signals);
    for (int k = 0; k < field->guard_count && on_switches; k++)
        if (field->guards[k].touching && field->switches->list.items[k].right)
            field->signals.registers[field->switches->first_slot + k] = 0;
    machine_run(&field->signals, signals);
}

double field_resolved_share(Field *field, const FlowPoint *from, const FlowPoint *to, double least)
{
    if (!field->rate_features && !field->guard_features)
        return 1;
    /* Two machines' registers serve as the slots at either end. */
    load(field, to->t, to->y);
    share_state(field, &field->signals);
    load(field, from->t, from->y);
    Features *const sets[] = {field->rate_features, field->guard_features};
    double share = 1;
    for (int i = 0; i < COUNT_OF(sets); i++) {
        if (!sets[i])
            continue;
        Resolved resolved =
            features_resolve(sets[i], field->rates.registers, field->signals.registers, least);
        field->work += resolved.work;
        share = fmin(share, resolved.share);
    }
    return share;
}

static double finite_or_zero(double value)
{
    return isfinite(value) ? value : 0;
}

/* Column j of the Jacobian times y[j], into every `stride`th place; j = size stands for time. */
static void difference(Field *field, const FlowPoint *point, int j, double nudge, double *column,
                       int stride)
{
    double *y = scratch(field, SCRATCH_STATE), *rates = scratch(field, SCRATCH_RATES);
    memcpy(y, point->y, field->size * sizeof *y);
    if (j < field->size)
        y[j] *= 1 + nudge;
    field_rates(field, j < field->size ? point->t : point->t * (1 + nudge), y, rates);
    field->work += field->rates.program->count + RUN_OVERHEAD;
    for (int i = 0; i < field->size; i++)
        column[i * stride] = finite_or_zero((rates[i] - point->rates[i]) / nudge);
}

void field_sensitivity(Field *field, const FlowPoint *point, double *change)
{
    for (int j = 0; j <= field->size; j++)
        difference(field, point, j, FINE_NUDGE, change + j, field->size + 1);
}

/* Wilkinson's running error bound. It sees what differences cannot: in 1 - e^-t near t = 0, the
 * rate hardly moves with any digit of t, but has lost most of its own. */
void field_rounding(Field *field, const FlowPoint *point, double *rounding)
{
    const Program *program = field->rates.program;
    int count = program->varying + program->count, fixed = program->varying + program->fixed_count;
    if (!field->roundings)
        field->roundings = NEW_ARRAY(field->arena, double, 2 * count);
    double *errors = field->roundings, *values = errors + count;
    load(field, point->t, point->y);
    memcpy(values, field->rates.registers, fixed * sizeof *values);
    for (int i = fixed; i < count; i++) {
        Instruction step = program->code[i - program->varying];
        double a = values[step.a], b = values[step.b], c = values[step.c];
        double value = values[i] = expr_apply(step.op, a, b, c), error = DBL_EPSILON * fabs(value);
        if (errors[step.a] + errors[step.c] > 0)
            error += fabs(expr_apply(step.op, a + errors[step.a], b, c + errors[step.c]) - value);
        if (errors[step.b] > 0)
            error += fabs(expr_apply(step.op, a, b + errors[step.b], c) - value);
        errors[i] = finite_or_zero(error);
    }
    for (int i = 0; i < field->size; i++)
        rounding[i] = errors[program->outputs[i]];
    field->work += 3 * program->count;
}

static void jacobian_by_differences(Field *field, double t, const double *y, double *by_state,
                                    double *by_time)
{
    int size = field->size;
    FlowPoint point = {.t = t, .y = scratch(field, SCRATCH_BASE)};
    point.rates = point.y + size;
    memcpy(point.y, y, size * sizeof *y);
    field_rates(field, t, y, point.rates);
    difference(field, &point, size, NUDGE, by_time, 1);
    for (int j = 0; j < size; j++) {
        difference(field, &point, j, NUDGE, by_state + j, size);
        for (int i = 0; i < size; i++)
            by_state[i * size + j] = finite_or_zero(by_state[i * size + j] / y[j]);
        by_time[j] = finite_or_zero(by_time[j] / t);
    }
}

static bool compile_jacobian(Field *field)
{
    int size = field->size, varying = field->rates.program->varying;
    double nodes = 0;
    for (int i = 0; i < size; i++)
        nodes += (double)field->formulas[i]->size * size;
    if (nodes > LARGEST_JACOBIAN)
        return false;
    const Expr **entries = NEW_ARRAY(field->arena, const Expr *, size *(size + 1));
    const Expr *zero = expr_number(field->arena, 0);
    for (int i = 0; i < size; i++) {
        const Expr *rate = field->formulas[i];
        for (int j = 0; j < size; j++)
            entries[i * size + j] =
                j < field->model->equation_count && expr_reads(rate, j + 1, j + 2)
                    ? expr_derivative(field->arena, rate, j + 1)
                    : zero;
        entries[size * size + i] = expr_derivative(field->arena, rate, SLOT_TIME);
    }
    const Program *program = program_compile(field->arena, entries, size * (size + 1), varying);
    field->jacobian = machine_new(field->arena, program, field->rates.registers);
    field->entries = NEW_ARRAY(field->arena, double, size *(size + 1));
    return true;
}

void field_jacobian(Field *field, double t, const double *y, double *by_state, double *by_time)
{
    int size = field->size;
    if (field->slider_count > 0 || (!field->jacobian.program && !compile_jacobian(field))) {
        jacobian_by_differences(field, t, y, by_state, by_time);
        return;
    }
    load(field, t, y);
    share_state(field, &field->jacobian);
    machine_run(&field->jacobian, field->entries);
    for (int i = 0; i < size * size; i++)
        by_state[i] = finite_or_zero(field->entries[i]);
    for (int i = 0; i < size; i++)
        by_time[i] = finite_or_zero(field->entries[size * size + i]);
}
