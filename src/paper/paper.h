/* Lessons on paper, as HTML. */
#pragma once

#include "lesson/lesson.h"

typedef struct {
    const char *student; /* whose numbers */
    bool named;          /* the sheet bears that name, and otherwise a blank for one */
    bool answers;        /* the key, in place of room to work */
    bool ascii;
} WorksheetOrder;

/* A whole page; or NULL, if the lesson is at fault or the library has no style sheet. */
const char *worksheet_page(Arena *arena, const Library *library, const Lesson *lesson,
                           WorksheetOrder order, Error *error);
