/* One run of a population by chance, as a trajectory or as a census. See year.c. */
#include "solve/cohort/run.h"

#include "solve/cohort/cohort.h"

#include <math.h>
#include <string.h>

enum { YEARS_BETWEEN_LOOKS = 64 };

double cohort_years(const Scenario *scenario, double t)
{
    return fmax(floor(t - scenario->values[SLOT_TIME] + YEAR_MARGIN), 0) + 1;
}

static bool live_year(Population *population, Error *error)
{
    bool look = population->years % YEARS_BETWEEN_LOOKS == YEARS_BETWEEN_LOOKS - 1;
    return !(look && scenario_abandoned(population->scenario, NAN, error)) &&
           population_live_year(population, error);
}

bool cohort_run(Arena *arena, Population *population, int run, int years, Trajectory *trajectory,
                Error *error)
{
    int width = 1 + population->scenario->model->state_count;
    *trajectory = (Trajectory){
        .width = width, .rows = NEW_ARRAY(arena, double, years *width), .discrete = true};
    const double *values = population->values;
    population_restart(population, run);
    for (int year = 0; year < years; year++) {
        if (!live_year(population, error))
            return false;
        trajectory->end_time = values[SLOT_TIME];
        if (population_overflowed(population)) {
            trajectory->ending = ENDING_BLOW_UP;
            trajectory->end_slot = SLOT_YOUNG;
            trajectory->overflow = true;
            break;
        }
        if (values[SLOT_ADULTS] == 0 && year > 0 && trajectory->extinctions.count == 0 &&
            trajectory->rows[SLOT_ADULTS] > 0)
            LIST_PUSH(arena, trajectory->extinctions, (Extinction){SLOT_ADULTS, values[SLOT_TIME]});
        memcpy(trajectory->rows + trajectory->count++ * width, values, width * sizeof *values);
    }
    return true;
}

/* Keeps a row for each of the itinerary's times: that of the year in which it falls. */
static void keep_times(Arena *arena, const Scenario *scenario, const Itinerary *itinerary,
                       Trajectory *trajectory)
{
    int width = trajectory->width, kept = 0;
    double *rows = NEW_ARRAY(arena, double, itinerary->time_count *width);
    for (; kept < itinerary->time_count; kept++) {
        int year = (int)cohort_years(scenario, itinerary->times[kept]) - 1;
        if (year >= trajectory->count)
            break;
        memcpy(rows + kept * width, trajectory->rows + year * width, width * sizeof *rows);
        rows[kept * width + SLOT_TIME] = itinerary->times[kept];
    }
    trajectory->rows = rows;
    trajectory->count = kept;
}

bool cohort_solve(Arena *arena, const Scenario *scenario, const Itinerary *itinerary,
                  Trajectory *trajectory, Error *error)
{
    bool timed = itinerary && itinerary->time_count > 0;
    double years = cohort_years(scenario, timed ? itinerary->times[itinerary->time_count - 1]
                                                : scenario->ranges[SLOT_TIME].hi);
    Population *population = population_new(arena, scenario, error);
    if (!population || !population_affordable(population, 1, years, error) ||
        !cohort_run(arena, population, 0, (int)years, trajectory, error))
        return false;
    if (timed)
        keep_times(arena, scenario, itinerary, trajectory);
    return true;
}

/* Chance never lets the ages settle, so their average over the later half of the run stands in. */
static void average_ages(Arena *arena, Census *census)
{
    AgeGroup *group = &census->groups.items[0];
    double *shares = NEW_ARRAY(arena, double, group->bins), total = 0;
    for (int at = census->frames / 2 * group->bins; at < census->frames * group->bins; at++) {
        shares[at % group->bins] += group->counts[at];
        total += group->counts[at];
    }
    if (total == 0)
        return;
    for (int i = 0; i < group->bins; i++)
        shares[i] /= total;
    group->stable = shares;
}

bool cohort_census(Arena *arena, const Scenario *scenario, CensusPlan plan, Census *census,
                   Error *error)
{
    (void)plan;
    double years = cohort_years(scenario, scenario->ranges[SLOT_TIME].hi);
    Population *population = population_new(arena, scenario, error);
    if (!population || !population_affordable(population, 1, years, error))
        return false;

    int ages = population->cohort->max_age;
    AgeGroup *group = census_of_classes(arena, scenario, "adults", ages, census);
    group->harvested = NEW_ARRAY(arena, bool, census->frames *ages);
    population_restart(population, 0);
    for (int frame = 0; frame < census->frames; frame++) {
        int year = (int)cohort_years(scenario, census->times[frame]) - 1;
        while (population->years <= year) {
            memcpy(group->counts + frame * ages, population->counts, ages * sizeof(double));
            if (!live_year(population, error))
                return false;
            if (population_overflowed(population)) {
                census->frames = frame + 1;
                average_ages(arena, census);
                return true;
            }
        }
        for (int i = 0; i < ages; i++)
            group->harvested[frame * ages + i] =
                population->hauls > 0 && population->rates[RULE_CAPTURE][i] > 0;
    }
    average_ages(arena, census);
    return true;
}
