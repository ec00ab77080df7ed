/* Formulas are equal if their values are, at points spread over their symbols' ranges. */
#pragma once

#include "lesson/sheet.h"

/* From the worst to the best. */
typedef enum {
    LIKENESS_NONE,
    LIKENESS_COARSE,    /* but for a constant that is rounded too far: 0.7/r */
    LIKENESS_TOLERATED, /* by the question's `within` */
    LIKENESS_ROUNDED,   /* but for a constant that is well rounded: 0.69/r */
    LIKENESS_SAME
} Likeness;

/* How like the key, or a known mistake, an answer is. False if the lesson is at fault. */
bool likeness_of(Sheet *sheet, const Expr *answer, const Answer *key, Likeness *likeness,
                 Error *error);
