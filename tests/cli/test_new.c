#include "files/file.h"
#include "support/support.h"

static const char *place(const char *name)
{
    return arena_printf(test_arena(), "%s/%s", test_folder(), name);
}

static void assert_passes_check(const char *path)
{
    const Output output = POPTUTOR("check", path);
    assert_string_equal(output.err, "");
    assert_contains(output.out, "0 errors, 0 warnings");
}

static void a_new_lesson_passes_check_and_says_what_comes_next(void **state)
{
    const Output output = POPTUTOR("new", place("week/one"));
    assert_int_equal(output.status, 0);
    assert_contains(output.out,
                    arena_printf(test_arena(), "poptutor learn %s", place("week/one.ini")));
    assert_contains(test_contents(place("week/one.ini")), "[equations]");
    assert_passes_check(place("week/one.ini"));
}

static void nothing_is_overwritten(void **state)
{
    const char *path = test_file("mine.ini", "a term's work");
    const Output output = POPTUTOR("new", path);
    assert_int_equal(output.status, 1);
    assert_contains(output.err, "mine.ini: it exists already");
    assert_int_equal(POPTUTOR("new", place("mine"), "--from", "malthus").status, 1);
    assert_string_equal(test_contents(path), "a term's work");
}

static void copies_pass_check_beside_a_lesson_named_like_their_model(void **state)
{
    assert_int_equal(POPTUTOR("new", place("own/malthus"), "--from", "malthus").status, 0);
    assert_int_equal(POPTUTOR("new", place("own/again"), "--from", "malthus").status, 0);
    assert_string_equal(test_contents(place("own/again.ini")),
                        test_contents("lessons/malthus.ini"));
    assert_passes_check(place("own/malthus.ini"));
    assert_passes_check(place("own/again.ini"));
    assert_int_equal(file_list(test_arena(), place("own"), "").count, 2);
}

static void a_copy_takes_along_what_is_not_built_in(void **state)
{
    assert_int_equal(POPTUTOR("new", place("a/flu"), "--from", "docs/examples/epidemic.ini").status,
                     0);
    assert_true(file_exists(place("a/outbreak.csv")));
    assert_passes_check(place("a/flu.ini"));

    assert_true(file_make_folder(place("class/lessons"), &(Error){0}));
    assert_true(file_make_folder(place("class/models"), &(Error){0}));
    test_file("class/models/decay.ini", "[equations]\nN' = -N\n");
    test_file("class/lessons/fade.ini", "[lesson]\ntitle = T\nmodel = decay\n[step a]\ntext = A\n");
    assert_int_equal(
        POPTUTOR("new", place("b/fade"), "--from", "fade", "--course", place("class")).status, 0);
    assert_passes_check(place("b/fade.ini"));
}

static void bad_names_write_nothing(void **state)
{
    static const char *const names[] = {"bad/course", "bad/a,b", "bad/", "bad/.ini", "bad/a b"};
    for (int i = 0; i < COUNT_OF(names); i++)
        assert_int_equal(POPTUTOR("new", place(names[i])).status, 2);
    assert_int_equal(POPTUTOR("new").status, 2);
    assert_contains(POPTUTOR("new", place("bad/x"), "--from", "maltus").err,
                    "did you mean 'malthus'");
    assert_false(file_is_folder(place("bad")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_lesson_passes_check_and_says_what_comes_next),
        cmocka_unit_test(nothing_is_overwritten),
        cmocka_unit_test(copies_pass_check_beside_a_lesson_named_like_their_model),
        cmocka_unit_test(a_copy_takes_along_what_is_not_built_in),
        cmocka_unit_test(bad_names_write_nothing),
    };
    return RUN_TESTS(tests);
}
