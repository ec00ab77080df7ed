/* Models that move in whole steps: maps, and Leslie matrices. */
#pragma once

#include "solve/discrete/leslie.h"

Solver map_solve;

/* Runs as a map, and fails if a rate becomes impossible on the way. */
Solver classes_solve;
CensusTaker classes_census;
