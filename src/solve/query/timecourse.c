/* Values, first times and integrals along a trajectory. For a flow the solver itself stops at the
 * condition and carries the integral as one more equation, so both are as right as the flow. For
 * stages, rows are joined by straight lines, which is second order like their solver. */
#include "solve/query/timecourse.h"
#include "solve/kinds.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define COARSE_NOISE 1e-6 /* relative error of a coarse run */
#define RUN_NOISE 1e-10   /* and of a full one */
#define FADED 1e-200      /* a gap that has all but underflowed */
#define CLOSED_GAP 1e-3   /* of the first gap: one that was always tiny has not crept shut */

/* A run cut short by the limit on work says nothing of what comes later. */
static bool read_course(Arena *arena, const Scenario *scenario, const Trajectory *trajectory,
                        const Expr *formula, TimeCourse *course, Error *error)
{
    if (trajectory->ending == ENDING_OUT_OF_WORK)
        return fail(error, "the solver reached its limit on work at t = %s",
                    number_text(trajectory->end_time, 6).text);
    *course = (TimeCourse){trajectory, trajectory_values(arena, trajectory, scenario, formula),
                           trajectory->count};
    return true;
}

static bool solve(Arena *arena, const Scenario *scenario, const Expr *formula,
                  const Itinerary *itinerary, TimeCourse *course, Error *error)
{
    Trajectory *trajectory = NEW(arena, Trajectory);
    return trajectory_solve(arena, scenario, itinerary, trajectory, error) &&
           read_course(arena, scenario, trajectory, formula, course, error);
}

bool timecourse_along(Arena *arena, const Study *study, const Expr *formula,
                      const Itinerary *itinerary, TimeCourse *course, Error *error)
{
    return solve(arena, &study->scenario, formula, itinerary, course, error);
}

bool timecourse_until(Arena *arena, Study *study, const Expr *formula, double end,
                      TimeCourse *course, Error *error)
{
    if (end > study->scenario.ranges[SLOT_TIME].hi) {
        Scenario longer = study->scenario;
        longer.ranges[SLOT_TIME].hi = end;
        return solve(arena, &longer, formula, &(Itinerary){0}, course, error);
    }
    const Trajectory *trajectory = study_trajectory(study, error);
    return trajectory && read_course(arena, &study->scenario, trajectory, formula, course, error);
}

double timecourse_time(const TimeCourse *course, int row)
{
    return course->trajectory->rows[(size_t)row * course->trajectory->width];
}

double timecourse_value(const TimeCourse *course, double time)
{
    int row = 0;
    while (row + 1 < course->count && timecourse_time(course, row + 1) <= time)
        row++;
    if (course->count == 0 || (row + 1 == course->count && course->trajectory->ending &&
                               time > timecourse_time(course, row)))
        return NAN;
    if (course->trajectory->discrete || row + 1 == course->count)
        return course->values[row];
    double before = timecourse_time(course, row), after = timecourse_time(course, row + 1);
    double change = course->values[row + 1] - course->values[row];
    return course->values[row] + (time > before ? change * (time - before) / (after - before) : 0);
}

static bool has_dense_output(const Study *study)
{
    return model_has(study->scenario.model, HAS_DENSE_OUTPUT);
}

bool timecourse_at(Study *study, const Expr *formula, double time, double *value, Error *error)
{
    Arena *arena = arena_new();
    TimeCourse course;
    Itinerary itinerary = {.times = &time, .time_count = 1};
    bool solved = timecourse_along(arena, study, formula, &itinerary, &course, error);
    *value = solved && course.count > 0 ? course.values[0] : NAN;
    arena_free(arena);
    return solved;
}

static bool is_comparison(const Expr *expr)
{
    return expr->op >= OP_LT && expr->op <= OP_EQ;
}

/* A level that is only ever approached, as K is by the logistic curve, comes to be "reached" when
 * the gap falls below the error. Shortly before a true arrival the gap is still plain to see. */
static bool check_arrival(Study *study, const Expr *comparison, double *time, Error *error)
{
    double start = study->scenario.values[SLOT_TIME], a, b;
    double before = *time - 0.05 * (*time - start);
    if (!(*time > start) || !is_comparison(comparison))
        return true;
    if (!timecourse_at(study, comparison->args[0], before, &a, error) ||
        !timecourse_at(study, comparison->args[1], before, &b, error))
        return false;
    double first_a = expr_eval(comparison->args[0], study->scenario.values);
    double first_b = expr_eval(comparison->args[1], study->scenario.values);
    double noise =
        (study->scenario.coarse ? COARSE_NOISE : RUN_NOISE) * fmax(fabs(a), fabs(b)) + FADED;
    if (fabs(a - b) < noise && fabs(a - b) < CLOSED_GAP * fabs(first_a - first_b) && before > start)
        *time = NAN;
    return true;
}

static bool flow_when(Arena *arena, Study *study, const Expr *condition, double *time, Error *error)
{
    TimeCourse course;
    Itinerary itinerary = {
        .times = &study->scenario.ranges[SLOT_TIME].hi, .time_count = 1, .goal = condition};
    if (!timecourse_along(arena, study, condition, &itinerary, &course, error))
        return false;
    *time = course.trajectory->arrived ? course.trajectory->end_time : NAN;
    return check_arrival(study, condition, time, error);
}

