#pragma once

#include "algebra/claim.h"

/* The shortest claim found that is proved to say the same wherever `given` holds. The atoms of
 * `claim` must be real there. */
const Claim *claim_shortened(PolyRing *ring, const Claim *claim, const Claim *given);
