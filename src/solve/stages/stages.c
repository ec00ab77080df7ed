/* Chooses the steps. The model is run at one step and at half of it; the error is of second order,
 * so with steps in the ratio q it is the difference of the runs over q^2 - 1 (Richardson). Steps
 * are halved again up to the last time at which that is too large, until it nowhere is. This is an
 * estimate, no bound; and where a total has a corner, it is rounded off over one step. */
#include "solve/stages/run.h"

#include <math.h>

#define STEP_SLACK 1e-6 /* of a step: a check this soon after one ends still belongs to it */

static const double TOLERANCE = 1e-3;
static const double SAFETY = 1.25;   /* for what lies between the checks */
static const double NEAR_ZERO = 0.2; /* of its size nearby: the least that a number is judged by */
static const double FAINT = 1e-9;    /* of the peak so far: below this, errors count absolutely */
static const double LIVES_HELD = 10; /* by default, errors may add up after this many lifetimes */

/* Work is counted in about a nanosecond each. */
static const double WORK_COARSE = 2.5e6, WORK_USUAL = 6e8, WORK_MOST = 1.6e9;

enum { STEPS_TO_SET_UP = 50 };
enum { FIRST_CELLS = 128, FEWEST_CELLS = 12, MOST_FIRST_CELLS = 4096, WINDOW = 8, NEARBY = 4 };

typedef struct {
    Arena *arena;
    StagesRun run;
} TrialRun;

typedef struct {
    const Scenario *scenario;
    StagesRun pattern;
    double span, tolerance;
    double spent, budget; /* of work */
    TrialRun best;
    int windows;    /* of check times */
    double *errors; /* by window: of the latest run; infinite until known */
    double gauged;  /* the plan's gauge, after the last run that reached the end */
    Schedule next;  /* of the run to try next */
    double horizon; /* in long steps: how far it differs from the last; 0 if there is none */
} StepSearch;

/* A guess, for want of a run to measure. */
static double step_work(const StepSearch *search, double step)
{
    const LifeCycle *cycle = search->pattern.cycle;
    double each = 500 + (cycle->scenario->model->equation_count > 0 ? 900 : 0);
    for (int s = 0; s < cycle->stage_count; s++) {
        double ages = cycle->last_ages[s];
        if (isinf(ages))
            ages =
                fmin(cycle->first_reach + search->span, fmax(cycle->first_reach, 4 * cycle->life));
        each += ages / step * (cycle->tangled ? 100 : cycle->mixed[s] ? 10 : 0.7);
    }
    return each;
}

static double foreseen_work(const StepSearch *search, double step)
{
    return step_work(search, step) * (search->span / step + STEPS_TO_SET_UP);
}

static double first_step(const StepSearch *search)
{
    const LifeCycle *cycle = search->pattern.cycle;
    bool coarse = search->scenario->coarse;
    double wish = fmin(cycle->life / FIRST_CELLS, search->span / 16);
    wish = fmin(fmax(wish, cycle->life / MOST_FIRST_CELLS), cycle->narrowest) / (coarse ? 2 : 1);
    /* Halving a step that is much longer than a pulse of breeding would not show its error. */
    if (cycle->briefest < wish && foreseen_work(search, cycle->briefest / 2) < WORK_USUAL / 4)
        wish = cycle->briefest;
    while (wish < cycle->life / FEWEST_CELLS &&
           foreseen_work(search, schedule_round_step(wish, search->span)) >
               (coarse ? WORK_COARSE : WORK_USUAL / 4))
        wish *= 1.1;
    return schedule_round_step(wish, search->span);
}

/* Close together at first, where transients are; never in time with the steps or the seasons. */
static Numbers check_times(Arena *arena, const StepSearch *search, double step)
{
    Numbers times = {0};
    double start = search->scenario->values[SLOT_TIME], elapsed = 0;
    while ((elapsed += fmax(step, elapsed / 200) * M_SQRT1_2) < search->span)
        LIST_PUSH(arena, times, start + elapsed);
    LIST_PUSH(arena, times, search->pattern.end);
    return times;
}

static int window_end(const StepSearch *search, int window)
{
    int count = search->pattern.checks.times.count;
    return (window + 1) * WINDOW < count ? (window + 1) * WINDOW : count;
}

/* The time from the start to the window's last check. */
static double window_elapsed(const StepSearch *search, int window)
{
    return search->pattern.checks.times.items[window_end(search, window) - 1] -
           search->scenario->values[SLOT_TIME];
}

/* The relative difference of a column over a window: the largest but one, since a single check
 * may sit on a corner. `peak` runs on from the window before. */
