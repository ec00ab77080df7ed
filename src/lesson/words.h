/* Typed text as a row of words, to be looked up in lists. */
#pragma once

#include "base/base.h"

typedef enum { WORD_LETTERS, WORD_DIGITS, WORD_SIGN } WordKind;

typedef struct {
    WordKind kind; /* a run of letters, a run of digits, or any one other character */
    const char *start, *end;
    const char *key; /* in lower case and without accents; α is "alpha", and ² is "2" */
} Word;

typedef LIST(Word) Words;

/* The text with one kind of space, of minus sign and of apostrophe, with ½ and full-width digits
 * in ASCII, and without what may enclose or end an answer: quotes, $...$, a full stop. */
char *words_tidy(Arena *arena, const char *text);

Words words_of(Arena *arena, const char *text);

/* Those from `first` up to but not including `end`. */
Words words_part(Words words, int first, int end);
char *words_text(Arena *arena, Words words);

/* How many words, from `at` on, make the longest entry of `list`; 0 if none does. A list is keys
 * with a bar between entries: "percent|per cent|%". `at` may lie outside the row. */
int words_match(Words words, int at, const char *list);

/* Where an entry of `list` first stands, or -1. */
int words_find(Words words, const char *list);

/* 1 for a bracket that opens, -1 for one that closes, or else 0. */
int word_nesting(const Word *word);
