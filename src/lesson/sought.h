/* Which quantity a question is about, and which others a student might take it for. Where that is
 * unclear, nothing is ruled out. */
#pragma once

#include "lesson/sheet.h"

/* These fill in the wording's `sought` and `others`. `asked` is the question proper. */
void sought_by_question(Arena *arena, const Sheet *sheet, Words asked, Wording *wording);
void sought_by_axes(Arena *arena, const Sheet *sheet, const Figure *figure, Wording wordings[2]);
