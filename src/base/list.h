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

/* Pushes the first `length` items of an array. */
#define LIST_APPEND(arena, list, array, length)                                                    \
    for (int appended = 0; appended < (length); appended++)                                        \
    LIST_PUSH(arena, list, (array)[appended])

/* Pushes several texts, such as a row of a table. */
#define STRINGS_PUSH(arena, list, ...)                                                             \
    strings_append(arena, &(list), (const char *[]){__VA_ARGS__},                                  \
                   COUNT_OF(((const char *[]){__VA_ARGS__})))

/* Past the last item. An empty list's NULL may not even have 0 added to it. */
#define LIST_END(list) ((list).count > 0 ? (list).items + (list).count : (list).items)

#define LIST_LAST(list) ((list).items[(list).count - 1])

typedef LIST(double) Numbers;
typedef LIST(int) Integers;
typedef LIST(const char *) Strings;

/* Room for one item more. For LIST_PUSH. */
void *list_reserve(Arena *arena, void *items, int count, int *capacity, size_t size)
    __attribute__((returns_nonnull));

void strings_append(Arena *arena, Strings *list, const char *const *texts, int count);

/* The index of the first that is equal, or -1. */
int strings_find(Strings strings, const char *text);
int integers_find(Integers integers, int wanted);

/* The same for items that have a `name`. */
#define LIST_FIND_NAMED(list, wanted)                                                              \
    ((list).count                                                                                  \
         ? list_find_named(&(list).items->name, (list).count, sizeof *(list).items, wanted)        \
         : -1)
int list_find_named(const char *const *first, int count, size_t stride, const char *wanted);

/* In any case. `words` ends in NULL. */
bool words_include(const char *word, const char *const *words);

/* qsort(), which must not be given the NULL of an empty list. */
#define LIST_SORT(list, order)                                                                     \
    ((list).count > 1 ? qsort((list).items, (list).count, sizeof *(list).items, order) : (void)0)

/* Orders for it. */
int numbers_order(const void *a, const void *b);
int integers_order(const void *a, const void *b);
int strings_order(const void *a, const void *b);

/* The indices of the values that are not NAN, from the least up. Ties keep their order. */
Integers numbers_ranked(Arena *arena, const double *values, int count);
