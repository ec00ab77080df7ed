/* The parameters of equations in which nothing names them (docs/formulas.md). Only model/ includes
 * this. */
#pragma once

#include "base/base.h"

/* The names, all folded, that are known already. */
typedef struct {
    Strings variables, clocks, others;
} KnownNames;

/* The further names that these formulas need, in the order in which they come. */
Strings symbols_needed(Arena *arena, Spans formulas, const KnownNames *known);
