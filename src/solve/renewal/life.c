/* Marches through age in spans that end at every jump and every last age, and are halved until
 * they pass. Towards an age where mortality is unbounded they shrink geometrically.
 * With no last age the march ends where the rates begin to repeat, and the rest is a geometric
 * series; failing that, where nearly nobody is left. */
#include "solve/renewal/span.h"

#include <math.h>
#include <string.h>

#define UNCHANGED 1e-15           /* relative: a rate that differs only by rounding */
#define NARROWEST_AT_BIRTH 1e-200 /* the width of a span, where no age gives a scale */
#define MOST_SHRINKAGE 1e-9       /* of a span that has failed, in one go */
#define COARSE_TOLERANCE 2e-5     /* relative, for each span */
#define TOLERANCE 2e-9            /* the same in full */

static const double OLDEST = 1e15, NARROWEST = 1e-10;

typedef struct {
    Life *life;
    Draft draft;
    double stride;             /* the width to try next */
    double reach[MOST_STAGES]; /* what is left of one entrant into every stage */
    double peak;               /* of any density */
    double cycle_end;          /* INFINITY until the cycle has begun */
} LifeIntegration;

static double next_last_age(const Draft *draft)
{
    double age = INFINITY;
    for (int s = 0; s < draft->vitals->stages; s++)
        if (draft->active[s])
            age = fmin(age, draft->vitals->last_age[s]);
    return age;
}

/* Transforms are trusted while the discount leaves what was dropped below e^-margin. */
static void truncate_life(LifeIntegration *march)
{
    double depth = march->draft.plan->depth, margin = fmin(20, depth / 2);
    double floor = -(depth - margin) / march->draft.start;
    if (floor > march->life->floor) {
        march->life->floor = floor;
        march->life->truncated = true;
    }
}

/* Whether smooth rates have stopped changing. Marks fertility that has faded away. */
static bool has_settled(Draft *draft)
{
    enum { LOOKS = 150 };
    const Vitals *vitals = draft->vitals;
    int stages = vitals->stages;
    double age = draft->start, now[VITAL_COUNT * MOST_STAGES], faded = exp(-draft->plan->depth);
    bool barren[MOST_STAGES] = {0};
    for (int look = 0; look < LOOKS; look++) {
        vitals_at(vitals, age, draft->plan->born, NULL, draft->scratch);
        if (look == 0)
            memcpy(now, draft->scratch, sizeof(double) * VITAL_COUNT * stages);
        for (int c = 0; c < VITAL_COUNT * stages; c++) {
            double value = draft->scratch[c], size = fmax(fabs(value), fabs(now[c])) * draft->start;
            if (!draft->active[c % stages] || fabs(value - now[c]) <= UNCHANGED * now[c])
                continue;
            if (isnan(value) || !(size < faded * draft->so_far[c]))
                return false;
            barren[c % stages] = barren[c % stages] || c / stages == VITAL_FERTILITY;
        }
        age *= 1.1;
    }
    memcpy(draft->barren, barren, sizeof barren);
    return true;
}

static bool repeats_from_here(LifeIntegration *march)
{
    Draft *draft = &march->draft;
    const Vitals *vitals = draft->vitals;
    if (vitals->coupled || vitals->moving_jumps || isfinite(next_last_age(draft)) ||
        (draft->plan->response && vitals->inputs.count))
        return false;
    if (!vitals->stepwise && (vitals->period != 0 || draft->start == 0))
        return false;
    if (vitals_next_switch(vitals, (Lifeline){draft->plan->born, 0}, draft->start, OLDEST) < OLDEST)
        return false;
    return vitals->stepwise || (vitals_are_plain(vitals, draft->plan->born, draft->start, OLDEST) &&
                                has_settled(draft));
}

static double widest_span(const LifeIntegration *march)
{
    const Draft *draft = &march->draft;
    const Vitals *vitals = draft->vitals;
    double last = next_last_age(draft), widest = OLDEST;
    if (!vitals->stepwise)
        widest = isfinite(last) ? last / 8 : fmax(1, draft->start / 4);
    if (vitals->period > 0)
        widest = fmin(widest, vitals->period / (vitals->smooth_in_time ? 2 : 1));
    return fmin(widest, march->stride);
}

/* Whether too little of life is left to matter. Survivors who enter another stage always do. */
static bool is_last_sliver(const Draft *draft)
{
    for (int s = 0; s < draft->vitals->stages; s++)
        if (draft->active[s] &&
            (!draft->ending[s] || draft->vitals->model->stages.items[s].next >= 0))
            return false;
    return draft->width < 10 * draft->plan->tolerance * draft->start;
}

/* Solves the next span, and returns the age at its end or NAN. */
static double solve_span(LifeIntegration *march, Error *error)
{
    Draft *draft = &march->draft;
    const Vitals *vitals = draft->vitals;
    double start = draft->start, narrowest = NARROWEST * start + NARROWEST_AT_BIRTH;
    double stop = fmin(next_last_age(draft), march->cycle_end), widest = widest_span(march);
    double end = stop - start < 1.01 * widest ? stop : start + widest;
    bool full_stride = end < stop;
    Lifeline course = {draft->plan->born, 1};
    double jump = vitals_next_switch(vitals, course, start, end);
    full_stride = full_stride && jump == end;
    for (end = jump;; end = start + march->stride) {
        draft->width = end - start;
        for (int s = 0; s < vitals->stages; s++)
            draft->ending[s] = draft->active[s] && end >= vitals->last_age[s];
        bool insist = draft->width <= 2 * narrowest || is_last_sliver(draft);
        DraftResult result = draft_solve(draft, insist, error);
        if (result == DRAFT_FAILED)
            return NAN;
        double width = draft->width * fmax(MOST_SHRINKAGE, fmin(0.5, 4 / draft->hazard));
        if (result == DRAFT_GOOD) {
            /* It is good at its nodes, but a bump may lie between them. */
            double resolved = insist ? end : vitals_resolved_end(vitals, course, start, end);
            if (resolved == end)
                break;
            width = resolved - start;
        }
        march->stride = fmax(narrowest, width);
        full_stride = true;
    }
    if (full_stride)
        march->stride = draft->width * fmax(1, fmin(2, 4 / draft->hazard));
    else
        march->stride = OLDEST;
    return end;
}

