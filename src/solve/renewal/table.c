/* The life table and the stable ages. With periodic rates they are means over the period, weighted
 * by the births at each phase. */
#include "solve/renewal/findings.h"

#include <math.h>

#define SAME_AGE 1e-9 /* relative: two ways into a stage that differ by rounding */

static double mixture_flow(const Mixture *mixture, Flow flow, int stage, double age, bool beyond)
{
    double sum = 0;
    for (int j = 0; j < mixture->count && (beyond || age >= 0); j++)
        sum += life_flow(&mixture->profiles[j], flow, stage, fmax(age, 0), beyond);
    return sum < 0 ? 0 : sum;
}

static const Mixture *weigh(Mixture *mixture)
{
    for (int s = 0; s < mixture->profiles[0].life->vitals->stages; s++)
        mixture->size += mixture_flow(mixture, FLOW_TOTAL, s, 0, true);
    return mixture;
}

static const Mixture *mixture_new(const Findings *findings, const double *entries, double discount)
{
    int phases = findings->lineage->phases;
    Mixture *mixture = NEW(findings->arena, Mixture);
    *mixture = (Mixture){phases, NEW_ARRAY(findings->arena, Profile, phases), 0};
    for (int j = 0; j < phases; j++) {
        mixture->profiles[j] = (Profile){findings->lineage->lives[j], .discount = discount};
        for (int s = 0; s < findings->vitals->stages; s++)
            mixture->profiles[j].amounts[s] = entries[s * phases + j];
    }
    return weigh(mixture);
}

static const Mixture *newborn_of(Study *study, Error *error)
{
    Findings *findings = findings_with_rate(study, error);
    if (findings && !findings->newborn) {
        double rate = isnan(findings->rate) ? 0 : findings->rate;
        findings->newborn =
            mixture_new(findings, lineage_survivors(findings->arena, findings->lineage, rate), 0);
    }
    return findings ? findings->newborn : NULL;
}

static const Mixture *growing_of(Study *study, Error *error)
{
    static const Mixture none = {.size = NAN};
    Findings *findings = findings_with_rate(study, error);
    if (!findings || isnan(findings->rate))
        return findings ? &none : NULL;
    if (!findings->growing) {
        Pedigree pedigree = lineage_pedigree(findings->arena, findings->lineage, findings->rate);
        findings->growing = mixture_new(findings, pedigree.entries, findings->rate);
        findings->worth = pedigree.worth;
    }
    return findings->growing;
}

static const Mixture *settled_of(Study *study, Error *error)
{
    Findings *findings = findings_of(study, error);
    if (!findings || findings->settled)
        return findings ? findings->settled : NULL;
    const Steady *steady = NULL;
    if (!findings->vitals->forced && !renewal_fullest(study, &steady, error))
        return NULL;
    if (!steady || !steady->populated) {
        /* A population that dies out does so at low density; one that grows does not stay there. */
        const Mixture *growing = growing_of(study, error);
        bool leaves = !findings->system->linear && findings->rate > 0 &&
                      (findings->vitals->responsive || renewal_has_recruits(study->scenario.model));
        if (growing && leaves && findings->vitals->forced) {
            error_set(error, NULL, 0,
                      "the long run is not analysed where both seasons and density set the rates");
            return NULL;
        }
        return findings->settled = growing;
    }
    const State *state =
        system_state(findings->arena, findings->system, steady->unknowns, RESPONSE_NONE, error);
    if (!state)
        return NULL;
    Mixture *mixture = NEW(findings->arena, Mixture);
    *mixture = (Mixture){1, arena_copy(findings->arena, &state->profile, 1, sizeof(Profile)), 0};
    return findings->settled = weigh(mixture);
}

/* Sets or confirms the age since birth at which `stage` begins. */
static bool begins_at(double *offsets, int stage, double age)
{
    if (isnan(offsets[stage]))
        offsets[stage] = age;
    return isnan(age) || fabs(offsets[stage] - age) <= SAME_AGE * age;
}

static bool find_offsets(const Vitals *vitals, double *offsets, Error *error)
{
    const Stage *stages = vitals->model->stages.items;
    int count = vitals->stages, confused = -1;
    for (int s = 0; s < count; s++)
        offsets[s] = stages[s].recruits.expr || (s == 0 && !vitals->entered[s]) ? 0 : NAN;
    for (int s = 0; s < count; s++)
        if (stages[s].fertility.expr)
            offsets[stages[s].offspring] = 0;
    for (int round = 0; round < count; round++) {
        for (int s = 0; s < count; s++)
            if (stages[s].next >= 0 && isfinite(vitals->last_age[s]) &&
                !begins_at(offsets, stages[s].next, offsets[s] + vitals->last_age[s]))
                confused = stages[s].next;
        for (int k = 0; k < vitals->slopes.count; k++) {
            Slope slope = vitals->slopes.items[k];
            if (!slope.of_births && slope.by < count && !vitals->entered[slope.stage])
                begins_at(offsets, slope.stage, offsets[slope.by]);
        }
    }
    for (int s = 0; s < count; s++)
        offsets[s] = isnan(offsets[s]) ? 0 : offsets[s];
    return confused < 0 ||
           fail(error, "%s is entered at more than one age, so the age since birth is not known",
                stages[confused].name);
}

