/* The drift is found by Lyapunov-Schmidt reduction: hold one variable a little off the equilibrium,
 * let the others settle, and read the sign of its rate, at the least distance where that sign
 * stands clear of rounding. Closed orbits are known for linear systems, and in the plane where the
 * flow, or the flow over xy, has no divergence and so conserves some quantity. */
#include "solve/equilibria/marginal.h"

#include "solve/zeros/zeros.h"

#include <gsl/gsl_linalg.h>

enum { N = ALGEBRA_MAX_VARIABLES, SETTLING_STEPS = 16, FORM_WORK = 20000 };
#define SETTLED_ERROR 1e-13   /* relative, in a variable that has been left to settle */
#define NEAREST_TO_ZERO 1e-30 /* the first step of a probe away from 0 */
#define NEAREST 1e-7          /* relative: the first step of a probe away from any other value */
#define ON_AXIS 1e-6 /* of an eigenvalue's modulus: a real part this small counts as none */

typedef struct {
    const Scenario *scenario;
    const Equilibrium *equilibrium;
    int n, held;
    int steps; /* of a map, over which drift is measured */

    /* The Jacobian, with the held variable's row replaced by that of the identity, as LU. */
    double factors[N * N];
    size_t order[N];
    double determinant;
} Probe;

static void factorize(Probe *probe)
{
    int n = probe->n, parity = 1;
    bool discrete = model_has(probe->scenario->model, HAS_WHOLE_STEPS);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            probe->factors[i * n + j] =
                i == probe->held ? i == j
                                 : probe->equilibrium->jacobian[i * n + j] - (discrete && i == j);
    gsl_matrix_view matrix = gsl_matrix_view_array(probe->factors, n, n);
    gsl_permutation order = {n, probe->order};
    bool done = gsl_linalg_LU_decomp(&matrix.matrix, &order, &parity) == GSL_SUCCESS;
    probe->determinant = done ? gsl_linalg_LU_det(&matrix.matrix, parity) : 0;
}

/* The rate of variable i, or its change over the probe's steps. */
static Interval rate(const Probe *probe, const double *state, int i)
{
    const Model *model = probe->scenario->model;
    Interval values[MODEL_MAX_SLOTS];
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        values[slot] = interval_point(probe->scenario->values[slot]);
    for (int j = 0; j < probe->n; j++)
        values[j + 1] =
            interval_widen(interval_point(state[j]), j == probe->held ? 0 : SETTLED_ERROR);
    for (int step = 0; step < probe->steps; step++)
        values[i + 1] = interval_eval(model->equations[i].expr, values, NULL);
    return model_has(model, HAS_WHOLE_STEPS) ? interval_sub(values[i + 1], interval_point(state[i]))
                                             : values[i + 1];
}

/* Chord iterations on the variables that are not held. False unless they converge. */
static bool let_settle(Probe *probe, double *state)
{
    int n = probe->n;
    gsl_matrix_view matrix = gsl_matrix_view_array(probe->factors, n, n);
    gsl_permutation order = {n, probe->order};
    for (int step = 0; step < SETTLING_STEPS; step++) {
        double change[N];
        bool settled = true;
        for (int i = 0; i < n; i++) {
            Interval left = i == probe->held ? interval_point(0) : rate(probe, state, i);
            change[i] = interval_middle(left);
            settled &= fabs(change[i]) <= interval_width(left) / 8;
        }
        if (settled)
            return true;
        gsl_vector_view vector = gsl_vector_view_array(change, n);
        if (gsl_linalg_LU_svx(&matrix.matrix, &order, &vector.vector) != GSL_SUCCESS)
            return false;
        for (int i = 0; i < n; i++)
            state[i] -= i == probe->held ? 0 : change[i];
    }
    return false;
}

/* 1 if the state drifts away on this side, -1 if back, 0 if unknown, NAN if there is no such side.
 */
static double drift(Probe *probe, int side, double blur)
{
    double x = probe->equilibrium->at[probe->held];
    double least = x == 0 ? NEAREST_TO_ZERO : fmax(NEAREST, 10 * blur) * fabs(x);
    double most = x == 0 ? 100 : 0.02 * fabs(x);
    /* Rounding the parameters moves a double root's rate a little off zero. */
    Interval own =
        interval_mul(rate(probe, probe->equilibrium->at, probe->held), (Interval){-4, 4});
    for (int digits = 0; least * pow(10, digits) < most; digits++) {
        double state[N] = {0};
        for (int i = 0; i < probe->n; i++)
            state[i] = probe->equilibrium->at[i];
        state[probe->held] += side * least * pow(10, digits);

        if (!let_settle(probe, state))
            continue;
        Interval there = rate(probe, state, probe->held);
        if (interval_is_empty(there))
            return NAN;
        int sign = interval_sign(isfinite(interval_size(own)) ? interval_add(there, own) : there);
        if (sign != 0 || interval_is(there, 0))
            return sign * side;
    }
    return 0;
}

