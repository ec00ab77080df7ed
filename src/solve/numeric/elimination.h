/* Small linear systems. Matrices lie row by row, and are overwritten. */
#pragma once

#include <complex.h>
#include <stdbool.h>

enum { ELIMINATION_MAX = 64 }; /* rows */

/* A real system that need not be square, which GSL has no elimination for. Each row has `columns`
 * coefficients and then `sides` right-hand sides. */
typedef struct {
    double *entries;
    int stride; /* from one row to the next */
    int rows, columns, sides;
    const double *units; /* the size of each column's unknown, for choosing pivots; or NULL */
} Tableau;

/* Gauss-Jordan elimination with complete pivoting. `row_of` gets the row that solves for each
 * column, or -1 if there are too few rows. False if the rank falls short. With `pivots`, that is
 * multiplied by their product. */
bool elimination_reduce(const Tableau *tableau, int *row_of, double *pivots);

/* For a square complex system, by GSL. Returns the determinant, and unless that is 0 replaces
 * `sides` (n by `columns`) by the solutions. */
double complex elimination_solve(int n, double complex *matrix, int columns, double complex *sides);

/* With no exchange of rows, which leaves the pivots on the diagonal. */
void elimination_pivots(int n, double complex *matrix);
