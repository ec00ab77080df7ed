/* Tells an equilibrium that rounding has blurred from a place where it merely hides the rates. */
#pragma once

#include "solve/zeros/cases.h"

/* Whether the terms of some formula are far from balanced at the centre of `box`, and Newton's
 * method would look for their balance far away. */
bool residual_points_away(const Cases *cases, const Box *box);
