/* What has been worked out for each node, so that a shared branch is visited once. */
#pragma once

#include "expr/tree.h"

typedef struct {
    const Expr *node;
    const void *result;
} MemoEntry;

/* Zeroed but for its arena, it is empty. */
typedef struct {
    Arena *arena;
    MemoEntry *entries;
    size_t count, capacity;
} Memo;

const void *memo_get(const Memo *memo, const Expr *node); /* NULL if not there */
void memo_put(Memo *memo, const Expr *node, const void *result);
