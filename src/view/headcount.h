/* A census as the views by age show it. */
#pragma once

#include "view/view.h"

typedef struct {
    const Model *model;
    const Census *census;
    Integers groups; /* those to draw: all, or the stages that the spec's `y` names */
    double *totals;  /* of all groups, in each frame */
    bool in_shares;  /* as percentages of the total, since it changes too much for one scale */
} Headcount;

bool headcount_take(Study *study, const ViewSpec *spec, const ViewContext *context, CensusPlan plan,
                    Headcount *headcount, Error *error);

/* What to draw for `count` individuals in a bin: per unit of age unless it is a whole class. */
double headcount_height(const Headcount *headcount, const AgeGroup *group, int frame, int bin,
                        double count);

/* The same for the census's own count. */
double headcount_at(const Headcount *headcount, const AgeGroup *group, int frame, int bin);

/* What those heights measure. */
const char *headcount_unit(const Headcount *headcount);

/* The ages that a bin covers on an axis, where a whole class is centred on its number. */
Range headcount_bin(const Headcount *headcount, const AgeGroup *group, int bin);

/* Names the axis, and closes its open ends. */
void headcount_age_axis(const Headcount *headcount, const AgeGroup *group, Axis *axis);

/* Notes a census that stops short of the time span. */
void headcount_note(const Headcount *headcount, const Study *study, Figure *figure);

/* Hands out a figure and then further panels, each with the axes that were asked for or held. */
typedef struct {
    Arena *arena;
    Axis x, y;
    const Figure *held;
    Figure *first, *last;
} Panels;

Panels panels_open(Arena *arena, const ViewContext *context, Figure *figure);
Figure *panels_next(Panels *panels);
