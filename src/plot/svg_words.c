/* Words in an SVG figure, and their places inside the axes. */
#include "plot/svg.h"

#include <math.h>
#include <string.h>

/* How many points of lines and marks lie in the box of a text with its baseline at `corner`. */
static int count_under(const Viewport *frame, const Figure *panel, Point corner, double width)
{
    Range x = {
        axis_value(&frame->x, (corner.x - frame->left) / (frame->right - frame->left)),
        axis_value(&frame->x, (corner.x + width - frame->left) / (frame->right - frame->left))};
    Range y = {
        axis_value(&frame->y, (frame->bottom - corner.y - 3) / (frame->bottom - frame->top)),
        axis_value(&frame->y, (frame->bottom - corner.y + 13) / (frame->bottom - frame->top))};
    int count = 0;
    for (int i = 0; i < panel->series.count; i++) {
        const Series *series = &panel->series.items[i];
        for (int k = 0; series->kind <= SERIES_POINTS && k < series->points.count; k++) {
            Point point = series->points.items[k];
            count += point.x > x.lo && point.x < x.hi && point.y > y.lo && point.y < y.hi;
        }
    }
    return count;
}

void svg_label(Builder *out, const Viewport *frame, const Figure *panel, Point at, const char *text)
{
    double width = svg_text_width(text), least = INFINITY;
    int best = 0;
    for (int i = 0; i < 4; i++) {
        Point corner = {i % 2 ? at.x - 7 - width : at.x + 7, i / 2 ? at.y + 15 : at.y - 6};
        bool inside = corner.x >= frame->left && corner.x + width <= frame->right &&
                      corner.y - 8 >= frame->top && corner.y <= frame->bottom;
        double cost = inside ? count_under(frame, panel, corner, width) : HUGE_VAL;
        best = cost < least ? i : best;
        least = fmin(least, cost);
    }
    svg_text(out, (Point){best % 2 ? at.x - 7 : at.x + 7, best / 2 ? at.y + 15 : at.y - 6},
             best % 2 ? " text-anchor=\"end\"" : "", text);
}

static bool has_point_at(const Figure *panel, Point at)
{
    for (int i = 0; i < panel->series.count; i++) {
        const Series *series = &panel->series.items[i];
        for (int k = 0; series->kind == SERIES_POINTS && k < series->points.count; k++)
            if (series->points.items[k].x == at.x && series->points.items[k].y == at.y)
                return true;
    }
    return false;
}

void svg_annotate(Builder *out, const Viewport *frame, const Figure *panel, Annotation annotation)
{
    if (!frame_holds(frame, annotation.at))
        return;
    Point at = frame_place(frame, annotation.at);
    double half = svg_text_width(annotation.text) / 2;
    if (has_point_at(panel, annotation.at))
        svg_label(out, frame, panel, at, annotation.text);
    else
        svg_text(out, (Point){fmax(frame->left + half, fmin(at.x, frame->right - half)), at.y + 4},
                 " text-anchor=\"middle\"", annotation.text);
}

void svg_text(Builder *out, Point at, const char *attributes, const char *text)
{
    if (text)
        builder_printf(out, "<text x=\"%.1f\" y=\"%.1f\"%s>%s</text>\n", at.x, at.y, attributes,
                       render_escape(out->arena, text));
}

double svg_text_width(const char *text)
{
    return SVG_CHARACTER_WIDTH * text_width(text);
}

char *render_escape(Arena *arena, const char *text)
{
    static const char special[] = "&<>\"'";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    Builder out = builder_new(arena);
    for (text = text_shown(arena, text, false); *text;) {
        int codepoint = text_next(&text);
        const char *found = codepoint < 0x80 ? strchr(special, codepoint) : NULL;
        if (found)
            builder_add(&out, entities[found - special]);
        else /* XML has no place for U+FFFE and U+FFFF */
            builder_add_char(&out, (codepoint | 1) == 0xffff ? 0xfffd : codepoint);
    }
    return out.text;
}
