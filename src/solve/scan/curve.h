/* What the files behind scan.h share: curves of equilibria, in coordinates free of units.
 *
 * Coordinate 0 is the parameter, and coordinate i the variable in slot i. A variable that stays at
 * 0 once it is there (a population) is either absent from a curve or measured by its logarithm.
 * Every other coordinate is asinh(x/unit), which is a logarithm too except near 0. */
#pragma once

#include "solve/scan/scan.h"

#define SCAN_ROUNDING 1e-13 /* in a curve's coordinates, which are of size 1 */

enum { SCAN_DIMENSIONS = EQUILIBRIA_MAX_VARIABLES + 1, SCAN_MAX_CURVES = 200 };
#define SCAN_SMALLEST 1e-140 /* populations are followed down to here; its square is a number */
#define SCAN_UPRIGHT 1e-7    /* a slope below which the parameter has stopped moving */
#define SCAN_NEAR 1e-5       /* a distance below which two curves count as meeting */
#define SCAN_STRIDE 3e-4     /* the longest step over a crossing */

typedef struct {
    double of[SCAN_DIMENSIONS];
} Vector;

/* The equations, with the parameter as one more unknown. */
typedef struct {
    Arena *arena; /* for scratch work */
    const Scenario *scenario;
    int slot, n; /* the parameter, and the number of variables */
    bool map;
    const Conserved *within; /* or NULL. Each total stands in for the equation of its pivot */
    unsigned pivots;
    Machine machine; /* n rows: an equation, then its derivatives by coordinates 0..n */
    Range box[SCAN_DIMENSIONS];
    bool population[SCAN_DIMENSIONS];
    Vector unit, size;   /* the least and the greatest magnitude of interest */
    double origin, gain; /* stretch coordinate 0, so that a narrow range is not short */
    Range walls;         /* the ends of coordinate 0 */
} ScanFamily;

/* Which populations a curve has. */
typedef struct {
    const ScanFamily *family;
    int sign[SCAN_DIMENSIONS];        /* of each population; 0 if absent */
    int count, free[SCAN_DIMENSIONS]; /* the coordinates that move, 0 first */
} Face;

/* Functions along a curve that change sign where something happens. */
typedef enum {
    TEST_CROSSING, /* another curve on the same face */
    TEST_FOLD,
    TEST_HOPF,
    TEST_FLIP,
    TEST_BOX,      /* positive inside */
    TEST_INVASION, /* plus i - 1: the growth rate of absent population i when rare */
    TEST_COUNT = TEST_INVASION + EQUILIBRIA_MAX_VARIABLES
} Test;

typedef struct {
    Vector u, tangent;
    double tests[TEST_COUNT]; /* node_correct() sets the first two, node_examine() the others */
    Stability stability;      /* by eigenvalues alone */
    double period;            /* of the pair of eigenvalues nearest a Hopf point; NAN if real */
    bool cut;                 /* a test changes sign here */
} Node;

typedef struct {
    Face face;
    LIST(Node) nodes;
    bool unfinished; /* the work ran out, so its tips mean nothing */
} Curve;

typedef LIST(Vector) Seeds; /* equilibria, in the model's own units */

typedef struct {
    BifurcationKind kind;
    Face face;
    Node node;
} Finding;

/* A scan under way. */
typedef struct {
    ScanFamily family;
    Seeds seeds;
    LIST(Curve) curves;
    LIST(Finding) findings;
    bool unproved, continuum, lost, underflow, out_of_work;
    double upright_at; /* a value at which a whole curve of equilibria appears, or NAN */
} BranchSurvey;

/* family.c */

void family_init(ScanFamily *family, Arena *arena, const Scenario *scenario,
                 const ScanRequest *request, const Conserved *within);

/* Chooses the variables' units to suit the equilibria found so far. */
void family_measure(ScanFamily *family, Seeds seeds);

/* At x, in the model's own units. rows[i][0..n] are the derivatives of equation i, from 1. */
typedef struct {
    Vector rates; /* for a map, the change in one step */
    double rows[SCAN_DIMENSIONS][SCAN_DIMENSIONS];
} Linearisation;

void family_evaluate(const ScanFamily *family, const Vector *x, Linearisation *slopes);

/* Whether several variables are 0 at x and a rate is 0/0. Newton's method cannot move those
 * variables, so they are all absent from its face, populations or not. */
bool family_is_indeterminate(const ScanFamily *family, const Vector *x);

Face face_of(const ScanFamily *family, const Vector *x);
int face_absent(const Face *face); /* how many variables it lacks */
bool face_equal(const Face *a, const Face *b);
double face_coordinate(const Face *face, int i, double x);
Vector face_coordinates(const Face *face, const Vector *x);

/* Back to the model's units. `scale`, unless NULL, gets each dx/du. */
Vector face_values(const Face *face, const Vector *u, Vector *scale);

/* How far inside the box a point is, in the variables; negative outside. */
double face_margin(const Face *face, const Vector *u);

/* newton.c */

double vector_dot(const Vector *a, const Vector *b);
double vector_distance(const Vector *a, const Vector *b);
Vector vector_step(const Vector *from, double length, const Vector *direction);

/* Moves node->u onto a curve, at right angles to `normal`. The tangent comes out on its side. */
bool node_correct(const Face *face, const Vector *normal, Node *node);

/* The same from afar, by the shortest way. */
bool node_project(const Face *face, Node *node);

/* Whether Newton's method returns to the node quadratically, as it does not to a double root. */
bool node_is_simple(const Face *face, const Node *node);

/* Sets the tangent where the node is, in the direction that makes TEST_CROSSING positive. */
bool node_orient(const Face *face, Node *node);
void node_reverse(Node *node);

/* The point of the curve a `share` of the way along the chord from a to b: to fourth order, and
 * exactly. */
Vector node_predict(const Node *a, const Node *b, double share);
bool node_between(const Face *face, const Node *a, const Node *b, double share, Node *node);

/* Close to a crossing: the unit vector across the curve in which the equations hardly change. */
bool node_across(const Face *face, const Node *node, Vector *across);

/* spectrum.c */
void node_examine(const Face *face, Node *node);

/* seeds.c: fills survey->seeds and sets the family's units. */
bool survey_sow(BranchSurvey *survey, Error *error);

/* trace.c: the curve through a seed. False if it is already known, or cannot be followed. */
bool survey_trace(BranchSurvey *survey, const Vector *seed, Curve *curve);

/* events.c: cuts the curve wherever a test changes sign, and adds to the findings. */
void survey_detect(BranchSurvey *survey, Curve *curve);
void curve_insert(Curve *curve, int index, const Node *node);

/* ends.c: once all curves are traced, takes each to its limits and finds the events `end`. */
void survey_finish(BranchSurvey *survey);

/* crossing.c: these look for the other curve through a node, add seeds on it, and name the
 * meeting. False if there is none to name. */
bool survey_cross(BranchSurvey *survey, const Face *face, const Node *node, const Node *beside,
                  BifurcationKind *kind);
bool survey_invade(BranchSurvey *survey, const Face *face, const Node *node, int invader,
                   BifurcationKind *kind);

/* report.c: the branches, events and stretches. */
void survey_report(const BranchSurvey *survey, Arena *arena, Scan *scan);
