/* Curves and surfaces of equilibria. */
#pragma once

#include "solve/zeros/cases.h"

/* Whether `point` lies on the family or at its edge, as far as rounding can tell. */
bool family_reaches(Algebra *algebra, const Family *family, const Box *point);

/* "I = 0 is a line of equilibria" */
const char *family_describe(Arena *arena, Algebra *algebra, const Model *model,
                            const Family *family);

/* "x = 1, y = 0.5" */
const char *point_describe(Arena *arena, const Model *model, const Box *point);
