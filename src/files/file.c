#include "files/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_WAIT_SECONDS = 1 };

/* A plain open() would wait for ever on a named pipe that nothing writes to. */
static int open_to_read(const char *path, bool *is_pipe)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    struct stat status;
    if (file < 0 || fstat(file, &status) != 0 || S_ISREG(status.st_mode))
        return file;
    *is_pipe = S_ISFIFO(status.st_mode);
    if (*is_pipe)
        poll(&(struct pollfd){.fd = file, .events = POLLIN}, 1, 1000 * PIPE_WAIT_SECONDS);
    fcntl(file, F_SETFL, 0);
    return file;
}

static bool read_bytes(Builder *bytes, const char *path, size_t limit, Error *error)
{
    bool is_pipe = false;
    const int file = open_to_read(path, &is_pipe);
    ssize_t count = -1;
    char chunk[8192];
    while (file >= 0 && bytes->length <= limit && (count = read(file, chunk, sizeof chunk)) > 0)
        builder_add_bytes(bytes, chunk, count);
    const int cause = errno;
    if (file >= 0)
        close(file);
    if (count < 0) {
        error_set(error, path, 0, "cannot read it: %s", strerror(cause));
        return error_mark(error, ERROR_UNREADABLE);
    }
    if (is_pipe && bytes->length == 0)
        return fail_in(error, path, 0, "this is a pipe, and nothing was written to it");
    if (bytes->length > limit)
        return fail_in(error, path, 0, "the file is larger than the limit of %zu MB", limit >> 20);
    return true;
}

char *file_read(Arena *arena, const char *path, size_t limit, Error *error)
{
    Builder bytes = builder_new(arena_new());
    char *text = read_bytes(&bytes, path, limit, error)
                     ? file_decode(arena, path, bytes.text, bytes.length, error)
                     : NULL;
    arena_free(bytes.arena);
    return text;
}

bool file_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

bool file_is_absent(const char *path)
{
    struct stat status;
    return stat(path, &status) != 0 && (errno == ENOENT || errno == ENOTDIR);
}

size_t file_size(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? (size_t)status.st_size : 0;
}

bool file_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

char *file_folder(Arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? arena_text(arena, path, slash > path ? slash - path : 1)
                 : arena_text(arena, ".", 1);
}

char *file_stem(Arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return arena_text(arena, name, dot && dot > name ? (size_t)(dot - name) : strlen(name));
}

Strings file_list(Arena *arena, const char *folder, const char *ending)
{
    Strings paths = {0};
    DIR *listing = opendir(folder);
    if (!listing)
        return paths;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        const size_t length = strlen(entry->d_name);
        if (entry->d_name[0] != '.' && length >= strlen(ending) &&
            strcmp(entry->d_name + length - strlen(ending), ending) == 0)
            LIST_PUSH(arena, paths, arena_printf(arena, "%s/%s", folder, entry->d_name));
    }
    closedir(listing);
    LIST_SORT(paths, strings_order);
    return paths;
}
