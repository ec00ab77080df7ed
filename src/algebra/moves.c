#include "algebra/moves.h"

#include "algebra/atoms.h"
#include "algebra/prime.h"

/* What a kind of move is offered. */
typedef struct {
    const ExactSystem *system;
    PolyRing *ring;
    Ratios equations, nonzero;
    int index;
    Prime *prime; /* of that equation */
} MoveSite;

static bool term_may_vanish(const ExactSystem *system, Ratio a, Ratios nonzero)
{
    for (int i = 0; i < a.count; i++)
        if (a.factors[i].power > 0 && move_may_vanish(system, a.factors[i].prime, nonzero))
            return true;
    return false;
}

bool move_may_vanish(const ExactSystem *system, const Prime *prime, Ratios nonzero)
{
    PolyRing *ring = system->ring;
    if (!(prime->reads & ring->variables))
        return false;
    for (int i = 0; i < nonzero.count; i++)
        if (ratio_power_of(nonzero.items[i], prime) > 0)
            return false;
    if (prime->length == 1) {
        const Generator *generator = &ring->generators[prime_generator(prime)];
        return generator->kind == GENERATOR_POWER
                   ? term_may_vanish(system, generator->argument, nonzero)
                   : generator->kind != GENERATOR_EXP;
    }
    const Ratios terms = prime->is_positive ? prime_terms(ring, prime) : (Ratios){0};
    for (int i = 0; i < terms.count; i++)
        if (!term_may_vanish(system, terms.items[i], nonzero))
            return false;
    return true;
}

/* The atoms of the prime that hold variables. */
static GeneratorSet live_atoms(const PolyRing *ring, const Prime *prime)
{
    GeneratorSet live = 0;
    for (int g = 0; g < ring->count; g++)
        if ((prime->own & ring->atoms & GENERATOR(g)) &&
            (ring->generators[g].reads & ring->variables))
            live |= GENERATOR(g);
    return live;
}

/* 0 if the variable also stands within an atom. */
static int plain_degree(const PolyRing *ring, const Prime *prime, int variable)
{
    for (int g = 0; g < ring->count; g++)
        if ((prime->own & ring->atoms & GENERATOR(g)) &&
            (ring->generators[g].reads & GENERATOR(variable)))
            return 0;
    return prime_degree(ring, prime, variable);
}

/* The one variable that the prime reads, or -1. */
static int sole_variable(const MoveSite *site)
{
    const GeneratorSet variables = site->prime->reads & site->ring->variables;
    return variables & (variables - 1) ? -1 : __builtin_ctzll(variables);
}

/* Whether another equation holds this variable alone, which substituting would only spoil. */
static bool is_pinned(const MoveSite *site, int variable)
{
    for (int i = 0; i < site->equations.count && sole_variable(site) < 0; i++)
        if ((ratio_reads(site->equations.items[i]) & site->ring->variables) == GENERATOR(variable))
            return true;
    return false;
}

static ExactMove move_of(const MoveSite *site, ExactMoveKind kind, int variable, Ratio value,
                         const char *why)
{
    ExactMove move = {kind, site->index, variable, .why = why};
    LIST_PUSH(site->ring->arena, move.values, value);
    return move;
}

static Ratio linear_root(PolyRing *ring, Ratios coefficients)
{
    return ratio_neg(ring, ratio_div(ring, coefficients.items[0], LIST_LAST(coefficients)));
}

static ExactMove terms_of_one_sign(const MoveSite *site)
{
    if (!site->prime->is_positive || site->prime->length == 1)
        return (ExactMove){0};
    return (ExactMove){MOVE_REPLACE, site->index, .values = prime_terms(site->ring, site->prime),
                       .why = "No term is negative, so each is 0: @."};
}

/* For the variable with the simplest coefficient, which must be known not to be 0. */
static ExactMove linear(const MoveSite *site)
{
    ExactMove best = {0};
    int least = INT_MAX;
    for (int v = site->system->size - 1; v >= 0; v--) {
        if (plain_degree(site->ring, site->prime, v) != 1 || is_pinned(site, v))
            continue;
        const Ratios c = prime_coefficients(site->ring, site->prime, v);
        const int size =
            ratio_size(c.items[1]) + 10 * !!(ratio_reads(c.items[1]) & site->ring->variables);
        if (size < least && !term_may_vanish(site->system, c.items[1], site->nonzero)) {
            best = move_of(site, MOVE_SOLVE, v, linear_root(site->ring, c), "This gives @.");
            least = size;
        }
    }
    return best;
}

static ExactMove linear_in_one(const MoveSite *site)
{
    return sole_variable(site) < 0 ? (ExactMove){0} : linear(site);
}

