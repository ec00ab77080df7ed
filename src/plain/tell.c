#include "plain/tell.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { WIDTH = 76, PLOT_HEIGHT = 20 };

void plain_say(bool ascii, const char *format, ...)
{
    Arena *scratch = arena_new();
    va_list arguments;
    va_start(arguments, format);
    const Strings lines =
        prose_wrap(scratch, arena_vprintf(scratch, format, arguments), WIDTH, ascii);
    va_end(arguments);
    for (int i = 0; i < lines.count; i++)
        console_print(ascii, "%s%s\n", *lines.items[i] == '\t' ? "  " : "",
                      lines.items[i] + (*lines.items[i] == '\t'));
    arena_free(scratch);
}

bool plain_read(bool ascii, Progress *progress, char line[PLAIN_LINE_BYTES])
{
    if (progress && progress->notice) {
        console_note(ascii, "%s", progress->notice);
        progress->notice = NULL;
    }
    console_print(ascii, "> ");
    fflush(stdout);
    int length = 0, byte;
    while ((byte = getchar()) != EOF && byte != '\n')
        if (length < PLAIN_LINE_BYTES - 1 && byte && (length > 0 || !strchr(" \t", byte)))
            line[length++] = (char)byte;
    while (length > 0 && strchr(" \t\r", line[length - 1]))
        length--;
    line[length] = '\0';
    if (!isatty(STDIN_FILENO) || byte == EOF) /* nothing has echoed it */
        console_print(ascii, "%s\n", line);
    return (byte != EOF || length > 0) && !ferror(stdout);
}

void plain_tell_course(bool ascii, const Course *course, const Progress *progress)
{
    Arena *scratch = arena_new();
    plain_say(ascii, "\n%s", course->title);
    for (int i = 0; i < course->lessons.count; i++) {
        const CourseEntry *entry = &course->lessons.items[i];
        const char *standing = course_standing_text(scratch, entry, progress);
        if (i == 0 || strcmp(entry->chapter, entry[-1].chapter) != 0)
            plain_say(ascii, "\n%s", entry->chapter);
        console_print(ascii, "%3d. %s%s%s%s\n", i + 1, entry->title, *standing ? " (" : "",
                      standing, *standing ? ")" : "");
    }
    plain_say(ascii, "\nType a number, or quit. Enter opens lesson %d.",
              course_resume(course, progress) + 1);
    arena_free(scratch);
}

static void tell_figure(bool ascii, const Figure *figure, bool drawn)
{
    Arena *scratch = arena_new();
    if (drawn || figure->table.columns) {
        Cells cells = cells_new(scratch, WIDTH, PLOT_HEIGHT, ascii);
        render_cells(&cells, (Rect){0, 0, WIDTH, PLOT_HEIGHT}, figure, NULL);
        char *text = cells_string(&cells);
        for (size_t end = strlen(text); end > 1 && text[end - 2] == '\n'; end--)
            text[end - 1] = '\0';
        console_print(ascii, "%s", text);
    } else {
        plain_say(ascii, "%s", render_words(scratch, figure));
    }
    arena_free(scratch);
}

void plain_tell_board(bool ascii, Session *session, bool drawn)
{
    if (!session->sheet || session_hides_plot(session)) {
        plain_say(ascii, "The plot comes after your answer.");
        return;
    }
    Board *board = &session->sheet->board;
    Error error;
    if (!board_draw(board, WIDTH, PLOT_HEIGHT, false, NULL, &error))
        plain_say(ascii, "No plot: %s.", error.message);
    else if (drawn && !board->panes[0].figure)
        plain_say(ascii, "This step has no plot.");
    for (int i = 0; i < board->pane_count && board->panes[i].figure; i++)
        tell_figure(ascii, board->panes[i].figure, drawn);
    for (int i = 0; i < board->readings.count; i++)
        plain_say(ascii, "Reading: %s", board->readings.items[i]);
    for (int i = 0; i < board->sliders.count; i++) {
        const Slider *slider = &board->sliders.items[i];
        plain_say(ascii, "Slider %s = %s, from %s to %s%s%s",
                  name_pretty(session->sheet->arena, slider->name),
                  number_text(slider->value, 6).text, number_text(slider->range.lo, 6).text,
                  number_text(slider->range.hi, 6).text, slider->label ? ": " : "",
                  slider->label ? slider->label : "");
    }
}

