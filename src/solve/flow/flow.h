/* Ordinary differential equations, with switches and events (docs/methods/trajectories.md). */
#pragma once

#include "solve/study/study.h"

Solver flow_solve;
