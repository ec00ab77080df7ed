/* Whether one equation follows from another, by their solutions at scattered values. */
#pragma once

#include "lesson/sheet.h"

typedef enum {
    SOLUTIONS_KEPT,
    SOLUTIONS_NONE, /* the first has none to try */
    SOLUTIONS_LOST,
    SOLUTIONS_ZERO_LOST /* all but 0 are kept */
} SolutionsFate;

/* What becomes of the solutions of `from`, for the unknown in `slot`, in `to`. Only positive ones
 * and 0 count, unless the unknown's range goes below 0. Each side of both must be free of queries.
 */
SolutionsFate solutions_fate(const Sheet *sheet, const Expr *from, const Expr *to, int slot);
