/* A Leslie model through time: the map that it is, with its rates watched. */
#include "solve/discrete/discrete.h"

#include <string.h>

static bool rates_vary(const Model *model)
{
    const Classes *classes = &model->classes;
    for (int i = 0; i < classes->count; i++)
        if (expr_reads(classes->fertility[i].expr, SLOT_TIME, model->state_count + 1) ||
            expr_reads(classes->survival[i].expr, SLOT_TIME, model->state_count + 1))
            return true;
    return false;
}

/* On every row that another step follows. Compiled, since each rate may sum all the classes. */
static bool check_rows(Arena *scratch, const Scenario *scenario, const Trajectory *steps,
                       Error *error)
{
    const Classes *classes = &scenario->model->classes;
    int count = classes->count;
    const Expr **formulas = NEW_ARRAY(scratch, const Expr *, 2 * count);
    for (int i = 0; i < count; i++) {
        formulas[i] = classes->fertility[i].expr;
        formulas[count + i] = classes->survival[i].expr;
    }
    const Program *program = program_compile(scratch, formulas, 2 * count, steps->width);
    Machine machine = machine_new(scratch, program, scenario->values);
    double *rates = NEW_ARRAY(scratch, double, 2 * count);
    for (int row = 0; row < steps->count - (steps->ending == ENDING_COMPLETE); row++) {
        const double *slots = steps->rows + (size_t)row * steps->width;
        memcpy(machine.registers, slots, steps->width * sizeof *slots);
        machine_run(&machine, rates);
        for (int i = 0; i < 2 * count; i++) {
            if (rates[i] >= 0 && (i < count || rates[i] <= 1))
                continue;
            Scenario then = *scenario;
            memcpy(then.values, slots, steps->width * sizeof *slots);
            return leslie_rates(scenario->model, then.values, &(LeslieRates){0}, error);
        }
    }
    return true;
}

static bool check_start(const Scenario *scenario, Error *error)
{
    const Model *model = scenario->model;
    for (int slot = 1; slot <= model->classes.count; slot++)
        if (scenario->values[slot] < 0)
            return fail_at(
                error, scenario->value_set[slot] ? (Span){0} : model->quantities[slot].source,
                "%s starts at %s, but a class cannot be negative", model->quantities[slot].name,
                number_text(scenario->values[slot], 6).text);
    return leslie_rates(model, scenario->values, &(LeslieRates){0}, error);
}

bool classes_solve(Arena *arena, const Scenario *scenario, const Itinerary *itinerary,
                   Trajectory *trajectory, Error *error)
{
    if (!check_start(scenario, error) || !map_solve(arena, scenario, itinerary, trajectory, error))
        return false;
    if (!rates_vary(scenario->model))
        return true;

    /* An itinerary may skip the step at which a rate goes wrong. */
    Arena *scratch = arena_new();
    Scenario whole = *scenario;
    whole.ranges[SLOT_TIME].hi = trajectory->end_time + (trajectory->ending != ENDING_COMPLETE);
    Trajectory steps =
        itinerary->time_count > 0 ? (Trajectory){.width = trajectory->width} : *trajectory;
    bool sound = (itinerary->time_count == 0 ||
                  map_solve(scratch, &whole, &(Itinerary){0}, &steps, error)) &&
                 check_rows(scratch, scenario, &steps, error);
    arena_free(scratch);
    return sound;
}

bool classes_census(Arena *arena, const Scenario *scenario, CensusPlan plan, Census *census,
                    Error *error)
{
    (void)plan;
    int count = scenario->model->classes.count;
    AgeGroup *group = census_of_classes(arena, scenario, "total", count, census);
    Itinerary itinerary = {.times = census->times, .time_count = census->frames};
    Trajectory run;
    if (!trajectory_solve_by(classes_solve, arena, scenario, &itinerary, &run, error))
        return false;
    if (run.count < census->frames)
        census->frames = run.count;
    for (int frame = 0; frame < census->frames; frame++)
        memcpy(group->counts + frame * count, run.rows + frame * run.width + 1,
               count * sizeof(double));
    group->stable = leslie_settled_ages(arena, scenario);
    return true;
}
