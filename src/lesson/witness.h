/* A Watch that remembers having given up. Some solvers take a failed trial in their stride, so
 * whatever was computed under such a watch must then be thrown away. */
#pragma once

#include "model/model.h"

typedef struct {
    Watch watch;        /* to hand on */
    const Watch *inner; /* may be NULL */
    bool gave_up;
} Witness;

void witness_start(Witness *witness, const Watch *inner);
