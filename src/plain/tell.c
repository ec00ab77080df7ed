#include "plain/tell.h"

#include "base/name.h"
#include "lesson/typed_choice.h"
#include "plot/render.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { WIDTH = 76, PLOT_HEIGHT = 20 };

void plain_say(const Call *call, const char *format, ...)
{
    Arena *scratch = arena_new();
    va_list arguments;
    va_start(arguments, format);
    const Strings lines =
        prose_wrap(scratch, arena_vprintf(scratch, format, arguments), WIDTH, call->ascii);
    va_end(arguments);
    for (int i = 0; i < lines.count; i++)
        call_print(call, "%s%s\n", *lines.items[i] == '\t' ? "  " : "",
                   lines.items[i] + (*lines.items[i] == '\t'));
    arena_free(scratch);
}

bool plain_read(const Call *call, Progress *progress, char line[PLAIN_LINE_BYTES])
{
    if (progress->notice)
        call_note(call, "%s", progress->notice);
    progress->notice = NULL;
    call_print(call, "> ");
    fflush(stdout);
    int length = 0, byte;
    while ((byte = getchar()) != EOF && byte != '\n')
        if (length < PLAIN_LINE_BYTES - 1 && byte && (length > 0 || !strchr(" \t", byte)))
            line[length++] = (char)byte;
    while (length > 0 && strchr(" \t\r", line[length - 1]))
        length--;
    line[length] = '\0';
    if (!isatty(STDIN_FILENO) || byte == EOF) /* nothing has echoed it */
        call_print(call, "%s\n", line);
    return (byte != EOF || length > 0) && !ferror(stdout);
}

void plain_tell_course(const Call *call, const Course *course, const Progress *progress)
{
    plain_say(call, "\n%s", course->title);
    for (int i = 0; i < course->lessons.count; i++) {
        const CourseEntry *entry = &course->lessons.items[i];
        const char *standing = course_standing_text(call->arena, entry, progress);
        if (i == 0 || strcmp(entry->chapter, entry[-1].chapter) != 0)
            plain_say(call, "\n%s", entry->chapter);
        call_print(call, "%3d. %s%s%s%s\n", i + 1, entry->title, *standing ? " (" : "", standing,
                   *standing ? ")" : "");
    }
    plain_say(call, "\nType a number, or quit. Enter opens lesson %d.",
              course_resume(course, progress) + 1);
}

static void tell_figure(const Call *call, const Figure *figure, bool drawn)
{
    Arena *scratch = arena_new();
    if (drawn || figure->table.columns) {
        Cells cells = cells_new(scratch, WIDTH, PLOT_HEIGHT, call->ascii);
        render_cells(&cells, (Rect){0, 0, WIDTH, PLOT_HEIGHT}, figure, NULL);
        char *text = cells_string(&cells);
        for (size_t end = strlen(text); end > 1 && text[end - 2] == '\n'; end--)
            text[end - 1] = '\0';
        call_print(call, "%s", text);
    } else {
        plain_say(call, "%s", render_words(scratch, figure));
    }
    arena_free(scratch);
}

void plain_tell_board(const Call *call, Session *session, bool drawn)
{
    if (!session->sheet || session_hides_plot(session)) {
        plain_say(call, "The plot comes after your answer.");
        return;
    }
    Board *board = &session->sheet->board;
    Error error;
    if (!board_draw(board, WIDTH, PLOT_HEIGHT, false, NULL, &error))
        plain_say(call, "No plot: %s.", error.message);
    else if (drawn && !board->panes[0].figure)
        plain_say(call, "This step has no plot.");
    for (int i = 0; i < board->pane_count && board->panes[i].figure; i++)
        tell_figure(call, board->panes[i].figure, drawn);
    for (int i = 0; i < board->readings.count; i++)
        plain_say(call, "Reading: %s", board->readings.items[i]);
    for (int i = 0; i < board->sliders.count; i++) {
        const Slider *slider = &board->sliders.items[i];
        plain_say(call, "Slider %s = %s, from %s to %s%s%s",
                  name_pretty(session->sheet->arena, slider->name),
                  number_text(slider->value, 6).text, number_text(slider->range.lo, 6).text,
                  number_text(slider->range.hi, 6).text, slider->label ? ": " : "",
                  slider->label ? slider->label : "");
    }
}

void plain_tell_trial(const Call *call, Sheet *sheet, const char *changes)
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
        tell_figure(call, figure, false);
    else
        plain_say(call, "I cannot try that: %s.", error.message);
    arena_free(scratch);
}

void plain_tell_reply(const Call *call, Session *session)
{
    if (session->reading)
        plain_say(call, "%s", session->reading);
    if (session->said == SAID_RIGHT || session->said == SAID_ANSWER) {
        plain_say(call, "%s: %s", session->said == SAID_RIGHT ? "Right" : "Answer", session->given);
        const Step *step = session_step(session);
        if (step->hides_plot || step->question.kind == &goal_question || step->panels[0].has_veil)
            plain_tell_board(call, session, false);
        plain_say(call, "%s%sPress Enter to go on.", session->reply, *session->reply ? "\n" : "");
    } else {
        const bool known = session->said == SAID_WRONG && strncmp(session->reply, "Not ", 4) != 0;
        plain_say(call, "%s%s",
                  session->said == SAID_HINT ? "Hint: "
                  : known                    ? "Not quite. "
                                             : "",
                  session->reply);
    }
}

static void tell_how(const Call *call, const Sheet *sheet)
{
    const Question *question = &sheet->step->question;
    const char *unit = question_unit(sheet->arena, question);
    if (unit)
        plain_say(call, "Unit: %s", unit);
    if (typed_choice_has_rivals(sheet->arena, sheet->choices))
        plain_say(call, "The choices are numbers too: #1 always means the first in the list.");
    plain_say(call, "%s", question->kind->how);
}

void plain_tell_step(const Call *call, Session *session)
{
    const Sheet *sheet = session->sheet;
    plain_say(call, "\nStep %d of %d%s%s", session->index + 1, session->variant.lesson->steps.count,
              sheet && *sheet->title ? ": " : "", sheet ? sheet->title : "");
    if (!sheet) {
        call_fail(call, &session->fault);
        plain_say(call, "This step cannot be worked out. Press Enter to go on.");
        return;
    }
    if (*sheet->text)
        plain_say(call, "\n%s", sheet->text);
    call_print(call, "\n");
    if (!session_hides_plot(session))
        plain_tell_board(call, session, false);
    if (!sheet->step->question.kind) {
        plain_say(call, "Press Enter to go on.");
        return;
    }
    plain_say(call, "Question: %s", sheet->ask);
    for (int i = 0; session->open && i < sheet->choices.count; i++)
        plain_say(call, "%d. %s", i + 1, sheet->choices.items[i]);
    if (session->open)
        tell_how(call, sheet);
    else
        plain_tell_reply(call, session);
}
