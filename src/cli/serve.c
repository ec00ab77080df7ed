/* The forced command of a key on a shared SSH account (docs/ssh.md).
 *
 * The arguments come from the administrator, and are trusted. The environment and the SSH command
 * come from the student, and are not: neither ever becomes a path. Past this file, nothing that is
 * typed at the tutor names a file, and no part of poptutor runs a program. */
#include "cli/tutor.h"

#include <ctype.h>
#include <locale.h>
#include <pwd.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_REQUEST = 256, MAX_TERM = 64, MAX_MEMORY = 512 << 20 };

typedef struct {
    const char *lesson; /* a path out of the course, or NULL */
    bool plain, ascii, progress;
} Request;

/* A copy that outlives the environment; "" if it is not set. */
static const char *variable(Arena *arena, const char *name)
{
    const char *value = getenv(name);
    return arena_printf(arena, "%s", value ? value : "");
}

/* The client's locale is read as a word and never loaded. With none, UTF-8 is the better guess. */
static bool client_has_utf8(Arena *arena)
{
    static const char *const names[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        const char *locale = variable(arena, names[i]);
        if (*locale)
            return strstr(locale, "UTF") || strstr(locale, "utf");
    }
    return true;
}

/* curses makes a file name of it. */
static bool is_terminal_name(const char *name)
{
    for (const char *at = name; *at; at++)
        if (!isascii(*at) || !(isalnum(*at) || (at > name && strchr("+-._", *at))))
            return false;
    return strlen(name) <= MAX_TERM;
}

static void replace_environment(Call *call, const char *state)
{
    const char *term = variable(call->arena, "TERM");
    const bool no_colour = *variable(call->arena, "NO_COLOR"), utf8 = client_has_utf8(call->arena);
    clearenv();
    setenv("TERM", is_terminal_name(term) ? term : "xterm", 1);
    setenv("XDG_STATE_HOME", state, 1);
    if (no_colour)
        setenv("NO_COLOR", "1", 1);
    setlocale(LC_CTYPE, "C");
    call->ascii = !(utf8 && setlocale(LC_CTYPE, "C.UTF-8")) || call_option(call, "ascii");
}

static void confine_process(void)
{
    signal(SIGTSTP, SIG_IGN); /* there is no shell for Ctrl-Z to return to */
    umask(S_IWGRP | S_IRWXO);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
#ifndef __SANITIZE_ADDRESS__
    /* No student can take the memory of the whole class. */
    setrlimit(RLIMIT_AS, &(struct rlimit){MAX_MEMORY, MAX_MEMORY});
#endif
}

static bool refuse(const Call *call, const Course *course, const char *word)
{
    Strings names = {0};
    for (int i = 0; i < course->lessons.count; i++)
        LIST_PUSH(call->arena, names, course->lessons.items[i].name);
    call_note(call,
              "cannot do '%s'%s\nThis account runs only the tutor. After the host you may name one "
              "lesson,\n'plain' or 'ascii'; or 'progress'.",
              text_fit(call->arena, word, 30), name_suggest(call->arena, word, names));
    return false;
}

/* False, having printed why, for anything but the few words allowed. */
static bool read_request(const Call *call, const Course *course, const char *text, Request *request)
{
    if (strlen(text) > MAX_REQUEST)
        return refuse(call, course, arena_text(call->arena, text, MAX_REQUEST));
    for (size_t length; (length = strcspn(text += strspn(text, " "), " ")); text += length) {
        const char *word = arena_text(call->arena, text, length);
        const int index = LIST_FIND_NAMED(course->lessons, word);
        const bool chosen = request->lesson || request->progress;
        if (strcmp(word, "plain") == 0)
            request->plain = true;
        else if (strcmp(word, "ascii") == 0)
            request->ascii = true;
        else if (strcmp(word, "progress") == 0 && !chosen)
            request->progress = true;
        else if (index >= 0 && !chosen)
            request->lesson = course->lessons.items[index].path;
        else
            return refuse(call, course, word);
    }
    return true;
}

static int attend(Call *call, const char *student, const char *command)
{
    Problems problems = {.arena = call->arena};
    const Course course = course_load(call->arena, &call->library, &problems);
    if (problems.errors)
        return call_problems(call, &problems);
    Request request = {0};
    if (!read_request(call, &course, command, &request))
        return EXIT_BAD_USAGE;
    call->ascii = call->ascii || request.ascii;
    if (request.progress) {
        call->words = (Strings){0};
        return progress_command.run(call);
    }
    Progress *progress = progress_open(call->arena, progress_folder(call->arena), student);
    return tutor_run(call, &(Visit){request.lesson, .plain = request.plain, .progress = progress});
}

static int serve(Call *call)
{
    if (call->words.count != 1)
        return call_misuse(call, "name one student");
    LIST_PUSH(call->arena, call->names, "student");
    LIST_PUSH(call->arena, call->values, call->words.items[0]);
    const char *student = tutor_student(call), *state = call_option(call, "state");
    if (!student)
        return EXIT_BAD_USAGE;
    const struct passwd *account = state ? NULL : getpwuid(getuid());
    if (account)
        state = arena_printf(call->arena, "%s/.local/state", account->pw_dir);
    if (!state || *state != '/')
        return call_misuse(call, "--state needs a full path, such as /var/lib/poptutor");

    const char *command = variable(call->arena, "SSH_ORIGINAL_COMMAND");
    replace_environment(call, state);
    confine_process();
    Error error; /* the library is opened anew, now that POPTUTOR_PATH is gone */
    if (!library_open(call->arena, call_option(call, "course"), &call->library, &error))
        return call_fail(call, &error);
    return attend(call, student, command);
}

const Command serve_command = {
    .name = "serve",
    .usage = "NAME [--state DIR]",
    .summary = "the tutor and nothing else, as the forced command of an SSH key",
    .options =
        (const Option[]){{"state", "DIR", "keep progress in DIR/poptutor; else in ~/.local/state"},
                         {0}},
    .examples = "poptutor serve ann\n"
                "poptutor serve ann --course /srv/ecology --state /var/lib/ecology\n",
    .run = serve,
};
