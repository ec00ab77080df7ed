#include "solve/study/study.h"

Study *study_fork(Arena *arena, const Study *study)
{
    Study *fork = NEW(arena, Study);
    *fork = (Study){.arena = arena,
                    .scenario = study->scenario,
                    .solvers = study->solvers,
                    .data = study->data,
                    .free = study->free,
                    .fit_options = study->fit_options};
    return fork;
}

bool study_stop_clock(Study *study, bool started, Error *error)
{
    const bool overdue = scenario_overdue(&study->scenario, error);
    if (started)
        study->scenario.deadline = 0;
    if (started && overdue)
        *study = *study_fork(study->arena, study);
    return !overdue && trajectory_has_room(study->arena, error);
}

const Trajectory *study_trajectory(Study *study, Error *error)
{
    if (!study->trajectory) {
        Trajectory *trajectory = NEW(study->arena, Trajectory);
        if (trajectory_solve_by(study->solvers->run, study->arena, &study->scenario, NULL,
                                trajectory, error))
            study->trajectory = trajectory;
    }
    return study->trajectory;
}

const Equilibria *study_equilibria(Study *study, Error *error)
{
    if (study->equilibria)
        return study->equilibria;
    Equilibria *found = NEW(study->arena, Equilibria);
    if (study->solvers->equilibria(study->arena, &study->scenario, found, error))
        study->equilibria = found;
    return study->equilibria;
}

const Census *study_census(Study *study, CensusPlan plan, Error *error)
{
    const Census *kept = study->census;
    if (kept &&
        (kept->in_classes || (kept->plan.frames == plan.frames && kept->plan.bins == plan.bins)))
        return kept;
    Census *census = NEW(study->arena, Census);
    if (!study->solvers->census(study->arena, &study->scenario, plan, census, error))
        return NULL;
    if (census->frames == 0) {
        error_set(error, NULL, 0, "this model has no value at the start");
        return NULL;
    }
    census->plan = plan;
    study->census = census;
    return census;
}
