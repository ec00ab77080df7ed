/* Every zero of a few formulas in a box, with a proof by intervals that none is missed
 * (docs/methods/equilibria.md). */
#pragma once

#include "solve/zeros/algebra.h"
#include "solve/zeros/candidates.h"
#include "solve/zeros/cases.h"
#include "solve/zeros/family.h"
#include "solve/zeros/polynomial.h"
