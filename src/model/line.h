/* Typed lines, as they are pasted from R, LaTeX or a book. */
#pragma once

#include "files/files.h"

/* Cuts at the first "=", or at what stands for it elsewhere: <-, ~, := or ==. */
bool line_cut(Span line, IniEntry *entry);

/* A value in our own spelling, without its comment or what surrounds it on a page: the second = of
 * ==, and a closing $, \\, comma or full stop. */
Span line_right_side(Arena *arena, Span value);

/* Why a line of a pasted program, such as "if (t > 5) b <- 0", can be no line of a model; or NULL.
 */
const char *line_refusal(Span line);
