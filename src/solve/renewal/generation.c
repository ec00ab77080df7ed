/* The next-generation operator and its dominant eigenvalue, by shifted power iteration. With one
 * stage and constant rates it is the single number in Lotka's equation.
 * With periodic rates (Floquet), the worth of a newborn is interpolated between the phases by a
 * Fourier series, whose mode k needs each life's transform at the rate minus ik times the
 * frequency. That converges exponentially for smooth seasons, and at about second order in the
 * number of phases for seasons that start abruptly. */
#include "solve/renewal/generation.h"

#include "solve/renewal/indirect.h"

#include <math.h>
#include <string.h>

#define RARE_BIRTHS 1e-100 /* a slope that differs between the two has no limit at low density */
#define RARER_BIRTHS 1e-200
#define LAST_PASSAGE 1e-16 /* relative: a further passage would be lost in rounding */
#define CONVERGED 1e-13    /* in an eigenvector of size 1, and in the logarithm of its factor */
#define AT_FLOOR 1e-15     /* relative: only rounding lifts such a rate above the floor */
#define PERIODIC_CONVERGED 1e-5   /* with phases, whose own error is larger */
#define LAST_BITS 4e-16           /* relative width of a bracket that cannot shrink */
#define FIRST_NUDGE 1e-4          /* to the rate, times the longest age that matters */
#define FIRST_NUDGE_TO_FLOOR 1e-5 /* and at most this share of the way to the floor */
#define NUDGE 2e-5                /* the same, once the generation time is roughly known */

/* What entrants to one stage add to the entrants to another: row phase, column phase. */
typedef struct {
    int from, to;
    bool by_birth;
    double *matrix;
} Link;

typedef struct {
    Arena *arena;
    const Lineage *lineage;
    int phases, size;
    LIST(Link) links;
    double *wave, *next; /* room for two vectors */
} NextGeneration;

static double phase_time(const Vitals *vitals, int phase, int phases)
{
    return vitals->scenario->values[SLOT_TIME] + vitals->period * phase / phases;
}

static void find_recruited(Arena *arena, Lineage *lineage, const double *low_density)
{
    const Vitals *vitals = lineage->vitals;
    int births = vitals->model->births_slot, phases = lineage->phases;
    double values[MODEL_MAX_SLOTS];
    memcpy(values, low_density, sizeof values);
    lineage->recruited = NEW_ARRAY(arena, double, vitals->stages *phases);
    for (int s = 0; s < vitals->stages; s++) {
        const Expr *slope = vitals->recruits[s]
                                ? expr_derivative(arena, vitals->recruits[s], births)
                                : expr_number(arena, 1);
        for (int j = 0; j < phases; j++) {
            values[SLOT_TIME] = phase_time(vitals, j, phases);
            values[births] = RARER_BIRTHS;
            double rarer = expr_eval(slope, values);
            values[births] = RARE_BIRTHS;
            lineage->recruited[s * phases + j] = expr_eval(slope, values);
            lineage->boundless |= rarer > 1.01 * lineage->recruited[s * phases + j];
        }
    }
}

Lineage *lineage_new(Arena *arena, const Vitals *vitals, const LifePlan *plan, int phases,
                     const Lineage *coarser, Error *error)
{
    Lineage *lineage = NEW(arena, Lineage);
    *lineage = (Lineage){.vitals = vitals, .phases = phases, .floor = -INFINITY};
    for (int j = 0; j < phases; j++) {
        LifePlan own = *plan;
        own.born = phase_time(vitals, j, phases);
        const Life *life =
            coarser && j % 2 == 0 ? coarser->lives[j / 2] : life_follow(arena, vitals, &own, error);
        if (!life || (phases > 1 && scenario_abandoned(vitals->scenario, NAN, error)))
            return NULL;
        lineage->lives[j] = life;
        if (life->floor > lineage->floor) {
            lineage->floor = life->floor;
            lineage->truncated = life->truncated;
        }
    }
    find_recruited(arena, lineage, plan->values);
    return lineage;
}

static double *link_row(NextGeneration *op, Link link, int phase)
{
    int i = 0;
    while (i < op->links.count &&
           (op->links.items[i].from != link.from || op->links.items[i].to != link.to ||
            op->links.items[i].by_birth != link.by_birth))
        i++;
    if (i == op->links.count) {
        link.matrix = NEW_ARRAY(op->arena, double, op->phases * op->phases);
        LIST_PUSH(op->arena, op->links, link);
    }
    return op->links.items[i].matrix + phase * op->phases;
}

