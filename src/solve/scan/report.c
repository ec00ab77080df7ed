/* From curves and findings to what a reader wants: branches, events and the stretches between. */
#include "solve/scan/curve.h"

#include <math.h>

#define NODE_NOISE 1e-10        /* in units: a corrected node's error */
#define CUT_NOISE 1e-7          /* that of an interpolated one, in the parameter */
#define CUT_VARIABLE_NOISE 1e-6 /* and in a variable */
#define ALL_BUT_THERE 2e-3      /* relative: a branch stops this short of an axis */
#define SAME_EVENT 1e-7         /* in the curve's coordinates */
#define SAME_VALUE 1e-12        /* of the range */
#define AT_ZERO 1e-6 /* of the range: a branch that ends here has reached the wall at 0 */

typedef struct {
    const BranchSurvey *survey;
    Arena *arena;
    Scan *scan;
} ScanReport;

/* In the model's units and inside the box, with rounding around 0 removed. */
static BranchPoint point_of(const Face *face, const Node *node)
{
    const ScanFamily *family = face->family;
    Vector x = face_values(face, &node->u, NULL);
    BranchPoint point = {0};
    for (int i = 0; i <= family->n; i++) {
        double noise = !node->cut ? NODE_NOISE : i == 0 ? CUT_NOISE : CUT_VARIABLE_NOISE;
        bool zero = !family->population[i] && fabs(x.of[i]) < noise * family->unit.of[i];
        double value = fmin(fmax(zero ? 0 : x.of[i], family->box[i].lo), family->box[i].hi);
        if (i == 0)
            point.value = value;
        else
            point.at[i - 1] = value;
    }
    return point;
}

/* For what the eigenvalues leave open: a centre, a double root, an infinite slope. */
static Stability classify(const ScanFamily *family, BranchPoint point)
{
    Scenario scenario = *family->scenario;
    scenario_set(&scenario, family->slot, point.value);
    Equilibrium equilibrium = {.at = point.at};
    if (family->within)
        conserved_classify(family->arena, family->within, &scenario, 0, &equilibrium);
    else
        stability_classify(family->arena, &scenario, &equilibrium);
    return equilibrium.stability;
}

static void add_branch(const ScanReport *report, const Curve *curve, int first, int last,
                       Stability stability)
{
    const Node *nodes = curve->nodes.items;
    double length = 0;
    for (int i = first; i < last; i++)
        length += vector_distance(&nodes[i].u, &nodes[i + 1].u);
    int middle = (first + last) / 2 + (nodes[(first + last) / 2].cut ? 1 : 0);
    if (length < 2 * SCAN_NEAR || nodes[middle].tests[TEST_BOX] < 0)
        return;

    Branch branch = {.stability = stability};
    bool rising = nodes[last].u.of[0] > nodes[first].u.of[0];
    for (int i = 0; i <= last - first; i++)
        LIST_PUSH(report->arena, branch.points,
                  point_of(&curve->face, &nodes[rising ? first + i : last - i]));
    double lo = branch.points.items[0].value, hi = LIST_LAST(branch.points).value;
    if (lo == hi)
        return; /* it lies in the sliver beyond an end of the range */
    if (stability == STABILITY_UNDETERMINED) {
        while (first < last - 1 &&
               point_of(&curve->face, &nodes[middle]).value < lo + (hi - lo) / 4)
            middle += rising ? 1 : -1;
        branch.stability = classify(curve->face.family, point_of(&curve->face, &nodes[middle]));
    }
    LIST_PUSH(report->arena, report->scan->branches, branch);
}

/* Where the curve stands upright an eigenvalue is lost in rounding, and says nothing. */
static void add_branches(const ScanReport *report, const Curve *curve)
{
    Stability stability = STABILITY_UNDETERMINED;
    int first = 0;
    for (int i = 0; i < curve->nodes.count; i++) {
        const Node *node = &curve->nodes.items[i];
        bool telling = !node->cut && node->stability != STABILITY_UNDETERMINED &&
                       fabs(node->tangent.of[0]) > 10 * SCAN_UPRIGHT;
        if (telling && stability != STABILITY_UNDETERMINED && node->stability != stability) {
            add_branch(report, curve, first, i - 1, stability);
            first = i - 1;
        }
        if (telling)
            stability = node->stability;
        if (i > first && (node->cut || i + 1 == curve->nodes.count)) {
            add_branch(report, curve, first, i, stability);
            first = i;
            stability = STABILITY_UNDETERMINED;
        }
    }
}

