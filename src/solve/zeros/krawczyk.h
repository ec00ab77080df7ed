/* Krawczyk's interval form of Newton's method. */
#pragma once

#include "solve/zeros/algebra.h"

typedef struct {
    Algebra *algebra;
    int rows, columns;                /* formulas and variables, which may differ in number */
    int slots[ALGEBRA_MAX_VARIABLES]; /* of each column */
    IntervalMachine values, slopes;
} Krawczyk;

Krawczyk krawczyk_new(Algebra *algebra, const Expr *const *formulas, int count, unsigned variables);

typedef enum {
    KRAWCZYK_FAILED, /* not smooth, or singular: the image is the box */
    KRAWCZYK_BOUNDS, /* the image holds every zero in the box */
    KRAWCZYK_SINGLE  /* and the box holds at most one */
} KrawczykResult;

/* With more variables than formulas, some are held at one value, as the image shows; the result
 * then speaks of that slice alone. */
KrawczykResult krawczyk_step(const Krawczyk *system, const Box *box, Box *image);

/* Steps until the box stops shrinking. False if it holds no zero. */
bool krawczyk_tighten(const Krawczyk *system, Box *box);
