/* Where curves stop inside the range. One that runs towards an axis is followed only until the
 * parameter all but stands still, so its limit is worked out here. If the equations are not smooth
 * there, and no crossing explains it, that is the event `end`. */
#include "solve/scan/curve.h"

#define GONE (-1000.0) /* a logarithm whose exponential is 0 */
#define STILL 1e-4     /* a slope of the parameter at which a curve is close to its limit */
#define FALLING 0.02   /* a slope of a logarithm that will carry a population to 0 */
#define SMALL 1e-4     /* of a variable's greatest size: as good as 0, at such an end */
#define VISIBLE 1e-5   /* likewise: a gap to the axis that a table would show */
#define AROUND 1e-6    /* relative: more than the distance from a jump at which a curve stops */

/* The last node of a curve, with its tangent pointing outwards. */
typedef struct {
    const Face *face;
    Node last, before;
} Tip;

/* The parameter closes on its limit geometrically, as its slope does on 0. */
static double remaining(const Tip *tip)
{
    double slope = tip->last.tangent.of[0];
    double decay =
        log(tip->before.tangent.of[0] / slope) / vector_distance(&tip->before.u, &tip->last.u);
    return decay > FALLING ? slope / decay : 0;
}

/* Where the tip is heading. False if that is infinity. */
static bool limit_of(const Tip *tip, Finding *limit)
{
    const ScanFamily *family = tip->face->family;
    Vector x = face_values(tip->face, &tip->last.u, NULL);
    *limit = (Finding){.kind = BIFURCATION_END, .face = *tip->face, .node = tip->last};
    limit->node.cut = true;
    bool still = fabs(tip->last.tangent.of[0]) < STILL, vanishes = false;
    for (int k = 1; still && k < tip->face->count; k++) {
        int i = tip->face->free[k];
        double speed = tip->last.tangent.of[i];
        if (speed * (family->population[i] ? 1 : x.of[i]) > 0 && fabs(speed) > FALLING &&
            fabs(x.of[i]) > family->size.of[i])
            return false;
        if (family->population[i] ? speed < -FALLING : fabs(x.of[i]) < SMALL * family->size.of[i]) {
            limit->node.u.of[i] = family->population[i] ? GONE : 0;
            vanishes |= family->population[i];
        }
    }
    if (vanishes)
        limit->node.u.of[0] += remaining(tip);
    return true;
}

/* In the variables. A switch that reads only the parameter swaps one smooth model for another. */
static bool is_smooth(const ScanFamily *family, const Vector *x)
{
    const Scenario *scenario = family->scenario;
    Interval near[MODEL_MAX_SLOTS];
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        near[slot] = interval_point(scenario->values[slot]);
    near[0] = interval_point(x->of[0]);
    for (int i = 1; i <= family->n; i++) {
        double reach =
            AROUND * fmax(fabs(x->of[i]), family->population[i] ? 0 : family->unit.of[i]);
        near[i] = (Interval){x->of[i] - reach, x->of[i] + reach};
    }
    unsigned flaws = 0;
    for (int i = 0; i < family->n; i++) {
        const Expr *equation = followers_formula(family->arena, scenario, family->slot,
                                                 scenario->model->equations[i].expr);
        interval_eval(equation, near, &flaws);
        for (int j = 1; j <= family->n; j++)
            interval_eval(expr_derivative(family->arena, equation, j), near, &flaws);
    }
    return !flaws;
}

/* The index of a fold, crossing or end at the same place; or -1. */
static int explanation(const BranchSurvey *survey, const Finding *end)
{
    for (int i = 0; i < survey->findings.count; i++) {
        const Finding *known = &survey->findings.items[i];
        if (known->kind != BIFURCATION_HOPF && known->kind != BIFURCATION_FLIP &&
            face_equal(&known->face, &end->face) &&
            vector_distance(&known->node.u, &end->node.u) < SCAN_STRIDE)
            return i;
    }
    return -1;
}

/* A curve through the point, such as the origin, may change its stability there. */
static void cut_curves_at(BranchSurvey *survey, const Finding *end)
{
    for (int c = 0; c < survey->curves.count; c++) {
        Curve *curve = &survey->curves.items[c];
        for (int i = 1; face_equal(&curve->face, &end->face) && i < curve->nodes.count; i++) {
            const Node *b = &curve->nodes.items[i], *a = b - 1;
            double share = (end->node.u.of[0] - a->u.of[0]) / (b->u.of[0] - a->u.of[0]);
            Vector there = node_predict(a, b, share);
            if (!(share > 0 && share < 1 && vector_distance(&there, &end->node.u) < SCAN_STRIDE))
                continue;
            Node cut = *a;
            cut.u = end->node.u;
            cut.cut = true;
            curve_insert(curve, i, &cut);
            break;
        }
    }
}

