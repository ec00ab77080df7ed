/* How one generation gives rise to the next at low density. */
#pragma once

#include "solve/renewal/life.h"

enum { MOST_PHASES = 128 };

/* Cohorts born at evenly spaced phases of the period; just one if the rates are constant.
 * A vector over entries has element stage*phases + phase. */
typedef struct {
    const Vitals *vitals;
    int phases;
    const Life *lives[MOST_PHASES];
    double *recruited; /* by entry: the share of births that are recruited */
    bool boundless;    /* that share has no limit at low density, as with sqrt(births) */
    double floor;      /* the highest of the lives' */
    bool truncated;
    const struct Indirect *indirect; /* gives the factor if some newborns have no mother; or NULL */
} Lineage;

/* `plan` is for the first phase. Shares the lives of `coarser`, which has half the phases, unless
 * that is NULL. */
Lineage *lineage_new(Arena *arena, const Vitals *vitals, const LifePlan *plan, int phases,
                     const Lineage *coarser, Error *error);

/* The factor from one generation to the next, with offspring discounted at `rate`. */
double lineage_factor(const Lineage *lineage, double rate);

/* The rate at which that factor is 1, or NAN. `generation` is a guess at the mean age of mothers
 * in a population that grows at that rate, and is improved. */
double lineage_rate(const Lineage *lineage, double guess, double *generation);

/* Minus the slope of the factor's logarithm at the rate 0: the mean age of mothers. */
double lineage_generation_time(const Lineage *lineage);

/* Vectors by entry, for a population that grows at a given rate. */
typedef struct {
    double *entries; /* into every stage, for each newborn */
    double *worth;   /* of a birth, where the mean newborn is worth 1 */
} Pedigree;

Pedigree lineage_pedigree(Arena *arena, const Lineage *lineage, double rate);

/* The entries into every stage that the newborns of such a population make, with no discount. */
double *lineage_survivors(Arena *arena, const Lineage *lineage, double rate);
