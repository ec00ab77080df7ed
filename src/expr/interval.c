/* Interval arithmetic without changing the rounding mode: the error of each sum, product, quotient
 * and root is recovered exactly (Knuth's two-sum, or a fused multiply-add), and the bound moves
 * one place only if the error lies on its side. Other functions trust libm to LIBM_PLACES. */
#include "expr/interval_rounding.h"

#define FINEST_ROUND 1e-13 /* relative: a number with more digits is not round */

/* Below this the error of a product may itself be rounded. */
#define NEAR_UNDERFLOW 1e-290

/* The true value is `rounded + error`; a NAN error is of unknown sign. */
static Interval bracket(double rounded, double error)
{
    return (Interval){error >= 0 ? rounded : place_below(rounded),
                      error <= 0 ? rounded : place_above(rounded)};
}

/* For a result that is not zero, and whose sign is right even if it underflowed. */
static Interval bracket_roughly(double rounded)
{
    Interval size = {rounded == 0 ? 0 : place_below(fabs(rounded)), place_above(fabs(rounded))};
    return signbit(rounded) ? interval_neg(size) : size;
}

static Interval sum(double a, double b)
{
    double s = a + b;
    if (!isfinite(s))
        return isfinite(a) && isfinite(b) ? bracket_roughly(s) : interval_point(s);
    double part = s - a;
    return bracket(s, (a - (s - part)) + (b - part));
}

static Interval product(double a, double b)
{
    double p = a * b;
    if (fabs(p) > NEAR_UNDERFLOW && isfinite(p))
        return bracket(p, fma(a, b, -p));
    if (a == 0 || b == 0)
        return interval_point(0);
    return isfinite(a) && isfinite(b) ? bracket_roughly(p) : interval_point(p);
}

/* For b >= 0. */
static Interval quotient(double a, double b)
{
    if (a == 0)
        return interval_point(0);
    double q = a / fabs(b);
    if (b == 0 || isinf(a) || isinf(b))
        return isnan(q) ? interval_hull(interval_point(0), interval_point(a)) : interval_point(q);
    if (fabs(q) > NEAR_UNDERFLOW && fabs(a) > NEAR_UNDERFLOW && isfinite(q))
        return bracket(q, fma(-q, b, a));
    return bracket_roughly(q);
}

static Interval root(double a)
{
    double r = sqrt(a);
    if (a == 0 || isinf(a))
        return interval_point(r);
    return a > NEAR_UNDERFLOW ? bracket(r, fma(-r, r, a)) : bracket_roughly(r);
}

Interval interval_meet(Interval a, Interval b)
{
    if (!(a.lo <= b.hi && b.lo <= a.hi))
        return INTERVAL_EMPTY;
    return (Interval){a.lo > b.lo ? a.lo : b.lo, a.hi < b.hi ? a.hi : b.hi};
}

Interval interval_hull(Interval a, Interval b)
{
    if (interval_is_empty(a) || interval_is_empty(b))
        return interval_is_empty(a) ? b : a;
    return (Interval){a.lo < b.lo ? a.lo : b.lo, a.hi > b.hi ? a.hi : b.hi};
}

Interval interval_widen(Interval a, double share)
{
    double margin = share * interval_size(a);
    return isfinite(margin) ? (Interval){a.lo - margin, a.hi + margin} : a;
}

double interval_roundest(Interval a)
{
    if (interval_has(a, 0))
        return 0;
    double middle = interval_middle(a);
    /* A multiple of so long a step seldom lies inside by chance, and any rounder member is one. */
    double digits = ceil(log10(fmax(100 * interval_width(a), FINEST_ROUND * fabs(middle))));
    double scale = pow(10, fabs(digits));
    double x = digits < 0 ? round(middle * scale) / scale : round(middle / scale) * scale;
    return interval_has(a, x) ? x : middle;
}

Interval interval_add(Interval a, Interval b)
{
    Interval s = {sum(a.lo, b.lo).lo, sum(a.hi, b.hi).hi};
    if (!interval_is_empty(s))
        return s;
    /* Opposite infinities met at one end, or at both. */
    return isnan(s.lo) && isnan(s.hi) ? INTERVAL_EMPTY : interval_point(isnan(s.lo) ? s.hi : s.lo);
}

