/* Adaptive Gauss-Kronrod quadrature (GSL's QAG, and QAGS at a pole), on pieces too short to hide a
 * narrow feature. An infinite range is followed very far out, and the rest is taken to fall as a
 * power. */
#include "solve/query/function.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

#define FAR 1e30           /* beyond any feature of a formula that someone means */
#define UNDERFLOWS 750.0   /* exp() does, this far below 0; and a large factor may make it count */
#define POLE_ROOM 1e-5     /* relative: what QAGS needs beside a pole to extrapolate towards it */
#define LEAST_DECAY 1e-6   /* by which a tail must fall faster than 1/x */
#define TAIL_STRIDE 100.0  /* between the samples of a tail */
#define FEWEST_DIGITS 1e-5 /* the relative rounding error of a value that is still of use */
#define VANISHED 1e-280    /* FAR times what an enclosure keeps of an underflow */
#define REMOTE 1e12        /* from here on, x - (x - 1) and the like drown in rounding */
#define NEGLIGIBLE 1e-12   /* share of the whole */
#define PLAIN_TOLERANCE 1e-10 /* relative error aimed at */
#define QUERY_TOLERANCE 1e-5  /* the same where each value is a solver's */
#define PLAIN_ALLOWED 1e-7    /* relative error beyond which there is no answer */
#define QUERY_ALLOWED 1e-3    /* the same with queries */

enum {
    PANELS = 32,
    TAIL_PANELS = 16,
    CUTS_BETWEEN_LOOKS = 2000,
    MOST_PARTS = 200,
    MOST_QUERY_PARTS = 12,
    MOST_CUTS = 20000,
    MOST_QUERY_CUTS = 64
};

typedef struct {
    Function *function;
    gsl_integration_workspace *room;
    double tolerance; /* aimed at; relative */
    double sum, size, doubt;
    double remote; /* the part of `size` that lies beyond REMOTE */
    bool lost;     /* the last piece was, to rounding or overflow */
} Quadrature;

typedef struct {
    double at;
    bool pole; /* the function is unbounded here, or seems so as at a 0/0 */
} Cut;

typedef LIST(Cut) Cuts;

static double evaluate(double x, void *function)
{
    return function_at(function, x);
}

/* Whether the value is all rounding, or is inf/inf or the like where the formula has a value. */
static bool is_lost(Function *function, double x)
{
    unsigned flaws = 0;
    Interval value = function_over(function, interval_point(x), &flaws);
    return !(flaws & FLAW_UNDEFINED) && interval_has(value, 0) && interval_width(value) > 0;
}

/* From `near` to `far`, either way round; only `far` may be infinite. Returns GSL's status. */
static int apply_rule(const Quadrature *total, Cut near, Cut far, double *value, double *error)
{
    gsl_function f = {evaluate, total->function};
    bool plain = !total->function->formula->has_query;
    double lo = fmin(near.at, far.at), hi = fmax(near.at, far.at), relative = total->tolerance;
    double absolute = plain ? NEGLIGIBLE * total->size / PANELS : 0;
    size_t parts = plain ? MOST_PARTS : MOST_QUERY_PARTS;
    if (isinf(hi))
        return gsl_integration_qagiu(&f, lo, absolute, relative, parts, total->room, value, error);
    if (isinf(lo))
        return gsl_integration_qagil(&f, hi, absolute, relative, parts, total->room, value, error);
    /* Extrapolation would take a pole just outside the piece for one at its end. */
    if (plain && !near.pole && !far.pole)
        return gsl_integration_qag(&f, lo, hi, absolute, relative, parts, GSL_INTEG_GAUSS21,
                                   total->room, value, error);
    return gsl_integration_qags(&f, lo, hi, absolute, relative, parts, total->room, value, error);
}

static void add_piece(Quadrature *total, Cut from, Cut to)
{
    Function *function = total->function;
    bool plain = !function->formula->has_query;
    double near = from.at, far = to.at, value = NAN, error = NAN;
    int status = apply_rule(total, from, to, &value, &error);
    bool suspect = status != GSL_SUCCESS || !(fabs(value) <= total->size);
    bool lost = plain && suspect && total->size > 0 && is_lost(function, far) &&
                is_lost(function, near + M_SQRT1_2 * (far - near));
    if (lost) {
        /* That does no harm if the function had already faded away. */
        total->doubt += total->lost || is_lost(function, near)
                            ? 0
                            : fabs(function_at(function, near) * (far - near));
    } else {
        /* Short of the tolerance the estimate still counts, if its error is small. */
        total->doubt += status == GSL_SUCCESS    ? 0
                        : status == GSL_EDIVERGE ? fabs(value) + error
                                                 : error;
        total->sum += value;
        total->size += fabs(value);
        total->remote += fabs(far) > REMOTE ? fabs(value) : 0;
    }
    total->lost = lost;
}

