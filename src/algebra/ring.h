/* The ring of polynomials that one analysis works in, on FLINT. A value is a Ratio: a rational
 * number times powers of irreducible polynomials, which are kept once each and called primes.
 * A square root, logarithm, exponential or power is a further generator of the ring, an atom. */
#pragma once

#include "expr/expr.h"

#include <flint/fmpq.h>
#include <flint/fmpz_mpoly.h>

/* FLINT has no time limit and aborts without memory, so it is given nothing larger than this. */
enum {
    RING_MAX_GENERATORS = 64,
    RING_SPARE_GENERATORS = 20, /* for atoms and dummies */
    RING_MAX_TERMS = 2000,
    RING_MAX_DEGREE = 40, /* in any one generator */
    RING_MAX_BITS = 1000, /* of a coefficient */
    RING_MAX_PRIMES = 8000
};

enum { SAMPLE_WORDS = 4, SAMPLE_COUNT = 64 * SAMPLE_WORDS };

/* A bit for each of the points at which every generator has a drawn value. */
typedef struct {
    uint64_t words[SAMPLE_WORDS];
} SampleSet;

typedef uint64_t GeneratorSet;
#define GENERATOR(index) (UINT64_C(1) << (index))

/* The highest index in a set that is not empty. */
static inline int newest_generator(GeneratorSet set)
{
    return 63 - __builtin_clzll(set);
}

typedef struct Prime Prime;

typedef struct {
    Prime *prime;
    int power;
} PrimePower;

/* Immutable. A zeroed one is undefined, as 1/0 is, and so is all that is computed from it. */
typedef struct {
    const fmpq *scale;
    const PrimePower *factors; /* by the primes' ids */
    int count;
} Ratio;

typedef LIST(Ratio) Ratios;

/* A way to write a prime as a sum. */
typedef struct {
    Ratios terms;
    double cost; /* to read */
} Split;

/* A sum that came to a prime times `cofactor`. Its terms are divided by that. */
typedef struct {
    Ratios terms;
    Ratio cofactor;
} SumOrigin;

struct Prime {
    int id;
    fmpz_mpoly_t poly;       /* primitive, with a positive leading coefficient */
    int length;              /* in terms */
    GeneratorSet own;        /* those in `poly` */
    GeneratorSet reads;      /* and those within its atoms */
    bool is_positive;        /* term by term */
    LIST(SumOrigin) origins; /* the first sums that gave it */

    /* Worked out when first needed. */
    double *samples;
    SampleSet above, below; /* where it is clear of 0 */
    LIST(Split) splits;     /* the shortest first */
    bool is_being_split;
};

typedef enum {
    GENERATOR_VARIABLE,
    GENERATOR_PARAMETER,
    GENERATOR_DUMMY,
    GENERATOR_SQRT, /* of a polynomial without variables; no prime holds its square */
    GENERATOR_LN,
    GENERATOR_EXP,
    GENERATOR_POWER
} GeneratorKind;

typedef struct {
    GeneratorKind kind;
    const Expr *symbol;       /* of a variable or a parameter */
    bool is_signed;           /* otherwise it is positive */
    Ratio argument, exponent; /* of an atom */
    GeneratorSet reads;       /* itself too */
    Ratio value;              /* itself */
    int twin;                 /* the positive dummy that stands for it in proofs, or 0 */
    double *samples;
} Generator;

typedef struct {
    Arena *arena;
    fmpz_mpoly_ctx_t context;
    Generator generators[RING_MAX_GENERATORS];
    int count, capacity;
    GeneratorSet variables, atoms, roots, signed_ones;
    LIST(Prime *) primes;
    LIST(fmpq *) numbers;
    const fmpq *zero, *one;
    uint64_t seed;
    int most_terms, most_factored; /* RING_MAX_TERMS, or less for a while */
    int proof_changes;             /* how many more changes of parameter proofs may make */
    double deadline;               /* in processor_seconds() */
    int refusals;      /* how often a result was left undefined for its size, or for time */
    bool has_decimals; /* the model's numbers are written so, and ours should be too */
} PolyRing;

PolyRing *poly_ring_new(Arena *arena, int symbols, double seconds);
void poly_ring_free(PolyRing *ring); /* what FLINT holds; the rest goes with the arena */

/* The new generator's index, or -1 if there is no room. Symbols get their samples here. */
int poly_ring_add(PolyRing *ring, Generator generator);

/* A zero that lives as long as the ring. */
fmpq *poly_ring_number(PolyRing *ring);

/* Counts a refusal, and gives the undefined ratio. */
Ratio poly_ring_refuse(PolyRing *ring);

/* Whether FLINT may be asked to work on it. */
bool poly_ring_admits(const PolyRing *ring, const fmpz_mpoly_t poly);

/* product *= factor. False if that would be too large. */
bool poly_ring_multiply(const PolyRing *ring, fmpz_mpoly_t product, const fmpz_mpoly_t factor);

/* The one prime with this polynomial, which must be irreducible, primitive and lead positively. */
Prime *poly_ring_intern(PolyRing *ring, const fmpz_mpoly_t poly);

/* Whether every term is positive (1) or negative (-1) for all values of the generators; else 0. */
int poly_ring_plain_sign(const PolyRing *ring, const fmpz_mpoly_t poly);

int prime_degree(const PolyRing *ring, const Prime *prime, int generator);

/* The generator that is the whole prime, or -1. */
int prime_generator(const Prime *prime);
