/* With a factor such as (1 - u) e^40 in two rates, the last bit of u can give either of them any
 * sign, so intervals cannot rule out a zero there. Yet no one u makes both vanish, which a step of
 * Newton's method shows. */
#include "solve/zeros/residual.h"

#include "solve/numeric/numeric.h"

#define UNBALANCED 1e-6 /* a sum, as a share of the sizes of its terms */
#define FAR_AWAY 1e-3   /* a step, as a share of the variable */

static double value_at(const Cases *cases, const Expr *formula, const Box *point)
{
    return interval_middle(algebra_over(cases->algebra, formula, point, NULL));
}

static double size_of_terms(const Cases *cases, const Expr *formula, const Box *point)
{
    if (formula->op != OP_ADD && formula->op != OP_SUB)
        return fabs(value_at(cases, formula, point));
    return size_of_terms(cases, formula->args[0], point) +
           size_of_terms(cases, formula->args[1], point);
}

bool residual_points_away(const Cases *cases, const Box *box)
{
    int n = cases->algebra->count;
    Box centre = *box;
    for (int slot = 1; slot <= n; slot++)
        centre.of[slot] = interval_point(interval_roundest(box->of[slot]));
    double complex step[ALGEBRA_MAX_VARIABLES];
    bool unbalanced = false;
    for (int i = 0; i < n; i++) {
        Interval value = algebra_over(cases->algebra, cases->formulas[i], &centre, NULL);
        double terms = size_of_terms(cases, cases->formulas[i], &centre);
        unbalanced |= interval_sign(value) != 0 && interval_size(value) > UNBALANCED * terms;
        step[i] = interval_middle(value);
    }
    if (!unbalanced)
        return false;
    double complex slopes[ALGEBRA_MAX_VARIABLES * ALGEBRA_MAX_VARIABLES];
    for (int e = 0; e < n * n; e++) {
        const Expr *slope =
            expr_derivative(cases->algebra->arena, cases->formulas[e / n], 1 + e % n);
        slopes[e] = value_at(cases, slope, &centre);
    }
    if (elimination_solve(n, slopes, 1, step) == 0)
        return false;
    for (int i = 0; i < n; i++) {
        double x = centre.of[i + 1].lo;
        if (x != 0 && cabs(step[i]) > FAR_AWAY * fabs(x) + interval_width(box->of[i + 1]))
            return true;
    }
    return false;
}