/* On the straight line from the row before `row`. */
static double time_between(const Scenario *scenario, const TimeCourse *course,
                           const Expr *condition, int row)
{
    int width = course->trajectory->width;
    const double *after = course->trajectory->rows + (size_t)row * width, *before = after - width;
    double values[MODEL_MAX_SLOTS];
    memcpy(values, scenario->values, sizeof values);
    Bisection share = {0, 1, .absolute = DBL_EPSILON};
    while (bisection_next(&share)) {
        for (int slot = 0; slot < width; slot++)
            values[slot] = before[slot] + share.middle * (after[slot] - before[slot]);
        bisection_narrow(&share, expr_eval(condition, values) != 0);
    }
    return before[SLOT_TIME] + share.far * (after[SLOT_TIME] - before[SLOT_TIME]);
}

static bool rows_when(Arena *arena, Study *study, const Expr *condition, double *time, Error *error)
{
    TimeCourse course;
    if (!timecourse_until(arena, study, condition, -INFINITY, &course, error))
        return false;
    int row = 0;
    while (row < course.count && !(fabs(course.values[row]) > 0))
        row++;
    if (row == course.count)
        *time = NAN;
    else if (row == 0 || course.trajectory->discrete)
        *time = timecourse_time(&course, row);
    else
        *time = time_between(&study->scenario, &course, condition, row);
    return true;
}

/* Turns a = b into a >= b or a <= b, by the side on which it starts. */
static const Expr *approach(Arena *arena, Study *study, const Expr *equality, Error *error)
{
    const Expr *a = equality->args[0], *b = equality->args[1];
    const Expr *gap = expr_binary(arena, OP_SUB, a, b);
    double first;
    if (!timecourse_at(study, gap, study->scenario.values[SLOT_TIME], &first, error))
        return NULL;
    return expr_binary(arena, first < 0 ? OP_GE : OP_LE, a, b);
}

bool timecourse_when(Study *study, const Expr *condition, double *time, Error *error)
{
    Arena *arena = arena_new();
    condition = expr_unnamed(condition);
    if (condition->op == OP_EQ)
        condition = approach(arena, study, condition, error);
    bool solved =
        condition && (has_dense_output(study) ? flow_when(arena, study, condition, time, error)
                                              : rows_when(arena, study, condition, time, error));
    arena_free(arena);
    return solved;
}

/* The integrand is 0 before the window, so that no large earlier part need be subtracted. */
static bool flow_total(Arena *arena, const Study *study, const Expr *formula, Range window,
                       double *total, Error *error)
{
    const Expr *begun =
        expr_binary(arena, OP_GE, expr_slot(arena, SLOT_TIME, "t"), expr_number(arena, window.lo));
    const Expr *within = expr_if(arena, begun, formula, expr_number(arena, 0));
    Itinerary itinerary = {.times = &window.hi, .time_count = 1};
    itinerary.integrand = window.lo > study->scenario.values[SLOT_TIME] ? within : formula;
    TimeCourse course;
    if (!timecourse_along(arena, study, formula, &itinerary, &course, error))
        return false;
    *total = course.count > 0 ? course.trajectory->integral : NAN;
    return true;
}

static double area_under(const TimeCourse *course, Range window)
{
    Moment last = {window.lo, timecourse_value(course, window.lo)};
    double area = 0;
    for (int row = 0; row < course->count && timecourse_time(course, row) <= window.hi; row++) {
        Moment next = {timecourse_time(course, row), course->values[row]};
        if (next.time > window.lo) {
            area += (next.time - last.time) * (next.value + last.value) / 2;
            last = next;
        }
    }
    return area + (window.hi - last.time) * (timecourse_value(course, window.hi) + last.value) / 2;
}

static double sum_of_steps(const TimeCourse *course, Range window, bool mean)
{
    double sum = 0, steps = 0;
    for (int row = 0; row < course->count; row++) {
        double time = timecourse_time(course, row);
        if (time >= window.lo && (time < window.hi || (mean && time == window.hi))) {
            sum += course->values[row];
            steps++;
        }
    }
    if (course->trajectory->ending && course->trajectory->end_time < window.hi)
        return NAN;
    return mean ? sum / steps : sum;
}

static bool add_up(Study *study, const Expr *formula, Range window, bool mean, double *result,
                   Error *error)
{
    Arena *arena = arena_new();
    TimeCourse course;
    const bool discrete = model_has(study->scenario.model, HAS_WHOLE_STEPS);
    const bool dense = has_dense_output(study);
    bool solved = dense ? flow_total(arena, study, formula, window, result, error)
                        : timecourse_until(arena, study, formula, window.hi, &course, error);
    if (solved && !dense)
        *result = discrete ? sum_of_steps(&course, window, mean) : area_under(&course, window);
    if (solved && mean && !discrete)
        *result /= window.hi - window.lo;
    arena_free(arena);
    return solved;
}

bool timecourse_total(Study *study, const Expr *formula, Range window, double *total, Error *error)
{
    return add_up(study, formula, window, false, total, error);
}

bool timecourse_mean(Study *study, const Expr *formula, Range window, double *mean, Error *error)
{
    if (window.lo == window.hi)
        return timecourse_at(study, formula, window.lo, mean, error);
    return add_up(study, formula, window, true, mean, error);
}
