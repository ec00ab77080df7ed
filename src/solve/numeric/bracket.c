#include "solve/numeric/bracket.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

enum { MOST_ITERATIONS = 200 };
#define WIDE_RATIO 4 /* of the ends, beyond which a bisection halves the decades */

typedef struct {
    RealFunction *function;
    void *context;
    RootBracket bracket;
    double x, f; /* the last call */
} Probed;

/* GSL begins by asking for the ends, which the caller has paid for already. */
static double probe(double x, void *context)
{
    Probed *probed = context;
    probed->x = x;
    if (x == probed->bracket.x.lo)
        return probed->f = probed->bracket.f.lo;
    if (x == probed->bracket.x.hi)
        return probed->f = probed->bracket.f.hi;
    return probed->f = probed->function(x, probed->context);
}

double bracket_root(RealFunction *function, void *context, RootBracket bracket,
                    RootTolerance enough)
{
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (!solver)
        return NAN;
    Probed probed = {function, context, .bracket = bracket};
    gsl_function wrapped = {probe, &probed};
    int status = gsl_root_fsolver_set(solver, &wrapped, fmin(bracket.x.lo, bracket.x.hi),
                                      fmax(bracket.x.lo, bracket.x.hi));
    double root = NAN;
    for (int i = 0; i < MOST_ITERATIONS && status == GSL_SUCCESS; i++) {
        status = gsl_root_fsolver_iterate(solver);
        root = gsl_root_fsolver_root(solver);
        const double width = gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver);
        if (width <= fmax(enough.absolute, enough.relative * fabs(root)) ||
            (root == probed.x && fabs(probed.f) <= enough.residual))
            break;
    }
    gsl_root_fsolver_free(solver);
    return status == GSL_SUCCESS ? root : NAN;
}

bool bisection_next(Bisection *search)
{
    const double near = search->near, far = search->far;
    const bool wide = search->by_magnitude && far > WIDE_RATIO * near;
    search->middle = wide ? sqrt(near) * sqrt(far) : near + (far - near) / 2;
    return fabs(far - near) > fmax(search->absolute, search->relative * fabs(near)) &&
           islessgreater(search->middle, near) && islessgreater(search->middle, far);
}

void bisection_narrow(Bisection *search, bool holds)
{
    if (holds)
        search->far = search->middle;
    else
        search->near = search->middle;
}
