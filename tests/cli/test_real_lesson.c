/* The whole job: a pasted model and a lab's spreadsheet, answered as students type. */
#include "support/support.h"

static const char *const lesson = "tests/fixtures/lab/culture.ini";

/* What the tutor says to one answer from a student who has given none before. */
static const char *reply(const char *step, const char *answer)
{
    static int student;
    const Output output = test_run(
        arena_printf(test_arena(), "%s\nquit\n", answer),
        (const char *const[]){test_program(), "learn", lesson, "--plain", "--step", step,
                              "--student", arena_printf(test_arena(), "s%d", student++), NULL});
    assert_int_equal(output.status, 0);
    return output.out;
}

static void expect(const char *step, const char *const *right, const char *const *wrong)
{
    for (; *right; right++)
        assert_contains(reply(step, *right), "\nRight: ");
    for (; *wrong; wrong++)
        assert_lacks(reply(step, *wrong), "\nRight: ");
}

#define ANSWERS(...) ((const char *const[]){__VA_ARGS__, NULL})

static void the_keys_and_the_marks_are_right(void **state)
{
    /* The table was made with K = 640 and r = 0.8, so doubling takes 0.8664 days, or 20.79 hours.
     */
    expect("ceiling", ANSWERS("640", "0.64 billion", "640.000.000", "6,4 x 10^8 cells"),
           ANSWERS("640 billion", "500", "320 million"));
    expect("doubling", ANSWERS("0,866", "20.8 hours", "ln2/0.8", "etwa 0,87 Tage"),
           ANSWERS("0.866 hours", "1.386"));
    expect("fastest", ANSWERS("rk/4", "\\frac{rK}{4}", "0,25rK"), ANSWERS("rK/2", "K/2"));
}

static void check_finds_nothing_to_doubt(void **state)
{
    assert_contains(POPTUTOR("check", lesson).out, "0 errors, 0 warnings");
}

static const char *check(const char *name, const char *text)
{
    return POPTUTOR("check", test_file(name, text)).err;
}

#define LESSON "[lesson]\ntitle = T\n[step s]\ntext = Watch it grow.\nview = time\n"

static void check_tells_what_in_a_model_may_be_misread(void **state)
{
    assert_contains(
        check("a.ini", LESSON "[equations]\nN' = N(1 - N(t - lag))\n[parameters]\nlag = 1\n"),
        "a.ini:7: N(t - lag) is a delay");
    const char *said =
        check("b.ini", LESSON "[equations]\nN' = b(N)\n[parameters]\nb = 1\nN0 = 5\nK = 3\n");
    assert_contains(said, "b.ini:7: warning: b(N) is read as a product");
    assert_contains(said, "b.ini:10: warning: nothing reads 'N0'. To start N there, write N = 5");
    assert_contains(said, "b.ini:11: warning: nothing reads 'K'");
    assert_contains(said, "N has no start, so it starts at 1");
    assert_string_equal(
        check("c.ini", LESSON "set = N = N0\n[equations]\nN' = -N\n[parameters]\nN0 = 5\n"), "");
    assert_contains(check("d.ini", "[equations]\nN' = -N\n[parameters]\ntmax = 5\n"),
                    "write t = 0..5");
    assert_contains(check("e.ode", "x'=-x\nwiener w\n"), "e.ode:2: poptutor lacks noise");
    assert_string_equal(check("f.ode", "x'=-x\ninit x=1\n"), "");
}

static void a_default_is_mentioned_where_the_answer_depends_on_it(void **state)
{
    const Output run = POPTUTOR("run", "N' = rN", "r=0", "N0=50", "--points", "2");
    assert_string_equal(run.out, "t,N\n0,1\n20,1\n");
    assert_contains(run.err, "nothing reads 'N0'");
    assert_contains(run.err, "N has no start, so it starts at 1");
    assert_contains(POPTUTOR("plot", "x' = -x; y' = x").err, "x and y have no start");
    assert_contains(POPTUTOR("eq", "N' = h - N", "h=2..3").err,
                    "h has only a range, so it is taken as 2");
    assert_contains(POPTUTOR("run", "logistic", "tmax=100").err, "write t = 0..100");
    assert_string_equal(POPTUTOR("eq", "N' = 1 - N").err, "");
    assert_string_equal(POPTUTOR("plot", "N' = -N", "N=1", "price=2", "--y", "price*N").err, "");
    assert_contains(POPTUTOR("fit", "B(t+1) = B + rB - landed", "tests/fixtures/tables/landed.csv",
                             "--free", "r")
                        .err,
                    "cannot follow a column");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_keys_and_the_marks_are_right),
        cmocka_unit_test(check_finds_nothing_to_doubt),
        cmocka_unit_test(check_tells_what_in_a_model_may_be_misread),
        cmocka_unit_test(a_default_is_mentioned_where_the_answer_depends_on_it),
    };
    return RUN_TESTS(tests);
}
