/* What fills whole cells: shading, bands and bars. */
#include "plot/canvas.h"
#include "plot/glyphs.h"

#include <math.h>

#define CELL_SLACK 1e-6 /* an edge that rounding puts just short of a cell's is on it */

/* The indices of the `count` slices of `axis` whose centres lie in a cell; at least one. */
static void slices_under(const Axis *axis, const Axis *shown, double centre, double size, int count,
                         int ends[2])
{
    double lo = axis_share(axis, axis_value(shown, centre - size / 2)) * count;
    double hi = axis_share(axis, axis_value(shown, centre + size / 2)) * count;
    if (hi - lo < 1)
        lo = hi = floor((lo + hi) / 2);
    ends[0] = (int)fmax(0, fmin(round(lo), count - 1));
    ends[1] = (int)fmax(ends[0] + 1, fmin(round(hi), count));
}

static double mean_under(const Canvas *canvas, int across, int up)
{
    const Shading *shading = &canvas->panel->shading;
    double width = canvas->area.width - 1, height = canvas->area.height - 1, sum = 0;
    int x[2], y[2];
    slices_under(&canvas->panel->x, &canvas->frame.x, across / width, 1 / width, shading->columns,
                 x);
    slices_under(&canvas->panel->y, &canvas->frame.y, up / height, 1 / height, shading->rows, y);
    for (int row = y[0]; row < y[1]; row++)
        for (int column = x[0]; column < x[1]; column++)
            sum += shading->values[row * shading->columns + column];
    return sum / ((x[1] - x[0]) * (y[1] - y[0]));
}

void canvas_shading(const Canvas *canvas)
{
    if (canvas->panel->shading.columns <= 0 || canvas->panel->shading.rows <= 0)
        return;
    Range range = shape_shading_range(&canvas->panel->shading);
    Rect area = canvas->area;
    int darkest = glyph_count(canvas->cells, GLYPHS_SHADES) - 1;
    for (int up = 1; up < area.height; up++) {
        for (int across = 1; across < area.width; across++) {
            double share = (mean_under(canvas, across, up) - range.lo) / (range.hi - range.lo);
            if (share > 0.01)
                cells_put(
                    canvas->cells, area.left + across, area.top + area.height - 1 - up,
                    glyph(canvas->cells, GLYPHS_SHADES, (int)fmin(ceil(share * darkest), darkest)),
                    INK_SERIES);
        }
    }
}

void canvas_band(const Canvas *canvas, const Series *series)
{
    const Viewport *frame = &canvas->frame;
    int fill = glyph(canvas->cells, GLYPHS_BANDS, shape_band_depth(canvas->panel, series));
    for (int i = 0; i + 3 < series->points.count; i += 2) {
        const Point *corner = series->points.items + i;
        double left = frame_place(frame, corner[0]).x, right = frame_place(frame, corner[2]).x;
        if (!(left < right) || !isfinite(right - left) ||
            isnan(corner[0].y + corner[1].y + corner[2].y + corner[3].y))
            continue;
        int first = (int)ceil(fmin(fmax(left, frame->left + 1), frame->right + 1));
        for (int column = first; column <= fmin(right + CELL_SLACK, frame->right); column++) {
            /* Packed close, ASCII dots would drown the strokes of a curve. */
            if (canvas->cells->ascii && (column - canvas->area.left) % 2)
                continue;
            double share = (column - left) / (right - left), rows[2];
            for (int end = 0; end < 2; end++) {
                double y = corner[end].y + share * (corner[end + 2].y - corner[end].y);
                rows[end] = frame_confine(frame, (Point){corner[0].x, y}).y;
            }
            for (int row = (int)ceil(rows[1] - 0.25);
                 rows[1] < rows[0] && row <= fmin(rows[0] + 0.25, frame->bottom - 1); row++)
                cells_put(canvas->cells, column, row, fill, ink_of(series));
        }
    }
}

