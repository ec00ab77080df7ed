/* One figure among words, "about 1,2 milhão" or "a 2% drop", in the question's unit. */
#pragma once

#include "lesson/numerals.h"

#define ONE_NUMBER "Give one number only."

typedef struct {
    double value;  /* in the question's unit */
    double figure; /* as it was typed, before any scale or unit */
    Precision precision;
    /* NULL if this may be what was meant. Otherwise it is not what the text says, but a student
     * might mean it: if it alone is right, this asks for the answer again. */
    const char *doubt;
} NumberReading;

typedef struct {
    LIST(NumberReading) readings; /* the plainest first; none if there is a refusal */
    const char *refusal;          /* what to type instead, as whole sentences */
    bool has_unit;                /* the student gave one */
    const char *query;            /* if not NULL, said at no cost to any figure that is not right */
} TypedNumber;

TypedNumber amount_read(Arena *arena, Words typed, const Wording *wording);
