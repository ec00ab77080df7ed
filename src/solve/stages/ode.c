#include "solve/stages/ode.h"

#include <gsl/gsl_interp.h>
#include <math.h>
#include <string.h>

enum { MAX_STEP_NUMBERS = 200000 }; /* in the rows of one step */

static bool reads_a_total(const Model *model, const Expr *formula)
{
    return expr_reads(formula, 1 + model->equation_count, 1 + model->variable_count);
}

/* A total is only guessed within a step, so it can pass a level without ever being on it. */
static bool equates_a_total(const Model *model, const Expr *condition)
{
    condition = expr_unnamed(condition);
    if (condition->op == OP_AND || condition->op == OP_OR)
        return equates_a_total(model, condition->args[0]) ||
               equates_a_total(model, condition->args[1]);
    return condition->op == OP_EQ && reads_a_total(model, condition);
}

static bool check_event(const Model *model, const Event *event, Error *error)
{
    if (event->kind == EVENT_WHEN && equates_a_total(model, event->trigger))
        return fail_at(error, event->source,
                       "for a stage's total, write the condition with >= or <=, not with =");
    for (int i = 0; i < event->assignments.count; i++) {
        int slot = event->assignments.items[i].slot;
        if (slot > model->equation_count && slot <= model->variable_count)
            return fail_at(error, event->source,
                           "an event cannot set %s, since it does not say at which ages; let it "
                           "set a parameter of the stage's harvest or inflow",
                           model->quantities[slot].name);
    }
    return true;
}

/* The slot from which the driver reads sum `index` of the cells. */
static int input_slot(const Model *model, int index)
{
    return index < model->stages.count ? model->stages.items[index].total_slot
                                       : MODEL_MAX_SLOTS + index;
}

/* The sum over the terms that count towards `stage`, of each factor times its sum over ages. */
static const Expr *flux(const OdePart *ode, Role role, int stage)
{
    Arena *arena = ode->arena;
    const LifeCycle *cycle = ode->cells->cycle;
    const Expr *total = expr_number(arena, 0);
    for (int k = 0; k < cycle->terms.count; k++) {
        const RateTerm *term = &cycle->terms.items[k];
        const int into =
            role == ROLE_FERTILITY ? ode->model->stages.items[term->stage].offspring : term->stage;
        if (term->role != role || into != stage)
            continue;
        const Expr *sum = expr_slot(arena, input_slot(ode->model, cycle->stage_count + k), "sum");
        total = expr_binary(arena, OP_ADD, total, expr_binary(arena, OP_MUL, term->factor, sum));
    }
    return total;
}

/* Each term's factor, then each stage's recruits, then each stage's catch. */
static Exprs list_integrands(const OdePart *ode)
{
    Arena *arena = ode->arena;
    const Model *model = ode->model;
    const RateTerms terms = ode->cells->cycle->terms;
    Exprs integrands = {0};
    for (int k = 0; k < terms.count; k++)
        LIST_PUSH(arena, integrands, terms.items[k].factor);
    for (int s = 0; s < model->stages.count; s++) {
        const Expr *births = flux(ode, ROLE_FERTILITY, s);
        const Expr *recruits = model->stages.items[s].recruits.expr;
        LIST_PUSH(arena, integrands,
                  recruits ? expr_substitute(arena, recruits, model->births_slot, births) : births);
    }
    for (int s = 0; s < model->stages.count; s++)
        LIST_PUSH(arena, integrands, flux(ode, ROLE_HARVEST, s));
    return integrands;
}

static void add_row(void *context, const double *values, const double *integrals)
{
    OdePart *ode = context;
    const int slots = 1 + ode->model->state_count;
    Numbers *rows = &ode->rows;
    bool repeats = rows->count > 0;
    for (int slot = 0; slot < slots && repeats; slot++)
        repeats = values[slot] == rows->items[rows->count - ode->width + slot];
    if (repeats)
        return;
    for (int slot = 0; slot < slots; slot++)
        LIST_PUSH(ode->arena, *rows, values[slot]);
    for (int s = 0; s < ode->model->stages.count; s++)
        LIST_PUSH(ode->arena, *rows, ode->caught[s] + integrals[ode->cells->sum_count + s]);
}

bool ode_start(Arena *arena, const Lattice *cells, double span, OdePart *ode, Error *error)
{
    const Scenario *scenario = cells->cycle->scenario;
    const Model *model = scenario->model;
    for (int e = 0; e < model->events.count; e++)
        if (!check_event(model, &model->events.items[e], error))
            return false;
    double *start = arena_copy(arena, scenario->values, MODEL_MAX_SLOTS, sizeof *start);
    for (int s = 0; s < model->stages.count; s++)
        start[model->stages.items[s].total_slot] = cells->sums_now[s];
    *ode = (OdePart){.arena = arena,
                     .model = model,
                     .cells = cells,
                     .guess = NEW_ARRAY(arena, double, cells->sum_count),
                     .first = NEW_ARRAY(arena, double, cells->sum_count),
                     .last = NEW_ARRAY(arena, double, cells->sum_count),
                     .caught = NEW_ARRAY(arena, double, model->stages.count),
                     .values = start,
                     .exposures = NEW_ARRAY(arena, double, cells->sum_count),
                     .width = 1 + model->state_count + model->stages.count};
    ode->recruited = ode->exposures + cells->cycle->terms.count;
    Coupling coupling = {list_integrands(ode), .record = add_row, .context = ode};
    for (int j = 0; j < cells->sum_count; j++)
        LIST_PUSH(arena, coupling.inputs, input_slot(model, j));
    ode->flow = coupled_open(arena, scenario, &coupling, span, error);
    return ode->flow;
}

