/* What the starts decide about a search for equilibria: its totals, and the signs it covers. */
#include "solve/equilibria/equilibria.h"

bool equilibria_in_ranges(Arena *arena, const Scenario *scenario, Equilibria *found, Error *error)
{
    Range box[EQUILIBRIA_MAX_VARIABLES + 1];
    const unsigned below_zero = equilibria_below_zero(scenario);
    for (int slot = 0; slot <= EQUILIBRIA_MAX_VARIABLES; slot++)
        box[slot] = equilibria_range(scenario, below_zero, slot);
    EquilibriaSearch search = {.box = box, .within = conserved_find(arena, scenario, 0)};
    if (!equilibria_find(arena, scenario, &search, found, error))
        return false;
    if (found->continuum)
        threshold_note(arena, scenario, search.within, &found->notes);
    if (search.within)
        conserved_note_origins(arena, search.within, scenario, &found->notes);
    conserved_note_doubts(arena, search.within, scenario, 0, &found->notes);
    return true;
}

/* Whether the equation of `slot`, with that variable at 0, reads any of a set of variables. */
static bool is_driven(const Model *model, int slot, unsigned drivers)
{
    Algebra algebra = {.arena = arena_new(), .count = model->equation_count};
    const Expr *at_zero = algebra_substitute(&algebra, model->equations[slot - 1].expr, slot,
                                             expr_number(algebra.arena, 0));
    bool driven = algebra_variables(&algebra, at_zero) & drivers;
    arena_free(algebra.arena);
    return driven;
}

unsigned equilibria_below_zero(const Scenario *scenario)
{
    int n = scenario->model->equation_count;
    unsigned below = 0;
    for (int slot = 1; slot <= n && n <= EQUILIBRIA_MAX_VARIABLES; slot++)
        if (scenario->values[slot] < 0)
            below |= VARIABLE(slot);
    for (unsigned before = 0; below != before;) {
        before = below;
        for (int slot = 1; slot <= n; slot++)
            if (is_driven(scenario->model, slot, below))
                below |= VARIABLE(slot);
    }
    return below;
}

Range equilibria_range(const Scenario *scenario, unsigned below_zero, int slot)
{
    double lo = fmin(scenario->ranges[slot].lo, 0);
    bool opened = lo == 0 && slot <= EQUILIBRIA_MAX_VARIABLES && (below_zero & VARIABLE(slot));
    return (Range){opened ? -EQUILIBRIA_REACH : lo, EQUILIBRIA_REACH};
}
