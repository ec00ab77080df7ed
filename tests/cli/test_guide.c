/* Follows docs/instructors.md. A block fenced as "ini > FILE" or "ini >> FILE" is saved. In one
 * fenced as "console", each command is run, and must print the lines below it in their order. */
#include "base/builder.h"
#include "files/file.h"
#include "support/support.h"

#include <limits.h>
#include <stdlib.h>

static const char *next_line(const char **text)
{
    const size_t length = strcspn(*text, "\n");
    const char *line = arena_text(test_arena(), *text, length);
    *text += length + ((*text)[length] == '\n');
    return line;
}

static const char *in_folder(const char *name)
{
    return arena_printf(test_arena(), "%s/%s", test_folder(), name);
}

static void save_block(const char **guide, const char *redirection)
{
    const char *path = in_folder(strchr(redirection, ' ') + 1);
    Builder text = builder_new(test_arena());
    if (redirection[1] == '>')
        builder_printf(&text, "%s\n", test_contents(path));
    for (const char *line; **guide && strcmp(line = next_line(guide), "```") != 0;)
        builder_printf(&text, "%s\n", line);
    assert_true(file_write(path, text.text, &(Error){0}));
}

static const char *run(const char *command)
{
    char program[PATH_MAX];
    assert_non_null(realpath(test_program(), program));
    const char *script =
        arena_printf(test_arena(), "cd \"$1\" && PATH=$2:$PATH && exec 2>&1 && %s", command);
    const Output output =
        test_run("", (const char *const[]){"sh", "-c", script, "sh", test_folder(),
                                           file_folder(test_arena(), program), NULL});
    const int expected = strcmp(command, "poptutor check slips.ini") == 0;
    if (output.status != expected)
        fail_msg("%s\nexit status %d:\n%s", command, output.status, output.out);
    return output.out;
}

/* Returns the number of commands. */
static int run_block(const char **guide)
{
    int commands = 0;
    const char *printed = "";
    for (const char *line; **guide && strcmp(line = next_line(guide), "```") != 0;) {
        if (strncmp(line, "$ ", 2) == 0) {
            printed = run(line + 2);
            commands++;
        } else {
            assert_contains(printed, line);
            printed = strstr(printed, line) + strlen(line);
        }
    }
    return commands;
}

static void the_guide_works_as_written_and_builds_the_example(void **state)
{
    int commands = 0;
    for (const char *guide = test_contents("docs/instructors.md"); *guide;) {
        const char *line = next_line(&guide);
        if (strcmp(line, "```console") == 0)
            commands += run_block(&guide);
        else if (strncmp(line, "```", 3) == 0 && strchr(line, '>'))
            save_block(&guide, strchr(line, '>'));
        else if (strncmp(line, "```", 3) == 0)
            fail_msg("this block is not tested: %s", line);
    }
    assert_true(commands > 15);
    assert_string_equal(test_contents(in_folder("ecology/epidemic.ini")),
                        test_contents("docs/examples/epidemic.ini"));
    assert_string_equal(test_contents(in_folder("ecology/outbreak.csv")),
                        test_contents("docs/examples/outbreak.csv"));
    assert_contains(test_contents(in_folder("ann-key.html")), "herd immunity");
    assert_contains(test_contents(in_folder("questions.csv")), "epidemic,predict,2,1,0.5,");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_guide_works_as_written_and_builds_the_example)};
    return RUN_TESTS(tests);
}
