/* The two GSL steppers, and the field as they call it: Prince and Dormand's explicit pair of order
 * 8(7), and Bader and Deuflhard's semi-implicit extrapolation for stiff stretches. */
#include "solve/flow/method.h"

#include <gsl/gsl_errno.h>
#include <math.h>

enum { EXPLICIT_RATES = 13, STIFF_RATES = 140 }; /* evaluations in a step */

/* GSL is given the time elapsed within the step, which keeps digits that the full time lacks. */

static double decayed(const Decay *decay, const FlowPoint *origin, double elapsed)
{
    double y = origin->y[decay->equation], exponent = -decay->clearance * elapsed;
    /* Each form would lose digits where the other is used. */
    if (exponent > -0.01)
        return y + (y - decay->level) * expm1(exponent);
    return decay->level + (y - decay->level) * exp(exponent);
}

static double *load(const Method *method, double elapsed, const double *y)
{
    const Field *field = method->field;
    double *registers = field->smooth.registers;
    registers[SLOT_TIME] = method->from->t + elapsed;
    for (int i = 0; i < field->model->equation_count; i++)
        registers[1 + i] = y[i];
    return registers;
}

static int smooth_rates(double elapsed, const double y[], double rates[], void *context)
{
    const Method *method = context;
    load(method, elapsed, y);
    machine_run(&method->field->smooth, rates);
    return GSL_SUCCESS;
}

static int rates_with_exact_decays(double elapsed, const double y[], double rates[], void *context)
{
    Method *method = context;
    const Field *field = method->field;
    double *registers = load(method, elapsed, y);
    for (int k = 0; k < field->decay_count; k++) {
        Decay *decay = &field->decays[k];
        if (elapsed != method->elapsed) /* a step asks about its end three times */
            decay->value = decayed(decay, method->from, elapsed);
        registers[1 + decay->equation] = decay->value;
    }
    method->elapsed = elapsed;
    machine_run(&field->smooth, rates);
    return GSL_SUCCESS;
}

static int sliding_rates(double elapsed, const double y[], double rates[], void *context)
{
    const Method *method = context;
    field_rates(method->field, method->from->t + elapsed, y, rates);
    return GSL_SUCCESS;
}

static int jacobian(double elapsed, const double y[], double *by_state, double by_time[],
                    void *context)
{
    const Method *method = context;
    field_jacobian(method->field, method->from->t + elapsed, y, by_state, by_time);
    return GSL_SUCCESS;
}

void method_free(Method *method)
{
    gsl_odeiv2_step_free(method->explicit_step);
    gsl_odeiv2_step_free(method->stiff_step);
}

static double work_of_step(const Method *method)
{
    double size = method->field->size, each = method->field->smooth.program->count + 8 * size + 8;
    if (method->stiff)
        return STIFF_RATES * (each + size * size + 100) + 3 * size * size * size;
    return EXPLICIT_RATES * each;
}

bool method_step(Method *method, const FlowPoint *from, double t, FlowPoint *to, double *errors)
{
    Field *field = method->field;
    gsl_odeiv2_step **step = method->stiff ? &method->stiff_step : &method->explicit_step;
    if (!*step)
        *step = gsl_odeiv2_step_alloc(method->stiff ? gsl_odeiv2_step_bsimp : gsl_odeiv2_step_rk8pd,
                                      field->size);
    bool exact = field->decay_count > 0 && field->slider_count == 0 && !method->stiff;
    gsl_odeiv2_system system = {smooth_rates, jacobian, field->size, method};
    if (exact || field->slider_count > 0)
        system.function = exact ? rates_with_exact_decays : sliding_rates;
    method->from = from;
    method->elapsed = NAN;
    field->work += work_of_step(method);
    to->t = t;
    for (int i = 0; i < field->size; i++)
        to->y[i] = from->y[i];
    if (!*step || gsl_odeiv2_step_apply(*step, 0, t - from->t, to->y, errors, from->rates,
                                        to->rates, &system) != GSL_SUCCESS)
        return false;
    for (int k = 0; exact && k < field->decay_count; k++) {
        to->y[field->decays[k].equation] = field->decays[k].value;
        errors[field->decays[k].equation] = 0;
    }
    return true;
}
