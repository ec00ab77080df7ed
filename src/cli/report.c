#include "classroom/classroom.h"
#include "cli/command.h"

#include <stdio.h>
#include <string.h>

enum { PAGE_WIDTH = 80, GAP = 2, WRONG_SHOWN = 3, WRONG_WIDTH = 60 };

typedef struct {
    const Call *call;
    Course course;
    Roll roll;
    Strings lessons;
} ClassReport;

static const char *plural(int count)
{
    return count == 1 ? "" : "s";
}

/* The name, with the file if two files bear it. */
static const char *row_name(const ClassReport *report, int index)
{
    const Progress *const *students = report->roll.items, *own = students[index];
    const bool shared =
        (index > 0 && strcmp(students[index - 1]->student, own->student) == 0) ||
        (index + 1 < report->roll.count && strcmp(students[index + 1]->student, own->student) == 0);
    return shared ? arena_printf(report->call->arena, "%s (%s)", own->student, own->path)
                  : own->student;
}

/* A column: the heading, a cell for each student, and a total. */
static Strings lesson_column(const ClassReport *report, const char *lesson)
{
    Arena *arena = report->call->arena;
    Strings column = {0};
    int done = 0;
    LIST_PUSH(arena, column, lesson);
    for (int i = 0; i < report->roll.count; i++) {
        const Result result = roll_result(&report->course, report->roll.items[i], lesson);
        done += result.done;
        LIST_PUSH(arena, column, roll_result_text(arena, &result));
    }
    LIST_PUSH(arena, column, arena_printf(arena, "%d done", done));
    return column;
}

static int column_width(const Call *call, Strings column)
{
    int widest = 0;
    for (int i = 0; i < column.count; i++) {
        const int width = text_width(text_shown(call->arena, column.items[i], call->ascii));
        widest = width > widest ? width : widest;
    }
    return GAP + widest;
}

/* In blocks of as many lessons as fit the page. */
static void print_students(const ClassReport *report)
{
    const Call *call = report->call;
    Strings names = {0}, *columns = NEW_ARRAY(call->arena, Strings, report->lessons.count);
    LIST_PUSH(call->arena, names, "student");
    for (int i = 0; i < report->roll.count; i++)
        LIST_PUSH(call->arena, names, row_name(report, i));
    LIST_PUSH(call->arena, names, "");
    for (int i = 0; i < report->lessons.count; i++)
        columns[i] = lesson_column(report, report->lessons.items[i]);
    for (int first = 0, end; first < report->lessons.count; first = end) {
        int width = column_width(call, names) + column_width(call, columns[first]);
        for (end = first + 1; end < report->lessons.count; end++)
            if ((width += column_width(call, columns[end])) > PAGE_WIDTH)
                break;
        Strings cells = {0};
        for (int row = 0; row < names.count; row++) {
            LIST_PUSH(call->arena, cells, names.items[row]);
            for (int i = first; i < end; i++)
                LIST_PUSH(call->arena, cells, columns[i].items[row]);
        }
        call_print(call, "\n");
        call_print_table(call, cells, 1 + end - first);
    }
}

static void print_wrong_answers(const Call *call, QuestionResults questions)
{
    Strings cells = {0};
    for (int i = 0; i < questions.count; i++) {
        const QuestionResult *question = &questions.items[i];
        for (int j = 0; j < question->wrong.count && j < WRONG_SHOWN; j++) {
            const WrongAnswer *wrong = &question->wrong.items[j];
            STRINGS_PUSH(call->arena, cells, j ? "" : question->step,
                         arena_printf(call->arena, "%d", wrong->students),
                         text_fit(call->arena, wrong->answer, WRONG_WIDTH));
        }
    }
    if (cells.count > 0)
        call_print(call, "\n  The commonest wrong answers, with how many students gave each:\n");
    call_print_table(call, cells, 3);
}

static void print_questions(const ClassReport *report, const char *lesson)
{
    static const char *const headings[] = {"question", "tried",   "first try", "right",
                                           "shown",    "skipped", "hints"};
    Arena *arena = report->call->arena;
    const QuestionResults questions = roll_questions(arena, &report->course, report->roll, lesson);
    if (questions.count == 0)
        return;
    Strings cells = {0};
    LIST_APPEND(arena, cells, headings, COUNT_OF(headings));
    for (int i = 0; i < questions.count; i++) {
        const Result *result = &questions.items[i].result;
        STRINGS_PUSH(
            arena, cells, questions.items[i].step, arena_printf(arena, "%5d", result->tried),
            result->tried
                ? arena_printf(arena, "%8.0f%%", 100.0 * result->first_try / result->tried)
                : "",
            arena_printf(arena, "%5d", result->right), arena_printf(arena, "%5d", result->shown),
            arena_printf(arena, "%7d", result->skipped), arena_printf(arena, "%5d", result->hints));
    }
    call_print(report->call, "\n%s\n", lesson);
    call_print_table(report->call, cells, COUNT_OF(headings));
    print_wrong_answers(report->call, questions);
}

