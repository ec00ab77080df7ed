/* What `run` says of variables that reach 0. */
#pragma once

#include "cli/subject.h"

void run_note_zeros(const Call *call, const Scenario *scenario, const Trajectory *trajectory);
