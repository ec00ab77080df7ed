/* Chooses the mode of each switch. Away from a switch its value decides. On it, the rates on its
 * two sides do: the state crosses, turns back, or slides if both sides push it onto the switch. */
#include "solve/flow/field.h"

#include <math.h>

enum { MOST_PASSES = 8 }; /* switches that touch at once may each change the other's choice */
#define TOUCH_TIME 1e-6   /* of the span: a guard that would reach its level this soon is on it */
#define TOUCH_ROUNDING 1e-12 /* of the level, for a guard that hardly moves */

static bool is_stair(const Field *field, int k)
{
    return !field->switches->list.items[k].right;
}

double field_margin(const Field *field, const FlowPoint *point, int k)
{
    Range bounds = field->guards[k].bounds;
    double guard = point->guards[k];
    if (isnan(guard) || isnan(bounds.lo))
        return isnan(guard) && isnan(bounds.lo) ? 1 : -1;
    if (isinf(guard))
        return guard == bounds.lo || guard == bounds.hi ? 1 : -1;
    double under = bounds.hi - guard, over = guard - bounds.lo;
    return under < over ? under : over;
}

static void touch(const Field *field, int k, double level, double contact)
{
    Guard *guard = &field->guards[k];
    guard->touching = true;
    guard->contact = contact;
    guard->level = level;
    guard->below = level - 1;
    guard->above = is_stair(field, k) ? level : 1;
}

/* A variable that has reached a fixed level is put on it exactly. */
static void snap(const Field *field, int k, FlowPoint *point)
{
    Switch pair = field->switches->list.items[k];
    if (pair.right && pair.right->op == OP_NUMBER && pair.left->op == OP_SLOT &&
        pair.left->slot > SLOT_TIME && pair.left->slot <= field->model->equation_count)
        point->y[pair.left->slot - 1] = pair.right->value;
}

void field_touch(Field *field, FlowPoint *point)
{
    for (int k = 0; k < field->guard_count; k++) {
        Guard *guard = &field->guards[k];
        guard->touching = guard->sliding;
        if (guard->sliding || !isfinite(point->guards[k]) || field_margin(field, point, k) > 0)
            continue;
        /* A guard that merely leaves the switch, or leaps it at a pole, does not touch it. */
        double level = is_stair(field, k) ? round(point->guards[k]) : 0;
        double reach = TOUCH_TIME * field->span * fabs(point->slopes[k]);
        const Expr *right = field->switches->list.items[k].right;
        if (right && right->op == OP_NUMBER)
            reach += TOUCH_ROUNDING * fabs(right->value);
        if ((is_stair(field, k) || field->modes[k] != 0) &&
            fabs(point->guards[k] - level) <= reach) {
            touch(field, k, level, NAN);
            snap(field, k, point);
        }
    }
    field_guards(field, point);
    for (int k = 0; k < field->guard_count; k++)
        field->guards[k].contact = point->guards[k];
}

static void refresh(Field *field, FlowPoint *point)
{
    field_rates(field, point->t, point->y, point->rates);
    field_guards(field, point);
}

static void set_mode(const Field *field, int k, double mode)
{
    field->modes[k] = mode;
    if (field->guards[k].control)
        field->rates.registers[field->guards[k].control] = mode > 0;
}

static double slope_in(Field *field, FlowPoint *point, int k, double mode)
{
    set_mode(field, k, mode);
    if (!field->guards[k].by_clock)
        refresh(field, point);
    return point->slopes[k];
}

static double mode_by_value(const Field *field, int k, double guard)
{
    if (is_stair(field, k))
        return floor(guard);
    return guard > 0 ? 1 : guard < 0 ? -1 : guard;
}

static void list_sliders(Field *field)
{
    field->slider_count = 0;
    for (int k = 0; k < field->guard_count && field->slider_count < SLIDERS_MAX; k++)
        if (field->guards[k].sliding)
            field->sliders[field->slider_count++] = k;
}

/* The mode for a switch that the state touches, or NAN to slide. */
static double choose(Field *field, FlowPoint *point, int k)
{
    const Guard *guard = &field->guards[k];
    double rise = slope_in(field, point, k, guard->below);
    double fall = slope_in(field, point, k, guard->above);
    if (rise > 0 && fall < 0)
        return NAN;
    if (rise > 0 && fall > 0)
        return guard->above;
    if (rise < 0 && fall < 0)
        return guard->below;
    double own = mode_by_value(field, k, guard->contact), slope = slope_in(field, point, k, own);
    if (slope > 0)
        return guard->above;
    return slope < 0 ? guard->below : own;
}

/* Leaves the point with fresh guards. False if it would be one slider too many. */
static bool settle_one(Field *field, FlowPoint *point, int k, bool *changed)
{
    Guard *guard = &field->guards[k];
    double value = point->guards[k], before = field->modes[k];
    bool slid = guard->sliding;
    guard->touching = guard->touching && value == guard->contact;
    if (!guard->touching && isfinite(value) && value == (is_stair(field, k) ? floor(value) : 0))
        touch(field, k, value, value);
    if (slid) {
        guard->sliding = false;
        list_sliders(field);
    }
    double mode = guard->touching ? choose(field, point, k) : mode_by_value(field, k, value);
    if (guard->touching && isnan(mode)) {
        if (field->slider_count == SLIDERS_MAX)
            return false;
        guard->sliding = true;
        mode = guard->level;
        list_sliders(field);
    }
    set_mode(field, k, mode);
    bool differs = slid != guard->sliding || (mode != before && !(isnan(mode) && isnan(before)));
    if (differs || (guard->touching && !guard->by_clock))
        refresh(field, point);
    *changed = *changed || differs;
    return true;
}

/* Stretched to take in a guard that rounding has left just outside. */
static Range bounds_of(const Field *field, int k, double guard)
{
    double mode = field->modes[k];
    Range bounds = {mode < 0 ? -INFINITY : 0, mode > 0 ? INFINITY : 0};
    if (isnan(mode))
        return (Range){NAN, NAN};
    if (field->guards[k].sliding)
        bounds = (Range){0, 1};
    else if (is_stair(field, k))
        bounds = (Range){mode, mode + 1};
    return (Range){fmin(bounds.lo, guard), fmax(bounds.hi, guard)};
}

bool field_settle(Field *field, FlowPoint *point)
{
    refresh(field, point);
    bool changed = true;
    for (int pass = 0; changed && pass < MOST_PASSES; pass++) {
        changed = false;
        for (int k = 0; k < field->guard_count; k++)
            if (!settle_one(field, point, k, &changed))
                return false;
    }
    if (field->slider_count > 0)
        field_watch(field, point);
    for (int k = 0; k < field->guard_count; k++)
        field->guards[k].bounds = bounds_of(field, k, point->guards[k]);
    machine_bind(&field->smooth, field->rates.registers);
    for (int k = 0; k < field->decay_count; k++) {
        Decay *decay = &field->decays[k];
        decay->level = expr_eval(decay->supply, field->rates.registers) / decay->clearance;
    }
    return true;
}
