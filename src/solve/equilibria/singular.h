/* Points where some variables are 0 and the equations are not smooth, as S I/(S + I) is at the
 * origin. All this is judged numerically. */
#pragma once

#include "solve/equilibria/stability.h"

/* Whether the rates of the variables that are 0 fail to follow `jacobian` in some direction.
 * One variable has only one. */
bool singular_belies(const Scenario *scenario, const double *at, const double *jacobian);

/* What the variables that are 0 at the point do when they are small, with the others held. It is
 * unknown if any of them may be negative. */
Orbits singular_orbits(const Scenario *scenario, const double *at);

/* For notes on an equilibrium without a Jacobian, and on a point that only looks like one. `place`
 * is "x = 0, y = 0". */
const char *singular_note_no_jacobian(Arena *arena, const char *place, Orbits orbits);
const char *singular_note_no_limit(Arena *arena, const char *place, Orbits orbits);
