/* Which variables count living things, and so stop at zero (docs/methods/trajectories.md). */
#pragma once

#include "solve/study/switches.h"

typedef enum {
    VARIABLE_SIGNED,     /* passes through zero like any other number */
    VARIABLE_POPULATION, /* its equation takes nothing from it at zero */
    VARIABLE_DRAINED     /* a population that loses even at zero, as under a fixed quota */
} VariableKind;

/* For each equation of a flow or a map. `frozen` are their right sides, from switches_freeze().
 * The result lies in the switches' arena. */
VariableKind *populations_find(const Switches *switches, const Expr *const *frozen);
