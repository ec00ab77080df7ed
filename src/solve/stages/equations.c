/* The equations beside the stages, in steps of their own within each step of the cells: GSL's
 * Cash-Karp pair (order 5), and its Bader-Deuflhard extrapolation once they prove stiff. The
 * exposures, recruits and catches ride along, but only the variables steer the step.
 * A variable that slides along a switch in its own equation chatters across it in small steps of a
 * set length, which is of first order. */
#include "solve/stages/ode.h"

#include "solve/study/study.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <string.h>

enum { STIFF_STEPS = 300 };       /* within one step of the cells */
static const double FAINT = 1e-9; /* of a variable's peak: below this, errors count absolutely */
static const double CHATTER = 1.0 / 16;    /* of a step of the cells */
static const double WIDEST_CHATTER = 0.01; /* of a variable's peak */
static const double SHORTEST = 1e-13;      /* of a step of the cells */

struct Integrator {
    OdePart *around;
    gsl_odeiv2_system system;
    gsl_odeiv2_step *method;
    Breaks switches;
    bool stiff, sliding;
    double time; /* at which `slopes` were taken, for looking along them */
    double length;
    double counted_from; /* the step of the cells in which `steps` were taken */
    int steps;
    double *peaks, *trial, *errors, *nudged, *slopes;
};

static int derivatives(double time, const double y[], double slopes[], void *context)
{
    surroundings_slopes(((Integrator *)context)->around, time, y, slopes);
    return GSL_SUCCESS;
}

/* By differences: the recruits are no single formula. */
static int jacobian(double time, const double y[], double *matrix, double by_time[], void *context)
{
    Integrator *integrator = context;
    OdePart *around = integrator->around;
    int size = around->size, count = around->model->equation_count;
    double *base = integrator->slopes, *moved = base + size, *nudged = integrator->nudged;
    memset(matrix, 0, sizeof(double) * size * size);
    memcpy(nudged, y, sizeof(double) * count);
    surroundings_slopes(around, time, y, base);
    for (int j = 0; j < count; j++) {
        double nudge =
            1e-7 * fmax(fabs(y[j]), integrator->peaks[j] > 0 ? 1e-3 * integrator->peaks[j] : 1);
        nudged[j] = y[j] + nudge;
        surroundings_slopes(around, time, nudged, moved);
        nudged[j] = y[j];
        for (int i = 0; i < size; i++)
            matrix[i * size + j] = (moved[i] - base[i]) / nudge;
    }
    double wait = 1e-6 * (around->to - around->from);
    surroundings_slopes(around, time + wait, y, moved);
    for (int i = 0; i < size; i++)
        by_time[i] = (moved[i] - base[i]) / wait;
    around->work += 3.0 * size * size * (size + 20);
    return GSL_SUCCESS;
}

static void choose(Integrator *integrator, const gsl_odeiv2_step_type *type)
{
    gsl_odeiv2_step *method = gsl_odeiv2_step_alloc(type, integrator->system.dimension);
    if (!method)
        return;
    integrator_free(integrator);
    integrator->method = method;
}

static const VariableKind *find_kinds(Arena *arena, const Scenario *scenario)
{
    const Model *model = scenario->model;
    Switches *switches = switches_new(arena, scenario);
    const Expr **rates = NEW_ARRAY(arena, const Expr *, model->equation_count);
    for (int i = 0; i < model->equation_count; i++)
        rates[i] = switches_freeze(switches, model->equations[i].expr);
    return populations_find(switches, rates);
}

