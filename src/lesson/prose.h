/* A lesson's text, with {formula} standing for its value. */
#pragma once

#include "solve/solve.h"

typedef struct {
    const char *before;
    Formula value; /* `expr` is NULL in the last part */
    int digits;
} ProsePart;

typedef struct {
    Span source; /* `start` is NULL if it was not given */
    LIST(ProsePart) parts;
} Prose;

/* With no scope, braces are text. */
Prose prose_read(Arena *arena, Span text, const Scope *scope, Problems *problems);

/* The text in study->arena, or NULL if a value cannot be computed. A paragraph is one line, and an
 * empty line lies between paragraphs. A line that starts with a tab is an equation or a row of a
 * table, to be shown as it is; one that starts with "- " is an item of a list. */
const char *prose_text(const Prose *prose, Study *study, Error *error);

/* The same layout for text without values. */
const char *prose_plain(Arena *arena, Span text);

/* Such text as safe lines of at most `width` cells. Lines shown as they are keep their tab. */
Strings prose_wrap(Arena *arena, const char *text, int width, bool ascii);
