/* Cuts a cell into slices in which a formula of age is smooth enough for a rule of three points. */
#pragma once

#include "model/model.h"
#include "solve/numeric/numeric.h"

/* Of its jumps and corners, the lowest points of its squares and the quadrants of its sines. */
JumpFinder breaks_new(Arena *arena, const Scenario *scenario, const Expr *formula);

/* The first break after `from`, or else `to`. Once the scenario's time is up, none may be found. */
double breaks_next(const JumpFinder *breaks, const Scenario *scenario, double from, double to);

/* The smooth pulses along the age. Both are NULL if there can be none. */
typedef struct {
    Features *narrow; /* too narrow for a whole cell */
    Features *strict; /* for a part of one that a break cuts off, which halving may not change */
} Pulses;

Pulses pulses_new(Arena *arena, const Scenario *scenario, const Expr *formula);

/* Cuts one cell, once it meets a pulse, finely enough for a rule of two or three points. */
typedef struct {
    Pulses pulses;
    const double *values; /* of the other slots */
    double length;        /* of the cell */
    bool met_pulse;
    double stretch_end;
    int slices_left; /* up to there */
} Slicer;

/* The end of the slice that starts at `from`, where the next break is at `to`. */
double slicer_next(Slicer *slicer, double from, double to);

/* What counts as rounding there. */
double breaks_slack(double from, double to);
