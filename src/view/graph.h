/* The graph of a formula against one slot, as the curve, fit and table views need it. */
#pragma once

#include "view/sample.h"

/* What to draw against what: the spec's choice, else what the data suggest, else the model's
 * definitions or equations. `x` is a variable, a parameter or t. */
bool graph_choose(Study *study, const ViewSpec *spec, const Observations *data, Labelled *x,
                  Labelleds *y, Error *error);

/* Across a framed axis, for a plot `width` cells wide, in the study's arena. */
Sampled graph_sample(Function *function, const Axis *axis, int width);
