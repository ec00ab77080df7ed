/* A lesson's text as HTML. Whatever it holds stays text. */
#pragma once

#include "base/base.h"

/* `text` between two pieces of our own markup, with x^2 and e^(rt) set as powers. */
void html_add(Builder *out, const char *open, const char *text, const char *close);

/* Paragraphs, equations, rows and lists, from text laid out as by prose_text(). Sentences about
 * the keyboard mean nothing on paper, and are left out. */
void html_prose(Builder *out, const char *text);

/* One paragraph without those sentences, and with "Mark" for "Put the cursor on". It may come
 * back empty. */
const char *html_keyless(Arena *arena, const char *paragraph);

/* The same page in 7-bit characters. */
const char *html_seven_bit(Arena *arena, const char *page);
