/* Growth at low density. */
#include "solve/renewal/findings.h"

#include "solve/renewal/indirect.h"

#include <math.h>

enum { WANTED_ROOTS = 6, FIRST_PHASES = 8, MOST_SPANS = 4000 };
#define MORE_THAN_A_TRACE 1e-40 /* so it cannot be the offspring of TRACE */
#define PERIODIC_TOLERANCE 1e-6 /* by default, with rates that repeat */
#define TRACE 1e-100            /* entries that stand for low density where rates are not linear */

/* Limits on periodic rates: the spans kept, and the spans swept for each trial rate. */
enum { PERIODIC_SPANS = 3000, PERIODIC_WORK = 40000 };

Findings *findings_of(Study *study, Error *error)
{
    if (study->renewal)
        return study->renewal->findings;
    Findings *findings = NEW(study->arena, Findings);
    findings->arena = study->arena;
    findings->vitals = vitals_new(study->arena, &study->scenario, error);
    findings->system = findings->vitals ? system_new(study->arena, findings->vitals, error) : NULL;
    if (!findings->system)
        return NULL;
    struct Renewal *renewal = NEW(study->arena, struct Renewal);
    renewal->findings = findings;
    study->renewal = renewal;
    return findings;
}

/* Whether a rate or a `recruits` reads a variable that has an equation. */
static bool feels_variables(const Vitals *vitals)
{
    int stages = vitals->stages;
    for (int k = 0; k < vitals->slopes.count; k++)
        if (loop_is_variable(vitals, vitals->slopes.items[k].by))
            return true;
    for (int s = 0; s < stages; s++)
        if (vitals->recruits[s] &&
            expr_reads(vitals->recruits[s], 1, vitals->model->equation_count + 1))
            return true;
    return false;
}

/* Nobody in any stage, and the variables where they settle without them, or else at their start. */
static bool find_low_density(Findings *findings, double *unknowns, Error *error)
{
    const Vitals *vitals = findings->vitals;
    SteadySolutions found = {0};
    if (feels_variables(vitals) && !vitals->forced &&
        !system_solve(findings->arena, findings->system, SEARCH_BACKGROUND, &found, error))
        return false;
    for (int i = 0; i < findings->system->size; i++)
        unknowns[i] = found.count ? found.items[0][i]
                      : loop_is_variable(vitals, i)
                          ? vitals->scenario->values[vitals->inputs.items[i - vitals->stages]]
                          : 0;
    return true;
}

static bool is_open(const Findings *findings, const Life *life, double *values)
{
    const Vitals *vitals = findings->vitals;
    values[vitals->model->births_slot] = 0;
    Profile unborn = {.life = life};
    unborn.amounts[vitals->stages] = 1;
    for (int s = 0; s < vitals->stages; s++)
        if ((vitals->recruits[s] && expr_eval(vitals->recruits[s], values) > MORE_THAN_A_TRACE) ||
            (vitals->bent && life_flow(&unborn, FLOW_TOTAL, s, 0, true) > MORE_THAN_A_TRACE))
            return true;
    return false;
}

static double generation_guess(const Lineage *lineage)
{
    const Life *life = lineage->lives[0];
    double memory = life_memory(life, 0);
    return memory > 0 ? memory / 2 : life->spans.items[0].width;
}

/* Doubles the phases until the rate stops moving. */
static const Lineage *refine(Findings *findings, const LifePlan *plan, const Lineage *lineage,
                             double generation, Error *error)
{
    const Scenario *scenario = findings->vitals->scenario;
    double tolerance = scenario->tolerance > 0 ? scenario->tolerance : PERIODIC_TOLERANCE;
    double before = INFINITY;
    findings->rate_error = NAN;
    while (lineage->phases < MOST_PHASES && !isnan(findings->rate) && !scenario->coarse) {
        int phases = 2 * lineage->phases, spans = phases * lineage->lives[0]->spans.count;
        if (phases > 2 * FIRST_PHASES &&
            (spans > PERIODIC_SPANS || spans * phases / 2 > PERIODIC_WORK))
            break;
        lineage = lineage_new(findings->arena, findings->vitals, plan, phases, lineage, error);
        if (!lineage)
            return NULL;
        double rate = lineage_rate(lineage, findings->rate, &generation);
        double change = fabs(rate - findings->rate), size = fabs(rate) + 1 / generation;
        findings->rate = rate;
        /* Around a jump, two grids can agree by luck; three hardly do. */
        findings->rate_error = isinf(before) ? change : fmax(change, before / 4);
        if (findings->rate_error < tolerance * size * (isinf(before) ? 0.1 : 1))
            break;
        before = change;
    }
    return lineage;
}

