/* Chooses each step's length and method. A variable's error is measured against its own size, so
 * no scale is special. It fails where a rate grows without bound. */
#include "solve/flow/stepper.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#define SAFETY 0.75
#define CALM_SAFETY 0.95 /* while a decay dies away, and each step can outdo the last */
#define MOST_GROWTH 5.0
#define MOST_SHRINKAGE 0.1
#define FADED 1e-290        /* a shrinking value below this becomes 0 */
#define TINY 1e-140         /* and below this, if its rate is about to underflow */
#define NEWBORN_FLOOR 1e-50 /* of the largest variable */
#define INFANCY 1000        /* shortest steps */
#define SHORTEST 1e-13      /* of the time: a step must change it by some hundreds of roundings */
#define EARLIEST 1e-30      /* of the span: stands in for a time of 0 */
#define FIRST_STEP 1e-3     /* of the span, unless a variable changes faster */

/* Step times spectral radius: where the explicit pair feels stiffness, and below which the stiff
 * stepper, at some ten times the cost, no longer pays. */
#define STIFF_ABOVE 1.5
#define MILD_BELOW 12.0

enum { EXPLICIT_ORDER = 8, STIFF_ORDER = 11 }; /* of the error estimates */
enum { FIRST_PATIENCE = 32, MOST_PATIENCE = 1024, STIFF_PATIENCE = 8, POWER_ITERATIONS = 6 };

void stepper_start(Stepper *stepper, Field *field, double tolerance)
{
    int size = field->size;
    *stepper = (Stepper){
        .field = field,
        .tolerance = tolerance,
        .method = {.field = field},
        .countdown = FIRST_PATIENCE,
        .patience = FIRST_PATIENCE,
        .errors = NEW_ARRAY(field->arena, double, size),
        .rounding = NEW_ARRAY(field->arena, double, size),
        .change = NEW_ARRAY(field->arena, double, size *(size + 1)),
        .vectors = NEW_ARRAY(field->arena, double, 2 * size),
        .left_zero = NEW_ARRAY(field->arena, double, size),
    };
    for (int i = 0; i < size; i++)
        stepper->left_zero[i] = NAN;
}

static double larger(double a, double b)
{
    return a > b ? a : b;
}

static double smaller(double a, double b)
{
    return a < b ? a : b;
}

double stepper_shortest(const Stepper *stepper, double t)
{
    return SHORTEST * larger(fabs(t), EARLIEST * stepper->field->span);
}

void stepper_revisit(Stepper *stepper, const FlowPoint *from, double t, FlowPoint *to)
{
    if (method_step(&stepper->method, from, t, to, stepper->errors))
        return;
    for (int i = 0; i < stepper->field->size; i++)
        to->y[i] = from->y[i] + (t - from->t) * from->rates[i];
    field_rates(stepper->field, t, to->y, to->rates);
}

/* The error in variable `i` that no shorter step would cure: its rate is a small difference of
 * large terms, or it has only just left zero and has no size to be measured against. */
static double unavoidable(const Stepper *stepper, const FlowPoint *from, const FlowPoint *to, int i)
{
    int size = stepper->field->size;
    const double *row = stepper->change + i * (size + 1);
    double h = to->t - from->t, terms = 0, largest = 0;
    for (int j = 0; j <= size; j++)
        terms += fabs(row[j]);
    double damping = from->y[i] == 0 ? 0 : h * fabs(row[i] / from->y[i]);
    double rounding = 4 * h * larger(DBL_EPSILON * terms, stepper->rounding[i]) / (1 + damping);
    if (isnan(stepper->left_zero[i]) || fabs(to->y[i]) <= fabs(from->y[i]))
        return rounding;
    if (to->t - stepper->left_zero[i] < INFANCY * stepper_shortest(stepper, to->t))
        return fabs(to->y[i]);
    for (int j = 0; j < size; j++)
        largest = larger(largest, fabs(from->y[j]));
    return rounding + NEWBORN_FLOOR * largest;
}

