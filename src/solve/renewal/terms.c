/* A solved span as terms. A disturbance v of the densities obeys v' = (J - lambda) v + K e, where e
 * disturbs the inputs. With the transfer F of J, and W = K/F,
 *     v(x) = F(x) (e^(-lambda x) v(0) + integral over y < x of e^(-lambda (x - y)) W(y) e),
 * so every response is the Laplace transform of a density that does not depend on lambda. */
#include "solve/renewal/span.h"

#include <math.h>
#include <string.h>

typedef struct {
    Arena *arena;
    Draft *draft;
    AgeSpan span;
    int stages, inputs;
} Writer;

static bool is_zero(const double *values)
{
    for (int i = 0; i < NODES; i++)
        if (values[i] != 0)
            return false;
    return true;
}

static double mean_size(const Legendre *rule, const double *values)
{
    double size = 0;
    for (int i = 0; i < NODES; i++)
        size += rule->weight[i] * fabs(values[i]);
    return size;
}

static double end_value(const double *coefficients, int side)
{
    double sum = 0;
    for (int k = 0; k < NODES; k++)
        sum += k % 2 ? side * coefficients[k] : coefficients[k];
    return sum;
}

static LifeTerm *add_term(Writer *writer, int row, int column, TermShape shape, double value)
{
    LIST_PUSH(writer->arena, writer->span.terms,
              (LifeTerm){.row = row, .column = column, .shape = shape, .value = value});
    return &LIST_LAST(writer->span.terms);
}

static LifeTerm *add_spread(Writer *writer, int row, int column, const double *values)
{
    const Legendre *rule = &writer->draft->vitals->rule;
    double width = writer->span.width;
    LifeTerm *term = add_term(writer, row, column, TERM_SPREAD, width * mean_size(rule, values));
    term->coefficients = NEW_ARRAY(writer->arena, double, NODES);
    legendre_expand(rule, values, term->coefficients);
    double before = end_value(term->coefficients, -1), last = end_value(term->coefficients, 1);
    for (int i = 0; i < NODES; i++) {
        term->variation[1 + (int)(QUARTERS * rule->node[i])] += fabs(values[i] - before);
        before = values[i];
        term->coefficients[i] *= width;
    }
    bool stops = writer->draft->ending[row % writer->stages];
    term->variation[QUARTERS] += fabs(last - before) + (stops ? fabs(last) : 0);
    return term;
}

static void solve_forcing(Writer *writer)
{
    const Draft *draft = writer->draft;
    const Vitals *vitals = draft->vitals;
    int stages = writer->stages, inputs = writer->inputs;
    for (int k = 0; k < vitals->slopes.count; k++) {
        Slope slope = vitals->slopes.items[k];
        if (!slope.of_births && slope.by >= stages)
            memcpy(writer->draft->forcing[slope.stage * inputs + slope.by - stages],
                   draft->channels[VITAL_COUNT * stages + k], sizeof(Samples));
    }
    double complex matrix[MOST_STAGES * MOST_STAGES], sides[MOST_STAGES * MOST_INPUTS];
    for (int i = 0; i < NODES; i++) {
        for (int e = 0; e < stages * stages; e++)
            matrix[e] = draft->active[e / stages] ? draft->transfer[e][i] : e % (stages + 1) == 0;
        for (int e = 0; e < stages * inputs; e++)
            sides[e] = writer->draft->forcing[e][i];
        elimination_solve(stages, matrix, inputs, sides);
        for (int e = 0; e < stages * inputs; e++)
            writer->draft->forcing[e][i] = creal(sides[e]);
    }
}

static void add_survivors(Writer *writer, int row, int stage)
{
    const Draft *draft = writer->draft;
    int stages = writer->stages;
    Samples *transfer = &draft->transfer[stage * stages];
    for (int j = 0; j < stages; j++)
        if (transfer[j][NODES] != 0)
            add_term(writer, row, j, TERM_AT_END, transfer[j][NODES]);
    for (int k = 0; k < writer->inputs; k++) {
        Samples by_delay = {0};
        for (int j = 0; j < stages; j++)
            for (int i = 0; i < NODES; i++)
                by_delay[i] += transfer[j][NODES] *
                               writer->draft->forcing[j * writer->inputs + k][NODES - 1 - i];
        if (!is_zero(by_delay))
            add_spread(writer, row, stages + 1 + k, by_delay);
    }
    if (draft->vitals->bent && row >= FLOW_EXIT * stages)
        add_term(writer, row, stages, TERM_AT_ONCE, draft->density[stage][NODES]);
}

/* Adds the integral over y of effect(y + delay) cause(y), for each delay. */
static void correlate(const Writer *writer, const double *effect, const double *cause,
                      double *by_delay)
{
    const Legendre *rule = &writer->draft->vitals->rule;
    Samples later, earlier;
    if (writer->draft->plan->response == RESPONSE_STATIC) {
        legendre_integrate(rule, cause, writer->span.width, earlier);
        for (int i = 0; i < NODES; i++)
            by_delay[i] += effect[i] * earlier[i];
        return;
    }
    legendre_expand(rule, effect, later);
    legendre_expand(rule, cause, earlier);
    for (int i = 0; i < NODES; i++)
        for (int j = 0; j < NODES; j++) {
            double room = 1 - rule->node[i], y = room * rule->node[j];
            by_delay[i] += writer->span.width * room * rule->weight[j] *
                           legendre_value(later, y + rule->node[i]) * legendre_value(earlier, y);
        }
}