/* The distance between two values of the parameter, free of units. */
static double apart(const ScanFamily *family, double a, double b)
{
    Face face = {.family = family};
    return fabs(face_coordinate(&face, 0, a) - face_coordinate(&face, 0, b));
}

/* Whether a branch's end is at the event, or has all but reached it on its way to an axis. */
static bool meets(const ScanFamily *family, const BranchPoint *end, const BranchPoint *event)
{
    for (int i = 0; i < family->n; i++) {
        double size = event->at[i] == 0 ? family->size.of[i + 1] : fabs(event->at[i]);
        if (fabs(end->at[i] - event->at[i]) > ALL_BUT_THERE * size)
            return false;
    }
    return apart(family, end->value, event->value) < SCAN_NEAR;
}

/* As when a treatment drives a tumour to the origin, which is itself no equilibrium. */
static bool attracts_beyond(const ScanFamily *family, const Bifurcation *end)
{
    static const double beyond = 1e-3; /* of the range */
    for (int i = 0; i < family->n; i++)
        if (end->point.at[i] != 0)
            return false;
    Scenario scenario = *family->scenario;
    scenario_set(&scenario, family->slot,
                 end->point.value + (end->gone_above ? beyond : -beyond) * family->size.of[0]);
    scenario.coarse = false; /* so near the end, orbits are slow to show their way */
    Orbits orbits = singular_orbits(&scenario, end->point.at);
    return orbits == ORBITS_ALL_COME || orbits == ORBITS_INTERIOR_COMES;
}

static void add_event(const ScanReport *report, const Finding *finding, BifurcationKind kind)
{
    const ScanFamily *family = &report->survey->family;
    Scan *scan = report->scan;
    Bifurcation event = {.kind = kind,
                         .point = point_of(&finding->face, &finding->node),
                         .period = kind == BIFURCATION_HOPF ? finding->node.period : NAN};
    for (int b = 0; b < scan->branches.count; b++) {
        const Branch *branch = &scan->branches.items[b];
        if (branch->stability != STABILITY_STABLE)
            continue;
        event.stable_below |= meets(family, &LIST_LAST(branch->points), &event.point);
        event.stable_above |= meets(family, &branch->points.items[0], &event.point);
    }
    if (kind == BIFURCATION_END) {
        event.gone_above = finding->node.tangent.of[0] > 0;
        event.attracts = attracts_beyond(family, &event);
    }
    LIST_PUSH(report->arena, scan->events, event);
}

static bool is_crossing(BifurcationKind kind)
{
    return kind == BIFURCATION_TRANSCRITICAL || kind == BIFURCATION_PITCHFORK;
}

/* A crossing is found from both its curves, and the prongs of a pitchfork turn there as at a fold.
 */
static void add_events(const ScanReport *report)
{
    const Finding *findings = report->survey->findings.items;
    int count = report->survey->findings.count;
    for (int i = 0; i < count; i++) {
        BifurcationKind kind = findings[i].kind;
        bool repeated = false;
        for (int j = 0; j < count; j++) {
            BifurcationKind other = findings[j].kind;
            bool crossing = is_crossing(findings[i].kind) || is_crossing(other);
            bool alike = other == findings[i].kind ||
                         (crossing && other < BIFURCATION_HOPF && kind < BIFURCATION_HOPF);
            if (!alike || !face_equal(&findings[i].face, &findings[j].face) ||
                vector_distance(&findings[i].node.u, &findings[j].node.u) >
                    (crossing ? SCAN_STRIDE / 2 : SAME_EVENT))
                continue;
            if (other != findings[i].kind)
                kind = BIFURCATION_PITCHFORK;
            repeated |=
                is_crossing(other) == is_crossing(findings[i].kind) ? j < i : is_crossing(other);
        }
        if (!repeated)
            add_event(report, &findings[i], kind);
    }
}

