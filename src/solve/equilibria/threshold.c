/* All rates vanish on such a face, so the only eigenvalues that are not 0 there are those of the
 * absent variables' own block of the Jacobian. The leading one is sampled along a path, and each
 * change of its sign is located by Brent's method. */
#include "solve/equilibria/threshold.h"

#include "solve/equilibria/equilibria.h"

enum { N = ALGEBRA_MAX_VARIABLES, WORK = 20000, DIGITS = 6, SAMPLES = 64 };

#define LOCATED 1e-10 /* the relative error of a threshold, well below its printed digits */
#define DEPTH 1e-30   /* of a range from 0: where the samples begin, as a share of its top */

typedef struct {
    Arena *arena;
    const Scenario *scenario;
    unsigned absent;
    int size;
    const Expr *block[N * N]; /* on the face */
    unsigned reads;           /* the variables that the block reads */

    /* The path: a variable or a parameter moves, and the pivots of `basis` keep the totals. */
    int moving;
    const Conserved *within;
    const TotalsBasis *basis;
} Invasion;

static const Expr *on_face(Algebra *algebra, const Expr *expr, unsigned absent)
{
    for (int slot = 1; slot <= algebra->count; slot++)
        if (absent & VARIABLE(slot))
            expr = algebra_substitute(algebra, expr, slot, expr_number(algebra->arena, 0));
    return expr;
}

static bool is_at_rest(Algebra *algebra, const Model *model, unsigned absent)
{
    for (int slot = 1; slot <= algebra->count; slot++) {
        Ring ring = ring_new(algebra->arena, algebra);
        const Expr *change = totals_change(algebra->arena, model, slot);
        if (!polynomial_vanishes(&ring, on_face(algebra, change, absent)))
            return false;
    }
    return true;
}

/* The fewest variables whose absence stops all change, and their block. False if there are none. */
static bool find_invaders(Invasion *invasion)
{
    const Model *model = invasion->scenario->model;
    int n = model->equation_count;
    Algebra algebra =
        algebra_new(invasion->arena, n, invasion->scenario->values, MODEL_MAX_SLOTS, WORK);
    invasion->size = n;
    for (unsigned set = 0; n <= N && set < VARIABLE(n + 1); set += VARIABLE(1)) {
        if (__builtin_popcount(set) < invasion->size && is_at_rest(&algebra, model, set)) {
            invasion->absent = set;
            invasion->size = __builtin_popcount(set);
        }
    }
    if (!invasion->absent)
        return false;
    const Expr **jacobian = model_jacobian(invasion->arena, model);
    for (int i = 0, k = 0; i < n * n; i++) {
        if ((invasion->absent & VARIABLE(i / n + 1)) && (invasion->absent & VARIABLE(i % n + 1))) {
            invasion->block[k] = on_face(&algebra, jacobian[i], invasion->absent);
            invasion->reads |= algebra_variables(&algebra, invasion->block[k++]);
        }
    }
    return true;
}

/* Positive if the invaders multiply at this point of the path. NAN if it is unknown. */
static double growth_at(double x, void *context)
{
    const Invasion *invasion = context;
    Scenario state = *invasion->scenario;
    if (invasion->moving > state.model->equation_count)
        scenario_set(&state, invasion->moving, x);
    else
        state.values[invasion->moving] = x;
    for (int i = 0; invasion->basis && i < invasion->within->totals.count; i++) {
        double weights[N + 1];
        conserved_weigh(invasion->within, invasion->scenario, &invasion->basis->of[i], weights);
        state.values[invasion->basis->of[i].pivot] = weights[0] - weights[invasion->moving] * x;
    }
    double block[N * N], growth = -INFINITY;
    Complex eigenvalues[N];
    for (int i = 0; i < invasion->size * invasion->size; i++)
        block[i] = expr_eval(invasion->block[i], state.values);
    if (!eigenvalues_of(block, invasion->size, eigenvalues))
        return NAN;
    for (int i = 0; i < invasion->size; i++) {
        Complex z = eigenvalues[i];
        growth =
            fmax(growth, model_has(state.model, HAS_WHOLE_STEPS) ? hypot(z.re, z.im) - 1 : z.re);
    }
    return growth;
}

static double locate(Invasion *invasion, double lo, double hi)
{
    const RootBracket bracket = {{lo, hi}, {growth_at(lo, invasion), growth_at(hi, invasion)}};
    return bracket_root(growth_at, invasion, bracket, (RootTolerance){.relative = LOCATED});
}

/* Evenly, but by powers where a range without end, or a wide one, has more to show. */
static double sample(Range range, int k)
{
    double share = (double)k / SAMPLES;
    if (range.lo == 0 && range.hi == EQUILIBRIA_REACH)
        return range.hi * pow(DEPTH, 1 - share);
    return range.lo + (range.hi - range.lo) * fmax(share, DEPTH);
}

