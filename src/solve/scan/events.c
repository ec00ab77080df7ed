/* Where the tests change sign along a curve, by bisection on the curve itself.
 *
 * Where a test dips towards zero and recovers, nodes are added until the dip is resolved, so that
 * two events within one step are both seen. A test that only touches zero is no event, nor is one
 * that stays within its rounding, nor one that jumps. */
#include "solve/scan/curve.h"

#include <math.h>
#include <string.h>

enum { MAX_REFINEMENTS = 400 };
#define HOPF_NOISE 1e-9      /* in a test made of eigenvalues, which are the least exact */
#define FLIP_NOISE 1e-12     /* in a multiplier's distance from -1 */
#define INVASION_NOISE 1e-14 /* in a map's growth factor, less 1 */
#define LOCATED 1e-9         /* the distance to which an event is narrowed down */
#define LARGEST_GAP 1e-4     /* in a test across that distance; more is a jump */
#define SHRINKABLE 1e-6      /* a longer piece shrinks enough for its gap to shrink too */

/* The size up to which a test's sign means nothing. */
static double rounding(const ScanFamily *family, Test test)
{
    static const double bands[TEST_COUNT] = {
        [TEST_FOLD] = 10 * SCAN_UPRIGHT, [TEST_HOPF] = HOPF_NOISE, [TEST_FLIP] = FLIP_NOISE};
    return test >= TEST_INVASION && family->map ? INVASION_NOISE : bands[test];
}

void curve_insert(Curve *curve, int index, const Node *node)
{
    LIST_PUSH(curve->face.family->arena, curve->nodes, *node);
    Node *place = &curve->nodes.items[index];
    memmove(place + 1, place, (size_t)(curve->nodes.count - 1 - index) * sizeof *place);
    *place = *node;
}

/* Adds a node halfway between nodes index - 1 and index. */
static bool halve(Curve *curve, int index)
{
    const Node *b = &curve->nodes.items[index], *a = b - 1;
    Node middle;
    if (vector_distance(&a->u, &b->u) < SCAN_NEAR ||
        !node_between(&curve->face, a, b, 0.5, &middle))
        return false;
    node_examine(&curve->face, &middle);
    curve_insert(curve, index, &middle);
    return true;
}

static bool dips(const ScanFamily *family, const Node *node)
{
    for (Test test = 0; test < TEST_INVASION + (unsigned)family->n; test++) {
        double here = node->tests[test];
        double before = node[-1].tests[test] / here, after = node[1].tests[test] / here;
        if (fabs(here) > rounding(family, test) && before >= 1 && after >= 1 &&
            before + after > 2.3)
            return true;
    }
    return false;
}

static void resolve_dips(Curve *curve)
{
    int added = 0;
    for (int i = 1; i + 1 < curve->nodes.count && added < MAX_REFINEMENTS; i++) {
        if (!dips(curve->face.family, &curve->nodes.items[i]))
            continue;
        bool after = halve(curve, i + 1), before = halve(curve, i);
        if (before || after) {
            added++;
            i--;
        }
    }
}

/* The node between a and b at which the test changes sign. False if it does so by a jump. */
static bool locate(const Face *face, Test test, Node a, Node b, Node *root)
{
    /* Beside a crossing, interpolation is better than Newton's method. */
    double shortest = test == TEST_CROSSING ? 1.1 * SCAN_STRIDE : LOCATED;
    double before = fabs(a.tests[test] - b.tests[test]), length = vector_distance(&a.u, &b.u);
    for (int i = 0; i < 50 && vector_distance(&a.u, &b.u) > shortest; i++) {
        Node middle;
        if (!node_between(face, &a, &b, 0.5, &middle))
            break;
        node_examine(face, &middle);
        if ((middle.tests[test] > 0) == (a.tests[test] > 0))
            a = middle;
        else
            b = middle;
    }
    double gap = a.tests[test] - b.tests[test], share = a.tests[test] / gap;
    *root = share < 0.5 ? a : b;
    root->u = node_predict(&a, &b, isfinite(share) ? share : 0.5);
    root->tests[test] = 0;
    root->cut = true;
    if (test == TEST_HOPF || test == TEST_FLIP)
        return fabs(gap) < LARGEST_GAP;
    return test < TEST_INVASION || fabs(gap) <= (length > SHRINKABLE ? 0.1 : 1) * before;
}

static void name_event(BranchSurvey *survey, const Face *face, Test test, const Node *node,
                       const Node *beside)
{
    Finding finding = {.face = *face, .node = *node};
    bool found = test != TEST_BOX;
    if (test == TEST_CROSSING) {
        found = survey_cross(survey, face, node, beside, &finding.kind);
    } else if (test >= TEST_INVASION) {
        found = survey_invade(survey, face, node, (int)test - TEST_INVASION + 1, &finding.kind);
    } else if (test == TEST_HOPF) {
        finding.kind = BIFURCATION_HOPF;
        found = !isnan(node->period); /* else a saddle whose eigenvalues happen to balance */
    } else {
        finding.kind = test == TEST_FOLD ? BIFURCATION_FOLD : BIFURCATION_FLIP;
    }
    if (found && face_margin(face, &node->u) > -SCAN_NEAR)
        LIST_PUSH(survey->family.arena, survey->findings, finding);
}

static void detect(BranchSurvey *survey, Curve *curve, Test test)
{
    double band = rounding(&survey->family, test);
    int sure = -1; /* the last node at which the sign was clear */
    for (int i = 0; i < curve->nodes.count; i++) {
        const Node *nodes = curve->nodes.items;
        double value = nodes[i].tests[test];
        if (!(fabs(value) > band))
            continue;
        if (sure >= 0 && (value > 0) != (nodes[sure].tests[test] > 0)) {
            int k = sure + 1;
            while ((nodes[k].tests[test] > 0) != (value > 0))
                k++;
            Node root;
            if (locate(&curve->face, test, nodes[k - 1], nodes[k], &root)) {
                bool further = fabs(nodes[k].tests[test]) > fabs(nodes[k - 1].tests[test]);
                name_event(survey, &curve->face, test, &root, &nodes[further ? k : k - 1]);
            }
            curve_insert(curve, k, &root);
            i++;
        }
        sure = i;
    }
}

void survey_detect(BranchSurvey *survey, Curve *curve)
{
    for (int i = 0; i < curve->nodes.count; i++)
        node_examine(&curve->face, &curve->nodes.items[i]);
    resolve_dips(curve);
    for (Test test = 0; test < TEST_INVASION + (unsigned)survey->family.n; test++)
        detect(survey, curve, test);

    /* The stability between two cuts is read from a node that is not one. */
    for (int i = 1; i < curve->nodes.count; i++)
        if (curve->nodes.items[i - 1].cut && curve->nodes.items[i].cut)
            halve(curve, i);
}
