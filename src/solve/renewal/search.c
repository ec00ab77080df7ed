/* Steady states without a guess, though with no proof that none is missed.
 * A community is a set of unknowns that can be positive while the rest stay at 0: the hosts alone,
 * say, or hosts and parasites. In each, Newton's method solves ln gain = ln loss for the logarithms
 * of the unknowns, from starts a thousandfold apart. Rates built from products are nearly linear in
 * those coordinates, so it converges from far away, and quadratically except at a fold. */
#include "solve/renewal/state.h"

#include <math.h>
#include <stdint.h>

enum { MOST_COMMUNITIES = 64, MOST_SOLUTIONS = 64, MOST_STEPS = 50, MOST_WORK = 10000000 };
#define NUDGE 1e-5      /* relative, for differences; well above the error of a life */
#define SAME_STATE 1e-5 /* relative */

/* The likeliest to lead to the largest steady state come first. */
static const double starts[] = {1e6, 1e3, 1, 1e9, 1e12, 1e-3, 1e-6, 1e-9};
static const double LONGEST_STEP = 5, LEAST_START = 1e-90;

/* A determinant that is all rounding, as a share of the sizes of its rows. */
#define SINGULAR 1e-14

typedef uint64_t Set;

typedef struct {
    Set from, to;
} Spread;

typedef struct {
    Arena *arena;
    const System *system;
    LIST(Spread) spreads; /* remembered */
    LIST(Set) communities;
    SteadySolutions *solutions;
    Error trouble; /* with the latest trial that had any */
} Searcher;

static Set only(int unknown)
{
    return (Set)1 << unknown;
}

/* The unknowns outside the set that would not stay at 0. */
static Set leaving_zero(const State *state, int size, Set set)
{
    Set more = 0;
    for (int i = 0; i < size; i++)
        if (fabs(state->gain[i] - state->loss[i]) > NO_FLOW)
            more |= only(i);
    return more & ~set;
}

/* The unknown that is the stage's total, if a formula reads that. */
static Set total_of(const Vitals *vitals, int stage)
{
    for (int k = 0; k < vitals->inputs.count; k++)
        if (vitals->inputs.items[k] == vitals->model->stages.items[stage].total_slot)
            return only(vitals->stages + k);
    return 0;
}

/* Where lives cannot be followed, as when nobody dies until there is a crowd: entrants make a
 * total, and go on to the next stage. */
static Set spread_by_form(const Vitals *vitals, Set set)
{
    for (int s = 0; s < vitals->stages; s++) {
        int next = vitals->model->stages.items[s].next;
        if (set & only(s))
            set |= total_of(vitals, s) | (next >= 0 ? only(next) : 0);
    }
    return set;
}

static Set spread_once(Searcher *searcher, Set set)
{
    for (int i = 0; i < searcher->spreads.count; i++)
        if (searcher->spreads.items[i].from == set)
            return searcher->spreads.items[i].to;
    int size = searcher->system->size;
    double unknowns[MOST_UNKNOWNS];
    for (int i = 0; i < size; i++)
        unknowns[i] = set & only(i) ? M_SQRT1_2 : 0;
    Arena *scratch = arena_new();
    Error ignored;
    const State *state = system_state(scratch, searcher->system, unknowns, RESPONSE_NONE, &ignored);
    Spread spread = {set, state ? set | leaving_zero(state, size, set)
                                : spread_by_form(searcher->system->vitals, set)};
    arena_free(scratch);
    LIST_PUSH(searcher->arena, searcher->spreads, spread);
    return spread.to;
}

static void add_community(Searcher *searcher, Set set)
{
    for (Set before = ~set; before != set;) {
        before = set;
        set = spread_once(searcher, set);
    }
    for (int i = 0; i < searcher->communities.count; i++)
        if (searcher->communities.items[i] == set)
            return;
    LIST_PUSH(searcher->arena, searcher->communities, set);
}

static int members_of(Set set)
{
    return __builtin_popcountll(set);
}

static Set founders_of(const System *system, SteadySearch search)
{
    const Vitals *vitals = system->vitals;
    Set founders = 0;
    for (int i = 0; i < system->size; i++)
        if (loop_is_variable(vitals, i))
            founders |= only(i);
    for (int s = 0; s < vitals->stages && search != SEARCH_BACKGROUND; s++) {
        const Stage *stage = &vitals->model->stages.items[s];
        if (stage->fertility.expr)
            founders |= only(stage->offspring);
        if (stage->recruits.expr)
            founders |= only(s);
        /* The infected can keep up their own inflow, with nobody born among them. */
        if (vitals->fed[s])
            founders |= total_of(vitals, s);
    }
    return founders;
}

