#include "solve/query/query.h"

static const Query *const tables[] = {
    formula_queries, trajectory_queries, equilibria_queries, scan_queries,   fit_queries,
    leslie_queries,  stages_queries,     renewal_queries,    cohort_queries,
};

void query_extend_scope(Arena *arena, const Model *model, Scope *scope)
{
    /* A later table is for a narrower kind of model, so its row comes first and wins. */
    for (int i = COUNT_OF(tables) - 1; i >= 0; i--)
        for (const Query *query = tables[i]; query->name; query++)
            if (model_has(model, query->needs))
                scope_add_query(arena, scope,
                                &(Symbol){.name = query->name,
                                          .query = query,
                                          .min_args = query->min_args,
                                          .max_args = query->max_args});
}
