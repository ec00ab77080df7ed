/* The same answer in the model's own words. Where a drug Q settles by itself, a definition such as
 * kill = mu Q/(a + Q) is one more constant to the other variables, and a textbook keeps its name.
 */
#pragma once

#include "algebra/algebra.h"

/* Fills `answer->abridged`, if that is much shorter and agrees with the answer at drawn values. */
void formulas_abridge(Arena *arena, const ExactRequest *request, ExactAnswer *answer);
