/* The pieces of an SVG figure. Places are in pixels. */
#pragma once

#include "plot/render.h"
#include "plot/shape.h"

enum { SVG_SAMPLE_WIDTH = 26 };

/* `attributes` are ours and trusted; `text` is anyone's. */
void svg_text(Builder *out, Point at, const char *attributes, const char *text);

/* Roughly: the reader's browser chooses the font. */
double svg_text_width(const char *text);

/* In the emptiest of the four corners around `at` that lie inside the axes. */
void svg_label(Builder *out, const Viewport *frame, const Figure *panel, Point at,
               const char *text);

/* Beside its point if a mark is there; otherwise centred on it. */
void svg_annotate(Builder *out, const Viewport *frame, const Figure *panel, Annotation annotation);

/* Shading, series and annotations. */
void svg_draw_data(Builder *out, const Viewport *frame, const Figure *panel);

/* What stands for a series in the legend, centred on `at`. */
void svg_draw_sample(Builder *out, Point at, const Figure *panel, const Series *series);

/* A patch of shading, from 0 for none to 1. */
void svg_draw_shade(Builder *out, Point corner, Point size, double share);
