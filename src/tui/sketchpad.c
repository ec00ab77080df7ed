#include "tui/sketchpad.h"

#include <math.h>

enum { HEIGHTS = 12, PLACES = 20 }; /* steps of the pen along an axis */

Sketchpad sketchpad_new(const Sketch *sketch)
{
    return sketch ? (Sketchpad){sketch, sketch_blank(sketch), .cursor = {0.5, 0.5}}
                  : (Sketchpad){0};
}

static double along(Range range, double share)
{
    return range.lo + share * (range.hi - range.lo);
}

static double within(double value, double lo, double hi)
{
    return fmin(fmax(value, lo), hi);
}

static Point cursor_place(const Sketchpad *pad)
{
    return (Point){along(pad->sketch->ground->x.range, pad->cursor.x),
                   along(pad->sketch->ground->y.range, pad->cursor.y)};
}

/* An arrow that has just been finished hands on to the next. */
static void turn_arrow(Sketchpad *pad, Point step)
{
    Point *arrow = &pad->drawing.marks[pad->chosen];
    const bool on_line = pad->sketch->form == SKETCH_LINE;
    const bool was_whole = arrow->x != 0 && (on_line || arrow->y != 0);
    if (on_line)
        arrow->x = step.x + step.y;
    else
        *arrow = (Point){step.x != 0 ? step.x : arrow->x, step.y != 0 ? step.y : arrow->y};
    if (!was_whole && arrow->x != 0 && (on_line || arrow->y != 0) &&
        pad->chosen + 1 < pad->drawing.count)
        pad->chosen++;
}

static void move_pen(Sketchpad *pad, Point step)
{
    const Range up = pad->sketch->ground->y.range;
    Point *marks = pad->drawing.marks;
    pad->chosen = (int)within(pad->chosen + step.x, 0, pad->drawing.count - 1);
    pad->drawn = (int)fmax(pad->drawn, pad->chosen + 1);
    marks[pad->chosen].y =
        within(marks[pad->chosen].y + step.y * (up.hi - up.lo) / HEIGHTS, up.lo, up.hi);
    for (int i = pad->drawn; i < pad->drawing.count; i++)
        marks[i].y = marks[pad->drawn - 1].y;
}

static void toggle_mark(Sketchpad *pad)
{
    Drawing *drawing = &pad->drawing;
    const Point at = cursor_place(pad);
    for (int i = 0; i < drawing->count; i++)
        if (drawing->marks[i].x == at.x && drawing->marks[i].y == at.y) {
            drawing->marks[i] = drawing->marks[--drawing->count];
            return;
        }
    if (drawing->count < SKETCH_MAX_MARKS)
        drawing->marks[drawing->count++] = at;
}

bool sketchpad_key(Sketchpad *pad, Key key)
{
    if (!pad->sketch)
        return false;
    const SketchForm form = pad->sketch->form;
    const Point step = {(key.code == PRESS_RIGHT) - (key.code == PRESS_LEFT),
                        (key.code == PRESS_UP) - (key.code == PRESS_DOWN)};
    const bool has_arrows = form == SKETCH_LINE || form == SKETCH_PLANE,
               moves = step.x != 0 || step.y != 0;
    if (moves && has_arrows)
        turn_arrow(pad, step);
    else if (moves && form == SKETCH_CURVE)
        move_pen(pad, step);
    else if (moves)
        pad->cursor = (Point){within(round(pad->cursor.x * PLACES + step.x), 0, PLACES) / PLACES,
                              within(round(pad->cursor.y * PLACES + step.y), 0, PLACES) / PLACES};
    else if (has_arrows && key.code == PRESS_TAB)
        pad->chosen = (pad->chosen + 1) % pad->drawing.count;
    else if (has_arrows && key.code >= '1' && key.code < '1' + pad->drawing.count)
        pad->chosen = key.code - '1';
    else if (form == SKETCH_EQUILIBRIA && key.code == ' ')
        toggle_mark(pad);
    else if (form == SKETCH_EQUILIBRIA && key.code == PRESS_BACKSPACE)
        pad->drawing.count -= pad->drawing.count > 0;
    else
        return false;
    return true;
}