void ode_free(OdePart *ode)
{
    coupled_close(ode->flow);
}

/* What can be caught stands at its logarithmic mean over the step. That makes the catch what the
 * stage loses, even when a brief cull takes most of it. */
void ode_guess(OdePart *ode, const double *sums)
{
    const LifeCycle *cycle = ode->cells->cycle;
    for (int j = 0; j < ode->cells->sum_count; j++) {
        const double before = ode->first[j] = ode->cells->sums_now[j];
        const double after = ode->last[j] = ode->guess[j] = sums[j];
        if (j < cycle->stage_count ||
            cycle->terms.items[j - cycle->stage_count].role != ROLE_HARVEST)
            continue;
        const bool falls = after / before > 0 && after / before < 1;
        ode->first[j] = ode->last[j] =
            falls ? before * mean_survival(log(before / after)) : (before + after) / 2;
    }
}

static double next_stop(const OdePart *ode, double after)
{
    const Numbers stops = ode->stops;
    if (stops.count == 0 || after >= LIST_LAST(stops))
        return INFINITY;
    if (after < stops.items[0])
        return stops.items[0];
    return stops.items[gsl_interp_bsearch(stops.items, after, 0, stops.count - 1) + 1];
}

/* Through the step, less `inset` at either end. */
static CoupledStatus traverse(OdePart *ode, double inset)
{
    const CoupledStretch stretch = {ode->step, ode->first, ode->last, ode->precision};
    const double end = ode->step.hi - inset, slack = breaks_slack(ode->step.lo, ode->step.hi);
    ode->rows.count = 0;
    coupled_begin(ode->flow, &stretch, ode->step.lo + inset);
    CoupledStatus status = coupled_status(ode->flow);
    while (status.time < end && !status.fate->ending && ode->rows.count <= MAX_STEP_NUMBERS) {
        const double stop = next_stop(ode, status.time + slack);
        coupled_step(ode->flow, stop < end - slack ? stop : end);
        status = coupled_status(ode->flow);
    }
    return status;
}

void ode_try(OdePart *ode)
{
    const double work = coupled_status(ode->flow).work;
    CoupledStatus status = traverse(ode, 0);
    if (status.failed >= 0) /* a factor such as 1/sqrt(t) has an integral, but no value at an end */
        status = traverse(ode, breaks_slack(ode->step.lo, ode->step.hi));
    ode->work += status.work - work;
    ode->values = status.values;
    ode->crossed = status.input_switched;
    ode->end_slot = status.fate->end_slot;
    ode->ending = ode->rows.count > MAX_STEP_NUMBERS ? ENDING_OUT_OF_WORK : status.fate->ending;
    memcpy(ode->exposures, status.integrals, ode->cells->sum_count * sizeof(double));
    if (status.failed < 0 || status.failed >= ode->cells->sum_count)
        return;
    for (int j = 0; j < ode->cells->sum_count; j++)
        ode->exposures[j] += status.integrands[j] * (ode->step.hi - status.time);
    ode->exposures[status.failed] = ode->ending == ENDING_UNDEFINED ? NAN : INFINITY;
    ode->ending = ENDING_COMPLETE;
}

void ode_accept(OdePart *ode)
{
    const double *catches = coupled_status(ode->flow).integrals + ode->cells->sum_count;
    for (int s = 0; s < ode->model->stages.count; s++)
        ode->caught[s] += catches[s];
    coupled_accept(ode->flow);
}

double ode_births(const OdePart *ode, const double *row, int stage)
{
    const LifeCycle *cycle = ode->cells->cycle;
    double values[MODEL_MAX_SLOTS], births = 0;
    memcpy(values, cycle->scenario->values, sizeof values);
    memcpy(values, row, (1 + ode->model->state_count) * sizeof *row);
    const double part = (row[SLOT_TIME] - ode->step.lo) / (ode->step.hi - ode->step.lo);
    for (int k = 0; k < cycle->terms.count; k++) {
        const RateTerm *term = &cycle->terms.items[k];
        const int j = cycle->stage_count + k;
        if (term->role == ROLE_FERTILITY &&
            ode->model->stages.items[term->stage].offspring == stage)
            births += expr_eval(term->factor, values) *
                      (ode->first[j] + part * (ode->last[j] - ode->first[j]));
    }
    return births;
}
