/* Events in a stage model: by the clock or by a condition, on controls and equations' variables. */
#include "solve/stages/ode.h"

#include <math.h>

enum { MAX_ROUNDS = 100 }; /* of events that set each other off at one moment */

/* Two moving numbers are equal only for an instant, which no step would land on. */
static bool asks_equality(const Model *model, const Expr *condition)
{
    condition = expr_unnamed(condition);
    if (condition->op == OP_AND || condition->op == OP_OR)
        return asks_equality(model, condition->args[0]) || asks_equality(model, condition->args[1]);
    return condition->op == OP_EQ && expr_reads(condition, 0, model->variable_count + 1);
}

static bool is_supported(const Model *model, const Event *event, Error *error)
{
    if (event->kind == EVENT_HOLD)
        return fail_at(error, event->source,
                       "a model with stages cannot hold a level; switch the harvest with two "
                       "'when' events instead");
    if (event->kind == EVENT_WHEN && asks_equality(model, event->trigger))
        return fail_at(error, event->source,
                       "in a model with stages, write the condition with >= or <=, not with =");
    for (int i = 0; i < event->assignments.count; i++) {
        int slot = event->assignments.items[i].slot;
        if (slot > model->equation_count && slot <= model->variable_count)
            return fail_at(error, event->source,
                           "an event cannot set %s, since it does not say at which ages; let it "
                           "set a parameter of the stage's harvest or inflow",
                           model->quantities[slot].name);
    }
    return true;
}

bool stage_events_start(OdePart *around, Error *error)
{
    const Model *model = around->model;
    for (int e = 0; e < model->events.count; e++)
        if (!is_supported(model, &model->events.items[e], error))
            return false;
    around->held = NEW_ARRAY(around->arena, bool, model->events.count);
    return agenda_start(around->arena, around->cells->cycle->scenario, &around->agenda, error);
}

static bool holds(const OdePart *around, const Event *event)
{
    return event->kind == EVENT_WHEN && fabs(expr_eval(event->trigger, around->values)) > 0;
}

bool stage_events_turned(const OdePart *around)
{
    for (int e = 0; e < around->model->events.count; e++)
        if (!around->held[e] && holds(around, &around->model->events.items[e]))
            return true;
    return false;
}

static bool fire_one(OdePart *around)
{
    if (agenda_apply_next(&around->agenda, around->values))
        return true;
    for (int e = 0; e < around->model->events.count; e++) {
        const Event *event = &around->model->events.items[e];
        bool was_held = around->held[e];
        around->held[e] = holds(around, event);
        if (around->held[e] && !was_held) {
            event_apply(event, around->values);
            return true;
        }
    }
    return false;
}

static void take_in_values(OdePart *around)
{
    for (int slot = 1; slot <= around->model->state_count; slot++)
        if (!isfinite(around->values[slot])) {
            around->ending = isnan(around->values[slot]) ? ENDING_UNDEFINED : ENDING_BLOW_UP;
            around->end_slot = slot;
        }
    for (int i = 0; i < around->model->equation_count; i++) {
        if (around->values[i + 1] < 0 && around->kinds[i] != VARIABLE_SIGNED) {
            around->values[i + 1] = 0;
            around->ran_out[i] = fmin(around->ran_out[i], around->values[SLOT_TIME]);
        }
        around->variables[i] = around->values[i + 1];
    }
}

bool stage_events_fire(OdePart *around)
{
    int fired = 0, limit = MAX_ROUNDS * around->model->events.count;
    for (; fired < limit && fire_one(around); fired++)
        take_in_values(around);
    around->work += 50.0 * around->model->events.count * (fired + 1);
    if (fired == limit)
        around->ending = ENDING_OUT_OF_WORK;
    return fired > 0;
}
