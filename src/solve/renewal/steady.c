/* Steady states, their stability, and what `recruits` does to it. */
#include "solve/renewal/findings.h"

#include <math.h>

/* In a total; empty stages are given a trace to measure slopes by. */
#define MORE_THAN_A_TRACE 1e-40
#define SINGULAR 1e-9 /* a characteristic value within the error of a life */
#define NO_LOSS 1e-14 /* per cycle, but for rounding */
#define ON_AXIS 1e-8  /* in a root's real part, times the longest age that matters */

static Findings *findings_unforced(Study *study, Error *error)
{
    Findings *findings = findings_of(study, error);
    if (findings && findings->vitals->forced) {
        error_set(error, NULL, 0, "the model changes with time, so it has no steady state");
        return NULL;
    }
    return findings;
}

/* `unknowns` becomes part of `steady`. */
static bool describe(const Findings *findings, double *unknowns, Steady *steady, Error *error)
{
    const Model *model = findings->vitals->model;
    Arena *scratch = arena_new();
    const State *state = system_state(scratch, findings->system, unknowns, RESPONSE_NONE, error);
    *steady = (Steady){.at = NEW_ARRAY(findings->arena, double, model->variable_count)};
    steady->unknowns = unknowns;
    for (int i = 0; state && i < model->equation_count; i++)
        steady->at[i] = findings->vitals->equations[i] ? state->values[i + 1] : NAN;
    for (int s = 0; state && state->profile.life && s < model->stages.count; s++) {
        double total = life_flow(&state->profile, FLOW_TOTAL, s, 0, true);
        bool present = total > MORE_THAN_A_TRACE || unknowns[s] > 0; /* and not just a trace */
        steady->at[model->stages.items[s].total_slot - 1] = present ? total : 0;
        steady->births += state->births[s];
        steady->populated = steady->populated || present;
    }
    bool known = state;
    arena_free(scratch);
    return known;
}

bool renewal_fullest(Study *study, const Steady **steady, Error *error)
{
    Findings *findings = findings_unforced(study, error);
    if (!findings)
        return false;
    if (!findings->fullest_found) {
        SteadySolutions *found = NEW(findings->arena, SteadySolutions);
        Steady *fullest = NEW(findings->arena, Steady);
        if (!system_solve(findings->arena, findings->system, SEARCH_FULLEST, found, error) ||
            (found->count && !describe(findings, found->items[0], fullest, error)))
            return false;
        findings->fullest_found = found;
        findings->fullest = found->count ? fullest : NULL;
    }
    *steady = findings->fullest;
    return true;
}

const SteadyStates *renewal_steady_states(Study *study, Error *error)
{
    Findings *findings = findings_unforced(study, error);
    if (!findings || findings->steady_states)
        return findings ? findings->steady_states : NULL;
    SteadyStates *states = NEW(findings->arena, SteadyStates);
    SteadySolutions found;
    if (!system_solve(findings->arena, findings->system, SEARCH_ALL, &found, error))
        return NULL;
    for (int i = found.count - 1; i >= 0; i--) {
        Steady steady;
        if (!describe(findings, found.items[i], &steady, error))
            return NULL;
        LIST_PUSH(findings->arena, states->list, steady);
    }
    states->by_start = found.by_start;
    states->continuum = found.by_start || found.line;
    if (findings->system->linear) {
        const Growth *growth = renewal_growth(study, error);
        if (!growth)
            return NULL;
        /* Populations that live side by side may each have an R0, and a lesser one may be 1. */
        Loop loop = findings_lotka(findings);
        states->continuum = loop.life->floor < 0 && cabs(loop_characteristic(&loop, 0)) < SINGULAR;
        states->complete = !states->continuum && isfinite(growth->R0);
    }
    findings->steady_states = states;
    return states;
}

/* Whether some members never die, so that their number need not return to what it was. */
static bool has_immortals(const Life *life)
{
    for (int s = 0; s < life->vitals->stages; s++)
        if (life->cycle_survival[s] > 1 - NO_LOSS)
            return true;
    return false;
}

/* The characteristic function is positive far to the right, so a change of sign is a real root. */
static bool has_growing_root(const Loop *loop, double margin)
{
    return (margin > loop->life->floor && creal(loop_characteristic(loop, margin)) < 0) ||
           loop_count_roots(loop, margin) > 0;
}

