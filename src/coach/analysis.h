#pragma once

#include "coach/plan.h"

/* The steps on paper: equilibria, when they exist, the Jacobian, and the test at each. */
void analysis_add_steps(CoachPlan *plan);
