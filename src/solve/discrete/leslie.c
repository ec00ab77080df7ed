/* A Leslie matrix's growth factor, from the Euler-Lotka equation: the offspring of one newborn,
 * discounted by lambda for each step of waiting, sum to 1. That sum falls as lambda rises, so
 * bisection finds the root to the last bit, and both eigenvectors follow by recursion. Only the
 * damping ratio needs the other eigenvalues; it loses digits where two of them coincide. */
#include "solve/discrete/leslie.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define SAME_MODULUS 1e-10 /* relative: roots this close differ only by the eigensolver's error */

/* " when total = 120 at t = 3", as far as the rate depends on either. */
static const char *circumstances(Arena *arena, const Model *model, const Expr *rate,
                                 const double *values)
{
    double total = 0;
    for (int i = 1; i <= model->classes.count; i++)
        total += values[i];
    const char *when = expr_reads(rate, 1, model->classes.count + 1)
                           ? arena_printf(arena, " when total = %s", number_text(total, 6).text)
                           : "";
    if (!expr_reads_slot(rate, SLOT_TIME))
        return when;
    return arena_printf(arena, "%s at t = %s", when, number_text(values[SLOT_TIME], 6).text);
}

static bool read_rate(const Model *model, int index, bool is_survival, const double *values,
                      double *rate, Error *error)
{
    const Formula *formula =
        &(is_survival ? model->classes.survival : model->classes.fertility)[index];
    *rate = expr_eval(formula->expr, values);
    if (*rate >= 0 && *rate <= (is_survival ? 1 : DBL_MAX))
        return true;

    Arena *scratch = arena_new();
    error_set_at(error, formula->source, "the %s of class %d is %s%s, but %s",
                 is_survival ? "survival" : "fertility", index + 1,
                 isnan(*rate) ? "undefined" : number_text(*rate, 6).text,
                 circumstances(scratch, model, formula->expr, values),
                 *rate < 0     ? "a rate cannot be negative"
                 : is_survival ? "it must be a share from 0 to 1"
                               : "it must be a finite number");
    arena_free(scratch);
    return false;
}

bool leslie_rates(const Model *model, const double *values, LeslieRates *rates, Error *error)
{
    for (int i = 0; i < model->classes.count; i++)
        if (!read_rate(model, i, false, values, &rates->fertility[i], error) ||
            !read_rate(model, i, true, values, &rates->survival[i], error))
            return false;
    return true;
}

/* Each class's future offspring, discounted by `lambda` for each step. Returns the first's. */
static double discount(const LeslieRates *rates, int count, double lambda, double *worth)
{
    int last = count - 1;
    double fading = lambda - rates->survival[last];
    if (rates->fertility[last] == 0)
        worth[last] = 0;
    else
        worth[last] = fading > 0 ? rates->fertility[last] / fading : INFINITY;
    for (int i = last - 1; i >= 0; i--) {
        double later = rates->survival[i] > 0 ? rates->survival[i] * worth[i + 1] : 0;
        worth[i] = (rates->fertility[i] + later) / lambda;
    }
    return worth[0];
}

/* On a logarithmic scale, so that every magnitude gets the same relative accuracy. */
static double lotka_root(const LeslieRates *rates, int count, double *worth)
{
    Bisection lambda = {DBL_MIN, DBL_MAX, .by_magnitude = true};
    while (bisection_next(&lambda))
        bisection_narrow(&lambda, !(discount(rates, count, lambda.middle, worth) >= 1));
    return lambda.near;
}

static void fill_stable_ages(const LeslieRates *rates, int count, double lambda, double *shares)
{
    int last = count - 1;
    shares[0] = lambda > 0 ? 1 : NAN;
    for (int i = 1; i < count; i++) {
        double arriving = shares[i - 1] * rates->survival[i - 1];
        double leaving = i < last ? lambda : lambda - rates->survival[last];
        shares[i] = arriving == 0 ? 0 : arriving / leaving;
        /* Rescaled at each step: the last class may outweigh all the others without bound. */
        if (shares[i] > 1) {
            for (int j = 0; j < i; j++)
                shares[j] /= shares[i];
            shares[i] = 1;
        }
    }
    double total = 0;
    for (int i = 0; i < count; i++)
        total += shares[i];
    for (int i = 0; i < count; i++)
        shares[i] /= total;
}