/* The character for the part of a cell that lies between two heights on the screen, or 0. */
static int bar_glyph(const Cells *cells, int row, Range heights, int colour)
{
    double top = fmax(heights.lo, row - 0.5), bottom = fmin(heights.hi, row + 0.5);
    int eighths = (int)lround(8 * (bottom - top));
    if (eighths >= 8 || (eighths >= 7 && cells->ascii))
        return glyph(cells, GLYPHS_FILLS, colour);
    if (bottom == row + 0.5)
        return eighths > 0 ? glyph(cells, GLYPHS_EIGHTHS, eighths - 1) : 0;
    if (eighths >= 3 && cells->ascii)
        return glyph(cells, GLYPHS_FILLS, colour);
    if (eighths < 3 && top == row - 0.5)
        return 0;
    return bottom - top > 0.01 ? glyph(cells, GLYPHS_BAR_FEET, eighths >= 3) : 0;
}

/* Each column shows the bar over its centre; one too thin to cover any takes the nearest. */
static void claim_columns(const Canvas *canvas, Point base, Point top, Range *heights)
{
    double left = fmin(base.x, top.x), right = fmax(base.x, top.x);
    Range height = {fmin(base.y, top.y), fmax(base.y, top.y)};
    int first = (int)floor(left + CELL_SLACK) + 1, last = (int)floor(right + CELL_SLACK);
    if (last < first)
        first = last = (int)fmin(first, canvas->frame.right);
    else if (right - left >= 3)
        last--; /* a gap, so that neighbours can be counted */
    for (int column = first; column <= last; column++) {
        Range *old = &heights[column - canvas->area.left];
        if (height.hi - height.lo > old->hi - old->lo)
            *old = height;
    }
}

static bool is_whole(double count)
{
    return count > 0.5 && fabs(count - round(count)) < CELL_SLACK;
}

int canvas_even_length(const Figure *panel, int most)
{
    double width = INFINITY, pitch = INFINITY, span = panel->x.range.hi - panel->x.range.lo;
    for (int k = 0; k < panel->series.count && !panel->x.log; k++) {
        const Series *bars = &panel->series.items[k];
        for (int i = 0; bars->kind == SERIES_BARS && i + 3 < bars->points.count; i += 2) {
            width = fmin(width, bars->points.items[i + 1].x - bars->points.items[i].x);
            pitch = fmin(pitch, bars->points.items[i + 2].x - bars->points.items[i].x);
        }
    }
    const double pieces[] = {is_whole(pitch / width) ? span / width : 0, span / pitch};
    for (int i = 0; i < COUNT_OF(pieces); i++) {
        int count = is_whole(pieces[i]) && pieces[i] < most + 0.5 ? (int)lround(pieces[i]) : 0;
        if (count > 0 && 3 * (most % count) <= most)
            return most - most % count;
    }
    return 0;
}

void canvas_bars(const Canvas *canvas, const Series *series)
{
    Rect area = canvas->area;
    Range *heights = NEW_ARRAY(canvas->scratch, Range, area.width);
    for (int i = 0; i + 1 < series->points.count; i += 2) {
        const Point *corner = series->points.items + i;
        Point base = frame_confine(&canvas->frame, corner[0]);
        Point top = frame_confine(&canvas->frame, corner[1]);
        if (!isnan(corner[0].x + corner[0].y + corner[1].x + corner[1].y) &&
            (base.x != top.x || frame_holds(&canvas->frame, corner[0])))
            claim_columns(canvas, base, top, heights);
    }
    for (int column = 0; column < area.width; column++) {
        for (int row = area.top; row < area.top + area.height; row++) {
            int fill = bar_glyph(canvas->cells, row, heights[column], series->colour);
            if (fill && heights[column].hi > heights[column].lo)
                cells_put(canvas->cells, area.left + column, row, fill, ink_of(series));
        }
    }
}
