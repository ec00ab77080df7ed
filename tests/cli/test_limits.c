/* Oversized and awkward input, under a cap of 512 MB and 5 s of processor time (docs/limits.md). */
#include "base/builder.h"
#include "support/shell.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __SANITIZE_ADDRESS__
enum { SANITIZED = true }; /* it reserves terabytes of addresses, and is several times slower */
#else
enum { SANITIZED = false };
#endif

/* The file is `head`, then `piece` so many times, then `tail`. In a piece, @ is its number from 0
 * and $ the next number. The command calls the file in.ini. */
typedef struct {
    const char *command;
    int status;
    const char *expected; /* on either stream */
    const char *head, *piece;
    int times;
    const char *tail;
} Case;

#define FLOW "[equations]\nN' = -N\n"
#define RATE "[equations]\nN' = "
#define LESSON "[lesson]\ntitle = T\nsummary = S\nmodel = logistic\n"
#define STEP LESSON "[step a]\ntitle = A\ntext = words\n"
#define PROGRESS "[progress]\nformat = 1\nstudent = ann\n"
#define CHAOS "'x(t+1) = a x (1 - x)' a=3.9 x=0.3 "
#define TOO_SLOW "more than the limit of 3.5 seconds"

static void write_input(const Case *row)
{
    Builder text = builder_new(arena_new());
    builder_add(&text, row->head ? row->head : "");
    for (int i = 0; i < row->times; i++)
        for (const char *at = row->piece; *at; at++)
            if (*at == '@' || *at == '$')
                builder_printf(&text, "%d", i + (*at == '$'));
            else
                builder_add_bytes(&text, at, 1);
    builder_add(&text, row->tail ? row->tail : "");
    test_file("in.ini", text.text);
    arena_free(text.arena);
}

static int run_capped(const char *command)
{
    const char *script =
        arena_printf(test_arena(), "cd \"$1\" && exec \"$0\" %s </dev/null >said 2>&1", command);
    char *program = realpath(test_program(), NULL);
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        const rlim_t seconds = SANITIZED ? 100 : 5, bytes = 512 << 20;
        if (setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds}) == 0 &&
            (SANITIZED || setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}) == 0)) {
            alarm(300); /* waiting takes no processor time */
            execlp("sh", "sh", "-c", script, program, test_folder(), (char *)NULL);
        }
        _exit(127);
    }
    free(program);
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static void try_cases(const Case *rows, int count)
{
    for (const Case *row = rows; row < rows + count; row++) {
        write_input(row);
        const int status = run_capped(row->command);
        const char *said = test_contents(arena_printf(test_arena(), "%s/said", test_folder()));
        if (status != row->status || !strstr(said, row->expected))
            fail_msg("%s (%d of '%s'): expected status %d and '%s', but got %d and:\n%.600s",
                     row->command, row->times, row->piece ? row->piece : "", row->status,
                     row->expected, status, said);
    }
}

/* clang-format off */
static const Case files[] = {
    {"eq in.ini", 0, "1 equilibrium", FLOW, "#", (1 << 20) - (int)sizeof FLOW + 1, ""},
    {"eq in.ini", 1, "larger than the limit of 1 MB", FLOW, "#", 1 << 20, ""},
    {"eq in.ini", 1, "unknown section [s0]", "", "[s@]\n", 110000, ""},
    {"eq in.ini", 1, "expected 'key = value'", "", "x\n", 500000, ""},
    {"eq in.ini", 1, "a section heading has at most 120 bytes", "[", "a", 121, "]"},
    {"eq /dev/zero", 1, "larger than the limit of 1 MB", "", "", 0, ""},
    {"eq /dev/null", 1, "there is no model here", "", "", 0, ""},
    {"eq ./", 1, "there is no model file", "", "", 0, ""},
    {"fit logistic /dev/zero --free r", 1, "larger than the limit of 16 MB", "", "", 0, ""},
    {"fit logistic ./in.ini --free r", 1, "at most 256 columns", "", "1,", 100000, "1"},
    {"fit logistic ./in.ini --free r", 1, "at most 2000000 cells", "", "1,2,3,4\n", 500001, ""},
    {"fit logistic ./in.ini --free r,K", 1, "may be at most 300000", "t,N\n", "@,1\n", 150001, ""},
};