/* Leaves them in order of size, the largest first. */
static void find_communities(Searcher *searcher, Set founders)
{
    add_community(searcher, founders);
    add_community(searcher, 0);
    for (int c = 0; c < searcher->communities.count; c++)
        for (int i = 0; i < searcher->system->size; i++)
            if ((founders & only(i)) && searcher->communities.count < MOST_COMMUNITIES)
                add_community(searcher, searcher->communities.items[c] | only(i));
    Set *sets = searcher->communities.items;
    for (int c = 1; c < searcher->communities.count; c++)
        for (int i = c; i > 0 && members_of(sets[i]) > members_of(sets[i - 1]); i--) {
            Set kept = sets[i];
            sets[i] = sets[i - 1];
            sets[i - 1] = kept;
        }
}

typedef struct {
    double unknowns[MOST_UNKNOWNS];
    double step[MOST_UNKNOWNS]; /* Newton's, in the logarithms */
    double misfit, step_size;   /* the misfit is INFINITY where the model has no value */
    bool closed;                /* the unknowns at 0 would stay there */
    bool singular;              /* to within rounding, as on a line of solutions */
} NewtonIterate;

/* Fills row `i` of the Jacobian in logarithms. Returns the size of the largest term in it. */
static double fill_row(const State *state, int n, Set set, const double *unknowns, int i,
                       double complex *row)
{
    double largest = 0;
    for (int k = 0; k < n; k++) {
        bool present = (set & only(i)) && (set & only(k));
        double gain = present ? state->gain_slopes[i * n + k] / state->gain[i] : 0;
        double loss = present ? state->loss_slopes[i * n + k] / state->loss[i] : 0;
        row[k] = present ? unknowns[k] * (gain - loss) : i == k;
        largest = fmax(largest, present ? unknowns[k] * fmax(fabs(gain), fabs(loss)) : i == k);
    }
    return largest;
}

static void newton_step(const State *state, int n, Set set, NewtonIterate *trial)
{
    double complex matrix[MOST_UNKNOWNS * MOST_UNKNOWNS], sides[MOST_UNKNOWNS];
    double squares = 0, size = 1;
    for (int i = 0; i < n; i++) {
        double misfit = set & only(i) ? log(state->gain[i] / state->loss[i]) : 0;
        squares += misfit * misfit;
        sides[i] = -misfit;
        size *= fill_row(state, n, set, trial->unknowns, i, &matrix[i * n]);
    }
    double determinant = isfinite(squares) ? cabs(elimination_solve(n, matrix, 1, sides)) : 0;
    if (determinant == 0)
        return;
    trial->singular = determinant < SINGULAR * size;
    for (int i = 0; i < n; i++) {
        trial->step[i] = creal(sides[i]);
        if (!isfinite(trial->step[i]))
            return;
        trial->step_size = fmax(trial->step_size, fabs(trial->step[i]));
    }
    trial->misfit = sqrt(squares);
    trial->closed = !leaving_zero(state, n, set);
}

/* A jump that moves with the unknowns is not in the symbolic slopes. */
static void slopes_by_differences(Arena *arena, const System *system, const NewtonIterate *trial,
                                  const State *state)
{
    int n = system->size;
    for (int k = 0; k < n; k++) {
        NewtonIterate moved = *trial;
        double step = NUDGE * trial->unknowns[k];
        moved.unknowns[k] += step;
        Error ignored;
        const State *there =
            step > 0 ? system_state(arena, system, moved.unknowns, RESPONSE_STATIC, &ignored)
                     : NULL;
        for (int i = 0; there && i < n; i++)
            state->gain_slopes[i * n + k] = (there->gain[i] - state->gain[i]) / step;
    }
}

/* The trial that lies a `share` of its step beyond `from`. */
static NewtonIterate trial_after(Searcher *searcher, Set set, const NewtonIterate *from,
                                 double share)
{
    const System *system = searcher->system;
    NewtonIterate trial = {.misfit = INFINITY};
    for (int i = 0; i < system->size; i++)
        trial.unknowns[i] = from->unknowns[i] * exp(share * from->step[i]);
    Arena *scratch = arena_new();
    const State *state =
        system_state(scratch, system, trial.unknowns, RESPONSE_STATIC, &searcher->trouble);
    if (state && system->vitals->shifting)
        slopes_by_differences(scratch, system, &trial, state);
    if (state)
        newton_step(state, system->size, set, &trial);
    arena_free(scratch);
    return trial;
}

