#include "solve/formulas/abridge.h"

#include <math.h>
#include <string.h>

enum { MOST_ABBREVIATIONS = 6, DRAWS = 40 };
#define SAME_VALUE 1e-7  /* relative: what two orders of arithmetic may differ by */
#define MUCH_SHORTER 0.8 /* of the whole answer's length */

typedef struct {
    const ExactRequest *request;
    int first_slot;
    unsigned settled; /* a bit for the slot of each variable that settles by itself, above 0 */
    Exprs named;      /* the definitions that get a symbol, from `first_slot` on */
} Abridger;

static bool is_plainly_positive(const Abridger *abridger, const Expr *formula)
{
    const ExactRequest *request = abridger->request;
    if (formula->op == OP_NUMBER)
        return formula->value > 0;
    if (formula->op == OP_SLOT && formula->slot <= request->model->variable_count)
        return abridger->settled >> formula->slot & 1;
    if (formula->op == OP_SLOT)
        return request->values[formula->slot]
                   ? is_plainly_positive(abridger, request->values[formula->slot])
                   : !request->is_signed[formula->slot];
    bool positive = formula->op == OP_ADD || formula->op == OP_MUL || formula->op == OP_DIV ||
                    formula->op == OP_POW || formula->op == OP_NAMED;
    for (int i = 0; i < formula->count; i++)
        positive = positive && is_plainly_positive(abridger, formula->args[i]);
    return positive;
}

/* Its equation reads no other variable, so the Jacobian's eigenvalues do not depend on how the
 * others read it. */
static bool settles_alone(const Abridger *abridger, const ExactAnswer *answer, int v)
{
    const Expr *rate = answer->model->equations[v].expr, *level = answer->equilibria.items[0].at[v];
    bool alone = !expr_reads(rate, 1, v + 1) &&
                 !expr_reads(rate, v + 2, answer->variables.count + 1) &&
                 is_plainly_positive(abridger, level);
    for (int i = 1; i < answer->equilibria.count; i++)
        alone = alone && expr_equal(answer->equilibria.items[i].at[v], level);
    return alone;
}

static const Expr *as_symbol(Arena *arena, const Expr *node, void *context)
{
    Abridger *abridger = context;
    if (node->op != OP_NAMED ||
        !expr_reads(node, 1, abridger->request->model->variable_count + 1) ||
        !is_plainly_positive(abridger, node) ||
        expr_reads(node, abridger->first_slot, MODEL_MAX_SLOTS))
        return node;
    int index = 0;
    while (index < abridger->named.count && !expr_equal(abridger->named.items[index], node))
        index++;
    const Symbol *symbol = scope_find(&abridger->request->model->scope, node->name);
    if (index == MOST_ABBREVIATIONS || !symbol || symbol->function)
        return node;
    if (index == abridger->named.count)
        LIST_PUSH(arena, abridger->named, node);
    return expr_slot(arena, abridger->first_slot + index, node->name);
}

static bool are_equal(const Expr *one, const Expr *other, const double *values)
{
    if (!one || !other)
        return one == other;
    const double a = expr_eval(one, values), b = expr_eval(other, values);
    return fabs(a - b) <= SAME_VALUE * fabs(a);
}

static bool agree_at(const ExactAnswer *whole, const ExactAnswer *brief, const double *values)
{
    for (int i = 0; i < whole->equilibria.count; i++) {
        const ExactEquilibrium *one = &whole->equilibria.items[i],
                               *other = &brief->equilibria.items[i];
        if (other->unknowns.count > 0 || !are_equal(one->exists, other->exists, values))
            return false;
        bool same = are_equal(one->stable, other->stable, values);
        for (int v = 0; v < whole->variables.count; v++)
            same = same && are_equal(one->at[v], other->at[v], values);
        if (!same && expr_eval(one->exists, values) != 0)
            return false;
    }
    return true;
}

/* At the answer's own trials, and at values scattered round them. */
static bool agree(const Abridger *abridger, const ExactAnswer *whole, const ExactAnswer *brief)
{
    bool same = brief->complete && brief->totals.count == 0 &&
                brief->equilibria.count == whole->equilibria.count;
    uint64_t seed = 1;
    for (int draw = 0; same && draw < DRAWS; draw++) {
        double values[MODEL_MAX_SLOTS];
        memcpy(values, whole->trials.items[draw % whole->trials.count], sizeof values);
        for (int slot = 0; slot < abridger->first_slot; slot++) {
            const Expr *given = abridger->request->values[slot];
            if (given)
                values[slot] = expr_eval(given, values);
            else if (draw >= whole->trials.count && whole->assumptions.count == 0)
                values[slot] *= 0.5 + number_random(&seed);
        }
        for (int v = 0; v < whole->variables.count; v++)
            values[v + 1] = expr_eval(whole->equilibria.items[0].at[v], values);
        for (int i = 0; i < abridger->named.count; i++)
            values[abridger->first_slot + i] = expr_eval(abridger->named.items[i], values);
        same = agree_at(whole, brief, values);
    }
    return same;
}

void formulas_abridge(Arena *arena, const ExactRequest *request, ExactAnswer *answer)
{
    const Model *model = request->model;
    Abridger abridger = {request, .first_slot = model->slot_count};
    if (!answer->complete || answer->totals.count > 0 || answer->equilibria.count == 0 ||
        answer->trials.count == 0 ||
        model->slot_count + MOST_ABBREVIATIONS + EXACT_MAX_VARIABLES > MODEL_MAX_SLOTS)
        return;
    unsigned settled = 0;
    for (int v = 0; v < model->variable_count; v++)
        settled |= (unsigned)settles_alone(&abridger, answer, v) << (v + 1);
    abridger.settled = settled;
    Formula *equations =
        arena_copy(arena, model->equations, model->equation_count, sizeof *equations);
    for (int v = 0; v < model->variable_count; v++)
        if (!(settled >> (v + 1) & 1))
            equations[v].expr = expr_rewrite(arena, equations[v].expr, as_symbol, &abridger);
    if (abridger.named.count == 0)
        return;

    Model *simpler = arena_copy(arena, model, 1, sizeof *model);
    simpler->equations = equations;
    simpler->slot_count += abridger.named.count;
    ExactRequest again = *request;
    again.model = simpler;
    again.with_steps = false;
    ExactAnswer *brief = NEW(arena, ExactAnswer);
    if (!exact_solve(arena, &again, brief, &(Error){0}) || !agree(&abridger, answer, brief) ||
        exact_length(brief) > MUCH_SHORTER * exact_length(answer))
        return;
    answer->abridged = brief;
    for (int i = 0; i < abridger.named.count; i++) {
        const Expr *meaning = abridger.named.items[i]->args[0];
        for (int slot = 0; slot < model->slot_count; slot++)
            meaning = request->values[slot]
                          ? expr_substitute(arena, meaning, slot, request->values[slot])
                          : meaning;
        LIST_PUSH(arena, answer->abbreviations,
                  expr_binary(arena, OP_EQ, abridger.named.items[i], meaning));
    }
}
