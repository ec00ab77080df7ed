/* Formulas multiplied out: sums of terms, each a constant times real powers of bases. */
#pragma once

#include "solve/zeros/algebra.h"

enum { POLYNOMIAL_MAX_BASES = 14, POLYNOMIAL_MAX_TERMS = 200 };

/* The variables in order, then whatever cannot be multiplied out, such as e^x or the 1 + x of
 * y/(1 + x). */
typedef struct {
    const Expr *expr[POLYNOMIAL_MAX_BASES];
    int sign[POLYNOMIAL_MAX_BASES]; /* 0 if it may vanish */
    bool is_sum[POLYNOMIAL_MAX_BASES];
    int count;
} Bases;

typedef struct {
    Interval coefficient;
    double power[POLYNOMIAL_MAX_BASES];
} Monomial;

typedef struct {
    Monomial *terms;
    int count;      /* none for zero */
    double divisor; /* of the whole, in 1..2; kept apart so that N/600 stays exact */
} Polynomial;

/* Polynomials over the same bases, which grow as they are met. */
typedef struct {
    Algebra *algebra;
    Arena *arena; /* for the terms */
    Bases bases;
    Integers symbols; /* slots that become bases, where other parameters become numbers */
    bool too_large;   /* for the limits above; every result since is void */
} Ring;

Ring ring_new(Arena *arena, Algebra *algebra);

/* Zero times anything is zero here, as is zero over anything, even where that is undefined. */
Polynomial polynomial_of(Ring *ring, const Expr *expr);

/* Divides out the highest power of each base that all terms share, which it adds to `shared`, and
 * so clears the denominators. The result is right up to a positive constant. */
Polynomial polynomial_reduce(Ring *ring, Polynomial p, double *shared);

/* Multiplies them all by one product of their denominators, so that no sum is left as a base. */
void polynomials_clear_sums(Ring *ring, Polynomial *polynomials, int count);

/* Whether the formula is 0 wherever it is defined, to within rounding. */
bool polynomial_vanishes(Ring *ring, const Expr *expr);

/* 1 or -1 if every term has that sign; else 0. */
int polynomial_sign(const Bases *bases, Polynomial p);

bool term_is_constant(const Monomial *term);

/* The sum of the terms, without the divisor. */
const Expr *polynomial_expr(Algebra *algebra, const Bases *bases, Polynomial p);
