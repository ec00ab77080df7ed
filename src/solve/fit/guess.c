/* Orders of magnitude, as one finds them by hand before scaling a model: terms that are added are
 * about equal, an exponent changes by about 1 over the data, and a rate changes its variable by
 * about its own size in the time observed. Each such balance is linear in the logarithms of the
 * sizes, so least squares settles them all at once, in whatever units the data come.
 *
 * Further guesses disturb the balances and not the values, which keeps a in step with r in
 * exp(a - r year). Signs are not found here. */
#include "solve/fit/guess.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum {
    MAX_SIZES = 2 * SQUARES_MAX_UNKNOWNS, /* the free values, then variables that no column shows */
    MAX_BALANCES = 400,
    ROWS_TO_SAMPLE = 64
};

/* How far a balance may be out, as the natural logarithm of a factor. */
#define LOOSE 3.5
#define FAIR 2.3

/* Weights, beside 1 for an ordinary balance. */
#define FIRM 30.0
#define FEEBLE 0.1
#define LAST_RESORT 1e-3

#define RADIANS 4.0       /* a wave that is worth fitting turns through about this many each way */
#define FAR_FROM_ZERO 0.2 /* a contrast below this marks a quantity such as a calendar year */

/* The size of a formula: its logarithm is `level` plus `powers` times those of the unknown sizes.
 */
typedef struct {
    double level; /* not finite for what is 0, or has no size */
    double powers[MAX_SIZES];
    double contrast; /* its standard deviation over the data, as a share of its size */
} Magnitude;

typedef struct {
    Magnitude ratio; /* should be 1 */
    double weight, doubt;
} Equivalence;

struct Guesser {
    Arena *arena;
    const FitProblem *problem;
    Trial guess;
    unsigned open;
    Scenario scenario; /* at the guess */
    int size_count;
    Magnitude slots[MODEL_MAX_SLOTS];
    bool known[MODEL_MAX_SLOTS]; /* in every row, as an input or a constant */
    double weight;               /* of the formula being read */
    LIST(Equivalence) balances;
    double *qr, *tau; /* the weighted powers, decomposed */
};

static Magnitude sized(double size, double contrast)
{
    return (Magnitude){.level = log(fabs(size)), .contrast = contrast};
}

static Magnitude unknown_size(int index, double contrast)
{
    Magnitude magnitude = sized(1, contrast);
    magnitude.powers[index] = 1;
    return magnitude;
}

/* a^p b^q */
static Magnitude product(Magnitude a, double p, Magnitude b, double q)
{
    Magnitude result = {.level = p * a.level + q * b.level};
    result.contrast = fmin(1, fmax(fabs(p) * a.contrast, fabs(q) * b.contrast));
    for (int i = 0; i < MAX_SIZES; i++)
        result.powers[i] = p * a.powers[i] + q * b.powers[i];
    return result;
}

static Magnitude scaled(Magnitude a, double factor)
{
    a.level += log(factor);
    return a;
}

static bool is_settled(const Magnitude *magnitude)
{
    for (int i = 0; i < MAX_SIZES; i++)
        if (magnitude->powers[i] != 0)
            return false;
    return true;
}

static void balance(Guesser *guesser, Magnitude a, Magnitude b, double weight, double doubt)
{
    const Magnitude ratio = product(a, 1, b, -1);
    if (isfinite(ratio.level) && !is_settled(&ratio) && guesser->balances.count < MAX_BALANCES)
        LIST_PUSH(guesser->arena, guesser->balances,
                  (Equivalence){ratio, weight * guesser->weight, doubt});
}

static bool is_known(const Guesser *guesser, const Expr *expr)
{
    for (int slot = 0; slot < guesser->scenario.model->slot_count; slot++)
        if (!guesser->known[slot] && expr_reads_slot(expr, slot))
            return false;
    return true;
}

