/* Gaussian elimination for the small complex matrices of a characteristic equation, which is
 * evaluated thousands of times at sizes where a library's set-up would be most of the work. */
#pragma once

#include <complex.h>
#include <stdbool.h>

/* Matrices are n by n, row by row, and are overwritten. */

/* Returns the determinant, and unless that is 0 replaces `sides` (n by `columns`) by the solutions.
 */
double complex elimination_solve(int n, double complex *matrix, int columns, double complex *sides);

/* With no exchange of rows, which leaves the pivots on the diagonal. */
void elimination_pivots(int n, double complex *matrix);