/* A file for a spreadsheet stays UTF-8, whatever the terminal can show. */
static const char *field(const Call *call, const char *text)
{
    return table_field(call->arena, text_shown(call->arena, text, false));
}

static void write_students(const ClassReport *report)
{
    const Call *call = report->call;
    puts("student,lesson,status,steps,finished,tried,first_try,right,shown,skipped,hints,file");
    for (int i = 0; i < report->roll.count; i++) {
        const Progress *progress = report->roll.items[i];
        const char *student = field(call, progress->student), *file = field(call, progress->path);
        for (int j = 0; j < report->lessons.count; j++) {
            const Result result = roll_result(&report->course, progress, report->lessons.items[j]);
            const char *status = result.begun ? "begun" : "not begun";
            printf("%s,%s,%s,%s,%d,%d,%d,%d,%d,%d,%d,%s\n", student,
                   field(call, report->lessons.items[j]), result.done ? "done" : status,
                   result.steps ? number_exact(result.steps).text : "", result.finished,
                   result.tried, result.first_try, result.right, result.shown, result.skipped,
                   result.hints, file);
        }
    }
}

static void write_question(const Call *call, const char *lesson, const QuestionResult *question)
{
    const Result *result = &question->result;
    printf("%s,%s,%d,%d,%s,%d,%d,%d,%d,%d", field(call, lesson), field(call, question->step),
           result->tried, result->first_try,
           result->tried ? number_text((double)result->first_try / result->tried, 3).text : "",
           result->right, result->shown, result->skipped, result->hinted, result->hints);
    for (int i = 0; i < WRONG_SHOWN; i++) {
        if (i < question->wrong.count)
            printf(",%s,%d", field(call, question->wrong.items[i].answer),
                   question->wrong.items[i].students);
        else
            fputs(",,", stdout);
    }
    putchar('\n');
}

static void write_questions(const ClassReport *report)
{
    fputs("lesson,question,tried,first_try,first_try_rate,right,shown,skipped,hinted,hints",
          stdout);
    for (int i = 1; i <= WRONG_SHOWN; i++)
        printf(",wrong_%d,wrong_%d_students", i, i);
    putchar('\n');
    for (int i = 0; i < report->lessons.count; i++) {
        const char *lesson = report->lessons.items[i];
        const QuestionResults questions =
            roll_questions(report->call->arena, &report->course, report->roll, lesson);
        for (int j = 0; j < questions.count; j++)
            write_question(report->call, lesson, &questions.items[j]);
    }
}

static void print_report(const ClassReport *report)
{
    const bool questions_only = call_option(report->call, "questions");
    if (call_option(report->call, "csv")) {
        if (questions_only)
            write_questions(report);
        else
            write_students(report);
        return;
    }
    call_print(report->call, "%d student%s, %d lesson%s\n", report->roll.count,
               plural(report->roll.count), report->lessons.count, plural(report->lessons.count));
    if (!questions_only)
        print_students(report);
    for (int i = 0; i < report->lessons.count; i++)
        print_questions(report, report->lessons.items[i]);
}

static int report_run(Call *call)
{
    if (call->words.count == 0)
        return call_misuse(call, "name the students' progress files, or folders that hold them");
    Arena *arena = call->arena;
    Problems problems = {.arena = arena};
    ClassReport report = {call, course_load(arena, &call->library, &(Problems){.arena = arena}),
                          .roll = roll_read(arena, call->words, &problems)};
    const char *only = call_option(call, "lesson");
    report.lessons =
        roll_lessons(arena, &report.course, report.roll.items, report.roll.count, only);
    Error error;
    if (only && !(only = roll_find_lesson(arena, report.lessons, only, &error)))
        return call_fail(call, &error);
    if (only)
        report.lessons = (Strings){&only, 1, 1};
    if (report.roll.count > 0)
        print_report(&report);
    else
        problems_add_at(&problems, (Span){0}, "found no student's progress there");
    return call_problems(call, &problems);
}

const Command report_command = {
    .name = "report",
    .usage = "FILE|FOLDER... [--lesson NAME] [--questions] [--csv]",
    .summary = "how a class did: who has finished what, and which questions were hard",
    .options =
        (const Option[]){{"lesson", "NAME", "only this lesson"},
                         {"questions", NULL, "only the questions, with no student's name"},
                         {"csv", NULL, "for a spreadsheet: the students, or the --questions"},
                         {0}},
    .examples = "poptutor report handed-in/\n"
                "poptutor report /home/*/.local/state/poptutor --lesson verhulst\n"
                "poptutor report handed-in/ --questions --csv > questions.csv\n",
    .run = report_run,
};
