#include "tui/app.h"

#include "tui/terminal.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

/* A solution that takes longer than QUICK_MS gets a coarse picture before it. */
enum {
    QUICK_MS = 6,
    COARSE_MS = 100,
    TELL_AFTER_MS = 150,
    TICK_MS = 70,
    PAUSE_MS = 150,
    MAX_KEYS_MERGED = 256
};

static double milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec * 1e-6;
}

static bool give_up(void *context, double done)
{
    Effort *effort = context;
    const double now = milliseconds();
    if (!effort->silent && now - effort->told > TELL_AFTER_MS) {
        char status[40];
        if (isnan(done))
            snprintf(status, sizeof status, " Working... %.1f s", (now - effort->start) / 1e3);
        else
            snprintf(status, sizeof status, " Working... %.0f%%", 100 * done);
        terminal_status(status);
        effort->told = now;
    }
    if (now - effort->start >= effort->patience && (effort->hasty || terminal_has_key()))
        effort->interrupted = true;
    return effort->interrupted;
}

const Watch *effort_start(Effort *effort)
{
    effort->start = effort->told = milliseconds();
    effort->watch = (Watch){give_up, effort};
    return &effort->watch;
}

/* As terminal_key(), but it looks at the watched files now and then. */
static Key await_key(const App *app, int wait)
{
    enum { LOOK_MS = 250 };
    for (;;) {
        const Key key = terminal_key(app->watched && wait < 0 ? LOOK_MS : wait);
        if (key.code != PRESS_TICK || !app->watched)
            return key;
        if (file_watch_saved(app->watched))
            return (Key){.code = PRESS_FILE};
        if (wait >= 0)
            return key;
    }
}

/* A key, or else the screen's work for a pause and then a key. */
static Key next_key(const App *app, Screen screen, int wait)
{
    if (wait >= 0 || !screen.prepare)
        return await_key(app, wait);
    const Key key = await_key(app, PAUSE_MS);
    if (key.code != PRESS_TICK)
        return key;
    const Rect size = terminal_size();
    Effort effort = {.silent = true};
    Frame scratch = frame_new(arena_new(), size.width, size.height, app->ascii);
    scratch.watch = effort_start(&effort);
    screen.prepare(screen.self, &scratch);
    arena_free(scratch.cells.arena);
    return await_key(app, -1);
}

typedef enum { PASS_QUICK, PASS_COARSE, PASS_FULL } Pass;

/* Draws a frame and shows it, unless the work is cut short. Its cells are gone on return. */
static Frame present(App *app, Screen screen, Pass pass)
{
    const Rect size = terminal_size();
    Effort effort = {.patience = pass == PASS_COARSE ? COARSE_MS : QUICK_MS,
                     .hasty = pass == PASS_QUICK};
    Frame frame = frame_new(arena_new(), size.width, size.height, app->ascii);
    frame.coarse = pass == PASS_COARSE;
    frame.watch = effort_start(&effort);
    screen.draw(screen.self, &frame);
    frame.watch = NULL;
    if (frame.solved || effort.interrupted)
        app->slow = milliseconds() - effort.start > QUICK_MS;
    if (app->progress && app->progress->notice && !app->notice) {
        app->notice_title = "Progress";
        app->notice = app->progress->notice;
        app->progress->notice = NULL;
    }
    if (app->notice)
        frame_notice(&frame, app->notice_title, app->notice);
    if (!effort.interrupted) {
        terminal_take_mouse(app->mouse && frame.clickable);
        terminal_show(&frame.cells, frame.caret_column, frame.caret_row);
    }
    frame.cut_short = effort.interrupted;
    arena_free(frame.cells.arena);
    frame.cells = (Cells){0};
    return frame;
}

void app_run(App *app, Screen screen)
{
    for (double next_tick = 0; !app->quitting;) {
        Frame frame = {.cut_short = true};
        if (!app->slow)
            frame = present(app, screen, PASS_QUICK);
        if (frame.cut_short)
            frame = present(app, screen, PASS_COARSE);
        if (frame.rough && !terminal_has_key())
            frame = present(app, screen, PASS_FULL);
        const int wait = frame.playing || frame.rough || frame.cut_short
                             ? (int)fmax(next_tick - milliseconds(), 0)
                             : -1;
        /* Keys that have piled up, as when one is held down, share the next frame. */
        for (int count = 0; count < MAX_KEYS_MERGED && !app->quitting; count++) {
            const Key key = next_key(app, screen, count ? 0 : wait);
            if (key.code == PRESS_TICK && count > 0)
                break;
            if (key.code == PRESS_TICK)
                next_tick = milliseconds() + TICK_MS;
            if (key.code < PRESS_NOTHING)
                app->notice = NULL;
            app->quitting = key.code == PRESS_CLOSED;
            if (!app->quitting && !screen.key(screen.self, key))
                return;
            if (key.code == PRESS_ENTER || key.code >= PRESS_NOTHING)
                break; /* the next key may need the plot that this one brings */
        }
    }
}

void app_run_over(App *app, Screen screen)
{
    FileWatch *watched = app->watched;
    app->watched = NULL;
    app_run(app, screen);
    app->watched = watched;
}

void app_report(App *app, const char *title, const Problems *problems)
{
    enum { SHOWN = 2 };
    Builder text = builder_new(app->arena);
    for (int i = 0; i < problems->list.count && i < SHOWN; i++)
        builder_printf(&text, "%s\n",
                       error_text(problems->arena, &problems->list.items[i], app->ascii));
    if (problems->list.count > SHOWN)
        builder_printf(&text, "And %d more: 'poptutor check' lists them.",
                       problems->list.count - SHOWN);
    app->notice_title = title;
    app->notice = text.text;
}