/* `turns` holds the roots of unity. */
static void add_mode(NextGeneration *op, double rate, int phase, int mode,
                     const double complex *turns)
{
    const Vitals *vitals = op->lineage->vitals;
    const Life *life = op->lineage->lives[phase];
    int stages = vitals->stages, n = op->phases;
    double share = (mode == 0 || 2 * mode == n ? 1.0 : 2.0) / n;
    Flows flows;
    life_transform(life, mode ? rate - 2 * M_PI * mode / vitals->period * I : rate, FLOW_BIRTHS,
                   &flows);
    for (int row = FLOW_EXIT * stages; row < FLOW_TOTAL * stages; row++)
        for (int from = 0; from < stages; from++) {
            double complex flow = share * flows.at[row * life->columns + from];
            if (flow == 0 || (!vitals->entered[from] && from > 0))
                continue;
            const Stage *stage = &vitals->model->stages.items[row % stages];
            bool by_birth = row >= FLOW_BIRTHS * stages;
            int to = by_birth ? stage->offspring : stage->next;
            double *sums = link_row(op, (Link){from, to, by_birth, NULL}, phase);
            for (int l = 0; l < n; l++)
                sums[l] += creal(flow * turns[(mode * (n + phase - l)) & (n - 1)]) *
                           (by_birth ? op->lineage->recruited[to * n + l] : 1);
        }
}

static NextGeneration operator_new(const Lineage *lineage, double rate)
{
    int n = lineage->phases;
    NextGeneration op = {arena_new(), lineage, n, .size = lineage->vitals->stages * n};
    op.wave = NEW_ARRAY(op.arena, double, op.size);
    op.next = NEW_ARRAY(op.arena, double, op.size);
    double complex turns[MOST_PHASES];
    for (int l = 0; l < n; l++)
        turns[l] = cexp(2 * M_PI * l / n * I);
    for (int phase = 0; phase < n; phase++)
        for (int mode = 0; 2 * mode <= n; mode++)
            add_mode(&op, rate, phase, mode, turns);
    return op;
}

/* Forward it carries numbers of entrants; backward, their worth. */
static void apply_links(const NextGeneration *op, bool by_birth, bool forward, const double *in,
                        double *out)
{
    int n = op->phases;
    memset(out, 0, sizeof *out * op->size);
    for (int i = 0; i < op->links.count; i++) {
        const Link *link = &op->links.items[i];
        for (int j = 0; j < n && link->by_birth == by_birth; j++)
            for (int l = 0; l < n; l++)
                if (forward)
                    out[link->to * n + l] += in[link->from * n + j] * link->matrix[j * n + l];
                else
                    out[link->from * n + j] += in[link->to * n + l] * link->matrix[j * n + l];
    }
}

static double size_of(const double *vector, int size)
{
    double sum = 0;
    for (int i = 0; i < size; i++)
        sum += fabs(vector[i]);
    return sum;
}

/* Adds all passages from stage to stage, of which a ring of stages has no last. */
static void pass_on(const NextGeneration *op, bool forward, double *vector)
{
    enum { MOST_PASSAGES = 2000 };
    memcpy(op->wave, vector, sizeof *vector * op->size);
    for (int passage = 0; passage < MOST_PASSAGES; passage++) {
        apply_links(op, false, forward, op->wave, op->next);
        for (int i = 0; i < op->size; i++)
            vector[i] += op->wave[i] = op->next[i];
        double least = passage < MOST_STAGES ? 0 : LAST_PASSAGE * size_of(vector, op->size);
        if (!(size_of(op->wave, op->size) > least))
            return;
    }
    vector[0] = INFINITY;
}

static void next_generation(const NextGeneration *op, bool forward, const double *in, double *out)
{
    double entries[MOST_STAGES * MOST_PHASES];
    if (forward) {
        memcpy(entries, in, sizeof *in * op->size);
        pass_on(op, true, entries);
        apply_links(op, true, true, entries, out);
    } else {
        apply_links(op, true, false, in, out);
        pass_on(op, false, out);
    }
}

/* The dominant eigenvalue, and in `vector` its eigenvector of size 1. */
static double dominant(const NextGeneration *op, bool forward, double *vector)
{
    double next[MOST_STAGES * MOST_PHASES], factor = 0;
    for (int i = 0; i < op->size; i++)
        vector[i] = 1.0 / op->size;
    int most = op->phases == 1 ? 20000 : 400;
    for (int round = 0; round < most; round++) {
        next_generation(op, forward, vector, next);
        factor = size_of(next, op->size);
        if (factor == 0 || !isfinite(factor))
            return factor == 0 ? 0 : INFINITY;
        /* Generations that alternate would make plain iteration go round for ever. */
        double kept = round < MOST_STAGES ? 0 : 0.3, change = 0;
        for (int i = 0; i < op->size; i++) {
            double step = next[i] / factor - vector[i];
            vector[i] += (1 - kept) * step;
            change += fabs(step);
        }
        if (change < CONVERGED)
            break;
    }
    return factor;
}

