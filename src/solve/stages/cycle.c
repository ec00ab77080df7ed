/* Reads from a stage model what every run of it needs, whatever its step. */
#include "solve/stages/cycle.h"

#include <math.h>

/* With no age limit, a life counts as over at this hazard, which 1 in 150 survive. */
static const double LIFE_HAZARD = 5;

static const double NARROWEST_FRONT = 1e-12; /* of the range */
static const double CLEAR_OF_JUMPS = 1e3;    /* times that */

static bool is_loss(const RateTerm *term)
{
    return term->role == ROLE_MORTALITY || term->role == ROLE_HARVEST;
}

bool term_is_varying_loss(const RateTerm *term)
{
    return is_loss(term) && (!term->steady || term->tangled);
}

/* A last age that nobody comes near is no limit, and says nothing of the step that is needed. */
static bool is_beyond_reach(Arena *arena, const Scenario *scenario, const Stage *stage, double last,
                            double span)
{
    if (last < 16 * span || stage->inflow.expr)
        return false;
    if (!stage->initial.expr)
        return true;
    AgeFunction initial = profile_new(arena, scenario, stage->initial.expr, INFINITY);
    return last > 16 * (profile_reach(&initial) + span);
}

static bool read_stage(Arena *arena, LifeCycle *cycle, int s, double span, Error *error)
{
    const Scenario *scenario = cycle->scenario;
    const Stage *stage = &scenario->model->stages.items[s];
    double last = scenario_last_age(scenario, s);
    if (!(last > 0))
        return fail_at(error, stage->max_age.source, "max_age must be above 0, but is %s",
                       number_text(last, 6).text);
    if (is_beyond_reach(arena, scenario, stage, last, span))
        last = INFINITY;
    cycle->last_ages[s] = last;

    const Expr *zero = expr_number(arena, 0), *steady = zero;
    int k = cycle->first_term[s];
    for (; k < cycle->terms.count && cycle->terms.items[k].stage == s; k++) {
        const RateTerm *term = &cycle->terms.items[k];
        cycle->shapes[k] = profile_new(arena, scenario, term->shape, last);
        cycle->tangled |= term->tangled;
        if (is_loss(term) && !term_is_varying_loss(term))
            steady = expr_binary(arena, OP_ADD, steady, term->shape);
        if (term->role == ROLE_INFLOW || (term_is_varying_loss(term) && !term->flat))
            cycle->mixed[s] = true;
        if (term->source >= 0)
            cycle->mixed[term->source] = true;
    }
    cycle->first_term[s + 1] = k;
    cycle->mortality[s] = profile_new(arena, scenario, steady, last);
    cycle->initial[s] =
        profile_new(arena, scenario, stage->initial.expr ? stage->initial.expr : zero, last);
    return true;
}

/* How far up the ages a stage with no limit must be followed from the start. */
static bool find_reach(LifeCycle *cycle, int s, Error *error)
{
    const Stage *stage = &cycle->scenario->model->stages.items[s];
    cycle->first_reach = fmax(cycle->first_reach, profile_reach(&cycle->initial[s]));
    if (isinf(cycle->first_reach))
        return fail_at(error, stage->initial.source,
                       "with no max_age, initial must fall to 0 with age, as exp(-age) does");
    for (int k = cycle->first_term[s]; k < cycle->first_term[s + 1]; k++) {
        const RateTerm *term = &cycle->terms.items[k];
        if (term->role != ROLE_INFLOW)
            continue;
        double reach = term->source >= 0 ? cycle->last_ages[term->source] : INFINITY;
        if (term->source < 0 && !term->tangled && isinf(reach = profile_reach(&cycle->shapes[k])))
            return fail_at(error, stage->inflow.source,
                           "with no max_age, inflow must fall to 0 with age, as exp(-age) does");
        if (term->tangled && term->source < 0) { /* it may read any stage, and any age */
            reach = profile_reach(&cycle->shapes[k]);
            for (int other = 0; other < cycle->stage_count; other++)
                if (isfinite(cycle->last_ages[other]))
                    reach = fmax(reach, cycle->last_ages[other]);
        }
        if (isfinite(reach))
            cycle->least_reach = fmax(cycle->least_reach, reach);
    }
    cycle->first_reach = fmax(cycle->first_reach, cycle->least_reach);
    return true;
}

