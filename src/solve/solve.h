/* The solver core: from a Scenario to results, which a Study keeps. */
#pragma once

#include "solve/cohort/cohort.h"
#include "solve/discrete/discrete.h"
#include "solve/equilibria/equilibria.h"
#include "solve/fit/fit.h"
#include "solve/formulas/formulas.h"
#include "solve/kinds.h"
#include "solve/numeric/numeric.h"
#include "solve/portrait/portrait.h"
#include "solve/query/query.h"
#include "solve/renewal/renewal.h"
#include "solve/scan/scan.h"
#include "solve/stages/stages.h"
#include "solve/study/study.h"
