/* A study's data as points on a view's axes. */
#pragma once

#include "view/view.h"

/* The rows that tell both formulas, which have no queries: because a column is the formula, or
 * because there is a column for every variable in it. Replicates come one after another. */
Points overlay_points(Study *study, const Observations *data, const Expr *x, const Expr *y);

/* Adds them, if there are any, as data of the given colour. */
void overlay_add(Arena *arena, Figure *figure, Points points, const char *label, int colour);

/* For a figure whose view has drawn no data: the columns whose headings name its axes, such as
 * "age" or "h"; or on the axes N(t) and N(t+1) of a map, each count against the one before. */
void overlay_by_headings(Study *study, Figure *figure);

/* The columns with these headings against each other; none if either is missing, or NULL. */
Points overlay_columns(Study *study, const char *x, const char *y);
