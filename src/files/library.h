/* Where lessons, models, data and configuration are found. */
#pragma once

#include "base/base.h"

typedef enum { SHELF_LESSONS, SHELF_MODELS, SHELF_DATA, SHELF_CONFIGS } Shelf;

typedef struct {
    Strings folders; /* searched in order: --course, POPTUTOR_PATH, then the built-in course */
} Library;

/* `course` may be NULL. The built-in folder is found relative to the executable. */
bool library_open(Arena *arena, const char *course, Library *library, Error *error);

/* The path of `name`, with or without its ending, or NULL. The folder of the file `beside`, if
 * that is not NULL, is searched first. A lesson never hides a model of the same name. */
const char *library_find(Arena *arena, const Library *library, Shelf shelf, const char *name,
                         const char *beside);

/* Every path on a shelf, by name; a file hides a later one of the same name. */
Strings library_list(Arena *arena, const Library *library, Shelf shelf);

/* " (did you mean 'logistic'?)", or "". */
const char *library_suggest(Arena *arena, const Library *library, Shelf shelf, const char *name);
