/* Zeros of one function of one variable. Ranges are cut until the function keeps its sign or is
 * monotone, where interval Newton steps close in on the zero. Near a multiple zero neither ever
 * happens, so there Rolle's theorem is used: between zeros of the derivative the function is
 * monotone, and those are found in the same way. This fails for a zero of order above MAX_ORDER,
 * and at a jump across 0, which are reported as blurred. */
#include "solve/zeros/search.h"

enum { MAX_ORDER = 5, MAX_DERIVATIVE_SIZE = 20000, MAX_STEPS = 200 };
#define LEAST_CUT 1e-300    /* below this, numbers begin to lose digits to underflow */
#define TIGHT 1e-6          /* relative width at which a round number inside is likely the zero */
#define FIRST_BLUR 1e-14    /* relative: some tens of roundings */
#define NARROW_AT_ZERO 1e-3 /* a range around 0 has no relative width to be judged by */

typedef struct {
    ZeroSearch *search;
    int slot;
    const Expr *derivatives[MAX_ORDER + 1];
    IntervalMachine machines[MAX_ORDER + 1];
    int ready; /* how many of each */
} LineSearch;

/* A zero of some derivative. If blurred, others may lie near, where it stays within `slack`. */
typedef struct {
    Interval at;
    double slack;
} SignChange;

typedef struct {
    SignChange items[MAX_ORDER + 1];
    int count;
} Crossings;

/* The derivative of this order over `x`; everything, with a flaw, if it is too large to form. */
static Interval derivative(LineSearch *line, int order, Interval x, unsigned *flaws)
{
    Algebra *algebra = line->search->algebra;
    for (; line->ready <= order; line->ready++) {
        const Expr **formula = &line->derivatives[line->ready];
        if (line->ready > 0 && formula[-1]->size > MAX_DERIVATIVE_SIZE) {
            *flaws |= FLAW_UNDEFINED;
            return INTERVAL_WHOLE;
        }
        if (line->ready > 0)
            *formula = expr_derivative(algebra->arena, formula[-1], line->slot);
        const Program *program = program_compile(algebra->arena, formula, 1, algebra->count + 1);
        line->machines[line->ready] =
            interval_machine_new(algebra->arena, program, algebra->values.items);
        algebra_spend(algebra, program->count);
    }
    Box box = {0};
    Interval value;
    box.of[line->slot] = x;
    *flaws |= interval_machine_run(&line->machines[order], box.of, &value);
    algebra_spend(algebra, 1 + line->machines[order].program->count / 32);
    return value;
}

static Interval value_at(LineSearch *line, int order, double x)
{
    return derivative(line, order, interval_point(x), &(unsigned){0});
}

double zeros_cut(Interval range, int attempt)
{
    if (range.lo < 0)
        return range.hi > 0 ? 0 : -zeros_cut(interval_neg(range), attempt);
    /* Off centre, since zeros favour round numbers. */
    double share = 0.4871 + 0.0713 * attempt, cut;
    if (range.lo == 0)
        cut = range.hi > 1 ? 2 * share : range.hi * range.hi * share / 8;
    else if (range.hi > 4 * range.lo)
        cut = exp(log(range.lo) + share * (log(range.hi) - log(range.lo)));
    else
        cut = range.lo + share * interval_width(range);
    if (range.lo == 0 && cut >= range.hi)
        cut = share * range.hi;
    return cut > range.lo && cut < range.hi && cut > LEAST_CUT ? cut : NAN;
}

/* Closes in on the one zero of a derivative that is monotone over `x`. Empty if there is none. */
static Interval close_in(LineSearch *line, int order, Interval x)
{
    Interval first = value_at(line, order, x.lo), last = value_at(line, order, x.hi);
    if (interval_is(first, 0) || interval_is(last, 0))
        return interval_point(interval_is(first, 0) ? x.lo : x.hi);
    if (interval_sign(first) * interval_sign(last) > 0)
        return INTERVAL_EMPTY;
    int direction = interval_sign(last) - interval_sign(first);
    for (int step = 0; step < MAX_STEPS && x.lo < x.hi; step++) {
        double cut = zeros_cut(x, 0), width = interval_width(x);
        double roundest = interval_roundest(x);
        if (isnan(cut) || (width < TIGHT * interval_size(x) && roundest > x.lo && roundest < x.hi))
            cut = roundest;
        Interval value = value_at(line, order, cut);
        if (interval_is(value, 0))
            return interval_point(cut);
        int side = interval_sign(value) * direction;
        x = (Interval){side < 0 ? cut : x.lo, side > 0 ? cut : x.hi};
        unsigned flaws = 0;
        Interval slope = derivative(line, order + 1, interval_hull(x, interval_point(cut)), &flaws);
        if (!flaws && interval_sign(slope) != 0)
            x = interval_meet(x, interval_sub(interval_point(cut), interval_div(value, slope)));
        if (!(interval_width(x) < width) || (side == 0 && interval_width(x) > 0.75 * width))
            break;
    }
    return x;
}

static void add_simple(LineSearch *line, int order, Interval x, Crossings *found)
{
    x = x.lo < x.hi ? close_in(line, order, x) : INTERVAL_EMPTY;
    if (!interval_is_empty(x) && found->count <= MAX_ORDER)
        found->items[found->count++] = (SignChange){x, 0};
}

