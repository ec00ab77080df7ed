/* A step of a lesson as it looks on the screen. Needs no terminal, so `check` can measure it. */
#pragma once

#include "tui/desk.h"
#include "tui/grid.h"
#include "tui/sketchpad.h"

typedef struct {
    Session *session;
    Desk desk;
    Editor editor;
    int choice;
    unsigned picked; /* a bit for each choice that is ticked */
    EntryGrid grid;
    Sketchpad pad;
    bool shows_working; /* in place of the plot */
    int scroll;
    bool cursor_placed;
    bool stale; /* the file has been saved with errors, and this is its last good version */

    const char *judged; /* the slider values for which `goal_met` is known, or NULL */
    bool goal_met;

    /* As last drawn. */
    int overflow;          /* lines that did not fit */
    int question_overflow; /* the same, not counting the text before the question */
    int broken;            /* equations and rows that were too wide */
} Page;

/* Starts afresh on the session's step; the editor keeps its history. */
void page_turn(Page *page);

/* Follows the session after an answer or a hint. */
void page_follow(Page *page);

bool page_is_typing(const Page *page);
bool page_shows_desk(const Page *page);
void page_draw(Page *page, Frame *frame);

/* Works out, while the student reads, what the next key may bring: a hidden plot and the next step.
 * The frame is scratch. */
void page_prepare(const Page *page, Frame *frame);

/* For audit_lesson(): warns of what would scroll at 80x24. */
void page_measure(Session *session, Problems *problems);