/* Whether the trial's step leads to a solution that is already known. */
static bool is_known(const Searcher *searcher, const NewtonIterate *trial)
{
    for (int s = 0; s < searcher->solutions->count && trial->step_size < 0.05; s++) {
        bool same = true;
        for (int i = 0; i < searcher->system->size; i++) {
            double next = trial->unknowns[i] * exp(trial->step[i]);
            same = same && fabs(next - searcher->solutions->items[s][i]) <=
                               (SAME_STATE + trial->step_size / 8) * next;
        }
        if (same)
            return true;
    }
    return false;
}

static void keep(Searcher *searcher, const NewtonIterate *trial, int first_of_community)
{
    int size = searcher->system->size;
    double *unknowns = NEW_ARRAY(searcher->arena, double, size);
    for (int i = 0; i < size; i++)
        unknowns[i] = trial->unknowns[i] * exp(trial->step[i]);
    LIST_PUSH(searcher->arena, *searcher->solutions, unknowns);
    double **items = searcher->solutions->items;
    for (int s = searcher->solutions->count - 1; s > first_of_community; s--) {
        double lead = 0;
        for (int i = 0; i < size; i++)
            lead += unknowns[i] - items[s - 1][i];
        if (lead <= 0)
            break;
        items[s] = items[s - 1];
        items[s - 1] = unknowns;
    }
}

static NewtonIterate trial_at(Searcher *searcher, Set set, double start)
{
    NewtonIterate trial = {0};
    for (int i = 0; i < searcher->system->size; i++)
        trial.unknowns[i] = set & only(i) ? start : 0;
    return trial_after(searcher, set, &trial, 0);
}

static void descend(Searcher *searcher, Set set, double start, int first_of_community)
{
    const System *system = searcher->system;
    NewtonIterate trial = trial_at(searcher, set, start);
    /* With a huge R0, even the least start may be so crowded that nobody is recruited. */
    bool least = start == starts[COUNT_OF(starts) - 1];
    while (least && isinf(trial.misfit) && (start /= 100) > LEAST_START)
        trial = trial_at(searcher, set, start);
    int stalls = 0;
    for (int steps = 0; steps < MOST_STEPS && stalls < 4 && isfinite(trial.misfit); steps++) {
        if (is_known(searcher, &trial))
            break;
        /* A small misfit is not enough: at a threshold it vanishes on the way to 0. */
        if (trial.step_size < 100 * life_tolerance(system->vitals)) {
            searcher->solutions->line |= trial.closed && trial.singular;
            if (trial.closed && !trial.singular)
                keep(searcher, &trial, first_of_community);
            break;
        }
        double share = fmin(1, LONGEST_STEP / trial.step_size);
        NewtonIterate next = trial_after(searcher, set, &trial, share);
        for (int cuts = 0; cuts < 4 && !(next.misfit < trial.misfit); cuts++) {
            share /= 3;
            next = trial_after(searcher, set, &trial, share);
        }
        if (!(next.misfit < trial.misfit))
            break;
        stalls = next.misfit > 0.98 * trial.misfit ? stalls + 1 : 0;
        trial = next;
    }
}

static bool has_stages(const System *system, Set set)
{
    for (int i = 0; i < system->size; i++)
        if ((set & only(i)) && !loop_is_variable(system->vitals, i))
            return true;
    return false;
}

bool system_solve(Arena *arena, const System *system, SteadySearch search,
                  SteadySolutions *solutions, Error *error)
{
    Searcher searcher = {arena, system, .solutions = solutions};
    long limit = *system->work + MOST_WORK;
    *solutions = (SteadySolutions){0};
    find_communities(&searcher, system->linear ? 0 : founders_of(system, search));
    for (int c = 0; c < searcher.communities.count; c++) {
        Set set = searcher.communities.items[c];
        int first = solutions->count;
        if (search == SEARCH_BACKGROUND && has_stages(system, set))
            continue;
        for (int s = 0; s < (set ? COUNT_OF(starts) : 1); s++) {
            if (set && (*system->work > limit || solutions->count >= MOST_SOLUTIONS))
                break;
            if (scenario_abandoned(system->vitals->scenario, NAN, error))
                return false;
            descend(&searcher, set, starts[s], first);
            /* Where each trial needs a life of its own, the first success has to do. */
            if (search != SEARCH_ALL && solutions->count && !system->life)
                break;
        }
        if (search != SEARCH_ALL && solutions->count)
            break;
    }
    system_choose_rest(arena, system, solutions);
    /* A rate that is wrong only at some wild trial is no fault in the model. */
    bool hindered = searcher.trouble.message[0] && !searcher.trouble.line;
    return solutions->count || search == SEARCH_BACKGROUND || !hindered ||
           fail(error, "no steady state was found: %s", searcher.trouble.message);
}
