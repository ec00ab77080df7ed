#include "solve/renewal/state.h"

#include <string.h>

static const double TRACE = 1e-100;

enum { MOST_SPANS = 2000 }; /* enough for a week-long infection at any age of a long life */

static int slot_of(const Vitals *vitals, int unknown)
{
    return unknown < vitals->stages ? vitals->model->births_slot
                                    : vitals->inputs.items[unknown - vitals->stages];
}

static const Expr *slope_of(Arena *arena, const Expr *formula, int slot)
{
    return formula && expr_reads_slot(formula, slot) ? expr_derivative(arena, formula, slot) : NULL;
}

static double value_of(const Expr *formula, const double *values)
{
    return formula ? expr_eval(formula, values) : 0;
}

static bool is_proportional(Arena *arena, const Vitals *vitals, const Expr *recruits)
{
    int births = vitals->model->births_slot;
    const Expr *none = expr_substitute(arena, recruits, births, expr_number(arena, 0));
    return !expr_reads_slot(expr_derivative(arena, recruits, births), births) &&
           expr_is_number(shape_fold(arena, vitals->scenario, none), 0);
}

static LifePlan plan_for(const Vitals *vitals, const double *values, const double *unknowns,
                         Response response)
{
    return (LifePlan){.values = values,
                      .entries = unknowns,
                      .born = vitals->scenario->values[SLOT_TIME],
                      .response = response,
                      .tolerance = life_tolerance(vitals),
                      .depth = (response == RESPONSE_FULL ? 60 : 28) /
                               (vitals->scenario->coarse ? 2.0 : 1),
                      .most_spans = MOST_SPANS};
}

const System *system_new(Arena *arena, const Vitals *vitals, Error *error)
{
    int stages = vitals->stages, n = stages + vitals->inputs.count;
    System *system = NEW(arena, System);
    *system = (System){.vitals = vitals,
                       .size = n,
                       .linear = n == stages && !vitals->bent,
                       .formulas = NEW_ARRAY(arena, Balance, n),
                       .slopes = NEW_ARRAY(arena, Balance, n * n),
                       .work = NEW(arena, long)};
    for (int i = 0; i < n; i++) {
        Balance *formula = &system->formulas[i];
        if (loop_is_variable(vitals, i))
            *formula = shape_balance(arena, vitals->equations[slot_of(vitals, i) - 1]);
        if (i < stages && vitals->recruits[i]) {
            formula->gain = vitals->recruits[i];
            system->linear = system->linear && is_proportional(arena, vitals, formula->gain);
        }
        for (int k = 0; k < n; k++)
            if (k >= stages || k == i)
                system->slopes[i * n + k] =
                    (Balance){slope_of(arena, formula->gain, slot_of(vitals, k)),
                              slope_of(arena, formula->loss, slot_of(vitals, k))};
    }
    if (vitals->responsive || vitals->bent || vitals->period != 0)
        return system;
    const double nobody[MOST_STAGES] = {0};
    LifePlan plan = plan_for(vitals, vitals->scenario->values, nobody, RESPONSE_FULL);
    system->life = life_follow(arena, vitals, &plan, error);
    return system->life ? system : NULL;
}

void system_values(const System *system, const double *unknowns, double *values)
{
    const Vitals *vitals = system->vitals;
    memcpy(values, vitals->scenario->values, sizeof(double) * MODEL_MAX_SLOTS);
    bool empty = true;
    for (int i = 0; i < system->size; i++) {
        values[slot_of(vitals, i)] = unknowns[i];
        empty = empty && (unknowns[i] == 0 || loop_is_variable(vitals, i));
    }
    for (int s = 0; s < vitals->stages && empty; s++)
        values[vitals->model->stages.items[s].total_slot] = vitals->entered[s] ? TRACE : 0;
}

static double flow_of(const State *state, const Flows *flows, Flow flow, int stage)
{
    const Life *life = state->profile.life;
    int stages = life->vitals->stages;
    double sum = 0;
    for (int c = 0; c < life->columns && c <= stages; c++)
        if (state->profile.amounts[c] != 0)
            sum += state->profile.amounts[c] *
                   creal(flows->at[((int)flow * stages + stage) * life->columns + c]);
    return sum;
}

