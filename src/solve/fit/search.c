/* A sum of squares has false minima and plateaus, so the descent is tried from several starts: the
 * guess as improved by the data's slopes; the guess itself; a fit to the first rows, widened in
 * stages; a scatter around the guess; the best of many guesses scaled to the data; and last, each
 * value alone over many powers of ten. The search ends at a well-determined minimum that explains
 * most of the data, or of a linear fit. That is no proof that nothing lower exists. */
#include "solve/fit/attempt.h"

#include <gsl/gsl_qrng.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

enum {
    SCATTERED_STARTS = 24,
    DRAWS_FOR_A_FORMULA = 200, /* guesses that are measured, of which the best are followed */
    DRAWS_FOR_A_RUN = 48,
    DRAWS_TO_FOLLOW = 8,
    DECADES = 8, /* each way, over which a value is tried alone */
    ROWS_TO_SEARCH = 1000
};

#define POOR_FIT 0.5 /* the share of the data's variation that is left unexplained */
#define SCATTER_FACTOR 30.0
#define WILD_FACTOR 100.0  /* a guess so far above the scale of the data is suspect */
#define SIGN_FLIPS 0.35    /* the chance of each, so that one or two together are likeliest */
#define FLAT_ERROR 3.0     /* a standard error this many times a value's scale marks a plateau */
#define SEARCH_SECONDS 2.0 /* of processor time, as a run can cost almost anything */
#define ALL_SECONDS 3.0    /* short of SCENARIO_SECONDS, so that the best so far can be told */

static const Approach approaches[] = {
    {FROM_DATA, WARM_SLOPES, PACE_RATIOS}, {FROM_DATA, WARM_NOT, PACE_RATIOS},
    {FROM_BEST, WARM_NOT, PACE_SUMS},      {FROM_DATA, WARM_PROJECTED, PACE_RATIOS},
    {FROM_DATA, WARM_STAGES, PACE_RATIOS}, {FROM_DATA, WARM_SLOPES, PACE_SUMS},
    {FROM_GUESS, WARM_NOT, PACE_SUMS},
};

static bool is_over(FitSearch *search)
{
    return search_is_convincing(search) || misfit_must_stop(&search->misfit);
}

/* False minima abound where solutions oscillate, which those of one steady equation cannot. */
static bool is_monotone(const Model *model)
{
    return model_has(model, HAS_VECTOR_FIELD) && model->variable_count == 1 &&
           !model_changes_with_time(model);
}

/* Starts spread evenly around the guess. */
static void scatter(FitSearch *search)
{
    const int unknowns = search->problem->free.count;
    gsl_qrng *sequence = gsl_qrng_alloc(gsl_qrng_sobol, unknowns);
    double point[SQUARES_MAX_UNKNOWNS];
    for (int i = 0; sequence && i < SCATTERED_STARTS && !is_over(search); i++) {
        const bool good = is_monotone(search->problem->scenario->model) || search_is_good(search);
        if ((search->agreeing >= STARTS_THAT_AGREE && (good || i >= SCATTERED_STARTS / 3)) ||
            gsl_qrng_get(sequence, point) != GSL_SUCCESS)
            break;
        Trial trial = search->guess;
        for (int j = 0; j < unknowns; j++)
            if (!(search->observed >> j & 1))
                trial.values[j] = (trial.values[j] != 0 ? trial.values[j] : 1) *
                                  pow(SCATTER_FACTOR, 2 * point[j] - 1);
        search_attempt(search, (Approach){FROM_DATA, i % 2 ? WARM_NOT : WARM_STAGES, PACE_RATIOS},
                       trial);
    }
    if (sequence)
        gsl_qrng_free(sequence);
}

/* Populations, rates and ceilings are mostly positive, so signs stay at first. Starts always do. */
static Trial draw(FitSearch *search, bool any_sign, uint64_t *seed)
{
    const FitProblem *problem = search->problem;
    Trial trial = guesser_draw(search_guesser(search), seed);
    for (int j = 0; any_sign && j < problem->free.count; j++)
        if (problem->free.items[j] > problem->scenario->model->variable_count &&
            number_random(seed) < SIGN_FLIPS)
            trial.values[j] = -trial.values[j];
    trial = search_within_bounds(problem, trial);
    const Squares squares =
        search->misfit.linear ? misfit_rough(&search->misfit)
                              : misfit_squeezed(&search->misfit, problem->observations->rows.count);
    squares_project(&squares, search->misfit.linear, &trial);
    return trial;
}

