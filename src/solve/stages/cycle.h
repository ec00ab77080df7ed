/* A stage model with its numbers put in, and its rates taken apart. */
#pragma once

#include "solve/stages/profile.h"
#include "solve/stages/terms.h"

typedef struct {
    const Scenario *scenario;
    int stage_count;
    RateTerms terms;
    AgeFunction *shapes;                     /* by term */
    AgeFunction mortality[MODEL_MAX_STAGES]; /* the part, harvest included, that is steady */
    AgeFunction initial[MODEL_MAX_STAGES];
    double last_ages[MODEL_MAX_STAGES];   /* may be infinite */
    bool mixed[MODEL_MAX_STAGES];         /* more happens to it than the same loss at all ages */
    int first_term[MODEL_MAX_STAGES + 1]; /* stage s has first_term[s]..first_term[s + 1] - 1 */
    double first_reach, least_reach;      /* of stages with no age limit: at the start; always */
    double life;                          /* the length of the longest stage, or a stand-in */
    double narrowest; /* pulse in a tangled term, which is seen only at whole steps and cells */
    double briefest;  /* pulse of breeding, within which newborns join in */
    bool tangled, any_mixed; /* some term is; some stage is */
} LifeCycle;

/* For a run of the length `span`. */
bool life_cycle_read(Arena *arena, const Scenario *scenario, double span, LifeCycle *cycle,
                     Error *error);

/* Whether a term is a loss that changes with time. */
bool term_is_varying_loss(const RateTerm *term);
