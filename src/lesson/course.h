/* The chapters and lessons of course.ini, read only as far as a menu needs. */
#pragma once

#include "lesson/progress.h"
#include "lesson/types.h"

typedef struct {
    const char *name, *path, *title, *summary;
    const char *chapter;
    int minutes;
    Strings needs, steps; /* names */
} CourseEntry;

typedef struct {
    const char *title;
    LIST(CourseEntry) lessons;
} Course;

/* The first course.ini in the library. If that is the built-in one, lessons in an instructor's
 * folder that it does not name follow in a chapter of their own. A lesson that cannot be found is
 * reported and left out. */
Course course_load(Arena *arena, const Library *library, Problems *problems);

/* The terms of every lesson and of `also`, which may be NULL, in alphabetical order. */
Glossary course_glossary(Arena *arena, const Course *course, const Lesson *also);

typedef struct {
    int finished, skipped; /* of the steps that the lesson has now */
    bool started, done;
} Standing;

Standing course_standing(const CourseEntry *entry, const Progress *progress);

/* "", "4 of 11", "done" or "done, 2 skipped". */
const char *course_standing_text(Arena *arena, const CourseEntry *entry, const Progress *progress);

/* The lesson to offer: the one left unfinished, else the next that is not done. */
int course_resume(const Course *course, const Progress *progress);

/* Where a student comes in. */
typedef struct {
    const char *lesson; /* a path, or NULL for the course menu */
    const char *step;   /* a name, or NULL to resume */
    bool reloading, plain;
    Progress *progress; /* NULL if none is kept */
    const char *text;   /* of a lesson made on the spot, in place of the file's; or NULL */
} Visit;

/* As lesson_open(). */
const Lesson *lesson_visit(Arena *arena, const Library *library, const Visit *visit,
                           Problems *problems);
