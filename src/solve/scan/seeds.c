/* Points from which to follow curves.
 *
 * The search for all equilibria, at a few values of the parameter, meets every curve that spans one
 * of them. A small closed curve may lie between two; Newton's method with the parameter set free is
 * drawn to it from far away, though nothing proves that it will be. */
#include "solve/scan/curve.h"

#include <gsl/gsl_qrng.h>
#include <math.h>

#define INSIDE 1e-6 /* of the range: at its very ends a model may lose its meaning */

/* Shares of the range. They avoid round numbers, at which people put their bifurcations. */
static const double shares[] = {0.99937, 0.00071, 0.4871, 0.2339, 0.7417,
                                0.1093,  0.3607,  0.6173, 0.8693};
enum { COARSE_SAMPLES = 3, SHOTS = 48, COARSE_SHOTS = 8, MOST_PER_SAMPLE = 80 };

static bool sample(BranchSurvey *survey, double value, Error *error)
{
    const ScanFamily *family = &survey->family;
    Scenario scenario = *family->scenario;
    scenario_set(&scenario, family->slot, value);
    Range box[MODEL_MAX_SLOTS] = {{NAN, NAN}};
    for (int i = 1; i <= family->n; i++)
        box[i] = family->box[i];

    /* A model that defeats the proof once would do so, slowly, at every value. */
    scenario.coarse |= survey->unproved;
    Arena *scratch = arena_new();
    Equilibria found;
    EquilibriaSearch search = {.box = box, .within = family->within};
    bool ok = equilibria_find(scratch, &scenario, &search, &found, error);
    for (int k = 0; ok && k < found.list.count && k < MOST_PER_SAMPLE; k++) {
        Vector seed = {{value}};
        for (int i = 1; i <= family->n; i++)
            seed.of[i] = found.list.items[k].at[i - 1];
        LIST_PUSH(family->arena, survey->seeds, seed);
    }
    survey->out_of_work |= ok && found.list.count > MOST_PER_SAMPLE;
    survey->continuum |= ok && found.continuum;
    survey->unproved |= ok && !found.complete && !found.continuum;
    arena_free(scratch);
    return ok;
}

/* At 0/0 the rates may have no limit. Only the search for equilibria can tell. */
static bool is_regular(const ScanFamily *family, const Vector *x)
{
    Linearisation slopes;
    family_evaluate(family, x, &slopes);
    for (int i = 1; i <= family->n; i++)
        for (int j = 1; j <= family->n; j++)
            if (!isfinite(slopes.rates.of[i] + slopes.rows[i][j]))
                return false;
    return true;
}

/* Shot k starts with all populations present if k is even, and else with some of them. */
static void shoot(BranchSurvey *survey, int k, const double *random)
{
    const ScanFamily *family = &survey->family;
    Range range = family->box[0];
    double width = range.hi - range.lo;
    Vector x = {{range.lo + width * random[0]}};
    for (int i = 1; i <= family->n; i++) {
        bool absent = family->population[i] && k % 2 && (k >> i) % 2;
        double sign = family->box[i].lo < 0 && (k >> (i + 1)) % 2 ? -1 : 1;
        x.of[i] = absent ? 0 : sign * family->size.of[i] * pow(10, 1 - 3 * random[i]);
    }
    Face face = face_of(family, &x);
    Node node = {.u = face_coordinates(&face, &x)};
    if (!node_project(&face, &node) || fabs(node.tangent.of[0]) < 1e3 * SCAN_UPRIGHT)
        return;
    x = face_values(&face, &node.u, NULL);
    if (face_absent(&face) > 0 && !is_regular(family, &x))
        return;
    if (x.of[0] > range.lo + INSIDE * width && x.of[0] < range.hi - INSIDE * width)
        LIST_PUSH(family->arena, survey->seeds, x);
}

static void shoot_all(BranchSurvey *survey)
{
    const ScanFamily *family = &survey->family;
    gsl_qrng *halton = gsl_qrng_alloc(gsl_qrng_halton, family->n + 1);
    if (!halton)
        return;
    double random[SCAN_DIMENSIONS];
    int shots = family->scenario->coarse ? COARSE_SHOTS : SHOTS;
    for (int k = 0; k < shots && gsl_qrng_get(halton, random) == GSL_SUCCESS; k++)
        shoot(survey, k, random);
    gsl_qrng_free(halton);
}

bool survey_sow(BranchSurvey *survey, Error *error)
{
    ScanFamily *family = &survey->family;
    Range range = family->box[0];
    bool coarse = family->scenario->coarse;
    int count = coarse ? COARSE_SAMPLES : COUNT_OF(shares);
    for (int k = 0; k < count; k++)
        if (scenario_abandoned(family->scenario, 0.5 * k / count, error) ||
            !sample(survey, range.lo + shares[k] * (range.hi - range.lo), error))
            return false;

    /* A range over many powers of ten may have all its interest at the small end. */
    static const double small[] = {1.9e-7, 1.7e-5, 1.3e-2};
    for (int k = 0; k < (coarse ? 1 : COUNT_OF(small)) && range.lo >= 0; k++)
        if (small[k] * range.hi > range.lo && !sample(survey, small[k] * range.hi, error))
            return false;

    family_measure(family, survey->seeds);
    if (!survey->continuum)
        shoot_all(survey);
    return true;
}
