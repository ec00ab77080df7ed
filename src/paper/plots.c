/* A step's plots on paper. */
#include "paper/parts.h"

#include "paper/html.h"

#include <math.h>
#include <string.h>

/* Views sample for a place of so many cells; paper shows finer detail than 80x24 does. */
enum { COLUMNS = 80, ROWS = 24, MAX_TRIED_SLIDERS = 4, SHORT_LABEL = 18 };

typedef struct {
    int width, height; /* pixels */
} PixelSize;

static const PixelSize full_size = {390, 235}, trial_size = {290, 165},
                       small_trial_size = {230, 155};

static bool draw(Board *board, Error *error)
{
    return board_draw(board, COLUMNS, ROWS, false, NULL, error);
}

static void add_table(Builder *out, const Figure *figure)
{
    const FigureTable *table = &figure->table;
    builder_add(out, "<table>\n");
    if (figure->title)
        html_add(out, "<caption>", figure->title, "</caption>\n");
    for (int i = 0; i < table->cells.count; i++) {
        const bool heading = i < table->columns;
        builder_add(out, i % table->columns ? "" : "<tr>");
        html_add(out, heading ? "<th>" : "<td>", table->cells.items[i],
                 heading ? "</th>" : "</td>");
        builder_add(out, (i + 1) % table->columns ? "" : "</tr>\n");
    }
    builder_add(out, "</table>\n");
    for (int i = 0; i < figure->notes.count; i++)
        html_add(out, "<p class=\"label\">", figure->notes.items[i], "</p>\n");
}

static void add_picture(Builder *out, const Figure *figure, PixelSize size)
{
    if (figure->table.columns && !figure->next) {
        add_table(out, figure);
        return;
    }
    int height = size.height, legend = 0;
    for (int i = 0; i < figure->series.count; i++)
        if (figure->series.items[i].label)
            legend += 30 + SVG_CHARACTER_WIDTH * text_width(figure->series.items[i].label);
    height += SVG_LINE_HEIGHT * (int)fmin(2, ceil((double)legend / size.width));
    for (const Figure *panel = figure; panel; panel = panel->next) {
        height += panel == figure ? 0 : size.height / (panel->minor ? 4 : 3);
        for (int i = 0; i < panel->notes.count; i++)
            height += SVG_LINE_HEIGHT *
                      (1 + SVG_CHARACTER_WIDTH * text_width(panel->notes.items[i]) / size.width);
    }
    builder_add(out, render_svg(out->arena, figure, size.width, height));
}

static void add_caption(Builder *out, const char *settings, Strings readings)
{
    html_add(out, "<figcaption><b>", settings, "</b>");
    for (int i = 0; i < readings.count; i++) {
        const char *label = readings.items[i], *value = strrchr(label, ' ');
        html_add(out, *settings || i ? "<br>" : "", arena_text(out->arena, label, value - label),
                 ":");
        html_add(out, "", value, "");
    }
    builder_add(out, "</figcaption>");
}

static const char *setting_text(Arena *arena, const Slider *slider)
{
    return arena_printf(arena, "%s = %s", name_pretty(arena, slider->name),
                        number_text(slider->value, 4).text);
}

/* A copy whose list of series can be changed. */
static Figure *figure_copy(Arena *arena, const Figure *figure)
{
    Figure *copy = arena_copy(arena, figure, 1, sizeof *figure);
    copy->series.items =
        arena_copy(arena, figure->series.items, figure->series.count, sizeof(Series));
    copy->series.capacity = copy->series.count;
    return copy;
}

static const Figure *marked(Arena *arena, const Figure *figure, Point mark)
{
    Figure *copy = figure_copy(arena, figure);
    const bool any_height = isnan(mark.y);
    Series *series = figure_add(arena, copy,
                                (Series){any_height ? SERIES_MOMENT : SERIES_POINTS, "answer",
                                         COLOUR_PLAIN, STROKE_DASHED, .mark = MARK_EVENT});
    series_add(arena, series, mark.x, any_height ? figure->y.range.hi : mark.y);
    return copy;
}

bool worksheet_plots(Builder *out, Sheet *sheet, const Point *mark, Error *error)
{
    Board *board = &sheet->board;
    if (!draw(board, error))
        return false;
    const char *settings = board_values(out->arena, board);
    for (int i = 0; i < board->pane_count; i++) {
        const Figure *figure = board->panes[i].figure;
        const bool captioned = i == 0 && (*settings || board->readings.count);
        if (!figure && !captioned)
            continue;
        builder_add(out, "<figure>");
        if (figure)
            add_picture(out, mark && i == 0 ? marked(out->arena, figure, *mark) : figure,
                        full_size);
        if (captioned)
            add_caption(out, settings, board->readings);
        builder_add(out, "</figure>\n");
    }
    return true;
}

