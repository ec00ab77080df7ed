/* Questions about the long run of stages (docs/methods/renewal.md). */
#include "solve/renewal/renewal.h"
#include "solve/query/value.h"

#include <math.h>

static bool answer_R0(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    const Growth *growth = renewal_growth(study, error);
    *value = growth ? growth->R0 : NAN;
    return growth != NULL;
}

static bool growth_rate(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    return renewal_rate(study, value, error);
}

static bool generation_time(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    const Growth *growth = renewal_growth(study, error);
    *value = growth ? growth->generation_time : NAN;
    return growth != NULL;
}

/* At the age in the first argument, or at birth if there is none. */
static bool measure_at(Study *study, const Expr *call, LifeMeasure measure, double *value,
                       Error *error)
{
    double age = 0;
    return (!call->count || query_value(study, call->args[0], &age, error)) &&
           renewal_measure(study, measure, age, value, error);
}

static bool life_expectancy(Study *study, const Expr *call, double *value, Error *error)
{
    return measure_at(study, call, LIFE_YEARS_BEYOND, value, error);
}

static bool survival(Study *study, const Expr *call, double *value, Error *error)
{
    return measure_at(study, call, LIFE_SURVIVAL, value, error);
}

static bool maternity(Study *study, const Expr *call, double *value, Error *error)
{
    return measure_at(study, call, LIFE_MATERNITY, value, error);
}

static bool reproductive_value(Study *study, const Expr *call, double *value, Error *error)
{
    return measure_at(study, call, LIFE_REPRODUCTIVE_VALUE, value, error);
}

static bool stable_density(Study *study, const Expr *call, double *value, Error *error)
{
    return measure_at(study, call, LIFE_STABLE_DENSITY, value, error);
}

static bool catch_rate(Study *study, const Expr *call, double *value, Error *error)
{
    return measure_at(study, call, LIFE_CATCH_BEYOND, value, error);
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

static bool lotka_root(Study *study, const Expr *call, Complex *root, Error *error)
{
    int index = root_index(study, call, 0, error);
    const Roots *roots = index < 0 ? NULL : renewal_roots(study, error);
    if (roots && index < roots->list.count)
        *root = roots->list.items[index];
    return roots != NULL;
}

static bool root_re(Study *study, const Expr *call, double *value, Error *error)
{
    Complex root = {NAN, NAN};
    bool answered = lotka_root(study, call, &root, error);
    *value = root.re;
    return answered;
}

static bool root_im(Study *study, const Expr *call, double *value, Error *error)
{
    Complex root = {NAN, NAN};
    bool answered = lotka_root(study, call, &root, error);
    *value = root.im;
    return answered;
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

static bool steady_root(Study *study, const Expr *call, Complex *root, Error *error)
{
    const SteadyStability *verdict;
    int index = root_index(study, call, 1, error);
    if (index < 0 || !judge_fullest(study, index + 1, &verdict, error))
        return false;
    if (verdict && index < verdict->roots.list.count)
        *root = verdict->roots.list.items[index];
    return true;
}

static bool eigenvalue(Study *study, const Expr *call, double *value, Error *error)
{
    Complex root = {NAN, NAN};
    bool answered = steady_root(study, call, &root, error);
    *value = root.re;
    return answered;
}

static bool eigenvalue_im(Study *study, const Expr *call, double *value, Error *error)
{
    Complex root = {NAN, NAN};
    bool answered = steady_root(study, call, &root, error);
    *value = root.im;
    return answered;
}

static bool answer_gamma(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    return renewal_gamma(study, value, error);
}

static bool gamma_critical(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    Onset onset = {NAN, NAN};
    bool answered = renewal_onset(study, GAMMA_CEILING, &onset, error);
    *value = onset.gamma;
    return answered;
}

static bool omega(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    Onset onset = {NAN, NAN};
    bool answered = renewal_onset(study, GAMMA_CEILING, &onset, error);
    *value = onset.omega;
    return answered;
}

const Query renewal_queries[] = {
    {"R0", 0, 0, HAS_AGE_DENSITY, answer_R0},
    {"growth_rate", 0, 0, HAS_AGE_DENSITY, growth_rate},
    {"generation_time", 0, 0, HAS_AGE_DENSITY, generation_time},
    {"life_expectancy", 0, 0, HAS_AGE_DENSITY, life_expectancy},
    {"survival", 1, 1, HAS_AGE_DENSITY, survival},
    {"maternity", 1, 1, HAS_AGE_DENSITY, maternity},
    {"reproductive_value", 1, 1, HAS_AGE_DENSITY, reproductive_value},
    {"reaching", 1, 1, HAS_AGE_DENSITY, reaching},
    {"stable_density", 1, 1, HAS_AGE_DENSITY, stable_density},
    {"stable_share", 2, 2, HAS_AGE_DENSITY, stable_share},
    {"catch_rate", 0, 0, HAS_AGE_DENSITY, catch_rate},
    {"root_re", 1, 1, HAS_AGE_DENSITY, root_re},
    {"root_im", 1, 1, HAS_AGE_DENSITY, root_im},
    {"equilibrium", 1, 1, HAS_AGE_DENSITY, equilibrium},
    {"is_stable", 0, 0, HAS_AGE_DENSITY, is_stable},
    {"eigenvalue", 1, 1, HAS_AGE_DENSITY, eigenvalue},
    {"eigenvalue_im", 1, 1, HAS_AGE_DENSITY, eigenvalue_im},
    {"gamma", 0, 0, HAS_AGE_DENSITY, answer_gamma},
    {"gamma_critical", 0, 0, HAS_AGE_DENSITY, gamma_critical},
    {"omega", 0, 0, HAS_AGE_DENSITY, omega},
    {0},
};
