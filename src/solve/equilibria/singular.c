/* Close to such a point the rates are in proportion to the distance from it, but depend on the
 * direction in any way. So the direction is followed alone, at a fixed tiny distance, until it
 * settles on a ray; the growth along that ray tells whether the orbit comes or goes. This is the
 * power method, for rates that are homogeneous but not linear. */
#include "solve/equilibria/singular.h"

#include "solve/zeros/zeros.h"

#include <string.h>

enum { N = ALGEBRA_MAX_VARIABLES, FLOW_STEPS = 4000, MAP_STEPS = 400, COARSE_STEPS = 300 };

#define DISTANCE 1e-40 /* far below any population, and its seventh power is still a number */
#define FLOOR 1e-13    /* a share of the largest variable, at which a dying one is held */
#define ABSENT 1e-60   /* the share that stands for 0, at which a formula may be 0/0 */
#define SETTLED 1e-6   /* the relative spread of the growth rates per head on a ray */
#define BEND 0.2       /* a change of heading at which long steps would spiral outwards */
#define MISMATCH 1e-9  /* relative: more than the error of a Jacobian */
#define OUTFLOW 1e-3   /* of the largest rate: a loss at FLOOR that carries a variable below 0 */

typedef struct {
    int count, slots[N]; /* the variables that are 0 */
    bool two_sided;      /* one of them may be negative */
    bool map;
    int steps;
    const Machine *machine; /* gives their equations */
} Corner;

typedef enum { FATE_UNKNOWN, FATE_COMES, FATE_GOES } Fate;

/* Into the interior, with no symmetry. */
static const double directions[][N] = {{1, 0.61, 0.83, 0.47, 0.73, 0.37},
                                       {0.29, 1, 0.43, 0.89, 0.17, 0.67}};

/* Empty if the model is too large. */
static Corner corner_at(const Scenario *scenario, const double *at)
{
    Corner corner = {.map = model_has(scenario->model, HAS_WHOLE_STEPS)};
    int n = scenario->model->equation_count;
    for (int slot = 1; slot <= n && n <= N; slot++) {
        if (at[slot - 1] != 0)
            continue;
        corner.slots[corner.count++] = slot;
        corner.two_sided |= scenario->values[slot] < 0 || scenario->ranges[slot].lo < 0;
    }
    return corner;
}

static const Expr *accurate(Arena *arena, const Expr *node, void *context)
{
    (void)arena;
    (void)context;
    return node->accurate ? node->accurate : node;
}

/* The equation in `slot` at `distance` along `direction`, over that distance. */
static Interval rate_over_distance(const Scenario *scenario, const double *at, int slot,
                                   const double *direction, double distance)
{
    Interval values[MODEL_MAX_SLOTS];
    for (int other = 0; other < MODEL_MAX_SLOTS; other++)
        values[other] = interval_point(scenario->values[other]);
    for (int i = 0; i < scenario->model->equation_count; i++)
        values[i + 1] = interval_point(at[i] == 0 ? distance * direction[i] : at[i]);
    Arena *scratch = arena_new();
    const Expr *equation = scenario->model->equations[slot - 1].expr;
    Interval rate = interval_eval(expr_rewrite(scratch, equation, accurate, NULL), values, NULL);
    arena_free(scratch);
    return interval_div(rate, interval_point(distance));
}

/* An infinite slope, as of N ln N, is left to stand: its sign is right. */
static bool belies_row(const Scenario *scenario, const double *at, const double *row, int slot,
                       const double *direction)
{
    double expected = 0, size = 0;
    for (int i = 0; i < scenario->model->equation_count; i++) {
        expected += at[i] == 0 ? row[i] * direction[i] : 0;
        size += at[i] == 0 ? fabs(row[i] * direction[i]) : 0;
    }
    if (!isfinite(expected))
        return isnan(expected);
    Interval slope = interval_point(expected);
    Interval near =
        interval_sub(rate_over_distance(scenario, at, slot, direction, DISTANCE), slope);
    Interval far =
        interval_sub(rate_over_distance(scenario, at, slot, direction, sqrt(DISTANCE)), slope);
    return interval_sign(near) && interval_size(near) > MISMATCH * size &&
           interval_size(near) >= interval_size(far) / 2;
}

bool singular_belies(const Scenario *scenario, const double *at, const double *jacobian)
{
    int n = scenario->model->equation_count;
    Corner corner = corner_at(scenario, at);
    for (int k = 0; corner.count > 1 && k < corner.count * COUNT_OF(directions); k++) {
        int slot = corner.slots[k % corner.count];
        if (belies_row(scenario, at, jacobian + (slot - 1) * n, slot, directions[k / corner.count]))
            return true;
    }
    return false;
}

