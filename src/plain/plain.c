#include "plain/plain.h"

#include "plain/tell.h"

#include <string.h>
#include <strings.h>

typedef struct {
    const Library *library;
    bool ascii;
    const Course *course;
    Session session;
    bool leaving, quitting;
} Plain;

static void hint(Plain *plain, const char *rest)
{
    (void)rest;
    if (!plain->session.open) {
        plain_say(plain->ascii, "There is no open question. Press Enter to go on.");
        return;
    }
    session_hint(&plain->session);
    plain_tell_reply(plain->ascii, &plain->session);
}

static void skip(Plain *plain, const char *rest)
{
    (void)rest;
    session_next(&plain->session);
    if (!plain->session.finished)
        plain_tell_step(plain->ascii, &plain->session);
}

static void again(Plain *plain, const char *rest)
{
    (void)rest;
    plain_tell_step(plain->ascii, &plain->session);
}

static void back(Plain *plain, const char *rest)
{
    session_back(&plain->session);
    again(plain, rest);
}

static void set(Plain *plain, const char *rest)
{
    Error error;
    if (!plain->session.sheet || plain->session.sheet->board.sliders.count == 0)
        plain_say(plain->ascii, "This step has no sliders, but 'try' changes any value.");
    else if (goal_set_typed(plain->session.sheet, rest, &error))
        plain_tell_board(plain->ascii, &plain->session, false);
    else
        plain_say(plain->ascii, "I cannot set that: %s.", error.message);
}

static void try(Plain *plain, const char *rest)
{
    if (plain->session.sheet)
        plain_tell_trial(plain->ascii, plain->session.sheet, rest);
}

static void plot(Plain *plain, const char *rest)
{
    (void)rest;
    plain_tell_board(plain->ascii, &plain->session, true);
}

static void working(Plain *plain, const char *rest)
{
    (void)rest;
    if (plain->session.open)
        plain_say(plain->ascii, "The working comes with the answer. Type hint for a start.");
    else if (!plain_tell_working(plain->ascii, &plain->session))
        plain_say(plain->ascii, "This step has no working.");
}

static void glossary(Plain *plain, const char *rest)
{
    Arena *scratch = arena_new();
    const Lesson *lesson = plain->session.variant.lesson;
    const Glossary terms =
        *rest ? course_glossary(scratch, plain->course, lesson) : lesson->glossary;
    int found = 0;
    for (int i = 0; i < terms.count; i++)
        if (strncasecmp(terms.items[i].term, rest, strlen(rest)) == 0 && ++found)
            plain_say(plain->ascii, "%s: %s", terms.items[i].term, terms.items[i].meaning);
    if (!found)
        plain_say(plain->ascii, "The glossary has no such term.");
    arena_free(scratch);
}

static void leave(Plain *plain, const char *rest)
{
    (void)rest;
    plain->leaving = true;
}

static void quit(Plain *plain, const char *rest)
{
    (void)rest;
    plain->quitting = true;
}

static void help(Plain *plain, const char *rest);

static const struct {
    const char *word, *rest, *meaning;
    void (*run)(Plain *plain, const char *rest);
} commands[] = {
    {"hint", "", "a hint, and in the end the answer; so does ?", hint},
    {"back", "", "back one step", back},
    {"skip", "", "skip to the next step", skip},
    {"again", "", "repeat this step", again},
    {"set", " r = 0.5", "move a slider", set},
    {"try", " K = 100", "free play: see the plot with any values changed", try},
    {"plot", "", "draw the plot in characters", plot},
    {"working", "", "the worked solution, once the question is closed", working},
    {"glossary", " TERM", "explain a term, or this lesson's terms", glossary},
    {"course", "", "the course menu", leave},
    {"help", "", "this list", help},
    {"quit", "", "quit; your place is saved", quit},
};

static void help(Plain *plain, const char *rest)
{
    (void)rest;
    for (int i = 0; i < COUNT_OF(commands); i++)
        plain_say(plain->ascii, "%s%s: %s", commands[i].word, commands[i].rest,
                  commands[i].meaning);
}