/* Of a formula in inputs and constants, by working it out. */
static Magnitude measure_known(Guesser *guesser, const Expr *expr)
{
    const Observations *observations = guesser->problem->observations;
    const int count = (int)fmin(observations->rows.count, ROWS_TO_SAMPLE);
    double samples[ROWS_TO_SAMPLE];
    int found = 0;
    for (int k = 0; k < count; k++) {
        const int row = k * observations->rows.count / count;
        for (int i = 0; i < observations->inputs.count; i++) {
            const Match *input = &observations->inputs.items[i];
            guesser->scenario.values[input->slot] = observations_at(observations, row, input);
        }
        samples[found] = expr_eval(expr, guesser->scenario.values);
        found += isfinite(samples[found]);
    }
    if (found == 0)
        return sized(NAN, 0);
    const double mean = gsl_stats_mean(samples, 1, found);
    const double deviation = gsl_stats_sd_with_fixed_mean(samples, 1, found, mean);
    const double size = hypot(mean, deviation);
    return sized(size, size > 0 ? deviation / size : 0);
}

static Magnitude measure(Guesser *guesser, const Expr *expr);

static Magnitude alike(Guesser *guesser, Magnitude a, Magnitude b)
{
    if (!isfinite(a.level) || !isfinite(b.level))
        return isfinite(a.level) ? a : b;
    balance(guesser, a, b, 1, FAIR);
    Magnitude result = product(a, 0.5, b, 0.5);
    if (is_settled(&a) && is_settled(&b))
        result = a.level > b.level ? a : b;
    else if (is_settled(&a) || is_settled(&b))
        result = is_settled(&a) ? a : b;
    result.contrast = fmax(a.contrast, b.contrast);
    return result;
}

/* In year - m, the unknown lies among the years, and the difference is as large as their spread. */
static Magnitude measure_sum(Guesser *guesser, const Expr *expr)
{
    const Magnitude a = measure(guesser, expr->args[0]), b = measure(guesser, expr->args[1]);
    const Magnitude *varying = a.contrast > 0 ? &a : &b, *offset = a.contrast > 0 ? &b : &a;
    if (offset->contrast > 0 || is_settled(offset) || !isfinite(offset->level) ||
        !(varying->contrast > 0 && varying->contrast < FAR_FROM_ZERO))
        return alike(guesser, a, b);
    balance(guesser, a, b, FIRM, 2 * varying->contrast);
    Magnitude difference = scaled(*varying, varying->contrast);
    difference.contrast = 1;
    return difference;
}

/* A function that bends once its argument has changed by about `reach`. */
static Magnitude measure_function(Guesser *guesser, Magnitude argument, double reach)
{
    const bool varies = argument.contrast > 0;
    balance(guesser, varies ? scaled(argument, argument.contrast) : argument, sized(reach, 0), 1,
            FAIR);
    return sized(1, varies);
}

static Magnitude measure_power(Guesser *guesser, const Expr *expr)
{
    const Magnitude base = measure(guesser, expr->args[0]);
    const Magnitude exponent = measure(guesser, expr->args[1]);
    if (exponent.contrast > 0 && !is_settled(&base)) {
        const double change = is_settled(&exponent) ? exp(exponent.level) * exponent.contrast : 1;
        balance(guesser, base, sized(1, 0), FIRM, fmin(FAIR, FAIR / change));
        return sized(1, 1);
    }
    if (exponent.contrast > 0)
        return measure_function(guesser, exponent, 1);
    balance(guesser, exponent, sized(1, 0), 1, FAIR / 2);
    double power = expr_eval(expr->args[1], guesser->scenario.values);
    return product(base, is_settled(&exponent) ? power : copysign(1, power), sized(1, 0), 0);
}

static Magnitude measure_comparison(Guesser *guesser, const Expr *expr)
{
    measure_sum(guesser, expr);
    return sized(1, 1);
}