/* The row's response to the inputs, through the densities within this span. */
static void add_responses(Writer *writer, int row, Samples *effects)
{
    const Legendre *rule = &writer->draft->vitals->rule;
    for (int k = 0; k < writer->inputs; k++) {
        Samples by_delay = {0};
        double variation = 0;
        for (int j = 0; j < writer->stages; j++) {
            const double *cause = writer->draft->forcing[j * writer->inputs + k],
                         *effect = effects[j];
            if (is_zero(cause) || is_zero(effect))
                continue;
            correlate(writer, effect, cause, by_delay);
            double swing = 2 * fabs(effect[0]);
            for (int i = 1; i < NODES; i++)
                swing += 3 * fabs(effect[i] - effect[i - 1]);
            variation += swing * writer->span.width * mean_size(rule, cause);
        }
        if (variation != 0) {
            LifeTerm *term = add_spread(writer, row, writer->stages + 1 + k, by_delay);
            memset(term->variation, 0, sizeof term->variation);
            term->variation[QUARTERS] = variation;
        }
    }
}

/* The flow per head of the stage's own density; NULL stands for 1. */
static const double *per_head(const Draft *draft, Flow flow, int stage)
{
    Vital vital = flow == FLOW_BIRTHS ? VITAL_FERTILITY : VITAL_HARVEST;
    return flow == FLOW_TOTAL ? NULL : draft->channels[vital * draft->vitals->stages + stage];
}

/* Adds to `effects` a flow of `rate` for each unit of density in stage `by`. */
static void add_effects(const Draft *draft, const double *rate, int by, Samples *effects)
{
    int stages = draft->vitals->stages;
    for (int j = 0; j < stages; j++)
        for (int i = 0; i < NODES && (j == by || draft->vitals->coupled); i++)
            effects[j][i] += (rate ? rate[i] : 1) * draft->transfer[by * stages + j][i];
}

/* Adds births per unit of density in stage `by`, and returns their jump at the start. */
static double add_births(Draft *draft, int stage, const double *rate, int by, Samples *effects)
{
    double *before = &draft->fertility[stage * draft->vitals->stages + by];
    Samples coefficients = {0};
    if (!is_zero(rate)) {
        add_effects(draft, rate, by, effects);
        legendre_expand(&draft->vitals->rule, rate, coefficients);
    }
    double jump = fabs(end_value(coefficients, -1) - *before);
    *before = end_value(coefficients, 1);
    return jump;
}

static void find_births(Writer *writer, int stage, Samples *effects, double *jumps)
{
    Draft *draft = writer->draft;
    const Vitals *vitals = draft->vitals;
    int stages = writer->stages;
    if (!vitals->coupled)
        jumps[stage] =
            add_births(draft, stage, per_head(draft, FLOW_BIRTHS, stage), stage, effects);
    for (int k = 0; k < vitals->slopes.count; k++) {
        Slope slope = vitals->slopes.items[k];
        const double *rate = draft->channels[VITAL_COUNT * stages + k];
        if (!slope.of_births || slope.stage != stage)
            continue;
        if (slope.by < stages) {
            jumps[slope.by] = add_births(draft, stage, rate, slope.by, effects);
        } else if (writer->inputs) {
            Samples sums;
            legendre_integrate(&vitals->rule, rate, writer->span.width, sums);
            add_term(writer, FLOW_BIRTHS * stages + stage, slope.by + 1, TERM_AT_ONCE, sums[NODES]);
        }
    }
}

static void add_flow(Writer *writer, Flow flow, int stage)
{
    const Draft *draft = writer->draft;
    int stages = writer->stages, row = (int)flow * stages + stage;
    const double *rate = per_head(draft, flow, stage);
    Samples effects[MOST_STAGES];
    double jumps[MOST_STAGES] = {0};
    memset(effects, 0, sizeof(Samples) * stages);
    if (flow == FLOW_BIRTHS)
        find_births(writer, stage, effects, jumps);
    else if (!rate || !is_zero(rate))
        add_effects(draft, rate, stage, effects);
    if (flow == FLOW_TOTAL)
        jumps[stage] = draft->start == 0;
    for (int j = 0; j < stages; j++) {
        if (!is_zero(effects[j]))
            add_spread(writer, row, j, effects[j])->variation[0] = jumps[j];
        else if (jumps[j] != 0)
            add_term(writer, row, j, TERM_AT_ONCE, 0)->variation[0] = jumps[j];
    }
    if (flow != FLOW_CATCH)
        add_responses(writer, row, effects);
    if (draft->vitals->bent) {
        Samples own;
        for (int i = 0; i < NODES; i++)
            own[i] = (rate ? rate[i] : 1) * draft->density[stage][i];
        if (!is_zero(own))
            add_spread(writer, row, stages, own);
    }
}

AgeSpan draft_finish(Arena *arena, Draft *draft)
{
    const Vitals *vitals = draft->vitals;
    int stages = vitals->stages;
    Writer writer = {arena, draft, {.start = draft->start, .width = draft->width}, stages, 0};
    if (draft->plan->response && vitals->responsive) {
        writer.inputs = vitals->inputs.count;
        memset(draft->forcing, 0, sizeof(Samples) * stages * writer.inputs);
        solve_forcing(&writer);
    }
    for (int row = 0; row < FLOW_COUNT * stages; row++) {
        Flow flow = row / stages;
        int s = row % stages;
        bool leaving = draft->ending[s] && vitals->model->stages.items[s].next >= 0;
        if (!draft->active[s] || (flow == FLOW_BIRTHS && draft->barren[s]))
            continue;
        if (flow >= FLOW_BIRTHS)
            add_flow(&writer, flow, s);
        else if (flow == FLOW_ALIVE ? !draft->ending[s] : leaving)
            add_survivors(&writer, row, s);
    }
    for (int c = 0; c < VITAL_COUNT * stages; c++)
        draft->so_far[c] += draft->width * mean_size(&vitals->rule, draft->channels[c]);
    return writer.span;
}
