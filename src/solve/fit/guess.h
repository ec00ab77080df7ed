/* Guesses that take their scale from the data. Only the fit's own files include this. */
#pragma once

#include "solve/fit/search.h"

typedef struct Guesser Guesser;

/* For the free values with a bit in `open`. The others stay as in `guess`. */
Guesser *guesser_new(Arena *arena, const FitProblem *problem, const Trial *guess, unsigned open);

/* The likeliest sizes, with the signs of the guess. */
Trial guesser_centre(const Guesser *guesser);

/* Other plausible sizes, at random. Advances the seed. */
Trial guesser_draw(const Guesser *guesser, uint64_t *seed);
