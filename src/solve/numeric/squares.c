/* GSL's trust-region least squares: Levenberg-Marquardt from afar, with forward differences (first
 * order), then Powell's dogleg with central differences (second order). The verdict comes from the
 * singular values of the Jacobian with its columns scaled to length 1.
 * Bounds make an active set: an unknown that reaches one stays there for the rest of a round, and
 * the next round releases it if the slope leads back inside.
 * It finds a local minimum only, and differences mislead where a prediction jumps. */
#include "solve/numeric/squares.h"

#include <float.h>
#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <math.h>
#include <string.h>

#define ROUGH_STEP 1e-4 /* relative: a descent from afar stops at steps this small */
#define FINE_STEP 1e-11 /* and a polish at these */
/* Relative: near the cube root of rounding, best for central differences. */
#define CENTRAL_NUDGE 2e-5
#define FORWARD_NUDGE 1e-7  /* relative: near its square root, best for forward ones */
#define WIDEST_NUDGE 1e-3   /* of a value's typical size */
#define FAINT_EFFECT 1e-3   /* of what a nudge should do: below this it is too small to measure */
#define LEAST_SINGULAR 1e-8 /* a smaller singular value determines nothing */
#define INVOLVED 1e-3 /* a value with this share in an undetermined direction is undetermined */
/* Of the residuals: if a full step promises less, the descent has settled. */
#define LITTLE_LEFT 1e-3

/* No step multiplies a value by more than e to this power: wild trials are slow to solve. */
#define LONGEST_LEAP 3.0

/* A prediction this many times larger than any datum counts as lacking. */
#define HOPELESS 1e30

/* A difference whose effect is this many times the intended share has left the tangent, as a step
 * of a share of 2010 does in the year of a midpoint. */
#define OVERSTEP 30.0

enum { ROUNDS_WITH_BOUNDS = 12 };

typedef struct {
    const Squares *squares;
    Pace pace;
    double origin[SQUARES_MAX_UNKNOWNS];   /* the values at the start */
    double accepted[SQUARES_MAX_UNKNOWNS]; /* the coordinates of the last Jacobian */
    double latest[SQUARES_MAX_UNKNOWNS];   /* the values that `centre` was predicted from */
    double size;                           /* of the largest datum */
    double penalty;                        /* the residual of a lacking prediction */
    double *centre, *above, *below;
    bool held[SQUARES_MAX_UNKNOWNS]; /* on a bound since the start, and pressing against it */
    bool predicted, started, stopped;
} Descent;

static const struct {
    int iterations;
    double progress; /* a relative fall of the sum that is too small to go on for */
    bool precise;    /* differences are central */
    bool ratios;     /* it moves the logarithms of the values */
} paces[] = {[PACE_RATIOS] = {60, ROUGH_STEP, .ratios = true},
             [PACE_SUMS] = {60, ROUGH_STEP, .ratios = false},
             [PACE_POLISH] = {60, FINE_STEP, .precise = true},
             [PACE_VALLEY] = {1500, FINE_STEP, .precise = true, .ratios = true}};

static double clamped(const Squares *squares, int unknown, double value)
{
    const Range *bounds = squares->bounds;
    return bounds ? fmin(fmax(value, bounds[unknown].lo), bounds[unknown].hi) : value;
}

/* -1 on the lower bound, 1 on the upper, and otherwise 0. */
static int bound_side(const Squares *squares, int unknown, double value)
{
    const Range *bounds = squares->bounds;
    return bounds ? (value >= bounds[unknown].hi) - (value <= bounds[unknown].lo) : 0;
}

static Descent descent_new(Arena *arena, const Squares *squares, Pace pace, const double *values)
{
    Descent descent = {.squares = squares, .pace = pace};
    memcpy(descent.origin, values, sizeof descent.origin);
    for (int i = 0; i < squares->count; i++)
        descent.size = fmax(descent.size, fabs(squares->wanted[i]));
    if (descent.size == 0)
        descent.size = 1;
    descent.centre = NEW_ARRAY(arena, double, squares->count);
    descent.above = NEW_ARRAY(arena, double, squares->count);
    descent.below = NEW_ARRAY(arena, double, squares->count);
    return descent;
}

static void predict(Descent *descent, const double *values, double *predicted)
{
    const Squares *squares = descent->squares;
    descent->stopped = descent->stopped || !squares->predict(squares->context, values, predicted);
    for (int i = 0; i < squares->count; i++)
        if (descent->stopped || isnan(squares->wanted[i]) ||
            !(fabs(predicted[i]) < HOPELESS * descent->size))
            predicted[i] = NAN;
}

