/* The course's own questions, answered as tests/fixtures/answers.tsv has it. */
#include "support/lessons.h"

enum { LESSON_COLUMN, STEP_COLUMN, ANSWER_COLUMN, TYPED_COLUMN, VERDICT_COLUMN, COLUMNS };
enum { STUDENTS_TRIED = 2000 };

static const Lesson *course_lesson(const char *name)
{
    Problems problems = {.arena = test_arena()};
    const char *path = arena_printf(test_arena(), "lessons/%s.ini", name);
    const Lesson *lesson = lesson_open(test_arena(), test_library(), path, &problems);
    if (!lesson)
        fail_msg("%s", test_messages(&problems));
    return lesson;
}

static bool has_answer(Sheet *sheet, const char *answer)
{
    Marking marking;
    Error error;
    assert_true(question_solve(sheet, &marking, &error));
    const int place = strings_find(sheet->choices, marking.given) + 1;
    return strcmp(marking.given, answer) == 0 ||
           strcmp(arena_printf(sheet->arena, "%d. %s", place, marking.given), answer) == 0;
}

/* The step as some student has it whose answer is that of the row. */
static Sheet *sheet_for(char *const *row)
{
    const bool own = strcmp(row[LESSON_COLUMN], "-") == 0;
    const Lesson *lesson =
        own ? test_lesson(arena_printf(test_arena(),
                                       LESSON "[step -]\nask = What is it?\nnumber = %s\n",
                                       row[ANSWER_COLUMN]))
            : course_lesson(row[LESSON_COLUMN]);
    const int step = own ? 0 : lesson_step_named(lesson, row[STEP_COLUMN]);
    assert_true(step >= 0);
    for (int i = 0; i < STUDENTS_TRIED; i++) {
        Variant variant = variant_for(lesson, arena_printf(test_arena(), "student%d", i));
        Error error;
        Sheet *sheet = sheet_open(&variant, step, &error);
        assert_non_null(sheet);
        if (has_answer(sheet, row[ANSWER_COLUMN]))
            return sheet;
        sheet_close(sheet);
    }
    fail_msg("nobody has %s at %s", row[ANSWER_COLUMN], row[STEP_COLUMN]);
}

static void right_answers_pass_and_wrong_ones_do_not(void **state)
{
    char *text = arena_printf(test_arena(), "%s", test_contents("tests/fixtures/answers.tsv"));
    char *rest = strstr(text, "\tis\n") + strlen("\tis\n");
    int rows = 0, misses = 0;
    for (char *line; (line = strsep(&rest, "\n")) && *line; rows++) {
        char *row[COLUMNS];
        for (int i = 0; i < COLUMNS; i++)
            assert_non_null(row[i] = strsep(&line, "\t"));
        Sheet *sheet = sheet_for(row);
        Marking marking;
        Error error;
        assert_true(sheet->step->question.kind->mark(sheet, row[TYPED_COLUMN], &marking, &error));
        if ((marking.verdict == VERDICT_RIGHT) != (strcmp(row[VERDICT_COLUMN], "right") == 0)) {
            print_error("%s: '%s' should be %s. %s\n", row[STEP_COLUMN], row[TYPED_COLUMN],
                        row[VERDICT_COLUMN], marking.remark ? marking.remark : "");
            misses++;
        }
        sheet_close(sheet);
    }
    assert_true(rows > 80);
    assert_int_equal(misses, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(right_answers_pass_and_wrong_ones_do_not)};
    return RUN_TESTS(tests);
}
