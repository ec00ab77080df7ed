/* The course's own questions, answered as tests/fixtures/answers.tsv has it. */
#include "support/lessons.h"

#include <ctype.h>
#include <glob.h>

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
    const int step = own ? 0 : LIST_FIND_NAMED(lesson->steps, row[STEP_COLUMN]);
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

static int count_miss(Sheet *sheet, const char *typed, bool allowed(Verdict))
{
    Marking marking;
    Error error;
    assert_true(sheet->step->question.kind->mark(sheet, typed, &marking, &error));
    if (!allowed(marking.verdict))
        print_error("%s: '%s'. %s\n", sheet->step->name, typed,
                    marking.remark ? marking.remark : "");
    return !allowed(marking.verdict);
}

static bool passes(Verdict verdict)
{
    return verdict == VERDICT_RIGHT;
}

static bool fails(Verdict verdict)
{
    return verdict != VERDICT_RIGHT;
}

static bool is_free(Verdict verdict)
{
    return verdict != VERDICT_WRONG;
}

static int count_misses(Sheet *sheet)
{
    const Question *question = &sheet->step->question;
    Arena *arena = sheet->arena;
    Marking solved;
    Error error;
    assert_true(question_solve(sheet, &solved, &error));
    const char *shown = question_with_unit(arena, question, solved.given);
    int misses = count_miss(sheet, shown, passes) +
                 count_miss(sheet, arena_printf(arena, "%s.", shown), passes);
    double value;
    if (question->kind == &number_question && number_read(solved.given, &value) && value != 0) {
        char *rounded = arena_printf(arena, "%s", number_text(value, 3).text);
        misses += count_miss(sheet, rounded, passes);
        if (strchr(rounded, '.'))
            *strchr(rounded, '.') = ',';
        misses += count_miss(sheet, question_with_unit(arena, question, rounded), passes) +
                  count_miss(sheet, arena_printf(arena, "%s billion", solved.given), fails);
    }
    char *lower = arena_printf(arena, "%s", solved.given);
    for (char *at = lower; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    if (question->kind == &formula_question && count_miss(sheet, lower, is_free))
        misses++;
    return misses;
}

static void every_answer_is_accepted_as_it_is_shown(void **state)
{
    glob_t found;
    int misses = 0, questions = 0;
    assert_int_equal(glob("lessons/*.ini", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *name = found.gl_pathv[i] + strlen("lessons/");
        const Lesson *lesson = course_lesson(arena_text(test_arena(), name, strcspn(name, ".")));
        Variant variant = variant_for(lesson, "ann");
        for (int step = 0; step < lesson->steps.count; step++) {
            const QuestionKind *kind = lesson->steps.items[step].question.kind;
            if (!kind || kind == &goal_question)
                continue;
            Error error;
            Sheet *sheet = sheet_open(&variant, step, &error);
            assert_non_null(sheet);
            misses += count_misses(sheet);
            questions++;
            sheet_close(sheet);
        }
    }
    globfree(&found);
    assert_true(questions > 100);
    assert_int_equal(misses, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(right_answers_pass_and_wrong_ones_do_not),
        cmocka_unit_test(every_answer_is_accepted_as_it_is_shown),
    };
    return RUN_TESTS(tests);
}
