#include "solve/study/trajectory.h"

#include <math.h>
#include <string.h>

enum { NOTED_EXTINCTIONS = 5 };

static bool check_times(const Scenario *scenario, const Itinerary *itinerary, Error *error)
{
    Range span = scenario->ranges[SLOT_TIME];
    double previous = scenario->values[SLOT_TIME];
    if (!isfinite(previous) || (itinerary->time_count == 0 && !isfinite(span.hi - span.lo)))
        return fail(error, "the time span must be finite");
    for (int i = 0; i < itinerary->time_count; i++) {
        double t = itinerary->times[i];
        if (!isfinite(t))
            return fail(error, "a time must be a finite number");
        if (t < previous)
            return fail(error, "t = %s lies before %s, at t = %s", number_text(t, 6).text,
                        i == 0 ? "the start" : "the row above", number_text(previous, 6).text);
        previous = t;
    }
    return true;
}

bool trajectory_has_room(const Arena *arena, Error *error)
{
    enum { MOST_MEGABYTES = 160 };
    return arena_size(arena) >> 20 < MOST_MEGABYTES ||
           fail(error, "the results pass the limit of %d MB; try a shorter span or fewer curves",
                MOST_MEGABYTES);
}

bool trajectory_solve_by(Solver *solver, Arena *arena, const Scenario *scenario,
                         const Itinerary *itinerary, Trajectory *trajectory, Error *error)
{
    static const Itinerary whole_span = {0};
    const Model *model = scenario->model;
    if (!itinerary)
        itinerary = &whole_span;
    *trajectory = (Trajectory){.width = 1 + model->state_count};
    for (int slot = 1; slot <= model->equation_count; slot++)
        if (!isfinite(scenario->values[slot]))
            return fail(error, "the starting value of %s is not a finite number",
                        model->quantities[slot].name);
    return trajectory_has_room(arena, error) && check_times(scenario, itinerary, error) &&
           solver(arena, scenario, itinerary, trajectory, error);
}

double *trajectory_values(Arena *arena, const Trajectory *trajectory, const Scenario *scenario,
                          const Expr *formula)
{
    double *values = NEW_ARRAY(arena, double, trajectory->count);
    Arena *scratch = arena_new();
    const Program *program = program_compile(scratch, &formula, 1, trajectory->width);
    Machine machine = machine_new(scratch, program, scenario->values);
    const int rows_between_looks = 1 + 1000000 / (1 + program->count);
    Error told_later;
    for (int i = 0; i < trajectory->count; i++) {
        if ((i + 1) % rows_between_looks == 0 && scenario_overdue(scenario, &told_later))
            break;
        memcpy(machine.registers, trajectory->rows + (size_t)i * trajectory->width,
               trajectory->width * sizeof(double));
        machine_run(&machine, &values[i]);
    }
    arena_free(scratch);
    return values;
}

static const char *ending_note(Arena *arena, const Trajectory *trajectory, const Model *model)
{
    const char *name =
        trajectory->end_slot ? model->quantities[trajectory->end_slot].name : "the solution";
    NumberText time = number_text(trajectory->end_time, 6);
    if (trajectory->ending == ENDING_BLOW_UP && trajectory->overflow)
        return arena_printf(arena, "%s blows up: it overflows the range of numbers near t = %s",
                            name, time.text);
    if (trajectory->ending == ENDING_BLOW_UP)
        return arena_printf(arena, "%s blows up near t = %s: its rate grows without bound", name,
                            time.text);
    if (trajectory->ending == ENDING_UNDEFINED)
        return arena_printf(arena, "the equation for %s has no value beyond t = %s", name,
                            time.text);
    if (trajectory->ending == ENDING_OUT_OF_WORK)
        return arena_printf(arena, "stopped at t = %s, at the limit on work: try a shorter span",
                            time.text);
    return NULL;
}

Strings trajectory_notes(Arena *arena, const Trajectory *trajectory, const Model *model)
{
    Strings notes = {0};
    int count = trajectory->extinctions.count;
    for (int i = 0; i < count && i < NOTED_EXTINCTIONS; i++) {
        Extinction extinction = trajectory->extinctions.items[i];
        const NumberText time = number_text(extinction.time, 6);
        LIST_PUSH(arena, notes,
                  model_has(model, HAS_CHANCE)
                      ? arena_printf(arena, "this run dies out at t = %s", time.text)
                      : arena_printf(arena, "%s runs out at t = %s",
                                     model->quantities[extinction.slot].name, time.text));
    }
    if (count > NOTED_EXTINCTIONS)
        LIST_PUSH(arena, notes, arena_printf(arena, "%d more run out", count - NOTED_EXTINCTIONS));
    if (isinf(trajectory->doubt))
        LIST_PUSH(arena, notes, "the accuracy could not be checked within the limit on work");
    else if (trajectory->doubt > 0)
        LIST_PUSH(arena, notes,
                  arena_printf(arena, "the numbers may be off by about %s%%",
                               number_text(100 * trajectory->doubt, 1).text));
    const char *ending = ending_note(arena, trajectory, model);
    if (ending)
        LIST_PUSH(arena, notes, ending);
    return notes;
}