static void carry_survivors(LifeIntegration *march)
{
    Draft *draft = &march->draft;
    int stages = draft->vitals->stages;
    double reach[MOST_STAGES] = {0};
    for (int s = 0; s < stages; s++) {
        draft->active[s] = draft->active[s] && !draft->ending[s];
        draft->entering[s] = draft->active[s] ? draft->density[s][NODES] : 0;
        march->peak = fmax(march->peak, draft->density[s][0]);
        for (int j = 0; j < stages && draft->active[s]; j++)
            reach[s] += fabs(draft->transfer[s * stages + j][NODES]) * march->reach[j];
        if (isfinite(march->cycle_end))
            march->life->cycle_survival[s] *= draft->transfer[s * stages + s][NODES];
    }
    memcpy(march->reach, reach, sizeof reach);
}

/* Returns whether any stage is left. One with an inflow lasts as long as any other. */
static bool drop_the_dead(LifeIntegration *march)
{
    Draft *draft = &march->draft;
    const Vitals *vitals = draft->vitals;
    double least = exp(-draft->plan->depth);
    bool any = false;
    for (int s = 0; s < vitals->stages; s++)
        any = any || march->reach[s] > least || draft->entering[s] > least * march->peak;
    for (int s = 0; s < vitals->stages; s++) {
        bool lasts = vitals->fed[s] ? any : march->reach[s] > least;
        if (!draft->active[s] || lasts)
            continue;
        truncate_life(march);
        draft->active[s] = false;
        draft->entering[s] = march->reach[s] = 0;
        march->stride = OLDEST;
    }
    for (int s = 0; s < vitals->stages; s++)
        if (draft->active[s])
            return true;
    return false;
}

static void begin_cycle(LifeIntegration *march)
{
    Life *life = march->life;
    const Draft *draft = &march->draft;
    life->cycle = life->spans.count;
    life->cycle_width = draft->vitals->period;
    if (life->cycle_width == 0) {
        int stages = draft->vitals->stages;
        double fastest = 1 / (1 + draft->start);
        vitals_at(draft->vitals, 2 * draft->start + 1, draft->plan->born, NULL, draft->scratch);
        for (int s = 0; s < stages; s++)
            if (draft->active[s])
                fastest = fmax(fastest, draft->scratch[VITAL_MORTALITY * stages + s] +
                                            draft->scratch[VITAL_HARVEST * stages + s]);
        life->cycle_width = fmax(3 / fastest, NARROWEST * draft->start + NARROWEST_AT_BIRTH);
    }
    march->cycle_end = draft->start + life->cycle_width;
    for (int s = 0; s < draft->vitals->stages; s++) {
        life->cycle_survival[s] = draft->active[s];
        if (draft->barren[s])
            truncate_life(march);
    }
}

/* The geometric series of births converges only so far. */
static void end_cycle(Life *life)
{
    for (int i = life->cycle; i < life->spans.count; i++)
        for (int k = 0; k < life->spans.items[i].terms.count; k++) {
            const LifeTerm *term = &life->spans.items[i].terms.items[k];
            if (term->row / life->vitals->stages != FLOW_BIRTHS || term->value == 0)
                continue;
            double floor = log(life->cycle_survival[term->column]) / life->cycle_width;
            life->truncated = life->truncated && floor < life->floor;
            life->floor = fmax(life->floor, floor);
        }
}

double life_tolerance(const Vitals *vitals)
{
    return vitals->scenario->coarse ? COARSE_TOLERANCE : TOLERANCE;
}

const Life *life_follow(Arena *arena, const Vitals *vitals, const LifePlan *plan, Error *error)
{
    Life *life = NEW(arena, Life);
    int inputs = plan->response ? vitals->inputs.count : 0;
    *life = (Life){.vitals = vitals, .floor = -INFINITY};
    life->columns = vitals->stages + (inputs || vitals->bent ? 1 + inputs : 0);
    LifeIntegration march = {life, draft_new(arena, vitals, plan), .stride = OLDEST,
                             .cycle_end = INFINITY};
    for (int s = 0; s < vitals->stages; s++)
        march.reach[s] = 1;
    vitals_bind(vitals, plan->values);
    while (march.draft.start < OLDEST && life->spans.count < plan->most_spans) {
        if (life->spans.count % 8 == 7 && scenario_overdue(vitals->scenario, error))
            return NULL;
        if (isinf(march.cycle_end) && repeats_from_here(&march))
            begin_cycle(&march);
        double end = solve_span(&march, error);
        if (isnan(end))
            return NULL;
        LIST_PUSH(arena, life->spans, draft_finish(arena, &march.draft));
        life->terms += LIST_LAST(life->spans).terms.count;
        carry_survivors(&march);
        march.draft.start = end;
        if (end >= march.cycle_end) {
            end_cycle(life);
            return life;
        }
        if (isinf(march.cycle_end) && !drop_the_dead(&march)) {
            life->cycle = life->spans.count;
            return life;
        }
    }
    error_set(error, NULL, 0,
              "cannot follow a cohort past age %s: its rates are too fast or change too often, or "
              "it needs a max_age",
              number_text(march.draft.start, 4).text);
    return NULL;
}
