/* Stability by linearising, with symbolic derivatives. An entry or eigenvalue that rounding could
 * make zero is taken as zero, and such cases go on to marginal.h. Where the equations are not
 * smooth, eigenvalues prove nothing, and only instability at a limit is claimed from them, and the
 * rest is left to singular.h. */
#include "solve/equilibria/stability.h"

#include "solve/equilibria/marginal.h"
#include "solve/equilibria/singular.h"
#include "solve/zeros/zeros.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define CONVERGED 1e-9   /* relative: two values this close have reached their limit */
#define WIDEST_BLUR 1e-3 /* relative; with more, every eigenvalue could count as zero */

/* How far an equilibrium is taken to be from the true one, relatively, at the least. */
#define ROUNDING 1e-13

struct Classifier {
    const Scenario *scenario;
    const Expr *const *jacobian;
    Machine numbers; /* both give the Jacobian, then the equations */
    IntervalMachine intervals;
    Interval *ranges; /* room for the outputs */
    double *slopes;
};

typedef struct {
    const Scenario *scenario;
    const Expr *const *jacobian;
    int n;
    bool discrete;
    double blur, tolerance;
    unsigned flaws;                  /* of the equations and their derivatives, there */
    int growing, decaying, marginal; /* eigenvalues; those unknown are none of these */
    bool turning;
} Linearization;

const char *stability_name(Stability stability)
{
    static const char *const names[] = {"stable", "unstable", "neutral", "semistable",
                                        "undetermined"};
    return names[stability];
}

/* The limit of a derivative as its own variable leaves 0, judged from three small values. */
static double limit_at_zero(const Expr *slope, double *values, int slot)
{
    static const double steps[] = {1e-30, 1e-60, 1e-120};
    double at[3];
    for (int i = 0; i < 3; i++) {
        values[slot] = steps[i];
        at[i] = expr_eval(slope, values);
    }
    values[slot] = 0;
    if (fabs(at[2] - at[1]) <= CONVERGED * fabs(at[2]))
        return at[2];
    if (fabs(at[2] - at[1]) >= fabs(at[1] - at[0]))
        return copysign(INFINITY, at[2] - at[1]);
    return fabs(at[2]) < 0.6 * fabs(at[1]) ? 0 : isinf(at[2]) ? at[2] : NAN;
}

/* A derivative whose formula is undefined at the point. Other variables that are 0 go in before
 * differentiating, since sqrt(x y) is flat in x where y = 0. */
static double slope_at_limit(const Expr *formula, double *values, int n, int slot)
{
    Arena *scratch = arena_new();
    Algebra algebra = algebra_new(scratch, n, values, MODEL_MAX_SLOTS, LONG_MAX);
    for (int other = 1; n <= ALGEBRA_MAX_VARIABLES && other <= n; other++)
        if (other != slot && values[other] == 0)
            formula = algebra_at_zero(&algebra, formula, other, algebra_box(&algebra));
    const Expr *slope = expr_derivative(scratch, formula, slot);
    double value =
        values[slot] == 0 ? limit_at_zero(slope, values, slot) : expr_eval(slope, values);
    arena_free(scratch);
    return value;
}

static void fill_jacobian(const Classifier *classifier, Linearization *linear,
                          Equilibrium *equilibrium)
{
    int n = linear->n;
    const Formula *equations = linear->scenario->model->equations;
    const IntervalMachine *intervals = &classifier->intervals;
    double values[MODEL_MAX_SLOTS];
    Interval near[MODEL_MAX_SLOTS];
    memcpy(values, linear->scenario->values, sizeof values);
    memcpy(values + 1, equilibrium->at, n * sizeof *values);
    for (int slot = 0; slot <= n; slot++) {
        classifier->numbers.registers[slot] = values[slot];
        near[slot] = interval_widen(interval_point(values[slot]), linear->blur);
    }
    machine_run(&classifier->numbers, classifier->slopes);
    linear->flaws = interval_machine_run(intervals, near, classifier->ranges);
    for (int i = 0, k = 0; i < n; i++) {
        for (int slot = 1; slot <= n; slot++, k++) {
            unsigned flaws = intervals->flaws[intervals->program->outputs[k]];
            if (flaws & FLAW_UNDEFINED)
                equilibrium->jacobian[k] = slope_at_limit(equations[i].expr, values, n, slot);
            else if (flaws || !interval_has(classifier->ranges[k], 0))
                equilibrium->jacobian[k] = classifier->slopes[k];
        }
    }
}

static int by_modulus(const void *first, const void *second)
{
    const Complex *a = first, *b = second;
    double x = fmax(hypot(a->re, a->im), -1), y = fmax(hypot(b->re, b->im), -1); /* NAN last */
    if (x != y)
        return (x < y) - (x > y);
    return a->re != b->re ? (a->re < b->re) - (a->re > b->re) : (a->im < b->im) - (a->im > b->im);
}

