/* One descent at a time, and the best that a search has met. Only the fit's own files include this.
 */
#pragma once

#include "solve/fit/guess.h"
#include "solve/fit/misfit.h"

enum { STARTS_THAT_AGREE = 3 };

typedef enum {
    FROM_GUESS, /* as given */
    FROM_DATA,  /* the same, but with free starts as first observed, and placeholders to scale */
    FROM_BEST
} FitStart;

typedef enum { WARM_NOT, WARM_SLOPES, WARM_STAGES, WARM_PROJECTED } WarmUp;

typedef struct {
    FitStart outset;
    WarmUp warm_up;
    Pace pace;
} Approach;

typedef struct {
    Arena *arena;
    const FitProblem *problem;
    Misfit misfit;

    Trial given, guess; /* FROM_GUESS and FROM_DATA */
    unsigned observed;  /* a bit for each free start that the data show */
    unsigned unguessed; /* and for each other value that nobody gave */
    Guesser *guesser;   /* for all but the observed; NULL until needed */

    Trial best;
    SquaresDiagnosis verdict;
    bool polished, only_scatter;
    int agreeing;
} FitSearch;

/* Whether the predictions are linear in all the free values, so that there is one minimum. */
bool search_is_linear(const FitSearch *search);

/* Whether the best so far explains most of the data. */
bool search_is_good(const FitSearch *search);

/* By how much another sum must differ from `rss` to belong to another minimum. */
double search_margin(const FitSearch *search, double rss);

/* The trial, with any value that is beyond its bounds moved inside. */
Trial search_within_bounds(const FitProblem *problem, Trial trial);

/* For all the free values but the starts that are observed. */
const Guesser *search_guesser(FitSearch *search);

/* Comes first. Fills `given`, `guess`, `observed` and `unguessed`. */
void search_make_guess(FitSearch *search);

/* Descends from `trial`, and keeps the result if it is the best so far. */
void search_attempt(FitSearch *search, Approach approach, Trial trial);

/* Brings the best so far to its last digits and fills `verdict`, unless that is done. */
void search_polish(FitSearch *search);

/* Whether there is no need to look further. */
bool search_is_convincing(const FitSearch *search);