static void add_flows(const System *system, State *state)
{
    const Vitals *vitals = system->vitals;
    int stages = vitals->stages;
    Flows flows;
    life_transform(state->profile.life, 0, system->size > stages ? FLOW_TOTAL : FLOW_BIRTHS,
                   &flows);
    for (int s = 0; s < stages; s++) {
        const Stage *stage = &vitals->model->stages.items[s];
        state->births[stage->offspring] += flow_of(state, &flows, FLOW_BIRTHS, s);
        if (stage->next >= 0)
            state->gain[stage->next] += flow_of(state, &flows, FLOW_EXIT, s);
        for (int i = stages; i < system->size; i++)
            if (slot_of(vitals, i) == stage->total_slot)
                state->gain[i] = flow_of(state, &flows, FLOW_TOTAL, s);
    }
}

static void add_formulas(const System *system, State *state, const double *unknowns, double *direct)
{
    const Vitals *vitals = system->vitals;
    int stages = vitals->stages, n = system->size;
    for (int i = 0; i < n; i++) {
        const Balance *formula = &system->formulas[i], *slopes = &system->slopes[i * n];
        double *values = state->values;
        if (i < stages) {
            values[vitals->model->births_slot] = state->births[i] == 0 ? TRACE : state->births[i];
            state->loop.recruited[i] = formula->gain ? value_of(slopes[i].gain, values) : 1;
        }
        state->gain[i] +=
            formula->gain || i >= stages ? value_of(formula->gain, values) : state->births[i];
        state->loss[i] = formula->loss ? expr_eval(formula->loss, values) : unknowns[i];
        state->loss_slopes[i * n + i] = !formula->loss;
        for (int k = stages; k < n && formula->gain; k++) {
            state->gain_slopes[i * n + k] = value_of(slopes[k].gain, values);
            state->loss_slopes[i * n + k] = value_of(slopes[k].loss, values);
            direct[i * n + k] = state->gain_slopes[i * n + k] - state->loss_slopes[i * n + k];
        }
    }
}

static void add_slopes(const System *system, State *state)
{
    int n = system->size;
    double complex gain[MOST_UNKNOWNS * MOST_UNKNOWNS];
    Flows flows;
    loop_gain(&state->loop, 0, &flows, gain);
    for (int e = 0; e < n * n; e++)
        if (!loop_is_variable(system->vitals, e / n))
            state->gain_slopes[e] = creal(gain[e]);
}

const State *system_state(Arena *arena, const System *system, const double *unknowns,
                          Response response, Error *error)
{
    const Vitals *vitals = system->vitals;
    int stages = vitals->stages, n = system->size;
    State *state = NEW(arena, State);
    state->gain_slopes = NEW_ARRAY(arena, double, (size_t)(n * n));
    state->loss_slopes = NEW_ARRAY(arena, double, (size_t)(n * n));
    double *direct = NEW_ARRAY(arena, double, (size_t)(n * n)), entries[MOST_STAGES];
    system_values(system, unknowns, state->values);
    bool empty = true;
    for (int s = 0; s < stages; s++)
        empty = empty && unknowns[s] == 0;
    for (int s = 0; s < stages; s++) {
        entries[s] = empty && vitals->bent && vitals->entered[s] ? TRACE : unknowns[s];
        state->profile.amounts[s] = vitals->bent ? 0 : unknowns[s];
    }
    state->profile.amounts[stages] = vitals->bent;
    const Life *life = system->life;
    if (!life && (!empty || vitals->bent || response == RESPONSE_FULL)) {
        LifePlan plan = plan_for(vitals, state->values, entries, response);
        life = life_follow(arena, vitals, &plan, error);
        if (!life)
            return NULL;
        *system->work += life->spans.count * (40L * stages + (response ? stages * n * n / 8 : 0));
    }
    if (!empty && life->floor >= 0) {
        error_set(error, NULL, 0, "members breed for ever, so their births are never steady");
        return NULL;
    }
    state->profile.life = life;
    state->loop = (Loop){life, n, .direct = n > stages ? direct : NULL, .work = system->work};
    if (life)
        add_flows(system, state);
    add_formulas(system, state, unknowns, direct);
    if (life && response)
        add_slopes(system, state);
    return state;
}

const Loop *system_birth_loop(Arena *arena, const System *system, const double *unknowns,
                              Error *error)
{
    const Vitals *vitals = system->vitals;
    const State *state = system_state(arena, system, unknowns, RESPONSE_NONE, error);
    if (!state)
        return NULL;
    LifePlan plan = plan_for(vitals, state->values, unknowns, RESPONSE_FULL);
    plan.response = RESPONSE_NONE;
    Loop *loop = arena_copy(arena, &state->loop, 1, sizeof *loop);
    loop->life = life_follow(arena, vitals, &plan, error);
    loop->size = vitals->stages;
    loop->direct = NULL;
    return loop->life ? loop : NULL;
}
