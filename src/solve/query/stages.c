/* Questions about the ages within a stage, each answered by a run up to the time it names. */
#include "solve/stages/stages.h"
#include "solve/query/value.h"

#include <math.h>

static const double SMALL_SHARE = 0.05; /* of a stage: smaller counts have its absolute error */

typedef enum { COUNT_BETWEEN, SHARE_BETWEEN, MEAN_AGE, BIRTHS, CATCH } AgeMeasure;

typedef struct {
    AgeMeasure measure;
    int stage;
    double numbers[3]; /* the arguments after the stage */
    double answers[2]; /* by time; NAN if the run ends before it */
    Gauge gauge;
} AgeQuery;

static bool read_arguments(Study *study, const Expr *call, AgeQuery *question, Error *error)
{
    const Model *model = study->scenario.model;
    const Expr *first = expr_unnamed(call->args[0]);
    question->stage = -1;
    for (int s = 0; s < model->stages.count; s++)
        if (first->op == OP_SLOT && first->slot == model->stages.items[s].total_slot)
            question->stage = s;
    if (question->stage < 0)
        return fail(error, "%s needs a stage first, such as %s", call->name,
                    model->stages.items[0].name);
    for (int i = 1; i < call->count; i++)
        if (!query_value(study, call->args[i], &question->numbers[i - 1], error))
            return false;
    return true;
}

static double read_between(AgeQuery *question, const Snapshot *snapshot)
{
    double total, count = NAN;
    snapshot_count(snapshot, question->stage, (const double[]){0, INFINITY}, 1, &total);
    if (question->numbers[0] <= question->numbers[1])
        snapshot_count(snapshot, question->stage, question->numbers, 1, &count);
    if (question->measure == SHARE_BETWEEN) {
        question->gauge.least = SMALL_SHARE;
        return count / total;
    }
    question->gauge.least = SMALL_SHARE * total;
    return total > 0 ? count : 0;
}

static double read_measure(AgeQuery *question, const Snapshot *snapshot)
{
    switch (question->measure) {
    case MEAN_AGE:
        return snapshot_mean_age(snapshot, question->stage);
    case BIRTHS:
        return snapshot_births(snapshot, question->stage);
    case CATCH:
        return snapshot_catch(snapshot, question->stage);
    default:
        return read_between(question, snapshot);
    }
}

static void look(void *context, int index, const Snapshot *snapshot)
{
    AgeQuery *question = context;
    question->answers[index] = read_measure(question, snapshot);
    question->gauge.value = question->answers[index] - (index > 0 ? question->answers[0] : 0);
}

static bool ask(Study *study, const Expr *call, AgeQuery *question, const double *times, int count,
                Error *error)
{
    double start = study->scenario.values[SLOT_TIME];
    question->answers[0] = question->answers[1] = NAN;
    if (isnan(times[0]) || isnan(times[count - 1])) /* a time that never came */
        return true;
    if (times[0] < start || isinf(times[count - 1]))
        return fail(error, "%s needs a finite time from the start on, which is t = %s", call->name,
                    number_text(start, 6).text);
    Trajectory trajectory;
    StagesPlan plan = {times, count, look, question, 0, &question->gauge};
    if (!stages_simulate(study->arena, &study->scenario, &plan, &trajectory, error))
        return false;
    for (int i = trajectory.count; i < count; i++)
        question->answers[i] = NAN;
    return true;
}

/* For the queries whose last argument is the time. */
static bool ask_at(Study *study, const Expr *call, double *value, Error *error)
{
    AgeQuery question = {.measure = (AgeMeasure)query_part(call)};
    if (!read_arguments(study, call, &question, error))
        return false;
    if (call->count == 4 && question.numbers[0] > question.numbers[1])
        return fail(error, "%s needs the lower age first", call->name);
    if (!ask(study, call, &question, &question.numbers[call->count - 2], 1, error))
        return false;
    *value = question.answers[0];
    return true;
}

static bool catch_of(Study *study, const Expr *call, double *value, Error *error)
{
    Range span = study->scenario.ranges[SLOT_TIME];
    AgeQuery question = {.measure = CATCH, .numbers = {span.lo, span.hi}};
    if (call->count == 2)
        return fail(error, "catch takes a stage alone, or a stage and two times");
    if (!read_arguments(study, call, &question, error))
        return false;
    if (question.numbers[0] > question.numbers[1])
        return fail(error, "catch needs the earlier time first");
    if (!ask(study, call, &question, question.numbers, 2, error))
        return false;
    *value = question.answers[1] - question.answers[0];
    return true;
}

const Query stages_queries[] = {
    {"between", 4, 4, HAS_AGE_DENSITY, ask_at, COUNT_BETWEEN},
    {"share", 4, 4, HAS_AGE_DENSITY, ask_at, SHARE_BETWEEN},
    {"mean_age", 2, 2, HAS_AGE_DENSITY, ask_at, MEAN_AGE},
    {"births_at", 2, 2, HAS_AGE_DENSITY, ask_at, BIRTHS},
    {"catch", 1, 3, HAS_AGE_DENSITY, catch_of, 0},
    {0},
};