/* Measures many guesses that are to the scale of the data, and follows the best of them. */
static void explore(FitSearch *search, bool any_sign)
{
    if (is_over(search))
        return;
    const bool runs = search->problem->observations->through_time;
    const int count = runs ? DRAWS_FOR_A_RUN : DRAWS_FOR_A_FORMULA;
    Trial *draws = NEW_ARRAY(search->arena, Trial, count);
    uint64_t seed = any_sign;
    for (int i = 0; i < count; i++)
        draws[i] = draw(search, any_sign, &seed);
    size_t order[DRAWS_TO_FOLLOW];
    gsl_sort_smallest_index(order, DRAWS_TO_FOLLOW, &draws->rss, sizeof *draws / sizeof(double),
                            count);
    for (int i = 0; i < DRAWS_TO_FOLLOW && !is_over(search); i++) {
        const WarmUp warm_up = search->misfit.linear ? WARM_PROJECTED
                               : i % 2               ? WARM_STAGES
                                                     : WARM_NOT;
        search_attempt(search, (Approach){FROM_DATA, warm_up, PACE_RATIOS}, draws[order[i]]);
    }
    if (!is_over(search) && isfinite(search->best.rss))
        search_attempt(search, (Approach){FROM_BEST, WARM_NOT, PACE_SUMS}, search->best);
}

/* Whether the sum hardly cares for this value here, alone or together with others. */
static bool is_flat(FitSearch *search, int j)
{
    const int freedom = (int)fmax(1, search->problem->observations->count - search->verdict.rank);
    const double spread = search->verdict.spreads[j];
    const double error = spread * sqrt(search->best.rss / freedom);
    if (isinf(spread))
        return true;
    return error > FLAT_ERROR * fabs(search->best.values[j]) &&
           error > FLAT_ERROR * fabs(guesser_centre(search_guesser(search)).values[j]);
}

/* Slopes cannot lead off a plateau, but long strides can. */
static void stride(FitSearch *search, int j)
{
    const double centre = guesser_centre(search_guesser(search)).values[j];
    const Squares squares = misfit_rough(&search->misfit);
    Trial lowest = search->best;
    for (int half_decades = -2 * DECADES; half_decades <= 2 * DECADES; half_decades++) {
        Trial trial = search->best;
        trial.values[j] = centre * pow(10, half_decades / 2.0);
        trial = search_within_bounds(search->problem, trial);
        squares_project(&squares, search->misfit.linear, &trial);
        if (trial.rss + search_margin(search, trial.rss) < lowest.rss)
            lowest = trial;
    }
    if (lowest.rss < search->best.rss)
        search_attempt(search, (Approach){FROM_BEST, WARM_NOT, PACE_RATIOS}, lowest);
}

static void leave_plateau(FitSearch *search)
{
    for (int j = 0; j < search->problem->free.count && !search_is_linear(search); j++) {
        search_polish(search);
        if (search->polished && !(search->misfit.linear >> j & 1) && is_flat(search, j))
            stride(search, j);
    }
}

/* A ceiling that runs off to infinity has its least sum on the other side, where it is negative.
 * A guess that somebody gave says which side is meant. */
static void cross_infinity(FitSearch *search)
{
    const FitProblem *problem = search->problem;
    for (int j = 0; j < problem->free.count && !is_over(search); j++) {
        search_polish(search);
        if (!search->polished || !(search->unguessed >> j & 1))
            continue;
        const double centre = guesser_centre(search_guesser(search)).values[j];
        if (!is_flat(search, j) || fabs(search->best.values[j]) < WILD_FACTOR * fabs(centre))
            continue;
        Trial beyond = search->best;
        beyond.values[j] = -copysign(WILD_FACTOR * centre, beyond.values[j]);
        search_attempt(search, (Approach){FROM_BEST, WARM_NOT, PACE_RATIOS}, beyond);
    }
}

/* Of s and -s in s^2, a reader expects the positive one. */
static void prefer_given_signs(FitSearch *search)
{
    for (int j = 0; j < search->problem->free.count; j++) {
        if (!(search->unguessed >> j & 1) || search->best.values[j] >= 0 ||
            search_is_linear(search))
            continue;
        Trial mirrored = search->best;
        mirrored.values[j] = -mirrored.values[j];
        mirrored = search_within_bounds(search->problem, mirrored);
        const Squares squares = misfit_fine(&search->misfit);
        squares_measure(&squares, &mirrored);
        if (mirrored.rss <= search->best.rss) {
            search->best = mirrored;
            search->polished = false;
        }
    }
}

/* Runs from a wild guess are stiff, and may use up all the time. So the scale of the data has its
 * turn first. True if that leaves nothing to explain. */
static bool overrule_wild_guess(FitSearch *search)
{
    if (!search->problem->observations->through_time)
        return false;
    const Trial centre = guesser_centre(search_guesser(search));
    bool wild = false;
    for (int j = 0; j < search->problem->free.count; j++)
        wild = wild || fabs(search->guess.values[j]) > WILD_FACTOR * fabs(centre.values[j]);
    if (!wild)
        return false;
    search_attempt(search, (Approach){FROM_DATA, WARM_SLOPES, PACE_RATIOS}, centre);
    search_attempt(search, (Approach){FROM_DATA, WARM_STAGES, PACE_RATIOS}, centre);
    const bool enough =
        search_is_convincing(search) && misfit_is_scatter(&search->misfit, &search->best);
    search->polished = search->polished && enough;
    return enough;
}

