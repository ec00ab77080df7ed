/* The keys of a lesson, and reloading its file. */
#include "tui/app.h"

#include "tui/page.h"

#include <math.h>
#include <stdio.h>

enum { SCROLL_LINES = 6 };

typedef struct {
    App *app;
    const char *path;
    Arena *arena; /* holds the lesson */
    Session session;
    Page page;
} LessonScreen;

/* The student's variant of the lesson as its file is now, in a new arena; or false, with a notice.
 */
static bool load(LessonScreen *screen, Arena **arena, Variant *variant, const char *complaint)
{
    Problems problems = {.arena = *arena = arena_new()};
    const Lesson *lesson = lesson_open(*arena, screen->app->library, screen->path, &problems);
    if (lesson) {
        *variant = variant_for(lesson, screen->app->progress->student);
        return true;
    }
    problems_sort(&problems);
    app_report(screen->app, complaint, &problems);
    arena_free(*arena);
    return false;
}

static void reload(LessonScreen *screen)
{
    App *app = screen->app;
    Arena *arena;
    Variant variant;
    screen->page.stale =
        !load(screen, &arena, &variant, "Saved with errors; this is the last good version");
    if (screen->page.stale)
        return;
    session_reload(&screen->session, &variant);
    page_turn(&screen->page);
    arena_free(screen->arena);
    screen->arena = arena;
    app->notice = NULL;
    app->watched = file_watch_new(arena, variant.lesson->files);
}

static void answer(LessonScreen *screen)
{
    Session *session = &screen->session;
    Page *page = &screen->page;
    char typed[EDITOR_BYTES] = "";
    const Question *question = &session_step(session)->question;
    switch (question_entry(question)) {
    case ENTRY_TEXT:
        page->desk.focus = FOCUS_ANSWER;
        page->desk.zoomed = false;
        page->scroll = SCROLL_TO_END;
        if (!*page->editor.text)
            return;
        snprintf(typed, sizeof typed, "%s", page->editor.text);
        editor_remember(&page->editor);
        break;
    case ENTRY_CHOICE:
        snprintf(typed, sizeof typed, "%s", choice_typed(session->sheet->arena, page->choice));
        break;
    case ENTRY_CURSOR: {
        const Point at = desk_cursor(&page->desk);
        snprintf(typed, sizeof typed, "%s, %s", number_exact(at.x).text,
                 number_exact(question->key.y ? at.y : 0).text);
        break;
    }
    case ENTRY_SLIDERS: /* they are the answer, as they stand */
    case ENTRY_NONE:
        break;
    }
    /* What could not be read stays to be mended; Up brings back a wrong answer. */
    if (session_answer(session, typed) != VERDICT_UNREAD)
        editor_set(&page->editor, "");
    page_follow(page);
}

static void play_freely(LessonScreen *screen)
{
    Sheet *sheet = screen->session.sheet;
    App *app = screen->app;
    explore_run(app, board_study(&sheet->board),
                screen->session.open ? &sheet->step->panels[0].veiled
                                     : &sheet->step->panels[0].view);
}

static bool act(LessonScreen *screen, Action action)
{
    Session *session = &screen->session;
    Page *page = &screen->page;
    if (action == ACTION_HINT && session_step(session)->question.kind) {
        session_hint(session);
        page_follow(page);
    } else if (action == ACTION_SKIP || (action == ACTION_BACK && session->index > 0)) {
        Effort effort = {.patience = INFINITY};
        session->variant.watch = effort_start(&effort);
        (action == ACTION_SKIP ? session_next : session_back)(session);
        session->variant.watch = NULL;
        page_turn(page);
    } else if (action == ACTION_FREE_PLAY && session->sheet) {
        play_freely(screen);
    } else if (!page_shows_desk(page) || !desk_act(&page->desk, action)) {
        app_act(screen->app, action == ACTION_HINT ? ACTION_HELP : action, IN_LESSON,
                session->variant.lesson);
    }
    return action != ACTION_COURSE && !session->finished;
}

static unsigned idle_actions(const Page *page)
{
    const Session *session = page->session;
    const bool on_desk = page_shows_desk(page),
               plotted = on_desk && session_step(session)->panels[0].view.view;
    return (unsigned)!session->open << ACTION_HINT |
           (unsigned)(session->index == 0) << ACTION_BACK | (unsigned)!plotted << ACTION_ZOOM |
           (unsigned)(!plotted || page->desk.pointing) << ACTION_REFRAME |
           (unsigned)(!on_desk || session->sheet->board.sliders.count == 0) << ACTION_RESET;
}

static bool choice_key(Page *page, Key key)
{
    const int count = page->session->open ? page->session->sheet->choices.count : 0;
    if (count == 0 || page->desk.focus != FOCUS_ANSWER)
        return false;
    if (key.code == PRESS_UP || key.code == PRESS_DOWN)
        page->choice = (page->choice + (key.code == PRESS_UP ? count - 1 : 1)) % count;
    else if (key.code >= '1' && key.code < '1' + count)
        page->choice = key.code - '1';
    else
        return false;
    return true;
}

static void draw(void *self, Frame *frame)
{
    page_draw(&((LessonScreen *)self)->page, frame);
}

static void prepare(void *self, Frame *scratch)
{
    page_prepare(&((LessonScreen *)self)->page, scratch);
}

static bool key(void *self, Key pressed)
{
    LessonScreen *screen = self;
    Page *page = &screen->page;
    const bool typing = page_is_typing(page);
    const Action action = key_action(pressed, IN_LESSON, typing);
    if (pressed.code == PRESS_FILE) {
        reload(screen);
    } else if ((typing && !action && editor_key(&page->editor, pressed)) ||
               choice_key(page, pressed)) {
        page->scroll = SCROLL_TO_END;
        page->desk.zoomed = false;
    } else if (page_shows_desk(page) && desk_key(&page->desk, pressed)) {
        return true;
    } else if (pressed.code == PRESS_PAGE_UP || pressed.code == PRESS_PAGE_DOWN) {
        page->scroll = (page->scroll >= SCROLL_TO_END ? page->overflow : page->scroll) +
                       (pressed.code == PRESS_PAGE_UP ? -SCROLL_LINES : SCROLL_LINES);
    } else if (pressed.code == PRESS_ESCAPE && page->desk.zoomed) {
        page->desk.zoomed = false;
    } else if (pressed.code == PRESS_ESCAPE) {
        return act(screen, menu_run(screen->app, (Screen){draw, key, screen, NULL}, IN_LESSON,
                                    idle_actions(page)));
    } else if (pressed.code == PRESS_ENTER && screen->session.open) {
        answer(screen);
    } else {
        return act(screen, pressed.code == PRESS_ENTER ? ACTION_SKIP : action);
    }
    return true;
}

LessonEnd lesson_run(App *app, const char *path, const char *step, bool reloading)
{
    LessonScreen screen = {app, .path = path};
    Variant variant;
    if (!load(&screen, &screen.arena, &variant, "This lesson has an error"))
        return LESSON_BROKEN;
    app->watched = reloading ? file_watch_new(screen.arena, variant.lesson->files) : NULL;
    session_open(&screen.session, &variant, app->progress,
                 step ? lesson_step_called(variant.lesson, step) : -1);
    screen.page.session = &screen.session;
    page_turn(&screen.page);
    app_run(app, (Screen){draw, key, &screen, prepare});
    app->watched = NULL;
    session_close(&screen.session);
    arena_free(screen.arena);
    return screen.session.finished ? LESSON_FINISHED : LESSON_LEFT;
}
