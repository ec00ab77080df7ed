/* The left side of an equation, in the many ways that people write it. Only model/ includes this.
 */
#pragma once

#include "base/base.h"

typedef enum {
    HEAD_NONE,
    HEAD_PLAIN,    /* dN/dt, or N(t+1) */
    HEAD_PER_HEAD, /* (1/N) dN/dt, or N(t+1)/N(t): the right side is multiplied by N */
    HEAD_CHANGE,   /* N(t+1) - N(t): the right side is added to N */
    /* These are refused, with the line as we would write it. */
    HEAD_SECOND,  /* x'' */
    HEAD_SCALED,  /* C dV/dt */
    HEAD_UNSURE,  /* ΔN/Δt, which may be a flow or a map */
    HEAD_PRESENT, /* N(t), over a right side in N(t-1) */
    HEAD_LEAP     /* N(t+2) */
} HeadForm;

typedef struct {
    HeadForm form;
    bool steps;   /* of a map */
    bool is_name; /* such as R's dN, which could also name a parameter or a definition */
    const char *variable;
    const char *clock;  /* the name of time, or NULL if the head has none */
    const char *factor; /* HEAD_SCALED */
} Head;

Head head_read(Arena *arena, Span key);

/* The right side of "N(t) = r N(t-1)" one step on, "r N(t)"; NULL if it has no N(t-1). */
const char *head_step_on(Arena *arena, const Head *head, Span value);

/* The right side of "x'' = -x - x'" with `rate` in place of x'. */
const char *head_name_rate(Arena *arena, const Head *head, Span value, const char *rate);
