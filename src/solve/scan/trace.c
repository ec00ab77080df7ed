/* Pseudo-arclength continuation (Keller 1977): step along the tangent, then return to the curve by
 * Newton's method at right angles to it.
 *
 * The step keeps the turn of the tangent under a quarter of a radian. A determinant that changes
 * sign means a crossing or a jump to a neighbouring curve, so such a step is believed only when it
 * is within SCAN_STRIDE. A corner, as at a min() or an if(), is passed by a small leap. A jump
 * in the equations ends the curve. */
#include "solve/scan/curve.h"

#include <math.h>

enum { MAX_NODES = 6000, MAX_LEAPS = 40, MAX_RETREATS = 3000 };
#define SHORTEST_STEP 1e-11
#define ON_CURVE 3e-7 /* a few times the noise of a corrected node */

typedef enum { GOING_ON, ENDED, CLOSED } TraceStatus;

typedef struct {
    BranchSurvey *survey;
    Curve *curve;
    double step;
    double upright; /* the length travelled since the parameter last moved */
    int first;      /* the node that this direction began from */
    int leaps, retreats;
} Continuation;

/* Whether the curve from a to b runs through u. */
static bool passes_through(const Face *face, const Node *a, const Node *b, const Vector *u)
{
    Vector chord = vector_step(&b->u, -1, &a->u), offset = vector_step(u, -1, &a->u);
    double square = vector_dot(&chord, &chord), share = vector_dot(&offset, &chord) / square;
    if (!(share > -0.01 && share < 1.01) || vector_dot(&offset, &offset) > 1.1 * square)
        return false;
    Node node;
    return node_between(face, a, b, share, &node) && vector_distance(&node.u, u) < ON_CURVE;
}

static bool is_known(const BranchSurvey *survey, const Face *face, const Vector *u)
{
    for (int c = 0; c < survey->curves.count; c++) {
        const Curve *curve = &survey->curves.items[c];
        if (!face_equal(face, &curve->face))
            continue;
        for (int i = 1; i < curve->nodes.count; i++) {
            const Node *b = &curve->nodes.items[i];
            if (fabs(b->u.of[0] - u->of[0]) < 1.5 && passes_through(face, b - 1, b, u))
                return true;
        }
    }
    return false;
}

/* Short enough to draw as a straight line, and to leave no room for much to happen. */
static double longest_step(const Face *face, const Node *node)
{
    const ScanFamily *family = face->family;
    Vector scale, x = face_values(face, &node->u, &scale);
    double pieces = family->scenario->coarse ? 20 : 64,
           longest = family->scenario->coarse ? 1 : 0.6;
    for (int k = 0; k < face->count; k++) {
        int i = face->free[k];
        double room = i == 0 ? family->size.of[0] / pieces
                             : fmax(2 * family->size.of[i] / pieces, fabs(x.of[i]) / 8);
        if (i > 0 && fabs(x.of[i]) > 8 * family->size.of[i])
            continue;
        longest = fmin(longest, room / fabs(scale.of[i] * node->tangent.of[i]));
    }
    return longest;
}

/* A node close to a crossing might lie on either curve. So where the determinant is heading for 0,
 * close in by shares of the distance, and then stride to as far beyond it. */
static double before_crossing(const Continuation *walk, double length)
{
    const Node *b = &LIST_LAST(walk->curve->nodes);
    if (walk->curve->nodes.count < 2)
        return length;
    double ratio = b[-1].tests[TEST_CROSSING] / b->tests[TEST_CROSSING];
    double distance = vector_distance(&b[-1].u, &b->u) / (ratio - 1);
    if (!(ratio > 1) || distance > 0.5 || length < 0.6 * distance)
        return length;
    return 2 * distance <= SCAN_STRIDE ? fmax(2 * distance, SCAN_STRIDE / 2) : 0.6 * distance;
}

static bool within_walls(const Face *face, const Node *node)
{
    return node->u.of[0] > face->family->walls.lo && node->u.of[0] < face->family->walls.hi;
}

