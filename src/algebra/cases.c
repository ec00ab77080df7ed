#include "algebra/cases.h"

#include "algebra/atoms.h"
#include "algebra/moves.h"
#include "algebra/prime.h"

enum { MOST_MOVES = 600, MOST_MOVES_DEEP = 60 };
enum { LONGEST_SHOWN = 40, LONGEST_APART = 8 }; /* terms */

/* Lists are never pushed to in place, since other cases share them. */
typedef struct {
    Ratios equations, nonzero, positive;
    Ratio found[EXACT_MAX_VARIABLES];
    int order[EXACT_MAX_VARIABLES], solved;
    int depth, moves;
    bool has_resultant; /* since the last variable was solved for */
} OpenCase;

typedef struct {
    const ExactSystem *system;
    PolyRing *ring;
    ExactPoints points;
    int moves;
} CaseWork;

#define STEP(work, state, ...)                                                                     \
    SYSTEM_STEP((work)->system, &(work)->system->answer->steps, (state)->depth, __VA_ARGS__)

static void explore(CaseWork *work, OpenCase state);

/* A copy without the item at `index`, if that is one, and with `more` at the end. */
static Ratios amended(PolyRing *ring, Ratios list, int index, const Ratio *more, int count)
{
    Ratios copy = {0};
    for (int i = 0; i < list.count; i++)
        if (i != index)
            LIST_PUSH(ring->arena, copy, list.items[i]);
    LIST_APPEND(ring->arena, copy, more, count);
    return copy;
}

static Ratio put_in_turn(const ExactSystem *system, const ExactPoint *point, Ratio a,
                         GeneratorSet variables)
{
    for (int v = 0; v < system->size; v++)
        if (variables & GENERATOR(v))
            a = ratio_substitute(system->ring, a, v, point->at[v]);
    return a;
}

/* Term by term where that is safe, so that the sum remembers u^2 as (a + b)^2. */
Ratio point_put(const ExactSystem *system, const ExactPoint *point, Ratio a, GeneratorSet variables)
{
    PolyRing *ring = system->ring;
    variables &= ~point->unknowns;
    if (ratio_reads(a) & ring->atoms)
        return put_in_turn(system, point, a, variables);
    Ratio product = {.scale = a.scale};
    for (int i = 0; i < a.count; i++) {
        Prime *prime = a.factors[i].prime;
        const bool apart =
            __builtin_popcountll(prime->own & variables) > 1 && prime->length <= LONGEST_APART;
        const Ratios terms = apart ? prime_terms(ring, prime) : (Ratios){0};
        for (int k = 0; k < terms.count; k++)
            terms.items[k] = put_in_turn(system, point, terms.items[k], variables);
        const Ratio value =
            apart ? ratio_sum(ring, terms.items, terms.count)
                  : put_in_turn(system, point, ratio_of_prime(ring, prime), variables);
        product = ratio_mul(ring, product, ratio_power(ring, value, a.factors[i].power));
    }
    return product;
}

static void give_up(CaseWork *work, const OpenCase *state)
{
    STEP(work, state, "This case grows too large to follow.", NULL);
    work->system->answer->complete = false;
    work->ring->refusals = 0;
}

/* What is undefined ends a case: rightly if it divides by 0, but not if it was merely too large. */
static bool is_dead_end(CaseWork *work, const OpenCase *state, Ratio a)
{
    if (!ratio_is_defined(a) && work->ring->refusals > 0)
        give_up(work, state);
    else if (!ratio_is_defined(a))
        STEP(work, state, "The equations have no value there.", NULL);
    return !ratio_is_defined(a);
}

static Exprs point_equations(const CaseWork *work, const ExactPoint *point)
{
    Exprs equations = {0};
    for (int v = 0; v < work->system->size; v++)
        if (!(point->unknowns & GENERATOR(v)))
            LIST_PUSH(
                work->ring->arena, equations,
                system_equation(work->system, work->ring->generators[v].symbol, point->at[v]));
    for (int i = 0; i < point->equations.count; i++)
        LIST_PUSH(work->ring->arena, equations,
                  system_zero_equation(work->system, point->equations.items[i]));
    return equations;
}