static void predict_centre(Descent *descent, const double *values)
{
    bool same = descent->predicted;
    for (int j = 0; j < descent->squares->unknowns; j++) {
        same = same && descent->latest[j] == values[j];
        descent->latest[j] = values[j];
    }
    if (!same)
        predict(descent, values, descent->centre);
    descent->predicted = true;
}

/* The length of a - b, or of a alone, without the entries that are NAN. */
static double distance(const double *a, const double *b, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++) {
        double difference = b ? a[i] - b[i] : a[i];
        sum += isnan(difference) ? 0 : difference * difference;
    }
    return sqrt(sum);
}

/* Predicts a step away in one unknown, and returns how far that moves the predictions. */
static double nudge(Descent *descent, int unknown, double step, double *predicted)
{
    double values[SQUARES_MAX_UNKNOWNS];
    memcpy(values, descent->latest, sizeof values);
    values[unknown] += step;
    predict(descent, values, predicted);
    return distance(predicted, descent->centre, descent->squares->count);
}

/* The slopes by one unknown, times `factor`; all 0 if its effect is lost in the noise. */
static void differentiate(Descent *descent, int unknown, double factor, gsl_vector *slopes)
{
    const Squares *squares = descent->squares;
    const bool precise = paces[descent->pace].precise;
    double value = descent->latest[unknown];
    double size = distance(descent->centre, NULL, squares->count);
    double share = precise ? CENTRAL_NUDGE : fmax(sqrt(squares->noise) / 10, FORWARD_NUDGE);
    double widest = WIDEST_NUDGE * fmax(fabs(value), squares->typical[unknown]);
    double step = value != 0 ? share * fabs(value) : share * widest;
    double inward = bound_side(squares, unknown, value) > 0 ? -1 : 1;
    double effect = nudge(descent, unknown, inward * step, descent->above);
    if (effect > OVERSTEP * share * size) {
        step *= fmax(share * size / effect, sqrt(DBL_EPSILON) / share / OVERSTEP);
        step = (value + step) - value;
        effect = nudge(descent, unknown, inward * step, descent->above);
    }
    /* A value that happens to be near 0 needs a step larger than a share of itself. */
    while (descent->pace != PACE_RATIOS && effect <= FAINT_EFFECT * share * size && step < widest) {
        step = fmin(widest, step * fmin(1e12, fmax(10, 0.1 * share * size / effect)));
        effect = nudge(descent, unknown, inward * step, descent->above);
    }
    step *= inward;
    const double *below = descent->centre;
    if (precise) {
        nudge(descent, unknown, -step, descent->below);
        below = descent->below;
        if (effect <= 10 * squares->noise * size)
            factor = 0;
    }
    for (int i = 0; i < squares->count; i++) {
        double ahead = (descent->above[i] - descent->centre[i]) / step;
        double behind = below == descent->centre ? NAN : (descent->centre[i] - below[i]) / step;
        double slope = isnan(ahead) ? behind : isnan(behind) ? ahead : (ahead + behind) / 2;
        gsl_vector_set(slopes, i, isfinite(slope * factor) ? slope * factor : 0);
    }
}

static bool by_ratio(const Descent *descent, int unknown)
{
    return paces[descent->pace].ratios && descent->origin[unknown] != 0;
}

static double unclamped(const Descent *descent, const gsl_vector *x, int unknown)
{
    const double coordinate = gsl_vector_get(x, unknown);
    if (descent->held[unknown] || (!descent->started && descent->squares->bounds))
        return descent->origin[unknown];
    return by_ratio(descent, unknown) ? descent->origin[unknown] * exp(coordinate)
                                      : descent->squares->typical[unknown] * coordinate;
}

static void values_at(const Descent *descent, const gsl_vector *x, double *values)
{
    for (int j = 0; j < descent->squares->unknowns; j++)
        values[j] = clamped(descent->squares, j, unclamped(descent, x, j));
}

/* Whether an unknown is on a bound, and the sum does not fall towards the inside. */
static bool presses_bound(const Descent *descent, int unknown, double factor,
                          const gsl_vector *slopes)
{
    const Squares *squares = descent->squares;
    const int side = bound_side(squares, unknown, descent->latest[unknown]);
    double gradient = 0;
    for (int i = 0; i < squares->count && side != 0; i++)
        if (!isnan(descent->centre[i]))
            gradient += gsl_vector_get(slopes, i) * (descent->centre[i] - squares->wanted[i]);
    return side != 0 && side * gradient * factor <= 0;
}

/* A lacking prediction costs more than the whole sum at the start, so no step leads to one, and
 * from a start that blows up the early rows still show the way. */
