/* Formulas and lines of working, set for their reader. */
#pragma once

#include "expr/expr.h"

typedef enum {
    NOTATION_TEXTBOOK, /* βSI, x² */
    NOTATION_ASCII,    /* beta S I, x^2 */
    NOTATION_CODE,     /* beta*S*I, for programs: it reads back as the same formula */
    NOTATION_LATEX
} Notation;

typedef struct {
    Arena *arena;
    Notation notation;
    const Scope *names; /* so that a b is not set as ab where that is a name too; may be NULL */
} Typesetter;

const char *typeset_formula(const Typesetter *typesetter, const Expr *formula);

/* As typeset_formula(), but 1 and 0 are "true" and "false". */
const char *typeset_condition(const Typesetter *typesetter, const Expr *condition);

/* Between commas, in rows of `columns` within these two brackets if there are several to a row. */
const char *typeset_list(const Typesetter *typesetter, Exprs items, int columns,
                         const char *brackets);

/* A whole sentence, or a formula on a line of its own. */
typedef struct {
    int depth;         /* of indentation. A line with no words is a blank one */
    const char *words; /* each $ stands for the next formula, and @ for all that are left */
    Exprs formulas;
    int columns;     /* if not 0, the last of the formulas are a square matrix, which follows */
    bool is_verdict; /* on the line before, and may stand beside it */
} WorkLine;

typedef LIST(WorkLine) WorkLines;

/* Adds a line, and returns it. A NULL ends the formulas. */
WorkLine *work_line_add(Arena *arena, WorkLines *lines, int depth, const char *words,
                        const Expr *const *formulas, int count);

#define WORK_LINE(arena, lines, depth, words, ...)                                                 \
    work_line_add(arena, lines, depth, words, (const Expr *[]){__VA_ARGS__},                       \
                  COUNT_OF(((const Expr *[]){__VA_ARGS__})))

/* Its words with the formulas in, and without its matrix. */
const char *work_line_text(const Typesetter *typesetter, const WorkLine *line);

/* A page of at most `width` cells, unless one unbroken term is wider; or the body of a document. */
const char *work_lines_page(const Typesetter *typesetter, WorkLines lines, int width);
