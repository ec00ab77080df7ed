/* The rates of a stage model as sums of products, shape(age) factor(t, variables). Shapes are then
 * tabulated once, and a step costs one evaluation of each factor however many ages there are. */
#pragma once

#include "model/model.h"

typedef enum { ROLE_MORTALITY, ROLE_HARVEST, ROLE_FERTILITY, ROLE_INFLOW, ROLE_COUNT } Role;

typedef struct {
    int stage;
    Role role;
    const Expr *shape, *factor;
    int source;   /* an inflow is also multiplied by the density of this stage; or -1 */
    bool steady;  /* the factor is 1 */
    bool flat;    /* the shape is the same at all ages */
    bool tangled; /* it would not separate: the shape reads more than age, and changes with time */
} RateTerm;

/* In order of stage, then of role. */
typedef LIST(RateTerm) RateTerms;

RateTerms stages_terms(Arena *arena, const Model *model);

const Formula *stage_rate(const Stage *stage, Role role);
const char *stage_rate_name(Role role);