static double difference(const StepSearch *search, const StagesRun *fine, int column, int window,
                         double *peak)
{
    const Model *model = search->scenario->model;
    const Samples *ours = &fine->checks, *theirs = &search->best.run.checks;
    int width = 1 + model->state_count + model->stages.count;
    int first = window * WINDOW, end = window_end(search, window);
    double nearby = 0, worst = 0, runner_up = 0;
    for (int i = first > NEARBY ? first - NEARBY : 0; i < end + NEARBY && i < ours->count; i++)
        nearby = fmax(nearby, fabs(ours->rows[i * width + column]));
    *peak = fmax(*peak, nearby);
    for (int i = first; i<end && * peak> 0; i++) {
        double value = ours->rows[i * width + column];
        double size = fmax(fabs(value), NEAR_ZERO * nearby + FAINT * *peak);
        double here = fabs(value - theirs->rows[i * width + column]) / size;
        runner_up = fmax(runner_up, fmin(worst, here));
        worst = fmax(worst, here);
    }
    return window + 1 < search->windows ? runner_up : worst;
}

/* Taken to be of first order, as a count is whose ages end at the edge of a cohort. */
static double gauge_error(const StepSearch *search)
{
    const Gauge *gauge = search->pattern.plan->gauge;
    if (!gauge || !islessgreater(gauge->value, search->gauged))
        return 0;
    return fabs(gauge->value - search->gauged) / fmax(fabs(gauge->value), gauge->least);
}

/* Renews the errors of the windows in which `fine` has shorter steps than the best run. */
static void compare(StepSearch *search, const StagesRun *fine)
{
    const Model *model = search->scenario->model;
    const StagesRun *rough = &search->best.run;
    int count = rough->checks.count < fine->checks.count ? rough->checks.count : fine->checks.count;
    double peaks[MODEL_MAX_SLOTS] = {0};
    if (rough->trajectory.ending || fine->trajectory.ending) /* no step resolves a blow-up */
        count -= count / 10;
    for (int w = 0; w < search->windows; w++) {
        double n = ceil(window_elapsed(search, w) / fine->schedule.step - STEP_SLACK) - 1;
        int gain = schedule_halvings(&fine->schedule, n) - schedule_halvings(&rough->schedule, n);
        if (gain == 0)
            return;
        search->errors[w] = 0;
        if (window_end(search, w) > count) {
            bool alike = rough->trajectory.ending == fine->trajectory.ending;
            search->errors[w] =
                alike || fine->trajectory.ending == ENDING_OUT_OF_WORK ? 0 : INFINITY;
            continue;
        }
        for (int column = 1; column <= model->variable_count; column++)
            search->errors[w] =
                fmax(search->errors[w], difference(search, fine, column, w, &peaks[column]));
        search->errors[w] *= SAFETY / (ldexp(1, 2 * gain) - 1);
        if (w + 1 == search->windows)
            search->errors[w] = fmax(search->errors[w], gauge_error(search));
    }
}

/* How many long steps it takes to pass the last window whose error is too large. */
static double steps_at_fault(const StepSearch *search)
{
    for (int w = search->windows - 1; w >= 0; w--) {
        double lives = window_elapsed(search, w) / search->pattern.cycle->life;
        double slack = search->scenario->tolerance > 0 ? 1 : fmax(1, lives / LIVES_HELD);
        if (search->errors[w] > slack * search->tolerance) {
            double elapsed = 1.2 * window_elapsed(search, w); /* later checks may have been lucky */
            return fmax(1, fmin(search->next.count, ceil(elapsed / search->next.step)));
        }
    }
    return 0;
}

/* Plans the run after `run`, if one is needed and is within the limits. */
static void plan_next(StepSearch *search, const StagesRun *run, double spent)
{
    double steps = steps_at_fault(search),
           cost = run->work / schedule_weight(&run->schedule, run->steps);
    search->horizon = 0;
    if (steps == 0 || run->trajectory.ending == ENDING_OUT_OF_WORK ||
        run->schedule.halvings == MAX_HALVINGS || 2.2 * run->room > STAGES_MAX_ROOM)
        return;
    search->next = schedule_halved(&run->schedule, steps);
    double length = run->trajectory.ending ? run->steps : run->schedule.count;
    if (spent + cost * schedule_weight(&search->next, length) <= search->budget)
        search->horizon = steps;
}

static bool is_worth_finishing(void *context, const StagesRun *run)
{
    StepSearch *search = context;
    compare(search, run);
    plan_next(search, run, search->spent + run->work);
    return search->horizon == 0;
}

/* On success the run takes the place of the best, and the one after it is planned. */
static bool attempt(StepSearch *search, StagesRun *run, Error *error)
{
    Arena *arena = arena_new();
    run->work_limit = (search->scenario->coarse ? WORK_USUAL : 1.25 * WORK_MOST) - search->spent;
    bool done = run_stages(arena, run, error);
    search->spent += run->work;
    if (done && run->is_worth_finishing && run->steps <= run->review_after &&
        (run->trajectory.ending || run->steps == run->schedule.count)) { /* it was never asked */
        compare(search, run);
        plan_next(search, run, search->spent);
    }
    if (run->plan->gauge && run->steps == run->schedule.count)
        search->gauged = run->plan->gauge->value;
    arena_free(done ? search->best.arena : arena);
    if (done)
        search->best = (TrialRun){arena, *run};
    return done;
}

