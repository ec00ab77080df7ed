/* One year of a population by chance. A binomial draw decides how many of each class see the year
 * out; further draws then place the losses, of all classes with the same rates together, among the
 * year's hauls and slices. That has exactly the law of a coin tossed for each animal at each peril,
 * with no error of discretisation. Rates are read as the year begins and hold through it. */
#include "solve/cohort/year.h"

#include <gsl/gsl_randist.h>
#include <math.h>

#define MAX_COUNT 1e200
#define MAX_DRAWS 4e7
#define MAX_YEARS 1e6 /* over all runs, since each year is kept */

static bool read_rule(const Population *population, CohortRule rule, double *value, Error *error)
{
    return cohort_rule(population->cohort, rule, population->values, value, error);
}

static bool read_by_age(Population *population, CohortRule rule, Error *error)
{
    for (int i = 0; i < population->cohort->max_age; i++) {
        double *rate = &population->rates[rule][i];
        population->values[population->cohort->age_slot] = i + 1;
        if (!read_rule(population, rule, rate, error))
            return false;
        if (rule == RULE_SURVIVAL)
            *rate = pow(*rate, 1.0 / population->slices);
    }
    return true;
}

/* Rounds the running sum, not each class, so that many small fractions still add up. */
static void make_whole(double *counts, int classes)
{
    double sum = 0, placed = 0;
    for (int i = 0; i < classes; i++) {
        sum += counts[i];
        counts[i] = round(sum) - placed;
        placed += counts[i];
    }
}

Population *population_new(Arena *arena, const Scenario *scenario, Error *error)
{
    const Cohort *cohort = scenario->model->cohort;
    Population *population = NEW(arena, Population);
    population->scenario = scenario;
    population->cohort = cohort;
    population->rng = draw_new(arena);
    population->counts = NEW_ARRAY(arena, double, cohort->max_age);
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        population->values[slot] = scenario->values[slot];

    double slices;
    if (!read_rule(population, RULE_SLICES, &slices, error))
        return NULL;
    population->slices = (int)slices;
    population->year = NEW_ARRAY(arena, Slice, population->slices);

    for (CohortRule rule = 0; rule < RULES_BY_AGE; rule++) {
        population->rates[rule] = NEW_ARRAY(arena, double, cohort->max_age);
        population->varies[rule] =
            expr_reads(cohort->rules[rule].expr, SLOT_TIME, scenario->model->variable_count + 1);
        if (!population->varies[rule] && !read_by_age(population, rule, error))
            return NULL;
    }
    make_whole(population->rates[RULE_INITIAL], cohort->max_age);
    return population;
}

void population_restart(Population *population, int run)
{
    draw_seed(&population->rng, population->scenario->seed, run);
    population->years = 0;
    for (int i = 0; i < population->cohort->max_age; i++)
        population->counts[i] = population->rates[RULE_INITIAL][i];
}

static bool begin_year(Population *population, Error *error)
{
    const Cohort *cohort = population->cohort;
    double *values = population->values;
    values[SLOT_TIME] = population->scenario->values[SLOT_TIME] + population->years++;
    values[SLOT_ADULTS] = values[SLOT_YOUNG] = values[SLOT_CATCH] = values[SLOT_DEATHS] = 0;
    for (int i = 0; i < cohort->max_age; i++)
        values[SLOT_ADULTS] += population->counts[i];

    if (cohort->weather_slot) {
        double deviation;
        if (!read_rule(population, RULE_WEATHER, &deviation, error))
            return false;
        values[cohort->weather_slot] = deviation * gsl_ran_gaussian_ziggurat(&population->rng, 1);
    }
    for (CohortRule rule = 0; rule < RULES_BY_AGE; rule++)
        if (population->varies[rule] && !read_by_age(population, rule, error))
            return false;
    if (!read_rule(population, RULE_HAULS, &population->hauls, error))
        return false;

    /* Each haul falls in a random slice: a multinomial, as a chain of binomials. */
    double left = population->hauls = round(population->hauls);
    for (int slice = 0; slice < population->slices; slice++) {
        double chance = 1.0 / (population->slices - slice);
        population->year[slice].hauls = draw_binomial(&population->rng, left, chance);
        left -= population->year[slice].hauls;
    }
    return true;
}

