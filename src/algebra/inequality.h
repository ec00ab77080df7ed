#pragma once

#include "algebra/form.h"

/* The claim as comparisons joined by "and" and "or"; or the number 1 or 0. The boundary counts
 * where one of the square roots among `closed` is 0. */
const Expr *inequality_of(const Former *former, const Claim *claim, GeneratorSet closed);