static bool attempt_even(StepSearch *search, double step, StagesRun *run, Error *error)
{
    *run = search->pattern;
    run->schedule = schedule_even(step, search->span);
    if (!(lattice_room(run->cycle, step) <= STAGES_MAX_ROOM))
        return fail(error, "the stages would need more than %d numbers at a step of %s",
                    STAGES_MAX_ROOM, number_text(step, 3).text);
    return attempt(search, run, error);
}

/* A step that is too long for the feedback can overshoot, even into a negative rate. That is no
 * fault of the model, so the first run is repeated while that is cheap. */
static bool first_attempt(StepSearch *search, double step, Error *error)
{
    double budget = search->scenario->coarse ? 10 * WORK_COARSE : WORK_USUAL / 16;
    for (int tries = 0;; tries++, step /= 2) {
        StagesRun run;
        bool done = attempt_even(search, step, &run, error);
        if ((done && !run.unsettled) || run.abandoned || tries == 4 ||
            search->spent + 4 * run.work > budget ||
            lattice_room(run.cycle, step / 8) > STAGES_MAX_ROOM)
            return done;
    }
}

static bool refine(StepSearch *search, Error *error)
{
    search->budget = search->scenario->tolerance > 0 ? WORK_MOST : WORK_USUAL;
    search->budget = fmax(search->budget, fmin(WORK_MOST, 6 * search->spent));
    search->next = search->best.run.schedule;
    plan_next(search, &search->best.run, search->spent);
    while (search->horizon > 0) {
        StagesRun run = search->pattern;
        run.schedule = search->next;
        run.review_after = search->horizon;
        run.is_worth_finishing = is_worth_finishing;
        run.context = search;
        if (!attempt(search, &run, error))
            return false;
    }
    for (int w = 0; w < search->windows; w++)
        if (search->errors[w] > fmax(search->tolerance, search->best.run.trajectory.doubt))
            search->best.run.trajectory.doubt = search->errors[w];
    return true;
}

static bool search_steps(Arena *scratch, StepSearch *search, Error *error)
{
    StagesRun run;
    if (search->pattern.plan->step > 0)
        return attempt_even(search, search->pattern.plan->step, &run, error);
    double step = first_step(search), longest = step * WORK_USUAL / step_work(search, step);
    if (search->span > longest)
        return fail(error, "the time span is too long for these stages: keep it to about %s",
                    number_text(number_round_step(longest / 2.5), 1).text);
    if (search->scenario->coarse)
        return first_attempt(search, step, error);
    search->pattern.checks.times = check_times(scratch, search, step);
    search->windows = (search->pattern.checks.times.count + WINDOW - 1) / WINDOW;
    search->errors = NEW_ARRAY(scratch, double, search->windows);
    for (int w = 0; w < search->windows; w++)
        search->errors[w] = INFINITY;
    if (!first_attempt(search, step, error) || !refine(search, error))
        return false;
    /* Two runs can agree, and both be wrong about a pulse that their steps do not resolve. */
    if (step > fmin(search->pattern.cycle->narrowest, search->pattern.cycle->briefest))
        search->best.run.trajectory.doubt = INFINITY;
    return true;
}

bool stages_simulate(Arena *arena, const Scenario *scenario, const StagesPlan *plan,
                     Trajectory *trajectory, Error *error)
{
    double end =
        plan->time_count > 0 ? plan->times[plan->time_count - 1] : scenario->ranges[SLOT_TIME].hi;
    LifeCycle cycle;
    StepSearch search = {.scenario = scenario,
                         .pattern = {.cycle = &cycle, .plan = plan, .end = end},
                         .span = end - scenario->values[SLOT_TIME],
                         .tolerance = scenario->tolerance > 0 ? scenario->tolerance : TOLERANCE};
    if (!(search.span >= 0) || isinf(search.span))
        return fail(error, "stages run forward only, from t = %s to a finite time",
                    number_text(scenario->values[SLOT_TIME], 6).text);
    Arena *scratch = arena_new();
    bool done = life_cycle_read(scratch, scenario, search.span, &cycle, error) &&
                search_steps(scratch, &search, error);
    done = !scenario_overdue(scenario, error) && done; /* breaks are missed from then on */
    if (done) {
        *trajectory = search.best.run.trajectory;
        trajectory->rows = arena_copy(arena, trajectory->rows, trajectory->count,
                                      trajectory->width * sizeof(double));
        trajectory->extinctions.capacity = trajectory->extinctions.count;
        trajectory->extinctions.items =
            arena_copy(arena, trajectory->extinctions.items, trajectory->extinctions.count,
                       sizeof(Extinction));
    }
    arena_free(search.best.arena);
    arena_free(scratch);
    return done;
}

bool stages_solve(Arena *arena, const Scenario *scenario, const Itinerary *itinerary,
                  Trajectory *trajectory, Error *error)
{
    StagesPlan plan = {.times = itinerary->times, .time_count = itinerary->time_count};
    return stages_simulate(arena, scenario, &plan, trajectory, error);
}
