/* The onset of cycles under density-dependent recruitment. With M the transform of the maternity
 * curve scaled to area 1, disturbances obey (1 - gamma) M(lambda) = 1. A root crosses at i omega
 * where M is real and negative, with gamma = 1 - 1/M. The least gamma need not belong to the lowest
 * such frequency, so all are visited until a bound on M shows that no later one can win. */
#include "solve/renewal/loop.h"

#include <math.h>

typedef struct {
    Loop loop; /* with no recruits into `stage` */
    int stage;
    double area;
    double strongest; /* the largest -M at a crossing so far */
    double omega;
} Sweep;

#define LEVEL 1e-13 /* radians: a phase this near the real axis is on it */

typedef struct {
    double omega;
    double complex value;
} GainSample;

/* Births into the stage for each entrant to it, every other loop being closed. */
static double complex returns_of(const Sweep *sweep, double complex *gain, const Flows *flows)
{
    const Life *life = sweep->loop.life;
    int stages = life->vitals->stages;
    double complex entries[MOST_STAGES] = {0}, births = 0;
    entries[sweep->stage] = 1;
    loop_close(stages, gain);
    if (stages > 1 && elimination_solve(stages, gain, 1, entries) == 0)
        return INFINITY;
    for (int s = 0; s < stages; s++)
        for (int j = 0; j < stages; j++)
            if (life->vitals->model->stages.items[s].offspring == sweep->stage)
                births += flows->at[(FLOW_BIRTHS * stages + s) * life->columns + j] * entries[j];
    return births;
}

static GainSample sample_at(const Sweep *sweep, double omega)
{
    double complex gain[MOST_STAGES * MOST_STAGES];
    Flows flows;
    loop_gain(&sweep->loop, I * omega, &flows, gain);
    return (GainSample){omega, returns_of(sweep, gain, &flows) / sweep->area};
}

/* The frequency above which M is smaller than at the strongest crossing so far. */
static double last_frequency(const Sweep *sweep)
{
    Loop loop = sweep->loop;
    loop.recruited[sweep->stage] = 1 / (sweep->area * sweep->strongest);
    return loop_reach(&loop, 0);
}

static bool is_above(GainSample sample)
{
    return cimag(sample.value) > 0;
}

static bool could_win(const Sweep *sweep, GainSample a, GainSample b)
{
    return -fmin(creal(a.value), creal(b.value)) + cabs(a.value - b.value) > sweep->strongest;
}

/* The sine of the gain's phase. */
static double tilt_of(GainSample sample)
{
    return cimag(sample.value) / cabs(sample.value);
}

static double tilt_at(double omega, void *sweep)
{
    return tilt_of(sample_at(sweep, omega));
}

/* Finds where the gain crosses the real axis between two samples. */
static void close_in(Sweep *sweep, GainSample a, GainSample b)
{
    if (!could_win(sweep, a, b))
        return;
    const RootBracket bracket = {{a.omega, b.omega}, {tilt_of(a), tilt_of(b)}};
    const double omega = bracket_root(tilt_at, sweep, bracket,
                                      (RootTolerance){.relative = LEVEL, .residual = LEVEL});
    const double strength = isnan(omega) ? NAN : -creal(sample_at(sweep, omega).value);
    if (strength > sweep->strongest) {
        sweep->strongest = strength;
        sweep->omega = omega;
    }
}

/* M may cross the real axis and come back between two samples. `b` is nearer to it than both. */
static void look_into_dip(Sweep *sweep, GainSample a, GainSample b, GainSample c)
{
    for (int round = 0; round < 30; round++) {
        double rise = fmax(fabs(cimag(a.value - b.value)), fabs(cimag(c.value - b.value)));
        if (fabs(cimag(b.value)) > rise || !(could_win(sweep, a, b) || could_win(sweep, b, c)))
            return;
        bool left = b.omega - a.omega > c.omega - b.omega;
        GainSample next = sample_at(sweep, b.omega + 0.382 * ((left ? a : c).omega - b.omega));
        if (is_above(next) != is_above(b)) {
            close_in(sweep, a, next);
            close_in(sweep, c, next);
            return;
        }
        if (fabs(cimag(next.value)) < fabs(cimag(b.value))) {
            const GainSample former = b;
            b = next;
            next = former;
        }
        if (next.omega < b.omega)
            a = next;
        else
            c = next;
    }
}

Onset loop_onset(const Loop *loop, int stage, double ceiling)
{
    enum { MOST_WORK = 10000000 };
    Sweep sweep = {*loop, stage, .area = 1, .strongest = 1 / (ceiling - 1), .omega = NAN};
    sweep.loop.recruited[stage] = 0;
    sweep.area = loop->life->floor < 0 ? creal(sample_at(&sweep, 0).value) : INFINITY;
    if (!(sweep.area > 0 && isfinite(sweep.area)))
        return (Onset){NAN, NAN};
    double step = M_PI / 4 / life_memory(loop->life, 0), last = last_frequency(&sweep);
    double first = fmin(fmin(step, last), -loop->life->floor) / 4, strongest = sweep.strongest;
    long limit = *loop->work + MOST_WORK;
    GainSample before = sample_at(&sweep, first / 2), now = sample_at(&sweep, first);
    while (before.omega < last) {
        if (*loop->work > limit)
            return (Onset){NAN, NAN};
        GainSample next = sample_at(&sweep, now.omega + fmin(step, now.omega / 2));
        double height = fabs(cimag(now.value));
        if (is_above(next) != is_above(now))
            close_in(&sweep, now, next);
        else if (is_above(before) == is_above(now) && height < fabs(cimag(before.value)) &&
                 height < fabs(cimag(next.value)))
            look_into_dip(&sweep, before, now, next);
        if (sweep.strongest > strongest) {
            strongest = sweep.strongest;
            last = last_frequency(&sweep);
        }
        before = now;
        now = next;
    }
    return (Onset){isnan(sweep.omega) ? INFINITY : 1 + 1 / sweep.strongest, sweep.omega};
}
