/* A model held to the totals that its starts give. Each total takes the place of one equation,
 * which the others imply, and stability is judged among the states with the same totals. */
#pragma once

#include "solve/equilibria/stability.h"
#include "solve/equilibria/totals.h"

typedef struct Conserved {
    Totals totals;
    int moving; /* the parameter that weights and starts read from slot 0; or 0 */
    const Expr *starts[ALGEBRA_MAX_VARIABLES + 1]; /* by slot */
    const TotalsBasis *solved;                     /* its pivots give up their equations */
} Conserved;

/* NULL unless the equations and the events keep some total, for every value of `moving`. */
const Conserved *conserved_find(Arena *arena, const Scenario *scenario, int moving);

/* The total less its value at the starts. */
const Expr *conserved_excess(Arena *arena, const Conserved *conserved, const Model *model,
                             const Total *total);

/* A weight, start or excess for the scenario's value of the moving parameter. */
const Expr *conserved_fixed(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                            const Expr *formula);

/* The total's weights by slot, and its value at the starts in weights[0]. */
void conserved_weigh(const Conserved *conserved, const Scenario *scenario, const Total *total,
                     double weights[ALGEBRA_MAX_VARIABLES + 1]);

/* As classifier_apply(). The Jacobian is the whole model's. The eigenvalues are those within the
 * totals, and then a 0, or for a map a 1, for each total. */
void conserved_classify(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                        double blur, Equilibrium *equilibrium);

/* conserved_words.c */

/* A total as people write it. */
typedef struct {
    const char *formula; /* "S + 2*X", in ASCII and to every digit */
    const char *text;    /* "S + 2 X" */
    const char *amount;  /* "500"; a formula if it moves with the parameter */
    double value;        /* NAN if it moves */
} TotalText;

TotalText conserved_total(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                          int index);

/* "E + C = 1 and S + C + P = 10" */
const char *conserved_equations(Arena *arena, const Conserved *conserved, const Scenario *scenario);

/* Adds for each total "S + I stays at 500, from the starts S = 490 and I = 10". */
void conserved_note_origins(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                            Strings *notes);

/* Adds the starts that count in a total though nobody gave them, and the totals that events change.
 * `conserved` is the result of conserved_find(), and may be NULL. */
void conserved_note_doubts(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                           int moving, Strings *notes);

/* Whether somebody gave a start to this variable. */
bool conserved_has_start(const Scenario *scenario, int slot);
