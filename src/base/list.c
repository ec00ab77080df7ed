#include "base/list.h"

#include <math.h>
#include <string.h>

void *list_reserve(Arena *arena, void *items, int count, int *capacity, size_t size)
{
    if (count < *capacity)
        return items;
    const bool borrowed = count > *capacity; /* a list laid over an array that is not its own */
    *capacity = count ? 2 * count : 4;
    if (borrowed)
        return memcpy(arena_alloc(arena, *capacity, size), items, count * size);
    return arena_grow(arena, items, count * size, *capacity * size);
}

void strings_append(Arena *arena, Strings *list, const char *const *texts, int count)
{
    LIST_APPEND(arena, *list, texts, count);
}

int list_find_named(const char *const *first, int count, size_t stride, const char *wanted)
{
    for (int i = 0; i < count; i++)
        if (strcmp(first[i * (stride / sizeof *first)], wanted) == 0)
            return i;
    return -1;
}

int strings_find(Strings strings, const char *text)
{
    return list_find_named(strings.items, strings.count, sizeof *strings.items, text);
}

bool words_include(const char *word, const char *const *words)
{
    while (*words && strcasecmp(word, *words) != 0)
        words++;
    return *words;
}

int integers_find(Integers integers, int wanted)
{
    for (int i = 0; i < integers.count; i++)
        if (integers.items[i] == wanted)
            return i;
    return -1;
}

int numbers_order(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

int strings_order(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

int integers_order(const void *a, const void *b)
{
    const int x = *(const int *)a, y = *(const int *)b;
    return (x > y) - (x < y);
}

/* A number and its index, both as doubles. */
static int pairs_order(const void *a, const void *b)
{
    const int first = numbers_order(a, b);
    return first ? first : numbers_order((const double *)a + 1, (const double *)b + 1);
}

Integers numbers_ranked(Arena *arena, const double *values, int count)
{
    Arena *scratch = arena_new();
    double *pairs = NEW_ARRAY(scratch, double, 2 * (size_t)count + 1);
    size_t known = 0;
    for (int i = 0; i < count; i++) {
        pairs[2 * known] = values[i];
        pairs[2 * known + 1] = i;
        known += !isnan(values[i]);
    }
    qsort(pairs, known, 2 * sizeof *pairs, pairs_order);
    Integers order = {NEW_ARRAY(arena, int, known), (int)known, (int)known};
    for (size_t i = 0; i < known; i++)
        order.items[i] = (int)pairs[2 * i + 1];
    arena_free(scratch);
    return order;
}
