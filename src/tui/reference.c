/* The help and the glossary: pages of terms and their meanings. */
#include "tui/app.h"

#include "tui/column.h"

#include <ctype.h>

typedef struct {
    const char *title;
    Glossary terms;
    int first_of_course; /* the terms before it are this lesson's */
    bool compact;        /* each term stands beside its meaning */
    Scroll scroll;
    int sought; /* a first letter to jump to, or 0 */
} Reference;

enum { TERM_WIDTH = 14 };

static const Term basics[] = {
    {"Enter", "answer, or go on"},
    {"Tab", "move between the answer, the sliders and the plot"},
    {"Left, Right", "move a slider; with Shift, five notches. Or type a number and press Enter"},
    {"Up, Down", "pick a choice or a slider; on the answer line, recall an earlier answer"},
    {"Space", "play or pause a moving picture; on a phase portrait, start a trajectory at the "
              "cursor, as a click does"},
    {"PgUp, PgDn", "scroll a long text"},
    {"Esc", "the menu"},
};

static const Term answering[] = {
    {"Numbers", "6.93, ln(2)/0.1 and 5% all do. Three digits are enough"},
    {"Formulas",
     "write them as on paper: rN(1 - N/K), e^(rt), sqrt(x). Spell out Greek letters: alpha. Any "
     "equivalent form is right"},
    {"Editing", "as in a shell: Home, End, ^A, ^E, ^W, ^U, ^K and ^Y"},
    {"Slips", "what cannot be read costs nothing, and your place is saved after every step"},
};

static void add_term(Column *column, const Reference *reference, const Term *term)
{
    if (reference->compact && *term->term) {
        column_add(column, arena_printf(column->frame->cells.arena, "%-*s", TERM_WIDTH, term->term),
                   INK_ACCENT, term->meaning, INK_PLAIN);
        return;
    }
    column_add_gap(column);
    column_add(column, "", INK_PLAIN, term->term, INK_ACCENT);
    column_add(column, reference->compact ? "" : "  ", INK_PLAIN, term->meaning,
               reference->compact ? INK_STRONG : INK_PLAIN);
}

static void draw(void *self, Frame *frame)
{
    Reference *reference = self;
    const Rect body = frame_header(frame, reference->title, "", "", 0);
    Column column = {frame, .width = body.width < PROSE_MAX_WIDTH ? body.width : PROSE_MAX_WIDTH};
    for (int i = 0; i < reference->terms.count; i++) {
        const Term *term = &reference->terms.items[i];
        if (reference->first_of_course > 0 && (i == 0 || i == reference->first_of_course)) {
            column_add_gap(&column);
            column_add(&column, "", INK_PLAIN, i ? "The whole course" : "In this lesson",
                       INK_STRONG);
        }
        if (reference->sought && i >= reference->first_of_course &&
            tolower((unsigned char)*term->term) >= reference->sought) {
            reference->scroll.line = column.lines.count;
            reference->sought = 0;
        }
        add_term(&column, reference, term);
    }
    column_draw_page(frame, &column, body, &reference->scroll);
    Strings keys = {0};
    frame_add_key(frame, &keys, frame_sign(frame, SIGN_UP_DOWN), "scroll");
    frame_add_key(frame, &keys, "Space", "next page");
    if (!reference->compact)
        frame_add_key(frame, &keys, "a-z", "jump to a letter");
    frame_add_key(frame, &keys, "Esc", "close");
    frame_footer(frame, keys);
}

static bool key(void *self, Key key)
{
    Reference *reference = self;
    if (!reference->compact && key.code >= 'a' && key.code <= 'z' && key.code != 'q')
        reference->sought = key.code;
    return scroll_by_key(&reference->scroll, key);
}

static void run(App *app, Reference *reference)
{
    app_run_over(app, (Screen){draw, key, reference, NULL});
}

void help_run(App *app, unsigned screen)
{
    Arena *arena = arena_new();
    Reference help = {"Help", .compact = true};
    LIST_APPEND(arena, help.terms, basics, COUNT_OF(basics));
    LIST_PUSH(
        arena, help.terms,
        (Term){"", "Commands. While you type an answer, use Esc first, or the Ctrl key (^)."});
    for (Action action = ACTION_NONE + 1; action < ACTION_COUNT; action++)
        if (bindings[action].screens & (screen == IN_COURSE ? IN_LESSON : screen))
            LIST_PUSH(
                arena, help.terms,
                (Term){arena_printf(arena, "%c  %s", bindings[action].letter,
                                    bindings[action].control ? action_key(action, true).text : ""),
                       bindings[action].name});
    LIST_PUSH(arena, help.terms, (Term){"", "Answers"});
    LIST_APPEND(arena, help.terms, answering, COUNT_OF(answering));
    run(app, &help);
    arena_free(arena);
}

void glossary_run(App *app, const Lesson *lesson)
{
    Arena *arena = arena_new();
    Reference glossary = {"Glossary", .first_of_course = lesson ? lesson->glossary.count : 0};
    for (int i = 0; lesson && i < lesson->glossary.count; i++)
        LIST_PUSH(arena, glossary.terms, lesson->glossary.items[i]);
    const Course course =
        app->course ? *app->course : course_load(arena, app->library, &(Problems){.arena = arena});
    const Glossary all = course_glossary(arena, &course, lesson);
    LIST_APPEND(arena, glossary.terms, all.items, all.count);
    run(app, &glossary);
    arena_free(arena);
}
