/* Figures and signs as people and countries write them, respelt for expr_parse(). The text has
 * been through words_tidy(). */
#pragma once

#include "lesson/unit.h"

typedef struct {
    const char *text;
    DecimalMark mark; /* what it takes for the decimal mark, if that makes a difference */
} NumeralSpelling;

/* Fills `ways` with the one or two that the marks allow, the point's first: 1,500 is 1500 or 1.5.
 * Also mends "3 1/3", "ln2", "Ln", and a dot for times; with `x_is_times`, that letter too. */
int numerals_respell(Arena *arena, const char *text, bool x_is_times, NumeralSpelling ways[2]);

/* "three quarters" as "3/4" and "two thousand" as "2 thousand", where such words start at `at`.
 * Returns how many words that took, or 0. */
int numerals_from_words(Arena *arena, Words words, int at, const char **figure);

/* How finely a figure is given. */
typedef struct {
    int digits;  /* significant ones; 0 if it is arithmetic, or zero */
    bool padded; /* it ends in zeros that may only fill places */
} Precision;

Precision numerals_precision(const char *respelt);

/* Half a unit in the last digit of `value`, which was given so finely; 0 for arithmetic. */
double numerals_leeway(double value, Precision precision);

/* Whether two values differ only by the last bits of arithmetic. */
bool numerals_equal(double a, double b);
