/* Densities over one span, by collocation at the Gauss points with each stage's own losses as an
 * integrating factor. Inflows are iterated (Picard), which takes one pass for each link of a chain.
 * A span passes when the last Legendre coefficients of everything in it are small. */
#include "solve/renewal/span.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_PASSES = 24 };
#define CONVERGED 1e-13   /* relative change in a sweep */
#define BIRTHS_SLACK 1e-4 /* of the births so far: an error is judged against at least this */
#define LEAST_BIRTHS 1e-6 /* and this, before there are any */
#define LEAST_HAZARD 1e-2 /* the same for a loss over one span */

static const double MOST_HAZARD = 5, HOPELESS_HAZARD = 500;

Draft draft_new(Arena *arena, const Vitals *vitals, const LifePlan *plan)
{
    int stages = vitals->stages;
    Draft draft = {.vitals = vitals,
                   .plan = plan,
                   .channels = NEW_ARRAY(arena, Samples, vitals->channels),
                   .density = NEW_ARRAY(arena, Samples, stages),
                   .transfer = NEW_ARRAY(arena, Samples, stages * stages),
                   .forcing = NEW_ARRAY(arena, Samples, stages * vitals->inputs.count + 1),
                   .so_far = NEW_ARRAY(arena, double, vitals->channels),
                   .fertility = NEW_ARRAY(arena, double, stages *stages),
                   .scratch = NEW_ARRAY(arena, double, vitals->channels)};
    for (int s = 0; s < stages; s++) {
        draft.active[s] = true;
        draft.entering[s] = plan->entries[s];
    }
    return draft;
}

static bool channel_is_active(const Draft *draft, int channel)
{
    int stages = draft->vitals->stages;
    if (channel < VITAL_COUNT * stages)
        return draft->active[channel % stages];
    Slope slope = draft->vitals->slopes.items[channel - VITAL_COUNT * stages];
    return draft->active[slope.stage] && (slope.by >= stages || draft->active[slope.by]);
}

static bool sample_rates(Draft *draft, Error *error)
{
    const Vitals *vitals = draft->vitals;
    int stages = vitals->stages;
    for (int i = 0; i < NODES; i++) {
        double age = draft->start + draft->width * vitals->rule.node[i], densities[MOST_STAGES];
        for (int s = 0; s < stages; s++)
            densities[s] = draft->density[s][i];
        vitals_at(vitals, age, draft->plan->born + age, densities, draft->scratch);
        for (int c = 0; c < vitals->channels; c++)
            draft->channels[c][i] = draft->scratch[c];
    }
    for (int c = 0; c < vitals->channels; c++) {
        double *values = draft->channels[c];
        if (!channel_is_active(draft, c))
            memset(values, 0, sizeof(Samples));
        for (int i = 0; i < NODES && c < VITAL_COUNT * stages; i++)
            if (!(values[i] >= 0 && values[i] < INFINITY) &&
                !vitals_check(vitals, c / stages, c % stages,
                              draft->start + draft->width * vitals->rule.node[i], values[i], error))
                return false;
    }
    return true;
}

/* e to the integral of `rate`. */
static void compound(Draft *draft, const double *rate, double *factor)
{
    legendre_integrate(&draft->vitals->rule, rate, draft->width, factor);
    double hazard = isnan(factor[NODES]) ? INFINITY : fabs(factor[NODES]);
    draft->hazard = fmax(draft->hazard, hazard);
    for (int i = 0; i <= NODES; i++)
        factor[i] = exp(factor[i]);
}

/* Solves u' = (factor'/factor) u + source, and says whether `u` was that already. */
static bool advance(const Draft *draft, const double *factor, const double *source, double start,
                    double *u)
{
    Samples gained = {0}, scaled;
    if (source) {
        for (int i = 0; i < NODES; i++)
            scaled[i] = source[i] / factor[i];
        legendre_integrate(&draft->vitals->rule, scaled, draft->width, gained);
    }
    double change = 0, size = 0;
    for (int i = 0; i <= NODES; i++) {
        double value = factor[i] * (start + gained[i]);
        change += fabs(value - u[i]);
        size += fabs(value);
        u[i] = value;
    }
    return change <= CONVERGED * size;
}

/* One pass. Leaves each stage's survival on the diagonal of `transfer`. */
static bool update_densities(Draft *draft)
{
    const Vitals *vitals = draft->vitals;
    int stages = vitals->stages;
    bool settled = true;
    for (int s = 0; s < stages; s++) {
        if (!draft->active[s])
            continue;
        Samples losses;
        for (int i = 0; i < NODES; i++)
            losses[i] = -draft->channels[VITAL_MORTALITY * stages + s][i] -
                        draft->channels[VITAL_HARVEST * stages + s][i];
        double *survival = draft->transfer[s * stages + s];
        compound(draft, losses, survival);
        const double *inflow = vitals->fed[s] ? draft->channels[VITAL_INFLOW * stages + s] : NULL;
        if (!advance(draft, survival, inflow, draft->entering[s], draft->density[s]))
            settled = false;
    }
    return settled;
}

/* What the other stages add to `stage` in column j of the transfer; false if nothing. */
static bool exchange_into(const Draft *draft, int stage, int j, double *source)
{
    const Vitals *vitals = draft->vitals;
    int stages = vitals->stages;
    bool any = false;
    memset(source, 0, sizeof(Samples));
    for (int k = 0; k < vitals->slopes.count; k++) {
        Slope slope = vitals->slopes.items[k];
        if (slope.of_births || slope.stage != stage || slope.by == stage || slope.by >= stages)
            continue;
        for (int i = 0; i < NODES; i++)
            source[i] += draft->channels[VITAL_COUNT * stages + k][i] *
                         draft->transfer[slope.by * stages + j][i];
        any = true;
    }
    return any;
}

