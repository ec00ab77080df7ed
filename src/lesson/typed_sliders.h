/* Values for sliders as students type them: "f2=0 and f3=7,5", "tax = £0.86 a kilo", "40". */
#pragma once

#include "lesson/sheet.h"

/* The same as board_set_typed() takes it, or NULL. */
const char *typed_sliders_respell(Arena *arena, const Sheet *sheet, const char *typed,
                                  Error *error);
