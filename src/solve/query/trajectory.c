/* Questions about a model's course through time (docs/methods/trajectories.md). */
#include "solve/query/timecourse.h"
#include "solve/query/value.h"

#include <math.h>

#define FADING 1e-250 /* what passes through here reaches 0 only for want of smaller numbers */

static const Expr *subject(Study *study, const Expr *call, Error *error)
{
    return query_along_run(study, call->args[0], error);
}

/* Leaves `*time` alone if the argument is not given. */
static bool read_time(Study *study, const Expr *call, int index, double *time, Error *error)
{
    double start = study->scenario.values[SLOT_TIME];
    if (index < call->count && !query_value(study, call->args[index], time, error))
        return false;
    if (*time < start)
        return fail(error, "%s() asks about t = %s, before the start at t = %s", call->name,
                    number_text(*time, 6).text, number_text(start, 6).text);
    if (isinf(*time))
        return fail(error, "%s() needs a finite time", call->name);
    return true;
}

/* An end is NAN if it is the time of something that never happens. */
static bool read_window(Study *study, const Expr *call, Range *window, Error *error)
{
    *window = study->scenario.ranges[SLOT_TIME];
    if (!read_time(study, call, 1, &window->lo, error) ||
        !read_time(study, call, 2, &window->hi, error))
        return false;
    if (window->lo > window->hi)
        return fail(error, "%s() looks from t = %s to t = %s, which is backward", call->name,
                    number_text(window->lo, 6).text, number_text(window->hi, 6).text);
    return true;
}

static bool answer_at(Study *study, const Expr *call, double *value, Error *error)
{
    const Expr *formula = subject(study, call, error);
    double end = study->scenario.ranges[SLOT_TIME].hi, time = end;
    if (!formula || !read_time(study, call, 1, &time, error))
        return false;
    *value = NAN;
    if (time != end)
        return isnan(time) || timecourse_at(study, formula, time, value, error);
    /* The plot has most likely been here already. */
    Arena *arena = arena_new();
    TimeCourse course;
    bool solved = timecourse_until(arena, study, formula, end, &course, error);
    if (solved)
        *value = timecourse_value(&course, end);
    arena_free(arena);
    return solved;
}

static bool answer_extreme(Study *study, const Expr *call, double *value, Error *error)
{
    const bool lowest = query_part(call) & EXTREME_LOWEST;
    const Expr *formula = subject(study, call, error);
    Range window;
    Moment peak = {NAN, NAN};
    if (!formula || !read_window(study, call, &window, error))
        return false;
    if (lowest)
        formula = expr_unary(study->arena, OP_NEG, formula);
    bool found =
        isnan(window.lo + window.hi) || timecourse_peak(study, formula, window, &peak, error);
    if (lowest)
        peak.value = 0 - peak.value;
    *value = query_part(call) & EXTREME_PLACE ? peak.time : peak.value;
    return found;
}

static bool answer_when(Study *study, const Expr *call, double *value, Error *error)
{
    Op op = expr_unnamed(call->args[0])->op;
    if ((op < OP_LT || op > OP_OR) && op != OP_NOT && op != OP_PULSE && op != OP_STEP)
        return fail(error, "when() needs a condition, such as N = 100 or N > 100");
    const Expr *condition = subject(study, call, error);
    return condition && timecourse_when(study, condition, value, error);
}

static bool answer_period(Study *study, const Expr *call, double *value, Error *error)
{
    const Expr *formula = subject(study, call, error);
    return formula && timecourse_period(study, formula, value, error);
}

enum { WINDOW_MEAN, WINDOW_TOTAL };

static bool over_window(Study *study, const Expr *call, double *value, Error *error)
{
    const Expr *formula = subject(study, call, error);
    Range window;
    *value = NAN;
    if (!formula || !read_window(study, call, &window, error))
        return false;
    if (isnan(window.lo + window.hi))
        return true;
    return query_part(call) == WINDOW_MEAN ? timecourse_mean(study, formula, window, value, error)
                                           : timecourse_total(study, formula, window, value, error);
}

static bool answer_extinction_time(Study *study, const Expr *call, double *value, Error *error)
{
    const Expr *stock = subject(study, call, error);
    const Trajectory *trajectory = stock ? study_trajectory(study, error) : NULL;
    if (!trajectory)
        return false;
    for (int i = 0; i < trajectory->extinctions.count && stock->op == OP_SLOT; i++)
        if (trajectory->extinctions.items[i].slot == stock->slot) {
            *value = trajectory->extinctions.items[i].time;
            return true;
        }
    const double *values = trajectory_values(study->arena, trajectory, &study->scenario, stock);
    *value = NAN;
    for (int row = 0; row < trajectory->count && !(values[row] <= 0); row++)
        if (values[row] < FADING)
            return true;
    const Expr *gone = expr_binary(study->arena, OP_LE, stock, expr_number(study->arena, 0));
    return timecourse_when(study, gone, value, error);
}

static bool answer_rate(Study *study, const Expr *call, double *value, Error *error)
{
    const Model *model = study->scenario.model;
    int slot = query_slot(call, 0, error);
    if (slot < 0)
        return false;
    if (slot == SLOT_TIME || slot > model->equation_count)
        return fail(error, "rate() needs a variable that has an equation");
    return query_value(study, model->equations[slot - 1].expr, value, error);
}

const Query trajectory_queries[] = {
    {"at", 2, 2, HAS_DYNAMICS, answer_at, 0},
    {"final", 1, 1, HAS_DYNAMICS, answer_at, 0},
    {"peak", 1, 3, HAS_DYNAMICS, answer_extreme, 0},
    {"trough", 1, 3, HAS_DYNAMICS, answer_extreme, EXTREME_LOWEST},
    {"peak_time", 1, 3, HAS_DYNAMICS, answer_extreme, EXTREME_PLACE},
    {"trough_time", 1, 3, HAS_DYNAMICS, answer_extreme, EXTREME_LOWEST | EXTREME_PLACE},
    {"when", 1, 1, HAS_DYNAMICS, answer_when, 0},
    {"period", 1, 1, HAS_DYNAMICS, answer_period, 0},
    {"mean", 1, 3, HAS_DYNAMICS, over_window, WINDOW_MEAN},
    {"accumulated", 1, 3, HAS_DYNAMICS, over_window, WINDOW_TOTAL},
    {"extinction_time", 1, 1, HAS_DYNAMICS, answer_extinction_time, 0},
    {"rate", 1, 1, HAS_RATES, answer_rate, 0},
    {0},
};
