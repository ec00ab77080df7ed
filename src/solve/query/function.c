#include "solve/query/function.h"

#include "solve/fit/fit.h"

#include <math.h>
#include <string.h>

#define QUERY_STEP 2e-3         /* relative, for the slope of a formula with queries */
#define QUERY_STEP_AT_ZERO 1e-4 /* of the range */

/* Of a formula with its parameters and slopes written out, which can double it at every turn. */
enum { MAX_WRITTEN_OUT = 10 * EXPR_MAX_SIZE };
enum { WORK_BETWEEN_LOOKS = 200000, INTERVAL_WORK = 8 };

/* Writes out the parameters that follow `slot`, so that the formula shows all its dependence. */
static const Expr *write_out(const Study *study, const Expr *formula, int slot)
{
    const Model *model = study->scenario.model;
    bool follows[MODEL_MAX_SLOTS] = {0};
    Integers followers = {0};
    for (int i = 0; i < model->order.count; i++) {
        int other = model->order.items[i];
        const Expr *value = model->quantities[other].value;
        if (other == slot || study->scenario.value_set[other] || value->op == OP_NUMBER)
            continue;
        follows[other] = expr_reads_slot(value, slot);
        for (int j = 0; j < followers.count && !follows[other]; j++)
            follows[other] = expr_reads_slot(value, followers.items[j]);
        if (follows[other])
            LIST_PUSH(study->arena, followers, other);
    }
    for (int j = followers.count - 1; j >= 0; j--)
        formula = expr_substitute(study->arena, formula, followers.items[j],
                                  model->quantities[followers.items[j]].value);
    return formula;
}

/* A fit does not depend on its own guesses, nor on what the data supply. */
static bool fit_ignores(const Study *study, int slot)
{
    Observations observations;
    Error ignored;
    if (!study_observe(study, &observations, &ignored))
        return false;
    for (int i = 0; i < observations.inputs.count; i++)
        if (observations.inputs.items[i].slot == slot)
            return true;
    return integers_find(study->free, slot) >= 0;
}

static bool is_constant(const Study *study, const Expr *call, int slot)
{
    static const char *const about_fit[] = {"fitted", "stderr", "fitted_rss", "aic", NULL};
    static const char *const searches[] = {"root", "maximum", "minimum", "argmax", "argmin", NULL};
    if (words_include(call->name, about_fit))
        return fit_ignores(study, slot) &&
               (strcmp(call->name, "fitted") != 0 ||
                !(call->args[0]->has_query || expr_reads_slot(call, slot)));
    return words_include(call->name, searches) && call->args[1]->op == OP_SLOT &&
           call->args[1]->slot == slot && call->count == 4 && !call->args[2]->has_query &&
           !call->args[3]->has_query && !expr_reads_slot(call->args[2], slot) &&
           !expr_reads_slot(call->args[3], slot);
}

/* fitted(F) along x is F with the fitted numbers in it: one fit, not one for each x. */
static const Expr *with_fitted_values(Study *study, const Expr *formula, Function *function)
{
    const Fit *fit = study_fit(study, function->error);
    function->failed = !fit;
    for (int j = 0; fit && j < fit->estimates.count; j++) {
        const Estimate *estimate = &fit->estimates.items[j];
        formula = expr_substitute(study->arena, write_out(study, formula, estimate->slot),
                                  estimate->slot, expr_number(study->arena, estimate->value));
    }
    return formula;
}

/* Stays out of the arguments of other queries, which are answered for other values. */
static const Expr *simplify(Study *study, const Expr *node, Function *function)
{
    if (!node->has_query || function->failed)
        return node;
    int slot = function->slot;
    if (node->op != OP_QUERY) {
        const Expr *args[3] = {0};
        for (int i = 0; i < node->count; i++)
            args[i] = simplify(study, node->args[i], function);
        return expr_node(study->arena, node, args);
    }
    if (is_constant(study, node, slot)) {
        double value = NAN;
        function->failed = !query_value(study, node, &value, function->error);
        return expr_number(study->arena, value);
    }
    if (strcmp(node->name, "fitted") == 0 && !node->args[0]->has_query &&
        integers_find(study->free, slot) < 0 && fit_ignores(study, slot))
        return with_fitted_values(study, node->args[0], function);
    if (strcmp(node->name, "slope") == 0 && node->count == 2 && node->args[1]->op == OP_SLOT &&
        !node->args[0]->has_query) {
        int by = node->args[1]->slot;
        return expr_derivative(study->arena, write_out(study, node->args[0], by), by);
    }
    return node;
}

static bool is_too_large(Function *function, const Expr *formula)
{
    if (formula->size > MAX_WRITTEN_OUT && !function->failed)
        function->failed = !fail(function->error,
                                 "with its parameters and slopes written out, this formula has "
                                 "more than %d parts",
                                 MAX_WRITTEN_OUT);
    return function->failed;
}

Function function_of(Study *study, const Expr *formula, int slot, Error *error)
{
    Function function = {.study = study, .slot = slot, .error = error};
    memcpy(function.values, study->scenario.values, sizeof function.values);
    formula = simplify(study, formula, &function);
    function.formula = function.failed ? NULL : query_at_start(study, formula, slot, error);
    function.failed = !function.formula;
    if (function.failed)
        function.formula = expr_number(study->arena, NAN);
    if (!function.formula->has_query)
        function.formula = write_out(study, function.formula, slot);
    if (is_too_large(&function, function.formula))
        function.formula = expr_number(study->arena, NAN);
    return function;
}

static void count_work(Function *function, int work)
{
    function->work += work;
    if (function->work > WORK_BETWEEN_LOOKS && !function->failed) {
        function->work = 0;
        function->failed = scenario_overdue(&function->study->scenario, function->error);
    }
}

Interval function_over(Function *function, Interval x, unsigned *flaws)
{
    if (!function->box) {
        function->box = NEW_ARRAY(function->study->arena, Interval, MODEL_MAX_SLOTS);
        for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
            function->box[slot] = interval_point(function->values[slot]);
    }
    count_work(function, INTERVAL_WORK * function->formula->size);
    function->box[function->slot] = x;
    return function->failed ? INTERVAL_EMPTY
                            : interval_eval(function->formula, function->box, flaws);
}

double function_at(Function *function, double x)
{
    count_work(function, function->formula->size);
    if (function->failed)
        return NAN;
    if (!function->formula->has_query) {
        function->values[function->slot] = x;
        return expr_eval(function->formula, function->values);
    }
    double value = NAN;
    function->failed = scenario_abandoned(&function->study->scenario, NAN, function->error) ||
                       !query_value_at(function->study, function->formula, function->slot, x,
                                       &value, function->error);
    return function->failed ? NAN : value;
}

double function_slope(Function *function, double x)
{
    if (!function->formula->has_query) {
        function->values[function->slot] = x;
        const Expr *slope =
            expr_derivative(function->study->arena, function->formula, function->slot);
        return is_too_large(function, slope) ? NAN : expr_eval(slope, function->values);
    }
    /* A wide step, because a solver's answer is good to a few digits only. */
    Range range = scenario_range(&function->study->scenario, function->slot);
    double step = x != 0 ? QUERY_STEP * fabs(x) : QUERY_STEP_AT_ZERO * (range.hi - range.lo);
    double near = function_at(function, x + step) - function_at(function, x - step);
    double far = function_at(function, x + 2 * step) - function_at(function, x - 2 * step);
    return (8 * near - far) / (12 * step);
}
