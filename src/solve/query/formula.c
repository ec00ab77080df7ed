/* Questions about any formula: its roots, extremes, slope and integral, and its value elsewhere. */
#include "solve/query/function.h"

#include <math.h>

/* "a = b", and any other comparison, changes where a - b does. */
static const Expr *as_difference(Arena *arena, const Expr *formula)
{
    const Expr *bare = expr_unnamed(formula);
    if (bare->op >= OP_LT && bare->op <= OP_NE)
        return expr_binary(arena, OP_SUB, bare->args[0], bare->args[1]);
    return formula;
}

static bool read_limits(Study *study, const Expr *call, Range *limits, Error *error)
{
    return query_value(study, call->args[2], &limits->lo, error) &&
           query_value(study, call->args[3], &limits->hi, error);
}

/* Reads (f, x[, lo, hi]), and returns the slot of x or -1. A limit that never happens is NAN. */
static int read_search(Study *study, const Expr *call, Range *range, Error *error)
{
    int slot = query_slot(call, 1, error);
    if (slot < 0)
        return -1;
    *range = scenario_range(&study->scenario, slot);
    if (call->count == 3) {
        error_set(error, NULL, 0, "%s takes both ends of a range, or neither: %s(f, x, lo, hi)",
                  call->name, call->name);
        return -1;
    }
    if (call->count == 4 && !read_limits(study, call, range, error))
        return -1;
    if (range->lo > range->hi || isinf(range->hi - range->lo)) {
        error_set(error, NULL, 0, "%s needs a finite range from low to high, not %s..%s",
                  call->name, number_text(range->lo, 6).text, number_text(range->hi, 6).text);
        return -1;
    }
    return slot;
}

static bool answer_root(Study *study, const Expr *call, double *value, Error *error)
{
    Range range;
    int slot = read_search(study, call, &range, error);
    if (slot < 0)
        return false;
    Function function = function_of(study, as_difference(study->arena, call->args[0]), slot, error);
    *value = range.lo <= range.hi ? function_root(&function, range) : NAN;
    return !function.failed;
}

static bool answer_extreme(Study *study, const Expr *call, double *value, Error *error)
{
    Range range;
    int slot = read_search(study, call, &range, error);
    if (slot < 0)
        return false;
    Function function = function_of(study, call->args[0], slot, error);
    Extreme extreme = {NAN, NAN};
    if (range.lo <= range.hi)
        extreme = function_extreme(&function, range, query_part(call) & EXTREME_LOWEST ? -1 : 1);
    *value = query_part(call) & EXTREME_PLACE ? extreme.at : extreme.value;
    return !function.failed;
}

static bool answer_slope(Study *study, const Expr *call, double *value, Error *error)
{
    int slot = query_slot(call, 1, error);
    if (slot < 0)
        return false;
    double x = study->scenario.values[slot];
    if (call->count == 3 && !query_value(study, call->args[2], &x, error))
        return false;
    Function function = function_of(study, call->args[0], slot, error);
    *value = isnan(x) ? NAN : function_slope(&function, x);
    return !function.failed;
}

static bool answer_integral(Study *study, const Expr *call, double *value, Error *error)
{
    Range limits;
    int slot = query_slot(call, 1, error);
    if (slot < 0 || !read_limits(study, call, &limits, error))
        return false;
    Function function = function_of(study, call->args[0], slot, error);
    *value = function_integral(&function, limits.lo, limits.hi);
    return !function.failed;
}

/* Every value is worked out before any is set, so with(f, a, b, b, a) swaps two. */
static bool answer_with(Study *study, const Expr *call, double *value, Error *error)
{
    if (call->count % 2 == 0)
        return fail(error,
                    "with takes a formula and then names and values in pairs: with(f, r, 2)");
    Arena *scratch = arena_new();
    Study *other = study_fork(scratch, study);
    bool ok = true, known = true;
    for (int i = 1; i < call->count && ok; i += 2) {
        int slot = query_slot(call, i, error);
        double setting = NAN;
        ok = slot >= 0 && query_value(study, call->args[i + 1], &setting, error);
        known = known && !isnan(setting);
        if (ok)
            scenario_set(&other->scenario, slot, setting);
    }
    *value = NAN;
    ok = ok && (!known || query_value(other, call->args[0], value, error));
    arena_free(scratch);
    return ok;
}

const Query formula_queries[] = {
    {"root", 2, 4, 0, answer_root, 0},
    {"maximum", 2, 4, 0, answer_extreme, 0},
    {"minimum", 2, 4, 0, answer_extreme, EXTREME_LOWEST},
    {"argmax", 2, 4, 0, answer_extreme, EXTREME_PLACE},
    {"argmin", 2, 4, 0, answer_extreme, EXTREME_LOWEST | EXTREME_PLACE},
    {"slope", 2, 3, 0, answer_slope, 0},
    {"integral", 4, 4, 0, answer_integral, 0},
    {"with", 3, 21, 0, answer_with, 0},
    {0},
};
