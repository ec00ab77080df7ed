/* The terminal, through curses: cells out, keys in. It is restored on every way out. */
#pragma once

#include "plot/plot.h"
#include "tui/keys.h"

/* False if there is no terminal that can show a screen; line by line is then the way. */
bool terminal_open(bool colour);
void terminal_close(void);

Rect terminal_size(void);

/* Sends what has changed. A caret in column -1 is hidden. */
void terminal_show(const Cells *cells, int caret_column, int caret_row);

/* Writes over the last row, until the next terminal_show(). */
void terminal_status(const char *text);

/* While the mouse is ours the terminal cannot select text, so it is taken only when of use. */
void terminal_take_mouse(bool taken);

/* Waits for a key: for ever if `milliseconds` is negative. */
Key terminal_key(int milliseconds);
bool terminal_has_key(void);
