/* The honest readings of a typed number: "6,93", "about 2 billion", "t = ln(2)/0.1 years". They do
 * not depend on the key, so nothing here can give it away. */
#pragma once

#include "lesson/amount.h"
#include "lesson/statement.h"

TypedNumber typed_number_read(Arena *arena, const char *typed, const Wording *wording);
