/* The curves that run into a saddle, and so divide the starts of one fate from those of another. */
#pragma once

#include "solve/equilibria/equilibria.h"
#include "solve/portrait/nullclines.h"

/* Adds the two branches of the saddle's stable manifold in `plane`, each running towards the
 * saddle and ending on it. The equations of the plane's variables must read no other variable.
 * A branch that at once leaves the rectangle, or runs along its edge, is left out. */
bool separatrices_add(Arena *arena, const Scenario *scenario, const Equilibrium *saddle,
                      const Plane *plane, Paths *paths, Error *error);
