#include "support/support.h"

#include "files/library.h"

static const char *model_beside_a_lesson(const char *name)
{
    const char *lesson = test_file("second.ini", "[lesson]\ntitle = Second\n");
    return library_find(test_arena(), test_library(), SHELF_MODELS, name, lesson);
}

static void a_lesson_does_not_hide_the_model_of_its_name(void **state)
{
    (void)state;
    test_file("logistic.ini", "[lesson]\ntitle = First\nmodel = logistic\n");
    assert_contains(model_beside_a_lesson("logistic"), "configs/models/logistic.ini");
}

static void a_model_beside_the_lesson_hides_the_catalogue(void **state)
{
    (void)state;
    const char *path = test_file("frog.ini", "[equations]\nN' = N\n");
    assert_string_equal(model_beside_a_lesson("frog"), path);
}

static void a_lesson_lends_its_model_if_no_other_has_the_name(void **state)
{
    (void)state;
    const char *path = test_file("first.ini", "[lesson]\ntitle = First\n[equations]\nN' = N\n");
    assert_string_equal(model_beside_a_lesson("first"), path);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lesson_does_not_hide_the_model_of_its_name),
        cmocka_unit_test(a_model_beside_the_lesson_hides_the_catalogue),
        cmocka_unit_test(a_lesson_lends_its_model_if_no_other_has_the_name),
    };
    return RUN_TESTS(tests);
}
