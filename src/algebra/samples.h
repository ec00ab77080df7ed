/* Ratios at the ring's drawn points. Samples suggest what may be true, and prove nothing. */
#pragma once

#include "algebra/ratio.h"

/* SAMPLE_COUNT values; NAN where there is none. */
double *samples_of(PolyRing *ring, Ratio a);

/* Where it is positive, clear of rounding. */
SampleSet samples_positive(PolyRing *ring, Ratio a);

#define SAMPLES_ALL ((SampleSet){{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}})

SampleSet samples_both(SampleSet a, SampleSet b);
SampleSet samples_either(SampleSet a, SampleSet b);
bool samples_any(SampleSet set);

static inline bool samples_has(SampleSet set, int index)
{
    return set.words[index / 64] >> (index % 64) & 1;
}
