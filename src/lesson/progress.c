/* The records of a student's progress, in memory. */
#include "lesson/progress.h"

#include <string.h>

enum { WRONG_WIDTH = 100 };

static LessonRecord *lesson_named(const Progress *progress, const char *name)
{
    const int index = LIST_FIND_NAMED(progress->lessons, name);
    return index < 0 ? NULL : &progress->lessons.items[index];
}

static StepRecord *step_named(const LessonRecord *lesson, const char *name)
{
    const int index = lesson ? LIST_FIND_NAMED(lesson->steps, name) : -1;
    return index < 0 ? NULL : &lesson->steps.items[index];
}

const LessonRecord *progress_find_lesson(const Progress *progress, const char *lesson)
{
    return lesson_named(progress, lesson);
}

const StepRecord *progress_find_step(const Progress *progress, const char *lesson, const char *step)
{
    return step_named(lesson_named(progress, lesson), step);
}

/* A copy that stays on its line of the file. */
static const char *one_line(Arena *arena, const char *text)
{
    char *line = arena_printf(arena, "%s", text);
    for (char *at = line; (at = strpbrk(at, "\r\n"));)
        *at = ' ';
    return line;
}

static LessonRecord *lesson_made(Progress *progress, const char *name)
{
    if (!lesson_named(progress, name)) {
        LIST_PUSH(progress->arena, progress->lessons,
                  (LessonRecord){.name = one_line(progress->arena, name)});
        return &LIST_LAST(progress->lessons);
    }
    return lesson_named(progress, name);
}

LessonRecord *progress_change_lesson(Progress *progress, const char *lesson)
{
    LessonRecord *record = lesson_made(progress, lesson);
    record->changed = true;
    progress->last = record->name;
    return record;
}

StepRecord *progress_change_step(Progress *progress, const char *lesson, const char *step)
{
    LessonRecord *owner = lesson_made(progress, lesson);
    StepRecord *record = step_named(owner, step);
    if (!record) {
        LIST_PUSH(progress->arena, owner->steps,
                  (StepRecord){.name = one_line(progress->arena, step)});
        record = &LIST_LAST(owner->steps);
    }
    record->changed = true;
    return record;
}

void progress_add_wrong(Progress *progress, StepRecord *step, const char *answer)
{
    if (step->wrong.count == PROGRESS_MAX_WRONG || strings_find(step->wrong, answer) >= 0)
        return;
    Arena *arena = progress->arena;
    const char *kept = text_fit(
        arena, span_text(arena, span_of(arena, text_shown(arena, one_line(arena, answer), false))),
        WRONG_WIDTH);
    if (strings_find(step->wrong, kept) < 0)
        LIST_PUSH(arena, step->wrong, kept);
}

void progress_merge(Progress *into, const Progress *from, bool changes_only)
{
    for (int i = 0; i < from->lessons.count; i++) {
        const LessonRecord *lesson = &from->lessons.items[i];
        if (lesson->changed || !changes_only) {
            LessonRecord *record = lesson_made(into, lesson->name);
            record->done = record->done || lesson->done;
            if (lesson->at && (!record->at || strcmp(record->at, lesson->at) != 0))
                record->at = one_line(into->arena, lesson->at);
            record->changed = false;
            into->last = changes_only ? record->name : into->last;
        }
        for (int j = 0; j < lesson->steps.count; j++) {
            const StepRecord *step = &lesson->steps.items[j];
            if (changes_only && !step->changed)
                continue;
            StepRecord *record = progress_change_step(into, lesson->name, step->name);
            record->state = record->state > step->state ? record->state : step->state;
            record->tries = record->tries > step->tries ? record->tries : step->tries;
            record->hints = record->hints > step->hints ? record->hints : step->hints;
            for (int k = 0; k < step->wrong.count; k++)
                progress_add_wrong(into, record, step->wrong.items[k]);
            record->changed = false;
        }
    }
}

Progress *progress_new(Arena *arena, const char *path, const char *student)
{
    Progress *progress = NEW(arena, Progress);
    *progress = (Progress){arena, path, .student = one_line(arena, student)};
    return progress;
}
