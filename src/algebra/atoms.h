/* Roots, logarithms, exponentials and powers. Each undoes its inverse, and reuses an atom that
 * differs from it by a ratio. What is plainly not real is undefined. */
#pragma once

#include "algebra/ratio.h"

/* One of the two roots, with squares taken out whatever their sign. */
Ratio atom_either_root(PolyRing *ring, Ratio a);

/* The same value with its square roots multiplied together, and none below the line. */
Ratio atom_roots_merged(PolyRing *ring, Ratio a);

Ratio atom_ln(PolyRing *ring, Ratio a);
Ratio atom_exp(PolyRing *ring, Ratio a);
Ratio atom_raise(PolyRing *ring, Ratio base, Ratio exponent);

/* What must be positive for the atoms among `generators` to be real. */
Ratios atom_domains(PolyRing *ring, GeneratorSet generators);

/* With a value for a symbol, within atoms too. 0 times what is undefined is 0, unless that is a
 * denominator: so N ln N has its limit. */
Ratio ratio_substitute(PolyRing *ring, Ratio a, int symbol, Ratio value);

Ratio ratio_derivative(PolyRing *ring, Ratio a, int symbol);
