/* The names and nouns by which a student may speak of a quantity: "N1", "tumour". */
#pragma once

#include "lesson/words.h"

typedef struct {
    Strings names; /* folded by name_fold() */
    Strings nouns; /* the keys of words */
} Referent;

/* The name that starts at `at`, with any index, folded: "f2" for f₂. `length` gets its number of
 * words. "" and 0 if none starts there. */
const char *referent_name_at(Arena *arena, Words words, int at, int *length);

/* In any case. */
bool referent_has_name(const Referent *referent, const char *name);

/* Singular and plural are alike. */
bool referent_has_noun(const Referent *referent, const char *key);

/* Whether an answer names it: beside "=" or before "is", or by a noun that does not follow "per".
 */
bool referent_is_named(Arena *arena, const Referent *referent, Words answer);
