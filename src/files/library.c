#include "files/library.h"

#include "files/file.h"
#include "files/ini.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/stat.h>

/* An instructor's folder may be laid out like ours, or more simply. */
static const struct {
    const char *ending;
    const char *places[3];
} shelves[] = {
    [SHELF_LESSONS] = {".ini", {"/lessons", ""}},
    [SHELF_MODELS] = {".ini", {"/configs/models", "/models", ""}},
    [SHELF_DATA] = {".csv", {"/assets/data", "/data", ""}},
    [SHELF_CONFIGS] = {".ini", {"/configs", ""}},
};

static const char *built_in_folder(Arena *arena)
{
    /* Installed; or else somewhere in a checkout's build folder, as the tests are. */
    static const char *const places[] = {"../share/poptutor", "..",          "../..",
                                         "../../..",          "../../../..", "../../../../.."};
    char program[PATH_MAX], folder[PATH_MAX];
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel hands over the path as a number */
    const char *started_as = (const char *)getauxval(AT_EXECFN);
    if (!realpath("/proc/self/exe", program) && !(started_as && realpath(started_as, program)))
        return NULL;
    for (int i = 0; i < COUNT_OF(places); i++)
        if (realpath(arena_printf(arena, "%s/%s", file_folder(arena, program), places[i]),
                     folder) &&
            file_is_folder(arena_printf(arena, "%s/configs/models", folder)))
            return arena_printf(arena, "%s", folder);
    return NULL;
}

bool library_open(Arena *arena, const char *course, Library *library, Error *error)
{
    *library = (Library){0};
    if (course && !file_is_folder(course))
        return fail_in(error, course, 0, "there is no such course folder");
    if (course)
        LIST_PUSH(arena, library->folders, course);
    for (const char *path = getenv("POPTUTOR_PATH"); path && *path;) {
        const size_t length = strcspn(path, ":");
        if (length)
            LIST_PUSH(arena, library->folders, arena_text(arena, path, length));
        path += length + (path[length] == ':');
    }
    const char *built_in = built_in_folder(arena);
    if (built_in)
        LIST_PUSH(arena, library->folders, built_in);
    return true;
}

/* A lesson may share its model's name, and must not find itself. */
static bool same_file(const char *a, const char *b)
{
    struct stat one, other;
    return stat(a, &one) == 0 && stat(b, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

static bool is_lesson(Arena *arena, const char *path)
{
    Problems unheard = {.arena = arena};
    const Ini *ini = ini_read(arena, path, &unheard);
    return ini && ini_section(ini, "lesson");
}

/* A lesson found in place of a model is passed over, but the first is kept in `last_resort`. */
static const char *find_in(Arena *arena, const char *folder, Shelf shelf, const char *name,
                           const char *beside, const char **last_resort)
{
    for (int i = 0; i < COUNT_OF(shelves[shelf].places) && shelves[shelf].places[i]; i++) {
        const char *place = shelves[shelf].places[i];
        const char *bare = arena_printf(arena, "%s%s/%s", folder, place, name);
        const char *paths[] = {arena_printf(arena, "%s%s", bare, shelves[shelf].ending), bare};
        for (int j = 0; j < (strchr(name, '.') ? 2 : 1); j++) {
            if (!file_exists(paths[j]) || (beside && same_file(paths[j], beside)))
                continue;
            if (shelf != SHELF_MODELS || *place || !is_lesson(arena, paths[j]))
                return paths[j];
            if (!*last_resort)
                *last_resort = paths[j];
        }
    }
    return NULL;
}

const char *library_find(Arena *arena, const Library *library, Shelf shelf, const char *name,
                         const char *beside)
{
    if (*name == '/')
        return file_exists(name) ? name : NULL;
    const char *path = NULL, *last_resort = NULL;
    if (beside)
        path = find_in(arena, file_folder(arena, beside), shelf, name, beside, &last_resort);
    for (int i = 0; !path && i < library->folders.count; i++)
        path = find_in(arena, library->folders.items[i], shelf, name, beside, &last_resort);
    return path ? path : last_resort;
}

Strings library_list(Arena *arena, const Library *library, Shelf shelf)
{
    Strings paths = {0}, names = {0};
    for (int i = 0; i < library->folders.count; i++) {
        for (int j = 0; j < COUNT_OF(shelves[shelf].places) && shelves[shelf].places[j]; j++) {
            const char *place = shelves[shelf].places[j];
            if (shelf == SHELF_MODELS && !*place)
                continue; /* loose INI files are listed as lessons */
            const char *folder = arena_printf(arena, "%s%s", library->folders.items[i], place);
            const Strings found = file_list(arena, folder, shelves[shelf].ending);
            for (int k = 0; k < found.count; k++) {
                const char *name = file_stem(arena, found.items[k]);
                if (strings_find(names, name) >= 0)
                    continue;
                LIST_PUSH(arena, names, name);
                LIST_PUSH(arena, paths, found.items[k]);
            }
        }
    }
    return paths;
}

const char *library_suggest(Arena *arena, const Library *library, Shelf shelf, const char *name)
{
    Strings names = library_list(arena, library, shelf);
    for (int i = 0; i < names.count; i++)
        names.items[i] = file_stem(arena, names.items[i]);
    return name_suggest(arena, file_stem(arena, name), names);
}
