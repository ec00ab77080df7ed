/* Numbers as text. Only LC_CTYPE ever follows the locale, so the decimal mark is always a point. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double lo, hi;
} Range;

/* Of one: a count that falls this short of a whole number, as 0.29 * 100 does, is that number. */
#define WHOLE_SLACK 1e-9

/* Returned by value, so that number_text(x, 4).text can stand in a printf. */
typedef struct {
    char text[40];
} NumberText;

/* For people: at most `digits` significant digits, whole numbers below 1e7 in full, "1.5e-9" and
 * "2e12" beyond, no "-0". */
NumberText number_text(double value, int digits);

/* For files: the shortest text that reads back as the same number. */
NumberText number_exact(double value);

/* The whole of `text` as one finite decimal number. */
bool number_read(const char *text, double *value);

/* The least of 1, 2 or 5 times a power of ten that is at least `size`, which is positive. */
double number_round_step(double size);

/* Uniform in 0..1, from a seed that it advances. Students' numbers come from it, so the sequence
 * (SplitMix64) must never change. */
double number_random(uint64_t *seed);