typedef struct {
    const Mixture *(*population)(Study *study, Error *error);
    Flow flow;
    bool beyond, per_head;
} Recipe;

static const Recipe recipes[] = {
    [LIFE_SURVIVAL] = {newborn_of, FLOW_TOTAL, false, false},
    [LIFE_MATERNITY] = {newborn_of, FLOW_BIRTHS, false, false},
    [LIFE_YEARS_BEYOND] = {newborn_of, FLOW_TOTAL, true, false},
    [LIFE_REPRODUCTIVE_VALUE] = {growing_of, FLOW_BIRTHS, true, false},
    [LIFE_STABLE_DENSITY] = {settled_of, FLOW_TOTAL, false, true},
    [LIFE_SHARE_BEYOND] = {settled_of, FLOW_TOTAL, true, true},
    [LIFE_CATCH_BEYOND] = {settled_of, FLOW_CATCH, true, true},
};

/* Fisher's: the discounted worth of the births to come, for each one alive. */
static double reproductive_value(const Findings *findings, const double *offsets, double age)
{
    double worth = 0, alive = 0;
    for (int s = 0; s < findings->vitals->stages; s++) {
        worth += findings->worth[findings->vitals->model->stages.items[s].offspring] *
                 mixture_flow(findings->growing, FLOW_BIRTHS, s, age - offsets[s], true);
        alive += mixture_flow(findings->growing, FLOW_TOTAL, s, age - offsets[s], false);
    }
    return alive > 0 ? worth / alive : 0;
}

bool renewal_measure(Study *study, LifeMeasure measure, double age, double *value, Error *error)
{
    const Recipe *recipe = &recipes[measure];
    const Mixture *mixture = recipe->population(study, error);
    if (!mixture)
        return false;
    const Findings *findings = study->renewal->findings;
    double offsets[MOST_STAGES] = {0};
    if (age > 0 || !recipe->beyond || measure == LIFE_REPRODUCTIVE_VALUE)
        if (!find_offsets(findings->vitals, offsets, error))
            return false;
    *value = NAN;
    if (!mixture->count || isnan(age) || (recipe->per_head && isinf(mixture->size)))
        return true;
    age = fmin(age, 1e300);
    if (measure == LIFE_REPRODUCTIVE_VALUE) {
        *value = reproductive_value(findings, offsets, age);
        return mixture->count == 1 ||
               fail(error, "reproductive value is for rates that do not change with time");
    }
    *value = 0;
    for (int s = 0; s < findings->vitals->stages; s++)
        *value += mixture_flow(mixture, recipe->flow, s, age - offsets[s], recipe->beyond);
    if (recipe->per_head)
        *value /= mixture->size;
    return true;
}

bool renewal_reaching(Study *study, int stage, double *share, Error *error)
{
    const Mixture *newborn = newborn_of(study, error);
    if (!newborn)
        return false;
    if (study->renewal->findings->vitals->fed[stage])
        return fail(error, "%s is entered at every age, by its inflow",
                    study->scenario.model->stages.items[stage].name);
    *share = 0;
    for (int j = 0; j < newborn->count; j++)
        *share += newborn->profiles[j].amounts[stage];
    return true;
}

static void fill_group(Arena *arena, const Mixture *mixture, int stage, AgeGroup *group)
{
    group->stable = NEW_ARRAY(arena, double, group->bins);
    double older = mixture_flow(mixture, FLOW_TOTAL, stage, group->edges[0], true);
    for (int bin = 0; bin < group->bins; bin++) {
        double rest = mixture_flow(mixture, FLOW_TOTAL, stage, group->edges[bin + 1], true);
        group->stable[bin] = fmax(0, older - rest) / mixture->size;
        older = rest;
    }
}

bool renewal_fill_stable(Arena *arena, const Scenario *scenario, Census *census)
{
    Arena *scratch = arena_new();
    Error ignored;
    Study *study = &(Study){.arena = scratch, .scenario = *scenario};
    /* With seasons, no one distribution is ever settled on. */
    const Findings *findings = findings_of(study, &ignored);
    const Mixture *mixture =
        findings && findings->vitals->period == 0 ? settled_of(study, &ignored) : NULL;
    bool exists = mixture && mixture->size > 0 && isfinite(mixture->size) &&
                  census->groups.count == scenario->model->stages.count;
    for (int s = 0; exists && s < census->groups.count; s++)
        fill_group(arena, mixture, s, &census->groups.items[s]);
    arena_free(scratch);
    return exists;
}
