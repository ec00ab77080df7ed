/* Where progress is kept, and how it is saved so that nothing is lost. */
#include "files/files.h"
#include "lesson/progress.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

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

static void give_notice(Progress *progress, const char *what, const Error *error)
{
    if (!progress->troubled)
        progress->notice =
            arena_printf(progress->arena, "%s (%s: %s).", what, error->file, error->message);
    progress->troubled = true;
}

Progress *progress_open(Arena *arena, const char *folder, const char *student)
{
    Progress *progress =
        progress_new(arena, folder ? progress_path(arena, folder, student) : NULL, student);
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
        progress_merge(stored, progress, false);
    progress_merge(stored, progress, true);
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
    progress_merge(progress, stored, false);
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
