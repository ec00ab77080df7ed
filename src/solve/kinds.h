/* The way from a model to the solvers of its kind. */
#pragma once

#include "solve/study/study.h"

Study *study_new(Arena *arena, const Scenario *scenario);

/* trajectory_solve_by() with the solver of the model's kind. */
Solver trajectory_solve;