static double generation_time(const LeslieRates *rates, int count, double R0)
{
    double alive = 1, sum = 0;
    for (int i = 0; i < count - 1; i++) {
        sum += (i + 1) * alive * rates->fertility[i];
        alive *= rates->survival[i];
    }
    double young = alive * rates->fertility[count - 1], stay = rates->survival[count - 1];
    if (young > 0)
        sum += young / (1 - stay) * (count + stay / (1 - stay));
    return sum / R0;
}

/* Over the `count` classes that a newborn can reach. */
static double damping(const LeslieRates *rates, int count, double stay, double lambda)
{
    Arena *scratch = arena_new();
    double *matrix = NEW_ARRAY(scratch, double, count *count);
    Complex *roots = NEW_ARRAY(scratch, Complex, count);
    for (int i = 0; i < count; i++) {
        matrix[i] = rates->fertility[i];
        if (i > 0)
            matrix[i * count + i - 1] = rates->survival[i - 1];
    }
    matrix[count * count - 1] += stay;

    double next = eigenvalues_of(matrix, count, roots) ? 0 : NAN;
    for (int i = 1; i < count && !isnan(next); i++)
        next = fmax(next, hypot(roots[i].re, roots[i].im));
    arena_free(scratch);
    return fabs(lambda / next - 1) < SAME_MODULUS ? 1 : lambda / next;
}

static bool depends_on_density(const Classes *classes)
{
    for (int i = 0; i < classes->count; i++)
        if (expr_reads(classes->fertility[i].expr, 1, classes->count + 1) ||
            expr_reads(classes->survival[i].expr, 1, classes->count + 1))
            return true;
    return false;
}

bool leslie_analyse(Arena *arena, const Scenario *scenario, Leslie *leslie, Error *error)
{
    const Model *model = scenario->model;
    int count = model->classes.count;
    if (model_changes_with_time(model))
        return fail(error, "this model changes with time, so it has no one growth factor or "
                           "stable age distribution");
    double empty[MODEL_MAX_SLOTS];
    memcpy(empty, scenario->values, sizeof empty);
    memset(empty + 1, 0, count * sizeof *empty);
    LeslieRates rates = {0};
    if (!leslie_rates(model, empty, &rates, error))
        return false;

    int reached = 1;
    while (reached < count && rates.survival[reached - 1] > 0)
        reached++;
    double stay = reached == count ? rates.survival[count - 1] : 0;

    double *worth = NEW_ARRAY(arena, double, count);
    *leslie = (Leslie){.crowded = depends_on_density(&model->classes),
                       .R0 = discount(&rates, count, 1, worth),
                       .stable_ages = NEW_ARRAY(arena, double, count),
                       .reproductive_values = worth};
    double root = leslie->R0 > 0 ? lotka_root(&rates, count, worth) : 0;
    double newborn = root > 0 ? discount(&rates, count, root, worth) : NAN;
    for (int i = 0; i < count; i++)
        worth[i] /= newborn;

    /* A last class past breeding may dwindle more slowly than the breeders do. */
    leslie->lambda = fmax(root, stay);
    leslie->generation_time = generation_time(&rates, count, leslie->R0);
    leslie->damping = damping(&rates, reached, stay, leslie->lambda);
    fill_stable_ages(&rates, count, leslie->lambda, leslie->stable_ages);
    return true;
}

const Leslie *study_leslie(Study *study, Error *error)
{
    if (!study->leslie) {
        Leslie *leslie = NEW(study->arena, Leslie);
        if (leslie_analyse(study->arena, &study->scenario, leslie, error))
            study->leslie = leslie;
    }
    return study->leslie;
}
