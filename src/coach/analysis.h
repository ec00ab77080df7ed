#pragma once

#include "coach/plan.h"

/* The steps on paper: equilibria, when they exist, the Jacobian, and the test at each. */
void analysis_add_steps(CoachPlan *plan);

/* What was found of one equilibrium, as a sentence. */
const char *analysis_verdict(const CoachPlan *plan, const ExactEquilibrium *point);
