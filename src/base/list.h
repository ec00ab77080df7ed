/* The one growable array. A zeroed list is empty; pushing may move its items. */
#pragma once

#include "base/arena.h"

#include <stdlib.h>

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

/* The index of the first that is equal, or -1. */
int strings_find(Strings strings, const char *text);
int integers_find(Integers integers, int wanted);

/* qsort(), which must not be given the NULL of an empty list. */
#define LIST_SORT(list, order)                                                                     \
    ((list).count > 1 ? qsort((list).items, (list).count, sizeof *(list).items, order) : (void)0)

/* Orders for it. */
int numbers_order(const void *a, const void *b);
int strings_order(const void *a, const void *b);
