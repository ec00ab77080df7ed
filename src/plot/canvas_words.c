/* Words inside the axes, each in the place near its subject where it hides the least. */
#include "plot/canvas.h"
#include "plot/glyphs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of an equilibrium, a start or an event. Data are many, and may be written over. */
static bool covers_a_mark(const Canvas *canvas, int column, int row, int width)
{
    for (int i = 0; i < canvas->panel->series.count; i++) {
        const Series *series = &canvas->panel->series.items[i];
        if (series->kind != SERIES_POINTS || series->mark == MARK_DATA || series->mark == MARK_DOT)
            continue;
        for (int j = 0; j < series->points.count; j++) {
            if (!frame_holds(&canvas->frame, series->points.items[j]))
                continue;
            Point at = frame_place(&canvas->frame, series->points.items[j]);
            if (row_of(at) == row && column_of(at) >= column && column_of(at) < column + width)
                return true;
        }
    }
    return false;
}

int canvas_clutter(const Canvas *canvas, int column, int row, int width)
{
    Rect area = canvas->area;
    if (column <= area.left || column + width > area.left + area.width || row < area.top ||
        row >= area.top + area.height - 1)
        return -1;
    const Cell *line = canvas->cells->cells + row * canvas->cells->width;
    int lost = 0;
    for (int k = column - 1; k <= column + width && k < area.left + area.width; k++) {
        bool beside = k < column || k == column + width, word = line[k].ink <= INK_STRONG;
        if (line[k].ink == INK_PLAIN && name_goes_on_with(line[k].codepoint))
            return -1;
        if (line[k].codepoint != ' ')
            lost += (line[k].ink == INK_FAINT ? 1 : word ? 8 : 3) * (beside ? 1 : 4);
    }
    return lost > 0 && covers_a_mark(canvas, column, row, width) ? -1 : lost;
}

typedef struct {
    int column, row, cost;
} Spot;

static void consider(const Canvas *canvas, Spot spot, int width, Spot *best)
{
    int lost = canvas_clutter(canvas, spot.column, spot.row, width);
    spot.cost += 4 * lost;
    if (lost >= 0 && (best->cost < 0 || spot.cost < best->cost))
        *best = spot;
}

static void write_at(const Canvas *canvas, Spot spot, int width, const char *text, Ink ink)
{
    if (spot.cost >= 0)
        cells_text(canvas->cells, spot.column, spot.row, width, text, ink);
}

static int width_of(const Canvas *canvas, const char *text)
{
    return (int)fmin(cells_measure(canvas->cells, text), canvas->area.width - 2);
}

void canvas_label_guide(const Canvas *canvas, const Series *series)
{
    if (!series->label || series->points.count == 0)
        return;
    const Viewport *frame = &canvas->frame;
    Point data = series->points.items[0], at = frame_confine(frame, data);
    bool level = series->kind == SERIES_LEVEL;
    if (!axis_holds(level ? axis_share(&frame->y, data.y) : axis_share(&frame->x, data.x)))
        return;
    int width = width_of(canvas, series->label), right = (int)frame->right + 1 - width;
    Spot best = {.cost = -1};
    for (int column = right; level && column > canvas->area.left; column--) {
        int inside = column == right ? 0 : column == canvas->area.left + 2 ? 1 : 2;
        consider(canvas, (Spot){column, row_of(at) - 1, inside}, width, &best);
        consider(canvas, (Spot){column, row_of(at) + 1, inside + 3}, width, &best);
        consider(canvas, (Spot){column, row_of(at), inside}, width, &best);
    }
    for (int down = 0; !level && down < canvas->area.height; down++) {
        int row = canvas->area.top + down, left = column_of(at) - width;
        consider(canvas, (Spot){column_of(at) + 2, row, down}, width, &best);
        consider(canvas, (Spot){left - 1, row, down + 1}, width, &best);
        consider(canvas, (Spot){(int)fmin(left + 0.5 * width, right), row, down + 8}, width, &best);
    }
    write_at(canvas, best, width, series->label, series->colour < 0 ? INK_PLAIN : ink_of(series));
}

/* The words move together, so that they always read as one name. */
static void annotate_stacked(const Canvas *canvas, Point at, const char *upper, const char *lower)
{
    int width = width_of(canvas, upper), below = width_of(canvas, lower);
    int indent = (width - below) / 2;
    Spot best = {.cost = -1};
    for (int down = -2; down <= 2; down++) {
        for (int across = -3; across <= 3; across++) {
            Spot spot = {column_of(at) - width / 2 + across, (int)floor(at.y) + down, 0};
            int lost = canvas_clutter(canvas, spot.column + indent, spot.row + 1, below);
            spot.cost = abs(across) + 4 * abs(down) + 4 * lost;
            if (lost >= 0)
                consider(canvas, spot, width, &best);
        }
    }
    write_at(canvas, best, width, upper, INK_PLAIN);
    write_at(canvas, (Spot){best.column + indent, best.row + 1, best.cost}, below, lower,
             INK_PLAIN);
}

void canvas_annotate(const Canvas *canvas, const Annotation *annotation)
{
    if (!frame_holds(&canvas->frame, annotation->at))
        return;
    Point at = frame_place(&canvas->frame, annotation->at);
    const char *text = annotation->text, *gap = annotation->stacked ? strchr(text, ' ') : NULL;
    if (gap) {
        annotate_stacked(canvas, at, arena_text(canvas->scratch, text, gap - text), gap + 1);
        return;
    }
    int width = width_of(canvas, annotation->text), column = column_of(at), row = row_of(at);
    Spot best = {.cost = -1};
    for (int down = -1; down <= 1; down++) {
        for (int left = column - width - 1; left <= column + 2; left++) {
            double off_centre = fabs(left + (width - 1) / 2.0 - column) / (width + 3);
            int cost = (int)(8 * off_centre) + (down ? 6 + down : 0) + (left < column - width);
            consider(canvas, (Spot){left, row + down, cost}, width, &best);
        }
    }
    write_at(canvas, best, width, annotation->text, INK_PLAIN);
}
