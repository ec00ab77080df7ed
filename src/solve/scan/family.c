/* The equations of a scan, compiled with their symbolic derivatives, and its coordinates.
 *
 * In logarithms a population of 1e12 is as easy as one of 1e-9, and a curve that runs into an axis
 * never meets the curve along that axis, so Newton's method cannot confuse the two. */
#include "solve/scan/curve.h"

#include <math.h>
#include <string.h>

#define VANISHED 1e-30     /* a rate that counts as 0 at SCAN_SMALLEST */
#define WALL_AT_ZERO 1e-13 /* of the range: how far short of 0 a curve stops */
#define WALL_MARGIN 1e-7   /* relative: how far past any other end it runs */
#define LEAST_UNIT 1e-8    /* of the larger end, where the other is 0 */
#define EDGE_SLACK 1e-8    /* in the curve's coordinates */

static const Expr *equation_of(const ScanFamily *family, int slot)
{
    const Scenario *scenario = family->scenario;
    const Conserved *within = family->within;
    for (int i = 0; within && i < within->totals.count; i++)
        if (within->solved->of[i].pivot == slot)
            return conserved_excess(family->arena, within, scenario->model, &within->solved->of[i]);
    return followers_formula(family->arena, scenario, family->slot,
                             scenario->model->equations[slot - 1].expr);
}

static Machine compile(const ScanFamily *family)
{
    const Scenario *scenario = family->scenario;
    const Expr *formulas[EQUILIBRIA_MAX_VARIABLES * (SCAN_DIMENSIONS + 1)];
    int count = 0;
    for (int i = 0; i < family->n; i++) {
        const Expr *equation = equation_of(family, i + 1);
        formulas[count++] = equation;
        for (int j = 0; j <= family->n; j++)
            formulas[count++] = expr_derivative(family->arena, equation, j);
    }
    const Program *program = program_compile(family->arena, formulas, count, family->n + 1);
    return machine_new(family->arena, program, scenario->values);
}

void family_evaluate(const ScanFamily *family, const Vector *x, Linearisation *slopes)
{
    double outputs[EQUILIBRIA_MAX_VARIABLES * (SCAN_DIMENSIONS + 1)];
    int n = family->n;
    for (int j = 0; j <= n; j++)
        family->machine.registers[j] = x->of[j];
    machine_run(&family->machine, outputs);
    const double *output = outputs;
    for (int i = 1; i <= n; i++) {
        bool steps = family->map && !(family->pivots & VARIABLE(i));
        slopes->rates.of[i] = *output++ - (steps ? x->of[i] : 0);
        for (int j = 0; j <= n; j++)
            slopes->rows[i][j] = *output++ - (steps && i == j);
    }
}

/* Whether equation i vanishes with its variable, wherever it is tried and has a value. */
static bool is_population(const ScanFamily *family, int i)
{
    static const double trials[] = {0.0137, 0.371, 0.83, 1.93};
    Range range = family->box[0];
    bool vanished = false;
    for (int k = 0; k < COUNT_OF(trials); k++) {
        Vector x = {{range.lo + (range.hi - range.lo) * trials[k] / 2}};
        for (int j = 1; j <= family->n; j++)
            x.of[j] = j == i ? 0 : family->size.of[j] * trials[(k + j) % COUNT_OF(trials)];
        Linearisation slopes;
        family_evaluate(family, &x, &slopes);
        double rounding = 0;
        if (isnan(slopes.rates.of[i])) { /* such as N ln(K/N) written with 0/0 */
            x.of[i] = SCAN_SMALLEST;
            rounding = VANISHED;
            family_evaluate(family, &x, &slopes);
        }
        if (fabs(slopes.rates.of[i]) > rounding)
            return false;
        vanished |= !isnan(slopes.rates.of[i]);
    }
    return vanished;
}

/* Just beyond an end, so that a bifurcation on it is seen; but short of an end at 0, where many
 * models lose their meaning. */
static double wall(double end, double outward)
{
    return end == 0 ? -WALL_AT_ZERO * outward
                    : end + copysign(WALL_MARGIN * fmin(fabs(end), fabs(outward)), outward);
}

static void measure_parameter(ScanFamily *family)
{
    Range range = family->box[0];
    double least = fmin(fabs(range.lo), fabs(range.hi)), most = fmax(-range.lo, range.hi);
    double width = range.hi - range.lo;
    double unit = fmax(range.lo < 0 && range.hi > 0 ? 0.05 * least : least, LEAST_UNIT * most);
    family->unit.of[0] = unit;
    family->size.of[0] = width;
    family->origin = asinh(range.lo / unit);
    family->gain = fmax(1, 2 / (asinh(range.hi / unit) - family->origin));
    Face face = {.family = family};
    family->walls = (Range){face_coordinate(&face, 0, wall(range.lo, -width)),
                            face_coordinate(&face, 0, wall(range.hi, width))};
}

