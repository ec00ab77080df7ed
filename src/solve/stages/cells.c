/* One step along the characteristics, by Strang splitting: half of what changes with time happens
 * at the old age, every cohort moves up one cell under the steady mortality, and the other half
 * happens at the new age. Losses are exponentials and gains are sums of positive parts, so nothing
 * turns negative. Second order, also across jumps in age, since shapes are cell averages. */
#include "solve/stages/lattice.h"

#include <math.h>
#include <string.h>

#define SAME_EXPOSURE 1e-9 /* relative: so small a change is not worth ageing everyone again */

static const double FORGOTTEN =
    1e-13; /* of its stage: an oldest cohort that is no longer followed */
static const double EXTINCT = 1e-250; /* arithmetic on subnormal numbers is very slow */

static const double STEADY = 0.25; /* the most that steady growth adds in a step, relatively */

/* The loops below take four cells at a time, so that additions overlap and compilers vectorise. */
static double move_up(double *restrict to, const double *restrict from,
                      const double *restrict survival, int count)
{
    double sums[4] = {0};
    int i = 0;
    for (; i + 4 <= count; i += 4) {
        sums[0] += to[i] = from[i] * survival[i];
        sums[1] += to[i + 1] = from[i + 1] * survival[i + 1];
        sums[2] += to[i + 2] = from[i + 2] * survival[i + 2];
        sums[3] += to[i + 3] = from[i + 3] * survival[i + 3];
    }
    for (; i < count; i++)
        sums[0] += to[i] = from[i] * survival[i];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

static double weigh(const double *numbers, const double *weights, int count)
{
    double sums[4] = {0};
    int i = 0;
    for (; i + 4 <= count; i += 4)
        for (int j = 0; j < 4; j++)
            sums[j] += numbers[i + j] * weights[i + j];
    for (; i < count; i++)
        sums[0] += numbers[i] * weights[i];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

static double add_up(const double *numbers, int count)
{
    double sums[4] = {0};
    int i = 0;
    for (; i + 4 <= count; i += 4)
        for (int j = 0; j < 4; j++)
            sums[j] += numbers[i + j];
    for (; i < count; i++)
        sums[0] += numbers[i];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

static void rescale(double *numbers, double factor, int count)
{
    int i = 0;
    for (; i + 4 <= count; i += 4)
        for (int j = 0; j < 4; j++)
            numbers[i + j] *= factor;
    for (; i < count; i++)
        numbers[i] *= factor;
}

static bool is_weighed(const RateTerm *term)
{
    return term->role == ROLE_FERTILITY || term->role == ROLE_HARVEST;
}

/* The sums over next[first..], whose total is known. */
static void take_sums(Lattice *cells, int s, int first, double total, double *sums)
{
    const LifeCycle *cycle = cells->cycle;
    const StageCells *ladder = &cells->ladders[s];
    sums[s] = total;
    for (int k = cycle->first_term[s]; k < cycle->first_term[s + 1]; k++) {
        const RateTerm *term = &cycle->terms.items[k];
        const double *shape = cells->columns[k].next;
        if (!is_weighed(term))
            continue;
        sums[cycle->stage_count + k] =
            term->flat ? shape[0] * total
                       : weigh(ladder->next + first, shape + first, ladder->count - first);
        cells->work += term->flat ? 0 : 0.3 * ladder->count;
    }
}

static void keep_columns(Lattice *cells)
{
    const RateTerms *terms = &cells->cycle->terms;
    for (int k = 0; cells->cycle->tangled && k < terms->count; k++)
        if (terms->items[k].tangled)
            memcpy(cells->columns[k].now, cells->columns[k].next,
                   cells->ladders[terms->items[k].stage].count * sizeof(double));
}

void lattice_count(Lattice *cells)
{
    keep_columns(cells);
    for (int s = 0; s < cells->cycle->stage_count; s++) {
        const StageCells *ladder = &cells->ladders[s];
        take_sums(cells, s, 0, add_up(ladder->next, ladder->count), cells->sums_now);
    }
    memcpy(cells->sums_next, cells->sums_now, cells->sum_count * sizeof(double));
}

/* Whether some loss in this step is unbounded at the last age, so that nobody outlives the stage.
 */
static bool is_closed(const Lattice *cells, int s)
{
    const LifeCycle *cycle = cells->cycle;
    for (int k = cycle->first_term[s]; k < cycle->first_term[s + 1]; k++)
        if (cycle->shapes[k].endless && term_is_varying_loss(&cycle->terms.items[k]) &&
            cells->exposures[k] > 0)
            return true;
    return false;
}

static double outliving(const StageCells *ladder, const double *numbers)
{
    int last = ladder->count - 1;
    return ladder->passing[0] * numbers[last] +
           (last > 0 ? ladder->passing[1] * numbers[last - 1] : 0);
}

/* Takes everyone who is there before the step through it, but for the losses of unmixed stages. */
static void age_everyone(Lattice *cells, bool mixed)
{
    const LifeCycle *cycle = cells->cycle;
    if (mixed)
        lattice_exchange(cells, HALF_BEFORE);
    for (int s = 0; s < cycle->stage_count; s++) {
        StageCells *ladder = &cells->ladders[s];
        if (cycle->mixed[s] != mixed)
            continue;
        const double *from = mixed ? ladder->work : ladder->now;
        cells->sums_old[s] = move_up(ladder->next + 1, from, ladder->survival, ladder->count - 1);
        ladder->leaving = mixed && is_closed(cells, s) ? 0 : outliving(ladder, from);
        cells->work += 0.4 * ladder->count;
    }
    if (mixed)
        lattice_exchange(cells, HALF_AFTER);
    for (int s = 0; s < cycle->stage_count; s++) {
        const StageCells *ladder = &cells->ladders[s];
        if (cycle->mixed[s] == mixed)
            take_sums(cells, s, 1,
                      mixed ? add_up(ladder->next + 1, ladder->count - 1) : cells->sums_old[s],
                      cells->sums_old);
    }
}

/* Whether the mixed stages meet other exposures than they were last aged with. */
static bool exposures_moved(const Lattice *cells, const double *exposures)
{
    for (int k = 0; k < cells->cycle->terms.count; k++) {
        const RateTerm *term = &cells->cycle->terms.items[k];
        if (cells->cycle->mixed[term->stage] && term->role != ROLE_FERTILITY &&
            !(fabs(exposures[k] - cells->exposures[k]) <= SAME_EXPOSURE * fabs(exposures[k])))
            return true;
    }
    return false;
}

/* The varying loss over the step, in a stage where it is the same at all ages. */
static double common_hazard(const Lattice *cells, int s, const double *exposures)
{
    const LifeCycle *cycle = cells->cycle;
    double hazard = 0;
    for (int k = cycle->first_term[s]; !cycle->mixed[s] && k < cycle->first_term[s + 1]; k++)
        if (term_is_varying_loss(&cycle->terms.items[k]))
            hazard += exposures[k] * cells->columns[k].now[0];
    return hazard;
}

/* A stage shorter than the step passes some of its entrants straight on. */
static void enter(const Lattice *cells, int s, double number, double *entrants)
{
    const Stage *stages = cells->cycle->scenario->model->stages.items;
    for (int hops = 0; s >= 0 && number > 0 && hops < 1000; hops++) {
        const StageCells *ladder = &cells->ladders[s];
        entrants[s] += number;
        number *= ladder->count > 1 || is_closed(cells, s) ? 0 : ladder->passing[1];
        s = stages[s].next;
    }
}

/* Births were added up as if the mothers' number moved in a straight line, and are thinned as if
 * they came evenly. In steady growth both are off in the same way at every step, which would add up
 * with time; this factor takes out their leading term. `kept` is the share that ends the step. */
static double growth_correction(const Lattice *cells, int s, const double *exposures, double kept)
{
    const LifeCycle *cycle = cells->cycle;
    const Stage *stages = cycle->scenario->model->stages.items;
    double before = 0, after = 0;
    for (int k = 0; k < cycle->terms.count && !stages[s].recruits.expr; k++) {
        const RateTerm *term = &cycle->terms.items[k];
        if (term->role == ROLE_FERTILITY && stages[term->stage].offspring == s) {
            before += exposures[k] * cells->sums_now[cycle->stage_count + k];
            after += exposures[k] * cells->sums_next[cycle->stage_count + k];
        }
    }
    double growth = 2 * (after - before) / (after + before);
    /* Those who reach the next stage have all met the same losses, whenever they were born. */
    double loss = stages[s].next < 0 ? 2 * (1 - kept) : 0;
    if (!(fabs(growth) < STEADY) || cells->ladders[s].count == 1)
        return 1;
    return 1 + growth * (loss - growth) / 12 * (1 - growth * growth / (STEADY * STEADY));
}

static void admit(Lattice *cells, const double *exposures, const double *recruits)
{
    const LifeCycle *cycle = cells->cycle;
    double entrants[MODEL_MAX_STAGES] = {0}, spared[MODEL_MAX_STAGES];
    for (int s = 0; s < cycle->stage_count; s++) {
        StageCells *ladder = &cells->ladders[s];
        double hazard = common_hazard(cells, s, exposures);
        double half = hazard == 0 ? 1 : exp(-hazard / 2);
        ladder->scale = half * half;
        spared[s] = mean_survival(hazard);
        enter(cells, s,
              recruits[s] * growth_correction(cells, s, exposures, ladder->settled * spared[s]),
              entrants);
        enter(cells, cycle->scenario->model->stages.items[s].next, half * ladder->leaving,
              entrants);
    }
    for (int s = 0; s < cycle->stage_count; s++)
        cells->ladders[s].next[0] = entrants[s] * cells->ladders[s].settled * spared[s];
}

void lattice_try(Lattice *cells, const double *exposures, const double *recruits)
{
    const LifeCycle *cycle = cells->cycle;
    if (!cells->aged)
        age_everyone(cells, false);
    if (cycle->any_mixed && (!cells->aged || exposures_moved(cells, exposures))) {
        memcpy(cells->exposures, exposures, cycle->terms.count * sizeof(double));
        age_everyone(cells, true);
    }
    cells->aged = true;
    admit(cells, exposures, recruits);
    if (cycle->any_mixed)
        lattice_exchange(cells, HALF_ENTRANTS);
    for (int s = 0; s < cycle->stage_count; s++) {
        const StageCells *ladder = &cells->ladders[s];
        cells->sums_next[s] = ladder->scale * cells->sums_old[s] + ladder->next[0];
        for (int k = cycle->first_term[s]; k < cycle->first_term[s + 1]; k++) {
            int j = cycle->stage_count + k;
            if (is_weighed(&cycle->terms.items[k]))
                cells->sums_next[j] = ladder->scale * cells->sums_old[j] +
                                      cells->columns[k].next[0] * ladder->next[0];
        }
    }
    cells->work += 10.0 * cells->sum_count;
}

/* Stages with no age limit share one count, which leaves an empty cell for the oldest to enter. */
static void follow_the_oldest(Lattice *cells)
{
    const LifeCycle *cycle = cells->cycle;
    int oldest = 0;
    for (int s = 0; s < cycle->stage_count; s++) {
        const StageCells *ladder = &cells->ladders[s];
        if (isfinite(cycle->last_ages[s]))
            continue;
        int i = ladder->count - 1;
        while (i > oldest && i * cells->step > cycle->least_reach &&
               ladder->now[i] <= FORGOTTEN * cells->sums_now[s])
            i--;
        oldest = i;
    }
    for (int s = 0; s < cycle->stage_count; s++)
        if (isinf(cycle->last_ages[s])) {
            lattice_reserve(cells, s, oldest + 2);
            cells->ladders[s].count = oldest + 2;
            cells->ladders[s].now[oldest + 1] = 0;
        }
}

void lattice_accept(Lattice *cells)
{
    for (int s = 0; s < cells->cycle->stage_count; s++) {
        StageCells *ladder = &cells->ladders[s];
        double *filled = ladder->next, total = cells->sums_next[s];
        if (total > 0 && total < EXTINCT)
            rescale(filled, 0, ladder->count);
        else if (ladder->scale != 1)
            rescale(filled + 1, ladder->scale, ladder->count - 1);
        ladder->next = ladder->now;
        ladder->now = filled;
    }
    memcpy(cells->sums_now, cells->sums_next, cells->sum_count * sizeof(double));
    keep_columns(cells);
    follow_the_oldest(cells);
    cells->aged = false;
}

bool lattice_start(Arena *arena, const LifeCycle *cycle, double step, Lattice *cells, Error *error)
{
    lattice_lay_out(arena, cycle, step, cells);
    for (int s = 0; s < cycle->stage_count; s++) {
        const StageCells *ladder = &cells->ladders[s];
        if (!lattice_populate(cells, s, error))
            return false;
        memcpy(ladder->next, ladder->now, ladder->count * sizeof(double));
    }
    lattice_count(cells);
    return true;
}

void lattice_coarsen(Lattice *cells, int factor)
{
    const Lattice old = *cells;
    lattice_lay_out(old.arena, old.cycle, old.step * factor, cells);
    cells->work += old.work;
    for (int s = 0; s < old.cycle->stage_count; s++) {
        const StageCells *from = &old.ladders[s];
        StageCells *to = &cells->ladders[s];
        if (isinf(old.cycle->last_ages[s])) {
            lattice_reserve(cells, s, from->count / factor + 2);
            to->count = from->count / factor + 2;
        }
        for (int i = 0; i < from->count; i++)
            to->now[i / factor < to->count ? i / factor : to->count - 1] += from->now[i];
        memcpy(to->next, to->now, to->count * sizeof(double));
    }
    lattice_count(cells);
}
