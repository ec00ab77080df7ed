/* A flow by itself, and the rows of its trajectory. Each row is the end of a step, so none is
 * interpolated. */
#include "solve/flow/flow.h"
#include "solve/flow/run.h"

#include <math.h>

/* For each step. The default leaves room for many steps' errors within 1e-6. */
#define DEFAULT_TOLERANCE 1e-11
#define COARSE_TOLERANCE 1e-7
#define TIGHTEST_TOLERANCE 1e-15
#define LOOSEST_TOLERANCE 1e-3

#define WORK_LIMIT 2e9 /* in operations: a few seconds */
#define WORK_BETWEEN_LOOKS 5e5
/* A row may lie this much further on, to leave no sliver before a stop. */
#define SPACING_SLACK 1.1
#define BEND 1e-3 /* how far the curve may stray from a chord, as a share of its extent */

/* Rows over the span, when none are listed; and steps over it, when a rate reads the time. */
enum { FEWEST_ROWS = 400, FEWEST_COARSE_ROWS = 150, MOST_BENT_ROWS = 20000, FEWEST_STEPS = 200 };
/* How far apart rows may lie. */
typedef struct {
    double widest, next;
    Range *extents; /* by equation */
} Spacing;

static void record(FlowRun *run, bool arriving)
{
    Trajectory *trajectory = run->trajectory;
    if (run->itinerary->time_count > 0) {
        if (!arriving && logbook_next_time(&run->logbook) <= run->now.t)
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

static double step_limit(const FlowRun *run, double widest)
{
    double limit = logbook_next_time(&run->logbook), t = run->now.t;
    limit = limit < run->end ? limit : run->end;
    limit = limit < run->agenda.next ? limit : run->agenda.next;
    return t + SPACING_SLACK * widest < limit && t + widest > t ? t + widest : limit;
}

static bool travel(FlowRun *run, Error *error)
{
    double next_look = WORK_BETWEEN_LOOKS;
    Spacing spacing = first_spacing(run);
    run_stop(run);
    record(run, false);
    for (long steps = 1; !run->over && run->now.t < run->end; steps++) {
        run_step(run, step_limit(run, spacing.next));
        if (!run->over && run->now.t < run->end && steps == run->itinerary->max_steps)
            run_end(run, ENDING_OUT_OF_WORK, -1);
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
        .end = itinerary->time_count > 0 ? itinerary->times[itinerary->time_count - 1]
                                         : scenario->ranges[SLOT_TIME].hi,
        .work_limit = scenario->coarse ? WORK_LIMIT / 100 : WORK_LIMIT,
        .record = record,
    };
    const Expr *integrand = itinerary->integrand;
    const Coupling coupling = {.integrands = {&integrand, integrand ? 1 : 0}};
    Arena *scratch = arena_new();
    bool solved =
        run_start(scratch, &run, &coupling, step_tolerance(scenario), error) && travel(&run, error);
    run_free(&run);
    arena_free(scratch);
    return solved;
}
