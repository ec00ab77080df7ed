/* Stability by linearising, in symbols. */
#pragma once

#include "algebra/cases.h"

typedef struct {
    ExactVerdict verdict;
    Ratios jacobian; /* of the kept variables, row by row; of the next values for a map */
    Ratios eigenvalues;
    int more_eigenvalues;
    Ratio trace, determinant; /* of those, if they are two */

    /* These may hold the variables, which stand for the point's coordinates. */
    Ratio own_trace, own_determinant;
    Ratios coefficients; /* a1, a2, ... of their characteristic polynomial, if more */
    Ratios tests;        /* all positive just where it is stable */
    int failing;         /* for the working of a map: one that never is, counted from 1; or 0 */

    const Claim *stable;   /* as short as can be, given `exists`; NULL if not found */
    const Claim *unstable; /* if it is marginal: where another eigenvalue decides; or NULL */
} ExactSpectrum;

ExactSpectrum linearise_at(const ExactSystem *system, const ExactPoint *point, const Claim *exists);
