#include "solve/equilibria/conserved.h"

#include "solve/equilibria/followers.h"

#include <float.h>
#include <string.h>

enum { N = ALGEBRA_MAX_VARIABLES };

/* How much the search gains from losing this variable's equation. One that has its variable as a
 * factor splits into easy cases, and lets a scan see invasion; of the others, the longest should
 * go.
 */
static double burden(Arena *arena, const Model *model, int slot)
{
    const Expr *equation = model->equations[slot - 1].expr;
    Algebra algebra = {.arena = arena, .count = model->equation_count};
    const Expr *absent = algebra_substitute(&algebra, equation, slot, expr_number(arena, 0));
    double values[MODEL_MAX_SLOTS];
    for (int other = 0; other < MODEL_MAX_SLOTS; other++)
        values[other] = 1 / sqrt(other + 2.0);
    return expr_eval(absent, values) == 0 ? -1.0 / equation->size : equation->size;
}

/* The basis whose pivots have the highest sum of `scores`, which are by slot. */
static const TotalsBasis *best_basis(const Totals *totals, const double *scores)
{
    const TotalsBasis *best = NULL;
    double best_score = 0;
    for (int b = 0; b < totals->bases.count; b++) {
        const TotalsBasis *basis = &totals->bases.items[b];
        double score = 0;
        for (int i = 0; i < totals->count; i++)
            score += scores[basis->of[i].pivot];
        if (!best || score > best_score) {
            best = basis;
            best_score = score;
        }
    }
    return best;
}

const Conserved *conserved_find(Arena *arena, const Scenario *scenario, int moving)
{
    Totals totals = totals_find(arena, scenario, (TotalsSearch){moving, .events = true});
    if (totals.bases.count == 0)
        return NULL;
    Conserved *conserved = NEW(arena, Conserved);
    *conserved = (Conserved){.totals = totals, .moving = moving};
    double burdens[N + 1] = {0};
    for (int slot = 1; slot <= scenario->model->equation_count; slot++) {
        conserved->starts[slot] = moving ? followers_start(arena, scenario, moving, slot)
                                         : expr_number(arena, scenario->values[slot]);
        burdens[slot] = burden(arena, scenario->model, slot);
    }
    conserved->solved = best_basis(&conserved->totals, burdens);
    return conserved;
}

const Expr *conserved_excess(Arena *arena, const Conserved *conserved, const Model *model,
                             const Total *total)
{
    const Expr *now = expr_number(arena, 0), *start = now;
    for (int slot = 1; slot <= N; slot++) {
        const Expr *weight = total->weights[slot];
        if (!weight)
            continue;
        const Expr *variable = expr_slot(arena, slot, model->quantities[slot].name);
        now = expr_binary(arena, OP_ADD, now, expr_binary(arena, OP_MUL, weight, variable));
        start = expr_binary(arena, OP_ADD, start,
                            expr_binary(arena, OP_MUL, weight, conserved->starts[slot]));
    }
    return expr_binary(arena, OP_SUB, now, start);
}

const Expr *conserved_fixed(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                            const Expr *formula)
{
    if (!conserved->moving)
        return formula;
    return expr_substitute(arena, formula, 0,
                           expr_number(arena, scenario->values[conserved->moving]));
}

void conserved_weigh(const Conserved *conserved, const Scenario *scenario, const Total *total,
                     double weights[N + 1])
{
    double values[MODEL_MAX_SLOTS];
    memcpy(values, scenario->values, sizeof values);
    values[0] = values[conserved->moving];
    weights[0] = 0;
    for (int slot = 1; slot <= N; slot++) {
        weights[slot] = 0;
        if (total->weights[slot]) {
            weights[slot] = expr_eval(total->weights[slot], values);
            weights[0] += weights[slot] * expr_eval(conserved->starts[slot], values);
        }
    }
}

/* What each variable becomes in a reduced model. */
typedef struct {
    int count;
    const Expr *of[N + 1];
} Images;

