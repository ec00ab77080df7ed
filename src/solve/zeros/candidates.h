/* From the boxes that may hold a solution to the solutions themselves. */
#pragma once

#include "solve/zeros/cases.h"

typedef struct {
    Box box;
    bool real;     /* else it could be neither confirmed nor ruled out */
    bool isolated; /* proved to be so; tested only if there are families */
    bool doubtful; /* rounding hides how many solutions lie here */
    bool no_limit; /* it is no solution, though the formulas tend to 0 along some paths to it */
} Solution;

typedef LIST(Solution) Solutions;

/* Tightens the candidates against the formulas as they were given, drops poles, merges repeats,
 * and sorts. The result is in the algebra's arena. */
Solutions candidates_confirm(const Cases *cases);

/* Whether the formulas vanish in `box`, or tend to 0 along every path where they are undefined. */
bool candidate_holds(const Cases *cases, const Box *box);
