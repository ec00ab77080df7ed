/* Compiles a flow for one run: its rates, its guards and its events' conditions. */
#include "solve/flow/field.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#define GUARD_FOLDS 2.0 /* a guard is seen only at the ends of a step */

static Machine compile(const Field *field, const Expr *const *formulas, int count, int varying)
{
    const Program *program = program_compile(field->arena, formulas, count, varying);
    return machine_new(field->arena, program, NEW_ARRAY(field->arena, double, varying));
}

/* A hold's control becomes a share of the way between its limits, kept in the control's slot.
 * Returns the switch on the level. */
static int freeze_hold(Switches *switches, const Event *hold, const Expr **control)
{
    Arena *arena = switches->arena;
    const Expr *lo = switches_freeze(switches, hold->limits.lo);
    const Expr *hi = switches_freeze(switches, hold->limits.hi);
    const Expr *share = expr_slot(arena, hold->control, "share");
    const Expr *held = expr_slot(arena, hold->held, "held");
    const Expr *side = switches_side(switches, held, switches_freeze(switches, hold->trigger));
    if (side->op == OP_NEG) {
        side = side->args[0];
        share = expr_binary(arena, OP_SUB, expr_number(arena, 1), share);
    }
    const Expr *extra = expr_binary(arena, OP_MUL, share, expr_binary(arena, OP_SUB, hi, lo));
    *control = switches->meanings[hold->control] = expr_binary(arena, OP_ADD, lo, extra);
    return side->slot - switches->first_slot;
}

static bool check_hold(const Scenario *scenario, const Event *hold, Error *error)
{
    double lo = expr_eval(hold->limits.lo, scenario->values);
    double hi = expr_eval(hold->limits.hi, scenario->values);
    if (isfinite(hi - lo))
        return true;
    return fail_at(error, hold->source, "the limits of '%s' must be finite numbers", hold->name);
}

/* if(N > 0 or rate > 0, rate, 0), with the rate watched only while N is 0. */
static const Expr *stop_at_zero(Switches *switches, const Expr *rate, int slot)
{
    Arena *arena = switches->arena;
    const Expr *zero = expr_number(arena, 0);
    const Expr *side = switches_side(switches, expr_slot(arena, slot, "stock"), zero);
    const Expr *alive = expr_binary(arena, OP_GT, side, zero);
    const Expr *gain = expr_if(arena, alive, expr_number(arena, 1), rate);
    const Expr *moves = expr_binary(arena, OP_GT, switches_side(switches, gain, zero), zero);
    return expr_if(arena, expr_binary(arena, OP_OR, alive, moves), rate, zero);
}

/* Where Field.stretch keeps things. */
enum { STRETCH_START, STRETCH_LENGTH, STRETCH_INPUTS };

/* In this form an input that stands still has no rounding, which could throw a switch to and fro.
 */
static void freeze_inputs(const Field *field, Switches *switches)
{
    Arena *arena = field->arena;
    const int base = 1 + field->model->state_count;
    const Expr *elapsed = expr_binary(arena, OP_SUB, expr_slot(arena, SLOT_TIME, "t"),
                                      expr_slot(arena, base + STRETCH_START, "start"));
    const Expr *share =
        expr_binary(arena, OP_DIV, elapsed, expr_slot(arena, base + STRETCH_LENGTH, "length"));
    for (int k = 0; k < field->inputs.count; k++) {
        const int first = base + STRETCH_INPUTS + 2 * k;
        switches->meanings[field->inputs.items[k]] =
            expr_binary(arena, OP_ADD, expr_slot(arena, first, "first"),
                        expr_binary(arena, OP_MUL, share, expr_slot(arena, first + 1, "change")));
    }
}

void field_set_inputs(Field *field, const CoupledStretch *stretch)
{
    field->stretch[STRETCH_START] = stretch->time.lo;
    field->stretch[STRETCH_LENGTH] = stretch->time.hi - stretch->time.lo;
    for (int k = 0; k < field->inputs.count; k++) {
        field->stretch[STRETCH_INPUTS + 2 * k] = stretch->first[k];
        field->stretch[STRETCH_INPUTS + 2 * k + 1] = stretch->last[k] - stretch->first[k];
    }
}

double field_input(const Field *field, int k, double t)
{
    const double *line = field->stretch + STRETCH_INPUTS + 2 * k;
    return line[0] + (t - field->stretch[STRETCH_START]) / field->stretch[STRETCH_LENGTH] * line[1];
}

