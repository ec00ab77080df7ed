/* Branch and bound. Cells are halved level by level, and dropped once their enclosure shows that
 * they cannot hold what is sought. Only the most promising of each level are kept, so that a place
 * where enclosures stay loose, such as a 0/0, cannot use up the work. Nothing is believed on the
 * strength of rounding: a sample counts only if its own enclosure does. */
#include "solve/query/function_bounds.h"

#include <float.h>
#include <stdlib.h>

#define SAME_HEIGHT 1e-10 /* relative: peaks this close are equals */
#define JUMP_BLUR (100 * NARROWEST_CELL)
#define CLOSE_BRACKET 1e-9 /* relative: wide enough that a pole within it towers over its ends */

enum { MOST_CELLS = 48, MOST_LEVELS = 120, LARGEST_SLOPE = 20000 };

typedef struct {
    Interval x;
    double rank; /* the lowest are kept */
} BoundCell;

typedef struct {
    Function *function;
    const Expr *slope; /* NULL if it is too large */
    int sign;
    double level;  /* what `sign` times the function must rise above */
    bool earliest; /* else the highest is sought, and the level rises with it */
    bool any;
    FunctionSample found;
} Bounder;

static Bounder bounder_new(Function *function, int sign, double level, bool earliest)
{
    const Expr *slope = expr_derivative(function->study->arena, function->formula, function->slot);
    return (Bounder){function, slope->size <= LARGEST_SLOPE ? slope : NULL, sign, level,
                     .earliest = earliest};
}

static Interval signed_over(const Bounder *bounder, Interval x, unsigned *flaws)
{
    Interval value = function_over(bounder->function, x, flaws);
    return bounder->sign > 0 ? value : interval_neg(value);
}

static double raised(double level)
{
    return isinf(level) ? level : level + SAME_HEIGHT * fabs(level);
}

/* Samples the middle of a cell. Returns a bound on the whole of it, by the mean value form too. */
static double examine(Bounder *bounder, Interval x)
{
    unsigned flaws = 0;
    double bound = signed_over(bounder, x, &flaws).hi, middle = interval_middle(x);
    if (!(bound > bounder->level))
        return bound;
    Interval slope = INTERVAL_WHOLE;
    if (bounder->slope && !flaws) /* the box is still at x */
        slope = interval_eval(bounder->slope, bounder->function->box, NULL);
    flaws = 0;
    Interval centre = signed_over(bounder, interval_point(middle), &flaws);
    double value = centre.lo > bounder->level ? function_at(bounder->function, middle) : NAN;
    if (isfinite(value) && !(bounder->earliest && bounder->any && bounder->found.at < middle)) {
        double width = interval_width(x);
        bounder->found = (FunctionSample){middle, value, {middle - width, middle + width}};
        bounder->any = true;
        if (!bounder->earliest)
            bounder->level = raised(centre.lo);
    }
    return fmin(bound, centre.hi + interval_size(slope) * interval_width(x) / 2);
}

static int by_rank(const void *first, const void *second)
{
    const BoundCell *a = first, *b = second;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->x.lo > b->x.lo) - (a->x.lo < b->x.lo);
}

static void search(Bounder *bounder, Range range)
{
    BoundCell cells[2 * MOST_CELLS] = {{{range.lo, range.hi}, 0}};
    Interval halves[2 * MOST_CELLS];
    int count = 1;
    for (int level = 0; level < MOST_LEVELS && count > 0; level++) {
        int half_count = 0;
        for (int i = 0; i < count && i < MOST_CELLS; i++) {
            Interval x = cells[i].x;
            if (interval_width(x) <= NARROWEST_CELL * interval_size(x))
                continue;
            halves[half_count++] = (Interval){x.lo, interval_middle(x)};
            halves[half_count++] = (Interval){interval_middle(x), x.hi};
        }
        count = 0;
        for (int i = 0; i < half_count; i++) {
            Interval x = halves[i];
            if (bounder->earliest && bounder->any && x.lo >= bounder->found.at)
                continue;
            double bound = examine(bounder, x);
            if (bound > bounder->level)
                cells[count++] = (BoundCell){x, bounder->earliest ? x.lo : -bound};
        }
        qsort(cells, count, sizeof *cells, by_rank);
    }
}

bool function_find_higher(Function *function, Range range, int sign, double best,
                          FunctionSample *found)
{
    Bounder highest =
        bounder_new(function, sign, isnan(best) ? -INFINITY : raised(sign * best), false);
    search(&highest, range);
    if (!highest.any)
        return false;
    *found = highest.found;
    double height = sign * found->value;
    /* At the edge of a jump, an equal top can only be approached. */
    double beside = JUMP_BLUR * fabs(found->at);
    double drop = fmin(fabs(function_at(function, found->at - beside) - found->value),
                       fabs(function_at(function, found->at + beside) - found->value));
    Bounder first =
        bounder_new(function, sign, height - fmax(2 * SAME_HEIGHT * fabs(height), drop), true);
    search(&first, (Range){range.lo, found->at});
    if (!first.any)
        return true;
    double apart = found->at - first.found.at;
    bool same_top = sign * function_at(function, found->at - M_SQRT1_2 * apart) > first.level;
    if (!same_top || first.found.value == found->value) {
        /* That is the left edge of a level top, or of an equal one that is taken to be as wide. */
        double width = fmin(interval_width(found->cell), apart / 2);
        *found = first.found;
        found->cell = (Interval){found->at - width, found->at + width};
    }
    return true;
}

bool function_find_crossing(Function *function, Range range, Extreme *before, Extreme *after)
{
    Bounder sides[2];
    for (int i = 0; i < 2; i++)
        sides[i] = bounder_new(function, i == 0 ? 1 : -1, 0, true);
    /* Where each sign first appears. At the start that is mostly known for one of them. */
    Interval start = function_over(function, interval_point(range.lo), NULL);
    double value = function_at(function, range.lo);
    for (int i = 0; i < 2; i++) {
        if (interval_sign(start) == sides[i].sign && isfinite(value)) {
            sides[i].any = true;
            sides[i].found = (FunctionSample){.at = range.lo, .value = value};
        } else {
            search(&sides[i], range);
        }
    }
    if (!sides[0].any || !sides[1].any)
        return false;
    int later = sides[1].found.at > sides[0].found.at;
    *after = (Extreme){sides[later].found.at, sides[later].found.value};
    /* A close bracket, so that no gap or pole lies in it. */
    double gap = CLOSE_BRACKET * fmax(fabs(after->at), DBL_MIN);
    do {
        double x = fmax(after->at - gap, sides[!later].found.at);
        *before = (Extreme){x, function_at(function, x)};
        gap *= 16;
    } while (!(sides[!later].sign * before->value > 0) && before->at > sides[!later].found.at);
    return true;
}
