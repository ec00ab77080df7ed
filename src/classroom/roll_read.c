/* roll_read(): gathers a class's progress files. */
#include "classroom/roll.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* Files handed in often come in a folder for each student. */
enum { MAX_DEPTH = 3 };
enum { FIRST_PERSON = 1000 }; /* lower user ids are the system's */
#define STATE_IN_HOME "/.local/state/poptutor"

static void complain(Problems *problems, const Error *cause, const char *outcome)
{
    Error error;
    error_set(&error, cause->file, cause->line, "%s; %s", cause->message, outcome);
    problems_add(problems, &error);
}

static void read_file(Arena *arena, const char *path, Roll *roll, Problems *problems)
{
    Progress *progress = NEW(arena, Progress);
    *progress = (Progress){.arena = arena, .path = path};
    Error error;
    const FileHealth health = progress_read(progress, path, &error);
    const bool counts = health == FILE_SOUND || progress->lessons.count > 0;
    if (health != FILE_SOUND)
        complain(problems, &error,
                 counts ? "the file is damaged, and what can be read is counted" : "left out");
    if (!progress->student)
        progress->student = file_stem(arena, path);
    if (counts)
        LIST_PUSH(arena, *roll, progress);
}

static void read_folder(Arena *arena, const char *folder, int depth, Roll *roll, Problems *problems)
{
    if (access(folder, R_OK | X_OK) != 0) {
        Error error;
        error_set(&error, folder, 0, "cannot read it: %s", strerror(errno));
        complain(problems, &error, "left out");
    }
    const Strings paths = file_list(arena, folder, "");
    for (int i = 0; i < paths.count; i++) {
        const char *ending = strrchr(paths.items[i], '.');
        struct stat status;
        if (stat(paths.items[i], &status) != 0)
            continue;
        if (S_ISDIR(status.st_mode) && depth < MAX_DEPTH)
            read_folder(arena, paths.items[i], depth + 1, roll, problems);
        else if (S_ISREG(status.st_mode) && ending && strcasecmp(ending, ".ini") == 0)
            read_file(arena, paths.items[i], roll, problems);
    }
}

static int by_student(const void *a, const void *b)
{
    const Progress *one = *(const Progress *const *)a, *other = *(const Progress *const *)b;
    const int loosely = strcasecmp(one->student, other->student);
    const int exactly = loosely ? loosely : strcmp(one->student, other->student);
    return exactly ? exactly : strcmp(one->path, other->path);
}

/* Two people may have one login name, each on their own machine, so only a true copy is dropped. */
static Roll without_copies(Arena *arena, Roll sorted)
{
    Roll roll = {0};
    for (int i = 0, end = 0; i < sorted.count; i = end) {
        while (end < sorted.count &&
               strcmp(sorted.items[end]->student, sorted.items[i]->student) == 0)
            end++;
        Arena *scratch = arena_new();
        Strings seen = {0};
        for (int j = i; j < end; j++) {
            const char *text = end - i > 1 ? progress_text(scratch, sorted.items[j]) : "";
            if (strings_find(seen, text) >= 0)
                continue;
            LIST_PUSH(scratch, seen, text);
            LIST_PUSH(arena, roll, sorted.items[j]);
        }
        arena_free(scratch);
    }
    return roll;
}

/* For HOMES/ann/.local/state/poptutor, HOMES; otherwise NULL. */
static const char *homes_above(Arena *arena, const char *path)
{
    const char *ending = strstr(path, STATE_IN_HOME);
    return ending ? file_folder(arena, arena_text(arena, path, ending - path)) : NULL;
}

/* The shell leaves the homes that it cannot look into out of a pattern, without a word. */
static void name_closed_homes(Arena *arena, const char *homes, Problems *problems)
{
    const Strings all = file_list(arena, homes, "");
    for (int i = 0; i < all.count; i++) {
        struct stat home, state;
        if (stat(all.items[i], &home) == 0 && home.st_uid >= FIRST_PERSON &&
            stat(arena_printf(arena, "%s" STATE_IN_HOME, all.items[i]), &state) != 0 &&
            errno == EACCES) {
            Error note;
            error_set(&note, all.items[i], 0,
                      "this home cannot be read, so any progress in it is left out");
            note.warning = true;
            problems_add(problems, &note);
        }
    }
}

Roll roll_read(Arena *arena, Strings paths, Problems *problems)
{
    Roll roll = {0};
    Strings searched = {0};
    for (int i = 0; i < paths.count; i++) {
        const char *homes = homes_above(arena, paths.items[i]);
        if (homes && strings_find(searched, homes) < 0)
            LIST_PUSH(arena, searched, homes);
        size_t length = strlen(paths.items[i]);
        while (length > 1 && paths.items[i][length - 1] == '/')
            length--;
        if (file_is_folder(paths.items[i]))
            read_folder(arena, arena_text(arena, paths.items[i], length), 1, &roll, problems);
        else
            read_file(arena, paths.items[i], &roll, problems);
    }
    for (int i = 0; i < searched.count; i++)
        name_closed_homes(arena, searched.items[i], problems);
    LIST_SORT(roll, by_student);
    return without_copies(arena, roll);
}
