/* What several views draw in the same way. */
#pragma once

#include "view/view.h"

/* An axis label for a formula: "N, population", or the formula itself. */
const char *view_label(Arena *arena, const Model *model, const Labelled *what);

/* The mark of an equilibrium. */
Mark view_mark(const Equilibrium *equilibrium);

/* A variable or parameter as a formula to draw. */
Labelled view_slot(Arena *arena, const Model *model, int slot);

/* The slot that `what` merely names, or -1. */
int view_slot_of(const Labelled *what);

/* The short name of a formula, for a legend: its own label, or else as it was written. */
const char *view_name(Arena *arena, const Labelled *what);

/* "N", "N, θ = 2", "θ = 2" or NULL, from names that may be NULL. */
const char *view_join_names(Arena *arena, const char *first, const char *second);

/* Adds a note unless it is there already. */
void view_note(Arena *arena, Figure *figure, const char *note);

/* One of the studies that a view draws side by side. */
typedef struct {
    Study *study;
    const char *label; /* NULL where there is nothing to tell it from */
} ComparedStudy;

typedef LIST(ComparedStudy) ComparedStudies;

/* One for each value of `compare`; without it, `study` itself. */
bool view_compared(Study *study, const ViewSpec *spec, ComparedStudies *variants, Error *error);

/* `study` from another start. The tuple's values go to `slots`, or if that is NULL to the
 * variables in order. */
Study *view_started(Study *study, const Tuple *start, const int *slots, Error *error);

/* Widens `extent` to the spec's horizontal guides and points. */
bool view_take_in_guides(Study *study, const ViewSpec *spec, Range *extent, Error *error);

/* Closes the open ends of `axis` with the ends of `range`, where those are numbers that the axis
 * can show. */
void view_suggest(Axis *axis, Range range);

/* Marks an equilibrium at `at`. The legend gives its `kind`, or if that is NULL its stability. */
void view_add_equilibrium(Arena *arena, Figure *figure, Point at, Mark mark, const char *kind);

/* Whether study_equilibria() applies to this model. */
bool view_has_equilibria(const Model *model);

/* Whether `formula` reads a slot whose value differs among the variants. */
bool view_varies(ComparedStudies variants, const Expr *formula);

/* The least and the greatest value of a variable at any equilibrium; NAN if none is known. */
bool view_sights(ComparedStudies variants, int slot, Range *sights, Error *error);

/* Frames the axis of a variable by its range; or, if it has none or the numbers have been moved so
 * far that the `sights` are lost in it, around those. */
void view_frame_variable(Axis *axis, const Scenario *scenario, int slot, Range sights);

/* Notes the values of time and of the variables, other than two, that `formula` reads. */
void view_note_held(const Study *study, const Expr *formula, int first, int second, Figure *figure);

/* Notes "equilibria for S + I = 500", and any start that counts there though nobody gave it. */
void view_note_totals(const Study *study, const Conserved *within, Figure *figure);

/* The study's equilibria; or, where that search did not settle what lies in the `ranges` of these
 * `count` variables, those of a search there. NULL on failure. */
const Equilibria *view_equilibria(Study *study, const int *slots, const Range *ranges, int count,
                                  Error *error);

/* A column's heading as words, "body mass" for "body_mass", unless it is one of the model's names.
 */
const char *view_heading(Arena *arena, const Model *model, const char *heading);
