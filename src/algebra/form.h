/* Ratios as formulas, in the form that a textbook would print. */
#pragma once

#include "algebra/shape.h"

/* A formula without its sign. */
typedef struct {
    const Expr *size;
    int sign;
    const Expr *turned; /* the negative of `size`, if a difference in it can be turned; or NULL */
} SignedForm;

typedef LIST(SignedForm) SignedForms;

/* NULL if it is undefined. */
const Expr *form_of(const Former *former, Ratio a);

/* The terms of a sum, in the order in which they are written. */
SignedForms form_terms(const Former *former, Ratios terms);

/* Their sum, times `sign`, with the positive ones first. */
const Expr *form_sum(const Former *former, SignedForms terms, int sign);

/* Numbers and symbols, as a measure of length. */
int form_length(const Expr *formula);
