/* Questions about the ensemble of a model with chance. */
#include "solve/cohort/cohort.h"
#include "solve/query/value.h"

#include <math.h>

static bool read_time(Study *study, const Expr *call, int index, double *t, Error *error)
{
    double start = study->scenario.values[SLOT_TIME];
    if (!query_value(study, call->args[index], t, error))
        return false;
    if (!isfinite(*t) || *t < start - YEAR_MARGIN)
        return fail(error, "%s() needs a time from %s on, not %s", call->name,
                    number_text(start, 6).text, number_text(*t, 6).text);
    return true;
}

/* The study's ensemble, or the same runs carried on if `t` lies past its span. */
static const Ensemble *ensemble_until(Study *study, double t, Error *error)
{
    Range span = study->scenario.ranges[SLOT_TIME];
    if (t > span.hi) {
        study = study_fork(study->arena, study);
        scenario_set_range(&study->scenario, SLOT_TIME, (Range){span.lo, t});
    }
    return study_ensemble(study, error);
}

/* For the formula that is the call's first argument. */
static bool open_sampler(Study *study, const Expr *call, double until, Sampler *sampler,
                         Error *error)
{
    const Expr *formula = query_along_run(study, call->args[0], error);
    const Ensemble *ensemble = formula ? ensemble_until(study, until, error) : NULL;
    if (ensemble)
        *sampler = sampler_new(study->arena, &study->scenario, ensemble, formula);
    return ensemble != NULL;
}

/* Of the first argument, at the time that is the second. */
static bool take_sample(Study *study, const Expr *call, Numbers *sample, Error *error)
{
    double t;
    Sampler sampler;
    if (!read_time(study, call, 1, &t, error) || !open_sampler(study, call, t, &sampler, error))
        return false;
    *sample = sampler_at(&sampler, ensemble_row(sampler.ensemble, t));
    return true;
}

static bool answer_risk(Study *study, const Expr *call, double *value, Error *error)
{
    double t = study->scenario.ranges[SLOT_TIME].hi;
    if (call->count > 0 && !read_time(study, call, 0, &t, error))
        return false;
    const Ensemble *ensemble = ensemble_until(study, t, error);
    if (!ensemble)
        return false;
    *value = (double)ensemble_extinct(ensemble, ensemble_row(ensemble, t)) / ensemble->count;
    return true;
}

static bool answer_expected(Study *study, const Expr *call, double *value, Error *error)
{
    double from, to;
    Sampler sampler;
    if (!read_time(study, call, 1, &from, error) ||
        !read_time(study, call, call->count - 1, &to, error))
        return false;
    if (to < from)
        return fail(error, "expected() needs the earlier time first");
    if (!open_sampler(study, call, to, &sampler, error))
        return false;
    *value = sampler_mean(&sampler, ensemble_row(sampler.ensemble, from),
                          ensemble_row(sampler.ensemble, to));
    return true;
}

static bool answer_spread(Study *study, const Expr *call, double *value, Error *error)
{
    Numbers sample;
    if (!take_sample(study, call, &sample, error))
        return false;
    *value = sample_deviation(sample);
    return true;
}

static bool answer_quantile(Study *study, const Expr *call, double *value, Error *error)
{
    double share;
    Numbers sample;
    if (!query_value(study, call->args[2], &share, error))
        return false;
    if (!(share >= 0 && share <= 1))
        return fail(error, "quantile() needs a share from 0 to 1, such as 95%%, not %s",
                    number_text(share, 6).text);
    if (!take_sample(study, call, &sample, error))
        return false;
    *value = sample_quantile(sample, share);
    return true;
}

const Query cohort_queries[] = {
    {"risk", 0, 1, HAS_CHANCE, answer_risk, 0},
    {"expected", 2, 3, HAS_CHANCE, answer_expected, 0},
    {"spread", 2, 2, HAS_CHANCE, answer_spread, 0},
    {"quantile", 3, 3, HAS_CHANCE, answer_quantile, 0},
    {0},
};
