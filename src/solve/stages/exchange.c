/* Half a step at a fixed age, for stages whose losses differ by age and change with time, or that
 * have an inflow. Losses and first transfers are integrated exactly, so what one stage loses to
 * another is what that one gains, however fast. Second transfers are added to second order. */
#include "solve/stages/lattice.h"

#include <math.h>
#include <string.h>

/* Below this gap the exact quotient would cancel, and the mean is as good. */
#define SAME_HAZARD 1e-5

typedef struct {
    Lattice *cells;
    Half half;
    int first; /* cell */
} Exchange;

static int end_of(const Exchange *exchange, int s)
{
    return exchange->half == HALF_ENTRANTS ? 1 : exchange->cells->ladders[s].count;
}

static const double *numbers_in(const Exchange *exchange, int s)
{
    const StageCells *ladder = &exchange->cells->ladders[s];
    return exchange->half == HALF_BEFORE ? ladder->now : ladder->next;
}

static const double *shape_of(const Exchange *exchange, int k)
{
    const ShapeTable *column = &exchange->cells->columns[k];
    return exchange->half == HALF_BEFORE ? column->now : column->next;
}

static void find_losses(const Exchange *exchange, int s)
{
    const LifeCycle *cycle = exchange->cells->cycle;
    const StageCells *ladder = &exchange->cells->ladders[s];
    int first = exchange->first, end = end_of(exchange, s);
    double *hazards = ladder->hazard, hazard = 0, kept = 1;
    memset(hazards + first, 0, (end - first) * sizeof(double));
    memset(ladder->gained + first, 0, (end - first) * sizeof(double));
    for (int k = cycle->first_term[s]; k < cycle->first_term[s + 1]; k++) {
        const double *shape = shape_of(exchange, k);
        double exposure = exchange->cells->exposures[k] / 2;
        if (exposure != 0 && term_is_varying_loss(&cycle->terms.items[k]))
            for (int i = first; i < end; i++)
                hazards[i] += exposure * shape[i];
    }
    for (int i = first; i < end; i++) {
        if (hazards[i] != hazard) { /* most shapes are level over long stretches */
            hazard = hazards[i];
            kept = exp(-hazard);
        }
        ladder->kept[i] = kept;
    }
}

/* The mean over the half step of: surviving in `from` until a moment, and in `to` after it. */
static double survival_across(const StageCells *from, const StageCells *to, int i)
{
    double hazard = from ? from->hazard[i] : 0, kept = from ? from->kept[i] : 1;
    double gap = hazard - to->hazard[i];
    return fabs(gap) < SAME_HAZARD ? (kept + to->kept[i]) / 2 : (to->kept[i] - kept) / gap;
}

/* Adds an inflow to `gains`. It draws on `numbers` of its source, or on nothing if that is NULL. */
static void flow_in(const Exchange *exchange, int k, const double *numbers, double share,
                    double *gains)
{
    const Lattice *cells = exchange->cells;
    const RateTerm *term = &cells->cycle->terms.items[k];
    const StageCells *to = &cells->ladders[term->stage];
    const StageCells *from = numbers ? &cells->ladders[term->source] : NULL;
    const double *shape = shape_of(exchange, k);
    double exposure = share * cells->exposures[k] / 2;
    int end = end_of(exchange, term->stage);
    if (from && from->count < end)
        end = from->count;
    for (int i = exchange->first; i < end; i++) {
        double there = numbers ? numbers[i] : cells->step;
        if (i == to->count - 1)
            there *= fmin(1, lattice_width(cells, term->stage, i) /
                                 (from ? lattice_width(cells, term->source, i) : cells->step));
        gains[i] += exposure * shape[i] * there * survival_across(from, to, i);
    }
}

static bool is_active(const Lattice *cells, int k, Role role)
{
    const RateTerm *term = &cells->cycle->terms.items[k];
    return cells->exposures[k] != 0 &&
           (role == ROLE_INFLOW ? term->role == role : term_is_varying_loss(term));
}

static bool has_inflow(const Lattice *cells, int s)
{
    for (int k = cells->cycle->first_term[s]; k < cells->cycle->first_term[s + 1]; k++)
        if (is_active(cells, k, ROLE_INFLOW))
            return true;
    return false;
}

static bool is_idle(const Lattice *cells)
{
    for (int k = 0; k < cells->cycle->terms.count; k++)
        if (cells->cycle->mixed[cells->cycle->terms.items[k].stage] &&
            (is_active(cells, k, ROLE_INFLOW) || is_active(cells, k, ROLE_MORTALITY)))
            return false;
    return true;
}

static double *result_of(const Exchange *exchange, int s)
{
    const StageCells *ladder = &exchange->cells->ladders[s];
    return exchange->half == HALF_BEFORE ? ladder->work : ladder->next;
}

static void settle(const Exchange *exchange, int s)
{
    const StageCells *ladder = &exchange->cells->ladders[s];
    const double *numbers = numbers_in(exchange, s);
    double *result = result_of(exchange, s);
    int end = end_of(exchange, s);
    for (int i = exchange->first; i < end; i++) {
        /* A negative inflow is reported once the step stands; a trial of it must do no harm. */
        double gained = ladder->gained[i] > 0 ? ladder->gained[i] : 0;
        result[i] = numbers[i] * ladder->kept[i] + gained;
    }
    exchange->cells->work += 3.0 * (end - exchange->first);
}

void lattice_exchange(Lattice *cells, Half half)
{
    const LifeCycle *cycle = cells->cycle;
    const RateTerm *terms = cycle->terms.items;
    Exchange exchange = {cells, half, half == HALF_AFTER};
    bool idle = is_idle(cells);
    for (int s = 0; s < cycle->stage_count; s++) {
        const StageCells *ladder = &cells->ladders[s];
        if (cycle->mixed[s] && !idle)
            find_losses(&exchange, s);
        else if (cycle->mixed[s] && half == HALF_BEFORE)
            memcpy(ladder->work, ladder->now, ladder->count * sizeof(double));
    }
    if (idle)
        return;
    for (int k = 0; k < cycle->terms.count; k++)
        if (is_active(cells, k, ROLE_INFLOW))
            flow_in(&exchange, k,
                    terms[k].source < 0 ? NULL : numbers_in(&exchange, terms[k].source), 1,
                    cells->ladders[terms[k].stage].gained);
    for (int s = 0; s < cycle->stage_count; s++)
        if (cycle->mixed[s])
            settle(&exchange, s);
    /* What a source itself gained was there for half the time. */
    for (int k = 0; k < cycle->terms.count; k++)
        if (is_active(cells, k, ROLE_INFLOW) && terms[k].source >= 0 &&
            has_inflow(cells, terms[k].source))
            flow_in(&exchange, k, cells->ladders[terms[k].source].gained, 0.5,
                    result_of(&exchange, terms[k].stage));
}