/* Scales `shares` so that the largest is 1, and gives the rates there over DISTANCE. A variable
 * that is absent stays so unless the others feed it. False if the orbit leaves the positive states.
 */
static bool rates_at(const Corner *corner, double *shares, double *rates)
{
    double largest = 0, fastest = 0;
    for (int i = 0; i < corner->count; i++)
        largest = fmax(largest, shares[i]);
    for (int i = 0; i < corner->count; i++) {
        shares[i] = shares[i] > 0 ? fmax(shares[i] / largest, FLOOR) : 0;
        corner->machine->registers[corner->slots[i]] = DISTANCE * fmax(shares[i], ABSENT);
    }
    machine_run(corner->machine, rates);
    for (int i = 0; i < corner->count; i++) {
        rates[i] /= DISTANCE;
        fastest = fmax(fastest, fabs(rates[i]));
    }
    for (int i = 0; i < corner->count; i++) {
        bool lowest = corner->map || shares[i] <= FLOOR;
        if (!isfinite(rates[i]) || (lowest && rates[i] < -OUTFLOW * fastest))
            return false;
        if (shares[i] == 0 && rates[i] > FLOOR * fastest)
            shares[i] = FLOOR;
    }
    return true;
}

static Fate fate_of(double growth)
{
    return growth < 0 ? FATE_COMES : growth > 0 ? FATE_GOES : FATE_UNKNOWN;
}

/* The direction may cycle, so the growth is averaged over the second half of the steps. */
static Fate follow_map(const Corner *corner, double *shares)
{
    double growth = 0;
    for (int step = 0; step < corner->steps; step++) {
        double next[N], largest = 0, change = 0;
        if (!rates_at(corner, shares, next))
            return FATE_UNKNOWN;
        for (int i = 0; i < corner->count; i++)
            largest = fmax(largest, next[i]);
        if (largest < FLOOR * FLOOR)
            return FATE_COMES;
        for (int i = 0; i < corner->count; i++) {
            double share = shares[i] > 0 ? fmax(next[i] / largest, FLOOR) : 0;
            change = fmax(change, share > 0 ? fabs(log(share / shares[i])) : 0);
            shares[i] = share;
        }
        if (change < SETTLED * fabs(log(largest)))
            return fate_of(log(largest));
        growth += step < corner->steps / 2 ? 0 : log(largest);
    }
    return fabs(growth) > 1 ? fate_of(growth) : FATE_UNKNOWN;
}

/* Sets how fast each share's logarithm moves, and returns the growth rate of the whole. */
static double turning(const Corner *corner, const double *shares, const double *rates,
                      double *velocity)
{
    double gain = 0, size = 0;
    for (int i = 0; i < corner->count; i++) {
        gain += shares[i] > FLOOR ? rates[i] : 0;
        size += shares[i] > FLOOR ? shares[i] : 0;
    }
    for (int i = 0; i < corner->count; i++) {
        velocity[i] = shares[i] > 0 ? rates[i] / shares[i] - gain / size : 0;
        if (shares[i] <= FLOOR)
            velocity[i] = fmax(velocity[i], 0);
    }
    return gain / size;
}

/* Only the path of the direction matters, so steps have a length and no duration. It halves when
 * the path bends. */
static Fate follow_flow(const Corner *corner, double *shares)
{
    double heading[N] = {0}, length = 1, growth = NAN, speed = NAN;
    for (int step = 0; step < corner->steps; step++) {
        double rates[N], velocity[N];
        if (!rates_at(corner, shares, rates))
            return FATE_UNKNOWN;
        growth = turning(corner, shares, rates, velocity);
        speed = 0;
        for (int i = 0; i < corner->count; i++)
            speed = fmax(speed, fabs(velocity[i]));
        if (speed <= SETTLED * fabs(growth))
            return fate_of(growth);
        double bend = 0;
        for (int i = 0; i < corner->count; i++) {
            bend = fmax(bend, fabs(velocity[i] / speed - heading[i]));
            heading[i] = velocity[i] / speed;
        }
        length = bend > BEND ? length / 2 : fmin(1.2 * length, 1);
        for (int i = 0; i < corner->count; i++)
            shares[i] *= exp(length * heading[i]);
    }
    /* Unsettled, as when one rate is very slow: it counts only if all go the same way. */
    return speed < fabs(growth) ? fate_of(growth) : FATE_UNKNOWN;
}

static Fate follow(const Corner *corner, double *shares)
{
    return corner->map ? follow_map(corner, shares) : follow_flow(corner, shares);
}

