/* Exact formulas, on FLINT. Outsiders see only Exprs. */
#pragma once

#include "algebra/exact.h"
#include "algebra/typeset.h"
