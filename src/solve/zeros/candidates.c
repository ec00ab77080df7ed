#include "solve/zeros/candidates.h"

#include "solve/zeros/krawczyk.h"
#include "solve/zeros/residual.h"

#include <string.h>

#define NEAR_ZERO 1e-30 /* two steps from 0: a limit shrinks between them, and a pole does not */
#define NEARER_ZERO 1e-120
#define NEAR_VALUE 1e-7 /* relative: the same two steps from any other value */
#define NEARER_VALUE 1e-11
#define RARE 1e-15    /* on a skew way to 0, the size of the commoner variables */
#define SCARCE 1e-135 /* and of the scarce ones, at the ninth power of that */

/* Relative widths: as tight as rounding allows; so tight that one point is meant; and too wide to
 * be called an answer. */
#define TIGHT 1e-14
#define SAME 1e-12
#define VAGUE 1e-6

/* A value that keeps this share, 15 powers of ten further in, is not tending to 0. */
#define STEADY 0.99

typedef struct {
    const Cases *cases;
    Krawczyk system; /* compiled when first needed */
    Solutions solutions;
} ZeroCheck;

static const Krawczyk *whole_system(ZeroCheck *check)
{
    Algebra *algebra = check->cases->algebra;
    if (!check->system.algebra)
        check->system = krawczyk_new(algebra, check->cases->formulas, algebra->count, ~0U);
    return &check->system;
}

static bool is_within(const Box *box, double share)
{
    for (int slot = 1; slot <= ALGEBRA_MAX_VARIABLES; slot++)
        if (interval_width(box->of[slot]) > share * interval_size(box->of[slot]))
            return false;
    return true;
}

/* Moves the variables that are 0, or all of them, a step to one side. */
static Box moved(const Cases *cases, const Box *box, bool all, double side, bool nearer)
{
    Box result = *box;
    for (int slot = 1; slot <= cases->algebra->count; slot++) {
        double x = interval_roundest(box->of[slot]);
        if (x == 0)
            result.of[slot] = interval_point((cases->ranges.of[slot].lo < 0 ? side : 1) *
                                             (nearer ? NEARER_ZERO : NEAR_ZERO) * (1 + 0.3 * slot));
        else if (all)
            result.of[slot] =
                interval_point(x * (1 + side * slot * (nearer ? NEARER_VALUE : NEAR_VALUE)));
    }
    return result;
}

static bool tends_to_zero(const Cases *cases, const Box *box, bool all, double side)
{
    Box far = moved(cases, box, all, side, false), near = moved(cases, box, all, side, true);
    for (int i = 0; i < cases->algebra->count; i++) {
        Interval before = algebra_over(cases->algebra, cases->formulas[i], &far, NULL);
        Interval after = algebra_over(cases->algebra, cases->formulas[i], &near, NULL);
        if (!isfinite(interval_width(after)) ||
            !(interval_has(after, 0) || interval_size(after) < 0.5 * interval_size(before)))
            return false;
    }
    return true;
}

/* The least absolute value. */
static double least_size(Interval x)
{
    return interval_has(x, 0) ? 0 : fmin(fabs(x.lo), fabs(x.hi));
}

/* Points near a corner where several variables are 0, with the set `scarce` of them far smaller
 * than the rest: nothing at all, then the 9th power, at two distances. */
typedef struct {
    Box edge, far, near;
} Skew;

static Skew skewed(const Cases *cases, const Box *box, unsigned zeros, unsigned scarce, double side)
{
    Skew skew = {*box, *box, *box};
    for (int slot = 1; slot <= cases->algebra->count; slot++) {
        if (!(zeros & VARIABLE(slot)))
            continue;
        double unit = (cases->ranges.of[slot].lo < 0 ? side : 1) * (1 + 0.3 * slot);
        bool is_scarce = scarce & VARIABLE(slot);
        skew.edge.of[slot] = interval_point(is_scarce ? 0 : unit * RARE);
        skew.far.of[slot] = interval_point(unit * (is_scarce ? SCARCE : RARE));
        skew.near.of[slot] = interval_point(unit * (is_scarce ? SCARCE * SCARCE : RARE * RARE));
    }
    return skew;
}

