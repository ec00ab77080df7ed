/* What happens near an equilibrium. */
#pragma once

#include "model/model.h"
#include "solve/numeric/numeric.h"

typedef enum {
    STABILITY_STABLE,
    STABILITY_UNSTABLE,
    STABILITY_NEUTRAL,
    STABILITY_SEMISTABLE,
    STABILITY_UNDETERMINED
} Stability;

/* What orbits do near a point that has no Jacobian. In the interior no variable is 0. */
typedef enum {
    ORBITS_UNKNOWN,
    ORBITS_ALL_COME,
    ORBITS_INTERIOR_COMES, /* but not all on the edges */
    ORBITS_SOME_COME,      /* and others in the interior go */
    ORBITS_INTERIOR_GOES
} Orbits;

typedef struct {
    double *at;           /* at[i] is the value of slot i + 1 */
    double *jacobian;     /* row by row; may hold infinities at a limit */
    Complex *eigenvalues; /* multipliers for a map; the most unstable first */
    Stability stability;
    const char *kind; /* in plain words: "stable node", "saddle", "centre" */
    bool saddle;
    bool no_jacobian; /* as at 0/0: its entries and eigenvalues are then NAN */
    Orbits orbits;    /* where eigenvalues could not be used */
} Equilibrium;

const char *stability_name(Stability stability);

/* Fills in all but `equilibrium->at`, for a flow or a map. */
void stability_classify(Arena *arena, const Scenario *scenario, Equilibrium *equilibrium);

/* The same for many equilibria of one scenario, which must outlive it. `blur` is how far,
 * relatively, one may be from the truth: an eigenvalue that this could make zero counts as zero. */
typedef struct Classifier Classifier;
const Classifier *classifier_new(Arena *arena, const Scenario *scenario);
void classifier_apply(Arena *arena, const Classifier *classifier, double blur,
                      Equilibrium *equilibrium);