double lineage_factor(const Lineage *lineage, double rate)
{
    if (rate <= lineage->floor + AT_FLOOR * fabs(rate))
        return INFINITY;
    if (lineage->indirect)
        return indirect_factor(lineage->indirect, rate);
    double newborns[MOST_STAGES * MOST_PHASES];
    NextGeneration op = operator_new(lineage, rate);
    double factor = dominant(&op, true, newborns);
    arena_free(op.arena);
    return factor;
}

/* The logarithm of the factor is convex and falls: secant steps, kept inside a bracket. */
double lineage_rate(const Lineage *lineage, double guess, double *generation)
{
    double lo = lineage->floor, hi = INFINITY, before = NAN, was = NAN;
    double rate = guess > lo ? guess : lo + 1 / *generation, stride = 1 / *generation;
    double tolerance = lineage->phases == 1 ? CONVERGED : PERIODIC_CONVERGED;
    bool bracketed = false;
    for (int round = 0; round < 200; round++) {
        double excess = log(lineage_factor(lineage, rate));
        if (isfinite(excess) && isfinite(was) && (was - excess) / (rate - before) > 0)
            *generation = (was - excess) / (rate - before);
        double next = rate + excess / *generation;
        if (fabs(excess) < tolerance)
            return next;
        if (excess > 0)
            lo = rate;
        else
            hi = rate;
        bracketed = bracketed || (excess > 0 && isfinite(excess));
        if (!(next > lo && next < hi))
            next = isinf(hi) ? lo + stride : isinf(lo) ? hi - stride : (lo + hi) / 2;
        if (hi - lo <= LAST_BITS * fabs(rate))
            return bracketed ? rate : NAN;
        stride *= 2;
        before = rate;
        was = excess;
        rate = next;
    }
    return NAN;
}

double lineage_generation_time(const Lineage *lineage)
{
    /* Central differences, with a step that the first estimate makes small against the result. */
    double step = fmin(FIRST_NUDGE / life_memory(lineage->lives[0], 0),
                       -FIRST_NUDGE_TO_FLOOR * lineage->floor),
           time = NAN;
    for (int round = 0; round < 2 && step > 0; round++) {
        time = log(lineage_factor(lineage, -step) / lineage_factor(lineage, step)) / (2 * step);
        step = fmin(NUDGE / time, -NUDGE * lineage->floor);
    }
    return isfinite(time) ? time : NAN;
}

/* Where nothing is born, the newborns are taken to enter the first stage that could have any. */
static double *newborns_of(Arena *arena, const NextGeneration *op)
{
    double *newborns = NEW_ARRAY(arena, double, op->size);
    double factor = dominant(op, true, newborns), sum = 0;
    /* Between short seasons a Fourier series ripples below 0, so its size is not its sum. */
    for (int i = 0; i < op->size; i++)
        sum += newborns[i];
    for (int i = 0; i < op->size; i++)
        newborns[i] /= sum;
    if (factor > 0 && isfinite(factor))
        return newborns;
    const Vitals *vitals = op->lineage->vitals;
    int first = 0;
    for (int s = vitals->stages - 1; s >= 0; s--) {
        const Stage *stage = &vitals->model->stages.items[s];
        if (stage->recruits.expr || stage->fertility.expr)
            first = stage->recruits.expr ? s : stage->offspring;
    }
    for (int i = 0; i < op->size; i++)
        newborns[i] = i / op->phases == first ? 1.0 / op->phases : 0;
    return newborns;
}

Pedigree lineage_pedigree(Arena *arena, const Lineage *lineage, double rate)
{
    NextGeneration op = operator_new(lineage, rate);
    Pedigree pedigree = {newborns_of(arena, &op), NEW_ARRAY(arena, double, op.size)};
    dominant(&op, false, pedigree.worth);
    double mean = 0;
    for (int i = 0; i < op.size; i++)
        mean += pedigree.entries[i] * pedigree.worth[i];
    for (int i = 0; i < op.size; i++)
        pedigree.worth[i] *= lineage->recruited[i] / mean;
    pass_on(&op, true, pedigree.entries);
    arena_free(op.arena);
    return pedigree;
}

double *lineage_survivors(Arena *arena, const Lineage *lineage, double rate)
{
    NextGeneration growing = operator_new(lineage, rate), still = operator_new(lineage, 0);
    double *entries = newborns_of(arena, &growing);
    pass_on(&still, true, entries);
    arena_free(growing.arena);
    arena_free(still.arena);
    return entries;
}