static void add_end(BranchSurvey *survey, const Face *arriving, const Finding *end)
{
    LIST_PUSH(survey->family.arena, survey->findings, *end);
    if (!face_equal(&end->face, arriving))
        cut_curves_at(survey, end);
}

/* Many models lose their meaning where the parameter is 0, and curves stop short of such an end. */
static bool is_inside(const ScanFamily *family, const Tip *tip)
{
    Range range = family->box[0];
    double value = face_values(tip->face, &tip->last.u, NULL).of[0];
    return value > range.lo && value < range.hi && face_margin(tip->face, &tip->last.u) >= 0 &&
           !(range.lo * range.hi == 0 && fabs(value) < AROUND * family->size.of[0]);
}

static bool leaves_a_gap(const Tip *tip, const Vector *limit)
{
    Vector x = face_values(tip->face, &tip->last.u, NULL);
    for (int i = 1; i <= tip->face->family->n; i++)
        if (limit->of[i] == 0 && fabs(x.of[i]) > VISIBLE * tip->face->family->size.of[i])
            return true;
    return false;
}

static void finish_tip(BranchSurvey *survey, Curve *curve, bool front)
{
    const ScanFamily *family = &survey->family;
    int last = front ? 0 : curve->nodes.count - 1;
    Tip tip = {&curve->face, curve->nodes.items[last], curve->nodes.items[front ? 1 : last - 1]};
    if (front) {
        node_reverse(&tip.last);
        node_reverse(&tip.before);
    }
    Finding end;
    if (!is_inside(family, &tip) || !limit_of(&tip, &end))
        return;
    Node closing = end.node;
    Vector x = face_values(&curve->face, &end.node.u, NULL);
    end.face = face_of(family, &x);
    end.node.u = face_coordinates(&end.face, &x);
    bool smooth = is_smooth(family, &x);
    if (leaves_a_gap(&tip, &x) || (!smooth && vector_distance(&closing.u, &tip.last.u) > 0))
        curve_insert(curve, front ? 0 : curve->nodes.count, &closing);
    if (!smooth && explanation(survey, &end) < 0)
        add_end(survey, &curve->face, &end);
}

/* A curve of variables that are no populations is followed right through 0/0, and out of the box.
 * That looks like a crossing, but for the states that matter it is an end. */
static void finish_exit(BranchSurvey *survey, const Face *face, Node cut)
{
    const ScanFamily *family = &survey->family;
    Vector x = face_values(face, &cut.u, NULL);
    int vanishing = 0;
    double rise = 0;
    for (int k = 1; k < face->count; k++) {
        int i = face->free[k];
        if (!family->population[i] && family->box[i].lo == 0 &&
            fabs(x.of[i]) < SMALL * family->unit.of[i]) {
            x.of[i] = 0;
            rise += cut.tangent.of[i];
            vanishing += fabs(cut.tangent.of[i]) > STILL;
        }
    }
    if (vanishing < 2 || !family_is_indeterminate(family, &x))
        return;
    Finding crossing = {.face = *face, .node = cut};
    for (int i = explanation(survey, &crossing); i >= 0; i = explanation(survey, &crossing))
        survey->findings.items[i] = survey->findings.items[--survey->findings.count];
    Finding end = {BIFURCATION_END, face_of(family, &x), cut};
    end.node.u = face_coordinates(&end.face, &x);
    if (rise > 0)
        node_reverse(&end.node);
    if (explanation(survey, &end) < 0)
        add_end(survey, face, &end);
}

void survey_finish(BranchSurvey *survey)
{
    for (int c = 0; c < survey->curves.count; c++) {
        Curve *curve = &survey->curves.items[c];
        for (int i = 0; i < curve->nodes.count; i++)
            if (curve->nodes.items[i].cut)
                finish_exit(survey, &curve->face, curve->nodes.items[i]);
        bool closed = vector_distance(&curve->nodes.items[0].u, &LIST_LAST(curve->nodes).u) == 0;
        if (closed || curve->unfinished)
            continue;
        finish_tip(survey, curve, false);
        finish_tip(survey, curve, true);
    }
}
