/* What `fit` and `plot --free` ask for on the command line. */
#pragma once

#include "cli/command.h"
#include "solve/solve.h"

/* The items of --free. */
Spans fit_free_names(const Call *call);

/* Those of them that typed lines may use without giving them a value. */
Strings fit_implied_names(const Call *call);

/* Frees those values, and gives the study options with any --bounds, and with the start that a time
 * span on the command line fixes. `options` must last as long as the study. Returns an exit
 * status, having printed any error. */
int fit_read_options(const Call *call, Study *study, FitOptions *options);
