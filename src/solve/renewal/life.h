/* A cohort's life while totals and variables stand still, as a chain of short spans of age.
 * All stages share one axis of age, each counted from its own entry. */
#pragma once

#include "solve/renewal/vitals.h"

/* Row flow*stages + s is that flow of stage s. Births are counted by the mother's stage. */
typedef enum { FLOW_ALIVE, FLOW_EXIT, FLOW_BIRTHS, FLOW_TOTAL, FLOW_CATCH, FLOW_COUNT } Flow;

typedef enum {
    TERM_AT_ONCE, /* `value`, with no delay */
    TERM_AT_END,  /* `value`, delayed by the span's width */
    TERM_SPREAD   /* a density over delays up to that width */
} TermShape;

enum { QUARTERS = 4 };

/* How one row responds to one column within a span. A column below `stages` is that stage's density
 * at the start of the span. Column `stages` holds a bent model's own flows. The inputs follow. */
typedef struct {
    int row, column;
    TermShape shape;
    double value;         /* if spread, the integral of the density's size */
    double *coefficients; /* if spread, of the density times the width */
    /* The density's jump at the start, then its total variation in each quarter of the span. These
     * bound its transform at high frequencies. */
    double variation[1 + QUARTERS];
} LifeTerm;

typedef struct {
    double start, width;
    LIST(LifeTerm) terms; /* ascending by flow */
} AgeSpan;

typedef struct {
    const Vitals *vitals;
    int columns;
    LIST(AgeSpan) spans;
    int terms; /* in all of them */

    /* With no last age, the spans from `cycle` on may repeat for ever. */
    int cycle; /* spans.count if they do not */
    double cycle_width, cycle_survival[MOST_STAGES];

    double floor;   /* transforms of births hold only where the real part is above this */
    bool truncated; /* and that is because the last few survivors were dropped */
} Life;

typedef enum {
    RESPONSE_NONE,   /* inputs have no columns */
    RESPONSE_STATIC, /* their columns are right at frequency 0 only */
    RESPONSE_FULL
} Response;

typedef struct {
    const double *values;  /* by slot, for the inputs */
    const double *entries; /* each stage's density at age 0 */
    double born;           /* the time at age 0 */
    Response response;
    double tolerance; /* of each span, relative */
    double depth;     /* survivors are dropped when e^-depth of them are left */
    int most_spans;
} LifePlan;

/* For results to 1e-8, or to 1e-4 if the scenario is coarse. */
double life_tolerance(const Vitals *vitals);

const Life *life_follow(Arena *arena, const Vitals *vitals, const LifePlan *plan, Error *error);

/* Row by row, `columns` wide; a stage's column now means its density at age 0. */
typedef struct {
    double complex at[FLOW_COUNT * MOST_STAGES * (MOST_UNKNOWNS + 1)];
} Flows;

/* Each flow up to `last`, summed over life with the discount e^(-lambda age). In a life that
 * repeats, only exits and births may be asked for. */
void life_transform(const Life *life, double complex lambda, Flow last, Flows *flows);

/* Bounds on the size of those, wherever the real part is at least `sigma` and the imaginary part
 * at least `omega`. */
void life_bound(const Life *life, double sigma, double omega, Flow last, Flows *flows);

/* About the longest delay that matters at the real part `sigma`; 0 if none is sharp. */
double life_memory(const Life *life, double sigma);

/* A life with numbers in it. */
typedef struct {
    const Life *life;
    double amounts[MOST_STAGES + 1]; /* of each column up to `stages` */
    double discount;
} Profile;

/* A stage's discounted flow at its own age; or, if `beyond`, its integral from there on. */
double life_flow(const Profile *profile, Flow flow, int stage, double age, bool beyond);
