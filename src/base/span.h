/* A piece of a user's text that remembers where it came from, so that errors can point at it. */
#pragma once

#include "base/list.h"

typedef struct {
    const char *file; /* NULL for text that was typed */
    const char *key;  /* shown before the text as "key = ", or NULL */
    const char *text; /* the whole value, terminated */
    const int *lines; /* the file's line for each line of `text`, or NULL */
} Origin;

typedef struct {
    const char *start, *end; /* both NULL for a value that was not given */
    const Origin *origin;
} Span;

typedef LIST(Span) Spans;

/* For printf: "%.*s", SPAN_ARGS(span) */
#define SPAN_ARGS(span) (int)((span).end - (span).start), (span).start

Span span_of(Arena *arena, const char *typed);
Span span_part(Span span, const char *start, const char *end); /* trimmed; empty if start > end */
char *span_text(Arena *arena, Span span);
bool span_empty(Span span);
int span_line(Span span); /* 0 if unknown */

/* Whether the span is `word`, in any case. */
bool span_is(Span span, const char *word);

/* Cuts at the first `mark` outside brackets. A mark made of letters must stand as a word, in any
 * case. Without a mark: false, `before` is the whole span and `after` is empty. */
bool span_cut(Span span, const char *mark, Span *before, Span *after);

/* The non-empty items between commas outside brackets. */
Spans span_items(Arena *arena, Span span);

/* `text` in the span's place, with its file and lines. It has no more lines than the span. */
Span span_replace(Arena *arena, Span span, const char *text);

/* Drops a trailing " ; ..." or " # ..." from each line. Not for prose. */
Span span_uncomment(Arena *arena, Span span);