static void obey(Plain *plain, const char *line)
{
    Session *session = &plain->session;
    line = strcmp(line, "?") == 0 ? "hint" : line;
    for (int i = 0; i < COUNT_OF(commands); i++) {
        const size_t length = strlen(commands[i].word);
        if (strncasecmp(line, commands[i].word, length) == 0 &&
            (!line[length] || (*commands[i].rest && line[length] == ' '))) {
            commands[i].run(plain, line + length + strspn(line + length, " "));
            return;
        }
    }
    const QuestionKind *kind = session_step(session)->question.kind;
    if (session->open && (*line || kind->entry == ENTRY_SLIDERS)) {
        if (session_answer(session, line) == VERDICT_WRONG && kind->entry == ENTRY_SLIDERS)
            plain_tell_board(plain->ascii, session, false);
        plain_tell_reply(plain->ascii, session);
    } else if (session->open) {
        plain_say(plain->ascii, "%s Or type hint, skip or help.", question_how(session->sheet));
    } else if (strchr(line, '=')) {
        set(plain, line);
    } else if (!*line || strcasecmp(line, "next") == 0) {
        skip(plain, "");
    } else {
        plain_say(plain->ascii, "Press Enter to go on, or type help.");
    }
}

/* The lesson as its file is now, in a new arena; or NULL, having said why. */
static const Lesson *load(const Plain *plain, const Visit *visit, Arena **arena)
{
    Problems problems = {.arena = *arena = arena_new()};
    const Lesson *lesson = lesson_visit(*arena, plain->library, visit, &problems);
    if (!lesson) {
        console_problems(plain->ascii, &problems);
        arena_free(*arena);
    }
    return lesson;
}

static void take_lesson(Plain *plain, const Visit *visit)
{
    Arena *arena, *newer;
    const Lesson *lesson = load(plain, visit, &arena), *edited;
    if (!lesson)
        return;
    const char *student = visit->progress ? visit->progress->student : "";
    Variant variant = variant_for(lesson, student);
    FileWatch *watched = visit->reloading ? file_watch_new(arena, lesson->files) : NULL;
    session_open(&plain->session, &variant, visit->progress,
                 visit->step ? lesson_step_called(lesson, visit->step) : -1);
    plain_say(plain->ascii, "%s\nType help for the commands.", lesson->title);
    plain_tell_step(plain->ascii, &plain->session);
    char line[PLAIN_LINE_BYTES];
    while (!plain->leaving && !plain->quitting && !plain->session.finished) {
        plain->quitting = !plain_read(plain->ascii, visit->progress, line);
        if (watched && file_watch_saved(watched) && (edited = load(plain, visit, &newer))) {
            variant = variant_for(lesson = edited, student);
            session_reload(&plain->session, &variant);
            arena_free(arena);
            arena = newer;
            watched = file_watch_new(arena, lesson->files);
            plain_say(plain->ascii, "The file has changed.");
            again(plain, "");
        } else if (!plain->quitting) {
            obey(plain, line);
        }
    }
    if (plain->session.finished)
        plain_say(plain->ascii, "\nYou have finished \"%s\".", lesson->title);
    session_close(&plain->session);
    arena_free(arena);
}

/* The path of the lesson chosen, or NULL to quit. */
static const char *choose_lesson(const Plain *plain, Progress *progress)
{
    const Course *course = plain->course;
    plain_tell_course(plain->ascii, course, progress);
    for (char line[PLAIN_LINE_BYTES]; plain_read(plain->ascii, progress, line);) {
        double number;
        int index =
            *line ? LIST_FIND_NAMED(course->lessons, line) : course_resume(course, progress);
        if (number_read(line, &number) && number >= 1 && number <= course->lessons.count)
            index = (int)number - 1;
        if (index >= 0)
            return course->lessons.items[index].path;
        if (strcasecmp(line, "quit") == 0 || strcmp(line, "q") == 0)
            break;
        plain_say(plain->ascii, "Type a number from 1 to %d, or quit.", course->lessons.count);
    }
    return NULL;
}

void plain_run(const Library *library, const Course *course, const Visit *visit, bool ascii)
{
    Plain plain = {library, ascii, .course = course};
    if (visit->lesson) {
        take_lesson(&plain, visit);
        plain.quitting = plain.quitting || !plain.leaving || !visit->progress;
    }
    for (const char *path; !plain.quitting && course->lessons.count &&
                           (path = choose_lesson(&plain, visit->progress));) {
        plain.leaving = false;
        take_lesson(&plain, &(Visit){path, .progress = visit->progress});
    }
}
