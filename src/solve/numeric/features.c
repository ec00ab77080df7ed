/* A formula gets a narrow feature only from a function with a shape of its own, whose argument
 * sweeps quickly through the range in which that shape lies. So each such argument is enclosed in
 * an interval over the stretch. That sees a pulse however far its tails have underflowed, and
 * however large the terms beside it are. */
#include "solve/numeric/features.h"

#include "solve/numeric/bracket.h"
#include "solve/numeric/jumps.h"

#include <float.h>
#include <limits.h>
#include <string.h>

#define OVERFLOWS 710.0   /* exp() does, beyond this */
#define HIGH_POWER 16.0   /* a lower power of a wave is never small for long */
#define TANH_FOLDS 2.0    /* for each unit of the argument, as tanh and sech^2 near their limits */
#define ERF_FOLDS 6.0     /* the same for erf, whose limits are reached at 6 */
#define LEAST_FOLDS 0.5   /* of a divisor: its peak has wide flanks, and needs no finer look */
#define CLOSE_ENOUGH 0.02 /* to the longest resolved stretch, as a share of it */

enum { LARGEST_ARGUMENT = 2000, LARGEST_SLOPE = 20000, OPERATIONS_PER_PART = 8 };
enum { FURTHEST_AHEAD = 64 };
enum { MOST_STALLS = 8 }; /* in a row: it is then rounding that hides the argument, not a jump */

typedef enum {
    TEST_CHANGE, /* the argument changes little within its zone */
    TEST_RATIO,  /* it changes by a small factor */
    TEST_SIGN,   /* it keeps its sign */
    TEST_WHOLE   /* it keeps its whole part */
} ArgumentTest;

typedef struct {
    ArgumentTest test;
    const Expr *argument;
    Interval zone; /* TEST_CHANGE */
    double most;   /* the change or the factor */
    Integers slots;
    const Expr **slopes; /* by each of those; NULL until needed */
    double safe;         /* with one slot: a stretch of it that is resolved wherever it lies */
    Interval *known;     /* by those slots: a box that is resolved, looked at ahead of need */
    double ahead;        /* how many ways ahead to look next */
    int stalls;
} Argument;

struct Features {
    Arena *arena;
    FeaturePlan plan;
    LIST(Argument) arguments;
    int slot_count;      /* that any of them reads, from 0 */
    Interval *box;       /* by slot */
    double *start, *end; /* by slot, for features_next() */
    double work;
};

static bool moves(const Features *features, const Expr *expr)
{
    return expr_reads_slot(expr, features->plan.slot) ||
           expr_reads(expr, 0, features->plan.moving_end);
}

static void list_slots(Arena *arena, const Expr *expr, Integers *slots)
{
    for (int i = 0; i < expr->count; i++)
        list_slots(arena, expr->args[i], slots);
    bool is_new = expr->op == OP_SLOT;
    for (int i = 0; i < slots->count && is_new; i++)
        is_new = slots->items[i] != expr->slot;
    if (is_new)
        LIST_PUSH(arena, *slots, expr->slot);
}

/* From a bound on the slope. This spares a gentle season, or exp(-aN), any work at each step. */
static double safe_stretch(Arena *arena, const Argument *argument)
{
    if (argument->slots.count != 1 ||
        (argument->test != TEST_CHANGE && argument->test != TEST_RATIO))
        return 0;
    int slot = argument->slots.items[0];
    Interval *box = NEW_ARRAY(arena, Interval, slot + 1);
    box[slot] = INTERVAL_WHOLE;
    unsigned flaws = 0;
    Interval range = interval_eval(argument->argument, box, &flaws);
    const Expr *slope = expr_derivative(arena, argument->argument, slot);
    if (flaws || slope->size > LARGEST_SLOPE)
        return 0;
    double steepest = interval_size(interval_eval(slope, box, NULL));
    if (argument->test == TEST_CHANGE)
        return argument->most / steepest;
    double least = interval_has(range, 0) ? 0 : fmin(fabs(range.lo), fabs(range.hi));
    return (argument->most - 1) * least / steepest;
}

