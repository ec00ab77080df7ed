/* Conditions on the parameters. They are judged for values in general position, so "not positive"
 * means negative. */
#pragma once

#include "algebra/samples.h"

typedef enum { CLAIM_POSITIVE, CLAIM_ALL, CLAIM_ANY } ClaimKind;

typedef struct Claim Claim;
typedef LIST(const Claim *) Claims;

/* True is all of nothing, and false is any of nothing. */
struct Claim {
    ClaimKind kind;
    Ratio ratio; /* 1 or -1, times primes of open sign, each once */
    Claims parts;
};

const Claim *claim_constant(bool truth);

static inline bool claim_is(const Claim *claim, bool truth)
{
    return claim->kind == (truth ? CLAIM_ALL : CLAIM_ANY) && claim->parts.count == 0;
}

/* Whether it gives the sign of one prime. */
static inline bool claim_is_literal(const Claim *claim)
{
    return claim->kind == CLAIM_POSITIVE && claim->ratio.count == 1;
}

const Claim *claim_literal(PolyRing *ring, Ratio signed_prime);

/* `a` must be defined. */
const Claim *claim_positive(PolyRing *ring, Ratio a);

const Claim *claim_join(PolyRing *ring, ClaimKind kind, const Claim *const *parts, int count);
const Claim *claim_and(PolyRing *ring, const Claim *a, const Claim *b);
const Claim *claim_or(PolyRing *ring, const Claim *a, const Claim *b);
const Claim *claim_not(PolyRing *ring, const Claim *claim);

/* Its parts if it is of that kind, and else itself alone. */
Claims claim_parts(PolyRing *ring, const Claim *claim, ClaimKind kind);

/* With each prime replaced by a ratio of the same sign. NULL if one of them is undefined. */
typedef Ratio PrimeChange(PolyRing *ring, Prime *prime, const void *context);
const Claim *claim_rewrite(PolyRing *ring, const Claim *claim, PrimeChange *change,
                           const void *context);

/* Given a literal. */
const Claim *claim_knowing(PolyRing *ring, const Claim *claim, const Claim *literal);

/* A literal in a square root, as a claim without that root. It must be real. NULL if too large. */
const Claim *claim_rationalised(PolyRing *ring, const Claim *literal, int root);

/* Adds each of its primes that is not yet there. */
void claim_add_primes(PolyRing *ring, const Claim *claim, Ratios *primes);

GeneratorSet claim_reads(const Claim *claim);
SampleSet claim_holds(PolyRing *ring, const Claim *claim);
