#include "solve/formulas/formulas.h"

#include "solve/equilibria/equilibria.h"
#include "solve/formulas/abridge.h"

#include <math.h>

enum { CHECK_BOXES = 300 };  /* what the proof may examine; it finds the roots long before */
#define CHECK_SECONDS 1.0    /* for all trials */
#define SAME_PLACE 1e-5      /* relative: formulas lose digits to cancellation */
#define FAINT 1e-9           /* of the largest coordinate, or of 1 */
#define CLEAR_OF_BORDER 1e-6 /* of the largest eigenvalue */

ExactRequest formulas_request(const Scenario *scenario)
{
    const Model *model = scenario->model;
    ExactRequest request = {.model = model};
    const bool is_searched =
        model_has(model, HAS_PLAIN_EQUATIONS) && model->variable_count <= EXACT_MAX_VARIABLES;
    const unsigned below_zero = is_searched ? equilibria_below_zero(scenario) : 0;
    for (int slot = 1; is_searched && slot < model->slot_count; slot++) {
        const Quantity *quantity = &model->quantities[slot];
        if (slot <= model->variable_count)
            request.is_signed[slot] = equilibria_range(scenario, below_zero, slot).lo < 0;
        else if (!model->path && !quantity->is_placeholder && !quantity->is_low_end)
            request.values[slot] = quantity->value;
        else
            request.is_signed[slot] = scenario->values[slot] < 0 || scenario->ranges[slot].lo < 0;
    }
    return request;
}

static Scenario scenario_of_trial(const Scenario *given, const ExactRequest *request,
                                  const ExactAnswer *answer, const double *values)
{
    Scenario scenario = *given;
    for (int slot = 1; slot < given->model->slot_count; slot++)
        scenario.value_set[slot] =
            !request->values[slot] || request->values[slot] != given->model->quantities[slot].value;
    for (int i = 0; i < answer->parameters.count; i++)
        scenario_set(&scenario, answer->parameters.items[i]->slot,
                     values[answer->parameters.items[i]->slot]);
    for (int slot = 1; slot < given->model->slot_count; slot++)
        if (request->values[slot] && scenario.value_set[slot])
            scenario_set(&scenario, slot, expr_eval(request->values[slot], scenario.values));
    for (int slot = 1; answer->totals.count > 0 && slot <= answer->variables.count; slot++)
        scenario.values[slot] = 0;
    for (int i = 0; i < answer->totals.count; i++)
        scenario.values[answer->totals.items[i].variable] =
            values[answer->totals.items[i].symbol->slot];
    return scenario;
}

static bool search(Arena *arena, const Scenario *scenario, const ExactAnswer *answer,
                   Equilibria *found)
{
    Range box[EXACT_MAX_VARIABLES + 1] = {0};
    for (int slot = 1; slot <= answer->variables.count; slot++)
        box[slot] =
            (Range){answer->signed_variables >> slot & 1 ? -EQUILIBRIA_REACH : 0, EQUILIBRIA_REACH};
    const Conserved *within = answer->totals.count > 0 ? conserved_find(arena, scenario, 0) : NULL;
    return (within ? within->totals.count : 0) == answer->totals.count &&
           equilibria_find(arena, scenario, &(EquilibriaSearch){box, CHECK_BOXES, within}, found,
                           &(Error){0});
}

static bool is_at(const ExactEquilibrium *formula, const double *values, int count)
{
    double largest = 1;
    for (int v = 0; v < count; v++)
        largest = fmax(largest, fabs(values[v + 1]));
    for (int v = 0; v < count; v++) {
        const double at = expr_eval(formula->at[v], values);
        const double slack = at == 0 || values[v + 1] == 0 ? 0 : FAINT * largest;
        if (!(fabs(at - values[v + 1]) <= SAME_PLACE * fabs(at) + slack))
            return false;
    }
    return true;
}

/* 1 if linearising clearly shows stability, -1 if it clearly shows the opposite, and else 0. */
static int linear_verdict(const ExactAnswer *answer, const Equilibrium *point)
{
    const bool is_map = model_has(answer->model, HAS_WHOLE_STEPS);
    double growth = -INFINITY, largest = is_map;
    for (int i = 0; !point->no_jacobian && i < answer->variables.count - answer->totals.count;
         i++) {
        const Complex z = point->eigenvalues[i];
        if (!isfinite(z.re))
            return 0;
        growth = fmax(growth, is_map ? hypot(z.re, z.im) - 1 : z.re);
        largest = fmax(largest, hypot(z.re, z.im));
    }
    return isfinite(growth) && fabs(growth) > CLEAR_OF_BORDER * largest ? (growth < 0 ? 1 : -1) : 0;
}

