#include "cli/run_notes.h"

#include <float.h>
#include <math.h>

#define NOTICEABLE 1e-6 /* relative: more than the error of a run */

/* Not if its equation has no value there, as with sqrt(N). */
static bool could_go_negative(const Scenario *scenario, int slot)
{
    const Model *model = scenario->model;
    if (model_has(model, HAS_AGES | HAS_WHOLE_STEPS))
        return false;
    Scenario below = *scenario;
    below.values[slot] = -DBL_EPSILON;
    const Expr *equation = model->equations[slot - 1].expr;
    return !isnan(expr_eval(equation, below.values)) ||
           isnan(expr_eval(equation, scenario->values));
}

static bool was_held_at_zero(const Scenario *scenario, const Trajectory *trajectory, int slot)
{
    for (int i = 0; i < trajectory->extinctions.count; i++)
        if (trajectory->extinctions.items[i].slot == slot)
            return true;
    /* One that starts at 0 and never leaves it has not run out. */
    return scenario->values[slot] == 0 && trajectory->count > 1 &&
           trajectory->rows[trajectory->width + slot] == 0 &&
           expr_eval(scenario->model->equations[slot - 1].expr, scenario->values) < 0;
}

/* For the first variable that was held at 0: it may not be a population at all. */
static void advise_on_running_out(const Call *call, const Scenario *scenario,
                                  const Trajectory *trajectory)
{
    for (int slot = 1; slot <= scenario->model->equation_count; slot++) {
        if (!could_go_negative(scenario, slot) || !was_held_at_zero(scenario, trajectory, slot))
            continue;
        const char *name = scenario->model->quantities[slot].name;
        call_note(call,
                  "%s is taken to be a population, which stops at 0. To let it go negative, give "
                  "it a range below 0: %s=-1..1 on the command line, or under [ranges] in a file",
                  name, name);
        return;
    }
}

/* The others go on gaining what the one that is held no longer has to give. */
static void mention_broken_totals(const Call *call, const Scenario *scenario,
                                  const Trajectory *trajectory)
{
    if (trajectory->extinctions.count == 0 || !model_has(scenario->model, HAS_PLAIN_EQUATIONS))
        return;
    const Conserved *conserved = conserved_find(call->arena, scenario, 0);
    const double *last = &trajectory->rows[(trajectory->count - 1) * trajectory->width];
    for (int i = 0; conserved && i < conserved->totals.count; i++) {
        double weights[ALGEBRA_MAX_VARIABLES + 1], sum = 0;
        conserved_weigh(conserved, scenario, &conserved->totals.bases.items[0].of[i], weights);
        for (int slot = 1; slot <= scenario->model->variable_count; slot++)
            sum += weights[slot] * last[slot];
        const TotalText total = conserved_total(call->arena, conserved, scenario, i);
        if (fabs(sum / weights[0] - 1) > NOTICEABLE)
            call_note(call,
                      "the equations keep %s at %s, but with a population held at 0 it ends at %s: "
                      "make each loss stop when its source is empty",
                      total.text, total.amount, number_text(sum, 6).text);
    }
}

/* Whether a variable is a population is a guess, unless its start, range or model says. */
static void mention_negatives(const Call *call, const Scenario *scenario,
                              const Trajectory *trajectory)
{
    for (int slot = 1; slot <= scenario->model->equation_count; slot++) {
        if (scenario->values[slot] <= 0 || scenario->ranges[slot].lo < 0 ||
            scenario->model->quantities[slot].is_signed)
            continue;
        double least = 0;
        bool swings = false;
        for (int row = 0; row < trajectory->count; row++) {
            const double value = trajectory->rows[row * trajectory->width + slot];
            swings = swings || (least < 0 && value > 0);
            least = fmin(least, value);
        }
        if (swings || least >= -NOTICEABLE * scenario->values[slot])
            continue;
        const char *name = scenario->model->quantities[slot].name;
        call_note(call,
                  "%s goes below 0, since its equation does not look like a population's; a "
                  "range below 0, such as %s=-1..1, says that this is meant",
                  name, name);
        return;
    }
}

void run_note_zeros(const Call *call, const Scenario *scenario, const Trajectory *trajectory)
{
    advise_on_running_out(call, scenario, trajectory);
    mention_broken_totals(call, scenario, trajectory);
    mention_negatives(call, scenario, trajectory);
}
