#include "support/support.h"

#include "files/file.h"
#include "model/load.h"
#include "model/settings.h"

#include <fcntl.h>
#include <ftw.h>
#include <gsl/gsl_errno.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static Arena *arena;
static const char *folder;
static pid_t folder_owner;
static LIST(json_t *) documents;

void support_fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s:%d: %s\n", file, line, arena_vprintf(test_arena(), format, arguments));
    va_end(arguments);
    _fail(file, line);
    abort();
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

static void clean_up(void)
{
    if (folder && folder_owner == getpid())
        nftw(folder, remove_one, 16, FTW_DEPTH | FTW_PHYS);
    for (int i = 0; i < documents.count; i++)
        json_decref(documents.items[i]);
    arena_free(arena);
}

Arena *test_arena(void)
{
    if (!arena) {
        arena = arena_new();
        atexit(clean_up);
    }
    return arena;
}

void support_start(void)
{
    gsl_set_error_handler_off();
    setlocale(LC_CTYPE, "C.UTF-8");
    setenv("LC_ALL", "C.UTF-8", 1);
    setenv("XDG_STATE_HOME", arena_printf(test_arena(), "%s/state", test_folder()), 1);
    setenv("XDG_CONFIG_HOME", arena_printf(test_arena(), "%s/config", test_folder()), 1);
    unsetenv("POPTUTOR_PATH");
    unsetenv("NO_COLOR");
}

void support_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (actual != expected && !(fabs(actual - expected) <= tolerance))
        support_fail(file, line, "%.12g is not within %.3g of %.12g", actual, tolerance, expected);
}

void support_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    if (!text || (strstr(text, part) != NULL) != wanted)
        support_fail(file, line, "%s \"%s\" in:\n%s", wanted ? "expected" : "did not expect", part,
                     text ? text : "(nothing)");
}

static const Model *load(const char *text, Problems *problems)
{
    if (*text == '[')
        return model_read(arena, ini_parse(arena, "model.ini", text, problems), problems);
    if (!strchr(text, '='))
        return model_open(arena, test_library(), span_of(arena, text), NULL, problems);
    Spans lines = {0};
    for (const char *end; *text; text = end + (*end == '\n')) {
        end = text + strcspn(text, "\n");
        if (end > text)
            LIST_PUSH(arena, lines, span_of(arena, arena_text(arena, text, end - text)));
    }
    return model_type(arena, lines, (Strings){0}, problems);
}

const Library *test_library(void)
{
    static Library library;
    Error error;
    if (library.folders.count == 0)
        library_open(test_arena(), NULL, &library, &error);
    return &library;
}

const char *test_messages(const Problems *problems)
{
    const char *messages = "";
    for (int i = 0; i < problems->list.count; i++)
        messages = arena_printf(test_arena(), "%s%s\n", messages,
                                error_text(test_arena(), &problems->list.items[i], false));
    return messages;
}

Study *test_study(const char *model)
{
    Problems problems = {.arena = test_arena()};
    const Model *loaded = load(model, &problems);
    if (!loaded || problems.errors)
        fail_msg("%s", test_messages(&problems));
    Scenario scenario;
    scenario_init(&scenario, loaded);
    return study_new(arena, &scenario);
}

const char *test_model_errors(const char *model)
{
    Problems problems = {.arena = test_arena()};
    load(model, &problems);
    if (!problems.errors)
        fail_msg("this model was accepted:\n%s", model);
    return test_messages(&problems);
}

Study *test_with(const Study *study, const char *settings)
{
    Study *fork = study_fork(test_arena(), study);
    Settings list = {0};
    Error error;
    bool good = settings_parse(arena, span_of(arena, settings), &study->scenario.model->scope,
                               &list, &error);
    for (int i = 0; good && i < list.count; i++)
        good = setting_apply(&list.items[i], &fork->scenario, &error);
    if (!good)
        fail_msg("%s", error_text(arena, &error, false));
    return fork;
}

double test_ask(Study *study, const char *formula)
{
    Scope scope = scope_copy(test_arena(), &study->scenario.model->scope);
    query_extend_scope(arena, study->scenario.model, &scope);
    Error error;
    double value;
    const Expr *expr = expr_parse(arena, span_of(arena, formula), &scope, &error);
    if (!expr || !query_value(study, expr, &value, &error))
        fail_msg("%s: %s", formula, error_text(arena, &error, false));
    return value;
}

double test_random(uint64_t *seed)
{
    return number_random(seed);
}

const char *test_folder(void)
{
    if (!folder) {
        folder = mkdtemp(arena_printf(test_arena(), "/tmp/poptutor-test-XXXXXX"));
        folder_owner = getpid();
    }
    return folder;
}

const char *test_file(const char *name, const char *text)
{
    const char *path = arena_printf(test_arena(), "%s/%s", test_folder(), name);
    Error error;
    FILE *file = file_make_folder(file_folder(arena, path), &error) ? fopen(path, "w") : NULL;
    if (!file || fputs(text, file) < 0 || fclose(file) != 0)
        fail_msg("cannot write %s", path);
    return path;
}

const char *test_program(void)
{
    char self[PATH_MAX];
    if (!realpath("/proc/self/exe", self))
        fail_msg("cannot find this program");
    for (char *slash; (slash = strrchr(self, '/'));) { /* BUILD/tests/FOLDERS/PROGRAM */
        *slash = '\0';
        if (strcmp(slash + 1, "tests") == 0)
            break;
    }
    return arena_printf(test_arena(), "%s/poptutor", self);
}

const char *test_contents(const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        fail_msg("cannot read %s", path);
    fseek(file, 0, SEEK_END);
    const size_t size = ftell(file);
    rewind(file);
    char *text = arena_alloc(test_arena(), size + 1, 1);
    text[fread(text, 1, size, file)] = '\0';
    fclose(file);
    return text;
}

Output test_run(const char *input, const char *const *argv)
{
    const char *streams[] = {test_file(".in", input), test_file(".out", ""), test_file(".err", "")};
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        for (int i = 0; i < 3; i++)
            dup2(open(streams[i], (i ? O_WRONLY : O_RDONLY) | O_CLOEXEC), i);
        int count = 0;
        while (argv[count])
            count++;
        if (argv[0])
            execvp(argv[0], arena_copy(arena, argv, count + 1, sizeof *argv));
        _exit(127);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return (Output){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                    test_contents(streams[1]), test_contents(streams[2])};
}

json_t *test_json(Output output)
{
    json_error_t error;
    json_t *json = output.status == 0 ? json_loads(output.out, 0, &error) : NULL;
    if (!json)
        fail_msg("no JSON; exit status %d:\n%s%s", output.status, output.out, output.err);
    LIST_PUSH(test_arena(), documents, json);
    return json;
}

const SteadyStates *test_steady_states(Study *study)
{
    Error error;
    const SteadyStates *states = renewal_steady_states(study, &error);
    if (!states)
        fail_msg("%s", error.message);
    return states;
}
