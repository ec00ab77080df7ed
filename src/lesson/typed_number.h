/* The honest readings of a typed number: "6,93", "about 2 billion", "t = ln(2)/0.1 years". They do
 * not depend on the key, so nothing here can give it away. */
#pragma once

#include "lesson/numerals.h"
#include "lesson/statement.h"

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
} TypedNumber;

TypedNumber typed_number_read(Arena *arena, const char *typed, const Wording *wording);
