/* One panel of a figure in cells: its labels, key and axes around a canvas, or its table. */
#pragma once

#include "plot/render.h"

typedef struct {
    Arena *scratch;
    Cells *cells;
    Rect place;
    const Figure *figure; /* the first panel */
    const Figure *panel, *ghost;
    const char *x_label; /* may be another panel's */
    bool bare;           /* the panel below labels the horizontal axis */
    int margin;          /* the least width of the tick labels, to line up with other panels */
} PanelLayout;

/* The width of the vertical axis's tick labels. */
int panel_margin(const PanelLayout *panel);

PlotMap panel_draw(const PanelLayout *panel);

/* A table's own height, and the table. */
int panel_table_height(const FigureTable *table);
PlotMap panel_draw_table(const PanelLayout *panel);
