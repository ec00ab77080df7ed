/* Whether two conditions hold in the same places: at scattered points, and close to either side of
 * the boundary of each. */
#pragma once

#include "lesson/sheet.h"

typedef struct {
    const Sheet *sheet;
    const Expr *answer, *key, *given;
    Exprs unroundings;                   /* of the answer */
    int points, agreed, answer_met, met; /* `met`: by the key */
    bool is_too_wide, is_too_narrow;
    double example[MODEL_MAX_SLOTS]; /* a point at which they differ, with ordinary numbers */
    double oddness;
    bool example_holds; /* the answer, there */
} ConditionTrial;

typedef enum { TRY_BRIEFLY, TRY_THOROUGHLY, TRY_BEYOND_RANGES } Thoroughness;

ConditionTrial condition_try(const Sheet *sheet, const Expr *answer, const Expr *key,
                             Thoroughness thoroughness);

/* A part of the condition whose boundary lies only beyond the ranges, where a trial does not look;
 * or NULL. */
const Expr *condition_idle_part(const Sheet *sheet, const Expr *condition);

bool condition_holds(const Expr *condition, const double *values); /* NULL always does */
