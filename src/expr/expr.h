/* Formulas: from text to trees, and on to derivatives, programs and intervals. */
#pragma once

#include "expr/builtin.h"
#include "expr/callable.h"
#include "expr/interval.h"
#include "expr/interval_machine.h"
#include "expr/memo.h"
#include "expr/parse.h"
#include "expr/program.h"
#include "expr/respell.h"
#include "expr/scope.h"
#include "expr/tree.h"
