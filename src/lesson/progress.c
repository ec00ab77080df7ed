#include "lesson/progress.h"

#include "base/builder.h"
#include "base/text.h"
#include "files/file.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

enum { WRONG_WIDTH = 100 };

const char *progress_folder(Arena *arena)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (state && *state == '/')
        return arena_printf(arena, "%s/poptutor", state);
    return home && *home ? arena_printf(arena, "%s/.local/state/poptutor", home) : NULL;
}

const char *progress_path(Arena *arena, const char *folder, const char *student)
{
    Builder path = builder_new(arena);
    builder_printf(&path, "%s/", folder);
    for (const char *at = student; *at; at++) {
        const unsigned char byte = *at;
        const bool plain = byte < 0x80 && (isalnum(byte) || (at > student && strchr("._-@", byte)));
        builder_printf(&path, plain ? "%c" : "%%%02X", byte);
    }
    builder_add(&path, ".ini");
    return path.text;
}

static LessonRecord *lesson_named(const Progress *progress, const char *name)
{
    for (int i = 0; i < progress->lessons.count; i++)
        if (strcmp(progress->lessons.items[i].name, name) == 0)
            return &progress->lessons.items[i];
    return NULL;
}

static StepRecord *step_named(const LessonRecord *lesson, const char *name)
{
    for (int i = 0; lesson && i < lesson->steps.count; i++)
        if (strcmp(lesson->steps.items[i].name, name) == 0)
            return &lesson->steps.items[i];
    return NULL;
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

/* With `changes_only`, what `from` has not changed is left to `into`, so that a reset holds. */
static void merge(Progress *into, const Progress *from, bool changes_only)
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

static void give_notice(Progress *progress, const char *what, const Error *error)
{
    if (!progress->troubled)
        progress->notice =
            arena_printf(progress->arena, "%s (%s: %s).", what, error->file, error->message);
    progress->troubled = true;
}

Progress *progress_open(Arena *arena, const char *folder, const char *student)
{
    Progress *progress = NEW(arena, Progress);
    *progress = (Progress){arena, folder ? progress_path(arena, folder, student) : NULL,
                           .student = one_line(arena, student)};
    Error error;
    const FileHealth health = folder && file_exists(progress->path)
                                  ? progress_read(progress, progress->path, &error)
                                  : FILE_SOUND;
    if (health != FILE_SOUND)
        give_notice(
            progress,
            health == FILE_NEWER
                ? "Your progress file is left as it is, and today's work is not saved"
                : "Your progress file is damaged. I have read what I could, and will keep a copy",
            &error);
    return progress;
}

/* The lock's descriptor, or -1. A login stopped while it saves must not hang another. */
static int lock(Arena *scratch, const char *path, Error *error)
{
    if (!file_make_folder(file_folder(scratch, path), error))
        return -1;
    const int file =
        open(arena_printf(scratch, "%s.lock", path), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    for (int tries = 0; file >= 0 && tries < 2000; tries++) {
        if (flock(file, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            return file; /* a file system without locks still gets whole files */
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
    error_set(error, path, 0, "cannot write it: %s", strerror(errno));
    if (file >= 0)
        close(file);
    return -1;
}

static bool keep_aside(Arena *scratch, const char *path, Error *error)
{
    for (int copy = 1; copy < 1000; copy++) {
        if (link(path, arena_printf(scratch, "%s.damaged-%d", path, copy)) == 0)
            return true;
        if (errno != EEXIST)
            break;
    }
    return fail_in(error, path, 0, "cannot keep a copy of it: %s", strerror(errno));
}

static void drop_lesson(Progress *progress, const char *name)
{
    LessonRecord *lessons = progress->lessons.items;
    for (int i = 0; i < progress->lessons.count; i++)
        if (strcmp(lessons[i].name, name) == 0)
            lessons[i] = lessons[--progress->lessons.count];
}

/* Rewrites the file with our changes, and without the lesson `forgotten` if that is not NULL. */
static bool rewrite(Progress *progress, Progress *stored, const char *forgotten, Error *error)
{
    const char *path = progress->path;
    const FileHealth health = file_exists(path) ? progress_read(stored, path, error) : FILE_SOUND;
    if (health == FILE_NEWER || (health == FILE_DAMAGED && !keep_aside(stored->arena, path, error)))
        return false;
    if (health == FILE_DAMAGED || !file_exists(path))
        merge(stored, progress, false);
    merge(stored, progress, true);
    if (forgotten) {
        drop_lesson(stored, forgotten);
        drop_lesson(progress, forgotten);
    }
    const char *text = progress_text(stored->arena, stored);
    if (strlen(text) > FILE_MAX_INI)
        return fail_in(error, path, 0, "it would pass the limit of %d MB; reset a lesson",
                       FILE_MAX_INI >> 20);
    if (!file_write(path, text, error))
        return false;
    merge(progress, stored, false);
    return true;
}

static bool save(Progress *progress, const char *forgotten, Error *error)
{
    if (!progress->path)
        return fail_in(error, "HOME", 0, "it is not set");
    Progress stored = {.arena = arena_new(), .student = progress->student};
    const int held = lock(stored.arena, progress->path, error);
    const bool saved = held >= 0 && rewrite(progress, &stored, forgotten, error);
    if (held >= 0)
        close(held);
    arena_free(stored.arena);
    return saved;
}

bool progress_save(Progress *progress)
{
    Error error;
    const bool saved = save(progress, NULL, &error);
    if (!saved)
        give_notice(progress, "Your progress cannot be saved just now, but the lesson goes on",
                    &error);
    return saved;
}

bool progress_forget(Progress *progress, const char *lesson, Error *error)
{
    return save(progress, lesson, error);
}
