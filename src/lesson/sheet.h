/* One step, worked out for one student. */
#pragma once

#include "lesson/board.h"
#include "lesson/variant.h"

/* The plot's place on a screen of 80x24. */
enum { SHEET_PLOT_WIDTH = 41, SHEET_PLOT_HEIGHT = 18 };

typedef struct {
    Arena *arena;
    const Lesson *lesson;
    const Step *step;
    Study *study; /* with the step's own values: the text and the key come from it */
    Board board;
    const char *title, *text, *ask; /* laid out as by prose_text(); "" if not given */
    Strings choices;                /* shuffled */
    Integers order; /* for each choice, its mistake; or -1, -2 ... for the right ones */
    Strings lines;  /* of a derivation: its start, and the student's so far */
    const struct Sketch *sketch; /* see sketch_of() */
} Sheet;

/* NULL if a number in it cannot be computed. */
Sheet *sheet_open(Variant *variant, int index, Error *error);
void sheet_close(Sheet *sheet); /* NULL is fine */

/* The step's `explain`; for a goal, with the sliders' values. NULL on failure. */
const char *sheet_explanation(Sheet *sheet, Error *error);

/* The lines of the step's `working`, as prose; "" if it has none. NULL on failure. */
const char *sheet_working(Sheet *sheet, Error *error);