/* A denominator may be 0 at a point although the quotient is 0 on a line through it. */
static bool is_singular(const CaseWork *work, const ExactPoint *point)
{
    const ExactSystem *system = work->system;
    for (int i = 0; i < system->size; i++) {
        const Ratio change = system->changes[i];
        for (int k = 0; k < change.count; k++)
            if (change.factors[k].power < 0 &&
                ratio_is_zero(point_put(system, point,
                                        ratio_of_prime(work->ring, change.factors[k].prime),
                                        work->ring->variables)))
                return true;
    }
    return false;
}

static bool covers(const CaseWork *work, const ExactPoint *family, const ExactPoint *point)
{
    bool same = family->equations.count == 0;
    for (int v = 0; v < work->system->size && same; v++)
        same = ratio_equal(point_put(work->system, point, family->at[v], family->unknowns),
                           point->at[v]);
    return same;
}

/* Also forgets the points that lie on this one, if it is a line of them. */
static bool is_new(CaseWork *work, const ExactPoint *point)
{
    for (int i = 0; i < work->points.count; i++)
        if (covers(work, &work->points.items[i], point))
            return false;
    const int count = work->points.count;
    work->points.count = 0;
    for (int i = 0; i < count; i++)
        if (!point->unknowns || !covers(work, point, &work->points.items[i]))
            work->points.items[work->points.count++] = work->points.items[i];
    return true;
}

static void finish(CaseWork *work, const OpenCase *state)
{
    const ExactSystem *system = work->system;
    PolyRing *ring = work->ring;
    ExactPoint point = {
        .unknowns = ring->variables, .equations = state->equations, .positive = state->positive};
    for (int v = 0; v < system->size; v++)
        point.at[v] = point.found[v] = ring->generators[v].value;
    for (int k = state->solved - 1; k >= 0; k--) {
        const int v = state->order[k];
        point.found[v] = state->found[v];
        point.at[v] = point_put(system, &point, state->found[v], ring->variables);
        point.unknowns &= ~GENERATOR(v);
        if (is_dead_end(work, state, point.at[v]))
            return;
    }
    if (is_singular(work, &point)) {
        const Exprs where = point_equations(work, &point);
        STEP(work, state, "The equations have no value there.", NULL);
        work_line_add(ring->arena, &system->answer->notes, 0,
                      "the equations are 0/0 at @, so that state is left out", where.items,
                      where.count);
        return;
    }
    if (!is_new(work, &point)) {
        STEP(work, state, "That has been found already.", NULL);
        return;
    }
    if (system->request->with_steps && (system->size > 1 || point.equations.count > 0)) {
        const Exprs where = point_equations(work, &point);
        work_line_add(ring->arena, &system->answer->steps, state->depth,
                      point.equations.count > 0 ? "No formula solves what is left: @."
                      : point.unknowns          ? "Nothing more is needed than @."
                                                : "So @.",
                      where.items, where.count);
    }
    LIST_PUSH(ring->arena, work->points, point);
}

static bool substitute_all(CaseWork *work, const OpenCase *state, Ratios *list, int v, Ratio value)
{
    *list = amended(work->ring, *list, -1, NULL, 0);
    for (int i = 0; i < list->count; i++)
        if (is_dead_end(work, state,
                        list->items[i] = ratio_substitute(work->ring, list->items[i], v, value)))
            return false;
    return true;
}

static void solve_for(CaseWork *work, OpenCase state, int v, Ratio value)
{
    const Ratios before = state.equations;
    state.found[v] = value;
    state.order[state.solved++] = v;
    state.has_resultant = false;
    if (is_dead_end(work, &state, value) ||
        !substitute_all(work, &state, &state.nonzero, v, value) ||
        !substitute_all(work, &state, &state.positive, v, value))
        return;
    for (int i = 0; i < state.nonzero.count; i++)
        if (ratio_is_zero(state.nonzero.items[i])) {
            STEP(work, &state, "That belongs to an earlier case.", NULL);
            return;
        }
    /* An equation with no value here may still have its limit, as N ln N has. */
    if (!substitute_all(work, &state, &state.equations, v, value))
        return;
    for (int i = 0; i < before.count; i++) {
        const Ratio after = state.equations.items[i];
        if (!ratio_is_zero(after) && !ratio_equal(after, before.items[i]) &&
            ratio_size(after) <= LONGEST_SHOWN)
            STEP(work, &state, "Put that in: $.", system_whole_equation(work->system, after));
    }
    explore(work, state);
}

