/* Questions about the ages within a stage, each answered by a run up to the time it names. */
#include "solve/stages/stages.h"
#include "solve/query/value.h"

#include <math.h>

static const double SMALL_SHARE = 0.05; /* of a stage: smaller counts have its absolute error */

typedef struct AgeQuery AgeQuery;
struct AgeQuery {
    double (*read)(AgeQuery *question, const Snapshot *snapshot);
    int stage;
    double numbers[3]; /* the arguments after the stage */
    double answers[2]; /* by time; NAN if the run ends before it */
    Gauge gauge;
};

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

static void look(void *context, int index, const Snapshot *snapshot)
{
    AgeQuery *question = context;
    question->answers[index] = question->read(question, snapshot);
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
static bool ask_at(Study *study, const Expr *call, AgeQuery *question, double *value, Error *error)
{
    if (!read_arguments(study, call, question, error))
        return false;
    if (call->count == 4 && question->numbers[0] > question->numbers[1])
        return fail(error, "%s needs the lower age first", call->name);
    if (!ask(study, call, question, &question->numbers[call->count - 2], 1, error))
        return false;
    *value = question->answers[0];
    return true;
}

static double count_all(const AgeQuery *question, const Snapshot *snapshot)
{
    double total;
    snapshot_count(snapshot, question->stage, (const double[]){0, INFINITY}, 1, &total);
    return total;
}

static double read_share(AgeQuery *question, const Snapshot *snapshot)
{
    double count = NAN;
    if (question->numbers[0] <= question->numbers[1])
        snapshot_count(snapshot, question->stage, question->numbers, 1, &count);
    question->gauge.least = SMALL_SHARE;
    return count / count_all(question, snapshot);
}

static double read_between(AgeQuery *question, const Snapshot *snapshot)
{
    double total = count_all(question, snapshot), part = read_share(question, snapshot);
    question->gauge.least = SMALL_SHARE * total;
    return total > 0 ? part * total : 0;
}

static double read_mean_age(AgeQuery *question, const Snapshot *snapshot)
{
    return snapshot_mean_age(snapshot, question->stage);
}

static double read_births(AgeQuery *question, const Snapshot *snapshot)
{
    return snapshot_births(snapshot, question->stage);
}

static double read_catch(AgeQuery *question, const Snapshot *snapshot)
{
    return snapshot_catch(snapshot, question->stage);
}

static bool between(Study *study, const Expr *call, double *value, Error *error)
{
    return ask_at(study, call, &(AgeQuery){.read = read_between}, value, error);
}

static bool share(Study *study, const Expr *call, double *value, Error *error)
{
    return ask_at(study, call, &(AgeQuery){.read = read_share}, value, error);
}

static bool mean_age(Study *study, const Expr *call, double *value, Error *error)
{
    return ask_at(study, call, &(AgeQuery){.read = read_mean_age}, value, error);
}

static bool births_at(Study *study, const Expr *call, double *value, Error *error)
{
    return ask_at(study, call, &(AgeQuery){.read = read_births}, value, error);
}

static bool catch_of(Study *study, const Expr *call, double *value, Error *error)
{
    Range span = study->scenario.ranges[SLOT_TIME];
    AgeQuery question = {.read = read_catch, .numbers = {span.lo, span.hi}};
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
    {"between", 4, 4, HAS_AGE_DENSITY, between},   {"share", 4, 4, HAS_AGE_DENSITY, share},
    {"mean_age", 2, 2, HAS_AGE_DENSITY, mean_age}, {"births_at", 2, 2, HAS_AGE_DENSITY, births_at},
    {"catch", 1, 3, HAS_AGE_DENSITY, catch_of},    {0},
};
