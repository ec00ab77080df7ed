/* The formulas of the surroundings, and their values at a time within the step. */
#include "solve/stages/ode.h"

#include <math.h>
#include <string.h>

static Machine compile(Arena *arena, const Scenario *scenario, Exprs formulas)
{
    int varying = scenario->model->first_parameter;
    return machine_new(arena, program_compile(arena, formulas.items, formulas.count, varying),
                       scenario->values);
}

static void compile_formulas(OdePart *around)
{
    const Model *model = around->model;
    const LifeCycle *cycle = around->cells->cycle;
    Arena *arena = around->arena;
    Exprs formulas = {0};
    for (int i = 0; i < model->equation_count; i++)
        LIST_PUSH(arena, formulas, model->equations[i].expr);
    for (int k = 0; k < cycle->terms.count; k++)
        LIST_PUSH(arena, formulas, cycle->terms.items[k].factor);
    around->machine = compile(arena, cycle->scenario, formulas);

    for (int s = 0; s < cycle->stage_count; s++) {
        const Expr *recruits = model->stages.items[s].recruits.expr;
        if (!recruits)
            continue;
        around->recruits[s] = compile(arena, cycle->scenario, (Exprs){&recruits, 1, 1});
        LIST_PUSH(arena, formulas, recruits);
    }
    for (int i = 0; i < formulas.count; i++)
        around->reads_time |= expr_reads_slot(formulas.items[i], SLOT_TIME);
    for (int e = 0; e < model->events.count; e++)
        if (model->events.items[e].kind == EVENT_WHEN)
            LIST_PUSH(arena, formulas, model->events.items[e].trigger);
    around->pulses = pulses_new(arena, cycle->scenario, formulas, SLOT_TIME);
    around->breaks = breaks_new(arena, cycle->scenario, formulas, cycle->scenario->values,
                                model->first_parameter, 1, 1 + model->equation_count);
    around->clock_breaks = breaks_new(arena, cycle->scenario, formulas, cycle->scenario->values,
                                      model->first_parameter, 1, 1 + model->variable_count);
}

bool surroundings_start(Arena *arena, const Lattice *cells, OdePart *around, Error *error)
{
    const Scenario *scenario = cells->cycle->scenario;
    const Model *model = scenario->model;
    int stages = model->stages.count, size = model->equation_count + cells->sum_count + stages;
    *around =
        (OdePart){.arena = arena,
                  .model = model,
                  .cells = cells,
                  .guess = NEW_ARRAY(arena, double, cells->sum_count),
                  .values = arena_copy(arena, scenario->values, MODEL_MAX_SLOTS, sizeof(double)),
                  .catchable = NEW_ARRAY(arena, double, cells->cycle->terms.count),
                  .ran_out = NEW_ARRAY(arena, double, model->equation_count),
                  .size = size,
                  .variables = NEW_ARRAY(arena, double, size),
                  .slopes = NEW_ARRAY(arena, double, 3 * size),
                  .width = 1 + model->state_count + stages};
    around->exposures = around->variables + model->equation_count;
    around->recruited = around->exposures + cells->cycle->terms.count;
    around->caught = around->recruited + stages;
    if (!stage_events_start(around, error))
        return false;
    for (int s = 0; s < stages; s++)
        around->values[model->stages.items[s].total_slot] = cells->sums_now[s];
    compile_formulas(around);
    for (int i = 0; i < model->equation_count; i++)
        around->ran_out[i] = INFINITY;
    if (model->equation_count > 0)
        around->integrator = integrator_new(around);
    return true;
}

void surroundings_free(OdePart *around)
{
    integrator_free(around->integrator);
}

static double sum_at(const OdePart *around, int index, double time)
{
    double part = (time - around->from) / (around->to - around->from);
    double start = around->cells->sums_now[index];
    return start + part * (around->guess[index] - start);
}

void surroundings_place(const void *context, double time, double *slots)
{
    const OdePart *around = context;
    const Model *model = around->model;
    slots[SLOT_TIME] = time;
    for (int s = 0; s < model->stages.count; s++)
        slots[model->stages.items[s].total_slot] = sum_at(around, s, time);
    for (int slot = model->variable_count + 1; slot <= model->state_count; slot++)
        slots[slot] = around->values[slot];
}

/* Adds up the births into each stage, and the catch from each, for these factors. */
static void tally(const OdePart *around, double time, const double *factors, double *births,
                  double *catches)
{
    const LifeCycle *cycle = around->cells->cycle;
    for (int s = 0; s < cycle->stage_count; s++)
        births[s] = catches[s] = 0;
    for (int k = 0; k < cycle->terms.count; k++) {
        const RateTerm *term = &cycle->terms.items[k];
        if (term->role == ROLE_HARVEST)
            catches[term->stage] += factors[k] * around->catchable[k];
        else if (term->role == ROLE_FERTILITY)
            births[around->model->stages.items[term->stage].offspring] +=
                factors[k] * sum_at(around, cycle->stage_count + k, time);
    }
}

/* What is catchable is the logarithmic mean over the step. That makes the catch what the stage
 * loses, even when a brief cull takes most of it. */
void surroundings_guess(OdePart *around, const double *sums)
{
    const LifeCycle *cycle = around->cells->cycle;
    memcpy(around->guess, sums, around->cells->sum_count * sizeof(double));
    for (int k = 0; k < cycle->terms.count; k++) {
        if (cycle->terms.items[k].role != ROLE_HARVEST)
            continue;
        double before = around->cells->sums_now[cycle->stage_count + k];
        double after = around->guess[cycle->stage_count + k];
        bool falls = after / before > 0 && after / before < 1;
        around->catchable[k] =
            falls ? before * mean_survival(log(before / after)) : (before + after) / 2;
    }
}

void surroundings_slopes(OdePart *around, double time, const double *variables, double *slopes)
{
    const Model *model = around->model;
    double *slots = around->machine.registers;
    double *births = slopes + (around->recruited - around->variables);
    surroundings_place(around, time, slots);
    for (int i = 0; i < model->equation_count; i++)
        slots[i + 1] = variables[i];
    machine_run(&around->machine, slopes);
    for (int i = 0; i < model->equation_count; i++)
        if (variables[i] == 0 && slopes[i] < 0 && around->kinds[i] == VARIABLE_DRAINED)
            slopes[i] = 0;
    tally(around, time, slopes + model->equation_count, births, births + model->stages.count);
    for (int s = 0; s < model->stages.count; s++) {
        const Machine *recruits = &around->recruits[s];
        if (births[s] < 0) /* a negative fertility is reported once the step stands */
            births[s] = 0;
        if (!recruits->program)
            continue;
        memcpy(recruits->registers, slots, (1 + model->state_count) * sizeof(double));
        recruits->registers[model->births_slot] = births[s];
        machine_run(recruits, &births[s]);
    }
    around->work += 80 + 3.0 * (around->size + around->machine.program->count);
}

void surroundings_births(OdePart *around, const double *row, double *births)
{
    double catches[MODEL_MAX_STAGES];
    memcpy(around->machine.registers, row, (1 + around->model->state_count) * sizeof(double));
    machine_run(&around->machine, around->slopes);
    tally(around, row[SLOT_TIME], around->slopes + around->model->equation_count, births, catches);
}
