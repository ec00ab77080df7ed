/* Calls of a model's own definitions, which are written out as they are read. */
#pragma once

#include "expr/scope.h"

/* Once the arena holds this much, no further call is written out. */
enum { CALLABLE_MAX_BYTES = 128 << 20 };

/* The definition's body with `args` in place of its arguments. */
const Expr *callable_body(Arena *arena, const Callable *function, const Expr *const *args);

/* The same under the name "uptake(x + 1)". NULL, with an error at `place`, for a call that hides a
 * delay or could mean two things. */
const Expr *callable_apply(Arena *arena, const Symbol *symbol, const Expr *const *args, Span place,
                           Error *error);
