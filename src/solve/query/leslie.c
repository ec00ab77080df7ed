/* Questions about a Leslie matrix. */
#include "solve/discrete/discrete.h"
#include "solve/query/value.h"

#include <math.h>

static bool answer_lambda(Study *study, const Expr *call, double *value, Error *error)
{
    const Leslie *leslie = study_leslie(study, error);
    (void)call;
    *value = leslie ? leslie->lambda : NAN;
    return leslie != NULL;
}

static bool answer_growth_rate(Study *study, const Expr *call, double *value, Error *error)
{
    bool answered = answer_lambda(study, call, value, error);
    *value = log(*value);
    return answered;
}

static bool answer_R0(Study *study, const Expr *call, double *value, Error *error)
{
    const Leslie *leslie = study_leslie(study, error);
    (void)call;
    *value = leslie ? leslie->R0 : NAN;
    return leslie != NULL;
}

static bool answer_generation_time(Study *study, const Expr *call, double *value, Error *error)
{
    const Leslie *leslie = study_leslie(study, error);
    (void)call;
    *value = leslie ? leslie->generation_time : NAN;
    return leslie != NULL;
}

static bool answer_damping(Study *study, const Expr *call, double *value, Error *error)
{
    const Leslie *leslie = study_leslie(study, error);
    (void)call;
    *value = leslie ? leslie->damping : NAN;
    return leslie != NULL;
}

/* The entry for the class that the argument gives: by its number, or by its name, as in n2. */
static bool pick_class(Study *study, const Expr *call, const double *entries, double *value,
                       Error *error)
{
    const Expr *argument = call->args[0];
    int count = study->scenario.model->classes.count;
    double number = argument->slot;
    bool named = argument->op == OP_SLOT && number >= 1 && number <= count;
    if (!named && !query_value(study, argument, &number, error))
        return false;
    if (!(number >= 1 && number <= count && number == floor(number)))
        return fail(error, "%s() needs a class from 1 to %d, not %s", call->name, count,
                    number_text(number, 6).text);
    *value = entries[(int)number - 1];
    return true;
}

static bool answer_stable_share(Study *study, const Expr *call, double *value, Error *error)
{
    const Leslie *leslie = study_leslie(study, error);
    return leslie && pick_class(study, call, leslie->stable_ages, value, error);
}

static bool answer_reproductive_value(Study *study, const Expr *call, double *value, Error *error)
{
    const Leslie *leslie = study_leslie(study, error);
    return leslie && pick_class(study, call, leslie->reproductive_values, value, error);
}

const Query leslie_queries[] = {
    {"lambda", 0, 0, HAS_LESLIE_MATRIX, answer_lambda},
    {"growth_rate", 0, 0, HAS_LESLIE_MATRIX, answer_growth_rate},
    {"R0", 0, 0, HAS_LESLIE_MATRIX, answer_R0},
    {"generation_time", 0, 0, HAS_LESLIE_MATRIX, answer_generation_time},
    {"damping", 0, 0, HAS_LESLIE_MATRIX, answer_damping},
    {"stable_share", 1, 1, HAS_LESLIE_MATRIX, answer_stable_share},
    {"reproductive_value", 1, 1, HAS_LESLIE_MATRIX, answer_reproductive_value},
    {0},
};
