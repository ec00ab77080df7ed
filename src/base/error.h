/* The one way to report errors: fill an Error and return false (or NULL).
 * Readers of files go on after an error and collect them all in Problems. */
#pragma once

#include "base/span.h"

/* For callers that act on the cause. Nothing may read a message, which will be translated. */
typedef enum {
    ERROR_GENERAL,
    ERROR_UNKNOWN_NAME,
    ERROR_OVERDUE,   /* the work ran out of time, so another try would be as slow */
    ERROR_UNREADABLE /* the system would not give a file's bytes, which may well be sound */
} ErrorCode;

typedef struct {
    ErrorCode code;
    char file[512]; /* empty if none */
    int line;       /* 0 if none */
    bool warning;
    char message[512];
    char excerpt[320]; /* the offending text, or empty */
    int caret;         /* a byte offset into the excerpt */
} Error;

/* These three always return false. A message starts in lower case and has no full stop. */
#define fail(error, ...) (error_set(error, NULL, 0, __VA_ARGS__), false)
#define fail_in(error, file, line, ...) (error_set(error, file, line, __VA_ARGS__), false)
#define fail_at(error, span, ...) (error_set_at(error, span, __VA_ARGS__), false)

void error_set(Error *error, const char *file, int line, const char *format, ...) PRINTF_LIKE(4, 5);
void error_set_at(Error *error, Span span, const char *format, ...) PRINTF_LIKE(3, 4);

/* Gives its code to an error that has just been set. Always false. */
static inline bool error_mark(Error *error, ErrorCode code)
{
    error->code = code;
    return false;
}

/* Points an error that has no place yet at `span`. */
void error_locate(Error *error, Span span);

/* "file:line: message", then the excerpt over a caret. Safe for a terminal; no final newline. */
char *error_text(Arena *arena, const Error *error, bool ascii);

enum { PROBLEMS_MAX = 100 };

typedef struct {
    Arena *arena;
    LIST(Error) list; /* the first PROBLEMS_MAX, without repeats */
    int errors;       /* every one reported, warnings aside */
} Problems;

void problems_add(Problems *problems, const Error *error);
void problems_add_at(Problems *problems, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
void problems_warn_at(Problems *problems, Span span, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts each file's problems in the order of its lines. */
void problems_sort(Problems *problems);
