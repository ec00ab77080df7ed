/* The two ways to narrow an interval: to a root of a function, or to where a test turns. */
#pragma once

#include "base/base.h"

/* An interval, and a function's values at its ends, which differ in sign. */
typedef struct {
    Range x, f;
} RootBracket;

/* Enough is a width of at most `absolute` or `relative`, or a value of at most `residual`. */
typedef struct {
    double absolute, relative, residual;
} RootTolerance;

typedef double RealFunction(double x, void *context);

/* By Brent's method. The function is called only inside the bracket, whose ends may come in either
 * order. NAN if it has no finite value on the way. It closes on a pole or a jump as on a root. */
double bracket_root(RealFunction *function, void *context, RootBracket bracket,
                    RootTolerance enough);

/* A test fails at `near` and holds at `far`, in either order. With no tolerance it goes on to the
 * last bit.
 *
 *     while (bisection_next(&search))
 *         bisection_narrow(&search, test(search.middle));
 */
typedef struct {
    double near, far;
    double absolute, relative; /* the width that is enough; relative to `near` */
    bool by_magnitude;         /* 0 < near < far, and they may be many decades apart */
    double middle;
} Bisection;

bool bisection_next(Bisection *search);
void bisection_narrow(Bisection *search, bool holds);
