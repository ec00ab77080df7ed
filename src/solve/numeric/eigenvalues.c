/* Eigenvalues block by block. Variables that do not all affect each other make the matrix block
 * triangular, and taking the blocks apart keeps a rate of 1e-9 exact beside one of 1e12. Blocks of
 * three or more go to GSL's balanced QR, whose error is relative to the block's largest. */
#include "solve/numeric/eigenvalues.h"
#include "base/base.h"

#include <gsl/gsl_eigen.h>
#include <math.h>
#include <stdlib.h>

static double unless_negligible(double value, double limit)
{
    return fabs(value) <= limit ? 0 : value;
}

static void of_two(const double *m, double tolerance, Complex *eigenvalues)
{
    double scale = fmax(fmax(fabs(m[0]), fabs(m[3])), sqrt(fabs(m[1])) * sqrt(fabs(m[2])));
    scale = ldexp(1, ilogb(scale));
    double a = m[0] / scale, d = m[3] / scale, bc = (m[1] / scale) * (m[2] / scale);
    double diagonal = fabs(a) + fabs(d);
    double trace = unless_negligible(a + d, tolerance * diagonal);
    double determinant = unless_negligible(a * d - bc, tolerance * (fabs(a * d) + fabs(bc)));
    double discriminant = determinant == 0 ? trace * trace
                                           : unless_negligible((a - d) * (a - d) + 4 * bc,
                                                               tolerance * diagonal * diagonal);
    double root = sqrt(fabs(discriminant));
    if (discriminant <= 0) {
        eigenvalues[0] = (Complex){scale * trace / 2, scale * root / 2};
        eigenvalues[1] = (Complex){scale * trace / 2, 0 - scale * root / 2};
        return;
    }
    double larger = (trace + copysign(root, trace)) / 2;
    eigenvalues[0] = (Complex){scale * larger, 0};
    eigenvalues[1] = (Complex){scale * determinant / larger + 0.0, 0};
}

static bool of_many(double *m, int n, double tolerance, Complex *eigenvalues)
{
    gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc(n);
    if (!workspace)
        return false;
    gsl_matrix_view matrix = gsl_matrix_view_array(m, n, n);
    gsl_vector_complex_view values = gsl_vector_complex_view_array((double *)eigenvalues, n);
    gsl_eigen_nonsymm_params(0, 1, workspace);
    int status = gsl_eigen_nonsymm(&matrix.matrix, &values.vector, workspace);
    gsl_eigen_nonsymm_free(workspace);
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = fmax(largest, hypot(eigenvalues[i].re, eigenvalues[i].im));
    for (int i = 0; i < n; i++) {
        Complex *z = &eigenvalues[i];
        z->re = unless_negligible(z->re, tolerance * largest);
        /* Rounding splits a repeated eigenvalue by its square root. */
        z->im = unless_negligible(z->im, fmax(tolerance * largest, sqrt(tolerance) * fabs(z->re)));
    }
    return status == GSL_SUCCESS;
}

static void of_block(double *block, int n, double tolerance, Complex *eigenvalues)
{
    bool known = true;
    for (int i = 0; i < n * n; i++)
        known &= isfinite(block[i]);
    if (n == 1)
        eigenvalues[0] = (Complex){block[0] + 0.0, 0};
    else if (known && n == 2)
        of_two(block, tolerance, eigenvalues);
    else if (!known || !of_many(block, n, tolerance, eigenvalues))
        for (int i = 0; i < n; i++)
            eigenvalues[i] = (Complex){NAN, 0};
}

/* Whether variable j affects i, through any chain (Warshall). */
static const bool *influences(Arena *arena, const double *matrix, int n)
{
    bool *affects = NEW_ARRAY(arena, bool, (size_t)(n * n));
    for (int i = 0; i < n * n; i++)
        affects[i] = matrix[i] != 0 || i / n == i % n;
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++)
            for (int j = 0; affects[i * n + k] && j < n; j++)
                affects[i * n + j] |= affects[k * n + j];
    return affects;
}

static int by_real_part(const void *first, const void *second)
{
    const Complex *a = first, *b = second;
    if (isnan(a->re) || isnan(b->re))
        return !isnan(b->re) - !isnan(a->re);
    return a->re != b->re ? (a->re < b->re) - (a->re > b->re) : (a->im < b->im) - (a->im > b->im);
}

void eigenvalues_within(const double *matrix, int n, double tolerance, Complex *eigenvalues)
{
    Arena *scratch = arena_new();
    const bool *affects = influences(scratch, matrix, n);
    int *members = NEW_ARRAY(scratch, int, n);
    double *block = NEW_ARRAY(scratch, double, (size_t)(n * n));
    for (int i = 0, done = 0; i < n; i++) {
        int size = 0;
        for (int j = 0; j < n; j++)
            if (affects[i * n + j] && affects[j * n + i])
                members[size++] = j;
        if (size == 0 || members[0] != i)
            continue;
        for (int k = 0; k < size * size; k++)
            block[k] = matrix[members[k / size] * n + members[k % size]];
        of_block(block, size, tolerance, eigenvalues + done);
        done += size;
    }
    qsort(eigenvalues, n, sizeof *eigenvalues, by_real_part);
    arena_free(scratch);
}

bool eigenvalues_of(const double *matrix, int n, Complex *eigenvalues)
{
    for (int i = 0; i < n * n; i++)
        if (!isfinite(matrix[i]))
            return false;
    eigenvalues_within(matrix, n, 0, eigenvalues);
    return !isnan(eigenvalues[n - 1].re);
}

const char *eigenvalues_text(Arena *arena, const Complex *eigenvalues, int n, int digits,
                             const char *plus_minus)
{
    Builder text = builder_new(arena);
    for (int i = 0; i < n; i++) {
        Complex z = eigenvalues[i];
        if (z.im < 0)
            continue;
        builder_add(&text, text.length ? ", " : "");
        if (z.im == 0 || z.re != 0)
            builder_add(&text, isnan(z.re) ? "undefined" : number_text(z.re, digits).text);
        if (z.im > 0)
            builder_printf(&text, z.re != 0 ? " %s %si" : "%s%si", plus_minus,
                           z.im == 1 ? "" : number_text(z.im, digits).text);
    }
    return text.text;
}
