/* Proofs about signs (docs/methods/formulas.md). */
#pragma once

#include "algebra/claim.h"

/* Gives proofs a fresh allowance, so that one hard equilibrium does not cost the others theirs. */
void refute_allow(PolyRing *ring);

/* True only if no values satisfy the claim, wherever its atoms are real. False proves nothing. */
bool claim_is_impossible(PolyRing *ring, const Claim *claim);

/* The same caution holds. */
bool claim_implies(PolyRing *ring, const Claim *given, const Claim *claim);
