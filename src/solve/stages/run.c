/* The cells need the factors over a step, and the factors need the totals at its end. Each step
 * extrapolates the one before, then goes back and forth until the two agree: the trapezoidal rule,
 * by fixed-point iteration. That converges only while the step is shorter than the time in which
 * the totals feed back on themselves; `unsettled` tells when it was not. */
#include "solve/stages/run.h"

#include <math.h>

#define FINEST_PRECISION 1e-13 /* relative; rounding allows no better */

enum { MAX_ROUNDS = 6 };
static const double BOUNDLESS = 1e290, WORK_BETWEEN_ASKING = 1e6;

typedef struct {
    StagesRun *run;
    Lattice cells;
    OdePart ode;
    Recorder *recorder;
    double *last, *foreseen; /* exposures, then recruits */
    bool is_fresh;           /* `last` is not of a step like this one */
    double asked;            /* the work at which the Watch was last asked */
} StagesStepper;

static bool is_finite(const double *numbers, int count)
{
    for (int i = 0; i < count; i++)
        if (!isfinite(numbers[i]))
            return false;
    return true;
}

/* The largest relative change that the cells made to the guess. */
static double disagreement(const StagesStepper *stepper)
{
    const Lattice *cells = &stepper->cells;
    double worst = 0;
    for (int j = 0; j < cells->sum_count; j++) {
        double change = fabs(cells->sums_next[j] - stepper->ode.guess[j]);
        double size = fabs(cells->sums_next[j]) + fabs(cells->sums_now[j]);
        if (change > worst * size)
            worst = change / size;
    }
    return worst;
}

static void foresee(StagesStepper *stepper)
{
    const double *found = stepper->ode.exposures;
    for (int j = 0; j < stepper->cells.sum_count; j++) {
        /* By the same factor again, which is exact in steady growth; but not after a jump. */
        bool smooth = !stepper->is_fresh && fabs(found[j] - stepper->last[j]) < fabs(found[j]) / 3;
        stepper->foreseen[j] = found[j] * (smooth ? found[j] / stepper->last[j] : 1);
        stepper->last[j] = found[j];
    }
    stepper->is_fresh = false;
}

static void settle_step(StagesStepper *stepper)
{
    Lattice *cells = &stepper->cells;
    OdePart *ode = &stepper->ode;
    int terms = cells->cycle->terms.count;
    bool is_sliding = ode->crossed;
    double change = INFINITY;
    lattice_try(cells, stepper->foreseen, stepper->foreseen + terms);
    for (int round = 0; round < MAX_ROUNDS && change > ode->precision; round++) {
        bool is_sound = is_finite(cells->sums_next, cells->sum_count);
        ode_guess(ode, is_sound ? cells->sums_next : cells->sums_now);
        ode_try(ode);
        if (!is_sound || ode->ending || !is_finite(ode->exposures, cells->sum_count))
            return;
        if (cells->cycle->tangled)
            lattice_untangle(cells, ode->values);
        lattice_try(cells, ode->exposures, ode->recruited);
        /* The first guess tells when a total reaches a level. The line to a later one is bent by
         * what happens there, which would cost an order. */
        if (round == 0 && ode->crossed && !is_sliding)
            return;
        change = disagreement(stepper);
    }
    stepper->run->unsettled |= change > 0.01;
}

static bool check_recruits(const StagesStepper *stepper, Error *error)
{
    const OdePart *ode = &stepper->ode;
    for (int s = 0; s < ode->model->stages.count; s++) {
        const Stage *stage = &ode->model->stages.items[s];
        double recruited = ode->recruited[s];
        if (stage->recruits.expr && !(recruited >= 0 && recruited < INFINITY))
            return fail_at(error, stage->recruits.source, "the recruits to %s %s at about t = %s",
                           stage->name, recruited < 0 ? "are negative" : "have no finite value",
                           number_text(ode->step.lo, 3).text);
    }
    return true;
}

/* The slot of a total for which one of `count` sums is this large, or has no value; or 0. */
static int total_beyond(const StagesStepper *stepper, const double *sums, int count, double limit)
{
    const LifeCycle *cycle = stepper->cells.cycle;
    for (int j = 0; j < count; j++)
        if (!(fabs(sums[j]) < limit)) {
            int s = j < cycle->stage_count ? j : cycle->terms.items[j - cycle->stage_count].stage;
            return stepper->ode.model->stages.items[s].total_slot;
        }
    return 0;
}

/* False for a bad rate. Otherwise it sets `ending` if the step cannot stand. */
static bool judge_step(StagesStepper *stepper, Error *error)
{
    OdePart *ode = &stepper->ode;
    Lattice *cells = &stepper->cells;
    if (ode->ending)
        return true;
    /* Rates that overflow on huge numbers are no fault of their formulas. */
    int huge = total_beyond(stepper, ode->guess, cells->cycle->stage_count, HUGE_VALUE);
    bool sound = lattice_check_rates(cells, ode->exposures, ode->step.lo, error) &&
                 check_recruits(stepper, error);
    if (!sound && !huge)
        return false;
    ode->end_slot =
        sound ? total_beyond(stepper, cells->sums_next, cells->sum_count, BOUNDLESS) : huge;
    if (ode->end_slot || !is_finite(ode->exposures, cells->sum_count))
        ode->ending = ENDING_BLOW_UP;
    return true;
}

