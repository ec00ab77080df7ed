#include "solve/numeric/elimination.h"

#include <math.h>
#include <stddef.h>

static double size_of(double complex z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

static void exchange(double complex *rows, int width, int a, int b)
{
    for (int j = 0; j < width; j++) {
        double complex kept = rows[a * width + j];
        rows[a * width + j] = rows[b * width + j];
        rows[b * width + j] = kept;
    }
}

static void clear_below(int n, double complex *matrix, int columns, double complex *sides, int k)
{
    for (int i = k + 1; i < n; i++) {
        if (matrix[i * n + k] == 0)
            continue;
        double complex factor = matrix[i * n + k] / matrix[k * n + k];
        for (int j = k + 1; j < n; j++)
            matrix[i * n + j] -= factor * matrix[k * n + j];
        for (int j = 0; j < columns; j++)
            sides[i * columns + j] -= factor * sides[k * columns + j];
    }
}

double complex elimination_solve(int n, double complex *matrix, int columns, double complex *sides)
{
    double complex determinant = 1;
    for (int k = 0; k < n; k++) {
        int best = k;
        for (int i = k + 1; i < n; i++)
            if (size_of(matrix[i * n + k]) > size_of(matrix[best * n + k]))
                best = i;
        if (best != k) {
            exchange(matrix, n, k, best);
            exchange(sides, columns, k, best);
            determinant = -determinant;
        }
        if (matrix[k * n + k] == 0)
            return 0;
        determinant *= matrix[k * n + k];
        clear_below(n, matrix, columns, sides, k);
    }
    for (int k = n - 1; k >= 0; k--)
        for (int j = 0; j < columns; j++) {
            for (int i = k + 1; i < n; i++)
                sides[k * columns + j] -= matrix[k * n + i] * sides[i * columns + j];
            sides[k * columns + j] /= matrix[k * n + k];
        }
    return determinant;
}

void elimination_pivots(int n, double complex *matrix)
{
    for (int k = 0; k < n; k++)
        clear_below(n, matrix, 0, NULL, k);
}
