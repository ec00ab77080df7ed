/* Where every state without some variables is at rest, as every state without infection is in a
 * plain SIR model, no equilibrium is isolated. What can still be said is where a few of the absent
 * kind would multiply. */
#pragma once

#include "solve/equilibria/conserved.h"

/* Adds notes on that for the scenario, whose totals are `within` or NULL; none for any other model.
 */
void threshold_note(Arena *arena, const Scenario *scenario, const Conserved *within,
                    Strings *notes);

/* The same at the starts, as the parameter in `slot` moves over `range`. */
void threshold_note_scan(Arena *arena, const Scenario *scenario, int slot, Range range,
                         Strings *notes);
