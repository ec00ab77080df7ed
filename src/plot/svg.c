/* The page of an SVG figure: panels, axes, legends, tables and notes. */
#include "plot/svg.h"

#include <math.h>

enum { MARGIN = 8, TICK = 5, FOOT = 42, LEAST_PLOT = 20, SHADES = 6 };

typedef struct {
    double left, top, width, height;
} PixelBox;

static void rule(Builder *out, Point from, Point to, const char *paint)
{
    builder_printf(out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n", from.x, from.y, to.x,
                   to.y, paint);
}

/* Returns its width. */
static double draw_scale(Builder *out, Point at, const Shading *shading)
{
    Range range = shape_shading_range(shading);
    const char *label = arena_printf(
        out->arena, "%s%s%s to %s", shading->label ? shading->label : "",
        shading->label ? ", " : "", number_text(range.lo, 3).text, number_text(range.hi, 3).text);
    for (int i = 0; i < SHADES; i++)
        svg_draw_shade(out, (Point){at.x + 10 * i, at.y - 5}, (Point){10, 10}, (i + 1.0) / SHADES);
    svg_text(out, (Point){at.x + 10 * SHADES + 6, at.y + 4}, "", label);
    return 10 * SHADES + 20 + svg_text_width(label);
}

/* The title and the legend, from the top of the box. Returns their height. */
static double draw_head(Builder *out, PixelBox box, const Figure *panel)
{
    SeriesList listed = shape_legend(out->arena, panel);
    Point at = {box.left, box.top + SVG_LINE_HEIGHT / 2.0};
    if (panel->title) {
        svg_text(out, (Point){at.x, at.y + 4}, " font-weight=\"bold\"", panel->title);
        at.x += 1.1 * svg_text_width(panel->title) + 16;
    }
    if (panel->shading.columns > 0)
        at.x += draw_scale(out, at, &panel->shading);
    for (int i = 0; i < listed.count; i++) {
        double sample = SVG_SAMPLE_WIDTH - (listed.items[i]->kind == SERIES_POINTS ? 12 : 0);
        double width = sample + 3 + svg_text_width(listed.items[i]->label);
        if (at.x > box.left && at.x + width > box.left + box.width)
            at = (Point){box.left, at.y + SVG_LINE_HEIGHT};
        svg_draw_sample(out, (Point){at.x + sample / 2, at.y}, panel, listed.items[i]);
        svg_text(out, (Point){at.x + sample + 3, at.y + 4}, "", listed.items[i]->label);
        at.x += width + 6;
    }
    return at.x == box.left ? 0 : at.y + SVG_LINE_HEIGHT / 2.0 - box.top;
}

static Ticks y_ticks(const Axis *axis, double height)
{
    return axis_ticks(axis, (TickRoom){(int)height, fmax(28, 3 * sqrt(height)), 16, 0, false});
}

static void draw_axes(Builder *out, const Viewport *frame, bool bare)
{
    Ticks y = y_ticks(&frame->y, frame->bottom - frame->top);
    Ticks x = axis_ticks(&frame->x, (TickRoom){(int)(frame->right - frame->left), 85, 12,
                                               SVG_CHARACTER_WIDTH, false});
    Point zero = frame_confine(frame, (Point){0, 0}), corner = {frame->left, frame->bottom};
    rule(out, (Point){frame->left, zero.y}, (Point){frame->right, zero.y}, "#bbb");
    rule(out, (Point){zero.x, frame->top}, (Point){zero.x, frame->bottom}, "#bbb");
    rule(out, corner, (Point){frame->right, frame->bottom}, "#444");
    rule(out, corner, (Point){frame->left, frame->top}, "#444");
    for (int i = 0; i < y.count; i++) {
        double at = frame_confine(frame, (Point){0, y.items[i].value}).y;
        rule(out, (Point){frame->left - TICK, at}, (Point){frame->left, at}, "#444");
        svg_text(out, (Point){frame->left - TICK - 4, at + 4}, " text-anchor=\"end\"",
                 y.items[i].label.text);
    }
    for (int i = 0; i < x.count; i++) {
        double at = frame_confine(frame, (Point){x.items[i].value, 0}).x;
        rule(out, (Point){at, frame->bottom}, (Point){at, frame->bottom + TICK}, "#444");
        if (!bare)
            svg_text(out, (Point){at, frame->bottom + TICK + 14}, " text-anchor=\"middle\"",
                     x.items[i].label.text);
    }
    if (!bare)
        svg_text(out, (Point){(frame->left + frame->right) / 2, frame->bottom + FOOT - 4},
                 " text-anchor=\"middle\"", axis_title(out->arena, &frame->x, frame->x.label));
}