static int residuals(const gsl_vector *x, void *context, gsl_vector *f)
{
    Descent *descent = context;
    const Squares *squares = descent->squares;
    for (int j = 0; j < squares->unknowns; j++) {
        double leap = fabs(gsl_vector_get(x, j) - descent->accepted[j]);
        if (!isfinite(leap) || (by_ratio(descent, j) && leap > LONGEST_LEAP)) {
            gsl_vector_set_all(f, 2 * descent->penalty);
            return GSL_SUCCESS;
        }
    }
    double values[SQUARES_MAX_UNKNOWNS];
    values_at(descent, x, values);
    predict_centre(descent, values);
    if (descent->penalty == 0)
        descent->penalty =
            2 * fmax(descent->size, distance(descent->centre, squares->wanted, squares->count));
    for (int i = 0; i < squares->count; i++) {
        double residual = descent->centre[i] - squares->wanted[i];
        gsl_vector_set(f, i,
                       isnan(squares->wanted[i]) ? 0
                       : isnan(residual)         ? descent->penalty
                                                 : residual);
    }
    return descent->stopped ? GSL_EFAILED : GSL_SUCCESS;
}

static int jacobian(const gsl_vector *x, void *context, gsl_matrix *matrix)
{
    Descent *descent = context;
    double values[SQUARES_MAX_UNKNOWNS];
    values_at(descent, x, values);
    predict_centre(descent, values);
    for (int j = 0; j < descent->squares->unknowns; j++) {
        descent->accepted[j] = gsl_vector_get(x, j);
        gsl_vector_view column = gsl_matrix_column(matrix, j);
        const double factor = by_ratio(descent, j) ? values[j] : descent->squares->typical[j];
        const bool inside = !descent->held[j] && unclamped(descent, x, j) == values[j];
        if (inside)
            differentiate(descent, j, factor, &column.vector);
        if (!descent->started)
            descent->held[j] = presses_bound(descent, j, factor, &column.vector);
        if (!inside || descent->held[j])
            gsl_vector_set_zero(&column.vector);
    }
    descent->started = true;
    return descent->stopped ? GSL_EFAILED : GSL_SUCCESS;
}

static void iterate(const Descent *descent, gsl_multifit_nlinear_workspace *workspace)
{
    const gsl_vector *f = gsl_multifit_nlinear_residual(workspace);
    double length = gsl_blas_dnrm2(f), exact = descent->squares->noise * descent->size;
    /* Damping starts high and falls by thirds, so one slow step does not yet mean the end. */
    int slow = 0, patience = descent->pace == PACE_POLISH ? 1 : 3;
    for (int i = 0; i < paces[descent->pace].iterations && slow < patience && length > exact; i++) {
        if (gsl_multifit_nlinear_iterate(workspace) != GSL_SUCCESS)
            return;
        double before = length;
        length = gsl_blas_dnrm2(f);
        slow = 2 * (before - length) < paces[descent->pace].progress * before ? slow + 1 : 0;
    }
}

static double sum_of_squares(const Descent *descent)
{
    const Squares *squares = descent->squares;
    for (int i = 0; i < squares->count; i++)
        if (isnan(descent->centre[i]) && !isnan(squares->wanted[i]))
            return INFINITY;
    return pow(distance(descent->centre, squares->wanted, squares->count), 2);
}

void squares_measure(const Squares *squares, Trial *trial)
{
    Arena *scratch = arena_new();
    Descent descent = descent_new(scratch, squares, PACE_SUMS, trial->values);
    predict_centre(&descent, trial->values);
    trial->rss = sum_of_squares(&descent);
    arena_free(scratch);
}

static void descend_once(const Squares *squares, Pace pace, Trial *trial)
{
    Arena *scratch = arena_new();
    Descent descent = descent_new(scratch, squares, pace, trial->values);
    gsl_multifit_nlinear_parameters method = gsl_multifit_nlinear_default_parameters();
    if (pace == PACE_RATIOS)
        method.scale = gsl_multifit_nlinear_scale_levenberg;
    if (pace == PACE_POLISH)
        method.trs = gsl_multifit_nlinear_trs_dogleg;
    gsl_multifit_nlinear_fdf problem = {.f = residuals,
                                        .df = jacobian,
                                        .n = squares->count,
                                        .p = squares->unknowns,
                                        .params = &descent};
    gsl_multifit_nlinear_workspace *workspace =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &method, problem.n, problem.p);
    double coordinates[SQUARES_MAX_UNKNOWNS];
    for (int j = 0; j < squares->unknowns; j++)
        coordinates[j] = descent.accepted[j] =
            by_ratio(&descent, j) ? 0 : trial->values[j] / squares->typical[j];
    gsl_vector_view start = gsl_vector_view_array(coordinates, problem.p);
    trial->rss = INFINITY;
    if (workspace && gsl_multifit_nlinear_init(&start.vector, &problem, workspace) == GSL_SUCCESS) {
        iterate(&descent, workspace);
        values_at(&descent, gsl_multifit_nlinear_position(workspace), trial->values);
        predict_centre(&descent, trial->values);
        trial->rss = sum_of_squares(&descent);
    }
    if (workspace)
        gsl_multifit_nlinear_free(workspace);
    arena_free(scratch);
}

