/* The inside of one panel's axes, in cells. */
#pragma once

#include "plot/cells.h"
#include "plot/shape.h"

#include <math.h>

typedef struct {
    Arena *scratch;
    Cells *cells;
    Rect area;      /* the axes run through its first column and its last row */
    Viewport frame; /* through the centres of the area's outer cells */
    const Figure *panel;
} Canvas;

static inline int column_of(Point at)
{
    return (int)floor(at.x + 0.5);
}

static inline int row_of(Point at)
{
    return (int)floor(at.y + 0.5);
}

/* The parts of canvas_draw(). */
void canvas_shading(const Canvas *canvas);
void canvas_band(const Canvas *canvas, const Series *series);
void canvas_bars(const Canvas *canvas, const Series *series);
void canvas_label_guide(const Canvas *canvas, const Series *series);

/* A length for the horizontal axis, from two thirds of `most` up, at which the panel's bars are
 * evenly spaced in whole columns, and if possible equally wide; 0 if there is none. */
int canvas_even_length(const Figure *panel, int most);

/* Beside its point if a mark is there; otherwise centred on it, as the name of a region. */
void canvas_annotate(const Canvas *canvas, const Annotation *annotation);

/* How much would be lost under `width` cells; -1 if they are not all inside the axes, or if they
 * would cover a mark or touch a word. */
int canvas_clutter(const Canvas *canvas, int column, int row, int width);

/* All series and annotations, over the haunting series of `ghost`, which may be NULL. */
void canvas_draw(const Canvas *canvas, const Figure *ghost);