static void count_eigenvalues(Linearization *linear, Complex *eigenvalues)
{
    if (linear->discrete)
        qsort(eigenvalues, linear->n, sizeof *eigenvalues, by_modulus);
    for (int i = 0; i < linear->n; i++) {
        Complex z = eigenvalues[i];
        double growth = linear->discrete ? hypot(z.re, z.im) - 1 : z.re;
        if (linear->discrete && fabs(growth) <= linear->tolerance)
            growth = 0;
        linear->growing += growth > 0;
        linear->decaying += growth < 0;
        linear->marginal += growth == 0;
        linear->turning |= z.im != 0;
    }
}

static Stability decide(const Linearization *linear, const Equilibrium *equilibrium)
{
    const Scenario *scenario = linear->scenario;
    Complex first = equilibrium->eigenvalues[0];
    bool one_sided = !linear->discrete || first.re > 0;
    if (linear->flaws) {
        /* A map may leap across its fixed point, so there the drift decides nothing. */
        if (linear->n == 1 && !linear->discrete)
            return marginal_by_drift(scenario, equilibrium, linear->blur);
        bool repels = linear->growing > 0 && !(linear->flaws & FLAW_JUMP);
        return repels ? STABILITY_UNSTABLE : STABILITY_UNDETERMINED;
    }
    if (linear->growing > 0)
        return STABILITY_UNSTABLE;
    if (linear->decaying == linear->n)
        return STABILITY_STABLE;
    if (linear->decaying + linear->marginal < linear->n)
        return STABILITY_UNDETERMINED;
    if (linear->marginal == 1 && one_sided)
        return marginal_by_drift(scenario, equilibrium, linear->blur);
    Stability known = marginal_by_form(scenario, linear->jacobian, equilibrium);
    if (known == STABILITY_UNDETERMINED && linear->n == 1)
        return marginal_by_two_steps(scenario, equilibrium, linear->blur);
    return known;
}

/* For eigenvalues that all grow or all decay. */
static const char *shape_of(const Linearization *linear, const Equilibrium *equilibrium)
{
    const Complex *z = equilibrium->eigenvalues;
    if (linear->turning)
        return "focus";
    if (linear->n != 2 || linear->flaws ||
        fabs(z[0].re - z[1].re) > linear->tolerance * fabs(z[0].re))
        return "node";
    return equilibrium->jacobian[1] == 0 && equilibrium->jacobian[2] == 0 ? "star"
                                                                          : "improper node";
}

static const char *kind_of(Arena *arena, const Linearization *linear,
                           const Equilibrium *equilibrium)
{
    Stability stability = equilibrium->stability;
    const char *name = stability_name(stability);
    if (linear->n == 1) {
        bool alternates = linear->discrete && equilibrium->eigenvalues[0].re < 0;
        return alternates ? arena_printf(arena, "%s, overshooting", name) : name;
    }
    if (equilibrium->saddle)
        return linear->turning ? "saddle-focus" : "saddle";
    if (stability == STABILITY_NEUTRAL)
        return linear->turning ? "centre" : name;
    if (stability == STABILITY_SEMISTABLE)
        return "saddle-node";
    if (stability == STABILITY_UNDETERMINED && linear->flaws)
        return "undetermined (not smooth)";
    if (stability == STABILITY_UNDETERMINED)
        return linear->marginal == 2 && equilibrium->eigenvalues[0].im != 0 ? "centre or weak focus"
                                                                            : name;
    if (linear->growing < linear->n && linear->decaying < linear->n)
        return linear->marginal ? arena_printf(arena, "%s, degenerate", name) : name;
    return arena_printf(arena, "%s %s", name, shape_of(linear, equilibrium));
}

/* The stability of the variables that are not 0, while the others stay so. */
static Stability on_the_edge(const Linearization *linear, const Equilibrium *equilibrium)
{
    enum { N = ALGEBRA_MAX_VARIABLES };
    double block[N * N];
    int n = linear->n, entries = 0;
    Linearization edge = {.discrete = linear->discrete, .tolerance = linear->tolerance};
    for (int row = 0; row < n; row++) {
        edge.n += equilibrium->at[row] != 0;
        for (int column = 0; column < n; column++) {
            double slope = equilibrium->jacobian[row * n + column];
            if (equilibrium->at[column] == 0)
                continue;
            if (equilibrium->at[row] != 0)
                block[entries++] = slope;
            else if (fabs(slope) > 0)
                return STABILITY_UNDETERMINED; /* they do not stay so */
        }
    }
    Complex eigenvalues[N];
    eigenvalues_within(block, edge.n, edge.tolerance, eigenvalues);
    count_eigenvalues(&edge, eigenvalues);
    if (edge.growing > 0)
        return STABILITY_UNSTABLE;
    return edge.decaying == edge.n ? STABILITY_STABLE : STABILITY_UNDETERMINED;
}

