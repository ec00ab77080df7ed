/* The work of observations_match(). Only the observations files include this.
 *
 *   observations_columns.c   what each column looks like, whatever the model
 *   observations_words.c     columns that are called what the model calls something
 *   observations_order.c     the time, and what is left to order
 *   observations_notes.c     what the reader must be told */
#pragma once

#include "solve/fit/observations.h"

/* Series that differ more than this many times in size are not taken for replicates unasked. */
#define REPLICATE_RATIO 2.0

/* What a column is good for, best first. */
typedef enum {
    COLUMN_MEASURE,
    COLUMN_CONDITION,  /* a temperature, a logarithm, a constant, a second time */
    COLUMN_BOOKKEEPING /* a row counter, a label, a spread, a sample size */
} ColumnUse;

/* Why a column has its owner. */
typedef enum { BASIS_NAME, BASIS_WORD, BASIS_MEANING, BASIS_ELIMINATION, BASIS_GUESS } MatchBasis;

typedef struct {
    const Heading *heading;
    const char *folded; /* its name, as name_fold() spells it */
    ColumnUse use;
    bool constant, whole, rising; /* `rising` allows ties */
    bool even, counter;           /* it rises in equal steps; in steps of 1, without ties */
    int filled;                   /* cells that are not missing */
    Range extent;
    bool aside;   /* its unit sets it apart from another of its name: "N (sd)" */
    int head;     /* the first of its replicates, or itself */
    bool repeats; /* its heading says that it is a replicate */
    int owner;    /* a candidate, or -1 */
    MatchBasis basis;
} ColumnProfile;

/* A name of the model's that a column might stand for. */
typedef struct {
    Match match; /* its column is -1 until it is taken */
    const char *folded;
    Heading name, label;
} ColumnCandidate;

typedef struct {
    Arena *arena; /* scratch */
    const Model *model;
    const Table *table;
    ColumnProfile *columns;
    ColumnCandidate *candidates; /* every slot in order, then the definitions */
    int count;
    bool time_guessed;
} Matcher;

void matcher_profile(Matcher *matcher);
void matcher_find_replicates(Matcher *matcher);

/* Gives the column and its replicates to the candidate. */
void matcher_assign(Matcher *matcher, int column, int candidate, MatchBasis basis);
bool matcher_is_variable(const Matcher *matcher, int candidate);

bool matcher_is_infected(const Matcher *matcher, int variable);

bool matcher_is_observed(const Matcher *matcher, int column);

/* Whether the column has no owner, and is not a further replicate. */
bool matcher_is_open(const Matcher *matcher, int column);

/* Each gives open columns to the candidates that they are like. Parameters are candidates for the
 * exact name, and otherwise only if `parameters`. */
void matcher_by_name(Matcher *matcher);
void matcher_by_letters(Matcher *matcher, bool parameters);
void matcher_by_label(Matcher *matcher);
void matcher_by_words(Matcher *matcher, bool parameters);
void matcher_by_meaning(Matcher *matcher);

/* Whether the column is evidently something else than the variable: "infected" is not S. */
bool matcher_contradicts(const Matcher *matcher, int column, int variable);

/* The column that is time, by evidence or by order; or -1, with an error. */
int matcher_find_time(Matcher *matcher, Error *error);

/* Gives what is left to the variables, or to a formula's last definitions. */
bool matcher_by_order(Matcher *matcher, Error *error);
void matcher_find_results(Matcher *matcher);

/* The naming that would say what has been matched so far, with `column` as `role` if that is not
 * NULL. */
const char *matcher_naming(const Matcher *matcher, int column, const char *role);
const char *matcher_title(const Matcher *matcher, int column);
const char *matcher_titles(const Matcher *matcher);

/* Fills the notes and doubts of `observations`, in `arena`. */
void matcher_tell(Arena *arena, const Matcher *matcher, Observations *observations);
