#include "algebra/exact.h"

#include "algebra/atoms.h"
#include "algebra/inequality.h"
#include "algebra/refute.h"
#include "algebra/shorten.h"
#include "algebra/working.h"

#include <math.h>

enum {
    LONG_FORMULA = 14, /* symbols, beyond which a coordinate may be given by way of another */
    LONGEST_GIVEN = 60 /* terms in an eigenvalue, a trace or a determinant */
};

static const Claim *all_positive(PolyRing *ring, Ratios ratios)
{
    const Claim *all = claim_constant(true);
    for (int i = 0; i < ratios.count; i++)
        if (!ratio_is_zero(ratios.items[i]))
            all = claim_and(ring, all, claim_positive(ring, ratios.items[i]));
    return all;
}

typedef struct {
    const Claim *shortest;
    const Claim
        *full; /* the same with all that it implies of single coordinates, and what is assumed */
    GeneratorSet reads;
} Existence;

/* Whether it is real is settled first, since only then has a root a sign. */
static Existence existence_of(const ExactSystem *system, const ExactPoint *point)
{
    PolyRing *ring = system->ring;
    const Claim *assumed = system->former.known;
    Ratios sizes = {0};
    GeneratorSet reads = 0;
    LIST_APPEND(ring->arena, sizes, point->positive.items, point->positive.count);
    for (int v = 0; v < system->size; v++) {
        reads |= ratio_reads(point->at[v]);
        if (!ring->generators[v].is_signed)
            LIST_PUSH(ring->arena, sizes, point->at[v]);
    }
    const Claim *real = all_positive(ring, atom_domains(ring, reads));
    const Claim *positive = all_positive(ring, sizes);
    const Claim *given = claim_and(ring, assumed, real);
    const Claim *shortest = claim_and(ring, real, claim_shortened(ring, positive, given));
    if (!(claim_reads(shortest) & ring->atoms) && !claim_is(real, true))
        shortest = claim_shortened(ring, shortest, assumed);
    const Claim *full = claim_and(ring, claim_and(ring, given, shortest), positive);
    const Claims literals = claim_parts(ring, full, CLAIM_ALL);
    for (int i = 0; i < literals.count; i++)
        if (claim_is_literal(literals.items[i]))
            full = claim_and(ring, literals.items[i], claim_knowing(ring, full, literals.items[i]));
    return (Existence){claim_is(full, false) ? full : shortest, full, reads};
}

static const Expr *form_if_short(const Former *former, Ratio a)
{
    return ratio_size(a) <= LONGEST_GIVEN ? form_of(former, a) : NULL;
}

/* In the parameters, unless it is long, and much shorter with the variables in it. */
static const Expr *briefer(const Former *former, const Expr *in_parameters, Ratio in_variables)
{
    const int length = in_parameters ? form_length(in_parameters) : INT_MAX / 2;
    const Expr *other = length > LONG_FORMULA ? form_if_short(former, in_variables) : NULL;
    return other && 3 * form_length(other) <= 2 * length ? other : in_parameters;
}

static void write_position(const ExactSystem *system, const Former *former, const ExactPoint *point,
                           ExactEquilibrium *equilibrium)
{
    PolyRing *ring = system->ring;
    for (int v = 0; v < system->size; v++) {
        equilibrium->at[v] = form_of(former, point->at[v]);
        equilibrium->brief[v] = briefer(former, equilibrium->at[v], point->found[v]);
        if (point->unknowns & GENERATOR(v))
            LIST_PUSH(ring->arena, equilibrium->unknowns, ring->generators[v].symbol);
    }
    for (int i = 0; i < point->equations.count; i++)
        LIST_PUSH(ring->arena, equilibrium->equations,
                  system_zero_equation(system, point->equations.items[i]));
}

/* The roots that may be 0 without a coordinate becoming infinite. */
static GeneratorSet closed_roots(const ExactSystem *system, const ExactPoint *point,
                                 GeneratorSet reads)
{
    const PolyRing *ring = system->ring;
    GeneratorSet closed = reads & ring->roots;
    for (int g = 0; g < ring->count; g++)
        for (int v = 0; v < system->size && (closed & GENERATOR(g)); v++)
            for (int i = 0; i < point->at[v].count; i++) {
                const PrimePower factor = point->at[v].factors[i];
                if (factor.power < 0 && !factor.prime->is_positive &&
                    ratio_power_of(ring->generators[g].argument, factor.prime))
                    closed &= ~GENERATOR(g);
            }
    return closed;
}

