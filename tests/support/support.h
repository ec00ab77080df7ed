/* What every test file needs. Tests run from the top of the checkout. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#undef fail /* ours is in base/error.h */
#undef fail_msg
#define fail_msg(...) support_fail(__FILE__, __LINE__, __VA_ARGS__)

#include "files/files.h"
#include "solve/solve.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

_Noreturn void support_fail(const char *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);

/* The body of main(). */
#define RUN_TESTS(tests) (support_start(), cmocka_run_group_tests(tests, NULL, NULL))
void support_start(void);

/* Lives until the test program ends. */
Arena *test_arena(void);

/* Within `tolerance` of `expected`: relatively, or absolutely. NaN fails. */
#define assert_close(actual, expected, tolerance)                                                  \
    support_near(actual, expected, fabs((double)(expected)) * (tolerance), __FILE__, __LINE__)
#define assert_near(actual, expected, tolerance)                                                   \
    support_near(actual, expected, tolerance, __FILE__, __LINE__)
#define assert_contains(text, part) support_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) support_contains(text, part, false, __FILE__, __LINE__)
void support_near(double actual, double expected, double tolerance, const char *file, int line);
void support_contains(const char *text, const char *part, bool wanted, const char *file, int line);

/* A study of a catalogue model ("logistic"), of the text of a model file (it starts with '['), or
 * of typed lines ("N' = rN\nr = 0.5\nN = 10"). Fails the test if it does not load. */
Study *test_study(const char *model);

/* The messages for a model that must not load; as a file it is called "model.ini". */
const char *test_model_errors(const char *model);

/* A new study with "r = 0.5, t = 0..50" applied. */
Study *test_with(const Study *study, const char *settings);

/* The value of a formula, which may hold queries. */
double test_ask(Study *study, const char *formula);

/* Of a model with stages. Fails the test if they cannot be sought. */
const SteadyStates *test_steady_states(Study *study);

/* Uniform in 0..1, from a seed that it advances. */
double test_random(uint64_t *seed);

/* A folder of this program's own, removed at the end, and a file written into it. */
const char *test_folder(void);
const char *test_file(const char *name, const char *text);

/* The poptutor that was built with this test. */
const char *test_program(void);

typedef struct {
    int status;
    const char *out, *err;
} Output;

/* Runs a program found on PATH; `argv` ends in NULL. The locale is C.UTF-8, and XDG_STATE_HOME and
 * XDG_CONFIG_HOME lie in test_folder(). */
Output test_run(const char *input, const char *const *argv);
#define POPTUTOR(...) test_run("", (const char *const[]){test_program(), __VA_ARGS__, NULL})

/* The JSON that a successful command printed. It is released at the end. */
json_t *test_json(Output output);

/* The built-in course. */
const Library *test_library(void);

/* The problems as a user would read them. */
const char *test_messages(const Problems *problems);

/* A file's bytes, as they are. */
const char *test_contents(const char *path);
