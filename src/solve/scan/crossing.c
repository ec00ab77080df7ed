/* Switching to the other curve at a crossing, and naming the crossing by that curve's shape.
 *
 * At a distance d along it the parameter has moved by some power of d: the first at a transcritical
 * point, the second at a pitchfork. The power is measured from two probes, so it needs no second
 * derivatives and suits square roots too. A pitchfork also needs its other prong, on the same side
 * of the parameter, which d^3 and d^2.39 do not have. If the parameter does not move at all, the
 * other curve is a continuum that exists at one value only, as at r = 0 in N' = rN. */
#include "solve/scan/curve.h"

#include <math.h>

#define CLOSER 4.0 /* how much nearer the second probe is */

#define STILL 2e-11 /* a rate at which the parameter moves only by rounding */
#define CLOSE 2e-5  /* one at which a probe is near enough to the crossing to show the power */
#define PROBED 1e-4 /* how closely a probe must land on its level */

/* The rates at which the parameter moves with ln d. */
typedef struct {
    double far, near;
    double opposite; /* at -d; 0 if the curve does not go on there */
} Drifts;

/* Whether the power is clearly above the first. */
static bool is_curved(double far, double near)
{
    return log(fabs(far / near)) / log(CLOSER) > 1.6;
}

static bool name_by_power(BranchSurvey *survey, double value, Drifts drifts, BifurcationKind *kind)
{
    if (fabs(drifts.far) < STILL) {
        survey->upright_at = value;
        return false;
    }
    bool forks = is_curved(drifts.far, drifts.near) && drifts.far * drifts.opposite > 0;
    *kind = forks ? BIFURCATION_PITCHFORK : BIFURCATION_TRANSCRITICAL;
    return true;
}

static void add_seed(BranchSurvey *survey, const Face *face, const Node *node)
{
    LIST_PUSH(survey->family.arena, survey->seeds, face_values(face, &node->u, NULL));
}

/* A point of a curve in the plane at `distance` along `normal`, within `reach` of where it aims. */
static bool probe(const Face *face, const Vector *from, const Vector *normal, double distance,
                  double reach, Node *node)
{
    Vector aim = vector_step(from, distance, normal);
    *node = (Node){.u = aim};
    return node_correct(face, normal, node) && vector_distance(&aim, &node->u) < reach &&
           node_orient(face, node);
}

/* How fast the parameter moves with the distance along `normal`. */
static double drift(const Node *node, const Vector *normal)
{
    return node->tangent.of[0] / vector_dot(&node->tangent, normal);
}

bool survey_cross(BranchSurvey *survey, const Face *face, const Node *node, const Node *beside,
                  BifurcationKind *kind)
{
    static const double distances[] = {1e-3, 1e-4, 1e-5, 1e-6};
    Vector across;
    if (!node_across(face, beside, &across))
        return false;
    for (int k = 0; k < COUNT_OF(distances); k++) {
        double d = distances[k];
        Node far, near, opposite;
        if (!probe(face, &node->u, &across, d, 0.02, &far) ||
            !probe(face, &node->u, &across, d / CLOSER, 0.02, &near))
            continue;
        /* A curve that bends back into the plane is the one we came by. */
        if (vector_distance(&near.u, &node->u) > 0.35 * vector_distance(&far.u, &node->u))
            continue;
        double value = face_values(face, &far.u, NULL).of[0];
        bool goes_on = probe(face, &node->u, &across, -d, 0.02, &opposite);
        Drifts drifts = {d * drift(&far, &across), d / CLOSER * drift(&near, &across),
                         goes_on ? -d * drift(&opposite, &across) : 0};
        if (!name_by_power(survey, value, drifts, kind))
            return false;
        add_seed(survey, face, &far);
        if (goes_on)
            add_seed(survey, face, &opposite);
        return true;
    }
    return false;
}

/* Where a population enters: the curve on which it is present, and two points close to its start.
 */
typedef struct {
    Face face;
    Vector from, normal;
    Node far, near;
} Entry;

static bool is_close(Entry *entry, double level)
{
    const Face *face = &entry->face;
    if (!probe(face, &entry->from, &entry->normal, level, PROBED, &entry->far))
        return false;
    double far = fabs(drift(&entry->far, &entry->normal));
    return far < CLOSE &&
           probe(face, &entry->from, &entry->normal, level - log(CLOSER), PROBED, &entry->near) &&
           fabs(drift(&entry->near, &entry->normal)) < far + SCAN_ROUNDING;
}

/* The invader's scale is unknown, so it is sought downward through the powers of ten. Under a high
 * power of it, one such step loses the drift in rounding; then that step is taken again in parts.
 */
static bool approach(const ScanFamily *family, Vector x, int invader, int sign, Entry *entry)
{
    enum { PARTS = 32 };
    x.of[invader] = sign;
    *entry = (Entry){.face = face_of(family, &x)};
    entry->from = face_coordinates(&entry->face, &x);
    entry->normal.of[invader] = 1;
    for (int power = 15; power > log10(SCAN_SMALLEST); power--) {
        double level = power * M_LN10 + 0.3;
        if (!is_close(entry, level))
            continue;
        if (fabs(drift(&entry->far, &entry->normal)) >= STILL)
            return true;
        for (int part = PARTS - 1; part >= 0; part--)
            if (is_close(entry, level + part * M_LN10 / PARTS))
                return true;
    }
    return false;
}

bool survey_invade(BranchSurvey *survey, const Face *face, const Node *node, int invader,
                   BifurcationKind *kind)
{
    const ScanFamily *family = &survey->family;
    Vector x = face_values(face, &node->u, NULL);
    Entry above, below;
    bool rises = approach(family, x, invader, 1, &above), may_fall = family->box[invader].lo < 0;
    bool may_fork =
        rises && is_curved(drift(&above.far, &above.normal), drift(&above.near, &above.normal));
    bool falls = (may_fork || may_fall) && approach(family, x, invader, -1, &below);
    if (!rises && !falls)
        return false;
    const Entry *entry = rises ? &above : &below;
    Drifts drifts = {drift(&entry->far, &entry->normal), drift(&entry->near, &entry->normal),
                     rises && falls ? drift(&below.far, &below.normal) : 0};
    if (!name_by_power(survey, x.of[0], drifts, kind))
        return false;
    if (rises)
        add_seed(survey, &above.face, &above.far);
    if (falls && may_fall)
        add_seed(survey, &below.face, &below.far);
    return true;
}
