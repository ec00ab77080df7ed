/* Cohorts that live by chance: one run, or many (docs/methods/chance.md). */
#pragma once

#include "solve/cohort/ensemble.h"

Solver cohort_solve;
CensusTaker cohort_census;
