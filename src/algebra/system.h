/* A model's equations as ratios. Variable i is generator i. */
#pragma once

#include "algebra/exact.h"
#include "algebra/form.h"

typedef struct {
    PolyRing *ring;
    const ExactRequest *request;
    ExactAnswer *answer;
    Former former; /* knowing only what is assumed */
    int size;
    bool is_map;
    Ratio changes[EXACT_MAX_VARIABLES];  /* the rate, or the next value less this one */
    Ratio replaced[EXACT_MAX_VARIABLES]; /* by a total and the other variables; or undefined */
    Integers kept;                       /* the variables that are not */
} ExactSystem;

/* Also lists the symbols and the assumptions in the answer. `system->ring` must be freed if it is
 * not NULL, even on failure. */
bool system_read(Arena *arena, const ExactRequest *request, ExactAnswer *answer,
                 ExactSystem *system, Error *error);

/* Finds the conserved totals, and lets each take the place of a variable. */
void system_use_totals(ExactSystem *system);

/* A line of the working, if that is wanted. Its formulas are not even made if it is not. */
#define SYSTEM_STEP(system, lines, depth, ...)                                                     \
    ((system)->request->with_steps                                                                 \
         ? (void)WORK_LINE((system)->ring->arena, lines, depth, __VA_ARGS__)                       \
         : (void)0)

/* "left = right" */
const Expr *system_equation(const ExactSystem *system, const Expr *left, Ratio right);

const Expr *system_whole_equation(const ExactSystem *system, Ratio a); /* "a = 0" */

/* The same without the factors that plainly are not 0, unless they make it shorter. */
const Expr *system_zero_equation(const ExactSystem *system, Ratio a);
