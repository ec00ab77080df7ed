/* Finds the first switch within a step, to the last bit of the time, by Brent's method on
 * repeated steps of full order. Switches by the clock are found before the step, at no such cost.
 * A guard that dips across and back is caught at its turning point; steps are kept short enough
 * that a curved guard turns once at most. A guard that wiggles faster than a millionth of the
 * span can still hide a crossing. */
#include "solve/flow/locator.h"

#include <float.h>
#include <math.h>

enum { TURN_TRIALS = 24 };
#define FINEST_LOOK 1e-6                    /* of the span */
#define FINEST_CROSSING (DBL_EPSILON / 512) /* of the step; it matters only near t = 0 */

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
    for (int k = 0; k < field->guard_count; k++) {
        locator.any_by_clock |= field->guards[k].by_clock;
        locator.any_by_state |= !field->guards[k].by_clock;
    }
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
        if (trial->slopes[k] * first > 0) {
            lo = trial->t;
            first = trial->slopes[k];
        } else {
            hi = trial->t;
            last = trial->slopes[k];
        }
        guard = trial->guards[k];
    }
}

typedef struct {
    const CrossingSearch *search;
    int k;
    double bound;
    double scale; /* stands in for a distance from the bound that says nothing */
} GuardCrossing;

/* The guard's distance from its bound, negative once it has crossed. 0 ends the search. */
static double signed_distance(const GuardCrossing *crossing, const FlowPoint *point, bool crossed)
{
    const double distance = fabs(point->guards[crossing->k] - crossing->bound);
    if (crossed && distance == 0 && point->slopes[crossing->k] != 0)
        return 0;
    const double size = distance > 0 && isfinite(distance) ? distance : crossing->scale;
    return crossed ? -size : size;
}

static double distance_at(double t, void *context)
{
    const GuardCrossing *crossing = context;
    const CrossingSearch *search = crossing->search;
    const Field *field = search->locator->field;
    FlowPoint *trial = &search->locator->trial;
    visit(search, t, trial);
    const bool crossed = has_crossed(field, search->from, trial, crossing->k);
    if (crossed)
        point_copy(field, search->to, trial);
    return signed_distance(crossing, trial, crossed);
}

/* Moves the end of the step back to the first time at which guard `k` has crossed. */
static void close_in(const CrossingSearch *search, int k)
{
    const FlowPoint *from = search->from, *to = search->to;
    const Range bounds = search->locator->field->guards[k].bounds;
    const double change = fabs(to->guards[k] - from->guards[k]);
    GuardCrossing crossing = {search, k, to->guards[k] >= bounds.hi ? bounds.hi : bounds.lo,
                              change > 0 && isfinite(change) ? change : 1};
    const RootBracket bracket = {
        {from->t, to->t},
        {signed_distance(&crossing, from, false), signed_distance(&crossing, to, true)}};
    if (bracket.f.hi != 0)
        bracket_root(distance_at, &crossing, bracket,
                     (RootTolerance){.absolute = FINEST_CROSSING * (to->t - from->t),
                                     .relative = DBL_EPSILON});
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
