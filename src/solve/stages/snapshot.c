/* Reads the ages between two steps, by following each cohort part of the way. */
#include "solve/stages/run.h"

#include <math.h>
#include <string.h>

static int cohorts_end(const Snapshot *snapshot, int stage)
{
    return snapshot->ode->cells->ladders[stage].count;
}

static double cohort(const Snapshot *snapshot, int stage, int cell, Range *ages)
{
    return lattice_cohort(snapshot->ode->cells, stage, cell, snapshot->part, ages);
}

void snapshot_count(const Snapshot *snapshot, int stage, const double *edges, int bins,
                    double *counts)
{
    memset(counts, 0, bins * sizeof(double));
    for (int cell = -1, first = 0; cell < cohorts_end(snapshot, stage) && first < bins; cell++) {
        Range ages;
        double number = cohort(snapshot, stage, cell, &ages);
        while (first < bins && edges[first + 1] <= ages.lo)
            first++;
        for (int bin = first; number > 0 && bin < bins && edges[bin] < ages.hi; bin++) {
            double lo = edges[bin] > ages.lo ? edges[bin] : ages.lo;
            double hi = edges[bin + 1] < ages.hi ? edges[bin + 1] : ages.hi;
            counts[bin] += number * ((hi - lo) / (ages.hi - ages.lo));
        }
    }
}

double snapshot_age_quantile(const Snapshot *snapshot, int stage, double share)
{
    double left;
    snapshot_count(snapshot, stage, (const double[]){0, INFINITY}, 1, &left);
    left *= share;
    for (int cell = -1; cell < cohorts_end(snapshot, stage); cell++) {
        Range ages;
        double number = cohort(snapshot, stage, cell, &ages);
        if (number > 0 && number >= left)
            return ages.lo + (ages.hi - ages.lo) * left / number;
        left -= number;
    }
    return NAN;
}

double snapshot_mean_age(const Snapshot *snapshot, int stage)
{
    double total = 0, years = 0;
    for (int cell = -1; cell < cohorts_end(snapshot, stage); cell++) {
        Range ages;
        double number = cohort(snapshot, stage, cell, &ages);
        total += number;
        years += number * (ages.lo + ages.hi) / 2;
    }
    return total > 0 ? years / total : NAN;
}

double snapshot_catch(const Snapshot *snapshot, int stage)
{
    return snapshot->row[1 + snapshot->ode->model->state_count + stage];
}

double snapshot_births(const Snapshot *snapshot, int stage)
{
    return ode_births(snapshot->ode, snapshot->row, stage);
}

const double *snapshot_slots(const Snapshot *snapshot)
{
    return snapshot->row;
}