static const Case algebra[] = {
    {"eq in.ini --formulas", 1, "up to 36 parameters", "[parameters]\n", "a@ = 1\n", 40,
     "[equations]\nN' = a0+a1+a2+a3+a4+a5+a6+a7+a8+a9+a10+a11+a12+a13+a14+a15+a16+a17+a18+a19+a20"
     "+a21+a22+a23+a24+a25+a26+a27+a28+a29+a30+a31+a32+a33+a34+a35+a36-N"},
    {"eq in.ini --formulas", 1, "too large for formulas", RATE, "1/(N + @) + ", 500, "1"},
    {"eq in.ini --formulas", 1, "too large for formulas", RATE, "exp(N^2 + @N) + ", 100, "1"},
    {"eq \"x' = (a+b+c+x)^12 - (d+f+y)^14; y' = (a+x+y)^20 - b\"", 0, "too large to follow", "", "", 0, ""},
    {"eq \"w' = aw^3 + bx^2y - cz^2 + dwx - f; x' = gx^3 - hw^2z + iy^2 - j; y' = ky^3 + lwxz - m; "
     "z' = nz^3 - owy + px^2 - q\"", 0, "Equilibria", "", "", 0, ""},
    {"eq \"w' = w(a-w-bx-cy-dz); x' = x(f-gw-x-hy-iz); y' = y(j-kw-lx-y-mz); "
     "z' = z(n-ow-px-qy-z)\" --steps", 0, "16 equilibria", "", "", 0, ""},
};

static const Case formulas[] = {
    {"run in.ini", 1, "more than 10000 parts", RATE, "N+", 500000, "1"},
    {"run in.ini", 1, "more than 10000 parts", RATE, "(", 1000000, ""},
    {"run in.ini", 1, "nested too deeply (100 levels", RATE, "(", 5000, ""},
    {"run in.ini", 1, "nested too deeply (100 levels", RATE, "N^", 4000, "N"},
    {"run in.ini", 0, "t,N", RATE, "sin(t)+", 590, "1"},
    {"run in.ini", 1, "chains more than 600 operations", RATE, "sin(t)+", 601, "1"},
    {"run in.ini", 1, "a name has at most 64 bytes", RATE, "N", 1000000, ""},
    {"run in.ini", 1, "a name has at most 64 bytes", FLOW "[parameters]\n", "p", 65, "= 1"},
    {"run in.ini", 0, "t,N", RATE "-d11\n[definitions]\nd0 = N\n", "d$ = d@ d@\n", 11, ""},
    {"run in.ini", 1, "in.ini:16: this formula has more than 10000 parts",
     RATE "-d60\n[definitions]\nd0 = N\n", "d$ = d@ d@\n", 60, ""},
    {"plot in.ini --view curve --x p0 --y p150", 1, "more than 100000 parts",
     FLOW "[parameters]\np0 = 1\n", "p$ = p@ p@\n", 150, ""},
};