/* In doubles, which tell an infinity from 0/0 as intervals do not. */
static bool is_infinite(const Cases *cases, const Expr *formula, const Box *box)
{
    double values[MODEL_MAX_SLOTS];
    memcpy(values, cases->scenario->values, sizeof values);
    for (int slot = 1; slot <= cases->algebra->count; slot++)
        values[slot] = interval_middle(box->of[slot]);
    return isinf(expr_eval(formula, values));
}

/* Whether a denominator changes sign between the two, so that a pole lies between them. */
static bool straddles_pole(Algebra *algebra, const Expr *expr, const Box *a, const Box *b)
{
    for (int i = 0; expr->op != OP_IF && i < expr->count; i++)
        if (straddles_pole(algebra, expr->args[i], a, b))
            return true;
    return expr->op == OP_DIV &&
           interval_sign(algebra_over(algebra, expr->args[1], a, NULL)) *
                   interval_sign(algebra_over(algebra, expr->args[1], b, NULL)) <
               0;
}

/* v^2/u tends to 0 along every ray into the origin, and yet has no limit there. */
static bool has_limit_when_skewed(const Cases *cases, const Box *box, double side)
{
    Algebra *algebra = cases->algebra;
    unsigned zeros = 0;
    for (int slot = 1; slot <= algebra->count; slot++)
        zeros |= interval_has(box->of[slot], 0) ? VARIABLE(slot) : 0;
    Skew even = skewed(cases, box, zeros, 0, side);
    for (unsigned scarce = (zeros - 1) & zeros; scarce; scarce = (scarce - 1) & zeros) {
        Skew skew = skewed(cases, box, zeros, scarce, side);
        for (int i = 0; i < algebra->count; i++) {
            const Expr *formula = cases->formulas[i];
            double far = least_size(algebra_over(algebra, formula, &skew.far, NULL));
            double near = least_size(algebra_over(algebra, formula, &skew.near, NULL));
            if ((far > 0 && near > STEADY * far) || is_infinite(cases, formula, &skew.edge) ||
                straddles_pole(algebra, formula, &even.far, &skew.far))
                return false;
        }
    }
    return true;
}

/* Maybe: the formulas tend to 0 along some paths into the box, and not along others. */
static Overlap vanishes_in(const Cases *cases, const Box *box)
{
    bool undefined = false;
    for (int i = 0; i < cases->algebra->count; i++) {
        unsigned flaws = 0;
        Interval value = algebra_over(cases->algebra, cases->formulas[i], box, &flaws);
        if (!(flaws & FLAW_UNDEFINED) && !interval_has(value, 0))
            return OVERLAP_NONE;
        undefined |= flaws & FLAW_UNDEFINED;
    }
    Overlap verdict = undefined ? OVERLAP_NONE : OVERLAP_ALL;
    for (int side = 1; side >= -1 && verdict != OVERLAP_ALL; side -= 2)
        if (tends_to_zero(cases, box, false, side) || tends_to_zero(cases, box, true, side))
            verdict = has_limit_when_skewed(cases, box, side) ? OVERLAP_ALL : OVERLAP_SOME;
    return verdict;
}

bool candidate_holds(const Cases *cases, const Box *box)
{
    return vanishes_in(cases, box) == OVERLAP_ALL;
}

static bool may_hold(const Cases *cases, const Box *box)
{
    for (int i = 0; i < cases->algebra->count; i++)
        if (!interval_has(algebra_over(cases->algebra, cases->formulas[i], box, NULL), 0))
            return false;
    return true;
}