static void add(Features *features, FeatureKind kind, Argument wanted)
{
    const FeaturePlan *plan = &features->plan;
    const Expr *argument = wanted.argument;
    if (!(plan->kinds & kind) || !moves(features, argument) || argument->has_query ||
        argument->size > LARGEST_ARGUMENT ||
        expr_reads(argument, plan->unknown_first, plan->unknown_end))
        return;
    list_slots(features->arena, argument, &wanted.slots);
    for (int i = 0; i < wanted.slots.count; i++)
        if (wanted.slots.items[i] >= features->slot_count)
            features->slot_count = wanted.slots.items[i] + 1;
    wanted.known = NEW_ARRAY(features->arena, Interval, wanted.slots.count);
    wanted.ahead = 1;
    wanted.safe = safe_stretch(features->arena, &wanted);
    LIST_PUSH(features->arena, features->arguments, wanted);
}

/* A function that changes by `folds` for each unit of its argument, from -below to above folds. */
static void add_front(Features *features, const Expr *argument, double folds, double below,
                      double above)
{
    add(features, FEATURE_FRONT,
        (Argument){TEST_CHANGE, argument, .zone = {-below / folds, above / folds},
                   .most = features->plan.folds / folds});
}

/* In a divisor, an exponential has done its work long before it overflows. */
static void add_exponential(Features *features, const Expr *exponent, bool divides)
{
    double depth = features->plan.depth;
    add_front(features, exponent, 1, depth, divides ? fmin(depth, OVERFLOWS) : OVERFLOWS);
}

static bool has_exponential(const Expr *expr)
{
    for (int i = 0; i < expr->count; i++)
        if (has_exponential(expr->args[i]))
            return true;
    return expr->op == OP_EXP || expr->op == OP_COSH;
}

static void add_divisor(Features *features, const Expr *divisor, double power)
{
    if (!expr_reads_slot(divisor, features->plan.slot) || divisor->size > LARGEST_ARGUMENT)
        return;
    /* Its front is watched already; only a pole could be left, and that is a change of sign. */
    if (has_exponential(divisor) && !(features->plan.kinds & FEATURE_SWITCH))
        return;
    double folds = fmax(features->plan.folds / 4, LEAST_FOLDS) / fmax(power, 1);
    add(features, FEATURE_PEAK, (Argument){TEST_RATIO, divisor, .most = exp(folds)});
}

static void add_switch(Features *features, ArgumentTest test, const Expr *argument)
{
    add(features, FEATURE_SWITCH, (Argument){.test = test, .argument = argument});
}

static void add_power(Features *features, const Expr *node, bool divides)
{
    Arena *arena = features->arena;
    const Expr *base = node->args[0], *exponent = node->args[1];
    const FeaturePlan *plan = &features->plan;
    bool fixed = !moves(features, exponent) &&
                 !expr_reads(exponent, 0, plan->values ? plan->varying : INT_MAX);
    double power = fixed ? expr_eval(exponent, plan->values) : NAN;
    if (power < 0) {
        add_divisor(features, base, -power);
    } else if (!(power <= HIGH_POWER)) {
        const Expr *logarithm = expr_unary(arena, OP_LN, expr_unary(arena, OP_ABS, base));
        add_exponential(features, expr_binary(arena, OP_MUL, exponent, logarithm), divides);
    }
    if (power != floor(power))
        add_switch(features, TEST_SIGN, base);
}

static void add_smooth(Features *features, const Expr *node, bool divides)
{
    Arena *arena = features->arena;
    const Expr *a = node->args[0];
    double depth = features->plan.depth, level = fmin(depth, DEPTH_ROUNDED_AWAY);
    Op op = node->op;
    if (op == OP_EXP || op == OP_EXPM1)
        add_exponential(features, a, divides);
    else if (op == OP_COSH || op == OP_SINH)
        add_front(features, a, TANH_FOLDS, TANH_FOLDS * depth, TANH_FOLDS * depth);
    else if (op == OP_TANH || op == OP_ERF)
        add_front(features, a, op == OP_TANH ? TANH_FOLDS : ERF_FOLDS, level, level);
    else if (op == OP_POW)
        add_power(features, node, divides);
    else if (op == OP_DIV)
        add_divisor(features, node->args[1], 1);
    else if (op == OP_ATAN) /* the divisor in its slope */
        add_divisor(features,
                    expr_binary(arena, OP_ADD, expr_number(arena, 1),
                                expr_binary(arena, OP_POW, a, expr_number(arena, 2))),
                    1);
}

