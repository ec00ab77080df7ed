/* Numerical methods that know no model. */
#pragma once

#include "solve/numeric/bracket.h"
#include "solve/numeric/draw.h"
#include "solve/numeric/eigenvalues.h"
#include "solve/numeric/elimination.h"
#include "solve/numeric/features.h"
#include "solve/numeric/jumps.h"
#include "solve/numeric/legendre.h"
#include "solve/numeric/squares.h"
