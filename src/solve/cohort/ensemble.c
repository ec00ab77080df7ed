/* Monte Carlo over independent runs. The error of a mean or a risk falls as one over the square
 * root of their number, and a risk much below one in that number goes unseen. */
#include "solve/cohort/ensemble.h"

#include "solve/cohort/run.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { COARSE_DRAWS = 200000, COARSE_LEAST_RUNS = 3 };

bool ensemble_solve(Arena *arena, const Scenario *scenario, Ensemble *ensemble, Error *error)
{
    const Cohort *cohort = scenario->model->cohort;
    Population *population = population_new(arena, scenario, error);
    double runs, years = cohort_years(scenario, scenario->ranges[SLOT_TIME].hi);
    if (!population || !cohort_rule(cohort, RULE_RUNS, scenario->values, &runs, error))
        return false;
    if (scenario->coarse) {
        double quick = floor(COARSE_DRAWS / years / population->slices / cohort->max_age);
        runs = fmin(runs, fmax(quick, COARSE_LEAST_RUNS));
    }
    if (!population_affordable(population, runs, years, error))
        return false;

    *ensemble = (Ensemble){.count = (int)runs,
                           .runs = NEW_ARRAY(arena, Trajectory, (size_t)runs),
                           .rows = (int)years,
                           .start = scenario->values[SLOT_TIME]};
    for (int run = 0; run < ensemble->count; run++) {
        Trajectory *history = &ensemble->runs[run];
        if (scenario_abandoned(scenario, run / runs, error) ||
            !cohort_run(arena, population, run, ensemble->rows, history, error))
            return false;
        if (history->ending != ENDING_COMPLETE)
            return fail(error, "a run grows past all counting at t = %s; shorten the time span",
                        number_text(history->end_time, 6).text);
    }
    return true;
}

const Ensemble *study_ensemble(Study *study, Error *error)
{
    if (!study->ensemble) {
        Ensemble *ensemble = NEW(study->arena, Ensemble);
        if (ensemble_solve(study->arena, &study->scenario, ensemble, error))
            study->ensemble = ensemble;
    }
    return study->ensemble;
}

int ensemble_row(const Ensemble *ensemble, double t)
{
    return (int)fmin(fmax(floor(t - ensemble->start + YEAR_MARGIN), 0), ensemble->rows - 1);
}

static const double *row_of(const Ensemble *ensemble, int run, int row)
{
    return ensemble->runs[run].rows + row * ensemble->runs[run].width;
}

int ensemble_extinct(const Ensemble *ensemble, int row)
{
    int extinct = 0;
    for (int run = 0; run < ensemble->count; run++)
        extinct += row_of(ensemble, run, row)[SLOT_ADULTS] == 0;
    return extinct;
}

/* Wilson's score interval, which stays honest when no run, or every run, dies out. */
Range ensemble_risk_interval(const Ensemble *ensemble, int row)
{
    const double z = 1.959963984540054;
    double runs = ensemble->count, extinct = ensemble_extinct(ensemble, row);
    double centre = (extinct + z * z / 2) / (runs + z * z);
    double half = z * sqrt(extinct * (runs - extinct) / runs + z * z / 4) / (runs + z * z);
    return (Range){extinct == 0 ? 0 : centre - half, extinct == runs ? 1 : centre + half};
}

Sampler sampler_new(Arena *arena, const Scenario *scenario, const Ensemble *ensemble,
                    const Expr *formula)
{
    const Program *program = program_compile(arena, &formula, 1, ensemble->runs[0].width);
    return (Sampler){ensemble, machine_new(arena, program, scenario->values),
                     NEW_ARRAY(arena, double, ensemble->count), scenario};
}

enum { HEAVY_FORMULA = 30 }; /* operations: over a whole ensemble, fewer take no time */

static Numbers unsorted_sample(const Sampler *sampler, int row)
{
    Numbers sample = {.items = sampler->sample};
    Error told_later;
    if (sampler->machine.program->count > HEAVY_FORMULA &&
        scenario_overdue(sampler->scenario, &told_later))
        return sample;
    for (int run = 0; run < sampler->ensemble->count; run++) {
        const double *slots = row_of(sampler->ensemble, run, row);
        for (int slot = 0; slot < sampler->ensemble->runs[run].width; slot++)
            sampler->machine.registers[slot] = slots[slot];
        double value;
        machine_run(&sampler->machine, &value);
        if (isfinite(value))
            sample.items[sample.count++] = value;
    }
    return sample;
}

Numbers sampler_at(const Sampler *sampler, int row)
{
    Numbers sample = unsorted_sample(sampler, row);
    gsl_sort(sample.items, 1, sample.count);
    return sample;
}

double sampler_mean(const Sampler *sampler, int first, int last)
{
    double sum = 0, count = 0;
    for (int row = first; row <= last; row++) {
        Numbers sample = unsorted_sample(sampler, row);
        for (int i = 0; i < sample.count; i++)
            sum += sample.items[i];
        count += sample.count;
    }
    return count > 0 ? sum / count : NAN;
}

double sample_quantile(Numbers sample, double share)
{
    if (sample.count == 0)
        return NAN;
    return gsl_stats_quantile_from_sorted_data(sample.items, 1, sample.count, share);
}

double sample_deviation(Numbers sample)
{
    return sample.count < 2 ? NAN : gsl_stats_sd(sample.items, 1, sample.count);
}
