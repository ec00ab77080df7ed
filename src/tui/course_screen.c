/* The course menu. */
#include "tui/app.h"

#include "tui/column.h"

#include <string.h>

enum { ABOUT_ROWS = 4, STANDING_WIDTH = 16, MENU_MAX_WIDTH = 90 };

typedef struct {
    App *app;
    int chosen;
    int top;                     /* the first row in sight */
    const CourseEntry *finished; /* just now, or NULL */
} CourseMenu;

static void draw_entry(const CourseMenu *menu, Frame *frame, int index, Rect row)
{
    Cells *cells = &frame->cells;
    const CourseEntry *entry = &menu->app->course->lessons.items[index];
    const Standing standing = course_standing(entry, menu->app->progress);
    const bool chosen = index == menu->chosen;
    const char *state = course_standing_text(cells->arena, entry, menu->app->progress);
    if (!*state && entry->minutes)
        state = arena_printf(cells->arena, "%d min", entry->minutes);
    const int room = row.width > 50 ? STANDING_WIDTH : cells_measure(cells, state);
    cells_text(cells, row.left, row.top, 1, chosen ? frame_sign(frame, SIGN_POINTER) : "",
               INK_ACCENT);
    cells_text(cells, row.left + 2, row.top, 1,
               standing.done && !standing.skipped ? frame_sign(frame, SIGN_RIGHT) : "", INK_RIGHT);
    cells_text(cells, row.left + 4, row.top, row.width - 5 - room, entry->title,
               chosen ? INK_ACCENT : INK_PLAIN);
    cells_text(cells, row.left + row.width - cells_measure(cells, state), row.top, room, state,
               standing.done && !standing.skipped ? INK_RIGHT
               : standing.started                 ? INK_STRONG
                                                  : INK_FAINT);
}

static void draw_list(CourseMenu *menu, Frame *frame, Rect place)
{
    enum { BLANK = -1, HEADING = -2 };
    const Course *course = menu->app->course;
    Integers rows = {0};
    for (int i = 0; i < course->lessons.count; i++) {
        if (i == 0 ||
            strcmp(course->lessons.items[i].chapter, course->lessons.items[i - 1].chapter) != 0) {
            if (i > 0)
                LIST_PUSH(frame->cells.arena, rows, BLANK);
            LIST_PUSH(frame->cells.arena, rows, HEADING);
        }
        if (i == menu->chosen) { /* keep it in sight, with a row to spare on either side */
            menu->top = menu->top > rows.count - 2 ? rows.count - 2 : menu->top;
            menu->top = menu->top < rows.count + 2 - place.height ? rows.count + 2 - place.height
                                                                  : menu->top;
            menu->top = place.height < 4 ? rows.count : menu->top;
        }
        LIST_PUSH(frame->cells.arena, rows, i);
    }
    menu->top = menu->top > rows.count - place.height ? rows.count - place.height : menu->top;
    menu->top = menu->top < 0 ? 0 : menu->top;
    for (int i = menu->top; i < rows.count && i - menu->top < place.height; i++) {
        const Rect row = {place.left, place.top + i - menu->top, place.width, 1};
        if (i - menu->top == place.height - 1 && i + 1 < rows.count &&
            rows.items[i] != menu->chosen)
            cells_text(&frame->cells, row.left + 4, row.top, row.width, "↓ more", INK_FAINT);
        else if (rows.items[i] == HEADING)
            cells_text(&frame->cells, row.left, row.top, row.width,
                       course->lessons.items[rows.items[i + 1]].chapter, INK_STRONG);
        else if (rows.items[i] != BLANK)
            draw_entry(menu, frame, rows.items[i], row);
    }
}

static void draw_about(const CourseMenu *menu, Frame *frame, Rect place)
{
    Arena *arena = frame->cells.arena;
    const Course *course = menu->app->course;
    const CourseEntry *entry = &course->lessons.items[menu->chosen];
    Strings missing = {0};
    for (int i = 0; i < entry->needs.count; i++) {
        const int index = LIST_FIND_NAMED(course->lessons, entry->needs.items[i]);
        if (index >= 0 &&
            !course_standing(&course->lessons.items[index], menu->app->progress).done) {
            const char *title = course->lessons.items[index].title;
            LIST_PUSH(arena, missing, arena_text(arena, title, strcspn(title, ":")));
        }
    }
    Column column = {frame, .width = place.width};
    if (menu->finished)
        column_add(&column, arena_printf(arena, "%s ", frame_sign(frame, SIGN_RIGHT)), INK_RIGHT,
                   arena_printf(arena, "You have finished \"%s\".", menu->finished->title),
                   INK_RIGHT);
    column_add(&column, "", INK_PLAIN, entry->summary, INK_PLAIN);
    if (missing.count > 0 && !menu->finished)
        column_add(&column, "", INK_PLAIN,
                   arena_printf(arena, "Best taken after: %s.", text_join(arena, missing, ", ")),
                   INK_FAINT);
    frame_repeat(frame, place.left, place.top, place.width, SIGN_RULE, INK_FAINT);
    column_draw(frame, &column, (Rect){place.left, place.top + 1, place.width, place.height - 1},
                &(int){0});
}

