/* Equilibria by algebra where it can be done and by interval search where it cannot, with every
 * rounding error accounted for: see cases.h, and docs/methods/equilibria.md. The proof fails where
 * equilibria merge to within rounding, and when the work runs out. */
#include "solve/equilibria/equilibria.h"

enum { BUDGET = 300000, COARSE_BUDGET = 1500, WORK_PER_BOX = 5, SHORT_TURN = 40000, MAX_NOTES = 8 };

#define PINPOINT 1e-3 /* relative width of a doubt that is only about rounding */

static bool refuse_time(const Model *model, Error *error)
{
    static const char lead[] = "the model changes with time, so it has no fixed equilibria";
    for (int i = 0; i < model->equation_count; i++)
        if (expr_reads_slot(model->equations[i].expr, SLOT_TIME))
            return fail(error, "%s: the equation for %s reads t", lead,
                        model->quantities[i + 1].name);
    return fail(error, "%s: an event happens by the clock", lead);
}

static bool can_search(const Scenario *scenario, Error *error)
{
    const Model *model = scenario->model;
    if (!model_has(model, HAS_JACOBIAN))
        return fail(error, "equilibria are found this way for flows and maps, and this is %s",
                    model_kind_name(model));
    if (model_changes_with_time(model))
        return refuse_time(model, error);
    if (model->equation_count > EQUILIBRIA_MAX_VARIABLES)
        return fail(error, "equilibria can be found for up to %d variables, and this model has %d",
                    EQUILIBRIA_MAX_VARIABLES, model->equation_count);
    for (int slot = model->equation_count + 1; slot < model->slot_count; slot++)
        for (int i = 0; isnan(scenario->values[slot]) && i < model->equation_count; i++)
            if (expr_reads_slot(model->equations[i].expr, slot))
                return fail(error, "'%s' is not a number", model->quantities[slot].name);
    return true;
}

/* Drops the names of definitions, and settles what only parameters decide as a run would: in
 * doubles, where floor(0.3/0.1) has one value. */
static const Expr *settle(Arena *arena, const Expr *node, void *context)
{
    const Scenario *scenario = context;
    Op op = node->op;
    bool jumps = op == OP_NOT || (op >= OP_SIGN && op <= OP_STEP) || op >= OP_MOD;
    bool kinks = op == OP_ABS || op == OP_MIN || op == OP_MAX;
    if ((jumps || kinks) && !expr_reads(node, 1, scenario->model->equation_count + 1))
        return expr_number(arena, expr_eval(node, scenario->values));
    return expr_unnamed(node);
}

/* As N/K does with K = 0. A branch of an if may be guarded against that. */
static bool divides_by_zero(const Scenario *scenario, const Expr *expr)
{
    for (int i = 0; expr->op != OP_IF && i < expr->count; i++)
        if (divides_by_zero(scenario, expr->args[i]))
            return true;
    return expr->op == OP_DIV &&
           !expr_reads(expr->args[1], 1, scenario->model->equation_count + 1) &&
           expr_eval(expr->args[1], scenario->values) == 0;
}

static Cases cases_of(Algebra *algebra, const Scenario *scenario, const EquilibriaSearch *search)
{
    Arena *arena = algebra->arena;
    const Model *model = scenario->model;
    Scenario numbers = *scenario;
    Cases cases = {.algebra = algebra, .scenario = scenario};
    for (int slot = 1; slot <= algebra->count; slot++) {
        cases.formulas[slot - 1] =
            expr_rewrite(arena, totals_change(arena, model, slot), settle, &numbers);
        Range range = search->box ? search->box[slot] : (Range){NAN, NAN};
        cases.ranges.of[slot] =
            (Interval){isnan(range.lo) ? 0 : fmax(range.lo, -1e300),
                       isnan(range.hi) ? EQUILIBRIA_REACH : fmin(range.hi, 1e300)};
    }
    const Conserved *within = search->within;
    for (int i = 0; within && i < within->totals.count; i++) {
        const Total *total = &within->solved->of[i];
        const Expr *excess = conserved_excess(arena, within, model, total);
        cases.formulas[total->pivot - 1] =
            expr_rewrite(arena, conserved_fixed(arena, within, scenario, excess), settle, &numbers);
    }
    return cases;
}