/* Whether the solver could have found it. */
static bool is_within_reach(const ExactEquilibrium *formula, const double *values, int count)
{
    for (int v = 0; v < count; v++) {
        const double size = fabs(expr_eval(formula->at[v], values));
        if (size > 1 / FAINT || (size < FAINT && !expr_is_number(formula->at[v], 0)))
            return false;
    }
    return formula->unknowns.count == 0 && formula->verdict != EXACT_NO_SLOPE;
}

typedef struct {
    bool misplaced[EXACT_MAX_EQUILIBRIA], misjudged[EXACT_MAX_EQUILIBRIA];
    bool has_missed;
} Contradictions;

static void compare(const ExactAnswer *answer, Scenario *trial, const Equilibria *found,
                    Contradictions *against)
{
    const int count = answer->variables.count;
    bool met[EXACT_MAX_EQUILIBRIA] = {0};
    for (const Equilibrium *point = found->list.items; point < LIST_END(found->list); point++) {
        for (int v = 0; v < count; v++)
            trial->values[v + 1] = point->at[v];
        int matches = 0, match = 0;
        for (int i = 0; i < answer->equilibria.count; i++) {
            const ExactEquilibrium *formula = &answer->equilibria.items[i];
            if (is_at(formula, trial->values, count) &&
                expr_eval(formula->exists, trial->values) != 0 &&
                (matches == 0 || formula->unknowns.count == 0)) {
                met[match = i] = true;
                matches++;
            }
        }
        against->has_missed = against->has_missed || (matches == 0 && !point->no_jacobian);
        const ExactEquilibrium *formula = matches == 1 ? &answer->equilibria.items[match] : NULL;
        if (formula && formula->stable && formula->unknowns.count == 0 &&
            linear_verdict(answer, point) ==
                (expr_eval(formula->stable, trial->values) != 0 ? -1 : 1))
            against->misjudged[match] = true;
    }
    for (int i = 0; i < answer->equilibria.count && found->complete && !found->continuum; i++) {
        const ExactEquilibrium *formula = &answer->equilibria.items[i];
        if (!met[i] && expr_eval(formula->exists, trial->values) != 0 &&
            is_within_reach(formula, trial->values, count))
            against->misplaced[i] = true;
    }
}

static void withdraw(Arena *arena, const Contradictions *against, ExactAnswer *answer)
{
    const int count = answer->equilibria.count;
    answer->equilibria.count = 0;
    for (int i = 0; i < count; i++) {
        ExactEquilibrium formula = answer->equilibria.items[i];
        if (against->misplaced[i]) {
            WORK_LINE(arena, &answer->notes, 0,
                      "a formula failed its check against the numerical solver, and is left out",
                      NULL);
            answer->complete = false;
            continue;
        }
        if (against->misjudged[i]) {
            WORK_LINE(arena, &answer->notes, 0,
                      "a test of stability failed its check against the numerical solver, and is "
                      "left out",
                      NULL);
            formula.verdict = EXACT_UNJUDGED;
            formula.stable = formula.trace = formula.determinant = NULL;
            formula.more_eigenvalues += formula.eigenvalues.count;
            formula.eigenvalues.count = formula.steps.count = formula.jacobian.count = 0;
        }
        answer->equilibria.items[answer->equilibria.count++] = formula;
    }
    if (against->has_missed && answer->complete)
        WORK_LINE(arena, &answer->notes, 0,
                  "the numerical solver finds an equilibrium that these formulas miss", NULL);
    answer->complete = answer->complete && !against->has_missed;
}

void formulas_check(Arena *arena, const Scenario *scenario, const ExactRequest *request,
                    ExactAnswer *answer)
{
    Contradictions against = {0};
    const double deadline = processor_seconds() + CHECK_SECONDS;
    int checked = 0;
    for (int i = 0; i < answer->trials.count; i++) {
        Arena *scratch = arena_new();
        Scenario trial = scenario_of_trial(scenario, request, answer, answer->trials.items[i]);
        trial.deadline = deadline;
        Equilibria found;
        if (search(scratch, &trial, answer, &found)) {
            compare(answer, &trial, &found, &against);
            checked++;
        }
        arena_free(scratch);
    }
    withdraw(arena, &against, answer);
    if (checked == 0)
        WORK_LINE(arena, &answer->notes, 0, "the numerical solver could not check these formulas",
                  NULL);
}

bool formulas_find(Arena *arena, const Scenario *scenario, const ExactRequest *request,
                   ExactAnswer *answer, Error *error)
{
    if (!exact_solve(arena, request, answer, error))
        return false;
    formulas_check(arena, scenario, request, answer);
    for (int v = 0; v < answer->variables.count; v++)
        if (scenario->range_set[v + 1] && scenario->ranges[v + 1].lo >= 0)
            WORK_LINE(arena, &answer->notes, 0,
                      "the range of $ is not used: formulas take in every value from 0 up",
                      answer->variables.items[v]);
    formulas_abridge(arena, request, answer);
    return true;
}
