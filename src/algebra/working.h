/* The lines of working that surround the cases: before them, and at each equilibrium. */
#pragma once

#include "algebra/linearise.h"

/* The totals, and the equations factored. */
void working_begin(const ExactSystem *system);

/* The Jacobian at any state. */
void working_add_jacobian(const ExactSystem *system);

/* Fills `equilibrium->steps` and `jacobian`. The rest of it must be there. */
void working_add_test(const ExactSystem *system, const Former *former,
                      const ExactSpectrum *spectrum, ExactEquilibrium *equilibrium);