static void add_note(Arena *arena, Equilibria *found, const char *note)
{
    if (found->notes.count < MAX_NOTES && strings_find(found->notes, note) < 0)
        LIST_PUSH(arena, found->notes, note);
}

/* Whether `point` belongs to a family of more than `dimension` dimensions. */
static bool is_on_family(const Cases *cases, const Box *point, int dimension)
{
    for (int i = 0; i < cases->families.count; i++) {
        const Family *family = &cases->families.items[i];
        if (family->dimension > dimension && family_reaches(cases->algebra, family, point))
            return true;
    }
    return false;
}

static void report_families(Arena *arena, Cases *cases, Equilibria *found)
{
    int real = 0;
    for (int i = 0; i < cases->families.count; i++)
        if (candidate_holds(cases, &cases->families.items[i].witness))
            cases->families.items[real++] = cases->families.items[i];
    cases->families.count = real;
    found->continuum = real > 0;
    for (int i = 0; i < real && found->notes.count < MAX_NOTES; i++) {
        const Family *family = &cases->families.items[i];
        if (!is_on_family(cases, &family->witness, family->dimension))
            add_note(arena, found,
                     family_describe(arena, cases->algebra, cases->scenario->model, family));
    }
}

/* `equilibrium` is NULL if the solution is not listed. */
static const char *doubt_note(Arena *arena, const Model *model, const Solution *solution,
                              const Equilibrium *equilibrium)
{
    const char *place = point_describe(arena, model, &solution->box);
    if (!equilibrium)
        return arena_printf(arena, "near %s an equilibrium could not be ruled out", place);
    if (equilibrium->stability == STABILITY_SEMISTABLE)
        return arena_printf(
            arena, "at %s equilibria merge: within rounding there may be two, or none", place);
    return arena_printf(arena, "at %s rounding cannot tell one equilibrium from a close cluster",
                        place);
}

static bool is_pinpointed(const Box *box, int n)
{
    for (int slot = 1; slot <= n; slot++) {
        Interval x = box->of[slot];
        if (interval_width(x) > PINPOINT * (interval_has(x, 0) ? PINPOINT : interval_size(x)))
            return false;
    }
    return true;
}

static const char *no_limit_note(Arena *arena, const Scenario *scenario, const Solution *solution,
                                 const double *at)
{
    bool origin = true; /* Elsewhere, the other variables might lead orbits away. */
    for (int i = 0; i < scenario->model->equation_count; i++)
        origin &= at[i] == 0;
    return singular_note_no_limit(arena, point_describe(arena, scenario->model, &solution->box),
                                  origin ? singular_orbits(scenario, at) : ORBITS_UNKNOWN);
}

static void report_solutions(Arena *arena, const Cases *cases, Equilibria *found)
{
    const Scenario *scenario = cases->scenario;
    int n = cases->algebra->count;
    Solutions solutions = candidates_confirm(cases);
    const Classifier *classifier = classifier_new(cases->algebra->arena, scenario);
    bool elsewhere = found->complete;
    for (int i = 0; i < solutions.count; i++) {
        const Solution *solution = &solutions.items[i];
        if (i % 8 == 7 && scenario_overdue(scenario, cases->error))
            return;
        if (!solution->isolated && is_on_family(cases, &solution->box, 0))
            continue;
        Equilibrium equilibrium = {.at = NEW_ARRAY(arena, double, n)};
        double blur = 0;
        for (int j = 0; j < n; j++) {
            Interval x = solution->box.of[j + 1];
            equilibrium.at[j] = interval_roundest(x);
            if (equilibrium.at[j] != 0)
                blur = fmax(blur, interval_width(x) / interval_size(x));
        }
        if (solution->real) {
            if (found->within)
                conserved_classify(arena, found->within, scenario, blur, &equilibrium);
            else
                classifier_apply(arena, classifier, blur, &equilibrium);
            LIST_PUSH(arena, found->list, equilibrium);
        }
        if (solution->no_limit)
            add_note(arena, found, no_limit_note(arena, scenario, solution, equilibrium.at));
        if (equilibrium.no_jacobian)
            add_note(arena, found,
                     singular_note_no_jacobian(
                         arena, point_describe(arena, scenario->model, &solution->box),
                         equilibrium.orbits));
        if (solution->doubtful) {
            found->complete = false;
            elsewhere = elsewhere && solution->real && is_pinpointed(&solution->box, n);
            add_note(
                arena, found,
                doubt_note(arena, scenario->model, solution, solution->real ? &equilibrium : NULL));
        }
    }
    found->complete_elsewhere = elsewhere && !found->complete;
}

