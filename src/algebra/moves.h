/* The next thing to do with equations that are each one prime. */
#pragma once

#include "algebra/system.h"

typedef enum {
    MOVE_NONE,
    MOVE_SOLVE,   /* `variable` has one of `values` */
    MOVE_REPLACE, /* the equation gives way to all of `values` */
    MOVE_ADD,     /* they follow from the equations */
    MOVE_BRANCH   /* values[0] is 0, or else it is not */
} ExactMoveKind;

typedef struct {
    ExactMoveKind kind;
    int equation, variable;
    Ratios values;       /* MOVE_SOLVE leaves out those that are plainly not real */
    Ratios coefficients; /* of a quadratic, from the constant up; for the working */
    Ratio positive;      /* what must be so, or undefined */
    const char *why;     /* a sentence for the working, with @ for the values; or NULL */
} ExactMove;

/* Whether a prime can be 0 at a state with no negative population, where `nonzero` are not. */
bool move_may_vanish(const ExactSystem *system, const Prime *prime, Ratios nonzero);

typedef enum { MOVES_PLAINEST, MOVES_BUT_RESULTANTS, MOVES_ALL } MoveReach;

ExactMove move_choose(const ExactSystem *system, Ratios equations, Ratios nonzero, MoveReach reach);
