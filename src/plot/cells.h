/* A grid of characters: what a plot is drawn into, and what a terminal or a pipe is given. */
#pragma once

#include "base/base.h"

/* What a cell means; the screen picks the colour. */
typedef enum {
    INK_PLAIN,
    INK_STRONG,
    INK_FAINT, /* axes, arrows, ghosts */
    INK_ACCENT,
    INK_RIGHT,
    INK_WRONG,
    INK_SELECTED,
    INK_SERIES, /* the first of INK_SERIES_COUNT */
    INK_SERIES_COUNT = 6,
    INK_COUNT = INK_SERIES + INK_SERIES_COUNT
} Ink;

enum { CELL_MAX_MARKS = 4 }; /* as many as curses keeps */

typedef struct {
    int codepoint; /* 0 in the right half of a wide character */
    Ink ink;
    const char *marks; /* those that combine with it, as the hat in N̂; or NULL */
} Cell;

typedef struct {
    int left, top, width, height;
} Rect;

typedef struct {
    Arena *arena;
    int width, height;
    bool ascii;  /* only 7-bit characters are put in it */
    Cell *cells; /* row by row */
} Cells;

Cells cells_new(Arena *arena, int width, int height, bool ascii);

/* Drawing outside the grid does nothing. */
void cells_put(Cells *cells, int column, int row, int codepoint, Ink ink);

/* The character in a cell; 0 outside the grid. */
int cells_at(const Cells *cells, int column, int row);

/* Any user's text, made safe and cut to `width`. Returns the cells used. */
int cells_text(Cells *cells, int column, int row, int width, const char *text, Ink ink);

/* The width that cells_text() needs. */
int cells_measure(const Cells *cells, const char *text);

/* Lines without trailing blanks, each ending in a newline. */
char *cells_string(const Cells *cells);
