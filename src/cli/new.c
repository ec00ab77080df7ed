#include "cli/command.h"
#include "lesson/lesson.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

/* A name that course.ini can list, and that is not one of a course folder's own files. */
static bool is_lesson_name(const char *name)
{
    for (const unsigned char *at = (const unsigned char *)name; *at; at++)
        if (*at < 0x80 && !isalnum(*at) && !strchr("-_.", *at))
            return false;
    return !strchr("-.", *name) && strcmp(name, "course") != 0 && strcmp(name, "poptutor") != 0;
}

static bool copy_file(Arena *arena, const char *from, const char *to, Error *error)
{
    const char *text = file_read(arena, from, FILE_MAX_TABLE, error);
    if (!text || !file_make_folder(file_folder(arena, to), error))
        return false;
    FILE *file = fopen(to, "wxe");
    if (!file && errno == EEXIST)
        return fail_in(error, to, 0,
                       "it exists already, and is left as it is; choose another name");
    if (!file)
        return fail_in(error, to, 0, "cannot write it: %s", strerror(errno));
    const bool written = fputs(text, file) >= 0;
    if (fclose(file) == 0 && written)
        return true;
    error_set(error, to, 0, "cannot write it: %s", strerror(errno));
    remove(to);
    return false;
}

/* What follows `folder` in `path`, or NULL if it lies elsewhere. */
static const char *inside(const char *folder, const char *path)
{
    const size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : NULL;
}

/* The models and tables that are not built in go with the copy. */
static bool copy_companions(const Call *call, const Lesson *lesson, const char *path, Error *error)
{
    Arena *arena = call->arena;
    for (int i = 1; i < lesson->files.count; i++) {
        const char *from = lesson->files.items[i];
        const char *beside = inside(file_folder(arena, lesson->path), from);
        if (beside ? strstr(beside, "../") : inside(LIST_LAST(call->library.folders), from))
            continue;
        const char *name = beside ? beside : strrchr(from, '/') + 1;
        const char *to =
            strchr(path, '/') ? arena_printf(arena, "%s/%s", file_folder(arena, path), name) : name;
        if (file_exists(to))
            call_print(call, "It uses %s, which was there already.\n", to);
        else if (copy_file(arena, from, to, error))
            call_print(call, "Wrote %s, which it uses.\n", to);
        else
            return false;
    }
    return true;
}

static void tell_next_steps(const Call *call, const char *path)
{
    static const char *const steps[][2] = {
        {"learn", "take it; it reloads whenever you save the file"},
        {"check", "find every fault, for every student's numbers"}};
    const char *quote = strpbrk(path, " \t()&;'*?") ? "\"" : "";
    Strings cells = {0};
    for (int i = 0; i < COUNT_OF(steps); i++) {
        STRINGS_PUSH(
            call->arena, cells,
            arena_printf(call->arena, "poptutor %s %s%s%s", steps[i][0], quote, path, quote),
            steps[i][1]);
    }
    call_print(call, "Open it in an editor, and in a second terminal:\n");
    call_print_table(call, cells, 2);
}

static const char *find_original(const Call *call, Error *error)
{
    const char *from = call_option(call, "from");
    if (from)
        return lesson_find(call->arena, &call->library, from, error);
    const char *path =
        library_find(call->arena, &call->library, SHELF_CONFIGS, "templates/lesson", NULL);
    if (!path)
        error_set(error, NULL, 0, "cannot find templates/lesson.ini; is poptutor fully installed?");
    return path;
}

static int new_lesson(Call *call)
{
    if (call->words.count != 1)
        return call_misuse(call, "give the new lesson one name");
    const char *word = call->words.items[0], *dot = strrchr(word, '.');
    const char *path =
        dot && strcmp(dot, ".ini") == 0 ? word : arena_printf(call->arena, "%s.ini", word);
    if (!is_lesson_name(file_stem(call->arena, path)))
        return call_misuse(call,
                           "'%s' cannot name a lesson: use letters, digits and hyphens, but not "
                           "'course' or 'poptutor'",
                           word);
    Error error;
    Problems problems = {.arena = call->arena};
    const char *original = find_original(call, &error);
    if (!original)
        return call_fail(call, &error);
    const Lesson *lesson = lesson_open(call->arena, &call->library, original, &problems);
    if (!lesson)
        return call_problems(call, &problems);
    if (!copy_file(call->arena, original, path, &error))
        return call_fail(call, &error);
    call_print(call, "Wrote %s.\n", path);
    if (!copy_companions(call, lesson, path, &error))
        return call_fail(call, &error);
    if (!lesson_open(call->arena, &call->library, path, &problems))
        return call_problems(call, &problems);
    tell_next_steps(call, path);
    return EXIT_OK;
}

const Command new_command = {
    .name = "new",
    .usage = "NAME [--from LESSON]",
    .summary = "write NAME.ini, a short lesson to change into your own",
    .options = (const Option[]){{"from", "LESSON", "start from a copy of this lesson"}, {0}},
    .examples = "poptutor new epidemic\n"
                "poptutor new ecology/verhulst --from verhulst\n",
    .run = new_lesson,
};