static void put_at(Frame *frame, const PlotMap *map, Point place, int offset, const char *text,
                   Ink ink)
{
    const Point cell = plot_map_to_cell(map, place);
    cells_text(&frame->cells, (int)lround(cell.x) + offset, (int)lround(cell.y), 3, text, ink);
}

/* A half-given arrow in the plane points along an axis. */
static const char *arrow_sign(Point way, bool ascii)
{
    static const char *const signs[2][9] = {{"↙", "↓", "↘", "←", "?", "→", "↖", "↑", "↗"},
                                            {"SW", "v", "SE", "<", "?", ">", "NW", "^", "NE"}};
    return signs[ascii][3 * ((int)way.y + 1) + (int)way.x + 1];
}

void sketchpad_draw(const Sketchpad *pad, Frame *frame, Rect place)
{
    const Sketch *sketch = pad->sketch;
    const bool has_arrows = sketch->form == SKETCH_LINE || sketch->form == SKETCH_PLANE;
    const PlotMap map = render_cells(
        &frame->cells, place, sketch_figure(frame->cells.arena, sketch, &pad->drawing), NULL);
    if (map.area.width < 2)
        return;
    int width = 1;
    for (int i = 0; has_arrows && i < pad->drawing.count; i++) {
        const char *sign = arrow_sign(pad->drawing.marks[i], frame->cells.ascii);
        put_at(frame, &map, sketch->places[i], 0, sign, INK_ACCENT);
        width = i == pad->chosen ? text_width(sign) : width;
    }
    const Point at = has_arrows                     ? sketch->places[pad->chosen]
                     : sketch->form == SKETCH_CURVE ? pad->drawing.marks[pad->chosen]
                                                    : cursor_place(pad);
    put_at(frame, &map, at, -1, "[", INK_STRONG);
    put_at(frame, &map, at, width, "]", INK_STRONG);
}

const char *sketchpad_prompt(Arena *arena, const Sketchpad *pad)
{
    const Sketch *sketch = pad->sketch;
    if (sketch->form == SKETCH_CURVE)
        return arena_printf(arena, "The pen is at (%s, %s).",
                            number_text(pad->drawing.marks[pad->chosen].x, 3).text,
                            number_text(pad->drawing.marks[pad->chosen].y, 3).text);
    if (sketch->form == SKETCH_EQUILIBRIA)
        return arena_printf(arena, "[ ] is at (%s, %s). Marked: %d.",
                            number_text(cursor_place(pad).x, 3).text,
                            number_text(cursor_place(pad).y, 3).text, pad->drawing.count);
    return arena_printf(arena, "Arrow %d of %d, %s", pad->chosen + 1, pad->drawing.count,
                        sketch->names.items[pad->chosen]);
}

void sketchpad_add_keys(const Sketchpad *pad, const Frame *frame, Strings *keys)
{
    static const char *const meanings[][3] = {[SKETCH_LINE] = {"point it", NULL, NULL},
                                              [SKETCH_PLANE] = {"across", "up, down", NULL},
                                              [SKETCH_EQUILIBRIA] = {NULL, NULL, "mark"},
                                              [SKETCH_CURVE] = {"along", "height", NULL}};
    const char *const names[] = {frame_sign(frame, SIGN_SIDEWAYS), frame_sign(frame, SIGN_UP_DOWN),
                                 "Space"};
    if (pad->sketch->form == SKETCH_EQUILIBRIA)
        frame_add_key(frame, keys, "arrows", "move");
    for (int i = 0; i < COUNT_OF(names); i++)
        if (meanings[pad->sketch->form][i])
            frame_add_key(frame, keys, names[i], meanings[pad->sketch->form][i]);
    if (pad->sketch->names.count > 1)
        frame_add_key(frame, keys, "Tab", "other arrow");
}
