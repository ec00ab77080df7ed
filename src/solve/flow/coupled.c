/* The driver in the service of another solver, which can go back to the start of a stretch. */
#include "solve/flow/run.h"

#include <assert.h>
#include <string.h>

#define STRETCH_WORK 2e8 /* operations, at most, in one try at one stretch */
enum { QUADRATURE_WORK = 80, MOST_PARTS = 10 };

/* A part of the run's state that a stretch changes. */
typedef struct {
    void *start;
    size_t bytes;
} StatePart;

struct CoupledFlow {
    FlowRun run; /* first, so that its `record` can find the rest */
    Coupling coupling;
    Itinerary itinerary;
    Trajectory fate;
    bool is_quadrature; /* nothing switches, and all that changes is the inputs */

    StatePart parts[MOST_PARTS];
    int part_count;
    char *accepted;     /* the parts, one after another */
    double *accepted_y; /* apart from them, since the run swaps its two points */
};

static int equations(const CoupledFlow *flow)
{
    return flow->run.scenario->model->equation_count;
}

static void record(FlowRun *run, bool arriving)
{
    (void)arriving;
    const CoupledFlow *flow = (const CoupledFlow *)run;
    flow->coupling.record(flow->coupling.context, run_values(run), run->now.y + equations(flow));
}

static void add_part(CoupledFlow *flow, void *start, size_t bytes)
{
    assert(flow->part_count < MOST_PARTS);
    if (bytes > 0)
        flow->parts[flow->part_count++] = (StatePart){start, bytes};
}

static void list_parts(Arena *arena, CoupledFlow *flow)
{
    FlowRun *run = &flow->run;
    Field *field = &run->field;
    const int events = field->model->events.count;
    add_part(flow, run->values, (1 + field->model->state_count) * sizeof(double));
    add_part(flow, field->rates.registers, field->rates.program->varying * sizeof(double));
    add_part(flow, field->guards, field->guard_count * sizeof(Guard));
    add_part(flow, field->sliders, sizeof field->sliders);
    add_part(flow, &field->slider_count, sizeof field->slider_count);
    add_part(flow, &run->agenda.next, sizeof run->agenda.next);
    add_part(flow, run->agenda.appointments, events * sizeof(Appointment));
    add_part(flow, run->was_true, events * sizeof(bool));
    add_part(flow, &flow->fate.extinctions.count, sizeof flow->fate.extinctions.count);
    size_t bytes = 0;
    for (int p = 0; p < flow->part_count; p++)
        bytes += flow->parts[p].bytes;
    flow->accepted = arena_alloc(arena, bytes, 1);
    flow->accepted_y = NEW_ARRAY(arena, double, equations(flow));
}

static void save_state(CoupledFlow *flow)
{
    char *to = flow->accepted;
    for (int p = 0; p < flow->part_count; to += flow->parts[p++].bytes)
        memcpy(to, flow->parts[p].start, flow->parts[p].bytes);
    for (int i = 0; i < equations(flow); i++)
        flow->accepted_y[i] = flow->run.now.y[i];
}

static void restore_state(CoupledFlow *flow)
{
    const char *from = flow->accepted;
    for (int p = 0; p < flow->part_count; from += flow->parts[p++].bytes)
        memcpy(flow->parts[p].start, from, flow->parts[p].bytes);
    for (int i = 0; i < equations(flow); i++)
        flow->run.now.y[i] = flow->accepted_y[i];
}

static bool is_quadrature(const CoupledFlow *flow)
{
    const Field *field = &flow->run.field;
    for (int i = 0; i < flow->coupling.integrands.count; i++)
        if (expr_reads_slot(flow->coupling.integrands.items[i], SLOT_TIME))
            return false;
    return equations(flow) == 0 && field->guard_count == 0 && field->model->events.count == 0;
}

CoupledFlow *coupled_open(Arena *arena, const Scenario *scenario, const Coupling *coupling,
                          double span, Error *error)
{
    CoupledFlow *flow = NEW(arena, CoupledFlow);
    flow->coupling = *coupling;
    flow->run =
        (FlowRun){.scenario = scenario,
                  .itinerary = &flow->itinerary,
                  .trajectory = &flow->fate,
                  .logbook = logbook_new(arena, scenario->model, &flow->itinerary, &flow->fate),
                  .end = scenario->values[SLOT_TIME] + span,
                  .record = record};
    if (!run_start(arena, &flow->run, coupling, 0, error)) {
        run_free(&flow->run);
        return NULL;
    }
    flow->is_quadrature = is_quadrature(flow);
    list_parts(arena, flow);
    save_state(flow);
    return flow;
}

void coupled_close(CoupledFlow *flow)
{
    run_free(&flow->run);
}

void coupled_begin(CoupledFlow *flow, const CoupledStretch *stretch, double start)
{
    FlowRun *run = &flow->run;
    if (!flow->is_quadrature)
        restore_state(flow);
    field_set_inputs(&run->field, stretch);
    for (int i = equations(flow); i < run->field.size; i++)
        run->now.y[i] = 0;
    run->now.t = start;
    run->end = stretch->time.hi;
    run->stepper.tolerance = stretch->tolerance;
    run->work_limit = run->field.work + STRETCH_WORK;
    run->over = run->input_switched = false;
    flow->fate.ending = ENDING_COMPLETE;
    flow->fate.end_slot = 0;
    record(run, true);
    if (flow->is_quadrature)
        return;
    run_stop(run);
    if (run->scenario->model->events.count > 0)
        record(run, false);
}

/* The midpoint rule is as exact as the straight lines of the inputs are, at a thirteenth of the
 * cost of a step. */
static void integrate(FlowRun *run, double to)
{
    Field *field = &run->field;
    field_rates(field, (run->now.t + to) / 2, run->now.y, run->now.rates);
    for (int i = 0; i < field->size; i++)
        run->now.y[i] += (to - run->now.t) * run->now.rates[i];
    run->now.t = to;
    field->work += QUADRATURE_WORK + 3.0 * (field->size + field->rates.program->count);
    record(run, false);
}

void coupled_step(CoupledFlow *flow, double limit)
{
    if (flow->is_quadrature)
        integrate(&flow->run, limit);
    else
        run_step(&flow->run, limit);
}

CoupledStatus coupled_status(const CoupledFlow *flow)
{
    const FlowRun *run = &flow->run;
    const int first = equations(flow);
    return (CoupledStatus){.time = run->now.t,
                           .values = run->values,
                           .integrals = run->now.y + first,
                           .integrands = run->now.rates + first,
                           .fate = &flow->fate,
                           .failed = run->over && run->blamed >= first ? run->blamed - first : -1,
                           .input_switched = run->input_switched,
                           .work = run->field.work};
}

void coupled_accept(CoupledFlow *flow)
{
    if (flow->is_quadrature)
        return;
    /* So that a slide along a switch goes on in the next stretch. */
    if (flow->run.field.guard_count > 0)
        field_touch(&flow->run.field, &flow->run.now);
    save_state(flow);
}
