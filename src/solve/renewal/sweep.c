/* Sums over a life: each sweep carries the living from span to span and adds up their flows. */
#include "solve/renewal/life.h"

#include <math.h>
#include <string.h>

#define SAME_WIDTH 1e-11 /* relative: spans this alike share a kernel */
#define MATTERS 1e-4     /* of the sum so far: an age that adds less is forgotten */
#define JUMP_BLUR 1e-13  /* relative */
#define NO_LOSS 1e-14    /* per lap, but for rounding */

/* What multiplies the terms of a span, for a transform or for a bound on one. */
typedef struct {
    double complex lambda;
    bool bounding;
    double width;
    double complex delay, transforms[NODES];
    double weights[1 + QUARTERS];
} Kernel;

static void kernel_fit(Kernel *kernel, double width)
{
    kernel->width = width;
    if (kernel->bounding) {
        double quarter = exp(-creal(kernel->lambda) * width / QUARTERS);
        kernel->delay = exp(-creal(kernel->lambda) * width);
        kernel->weights[0] = 1;
        for (int i = 1; i <= QUARTERS; i++)
            kernel->weights[i] = kernel->weights[i - 1] * fmax(1, quarter);
    } else if (kernel->lambda == 0) {
        kernel->delay = 1;
    } else {
        kernel->delay = legendre_transforms(kernel->lambda * width, kernel->transforms);
    }
}

static double complex term_transform(const Kernel *kernel, const LifeTerm *term)
{
    if (term->shape != TERM_SPREAD)
        return term->value * (term->shape == TERM_AT_END ? kernel->delay : 1);
    if (kernel->lambda == 0)
        return term->coefficients[0];
    double complex sum = 0;
    for (int k = 0; k < NODES; k++)
        sum += term->coefficients[k] * kernel->transforms[k];
    return sum;
}

/* Integrating by parts bounds a flow by its variation over the frequency. */
static double term_bound(const Kernel *kernel, const LifeTerm *term, bool survivors)
{
    if (survivors)
        return fabs(term->value) *
               (term->shape == TERM_SPREAD ? kernel->weights[QUARTERS] : creal(kernel->delay));
    double variation = 0;
    for (int i = 0; i <= QUARTERS; i++)
        variation += term->variation[i] * kernel->weights[i];
    return variation / cimag(kernel->lambda) + (term->shape == TERM_SPREAD ? 0 : fabs(term->value));
}

static void sweep_span(const Life *life, const AgeSpan *span, const Kernel *kernel, Flow last,
                       Flows *flows)
{
    int stages = life->vitals->stages, columns = life->columns;
    double complex alive[MOST_STAGES * (MOST_UNKNOWNS + 1)];
    for (int e = 0; e < stages * columns; e++) {
        alive[e] = flows->at[e];
        flows->at[e] = 0;
    }
    for (int k = 0; k < span->terms.count; k++) {
        const LifeTerm *term = &span->terms.items[k];
        if (term->row >= ((int)last + 1) * stages)
            break;
        double complex *row = &flows->at[term->row * columns];
        double complex gain = kernel->bounding
                                  ? term_bound(kernel, term, term->row < FLOW_BIRTHS * stages)
                                  : term_transform(kernel, term);
        if (term->column >= stages)
            row[term->column] += gain;
        for (int c = 0; c < columns && term->column < stages; c++)
            if (alive[term->column * columns + c] != 0)
                row[c] += gain * alive[term->column * columns + c];
    }
}

/* Spans often share a width, in turns where there are seasons, so the last few kernels are kept. */
typedef struct {
    Kernel kernels[4];
    int made;
} Kernels;

static const Kernel *kernel_for(Kernels *kept, double complex lambda, bool bounding, double width)
{
    for (int i = 0; i < kept->made && i < COUNT_OF(kept->kernels); i++)
        if (fabs(kept->kernels[i].width - width) <= SAME_WIDTH * width)
            return &kept->kernels[i];
    Kernel *kernel = &kept->kernels[kept->made++ % COUNT_OF(kept->kernels)];
    kernel->lambda = lambda;
    kernel->bounding = bounding;
    kernel_fit(kernel, width);
    return kernel;
}

static void sweep(const Life *life, double complex lambda, bool bounding, Flow last, Flows *flows)
{
    Kernels kept;
    kept.made = 0;
    int stages = life->vitals->stages, columns = life->columns;
    memset(flows->at, 0, sizeof *flows->at * (last + 1) * stages * columns);
    for (int s = 0; s < stages; s++)
        flows->at[s * columns + s] = 1;
    for (int i = 0; i < life->spans.count; i++) {
        if (i == life->cycle) {
            double complex lap = cexp(-(bounding ? creal(lambda) : lambda) * life->cycle_width);
            /* Only the barren can be at the pole, and nothing more is asked about them. */
            for (int s = 0; s < stages; s++)
                if (life->cycle_survival[s] * lap != 1)
                    flows->at[s * columns + s] /= 1 - life->cycle_survival[s] * lap;
        }
        const AgeSpan *span = &life->spans.items[i];
        sweep_span(life, span, kernel_for(&kept, lambda, bounding, span->width), last, flows);
    }
}

