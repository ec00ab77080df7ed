#include "solve/renewal/vitals.h"

#include "solve/renewal/shape.h"

#include <math.h>

#define NARROWEST_BUMP 1e-8      /* as a share of the age: well above the narrowest span */
#define ROUNDED_BELOW_ZERO 1e-12 /* a rate no more negative than this is 0 */

static const char *const vital_names[VITAL_COUNT] = {"mortality", "harvest", "fertility", "inflow"};

static const Formula *formula_of(const Stage *stage, Vital vital)
{
    const Formula *formulas[VITAL_COUNT] = {&stage->mortality, &stage->harvest, &stage->fertility,
                                            &stage->inflow};
    return formulas[vital];
}

static bool any_reads(const Expr *const *formulas, int count, int slot)
{
    for (int i = 0; i < count; i++)
        if (formulas[i] && expr_reads_slot(formulas[i], slot))
            return true;
    return false;
}

static bool read_stages(Arena *arena, Vitals *vitals, Exprs *channels, Error *error)
{
    const Scenario *scenario = vitals->scenario;
    const Stage *stages = vitals->model->stages.items;
    int count = vitals->stages;
    channels->count = channels->capacity = VITAL_COUNT * count;
    channels->items = NEW_ARRAY(arena, const Expr *, channels->count);
    for (int i = 0; i < channels->count; i++)
        channels->items[i] =
            shape_fold(arena, scenario, formula_of(&stages[i % count], i / count)->expr);
    for (int s = 0; s < count; s++) {
        const Stage *stage = &stages[s];
        vitals->last_age[s] = scenario_last_age(scenario, s);
        if (!(vitals->last_age[s] > 0))
            return fail_at(error, stage->max_age.source, "max_age must be above 0, but is %s",
                           number_text(vitals->last_age[s], 4).text);
        if (stage->recruits.expr) {
            vitals->recruits[s] = shape_fold(arena, scenario, stage->recruits.expr);
            vitals->entered[s] = true;
        }
        if (stage->next >= 0)
            vitals->entered[stage->next] = true;
        if (stage->fertility.expr)
            vitals->entered[stage->offspring] = true;
        vitals->fed[s] = !expr_is_number(channels->items[VITAL_INFLOW * count + s], 0);
        vitals->coupled = vitals->coupled || vitals->fed[s] ||
                          any_reads(channels->items, channels->count, stage->density_slot);
    }
    return true;
}

static bool find_inputs(Arena *arena, Vitals *vitals, Exprs rates, Error *error)
{
    const Model *model = vitals->model;
    int equations = model->equation_count;
    const Expr **all = NEW_ARRAY(arena, const Expr *, equations + 1);
    for (int i = 0; i < equations; i++)
        all[i] = shape_fold(arena, vitals->scenario, model->equations[i].expr);
    vitals->equations = NEW_ARRAY(arena, const Expr *, equations + 1);
    for (int i = 0; i < equations; i++)
        if (any_reads(all, equations, i + 1) || any_reads(rates.items, rates.count, i + 1) ||
            any_reads(vitals->recruits, vitals->stages, i + 1))
            vitals->equations[i] = all[i];
    for (int slot = 1; slot <= model->variable_count; slot++) {
        bool in_rates = any_reads(rates.items, rates.count, slot);
        vitals->responsive = vitals->responsive || in_rates;
        if (in_rates || any_reads(vitals->recruits, vitals->stages, slot) ||
            any_reads(vitals->equations, equations, slot) ||
            (slot <= equations && vitals->equations[slot - 1]))
            LIST_PUSH(arena, vitals->inputs, slot);
    }
    if (vitals->inputs.count > MOST_INPUTS)
        return fail(error, "the long run is analysed for up to %d variables and totals, not %d",
                    MOST_INPUTS, vitals->inputs.count);
    for (int slot = model->age_slot; slot < model->first_parameter; slot++)
        if (any_reads(vitals->equations, equations, slot) ||
            (slot != model->births_slot && any_reads(vitals->recruits, vitals->stages, slot)))
            return fail(error,
                        "the long run is not analysed where an equation or 'recruits' uses %s",
                        model->quantities[slot].name);
    return true;
}

