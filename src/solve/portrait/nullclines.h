/* The curves in a plane on which a formula, such as one variable's rate, is 0. */
#pragma once

#include "model/model.h"

/* A rectangle in the plane of two slots. Every other slot keeps the scenario's value. */
typedef struct {
    int slots[2];
    Range ranges[2];
} Plane;

typedef struct {
    double at[2]; /* the values of the plane's slots */
} PlanePoint;

typedef LIST(PlanePoint) Path; /* a closed one ends where it starts */
typedef LIST(Path) Paths;

/* Every branch inside the plane's rectangle or on its edge, found on a grid of `cells` by `cells`.
 * `formula` has no queries. A pole or a jump across 0 is no branch. */
Paths nullclines_find(Arena *arena, const Scenario *scenario, const Expr *formula,
                      const Plane *plane, int cells);