/* A blurred box may only straddle a jump, or be a long smear: test the point to be reported. */
static bool holds_at_centre(const Cases *cases, const Box *box)
{
    unsigned flaws = 0;
    for (int i = 0; i < cases->algebra->count; i++)
        algebra_over(cases->algebra, cases->formulas[i], box, &flaws);
    Box centre = *box;
    for (int slot = 1; slot <= cases->algebra->count; slot++)
        centre.of[slot] = interval_widen(interval_point(interval_roundest(box->of[slot])),
                                         flaws & FLAW_JUMP ? 0 : VAGUE);
    return candidate_holds(cases, &centre) && !residual_points_away(cases, box);
}

static bool overlap(const Box *a, const Box *b)
{
    for (int slot = 1; slot <= ALGEBRA_MAX_VARIABLES; slot++)
        if (interval_is_empty(interval_meet(a->of[slot], b->of[slot])))
            return false;
    return true;
}

static bool holds_one_at_most(ZeroCheck *check, const Box *box)
{
    return is_within(box, SAME) ||
           krawczyk_step(whole_system(check), box, &(Box){0}) == KRAWCZYK_SINGLE;
}

static void add(ZeroCheck *check, Solution solution)
{
    Solutions *solutions = &check->solutions;
    for (int i = 0; i < solutions->count; i++) {
        Solution *known = &solutions->items[i];
        if (!known->real || !solution.real || !overlap(&known->box, &solution.box))
            continue;
        Box both = known->box;
        for (int slot = 1; slot <= ALGEBRA_MAX_VARIABLES; slot++) {
            Interval *x = &known->box.of[slot], other = solution.box.of[slot];
            both.of[slot] = interval_hull(*x, other);
            *x = interval_meet(*x, other);
        }
        known->doubtful |= solution.doubtful || !holds_one_at_most(check, &both);
        return;
    }
    LIST_PUSH(check->cases->algebra->arena, *solutions, solution);
}

static int ascending(const void *first, const void *second)
{
    const Box *a = &((const Solution *)first)->box, *b = &((const Solution *)second)->box;
    for (int slot = 1; slot <= ALGEBRA_MAX_VARIABLES; slot++) {
        Interval x = interval_widen(a->of[slot], SAME), y = interval_widen(b->of[slot], SAME);
        if (x.hi < y.lo || y.hi < x.lo)
            return x.hi < y.lo ? -1 : 1;
    }
    return 0;
}

Solutions candidates_confirm(const Cases *cases)
{
    ZeroCheck check = {.cases = cases};
    for (int i = 0; i < cases->candidates.count; i++) {
        if (i % 8 == 7 && scenario_overdue(cases->scenario, cases->error))
            break;
        Zero zero = cases->candidates.items[i];
        /* The whole system may be regular where one case of it was not. */
        if (zero.blurred &&
            krawczyk_step(whole_system(&check), &zero.box, &(Box){0}) == KRAWCZYK_SINGLE)
            zero.blurred = false;
        if (!zero.blurred && !is_within(&zero.box, TIGHT) &&
            !krawczyk_tighten(whole_system(&check), &zero.box))
            continue;
        Overlap vanishes = vanishes_in(cases, &zero.box);
        if (vanishes == OVERLAP_SOME && !zero.blurred && is_within(&zero.box, SAME))
            add(&check, (Solution){zero.box, .no_limit = true});
        else if (zero.blurred && vanishes != OVERLAP_NONE)
            add(&check, (Solution){zero.box, holds_at_centre(cases, &zero.box), .doubtful = true});
        else if (vanishes == OVERLAP_ALL)
            add(&check, (Solution){zero.box, .real = true});
        else if (!is_within(&zero.box, SAME) && may_hold(cases, &zero.box)) /* beside a pole */
            add(&check, (Solution){zero.box, .doubtful = true});
    }
    Solutions solutions = check.solutions;
    for (int i = 0; i < solutions.count; i++) {
        Solution *solution = &solutions.items[i];
        solution->doubtful |= !is_within(&solution->box, VAGUE);
        solution->isolated =
            cases->families.count > 0 &&
            krawczyk_step(whole_system(&check), &solution->box, &(Box){0}) == KRAWCZYK_SINGLE;
    }
    LIST_SORT(solutions, ascending);
    return solutions;
}
