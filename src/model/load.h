/* Models from files (docs/models.md) and from typed equations. Failure is NULL, with every
 * problem reported. */
#pragma once

#include "model/types.h"

/* The model in the sections of `ini`. A lesson's sections may stand among them. */
const Model *model_load(Arena *arena, const Ini *ini, Problems *problems);

/* The same, with unknown and repeated sections reported too. */
const Model *model_read(Arena *arena, const Ini *ini, Problems *problems);

/* The sections of model and lesson files, for ini_check_sections(). */
extern const char *const model_sections[];

/* Whether the path names an XPPAUT file; and the model in the text of one. */
bool model_is_xpp(const char *path);
const Model *model_parse_xpp(Arena *arena, const char *path, const char *text, Problems *problems);

/* A model file of either kind. */
const Model *model_read_file(Arena *arena, const char *path, Problems *problems);

/* A catalogue name or a path; `beside` is as for library_find(). */
const Model *model_open(Arena *arena, const Library *library, Span name, const char *beside,
                        Problems *problems);

enum { TYPED_MAX_LINES = 1000 };

/* From lines such as "N' = rN", "r = 0.5", "N = 10", "t = 0..50" and "F = a + b x". Each of
 * `names` that the lines do not define becomes a parameter of value 1, as a placeholder. */
const Model *model_type(Arena *arena, Spans lines, Strings names, Problems *problems);

/* The same beside a table. If the lines have no dynamics, its `columns` are placeholders too. */
const Model *model_type_beside(Arena *arena, Spans lines, Strings names, Strings columns,
                               Problems *problems);

/* The names that the lines read and do not define, for model_type(). `*has_value` tells whether
 * they give any parameter a value. */
Strings model_open_names(Arena *arena, Spans lines, bool *has_value);

/* Adds the lines in a typed or pasted text, which semicolons, commas or line breaks part. */
void model_split_lines(Arena *arena, Span text, Spans *lines);

/* Whether `text` is a typed line, rather than the name of a model or a file. */
bool model_is_line(Span text);

/* Whether `text` holds an equation, such as dN/dt = ..., N' = ... or N(t+1) = ... */
bool model_is_equation(Span text);

/* Whether `ini` holds any dynamics or definitions. */
bool model_is_in(const Ini *ini);
