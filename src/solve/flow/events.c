/* What happens when a flow stops: events by the clock first, then those that wait for a condition,
 * each of which may set off others. */
#include "solve/flow/run.h"

#include <math.h>
#include <string.h>

enum { MOST_ROUNDS = 1000 };                 /* of events that set each other off */
enum { EVENT_WORK = 400, STOP_WORK = 1000 }; /* in operations */

double *run_values(FlowRun *run)
{
    const Model *model = run->scenario->model;
    int count = model->equation_count;
    run->values[SLOT_TIME] = run->itinerary->backward ? 0 - run->now.t : run->now.t;
    memcpy(run->values + 1, run->now.y, count * sizeof(double));
    for (int k = 0; k < run->field.inputs.count; k++)
        if (run->field.inputs.items[k] < MODEL_MAX_SLOTS)
            run->values[run->field.inputs.items[k]] = field_input(&run->field, k, run->now.t);
    for (int i = 0; i < model->events.count; i++)
        if (model->events.items[i].kind == EVENT_HOLD) {
            field_signals(&run->field, &run->now, false, run->signals);
            run->values[model->events.items[i].control] = run->signals[i];
        }
    return run->values;
}

void run_end(FlowRun *run, Ending ending, int blamed)
{
    run->over = true;
    run->blamed = blamed;
    run->trajectory->ending = ending;
    if (blamed >= 0 && blamed < run->scenario->model->equation_count)
        run->trajectory->end_slot = blamed + 1;
}

/* Carries the effect of an event from `values` back into the field. */
static void take_values(FlowRun *run)
{
    const Model *model = run->scenario->model;
    Field *field = &run->field;
    field->work += EVENT_WORK;
    for (int i = 0; i < model->equation_count; i++) {
        double value = run->values[i + 1];
        if (value <= 0 && field->kinds[i] != VARIABLE_SIGNED) {
            /* To empty a store on purpose is no extinction; to overdraw it is. */
            if (value < 0 && run->now.y[i] > 0)
                logbook_add_extinction(&run->logbook, i + 1, run->now.t);
            value = 0;
        }
        run->now.y[i] = value;
    }
    for (int slot = model->equation_count + 1; slot <= model->state_count; slot++)
        if (!field->switches->meanings[slot])
            field->rates.registers[slot] = run->values[slot];
}

static void settle(FlowRun *run)
{
    if (!field_settle(&run->field, &run->now) || run->field.work > run->work_limit)
        run_end(run, ENDING_OUT_OF_WORK, -1);
}

static bool is_true(double signal)
{
    return signal != 0 && !isnan(signal);
}

/* Applies the first event whose condition has just turned true. A condition such as x = 1 is true
 * only on the switch itself, and x > 1 only beyond it, so both are asked. */
static bool apply_triggered(FlowRun *run)
{
    const Model *model = run->scenario->model;
    int count = model->events.count;
    field_signals(&run->field, &run->now, true, run->signals_on_switch);
    field_signals(&run->field, &run->now, false, run->signals);
    if (is_true(run->signals[count]) || is_true(run->signals_on_switch[count]))
        run->trajectory->arrived = true;
    int first = -1;
    for (int i = count - 1; i >= 0; i--) {
        if (!is_true(run->signals[i]) && !is_true(run->signals_on_switch[i]))
            run->was_true[i] = false;
        else if (model->events.items[i].kind == EVENT_WHEN && !run->was_true[i])
            first = i;
    }
    if (first >= 0) {
        run->was_true[first] = true;
        event_apply(&model->events.items[first], run_values(run));
        take_values(run);
        return true;
    }
    for (int i = 0; i < count; i++)
        run->was_true[i] = is_true(run->signals[i]);
    return false;
}

static void check_numbers(FlowRun *run)
{
    for (int i = 0; i < run->field.size && !run->over; i++) {
        double value = run->now.y[i], rate = run->now.rates[i];
        if (!isfinite(value) || !isfinite(rate))
            run_end(run, isnan(value) || isnan(rate) ? ENDING_UNDEFINED : ENDING_BLOW_UP, i);
    }
}

void run_stop(FlowRun *run)
{
    bool watches = run->scenario->model->events.count > 0 || run->itinerary->goal;
    run->field.work += STOP_WORK;
    settle(run);
    while (!run->over && run->agenda.next <= agenda_same_time(run->now.t)) {
        agenda_apply_next(&run->agenda, run_values(run));
        take_values(run);
        settle(run);
    }
    for (int round = 0; watches && !run->over && apply_triggered(run); round++) {
        settle(run);
        if (round == MOST_ROUNDS)
            run_end(run, ENDING_OUT_OF_WORK, -1);
    }
    run->over = run->over || run->trajectory->arrived;
    check_numbers(run);
}
