/* Gradient matching: each change in the data is compared with the trapezoid rule on the equations
 * (second order in the gap between rows), or with one step of a map. An oscillation of the wrong
 * period traps a direct fit, but here errors cannot pile up along the run. Noise and wide gaps bias
 * the result, so it is only ever a starting point. */
#include "solve/fit/search.h"

#include <math.h>
#include <string.h>

/* Relative: no solver stands between the formulas and these residuals. */
#define FORMULA_NOISE 1e-15

typedef struct {
    const FitProblem *problem;
    Machine machine;
    int width;      /* t and the variables */
    Numbers states; /* the complete rows, one for each time */
    double *rates;  /* two rows of room */
} Sensitivities;

/* Replicates count as their mean. */
static void collect_states(Arena *arena, Sensitivities *slopes)
{
    const Observations *observations = slopes->problem->observations;
    for (int row = 0, next = 0; row < observations->rows.count; row = next) {
        const int start = slopes->states.count;
        LIST_PUSH(arena, slopes->states,
                  observations_at(observations, row, &observations->inputs.items[0]));
        bool complete = true;
        for (int slot = 1; slot < slopes->width && complete; slot++) {
            next = row;
            LIST_PUSH(arena, slopes->states, fit_mean_at(observations, slot, &next));
            complete = !isnan(LIST_LAST(slopes->states));
        }
        if (!complete)
            slopes->states.count = start;
    }
}

static bool predict_changes(void *context, const double *values, double *changes)
{
    Sensitivities *slopes = context;
    Scenario scenario = fit_trial_scenario(slopes->problem, values);
    bool discrete = model_has(scenario.model, HAS_WHOLE_STEPS);
    int width = slopes->width, n = width - 1;
    double *before = slopes->rates, *now = slopes->rates + n;
    machine_bind(&slopes->machine, scenario.values);
    for (int at = 0; at < slopes->states.count; at += width) {
        const double *state = slopes->states.items + at;
        memcpy(slopes->machine.registers, state, width * sizeof *state);
        machine_run(&slopes->machine, now);
        for (int i = 0; i < n && at > 0; i++)
            *changes++ = discrete ? before[i] - state[i + 1 - width]
                                  : (state[0] - state[-width]) * (before[i] + now[i]) / 2;
        memcpy(before, now, n * sizeof *now);
    }
    return true;
}

bool fit_slopes(const FitProblem *problem, const double *typical, Pace pace, Trial *trial)
{
    const Model *model = problem->scenario->model;
    if (!problem->observations->through_time || model->events.count > 0 ||
        model->equation_count == 0)
        return false;
    Arena *scratch = arena_new();
    int width = 1 + model->equation_count;
    Sensitivities slopes = {problem, .width = width,
                            .rates = NEW_ARRAY(scratch, double, 2 * width)};
    collect_states(scratch, &slopes);
    Numbers changes = {0};
    for (int at = width; slopes.states.items && at < slopes.states.count; at += width) {
        const double *state = slopes.states.items + at;
        bool skips = model_has(model, HAS_WHOLE_STEPS) && state[0] - state[-width] > 1.5;
        for (int i = 1; i < width; i++)
            LIST_PUSH(scratch, changes, skips ? NAN : state[i] - state[i - width]);
    }
    bool enough = changes.count >= problem->free.count;
    if (enough) {
        Exprs equations = {0};
        for (int i = 0; i < model->equation_count; i++)
            LIST_PUSH(scratch, equations, model->equations[i].expr);
        const Program *program = program_compile(scratch, equations.items, equations.count, width);
        slopes.machine = machine_new(scratch, program, problem->scenario->values);
        Squares squares = {changes.count, problem->free.count, changes.items, typical,
                           FORMULA_NOISE, predict_changes,     &slopes,       problem->bounds};
        squares_descend(&squares, pace, trial);
    }
    arena_free(scratch);
    return enough;
}
