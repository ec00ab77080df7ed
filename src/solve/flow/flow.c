/* Solves a flow: smooth stretches by flow_stepper.c, each ending at the first switch, event or time
 * asked for. Every row is the end of a step, so none is interpolated. The error of each step is
 * bounded; their sum is not, and it grows with the span and without limit in a chaotic flow. */
#include "solve/flow/flow.h"
#include "solve/flow/run.h"

#include <math.h>
#include <string.h>

/* For each step. The default leaves room for many steps' errors within 1e-6. */
#define DEFAULT_TOLERANCE 1e-11
#define COARSE_TOLERANCE 1e-7
#define TIGHTEST_TOLERANCE 1e-15
#define LOOSEST_TOLERANCE 1e-3

#define WORK_LIMIT 2e9 /* in operations: a few seconds */
#define WORK_BETWEEN_LOOKS 5e5
#define BEND 1e-3 /* how far the curve may stray from a chord, as a share of its extent */

/* Rows over the span, when none are listed; and steps over it, when a rate reads the time. */
enum { FEWEST_ROWS = 400, FEWEST_COARSE_ROWS = 150, MOST_BENT_ROWS = 20000, FEWEST_STEPS = 200 };
enum { HOP_TRIES = 7, MOST_RETAKES = 8 };

#define SHORTEST_RETAKE 10 /* in shortest steps */
#define RETAKEN_SHARE 0.98 /* of what is resolved, since the variables do not move in a line */

/* How far apart rows may lie. */
typedef struct {
    double widest, next;
    Range *extents; /* by equation */
} Spacing;

static void record(FlowRun *run)
{
    Trajectory *trajectory = run->trajectory;
    if (run->itinerary->time_count > 0) {
        if (logbook_next_time(&run->logbook) <= run->now.t)
            logbook_add_due(&run->logbook, run_values(run), run->now.t);
        return;
    }
    const double *values = run_values(run);
    bool same = trajectory->count > 0;
    for (int slot = 0; slot < trajectory->width; slot++) {
        if (!isfinite(values[slot]))
            return;
        same = same &&
               values[slot] == trajectory->rows[(trajectory->count - 1) * trajectory->width + slot];
    }
    if (!same && !logbook_add(&run->logbook, values))
        run_end(run, ENDING_OUT_OF_WORK, -1);
}

/* Judges the bend of the curve from the last three rows. */
static void space_rows(const FlowRun *run, Spacing *spacing)
{
    const Trajectory *trajectory = run->trajectory;
    if (trajectory->count < 3)
        return;
    const double *c = trajectory->rows + (trajectory->count - 1) * trajectory->width;
    const double *b = c - trajectory->width, *a = b - trajectory->width;
    double early = b[0] - a[0], late = c[0] - b[0], sharpest = 0;
    if (early == 0 || late == 0)
        return;
    for (int slot = 1; slot <= run->scenario->model->equation_count; slot++) {
        Range *extent = &spacing->extents[slot - 1];
        *extent = (Range){fmin(extent->lo, c[slot]), fmax(extent->hi, c[slot])};
        double turn = (c[slot] - b[slot]) / late - (b[slot] - a[slot]) / early;
        double size = extent->hi - extent->lo + 0.01 * fabs(c[slot]);
        sharpest = fmax(sharpest, fabs(2 * turn / (early + late)) / size);
    }
    double fitting = sqrt(8 * BEND / sharpest);
    spacing->next = fmin(spacing->widest, fmax(fitting, run->field.span / MOST_BENT_ROWS));
}

static Spacing first_spacing(const FlowRun *run)
{
    const Field *field = &run->field;
    Spacing spacing = {INFINITY, INFINITY, NEW_ARRAY(field->arena, Range, field->size)};
    for (int i = 0; i < field->size; i++) {
        spacing.extents[i] = (Range){run->now.y[i], run->now.y[i]};
        if (expr_reads_slot(field->formulas[i], SLOT_TIME))
            spacing.widest = spacing.next = field->span / FEWEST_STEPS;
    }
    if (run->itinerary->time_count == 0) {
        spacing.widest = field->span / (run->scenario->coarse ? FEWEST_COARSE_ROWS : FEWEST_ROWS);
        spacing.next = spacing.widest / 8;
    }
    return spacing;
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
    bool huge = false;
    for (int i = 0; i < run->field.size; i++)
        huge = huge || fabs(run->now.y[i]) > 1e100;
    field_rates(&run->field, run->next.t, run->next.y, run->next.rates);
    for (int i = run->field.size - 1; i >= 0; i--)
        blamed = isnan(run->next.rates[i]) ? i : blamed;
    bool undefined = isnan(run->next.rates[blamed]) && !huge;
    run->trajectory->overflow = huge;
    run_end(run, undefined ? ENDING_UNDEFINED : ENDING_BLOW_UP, blamed);
    return false;
}