static ExactEquilibrium analyse(const ExactSystem *system, const ExactPoint *point,
                                Existence exists)
{
    PolyRing *ring = system->ring;
    const ExactSpectrum spectrum = linearise_at(system, point, exists.full);
    Former former = {ring, exists.full, exists.full};
    if (spectrum.stable && !claim_is(spectrum.stable, false))
        former.favoured = claim_and(ring, exists.full, spectrum.stable);
    ExactEquilibrium equilibrium = {
        .exists =
            inequality_of(&former, exists.shortest, closed_roots(system, point, exists.reads)),
        .stable = spectrum.stable ? inequality_of(&former, spectrum.stable, 0) : NULL,
        .verdict = spectrum.verdict,
        .unstable = spectrum.unstable ? inequality_of(&former, spectrum.unstable, 0) : NULL,
        .more_eigenvalues = spectrum.more_eigenvalues,
        .trace = briefer(&former, form_if_short(&former, spectrum.trace), spectrum.own_trace),
        .determinant = briefer(&former, form_if_short(&former, spectrum.determinant),
                               spectrum.own_determinant)};
    if (!equilibrium.trace || !equilibrium.determinant)
        equilibrium.trace = equilibrium.determinant = NULL;
    write_position(system, &former, point, &equilibrium);
    for (int i = 0; i < spectrum.eigenvalues.count; i++) {
        const Expr *eigenvalue = form_if_short(&former, spectrum.eigenvalues.items[i]);
        if (eigenvalue)
            LIST_PUSH(ring->arena, equilibrium.eigenvalues, eigenvalue);
        equilibrium.more_eigenvalues += !eigenvalue;
    }
    if (system->request->with_steps)
        working_add_test(system, &former, &spectrum, &equilibrium);
    return equilibrium;
}

/* Adds the first sample at which the claim holds, unless one has been taken already. */
static void add_trial(const ExactSystem *system, const Claim *claim, SampleSet *taken)
{
    PolyRing *ring = system->ring;
    const SampleSet holds = claim_holds(ring, claim);
    int index = 0;
    while (index < SAMPLE_COUNT && !samples_has(holds, index))
        index++;
    if (index == SAMPLE_COUNT || samples_any(samples_both(holds, *taken)))
        return;
    taken->words[index / 64] |= UINT64_C(1) << (index % 64);
    double *values = NEW_ARRAY(ring->arena, double, MODEL_MAX_SLOTS);
    for (int g = 0; g < ring->count; g++)
        if (ring->generators[g].symbol)
            values[ring->generators[g].symbol->slot] = ring->generators[g].samples[index];
    LIST_PUSH(ring->arena, system->answer->trials, values);
}

/* Those with fewer survivors first, as a textbook lists them. */
static int rank_of(const ExactSystem *system, const ExactPoint *point)
{
    unsigned present = 0;
    for (int v = 0; v < system->size; v++)
        present |= (unsigned)!ratio_is_zero(point->at[v]) << v;
    return __builtin_popcount(present) << EXACT_MAX_VARIABLES | (int)present;
}

static void tell_of_loss(const ExactSystem *system, const ExactPoint *point)
{
    Arena *arena = system->ring->arena;
    ExactEquilibrium lost = {0};
    write_position(system, &system->former, point, &lost);
    const Exprs where = exact_coordinates(arena, system->answer, &lost);
    work_line_add(arena, &system->answer->steps, 1,
                  "Drop @, which is never a state of real populations.", where.items, where.count);
}

static void add_equilibria(const ExactSystem *system, ExactPoints points)
{
    PolyRing *ring = system->ring;
    SampleSet taken = {0};
    for (int rank = 0; rank < (EXACT_MAX_VARIABLES + 1) << EXACT_MAX_VARIABLES; rank++)
        for (const ExactPoint *point = points.items; point < LIST_END(points); point++) {
            if (rank_of(system, point) != rank)
                continue;
            refute_allow(ring);
            const Existence exists = existence_of(system, point);
            if (!claim_is(exists.shortest, false)) {
                LIST_PUSH(ring->arena, system->answer->equilibria, analyse(system, point, exists));
                add_trial(system, exists.full, &taken);
            } else if (system->request->with_steps) {
                tell_of_loss(system, point);
            }
        }
    add_trial(system, system->former.known, &taken);
}

bool exact_solve(Arena *arena, const ExactRequest *request, ExactAnswer *answer, Error *error)
{
    *answer = (ExactAnswer){request->model, .complete = true};
    ExactSystem system;
    const bool read = system_read(arena, request, answer, &system, error);
    if (read) {
        system_use_totals(&system);
        if (request->with_steps)
            working_begin(&system);
        const ExactPoints points = cases_find_points(&system);
        if (!answer->complete)
            WORK_LINE(arena, &answer->notes, 0,
                      "some cases grew too large to follow, so there may be more equilibria; "
                      "give some parameters values",
                      NULL);
        add_equilibria(&system, points);
        if (request->with_steps)
            working_add_jacobian(&system);
    }
    if (system.ring)
        poly_ring_free(system.ring);
    return read;
}
