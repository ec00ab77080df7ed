#include "tui/column.h"

#include "lesson/lesson.h"

#include <string.h>

enum { ASIDE_GAP = 2 }; /* a cell for the caret, and one of air */

void column_add(Column *column, const char *lead, Ink lead_ink, const char *text, Ink ink)
{
    const Cells *cells = &column->frame->cells;
    const int indent = cells_measure(cells, lead);
    const Strings lines = prose_wrap(cells->arena, text, column->width - indent, cells->ascii);
    for (const char *at = text; (at = strchr(at, '\t')); at++)
        column->broken -= at == text || at[-1] == '\n';
    for (int i = 0; i < lines.count; i++) {
        const bool as_is = *lines.items[i] == '\t';
        column->broken += as_is;
        const char *start = i == 0 ? lead : arena_printf(cells->arena, "%*s", indent, "");
        LIST_PUSH(cells->arena, column->lines,
                  (ColumnLine){as_is && !indent ? "  " : start, lead_ink, lines.items[i] + as_is,
                               as_is && ink == INK_PLAIN ? INK_SERIES : ink});
    }
}

void column_add_aside(Column *column, const char *text)
{
    const Cells *cells = &column->frame->cells;
    const ColumnLine *last = &LIST_LAST(column->lines);
    const int used = cells_measure(cells, last->lead) + cells_measure(cells, last->text);
    if (used + ASIDE_GAP + cells_measure(cells, text) > column->width) {
        column_add(column, "  ", INK_PLAIN, text, INK_FAINT);
        return;
    }
    column->aside = text;
    column->aside_line = column->lines.count - 1;
}

void column_add_gap(Column *column)
{
    if (column->lines.count > 0 &&
        (*LIST_LAST(column->lines).text || *LIST_LAST(column->lines).lead))
        LIST_PUSH(column->frame->cells.arena, column->lines,
                  (ColumnLine){"", INK_PLAIN, "", INK_PLAIN});
}

void column_draw(Frame *frame, const Column *column, Rect place, int *scroll)
{
    Cells *cells = &frame->cells;
    const int most = column->lines.count > place.height ? column->lines.count - place.height : 0;
    *scroll = *scroll < 0 ? 0 : *scroll > most ? most : *scroll;
    for (int row = 0; row < place.height && *scroll + row < column->lines.count; row++) {
        const ColumnLine *line = &column->lines.items[*scroll + row];
        const bool above = row == 0 && *scroll > 0,
                   below = row == place.height - 1 && *scroll < most;
        if ((above || below) && place.height > 3) {
            cells_text(cells, place.left, place.top + row, place.width,
                       above ? "↑ PgUp for the text above" : "↓ PgDn for more", INK_FAINT);
            continue;
        }
        const int used =
            cells_text(cells, place.left, place.top + row, place.width, line->lead, line->lead_ink);
        cells_text(cells, place.left + used, place.top + row, place.width - used, line->text,
                   line->ink);
        if (column->aside && *scroll + row == column->aside_line) {
            const int taken = used + cells_measure(cells, line->text) + ASIDE_GAP;
            cells_text(cells, place.left + taken, place.top + row, place.width - taken,
                       column->aside, INK_FAINT);
        }
        if (*scroll + row + 1 == column->caret_line) {
            frame->caret_column = place.left + used + column->caret_offset;
            frame->caret_row = place.top + row;
        }
    }
}

void column_draw_page(Frame *frame, const Column *column, Rect place, Scroll *scroll)
{
    scroll->page = place.height > 3 ? place.height - 3 : 1;
    column_draw(frame, column, place, &scroll->line);
}

bool scroll_by_key(Scroll *scroll, Key key)
{
    scroll->line += (key.code == PRESS_DOWN) - (key.code == PRESS_UP) +
                    scroll->page * ((key.code == PRESS_PAGE_DOWN || key.code == ' ') -
                                    (key.code == PRESS_PAGE_UP));
    if (key.code == PRESS_HOME || key.code == PRESS_END)
        scroll->line = key.code == PRESS_END ? SCROLL_TO_END : 0;
    return key.code != PRESS_ESCAPE && key.code != PRESS_ENTER && key.code != 'q';
}
