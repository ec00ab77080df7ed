/* A column of wrapped text that can scroll. */
#pragma once

#include "tui/frame.h"
#include "tui/keys.h"

typedef struct {
    const char *lead; /* such as "? "; blanks on a paragraph's later lines */
    Ink lead_ink;
    const char *text;
    Ink ink;
} ColumnLine;

typedef struct {
    const Frame *frame;
    int width;
    LIST(ColumnLine) lines;
    const char *aside; /* faint, after the text of line `aside_line`; or NULL */
    int aside_line;
    int broken;                   /* lines too wide that were to be shown as they are */
    int caret_line, caret_offset; /* the line is counted from 1; 0 for no caret */
} Column;

/* Adds text laid out as by prose_text(), hanging from `lead`. */
void column_add(Column *column, const char *lead, Ink lead_ink, const char *text, Ink ink);

/* Faint words after the last line, or under it if there is no room. A column has only one. */
void column_add_aside(Column *column, const char *text);

/* A blank line, unless nothing or another comes before. */
void column_add_gap(Column *column);

/* Draws from line `*scroll` on, which is first brought within bounds. */
void column_draw(Frame *frame, const Column *column, Rect place, int *scroll);

enum { SCROLL_TO_END = 1 << 20 };

/* How far a page of text that is only read has been scrolled. */
typedef struct {
    int line, page;
} Scroll;

void column_draw_page(Frame *frame, const Column *column, Rect place, Scroll *scroll);

/* False if the key closes the page. */
bool scroll_by_key(Scroll *scroll, Key key);
