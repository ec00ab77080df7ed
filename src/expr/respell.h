/* Formulas pasted from LaTeX, Python, MATLAB or a typeset page, put into our own spelling. */
#pragma once

#include "base/base.h"

enum { RESPELL_MAX_BYTES = 20000 };

/* Text that is longer than that, or nested more deeply than a formula may be, is left as it is. */
bool respell_fits(Span text);

/* Works sign by sign and knows no names: \frac{rK}{4} gives ((rK)/4), N_{t+1} and Nₜ₊₁ give N[t+1].
 * What it does not know it leaves for the parser to refuse. Lines stay where they were, so an error
 * in the result names the right one, and shows how the text was read. */
Span respell(Arena *arena, Span text);