static ExactMove doubtful_linear(const MoveSite *site)
{
    for (int v = site->system->size - 1; v >= 0; v--)
        if (plain_degree(site->ring, site->prime, v) == 1 && !is_pinned(site, v))
            return move_of(site, MOVE_BRANCH, v,
                           prime_coefficients(site->ring, site->prime, v).items[1], NULL);
    return (ExactMove){0};
}

/* Unless `beside_others`, the prime may hold no variable outside the atom. */
static ExactMove undo_atom(const MoveSite *site, bool beside_others)
{
    PolyRing *ring = site->ring;
    const GeneratorSet live = live_atoms(ring, site->prime);
    if (!live || (live & (live - 1)) || prime_degree(ring, site->prime, __builtin_ctzll(live)) != 1)
        return (ExactMove){0};
    const Generator *atom = &ring->generators[__builtin_ctzll(live)];
    const Ratios c = prime_coefficients(ring, site->prime, __builtin_ctzll(live));
    const GeneratorSet outside = site->prime->own & ring->variables,
                       inside = atom->reads & ring->variables;
    if (outside &&
        (!beside_others || (outside & inside) || (inside & (inside - 1)) ||
         is_pinned(site, __builtin_ctzll(inside)) || !is_pinned(site, __builtin_ctzll(outside)) ||
         term_may_vanish(site->system, c.items[1], site->nonzero) ||
         (atom->kind == GENERATOR_POWER &&
          term_may_vanish(site->system, atom->value, site->nonzero))))
        return (ExactMove){0};
    const Ratio value = linear_root(ring, c);
    const Ratio inner = atom->kind == GENERATOR_LN ? atom_exp(ring, value)
                        : atom->kind == GENERATOR_EXP
                            ? atom_ln(ring, value)
                            : atom_raise(ring, value, ratio_power(ring, atom->exponent, -1));
    ExactMove move = move_of(site, MOVE_REPLACE, -1, ratio_sub(ring, atom->argument, inner),
                             atom->kind == GENERATOR_LN    ? "Undo the logarithm: @."
                             : atom->kind == GENERATOR_EXP ? "Take logarithms: @."
                                                           : "Undo the power: @.");
    if (atom->kind != GENERATOR_LN && !ratio_is_zero(value))
        move.positive = value;
    return move;
}

static ExactMove lone_atom(const MoveSite *site)
{
    return undo_atom(site, false);
}

static ExactMove atom_beside_others(const MoveSite *site)
{
    return undo_atom(site, true);
}

/* Cancels the highest power of a variable by a multiple of another equation. */
static ExactMove cancel_power(const MoveSite *site)
{
    PolyRing *ring = site->ring;
    for (int v = site->system->size - 1; v >= 0; v--)
        for (int i = 0; i < site->equations.count; i++) {
            Prime *other = site->equations.items[i].factors->prime;
            const int own = plain_degree(ring, site->prime, v),
                      theirs = plain_degree(ring, other, v);
            if (i == site->index || theirs == 0 || theirs > own ||
                (sole_variable(site) >= 0 && (other->reads & ring->variables) != GENERATOR(v)))
                continue;
            const Ratio their_lead = prime_coefficients(ring, other, v).items[theirs];
            if (term_may_vanish(site->system, their_lead, site->nonzero))
                continue;
            const Ratio lead =
                ratio_mul(ring, prime_coefficients(ring, site->prime, v).items[own],
                          ratio_power(ring, ring->generators[v].value, own - theirs));
            const Ratio rest =
                ratio_sub(ring, ratio_mul(ring, their_lead, ratio_of_prime(ring, site->prime)),
                          ratio_mul(ring, lead, ratio_of_prime(ring, other)));
            return move_of(site, MOVE_REPLACE, v, rest,
                           "Subtract a multiple of one equation from the other: @.");
        }
    return (ExactMove){0};
}

static ExactMove quadratic(const MoveSite *site)
{
    PolyRing *ring = site->ring;
    const int v = sole_variable(site);
    /* Nobody can read a root within a root. */
    if (v < 0 || plain_degree(ring, site->prime, v) != 2 || (site->prime->own & ring->roots))
        return (ExactMove){0};
    const Ratios coefficients = prime_coefficients(ring, site->prime, v);
    const Ratio *c = coefficients.items;
    const Ratio twice = ratio_mul(ring, ratio_number(ring, 2, 1), c[2]);
    const Ratio root = atom_either_root(ring, ratio_discriminant(ring, c));
    const Ratio middle = ratio_neg(ring, ratio_div(ring, c[1], twice));
    Ratio reach = ratio_div(ring, root, twice);
    ExactMove move = {MOVE_SOLVE, site->index, v, .coefficients = coefficients,
                      .why = "The quadratic has no real root."};
    if (!ratio_is_defined(reach))
        return move;
    reach = ratio_plain_sign(reach) < 0 ? ratio_neg(ring, reach) : reach;
    LIST_PUSH(ring->arena, move.values, ratio_sub(ring, middle, reach));
    LIST_PUSH(ring->arena, move.values, ratio_add(ring, middle, reach));
    move.why = "The quadratic formula gives @.";
    return move;
}

