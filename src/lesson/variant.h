/* One student's numbers for a lesson. */
#pragma once

#include "lesson/types.h"

typedef struct {
    const Lesson *lesson;
    uint64_t seed; /* for shuffling */
    double numbers[LESSON_MAX_NUMBERS];
    bool known[LESSON_MAX_NUMBERS]; /* a `let` is computed when its step is first reached */
    const Watch *watch;             /* over the studies made from it; or NULL */
} Variant;

/* The same for a student on every login, and not disturbed by edits to other draws. */
Variant variant_for(const Lesson *lesson, const char *student);

/* How many variants stand for all of them: every one if they are few, else a spread that has the
 * extremes. variant_numbered() gives each. */
int variant_count(const Lesson *lesson);
Variant variant_numbered(const Lesson *lesson, int index);

/* "r = 0.3, K = 400", or "" if nothing varies. */
const char *variant_text(Arena *arena, const Variant *variant);

/* A panel of a step with this student's numbers, or NULL. */
Study *variant_study(Arena *arena, Variant *variant, int step, int panel, Error *error);

/* `seed` mixed with `text`. */
uint64_t variant_mix(uint64_t seed, const char *text);

/* scenario_set(), which also knows the slot of `seed`. */
void variant_set(Scenario *scenario, int slot, double value);

/* The value of one of a lesson's formulas. False, at its place, if it is no finite number. */
bool variant_value(Study *study, Formula formula, double *value, Error *error);