static const Expr *to_image(Arena *arena, const Expr *node, void *context)
{
    (void)arena;
    const Images *images = context;
    bool variable = node->op == OP_SLOT && node->slot >= 1 && node->slot <= images->count;
    return variable ? images->of[node->slot] : node;
}

static const Expr *solved_for_pivot(Arena *arena, const double *weights, int pivot,
                                    const Images *images)
{
    const Expr *rest = expr_number(arena, weights[0]);
    for (int slot = 1; slot <= images->count; slot++)
        if (slot != pivot && weights[slot] != 0)
            rest = expr_binary(
                arena, OP_SUB, rest,
                expr_binary(arena, OP_MUL, expr_number(arena, weights[slot]), images->of[slot]));
    return rest;
}

/* The model without the pivots of `basis`. The other variables move up to the first slots, and
 * start at their values in `at`. */
static Scenario reduce(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                       const TotalsBasis *basis, const double *at)
{
    const Model *whole = scenario->model;
    Model *model = arena_copy(arena, whole, 1, sizeof *whole);
    Formula *equations = NEW_ARRAY(arena, Formula, N);
    Scenario reduced = *scenario;
    Images images = {.count = whole->equation_count};
    int kept = 0;
    for (int slot = 1; slot <= images.count; slot++) {
        if (basis->pivots & VARIABLE(slot))
            continue;
        equations[kept++] = whole->equations[slot - 1];
        images.of[slot] = expr_slot(arena, kept, whole->quantities[slot].name);
        model->quantities[kept] = whole->quantities[slot];
        reduced.values[kept] = at[slot - 1];
    }
    for (int i = 0; i < conserved->totals.count; i++) {
        double weights[N + 1];
        int pivot = basis->of[i].pivot;
        conserved_weigh(conserved, scenario, &basis->of[i], weights);
        images.of[pivot] = solved_for_pivot(arena, weights, pivot, &images);
    }
    for (int i = 0; i < kept; i++)
        equations[i].expr = expr_rewrite(arena, equations[i].expr, to_image, &images);
    model->equations = equations;
    model->variable_count = model->equation_count = kept;
    reduced.model = model;
    return reduced;
}

static double *whole_jacobian(Arena *arena, Arena *scratch, const Scenario *scenario,
                              const double *at)
{
    int n = scenario->model->equation_count;
    const Expr **slopes = model_jacobian(scratch, scenario->model);
    double values[MODEL_MAX_SLOTS], *jacobian = NEW_ARRAY(arena, double, (size_t)(n * n));
    memcpy(values, scenario->values, sizeof values);
    memcpy(values + 1, at, n * sizeof *at);
    for (int i = 0; i < n * n; i++)
        jacobian[i] = expr_eval(slopes[i], values);
    return jacobian;
}

/* The largest variables are eliminated, since a difference from the total would lose a small one
 * in rounding, and would blur the edge on which an absent one lies. */
void conserved_classify(Arena *arena, const Conserved *conserved, const Scenario *scenario,
                        double blur, Equilibrium *equilibrium)
{
    int n = scenario->model->equation_count, kept = n - conserved->totals.count;
    double sizes[N + 1] = {0};
    for (int slot = 1; slot <= n; slot++)
        sizes[slot] = log(fmax(fabs(equilibrium->at[slot - 1]), DBL_MIN));
    Arena *scratch = arena_new();
    Scenario reduced = reduce(scratch, conserved, scenario, best_basis(&conserved->totals, sizes),
                              equilibrium->at);
    Equilibrium within = {.at = reduced.values + 1};
    classifier_apply(arena, classifier_new(scratch, &reduced), blur, &within);

    Complex *eigenvalues = NEW_ARRAY(arena, Complex, n);
    Complex neutral = {model_has(scenario->model, HAS_WHOLE_STEPS) ? 1 : 0, 0};
    for (int i = 0; i < n; i++)
        eigenvalues[i] = i < kept ? within.eigenvalues[i] : neutral;
    within.at = equilibrium->at;
    within.eigenvalues = eigenvalues;
    within.jacobian = whole_jacobian(arena, scratch, scenario, within.at);
    *equilibrium = within;
    arena_free(scratch);
}
