#include "files/watch.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

struct FileWatch {
    Strings paths;
    struct stat *seen;
};

/* Opening a file makes NFS ask the server, where stat() may answer from a cache. */
static bool look(const char *path, struct stat *status)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (file < 0)
        return false;
    const bool found = fstat(file, status) == 0 && S_ISREG(status->st_mode);
    close(file);
    return found;
}

static bool is_same(const struct stat *a, const struct stat *b)
{
    return a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_mtim.tv_sec == b->st_mtim.tv_sec && a->st_mtim.tv_nsec == b->st_mtim.tv_nsec;
}

FileWatch *file_watch_new(Arena *arena, Strings paths)
{
    FileWatch *watch = NEW(arena, FileWatch);
    *watch = (FileWatch){paths, NEW_ARRAY(arena, struct stat, paths.count)};
    file_watch_saved(watch);
    return watch;
}

bool file_watch_saved(FileWatch *watch)
{
    bool saved = false;
    for (int i = 0; i < watch->paths.count; i++) {
        struct stat now;
        /* A file that is missing may be halfway through being replaced. */
        if (!look(watch->paths.items[i], &now) || is_same(&now, &watch->seen[i]))
            continue;
        watch->seen[i] = now;
        saved = true;
    }
    return saved;
}