/* One step of at most `*length`, which stops on a wall. */
static bool try_step(const Face *face, const Node *from, double *length, Node *to, bool *landed)
{
    Range walls = face->family->walls;
    double slope = from->tangent.of[0], room = (slope > 0 ? walls.hi : walls.lo) - from->u.of[0];
    Vector normal = from->tangent;
    *landed = fabs(room) <= *length * fabs(slope);
    if (*landed) {
        *length = fabs(room / slope);
        normal = (Vector){{slope}};
    }
    Vector predicted = vector_step(&from->u, *length, &from->tangent);
    *to = (Node){.u = predicted};
    if (!node_correct(face, &normal, to))
        return false;
    bool flipped = (to->tests[TEST_CROSSING] > 0) != (from->tests[TEST_CROSSING] > 0);
    return (*landed || within_walls(face, to)) &&
           vector_distance(&predicted, &to->u) <= 0.15 * *length + SCAN_ROUNDING &&
           vector_dot(&from->tangent, &to->tangent) > 0.97 && (!flipped || *length <= SCAN_STRIDE);
}

/* Round a corner. The determinant keeps its sign there, which tells the way on from the way back.
 */
static bool leap_corner(const Face *face, const Node *from, Node *to)
{
    static const double lengths[] = {1e-7, 1e-5};
    for (int k = 0; k < COUNT_OF(lengths); k++) {
        Node beyond = {.u = vector_step(&from->u, lengths[k], &from->tangent)};
        if (!node_orient(face, &beyond))
            continue;
        if (from->tests[TEST_CROSSING] < 0)
            node_reverse(&beyond);
        *to = (Node){.u = vector_step(&from->u, lengths[k], &beyond.tangent)};
        if (vector_dot(&beyond.tangent, &from->tangent) > -0.999 &&
            node_correct(face, &beyond.tangent, to) && within_walls(face, to) &&
            vector_dot(&to->tangent, &beyond.tangent) > 0.97 &&
            vector_distance(&to->u, &from->u) < 2 * lengths[k])
            return true;
    }
    return false;
}

/* Whether the curve is running off, to an axis or to infinity, at one value of the parameter. */
static bool runs_off(Continuation *walk, double length)
{
    const Node *node = &LIST_LAST(walk->curve->nodes);
    const Face *face = &walk->curve->face;
    bool outward = false;
    for (int k = 1; k < face->count; k++) {
        int i = face->free[k];
        double speed = node->tangent.of[i];
        if (face->sign[i] && node->u.of[i] < log(SCAN_SMALLEST) && speed < 0) {
            walk->survey->underflow |= fabs(node->tangent.of[0]) > 1e3 * SCAN_UPRIGHT;
            return true;
        }
        outward |= face->sign[i] ? fabs(speed) > 0.1 : speed * node->u.of[i] > 5;
    }
    double slope = fabs(node->tangent.of[0]), before = fabs(node[-1].tangent.of[0]);
    bool upright = outward && slope < SCAN_UPRIGHT && slope < before + SCAN_ROUNDING;
    walk->upright = upright ? walk->upright + length : 0;
    return walk->upright > 1;
}

/* A curve that was lost in rounding from one side may be met again from the other. */
static bool rejoins(const Continuation *walk)
{
    Curve *curve = walk->curve;
    if (curve->nodes.count % 16 || walk->step < 100 * SCAN_NEAR ||
        !is_known(walk->survey, &curve->face, &LIST_LAST(curve->nodes).u))
        return false;
    while (curve->nodes.count > walk->first + 2 &&
           is_known(walk->survey, &curve->face, &curve->nodes.items[curve->nodes.count - 2].u))
        curve->nodes.count--;
    return true;
}