/* The largest error as a share of what is allowed; infinite if the step has no value. */
static double misfit(Stepper *stepper, const FlowPoint *from, const FlowPoint *to, bool lenient)
{
    double worst = 0;
    for (int i = 0; i < stepper->field->size; i++) {
        double allowed = stepper->tolerance * larger(fabs(from->y[i]), fabs(to->y[i])) + DBL_MIN;
        if (lenient)
            allowed += unavoidable(stepper, from, to, i);
        double share = fabs(stepper->errors[i]) / allowed;
        if (!isfinite(share + to->y[i] + to->rates[i])) {
            stepper->blamed = i;
            return INFINITY;
        }
        if (share > worst) {
            worst = share;
            stepper->blamed = i;
        }
    }
    return worst;
}

/* A population with no loss at zero cannot get below it. A step that does has leapt over a sharp
 * turn, like that of N/(a + N) for a tiny a. */
static bool overshoots(Stepper *stepper, const FlowPoint *from, const FlowPoint *to)
{
    const Field *field = stepper->field;
    for (int i = 0; i < field->model->equation_count; i++)
        if (to->y[i] < 0 && from->y[i] > 0 && field->kinds[i] == VARIABLE_POPULATION) {
            stepper->blamed = i;
            return true;
        }
    return false;
}

static double judge(Stepper *stepper, const FlowPoint *from, const FlowPoint *to)
{
    if (overshoots(stepper, from, to))
        return INFINITY;
    double strict = misfit(stepper, from, to, false);
    if (isinf(strict) || (strict <= 1 && !stepper->noisy))
        return strict;
    for (int i = 0; i < stepper->field->size; i++)
        if (from->y[i] == 0)
            stepper->left_zero[i] = from->t;
    field_sensitivity(stepper->field, from, stepper->change);
    /* At the end, since a rate that sets out from 0 has no rounding yet. */
    field_rounding(stepper->field, to, stepper->rounding);
    double lenient = misfit(stepper, from, to, true);
    stepper->noisy = lenient < strict / 2;
    return lenient;
}

/* Of the Jacobian, by power iteration. Variables at zero take no part, nor do exact decays. */
static double spectral_radius(Stepper *stepper, const FlowPoint *point)
{
    const Field *field = stepper->field;
    int size = field->size;
    double *vector = stepper->vectors, *image = vector + size, logs = 0;
    field_sensitivity(stepper->field, point, stepper->change);
    for (int k = 0; k < field->decay_count && field->slider_count == 0; k++)
        stepper->change[field->decays[k].equation * (size + 2)] = 0;
    for (int i = 0; i < size; i++)
        vector[i] = (i % 2 ? -1 : 1) / (1 + 0.3 * i);
    for (int round = 0; round < 2 * POWER_ITERATIONS; round++) {
        double norm = DBL_MIN;
        for (int i = 0; i < size; i++) {
            double sum = 0;
            for (int j = 0; j < size; j++)
                sum += stepper->change[i * (size + 1) + j] * vector[j];
            image[i] = point->y[i] == 0 ? 0 : sum / point->y[i];
            norm = larger(norm, fabs(image[i]));
        }
        for (int i = 0; i < size; i++)
            vector[i] = image[i] / norm;
        logs += round < POWER_ITERATIONS ? 0 : log(norm);
    }
    return exp(logs / POWER_ITERATIONS);
}

/* Each false alarm doubles the wait before the next trial of the stiff stepper. */
static void choose_method(Stepper *stepper, const FlowPoint *point, double h)
{
    double stiffness = h * spectral_radius(stepper, point);
    stepper->change_method =
        stepper->method.stiff ? stiffness < MILD_BELOW : stiffness > STIFF_ABOVE;
    bool stiff = stepper->method.stiff != stepper->change_method;
    stepper->countdown = stiff ? STIFF_PATIENCE : stepper->patience;
    if (!stiff && stepper->patience < MOST_PATIENCE)
        stepper->patience *= 2;
}

