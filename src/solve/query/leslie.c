/* Questions about a Leslie matrix. */
#include "solve/discrete/discrete.h"
#include "solve/query/value.h"

#include <math.h>

enum { LAMBDA, GROWTH_RATE, NET_REPRODUCTION, GENERATION_TIME, DAMPING };
enum { STABLE_SHARE, REPRODUCTIVE_VALUE };

static bool of_matrix(Study *study, const Expr *call, double *value, Error *error)
{
    const Leslie *leslie = study_leslie(study, error);
    if (!leslie)
        return false;
    const double parts[] = {
        [LAMBDA] = leslie->lambda,       [GROWTH_RATE] = log(leslie->lambda),
        [NET_REPRODUCTION] = leslie->R0, [GENERATION_TIME] = leslie->generation_time,
        [DAMPING] = leslie->damping,
    };
    *value = parts[query_part(call)];
    return true;
}

/* The entry for the class that the argument gives: by its number, or by its name, as in n2. */
static bool of_class(Study *study, const Expr *call, double *value, Error *error)
{
    const Leslie *leslie = study_leslie(study, error);
    if (!leslie)
        return false;
    const double *entries =
        query_part(call) == STABLE_SHARE ? leslie->stable_ages : leslie->reproductive_values;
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

const Query leslie_queries[] = {
    {"lambda", 0, 0, HAS_LESLIE_MATRIX, of_matrix, LAMBDA},
    {"growth_rate", 0, 0, HAS_LESLIE_MATRIX, of_matrix, GROWTH_RATE},
    {"R0", 0, 0, HAS_LESLIE_MATRIX, of_matrix, NET_REPRODUCTION},
    {"generation_time", 0, 0, HAS_LESLIE_MATRIX, of_matrix, GENERATION_TIME},
    {"damping", 0, 0, HAS_LESLIE_MATRIX, of_matrix, DAMPING},
    {"stable_share", 1, 1, HAS_LESLIE_MATRIX, of_class, STABLE_SHARE},
    {"reproductive_value", 1, 1, HAS_LESLIE_MATRIX, of_class, REPRODUCTIVE_VALUE},
    {0},
};