static int compare_events(const void *a, const void *b)
{
    const BranchPoint *p = &((const Bifurcation *)a)->point, *q = &((const Bifurcation *)b)->point;
    int order = numbers_order(&p->value, &q->value);
    for (int i = 0; i < EQUILIBRIA_MAX_VARIABLES && !order; i++)
        order = numbers_order(&p->at[i], &q->at[i]);
    return order;
}

static bool same_point(const BranchPoint *a, const BranchPoint *b)
{
    bool same = a->value == b->value;
    for (int i = 0; i < EQUILIBRIA_MAX_VARIABLES; i++)
        same &= a->at[i] == b->at[i];
    return same;
}

static bool continues(const Scan *scan, const Branch *a, const Branch *b)
{
    if (a->stability != b->stability || !same_point(&LIST_LAST(a->points), b->points.items))
        return false;
    for (int i = 0; i < scan->events.count; i++)
        if (same_point(&scan->events.items[i].point, b->points.items))
            return false;
    return true;
}

/* Mends cuts at which nothing happened, and the seam of a closed curve. */
static void join_branches(const ScanReport *report)
{
    Scan *scan = report->scan;
    for (int i = 0; i < scan->branches.count; i++)
        for (int j = 0; j < scan->branches.count; j++) {
            Branch *a = &scan->branches.items[i], *b = &scan->branches.items[j];
            if (!continues(scan, a, b))
                continue;
            for (int k = 1; k < b->points.count; k++)
                LIST_PUSH(report->arena, a->points, b->points.items[k]);
            *b = scan->branches.items[--scan->branches.count];
            i = i < scan->branches.count ? i : j;
            j = -1;
        }
}

static void add_border(const ScanFamily *family, Numbers *borders, double value, double near)
{
    for (int i = 0; i < borders->count; i++)
        if (apart(family, borders->items[i], value) < near ||
            fabs(borders->items[i] - value) < SAME_VALUE * family->size.of[0])
            return;
    LIST_PUSH(family->arena, *borders, value);
}

/* Events, and values at which a branch simply ends. */
static Numbers borders_of(const ScanFamily *family, const Scan *scan)
{
    Numbers borders = {0};
    LIST_PUSH(family->arena, borders, scan->range.lo);
    LIST_PUSH(family->arena, borders, scan->range.hi);
    for (int i = 0; i < scan->events.count; i++)
        add_border(family, &borders, scan->events.items[i].point.value, SAME_EVENT);
    for (int b = 0; b < scan->branches.count; b++) {
        const Branch *branch = &scan->branches.items[b];
        double ends[] = {branch->points.items[0].value, LIST_LAST(branch->points).value};
        for (int k = 0; k < 2; k++) {
            /* Towards an end at 0, rounding often stops a branch a little early. */
            bool at_zero = scan->range.lo * scan->range.hi == 0 &&
                           fabs(ends[k]) < AT_ZERO * family->size.of[0];
            if (!at_zero)
                add_border(family, &borders, ends[k], SCAN_NEAR);
        }
    }
    LIST_SORT(borders, numbers_order);
    return borders;
}

static void add_stretches(const ScanReport *report)
{
    Scan *scan = report->scan;
    Numbers borders = borders_of(&report->survey->family, scan);
    for (int i = 1; i < borders.count; i++) {
        Stretch stretch = {.range = {borders.items[i - 1], borders.items[i]}};
        double middle = (stretch.range.lo + stretch.range.hi) / 2;
        for (int b = 0; b < scan->branches.count; b++) {
            const Branch *branch = &scan->branches.items[b];
            if (branch->points.items[0].value <= middle && middle < LIST_LAST(branch->points).value)
                LIST_PUSH(report->arena, stretch.branches, b);
        }
        LIST_PUSH(report->arena, scan->stretches, stretch);
    }
}

void survey_report(const BranchSurvey *survey, Arena *arena, Scan *scan)
{
    ScanReport report = {survey, arena, scan};
    for (int c = 0; c < survey->curves.count; c++)
        add_branches(&report, &survey->curves.items[c]);
    add_events(&report);
    LIST_SORT(scan->events, compare_events);
    join_branches(&report);
    add_stretches(&report);
}
