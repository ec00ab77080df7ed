/* What the commands that analyse a model print in the same way. */
#pragma once

#include "cli/command.h"
#include "model/model.h"
#include "plot/plot.h"

/* Wraps `text` to `width`, with the first line and the others indented as given. */
void result_print_wrapped(const Call *call, const char *text, int width, int first, int others);

/* After a blank line, each as a wrapped sentence; nothing if there are none. */
void result_print_notes(const Call *call, Strings notes);

void result_print_figure(const Call *call, const Figure *figure, int width, int height);

/* Six digits, or "-" for what does not exist, or "unbounded". */
const char *result_number(Arena *arena, double value);

json_t *result_json_texts(Strings texts);

/* The names of the variables; and an object that gives each its value, at[0] first. */
json_t *result_json_variables(const Model *model);
json_t *result_json_state(const Model *model, const double *at);
