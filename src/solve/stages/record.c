#include "solve/stages/run.h"

#include <math.h>
#include <string.h>

/* A row is left out if the line between its neighbours passes close to it. The more numbers there
 * are already, the less close that need be: STRAIGHT at MANY_NUMBERS. */
static const double STRAIGHT = 1e-4, MANY_NUMBERS = 30000;
enum { MAX_NUMBERS = 1000000 }; /* only the jumps of events can come to this */

struct Recorder {
    Arena *arena;
    StagesRun *run;
    OdePart *ode;
    int width;    /* of the trajectory */
    int looked;   /* of the plan's times */
    Numbers rows; /* of the trajectory */
    double *row;  /* scratch */

    /* Thinning: `pending` ends a line from the last row kept, which may still grow within `slopes`.
     */
    double *pending;
    bool is_pending;
    Range *slopes;
};

Recorder *recorder_new(Arena *arena, StagesRun *run, OdePart *ode)
{
    Recorder *recorder = NEW(arena, Recorder);
    int width = 1 + ode->model->state_count;
    *recorder = (Recorder){.arena = arena,
                           .run = run,
                           .ode = ode,
                           .width = width,
                           .row = NEW_ARRAY(arena, double, ode->width),
                           .pending = NEW_ARRAY(arena, double, width),
                           .slopes = NEW_ARRAY(arena, Range, width)};
    run->checks.rows = NEW_ARRAY(arena, double, run->checks.times.count * ode->width);
    if (run->plan->time_count > 0) {
        recorder->rows.capacity = run->plan->time_count * width;
        recorder->rows.items = NEW_ARRAY(arena, double, recorder->rows.capacity);
    }
    return recorder;
}

static void keep(Recorder *recorder, const double *row)
{
    for (int i = 0; i < recorder->width; i++) {
        LIST_PUSH(recorder->arena, recorder->rows, row[i]);
        recorder->slopes[i] = (Range){-INFINITY, INFINITY};
    }
    recorder->is_pending = false;
}

/* Whether a line from the last row kept to `row` passes close to every row between them. */
static bool continues_line(Recorder *recorder, const double *row)
{
    const double *start = recorder->rows.items + recorder->rows.count - recorder->width;
    const double *pending = recorder->pending;
    if (pending[0] <= start[0] || row[0] <= pending[0])
        return false;
    double fullness = recorder->rows.count / MANY_NUMBERS, room = STRAIGHT * fullness * fullness;
    double near = 1 / (pending[0] - start[0]), far = 1 / (row[0] - start[0]);
    for (int i = 1; i < recorder->width; i++) {
        Range *slopes = &recorder->slopes[i];
        double through = (pending[i] - start[i]) * near, give = room * fabs(pending[i]) * near;
        double slope = (row[i] - start[i]) * far;
        slopes->lo = through - give > slopes->lo ? through - give : slopes->lo;
        slopes->hi = through + give < slopes->hi ? through + give : slopes->hi;
        if (slope < slopes->lo || slope > slopes->hi)
            return false;
    }
    return true;
}

static void offer(Recorder *recorder, const double *row)
{
    if (recorder->is_pending && !continues_line(recorder, row))
        keep(recorder, recorder->pending);
    memcpy(recorder->pending, row, recorder->width * sizeof(double));
    recorder->is_pending = true;
}

static void interpolate(const Recorder *recorder, const double *a, const double *b, double time,
                        double *row)
{
    double part = b[0] > a[0] ? (time - a[0]) / (b[0] - a[0]) : 1;
    part = part < 0 ? 0 : part > 1 ? 1 : part;
    row[0] = time;
    for (int i = 1; i < recorder->ode->width; i++)
        row[i] = part == 1 ? b[i] : a[i] + part * (b[i] - a[i]);
}

/* Takes the rows that are asked for before `until`, from the line between `a` and `b`. */
static void sample(Recorder *recorder, const double *a, const double *b, double until)
{
    OdePart *ode = recorder->ode;
    const StagesPlan *plan = recorder->run->plan;
    Samples *checks = &recorder->run->checks;
    for (; checks->count < checks->times.count && checks->times.items[checks->count] < until;
         checks->count++)
        interpolate(recorder, a, b, checks->times.items[checks->count],
                    checks->rows + checks->count * ode->width);
    for (; recorder->looked < plan->time_count && plan->times[recorder->looked] < until;
         recorder->looked++) {
        double time = plan->times[recorder->looked];
        double part = (time - ode->step.lo) / (ode->step.hi - ode->step.lo);
        interpolate(recorder, a, b, time, recorder->row);
        keep(recorder, recorder->row);
        if (plan->look)
            plan->look(plan->context, recorder->looked,
                       &(Snapshot){ode, recorder->row, fmin(1, fmax(0, part))});
    }
}

static void trace(Recorder *recorder, const double *a, const double *b, double slack)
{
    double end = recorder->run->end;
    if (recorder->rows.count == 0)
        keep(recorder, a);
    if (b[0] <= end + slack) {
        offer(recorder, b);
        recorder->pending[0] = b[0] < end - slack ? b[0] : end;
    } else if (a[0] < end - slack) {
        interpolate(recorder, a, b, end, recorder->row);
        offer(recorder, recorder->row);
    }
}

void recorder_take(Recorder *recorder, bool is_last)
{
    OdePart *ode = recorder->ode;
    const Lattice *cells = ode->cells;
    const Model *model = ode->model;
    double slack = breaks_slack(ode->step.lo, ode->step.hi);
    double *last = ode->rows.items + ode->rows.count - ode->width;
    ode_guess(ode, cells->sums_next);
    for (double *row = ode->rows.items; row <= last; row += ode->width) {
        double part = (row[0] - ode->step.lo) / (ode->step.hi - ode->step.lo);
        for (int s = 0; s < model->stages.count; s++)
            row[model->stages.items[s].total_slot] =
                (1 - part) * cells->sums_now[s] + part * cells->sums_next[s];
    }
    for (const double *row = ode->rows.items; row < last; row += ode->width) {
        sample(recorder, row, row + ode->width, row[ode->width] - slack);
        if (recorder->run->plan->time_count == 0)
            trace(recorder, row, row + ode->width, slack);
    }
    if (is_last)
        sample(recorder, last, last, INFINITY);
}

bool recorder_is_full(const Recorder *recorder)
{
    return recorder->run->plan->time_count == 0 && recorder->rows.count > MAX_NUMBERS;
}

void recorder_finish(Recorder *recorder)
{
    if (recorder->is_pending)
        keep(recorder, recorder->pending);
    Trajectory *trajectory = &recorder->run->trajectory;
    trajectory->width = recorder->width;
    trajectory->count = recorder->rows.count / recorder->width;
    trajectory->rows = recorder->rows.items;
    const Trajectory *fate = coupled_status(recorder->ode->flow).fate;
    for (int i = 0; i < fate->extinctions.count; i++)
        if (fate->extinctions.items[i].time <= recorder->run->end)
            LIST_PUSH(recorder->arena, trajectory->extinctions, fate->extinctions.items[i]);
}