static TraceStatus advance(Continuation *walk)
{
    Curve *curve = walk->curve;
    const Face *face = &curve->face;
    const Node from = LIST_LAST(curve->nodes);
    Node to;
    bool landed;
    double length = before_crossing(walk, fmin(walk->step, longest_step(face, &from)));
    while (!try_step(face, &from, &length, &to, &landed)) {
        length /= 2;
        if (++walk->retreats > MAX_RETREATS)
            return ENDED;
        if (length > SHORTEST_STEP)
            continue;
        if (++walk->leaps > MAX_LEAPS || !leap_corner(face, &from, &to))
            return ENDED;
        length = vector_distance(&from.u, &to.u);
        landed = false;
        break;
    }
    walk->step = vector_dot(&from.tangent, &to.tangent) > 0.992 ? 2 * length : length;

    const Node start = curve->nodes.items[0];
    bool closed = curve->nodes.count > 4 && vector_dot(&start.tangent, &to.tangent) > 0.9 &&
                  passes_through(face, &from, &to, &start.u);
    LIST_PUSH(face->family->arena, curve->nodes, closed ? start : to);
    if (closed)
        return CLOSED;
    bool left = face_margin(face, &to.u) < -0.05; /* far enough to show a fold on the edge */
    return landed || left || runs_off(walk, length) || rejoins(walk) ? ENDED : GOING_ON;
}

static TraceStatus walk_on(BranchSurvey *survey, Curve *curve)
{
    Continuation walk = {
        .survey = survey, .curve = curve, .step = 0.02, .first = curve->nodes.count - 1};
    TraceStatus progress = GOING_ON;
    Error told_later;
    while (progress == GOING_ON && curve->nodes.count < MAX_NODES &&
           (curve->nodes.count % 16 || !scenario_overdue(survey->family.scenario, &told_later)))
        progress = advance(&walk);
    curve->unfinished |= progress == GOING_ON || walk.retreats > MAX_RETREATS;
    survey->out_of_work |= curve->unfinished;
    return progress;
}

static void turn_round(Curve *curve)
{
    Node *nodes = curve->nodes.items;
    for (int i = 0, j = curve->nodes.count - 1; i < j; i++, j--) {
        Node kept = nodes[i];
        nodes[i] = nodes[j];
        nodes[j] = kept;
    }
    for (int i = 0; i < curve->nodes.count; i++)
        node_reverse(&nodes[i]);
}

/* Newton's method is drawn to a point where a rate is 0/0, and stops within rounding of it. */
static bool is_beside_indeterminate(const ScanFamily *family, const Vector *seed)
{
    Vector snapped = *seed;
    for (int i = 1; i <= family->n; i++)
        if (!family->population[i] && fabs(seed->of[i]) < SCAN_NEAR * family->unit.of[i])
            snapped.of[i] = 0;
    return vector_distance(seed, &snapped) > 0 && family_is_indeterminate(family, &snapped);
}

bool survey_trace(BranchSurvey *survey, const Vector *seed, Curve *curve)
{
    const ScanFamily *family = &survey->family;
    *curve = (Curve){.face = face_of(family, seed)};
    const Face *face = &curve->face;
    Node start = {.u = face_coordinates(face, seed)};
    for (int i = 1; i <= family->n; i++)
        if (face->sign[i] && fabs(seed->of[i]) < SCAN_SMALLEST)
            return false;
    if (start.u.of[0] <= family->walls.lo || start.u.of[0] >= family->walls.hi ||
        face_margin(face, &start.u) < 0 || is_beside_indeterminate(family, seed) ||
        is_known(survey, face, &start.u))
        return false;

    Vector given = start.u;
    if (!node_project(face, &start) || vector_distance(&given, &start.u) > SCAN_NEAR ||
        !node_is_simple(face, &start)) {
        survey->lost = true;
        return false;
    }
    if (is_known(survey, face, &start.u))
        return false;
    LIST_PUSH(family->arena, curve->nodes, start);
    if (walk_on(survey, curve) != CLOSED) {
        turn_round(curve);
        walk_on(survey, curve);
    }
    survey->lost |= curve->nodes.count < 2;
    return curve->nodes.count >= 2;
}