static void add_switches(Features *features, const Expr *node)
{
    if (node->op == OP_SQRT || node->op == OP_LN || node->op == OP_LOG10)
        add_switch(features, TEST_SIGN, node->args[0]); /* the edge of its domain */
    Break breaks[MOST_BREAKS];
    const int count = jumps_of_node(features->arena, node, breaks);
    for (int i = 0; i < count; i++)
        add_switch(features, breaks[i].is_stair ? TEST_WHOLE : TEST_SIGN, breaks[i].argument);
}

/* `seen` has a memo for each value of `divides`. */
static void collect(Features *features, const Expr *node, bool divides, Memo *seen)
{
    if (node->count == 0 || node->op == OP_QUERY || !moves(features, node) ||
        memo_get(&seen[divides], node))
        return;
    memo_put(&seen[divides], node, node);
    if (node->op == OP_MUL &&
        (expr_is_number(node->args[0], 0) || expr_is_number(node->args[1], 0)))
        return;
    add_smooth(features, node, divides);
    if (features->plan.kinds & FEATURE_SWITCH)
        add_switches(features, node);
    for (int i = 0; i < node->count; i++)
        collect(features, node->args[i], divides != (node->op == OP_DIV && i == 1), seen);
}

Features *features_new(Arena *arena, const Expr *const *formulas, int count,
                       const FeaturePlan *plan)
{
    Features found = {arena, *plan, .slot_count = plan->slot + 1};
    Memo seen[2] = {{.arena = arena}, {.arena = arena}};
    for (int i = 0; i < count; i++)
        collect(&found, formulas[i], false, seen);
    if (found.arguments.count == 0)
        return NULL;
    found.box = NEW_ARRAY(arena, Interval, found.slot_count);
    found.start = NEW_ARRAY(arena, double, found.slot_count);
    found.end = NEW_ARRAY(arena, double, found.slot_count);
    return arena_copy(arena, &found, 1, sizeof found);
}

typedef struct {
    const double *from, *to;
} Way;

/* Encloses the part of the way between two shares of it. */
static void load(Features *features, const Argument *argument, Way way, double lo, double hi)
{
    for (int i = 0; i < argument->slots.count; i++) {
        int slot = argument->slots.items[i];
        double start = way.from[slot], length = way.to[slot] == start ? 0 : way.to[slot] - start;
        double a = start + lo * length, b = hi == 1 ? way.to[slot] : start + hi * length;
        features->box[slot] = a < b ? (Interval){a, b} : (Interval){b, a};
    }
}

static Interval enclose(Features *features, const Expr *formula, unsigned *flaws)
{
    features->work += OPERATIONS_PER_PART * formula->size;
    return interval_eval(formula, features->box, flaws);
}

/* The mean value form, which is much tighter where terms nearly cancel. The box is loaded. */
static Interval enclose_by_slope(Features *features, Argument *argument, Way way, double share)
{
    if (!argument->slopes)
        argument->slopes = NEW_ARRAY(features->arena, const Expr *, argument->slots.count);
    Interval slope = interval_point(0);
    for (int i = 0; i < argument->slots.count; i++) {
        int slot = argument->slots.items[i];
        if (way.to[slot] == way.from[slot])
            continue;
        if (!argument->slopes[i])
            argument->slopes[i] = expr_derivative(features->arena, argument->argument, slot);
        if (argument->slopes[i]->size > LARGEST_SLOPE)
            return INTERVAL_WHOLE;
        Interval length = interval_point(way.to[slot] - way.from[slot]);
        slope =
            interval_add(slope, interval_mul(enclose(features, argument->slopes[i], NULL), length));
    }
    load(features, argument, way, share / 2, share / 2);
    return interval_add(enclose(features, argument->argument, NULL),
                        interval_mul(slope, (Interval){-share / 2, share / 2}));
}