static void tell_move(CaseWork *work, const OpenCase *state, const ExactMove *move)
{
    const ExactSystem *system = work->system;
    const bool says_itself = move->kind == MOVE_SOLVE && state->depth > 1 && system->size > 1 &&
                             move->equation < state->equations.count &&
                             ratio_size(state->equations.items[move->equation]) == 1;
    if (!system->request->with_steps || !move->why || says_itself)
        return;
    const Ratio *c = move->coefficients.items;
    if (c && ratio_is_defined(c[0]) && ratio_is_defined(c[1]) && ratio_is_defined(c[2]))
        STEP(work, state,
             "Multiplied out, it is a quadratic in $, with the coefficients $, $ and $.",
             work->ring->generators[move->variable].symbol, form_of(&system->former, c[2]),
             form_of(&system->former, c[1]), form_of(&system->former, c[0]));
    Exprs shown = {0};
    for (int i = 0; i < move->values.count; i++) {
        const Ratio value = move->values.items[i];
        if (!ratio_is_defined(value) || (move->kind != MOVE_SOLVE && ratio_is_zero(value)))
            return;
        LIST_PUSH(
            work->ring->arena, shown,
            move->kind == MOVE_SOLVE
                ? system_equation(system, work->ring->generators[move->variable].symbol, value)
                : system_zero_equation(system, value));
    }
    work_line_add(work->ring->arena, &system->answer->steps, state->depth, move->why, shown.items,
                  shown.count);
}

static void branch_on(CaseWork *work, const OpenCase *state, Ratio doubtful)
{
    OpenCase is_not = *state, is_zero = *state;
    is_not.nonzero = amended(work->ring, state->nonzero, -1, &doubtful, 1);
    is_zero.equations = amended(work->ring, state->equations, -1, &doubtful, 1);
    is_not.depth = is_zero.depth = state->depth + 1;
    STEP(work, state, "Case $:", system_zero_equation(work->system, doubtful));
    explore(work, is_zero);
    STEP(work, state, "Otherwise:", NULL);
    explore(work, is_not);
}

static void make_move(CaseWork *work, OpenCase state, const ExactMove *move)
{
    PolyRing *ring = work->ring;
    const Ratios values = move->values;
    tell_move(work, &state, move);
    if (move->kind == MOVE_BRANCH) {
        if (!is_dead_end(work, &state, values.items[0]))
            branch_on(work, &state, values.items[0]);
        return;
    }
    if (ratio_is_defined(move->positive))
        state.positive = amended(ring, state.positive, -1, &move->positive, 1);
    state.has_resultant = state.has_resultant || move->kind == MOVE_ADD;
    state.equations = amended(ring, state.equations, move->kind == MOVE_ADD ? -1 : move->equation,
                              values.items, move->kind == MOVE_SOLVE ? 0 : values.count);
    if (move->kind != MOVE_SOLVE)
        explore(work, state);
    else if (values.count == 0 && ring->refusals > 0)
        give_up(work, &state);
    for (int i = 0; move->kind == MOVE_SOLVE && i < values.count; i++)
        solve_for(work, state, move->variable, values.items[i]);
}

static Ratios vanishing_primes(const CaseWork *work, Ratio equation, Ratios nonzero)
{
    Ratios primes = {0};
    for (int i = 0; i < equation.count; i++)
        if (equation.factors[i].power > 0 &&
            move_may_vanish(work->system, equation.factors[i].prime, nonzero))
            LIST_PUSH(work->ring->arena, primes,
                      ratio_of_prime(work->ring, equation.factors[i].prime));
    return primes;
}

