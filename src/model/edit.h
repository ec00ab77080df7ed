/* A model's formulas as lines that can be typed over. The file is never changed. */
#pragma once

#include "model/types.h"

typedef struct {
    int section, entry; /* in model->ini */
    const char *group;  /* "adult" for a line of [stage adult]; or "" */
    const char *text;   /* "dN/dt = r*N" */
} ModelLine;

typedef LIST(ModelLine) ModelLines;

ModelLines model_lines(Arena *arena, const Model *model);

/* The model with `typed` in place of `line`, which empty text removes. With no `line`, it gains an
 * equation, a parameter or a definition. It shares the old model's memory. NULL on failure. */
const Model *model_edit(Arena *arena, const Model *model, const ModelLine *line, const char *typed,
                        Problems *problems);
