/* Which of a table's columns is which of a model's names (docs/tables.md).
 *
 * Usually the table follows the model through time: one column is t, and the others match
 * variables and definitions by name, else by label or meaning, else by order. For a plain formula,
 * or a table such as "x, F" that sets a definition against a variable, each row stands alone
 * instead: some columns give values to slots, and others are compared with definitions. */
#pragma once

#include "model/model.h"

typedef struct {
    int column;
    const char *name; /* the model's */
    const Expr *expr; /* the slot, or the definition under its name */
    int slot;         /* -1 for a definition */
} Match;

typedef LIST(Match) Matches;

typedef struct {
    const Table *table; /* that the columns count in: the one given, or its groups spread out */
    bool through_time;  /* the model is run, and the only input is t */
    Matches inputs;     /* at least one; the first is the natural horizontal axis */
    Matches observed;   /* at least one; replicates repeat a name */
    Integers rows;  /* those with every input and an observation, ascending in the first input */
    int count;      /* observations in them that are not missing */
    Strings notes;  /* what a reader must be told of how the table was read and matched */
    Strings doubts; /* those of the notes that tell of a guess, and how to settle it */
} Observations;

bool observations_match(Arena *arena, const Model *model, const Table *table,
                        Observations *observations, Error *error);

/* The match's cell in the table's row `rows.items[index]`; NAN if it is missing. */
double observations_at(const Observations *observations, int index, const Match *match);

/* The first input, from its least value to its greatest. */
Range observations_extent(const Observations *observations);

/* Whether a column of months or the like has been added to the time. */
bool observations_is_part_of_time(const Observations *observations, int column);

/* The model's name for a column, or NULL if it is not used. */
const char *observations_role(const Observations *observations, int column);
