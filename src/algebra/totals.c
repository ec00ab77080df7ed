/* Conserved totals: the weights w, free of variables, for which the sum of w times change is 0. */
#include "algebra/system.h"

#include "algebra/atoms.h"
#include "algebra/prime.h"
#include "algebra/refute.h"

enum { N = EXACT_MAX_VARIABLES };

/* What one product of variables is multiplied by, in each equation. */
typedef struct {
    Ratio monomial, entries[N];
} WeightRow;

typedef LIST(WeightRow) WeightRows;

static void add_term(PolyRing *ring, WeightRows *rows, int column, Ratio term)
{
    Ratio monomial = ratio_number(ring, 1, 1);
    for (int i = 0; i < term.count; i++)
        if (term.factors[i].prime->reads & ring->variables)
            monomial = ratio_mul(ring, monomial, (Ratio){ring->one, &term.factors[i], 1});
    int row = 0;
    while (row < rows->count && !ratio_equal(rows->items[row].monomial, monomial))
        row++;
    if (row == rows->count) {
        const Ratio zero = ratio_number(ring, 0, 1);
        LIST_PUSH(ring->arena, *rows, (WeightRow){monomial, {zero, zero, zero, zero}});
    }
    Ratio *entry = &rows->items[row].entries[column];
    *entry = ratio_add(ring, *entry, ratio_div(ring, term, monomial));
}

/* Multiplies out the primes that hold variables. */
static void add_terms(PolyRing *ring, WeightRows *rows, int column, Ratio a, int *budget)
{
    for (int i = 0; i < a.count && (*budget > 0); i++) {
        Prime *prime = a.factors[i].prime;
        if (prime->length == 1 || !(prime->reads & ring->variables))
            continue;
        const Ratio rest = ratio_div(ring, a, ratio_of_prime(ring, prime));
        const Ratios terms = prime_terms(ring, prime);
        for (int k = 0; k < terms.count; k++)
            add_terms(ring, rows, column, ratio_mul(ring, rest, terms.items[k]), budget);
        return;
    }
    if (!ratio_is_defined(a))
        *budget = 0;
    if (--*budget > 0 && !ratio_is_zero(a))
        add_term(ring, rows, column, a);
}

/* False if they are too large. */
static bool make_rows(const ExactSystem *system, WeightRows *rows)
{
    PolyRing *ring = system->ring;
    Ratio below = ratio_number(ring, 1, 1);
    for (int i = 0; i < system->size; i++)
        below = ratio_mul(ring, below,
                          ratio_denominator(ring, ratio_mul(ring, below, system->changes[i])));
    int budget = RING_MAX_TERMS;
    for (int i = 0; i < system->size; i++)
        add_terms(ring, rows, i, ratio_mul(ring, system->changes[i], below), &budget);
    return budget > 0;
}

/* Gauss and Jordan, with the simplest pivots. pivots[column] is its row, or -1. */
static bool reduce(const ExactSystem *system, WeightRows rows, int pivots[N])
{
    PolyRing *ring = system->ring;
    bool *used = NEW_ARRAY(ring->arena, bool, rows.count);
    for (int column = 0; column < system->size; column++) {
        int best = -1, least = INT_MAX;
        for (int row = 0; row < rows.count; row++) {
            int size = 0;
            for (int k = 0; k < system->size; k++)
                size += ratio_is_zero(rows.items[row].entries[k])
                            ? 0
                            : 1 + ratio_size(rows.items[row].entries[k]);
            if (!used[row] && !ratio_is_zero(rows.items[row].entries[column]) && size < least) {
                best = row;
                least = size;
            }
        }
        if ((pivots[column] = best) < 0)
            continue;
        used[best] = true;
        const Ratio *pivot = rows.items[best].entries;
        for (int row = 0; row < rows.count; row++) {
            Ratio *entries = rows.items[row].entries;
            const Ratio times = ratio_div(ring, entries[column], pivot[column]);
            for (int k = column; row != best && k < system->size; k++)
                if (!ratio_is_defined(
                        entries[k] = ratio_sub(ring, entries[k], ratio_mul(ring, times, pivot[k]))))
                    return false;
        }
    }
    return true;
}

/* The name of the definition that is this sum, or else a letter that is free. */
static const char *name_for(const ExactSystem *system, const Expr *formula)
{
    static const char *const letters[] = {"N", "T", "C", "M", "W"};
    const Model *model = system->request->model;
    const ExactAnswer *answer = system->answer;
    for (int i = 0; i < model->definitions.count; i++)
        if (expr_equal(model->definitions.items[i].formula.expr, formula))
            return model->definitions.items[i].name;
    for (int i = 0;; i++) {
        const char *name =
            i < COUNT_OF(letters) ? letters[i] : arena_printf(system->ring->arena, "T%d", i);
        bool is_free = !scope_find(&model->scope, name);
        for (int k = 0; k < answer->totals.count; k++)
            is_free = is_free && answer->totals.items[k].symbol->name != name;
        if (is_free)
            return name;
    }
}

/* `others` is the weighted sum without the variable in `column`, whose weight is 1. */
static void add_total(ExactSystem *system, int column, Ratios others)
{
    PolyRing *ring = system->ring;
    ExactAnswer *answer = system->answer;
    Ratios terms = {0};
    bool is_signed = ring->generators[column].is_signed;
    LIST_APPEND(ring->arena, terms, others.items, others.count);
    for (int i = 0; i < others.count; i++)
        is_signed = is_signed || !claim_implies(ring, system->former.known,
                                                claim_positive(ring, others.items[i]));
    LIST_PUSH(ring->arena, terms, ring->generators[column].value);
    const Expr *formula = form_sum(&system->former, form_terms(&system->former, terms), 1);
    const Expr *symbol = expr_slot(ring->arena, answer->model->slot_count + answer->totals.count,
                                   name_for(system, formula));
    const int index =
        poly_ring_add(ring, (Generator){GENERATOR_PARAMETER, symbol, .is_signed = is_signed});
    if (index < 0)
        return;
    system->replaced[column] =
        ratio_sub(ring, ring->generators[index].value, ratio_sum(ring, others.items, others.count));
    LIST_PUSH(ring->arena, answer->totals, (ExactTotal){symbol, formula, column + 1});
    LIST_PUSH(ring->arena, answer->parameters, symbol);
    if (!is_signed)
        LIST_PUSH(ring->arena, answer->positive, symbol);
}

void system_use_totals(ExactSystem *system)
{
    PolyRing *ring = system->ring;
    WeightRows rows = {0};
    int pivots[N] = {0};
    const bool reduced =
        system->size > 1 && make_rows(system, &rows) && reduce(system, rows, pivots);
    for (int column = 0; column < system->size; column++) {
        Ratios others = {0};
        for (int k = 0; reduced && pivots[column] < 0 && k < column; k++) {
            const Ratio *row = pivots[k] < 0 ? NULL : rows.items[pivots[k]].entries;
            if (row && !ratio_is_zero(row[column]))
                LIST_PUSH(ring->arena, others,
                          ratio_mul(ring, ratio_neg(ring, ratio_div(ring, row[column], row[k])),
                                    ring->generators[k].value));
        }
        if (others.count > 0)
            add_total(system, column, others);
        if (!ratio_is_defined(system->replaced[column]))
            LIST_PUSH(ring->arena, system->kept, column);
    }
    for (int i = 0; i < system->size; i++)
        for (int column = 0; column < system->size; column++)
            if (ratio_is_defined(system->replaced[column]))
                system->changes[i] =
                    ratio_substitute(ring, system->changes[i], column, system->replaced[column]);
    ring->refusals = 0;
}
