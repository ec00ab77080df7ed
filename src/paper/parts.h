/* The parts of a step on paper. Each appends HTML, and is false if the lesson is at fault. */
#pragma once

#include "lesson/lesson.h"

/* The plots as the sliders and the veil have them. `mark`, if not NULL, is a point to show. */
bool worksheet_plots(Builder *out, Sheet *sheet, const Point *mark, Error *error);

/* Bare axes in place of hidden plots. They have no numbers, which could give the answer away. */
bool worksheet_sketches(Builder *out, Sheet *sheet, Error *error);

/* Small plots at a few other settings of each slider, which stand in for moving it. It leaves the
 * sliders where they start. */
bool worksheet_trials(Builder *out, Sheet *sheet, Error *error);

/* The question with room to answer it. */
void worksheet_question(Builder *out, Sheet *sheet);

/* The question with its answer from question_solve(), its known mistakes and its hints. */
bool worksheet_answer(Builder *out, Sheet *sheet, const Marking *solved, Error *error);