/* The integral beyond x of the power of x that goes through the function there and further out. */
static double power_tail(Function *function, double x, double stride)
{
    double here = function_at(function, x);
    double decay = log(here / function_at(function, x * stride)) / log(stride) - 1;
    return decay > LEAST_DECAY ? here * fabs(x) / decay : NAN;
}

static void add_power_tail(Quadrature *total, double x, double stride, double other_stride)
{
    double tail = power_tail(total->function, x, stride);
    total->sum += tail;
    total->size += fabs(tail);
    total->doubt += fabs(tail - power_tail(total->function, x, other_stride));
}

static void add_pieces(Quadrature *total, const Cut *cuts, int count)
{
    total->lost = false;
    for (int i = 1; i < count && !isnan(total->sum); i++)
        add_piece(total, cuts[i - 1], cuts[i]);
}

/* Whether too little is left at x to count, even were it to fall as slowly as LEAST_DECAY. */
static bool has_faded(const Quadrature *total, double x)
{
    return total->lost || is_lost(total->function, x) ||
           fabs(function_at(total->function, x) * x) <= NEGLIGIBLE * LEAST_DECAY * total->size;
}

static bool has_digits(Function *function, double x)
{
    Interval value = function_over(function, interval_point(x), NULL);
    return interval_width(value) < FEWEST_DIGITS * interval_size(value);
}

/* The pieces, and all beyond them. A small difference such as K - N may drown in rounding while it
 * still counts; then the tail begins at the last cut where it had some digits. */
static void add_to_infinity(Quadrature *total, Cuts cuts)
{
    Quadrature shorter = *total;
    add_pieces(total, cuts.items, cuts.count);
    double end = LIST_LAST(cuts).at;
    Interval last = function_over(total->function, interval_point(end), NULL);
    if (!has_faded(total, end))
        add_power_tail(total, end, TAIL_STRIDE, 1 / TAIL_STRIDE);
    else if (interval_size(last) * fabs(end) > total->size) /* it may only seem to have faded */
        total->doubt += total->remote;
    if (!(total->doubt > total->tolerance * total->size))
        return;
    int count = cuts.count;
    while (count > 1 && !has_digits(total->function, cuts.items[count - 1].at))
        count--;
    if (count == 1 || count == cuts.count)
        return;
    add_pieces(&shorter, cuts.items, count);
    add_power_tail(&shorter, cuts.items[count - 1].at, 0.5, 0.25);
    if (shorter.doubt < total->doubt)
        *total = shorter;
}

static Features *find_features(Arena *arena, const Function *function, double length)
{
    bool plain = !function->formula->has_query;
    FeaturePlan plan = {.kinds = FEATURE_FRONT | FEATURE_SWITCH | (plain ? FEATURE_PEAK : 0),
                        .slot = function->slot,
                        .depth = plain ? UNDERFLOWS : DEPTH_ROUNDED_AWAY,
                        .folds = FOLDS_NOTICED,
                        .grain = 4 * DBL_EPSILON,
                        .finest = fmin(1, length) / FAR,
                        .values = function->values};
    return features_new(arena, &function->formula, 1, &plan);
}

/* Cuts crowd ever closer on both sides of a pole, which would leave QAGS too few digits. */
static void push_cut(Arena *arena, Cuts *cuts, Cut cut, bool is_end)
{
    double room = POLE_ROOM * fabs(cut.at);
    while (cut.pole && cuts->count > 1 && !LIST_LAST(*cuts).pole &&
           fabs(cut.at - LIST_LAST(*cuts).at) < room)
        cuts->count--;
    Cut last = LIST_LAST(*cuts);
    if (is_end || cut.pole || !last.pole || fabs(cut.at - last.at) >= room)
        LIST_PUSH(arena, *cuts, cut);
}

static bool is_pole(Function *function, double a, double b)
{
    double margin = 8 * DBL_EPSILON * fabs(b);
    Interval x = {fmin(a, b) - margin, fmax(a, b) + margin};
    return !function->formula->has_query && isinf(interval_size(function_over(function, x, NULL)));
}