static bool follow_lineage(Findings *findings, double depth, Error *error)
{
    const Vitals *vitals = findings->vitals;
    double unknowns[MOST_UNKNOWNS], values[MODEL_MAX_SLOTS], entries[MOST_STAGES];
    if (!find_low_density(findings, unknowns, error))
        return false;
    system_values(findings->system, unknowns, values);
    for (int s = 0; s < vitals->stages; s++)
        entries[s] = vitals->bent && vitals->entered[s] ? TRACE : 0;
    bool periodic = vitals->period > 0;
    LifePlan plan = {values, entries,
                     .tolerance = fmax(life_tolerance(vitals), periodic ? PERIODIC_TOLERANCE : 0),
                     .depth = depth, .most_spans = periodic ? PERIODIC_SPANS / 3 : MOST_SPANS};
    Lineage *lineage =
        lineage_new(findings->arena, vitals, &plan, periodic ? FIRST_PHASES : 1, NULL, error);
    if (!lineage)
        return false;
    findings->open = is_open(findings, lineage->lives[0], values);
    if (!findings->open && !vitals->forced &&
        !indirect_find(findings->arena, findings->system, unknowns, &lineage->indirect, error))
        return false;
    if (lineage->indirect)
        lineage->floor = fmax(lineage->floor, lineage->indirect->floor);
    bool breeds = !findings->open && !lineage->boundless &&
                  lineage_factor(lineage, fmax(0, 2 * lineage->floor)) > 0;
    double generation = generation_guess(lineage);
    findings->rate = breeds ? lineage_rate(lineage, 0, &generation) : NAN;
    if (breeds && isnan(findings->rate) && lineage->truncated && depth < 600)
        return follow_lineage(findings, 3 * depth, error);
    findings->lineage = periodic ? refine(findings, &plan, lineage, generation, error) : lineage;
    return findings->lineage;
}

Findings *findings_with_rate(Study *study, Error *error)
{
    Findings *findings = findings_of(study, error);
    if (!findings || findings->lineage)
        return findings;
    const Vitals *vitals = findings->vitals;
    if (isnan(vitals->period) || (vitals->forced && feels_variables(vitals))) {
        error_set(error, NULL, 0, "the model changes with time%s, so its long run is not analysed",
                  isnan(vitals->period) ? " and does not repeat" : " and has equations");
        return NULL;
    }
    return follow_lineage(findings, vitals->period > 0 ? 24 : 66, error) ? findings : NULL;
}

bool renewal_rate(Study *study, double *rate, Error *error)
{
    const Findings *findings = findings_with_rate(study, error);
    *rate = findings ? findings->rate : NAN;
    if (findings && findings->lineage->boundless)
        *rate = INFINITY;
    return findings != NULL;
}

const Growth *renewal_growth(Study *study, Error *error)
{
    Findings *findings = findings_with_rate(study, error);
    if (!findings || findings->growth)
        return findings ? findings->growth : NULL;
    Growth *growth = NEW(findings->arena, Growth);
    *growth = (Growth){.R0 = findings->open ? NAN : lineage_factor(findings->lineage, 0),
                       .rate = findings->rate,
                       .generation_time = NAN,
                       .period = findings->vitals->period,
                       .accuracy = findings->rate_error};
    if (findings->lineage->boundless && growth->R0 > 0)
        growth->R0 = growth->rate = INFINITY;
    if (growth->R0 > 0 && isfinite(growth->R0))
        growth->generation_time = lineage_generation_time(findings->lineage);
    findings->growth = growth;
    return growth;
}

Loop findings_lotka(const Findings *findings)
{
    Loop loop = {.life = findings->lineage->lives[0],
                 .size = findings->vitals->stages,
                 .work = findings->system->work};
    for (int s = 0; s < loop.size; s++)
        loop.recruited[s] = findings->lineage->recruited[s];
    return loop;
}

const Roots *renewal_roots(Study *study, Error *error)
{
    Findings *findings = findings_with_rate(study, error);
    if (!findings || findings->roots)
        return findings ? findings->roots : NULL;
    if (findings->vitals->period != 0) {
        error_set(error, NULL, 0, "Lotka's equation is for rates that do not change with time");
        return NULL;
    }
    Roots *roots = NEW(findings->arena, Roots);
    Loop loop = findings_lotka(findings);
    roots->edge = NAN;
    if (!isnan(findings->rate) && findings->lineage->indirect) {
        /* Lotka's equation knows only mothers, so it has no further roots to give. */
        LIST_PUSH(findings->arena, roots->list, (Complex){findings->rate, 0});
        roots->edge = findings->rate;
    } else if (!isnan(findings->rate)) {
        *roots = loop_roots(findings->arena, &loop, findings->rate, WANTED_ROOTS);
    }
    findings->roots = roots;
    return roots;
}
