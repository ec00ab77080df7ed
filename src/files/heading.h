/* What a column's heading says about it, in English and a few other languages. */
#pragma once

#include "base/base.h"

typedef enum {
    HEADING_UNKNOWN,
    HEADING_TIME,
    HEADING_ID,        /* row, index */
    HEADING_REPLICATE, /* rep, flask: repeats of one experiment */
    HEADING_PLACE,     /* site, pond: may or may not be repeats */
    HEADING_SERIES,    /* species, variable: never repeats */
    HEADING_REMARK,
    HEADING_SPREAD,    /* sd, se, sample size */
    HEADING_COVARIATE, /* temperature, pH */
    HEADING_DERIVED,   /* log, change, cumulative */
    HEADING_MEAN,
    HEADING_COUNT /* count, density, population */
} HeadingKind;

typedef struct {
    HeadingKind kind;
    Strings words;     /* in lower case and without accents; "FlaskB_2" has just "flask" */
    const char *stem;  /* the words, joined: replicates share it */
    const char *plain; /* the same with the indices: "flask b 2" */
    bool indexed;      /* it has a number, or ends in a lone letter */
    bool pure;         /* every word is of its kind: "day number", but not "day length" */
    bool foreign;      /* a word is known, and is not English */
} Heading;

Heading heading_read(Arena *arena, const char *text);

/* The heading without its unit: "time (h)" gives "time". */
const char *heading_name(Arena *arena, const char *text);

/* Whether it names a column that tells rows apart and measures nothing. */
bool heading_is_label(const Heading *heading);

bool heading_has(const Heading *heading, HeadingKind kind);

/* Whether one of its words, or the singular, is in a list such as " mean total ". */
bool heading_says(const Heading *heading, const char *list);

/* These take words as in Heading.words. */
HeadingKind heading_word_kind(const char *word);
bool heading_word_is_in(const char *word, const char *list);
