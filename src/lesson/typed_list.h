/* Several formulas in one answer: "0, K", "(0, 0) and (K, 0)", "[a, b], [c, d]". */
#pragma once

#include "lesson/sheet.h"

typedef LIST(Spans) SpanRows;

/* The items, in the groups that brackets or semicolons make; with neither there is one group. */
SpanRows typed_list_rows(Arena *arena, Span text);

/* One formula, read as a formula question would. NULL, with a sentence in `*refusal`. */
const Expr *typed_list_formula(Arena *arena, const Sheet *sheet, Span text, const char **refusal);

/* As a textbook would set it. */
const char *typed_list_shown(Arena *arena, const Sheet *sheet, const Expr *formula);

/* Rows of `columns` formulas within these brackets, if there are several to a row. With no sheet,
 * as they would be typed. */
const char *typed_list_text(Arena *arena, const Sheet *sheet, Exprs items, int columns,
                            const char *brackets);

/* An answer's items with their queries answered. False if the lesson is at fault. */
bool typed_list_resolve(Sheet *sheet, const Answer *answer, Exprs *items, Error *error);

/* The pieces between the marks, outside brackets, that are not empty. */
Spans typed_list_cut(Arena *arena, Spans texts, const char *mark);
