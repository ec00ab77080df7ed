/* Which choice is meant by "4", "(4)", "d", "stable focus" or "4. A stable focus". */
#pragma once

#include "base/base.h"

typedef struct {
    int index;           /* -1 if there is a refusal */
    int rival;           /* for a digit alone, another choice whose text it is; or -1 */
    const char *refusal; /* what to type instead, or NULL */
} TypedChoice;

TypedChoice typed_choice_read(Arena *arena, const char *typed, Strings choices);

/* Whether some choice's text is the number of another. */
bool typed_choice_has_rivals(Arena *arena, Strings choices);
