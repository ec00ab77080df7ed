/* roll_read(): gathers a class's progress files. */
#include "classroom/roll.h"

#include "files/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* Files handed in often come in a folder for each student. */
enum { MAX_DEPTH = 3 };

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

Roll roll_read(Arena *arena, Strings paths, Problems *problems)
{
    Roll roll = {0};
    for (int i = 0; i < paths.count; i++) {
        size_t length = strlen(paths.items[i]);
        while (length > 1 && paths.items[i][length - 1] == '/')
            length--;
        if (file_is_folder(paths.items[i]))
            read_folder(arena, arena_text(arena, paths.items[i], length), 1, &roll, problems);
        else
            read_file(arena, paths.items[i], &roll, problems);
    }
    if (roll.items)
        qsort(roll.items, roll.count, sizeof(const Progress *), by_student);
    return without_copies(arena, roll);
}
