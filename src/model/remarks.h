/* What a model's author must be told although it loads: values that nothing reads, and values that
 * nobody gave. Each is a warning. */
#pragma once

#include "model/scenario.h"

/* The model's doubts, and each value that nothing reads, such as N0 = 50 beside N' = rN. A lesson
 * or a plot may read what the model does not, so `elsewhere` has their text. If it is NULL, for not
 * known, only the values with a likely other meaning are mentioned. */
void remarks_on_model(const Model *model, const char *elsewhere, Problems *problems);

/* The variables that start at 1 only because they were given no start. */
void remarks_on_starts(const Scenario *scenario, Problems *problems);

/* What "name = value" was probably meant to do, as a sentence; or NULL. */
const char *remarks_likely_meaning(Arena *arena, const Model *model, const char *name, Span value);
