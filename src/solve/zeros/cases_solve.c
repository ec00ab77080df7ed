/* Solving one case as one would by hand: choose a factor of an equation, solve it for a variable,
 * substitute, and factor again. Most models end in one equation in one variable, or none. Whatever
 * is left goes to the interval searches. */
#include "solve/zeros/cases.h"

#include <limits.h>

/* Solving for a lone variable numerically comes before any substitution that is not a number. */
enum { COST_OF_LONE_VARIABLE = 2, WORK_BETWEEN_CHECKS = 1000 };

typedef struct {
    Cases *cases;
    const ZeroCase *now;
    bool check_formulas; /* since nothing else will, for a family */
} Context;

/* Fills in the bound variables of `box`, and says whether it lies within the ranges and guards. */
static Overlap complete_box(const Context *context, Box *box)
{
    Cases *cases = context->cases;
    Algebra *algebra = cases->algebra;
    Overlap verdict = OVERLAP_ALL;
    for (int i = context->now->binding_count - 1; i >= 0; i--) {
        const SolvedVariable *binding = &context->now->bindings[i];
        int slot = binding->slot;
        Interval value = algebra_over(algebra, binding->value, box, NULL);
        Interval inside = box->of[slot] = interval_meet(value, algebra->values.items[slot]);
        if (interval_is_empty(inside) || (algebra->sign[slot] != 0 && interval_is(inside, 0)))
            return OVERLAP_NONE;
        if (inside.lo != value.lo || inside.hi != value.hi)
            verdict = OVERLAP_SOME;
    }
    for (int i = 0; i < cases->guards.count; i++) {
        Interval holds = algebra_over(algebra, cases->guards.items[i], box, NULL);
        if (!(interval_size(holds) > 0))
            return OVERLAP_NONE;
        if (interval_has(holds, 0))
            verdict = OVERLAP_SOME;
    }
    for (int i = 0; context->check_formulas && i < algebra->count; i++)
        if (!interval_has(algebra_over(algebra, cases->formulas[i], box, NULL), 0))
            return OVERLAP_NONE;
    return verdict;
}

static Overlap wanted(void *context, const Box *box)
{
    Box whole = *box;
    cases_go_on(((Context *)context)->cases, 0);
    return complete_box(context, &whole);
}

/* False if the case then has no solution. */
static bool bind(Cases *cases, ZeroCase *next, SolvedVariable binding)
{
    Algebra *algebra = cases->algebra;
    if (!algebra_variables(algebra, binding.value)) {
        Interval value = interval_meet(interval_eval(binding.value, algebra->values.items, NULL),
                                       algebra->values.items[binding.slot]);
        if (!(interval_size(value) > 0))
            return false;
        binding.value = algebra_constant(algebra, value);
    }
    next->bindings[next->binding_count++] = binding;
    next->free &= ~VARIABLE(binding.slot);
    for (int i = 0; i < next->equation_count; i++) {
        Equation *equation = &next->equations[i];
        *equation = equation_substitute(algebra, *equation, binding.slot, binding.value);
        if (!equation->always && equation->factors.count == 0)
            return false;
    }
    return true;
}

static ZeroCase without_equation(const ZeroCase *now, int index)
{
    ZeroCase next = *now;
    next.equations[index] = next.equations[--next.equation_count];
    return next;
}

static const Factor *only_factor(const Equation *equation)
{
    return equation->factors.count == 1 ? equation->factors.items[0] : NULL;
}

static bool is_redundant(const ZeroCase *now, int index)
{
    const Factor *factor = only_factor(&now->equations[index]);
    for (int i = 0; factor && i < index; i++) {
        const Factor *other = only_factor(&now->equations[i]);
        if (other && !now->equations[i].always && factors_proportional(factor, other))
            return true;
    }
    return now->equations[index].always;
}

