/* What a question's words say about the answer that it wants. */
#pragma once

#include "lesson/sheet.h"

/* With the question's `unit`, or else the one that `ask` names. `axis` is 0, or 1 for the height of
 * a point. */
Wording wording_of(Arena *arena, const Sheet *sheet, int axis);

/* With the units that the slider's label or the step names, and no others. */
Wording wording_of_slider(Arena *arena, const Sheet *sheet, const Slider *slider);

/* The unit in "How many thousand hares ...?", "..., in grams a day?" or "What percentage ...?". */
Unit wording_unit(Arena *arena, const char *ask);
