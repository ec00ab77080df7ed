#include "solve/numeric/elimination.h"

#include <assert.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>

double complex elimination_solve(int n, double complex *matrix, int columns, double complex *sides)
{
    size_t order[ELIMINATION_MAX];
    assert(n <= ELIMINATION_MAX);
    if (n == 0)
        return 1;
    gsl_matrix_complex_view factors = gsl_matrix_complex_view_array((double *)matrix, n, n);
    gsl_permutation permutation = {n, order};
    int parity = 1;
    gsl_linalg_complex_LU_decomp(&factors.matrix, &permutation, &parity);
    double complex determinant = parity;
    for (int k = 0; k < n; k++) {
        if (matrix[k * n + k] == 0)
            return 0;
        determinant *= matrix[k * n + k];
    }
    for (int j = 0; j < columns; j++) {
        gsl_vector_complex_view side =
            gsl_vector_complex_view_array_with_stride((double *)(sides + j), columns, n);
        gsl_linalg_complex_LU_svx(&factors.matrix, &permutation, &side.vector);
    }
    return determinant;
}

void elimination_pivots(int n, double complex *matrix)
{
    for (int k = 0; k < n; k++)
        for (int i = k + 1; i < n; i++) {
            if (matrix[i * n + k] == 0)
                continue;
            const double complex factor = matrix[i * n + k] / matrix[k * n + k];
            for (int j = k + 1; j < n; j++)
                matrix[i * n + j] -= factor * matrix[k * n + j];
        }
}

/* The largest coefficient outside the rows and columns that have had a pivot; or NULL. */
static double *choose_pivot(const Tableau *tableau, const int *row_of, uint64_t used_rows)
{
    double *pivot = NULL, largest = 0;
    for (int i = 0; i < tableau->rows; i++)
        for (int j = 0; !(used_rows >> i & 1) && j < tableau->columns; j++) {
            double *entry = tableau->entries + i * tableau->stride + j;
            const double size = fabs(*entry) * (tableau->units ? tableau->units[j] : 1);
            if (row_of[j] < 0 && size > largest) {
                largest = size;
                pivot = entry;
            }
        }
    return pivot;
}

bool elimination_reduce(const Tableau *tableau, int *row_of, double *pivots)
{
    const int width = tableau->columns + tableau->sides;
    uint64_t used_rows = 0;
    assert(tableau->rows <= ELIMINATION_MAX);
    for (int j = 0; j < tableau->columns; j++)
        row_of[j] = -1;
    for (int k = 0; k < tableau->rows && k < tableau->columns; k++) {
        const double *pivot = choose_pivot(tableau, row_of, used_rows);
        if (!pivot)
            return false;
        const int row = (int)(pivot - tableau->entries) / tableau->stride;
        const int column = (int)(pivot - tableau->entries) % tableau->stride;
        const double lead = *pivot;
        double *source = tableau->entries + row * tableau->stride;
        used_rows |= UINT64_C(1) << row;
        row_of[column] = row;
        if (pivots)
            *pivots *= lead;
        for (int j = 0; j < width; j++)
            source[j] /= lead;
        for (int i = 0; i < tableau->rows; i++) {
            double *target = tableau->entries + i * tableau->stride;
            const double multiple = target[column];
            for (int j = 0; i != row && j < width; j++)
                target[j] -= multiple * source[j];
        }
    }
    return true;
}
