/* Writing so that nothing is lost to a kill, a power cut, a full disk or a second writer. */
#include "files/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { LOCK_WAIT_MS = 2000, ABANDONED_SECONDS = 3600 };

static bool write_all(int file, const char *bytes, size_t left)
{
    while (left > 0) {
        const ssize_t count = write(file, bytes, left);
        if (count < 0 && errno != EINTR)
            return false;
        bytes += count > 0 ? count : 0;
        left -= count > 0 ? count : 0;
    }
    return true;
}

static int create(const char *path)
{
    return open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

/* Closes the file. False, with errno, unless all is on the disk. */
static bool finish(int file, bool written)
{
    written = written && fsync(file) == 0;
    const int cause = errno;
    if (close(file) != 0)
        return false;
    errno = cause;
    return written;
}

/* A new name is safe only once its folder is. Some file systems cannot do this, and need not. */
static void sync_folder(Arena *scratch, const char *path)
{
    const int folder = open(file_folder(scratch, path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0)
        finish(folder, true);
}

bool file_write(const char *path, const char *text, Error *error)
{
    Arena *scratch = arena_new();
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now); /* a process of the same id may be on another machine */
    const char *draft = arena_printf(scratch, "%s.%d-%ld.part", path, (int)getpid(), now.tv_nsec);
    const int file = create(draft);
    const bool written =
        file >= 0 && finish(file, write_all(file, text, strlen(text))) && rename(draft, path) == 0;
    if (written)
        sync_folder(scratch, path);
    else
        error_set(error, path, 0, "cannot write it: %s", strerror(errno));
    if (!written && file >= 0)
        unlink(draft);
    arena_free(scratch);
    return written;
}

void file_sweep_drafts(const char *path)
{
    Arena *scratch = arena_new();
    const Strings drafts = file_list(scratch, file_folder(scratch, path), ".part");
    const char *prefix = arena_printf(scratch, "%s.", path);
    for (int i = 0; i < drafts.count; i++) {
        struct stat status;
        if (strncmp(drafts.items[i], prefix, strlen(prefix)) == 0 &&
            stat(drafts.items[i], &status) == 0 && time(NULL) - status.st_mtime > ABANDONED_SECONDS)
            unlink(drafts.items[i]);
    }
    arena_free(scratch);
}

bool file_copy(const char *from, const char *to)
{
    const int source = open(from, O_RDONLY | O_CLOEXEC), target = source < 0 ? -1 : create(to);
    char chunk[8192];
    ssize_t count = -1;
    while (target >= 0 && (count = read(source, chunk, sizeof chunk)) > 0 &&
           write_all(target, chunk, count)) {
    }
    const bool copied = target >= 0 && finish(target, count == 0);
    const int cause = errno;
    if (source >= 0)
        close(source);
    if (target >= 0 && !copied)
        unlink(to);
    errno = cause;
    return copied;
}

bool file_make_folder(const char *path, Error *error)
{
    if (file_is_folder(path))
        return true;
    Arena *scratch = arena_new();
    const char *parent = file_folder(scratch, path);
    const bool made = (strlen(parent) >= strlen(path) || file_make_folder(parent, error)) &&
                      (mkdir(path, 0777) == 0 || (errno == EEXIST && file_is_folder(path)) ||
                       fail_in(error, path, 0, "cannot make this folder: %s", strerror(errno)));
    arena_free(scratch);
    return made;
}

static void wait_a_millisecond(void)
{
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
}

/* Making a folder is atomic on any file system. No one removes it for a holder that was killed, so
 * one that stays the same folder for the whole wait is taken over. */
static bool lock_by_folder(const char *folder)
{
    struct stat held = {0}, now;
    for (int waited = 0; mkdir(folder, 0777) != 0; waited++, wait_a_millisecond()) {
        if (errno != EEXIST)
            return false;
        if (stat(folder, &now) == 0 &&
            (now.st_ino != held.st_ino || now.st_ctim.tv_nsec != held.st_ctim.tv_nsec)) {
            held = now;
            waited = 0;
        }
        if (waited >= LOCK_WAIT_MS)
            return true;
    }
    return true;
}

bool file_lock(Arena *arena, const char *path, FileLock *lock, Error *error)
{
    *lock = (FileLock){
        .file = open(arena_printf(arena, "%s.lock", path), O_RDWR | O_CREAT | O_CLOEXEC, 0666)};
    for (int waited = 0; lock->file >= 0 && waited < LOCK_WAIT_MS; waited++, wait_a_millisecond()) {
        if (flock(lock->file, LOCK_EX | LOCK_NB) == 0)
            return true;
        if (errno == EWOULDBLOCK)
            continue;
        const char *folder = arena_printf(arena, "%s.locked", path);
        if (!lock_by_folder(folder))
            break;
        lock->folder = folder;
        return true;
    }
    error_set(error, path, 0, "cannot write it: %s", strerror(errno));
    file_unlock(lock);
    return false;
}

void file_unlock(const FileLock *lock)
{
    if (lock->folder)
        rmdir(lock->folder);
    if (lock->file >= 0)
        close(lock->file);
}