typedef struct {
    bool numbers_only;
    long work;
    Equilibria found;
    bool unfinished;
} ProofAttempt;

static bool make_attempt(Arena *arena, const Scenario *scenario, const EquilibriaSearch *search,
                         ProofAttempt *attempt, Error *error)
{
    Arena *scratch = arena_new();
    Algebra algebra = algebra_new(scratch, scenario->model->equation_count, scenario->values,
                                  MODEL_MAX_SLOTS, attempt->work);
    algebra.timed = scenario;
    Cases cases = cases_of(&algebra, scenario, search);
    attempt->found.within = search->within;
    cases.error = error;
    cases.numbers_only = attempt->numbers_only;
    cases_enumerate(&cases);
    cases.abandoned = cases.abandoned || scenario_overdue(scenario, error);
    if (!cases.abandoned) {
        attempt->unfinished = cases.unfinished;
        attempt->found.complete = !cases.unfinished && cases.families.count == 0;
        if (cases.unfinished)
            add_note(arena, &attempt->found,
                     "the search reached its limit, so there may be others");
        report_families(arena, &cases, &attempt->found);
        report_solutions(arena, &cases, &attempt->found);
    }
    arena_free(scratch);
    return !cases.abandoned && !scenario_overdue(scenario, error);
}

static bool is_better(const ProofAttempt *attempt, const ProofAttempt *best)
{
    return attempt->found.complete ||
           (attempt->found.complete_elsewhere && !best->found.complete_elsewhere) ||
           (best->unfinished &&
            (!attempt->unfinished || attempt->found.list.count > best->found.list.count));
}

/* Substitution is nearly always the quicker way, but it can raise the degree until rounding
 * swamps the result. So it gets a short turn, then the plain search one, and then it gets the rest.
 */
bool equilibria_find(Arena *arena, const Scenario *scenario, const EquilibriaSearch *search,
                     Equilibria *found, Error *error)
{
    *found = (Equilibria){0};
    if (!can_search(scenario, error))
        return false;
    static const EquilibriaSearch everywhere = {0};
    search = search ? search : &everywhere;
    long budget = scenario->coarse ? COARSE_BUDGET : BUDGET;
    long work = WORK_PER_BOX * (search->budget ? search->budget : budget);
    ProofAttempt best = {.work = work < SHORT_TURN ? work : SHORT_TURN};
    if (!make_attempt(arena, scenario, search, &best, error))
        return false;
    long half = (work - best.work) / 2;
    for (int turn = 0; turn < 2 && half > 0 && !best.found.complete; turn++) {
        ProofAttempt next = {.numbers_only = turn == 0, .work = half};
        if (!best.unfinished && half > SHORT_TURN / 4)
            next.work = SHORT_TURN / 4;
        bool useful = next.numbers_only
                          ? scenario->model->equation_count > 1 && !best.found.continuum
                          : best.unfinished;
        if (useful && !make_attempt(arena, scenario, search, &next, error))
            return false;
        if (useful && is_better(&next, &best))
            best = next;
    }
    *found = best.found;
    for (int i = 0; i < scenario->model->equation_count; i++) {
        if (divides_by_zero(scenario, scenario->model->equations[i].expr)) {
            found->complete = found->complete_elsewhere = false;
            add_note(arena, found, "with these values an equation divides by zero");
        }
    }
    return true;
}
