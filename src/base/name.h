/* Names as people spell them. */
#pragma once

#include "base/list.h"

enum { NAME_MAX_BYTES = 64 };

/* One spelling for all the ways to write a name: α₁ and alpha1 both give "alpha1". Case stays. */
char *name_fold(Arena *arena, const char *name, size_t length);

/* The name as a textbook prints it: "alpha1" gives "α1". */
const char *name_pretty(Arena *arena, const char *name);

/* N for the italic 𝑁; any other character is returned as it is. */
int name_plain_letter(int codepoint);

/* The English name of a Greek letter, or NULL. */
const char *name_of_greek(int codepoint);

bool name_is_prime(int codepoint); /* the mark of N', as keyboards and word processors make it */
bool name_starts_with(int codepoint);
bool name_goes_on_with(int codepoint);
bool name_is_valid(const char *name);

/* " (did you mean 'K'?)" for the nearest of `known`, or "" if none is near. */
const char *name_suggest(Arena *arena, const char *typed, Strings known);
