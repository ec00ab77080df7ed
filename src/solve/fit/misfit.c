#include "solve/fit/misfit.h"

#include <math.h>

enum { STEPS_PER_RUN = 20000 };

#define ROUGH_TOLERANCE 1e-6
#define FINE_TOLERANCE 1e-10
#define ROUNDING 1e-15
#define KNEE_SHARE 0.01 /* of the largest count; with --log, of the least */

/* Durbin and Watson's statistic is 0 for waves and 4 for zigzags. For n independent residuals it is
 * within 4/sqrt(n) of 2. The leeway is kept in this range, as real scatter is never quite
 * independent, and a short trend must still be seen. */
static const Range serial_leeway = {1, 1.5};

/* A fixed start or shape may leave pure scatter this much worse than its own mean would. */
#define WORSE_THAN_MEAN 2.0

/* Residuals this small beside the data are their rounding, whatever their pattern. */
#define EXACT 1e-6

static bool reads_any(const FitProblem *problem, const Expr *expr, unsigned among)
{
    for (int j = 0; j < problem->free.count; j++)
        if (among >> j & 1 && expr_reads_slot(expr, problem->free.items[j]))
            return true;
    return false;
}

/* Whether a formula is linear in all these free values together. A threshold has no slope. */
static bool is_linear_in(Arena *arena, const FitProblem *problem, const Expr *expr, unsigned among)
{
    for (int j = 0; j < problem->free.count; j++) {
        if (!(among >> j & 1) || !expr_reads_slot(expr, problem->free.items[j]))
            continue;
        const Expr *slope = expr_derivative(arena, expr, problem->free.items[j]);
        if (reads_any(problem, slope, among) || expr_is_number(slope, 0))
            return false;
    }
    return true;
}

static unsigned find_linear(Arena *arena, const FitProblem *problem)
{
    const Model *model = problem->scenario->model;
    const Matches *observed = &problem->observations->observed;
    if (problem->observations->through_time || problem->log)
        return 0;
    unsigned linear = 0;
    for (int j = 0; j < problem->free.count; j++) {
        bool fits =
            !problem->bounds || (isinf(problem->bounds[j].lo) && isinf(problem->bounds[j].hi));
        for (int i = 0; fits && i < model->order.count; i++)
            fits = !reads_any(problem, model->quantities[model->order.items[i]].value, 1U << j);
        bool read = false;
        for (int i = 0; fits && i < observed->count; i++) {
            read = read || reads_any(problem, observed->items[i].expr, 1U << j);
            fits = is_linear_in(arena, problem, observed->items[i].expr, linear | 1U << j);
        }
        if (fits && read)
            linear |= 1U << j;
    }
    return linear;
}

static void survey_data(Misfit *misfit)
{
    const int width = misfit->problem->observations->observed.count;
    double least = INFINITY, largest = 0;
    for (int column = 0; column < width; column++) {
        double mean = 0;
        for (int i = column, seen = 0; i < misfit->cells; i += width) {
            const double value = misfit->wanted[i], step = value - mean;
            if (isnan(value))
                continue;
            mean += step / ++seen;
            misfit->variation += step * (value - mean);
            least = fmin(least, fabs(misfit->data[i]));
            largest = fmax(largest, fabs(misfit->data[i]));
        }
    }
    misfit->knee = largest == 0 ? 1 : KNEE_SHARE * (misfit->problem->log ? least : largest);
}

Misfit misfit_new(Arena *arena, const FitProblem *problem, double deadline, Error *error)
{
    Misfit misfit = {.problem = problem, .error = error, .deadline = deadline};
    misfit.cells = prediction_cells(problem->observations);
    misfit.data = prediction_data(arena, problem->observations);
    misfit.wanted = problem->log ? NEW_ARRAY(arena, double, misfit.cells) : misfit.data;
    for (int i = 0; problem->log && i < misfit.cells; i++)
        misfit.wanted[i] = log(misfit.data[i]);
    misfit.squeezed = NEW_ARRAY(arena, double, misfit.cells);
    misfit.linear = find_linear(arena, problem);
    survey_data(&misfit);
    return misfit;
}

