#include "solve/kinds.h"

#include "solve/cohort/cohort.h"
#include "solve/discrete/discrete.h"
#include "solve/flow/flow.h"
#include "solve/renewal/renewal.h"
#include "solve/stages/stages.h"

static bool no_run(Arena *arena, const Scenario *scenario, const Itinerary *itinerary,
                   Trajectory *trajectory, Error *error)
{
    (void)arena, (void)scenario, (void)itinerary, (void)trajectory;
    return fail(error, "there is nothing to run: write an equation such as \"N' = rN\"");
}

static bool no_census(Arena *arena, const Scenario *scenario, CensusPlan plan, Census *census,
                      Error *error)
{
    (void)arena, (void)plan, (void)census;
    return fail(error, "this model is %s, which has no ages", model_kind_name(scenario->model));
}

static bool census_with_stable_ages(Arena *arena, const Scenario *scenario, CensusPlan plan,
                                    Census *census, Error *error)
{
    if (!stages_census(arena, scenario, plan, census, error))
        return false;
    renewal_fill_stable(arena, scenario, census);
    return true;
}

/* A macro, so that a row with an entry missing does not compile. equilibria_in_ranges() itself
 * refuses a model that has no Jacobian. */
#define SOLVERS(stem, run, census, equilibria)                                                     \
    static const Solvers stem##_solvers = {run, census, equilibria}

SOLVERS(flow, flow_solve, no_census, equilibria_in_ranges);
SOLVERS(map, map_solve, no_census, equilibria_in_ranges);
SOLVERS(classes, classes_solve, classes_census, leslie_equilibria);
SOLVERS(stages, stages_solve, census_with_stable_ages, equilibria_in_ranges);
SOLVERS(cohort, cohort_solve, cohort_census, equilibria_in_ranges);
SOLVERS(formula, no_run, no_census, equilibria_in_ranges);

#define KIND_SOLVERS(constant, stem, name, capabilities) [constant] = &stem##_solvers,
static const Solvers *const solvers[] = {MODEL_KINDS(KIND_SOLVERS)};

Study *study_new(Arena *arena, const Scenario *scenario)
{
    Study *study = NEW(arena, Study);
    study->arena = arena;
    study->scenario = *scenario;
    study->solvers = solvers[scenario->model->kind];
    return study;
}

bool trajectory_solve(Arena *arena, const Scenario *scenario, const Itinerary *itinerary,
                      Trajectory *trajectory, Error *error)
{
    return trajectory_solve_by(solvers[scenario->model->kind]->run, arena, scenario, itinerary,
                               trajectory, error);
}
