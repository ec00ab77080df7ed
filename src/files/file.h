/* Whole files in, whole files out. */
#pragma once

#include "base/base.h"

enum { FILE_MAX_INI = 1 << 20, FILE_MAX_TABLE = 16 << 20 };

/* The file as clean text (see file_decode), or NULL. More than `limit` bytes is an error. */
char *file_read(Arena *arena, const char *path, size_t limit, Error *error);

/* UTF-8, UTF-16, UTF-32 or Windows-1252 bytes as NFC UTF-8 with "\n" line ends, and without a
 * byte-order mark or zero-width spaces. NULL, with the cause, for what is no text. */
char *file_decode(Arena *arena, const char *path, const char *bytes, size_t length, Error *error);

/* Replaces the file in one step: whatever happens, it is either whole and old or whole and new. */
bool file_write(const char *path, const char *text, Error *error);

/* Removes the drafts that killed writers of this file left over an hour ago. */
void file_sweep_drafts(const char *path);

/* Byte for byte, to a name that is new. False, with errno, and with no part of a copy left. */
bool file_copy(const char *from, const char *to);

typedef struct {
    int file;
    const char *folder; /* stands in where the file system has no locks; or NULL */
} FileLock;

/* Keeps other writers of `path` out. It waits two seconds at most, so that a process that has been
 * stopped hangs no other. Unlock only on success. */
bool file_lock(Arena *arena, const char *path, FileLock *lock, Error *error);
void file_unlock(const FileLock *lock);

/* Makes the folder and those above it. */
bool file_make_folder(const char *path, Error *error);

bool file_exists(const char *path);    /* and is no folder */
bool file_is_absent(const char *path); /* for certain, and not merely out of reach */
size_t file_size(const char *path);    /* in bytes; 0 if unknown */
bool file_is_folder(const char *path);
char *file_folder(Arena *arena, const char *path);
char *file_stem(Arena *arena, const char *path); /* "a/b.ini" gives "b" */

/* The paths in `folder` whose names end in `ending`, sorted; hidden files are left out. */
Strings file_list(Arena *arena, const char *folder, const char *ending);
