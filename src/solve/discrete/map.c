/* Maps and Leslie classes, by plain iteration: exact but for rounding, which a chaotic map
 * magnifies until only the character of the orbit is right. Each row holds the state after the
 * events of its step. */
#include "solve/discrete/discrete.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define WORK_LIMIT 1e9 /* in operations: a few seconds */
enum { WORK_BETWEEN_LOOKS = 200000, STEP_OVERHEAD = 20, EVENT_WORK = 100 };
enum { HOLD_GRAIN = 256 }; /* a control this much smaller than its limits keeps all its digits */

typedef struct {
    const Scenario *scenario;
    const Model *model;
    Logbook logbook;
    Agenda agenda;
    Machine machine;
    const VariableKind *kinds;
    bool *was_true; /* by event */
    double values[MODEL_MAX_SLOTS], next[MODEL_MAX_SLOTS];
    double work, limit;
} Orbit;

static void compute_next(Orbit *orbit)
{
    memcpy(orbit->machine.registers, orbit->values,
           (1 + orbit->model->state_count) * sizeof(double));
    machine_run(&orbit->machine, orbit->next);
    orbit->work += orbit->machine.program->count + STEP_OVERHEAD;
}

static double next_under(Orbit *orbit, const Event *hold, double control)
{
    orbit->values[hold->control] = control;
    compute_next(orbit);
    return orbit->next[hold->held - 1];
}

/* Sets the control within its limits so that the next step lands on the level, or nearest it. */
static void steer(Orbit *orbit, const Event *hold)
{
    double level = expr_eval(hold->trigger, orbit->values);
    double lo = expr_eval(hold->limits.lo, orbit->values);
    double hi = expr_eval(hold->limits.hi, orbit->values);
    if (next_under(orbit, hold, lo) <= level || next_under(orbit, hold, hi) >= level)
        return;
    Bisection control = {lo, hi, .absolute = DBL_EPSILON * fabs(hi - lo) / HOLD_GRAIN};
    while (bisection_next(&control))
        bisection_narrow(&control, !(next_under(orbit, hold, control.middle) > level));
    orbit->values[hold->control] = control.far;
}

static void stop_at_zero(Orbit *orbit)
{
    for (int i = 0; i < orbit->model->equation_count; i++)
        if (orbit->values[i + 1] < 0 && orbit->kinds[i] != VARIABLE_SIGNED) {
            orbit->values[i + 1] = 0;
            logbook_add_extinction(&orbit->logbook, i + 1, orbit->values[SLOT_TIME]);
        }
}

static void apply_events(Orbit *orbit)
{
    const Model *model = orbit->model;
    while (orbit->work < orbit->limit && agenda_apply_next(&orbit->agenda, orbit->values))
        orbit->work += EVENT_WORK;
    stop_at_zero(orbit);
    for (int i = 0; i < model->events.count; i++) {
        const Event *event = &model->events.items[i];
        orbit->work += EVENT_WORK + event->trigger->size;
        if (event->kind != EVENT_WHEN)
            continue;
        if (expr_eval(event->trigger, orbit->values) != 0 && !orbit->was_true[i])
            event_apply(event, orbit->values);
        orbit->was_true[i] = expr_eval(event->trigger, orbit->values) != 0;
    }
    stop_at_zero(orbit);
    for (int i = 0; i < model->events.count; i++)
        if (model->events.items[i].kind == EVENT_HOLD)
            steer(orbit, &model->events.items[i]);
}

/* False, with the ending set, if a variable is no longer a number. */
static bool is_sound(const Orbit *orbit)
{
    Trajectory *trajectory = orbit->logbook.trajectory;
    for (int slot = 1; slot <= orbit->model->equation_count; slot++)
        if (!(fabs(orbit->values[slot]) <= LARGEST_VALUE)) {
            trajectory->ending = isnan(orbit->values[slot]) ? ENDING_UNDEFINED : ENDING_BLOW_UP;
            trajectory->overflow = trajectory->ending == ENDING_BLOW_UP;
            trajectory->end_slot = slot;
            return false;
        }
    return true;
}

static void step(Orbit *orbit, double time)
{
    compute_next(orbit);
    orbit->values[SLOT_TIME] = time;
    for (int i = 0; i < orbit->model->equation_count; i++) {
        /* To land on zero itself is to run out too, but not to fade below the smallest number. */
        if (orbit->next[i] == 0 && orbit->values[i + 1] > 0 && orbit->kinds[i] == VARIABLE_DRAINED)
            logbook_add_extinction(&orbit->logbook, i + 1, time);
        orbit->values[i + 1] = orbit->next[i];
    }
    stop_at_zero(orbit);
}

static bool iterate(Orbit *orbit, const Itinerary *itinerary, Error *error)
{
    Trajectory *trajectory = orbit->logbook.trajectory;
    bool listed = itinerary->time_count > 0;
    double start = orbit->values[SLOT_TIME], next_look = WORK_BETWEEN_LOOKS;
    double end = listed ? itinerary->times[itinerary->time_count - 1]
                        : orbit->scenario->ranges[SLOT_TIME].hi;
    for (long steps = 1;; steps++) {
        double next_time = start + (double)steps;
        if (orbit->model->events.count > 0)
            apply_events(orbit);
        if (!is_sound(orbit))
            return true;
        trajectory->end_time = orbit->values[SLOT_TIME];
        logbook_add_due(&orbit->logbook, orbit->values, next_time - WHOLE_SLACK);
        if (orbit->work >= orbit->limit ||
            (!listed && !logbook_add(&orbit->logbook, orbit->values))) {
            trajectory->ending = ENDING_OUT_OF_WORK;
            return true;
        }
        if (next_time - WHOLE_SLACK >= end)
            return true;
        if (orbit->work > next_look) {
            next_look = orbit->work + WORK_BETWEEN_LOOKS;
            if (scenario_abandoned(orbit->scenario, (double)steps / (end - start), error))
                return false;
        }
        step(orbit, next_time);
    }
}

bool map_solve(Arena *arena, const Scenario *scenario, const Itinerary *itinerary,
               Trajectory *trajectory, Error *error)
{
    const Model *model = scenario->model;
    int count = model->equation_count;
    Arena *scratch = arena_new();
    Switches *switches = switches_new(scratch, scenario, 0);
    const Expr **formulas = NEW_ARRAY(scratch, const Expr *, count);
    const Expr **frozen = NEW_ARRAY(scratch, const Expr *, count);
    for (int i = 0; i < count; i++) {
        formulas[i] = model->equations[i].expr;
        frozen[i] = switches_freeze(switches, formulas[i]);
    }
    const Program *program = program_compile(scratch, formulas, count, 1 + model->state_count);
    Orbit orbit = {
        .scenario = scenario,
        .model = model,
        .logbook = logbook_new(arena, model, itinerary, trajectory),
        .machine = machine_new(scratch, program, scenario->values),
        .kinds = populations_find(switches, frozen),
        .was_true = NEW_ARRAY(scratch, bool, model->events.count),
        .limit = scenario->coarse ? WORK_LIMIT / 100 : WORK_LIMIT,
    };
    memcpy(orbit.values, scenario->values, sizeof orbit.values);
    trajectory->end_time = scenario->values[SLOT_TIME];
    bool solved =
        agenda_start(scratch, scenario, &orbit.agenda, error) && iterate(&orbit, itinerary, error);
    arena_free(scratch);
    return solved;
}