static Magnitude measure(Guesser *guesser, const Expr *expr)
{
    if (is_known(guesser, expr) || expr->op == OP_QUERY)
        return measure_known(guesser, expr);
    if (expr->op == OP_SLOT)
        return guesser->slots[expr->slot];
    if (expr_is_sum(expr))
        return measure_sum(guesser, expr);
    if (expr->op >= OP_LT && expr->op <= OP_NE)
        return measure_comparison(guesser, expr);
    if (expr->op == OP_POW)
        return measure_power(guesser, expr);
    const Magnitude first = measure(guesser, expr->args[0]);
    const Magnitude second = expr->count > 1 ? measure(guesser, expr->args[1]) : sized(1, 0);
    switch (expr->op) {
    case OP_MUL:
        return product(first, 1, second, 1);
    case OP_DIV:
        return product(first, 1, second, -1);
    case OP_SQRT:
        return product(first, 0.5, second, 0);
    case OP_MIN:
    case OP_MAX:
    case OP_MOD:
        return alike(guesser, first, second);
    case OP_IF:
        return alike(guesser, second, measure(guesser, expr->args[2]));
    case OP_SIN:
    case OP_COS:
        return measure_function(guesser, first, RADIANS);
    case OP_LN:
    case OP_LOG10:
        balance(guesser, first, sized(1, 0), 1, LOOSE);
        return sized(1, first.contrast);
    case OP_NAMED:
    case OP_NEG:
    case OP_ABS:
    case OP_FLOOR:
    case OP_CEIL:
    case OP_ROUND:
        return first;
    case OP_NOT:
    case OP_AND:
    case OP_OR:
    case OP_SIGN:
    case OP_STEP:
    case OP_PULSE:
        return sized(1, 1);
    default:
        return measure_function(guesser, first, 1);
    }
}

/* Of one variable's observations, or of all for a slot of -1. */
static double largest_observation(const Observations *observations, int slot)
{
    double largest = 0;
    for (int i = 0; i < observations->observed.count; i++)
        if (slot < 0 || observations->observed.items[i].slot == slot)
            largest = fmax(largest, fit_largest_in(observations, &observations->observed.items[i]));
    return largest;
}

static void size_constants(Guesser *guesser)
{
    const Model *model = guesser->scenario.model;
    const FitProblem *problem = guesser->problem;
    for (int slot = 0; slot < model->slot_count; slot++) {
        const int j = integers_find(problem->free, slot);
        guesser->known[slot] = j < 0 || !(guesser->open >> j & 1);
        guesser->slots[slot] =
            guesser->known[slot] ? sized(guesser->scenario.values[slot], 0) : unknown_size(j, 0);
    }
    for (int i = 0; i < model->order.count; i++) {
        const int slot = model->order.items[i];
        const Expr *formula = model->quantities[slot].value;
        if (!guesser->scenario.value_set[slot] && !is_known(guesser, formula)) {
            guesser->slots[slot] = measure(guesser, formula);
            guesser->known[slot] = false;
        }
    }
}

/* Turns a variable's start into its usual size, and returns how much its equation counts. One that
 * no column shows, and that starts above them all, is a pool like the susceptible: it may hardly
 * change. Of another, the start says little. */
static double size_variable(Guesser *guesser, int slot)
{
    const Observations *observations = guesser->problem->observations;
    const double seen = largest_observation(observations, slot);
    const double largest = largest_observation(observations, -1);
    const Magnitude start = guesser->slots[slot];
    const bool is_pool = is_settled(&start) && start.level >= log(largest);
    Magnitude *size = &guesser->slots[slot];
    guesser->known[slot] = false;
    if (seen > 0) {
        *size = sized(seen, 1);
    } else if (!is_pool && guesser->size_count < MAX_SIZES) {
        *size = unknown_size(guesser->size_count++, 1);
        balance(guesser, *size, sized(largest, 0), FEEBLE, FAIR);
    }
    size->contrast = 1;
    balance(guesser, start, *size, is_settled(&start) ? 2 * FEEBLE : 1, FAIR);
    return seen == 0 && is_pool ? FEEBLE : 1;
}

static void balance_dynamics(Guesser *guesser)
{
    const Model *model = guesser->scenario.model;
    const Range span = guesser->scenario.ranges[SLOT_TIME];
    const double time_to_change = (span.hi - span.lo) / 6; /* a rise and a fall are some e-folds */
    double weights[MODEL_MAX_SLOTS];
    for (int slot = 1; slot <= model->equation_count; slot++)
        weights[slot] = size_variable(guesser, slot);
    for (int slot = 1; slot <= model->equation_count; slot++) {
        guesser->weight = weights[slot];
        const Magnitude right = measure(guesser, model->equations[slot - 1].expr);
        const double pace = model_has(model, HAS_WHOLE_STEPS) ? 1 : 1 / time_to_change;
        balance(guesser, right, scaled(guesser->slots[slot], pace), 1, FAIR);
    }
    guesser->weight = 1;
    for (int i = 0; i < model->events.count; i++)
        for (int k = 0; k < model->events.items[i].assignments.count; k++) {
            const Assignment *assignment = &model->events.items[i].assignments.items[k];
            balance(guesser, measure(guesser, assignment->value), guesser->slots[assignment->slot],
                    1, FAIR);
        }
}

