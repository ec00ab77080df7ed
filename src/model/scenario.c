#include "model/scenario.h"

#include <math.h>
#include <time.h>

/* Computes whatever has not been set from the model's formulas. */
static void follow(Scenario *scenario)
{
    const Model *model = scenario->model;
    for (int i = 0; i < model->order.count; i++) {
        const int slot = model->order.items[i];
        if (!scenario->value_set[slot])
            scenario->values[slot] = expr_eval(model->quantities[slot].value, scenario->values);
    }
    for (int slot = 0; slot < model->slot_count; slot++) {
        const ExprRange *range = &model->quantities[slot].range;
        if (range->lo && !scenario->range_set[slot])
            scenario->ranges[slot] = (Range){expr_eval(range->lo, scenario->values),
                                             expr_eval(range->hi, scenario->values)};
    }
    if (!scenario->value_set[SLOT_TIME])
        scenario->values[SLOT_TIME] = scenario->ranges[SLOT_TIME].lo;
}

void scenario_init(Scenario *scenario, const Model *model)
{
    *scenario = (Scenario){.model = model, .seed = 1};
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        scenario->ranges[slot] = (Range){NAN, NAN};
    for (int slot = 1; slot <= model->equation_count; slot++)
        scenario->values[slot] = 1;
    scenario->ranges[SLOT_TIME] = (Range){0, 20};
    follow(scenario);
}

void scenario_set(Scenario *scenario, int slot, double value)
{
    scenario->values[slot] = value;
    scenario->value_set[slot] = true;
    follow(scenario);
}

void scenario_set_range(Scenario *scenario, int slot, Range range)
{
    scenario->ranges[slot] = range;
    scenario->range_set[slot] = true;
    if (slot == SLOT_TIME)
        scenario_set(scenario, slot, range.lo);
}

double scenario_last_age(const Scenario *scenario, int stage)
{
    const Expr *limit = scenario->model->stages.items[stage].max_age.expr;
    return limit ? expr_eval(limit, scenario->values) : INFINITY;
}

/* The age at which a life ends, or 0 if nothing says. */
static double lifespan(const Scenario *scenario)
{
    const Model *model = scenario->model;
    double chained = 0, last = 0;
    for (int i = 0; i < model->stages.count; i++) {
        const Stage *stage = &model->stages.items[i];
        const double length =
            stage->max_age.expr ? expr_eval(stage->max_age.expr, scenario->values) : 0;
        if (stage->next >= 0)
            chained += length;
        else
            last = fmax(last, length);
    }
    return isfinite(chained + last) && last > 0 ? chained + last : 0;
}

Range scenario_range(const Scenario *scenario, int slot)
{
    if (!isnan(scenario->ranges[slot].lo))
        return scenario->ranges[slot];
    if (model_has(scenario->model, HAS_AGE_DENSITY) && slot == scenario->model->age_slot)
        return (Range){0, lifespan(scenario) > 0 ? lifespan(scenario) : 20};
    const double value = scenario->values[slot];
    const double reach = value != 0 && fabs(value) < 1e300 ? number_round_step(2 * fabs(value)) : 1;
    return (Range){value < 0 ? -reach : 0, reach};
}

#ifdef __SANITIZE_ADDRESS__
enum { SLOWDOWN = 10 };
#else
enum { SLOWDOWN = 1 };
#endif

double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

bool scenario_start_clock(Scenario *scenario)
{
    if (scenario->deadline > 0)
        return false;
    scenario->deadline = processor_seconds() + SLOWDOWN * SCENARIO_SECONDS;
    return true;
}

bool scenario_overdue(const Scenario *scenario, Error *error)
{
    if (scenario->deadline == 0 || processor_seconds() < scenario->deadline)
        return false;
    error_set(error, NULL, 0,
              "this takes more than the limit of %g seconds; try a shorter span, a smaller model "
              "or fewer nested queries",
              SCENARIO_SECONDS);
    error->code = ERROR_OVERDUE;
    return true;
}

bool scenario_abandoned(const Scenario *scenario, double done, Error *error)
{
    if (scenario_overdue(scenario, error))
        return true;
    const Watch *watch = scenario->watch;
    if (!watch || !watch->give_up(watch->context, done))
        return false;
    error_set(error, NULL, 0, "the work was interrupted");
    return true;
}
