/* Formulas in one moving parameter, which they read from slot 0. The formulas of the parameters
 * that follow it are written out. */
#pragma once

#include "model/model.h"

const Expr *followers_formula(Arena *arena, const Scenario *scenario, int slot,
                              const Expr *formula);

/* The start of the variable in slot `variable`. */
const Expr *followers_start(Arena *arena, const Scenario *scenario, int slot, int variable);