static double first_length(const Stepper *stepper, const FlowPoint *from)
{
    double h = FIRST_STEP * stepper->field->span;
    for (int i = 0; i < stepper->field->size; i++)
        if (from->y[i] != 0)
            h = fmin(h, 0.05 * fabs(from->y[i] / from->rates[i]));
    return h;
}

/* The factor on the length that would have made the error just fit: error^(-1/order). The bits of
 * a double are nearly its logarithm, which gives this within 1% at a fraction of the cost. */
static double fitting_factor(const Stepper *stepper, double error)
{
    const int64_t one = INT64_C(0x3FF0000000000000);
    int64_t bits;
    memcpy(&bits, &error, sizeof bits);
    bits =
        one - (stepper->method.stiff ? (bits - one) / STIFF_ORDER : (bits - one) / EXPLICIT_ORDER);
    double factor;
    memcpy(&factor, &bits, sizeof factor);
    return factor;
}

/* A step that was cut short is no reason to shorten the next, unless it barely fitted. */
static void plan_next(Stepper *stepper, double h, double error, bool cut_short)
{
    double fit = h * fitting_factor(stepper, error);
    bool calm =
        fit > stepper->last_fit && stepper->field->decay_count > 0 && !stepper->method.stiff;
    stepper->last_fit = fit;
    double next = smaller((calm ? CALM_SAFETY : SAFETY) * fit, MOST_GROWTH * h);
    if (!cut_short || next > stepper->h || error > 0.5)
        stepper->h = next;
}

/* Whether the rate of variable `i` is lost in a product of small numbers that underflows: it then
 * fails to scale with the variable. */
static bool underflows(const Stepper *stepper, const FlowPoint *point, int i)
{
    int size = stepper->field->size;
    double *y = stepper->vectors, *rates = y + size, per_head[2];
    memcpy(y, point->y, size * sizeof *y);
    for (int trial = 0; trial < 2; trial++) {
        y[i] *= trial == 0 ? 0x1p-10 : 0x1p-50;
        field_rates(stepper->field, point->t, y, rates);
        per_head[trial] = rates[i] / y[i];
    }
    return fabs(per_head[1] - per_head[0]) > 0.5 * fabs(per_head[0]) &&
           fabs(per_head[1]) < 1e3 * fabs(per_head[0]);
}

static void let_fade(const Stepper *stepper, const FlowPoint *from, FlowPoint *to)
{
    for (int i = 0; i < stepper->field->size; i++) {
        double size = fabs(to->y[i]);
        if (size < TINY && size > 0 && size < fabs(from->y[i]) &&
            (size < FADED || underflows(stepper, to, i))) {
            to->y[i] = 0;
            field_rates(stepper->field, to->t, to->y, to->rates);
        }
    }
}

bool stepper_advance(Stepper *stepper, const FlowPoint *from, double limit, FlowPoint *to)
{
    double shortest = stepper_shortest(stepper, from->t);
    if (stepper->change_method) {
        stepper->change_method = false;
        stepper->method.stiff = !stepper->method.stiff;
    }
    if (stepper->h == 0)
        stepper->h = first_length(stepper, from);
    for (;;) {
        stepper->h = larger(stepper->h, shortest);
        bool cut_short = from->t + 1.01 * stepper->h >= limit;
        double t = cut_short ? limit : from->t + stepper->h, h = t - from->t;
        double error = method_step(&stepper->method, from, t, to, stepper->errors)
                           ? judge(stepper, from, to)
                           : INFINITY;
        if (error <= 1) {
            plan_next(stepper, h, error, cut_short);
            let_fade(stepper, from, to);
            if (--stepper->countdown <= 0)
                choose_method(stepper, to, h);
            return true;
        }
        if (h <= 1.1 * shortest && !stepper->method.stiff)
            return false;
        stepper->method.stiff = stepper->method.stiff && h > 1.1 * shortest;
        stepper->h = h * larger(SAFETY * fitting_factor(stepper, error), MOST_SHRINKAGE);
    }
}
