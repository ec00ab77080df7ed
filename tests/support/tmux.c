#include "support/tmux.h"

#include "files/file.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 40 };

static const char *socket_path;

const char *tmux_do(const char *const *words)
{
    Strings argv = {0};
    const char *const first[] = {"tmux",
                                 "-u",
                                 "-S",
                                 socket_path,
                                 "-f",
                                 test_file("tmux.conf",
                                           "set -g status off\nset -s escape-time 0\n"
                                           "set -g default-terminal screen-256color\n")};
    for (int i = 0; i < COUNT_OF(first); i++)
        LIST_PUSH(test_arena(), argv, first[i]);
    do
        LIST_PUSH(test_arena(), argv, *words);
    while (*words++);
    return test_run("", argv.items).out;
}

void tmux_stop(void)
{
    if (socket_path)
        TMUX("kill-server");
    socket_path = NULL;
}

void tmux_start(int width, int height, const char *command)
{
    static int count;
    Arena *arena = test_arena();
    tmux_stop();
    if (count++ == 0)
        atexit(tmux_stop);
    unsetenv("TMUX");
    socket_path = arena_printf(arena, "%s/tmux-%d", test_folder(), count);
    /* A dying shell sends SIGCONT, which can hang the leak check at exit for ever. The tests on a
     * bare terminal still look for leaks. */
    TMUX("new-session", "-d", "-x", arena_printf(arena, "%d", width), "-y",
         arena_printf(arena, "%d", height), "-c", test_folder(), "env", "PS1=ready$ ",
         "HISTFILE=", "LSAN_OPTIONS=detect_leaks=0",
         arena_printf(arena, "XDG_STATE_HOME=%s-state", socket_path),
         arena_printf(arena, "PATH=%s:%s", file_folder(arena, test_program()), getenv("PATH")),
         "bash", "--norc");
    SEE("ready$");
    PRESS(command, "Enter");
}

const char *tmux_await(const char *text, bool wanted, const char *file, int line)
{
    for (const time_t start = time(NULL);; usleep(15000)) {
        const char *screen = TMUX("capture-pane", "-p");
        if ((strstr(screen, text) != NULL) == wanted)
            return screen;
        if (time(NULL) - start > PATIENCE_SECONDS)
            support_contains(screen, text, wanted, file, line);
    }
}