Integrator *integrator_new(OdePart *around)
{
    Arena *arena = around->arena;
    Integrator *integrator = NEW(arena, Integrator);
    *integrator = (Integrator){.around = around,
                               .system = {derivatives, jacobian, around->size, integrator},
                               .length = around->cells->step,
                               .peaks = NEW_ARRAY(arena, double, around->size),
                               .trial = NEW_ARRAY(arena, double, around->size),
                               .errors = NEW_ARRAY(arena, double, around->size),
                               .nudged = NEW_ARRAY(arena, double, around->size),
                               .slopes = NEW_ARRAY(arena, double, 2 * around->size)};
    Exprs equations = {0};
    for (int i = 0; i < around->model->equation_count; i++)
        LIST_PUSH(arena, equations, around->model->equations[i].expr);
    integrator->switches = breaks_new(arena, around->cells->cycle->scenario, equations,
                                      around->values, around->model->first_parameter, 0, 0);
    around->kinds = find_kinds(arena, around->cells->cycle->scenario);
    choose(integrator, gsl_odeiv2_step_rkck);
    return integrator;
}

void integrator_free(Integrator *integrator)
{
    if (integrator && integrator->method)
        gsl_odeiv2_step_free(integrator->method);
}

/* The largest error as a multiple of what is allowed. `end_slot` is left at the variable to blame.
 */
static double judge(Integrator *integrator, double length)
{
    OdePart *around = integrator->around;
    double worst = 0;
    for (int i = 0; i < around->model->equation_count; i++) {
        double before = around->variables[i], after = integrator->trial[i];
        double size = fmax(fabs(before), fabs(after)) + FAINT * integrator->peaks[i];
        double excess = integrator->errors[i] == 0 ? 0 : fabs(integrator->errors[i]) / size;
        /* A variable that sets out from 0 has no size yet to be judged by. */
        if (integrator->peaks[i] == 0 && before == 0 && length < 1e-4 * around->cells->step)
            excess = 0;
        if (!isfinite(after) || isnan(excess))
            excess = INFINITY;
        if (excess > worst) {
            worst = excess;
            around->end_slot = i + 1;
        }
    }
    return worst / around->precision;
}

/* The share of the trial step after which a drained population is used up, roughly; or 1. */
static double share_until_empty(const Integrator *integrator)
{
    const OdePart *around = integrator->around;
    double share = 1;
    for (int i = 0; i < around->model->equation_count; i++) {
        double before = around->variables[i], after = integrator->trial[i];
        if (around->kinds[i] == VARIABLE_DRAINED && before > 0 &&
            after < -FAINT * fmax(before, integrator->peaks[i]))
            share = fmin(share, before / (before - after) * (1 + FAINT / 2));
    }
    return share;
}

static void accept(Integrator *integrator, double time)
{
    OdePart *around = integrator->around;
    for (int i = 0; i < around->model->equation_count; i++) {
        double before = around->variables[i], *after = &integrator->trial[i];
        integrator->peaks[i] = fmax(integrator->peaks[i], fmax(fabs(before), fabs(*after)));
        bool drained = around->kinds[i] == VARIABLE_DRAINED && before > 0 && *after < before &&
                       *after <= 1e-3 * FAINT * integrator->peaks[i];
        if (drained)
            around->ran_out[i] = fmin(around->ran_out[i], time);
        /* Decay to 0 must not end a hair below it either, where rates would be negative. */
        if (drained || (*after < 0 && around->kinds[i] == VARIABLE_POPULATION &&
                        -*after < FAINT * integrator->peaks[i]))
            *after = 0;
    }
    memcpy(around->variables, integrator->trial, around->size * sizeof(double));
}

static void along_slopes(const void *context, double time, double *slots)
{
    const Integrator *integrator = context;
    const OdePart *around = integrator->around;
    surroundings_place(around, integrator->time, slots);
    for (int i = 0; i < around->model->equation_count; i++)
        slots[i + 1] = around->variables[i] + (time - integrator->time) * integrator->slopes[i];
}

static bool heads_for_switch(Integrator *integrator, double time, double length)
{
    OdePart *around = integrator->around;
    integrator->time = time;
    surroundings_slopes(around, time, around->variables, integrator->slopes);
    return breaks_between(&integrator->switches, along_slopes, integrator, time, time + length);
}

