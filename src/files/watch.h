/* Tells when files are saved. It compares their times, since a save from another machine, over NFS,
 * sends no notice. */
#pragma once

#include "base/base.h"

typedef struct FileWatch FileWatch;

/* `paths` must outlive it. */
FileWatch *file_watch_new(Arena *arena, Strings paths);

/* Whether one has been saved since the last call. Never waits. */
bool file_watch_saved(FileWatch *watch);