static void judge_by_orbits(const Linearization *linear, Equilibrium *equilibrium)
{
    static const struct {
        Stability stability;
        const char *kind;
    } verdicts[] = {
        [ORBITS_UNKNOWN] = {STABILITY_UNDETERMINED, "undetermined (not smooth)"},
        [ORBITS_ALL_COME] = {STABILITY_STABLE, "stable (not smooth)"},
        [ORBITS_INTERIOR_COMES] = {STABILITY_UNDETERMINED, "attracts the interior"},
        [ORBITS_SOME_COME] = {STABILITY_UNSTABLE, "attracts some orbits"},
        [ORBITS_INTERIOR_GOES] = {STABILITY_UNSTABLE, "unstable (not smooth)"},
    };
    Stability edge = on_the_edge(linear, equilibrium);
    equilibrium->orbits = ORBITS_UNKNOWN;
    if (edge == STABILITY_UNSTABLE)
        equilibrium->orbits = ORBITS_INTERIOR_GOES;
    else if (edge == STABILITY_STABLE)
        equilibrium->orbits = singular_orbits(linear->scenario, equilibrium->at);
    equilibrium->stability = verdicts[equilibrium->orbits].stability;
    equilibrium->kind = verdicts[equilibrium->orbits].kind;
    equilibrium->saddle = false;
}

/* Partial derivatives may exist where a Jacobian does not, as for x y/(x + y) at the origin. */
static void review_singular(const Linearization *linear, Equilibrium *equilibrium)
{
    int n = linear->n;
    bool open = equilibrium->stability == STABILITY_UNDETERMINED && !(linear->flaws & FLAW_JUMP);
    if (n > 1 && singular_belies(linear->scenario, equilibrium->at, equilibrium->jacobian)) {
        judge_by_orbits(linear, equilibrium);
        equilibrium->no_jacobian = true;
        for (int k = 0; k < n * n; k++)
            equilibrium->jacobian[k] = NAN;
        for (int i = 0; i < n; i++)
            equilibrium->eigenvalues[i] = (Complex){NAN, 0};
    } else if (open && (n > 1 || linear->discrete)) {
        judge_by_orbits(linear, equilibrium);
    }
}

const Classifier *classifier_new(Arena *arena, const Scenario *scenario)
{
    const Model *model = scenario->model;
    int n = model->equation_count, count = n * n + n;
    const Expr **formulas = NEW_ARRAY(arena, const Expr *, count);
    memcpy(formulas, model_jacobian(arena, model), n * n * sizeof *formulas);
    for (int i = 0; i < n; i++)
        formulas[n * n + i] = model->equations[i].expr;
    Interval values[MODEL_MAX_SLOTS];
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        values[slot] = interval_point(scenario->values[slot]);
    const Program *program = program_compile(arena, formulas, count, n + 1);
    Classifier *classifier = NEW(arena, Classifier);
    *classifier = (Classifier){scenario,
                               formulas,
                               machine_new(arena, program, scenario->values),
                               interval_machine_new(arena, program, values),
                               NEW_ARRAY(arena, Interval, count),
                               NEW_ARRAY(arena, double, count)};
    return classifier;
}

void classifier_apply(Arena *arena, const Classifier *classifier, double blur,
                      Equilibrium *equilibrium)
{
    const Scenario *scenario = classifier->scenario;
    int n = scenario->model->equation_count;
    Linearization linear = {.scenario = scenario,
                            .jacobian = classifier->jacobian,
                            .n = n,
                            .discrete = model_has(scenario->model, HAS_WHOLE_STEPS),
                            .blur = fmin(fmax(blur, ROUNDING), WIDEST_BLUR)};
    linear.tolerance = 10 * linear.blur;
    equilibrium->jacobian = NEW_ARRAY(arena, double, (size_t)(n * n));
    equilibrium->eigenvalues = NEW_ARRAY(arena, Complex, n);
    fill_jacobian(classifier, &linear, equilibrium);
    eigenvalues_within(equilibrium->jacobian, n, linear.tolerance, equilibrium->eigenvalues);
    count_eigenvalues(&linear, equilibrium->eigenvalues);
    equilibrium->stability = decide(&linear, equilibrium);
    equilibrium->saddle =
        equilibrium->stability == STABILITY_UNSTABLE && linear.growing > 0 && linear.decaying > 0;
    equilibrium->kind = kind_of(arena, &linear, equilibrium);
    if (linear.flaws && n <= ALGEBRA_MAX_VARIABLES)
        review_singular(&linear, equilibrium);
}

void stability_classify(Arena *arena, const Scenario *scenario, Equilibrium *equilibrium)
{
    Arena *scratch = arena_new();
    classifier_apply(arena, classifier_new(scratch, scenario), 0, equilibrium);
    arena_free(scratch);
}
