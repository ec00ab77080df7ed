/* Roots and extremes of a function of one slot. A grid finds brackets, which Brent's method or
 * golden sections then narrow. For a plain formula, intervals then look for what the grid missed.
 * With queries they cannot, and a spike between two grid points is missed. */
#include "solve/query/function_bounds.h"

#include <math.h>

#define POLE_DISTANCE 1e-6 /* of a cell: a pole has lost half its height by there */
#define LEAST_POLE_CELL (1e3 * NARROWEST_CELL / POLE_DISTANCE) /* relative; clear of rounding */

enum { MOST_POLES = 8 };
#define PLAIN_TOLERANCE 1e-13 /* relative, in a root */
#define COARSE_TOLERANCE 1e-4 /* the same with queries, for a first picture */
#define QUERY_TOLERANCE 1e-8  /* the same with queries, in full */
#define SAME_HEIGHT 1e-15 /* relative: of tops that only rounding sets apart, the first counts */

typedef struct {
    int cells;        /* of the grid */
    int sections;     /* golden ones, each of which narrows by 0.618 */
    double tolerance; /* relative */
} SearchEffort;

/* A query costs a whole solution, and its answer has fewer digits. */
static SearchEffort effort_for(const Function *function)
{
    if (!function->formula->has_query)
        return (SearchEffort){256, 40, PLAIN_TOLERANCE};
    return function->study->scenario.coarse ? (SearchEffort){8, 10, COARSE_TOLERANCE}
                                            : (SearchEffort){24, 24, QUERY_TOLERANCE};
}

/* Even, but spaced by ratios over a positive range of many decades. */
static Extreme grid_point(Function *function, Range range, int index, int cells)
{
    double share = (double)index / cells, x = range.lo + share * (range.hi - range.lo);
    if (range.lo > 0 && range.hi > 1e3 * range.lo)
        x = fmax(range.lo * pow(range.hi / range.lo, share), range.hi * pow(share, 12));
    if (index == cells)
        x = range.hi;
    return (Extreme){x, function_at(function, x)};
}

static bool is_higher(Extreme a, Extreme b, int sign)
{
    return !isnan(a.value) && !(sign * a.value <= sign * b.value);
}

/* Golden sections, unlike GSL's minimisers, need no inner bracket and bear gaps in the function. */
static Extreme climb(Function *function, double lo, double hi, int sign)
{
    const double golden = 0.3819660112501051;
    Extreme best = {lo + golden * (hi - lo), function_at(function, lo + golden * (hi - lo))};
    for (int i = effort_for(function).sections; i > 0; i--) {
        double x = best.at + golden * (hi - best.at > best.at - lo ? hi - best.at : lo - best.at);
        Extreme next = {x, function_at(function, x)};
        if (is_higher(next, best, sign)) {
            const Extreme former = best;
            best = next;
            next = former;
        }
        if (next.at > best.at)
            hi = next.at;
        else
            lo = next.at;
    }
    return best;
}

static bool is_pole(Function *function, Range range, Extreme top, double width, int sign)
{
    Interval beside = {top.at - POLE_DISTANCE * width, top.at + POLE_DISTANCE * width};
    return !function->formula->has_query && sign * top.value > 0 &&
           !(sign * function_at(function, beside.lo) >= sign * top.value / 2) &&
           !(sign * function_at(function, beside.hi) >= sign * top.value / 2) &&
           isinf(interval_size(function_over(
               function, interval_meet(beside, (Interval){range.lo, range.hi}), NULL)));
}

static Extreme extreme_by_grid(Function *function, Range range, int sign)
{
    int cells = effort_for(function).cells;
    Extreme best = {NAN, NAN}, here = grid_point(function, range, 0, cells), before = here;
    for (int i = 0; i <= cells; i++) {
        Extreme after = i < cells ? grid_point(function, range, i + 1, cells) : here;
        if (is_higher(here, best, sign))
            best = here;
        /* Solvers' noise makes many small peaks, so with queries only a leading one is climbed. */
        bool peak = (i == 0 || is_higher(here, before, sign)) && !is_higher(after, here, sign);
        if (peak && (!function->formula->has_query || best.at == here.at)) {
            Extreme top = climb(function, before.at, after.at, sign);
            if (is_pole(function, range, top, after.at - before.at, sign))
                top.value = sign * (double)INFINITY;
            if (is_higher(top, best, sign) && !(fabs(top.value / best.value - 1) < SAME_HEIGHT))
                best = top;
        }
        before = here;
        here = after;
    }
    return best;
}