static void check_limits(FlowRun *run, long steps)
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
    if (!run->over && run->now.t < run->end &&
        (run->field.work > run->work_limit || steps == run->itinerary->max_steps))
        run_end(run, ENDING_OUT_OF_WORK, -1);
}

static void arrive_at_stop(FlowRun *run)
{
    field_touch(&run->field, &run->next);
    for (int i = 0; i < run->field.size; i++)
        if (runs_out(run, &run->next, i)) {
            run->next.y[i] = 0;
            logbook_add_extinction(&run->logbook, i + 1, run->next.t);
        }
    point_copy(&run->field, &run->now, &run->next);
    if (run->itinerary->time_count == 0)
        record(run);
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

static void take_step(FlowRun *run, double widest)
{
    double limit = logbook_next_time(&run->logbook), t = run->now.t;
    limit = limit < run->end ? limit : run->end;
    limit = limit < run->agenda.next ? limit : run->agenda.next;
    if (t + 1.1 * widest < limit && t + widest > t)
        limit = t + widest;
    Stride stride = resolved_step(run, limit);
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
    record(run);
}

static bool travel(FlowRun *run, Error *error)
{
    double next_look = WORK_BETWEEN_LOOKS;
    Spacing spacing = first_spacing(run);
    run_stop(run);
    record(run);
    for (long steps = 1; !run->over && run->now.t < run->end; steps++) {
        take_step(run, spacing.next);
        check_limits(run, steps);
        if (run->itinerary->time_count == 0)
            space_rows(run, &spacing);
        if (run->field.work > next_look) {
            next_look = run->field.work + WORK_BETWEEN_LOOKS;
            double done = 1 - (run->end - run->now.t) / run->field.span;
            if (scenario_abandoned(run->scenario, done, error))
                return false;
        }
    }
    run->trajectory->end_time = run_values(run)[SLOT_TIME];
    if (run->itinerary->integrand)
        run->trajectory->integral = run->now.y[run->field.size - 1];
    return true;
}

static double step_tolerance(const Scenario *scenario)
{
    if (scenario->tolerance > 0)
        return fmin(fmax(scenario->tolerance, TIGHTEST_TOLERANCE), LOOSEST_TOLERANCE);
    return scenario->coarse ? COARSE_TOLERANCE : DEFAULT_TOLERANCE;
}

static bool prepare(Arena *arena, FlowRun *run, Error *error)
{
    const Scenario *scenario = run->scenario;
    const Itinerary *itinerary = run->itinerary;
    int events = scenario->model->events.count;
    double start = scenario->values[SLOT_TIME];
    run->end = itinerary->time_count > 0 ? itinerary->times[itinerary->time_count - 1]
                                         : scenario->ranges[SLOT_TIME].hi;
    double span = run->end > start ? run->end - start : 1;
    if (!field_build(arena, scenario, itinerary, span, &run->field, error) ||
        !agenda_start(arena, scenario, &run->agenda, error))
        return false;
    if (itinerary->backward) {
        run->end -= 2 * start;
        run->agenda.next = INFINITY;
    }
    stepper_start(&run->stepper, &run->field, step_tolerance(scenario));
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

bool flow_solve(Arena *arena, const Scenario *scenario, const Itinerary *itinerary,
                Trajectory *trajectory, Error *error)
{
    if (itinerary->backward && itinerary->time_count > 0)
        return fail(error, "a run backward in time takes no list of times");
    FlowRun run = {
        .scenario = scenario,
        .itinerary = itinerary,
        .trajectory = trajectory,
        .logbook = logbook_new(arena, scenario->model, itinerary, trajectory),
        .work_limit = scenario->coarse ? WORK_LIMIT / 100 : WORK_LIMIT,
    };
    Arena *scratch = arena_new();
    bool solved = prepare(scratch, &run, error) && travel(&run, error);
    method_free(&run.stepper.method);
    arena_free(scratch);
    return solved;
}
