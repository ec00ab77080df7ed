#include "solve/fit/attempt.h"

#include <math.h>

#define GOOD_FIT 0.1         /* the share of the data's variation that is left unexplained */
#define SAME_SUM 1e-3        /* the relative difference that rough descents to one minimum leave */
#define NEGLIGIBLE_SUM 1e-10 /* as a share of the variation */

static unsigned every_value(const FitSearch *search)
{
    return (1U << search->problem->free.count) - 1;
}

bool search_is_linear(const FitSearch *search)
{
    return search->misfit.linear == every_value(search);
}

bool search_is_good(const FitSearch *search)
{
    return search->best.rss <= GOOD_FIT * search->misfit.variation;
}

double search_margin(const FitSearch *search, double rss)
{
    return SAME_SUM * rss + NEGLIGIBLE_SUM * search->misfit.variation;
}

/* A value beyond its bounds comes well inside them, since on a bound such as r = 0 the others may
 * have no effect. */
Trial search_within_bounds(const FitProblem *problem, Trial trial)
{
    for (int j = 0; problem->bounds && j < problem->free.count; j++) {
        const Range range = problem->bounds[j];
        const double value = trial.values[j], edge = value < range.lo ? range.lo : range.hi;
        if (value >= range.lo && value <= range.hi)
            continue;
        const double depth = fmin(fabs(edge != 0 ? edge / 2 : value), (range.hi - range.lo) / 2);
        trial.values[j] = edge + copysign(depth, edge - value);
    }
    return trial;
}

const Guesser *search_guesser(FitSearch *search)
{
    if (!search->guesser)
        search->guesser = guesser_new(search->arena, search->problem, &search->guess,
                                      every_value(search) & ~search->observed);
    return search->guesser;
}

/* On a logarithmic scale growth is nearly a straight line, and over a short run an oscillation
 * cannot slip a whole period. */
static void warm_up_in_stages(FitSearch *search, Trial *trial)
{
    const Observations *observations = search->problem->observations;
    const int all = observations->rows.count, width = observations->observed.count;
    int rows = (int)fmax(all / 8.0, 1 + ceil((search->problem->free.count + 1.0) / width));
    for (bool last = false; !last; rows += (rows + 1) / 2) {
        last = rows >= all || !observations->through_time;
        const Squares squares = misfit_squeezed(&search->misfit, last ? all : rows);
        squares_descend(&squares, PACE_RATIOS, trial);
    }
}

static void polish_at(FitSearch *search, unsigned linear, Pace pace)
{
    const Squares squares = misfit_fine(&search->misfit);
    Trial trial = search->best;
    squares_descend_projected(&squares, linear, pace, &trial);
    if (isfinite(trial.rss) && (pace == PACE_POLISH || trial.rss < search->best.rss))
        search->best = trial;
    search->verdict = squares_judge(&squares, &search->best);
    search->polished = isfinite(trial.rss) && !misfit_must_stop(&search->misfit);
}

static void polish(FitSearch *search)
{
    polish_at(search, 0, PACE_POLISH);
    if (!search->verdict.settled && !search->problem->observations->through_time)
        polish_at(search, search->misfit.linear, PACE_VALLEY);
    search->only_scatter = search->unguessed && misfit_is_scatter(&search->misfit, &search->best);
}

void search_polish(FitSearch *search)
{
    if (!search->polished && isfinite(search->best.rss))
        polish(search);
}

void search_attempt(FitSearch *search, Approach approach, Trial trial)
{
    Misfit *misfit = &search->misfit;
    trial = search_within_bounds(search->problem, trial);
    if (approach.warm_up == WARM_SLOPES &&
        !fit_slopes(search->problem, misfit->typical, approach.pace, &trial))
        return;
    if (approach.warm_up == WARM_PROJECTED && !misfit->linear)
        return;
    if (approach.warm_up == WARM_STAGES)
        warm_up_in_stages(search, &trial);
    const Squares squares = misfit_rough(misfit);
    squares_descend_projected(&squares, approach.warm_up == WARM_PROJECTED ? misfit->linear : 0,
                              approach.pace, &trial);

    const double margin = search_margin(search, trial.rss);
    if (trial.rss + margin < search->best.rss) {
        search->best = trial;
        search->agreeing = 1;
        search->polished = false;
    } else if (trial.rss - margin <= search->best.rss && approach.outset != FROM_BEST) {
        search->agreeing++;
    }
    if (!search->polished && isfinite(search->best.rss) &&
        (search_is_good(search) || search_is_linear(search)))
        polish(search);
}

static int count_held(const FitSearch *search)
{
    int count = 0;
    for (int j = 0; j < search->problem->free.count; j++)
        count += search->verdict.held[j];
    return count;
}

/* A guess that somebody gave says which minimum is meant. Without one, more evidence is needed. */
bool search_is_convincing(const FitSearch *search)
{
    const bool confirmed = !search->unguessed || search_is_linear(search) ||
                           (search->only_scatter && search->agreeing > 1) ||
                           search->agreeing >= STARTS_THAT_AGREE;
    return search->polished && search->verdict.settled && confirmed &&
           search->verdict.rank + count_held(search) == search->problem->free.count;
}

void search_make_guess(FitSearch *search)
{
    const FitProblem *problem = search->problem;
    for (int j = 0; j < problem->free.count; j++) {
        const int slot = problem->free.items[j];
        double time;
        const double first = fit_first_observation(problem->observations, slot, &time);
        search->given.values[j] = problem->scenario->values[slot];
        search->guess.values[j] = fabs(first) > 0 ? first : search->given.values[j];
        if (fabs(first) > 0 && time == problem->scenario->values[SLOT_TIME])
            search->observed |= 1U << j;
        else if (isnan(first) && fit_lacks_value(problem->scenario, slot))
            search->unguessed |= 1U << j;
    }
    if (search->unguessed)
        search->guess =
            guesser_centre(guesser_new(search->arena, problem, &search->guess, search->unguessed));
    search->guess = search_within_bounds(problem, search->guess);
    for (int j = 0; j < problem->free.count; j++)
        search->misfit.typical[j] =
            search->guess.values[j] != 0 ? fabs(search->guess.values[j]) : 1;
}
