/* K(X) = m - C f(m) + (I - C f'(X))(X - m), where m is a point of X and C is roughly the inverse
 * of f'. Every zero in X lies in K(X), and if I - C f'(X) is a contraction there is at most one
 * (Krawczyk, 1969). It converges quadratically, and says nothing where f' is singular. */
#include "solve/zeros/krawczyk.h"
#include "solve/numeric/numeric.h"

enum { N = ALGEBRA_MAX_VARIABLES, MAX_STEPS = 40 };
#define LEAST_UNIT 1e-30 /* stands in for the size of a variable that is 0 */
#define LEAST_ROW 1e-280 /* keeps a row of zeros from being divided by 0 */
#define TIGHT 1e-6       /* relative width at which a round number inside is likely the zero */
#define TIGHTEST 1e-15   /* relative width at which rounding stops further gains */

Krawczyk krawczyk_new(Algebra *algebra, const Expr *const *formulas, int count, unsigned variables)
{
    Arena *arena = algebra->arena;
    Krawczyk system = {.algebra = algebra, .rows = count};
    for (int slot = 1; slot <= algebra->count; slot++)
        if (variables & VARIABLE(slot))
            system.slots[system.columns++] = slot;
    const Expr *slopes[N * N];
    for (int i = 0; i < count; i++)
        for (int j = 0; j < system.columns; j++)
            slopes[i * system.columns + j] = expr_derivative(arena, formulas[i], system.slots[j]);
    int varying = algebra->count + 1;
    const Interval *fixed = algebra->values.items;
    system.values =
        interval_machine_new(arena, program_compile(arena, formulas, count, varying), fixed);
    system.slopes = interval_machine_new(
        arena, program_compile(arena, slopes, count * system.columns, varying), fixed);
    algebra_spend(algebra, system.values.program->count + system.slopes.program->count);
    return system;
}

/* [slopes | identity], once it is reduced. */
typedef struct {
    double rows[N][2 * N];
    int row_of[N]; /* for each column, the row that solves for it, or -1 */
} Inverse;

static bool invert(const Krawczyk *system, const Box *box, const Interval *slopes, Inverse *inverse)
{
    double units[N];
    *inverse = (Inverse){0};
    for (int j = 0; j < system->columns; j++)
        units[j] = fmax(interval_size(box->of[system->slots[j]]), LEAST_UNIT);
    for (int i = 0; i < system->rows; i++) {
        const Interval *row = slopes + i * system->columns;
        double size = LEAST_ROW;
        for (int j = 0; j < system->columns; j++)
            size = fmax(size, interval_size(row[j]) * units[j]);
        if (isinf(size))
            return false;
        for (int j = 0; j < system->columns; j++)
            inverse->rows[i][j] = interval_middle(row[j]) / size;
        inverse->rows[i][system->columns + i] = 1 / size;
    }
    const Tableau tableau = {(double *)inverse->rows, 2 * N,        system->rows,
                             system->columns,         system->rows, units};
    return elimination_reduce(&tableau, inverse->row_of, NULL);
}

static Interval dot(const double *weights, const Interval *values, int count, int stride)
{
    Interval sum = {0, 0};
    for (int i = 0; i < count; i++)
        sum = interval_add(sum, interval_mul(interval_point(weights[i]), values[i * stride]));
    return sum;
}

/* Whether the spectral radius of a matrix of sizes is under 1, whatever the variables' scales:
 * then, and only then, elimination on I - sizes meets only positive pivots. */
static bool contracts(double sizes[N][N], int n)
{
    for (int k = 0; k < n; k++) {
        if (!(sizes[k][k] < 0.99))
            return false;
        for (int i = k + 1; i < n; i++)
            for (int j = k + 1; j < n; j++)
                sizes[i][j] += sizes[i][k] * sizes[k][j] / (0.99 - sizes[k][k]);
    }
    return true;
}

KrawczykResult krawczyk_step(const Krawczyk *system, const Box *box, Box *image)
{
    int n = system->columns;
    Interval values[N], slopes[N * N];
    Inverse inverse;
    Box centre = *box, result = *box;
    *image = *box;
    algebra_spend(system->algebra,
                  n * n / 2 +
                      (2 * system->values.program->count + system->slopes.program->count) / 32);
    if (interval_machine_run(&system->values, box->of, values) ||
        interval_machine_run(&system->slopes, box->of, slopes) ||
        !invert(system, box, slopes, &inverse))
        return KRAWCZYK_FAILED;
    for (int j = 0; j < n; j++) {
        Interval x = box->of[system->slots[j]];
        /* A round zero is then met exactly. */
        bool tight = interval_width(x) < TIGHT * interval_size(x) || interval_has(x, 0);
        centre.of[system->slots[j]] = interval_point(
            tight || inverse.row_of[j] < 0 ? interval_roundest(x) : interval_middle(x));
    }
    interval_machine_run(&system->values, centre.of, values);
    double sizes[N][N] = {{0}};
    for (int j = 0; j < n; j++) {
        Interval *x = &result.of[system->slots[j]];
        *x = centre.of[system->slots[j]];
        if (inverse.row_of[j] < 0)
            continue;
        const double *weights = inverse.rows[inverse.row_of[j]] + n;
        Interval step = interval_neg(dot(weights, values, system->rows, 1));
        for (int k = 0; k < n; k++) {
            if (inverse.row_of[k] < 0)
                continue;
            Interval rest =
                interval_sub(interval_point(j == k), dot(weights, slopes + k, system->rows, n));
            Interval offset = interval_sub(box->of[system->slots[k]], centre.of[system->slots[k]]);
            step = interval_add(step, interval_mul(rest, offset));
            sizes[j][k] = interval_size(rest);
        }
        *x = interval_add(*x, step);
        if (!isfinite(interval_width(*x)))
            return KRAWCZYK_FAILED;
    }
    *image = result;
    return contracts(sizes, n) ? KRAWCZYK_SINGLE : KRAWCZYK_BOUNDS;
}

bool krawczyk_tighten(const Krawczyk *system, Box *box)
{
    bool shrinking = true;
    for (int step = 0; shrinking && step < MAX_STEPS; step++) {
        Box image;
        krawczyk_step(system, box, &image);
        shrinking = false;
        for (int j = 0; j < system->columns; j++) {
            Interval *x = &box->of[system->slots[j]];
            Interval left = interval_meet(*x, image.of[system->slots[j]]);
            if (interval_is_empty(left))
                return false;
            shrinking |= interval_width(left) < 0.95 * interval_width(*x) &&
                         interval_width(left) > TIGHTEST * interval_size(left);
            *x = left;
        }
    }
    return true;
}
