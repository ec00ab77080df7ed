/* Stability where the eigenvalues do not decide it. Each gives STABILITY_UNDETERMINED if it cannot
 * either. */
#pragma once

#include "solve/equilibria/stability.h"

/* With one variable, or with one eigenvalue of 0 (multiplier of 1) and the others stable: which
 * way the state drifts on either side. */
Stability marginal_by_drift(const Scenario *scenario, const Equilibrium *equilibrium, double blur);

/* For a map of one variable that alternates sides: the drift over two steps. */
Stability marginal_by_two_steps(const Scenario *scenario, const Equilibrium *equilibrium,
                                double blur);

/* With a pair of eigenvalues on the edge: neutral if orbits are known to close. */
Stability marginal_by_form(const Scenario *scenario, const Expr *const *jacobian,
                           const Equilibrium *equilibrium);