void family_init(ScanFamily *family, Arena *arena, const Scenario *scenario,
                 const ScanRequest *request, const Conserved *within)
{
    const Model *model = scenario->model;
    *family = (ScanFamily){.arena = arena,
                           .scenario = scenario,
                           .slot = request->slot,
                           .n = model->variable_count,
                           .map = model_has(model, HAS_WHOLE_STEPS),
                           .within = within,
                           .pivots = within ? within->solved->pivots : 0,
                           .box = {request->range}};
    unsigned below_zero = equilibria_below_zero(scenario);
    for (int i = 1; i <= family->n; i++) {
        if (request->box && !isnan(request->box[i].lo))
            family->box[i] = request->box[i];
        else
            family->box[i] = equilibria_range(scenario, below_zero, i);
    }
    family->machine = compile(family);
    measure_parameter(family);
}

void family_measure(ScanFamily *family, Seeds seeds)
{
    for (int i = 1; i <= family->n; i++) {
        double least = INFINITY, most = 0;
        for (int k = 0; k < seeds.count; k++) {
            double x = fabs(seeds.items[k].of[i]);
            if (x > SCAN_SMALLEST) {
                least = fmin(least, x);
                most = fmax(most, x);
            }
        }
        if (most == 0) {
            Range range = scenario_range(family->scenario, i);
            least = most = fmax(fabs(range.lo), fabs(range.hi));
        }
        family->unit.of[i] = 0.2 * least;
        family->size.of[i] = most;
    }
    for (int i = 1; i <= family->n; i++)
        family->population[i] = !(family->pivots & VARIABLE(i)) && is_population(family, i);
}

bool family_is_indeterminate(const ScanFamily *family, const Vector *x)
{
    int zeros = 0;
    for (int i = 1; i <= family->n; i++)
        zeros += x->of[i] == 0;
    if (zeros < 2)
        return false;
    Linearisation slopes;
    family_evaluate(family, x, &slopes);
    for (int i = 1; i <= family->n; i++)
        if (isnan(slopes.rates.of[i]))
            return true;
    return false;
}

Face face_of(const ScanFamily *family, const Vector *x)
{
    Face face = {.family = family};
    bool pinned = family_is_indeterminate(family, x);
    for (int i = 0; i <= family->n; i++) {
        if (family->population[i])
            face.sign[i] = (x->of[i] > 0) - (x->of[i] < 0);
        if (i == 0 || x->of[i] != 0 || !(family->population[i] || pinned))
            face.free[face.count++] = i;
    }
    return face;
}

int face_absent(const Face *face)
{
    return face->family->n + 1 - face->count;
}

bool face_equal(const Face *a, const Face *b)
{
    return a->count == b->count && memcmp(a->sign, b->sign, sizeof a->sign) == 0;
}

double face_coordinate(const Face *face, int i, double x)
{
    const ScanFamily *family = face->family;
    if (family->population[i])
        return face->sign[i] ? log(fabs(x)) : 0;
    double u = asinh(x / family->unit.of[i]);
    return i == 0 ? family->gain * (u - family->origin) : u;
}

Vector face_coordinates(const Face *face, const Vector *x)
{
    Vector u = {0};
    for (int i = 0; i <= face->family->n; i++)
        u.of[i] = face_coordinate(face, i, x->of[i]);
    return u;
}

Vector face_values(const Face *face, const Vector *u, Vector *scale)
{
    const ScanFamily *family = face->family;
    Vector x = {0}, slope = {0};
    for (int k = 0; k < face->count; k++) {
        int i = face->free[k];
        if (family->population[i]) {
            x.of[i] = slope.of[i] = face->sign[i] * exp(u->of[i]);
            continue;
        }
        double ratio = sinh(i == 0 ? family->origin + u->of[0] / family->gain : u->of[i]);
        x.of[i] = family->unit.of[i] * ratio;
        slope.of[i] = family->unit.of[i] * sqrt(1 + ratio * ratio);
    }
    slope.of[0] /= family->gain;
    if (scale)
        *scale = slope;
    return x;
}

double face_margin(const Face *face, const Vector *u)
{
    const ScanFamily *family = face->family;
    Vector scale, x = face_values(face, u, &scale);
    double margin = 1;
    for (int k = 1; k < face->count; k++) {
        int i = face->free[k];
        double room = fmin(x.of[i] - family->box[i].lo, family->box[i].hi - x.of[i]);
        margin = fmin(margin, room / fabs(scale.of[i]));
    }
    return margin + EDGE_SLACK; /* a curve along an edge is inside, rounding and all */
}