/* The shortest resolved stretch of the time or the age; INFINITY if the whole range is resolved. */
static double narrowest_front(Arena *arena, const Scenario *scenario, const Expr *shape, int slot,
                              Range range)
{
    enum { MOST_STRETCHES = 200, SUBDIVISIONS = 8 };
    FeaturePlan plan = {.kinds = FEATURE_FRONT,
                        .slot = slot,
                        .depth = DEPTH_ROUNDED_AWAY,
                        .folds = FOLDS_NOTICED / SUBDIVISIONS,
                        .finest = NARROWEST_FRONT * (range.hi - range.lo),
                        .values = scenario->values,
                        .varying = scenario->model->first_parameter};
    plan.unknown_first = 1;
    plan.unknown_end = 1 + scenario->model->variable_count;
    Features *fronts = features_new(arena, &shape, 1, &plan);
    double narrowest = INFINITY, x = range.lo, before = INFINITY;
    for (int i = 0; fronts && i < MOST_STRETCHES && x < range.hi; i++) {
        double next = features_next(fronts, scenario->values, x, range.hi, NULL);
        /* A front takes several stretches of like length; a jump takes one, of the least. */
        double length = next - x;
        if (next < range.hi && length < 2 * before && before < 2 * length &&
            length > CLEAR_OF_JUMPS * plan.finest)
            narrowest = fmin(narrowest, SUBDIVISIONS * length);
        before = length;
        x = next;
    }
    return narrowest;
}

static bool lets_newborns_breed(const LifeCycle *cycle, int k)
{
    const RateTerm *term = &cycle->terms.items[k];
    return term->role == ROLE_FERTILITY &&
           cycle->scenario->model->stages.items[term->stage].offspring == term->stage &&
           profile_at(&cycle->shapes[k], 0) > 0;
}

static void find_narrowest(Arena *arena, LifeCycle *cycle, double span)
{
    const Scenario *scenario = cycle->scenario;
    double start = scenario->values[SLOT_TIME];
    Range times = {start, start + span};
    cycle->narrowest = cycle->briefest = INFINITY;
    for (int k = 0; k < cycle->terms.count && span > 0; k++) {
        const RateTerm *term = &cycle->terms.items[k];
        if (!scenario->coarse && lets_newborns_breed(cycle, k))
            cycle->briefest = fmin(
                cycle->briefest, narrowest_front(arena, scenario, term->factor, SLOT_TIME, times));
        if (!term->tangled)
            continue;
        double last = cycle->last_ages[term->stage];
        Range ages = {0, isfinite(last) ? last : cycle->first_reach + span};
        double in_time = narrowest_front(arena, scenario, term->shape, SLOT_TIME, times);
        double in_age =
            narrowest_front(arena, scenario, term->shape, scenario->model->age_slot, ages);
        cycle->narrowest = fmin(cycle->narrowest, fmin(in_time, in_age));
    }
}

bool life_cycle_read(Arena *arena, const Scenario *scenario, double span, LifeCycle *cycle,
                     Error *error)
{
    const Model *model = scenario->model;
    *cycle = (LifeCycle){.scenario = scenario,
                         .stage_count = model->stages.count,
                         .terms = stages_terms(arena, model)};
    span = fmax(span, scenario->ranges[SLOT_TIME].hi - scenario->ranges[SLOT_TIME].lo);
    cycle->shapes = NEW_ARRAY(arena, AgeFunction, cycle->terms.count);
    for (int s = 0; s < cycle->stage_count; s++)
        if (!read_stage(arena, cycle, s, span, error))
            return false;
    for (int s = 0; s < cycle->stage_count; s++) {
        double life = cycle->last_ages[s];
        if (isinf(life)) {
            if (!find_reach(cycle, s, error))
                return false;
            life = fmin(profile_age_at(&cycle->mortality[s], LIFE_HAZARD), span);
            life = fmax(life, cycle->first_reach / 16);
        }
        cycle->life = fmax(cycle->life, life);
        cycle->any_mixed |= cycle->mixed[s];
    }
    if (!(cycle->life > 0))
        cycle->life = 1;
    find_narrowest(arena, cycle, span);
    return true;
}
