/* An answer put as an equation or an inequality: "t = ln(4)/r = 69", "c/(pq) = x", "q > 5". */
#pragma once

#include "lesson/unit.h"

enum {
    ANSWER_MAX_BYTES = 500,  /* that a student may type */
    ANSWER_MAX_READINGS = 24 /* of one answer; any further ones are not tried */
};

typedef struct {
    LIST(Words) sides; /* at least one. Of an inequality, only the side that is the bound */
    bool is_bound;
    int direction; /* 1 if what is sought lies above the bound, -1 below; 0 if that is unclear */
} Statement;

Statement statement_of(Arena *arena, Words words);

/* Whether a side only names what is sought: "x", "N*", "dN/dt", "f'(K)". */
bool statement_is_label(Words side);

/* NULL, unless it gives a bound where the question asks for none, or on the other side. */
const char *statement_refusal(const Statement *statement, const Wording *wording);

/* NULL, unless the whole answer is about another quantity, or says more than one thing. */
const char *statement_objection(Arena *arena, Words answer, const Wording *wording);

/* Whether its value is true or false, as that of "not 425" is. */
bool statement_is_condition(const Expr *expr);
