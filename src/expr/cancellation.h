/* Forms of a formula that keep the digits which the written form would lose. Only expr/ includes
 * this: expr_node() gives each node its `accurate` form, and evaluation follows that. */
#pragma once

#include "expr/tree.h"

/* expr_node(), but with no accurate form of its own. */
Expr *expr_node_as_written(Arena *arena, const Expr *pattern, const Expr *const *args);

/* An equal formula that does not cancel where `node` does, or NULL. */
const Expr *cancellation_avoided(Arena *arena, const Expr *node);