/* The set of fates, from starts where each variable in turn is scarce or abundant. */
static unsigned interior_fates(const Corner *corner)
{
    static const double odd_shares[] = {1, 1e-2, 1e-8, 1e2, 1e8};
    unsigned fates = 0;
    for (int odd = 0; odd < (corner->count > 2 ? corner->count : 1); odd++) {
        for (int k = odd > 0; k < COUNT_OF(odd_shares); k++) {
            double shares[N];
            for (int i = 0; i < corner->count; i++)
                shares[i] = i == odd ? odd_shares[k] : 1 / (1.1 + 0.1 * i);
            fates |= 1U << follow(corner, shares);
        }
    }
    return fates;
}

static bool attracts_edges(const Corner *corner)
{
    for (unsigned present = 1; present + 1 < 1U << corner->count; present++) {
        double shares[N];
        for (int i = 0; i < corner->count; i++)
            shares[i] = present >> i & 1 ? 1 / (1 + 0.1 * i) : 0;
        if (follow(corner, shares) != FATE_COMES)
            return false;
    }
    return true;
}

/* As 1 - cos(x) does at DISTANCE. */
static bool loses_digits(const Scenario *scenario, const Corner *corner, const double *at)
{
    double widest = 0, largest = 0;
    for (int i = 0; i < corner->count; i++) {
        Interval rate = rate_over_distance(scenario, at, corner->slots[i], directions[0], DISTANCE);
        widest = fmax(widest, interval_width(rate));
        largest = fmax(largest, interval_size(rate));
    }
    return !(widest < SETTLED * largest);
}

Orbits singular_orbits(const Scenario *scenario, const double *at)
{
    const Model *model = scenario->model;
    Corner corner = corner_at(scenario, at);
    if (corner.count == 0 || corner.two_sided || loses_digits(scenario, &corner, at))
        return ORBITS_UNKNOWN;
    const Expr *equations[N];
    for (int i = 0; i < corner.count; i++)
        equations[i] = model->equations[corner.slots[i] - 1].expr;
    double values[MODEL_MAX_SLOTS];
    memcpy(values, scenario->values, sizeof values);
    memcpy(values + 1, at, model->equation_count * sizeof *at);
    Arena *scratch = arena_new();
    Machine machine = machine_new(
        scratch, program_compile(scratch, equations, corner.count, model->equation_count + 1),
        values);
    corner.machine = &machine;
    corner.steps = scenario->coarse ? COARSE_STEPS : corner.map ? MAP_STEPS : FLOW_STEPS;

    unsigned fates = interior_fates(&corner);
    Orbits orbits = ORBITS_UNKNOWN;
    if (fates == 1U << FATE_COMES)
        orbits = attracts_edges(&corner) ? ORBITS_ALL_COME : ORBITS_INTERIOR_COMES;
    else if (fates == 1U << FATE_GOES)
        orbits = ORBITS_INTERIOR_GOES;
    else if ((fates & 1U << FATE_COMES) && (fates & 1U << FATE_GOES))
        orbits = ORBITS_SOME_COME;
    arena_free(scratch);
    return orbits;
}

const char *singular_note_no_jacobian(Arena *arena, const char *place, Orbits orbits)
{
    static const char *const sentences[] = {
        [ORBITS_UNKNOWN] = "What nearby orbits do could not be decided; try a run from close by",
        [ORBITS_ALL_COME] = "It attracts every nearby orbit",
        [ORBITS_INTERIOR_COMES] = "It attracts nearby orbits in the interior, though those on or "
                                  "very near an edge, where a variable is 0, may leave",
        [ORBITS_SOME_COME] = "It attracts some nearby orbits in the interior and others leave, by "
                             "the ratio of the variables at the start",
        [ORBITS_INTERIOR_GOES] = "Nearby orbits in the interior leave it",
    };
    return arena_printf(arena, "there is no Jacobian at the equilibrium %s. %s", place,
                        sentences[orbits]);
}

const char *singular_note_no_limit(Arena *arena, const char *place, Orbits orbits)
{
    if (orbits == ORBITS_ALL_COME || orbits == ORBITS_INTERIOR_COMES)
        return arena_printf(arena,
                            "the rates have no limit at %s, so that is no equilibrium; yet it "
                            "attracts nearby orbits in the interior",
                            place);
    if (orbits == ORBITS_SOME_COME)
        return arena_printf(arena,
                            "the rates have no limit at %s, so that is no equilibrium; yet it "
                            "attracts some nearby orbits in the interior",
                            place);
    return arena_printf(arena, "the rates have no limit at %s, so that is no equilibrium", place);
}