static void draw_table(Builder *out, PixelBox box, const FigureTable *table)
{
    int rows = table->cells.count / table->columns;
    double right = box.left, base = box.top + SVG_LINE_HEIGHT - 4;
    for (int column = 0; column < table->columns; column++) {
        double width = 0;
        for (int row = 0; row < rows; row++)
            width = fmax(width, svg_text_width(table->cells.items[row * table->columns + column]));
        right += 1.1 * width + 18;
        for (int row = 0; row < rows; row++)
            svg_text(out, (Point){right, base + row * SVG_LINE_HEIGHT + (row ? 4 : 0)},
                     row ? " text-anchor=\"end\"" : " text-anchor=\"end\" font-weight=\"bold\"",
                     table->cells.items[row * table->columns + column]);
    }
    rule(out, (Point){box.left, base + 6}, (Point){right, base + 6}, "#444");
}

/* `margin` is the room for the vertical axis's ticks and label. */
static void draw_panel(Builder *out, PixelBox box, const Figure *panel, double margin, bool bare)
{
    PixelBox inner = {box.left + margin, box.top, box.width - margin - 14, box.height};
    double head = draw_head(out, inner, panel);
    if (panel->table.columns > 0) {
        draw_table(out, (PixelBox){box.left, box.top + head, box.width, box.height}, &panel->table);
        return;
    }
    Viewport frame = {panel->x,
                      panel->y,
                      inner.left,
                      inner.left + fmax(inner.width, LEAST_PLOT),
                      box.top + box.height - (bare ? 10 : FOOT),
                      box.top + head + 8};
    frame.top = fmin(frame.top, frame.bottom - LEAST_PLOT);
    Point side = {box.left + 10, (frame.top + frame.bottom) / 2};
    svg_text(out, side,
             arena_printf(out->arena, " text-anchor=\"middle\" transform=\"rotate(-90 %.1f %.1f)\"",
                          side.x, side.y),
             axis_title(out->arena, &panel->y, panel->y.label));
    draw_axes(out, &frame, bare);
    svg_draw_data(out, &frame, panel);
}

static void draw_panels(Builder *out, PixelBox box, const Figure *figure)
{
    bool shared = shape_shares_x(figure);
    double weight = 0, margin = 0;
    int count = 0;
    for (const Figure *panel = figure; panel; panel = panel->next, count++)
        weight += panel->minor ? 0.45 : 1;
    int columns = shared ? 1 : (int)ceil(sqrt(count)), rows = (count + columns - 1) / columns;
    for (const Figure *panel = figure; panel; panel = panel->next) {
        int widest = y_ticks(&panel->y, box.height / rows).widest;
        margin = fmax(margin, 34 + SVG_CHARACTER_WIDTH * widest);
    }
    PixelBox part = {box.left, box.top, box.width / columns, box.height / rows};
    int index = 0;
    for (const Figure *panel = figure; panel; panel = panel->next, index++) {
        Figure labelled = *panel;
        if (shared) {
            labelled.x.label = panel->x.label ? panel->x.label : figure->x.label;
            part.height =
                (box.height - FOOT) * (panel->minor ? 0.45 : 1) / weight + (panel->next ? 0 : FOOT);
        }
        part.left = box.left + index % columns * part.width;
        draw_panel(out, part, &labelled, margin, shared && panel->next);
        part.top += index % columns == columns - 1 ? part.height : 0;
    }
}

char *render_svg(Arena *arena, const Figure *figure, int width, int height)
{
    Arena *scratch = arena_new();
    bool table = figure->table.columns > 0 && !figure->next;
    Strings notes = {0};
    for (const Figure *panel = figure; panel; panel = panel->next) {
        for (int i = 0; i < panel->notes.count; i++) {
            Strings lines = text_wrap(scratch, panel->notes.items[i],
                                      (int)fmax(10, (width - 2.0 * MARGIN) / SVG_CHARACTER_WIDTH));
            LIST_APPEND(scratch, notes, lines.items, lines.count);
        }
    }
    /* A table takes the height that it needs. */
    if (table)
        height = SVG_LINE_HEIGHT * (figure->table.cells.count / figure->table.columns +
                                    notes.count + (figure->title != NULL)) +
                 3 * MARGIN;
    Builder out = builder_new(scratch);
    builder_printf(&out,
                   "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                   "viewBox=\"0 0 %d %d\" role=\"img\" font-family=\"sans-serif\" font-size=\"12\" "
                   "fill=\"#222\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"
                   "<desc>%s</desc>\n<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n",
                   width, height, width, height,
                   render_escape(scratch, render_words(scratch, figure)), width, height);
    PixelBox box = {MARGIN, MARGIN, width - 2 * MARGIN,
                    height - 2 * MARGIN - SVG_LINE_HEIGHT * notes.count};
    draw_panels(&out, box, figure);
    for (int i = 0; i < notes.count; i++)
        svg_text(&out, (Point){MARGIN, box.top + box.height + SVG_LINE_HEIGHT * (i + 1) - 2}, "",
                 notes.items[i]);
    builder_add(&out, "</svg>\n");
    char *text = arena_text(arena, out.text, out.length);
    arena_free(scratch);
    return text;
}