static Stability from_both_sides(Probe *probe, int orientation, double blur)
{
    double below = orientation * drift(probe, -1, blur),
           above = orientation * drift(probe, 1, blur);
    below = isnan(below) ? above : below;
    above = isnan(above) ? below : above;
    if (below * above < 0)
        return STABILITY_SEMISTABLE;
    if (below > 0 || above > 0)
        return STABILITY_UNSTABLE;
    return below < 0 && above < 0 ? STABILITY_STABLE : STABILITY_UNDETERMINED;
}

Stability marginal_by_drift(const Scenario *scenario, const Equilibrium *equilibrium, double blur)
{
    int n = scenario->model->equation_count;
    Probe best = {0};
    for (int held = 0; n <= N && held < n; held++) {
        Probe probe = {
            .scenario = scenario, .equilibrium = equilibrium, .n = n, .held = held, .steps = 1};
        factorize(&probe);
        if (fabs(probe.determinant) > fabs(best.determinant))
            best = probe;
    }
    if (!best.scenario)
        return STABILITY_UNDETERMINED;
    /* The slow rate is the held variable's, times this minor over the product of the other
     * eigenvalues, which has the sign of (-1)^(n - 1). */
    return from_both_sides(&best, (best.determinant > 0) == (n % 2 == 1) ? 1 : -1, blur);
}

Stability marginal_by_two_steps(const Scenario *scenario, const Equilibrium *equilibrium,
                                double blur)
{
    Probe probe = {.scenario = scenario, .equilibrium = equilibrium, .n = 1, .steps = 2};
    return from_both_sides(&probe, 1, blur);
}

static bool vanishes(Algebra *algebra, const Expr *expr)
{
    Ring ring = ring_new(algebra->arena, algebra);
    return polynomial_vanishes(&ring, expr);
}

static bool conserves(Algebra *algebra, const Model *model, const Expr *const *jacobian,
                      const double *at)
{
    Arena *arena = algebra->arena;
    const Expr *divergence = expr_binary(arena, OP_ADD, jacobian[0], jacobian[3]);
    if (vanishes(algebra, divergence))
        return true;
    /* xy div(f/xy) = div f - f1/x - f2/y */
    for (int i = 0; i < 2; i++)
        divergence =
            expr_binary(arena, OP_SUB, divergence,
                        expr_binary(arena, OP_DIV, model->equations[i].expr,
                                    expr_slot(arena, i + 1, model->quantities[i + 1].name)));
    return at[0] != 0 && at[1] != 0 && vanishes(algebra, divergence);
}

static bool has_repeated_eigenvalue(const Complex *eigenvalues, int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++)
            if (hypot(eigenvalues[i].re - eigenvalues[j].re,
                      eigenvalues[i].im - eigenvalues[j].im) <=
                ON_AXIS * hypot(eigenvalues[i].re, eigenvalues[i].im))
                return true;
    return false;
}

/* A derivative counts jumps as flat, so a constant Jacobian alone does not make a system linear. */
static bool is_linear(const Algebra *algebra, const Model *model, const Expr *const *jacobian)
{
    int n = model->equation_count;
    unsigned flaws = 0;
    for (int i = 0; i < n * n; i++)
        if (expr_reads(jacobian[i], 1, n + 1))
            return false;
    for (int i = 0; i < n; i++)
        interval_eval(model->equations[i].expr, algebra->values.items, &flaws);
    return !flaws;
}

Stability marginal_by_form(const Scenario *scenario, const Expr *const *jacobian,
                           const Equilibrium *equilibrium)
{
    const Model *model = scenario->model;
    int n = model->equation_count;
    Arena *scratch = arena_new();
    Algebra algebra = algebra_new(scratch, n, scenario->values, MODEL_MAX_SLOTS, FORM_WORK);
    bool closed = is_linear(&algebra, model, jacobian) &&
                  !has_repeated_eigenvalue(equilibrium->eigenvalues, n);
    if (!closed && n == 2 && !model_has(model, HAS_WHOLE_STEPS) &&
        equilibrium->eigenvalues[0].im != 0)
        closed = conserves(&algebra, model, jacobian, equilibrium->at);
    arena_free(scratch);
    return closed ? STABILITY_NEUTRAL : STABILITY_UNDETERMINED;
}
