/* Intervals with outward rounding: a result holds the true value for every choice of arguments.
 * A result that a double can hold exactly is not widened, so that 0 stays 0. */
#pragma once

#include "expr/tree.h"

#include <math.h>

/* Closed, and perhaps infinite. The empty interval, of a formula undefined throughout, is NANs. */
typedef struct {
    double lo, hi;
} Interval;

#define INTERVAL_EMPTY ((Interval){NAN, NAN})
#define INTERVAL_WHOLE ((Interval){-INFINITY, INFINITY})

/* Why a formula may fail to be continuous over its arguments, as bits. */
enum { FLAW_JUMP = 1, FLAW_UNDEFINED = 2 /* somewhere; poles too */ };

static inline Interval interval_point(double x)
{
    return (Interval){x, x};
}

static inline bool interval_is_empty(Interval a)
{
    return !(a.lo <= a.hi);
}

static inline bool interval_is(Interval a, double x)
{
    return a.lo == x && a.hi == x;
}

static inline bool interval_has(Interval a, double x)
{
    return a.lo <= x && x <= a.hi;
}

/* 1 or -1 if all of it has that sign; else 0. */
static inline int interval_sign(Interval a)
{
    return (a.lo > 0) - (a.hi < 0);
}

static inline double interval_width(Interval a)
{
    return a.hi - a.lo;
}

static inline double interval_middle(Interval a)
{
    return a.lo == a.hi ? a.lo : a.lo / 2 + a.hi / 2;
}

/* The largest absolute value. */
static inline double interval_size(Interval a)
{
    return -a.lo > a.hi ? -a.lo : a.hi;
}

static inline Interval interval_neg(Interval a)
{
    return (Interval){-a.hi, -a.lo};
}

Interval interval_meet(Interval a, Interval b);
Interval interval_hull(Interval a, Interval b);

/* Wider on each side by `share` of its size. */
Interval interval_widen(Interval a, double share);

/* A member with few decimal digits if there is one, such as 0 or 0.5; else the middle. */
double interval_roundest(Interval a);

Interval interval_add(Interval a, Interval b);
Interval interval_sub(Interval a, Interval b);
Interval interval_mul(Interval a, Interval b);
Interval interval_div(Interval a, Interval b);
Interval interval_sqrt(Interval a);
Interval interval_exp(Interval a);
Interval interval_ln(Interval a);
Interval interval_pow(Interval a, Interval b);

/* The twin of expr_apply(). `flaws` comes in as those of the arguments, and gains any new ones. */
Interval interval_apply(Op op, Interval a, Interval b, Interval c, unsigned *flaws);

/* The twin of expr_eval(). It adds to `flaws`, which may be NULL. */
Interval interval_eval(const Expr *expr, const Interval *values, unsigned *flaws);