static void search_everywhere(FitSearch *search)
{
    search_make_guess(search);
    if (overrule_wild_guess(search))
        return;
    for (int i = 0; i < COUNT_OF(approaches) && !search_is_convincing(search); i++) {
        const FitStart outset = approaches[i].outset;
        const bool from_best = outset == FROM_BEST && isfinite(search->best.rss);
        search_attempt(search, approaches[i],
                       from_best              ? search->best
                       : outset == FROM_GUESS ? search->given
                                              : search->guess);
    }
    /* Runs are slow around a wild guess, so those to the scale of the data come first. */
    const bool runs = search->problem->observations->through_time;
    const bool trusted = !search->unguessed && (!runs || search_is_good(search));
    if (trusted)
        scatter(search);
    explore(search, false);
    if (!trusted)
        scatter(search);
    if (!runs || !search_is_good(search))
        explore(search, true);
    leave_plateau(search);
    if (runs)
        cross_infinity(search);
    if (isfinite(search->best.rss))
        prefer_given_signs(search);
}

/* A value that has no effect anywhere, or only in a product, is the model's doing and no plateau.
 */
static void judge(FitSearch *search, FitOutcome *outcome)
{
    Misfit *misfit = &search->misfit;
    *outcome = (FitOutcome){.best = search->best, .verdict = search->verdict};
    if (search_is_good(search) || !search->polished || misfit_is_scatter(misfit, &search->best))
        return;
    /* A straight line may explain little and still be the answer, unless a constant does better. */
    const double share = search_is_linear(search) ? 1 : POOR_FIT;
    outcome->far =
        search->best.rss - search_margin(search, search->best.rss) > share * misfit->variation;
    if (search_is_linear(search))
        return;
    const Trial centre =
        search_within_bounds(search->problem, guesser_centre(search_guesser(search)));
    Squares squares = misfit_fine(misfit);
    squares.bounds = NULL;
    const SquaresDiagnosis elsewhere = squares_judge(&squares, &centre);
    for (int j = 0; j < search->problem->free.count; j++) {
        const bool never = elsewhere.rank > 0 && isinf(elsewhere.spreads[j]);
        outcome->flat[j] = is_flat(search, j) && !never;
        outcome->stuck = outcome->stuck || outcome->flat[j];
    }
}

static bool explain_failure(const FitSearch *search, double started, Error *error)
{
    if (search->misfit.abandoned || search->misfit.refused)
        return false;
    if (processor_seconds() - started > SEARCH_SECONDS)
        return fail(error, "the fit ran out of time before it found anything: give a closer guess, "
                           "fewer free values or fewer rows");
    if (search->problem->log)
        return fail(error, "for every value tried, the model is 0, is negative or has no value at "
                           "some observation, and has no logarithm there: check its starts, or fit "
                           "without --log");
    return fail(error, "for every value tried, the model blows up, has no value or takes too many "
                       "steps before the end of the data: give a closer guess");
}

/* The first row, and a share of the others. The golden ratio keeps the choice out of step with any
 * period in the data. */
static Observations thinned(Arena *arena, const Observations *all)
{
    Observations few = *all;
    few.rows = (Integers){0};
    for (int i = 0; i < all->rows.count; i++)
        if (fmod(i * 0.6180339887498949, 1) * all->rows.count < ROWS_TO_SEARCH)
            LIST_PUSH(arena, few.rows, all->rows.items[i]);
    return few;
}

static void take_every_row(FitSearch *search, const FitProblem *problem)
{
    Misfit whole =
        misfit_new(search->arena, problem, search->misfit.deadline, search->misfit.error);
    memcpy(whole.typical, search->misfit.typical, sizeof whole.typical);
    search->problem = problem;
    search->misfit = whole;
    const Squares squares = misfit_fine(&search->misfit);
    squares_measure(&squares, &search->best);
    search->polished = false;
    search_polish(search);
}

bool fit_search(const FitProblem *problem, FitOutcome *outcome, Error *error)
{
    const double started = processor_seconds();
    Arena *scratch = arena_new();
    const Observations few = thinned(scratch, problem->observations);
    FitProblem small = *problem;
    small.observations = &few;
    FitSearch search = {.arena = scratch, .problem = &small, .best.rss = INFINITY};
    search.misfit = misfit_new(scratch, &small, started + SEARCH_SECONDS, error);
    search_everywhere(&search);

    search.misfit.deadline = started + ALL_SECONDS;
    if (isfinite(search.best.rss) && !search.misfit.abandoned &&
        few.rows.count < problem->observations->rows.count)
        take_every_row(&search, problem);
    else
        search_polish(&search);
    judge(&search, outcome);
    arena_free(scratch);
    return (isfinite(outcome->best.rss) && !search.misfit.abandoned) ||
           explain_failure(&search, started, error);
}
