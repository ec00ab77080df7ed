/* Takes the corners and jumps out of formulas. Each comparison, abs, min, floor and the like comes
 * to read a mode in a slot of its own. While the modes stand still, the formulas are smooth. */
#pragma once

#include "model/model.h"

enum { SWITCHES_MAX = 1000 };

/* The mode is the sign of left - right: -1, 0 or 1. With no `right` it is floor(left). */
typedef struct {
    const Expr *left, *right; /* frozen: they read only the modes of earlier switches */
} Switch;

typedef struct {
    Arena *arena;
    const Scenario *scenario;
    const Expr **meanings; /* by slot: a frozen formula to put for it, or NULL */
    int meaning_count;
    int first_slot; /* switch k keeps its mode in first_slot + k */
    LIST(Switch) list;
    bool too_many;
} Switches;

/* `spare` slots, for the caller's own use, lie between the controls and the modes. Meanings may be
 * given to as many slots beyond MODEL_MAX_SLOTS. */
Switches *switches_new(Arena *arena, const Scenario *scenario, int spare);

/* The formula with numbers for its parameters and modes for its switches. It reads t, variables,
 * controls and modes; the modes take over the slots that the parameters had. */
const Expr *switches_freeze(Switches *switches, const Expr *formula);

/* The sign of left - right, which are frozen, as a mode or minus one. Equal pairs share a mode. */
const Expr *switches_side(Switches *switches, const Expr *left, const Expr *right);