static const Case models[] = {
    {"run in.ini", 0, ",x119\n", "[equations]\n", "x@' = -x@\n", 120, ""},
    {"run in.ini", 1, "at most 120 variables", "[equations]\n", "x@' = -x@\n", 121, ""},
    {"eq in.ini", 0, "1 equilibrium", "[equations]\n", "x@' = 1 - x@\n", 6, ""},
    {"eq in.ini", 1, "up to 6 variables", "[equations]\n", "x@' = 1 - x@\n", 7, ""},
    {"scan in.ini a=0..1", 1, "up to 6 variables",
     "[parameters]\na = 1\n[equations]\n", "x@' = a - x@\n", 120, ""},
    {"run in.ini", 1, "at most 200 variables and parameters", FLOW "[parameters]\n", "p@=1\n", 90000, ""},
    {"run in.ini", 1, "at most 200 definitions", FLOW "[definitions]\n", "d@=N\n", 201, ""},
    {"run in.ini", 1, "at most 100 events", FLOW "[events]\n", "e@ = at 1: N = 2\n", 101, ""},
    {"run in.ini", 1, "at most 16 stages", "", "[stage s@]\n", 17, ""},
    {"run in.ini", 1, "of 1 to 120 classes", "[classes]\nsurvival = 1\nfertility = ", "1,", 300000, "1"},
};

static const Case lessons[] = {
    {"check in.ini", 0, "500 steps", LESSON, "[step s@]\ntitle = A\ntext = {K}\n", 500, ""},
    {"check in.ini", 1, "at most 500 steps", LESSON, "[step s@]\ntext = a\n", 40000, ""},
    {"check in.ini", 1, "at most 100 keys", STEP, "hint $ = a\n", 101, ""},
    {"check in.ini", 0, "lines too long", STEP, " word word\n", 1990, ""},
    {"learn --plain in.ini", 1, "a text has at most 20000 bytes", STEP, " word word\n", 90000, ""},
    {"worksheet in.ini", 1, "at most 100 values", STEP, " {K}", 101, ""},
    {"learn --plain in.ini", 0, "words", STEP "[glossary]\n", "t@ = a\n", 90000, ""},
    {"check in.ini", 1, "needs at most 50 others", LESSON "needs = ", "a@,", 100000, "b\n[step a]\ntext = a"},
    {"check in.ini", 1, "at most 39 numbers", STEP "let = ", "a@ = 1,", 40, "z = 1"},
    {"check in.ini", 1, "a list has at most 200 items", STEP "set = ", "r = 1,", 201, "K = 1"},
    {"report in.ini", 1, "at most 1000 lessons", PROGRESS, "[lesson]\nname = l@\n", 40000, ""},
    {"report in.ini", 1, "at most 2000 steps",
     PROGRESS "[lesson]\nname = l\n", "[step]\nname = s@\nstate = read\n", 2001, ""},
};

static const Case sizes[] = {
    {"run logistic --points 1e30", 2, "from 2 to 1000000", "", "", 0, ""},
    {"run in.ini --points 1000000", 2, "at most 41322", "[equations]\n", "x@' = -x@\n", 120, ""},
    {"plot lotka-volterra --view phase --size 1000x500", 0, "hares", "", "", 0, ""},
    {"plot logistic --size 99999x99999", 2, "to 1000x500", "", "", 0, ""},
    {"plot logistic --svg --size 9000x9000", 2, "to 8000x8000", "", "", 0, ""},
    {"plot " CHAOS "t=0..1e6 --size 200x60", 0, "x", "", "", 0, ""},
    {"plot " CHAOS "t=0..1e6 --compare a=3.7,3.8,3.9", 1, "at most 5000000 numbers", "", "", 0, ""},
    {"plot " CHAOS "'y(t+1) = x' t=0..1e6 --view phase "
     "--compare a=3.8,3.81,3.82,3.83,3.84,3.85,3.86,3.87,3.88,3.89", 1, "limit of 160 MB", "", "", 0, ""},
    {"run mckendrick t=0..1e12", 1, "the time span is too long", "", "", 0, ""},
    {"eq santos t=0..1e9", 1, "too much to simulate", "", "", 0, ""},
    {"run in.ini", 1, "at the limit on work", FLOW "[events]\ne = every 1e-12: N = N + 1\n", "", 0, ""},
};

