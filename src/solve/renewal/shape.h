/* What the form of a formula says, once its parameters have their values. */
#pragma once

#include "model/model.h"

/* With numbers for parameters, and without whatever they switch off: at crowding = 0, a mortality
 * no longer reads the total. A formula that was not given is 0. */
const Expr *shape_fold(Arena *arena, const Scenario *scenario, const Expr *formula);

/* Whether it is constant between jumps as `slot` moves. */
bool shape_is_stepwise(const Expr *expr, int slot);

/* Whether it jumps at an age that depends on a variable, a total or a density. */
bool shape_shifts(const Model *model, const Expr *expr);

/* The least common multiple of `period` and the formula's own period in t. 0 stands for constant,
 * and NAN for not periodic. */
double shape_period(Arena *arena, const Scenario *scenario, const Expr *expr, double period);

/* A formula as the difference of two that are not negative while no slot is. */
typedef struct {
    const Expr *gain, *loss;
} Balance;

Balance shape_balance(Arena *arena, const Expr *expr);
