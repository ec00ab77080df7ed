#include "solve/fit/prediction.h"

#include "solve/kinds.h"

#include <math.h>
#include <string.h>

int prediction_cells(const Observations *observations)
{
    return observations->rows.count * observations->observed.count;
}

double *prediction_data(Arena *arena, const Observations *observations)
{
    int width = observations->observed.count, count = prediction_cells(observations);
    double *cells = NEW_ARRAY(arena, double, count);
    for (int i = 0; i < count; i++)
        cells[i] =
            observations_at(observations, i / width, &observations->observed.items[i % width]);
    return cells;
}

bool prediction_check(const Observations *observations, const Scenario *scenario, Error *error)
{
    if (!observations->through_time || !model_has(scenario->model, HAS_WHOLE_STEPS))
        return true;
    const Table *table = observations->table;
    double first = scenario->values[SLOT_TIME];
    for (int i = 0; i < observations->rows.count; i++) {
        double time = observations_at(observations, i, &observations->inputs.items[0]);
        if (fabs(remainder(time - first, 1)) > WHOLE_SLACK)
            return fail_in(error, table->path, table->lines[observations->rows.items[i]],
                           "the model moves in whole steps from t = %s, and never reaches t = %s",
                           number_text(first, 6).text, number_text(time, 6).text);
    }
    return true;
}

static Machine observed_machine(Arena *arena, const Observations *observations, int varying,
                                const double *values)
{
    Exprs formulas = {0};
    for (int i = 0; i < observations->observed.count; i++)
        LIST_PUSH(arena, formulas, observations->observed.items[i].expr);
    return machine_new(arena, program_compile(arena, formulas.items, formulas.count, varying),
                       values);
}

static void predict_row_by_row(Arena *arena, const Observations *observations,
                               const Scenario *scenario, int rows, double *cells)
{
    Machine machine =
        observed_machine(arena, observations, scenario->model->slot_count, scenario->values);
    for (int row = 0; row < rows; row++) {
        for (int i = 0; i < observations->inputs.count; i++) {
            const Match *input = &observations->inputs.items[i];
            machine.registers[input->slot] = observations_at(observations, row, input);
        }
        machine_run(&machine, cells + row * observations->observed.count);
    }
}

static bool predict_through_time(Arena *arena, const Observations *observations,
                                 const Scenario *scenario, Horizon horizon, double *cells,
                                 Error *error)
{
    double *times = NEW_ARRAY(arena, double, horizon.rows);
    int *visits = NEW_ARRAY(arena, int, horizon.rows);
    Itinerary itinerary = {.times = times, .max_steps = horizon.max_steps};
    for (int row = 0; row < horizon.rows; row++) {
        double time = observations_at(observations, row, &observations->inputs.items[0]);
        if (row == 0 || time > times[itinerary.time_count - 1])
            times[itinerary.time_count++] = time;
        visits[row] = itinerary.time_count - 1;
    }
    Trajectory run;
    if (!trajectory_solve(arena, scenario, &itinerary, &run, error))
        return false;
    Machine machine = observed_machine(arena, observations, run.width, scenario->values);
    for (int row = 0; row < horizon.rows && visits[row] < run.count; row++) {
        const double *state = run.rows + visits[row] * run.width;
        if (run.ending != ENDING_COMPLETE && times[visits[row]] > run.end_time)
            break;
        memcpy(machine.registers, state, run.width * sizeof *state);
        machine_run(&machine, cells + row * observations->observed.count);
    }
    return true;
}

bool prediction_make(const Observations *observations, const Scenario *scenario, Horizon horizon,
                     double *cells, Error *error)
{
    if (horizon.rows == 0)
        horizon.rows = observations->rows.count;
    for (int i = 0; i < prediction_cells(observations); i++)
        cells[i] = NAN;
    Arena *scratch = arena_new();
    bool ok = true;
    if (observations->through_time)
        ok = predict_through_time(scratch, observations, scenario, horizon, cells, error);
    else
        predict_row_by_row(scratch, observations, scenario, horizon.rows, cells);
    arena_free(scratch);
    return ok;
}

bool prediction_rss(const Observations *observations, const Scenario *scenario, double *rss,
                    Error *error)
{
    Arena *scratch = arena_new();
    int count = prediction_cells(observations);
    const double *data = prediction_data(scratch, observations);
    double *cells = NEW_ARRAY(scratch, double, count);
    bool ok = prediction_check(observations, scenario, error) &&
              prediction_make(observations, scenario, (Horizon){0}, cells, error);
    *rss = 0;
    for (int i = 0; i < count && ok; i++)
        if (!isnan(data[i]))
            *rss += isnan(cells[i]) ? INFINITY : (cells[i] - data[i]) * (cells[i] - data[i]);
    arena_free(scratch);
    return ok;
}