/* One hard case may use only half of the work that is left, so that the others still get a turn. */
static void run(Cases *cases, ZeroSearch *search)
{
    Algebra *algebra = cases->algebra;
    long reserve = algebra->work / 2;
    algebra->work -= reserve;
    cases->next_check -= reserve;
    if (search->count == 1 && __builtin_popcount(search->variables) == 1)
        zeros_on_line(search);
    else
        zeros_in_box(search);
    algebra->work += reserve;
    cases->next_check += reserve;
}

static bool is_sharp(const ZeroSearch *search)
{
    for (int i = 0; i < search->zeros.count; i++)
        if (search->zeros.items[i].blurred)
            return false;
    return !search->unfinished;
}

/* The zeros of `count` equations that have one factor each. */
static ZeroSearch find_zeros(Context *context, const Equation *equations, int count,
                             unsigned variables)
{
    Cases *cases = context->cases;
    ZeroSearch expanded = {.algebra = cases->algebra,
                           .count = count,
                           .variables = variables,
                           .wanted = wanted,
                           .context = context};
    ZeroSearch typed = expanded;
    bool differ = false;
    for (int i = 0; i < count; i++) {
        typed.formulas[i] = only_factor(&equations[i])->expr;
        expanded.formulas[i] = factor_expanded(cases->algebra, only_factor(&equations[i]));
        differ |= typed.formulas[i]->size != expanded.formulas[i]->size;
    }
    /* Multiplying out removes poles, but can lose what (x - 1)^2 - 1e-20 keeps. */
    bool unfinished = cases->unfinished;
    run(cases, &expanded);
    bool retry = differ && !is_sharp(&expanded);
    if (retry)
        run(cases, &typed);
    ZeroSearch best = retry && is_sharp(&typed) ? typed : expanded;
    cases->unfinished = unfinished || best.unfinished;
    return best;
}

/* Goes on from `rest` with each zero's values. */
static void follow_zeros(Cases *cases, const ZeroCase *rest, const ZeroSearch *search)
{
    Algebra *algebra = cases->algebra;
    for (int i = 0; i < search->zeros.count; i++) {
        const Zero *zero = &search->zeros.items[i];
        ZeroCase next = *rest;
        next.blurred |= zero->blurred;
        bool possible = true;
        for (int slot = 1; possible && slot <= algebra->count; slot++)
            if (search->variables & VARIABLE(slot))
                possible = bind(
                    cases, &next,
                    (SolvedVariable){slot, algebra_constant(algebra, zero->box.of[slot]), NULL});
        if (possible)
            cases_solve(cases, &next);
    }
}

static void add_candidate(Cases *cases, const ZeroCase *now, Zero zero)
{
    if (complete_box(&(Context){cases, now, false}, &zero.box) == OVERLAP_NONE)
        return;
    if (cases->candidates.count < ZEROS_MAX)
        LIST_PUSH(cases->algebra->arena, cases->candidates, zero);
    else
        cases->unfinished = true;
}

static void add_family(const Context *context, const Box *witness)
{
    Cases *cases = context->cases;
    Algebra *algebra = cases->algebra;
    Family family = {.shape = *context->now, .ranges = algebra_box(algebra), .witness = *witness};
    family.dimension = __builtin_popcount(family.shape.free) - family.shape.equation_count;
    family.hidden = family.dimension < 1;
    family.dimension = family.hidden ? 1 : family.dimension;
    complete_box(context, &family.witness);
    LIST_APPEND(algebra->arena, family.guards, cases->guards.items, cases->guards.count);
    if (cases->families.count < ZEROS_MAX)
        LIST_PUSH(algebra->arena, cases->families, family);
}

/* With fewer equations than variables there is a family of solutions, unless it lies out of range
 * or shrinks to a point. */
static void find_family(Cases *cases, const ZeroCase *now)
{
    Context context = {cases, now, true};
    ZeroSearch search = find_zeros(&context, now->equations, now->equation_count, now->free);
    if (search.curve)
        add_family(&context, &search.on_curve);
    for (int i = 0; !search.curve && i < search.zeros.count; i++)
        add_candidate(cases, now, search.zeros.items[i]);
}