static void describe_course(Arena *arena, Vitals *vitals, Exprs rates)
{
    const Model *model = vitals->model;
    Exprs signs = {0}, switches = {0};
    vitals->stepwise = true;
    for (int i = 0; i < rates.count; i++) {
        const Expr *rate = rates.items[i];
        if (rate->op == OP_NUMBER)
            continue;
        vitals->period = shape_period(arena, vitals->scenario, rate, vitals->period);
        vitals->stepwise = vitals->stepwise && shape_is_stepwise(rate, model->age_slot);
        vitals->smooth_in_time = vitals->smooth_in_time || !shape_is_stepwise(rate, SLOT_TIME);
        vitals->shifting = vitals->shifting || shape_shifts(model, rate);
        jumps_add_signs(arena, rate, model->age_slot, SLOT_TIME, &signs);
    }
    for (int i = 0; i < signs.count; i++) /* births and densities are not known along the way */
        if (!expr_reads(signs.items[i], model->age_slot + 1, model->first_parameter))
            LIST_PUSH(arena, switches, signs.items[i]);
    for (int s = 0; s < vitals->stages; s++)
        if (vitals->recruits[s])
            vitals->period =
                shape_period(arena, vitals->scenario, vitals->recruits[s], vitals->period);
    vitals->forced =
        vitals->period != 0 || any_reads(vitals->equations, model->equation_count, SLOT_TIME);
    for (int i = 0; i < switches.count; i++)
        if (expr_reads_slot(switches.items[i], SLOT_TIME) &&
            expr_reads_slot(switches.items[i], model->age_slot))
            vitals->moving_jumps = true;
    vitals->switches =
        jump_finder_new(arena, switches, model->first_parameter, vitals->scenario->values);
}

static void find_bumps(Arena *arena, Vitals *vitals, Exprs rates)
{
    const Model *model = vitals->model;
    FeaturePlan plan = {.kinds = FEATURES_SMOOTH,
                        .slot = model->age_slot,
                        .moving_end = SLOT_TIME + 1,
                        .unknown_first = model->age_slot + 1,
                        .unknown_end = model->first_parameter,
                        .depth = DEPTH_ROUNDED_AWAY,
                        .folds = FOLDS_NOTICED};
    vitals->bumps = features_new(arena, rates.items, rates.count, &plan);
    vitals->young = NEW_ARRAY(arena, double, 2 * model->first_parameter);
    vitals->old = vitals->young + model->first_parameter;
}

static void add_slopes(Arena *arena, Vitals *vitals, Exprs *channels, Slope slope, const Expr *flow)
{
    const Model *model = vitals->model;
    const Expr *at_nobody = flow;
    /* Uncoupled, the slopes by density are the rates themselves. */
    int first = vitals->coupled ? 0 : vitals->stages;
    for (slope.by = first; slope.by < vitals->stages + vitals->inputs.count; slope.by++) {
        bool by_density = slope.by < vitals->stages;
        int slot = by_density ? model->stages.items[slope.by].density_slot
                              : vitals->inputs.items[slope.by - vitals->stages];
        if (!expr_reads_slot(flow, slot))
            continue;
        const Expr *derivative = expr_derivative(arena, flow, slot);
        LIST_PUSH(arena, vitals->slopes, slope);
        LIST_PUSH(arena, *channels, derivative);
        if (by_density) {
            vitals->bent =
                vitals->bent || expr_reads(derivative, model->age_slot + 1, model->first_parameter);
            at_nobody = expr_substitute(arena, at_nobody, slot, expr_number(arena, 0));
        }
    }
    if (vitals->coupled && !expr_is_number(shape_fold(arena, vitals->scenario, at_nobody), 0))
        vitals->bent = true;
}

static void differentiate(Arena *arena, Vitals *vitals, Exprs *channels)
{
    for (int s = 0; s < vitals->stages && (vitals->coupled || vitals->responsive); s++) {
        const Expr *rate[VITAL_COUNT];
        for (int v = 0; v < VITAL_COUNT; v++)
            rate[v] = channels->items[v * vitals->stages + s];
        const Expr *density = expr_slot(arena, vitals->model->stages.items[s].density_slot, "u");
        const Expr *deaths = expr_binary(
            arena, OP_MUL, expr_binary(arena, OP_ADD, rate[VITAL_MORTALITY], rate[VITAL_HARVEST]),
            density);
        add_slopes(arena, vitals, channels, (Slope){.stage = s},
                   expr_binary(arena, OP_SUB, rate[VITAL_INFLOW], deaths));
        add_slopes(arena, vitals, channels, (Slope){.stage = s, .of_births = true},
                   expr_binary(arena, OP_MUL, rate[VITAL_FERTILITY], density));
    }
}