static bool passes(const Argument *argument, Interval range)
{
    if (interval_is_empty(range))
        return true;
    if (argument->test == TEST_CHANGE)
        return !(interval_width(interval_meet(range, argument->zone)) > argument->most);
    if (argument->test == TEST_SIGN)
        return range.lo >= 0 || range.hi <= 0;
    if (argument->test == TEST_WHOLE)
        return range.hi <= floor(range.lo) + 1;
    Interval size = range.lo < 0 ? interval_neg(range) : range;
    return size.hi <= argument->most * size.lo;
}

static bool is_resolved(Features *features, Argument *argument, Way way, double share)
{
    unsigned flaws = 0;
    load(features, argument, way, 0, share);
    Interval range = enclose(features, argument->argument, &flaws);
    if (passes(argument, range))
        return true;
    if (flaws)
        return false;
    range = interval_meet(range, enclose_by_slope(features, argument, way, share));
    return !interval_is_empty(range) && passes(argument, range);
}

/* The quick way to know it of a whole way. Steps follow one another, so one look serves several. */
static bool is_plainly_resolved(Features *features, Argument *argument, Way way)
{
    const Integers *slots = &argument->slots;
    if (fabs(way.to[slots->items[0]] - way.from[slots->items[0]]) < argument->safe)
        return true;
    bool inside = true;
    for (int i = 0; i < slots->count && inside; i++)
        inside = interval_has(argument->known[i], way.from[slots->items[i]]) &&
                 interval_has(argument->known[i], way.to[slots->items[i]]);
    if (inside)
        return true;
    load(features, argument, way, 0, argument->ahead);
    bool resolved = passes(argument, enclose(features, argument->argument, NULL));
    for (int i = 0; i < slots->count && resolved; i++)
        argument->known[i] = features->box[slots->items[i]];
    argument->ahead =
        resolved ? fmin(2 * argument->ahead, FURTHEST_AHEAD) : fmax(argument->ahead / 4, 1);
    return resolved;
}

/* Between a share that is resolved and one that is not, which may be many decades apart. */
static double longest_resolved(Features *features, Argument *argument, Way way, double good,
                               double bad)
{
    bool is_switch = argument->test == TEST_SIGN || argument->test == TEST_WHOLE;
    Bisection share = {good, bad, .absolute = is_switch ? good / 2 : 0,
                       .relative = is_switch ? 2 * DBL_EPSILON : CLOSE_ENOUGH,
                       .by_magnitude = true};
    while (bisection_next(&share))
        bisection_narrow(&share, !is_resolved(features, argument, way, share.middle));
    return share.near;
}

Resolved features_resolve(Features *features, const double *from, const double *to, double least)
{
    Way way = {from, to};
    Resolved resolved = {.share = 1};
    features->work = 0;
    for (int i = 0; i < features->arguments.count && resolved.share > least; i++) {
        Argument *argument = &features->arguments.items[i];
        if (is_plainly_resolved(features, argument, way) ||
            is_resolved(features, argument, way, resolved.share)) {
            argument->stalls = 0;
        } else if (is_resolved(features, argument, way, least)) {
            argument->stalls = 0;
            resolved.share = longest_resolved(features, argument, way, least, resolved.share);
        } else if (argument->stalls < MOST_STALLS) {
            argument->stalls++;
            resolved = (Resolved){.share = least, .singular = true};
        }
    }
    resolved.work = features->work;
    return resolved;
}

double features_next(Features *features, const double *values, double from, double to,
                     bool *singular)
{
    memcpy(features->start, values, features->slot_count * sizeof *values);
    memcpy(features->end, values, features->slot_count * sizeof *values);
    features->start[features->plan.slot] = from;
    features->end[features->plan.slot] = to;
    double length = fabs(to - from);
    double least = fmax(features->plan.grain * fabs(from), features->plan.finest) / length;
    Resolved resolved = features_resolve(features, features->start, features->end, least);
    if (singular)
        *singular = resolved.singular;
    return resolved.share < 1 ? from + resolved.share * (to - from) : to;
}

bool features_no_fronts(Features *features, const double *from, const double *to)
{
    for (int i = 0; i < features->arguments.count; i++) {
        Argument *argument = &features->arguments.items[i];
        if (argument->test == TEST_CHANGE && !is_resolved(features, argument, (Way){from, to}, 1))
            return false;
    }
    return true;
}
