/* A candidate for a steady state: what its unknowns give rise to. They are numbered as in a Loop.
 */
#pragma once

#include "solve/renewal/loop.h"
#include "solve/renewal/shape.h"

#define NO_FLOW 1e-40 /* far below any number that is meant, and far above a trace */

typedef struct {
    const Vitals *vitals;
    int size;
    bool linear; /* everything is in proportion to the densities */
    /* By unknown: an entry's recruits or a variable's equation. Then their slopes by each unknown,
     * where births stand in for an entry's own. NULL where there is none. */
    Balance *formulas, *slopes;
    const Life *life; /* if every state has the same, else NULL */
    long *work;
} System;

const System *system_new(Arena *arena, const Vitals *vitals, Error *error);

typedef struct {
    double values[MODEL_MAX_SLOTS]; /* the inputs, by slot */
    Profile profile;                /* with no life if none was needed */
    Loop loop;
    double births[MOST_STAGES];

    /* Steady means equal. For all but a variable, the loss is the unknown itself. */
    double gain[MOST_UNKNOWNS], loss[MOST_UNKNOWNS];
    double *gain_slopes, *loss_slopes; /* size by size */
} State;

/* The values of the slots at `unknowns`. In an empty population each total is a trace, so that
 * ratios of them have a value. */
void system_values(const System *system, const double *unknowns, double *values);

const State *system_state(Arena *arena, const System *system, const double *unknowns,
                          Response response, Error *error);

/* The loop of births alone around a state with no members, for where the whole loop cannot be had.
 * Its roots are among the state's. */
const Loop *system_birth_loop(Arena *arena, const System *system, const double *unknowns,
                              Error *error);

typedef enum {
    SEARCH_ALL,
    SEARCH_FULLEST,
    SEARCH_BACKGROUND /* the fullest with no members in any stage */
} SteadySearch;

typedef struct {
    double **items;
    int count, capacity;
    bool by_start; /* an item stands for a line of states with no members */
    bool line;     /* a line of states with members was met, and left out */
} SteadySolutions;

/* The unknowns of steady states, the fullest first. False for abandoned work, and if
 * none is found because lives cannot be followed. */
bool system_solve(Arena *arena, const System *system, SteadySearch search,
                  SteadySolutions *solutions, Error *error);

/* If states with no members form a line, replaces them by the one that the start leads to. */
void system_choose_rest(Arena *arena, const System *system, SteadySolutions *solutions);
