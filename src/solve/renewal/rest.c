/* Where the variables rest while every stage is empty. If they can rest anywhere along a line, as
 * the susceptibles of a closed population can, no search can choose: their start does. */
#include "solve/flow/flow.h"
#include "solve/renewal/state.h"

#include <math.h>

#define SINGULAR 1e-9    /* a determinant, as a share of the sizes of the terms in it */
#define JUST_INSIDE 1e-6 /* of the way from one state to another */
#define AT_REST 1e-9     /* the relative change while the time grows tenfold */

enum { FIRST_DECADE = 2, DECADES = 11, MOST_STEPS = 5000 };

/* Whether the variables' equations are singular there. */
static bool is_singular(const System *system, const State *state)
{
    int n = system->size, first = system->vitals->stages, count = 0;
    while (first + count < n && loop_is_variable(system->vitals, first + count))
        count++;
    double complex matrix[MOST_INPUTS * MOST_INPUTS];
    for (int i = 0; i < count; i++) {
        const double *gain = state->gain_slopes + (first + i) * n + first;
        const double *loss = state->loss_slopes + (first + i) * n + first;
        double size = 0;
        for (int k = 0; k < count; k++)
            size = fmax(size, fabs(gain[k]) + fabs(loss[k]));
        for (int k = 0; k < count; k++)
            matrix[i * count + k] = size > NO_FLOW ? (gain[k] - loss[k]) / size : 0;
    }
    return count > 0 && cabs(elimination_solve(count, matrix, 0, NULL)) < SINGULAR;
}

static bool has_rested(const Trajectory *run, int row, int count)
{
    const double *now = run->rows + row * run->width, *before = now - run->width;
    for (int slot = 1; slot <= count; slot++)
        if (!(fabs(now[slot] - before[slot]) <= AT_REST * fabs(now[slot]) + NO_FLOW))
            return false;
    return true;
}

/* Runs the equations alone, as a flow. NULL if they come to no rest. */
static const double *run_to_rest(Arena *arena, const Vitals *vitals)
{
    Model *model = arena_copy(arena, vitals->model, 1, sizeof *model);
    Formula *equations = NEW_ARRAY(arena, Formula, model->equation_count);
    for (int i = 0; i < model->equation_count; i++)
        equations[i].expr = vitals->equations[i] ? vitals->equations[i] : expr_number(arena, 0);
    model->kind = MODEL_FLOW;
    model->equations = equations;
    model->events.count = 0;
    Scenario *empty = arena_copy(arena, vitals->scenario, 1, sizeof *empty);
    empty->model = model;
    empty->tolerance = 0;
    empty->coarse = false;
    for (int s = 0; s < vitals->stages; s++)
        empty->values[model->stages.items[s].total_slot] = 0;
    double times[DECADES];
    for (int i = 0; i < DECADES; i++)
        times[i] = empty->values[SLOT_TIME] + pow(10, FIRST_DECADE + i);
    Itinerary itinerary = {.times = times, .time_count = DECADES, .max_steps = MOST_STEPS};
    Trajectory run;
    Error ignored;
    if (!trajectory_solve_by(flow_solve, arena, empty, &itinerary, &run, &ignored))
        return NULL;
    for (int row = 1; row < run.count; row++)
        if (has_rested(&run, row, model->equation_count))
            return run.rows + row * run.width;
    return NULL;
}

static bool has_members(const System *system, const double *unknowns)
{
    for (int i = 0; i < system->size; i++)
        if (unknowns[i] != 0 && !loop_is_variable(system->vitals, i))
            return true;
    return false;
}

/* Whether a state has no members, and the variables would do just the same beside it. */
static bool is_neutral(Arena *scratch, const System *system, const double *unknowns)
{
    Error ignored;
    const State *state = has_members(system, unknowns)
                             ? NULL
                             : system_state(scratch, system, unknowns, RESPONSE_NONE, &ignored);
    return state && is_singular(system, state);
}

/* The state with no members, and the variables as in `values`, which is by slot. */
static double *empty_state(Arena *arena, const System *system, const double *values)
{
    const Vitals *vitals = system->vitals;
    double *unknowns = NEW_ARRAY(arena, double, system->size);
    for (int i = vitals->stages; i < system->size; i++) {
        double value = values[vitals->inputs.items[i - vitals->stages]];
        unknowns[i] = loop_is_variable(vitals, i) && fabs(value) > NO_FLOW ? value : 0;
    }
    return unknowns;
}

/* The neutral state that the start leads to, or NULL. The run is spared if there is no sign of one.
 */
static double *find_rest(Arena *scratch, const System *system, const SteadySolutions *solutions)
{
    const Vitals *vitals = system->vitals;
    if (system->size == vitals->stages || !loop_is_variable(vitals, vitals->stages))
        return NULL;
    bool likely =
        solutions->count == 0 ||
        is_neutral(scratch, system, empty_state(scratch, system, vitals->scenario->values));
    for (int s = 0; s < solutions->count && !likely; s++)
        likely = is_neutral(scratch, system, solutions->items[s]);
    const double *values = likely ? run_to_rest(scratch, vitals) : NULL;
    double *rest = values ? empty_state(scratch, system, values) : NULL;
    return rest && is_neutral(scratch, system, rest) ? rest : NULL;
}

/* The end of a line may be a 0/0, as of S/(S + I), so it is judged from just inside. */
static bool is_on_line(Arena *scratch, const System *system, const double *unknowns,
                       const double *rest)
{
    double inside[MOST_UNKNOWNS];
    for (int i = 0; i < system->size; i++)
        inside[i] = unknowns[i] + JUST_INSIDE * (rest[i] - unknowns[i]);
    return is_neutral(scratch, system, unknowns) || is_neutral(scratch, system, inside);
}

void system_choose_rest(Arena *arena, const System *system, SteadySolutions *solutions)
{
    Arena *scratch = arena_new();
    const double *rest = find_rest(scratch, system, solutions);
    if (rest) {
        SteadySolutions chosen = {.by_start = true, .line = solutions->line};
        int s = 0;
        for (; s < solutions->count && has_members(system, solutions->items[s]); s++)
            LIST_PUSH(arena, chosen, solutions->items[s]);
        LIST_PUSH(arena, chosen, arena_copy(arena, rest, system->size, sizeof *rest));
        for (; s < solutions->count; s++)
            if (!is_on_line(scratch, system, solutions->items[s], rest))
                LIST_PUSH(arena, chosen, solutions->items[s]);
        *solutions = chosen;
    }
    arena_free(scratch);
}
