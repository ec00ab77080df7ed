/* A sketch in the making, and the keys that draw it. */
#pragma once

#include "lesson/lesson.h"
#include "tui/frame.h"
#include "tui/keys.h"

typedef struct {
    const Sketch *sketch; /* NULL unless one is being drawn */
    Drawing drawing;
    int chosen;
    int drawn;    /* a curve's heights from here on follow the pen */
    Point cursor; /* for placing equilibria, as shares of the axes */
} Sketchpad;

Sketchpad sketchpad_new(const Sketch *sketch);

/* False if the key is not for it. */
bool sketchpad_key(Sketchpad *pad, Key key);

void sketchpad_draw(const Sketchpad *pad, Frame *frame, Rect place);

/* What is in hand, in words. */
const char *sketchpad_prompt(Arena *arena, const Sketchpad *pad);

void sketchpad_add_keys(const Sketchpad *pad, const Frame *frame, Strings *keys);
