/* Students' progress summed up, by lesson and by question, for `progress` and `report`. */
#pragma once

#include "lesson/lesson.h"

typedef LIST(const Progress *) Roll;

/* The progress in these files and folders, by student, each with its `path`. Files that are
 * damaged, newer or missing are errors, and the rest are read all the same. */
Roll roll_read(Arena *arena, Strings paths, Problems *problems);

/* The lessons that anyone has begun: those of the course in its order, then others by name. With
 * `whole_course`, also those of the course that nobody has. */
Strings roll_lessons(Arena *arena, const Course *course, const Progress *const *students, int count,
                     bool whole_course);

/* The one of `lessons` that a name or a lesson's path means, or NULL. */
const char *roll_find_lesson(Arena *arena, Strings lessons, const char *word, Error *error);

/* Counts of steps, or for one question counts of students. */
typedef struct {
    bool begun, done;
    int steps; /* that the lesson has now; 0 if it is not in the course */
    int finished, skipped;
    int tried; /* answered, or given a hint or the answer */
    int first_try, right, shown;
    int hinted, hints;
} Result;

Result roll_result(const Course *course, const Progress *progress, const char *lesson);

/* "-", "4 of 11", "done" or "done, 2 skipped". */
const char *roll_result_text(Arena *arena, const Result *result);

typedef struct {
    const char *answer;
    int students;
} WrongAnswer;

typedef struct {
    const char *step;
    Result result;
    LIST(WrongAnswer) wrong; /* the commonest first */
} QuestionResult;

typedef LIST(QuestionResult) QuestionResults;

/* The questions that anyone has tried or skipped: in the lesson's order, then any that it no longer
 * has. */
QuestionResults roll_questions(Arena *arena, const Course *course, Roll roll, const char *lesson);