Interval interval_sub(Interval a, Interval b)
{
    return interval_add(a, interval_neg(b));
}

Interval interval_mul(Interval a, Interval b)
{
    if (interval_is_empty(a) || interval_is_empty(b))
        return INTERVAL_EMPTY;
    if (a.lo >= 0)
        return (Interval){product(b.lo >= 0 ? a.lo : a.hi, b.lo).lo,
                          product(b.hi >= 0 ? a.hi : a.lo, b.hi).hi};
    if (a.hi <= 0)
        return (Interval){product(b.hi >= 0 ? a.lo : a.hi, b.hi).lo,
                          product(b.lo >= 0 ? a.hi : a.lo, b.lo).hi};
    return (Interval){fmin(product(a.lo, b.hi).lo, product(a.hi, b.lo).lo),
                      fmax(product(a.lo, b.lo).hi, product(a.hi, b.hi).hi)};
}

/* A divisor that ends at 0 is taken to approach it from inside, and 0 itself from above. */
Interval interval_div(Interval a, Interval b)
{
    if (interval_is_empty(a) || interval_is_empty(b) || (interval_is(a, 0) && interval_is(b, 0)))
        return INTERVAL_EMPTY;
    if (b.lo < 0 && b.hi > 0)
        return interval_is(a, 0) ? a : INTERVAL_WHOLE;
    if (b.lo < 0) {
        a = interval_neg(a);
        b = interval_neg(b);
    }
    return (Interval){quotient(a.lo, a.lo >= 0 ? b.hi : b.lo).lo,
                      quotient(a.hi, a.hi >= 0 ? b.lo : b.hi).hi};
}

Interval interval_sqrt(Interval a)
{
    return a.hi >= 0 ? (Interval){root(fmax(a.lo, 0)).lo, root(a.hi).hi} : INTERVAL_EMPTY;
}

Interval interval_exp(Interval a)
{
    return interval_meet(interval_rising(exp, a, 0), (Interval){0, INFINITY});
}

Interval interval_ln(Interval a)
{
    return interval_rising(log, interval_meet(a, (Interval){0, INFINITY}), 1);
}

/* By repeated squaring, which keeps exact results exact. For a >= 0. */
static Interval whole_power(Interval a, int n)
{
    Interval result = n % 2 ? a : interval_point(1);
    for (n /= 2; n > 0; n /= 2) {
        a = interval_mul(a, a);
        if (n % 2)
            result = interval_mul(result, a);
    }
    return result;
}

static Interval corner_power(double a, double b)
{
    double p = pow(fabs(a), b);
    bool exact = a == 0 || a == 1 || b == 0 || isinf(a) || isinf(b);
    return exact ? interval_point(p) : interval_meet(from_libm(p), (Interval){0, INFINITY});
}

/* For a >= 0, where the power is monotone in each argument. */
static Interval positive_power(Interval a, Interval b)
{
    if (interval_is_empty(a))
        return a;
    if (b.lo == b.hi && fabs(b.lo) <= 32 && 2 * b.lo == floor(2 * b.lo)) {
        Interval p = whole_power(a, (int)fabs(b.lo));
        if (b.lo != floor(b.lo))
            p = interval_mul(p, interval_sqrt(a));
        return b.lo < 0 ? interval_div(interval_point(1), p) : p;
    }
    Interval p = interval_hull(corner_power(a.lo, b.lo), corner_power(a.hi, b.lo));
    if (b.lo == b.hi)
        return p;
    return interval_hull(p, interval_hull(corner_power(a.lo, b.hi), corner_power(a.hi, b.hi)));
}

Interval interval_pow(Interval a, Interval b)
{
    if (interval_is_empty(a) || interval_is_empty(b))
        return INTERVAL_EMPTY;
    Interval above = positive_power(interval_meet(a, (Interval){0, INFINITY}), b);
    if (a.lo >= 0 || floor(b.hi) < b.lo)
        return above;
    /* A negative base has only whole powers. */
    Interval whole = {ceil(b.lo), floor(b.hi)};
    Interval size = positive_power((Interval){fmax(-a.hi, 0), -a.lo}, whole);
    if (whole.lo < whole.hi)
        return interval_hull(above, (Interval){-size.hi, size.hi});
    return interval_hull(above, fabs(fmod(whole.lo, 2)) == 1 ? interval_neg(size) : size);
}
