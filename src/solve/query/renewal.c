/* Questions about the long run of stages (docs/methods/renewal.md). */
#include "solve/renewal/renewal.h"
#include "solve/query/value.h"

#include <math.h>

static bool growth_rate(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    return renewal_rate(study, value, error);
}

enum { NET_REPRODUCTION, GENERATION_TIME };

static bool of_growth(Study *study, const Expr *call, double *value, Error *error)
{
    const Growth *growth = renewal_growth(study, error);
    if (growth)
        *value = query_part(call) == NET_REPRODUCTION ? growth->R0 : growth->generation_time;
    return growth != NULL;
}

/* At the age in the first argument, or at birth if there is none. */
static bool measure_at(Study *study, const Expr *call, double *value, Error *error)
{
    double age = 0;
    return (!call->count || query_value(study, call->args[0], &age, error)) &&
           renewal_measure(study, (LifeMeasure)query_part(call), age, value, error);
}

static bool stable_share(Study *study, const Expr *call, double *value, Error *error)
{
    double ages[2], shares[2];
    for (int i = 0; i < 2; i++)
        if (!query_value(study, call->args[i], &ages[i], error) ||
            !renewal_measure(study, LIFE_SHARE_BEYOND, ages[i], &shares[i], error))
            return false;
    *value = shares[0] - shares[1];
    return !(ages[0] > ages[1]) || fail(error, "stable_share needs the lower age first");
}

static bool reaching(Study *study, const Expr *call, double *value, Error *error)
{
    const Model *model = study->scenario.model;
    const Expr *stage = expr_unnamed(call->args[0]);
    for (int s = 0; s < model->stages.count; s++)
        if (stage->op == OP_SLOT && stage->slot == model->stages.items[s].total_slot)
            return renewal_reaching(study, s, value, error);
    return fail(error, "reaching needs a stage, such as %s", LIST_LAST(model->stages).name);
}

enum { MOST_ROOTS = 100 };

/* The place in a list that the argument gives, counting from `first`; or -1 with an error. */
static int root_index(Study *study, const Expr *call, int first, Error *error)
{
    double k;
    if (!query_value(study, call->args[0], &k, error))
        return -1;
    if (k >= first && k == floor(k))
        return (int)fmin(k - first, MOST_ROOTS);
    error_set(error, NULL, 0, "%s() counts %d, %d, %d and so on, not %s", call->name, first,
              first + 1, first + 2, number_text(k, 6).text);
    return -1;
}

static double part_of_root(const Expr *call, const Roots *roots, int index)
{
    if (!roots || index >= roots->list.count)
        return NAN;
    const Complex root = roots->list.items[index];
    return query_part(call) == REAL_PART ? root.re : root.im;
}

static bool lotka_root(Study *study, const Expr *call, double *value, Error *error)
{
    int index = root_index(study, call, 0, error);
    const Roots *roots = index < 0 ? NULL : renewal_roots(study, error);
    *value = part_of_root(call, roots, index);
    return roots != NULL;
}

static bool equilibrium(Study *study, const Expr *call, double *value, Error *error)
{
    const Model *model = study->scenario.model;
    const Steady *steady;
    const Expr *formula = query_resolve(study, call->args[0], error);
    if (!formula || !renewal_fullest(study, &steady, error))
        return false;
    int age = model->age_slot;
    if (expr_reads(formula, model->births_slot + 1, model->first_parameter) ||
        (expr_reads_slot(formula, age) && !study->scenario.value_set[age]))
        return fail(error, "equilibrium takes totals; for the ages, use stable_density(age)");
    Scenario there = study->scenario;
    for (int i = 0; steady && i < model->variable_count; i++)
        there.values[i + 1] = steady->at[i];
    there.values[model->births_slot] = steady ? steady->births : NAN;
    *value = steady ? expr_eval(formula, there.values) : NAN;
    return true;
}

/* NULL in `*verdict` if there is no steady state. */
static bool judge_fullest(Study *study, int roots, const SteadyStability **verdict, Error *error)
{
    const Steady *steady;
    if (!renewal_fullest(study, &steady, error))
        return false;
    *verdict = steady ? renewal_verdict(study, steady, roots, error) : NULL;
    return *verdict || !steady;
}

static bool is_stable(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    const SteadyStability *verdict = NULL;
    bool answered = judge_fullest(study, 1, &verdict, error);
    *value = verdict && verdict->stability == STABILITY_STABLE;
    return answered;
}

static bool steady_root(Study *study, const Expr *call, double *value, Error *error)
{
    const SteadyStability *verdict;
    int index = root_index(study, call, 1, error);
    if (index < 0 || !judge_fullest(study, index + 1, &verdict, error))
        return false;
    *value = part_of_root(call, verdict ? &verdict->roots : NULL, index);
    return true;
}

static bool answer_gamma(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    return renewal_gamma(study, value, error);
}

enum { ONSET_GAMMA, ONSET_OMEGA };

static bool of_onset(Study *study, const Expr *call, double *value, Error *error)
{
    Onset onset = {NAN, NAN};
    bool answered = renewal_onset(study, GAMMA_CEILING, &onset, error);
    *value = query_part(call) == ONSET_GAMMA ? onset.gamma : onset.omega;
    return answered;
}

const Query renewal_queries[] = {
    {"R0", 0, 0, HAS_AGE_DENSITY, of_growth, NET_REPRODUCTION},
    {"growth_rate", 0, 0, HAS_AGE_DENSITY, growth_rate, 0},
    {"generation_time", 0, 0, HAS_AGE_DENSITY, of_growth, GENERATION_TIME},
    {"life_expectancy", 0, 0, HAS_AGE_DENSITY, measure_at, LIFE_YEARS_BEYOND},
    {"survival", 1, 1, HAS_AGE_DENSITY, measure_at, LIFE_SURVIVAL},
    {"maternity", 1, 1, HAS_AGE_DENSITY, measure_at, LIFE_MATERNITY},
    {"reproductive_value", 1, 1, HAS_AGE_DENSITY, measure_at, LIFE_REPRODUCTIVE_VALUE},
    {"reaching", 1, 1, HAS_AGE_DENSITY, reaching, 0},
    {"stable_density", 1, 1, HAS_AGE_DENSITY, measure_at, LIFE_STABLE_DENSITY},
    {"stable_share", 2, 2, HAS_AGE_DENSITY, stable_share, 0},
    {"catch_rate", 0, 0, HAS_AGE_DENSITY, measure_at, LIFE_CATCH_BEYOND},
    {"root_re", 1, 1, HAS_AGE_DENSITY, lotka_root, REAL_PART},
    {"root_im", 1, 1, HAS_AGE_DENSITY, lotka_root, IMAGINARY_PART},
    {"equilibrium", 1, 1, HAS_AGE_DENSITY, equilibrium, 0},
    {"is_stable", 0, 0, HAS_AGE_DENSITY, is_stable, 0},
    {"eigenvalue", 1, 1, HAS_AGE_DENSITY, steady_root, REAL_PART},
    {"eigenvalue_im", 1, 1, HAS_AGE_DENSITY, steady_root, IMAGINARY_PART},
    {"gamma", 0, 0, HAS_AGE_DENSITY, answer_gamma, 0},
    {"gamma_critical", 0, 0, HAS_AGE_DENSITY, of_onset, ONSET_GAMMA},
    {"omega", 0, 0, HAS_AGE_DENSITY, of_onset, ONSET_OMEGA},
    {0},
};
