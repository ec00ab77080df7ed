/* Single runs of a [cohort] model, for the solvers that need more than trajectory_solve(). */
#pragma once

#include "solve/cohort/year.h"
#include "solve/study/study.h"

/* How many years begin from the scenario's start up to time `t`, both included. */
double cohort_years(const Scenario *scenario, double t);

/* Run number `run`, with a row for each of `years`. */
bool cohort_run(Arena *arena, Population *population, int run, int years, Trajectory *trajectory,
                Error *error);
