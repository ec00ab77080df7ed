#include "solve/study/study.h"

#include "solve/discrete/leslie.h"

Study *study_new(Arena *arena, const Scenario *scenario)
{
    Study *study = NEW(arena, Study);
    study->arena = arena;
    study->scenario = *scenario;
    return study;
}

Study *study_fork(Arena *arena, const Study *study)
{
    Study *fork = study_new(arena, &study->scenario);
    fork->data = study->data;
    fork->free = study->free;
    fork->fit_options = study->fit_options;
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
        if (trajectory_solve(study->arena, &study->scenario, &(Itinerary){0}, trajectory, error))
            study->trajectory = trajectory;
    }
    return study->trajectory;
}

const Equilibria *study_equilibria(Study *study, Error *error)
{
    if (study->equilibria)
        return study->equilibria;
    Range box[EQUILIBRIA_MAX_VARIABLES + 1];
    unsigned below_zero = equilibria_below_zero(&study->scenario);
    for (int slot = 0; slot <= EQUILIBRIA_MAX_VARIABLES; slot++)
        box[slot] = equilibria_range(&study->scenario, below_zero, slot);
    Equilibria *found = NEW(study->arena, Equilibria);
    if (study->scenario.model->kind == MODEL_CLASSES
            ? leslie_equilibria(study->arena, &study->scenario, found, error)
            : equilibria_from_starts(study->arena, &study->scenario, box, found, error))
        study->equilibria = found;
    return study->equilibria;
}