/* x^p hides that 0 is a root. */
static ExactMove hidden_zero(const MoveSite *site)
{
    PolyRing *ring = site->ring;
    bool has_power = false;
    for (int g = 0; g < ring->count; g++)
        has_power = has_power || ((site->prime->own & GENERATOR(g)) &&
                                  ring->generators[g].kind == GENERATOR_POWER);
    for (int v = 0; v < site->system->size && has_power; v++) {
        const Ratio variable = ring->generators[v].value;
        if ((site->prime->reads & GENERATOR(v)) &&
            term_may_vanish(site->system, variable, site->nonzero) &&
            ratio_is_zero(ratio_substitute(ring, ratio_of_prime(ring, site->prime), v,
                                           ratio_number(ring, 0, 1))))
            return move_of(site, MOVE_BRANCH, v, variable, NULL);
    }
    return (ExactMove){0};
}

/* A term as c x^n, for the n that it adds to `*exponent` with this sign. Undefined if it is not. */
static Ratio as_power_of(PolyRing *ring, Ratio term, int v, int sign, Ratio *exponent)
{
    const Ratio x = ring->generators[v].value;
    const Ratio own = ratio_div(ring, ratio_mul(ring, x, ratio_derivative(ring, term, v)), term);
    if (ratio_reads(own) & GENERATOR(v))
        return (Ratio){0};
    *exponent = (sign > 0 ? ratio_add : ratio_sub)(ring, *exponent, own);
    return ratio_substitute(ring, term, v, ratio_number(ring, 1, 1));
}

/* a x^m = b x^n, for its positive root. */
static ExactMove binomial(const MoveSite *site)
{
    PolyRing *ring = site->ring;
    const int v = sole_variable(site);
    if (v < 0 || ring->generators[v].is_signed)
        return (ExactMove){0};
    const GeneratorSet live = live_atoms(ring, site->prime);
    const int by = live ? __builtin_ctzll(live) : v;
    const Ratios c = prime_coefficients(ring, site->prime, by);
    for (int k = 1; k < c.count - 1; k++)
        if (!ratio_is_zero(c.items[k]))
            return (ExactMove){0};
    Ratio exponent = ratio_number(ring, 0, 1);
    const Ratio top =
        ratio_mul(ring, LIST_LAST(c), ratio_power(ring, ring->generators[by].value, c.count - 1));
    const Ratio high = as_power_of(ring, top, v, 1, &exponent);
    const Ratio low = as_power_of(ring, c.items[0], v, -1, &exponent);
    const Ratio value = ratio_neg(ring, ratio_div(ring, low, high));
    if (!ratio_is_defined(value) || ratio_is_zero(exponent))
        return (ExactMove){0};
    ExactMove move =
        move_of(site, MOVE_SOLVE, v, atom_raise(ring, value, ratio_power(ring, exponent, -1)),
                "Its positive root is @.");
    move.positive = value;
    return move;
}

static ExactMove resultant(const MoveSite *site)
{
    PolyRing *ring = site->ring;
    for (int v = site->system->size - 1; v >= 0; v--)
        for (int i = site->index + 1; i < site->equations.count; i++) {
            const Prime *other = site->equations.items[i].factors->prime;
            if (plain_degree(ring, site->prime, v) && plain_degree(ring, other, v) &&
                sole_variable(site) < 0 && !is_pinned(site, v))
                return move_of(site, MOVE_ADD, v, prime_resultant(ring, site->prime, other, v),
                               "Eliminate a variable between two equations: @.");
        }
    return (ExactMove){0};
}

ExactMove move_choose(const ExactSystem *system, Ratios equations, Ratios nonzero, MoveReach reach)
{
    static ExactMove (*const kinds[])(const MoveSite *) = {
        linear_in_one, terms_of_one_sign, lone_atom, hidden_zero,        linear,   doubtful_linear,
        cancel_power,  quadratic,         binomial,  atom_beside_others, resultant};
    const int count = reach == MOVES_PLAINEST ? 1 : COUNT_OF(kinds) - (reach != MOVES_ALL);
    for (int k = 0; k < count; k++) {
        ExactMove best = {0};
        for (int i = 0; i < equations.count; i++) {
            Prime *prime = equations.items[i].factors->prime;
            if (best.kind && prime->length >= equations.items[best.equation].factors->prime->length)
                continue;
            const ExactMove move =
                kinds[k](&(MoveSite){system, system->ring, equations, nonzero, i, prime});
            best = move.kind ? move : best;
        }
        if (best.kind)
            return best;
    }
    return (ExactMove){0};
}
