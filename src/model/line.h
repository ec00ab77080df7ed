/* Typed lines, as they are pasted from R, LaTeX or a book. Only model/ includes this. */
#pragma once

#include "base/ini.h"

/* Cuts at the first "=", or at what stands for it elsewhere: <-, ~, := or ==. */
bool line_cut(Span line, IniEntry *entry);