/* Each of these takes all its time, so there are few; each would need many times more. */
static const Case slow[] = {
    {"check in.ini", 1, TOO_SLOW,
     LESSON "vary = r = 1..9 step 1\n[step a]\nmodel = lotka-volterra\nset = t = 0..30000\ntext = {",
     "with(final(x), x, $) + ", 500, "0}"},
    {"plot lotka-volterra t=0..5e4 --view curve --x a --y 'final(x)'", 1, TOO_SLOW, "", "", 0, ""},
    {"run in.ini", 1, TOO_SLOW, "[stage s]\nmax_age = 10\ninitial = 1\nmortality = abs(",
     "sin($ age + t) + ", 500, "0)/999"},
};
/* clang-format on */

#define TEST_OF(name, table)                                                                       \
    static void name(void **state)                                                                 \
    {                                                                                              \
        (void)state;                                                                               \
        try_cases(table, COUNT_OF(table));                                                         \
    }

TEST_OF(huge_and_odd_files_are_refused, files)
TEST_OF(formulas_cannot_grow_without_bound, formulas)
TEST_OF(the_algebra_gives_up_in_time, algebra)
TEST_OF(models_state_their_limits, models)
TEST_OF(lessons_and_progress_state_their_limits, lessons)
TEST_OF(spans_and_plots_state_their_limits, sizes)

static void slow_work_is_stopped(void **state)
{
    (void)state;
    if (SANITIZED)
        skip(); /* the limit is then ten times as long; test_clock.c covers the same paths */
    try_cases(slow, COUNT_OF(slow));
}

static void a_pipe_is_read_only_if_something_writes_to_it(void **state)
{
    (void)state;
    assert_int_equal(mkfifo(arena_printf(test_arena(), "%s/pipe.ini", test_folder()), 0600), 0);
    try_cases(&(Case){"eq pipe.ini", 1, .expected = "nothing was written to it"}, 1);
    assert_contains(shell("(sleep 1.2; cat configs/models/logistic.ini) | $POPTUTOR eq /dev/stdin"),
                    "2 equilibria");
}

static void the_files_of_a_lesson_share_one_limit(void **state)
{
    (void)state;
    write_input(&(Case){.head = FLOW, .piece = "#", .times = 600000});
    shell("cd $T; cp in.ini one.ini; cp in.ini two.ini");
    try_cases(&(Case){"check in.ini", 1, "models may have 1 MB in all",
                      .head = STEP "model = one\n[step b]\ntext = b\nmodel = two\n"},
              1);
}

/* The tutor writes more loosely than this file is, and could not read back what it would save. */
static void progress_is_not_saved_past_its_limit(void **state)
{
    (void)state;
    test_file("in.ini", PROGRESS);
    shell("mkdir -p $XDG_STATE_HOME/poptutor; cd $XDG_STATE_HOME/poptutor; cp $T/in.ini ann.ini;"
          "awk 'BEGIN { for (i = 0; i < 33000; i++) { if (i %% 100 == 0) print "
          "\"[lesson]\\nname=l\" i;"
          "print \"[step]\\nname=s\" i \"\\nstate=read\" } }' >>ann.ini; cp ann.ini $T/before");
    assert_int_equal(run_capped("learn --plain verhulst --student ann --step crowding"), 0);
    assert_contains(shell("cat $T/said"), "it would pass the limit of 1 MB");
    shell("cmp $T/before $XDG_STATE_HOME/poptutor/ann.ini");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(huge_and_odd_files_are_refused),
        cmocka_unit_test(formulas_cannot_grow_without_bound),
        cmocka_unit_test(the_algebra_gives_up_in_time),
        cmocka_unit_test(models_state_their_limits),
        cmocka_unit_test(lessons_and_progress_state_their_limits),
        cmocka_unit_test(spans_and_plots_state_their_limits),
        cmocka_unit_test(slow_work_is_stopped),
        cmocka_unit_test(a_pipe_is_read_only_if_something_writes_to_it),
        cmocka_unit_test(the_files_of_a_lesson_share_one_limit),
        cmocka_unit_test(progress_is_not_saved_past_its_limit),
    };
    return RUN_TESTS(tests);
}