/* The zeros in `x` of the derivative of this order. False if no higher one keeps its sign. */
static bool by_rolle(LineSearch *line, int order, Interval x, Crossings *found)
{
    unsigned flaws = 0;
    Interval values = derivative(line, order, x, &flaws);
    if (flaws || !interval_has(values, 0))
        return !flaws;
    Crossings turns = {0};
    if (order == MAX_ORDER || !by_rolle(line, order + 1, x, &turns))
        return false;
    double from = x.lo;
    bool from_zero = false; /* then the monotone stretch that follows holds no other */
    for (int i = 0; i < turns.count; i++) {
        SignChange turn = turns.items[i];
        double slack = turn.slack * interval_width(x);
        Interval value =
            interval_add(derivative(line, order, turn.at, &flaws), (Interval){-slack, slack});
        bool is_zero = interval_has(value, 0);
        if (is_zero && found->count <= MAX_ORDER)
            found->items[found->count++] = (SignChange){turn.at, interval_size(value)};
        else if (!from_zero)
            add_simple(line, order, (Interval){from, turn.at.lo}, found);
        from = turn.at.hi;
        from_zero = is_zero;
    }
    if (!from_zero)
        add_simple(line, order, (Interval){from, x.hi}, found);
    return true;
}

static void report(LineSearch *line, Interval at, bool blurred)
{
    ZeroSearch *search = line->search;
    if (interval_is_empty(at))
        return;
    if (search->zeros.count > 0) {
        Zero *last = &LIST_LAST(search->zeros);
        Interval *before = &last->box.of[line->slot];
        if (before->hi >= at.lo) {
            last->blurred |= blurred || before->lo < before->hi || at.lo < at.hi;
            *before = interval_hull(*before, at);
            return;
        }
    }
    Zero zero = {algebra_box(search->algebra), blurred};
    zero.box.of[line->slot] = at;
    LIST_PUSH(search->algebra->arena, search->zeros, zero);
}

/* The stretch of `x` around a blurred zero outside which the function is clear of rounding. */
static Interval blur(LineSearch *line, Interval at, Interval x)
{
    double reach = FIRST_BLUR * interval_size(x);
    Interval around = at;
    for (int step = 0; step < MAX_STEPS && (around.lo > x.lo || around.hi < x.hi); step++) {
        around = interval_meet(x, interval_add(at, (Interval){-reach, reach}));
        Interval noise = interval_mul(derivative(line, 0, at, &(unsigned){0}), (Interval){-2, 2});
        if ((around.lo == x.lo ||
             interval_sign(interval_add(value_at(line, 0, around.lo), noise))) &&
            (around.hi == x.hi || interval_sign(interval_add(value_at(line, 0, around.hi), noise))))
            break;
        reach *= 2;
    }
    return around;
}

/* Whether it found all the zeros in `x`, if any, without cutting it. */
static bool settle(LineSearch *line, Interval x)
{
    unsigned flaws = 0;
    Box box = algebra_box(line->search->algebra);
    box.of[line->slot] = x;
    if (!interval_has(derivative(line, 0, x, &flaws), 0) ||
        line->search->wanted(line->search->context, &box) == OVERLAP_NONE)
        return true;
    Interval slope = flaws ? INTERVAL_WHOLE : derivative(line, 1, x, &flaws);
    if (flaws)
        return false;
    if (interval_sign(slope) != 0 || x.lo == x.hi) {
        report(line, close_in(line, 0, x), false);
        return true;
    }
    Interval middle = interval_point(interval_middle(x));
    Interval change = interval_mul(slope, interval_sub(x, middle));
    if (!interval_has(interval_add(value_at(line, 0, middle.lo), change), 0))
        return true;
    double size = interval_size(x);
    Crossings found = {0};
    bool narrow = interval_width(x) < 0.02 * size || (interval_has(x, 0) && size < NARROW_AT_ZERO);
    if (!narrow || !by_rolle(line, 0, x, &found))
        return false;
    for (int i = 0; i < found.count; i++) {
        SignChange zero = found.items[i];
        report(line, zero.slack > 0 ? blur(line, zero.at, x) : zero.at, zero.slack > 0);
    }
    return true;
}

static void explore(LineSearch *line, Interval x)
{
    ZeroSearch *search = line->search;
    if (search->algebra->work <= 0 || search->zeros.count >= ZEROS_MAX) {
        search->unfinished = true;
        return;
    }
    if (settle(line, x))
        return;
    /* A zero on the cut would be met from both sides. */
    double cut = zeros_cut(x, 0);
    for (int attempt = 1; attempt < 3 && interval_has(value_at(line, 0, cut), 0); attempt++)
        cut = zeros_cut(x, attempt);
    if (isnan(cut)) {
        report(line, x, true);
        return;
    }
    explore(line, (Interval){x.lo, cut});
    explore(line, (Interval){cut, x.hi});
}

void zeros_on_line(ZeroSearch *search)
{
    LineSearch line = {.search = search, .slot = __builtin_ctz(search->variables)};
    line.derivatives[0] = search->formulas[0];
    explore(&line, search->algebra->values.items[line.slot]);
}
