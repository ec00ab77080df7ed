/* What a model's author must be told although it loads: values that nothing reads, and values that
 * nobody gave. Each is a warning. */
#pragma once

#include "model/scenario.h"

/* Which of the values that nothing reads to mention. Where other lessons may read them, only those
 * with a likely other meaning. */
typedef enum { UNREAD_LIKELY, UNREAD_ALL } Unread;

/* The model's doubts, and values that nothing reads, such as N0 = 50 beside N' = rN. `elsewhere` is
 * the text of a lesson or of a plot's formulas, which may read what the model does not. */
void remarks_on_model(const Model *model, const char *elsewhere, Unread which, Problems *problems);

/* The parameters that were given only a range, and stand at its low end. */
void remarks_on_low_ends(const Model *model, Problems *problems);

/* The variables that were given no start, and have the default. */
void remarks_on_starts(const Scenario *scenario, Problems *problems);

/* What "name = value" was probably meant to do, as a sentence; or NULL. */
const char *remarks_likely_meaning(Arena *arena, const Model *model, const char *name, Span value);
