/* What a number is counted in: "thousand tonnes a year", "%", "deer". */
#pragma once

#include "expr/expr.h"
#include "lesson/referent.h"
#include "lesson/vocabulary.h"

typedef struct {
    int power; /* 0 if the unit does not name this dimension */
    double size;
} UnitPart;

/* Zeroed, it says nothing. */
typedef struct {
    const char *name; /* as the lesson writes it; or NULL */
    double scale;     /* 1e6 for "million" and 0.01 for "%"; 0 without such a word */
    UnitPart parts[2][DIMENSION_COUNT]; /* above the line, and below it */
    bool noun;                          /* it names a thing that is counted */
    bool complete;                      /* an answer can name no other dimension */
} Unit;

/* What a question's own words say about its answer. */
typedef struct {
    const Scope *scope;  /* names that are symbols, and so no words */
    Strings nouns;       /* the keys of the words in the step */
    Strings asked_nouns; /* those of the question itself, without its scene */
    Strings unit_nouns;  /* and of those in its `unit`, which are nouns whatever else they may be */
    Unit unit;
    bool stated; /* by `unit`, and not just inferred from `ask` */
    /* With no `unit`, what the key may be in although `ask` does not say: the step's own scale and
     * units, where it has only one of a kind, and the text of the whole lesson. */
    Unit nearby;
    Spans prose;
    bool share;   /* it asks for a share of a whole */
    bool is_part; /* for one share, or one percentage */
    int trend;    /* -1 if it asks by how much something falls; else 1 */
    int bound;    /* 1 if it asks above what value something holds, -1 below what; else 0 */

    Referent sought, others; /* what it asks for, and what else the model and the lesson count */
    const char *rate;        /* "dp" if it speaks of dP/dt; or NULL */
    bool is_level;           /* it asks for the value of a variable */
    bool is_change;          /* it asks for a change or a rate, so "20 more" is an answer */
    bool is_per_head;        /* it asks for growth per head */
    bool is_ratio;           /* it asks how many times */
    bool is_of_one;          /* it speaks of one individual, as in "What does an adult leave?" */
} Wording;

/* The words that a student puts round a figure. */
typedef struct {
    Unit unit;
    int trend;                 /* 1 for "a rise of", -1 for "less"; else 0 */
    DecimalMark mark;          /* of the scale word's language */
    const Word *scale;         /* the first scale word, or NULL */
    bool per_noun;             /* as in "per head" */
    bool own_noun, other_noun; /* it names what the unit counts; something else in the step */
} Gloss;

/* Adds the unit, scale, noun or filler at `at` to `gloss`, and returns how many words that took.
 * 0 for a word that is unknown, or that cannot be left out without changing the value. With no
 * `wording` the words are the lesson's own, and an unknown one is a noun. */
int gloss_read(Words words, int at, const Wording *wording, Gloss *gloss);

/* The value of a lesson's `unit`. */
bool unit_parse(Arena *arena, Span text, Unit *unit, Error *error);

bool unit_has_dimension(const Unit *unit);

/* What turns a figure in the dimensions of `from` into those of `to`, scale words aside. A
 * dimension that `from` leaves out is taken to be that of `to`. NAN if the two are of different
 * kinds. */
double unit_factor(const Unit *from, const Unit *to);

/* The row of `table` that stands at `at`, with its number of words in `length`; or NULL. */
const NumberWord *number_word_at(const NumberWord *table, Words words, int at, int *length);
