/* Taking a prime apart. */
#pragma once

#include "algebra/ratio.h"

/* The coefficients of the powers of a generator, from the power 0 up. */
Ratios prime_coefficients(PolyRing *ring, const Prime *prime, int generator);

/* Its terms, as they stand. */
Ratios prime_terms(PolyRing *ring, const Prime *prime);

/* The sum of the terms that `chosen` is true for, in that order. */
Ratio prime_part(PolyRing *ring, const Prime *prime, const bool *chosen);

/* With the other generators held still, atoms too. */
Ratio prime_partial(PolyRing *ring, const Prime *prime, int generator);

/* With a value for a generator where it stands by itself. With `sign_only`, the result may be any
 * ratio of the same sign. */
Ratio prime_put(PolyRing *ring, Prime *prime, int generator, Ratio value, bool sign_only);

/* What is 0 if the two have a common root in the generator. */
Ratio prime_resultant(PolyRing *ring, const Prime *a, const Prime *b, int generator);