Vitals *vitals_new(Arena *arena, const Scenario *scenario, Error *error)
{
    const Model *model = scenario->model;
    if (!model_has(model, HAS_AGE_DENSITY)) {
        error_set(error, NULL, 0, "the model has no [stage] to analyse");
        return NULL;
    }
    Vitals *vitals = NEW(arena, Vitals);
    *vitals = (Vitals){.scenario = scenario, .model = model, .stages = model->stages.count};
    Exprs channels = {0};
    if (!read_stages(arena, vitals, &channels, error) ||
        !find_inputs(arena, vitals, channels, error))
        return NULL;
    legendre_init(&vitals->rule);
    describe_course(arena, vitals, channels);
    find_bumps(arena, vitals, channels);
    differentiate(arena, vitals, &channels);
    vitals->channels = channels.count;
    vitals->rates = machine_new(
        arena, program_compile(arena, channels.items, channels.count, model->first_parameter),
        scenario->values);
    return vitals;
}

void vitals_bind(const Vitals *vitals, const double *values)
{
    for (int k = 0; k < vitals->inputs.count; k++) {
        int slot = vitals->inputs.items[k];
        vitals->rates.registers[slot] = vitals->switches.machine.registers[slot] = values[slot];
        vitals->young[slot] = vitals->old[slot] = values[slot];
    }
}

void vitals_at(const Vitals *vitals, double age, double time, const double *densities,
               double *channels)
{
    double *registers = vitals->rates.registers;
    registers[SLOT_TIME] = time;
    registers[vitals->model->age_slot] = age;
    for (int s = 0; densities && s < vitals->stages; s++)
        registers[vitals->model->stages.items[s].density_slot] = densities[s];
    machine_run(&vitals->rates, channels);
}

#define BLUR 1e-13 /* relative: switches closer than this are one, set apart only by rounding */
#define YOUNGEST_BLURRED 1e-3 /* younger ages have the blur of this one */

static double blur_at(Lifeline course, double age)
{
    return BLUR * (age + fabs(course.born) + YOUNGEST_BLURRED);
}

double vitals_next_switch(const Vitals *vitals, Lifeline course, double from, double to)
{
    const JumpLine line = {.age_slot = vitals->model->age_slot,
                           .time_slot = SLOT_TIME,
                           .born = course.born,
                           .pace = course.pace,
                           .blur = blur_at(course, 0),
                           .relative_blur = BLUR,
                           .looks = vitals->rule.node,
                           .look_count = NODES};
    return jump_finder_next(&vitals->switches, &line, from, to);
}

static void place_ends(const Vitals *vitals, Lifeline course, double from, double to)
{
    vitals->young[SLOT_TIME] = course.born + course.pace * from;
    vitals->old[SLOT_TIME] = course.born + course.pace * to;
    vitals->young[vitals->model->age_slot] = from;
    vitals->old[vitals->model->age_slot] = to;
}

double vitals_resolved_end(const Vitals *vitals, Lifeline course, double from, double to)
{
    double lo = from + blur_at(course, from), hi = to - blur_at(course, to);
    if (!vitals->bumps || lo >= hi)
        return to;
    place_ends(vitals, course, lo, hi);
    double least = NARROWEST_BUMP * to / (hi - lo);
    Resolved resolved = features_resolve(vitals->bumps, vitals->young, vitals->old, least);
    /* The spans find their own way to a pole. */
    return resolved.share < 1 && !resolved.singular ? lo + resolved.share * (hi - lo) : to;
}

bool vitals_are_plain(const Vitals *vitals, double born, double from, double to)
{
    place_ends(vitals, (Lifeline){born, 0}, from, to);
    return !vitals->bumps || features_no_fronts(vitals->bumps, vitals->young, vitals->old);
}

bool vitals_check(const Vitals *vitals, Vital vital, int stage, double age, double value,
                  Error *error)
{
    bool deadly = vital == VITAL_MORTALITY || vital == VITAL_HARVEST;
    bool negative = value < -ROUNDED_BELOW_ZERO && vital != VITAL_INFLOW;
    if (!negative && (isfinite(value) || (deadly && value > 0)))
        return true;
    const Stage *blamed = &vitals->model->stages.items[stage];
    return fail_at(error, formula_of(blamed, vital)->source, "the %s of %s %s at age %s",
                   vital_names[vital], blamed->name, negative ? "is negative" : "has no value",
                   number_text(age, 4).text);
}