bool worksheet_sketches(Builder *out, Sheet *sheet, Error *error)
{
    if (!draw(&sheet->board, error))
        return false;
    for (int i = 0; i < sheet->board.pane_count; i++) {
        const Figure *figure = sheet->board.panes[i].figure;
        if (!figure || !figure->x.label || figure->table.columns || figure->shading.columns)
            continue;
        html_add(out, "<figure class=\"sketch\"><div class=\"y\">",
                 figure->y.label && !figure->next ? figure->y.label : "",
                 figure->y.log ? " (log scale)</div>" : "</div>");
        builder_add(out, "<div class=\"paper\">Sketch what you expect</div>");
        html_add(out, "<div class=\"x\">", figure->x.label, "</div></figure>\n");
    }
    return true;
}

/* The legend and the notes of the full-sized plots. */
static Strings plots_in_words(Arena *arena, const Board *board)
{
    Strings words = {0};
    for (int i = 0; i < board->pane_count; i++) {
        for (const Figure *panel = board->panes[i].figure; panel; panel = panel->next) {
            for (int j = 0; j < panel->series.count; j++)
                if (panel->series.items[j].label)
                    LIST_PUSH(arena, words,
                              arena_printf(arena, "%s", panel->series.items[j].label));
            for (int j = 0; j < panel->notes.count; j++)
                LIST_PUSH(arena, words, arena_printf(arena, "%s", panel->notes.items[j]));
        }
    }
    return words;
}

/* A small plot has room only for what the large one does not say. */
static Figure *without_words(Arena *arena, const Figure *figure, Strings said)
{
    if (!figure)
        return NULL;
    Figure *copy = figure_copy(arena, figure);
    for (int i = 0; i < copy->series.count; i++) {
        Series *series = &copy->series.items[i];
        if (series->label && strings_find(said, series->label) >= 0)
            series->label = NULL;
    }
    copy->shading.label = NULL;
    if (figure->y.label && text_width(figure->y.label) > SHORT_LABEL)
        copy->y.label = NULL;
    copy->notes = (Strings){0};
    for (int i = 0; i < figure->notes.count; i++)
        if (strings_find(said, figure->notes.items[i]) < 0)
            LIST_PUSH(arena, copy->notes, figure->notes.items[i]);
    copy->next = without_words(arena, figure->next, said);
    return copy;
}

/* Up to `count` notches spread from end to end, other than the one that the slider starts on. */
static Numbers trial_values(Arena *arena, const Slider *slider, int count)
{
    const double notches =
        floor((slider->range.hi - slider->range.lo) / slider->step + NOTCH_SLACK);
    Numbers values = {0};
    for (int i = 0; i < count; i++) {
        double notch = round(notches * i / (count - 1));
        if (fabs(slider->range.lo + notch * slider->step - slider->start) < slider->step / 2)
            notch += (i == count - 1 ? -1 : 1) * fmax(1, round(notches / 4));
        const double value = slider->range.lo + notch * slider->step;
        if (notch >= 0 && notch <= notches && (values.count == 0 || value > LIST_LAST(values)))
            LIST_PUSH(arena, values, fabs(value) < WHOLE_SLACK * slider->step ? 0 : value);
    }
    return values;
}

static void add_trial(Builder *out, Board *board, const Slider *slider, Strings said,
                      PixelSize size)
{
    Error ignored; /* a setting without a plot is no fault: `check` only warns of it */
    if (!draw(board, &ignored))
        return;
    builder_add(out, "<figure>");
    for (int i = 0; i < board->pane_count; i++)
        if (board->panes[i].figure && slider->slots[i] >= 0)
            add_picture(out, without_words(out->arena, board->panes[i].figure, said), size);
    add_caption(out, setting_text(out->arena, slider), board->readings);
    builder_add(out, "</figure>\n");
}

bool worksheet_trials(Builder *out, Sheet *sheet, Error *error)
{
    Board *board = &sheet->board;
    if (board->sliders.count == 0)
        return true;
    if (!draw(board, error))
        return false;
    const Strings said = plots_in_words(out->arena, board);
    const bool several = board->sliders.count > 1;
    builder_printf(out, "<p class=\"label\">With %s moved:</p>\n<div class=\"trials%s\">\n",
                   several ? "one slider at a time" : "the slider", several ? " fours" : "");
    for (int i = 0; i < board->sliders.count && i < MAX_TRIED_SLIDERS; i++) {
        const Slider *slider = &board->sliders.items[i];
        const Numbers values = trial_values(out->arena, slider, several ? 2 : 3);
        for (int j = 0; j < values.count; j++) {
            board_set(board, i, values.items[j]);
            add_trial(out, board, slider, said, several ? small_trial_size : trial_size);
        }
        board_set(board, i, slider->start);
    }
    builder_add(out, "</div>\n");
    return true;
}