static void draw(void *self, Frame *frame)
{
    CourseMenu *menu = self;
    const Course *course = menu->app->course;
    int done = 0;
    for (int i = 0; i < course->lessons.count; i++)
        done += course_standing(&course->lessons.items[i], menu->app->progress).done;
    Rect body =
        frame_header(frame, "poptutor", course->title,
                     arena_printf(frame->cells.arena, "%d of %d done", done, course->lessons.count),
                     (double)done / course->lessons.count);
    body.width = body.width < MENU_MAX_WIDTH ? body.width : MENU_MAX_WIDTH;
    if (body.height > 3 * ABOUT_ROWS) {
        body.height -= ABOUT_ROWS;
        draw_about(menu, frame, (Rect){body.left, body.top + body.height, body.width, ABOUT_ROWS});
    }
    draw_list(menu, frame, body);

    const Standing standing =
        course_standing(&course->lessons.items[menu->chosen], menu->app->progress);
    Strings keys = {0};
    frame_add_key(frame, &keys, "Enter",
                  standing.done      ? "take again"
                  : standing.started ? "resume"
                                     : "start");
    frame_add_key(frame, &keys, frame_sign(frame, SIGN_UP_DOWN), "choose");
    frame_add_key(frame, &keys, "f", "free play");
    frame_add_key(frame, &keys, "h", "help");
    frame_add_key(frame, &keys, "q", "quit");
    frame_add_key(frame, &keys, "w", "work it out");
    frame_add_key(frame, &keys, "g", "glossary");
    frame_footer(frame, keys);
}

static void open_model(App *app, const CourseEntry *entry, Action action)
{
    Problems problems = {.arena = arena_new()};
    const Lesson *lesson = lesson_open(problems.arena, app->library, entry->path, &problems);
    if (lesson) {
        Scenario scenario;
        scenario_init(&scenario, lesson->home.model);
        if (action == ACTION_WORK)
            formulas_work_out(app, &scenario);
        else
            explore_run(app, study_new(problems.arena, &scenario), NULL);
    } else {
        app_report(app, "This lesson has an error", &problems);
    }
    arena_free(problems.arena);
}

static bool key(void *self, Key key)
{
    enum { PAGE = 8 };
    CourseMenu *menu = self;
    App *app = menu->app;
    const int last = app->course->lessons.count - 1;
    const CourseEntry *entry = &app->course->lessons.items[menu->chosen];
    const int move = (key.code == PRESS_DOWN || key.code == 'j') -
                     (key.code == PRESS_UP || key.code == 'k') +
                     PAGE * ((key.code == PRESS_PAGE_DOWN) - (key.code == PRESS_PAGE_UP)) +
                     last * ((key.code == PRESS_END) - (key.code == PRESS_HOME));
    menu->chosen = menu->chosen + move < 0      ? 0
                   : menu->chosen + move > last ? last
                                                : menu->chosen + move;
    menu->finished = key.code < PRESS_NOTHING ? NULL : menu->finished;
    if (key.code == PRESS_ENTER &&
        lesson_run(app, &(Visit){entry->path, .progress = app->progress}) == LESSON_FINISHED) {
        menu->finished = entry;
        menu->chosen = course_resume(app->course, app->progress);
    }
    const Action action = key.code == PRESS_ESCAPE
                              ? menu_run(app, (Screen){draw, NULL, menu, NULL}, IN_COURSE, 0)
                              : key_action(key, IN_COURSE, false);
    if (action == ACTION_FREE_PLAY || action == ACTION_WORK)
        open_model(app, entry, action);
    app_act(app, action, IN_COURSE, NULL);
    return true;
}

void course_run(App *app)
{
    CourseMenu menu = {app, .chosen = course_resume(app->course, app->progress)};
    app_run(app, (Screen){draw, key, &menu, NULL});
}
