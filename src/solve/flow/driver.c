/* The ODE driver: smooth stretches by stepper.c, each ending at the first switch, event or time
 * asked for. The error of each step is bounded; their sum is not, and it grows with the span and
 * without limit in a chaotic flow. */
#include "solve/flow/run.h"

#include <math.h>
#include <string.h>

enum { HOP_TRIES = 7, MOST_RETAKES = 8 };

#define SHORTEST_RETAKE 10 /* in shortest steps */
#define RETAKEN_SHARE 0.98 /* of what is resolved, since the variables do not move in a line */
#define POLE_REACH 1e6     /* shortest steps: a variable that doubles within these is at a pole */

bool run_start(Arena *arena, FlowRun *run, const Coupling *coupling, double tolerance, Error *error)
{
    const Scenario *scenario = run->scenario;
    const Itinerary *itinerary = run->itinerary;
    int events = scenario->model->events.count;
    double start = scenario->values[SLOT_TIME], span = run->end > start ? run->end - start : 1;
    if (!field_build(arena, scenario, itinerary, coupling, span, &run->field, error) ||
        !agenda_start(arena, scenario, &run->agenda, error))
        return false;
    if (itinerary->backward) {
        run->end -= 2 * start;
        run->agenda.next = INFINITY;
    }
    stepper_start(&run->stepper, &run->field, tolerance);
    run->locator = locator_new(&run->field, &run->stepper);
    run->now = point_new(&run->field);
    run->next = point_new(&run->field);
    run->now.t = itinerary->backward ? -start : start;
    memcpy(run->now.y, scenario->values + 1, scenario->model->equation_count * sizeof(double));
    memcpy(run->values, scenario->values, sizeof run->values);
    run->signals = NEW_ARRAY(arena, double, events + 1);
    run->signals_on_switch = NEW_ARRAY(arena, double, events + 1);
    run->was_true = NEW_ARRAY(arena, bool, events);
    return true;
}

void run_free(FlowRun *run)
{
    method_free(&run->stepper.method);
}

static bool runs_out(const FlowRun *run, const FlowPoint *point, int i)
{
    return i < run->scenario->model->equation_count && run->field.kinds[i] != VARIABLE_SIGNED &&
           point->y[i] <= 0 && run->now.y[i] > 0;
}

/* Whether an Euler step of length `h` meets a switch, or takes a variable to or from zero. */
static bool hop(FlowRun *run, double h)
{
    Field *field = &run->field;
    FlowPoint *next = &run->next;
    point_copy(field, next, &run->now);
    next->t = fmin(next->t + h, run->end);
    bool met = run->now.y[run->stepper.blamed] == 0;
    for (int i = 0; i < field->size; i++) {
        next->y[i] += (next->t - run->now.t) * next->rates[i];
        met = met || runs_out(run, next, i);
    }
    field_watch(field, next);
    for (int k = 0; k < field->guard_count; k++)
        met = met || field_margin(field, next, k) < 0;
    return met;
}

/* No step is short enough. That is harmless at the edge of a formula's domain, as for sqrt(N) when
 * N runs out, and a hop of a few shortest steps gets past. Otherwise the run ends here. */
static bool get_past(FlowRun *run)
{
    double h = stepper_shortest(&run->stepper, run->now.t);
    for (int i = 0; i < HOP_TRIES; i++)
        if (hop(run, ldexp(h, 2 * i)))
            return true;
    int blamed = run->stepper.blamed;
    /* An integral only follows a variable that runs into a pole. */
    const int equations = run->scenario->model->equation_count;
    for (int i = 0; i < equations && blamed >= equations; i++)
        if (fabs(run->now.rates[i]) * POLE_REACH * h > fabs(run->now.y[i]))
            blamed = i;
    bool huge = false;
    for (int i = 0; i < run->field.size; i++)
        huge = huge || fabs(run->now.y[i]) > HUGE_VALUE;
    field_rates(&run->field, run->next.t, run->next.y, run->next.rates);
    for (int i = run->field.size - 1; i >= 0; i--)
        blamed = isnan(run->next.rates[i]) ? i : blamed;
    bool undefined = isnan(run->next.rates[blamed]) && !huge;
    run->trajectory->overflow = huge;
    run_end(run, undefined ? ENDING_UNDEFINED : ENDING_BLOW_UP, blamed);
    return false;
}

static void arrive_at_stop(FlowRun *run)
{
    for (int k = 0; k < run->field.guard_count; k++)
        if (run->field.guards[k].by_input && field_margin(&run->field, &run->next, k) <= 0)
            run->input_switched = true;
    field_touch(&run->field, &run->next);
    for (int i = 0; i < run->field.size; i++)
        if (runs_out(run, &run->next, i)) {
            run->next.y[i] = 0;
            logbook_add_extinction(&run->logbook, i + 1, run->next.t);
        }
    point_copy(&run->field, &run->now, &run->next);
    run->record(run, true);
    run_stop(run);
}

/* The error estimate of a step knows only the points that it sampled. So a step that could hide a
 * pulse between them is taken again, up to where the pulse begins. */
static Stride resolved_step(FlowRun *run, double limit)
{
    double t = run->now.t, shortest = SHORTEST_RETAKE * stepper_shortest(&run->stepper, t);
    Stride stride = locator_step(&run->locator, &run->now, limit, &run->next);
    for (int i = 0; i < MOST_RETAKES && stride != STRIDE_STALLED; i++) {
        double h = run->next.t - t;
        double share = field_resolved_share(&run->field, &run->now, &run->next, shortest / h);
        if (share == 1 || h < 2 * shortest)
            break;
        stride = locator_step(&run->locator, &run->now, t + RETAKEN_SHARE * share * h, &run->next);
    }
    return stride;
}

/* Where the rate of an empty population only touches 0, rounding can release it for an instant. */
static void keep_empty(FlowRun *run)
{
    for (int i = 0; i < run->scenario->model->equation_count; i++)
        if (run->now.y[i] == 0 && run->next.y[i] < 0 && run->field.kinds[i] == VARIABLE_DRAINED)
            run->next.y[i] = 0;
}

static void check_limits(FlowRun *run)
{
    const Range *box = run->itinerary->box;
    for (int i = 0; i < run->scenario->model->equation_count && !run->over; i++) {
        double value = run->now.y[i];
        if (fabs(value) > LARGEST_VALUE) {
            run->trajectory->overflow = true;
            run_end(run, ENDING_BLOW_UP, i);
        } else if (box && (value < box[i + 1].lo || value > box[i + 1].hi)) {
            run_end(run, ENDING_LEFT_BOX, i);
        }
    }
    if (!run->over && run->now.t < run->end && run->field.work > run->work_limit)
        run_end(run, ENDING_OUT_OF_WORK, -1);
}

void run_step(FlowRun *run, double limit)
{
    Stride stride = resolved_step(run, limit < run->agenda.next ? limit : run->agenda.next);
    if (stride == STRIDE_STALLED && !get_past(run))
        return;
    keep_empty(run);
    if (stride != STRIDE_PLAIN || run->agenda.next <= agenda_same_time(run->next.t)) {
        arrive_at_stop(run);
    } else {
        FlowPoint behind = run->now;
        run->now = run->next;
        run->next = behind;
    }
    run->record(run, false);
    check_limits(run);
}
