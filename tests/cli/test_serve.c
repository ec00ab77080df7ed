/* `serve` by itself, as under an sshd that lets every variable through. */
#include "files/file.h"
#include "support/class.h"
#include "support/pty.h"
#include "support/shell.h"

#include <stdlib.h>

static const char *in_folder(const char *name)
{
    return arena_printf(test_arena(), "%s/%s", test_folder(), name);
}

static Output serve(const char *student, const char *command, const char *input)
{
    setenv("SSH_ORIGINAL_COMMAND", command, 1);
    return test_run(input, (const char *const[]){test_program(), "serve", student, "--course",
                                                 in_folder("course"), "--state", in_folder("class"),
                                                 NULL});
}

static Pty serve_on_terminal(const char *student)
{
    setenv("SSH_ORIGINAL_COMMAND", "sums", 1);
    return pty_start(80, 24, true,
                     (const char *const[]){"serve", student, "--course", in_folder("course"),
                                           "--state", in_folder("class"), NULL});
}

static void each_student_resumes_their_own_place(void **state)
{
    assert_contains(serve("ann", "sums", "2\n\n").out, "Two and two");
    assert_lacks(serve("ann", "  plain   sums ", "").out, "One and one");
    assert_contains(serve("bob", "sums", "").out, "One and one");
    assert_contains(serve("bob", "", "").out, "Arithmetic");
    assert_string_equal(shell("stat -c %%a $T/class/poptutor/ann.ini"), "640\n");
}

static void progress_is_ones_own(void **state)
{
    serve("cy", "sums", "2\n\n4\n\n");
    assert_contains(serve("cy", "progress", "").out, "2 of 3");
    const Output other = serve("di", "progress", "");
    assert_int_equal(other.status, 0);
    assert_lacks(other.out, "2 of 3");
}

static void every_other_command_is_refused(void **state)
{
    const char *const commands[] = {
        "sh",
        "sums; id",
        "sums\nid",
        "$(id)",
        "exam",
        "malthus",
        "sums.ini",
        "./sums",
        "../secret",
        in_folder("secret.ini"),
        in_folder("course/sums.ini"),
        "sums sums",
        "sums --student ann",
        "--course=/",
        "--help",
        "progress ann",
        "progress --reset sums",
        "progress sums",
        "report",
        "serve ann",
        "internal-sftp",
        "scp -f /etc/passwd",
        "\033[2J",
        arena_printf(test_arena(), "%*s", 100000, "sums"),
    };
    for (int i = 0; i < COUNT_OF(commands); i++) {
        const Output output = serve("eve", commands[i], "2\n");
        assert_int_equal(output.status, 2);
        assert_string_equal(output.out, "");
        assert_contains(output.err, "runs only the tutor");
        assert_lacks(output.err, "\033");
    }
    assert_false(file_exists(in_folder("class/poptutor/eve.ini")));
    assert_contains(serve("eve", "summs", "").err, "did you mean 'sums'?");
    assert_lacks(serve("eve", "exa", "").err, "exam");
}

static void nothing_typed_opens_a_file(void **state)
{
    const char *secret = in_folder("secret.ini");
    const Output output =
        serve("fay", "",
              arena_printf(test_arena(),
                           "exam\n../secret\n%s\n!id\n1\n%s\ntry model = %s\ntry data = %s\n"
                           "glossary %s\n!id\n$(id)\n",
                           secret, secret, secret, secret, secret));
    assert_contains(output.out, "One and one");
    assert_lacks(output.out, "Classified");
    assert_lacks(output.out, "uid=");
}

static void the_clients_variables_choose_no_file(void **state)
{
    /* Each of these files would stop the tutor, if it were read. */
    test_file("theirs/poptutor.ini", "[broken]\n");
    test_file("theirs/poptutor/poptutor.ini", "[broken]\n");
    test_file("theirs/.config/poptutor/poptutor.ini", "[broken]\n");
    const char *const names[] = {"POPTUTOR_PATH", "XDG_CONFIG_HOME", "HOME"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        const char *start = arena_printf(
            test_arena(),
            "unset XDG_CONFIG_HOME SSH_ORIGINAL_COMMAND; %s=$T/theirs XDG_STATE_HOME=$T/theirs "
            "$POPTUTOR --course $T/course",
            names[i]);
        assert_int_equal(shell_try("%s learn", start).status, 1);
        assert_contains(shell("printf '1\\n2\\n' | { %s serve gus --state $T/class; }", start),
                        "Splendid");
    }
    assert_false(file_exists(in_folder("theirs/poptutor/gus.ini")));
}