/* A bound on the integral from x to `to`, from enclosures over pieces that double in length. */
static double bound_on_rest(Function *function, double x, double to, double length)
{
    double bound = 0;
    for (length = fmax(length, DBL_MIN); x != to; length *= 2) {
        double next = fabs(to - x) > length ? x + copysign(length, to - x) : to;
        Interval value = function_over(function, (Interval){fmin(x, next), fmax(x, next)}, NULL);
        bound += interval_size(value) * fabs(next - x);
        x = next;
    }
    return bound;
}

/* Panels are even, or on the way to infinity each is a hundred times as long as the last. */
static double panel_end(double from, double to, int panel, int panels, bool endless)
{
    if (panel == panels)
        return to;
    return from +
           (to - from) * (endless ? pow(TAIL_STRIDE, panel - panels) : (double)panel / panels);
}

/* From `from` towards `to`. They stop short of it if there are too many, or nothing is left. */
static Cuts find_cuts(Arena *arena, Function *function, double from, double to, bool endless)
{
    int panels = function->formula->has_query ? 1 : endless ? TAIL_PANELS : PANELS;
    Features *features = find_features(arena, function, fabs(to - from));
    int tries = function->formula->has_query ? MOST_QUERY_CUTS : MOST_CUTS;
    Cuts cuts = {0};
    LIST_PUSH(arena, cuts, (Cut){from, is_pole(function, from, from)});
    double x = from;
    for (int panel = 1; panel <= panels; panel++) {
        double end = panel_end(from, to, panel, panels, endless);
        while (x != end && tries-- > 0 && !function->failed) {
            bool singular = false;
            double next =
                features ? features_next(features, function->values, x, end, &singular) : end;
            bool pole = (singular || next == end) && is_pole(function, singular ? x : next, next);
            /* A pole is most likely at a round number. */
            double at = pole && next != to && x != from
                            ? interval_roundest((Interval){fmin(x, next), fmax(x, next)})
                            : next;
            if (!singular || next == to || (pole && !LIST_LAST(cuts).pole))
                push_cut(arena, &cuts, (Cut){singular ? at : next, pole}, next == to);
            x = next;
            if (tries % CUTS_BETWEEN_LOOKS == 0 &&
                bound_on_rest(function, x, to, fabs(x - from)) < VANISHED)
                return cuts;
        }
    }
    return cuts;
}

/* Adds the integral between the two, where `from` is finite. */
static void add_range(Quadrature *total, double from, double to)
{
    Function *function = total->function;
    bool plain = !function->formula->has_query;
    double end = isinf(to) ? copysign(FAR * fmax(1, fabs(from)), to) : to;
    Arena *scratch = arena_new();
    Cuts cuts = find_cuts(scratch, function, from, end, isinf(to));
    double reached = LIST_LAST(cuts).at;
    if (!plain) { /* a solver cannot be asked about so much, or so far out */
        cuts.count -= reached == end;
        LIST_PUSH(scratch, cuts, (Cut){.at = to});
    }
    if (plain && reached == end && isinf(to))
        add_to_infinity(total, cuts);
    else
        add_pieces(total, cuts.items, cuts.count);
    arena_free(scratch);
    if (!plain || function->failed || isnan(total->sum))
        return;
    if (reached != end && !(bound_on_rest(function, reached, end, fabs(reached - from)) <=
                            total->tolerance * total->size))
        function->failed = !fail(function->error,
                                 "this integral has too many jumps or pulses to follow beyond %s; "
                                 "give it a shorter range",
                                 number_text(reached, 4).text);
}

double function_integral(Function *function, double from, double to)
{
    if (isnan(from) || isnan(to))
        return NAN;
    if (from >= to)
        return from == to ? 0 : -function_integral(function, to, from);
    /* A query costs a whole solution, and its answer has fewer digits. */
    bool plain = !function->formula->has_query;
    double tolerance = plain                              ? PLAIN_TOLERANCE
                       : function->study->scenario.coarse ? 0.1
                                                          : QUERY_TOLERANCE;
    double allowed = plain ? PLAIN_ALLOWED : QUERY_ALLOWED;
    Quadrature total = {function, gsl_integration_workspace_alloc(MOST_PARTS),
                        .tolerance = tolerance};
    if (!total.room)
        return NAN;
    if (isinf(from))
        add_range(&total, isinf(to) ? 0 : to, from);
    if (isfinite(from) || isinf(to))
        add_range(&total, isinf(from) ? 0 : from, to);
    gsl_integration_workspace_free(total.room);
    return isfinite(total.sum) && total.doubt <= allowed * total.size ? total.sum : NAN;
}