/* "S > 200": where on the path the invaders multiply. NULL unless that is one side of a value. */
static const char *condition(Arena *arena, Invasion *invasion, Range range)
{
    double before = NAN, last = NAN, threshold = NAN;
    int changes = 0;
    for (int k = 0; k <= SAMPLES; k++) {
        double x = sample(range, k), growth = growth_at(x, invasion);
        if (isnan(growth) || growth == 0)
            continue;
        if (growth * last < 0 && changes++ == 0)
            threshold = locate(invasion, before, x);
        before = x;
        last = growth;
    }
    if (changes != 1 || isnan(threshold))
        return NULL;
    return arena_printf(arena, "%s %s %s",
                        invasion->scenario->model->quantities[invasion->moving].name,
                        last > 0 ? ">" : "<", number_text(threshold, DIGITS).text);
}

/* Chooses one variable that decides the growth: the only one read, or the only one that the totals
 * leave free. Returns its range, of NANs if there is none. */
static Range choose_path(Invasion *invasion, const Conserved *within)
{
    Range range = {0, EQUILIBRIA_REACH};
    if (!invasion->reads)
        return (Range){NAN, NAN};
    invasion->moving = __builtin_ctz(invasion->reads);
    if (invasion->reads == VARIABLE(invasion->moving))
        return range;
    unsigned all = VARIABLE(invasion->scenario->model->equation_count + 1) - VARIABLE(1);
    for (int b = 0; within && b < within->totals.bases.count; b++)
        if (within->totals.bases.items[b].pivots ==
            (all & ~invasion->absent & ~VARIABLE(invasion->moving)))
            invasion->basis = &within->totals.bases.items[b];
    if (!within || !invasion->basis)
        return (Range){NAN, NAN};
    invasion->within = within;
    for (int i = 0; i < within->totals.count; i++) {
        double weights[N + 1];
        conserved_weigh(within, invasion->scenario, &invasion->basis->of[i], weights);
        if (weights[invasion->moving] > 0)
            range.hi = fmin(range.hi, weights[0] / weights[invasion->moving]);
    }
    return range;
}

/* "E and I", or with `starts` "S = 490 and R = 0". */
static const char *listed(Arena *arena, const Scenario *scenario, unsigned variables, bool starts)
{
    Strings names = {0};
    for (int slot = 1; slot <= N; slot++) {
        const char *name = scenario->model->quantities[slot].name;
        if (starts)
            name = arena_printf(arena, "%s = %s", name,
                                number_text(scenario->values[slot], DIGITS).text);
        if (variables & VARIABLE(slot))
            LIST_PUSH(arena, names, name);
    }
    return text_join(arena, names, "and");
}

static bool has_starts(const Invasion *invasion)
{
    for (int slot = 1; slot <= N; slot++)
        if ((invasion->reads & VARIABLE(slot)) && !conserved_has_start(invasion->scenario, slot))
            return false;
    return invasion->reads != 0;
}

void threshold_note(Arena *arena, const Scenario *scenario, const Conserved *within, Strings *notes)
{
    Invasion invasion = {.arena = arena_new(), .scenario = scenario};
    if (find_invaders(&invasion)) {
        const char *invaders = listed(arena, scenario, invasion.absent, false);
        double growth = growth_at(scenario->values[0], &invasion);
        Range range = choose_path(&invasion, within);
        const char *where = range.lo < range.hi ? condition(arena, &invasion, range) : NULL;
        if (where)
            LIST_PUSH(arena, *notes,
                      arena_printf(arena, "the threshold: when rare, %s can grow only where %s",
                                   invaders, where));
        if (has_starts(&invasion) && fabs(growth) > 0)
            LIST_PUSH(arena, *notes,
                      arena_printf(arena,
                                   growth > 0 ? "at the start, where %s, %s would grow when rare"
                                              : "at the start, where %s, %s would fade when rare",
                                   listed(arena, scenario, invasion.reads, true), invaders));
    }
    arena_free(invasion.arena);
}

void threshold_note_scan(Arena *arena, const Scenario *scenario, int slot, Range range,
                         Strings *notes)
{
    Scenario inside = *scenario; /* At an end, the parameter may be 0 and stop everything. */
    scenario_set(&inside, slot, sample(range, SAMPLES / 2 + 1));
    Invasion invasion = {.arena = arena_new(), .scenario = &inside, .moving = slot};
    const char *where = find_invaders(&invasion) && has_starts(&invasion)
                            ? condition(arena, &invasion, range)
                            : NULL;
    if (where)
        LIST_PUSH(arena, *notes,
                  arena_printf(arena,
                               "the threshold: when rare, and with %s as at the start, %s can "
                               "grow only if %s",
                               listed(arena, scenario, invasion.reads, false),
                               listed(arena, scenario, invasion.absent, false), where));
    arena_free(invasion.arena);
}
