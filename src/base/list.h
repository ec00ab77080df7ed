/* The one growable array. A zeroed list is empty; pushing may move its items. */
#pragma once

#include "base/arena.h"

#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */                   \
        int count, capacity;                                                                       \
    }

/* `list` is evaluated more than once. The value may be a compound literal. */
#define LIST_PUSH(arena, list, ...)                                                                \
    ((list).items =                                                                                \
         list_reserve(arena, (list).items, (list).count, &(list).capacity, sizeof *(list).items),  \
     (list).items[(list).count] = (__VA_ARGS__), (void)(list).count++)

#define LIST_LAST(list) ((list).items[(list).count - 1])

typedef LIST(double) Numbers;
typedef LIST(int) Integers;
typedef LIST(const char *) Strings;

/* Room for one item more. For LIST_PUSH. */
void *list_reserve(Arena *arena, void *items, int count, int *capacity, size_t size)
    __attribute__((returns_nonnull));

/* The index of `text`, or -1. */
int strings_find(Strings strings, const char *text);
