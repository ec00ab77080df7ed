#pragma once

#include "coach/plan.h"

/* Round values at which the equilibria exist and lie well apart, and ranges that take them in. */
void picture_choose_numbers(CoachPlan *plan, const Scenario *given);

/* A sketch, and then the true picture with sliders. */
void picture_add_steps(CoachPlan *plan);