static double room_used(const Lattice *cells)
{
    double room = 0;
    for (int s = 0; s < cells->cycle->stage_count; s++)
        room += (double)lattice_arrays(cells->cycle, s) * cells->ladders[s].capacity;
    return room;
}

/* Sets out with cells that are new. */
static void take_up_cells(StagesStepper *stepper)
{
    Lattice *cells = &stepper->cells;
    /* Errors that are not the method's own shrink faster than it does, and stay well below it. */
    double fineness = fmin(cells->step / cells->cycle->life, 1.0 / 64);
    stepper->ode.precision = fmax(fineness * fineness, FINEST_PRECISION);
    stepper->is_fresh = true;
    if (cells->cycle->tangled) {
        lattice_untangle(cells, stepper->ode.values);
        lattice_count(cells);
    }
}

static bool take_step(StagesStepper *stepper, double from, double to, bool is_last, Error *error)
{
    StagesRun *run = stepper->run;
    OdePart *ode = &stepper->ode;
    ode->step = (Range){from, to};
    settle_step(stepper);
    if (!judge_step(stepper, error))
        return false;
    ode->work += 300;
    run->work = stepper->cells.work + ode->work;
    run->room = fmax(run->room, room_used(&stepper->cells));
    if (!ode->ending && (run->work > run->work_limit || run->room > STAGES_MAX_ROOM ||
                         recorder_is_full(stepper->recorder))) {
        ode->ending = ENDING_OUT_OF_WORK;
        ode->end_slot = 0;
    }
    if (ode->ending)
        return true;
    recorder_take(stepper->recorder, is_last);
    lattice_accept(&stepper->cells);
    ode_accept(ode);
    foresee(stepper);
    if (run->work < stepper->asked + WORK_BETWEEN_ASKING && !run->cycle->tangled)
        return true;
    stepper->asked = run->work;
    run->abandoned = scenario_abandoned(run->cycle->scenario, NAN, error);
    return !run->abandoned;
}

static bool march(StagesStepper *stepper, Error *error)
{
    StagesRun *run = stepper->run;
    const Schedule *schedule = &run->schedule;
    double start = run->cycle->scenario->values[SLOT_TIME];
    int parts = 1 << schedule->halvings;
    while (run->steps < schedule->count && !stepper->ode.ending) {
        if (run->steps == run->review_after && run->is_worth_finishing &&
            !run->is_worth_finishing(run->context, run))
            break;
        int fewer = 1 << schedule_halvings(schedule, run->steps);
        if (fewer < parts) {
            lattice_coarsen(&stepper->cells, parts / fewer);
            take_up_cells(stepper);
            parts = fewer;
        }
        for (int i = 0; i < parts && !stepper->ode.ending; i++) {
            double from = run->steps + (double)i / parts, to = from + 1.0 / parts;
            if (!take_step(stepper, start + from * schedule->step, start + to * schedule->step,
                           to == schedule->count, error))
                return false;
        }
        run->steps++;
    }
    return true;
}

static Numbers merge_times(Arena *arena, const StagesRun *run)
{
    const Numbers *checks = &run->checks.times;
    const StagesPlan *plan = run->plan;
    Numbers all = {0};
    for (int i = 0, j = 0; i < checks->count || j < plan->time_count;) {
        bool check =
            j == plan->time_count || (i < checks->count && checks->items[i] < plan->times[j]);
        double time = check ? checks->items[i++] : plan->times[j++];
        LIST_PUSH(arena, all, time);
    }
    return all;
}

bool run_stages(Arena *arena, StagesRun *run, Error *error)
{
    StagesStepper stepper = {.run = run};
    OdePart *ode = &stepper.ode;
    double step = ldexp(run->schedule.step, -run->schedule.halvings);
    if (!lattice_start(arena, run->cycle, step, &stepper.cells, error) ||
        !ode_start(arena, &stepper.cells, run->end - run->cycle->scenario->values[SLOT_TIME], ode,
                   error))
        return false;
    take_up_cells(&stepper);
    if (ode->model->equation_count > 0)
        ode->stops = merge_times(arena, run);
    stepper.last = NEW_ARRAY(arena, double, stepper.cells.sum_count);
    stepper.foreseen = NEW_ARRAY(arena, double, stepper.cells.sum_count);
    stepper.recorder = recorder_new(arena, run, ode);

    bool done = march(&stepper, error);
    recorder_finish(stepper.recorder);
    ode_free(ode);
    run->trajectory.ending = ode->ending;
    run->trajectory.overflow =
        ode->ending == ENDING_BLOW_UP && (ode->end_slot > ode->model->equation_count ||
                                          fabs(ode->values[ode->end_slot]) > HUGE_VALUE);
    run->trajectory.end_time = ode->ending ? ode->step.lo : run->end;
    run->trajectory.end_slot = ode->ending ? ode->end_slot : 0;
    return done;
}
