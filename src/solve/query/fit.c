/* Questions about the data, and about the fit to them. */
#include "solve/fit/fit.h"
#include "solve/query/value.h"

#include <math.h>

static bool answer_rss(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    Observations observations;
    if (!study_observe(study, &observations, error))
        return false;
    const Scenario scenario = study_aligned(study, &observations);
    return prediction_rss(&observations, &scenario, value, error);
}

static bool answer_fitted(Study *study, const Expr *call, double *value, Error *error)
{
    const Fit *fit = study_fit(study, error);
    if (!fit)
        return false;
    Arena *scratch = arena_new();
    Study *fitted = study_fork(scratch, study);
    fit_apply(fit, &fitted->scenario);
    fitted->fit = fit;
    bool ok = query_value(fitted, call->args[0], value, error);
    arena_free(scratch);
    return ok;
}

static bool answer_stderr(Study *study, const Expr *call, double *value, Error *error)
{
    int slot = query_slot(call, 0, error);
    const Fit *fit = slot < 0 ? NULL : study_fit(study, error);
    if (!fit)
        return false;
    for (int j = 0; j < fit->estimates.count; j++)
        if (fit->estimates.items[j].slot == slot) {
            *value = fit->estimates.items[j].error;
            return true;
        }
    return fail(error, "%s has no standard error, because it is not fitted", call->args[0]->name);
}

enum { FIT_RSS, FIT_AIC };

static bool of_fit(Study *study, const Expr *call, double *value, Error *error)
{
    const Fit *fit = study_fit(study, error);
    if (fit)
        *value = query_part(call) == FIT_RSS ? fit->rss : fit->aic;
    return fit != NULL;
}

static bool answer_data_rows(Study *study, const Expr *call, double *value, Error *error)
{
    if (!study->data)
        return fail(error, "%s needs a table of data", call->name);
    *value = study->data->rows;
    return true;
}

static bool read_index(Study *study, const Expr *formula, const char *what, int count, int *index,
                       Error *error)
{
    double number;
    if (!query_value(study, formula, &number, error))
        return false;
    if (!(number >= 1 && number <= count && number == floor(number)))
        return fail(error, "the data have no %s %s: they run from 1 to %d", what,
                    number_text(number, 6).text, count);
    *index = (int)number - 1;
    return true;
}

static bool answer_data(Study *study, const Expr *call, double *value, Error *error)
{
    int column, row;
    if (!study->data)
        return fail(error, "%s needs a table of data", call->name);
    if (!read_index(study, call->args[0], "column", study->data->columns, &column, error) ||
        !read_index(study, call->args[1], "row", study->data->rows, &row, error))
        return false;
    *value = table_cell(study->data, row, column);
    return true;
}

const Query fit_queries[] = {
    {"rss", 0, 0, 0, answer_rss, 0},
    {"fitted", 1, 1, 0, answer_fitted, 0},
    {"stderr", 1, 1, 0, answer_stderr, 0},
    {"fitted_rss", 0, 0, 0, of_fit, FIT_RSS},
    {"aic", 0, 0, 0, of_fit, FIT_AIC},
    {"data", 2, 2, 0, answer_data, 0},
    {"data_rows", 0, 0, 0, answer_data_rows, 0},
    {0},
};