void squares_descend(const Squares *squares, Pace pace, Trial *trial)
{
    for (int j = 0; j < squares->unknowns; j++)
        trial->values[j] = clamped(squares, j, trial->values[j]);
    double before = INFINITY;
    for (int round = 0; round < ROUNDS_WITH_BOUNDS; round++) {
        descend_once(squares, pace, trial);
        bool touches = false;
        for (int j = 0; j < squares->unknowns; j++)
            touches = touches || bound_side(squares, j, trial->values[j]) != 0;
        if (!touches || !(trial->rss < before * (1 - paces[pace].progress)))
            return;
        before = trial->rss;
    }
}

/* With J = U S V', the covariance is V S^-2 V', and U'r is what a full step would remove. */
static void read_decomposition(const Descent *descent, const gsl_matrix *u, const double *singular,
                               const gsl_matrix *v, SquaresDiagnosis *verdict)
{
    const Squares *squares = descent->squares;
    double least = fmax(LEAST_SINGULAR, 1e4 * squares->noise), promised = 0;
    for (int k = 0; k < squares->unknowns; k++) {
        bool determined = singular[k] > least;
        verdict->rank += determined;
        for (int j = 0; j < squares->unknowns; j++) {
            double part = gsl_matrix_get(v, j, k);
            if (determined)
                verdict->spreads[j] += pow(part / singular[k], 2);
            else if (fabs(part) > INVOLVED)
                verdict->spreads[j] = INFINITY;
        }
        double along = 0;
        for (int i = 0; i < squares->count && determined; i++)
            if (!isnan(descent->centre[i]))
                along += gsl_matrix_get(u, i, k) * (descent->centre[i] - squares->wanted[i]);
        promised += along * along;
    }
    verdict->settled = sqrt(promised) <= LITTLE_LEFT * sqrt(sum_of_squares(descent)) +
                                             1e3 * squares->noise * descent->size;
}

SquaresDiagnosis squares_judge(const Squares *squares, const Trial *trial)
{
    Arena *scratch = arena_new();
    int n = squares->count, p = squares->unknowns;
    Descent descent = descent_new(scratch, squares, PACE_POLISH, trial->values);
    gsl_matrix_view u = gsl_matrix_view_array(NEW_ARRAY(scratch, double, n *p), n, p);
    gsl_matrix_view v = gsl_matrix_view_array(NEW_ARRAY(scratch, double, p *p), p, p);
    gsl_vector_view singular = gsl_vector_view_array(NEW_ARRAY(scratch, double, p), p);
    gsl_vector_view work = gsl_vector_view_array(NEW_ARRAY(scratch, double, p), p);
    double lengths[SQUARES_MAX_UNKNOWNS];
    SquaresDiagnosis verdict = {0};
    predict_centre(&descent, trial->values);
    for (int j = 0; j < p; j++) {
        gsl_vector_view column = gsl_matrix_column(&u.matrix, j);
        differentiate(&descent, j, 1, &column.vector);
        verdict.held[j] = presses_bound(&descent, j, 1, &column.vector);
        if (verdict.held[j])
            gsl_vector_set_zero(&column.vector);
        lengths[j] = gsl_blas_dnrm2(&column.vector);
        gsl_blas_dscal(isfinite(1 / lengths[j]) ? 1 / lengths[j] : 0, &column.vector);
    }
    bool ok = !descent.stopped && gsl_linalg_SV_decomp(&u.matrix, &v.matrix, &singular.vector,
                                                       &work.vector) == GSL_SUCCESS;
    if (ok)
        read_decomposition(&descent, &u.matrix, singular.vector.data, &v.matrix, &verdict);
    for (int j = 0; j < p; j++)
        verdict.spreads[j] = ok && !verdict.held[j] ? sqrt(verdict.spreads[j]) / lengths[j] : NAN;
    arena_free(scratch);
    return verdict;
}