/* Very many steps mean that the equations are stiff, or are sliding. */
static void count_step(Integrator *integrator, double time)
{
    if (integrator->counted_from != integrator->around->from)
        integrator->steps = 0;
    integrator->counted_from = integrator->around->from;
    if (++integrator->steps < STIFF_STEPS)
        return;
    integrator->steps = 0;
    if (heads_for_switch(integrator, time, 10 * integrator->length)) {
        integrator->sliding = true;
    } else if (!integrator->stiff) {
        integrator->stiff = true;
        choose(integrator, gsl_odeiv2_step_bsimp);
    }
}

/* One step of Euler's method, if it is sliding here. Returns the time reached. */
static double chatter(Integrator *integrator, double from, double to)
{
    OdePart *around = integrator->around;
    double length = CHATTER * around->cells->step;
    if (!integrator->sliding || !heads_for_switch(integrator, from, 2 * length))
        return from;
    for (int i = 0; i < around->model->equation_count; i++)
        if (integrator->peaks[i] > 0)
            length =
                fmin(length, WIDEST_CHATTER * integrator->peaks[i] / fabs(integrator->slopes[i]));
    double end = fmin(to, from + length);
    for (int i = 0; i < around->size; i++)
        integrator->trial[i] = around->variables[i] + (end - from) * integrator->slopes[i];
    accept(integrator, end);
    integrator->length = around->cells->step * CHATTER;
    return end;
}

static Ending diagnose(Integrator *integrator, double time)
{
    OdePart *around = integrator->around;
    int i = around->end_slot > 0 ? around->end_slot - 1 : 0;
    bool undefined = isnan(integrator->trial[i]) && fabs(around->variables[i]) < 1e100;
    surroundings_slopes(around, time, around->variables, integrator->slopes);
    if (undefined || isnan(integrator->slopes[i]))
        return ENDING_UNDEFINED;
    double leap = fabs(integrator->slopes[i]) * around->cells->step;
    return leap > 1e6 * fabs(around->variables[i]) || integrator->peaks[i] > 1e100
               ? ENDING_BLOW_UP
               : ENDING_OUT_OF_WORK;
}

double integrator_advance(Integrator *integrator, double from, double to)
{
    OdePart *around = integrator->around;
    double shortest = SHORTEST * around->cells->step + 1e-15 * fabs(from);
    double reached = chatter(integrator, from, to);
    if (reached > from)
        return reached;
    while (integrator->method) {
        bool whole = from + 1.05 * integrator->length >= to;
        double length = whole ? to - from : integrator->length;
        /* Stay inside the piece: a formula may jump at either end. */
        double inset = fmin(breaks_slack(from, to), 1e-3 * length);
        if (!whole)
            count_step(integrator, from);
        memcpy(integrator->trial, around->variables, around->size * sizeof(double));
        int status = gsl_odeiv2_step_apply(integrator->method, from + inset, length - 2 * inset,
                                           integrator->trial, integrator->errors, NULL, NULL,
                                           &integrator->system);
        double excess = status == GSL_SUCCESS ? judge(integrator, length) : INFINITY;
        double change = excess < 2e-4 ? 5 : fmax(0.2, 0.9 * pow(excess, -0.2));
        double share = excess <= 1 ? share_until_empty(integrator) : 1;
        if (share < 1 && length > 100 * shortest) {
            integrator->length = fmax(length * share, 10 * shortest);
            to = fmin(to, from + integrator->length);
            continue;
        }
        if (excess <= 1) {
            integrator->length =
                whole ? fmax(integrator->length, length * change) : length * change;
            accept(integrator, from + length);
            return whole ? to : from + length;
        }
        integrator->length = length * change;
        if (integrator->length < shortest) {
            integrator->length = around->cells->step;
            around->ending = diagnose(integrator, from);
            return from;
        }
    }
    around->ending = ENDING_OUT_OF_WORK;
    return from;
}