void plain_tell_trial(bool ascii, Sheet *sheet, const char *changes)
{
    Arena *scratch = arena_new();
    Study *study = study_fork(scratch, board_study(&sheet->board));
    const Model *model = study->scenario.model;
    const ViewSpec *spec = &sheet->step->panels[0].view, usual = {.view = view_default(model)};
    Settings settings = {0};
    Error error;
    bool good =
        settings_parse(scratch, span_of(scratch, changes), &model->scope, &settings, &error);
    for (int i = 0; good && i < settings.count; i++)
        good = setting_apply(&settings.items[i], &study->scenario, &error);
    const ViewContext context = {WIDTH, PLOT_HEIGHT, .moment = NAN};
    const Figure *figure =
        good ? view_draw(study, spec->view ? spec : &usual, &context, &error) : NULL;
    if (figure)
        tell_figure(ascii, figure, false);
    else
        plain_say(ascii, "I cannot try that: %s.", error.message);
    arena_free(scratch);
}

bool plain_tell_working(bool ascii, Session *session)
{
    const char *working = session->sheet ? sheet_working(session->sheet, &session->fault) : "";
    if (!working)
        console_error(ascii, &session->fault);
    else if (*working)
        plain_say(ascii, "The working:\n%s", working);
    return !working || *working;
}

void plain_tell_reply(bool ascii, Session *session)
{
    if (session->reading)
        plain_say(ascii, "%s", session->reading);
    if (session->said == SAID_RIGHT || session->said == SAID_ANSWER) {
        plain_say(ascii, "%s: %s", session->said == SAID_RIGHT ? "Right" : "Answer",
                  session->given);
        const Step *step = session_step(session);
        if (step->hides_plot || question_entry(&step->question) == ENTRY_SLIDERS ||
            step->panels[0].has_veil)
            plain_tell_board(ascii, session, false);
        if (session->said == SAID_ANSWER)
            plain_tell_working(ascii, session);
        plain_say(ascii, "%s%s%s", session->reply, *session->reply ? "\n" : "",
                  session->said == SAID_RIGHT && step->working.count > 0
                      ? "Press Enter to go on, or type working."
                      : "Press Enter to go on.");
    } else {
        const bool known = session->said == SAID_WRONG && !session->says_wrong;
        plain_say(ascii, "%s%s",
                  session->said == SAID_HINT ? "Hint: "
                  : known                    ? "Not quite. "
                                             : "",
                  session->reply);
    }
}

static void tell_how(bool ascii, Sheet *sheet)
{
    const Question *question = &sheet->step->question;
    const char *unit = question_unit(sheet->arena, question);
    if (unit)
        plain_say(ascii, "Unit: %s", unit);
    if (sheet->lines.count > 0)
        plain_say(ascii, "Go on from: %s", LIST_LAST(sheet->lines));
    if (question_entry(question) == ENTRY_CHOICE &&
        typed_choice_has_rivals(sheet->arena, sheet->choices))
        plain_say(ascii, "The choices are numbers too: #1 always means the first in the list.");
    plain_say(ascii, "%s", question_how(sheet));
}

void plain_tell_step(bool ascii, Session *session)
{
    Sheet *sheet = session->sheet;
    plain_say(ascii, "\nStep %d of %d%s%s", session->index + 1,
              session->variant.lesson->steps.count, sheet && *sheet->title ? ": " : "",
              sheet ? sheet->title : "");
    if (!sheet) {
        console_error(ascii, &session->fault);
        plain_say(ascii, "This step cannot be worked out. Press Enter to go on.");
        return;
    }
    if (*sheet->text)
        plain_say(ascii, "\n%s", sheet->text);
    console_print(ascii, "\n");
    if (!session_hides_plot(session))
        plain_tell_board(ascii, session, false);
    if (!sheet->step->question.kind) {
        plain_say(ascii, "Press Enter to go on.");
        return;
    }
    plain_say(ascii, "Question: %s", sheet->ask);
    for (int i = 0; session->open && i < sheet->choices.count; i++)
        plain_say(ascii, "%d. %s", i + 1, sheet->choices.items[i]);
    if (session->open)
        tell_how(ascii, sheet);
    else
        plain_tell_reply(ascii, session);
}
