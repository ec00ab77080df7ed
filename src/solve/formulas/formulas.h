/* Equilibria as formulas, held against the numerical solver (docs/methods/formulas.md). */
#pragma once

#include "algebra/algebra.h"

/* With each parameter as a symbol, unless it was typed with a value. It is positive unless its
 * value or range says otherwise. */
ExactRequest formulas_request(const Scenario *scenario);

/* As exact_solve(). What the numerical solver contradicts is withdrawn, with a note. */
bool formulas_find(Arena *arena, const Scenario *scenario, const ExactRequest *request,
                   ExactAnswer *answer, Error *error);

/* The check itself. */
void formulas_check(Arena *arena, const Scenario *scenario, const ExactRequest *request,
                    ExactAnswer *answer);