void life_transform(const Life *life, double complex lambda, Flow last, Flows *flows)
{
    sweep(life, lambda, false, last, flows);
}

void life_bound(const Life *life, double sigma, double omega, Flow last, Flows *flows)
{
    sweep(life, sigma + I * omega, true, last, flows);
}

/* Carries `alive` over a span, on the assumption that the inputs hold still. */
static void carry(const AgeSpan *span, int stages, double delay, double *alive)
{
    double after[MOST_STAGES] = {0};
    for (int k = 0; k < span->terms.count && span->terms.items[k].row < stages; k++) {
        const LifeTerm *term = &span->terms.items[k];
        if (term->column < stages)
            after[term->row] += term->value * delay * alive[term->column];
    }
    memcpy(alive, after, sizeof *alive * stages);
}

double life_memory(const Life *life, double sigma)
{
    int stages = life->vitals->stages;
    double alive[MOST_STAGES], sums[FLOW_COUNT * MOST_STAGES] = {0}, ages[MOST_STAGES] = {0};
    double horizon = sigma > 0 ? 10 / sigma : INFINITY;
    int rows = (life->columns > stages + 1 ? FLOW_CATCH : FLOW_TOTAL) * stages;
    for (int s = 0; s < stages; s++)
        alive[s] = 1;
    for (int i = 0; i < life->spans.count; i++) {
        const AgeSpan *span = &life->spans.items[i];
        for (int k = 0; k < span->terms.count && span->terms.items[k].row < rows; k++) {
            const LifeTerm *term = &span->terms.items[k];
            if (term->row < stages || term->column >= stages)
                continue;
            double weight = fabs(term->value * alive[term->column]);
            sums[term->row] += weight;
            if (weight > MATTERS * sums[term->row] && i <= life->cycle)
                ages[term->row % stages] =
                    span->start + (i < life->cycle ? fmin(span->width, horizon) : 0);
        }
        carry(span, stages, exp(-sigma * span->width), alive);
    }
    double memory = 0;
    for (int s = 0; s < stages; s++)
        memory += ages[s];
    return memory;
}

/* The term's discounted density at `age`, or its integral from there to the end of the span. */
static double term_from(const Profile *profile, const AgeSpan *span, const LifeTerm *term,
                        double age, bool beyond)
{
    const Legendre *rule = &profile->life->vitals->rule;
    double from = fmax(0, (age - span->start) / span->width), rest = 1 - from;
    double discount = exp(-profile->discount * from * span->width);
    if (!beyond)
        return discount * legendre_value(term->coefficients, from) / span->width;
    double values[NODES], coefficients[NODES];
    LifeTerm part = *term;
    if (from > 0) {
        for (int i = 0; i < NODES; i++)
            values[i] = rest * legendre_value(term->coefficients, from + rest * rule->node[i]);
        legendre_expand(rule, values, coefficients);
        part.coefficients = coefficients;
    }
    Kernel kernel = {.lambda = profile->discount};
    kernel_fit(&kernel, rest * span->width);
    return discount * creal(term_transform(&kernel, &part));
}

static double span_flow(const Profile *profile, const AgeSpan *span, const double *alive, int row,
                        double age, bool beyond)
{
    double sum = 0;
    for (int k = 0; k < span->terms.count; k++) {
        const LifeTerm *term = &span->terms.items[k];
        if (term->row == row && term->shape == TERM_SPREAD &&
            term->column <= profile->life->vitals->stages && alive[term->column] != 0)
            sum += alive[term->column] * term_from(profile, span, term, age, beyond);
    }
    return sum;
}

double life_flow(const Profile *profile, Flow flow, int stage, double age, bool beyond)
{
    const Life *life = profile->life;
    int stages = life->vitals->stages, row = (int)flow * stages + stage;
    double lap = life->cycle_survival[stage] * exp(-profile->discount * life->cycle_width);
    double laps = 0, sum = 0, one_lap = 0, alive[MOST_STAGES + 1];
    if (life->cycle < life->spans.count) {
        laps = fmax(0, floor((age - life->spans.items[life->cycle].start) / life->cycle_width));
        age -= laps * life->cycle_width;
    }
    memcpy(alive, profile->amounts, sizeof alive);
    for (int i = 0; i < life->spans.count; i++) {
        const AgeSpan *span = &life->spans.items[i];
        /* A jump is located only to rounding. At its own age, the rate after it holds. */
        double end = (i + 1 < life->spans.count ? span[1].start : span->start + span->width);
        if (age < end * (1 - (beyond || i + 1 == life->spans.count ? 0 : JUMP_BLUR))) {
            sum += span_flow(profile, span, alive, row, age, beyond);
            if (!beyond)
                break;
        }
        if (beyond && i >= life->cycle)
            one_lap += span_flow(profile, span, alive, row, 0, true);
        carry(span, stages, exp(-profile->discount * span->width), alive);
    }
    if (one_lap != 0)
        sum += lap < 1 - NO_LOSS ? one_lap * lap / (1 - lap) : INFINITY;
    return sum != 0 ? sum * pow(lap, laps) : 0;
}
