/* The geometry that cells and SVG share. Results are in the units of a Frame. */
#pragma once

#include "plot/axis.h"

/* Two axes, and where their ends lie on the screen or the page, on which y runs downwards. */
typedef struct {
    Axis x, y;
    double left, right, bottom, top;
} Viewport;

Point frame_place(const Viewport *frame, Point data);
bool frame_holds(const Viewport *frame, Point data);

/* The nearest place within the frame. What a log axis cannot show goes to its low end. */
Point frame_confine(const Viewport *frame, Point data);

typedef LIST(Points) Runs;

/* The unbroken pieces of a line inside the frame, without points closer together than `grain`. */
Runs shape_line(Arena *arena, const Viewport *frame, Points line, double grain);

typedef struct {
    Point at, heading; /* the heading is of length 1 */
} Pointer;

typedef LIST(Pointer) Pointers;

/* Places along a run: after `first`, then every `spacing`. A unit of y is `aspect` units long. */
Pointers shape_along(Arena *arena, Points run, double first, double spacing, double aspect);
double shape_length(Points run, double aspect);

/* The arrows of a series; for a field, those nearest to a lattice of the given spacing. */
Pointers shape_arrows(Arena *arena, const Viewport *frame, const Series *series, Point spacing,
                      double aspect);

/* Whether a labelled line must carry marks, because one of another colour has the same stroke. */
bool shape_needs_marks(const Figure *panel, const Series *series);

/* How many bands of its colour lie under this one. */
int shape_band_depth(const Figure *panel, const Series *series);

/* The range of a shading's values, from 0 unless some are negative. */
Range shape_shading_range(const Shading *shading);

/* The series that the legend lists: labelled, not empty, no guides, and each label once. */
typedef LIST(const Series *) SeriesList;
SeriesList shape_legend(Arena *arena, const Figure *panel);

/* Whether all panels have the same horizontal axis, so that one set of ticks serves. */
bool shape_shares_x(const Figure *figure);
