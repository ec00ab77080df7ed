/* The value of a formula that holds queries. */
#pragma once

#include "solve/kinds.h"

/* Answers `call`, whose arguments are not yet evaluated. What never happens, such as a level that
 * is not reached, is a success with NAN; false is for a question that makes no sense. */
typedef bool QueryAnswer(Study *study, const Expr *call, double *value, Error *error);

typedef struct {
    const char *name;
    int min_args, max_args; /* with none, it is written without brackets */
    Capabilities needs;     /* of the model; one name may have several rows */
    QueryAnswer *answer;
    int part; /* tells apart the rows that share an answer */
} Query;

enum { REAL_PART, IMAGINARY_PART };
enum { EXTREME_LOWEST = 1, EXTREME_PLACE = 2 }; /* with neither, the highest value */

static inline int query_part(const Expr *call)
{
    return ((const Query *)call->query)->part;
}

/* One table for each solver, ending in a row without a name. */
extern const Query formula_queries[], trajectory_queries[], equilibria_queries[], scan_queries[],
    fit_queries[], leslie_queries[], stages_queries[], renewal_queries[], cohort_queries[];

/* Outside a query, a variable means its starting value. */
bool query_value(Study *study, const Expr *formula, double *value, Error *error);

/* The same with one slot changed. For many values, see function.h. */
bool query_value_at(Study *study, const Expr *formula, int slot, double x, double *value,
                    Error *error);

/* The formula with each query replaced by its value, or NULL. */
const Expr *query_resolve(Study *study, const Expr *formula, Error *error);

/* The same for a formula that is to be read off the rows of a run, which have no ages or births. */
const Expr *query_along_run(Study *study, const Expr *formula, Error *error);

/* Outside its queries, each stage's name becomes a query for its starting total. NULL if age,
 * births or a density stands there. Slots that have been set, and `free_slot`, are left alone. */
const Expr *query_at_start(Study *study, const Expr *formula, int free_slot, Error *error);

/* False if a formula without queries reads age, births or a density, other than as `free_slot`. */
bool query_check_names(const Study *study, const Expr *formula, int free_slot, Error *error);

/* The slot that argument `index` of `call` names, or -1 with an error. */
int query_slot(const Expr *call, int index, Error *error);