/* What is left when no equation can be solved for a variable. */
static void solve_numerically(Cases *cases, const ZeroCase *now)
{
    unsigned variables = 0;
    for (int i = 0; i < now->equation_count; i++)
        variables |= only_factor(&now->equations[i])->variables;
    if (!now->free) {
        add_candidate(cases, now, (Zero){algebra_box(cases->algebra), now->blurred});
    } else if (!variables || __builtin_popcount(variables) > now->equation_count) {
        find_family(cases, now);
    } else {
        Context context = {cases, now, false};
        ZeroSearch search = find_zeros(&context, now->equations, now->equation_count, variables);
        if (search.curve)
            add_family(&context, &search.on_curve);
        follow_zeros(cases, now, &search);
    }
}

typedef struct {
    int equation, slot; /* the slot is 0 if the factor's one variable must be searched for */
    int cost;
} Move;

static Move cheapest_move(const Cases *cases, const ZeroCase *now)
{
    Move best = {.equation = -1, .cost = cases->numbers_only ? COST_OF_LONE_VARIABLE + 1 : INT_MAX};
    for (int i = 0; i < now->equation_count; i++) {
        const Factor *factor = only_factor(&now->equations[i]);
        if (factor && __builtin_popcount(factor->variables) == 1 &&
            COST_OF_LONE_VARIABLE < best.cost)
            best = (Move){i, 0, COST_OF_LONE_VARIABLE};
        for (int slot = 1; factor && slot <= cases->algebra->count; slot++) {
            int cost = factor_cost(factor, slot);
            if (cost > 0 && cost < best.cost)
                best = (Move){i, slot, cost};
        }
    }
    return best;
}

static void make_move(Cases *cases, const ZeroCase *now, Move move)
{
    const Equation *equation = &now->equations[move.equation];
    const Factor *factor = only_factor(equation);
    ZeroCase next = without_equation(now, move.equation);
    if (move.slot == 0) {
        Context context = {cases, now, false};
        ZeroSearch search = find_zeros(&context, equation, 1, factor->variables);
        follow_zeros(cases, &next, &search);
    } else if (bind(cases, &next,
                    (SolvedVariable){move.slot, factor_solve(cases->algebra, factor, move.slot),
                                     factor})) {
        cases_solve(cases, &next);
    }
}

void cases_solve(Cases *cases, const ZeroCase *start)
{
    if (!cases_go_on(cases, 2))
        return;
    ZeroCase now = *start;
    for (int i = now.equation_count - 1; i >= 0; i--)
        if (is_redundant(&now, i))
            now = without_equation(&now, i);
    int branching = -1;
    for (int i = 0; i < now.equation_count; i++)
        if (!only_factor(&now.equations[i]))
            branching = i;
    Move move = cheapest_move(cases, &now);
    if (branching >= 0 && move.cost > COST_OF_LONE_VARIABLE) {
        Equation *equation = &now.equations[branching];
        int count = equation->factors.count;
        equation->factors.count = 1;
        for (int i = 0; i < count; i++, equation->factors.items++)
            cases_solve(cases, &now);
    } else if (move.equation >= 0) {
        make_move(cases, &now, move);
    } else {
        solve_numerically(cases, &now);
    }
}

bool cases_go_on(Cases *cases, long work)
{
    Algebra *algebra = cases->algebra;
    if (!cases->abandoned && algebra->work < cases->next_check) {
        cases->next_check = algebra->work - WORK_BETWEEN_CHECKS;
        cases->abandoned = scenario_abandoned(cases->scenario, NAN, cases->error);
    }
    if (cases->abandoned)
        algebra->work = 0;
    cases->unfinished |= !algebra_spend(algebra, work);
    return algebra->work > 0;
}
