/* Typed lines such as "ln(N) = a + r t", whose left side is a formula in the table's columns. */
#pragma once

#include "cli/command.h"
#include "solve/solve.h"

/* As subject_read(). If a line has such a left side, the model defines one of its names as the
 * right side, so that columns are matched as ever, and `left` says what to compare with it. */
int fit_read_subject(const Call *call, Strings words, const Table *table, Study **study,
                     LeftSide *left);