/* From the equations as written, since the line that stands for an input hides its sign. */
static const VariableKind *kinds_as_written(const Field *field, const Scenario *scenario)
{
    Switches *switches = switches_new(field->arena, scenario, 0);
    const Expr **rates = NEW_ARRAY(field->arena, const Expr *, field->model->equation_count);
    for (int i = 0; i < field->model->equation_count; i++)
        rates[i] = switches_freeze(switches, field->model->equations[i].expr);
    return populations_find(switches, rates);
}

static void freeze_rates(Field *field, Switches *switches, const Itinerary *itinerary,
                         Exprs integrands)
{
    int count = field->model->equation_count;
    const Expr **rates = field->formulas = NEW_ARRAY(field->arena, const Expr *, field->size);
    for (int i = 0; i < count; i++)
        rates[i] = switches_freeze(switches, field->model->equations[i].expr);
    field->kinds = itinerary->backward   ? NEW_ARRAY(field->arena, VariableKind, count)
                   : field->inputs.count ? kinds_as_written(field, switches->scenario)
                                         : populations_find(switches, rates);
    for (int i = 0; i < count; i++) {
        if (itinerary->backward)
            rates[i] = expr_unary(field->arena, OP_NEG, rates[i]);
        else if (field->kinds[i] == VARIABLE_DRAINED)
            rates[i] = stop_at_zero(switches, rates[i], i + 1);
    }
    for (int i = 0; i < integrands.count; i++)
        rates[count + i] = switches_freeze(switches, integrands.items[i]);
}

static void find_decays(Field *field)
{
    Arena *arena = field->arena;
    int end = 1 + field->model->equation_count;
    field->decays = NEW_ARRAY(arena, Decay, end);
    for (int slot = 1; slot < end; slot++) {
        const Expr *rate = field->formulas[slot - 1];
        if (expr_reads(rate, SLOT_TIME, slot) || expr_reads(rate, slot + 1, end))
            continue;
        const Expr *slope = expr_derivative(arena, rate, slot);
        double clearance = expr_reads(slope, 0, INT_MAX) ? NAN : -expr_eval(slope, NULL);
        if (clearance > 0 && isfinite(clearance))
            field->decays[field->decay_count++] =
                (Decay){slot - 1, expr_substitute(arena, rate, slot, expr_number(arena, 0)),
                        clearance, 0, 0};
    }
}

/* The guard's rate by the chain rule, with the variables' rates in the slots from `first_rate`. */
static const Expr *slope_of(const Field *field, const Expr *guard, int first_rate, bool *curved)
{
    Arena *arena = field->arena;
    int end = 1 + field->model->equation_count;
    const Expr *slope = expr_number(arena, 0);
    for (int slot = SLOT_TIME; slot < end; slot++) {
        if (!expr_reads_slot(guard, slot))
            continue;
        const Expr *term = expr_derivative(arena, guard, slot);
        *curved = *curved || expr_reads(term, SLOT_TIME, end);
        if (slot != SLOT_TIME)
            term =
                expr_binary(arena, OP_MUL, term, expr_slot(arena, first_rate + slot - 1, "rate"));
        slope = expr_binary(arena, OP_ADD, slope, term);
    }
    return slope;
}

static void compile_guards(Field *field, int varying)
{
    int count = field->guard_count;
    const Expr **formulas = NEW_ARRAY(field->arena, const Expr *, 2 * count);
    for (int k = 0; k < count; k++) {
        Switch pair = field->switches->list.items[k];
        Guard *guard = &field->guards[k];
        formulas[k] =
            pair.right ? expr_binary(field->arena, OP_SUB, pair.left, pair.right) : pair.left;
        formulas[count + k] = slope_of(field, formulas[k], varying, &guard->curved);
        guard->by_clock = !expr_reads(formulas[k], 1, 1 + field->model->state_count);
        guard->by_input = guard->by_clock && expr_reads(formulas[k], 1 + field->model->state_count,
                                                        field->switches->first_slot);
        guard->bounds = (Range){INFINITY, -INFINITY}; /* no mode yet */
    }
    field->watch = compile(field, formulas, 2 * count, varying + field->size);
    field->watched = NEW_ARRAY(field->arena, double, 2 * count);
}

