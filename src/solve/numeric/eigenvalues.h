/* Eigenvalues of small real matrices. */
#pragma once

#include "base/base.h"

typedef struct {
    double re, im;
} Complex;

/* The eigenvalues of a real n-by-n matrix, largest real part first. False if it is not finite. */
bool eigenvalues_of(const double *matrix, int n, Complex *eigenvalues);

/* The same, but parts smaller than a relative error of `tolerance` become 0. Infinite entries are
 * allowed; the eigenvalues that they leave unknown are NAN. */
void eigenvalues_within(const double *matrix, int n, double tolerance, Complex *eigenvalues);

/* "-1, -0.5 ± 2i" */
const char *eigenvalues_text(Arena *arena, const Complex *eigenvalues, int n, int digits,
                             const char *plus_minus);
