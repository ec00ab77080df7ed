#include "solve/study/agenda.h"

#include <float.h>
#include <math.h>

/* Relative: a repeat that only rounding puts before the start still happens. */
#define REPEAT_SLACK 1e-14

double agenda_same_time(double t)
{
    return t + 4 * DBL_EPSILON * fabs(t);
}

/* Multiplies, since a running sum of periods would drift. */
static void schedule(Appointment *appointment)
{
    double next = appointment->first + appointment->done * appointment->period;
    bool over = appointment->period == 0 && appointment->done > 0;
    appointment->next = over || next > agenda_same_time(appointment->last) ? INFINITY : next;
}

static bool book(const Event *event, const double *values, Appointment *appointment, Error *error)
{
    double start = values[SLOT_TIME], trigger = expr_eval(event->trigger, values);
    *appointment = (Appointment){.first = trigger, .last = INFINITY};
    if (event->kind == EVENT_EVERY) {
        if (!(trigger > 0) || isinf(trigger))
            return fail_at(error, event->source, "the period of '%s' is %s: it must be above 0",
                           event->name, number_text(trigger, 6).text);
        appointment->period = trigger;
        appointment->first = event->from ? expr_eval(event->from, values) : start;
        appointment->last = event->until ? expr_eval(event->until, values) : INFINITY;
    }
    if (isnan(appointment->first) || isnan(appointment->last))
        return fail_at(error, event->source, "the time of '%s' is not a number", event->name);
    if (agenda_same_time(appointment->first) < start)
        appointment->done = event->kind == EVENT_EVERY
                                ? ceil((start - appointment->first) / trigger * (1 - REPEAT_SLACK))
                                : 1;
    schedule(appointment);
    return true;
}

static void find_next(Agenda *agenda)
{
    agenda->next = INFINITY;
    for (int i = 0; i < agenda->model->events.count; i++)
        agenda->next = fmin(agenda->next, agenda->appointments[i].next);
}

bool agenda_start(Arena *arena, const Scenario *scenario, Agenda *agenda, Error *error)
{
    const Model *model = scenario->model;
    *agenda = (Agenda){model, NEW_ARRAY(arena, Appointment, model->events.count), INFINITY};
    for (int i = 0; i < model->events.count; i++) {
        const Event *event = &model->events.items[i];
        agenda->appointments[i].next = INFINITY;
        if ((event->kind == EVENT_AT || event->kind == EVENT_EVERY) &&
            !book(event, scenario->values, &agenda->appointments[i], error))
            return false;
    }
    find_next(agenda);
    return true;
}

bool agenda_apply_next(Agenda *agenda, double *values)
{
    if (agenda->next > agenda_same_time(values[SLOT_TIME]))
        return false;
    int first = 0; /* events of one time go in the order of the file */
    while (!(agenda->appointments[first].next <= agenda_same_time(agenda->next)))
        first++;
    event_apply(&agenda->model->events.items[first], values);
    agenda->appointments[first].done++;
    schedule(&agenda->appointments[first]);
    find_next(agenda);
    return true;
}

void event_apply(const Event *event, double *values)
{
    double results[MODEL_MAX_SLOTS];
    int count = event->assignments.count;
    count = count < MODEL_MAX_SLOTS ? count : MODEL_MAX_SLOTS;
    for (int i = 0; i < count; i++)
        results[i] = expr_eval(event->assignments.items[i].value, values);
    for (int i = 0; i < count; i++)
        values[event->assignments.items[i].slot] = results[i];
}
