/* Variable projection (Golub and Pereyra): amplitudes and offsets are found by linear least squares
 * inside every prediction, so they need no guess, and the descent has only the other unknowns to
 * find. That straightens the valleys of sums of exponentials, and of A exp(r year). */
#include "solve/numeric/squares.h"

#include <gsl/gsl_multifit.h>
#include <math.h>
#include <string.h>

/* A singular value this far below the largest is rounding. */
#define RANK_TOLERANCE 1e-13

typedef struct {
    const Squares *whole;
    int linear[SQUARES_MAX_UNKNOWNS], others[SQUARES_MAX_UNKNOWNS];
    int linear_count, other_count;
    double values[SQUARES_MAX_UNKNOWNS]; /* all of them, as last solved for */
    double *basis, *rest, *column;       /* `rest` is what the linear part has to explain */
    gsl_multifit_linear_workspace *workspace;
} Projection;

/* The predictions with every linear unknown at 0, and what each adds to them. */
static bool predict_basis(Projection *projection, double *offsets)
{
    const Squares *whole = projection->whole;
    for (int k = 0; k < projection->linear_count; k++)
        projection->values[projection->linear[k]] = 0;
    if (!whole->predict(whole->context, projection->values, offsets))
        return false;
    for (int k = 0; k < projection->linear_count; k++) {
        const int j = projection->linear[k];
        projection->values[j] = whole->typical[j];
        if (!whole->predict(whole->context, projection->values, projection->column))
            return false;
        projection->values[j] = 0;
        for (int i = 0; i < whole->count; i++)
            projection->basis[i * projection->linear_count + k] =
                isnan(whole->wanted[i]) ? 0 : projection->column[i] - offsets[i];
    }
    for (int i = 0; i < whole->count; i++)
        projection->rest[i] = isnan(whole->wanted[i]) ? 0 : whole->wanted[i] - offsets[i];
    return true;
}

static bool solve_linear(const Projection *projection, double *coefficients)
{
    const int n = projection->whole->count, p = projection->linear_count;
    for (int i = 0; i < n * p; i++)
        if (!isfinite(projection->basis[i]))
            return false;
    double room[SQUARES_MAX_UNKNOWNS * SQUARES_MAX_UNKNOWNS], rss;
    size_t rank;
    gsl_matrix_view basis = gsl_matrix_view_array(projection->basis, n, p);
    gsl_matrix_view covariance = gsl_matrix_view_array(room, p, p);
    gsl_vector_view rest = gsl_vector_view_array(projection->rest, n);
    gsl_vector_view solution = gsl_vector_view_array(coefficients, p);
    return projection->workspace &&
           gsl_multifit_linear_tsvd(&basis.matrix, &rest.vector, RANK_TOLERANCE, &solution.vector,
                                    &covariance.matrix, &rss, &rank,
                                    projection->workspace) == GSL_SUCCESS;
}

static bool predict_projected(void *context, const double *others, double *predicted)
{
    Projection *projection = context;
    const Squares *whole = projection->whole;
    for (int k = 0; k < projection->other_count; k++)
        projection->values[projection->others[k]] = others[k];
    if (!predict_basis(projection, predicted))
        return false;
    double coefficients[SQUARES_MAX_UNKNOWNS] = {0};
    const bool solved = solve_linear(projection, coefficients);
    for (int k = 0; k < projection->linear_count; k++) {
        const int j = projection->linear[k];
        projection->values[j] = coefficients[k] * whole->typical[j];
        for (int i = 0; i < whole->count; i++)
            predicted[i] +=
                solved ? coefficients[k] * projection->basis[i * projection->linear_count + k]
                       : NAN;
    }
    return true;
}

/* Without a pace, the other unknowns stay where they are. */
static void project(const Squares *squares, unsigned linear, const Pace *pace, Trial *trial)
{
    Projection projection = {.whole = squares};
    double typical[SQUARES_MAX_UNKNOWNS];
    Range bounds[SQUARES_MAX_UNKNOWNS];
    Trial others = {0};
    for (int j = 0; j < squares->unknowns; j++) {
        if (linear >> j & 1) {
            projection.linear[projection.linear_count++] = j;
            continue;
        }
        const int k = projection.other_count++;
        projection.others[k] = j;
        others.values[k] = trial->values[j];
        typical[k] = squares->typical[j];
        bounds[k] = squares->bounds ? squares->bounds[j] : (Range){-INFINITY, INFINITY};
    }
    Arena *scratch = arena_new();
    projection.basis = NEW_ARRAY(scratch, double, squares->count *projection.linear_count);
    projection.rest = NEW_ARRAY(scratch, double, squares->count);
    projection.column = NEW_ARRAY(scratch, double, squares->count);
    projection.workspace = gsl_multifit_linear_alloc(squares->count, projection.linear_count);
    Squares reduced = *squares;
    reduced.unknowns = projection.other_count;
    reduced.typical = typical;
    reduced.bounds = bounds;
    reduced.predict = predict_projected;
    reduced.context = &projection;
    if (pace && reduced.unknowns > 0)
        squares_descend(&reduced, *pace, &others);
    squares_measure(&reduced, &others);
    if (isfinite(others.rss))
        memcpy(trial->values, projection.values, sizeof trial->values);
    trial->rss = others.rss;
    gsl_multifit_linear_free(projection.workspace);
    arena_free(scratch);
}

void squares_project(const Squares *squares, unsigned linear, Trial *trial)
{
    if (linear)
        project(squares, linear, NULL, trial);
    else
        squares_measure(squares, trial);
}

void squares_descend_projected(const Squares *squares, unsigned linear, Pace pace, Trial *trial)
{
    if (linear)
        project(squares, linear, &pace, trial);
    else
        squares_descend(squares, pace, trial);
}