static void decompose(Guesser *guesser)
{
    /* These come last and are never dropped, so that every size is determined. */
    for (int i = 0; i < guesser->size_count; i++) {
        const double guess = i < guesser->problem->free.count ? guesser->guess.values[i] : 0;
        const Magnitude ratio = scaled(unknown_size(i, 0), guess != 0 ? 1 / fabs(guess) : 1);
        LIST_PUSH(guesser->arena, guesser->balances, (Equivalence){ratio, LAST_RESORT, LOOSE});
    }
    const int n = guesser->balances.count, p = guesser->size_count;
    guesser->qr = NEW_ARRAY(guesser->arena, double, n *p);
    guesser->tau = NEW_ARRAY(guesser->arena, double, p);
    for (int i = 0; i < n * p; i++) {
        const Equivalence *row = &guesser->balances.items[i / p];
        guesser->qr[i] = row->weight * row->ratio.powers[i % p];
    }
    gsl_matrix_view qr = gsl_matrix_view_array(guesser->qr, n, p);
    gsl_vector_view tau = gsl_vector_view_array(guesser->tau, p);
    gsl_linalg_QR_decomp(&qr.matrix, &tau.vector);
}

Guesser *guesser_new(Arena *arena, const FitProblem *problem, const Trial *guess, unsigned open)
{
    Guesser *guesser = NEW(arena, Guesser);
    guesser->arena = arena;
    guesser->problem = problem;
    guesser->guess = *guess;
    guesser->open = open;
    guesser->scenario = fit_trial_scenario(problem, guess->values);
    guesser->size_count = problem->free.count;
    guesser->weight = 1;
    size_constants(guesser);
    const Observations *observations = problem->observations;
    if (observations->through_time)
        balance_dynamics(guesser);
    for (int i = 0; i < observations->observed.count; i++) {
        const Match *match = &observations->observed.items[i];
        if (match->slot < 0)
            balance(guesser, measure(guesser, match->expr),
                    sized(fit_largest_in(observations, match), 0), 1, FAIR / 2);
    }
    decompose(guesser);
    return guesser;
}

static Trial solve(const Guesser *guesser, uint64_t *seed)
{
    const int n = guesser->balances.count, p = guesser->size_count;
    double targets[MAX_BALANCES + MAX_SIZES], rest[MAX_BALANCES + MAX_SIZES], sizes[MAX_SIZES];
    for (int i = 0; i < n; i++) {
        const Equivalence *row = &guesser->balances.items[i];
        const double slip = seed ? row->doubt * (2 * number_random(seed) - 1) : 0;
        targets[i] = row->weight * (slip - row->ratio.level);
    }
    gsl_matrix_view qr = gsl_matrix_view_array(guesser->qr, n, p);
    gsl_vector_view tau = gsl_vector_view_array(guesser->tau, p);
    gsl_vector_view b = gsl_vector_view_array(targets, n), x = gsl_vector_view_array(sizes, p);
    gsl_vector_view residual = gsl_vector_view_array(rest, n);
    gsl_linalg_QR_lssolve(&qr.matrix, &tau.vector, &b.vector, &x.vector, &residual.vector);
    Trial trial = guesser->guess;
    for (int j = 0; j < guesser->problem->free.count; j++)
        if (guesser->open >> j & 1 && isnormal(exp(sizes[j])))
            trial.values[j] = copysign(exp(sizes[j]), trial.values[j]);
    return trial;
}

Trial guesser_centre(const Guesser *guesser)
{
    return solve(guesser, NULL);
}

Trial guesser_draw(const Guesser *guesser, uint64_t *seed)
{
    return solve(guesser, seed);
}