/* Over the constants that the whole is over: r(1 - N/K) - aP, and not r(K - N) - aKP. */
static Ratio as_part_of(PolyRing *ring, Ratio prime, Ratio whole)
{
    if (ratio_size(prime) == 1)
        return prime;
    for (int i = 0; i < whole.count; i++)
        if (whole.factors[i].power < 0 && !(whole.factors[i].prime->reads & ring->variables))
            prime = ratio_mul(ring, prime, (Ratio){ring->one, &whole.factors[i], 1});
    return ratio_mul(ring, prime, ratio_number(ring, fmpq_sgn(whole.scale), 1));
}

static void take_cases(CaseWork *work, const OpenCase *state, int index, Ratios primes)
{
    PolyRing *ring = work->ring;
    for (int i = 0; i < primes.count; i++) {
        OpenCase narrower = *state;
        narrower.equations = amended(ring, state->equations, -1, NULL, 0);
        narrower.equations.items[index] =
            as_part_of(ring, primes.items[i], state->equations.items[index]);
        narrower.nonzero = amended(ring, state->nonzero, -1, primes.items, i);
        narrower.depth++;
        STEP(work, state,
             "Case $:", system_zero_equation(work->system, narrower.equations.items[index]));
        explore(work, narrower);
    }
}

/* A variable for which 0 solves one of the equations, as it does P = 1 - e^(-aP); or -1. */
static int hidden_zero(const CaseWork *work, Ratios equations, Ratios nonzero)
{
    PolyRing *ring = work->ring;
    for (int i = 0; i < equations.count; i++)
        for (int v = 0; v < work->system->size; v++)
            if ((ratio_reads(equations.items[i]) & ring->variables) == GENERATOR(v) &&
                move_may_vanish(work->system, ring->generators[v].value.factors->prime, nonzero) &&
                ratio_is_zero(
                    ratio_substitute(ring, equations.items[i], v, ratio_number(ring, 0, 1))))
                return v;
    return -1;
}

static void explore(CaseWork *work, OpenCase state)
{
    PolyRing *ring = work->ring;
    if (++work->moves > MOST_MOVES || ++state.moves > MOST_MOVES_DEEP ||
        work->points.count >= EXACT_MAX_EQUILIBRIA) {
        give_up(work, &state);
        return;
    }
    Ratios singles = {0}, scaled = {0}, products = {0};
    for (int i = 0; i < state.equations.count; i++) {
        const Ratio equation = state.equations.items[i];
        if (is_dead_end(work, &state, equation))
            return;
        const Ratios primes = vanishing_primes(work, equation, state.nonzero);
        if (primes.count == 0 && !ratio_is_zero(equation)) {
            STEP(work, &state, "That cannot hold here, so this case gives nothing.", NULL);
            return;
        }
        if (primes.count == 1) {
            LIST_PUSH(ring->arena, singles, primes.items[0]);
            LIST_PUSH(ring->arena, scaled, as_part_of(ring, primes.items[0], equation));
        } else if (primes.count > 1) {
            LIST_PUSH(ring->arena, products, equation);
        }
    }
    state.equations = amended(ring, scaled, -1, products.items, products.count);
    const MoveReach reach = products.count > 0    ? MOVES_PLAINEST
                            : state.has_resultant ? MOVES_BUT_RESULTANTS
                                                  : MOVES_ALL;
    const ExactMove move = move_choose(work->system, singles, state.nonzero, reach);
    const int zero =
        move.kind || products.count > 0 ? -1 : hidden_zero(work, singles, state.nonzero);
    if (zero >= 0) {
        branch_on(work, &state, ring->generators[zero].value);
    } else if (move.kind) {
        make_move(work, state, &move);
    } else if (products.count > 0) {
        take_cases(work, &state, scaled.count,
                   vanishing_primes(work, products.items[0], state.nonzero));
    } else {
        state.equations = singles;
        finish(work, &state);
    }
}

ExactPoints cases_find_points(const ExactSystem *system)
{
    PolyRing *ring = system->ring;
    CaseWork work = {system, .ring = ring};
    OpenCase start = {.depth = 1};
    for (int v = 0; v < system->size; v++) {
        if (ratio_is_defined(start.found[v] = system->replaced[v]))
            start.order[start.solved++] = v;
        else
            LIST_PUSH(ring->arena, start.equations, system->changes[v]);
    }
    explore(&work, start);
    return work.points;
}