static bool solve_transfer(Draft *draft)
{
    const Vitals *vitals = draft->vitals;
    int stages = vitals->stages;
    Samples factors[MOST_STAGES], source;
    for (int s = 0; s < stages; s++)
        for (int i = 0; i <= NODES; i++)
            factors[s][i] = 1;
    for (int k = 0; k < vitals->slopes.count; k++) {
        Slope slope = vitals->slopes.items[k];
        if (!slope.of_births && slope.by == slope.stage)
            compound(draft, draft->channels[VITAL_COUNT * stages + k], factors[slope.stage]);
    }
    memset(draft->transfer, 0, sizeof(Samples) * stages * stages);
    bool settled = true;
    for (int j = 0; j < stages && settled; j++) {
        settled = !draft->active[j];
        for (int pass = 0; pass < MOST_PASSES && !settled; pass++) {
            settled = true;
            for (int s = 0; s < stages; s++)
                if (draft->active[s] &&
                    !advance(draft, factors[s], exchange_into(draft, s, j, source) ? source : NULL,
                             s == j, draft->transfer[s * stages + j]))
                    settled = false;
        }
    }
    return settled;
}

/* Relative to its own mean size plus `slack`. Ages are rounded too, which no narrower span cures.
 */
static bool is_resolved(const Draft *draft, const double *values, double slack)
{
    const Legendre *rule = &draft->vitals->rule;
    double size = 0, variation = 0;
    for (int i = 0; i < NODES; i++) {
        size += rule->weight[i] * fabs(values[i]);
        variation += i ? fabs(values[i] - values[i - 1]) : 0;
    }
    if (variation == 0)
        return true;
    double rounding = 32 * DBL_EPSILON * (draft->start + fabs(draft->plan->born)) / draft->width;
    return legendre_remainder(rule, values) <=
           draft->plan->tolerance * (size + slack) + rounding * variation;
}

static bool all_resolved(const Draft *draft)
{
    const Vitals *vitals = draft->vitals;
    int stages = vitals->stages;
    for (int c = 0; c < VITAL_COUNT * stages; c++) {
        /* Late births must be right by themselves: a shrinking population weighs them most. */
        double before = draft->so_far[c];
        double slack = c / stages == VITAL_FERTILITY ? BIRTHS_SLACK * before + LEAST_BIRTHS
                       : c / stages == VITAL_INFLOW  ? before
                                                     : LEAST_HAZARD;
        if (!is_resolved(draft, draft->channels[c], slack / draft->width))
            return false;
    }
    for (int s = 0; s < stages; s++) {
        if (!draft->active[s])
            continue;
        int fertility = VITAL_FERTILITY * stages + s;
        Samples births;
        for (int i = 0; i < NODES; i++)
            births[i] = draft->channels[fertility][i] * draft->transfer[s * stages + s][i];
        if (!is_resolved(draft, births,
                         (BIRTHS_SLACK * draft->so_far[fertility] + LEAST_BIRTHS) / draft->width))
            return false;
        for (int j = 0; j < stages; j++)
            if ((j == s || vitals->coupled) &&
                !is_resolved(draft, draft->transfer[s * stages + j], 1))
                return false;
    }
    return true;
}

/* In the last sliver of a stage, takes mortality to be a power of the age that is left. */
static void extrapolate_survival(Draft *draft, int stage)
{
    const Vitals *vitals = draft->vitals;
    int stages = vitals->stages;
    const double *natural = draft->channels[VITAL_MORTALITY * stages + stage];
    const double *harvest = draft->channels[VITAL_HARVEST * stages + stage];
    double far = natural[0] + harvest[0], near = natural[NODES / 2] + harvest[NODES / 2];
    if (!(far > 0 && near > far))
        return;
    double left = 1 - vitals->rule.node[0];
    double power = log(near / far) / log(left / (1 - vitals->rule.node[NODES / 2]));
    double survival = power > 0.999 ? 0 : exp(-far * pow(left, power) * draft->width / (1 - power));
    draft->transfer[stage * stages + stage][NODES] = survival;
    draft->density[stage][NODES] = survival * draft->entering[stage];
}

DraftResult draft_solve(Draft *draft, bool insist, Error *error)
{
    const Vitals *vitals = draft->vitals;
    for (int s = 0; s < vitals->stages; s++)
        for (int i = 0; i <= NODES; i++)
            draft->density[s][i] = draft->entering[s];
    bool iterate = vitals->coupled || (vitals->responsive && draft->plan->response);
    bool settled = false;
    for (int pass = 0; pass < MOST_PASSES && !settled; pass++) {
        /* On later passes a bad value may be the iteration's own doing. */
        if (!sample_rates(draft, error))
            return pass == 0 || insist ? DRAFT_FAILED : DRAFT_TOO_WIDE;
        draft->hazard = 0;
        settled = (pass == 1 && !vitals->coupled) || update_densities(draft) || !iterate;
        if (draft->hazard > (insist ? HOPELESS_HAZARD : MOST_HAZARD))
            break;
    }
    if (settled && vitals->coupled)
        settled = solve_transfer(draft);
    if (!insist)
        return settled && draft->hazard <= MOST_HAZARD && all_resolved(draft) ? DRAFT_GOOD
                                                                              : DRAFT_TOO_WIDE;
    if (!settled || draft->hazard > HOPELESS_HAZARD) {
        error_set(error, NULL, 0, "the rates are too large to follow a cohort past age %s",
                  number_text(draft->start, 4).text);
        return DRAFT_FAILED;
    }
    for (int s = 0; s < vitals->stages; s++)
        if (draft->ending[s])
            extrapolate_survival(draft, s);
    return DRAFT_GOOD;
}
