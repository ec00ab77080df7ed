#include "solve/renewal/loop.h"

#include <assert.h>
#include <math.h>

bool loop_is_variable(const Vitals *vitals, int i)
{
    return i >= vitals->stages &&
           vitals->inputs.items[i - vitals->stages] <= vitals->model->equation_count;
}

long loop_cost(const Loop *loop)
{
    const Life *life = loop->life;
    long n = loop->size, carried = life->spans.count * life->vitals->stages + life->terms;
    return 2 + life->spans.count / 2 + (carried * (life->columns + 4) + n * n * (n + 20) / 3) / 50;
}

static Flow last_flow(const Loop *loop)
{
    return loop->size > loop->life->vitals->stages ? FLOW_TOTAL : FLOW_BIRTHS;
}

static void add_row(const Loop *loop, const Flows *flows, int row, double factor,
                    double complex *sums)
{
    int stages = loop->life->vitals->stages;
    for (int k = 0; k < loop->size; k++)
        sums[k] += factor * flows->at[row * loop->life->columns + k + (k >= stages)];
}

static void assemble(const Loop *loop, const Flows *flows, bool sizes, double complex *gain)
{
    const Vitals *vitals = loop->life->vitals;
    int stages = vitals->stages, n = loop->size;
    for (int e = 0; e < n * n; e++)
        gain[e] = !loop->direct ? 0 : sizes ? fabs(loop->direct[e]) : loop->direct[e];
    for (int s = 0; s < stages; s++) {
        const Stage *stage = &vitals->model->stages.items[s];
        double recruited = loop->recruited[stage->offspring];
        if (stage->next >= 0)
            add_row(loop, flows, FLOW_EXIT * stages + s, 1, &gain[stage->next * n]);
        add_row(loop, flows, FLOW_BIRTHS * stages + s, sizes ? fabs(recruited) : recruited,
                &gain[stage->offspring * n]);
        for (int i = stages; i < n; i++)
            if (vitals->inputs.items[i - stages] == stage->total_slot)
                add_row(loop, flows, FLOW_TOTAL * stages + s, 1, &gain[i * n]);
    }
    *loop->work += loop_cost(loop);
}

void loop_gain(const Loop *loop, double complex lambda, Flows *flows, double complex *gain)
{
    life_transform(loop->life, lambda, last_flow(loop), flows);
    assemble(loop, flows, false, gain);
}

/* Bounds on the gain's size, as for life_bound(). A variable's row is solved for the variable. */
static void loop_bound(const Loop *loop, double sigma, double omega, double complex *gain)
{
    Flows flows;
    int n = loop->size;
    life_bound(loop->life, sigma, omega, last_flow(loop), &flows);
    assemble(loop, &flows, true, gain);
    for (int i = 0; i < n; i++)
        for (int k = 0; k < n && loop_is_variable(loop->life->vitals, i); k++)
            gain[i * n + k] *=
                k == i ? 0 : 1 / hypot(fmax(0, sigma - loop->direct[i * n + i]), omega);
}

void loop_close(int size, double complex *gain)
{
    for (int e = 0; e < size * size; e++)
        gain[e] = (e % (size + 1) == 0) - gain[e];
}

void loop_matrix(const Loop *loop, double complex lambda, double complex *matrix)
{
    Flows flows;
    loop_gain(loop, lambda, &flows, matrix);
    loop_close(loop->size, matrix);
    for (int i = 0; i < loop->size; i++)
        if (loop_is_variable(loop->life->vitals, i))
            matrix[i * loop->size + i] = lambda - loop->direct[i * loop->size + i];
}

double complex loop_characteristic(const Loop *loop, double complex lambda)
{
    double complex matrix[MOST_UNKNOWNS * MOST_UNKNOWNS];
    loop_matrix(loop, lambda, matrix);
    return elimination_solve(loop->size, matrix, 0, NULL);
}

static_assert((int)MOST_UNKNOWNS <= (int)ELIMINATION_MAX,
              "a loop's matrix must fit the elimination");

#define FASTEST 1e15        /* frequency that is searched; its inverse is the slowest */
#define REACH_PRECISION 0.1 /* relative: the reach only bounds a search */

/* A matrix with no negative element shrinks every vector just if 1 minus it has positive pivots. */
static bool dies_away(const Loop *loop, double sigma, double omega)
{
    double complex gain[MOST_UNKNOWNS * MOST_UNKNOWNS];
    int n = loop->size;
    loop_bound(loop, sigma, omega, gain);
    for (int e = 0; e < n * n; e++)
        gain[e] *= 1.02;
    loop_close(n, gain);
    elimination_pivots(n, gain);
    for (int i = 0; i < n; i++)
        if (!(creal(gain[i * n + i]) > 0))
            return false;
    return true;
}

double loop_reach(const Loop *loop, double sigma)
{
    Bisection log_omega = {-log(FASTEST), log(FASTEST), .absolute = REACH_PRECISION};
    if (!dies_away(loop, sigma, exp(log_omega.far)))
        return INFINITY;
    while (bisection_next(&log_omega))
        bisection_narrow(&log_omega, dies_away(loop, sigma, exp(log_omega.middle)));
    return exp(log_omega.far);
}

/* Where disturbances die away, no pivot strays a right angle from its diagonal element. */
double loop_phase(const Loop *loop, double complex lambda)
{
    double complex matrix[MOST_UNKNOWNS * MOST_UNKNOWNS];
    int n = loop->size;
    loop_matrix(loop, lambda, matrix);
    elimination_pivots(n, matrix);
    double phase = 0;
    for (int i = 0; i < n; i++) {
        double complex own =
            loop_is_variable(loop->life->vitals, i) ? lambda - loop->direct[i * n + i] : 1;
        phase += carg(own) + carg(matrix[i * n + i] / own);
    }
    return phase;
}