static void the_clients_terminal_database_is_not_read(void **state)
{
    test_file("marked.ti", "xterm-256color|marked,\n\tsmcup=MARKED, use=vt100,\n");
    shell("tic -o $T/terminfo $T/marked.ti 2>&1");
    setenv("TERMINFO", in_folder("terminfo"), 1);
    setenv("TERMINFO_DIRS", in_folder("terminfo"), 1);
    const Pty own = pty_start(80, 24, true, (const char *const[]){"explore", "logistic", NULL});
    const Pty served = serve_on_terminal("hal");
    unsetenv("TERMINFO");
    unsetenv("TERMINFO_DIRS");
    pty_await(own, "MARKED");
    assert_lacks(pty_await(served, "One and one"), "MARKED");
    pty_close(own);
    assert_int_equal(pty_close(served), 0);
}

static void the_locale_decides_only_between_utf8_and_ascii(void **state)
{
    const char *const serving = "$POPTUTOR serve ida --course $T/course --state $T/class 2>&1";
    const struct {
        const char *locale, *shown;
    } cases[] = {{"xx_XX.UTF-8", "'α'"}, {"", "'α'"}, {"C", "'alpha'"}, {"../../tmp", "'alpha'"}};
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_contains(shell_try("SSH_ORIGINAL_COMMAND=α LANG= LC_CTYPE= LC_ALL=%s %s",
                                  cases[i].locale, serving)
                            .out,
                        cases[i].shown);
    assert_contains(serve("ida", "sums ascii", "α\n").out, "> alpha");
}

static void a_name_cannot_leave_the_progress_folder(void **state)
{
    serve("../jo", "sums", "2\n");
    assert_false(file_exists(in_folder("class/jo.ini")));
    assert_true(file_exists(in_folder("class/poptutor/%2E.%2Fjo.ini")));
    assert_int_equal(POPTUTOR("serve").status, 2);
    assert_contains(POPTUTOR("serve", "jo", "--state", "here").err, "needs a full path");
}

static void control_z_is_ignored(void **state)
{
    const Pty pty = serve_on_terminal("lee");
    pty_await(pty, "One and one");
    pty_send(pty, "\032");
    pty_send(pty, "2\r");
    assert_lacks(pty_await(pty, "Splendid"), "\033[?1049l"); /* the screen was never given up */
    assert_int_equal(pty_close(pty), 0);
}

#ifndef __SANITIZE_ADDRESS__
static void memory_is_limited_and_no_core_is_left(void **state)
{
    const Pty pty = serve_on_terminal("kim");
    pty_await(pty, "One and one");
    const char *limits = shell("tr -s ' ' </proc/%d/limits", (int)pty.process);
    pty_close(pty);
    assert_contains(limits, "Max address space 536870912 536870912");
    assert_contains(limits, "Max core file size 0 0");
}
#endif

int main(void)
{
    class_write_course();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_student_resumes_their_own_place),
        cmocka_unit_test(progress_is_ones_own),
        cmocka_unit_test(every_other_command_is_refused),
        cmocka_unit_test(nothing_typed_opens_a_file),
        cmocka_unit_test(the_clients_variables_choose_no_file),
        cmocka_unit_test(the_clients_terminal_database_is_not_read),
        cmocka_unit_test(the_locale_decides_only_between_utf8_and_ascii),
        cmocka_unit_test(a_name_cannot_leave_the_progress_folder),
        cmocka_unit_test(control_z_is_ignored),
#ifndef __SANITIZE_ADDRESS__
        cmocka_unit_test(memory_is_limited_and_no_core_is_left),
#endif
    };
    return RUN_TESTS(tests);
}
