/* One span of a life while it is being worked out. */
#pragma once

#include "solve/renewal/life.h"

/* Values at the nodes, then at the end of the span. */
typedef double Samples[NODES + 1];

typedef struct {
    const Vitals *vitals;
    const LifePlan *plan;
    double start, width;
    bool active[MOST_STAGES];
    bool ending[MOST_STAGES]; /* reaches its last age at the end of the span */
    bool barren[MOST_STAGES]; /* its fertility has faded to nothing */
    double entering[MOST_STAGES];

    Samples *channels;
    Samples *density;  /* by stage */
    Samples *transfer; /* [s*stages + j]: the density of s for each unit of j at the start */
    Samples *forcing;  /* [j*inputs + k]: what input k adds to j, traced back to the start */
    double *so_far;    /* each channel's integral before this span */
    double *fertility; /* [s*stages + j]: the slope of births by density, just before this span */
    double *scratch;   /* a value for each channel */
    double hazard;     /* the largest of any stage over the span */
} Draft;

Draft draft_new(Arena *arena, const Vitals *vitals, const LifePlan *plan);

typedef enum { DRAFT_GOOD, DRAFT_TOO_WIDE, DRAFT_FAILED } DraftResult;

/* Fills the samples. Where the span is as narrow as can be, `insist` takes it as it is. */
DraftResult draft_solve(Draft *draft, bool insist, Error *error);

/* The span's terms. Also moves `so_far` and `fertility` past it. */
AgeSpan draft_finish(Arena *arena, Draft *draft);
