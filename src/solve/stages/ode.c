/* A step is cut at every jump of a factor and at every event, so a season or a dose counts for
 * exactly its length; and many times within a smooth pulse. Each piece is integrated by Gauss's
 * rule, or with the equations if there are any. A jump whose place depends on an equation's
 * variable is left to their step control. */
#include "solve/stages/ode.h"

#include <math.h>
#include <string.h>

enum { MAX_STEP_NUMBERS = 200000 }; /* in the rows of one step */

static void integrate(OdePart *around, double from, double to)
{
    double *early = around->slopes, *late = early, middle = (from + to) / 2;
    double offset = around->reads_time ? (to - from) / sqrt(12) : 0;
    surroundings_slopes(around, middle - offset, around->variables, early);
    if (around->reads_time)
        surroundings_slopes(around, middle + offset, around->variables, late += around->size);
    for (int i = 0; i < around->size; i++)
        around->variables[i] += (to - from) * (early[i] + late[i]) / 2;
}

/* Towards `to`; returns the time reached, and leaves `values` there. */
static double advance(OdePart *around, double from, double to)
{
    if (around->integrator)
        to = integrator_advance(around->integrator, from, to);
    else
        integrate(around, from, to);
    surroundings_place(around, to, around->values);
    for (int i = 0; i < around->model->equation_count; i++)
        around->values[i + 1] = around->variables[i];
    return to;
}

/* The same, but it stops where a condition turns true. */
static double advance_to_event(OdePart *around, double from, double to)
{
    double *start = around->slopes + 2 * around->size;
    double lo = from, slack = breaks_slack(around->from, around->to);
    size_t bytes = around->size * sizeof(double);
    memcpy(start, around->variables, bytes);
    double hi = advance(around, from, to), reached = hi;
    if (around->ending || !stage_events_turned(around))
        return hi;
    while (!around->ending && (hi - lo > slack || reached < hi)) {
        double aim = hi - lo > slack ? (lo + hi) / 2 : hi;
        memcpy(around->variables, start, bytes);
        for (reached = from; reached < aim && !around->ending;)
            reached = advance(around, reached, aim);
        *(aim == hi || stage_events_turned(around) ? &hi : &lo) = aim;
    }
    return hi;
}

static void add_row(OdePart *around)
{
    for (int slot = 0; slot <= around->model->state_count; slot++)
        LIST_PUSH(around->arena, around->rows, around->values[slot]);
    for (int s = 0; s < around->model->stages.count; s++)
        LIST_PUSH(around->arena, around->rows, around->caught[s]);
}

/* Conditions are read just after `time`, so that t > 5 fires at 5. */
static void fire(OdePart *around, double time, double slack)
{
    surroundings_place(around, time + slack, around->values);
    bool fired = stage_events_fire(around);
    surroundings_place(around, time, around->values);
    if (fired && !around->ending)
        add_row(around);
}

static double next_stop(const OdePart *around, double after)
{
    int lo = 0, hi = around->stops.count;
    while (lo < hi) {
        int middle = (lo + hi) / 2;
        if (around->stops.items[middle] > after)
            hi = middle;
        else
            lo = middle + 1;
    }
    return lo < around->stops.count ? around->stops.items[lo] : INFINITY;
}

static double piece_end(OdePart *around, Slicer *slicer, double time, double limit)
{
    double slack = breaks_slack(around->from, around->to);
    if (around->integrator)
        limit = fmin(limit, next_stop(around, time + slack));
    double end = breaks_next(&around->breaks, surroundings_place, around, time, limit);
    around->work += end < limit ? 1000 : 5 * around->breaks.count;
    if (end < limit && around->clock_breaks.count < around->breaks.count)
        around->crossed |= breaks_next(&around->clock_breaks, surroundings_place, around, time,
                                       limit) > end + slack;
    double resolved = slicer_next(slicer, time, end);
    around->work += resolved < end ? 500 : 0;
    return resolved < around->to - slack ? resolved : around->to;
}

/* Copies the state to `saved`, or back. */
static void keep(OdePart *around, bool restore)
{
    const Model *model = around->model;
    const struct {
        void *start;
        size_t bytes;
    } parts[] = {{around->values, (1 + model->state_count) * sizeof(double)},
                 {around->caught, model->stages.count * sizeof(double)},
                 {around->ran_out, model->equation_count * sizeof(double)},
                 {&around->agenda.next, sizeof(double)},
                 {around->agenda.appointments, model->events.count * sizeof(Appointment)},
                 {around->held, model->events.count * sizeof(bool)}};
    size_t bytes = 0;
    for (int p = 0; p < COUNT_OF(parts); p++)
        bytes += parts[p].bytes;
    if (!around->saved)
        around->saved = arena_alloc(around->arena, bytes, 1);
    char *saved = around->saved;
    for (int p = 0; p < COUNT_OF(parts); saved += parts[p++].bytes)
        if (parts[p].bytes > 0)
            memcpy(restore ? parts[p].start : saved, restore ? saved : parts[p].start,
                   parts[p].bytes);
}

void surroundings_begin(OdePart *around, double from, double to)
{
    around->from = from;
    around->to = to;
    keep(around, false);
}

void surroundings_try(OdePart *around)
{
    const Model *model = around->model;
    double time = around->from, slack = breaks_slack(around->from, around->to), end = time;
    Slicer slicer = {around->pulses, around->values, .length = around->to - around->from};
    keep(around, true);
    surroundings_place(around, time, around->values);
    memcpy(around->variables, around->values + 1, model->equation_count * sizeof(double));
    memset(around->exposures, 0, around->cells->sum_count * sizeof(double));
    around->ending = ENDING_COMPLETE;
    around->crossed = false;
    around->rows.count = 0;
    add_row(around);
    while (!around->ending) {
        double limit = around->to;
        if (model->events.count > 0) {
            fire(around, time, slack);
            limit = fmin(limit, around->agenda.next);
            end = time; /* an event may have moved the breaks */
        }
        if (time >= around->to)
            break;
        if (time >= end)
            end = piece_end(around, &slicer, time, limit);
        time = model->events.count > 0 ? advance_to_event(around, time, end)
                                       : advance(around, time, end);
        if (!around->ending)
            add_row(around);
        if (around->rows.count > MAX_STEP_NUMBERS)
            around->ending = ENDING_OUT_OF_WORK;
    }
}