Extreme function_extreme(Function *function, Range range, int sign)
{
    Extreme best = extreme_by_grid(function, range, sign);
    FunctionSample found;
    if (function->formula->has_query ||
        !function_find_higher(function, range, sign, best.value, &found))
        return best;
    best = (Extreme){found.at, found.value};
    Extreme top =
        climb(function, fmax(range.lo, found.cell.lo), fmin(range.hi, found.cell.hi), sign);
    best = is_higher(top, best, sign) ? top : best;
    double width = fmax(interval_width(found.cell), LEAST_POLE_CELL * fabs(best.at));
    if (is_pole(function, range, best, width, sign))
        best.value = sign * (double)INFINITY;
    return best;
}

static double evaluate(double x, void *function)
{
    return function_at(function, x);
}

static bool differ_in_sign(Extreme a, Extreme b)
{
    return (a.value < 0 && b.value >= 0) || (a.value > 0 && b.value <= 0);
}

/* NAN if the change of sign turns out to be a pole. */
static double narrow(Function *function, Extreme a, Extreme b)
{
    const double root =
        bracket_root(evaluate, function, (RootBracket){{a.at, b.at}, {a.value, b.value}},
                     (RootTolerance){.relative = effort_for(function).tolerance});
    const bool tame =
        !isnan(root) && fabs(function_at(function, root)) <= 2 * fmax(fabs(a.value), fabs(b.value));
    return tame ? root : NAN;
}

/* Where one end is a pole or has no value, a root may hide just before it. */
static double root_between(Function *function, Extreme a, Extreme b)
{
    if (isfinite(a.value) && isfinite(b.value))
        return differ_in_sign(a, b) ? narrow(function, a, b) : NAN;
    Extreme good = isfinite(a.value) ? a : b, bad = isfinite(a.value) ? b : a;
    Bisection edge = {good.at, bad.at,
                      .absolute = ldexp(fabs(bad.at - good.at), -effort_for(function).sections)};
    while (isfinite(good.value) && bisection_next(&edge)) {
        const Extreme middle = {edge.middle, function_at(function, edge.middle)};
        if (isfinite(middle.value) && differ_in_sign(good, middle))
            return narrow(function, good, middle);
        bisection_narrow(&edge, !isfinite(middle.value));
        good = isfinite(middle.value) ? middle : good;
    }
    return NAN;
}

/* A dip towards 0 may touch it, or cross it twice between grid points. */
static double root_in_dip(Function *function, Extreme before, Extreme here, Extreme after)
{
    int towards = here.value > 0 ? -1 : 1;
    bool dips = isfinite(before.value) && isfinite(after.value) &&
                (here.at == before.at || is_higher(here, before, towards)) &&
                !is_higher(after, here, towards);
    double rim = fmax(fabs(before.value), fabs(after.value));
    if (!dips || fabs(here.value) > rim / 2)
        return NAN;
    Extreme bottom = climb(function, before.at, after.at, towards);
    if (differ_in_sign(here, bottom))
        return narrow(function, before, bottom);
    return fabs(bottom.value) <= 1e3 * effort_for(function).tolerance * rim ? bottom.at : NAN;
}

static double root_by_grid(Function *function, Range range)
{
    int cells = effort_for(function).cells;
    Extreme here = grid_point(function, range, 0, cells), before = here;
    for (int i = 0; i <= cells && !function->failed; i++) {
        if (here.value == 0)
            return here.at;
        Extreme after = i < cells ? grid_point(function, range, i + 1, cells) : here;
        double root = root_between(function, here, after);
        if (isnan(root) && isfinite(here.value) && !differ_in_sign(before, here))
            root = root_in_dip(function, before, here, after);
        if (!isnan(root))
            return root;
        before = here;
        here = after;
    }
    return NAN;
}

double function_root(Function *function, Range range)
{
    double root = root_by_grid(function, range);
    if (function->formula->has_query)
        return root;
    /* From one change of sign to the next, since a pole is no root. */
    for (int poles = 0; poles < MOST_POLES && !function->failed; poles++) {
        Extreme before, after;
        if (!function_find_crossing(function, (Range){range.lo, isnan(root) ? range.hi : root},
                                    &before, &after))
            break;
        double earlier = narrow(function, before, after);
        Interval around = interval_widen(interval_point(earlier), 10 * NARROWEST_CELL);
        if (!isnan(earlier) && isfinite(interval_size(function_over(function, around, NULL))))
            return earlier;
        range.lo = after.at;
    }
    return root;
}
