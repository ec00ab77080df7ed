/* The course's fits, for tests and benchmarks. The expected values are SciPy's, on closed forms
 * where there are any. */
#pragma once

#include "solve/study/study.h"

typedef struct {
    const char *name;
    const char *model; /* as for test_study(), with a reasonable guess */
    const char *data, *free;
    double values[6], rss;
    const char *typed, *columns; /* the same on a command line, with no guess */
} KnownFit;

/* Ends in one without a name. */
extern const KnownFit known_fits[];

/* A study with data: the name of a table in assets/data, or its text. `free` is like "r, K". */
Study *test_data_study(const char *model, const char *data, const char *free);

/* A study whose every guess is ten times too large (bit j of `pattern` set) or too small. */
Study *test_far_guess(const KnownFit *known, unsigned pattern);
