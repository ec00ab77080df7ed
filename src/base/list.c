#include "base/list.h"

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

int strings_find(Strings strings, const char *text)
{
    for (int i = 0; i < strings.count; i++)
        if (strcmp(strings.items[i], text) == 0)
            return i;
    return -1;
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
