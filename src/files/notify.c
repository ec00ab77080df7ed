#include "files/notify.h"

#include "files/file.h"

#include <stdalign.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

int notify_open(Strings paths)
{
    const int descriptor = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    Arena *scratch = arena_new();
    /* Folders, because many editors save by putting a new file in the old one's place. */
    for (int i = 0; descriptor >= 0 && i < paths.count; i++)
        inotify_add_watch(descriptor, file_folder(scratch, paths.items[i]),
                          IN_CLOSE_WRITE | IN_MOVED_TO);
    arena_free(scratch);
    return descriptor;
}

bool notify_saved(int descriptor, Strings paths)
{
    alignas(struct inotify_event) char events[4096];
    bool saved = false;
    for (ssize_t size; descriptor >= 0 && (size = read(descriptor, events, sizeof events)) > 0;) {
        for (const char *at = events; at < events + size;) {
            const struct inotify_event *event = (const void *)at;
            for (int i = 0; event->len && i < paths.count; i++) {
                const char *slash = strrchr(paths.items[i], '/');
                saved = saved || strcmp(slash ? slash + 1 : paths.items[i], event->name) == 0;
            }
            at += sizeof *event + event->len;
        }
    }
    return saved;
}

void notify_close(int descriptor)
{
    if (descriptor >= 0)
        close(descriptor);
}
