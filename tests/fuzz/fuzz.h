/* What the libFuzzer targets share. */
#pragma once

#include "files/file.h"

#include <gsl/gsl_errno.h>
#include <stdint.h>
#include <stdlib.h>

/* Each target defines this. It gets the input as the file reader would pass it on. */
static void try_text(Arena *arena, const char *text);

static inline void require(bool truth)
{
    if (!truth)
        abort();
}

/* A message must be fit for a terminal, whatever was in the file. */
static inline void require_safe(Arena *arena, const Error *error)
{
    require(error->message[0]);
    for (const char *at = error_text(arena, error, true); *at; at++)
        require((*at >= ' ' && *at < 0x7F) || *at == '\n');
}

static inline void require_all_safe(const Problems *problems)
{
    for (int i = 0; i < problems->list.count; i++)
        require_safe(problems->arena, &problems->list.items[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    gsl_set_error_handler_off();
    Arena *arena = arena_new();
    Error error;
    const char *text = file_decode(arena, "fuzz", (const char *)bytes, size, &error);
    if (text)
        try_text(arena, text);
    arena_free(arena);
    return 0;
}
