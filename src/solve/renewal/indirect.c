/* Newborns need not come by `fertility`: `recruits` may read a total, or a variable that members
 * feed, as new cases come by way of a vector. The loop around the empty state is then split into
 * what makes a newborn (B) and all the rest (A), and a generation multiplies by the dominant
 * eigenvalue of B/A: the next-generation matrix of Diekmann and Heesterbeek. */
#include "solve/renewal/indirect.h"

#include <math.h>
#include <string.h>

/* A rate that stands for 0, where a variable at rest makes A singular. */
#define NEARLY_ZERO 1e-13
#define SAME_SLOPE 1e-9

/* Whether, with no births, some recruits rise in proportion to a total or a variable. A function
 * of the ratio of two totals does not count, since it has no one slope at 0. */
static bool recruits_indirectly(const System *system, const double *unknowns)
{
    const Vitals *vitals = system->vitals;
    double values[MODEL_MAX_SLOTS];
    system_values(system, unknowns, values);
    values[vitals->model->births_slot] = 0;
    bool any = false;
    for (int s = 0; s < vitals->stages; s++)
        for (int k = vitals->stages; k < system->size; k++) {
            const Expr *formula = system->slopes[s * system->size + k].gain;
            double slope = formula ? expr_eval(formula, values) : 0;
            if (!(fabs(slope) > NO_FLOW))
                continue;
            double *input = &values[vitals->inputs.items[k - vitals->stages]], trace = *input;
            *input = 2 * trace;
            if (!(fabs(expr_eval(formula, values) - slope) <= SAME_SLOPE * fabs(slope)))
                return false;
            *input = trace;
            any = true;
        }
    return any;
}

/* The variables that act on recruits, by themselves or through each other. Returns their count. */
static int list_carriers(const Loop *loop, int *carriers)
{
    const Vitals *vitals = loop->life->vitals;
    bool listed[MOST_UNKNOWNS] = {0};
    int count = 0;
    for (int next = -vitals->stages; next < count; next++) {
        int row = next < 0 ? next + vitals->stages : carriers[next];
        for (int k = vitals->stages; k < loop->size; k++)
            if (!listed[k] && loop_is_variable(vitals, k) &&
                fabs(loop->direct[row * loop->size + k]) > NO_FLOW) {
                listed[k] = true;
                carriers[count++] = k;
            }
    }
    return count;
}

/* The slowest decay of those: a sum discounted at a lower rate would diverge. */
static double variables_floor(const Loop *loop)
{
    int carriers[MOST_INPUTS] = {0}, count = list_carriers(loop, carriers);
    double matrix[MOST_INPUTS * MOST_INPUTS], floor = -INFINITY;
    for (int e = 0; e < count * count; e++)
        matrix[e] = loop->direct[carriers[e / count] * loop->size + carriers[e % count]];
    Complex roots[MOST_INPUTS];
    if (count == 0 || !eigenvalues_of(matrix, count, roots))
        return floor;
    for (int i = 0; i < count; i++)
        if (roots[i].re < -NEARLY_ZERO)
            floor = fmax(floor, roots[i].re);
    return floor;
}

bool indirect_find(Arena *arena, const System *system, const double *unknowns,
                   const Indirect **indirect, Error *error)
{
    *indirect = NULL;
    if (!recruits_indirectly(system, unknowns))
        return true;
    const State *state = system_state(arena, system, unknowns, RESPONSE_FULL, error);
    if (!state)
        return false;
    int stages = system->vitals->stages, n = system->size;
    Indirect *found = NEW(arena, Indirect);
    *found = (Indirect){state->loop, state->loop,
                        fmax(state->loop.life->floor, variables_floor(&state->loop))};
    double *direct = arena_copy(arena, state->loop.direct, n * n, sizeof *direct);
    memset(direct, 0, stages * n * sizeof *direct);
    found->barren.direct = direct;
    memset(found->barren.recruited, 0, sizeof found->barren.recruited);
    *indirect = found;
    return true;
}

double indirect_factor(const Indirect *indirect, double rate)
{
    int stages = indirect->whole.life->vitals->stages, n = indirect->whole.size;
    double complex whole[MOST_UNKNOWNS * MOST_UNKNOWNS], rest[MOST_UNKNOWNS * MOST_UNKNOWNS];
    double complex births[MOST_STAGES * MOST_UNKNOWNS], lives[MOST_UNKNOWNS * MOST_STAGES];
    rate = fabs(rate) < NEARLY_ZERO ? NEARLY_ZERO : rate;
    loop_matrix(&indirect->whole, rate, whole);
    loop_matrix(&indirect->barren, rate, rest);
    for (int e = 0; e < stages * n; e++) {
        births[e] = rest[e] - whole[e];
        lives[e] = e / stages == e % stages;
    }
    if (elimination_solve(n, rest, stages, lives) == 0)
        return INFINITY;
    double generation[MOST_STAGES * MOST_STAGES] = {0};
    for (int e = 0; e < stages * stages; e++)
        for (int k = 0; k < n; k++)
            generation[e] += creal(births[e / stages * n + k] * lives[k * stages + e % stages]);
    Complex factors[MOST_STAGES];
    return eigenvalues_of(generation, stages, factors) ? fmax(factors[0].re, 0) : INFINITY;
}
