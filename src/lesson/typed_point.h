/* The readings of a typed point: "9.6, 331", "(9,6; 331)", "x = 875 thousand tonnes". */
#pragma once

#include "lesson/typed_number.h"
#include "plot/plot.h"

typedef struct {
    double x, y;       /* y is NAN if no height is needed */
    int cut;           /* tells apart the places at which the text was parted into x and y */
    const char *doubt; /* as for a number */
    Point figures;     /* as they were typed; y is NAN if none was */
    bool is_worked;    /* x is arithmetic, as "281 in 1934" and "10-20" are taken to be */
    bool is_labelled;  /* the student said which is which */
    bool is_loose;     /* only a space or "and" parts the two */
} PointReading;

typedef struct {
    LIST(PointReading) readings; /* the plainest first; none if there is a refusal */
    const char *refusal;
} TypedPoint;

/* `wordings` are those of the two axes. */
TypedPoint typed_point_read(Arena *arena, const char *typed, const Wording wordings[2],
                            bool needs_height);