static void find_features(Field *field)
{
    Exprs formulas = {0};
    for (int k = 0; k < field->guard_count; k++) {
        Switch pair = field->switches->list.items[k];
        LIST_PUSH(field->arena, formulas, pair.left);
        if (pair.right)
            LIST_PUSH(field->arena, formulas, pair.right);
    }
    FeaturePlan plan = {.kinds = FEATURES_SMOOTH,
                        .slot = SLOT_TIME,
                        .moving_end = 1 + field->model->equation_count,
                        .depth = DEPTH_ROUNDED_AWAY,
                        .folds = FOLDS_NOTICED};
    field->rate_features = features_new(field->arena, field->formulas, field->size, &plan);
    plan.folds = GUARD_FOLDS;
    field->guard_features = features_new(field->arena, formulas.items, formulas.count, &plan);
}

/* `holds` has the switch of each event that is a hold. */
static void compile_field(Field *field, const Expr *const *signals, const int *holds)
{
    const Model *model = field->model;
    int first_mode = field->switches->first_slot;
    field->guard_count = field->switches->list.count;
    field->guards = NEW_ARRAY(field->arena, Guard, field->guard_count);
    int varying = first_mode + field->guard_count;
    field->rates = compile(field, field->formulas, field->size, varying);
    field->signals = compile(field, signals, model->events.count + 1, varying);
    field->smooth = machine_new(
        field->arena,
        program_compile(field->arena, field->formulas, field->size, 1 + model->equation_count),
        field->rates.registers);
    field->modes = field->rates.registers + first_mode;
    field->scratch = NEW_ARRAY(field->arena, double, (SLIDERS_MAX + 5) * field->size);
    compile_guards(field, varying);
    find_decays(field);
    find_features(field);
    for (int i = 0; i < model->events.count; i++)
        if (model->events.items[i].kind == EVENT_HOLD)
            field->guards[holds[i]].control = model->events.items[i].control;
    field->stretch = field->rates.registers + 1 + model->state_count;
    memcpy(field->rates.registers, field->switches->scenario->values,
           (1 + model->state_count) * sizeof(double));
}

bool field_build(Arena *arena, const Scenario *scenario, const Itinerary *itinerary,
                 const Coupling *coupling, double span, Field *field, Error *error)
{
    const Model *model = scenario->model;
    int events = model->events.count;
    const Integers inputs = coupling->inputs;
    Switches *switches =
        switches_new(arena, scenario, inputs.count ? STRETCH_INPUTS + 2 * inputs.count : 0);
    *field = (Field){
        .arena = arena, .model = model, .span = span, .inputs = inputs, .switches = switches};
    field->size = model->equation_count + coupling->integrands.count;
    freeze_inputs(field, switches);
    if (itinerary->backward)
        switches->meanings[SLOT_TIME] = expr_unary(arena, OP_NEG, expr_slot(arena, SLOT_TIME, "t"));

    const Expr **signals = NEW_ARRAY(arena, const Expr *, events + 1);
    int *holds = NEW_ARRAY(arena, int, events);
    for (int i = 0; i <= events; i++)
        signals[i] = expr_number(arena, 0);
    for (int i = 0; i < events; i++) {
        const Event *event = &model->events.items[i];
        if (event->kind != EVENT_HOLD)
            continue;
        if (!check_hold(scenario, event, error))
            return false;
        holds[i] = freeze_hold(switches, event, &signals[i]);
    }
    freeze_rates(field, switches, itinerary, coupling->integrands);
    for (int i = 0; i < events && !itinerary->backward; i++)
        if (model->events.items[i].kind == EVENT_WHEN)
            signals[i] = switches_freeze(switches, model->events.items[i].trigger);
    if (itinerary->goal)
        signals[events] = switches_freeze(switches, itinerary->goal);
    if (switches->too_many)
        return fail(error, "the model has more than %d switches", SWITCHES_MAX);
    compile_field(field, signals, holds);
    return true;
}

/* A point's arrays lie in one block, so that it copies at once. */
FlowPoint point_new(const Field *field)
{
    int size = field->size, guards = field->guard_count;
    double *block = NEW_ARRAY(field->arena, double, 2 * (size + guards));
    return (FlowPoint){0, block, block + size, block + 2 * size, block + 2 * size + guards};
}

void point_copy(const Field *field, FlowPoint *to, const FlowPoint *from)
{
    to->t = from->t;
    memcpy(to->y, from->y, 2 * (field->size + field->guard_count) * sizeof(double));
}
