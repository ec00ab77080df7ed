/* Formulas that ask the solvers: at(N, 10), peak(N), R0 (docs/queries.md). */
#pragma once

#include "solve/query/function.h"
#include "solve/query/value.h"

/* Adds the queries that suit `model`. Names already in the scope win. */
void query_extend_scope(Arena *arena, const Model *model, Scope *scope);