static void judge(const Loop *loop, const Steady *steady, SteadyStability *verdict)
{
    const Roots *roots = &verdict->roots;
    const Complex *leader = roots->list.count ? &roots->list.items[0] : NULL;
    /* A root this close to the axis could lie on either side. */
    double memory = life_memory(loop->life, 0);
    double margin = ON_AXIS / (memory > 0 ? memory : loop->life->spans.items[0].width);
    bool grows = leader ? leader->re > margin : has_growing_root(loop, margin);
    bool decays = leader ? leader->re < -margin
                         : roots->edge < -margin || loop_count_roots(loop, -margin) == 0;
    bool waves = leader && leader->im != 0;
    if (grows) {
        verdict->stability = STABILITY_UNSTABLE;
        verdict->kind = waves ? "unstable, with growing waves" : "unstable";
    } else if (decays && (steady->populated || !has_immortals(loop->life))) {
        verdict->stability = STABILITY_STABLE;
        verdict->kind = waves ? "stable, with fading waves" : "stable";
    } else {
        verdict->stability = STABILITY_UNDETERMINED;
        verdict->kind = "undetermined";
    }
}

/* Where nobody dies at low density, totals have no transform; but births alone can show growth. */
static SteadyStability *judge_by_births(Arena *scratch, const Findings *findings,
                                        const Steady *steady, int roots)
{
    Error ignored;
    const Loop *loop = system_birth_loop(scratch, findings->system, steady->unknowns, &ignored);
    if (!loop)
        return NULL;
    SteadyStability *verdict = NEW(findings->arena, SteadyStability);
    verdict->roots = loop_roots(findings->arena, loop, NAN, roots);
    judge(loop, steady, verdict);
    return verdict->stability == STABILITY_UNSTABLE ? verdict : NULL;
}

const SteadyStability *renewal_verdict(Study *study, const Steady *steady, int roots, Error *error)
{
    Findings *findings = findings_unforced(study, error);
    if (!findings ||
        (findings->verdict && steady == findings->fullest && roots <= findings->roots_sought))
        return findings ? findings->verdict : NULL;
    Arena *scratch = arena_new();
    const State *state =
        system_state(scratch, findings->system, steady->unknowns, RESPONSE_FULL, error);
    SteadyStability *verdict = state ? NEW(findings->arena, SteadyStability) : NULL;
    if (!state && !steady->populated) {
        verdict = judge_by_births(scratch, findings, steady, roots);
    } else if (verdict && findings->vitals->shifting && steady->populated) {
        *verdict =
            (SteadyStability){STABILITY_UNDETERMINED, "undetermined", .roots.edge = INFINITY};
    } else if (verdict) {
        verdict->roots = loop_roots(findings->arena, &state->loop, NAN, roots);
        judge(&state->loop, steady, verdict);
    }
    arena_free(scratch);
    if (steady == findings->fullest) {
        findings->verdict = verdict;
        findings->roots_sought = roots;
    }
    return verdict;
}

bool renewal_has_recruits(const Model *model)
{
    for (int s = 0; s < model->stages.count; s++)
        if (model->stages.items[s].recruits.expr)
            return true;
    return false;
}

/* Or -1 with an error. */
static int recruiting_stage(const Vitals *vitals, Error *error)
{
    int stage = -1, count = 0;
    for (int s = 0; s < vitals->stages; s++)
        if (vitals->recruits[s]) {
            stage = s;
            count++;
        }
    if (count != 1)
        error_set(error, NULL, 0, "gamma needs one stage with 'recruits', but the model has %d",
                  count);
    return count == 1 ? stage : -1;
}

bool renewal_gamma(Study *study, double *gamma, Error *error)
{
    const Findings *findings = findings_unforced(study, error);
    int stage = findings ? recruiting_stage(findings->vitals, error) : -1;
    const Steady *steady;
    if (stage < 0 || !renewal_fullest(study, &steady, error))
        return false;
    *gamma = NAN;
    if (!steady || !steady->populated)
        return true;
    Arena *scratch = arena_new();
    const State *state =
        system_state(scratch, findings->system, steady->unknowns, RESPONSE_NONE, error);
    bool known = state;
    if (known) {
        double values[MODEL_MAX_SLOTS];
        system_values(findings->system, steady->unknowns, values);
        values[findings->vitals->model->births_slot] = state->births[stage];
        *gamma = 1 - state->births[stage] * state->loop.recruited[stage] /
                         expr_eval(findings->vitals->recruits[stage], values);
    }
    arena_free(scratch);
    return known;
}

bool renewal_onset(Study *study, double ceiling, Onset *onset, Error *error)
{
    Findings *findings = findings_unforced(study, error);
    int stage = findings ? recruiting_stage(findings->vitals, error) : -1;
    if (stage < 0)
        return false;
    const System *system = findings->system;
    if (!system->life || system->size > findings->vitals->stages)
        return fail(error,
                    "the critical gamma is worked out only if density acts through births alone");
    if (!findings->onset || findings->ceiling != ceiling) {
        Loop loop = {.life = system->life, .size = system->size, .work = system->work};
        for (int s = 0; s < loop.size; s++)
            loop.recruited[s] = 1;
        Onset *found = NEW(findings->arena, Onset);
        *found = loop_onset(&loop, stage, ceiling);
        findings->onset = found;
        findings->ceiling = ceiling;
    }
    *onset = *findings->onset;
    return true;
}
