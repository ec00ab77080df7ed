/* What a student draws before the plot is shown: a few marks that can each be moved or turned. */
#pragma once

#include "lesson/sheet.h"

enum { SKETCH_MAX_MARKS = 12, SKETCH_COLUMNS = 9 };

/* A drawing. A height, a place, or a direction with components of 1, -1, or 0 if not yet given. */
typedef struct {
    Point marks[SKETCH_MAX_MARKS];
    int count;
} Drawing;

typedef struct Sketch {
    SketchForm form;
    const Figure *ground;           /* the axes, and whatever is not kept back */
    Point places[SKETCH_MAX_MARKS]; /* of the arrows, or the x of each height */
    Strings names;                  /* of those places, for arrows */
    Drawing truth;
    const char *how; /* to type it */
} Sketch;

/* Worked out once, and kept in the sheet. NULL if the lesson is at fault. */
const Sketch *sketch_of(Sheet *sheet, Error *error);

/* Nothing drawn yet. */
Drawing sketch_blank(const Sketch *sketch);

/* The ground with the drawing on it, unless that is of arrows. */
Figure *sketch_figure(Arena *arena, const Sketch *sketch, const Drawing *drawing);

const char *sketch_typed(Arena *arena, const Sketch *sketch, const Drawing *drawing);