/* Lists the year's perils for class i, and returns the chance of falling to one of them. */
static double weigh_perils(Population *population, int i)
{
    double escape = 1 - population->rates[RULE_CAPTURE][i];
    double death = 1 - population->rates[RULE_SURVIVAL][i], doom = 0;
    for (int k = population->slices - 1; k >= 0; k--) {
        Slice *slice = &population->year[k];
        doom = death + (1 - death) * doom;
        slice->death = doom > 0 ? death / doom : 0;
        double capture = slice->hauls > 0 ? 1 - pow(escape, slice->hauls) : 0;
        doom = capture + (1 - capture) * doom;
        slice->capture = capture > 0 ? capture / doom : 0;
    }
    return doom;
}

static bool share_perils(const Population *population, int i, int j)
{
    double *const *rates = population->rates;
    return rates[RULE_CAPTURE][i] == rates[RULE_CAPTURE][j] &&
           rates[RULE_SURVIVAL][i] == rates[RULE_SURVIVAL][j];
}

/* Takes `alive` animals through the slices, of whom `doomed` will not see the year out. Returns
 * their young: the number if `rounded`, and otherwise the mean. */
static double live_slices(Population *population, double alive, double doomed, double fertility,
                          bool rounded)
{
    double young = 0, per_slice = fertility / population->slices;
    for (int k = 0; k < population->slices; k++) {
        if (doomed > 0) {
            double caught = draw_binomial(&population->rng, doomed, population->year[k].capture);
            double dead =
                draw_binomial(&population->rng, doomed - caught, population->year[k].death);
            population->values[SLOT_CATCH] += caught;
            population->values[SLOT_DEATHS] += dead;
            doomed -= caught + dead;
            alive = fmax(alive - caught - dead, 0);
        }
        /* Rounding must not lose a birth. */
        young += rounded ? floor(alive * per_slice + WHOLE_SLACK) : alive * per_slice;
    }
    return young;
}

/* Returns the young, as live_slices() does. Rounding is by class, so then none are pooled. */
static double live_classes(Population *population, bool rounded)
{
    const double *fertility = population->rates[RULE_FERTILITY];
    int classes = population->cohort->max_age;
    double young = 0, doom = 0, alive = 0, doomed = 0;
    for (int i = 0; i < classes; i++) {
        if (i == 0 || !share_perils(population, i - 1, i))
            doom = weigh_perils(population, i);
        double lost = draw_binomial(&population->rng, population->counts[i], doom);
        alive += population->counts[i];
        doomed += lost;
        population->counts[i] -= lost;
        bool pools_with_next = !rounded && i + 1 < classes && share_perils(population, i, i + 1) &&
                               fertility[i] == fertility[i + 1];
        if (!pools_with_next && alive > 0) {
            young += live_slices(population, alive, doomed, fertility[i], rounded);
            alive = doomed = 0;
        }
    }
    return young;
}

static bool end_year(Population *population, Error *error)
{
    const Cohort *cohort = population->cohort;
    double young = population->values[SLOT_YOUNG], recruits = young;
    if (cohort->potential_slot) {
        double room;
        if (!read_rule(population, RULE_ROOM, &room, error))
            return false;
        population->values[cohort->potential_slot] = young > 0 ? young / room : 0;
        if (young > room)
            recruits = draw_binomial(&population->rng, young, room / young);
    }
    for (int i = cohort->max_age - 1; i > 0; i--)
        population->counts[i] = population->counts[i - 1];
    population->counts[0] = recruits;
    return true;
}

bool population_live_year(Population *population, Error *error)
{
    double rounded;
    if (!begin_year(population, error) || !read_rule(population, RULE_ROUNDED, &rounded, error))
        return false;
    double young = live_classes(population, rounded != 0);
    /* A sum of Poisson counts is Poisson, so one draw serves every class and slice. */
    population->values[SLOT_YOUNG] = rounded != 0 ? young : draw_poisson(&population->rng, young);
    return population_overflowed(population) || end_year(population, error);
}

bool population_overflowed(const Population *population)
{
    return !(population->values[SLOT_YOUNG] <= MAX_COUNT);
}

bool population_affordable(const Population *population, double runs, double years, Error *error)
{
    double most = fmin(MAX_YEARS, MAX_DRAWS / population->slices / population->cohort->max_age);
    if (runs * years <= most)
        return true;
    return fail(error,
                "too much to simulate: this model allows %s years over all runs, not %s; "
                "shorten the time span, or use fewer runs, slices or ages",
                number_text(floor(most), 6).text, number_text(runs * years, 6).text);
}
