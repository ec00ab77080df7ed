/* Where formulas jump or have a corner. */
#pragma once

#include "expr/expr.h"

/* An operation breaks where `argument` changes sign, or for a stair where its whole part changes.
 */
typedef struct {
    const Expr *argument;
    bool is_stair;
} Break;

enum { MOST_BREAKS = 2 };

/* Those of this node's own operation. Returns how many. */
int jumps_of_node(Arena *arena, const Expr *node, Break breaks[MOST_BREAKS]);

/* Adds whole-numbered formulas, the signs, of which one changes at each break of `formula` as the
 * two slots move together. They may be the same slot. */
void jumps_add_signs(Arena *arena, const Expr *formula, int age_slot, int time_slot, Exprs *signs);

/* Watches signs along a line. Set any other varying slots in machine.registers. */
typedef struct {
    Machine machine;
    int count;
    double *first, *probe;
} JumpFinder;

JumpFinder jump_finder_new(Arena *arena, Exprs signs, int varying, const double *values);

/* The age is x, and the time is born + pace x. */
typedef struct {
    int age_slot, time_slot; /* the time's is -1 if it stands still */
    double born, pace;
    double blur, relative_blur; /* in x: breaks this near to each other, or to an end, are one */
    const double *looks;        /* ascending shares of the way at which to look, before its end */
    int look_count;
} JumpLine;

/* The first break after `from`, or else `to`. It misses only a sign that changes and changes back
 * between two looks. */
double jump_finder_next(const JumpFinder *finder, const JumpLine *line, double from, double to);