bool misfit_must_stop(Misfit *misfit)
{
    misfit->abandoned =
        misfit->abandoned || scenario_abandoned(misfit->problem->scenario, NAN, misfit->error);
    return misfit->abandoned || processor_seconds() > misfit->deadline;
}

static bool predict(void *context, const double *values, double *cells)
{
    Misfit *misfit = context;
    if (misfit_must_stop(misfit))
        return false;
    Scenario scenario = fit_trial_scenario(misfit->problem, values);
    scenario.tolerance = misfit->tolerance;
    scenario.coarse = false;
    scenario.watch = NULL; /* so that a refusal below is never an abandoned run */
    misfit->refused = !prediction_make(misfit->problem->observations, &scenario, misfit->horizon,
                                       cells, misfit->error);
    for (int i = 0; i < misfit->cells && (misfit->squeezing || misfit->problem->log); i++)
        cells[i] = misfit->squeezing ? asinh(cells[i] / misfit->knee) : log(cells[i]);
    return true;
}

static Squares squares_at(Misfit *misfit, double tolerance, long steps)
{
    const FitProblem *problem = misfit->problem;
    const bool solved = problem->observations->through_time &&
                        !model_has(problem->scenario->model, HAS_WHOLE_STEPS);
    misfit->horizon = (Horizon){.max_steps = steps + 10L * problem->observations->rows.count};
    misfit->tolerance = tolerance;
    misfit->squeezing = false;
    return (Squares){.count = misfit->cells,
                     .unknowns = problem->free.count,
                     .wanted = misfit->wanted,
                     .typical = misfit->typical,
                     .noise = solved ? tolerance : ROUNDING,
                     .predict = predict,
                     .context = misfit,
                     .bounds = problem->bounds};
}

Squares misfit_rough(Misfit *misfit)
{
    return squares_at(misfit, ROUGH_TOLERANCE, STEPS_PER_RUN);
}

Squares misfit_fine(Misfit *misfit)
{
    return squares_at(misfit, FINE_TOLERANCE, 10L * STEPS_PER_RUN);
}

Squares misfit_squeezed(Misfit *misfit, int rows)
{
    const int width = misfit->problem->observations->observed.count;
    Squares squares = misfit_rough(misfit);
    squares.wanted = misfit->squeezed;
    misfit->squeezing = true;
    misfit->horizon.rows = rows;
    for (int i = 0; i < misfit->cells; i++)
        misfit->squeezed[i] = i < rows * width ? asinh(misfit->data[i] / misfit->knee) : NAN;
    return squares;
}

bool misfit_is_scatter(Misfit *misfit, const Trial *trial)
{
    const int width = misfit->problem->observations->observed.count;
    double *predicted = misfit->squeezed; /* not in use just now */
    double rss = 0, changes = 0, size = 0;
    misfit_rough(misfit);
    if (!predict(misfit, trial->values, predicted))
        return false;
    for (int column = 0; column < width; column++) {
        double before = NAN;
        for (int i = column; i < misfit->cells; i += width) {
            if (isnan(misfit->wanted[i]))
                continue;
            const double residual = predicted[i] - misfit->wanted[i];
            rss += residual * residual;
            size += misfit->wanted[i] * misfit->wanted[i];
            changes += isnan(before) ? 0 : (residual - before) * (residual - before);
            before = residual;
        }
    }
    const double leeway = fmin(serial_leeway.hi, fmax(serial_leeway.lo, 4 / sqrt(misfit->cells)));
    return trial->rss <= EXACT * EXACT * (size > 0 ? size : 1) ||
           (fabs(changes / rss - 2) < leeway && rss <= WORSE_THAN_MEAN * misfit->variation);
}
