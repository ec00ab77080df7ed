/* The zeros of a few formulas in a box, by interval methods. */
#pragma once

#include "solve/zeros/algebra.h"

enum { ZEROS_MAX = 1000 };

typedef enum { OVERLAP_NONE, OVERLAP_SOME, OVERLAP_ALL } Overlap;

/* A box that holds at most one zero, unless it is blurred: then rounding hides how many. */
typedef struct {
    Box box;
    bool blurred;
} Zero;

typedef struct {
    Algebra *algebra; /* gives the ranges to search, and pays for the work */
    const Expr *formulas[ALGEBRA_MAX_VARIABLES];
    int count;
    unsigned variables;

    /* Whether none, some or all of a box is of interest. */
    Overlap (*wanted)(void *context, const Box *box);
    void *context;

    LIST(Zero) zeros;
    bool curve; /* it met a curve of zeros, and with too few formulas stopped there */
    Box on_curve;
    bool unfinished; /* there may be zeros outside those listed */
} ZeroSearch;

/* For one formula in one variable. It can tell a multiple zero. */
void zeros_on_line(ZeroSearch *search);

/* For any number of formulas, even none, in any number of variables. */
void zeros_in_box(ZeroSearch *search);

/* Where to cut a range: near its middle, on a logarithmic scale if it is wide. `attempt` 0, 1, 2
 * give different places. NAN if it is too narrow. */
double zeros_cut(Interval range, int attempt);
