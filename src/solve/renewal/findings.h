/* What is known so far about a study's stages. */
#pragma once

#include "solve/renewal/generation.h"
#include "solve/renewal/state.h"

/* A population by age: one profile for each phase of birth, and the number in all of them. */
typedef struct {
    int count; /* 0 if there is no such population */
    Profile *profiles;
    double size;
} Mixture;

typedef struct {
    Arena *arena;
    const Vitals *vitals;
    const System *system;

    /* NULL until first needed. */
    const Lineage *lineage; /* with `rate`, `rate_error` and `open` */
    const Growth *growth;
    const Mixture *newborn, *growing, *settled;
    const double *worth; /* with `growing` */
    const Roots *roots;
    const SteadySolutions *fullest_found; /* with `fullest` */
    const Steady *fullest;
    const SteadyStates *steady_states;
    const SteadyStability *verdict; /* on the `fullest`, with `roots_sought` */
    const Onset *onset;             /* with `ceiling` */

    double rate, rate_error, ceiling;
    int roots_sought;
    bool open; /* members arrive without parents, so that there is no low density */
} Findings;

/* A study holds its results as constants, but these grow. */
struct Renewal {
    Findings *findings;
};

Findings *findings_of(Study *study, Error *error);

/* With `lineage`. */
Findings *findings_with_rate(Study *study, Error *error);

/* The loop of Lotka's equation, for constant rates. */
Loop findings_lotka(const Findings *findings);
