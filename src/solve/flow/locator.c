/* Finds the first switch within a step, to the last bit of the time, by the Illinois method on
 * repeated steps of full order. Switches by the clock are found before the step, at no such cost.
 * A guard that dips across and back is caught at its turning point; steps are kept short enough
 * that a curved guard turns once at most. A guard that wiggles faster than a millionth of the
 * span can still hide a crossing. */
#include "solve/flow/locator.h"

#include <float.h>
#include <math.h>

enum { MOST_TRIALS = 200, TURN_TRIALS = 24 };
#define FINEST_LOOK 1e-6 /* of the span */

/* One search, among the guards by the clock or among the rest. */
typedef struct {
    EventLocator *locator;
    const FlowPoint *from;
    FlowPoint *to; /* moves back as earlier crossings are found */
    bool by_clock;
} CrossingSearch;

EventLocator locator_new(Field *field, Stepper *stepper)
{
    EventLocator locator = {field, stepper, point_new(field), FINEST_LOOK * field->span,
                            false, false};
    for (int k = 0; k < field->guard_count; k++)
        *(field->guards[k].by_clock ? &locator.any_by_clock : &locator.any_by_state) = true;
    return locator;
}

static void visit(const CrossingSearch *search, double t, FlowPoint *point)
{
    Field *field = search->locator->field;
    if (search->by_clock) {
        point_copy(field, point, search->from);
        point->t = t;
        field_guards(field, point);
    } else {
        stepper_revisit(search->locator->stepper, search->from, t, point);
        field_watch(field, point);
    }
}

/* Landing on the switch counts, unless the step began there. */
static bool has_crossed(const Field *field, const FlowPoint *from, const FlowPoint *point, int k)
{
    double margin = field_margin(field, point, k);
    return margin < 0 || (margin == 0 && field_margin(field, from, k) > 0);
}

static bool is_curved(const Guard *guard)
{
    return guard->curved || guard->sliding;
}

/* Whether guard `k` is far from its bounds, or so plain that its end slopes tell its change. */
static bool is_resolved(const CrossingSearch *search, int k)
{
    const Field *field = search->locator->field;
    const FlowPoint *from = search->from, *to = search->to;
    double h = to->t - from->t, change = to->guards[k] - from->guards[k];
    double sweep = h * (fabs(from->slopes[k]) + fabs(to->slopes[k]));
    double defect = change - h * (from->slopes[k] + to->slopes[k]) / 2;
    return field_margin(field, from, k) > 4 * (sweep + fabs(change)) ||
           !(fabs(defect) > 0.05 * sweep);
}

static void resolve(const CrossingSearch *search, int k)
{
    EventLocator *locator = search->locator;
    double finest = FINEST_LOOK * locator->field->span, h = search->to->t - search->from->t;
    while (h > finest && !is_resolved(search, k)) {
        h /= 2;
        visit(search, search->from->t + h, search->to);
        locator->reach = h;
    }
}

/* If the guard turns round near a bound, looks for the turn and ends the step at any crossing. */
static void inspect_turn(const CrossingSearch *search, int k)
{
    Field *field = search->locator->field;
    FlowPoint *trial = &search->locator->trial;
    double lo = search->from->t, hi = search->to->t;
    double first = search->from->slopes[k], last = search->to->slopes[k];
    double guard = search->from->guards[k];
    double bound = first > 0 ? field->guards[k].bounds.hi : field->guards[k].bounds.lo;
    for (int i = 0; i < TURN_TRIALS && first * last < 0; i++) {
        if (fabs(bound - guard) > 2 * (hi - lo) * fmax(fabs(first), fabs(last)))
            return;
        double share = fmin(fmax(first / (first - last), 0.1), 0.9);
        visit(search, lo + share * (hi - lo), trial);
        if (has_crossed(field, search->from, trial, k)) {
            point_copy(field, search->to, trial);
            return;
        }
        bool before = trial->slopes[k] * first > 0;
        *(before ? &lo : &hi) = trial->t;
        *(before ? &first : &last) = trial->slopes[k];
        guard = trial->guards[k];
    }
}

/* Moves the end of the step back to the first time at which guard `k` has crossed. */
static void close_in(const CrossingSearch *search, int k)
{
    Field *field = search->locator->field;
    FlowPoint *trial = &search->locator->trial, *to = search->to;
    Range bounds = field->guards[k].bounds;
    double bound = to->guards[k] >= bounds.hi ? bounds.hi : bounds.lo;
    double lo = search->from->t, least = DBL_EPSILON * (to->t - lo) / 1024;
    double inside = search->from->guards[k] - bound, outside = to->guards[k] - bound;
    for (int i = 0, last = 0; i < MOST_TRIALS; i++) {
        double grain = fmax(0.6 * DBL_EPSILON * fmax(fabs(lo), fabs(to->t)), least);
        double width = to->t - lo, share = inside / (inside - outside);
        if (width <= 2 * grain || (to->guards[k] == bound && to->slopes[k] != 0))
            return;
        if (!(share > 0 && share < 1) || (i > 8 && i % 2))
            share = 0.5;
        visit(search, lo + fmin(fmax(share * width, grain), width - grain), trial);
        int side = has_crossed(field, search->from, trial, k) ? 1 : -1;
        if (side > 0)
            point_copy(field, to, trial);
        else
            lo = trial->t;
        *(side > 0 ? &outside : &inside) = trial->guards[k] - bound;
        if (side == last)
            *(side > 0 ? &inside : &outside) /= 2;
        last = side;
    }
}

static void shorten(const CrossingSearch *search)
{
    const Field *field = search->locator->field;
    for (int k = 0; k < field->guard_count; k++) {
        const Guard *guard = &field->guards[k];
        if (guard->by_clock != search->by_clock)
            continue;
        if (is_curved(guard))
            resolve(search, k);
        if (search->from->slopes[k] * search->to->slopes[k] < 0)
            inspect_turn(search, k);
        if (has_crossed(field, search->from, search->to, k))
            close_in(search, k);
    }
}

static double within_reach(const EventLocator *locator, double t, double limit)
{
    for (int k = 0; k < locator->field->guard_count; k++)
        if (is_curved(&locator->field->guards[k]))
            return fmin(limit, t + fmax(locator->reach, stepper_shortest(locator->stepper, t)));
    return limit;
}

Stride locator_step(EventLocator *locator, const FlowPoint *from, double limit, FlowPoint *to)
{
    Field *field = locator->field;
    Stepper *stepper = locator->stepper;
    if (field->guard_count == 0)
        return stepper_advance(stepper, from, limit, to) ? STRIDE_PLAIN : STRIDE_STALLED;

    limit = within_reach(locator, from->t, limit);
    if (locator->any_by_clock) {
        CrossingSearch search = {locator, from, to, true};
        double horizon = from->t + 1.1 * fmax(stepper->h, stepper_shortest(stepper, from->t));
        visit(&search, stepper->h > 0 && horizon < limit ? horizon : limit, to);
        shorten(&search);
        limit = to->t;
    }
    if (!stepper_advance(stepper, from, limit, to))
        return STRIDE_STALLED;
    field_watch(field, to);
    if (locator->any_by_state)
        shorten(&(CrossingSearch){locator, from, to, false});
    locator->reach = fmax(locator->reach, 1.5 * (to->t - from->t));
    for (int k = 0; k < field->guard_count; k++)
        if (has_crossed(field, from, to, k))
            return STRIDE_AT_SWITCH;
    return STRIDE_PLAIN;
}
