/* Queries about the equilibria of flows and maps (docs/methods/equilibria.md). */
#include "solve/query/value.h"

#include <math.h>

static int size_of(const Study *study)
{
    return study->scenario.model->equation_count;
}

static int survivors(const Equilibrium *equilibrium, int n)
{
    int count = 0;
    for (int i = 0; i < n; i++)
        count += equilibrium->at[i] > 0;
    return count;
}

/* A stable one before any other; then the one with the most positive variables; then the last. */
static const Equilibrium *principal(const Equilibria *found, int n, bool interior)
{
    const Equilibrium *best = NULL;
    int best_rank = 0;
    for (int i = 0; i < found->list.count; i++) {
        const Equilibrium *each = &found->list.items[i];
        int rank = survivors(each, n) + (each->stability == STABILITY_STABLE ? n + 1 : 0);
        if (rank >= best_rank && (!interior || survivors(each, n) == n)) {
            best = each;
            best_rank = rank;
        }
    }
    return best;
}

static bool read_position(Study *study, const Expr *call, int index, double *position, Error *error)
{
    if (!query_value(study, call->args[index], position, error))
        return false;
    if (*position < 1 || *position > floor(*position))
        return fail(error, "%s() counts 1, 2, 3 and so on, not %s", call->name,
                    number_text(*position, 6).text);
    return true;
}

/* The equilibrium that argument `index` picks, or the principal one without it; NULL if none. */
static bool pick(Study *study, const Expr *call, int index, const Equilibrium **picked,
                 Error *error)
{
    const Equilibria *found = study_equilibria(study, error);
    double k = 0;
    if (!found || (index < call->count && !read_position(study, call, index, &k, error)))
        return false;
    if (index < call->count)
        *picked = k <= found->list.count ? &found->list.items[(int)k - 1] : NULL;
    else
        *picked = principal(found, size_of(study), false);
    return true;
}

static bool value_there(Study *study, const Expr *formula, const Equilibrium *there, double *value,
                        Error *error)
{
    formula = query_resolve(study, formula, error);
    if (!formula)
        return false;
    Scenario state = study->scenario;
    for (int i = 0; there && i < size_of(study); i++)
        state.values[i + 1] = there->at[i];
    *value = there ? expr_eval(formula, state.values) : NAN;
    return true;
}

static bool at_equilibrium(Study *study, const Expr *call, double *value, Error *error)
{
    const Equilibrium *there;
    return pick(study, call, 1, &there, error) &&
           value_there(study, call->args[0], there, value, error);
}

static bool at_interior(Study *study, const Expr *call, double *value, Error *error)
{
    const Equilibria *found = study_equilibria(study, error);
    return found &&
           value_there(study, call->args[0], principal(found, size_of(study), true), value, error);
}

static bool count_all(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    const Equilibria *found = study_equilibria(study, error);
    if (found)
        *value = found->continuum ? INFINITY : (double)found->list.count;
    return found != NULL;
}

static bool count_stable(Study *study, const Expr *call, double *value, Error *error)
{
    (void)call;
    const Equilibria *found = study_equilibria(study, error);
    *value = 0;
    for (int i = 0; found && i < found->list.count; i++)
        *value += found->list.items[i].stability == STABILITY_STABLE;
    return found != NULL;
}

static bool eigenvalue(Study *study, const Expr *call, double *value, Error *error)
{
    const Equilibrium *there;
    double i;
    if (!read_position(study, call, 0, &i, error) || !pick(study, call, 1, &there, error))
        return false;
    if (!(i <= size_of(study)))
        return fail(error, "there is no eigenvalue %s: this model has %d", number_text(i, 6).text,
                    size_of(study));
    const Complex z = there ? there->eigenvalues[(int)i - 1] : (Complex){NAN, NAN};
    *value = query_part(call) == REAL_PART ? z.re : z.im;
    return true;
}

/* How many eigenvalues count towards the trace and determinant: those within the totals. A model of
 * two variables keeps its place on the trace-determinant plane. */
static int dimension_of(const Study *study)
{
    const Conserved *within = study->equilibria->within;
    return within && size_of(study) > 2 ? size_of(study) - within->totals.count : size_of(study);
}

static bool trace(Study *study, const Expr *call, double *value, Error *error)
{
    const Equilibrium *there;
    if (!pick(study, call, 0, &there, error))
        return false;
    *value = there ? 0 : NAN;
    for (int i = 0, n = size_of(study); there && i < n; i++)
        *value += there->jacobian[i * n + i];
    for (int i = dimension_of(study); there && i < size_of(study); i++)
        *value -= there->eigenvalues[i].re;
    return true;
}

static bool determinant(Study *study, const Expr *call, double *value, Error *error)
{
    const Equilibrium *there;
    if (!pick(study, call, 0, &there, error))
        return false;
    *value = there ? 1 : NAN;
    for (int i = 0; there && i < dimension_of(study); i++) {
        Complex z = there->eigenvalues[i];
        *value *= z.im == 0 ? z.re : hypot(z.re, z.im); /* its conjugate gives the other half */
    }
    return true;
}

static bool is_stable(Study *study, const Expr *call, double *value, Error *error)
{
    const Equilibrium *there;
    if (!pick(study, call, 0, &there, error))
        return false;
    *value = there && there->stability == STABILITY_STABLE;
    return true;
}

const Query equilibria_queries[] = {
    {"equilibrium", 1, 2, HAS_JACOBIAN, at_equilibrium, 0},
    {"interior", 1, 1, HAS_JACOBIAN, at_interior, 0},
    {"equilibria", 0, 0, HAS_JACOBIAN, count_all, 0},
    {"stable_equilibria", 0, 0, HAS_JACOBIAN, count_stable, 0},
    {"eigenvalue", 1, 2, HAS_JACOBIAN, eigenvalue, REAL_PART},
    {"eigenvalue_im", 1, 2, HAS_JACOBIAN, eigenvalue, IMAGINARY_PART},
    {"trace", 0, 1, HAS_JACOBIAN, trace, 0},
    {"determinant", 0, 1, HAS_JACOBIAN, determinant, 0},
    {"is_stable", 0, 1, HAS_JACOBIAN, is_stable, 0},
    {0},
};
