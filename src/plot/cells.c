#include "plot/cells.h"

#include <string.h>

enum { DELETE = 0x7f, FIRST_PRINTABLE_LATIN = 0xa0 };

Cells cells_new(Arena *arena, int width, int height, bool ascii)
{
    Cells cells = {arena, width > 0 ? width : 0, height > 0 ? height : 0, ascii, NULL};
    int count = cells.width * cells.height;
    cells.cells = NEW_ARRAY(arena, Cell, count + 1);
    for (int i = 0; i < count; i++)
        cells.cells[i].codepoint = ' ';
    return cells;
}

/* Half a wide character cannot be shown, so whatever covers one half blanks the other. */
static void release(const Cells *cells, Cell *line, int column)
{
    if (line[column].codepoint == 0 && column > 0)
        line[column - 1] = (Cell){' ', line[column - 1].ink, NULL};
    if (column + 1 < cells->width && line[column + 1].codepoint == 0)
        line[column + 1].codepoint = ' ';
}

void cells_put(Cells *cells, int column, int row, int codepoint, Ink ink)
{
    if (column < 0 || column >= cells->width || row < 0 || row >= cells->height)
        return;
    if (codepoint < ' ' ||
        (codepoint >= DELETE && (cells->ascii || codepoint < FIRST_PRINTABLE_LATIN)))
        codepoint = '?';
    int width = codepoint < DELETE ? 1 : text_char_width(codepoint);
    if (width == 0)
        return;
    Cell *line = cells->cells + row * cells->width;
    release(cells, line, column);
    if (width == 2 && column + 1 == cells->width) {
        codepoint = ' ';
    } else if (width == 2) {
        release(cells, line, column + 1);
        line[column + 1] = (Cell){0, ink, NULL};
    }
    line[column] = (Cell){codepoint, ink, NULL};
}

int cells_at(const Cells *cells, int column, int row)
{
    if (column < 0 || column >= cells->width || row < 0 || row >= cells->height)
        return 0;
    return cells->cells[row * cells->width + column].codepoint;
}

static bool is_plain(const char *text)
{
    while (*text >= ' ' && *text < DELETE)
        text++;
    return *text == '\0';
}

static const char *one_line(Arena *arena, const Cells *cells, const char *text)
{
    char *shown = text_shown(arena, text, cells->ascii);
    for (char *at = strchr(shown, '\n'); at; at = strchr(at, '\n'))
        *at = ' ';
    return shown;
}

/* Passes the combining marks at `*text`, and gives them to the cell if it is in the grid. */
static void add_marks(Cells *cells, int column, int row, const char **text)
{
    const char *start = *text, *kept = start;
    int count = 0;
    for (const char *next = start; *next && text_char_width(text_next(&next)) == 0; *text = next)
        kept = ++count <= CELL_MAX_MARKS ? next : kept;
    if (count > 0 && cells_at(cells, column, row))
        cells->cells[row * cells->width + column].marks =
            arena_text(cells->arena, start, kept - start);
}

int cells_text(Cells *cells, int column, int row, int width, const char *text, Ink ink)
{
    if (width <= 0)
        return 0;
    Arena *scratch = is_plain(text) && strlen(text) <= (size_t)width ? NULL : arena_new();
    if (scratch)
        text = text_fit(scratch, one_line(scratch, cells, text), width);
    int used = 0;
    while (*text) {
        int codepoint = text_next(&text);
        cells_put(cells, column + used, row, codepoint, ink);
        if (text_char_width(codepoint) > 0)
            add_marks(cells, column + used, row, &text);
        used += text_char_width(codepoint);
    }
    arena_free(scratch);
    return used;
}

int cells_measure(const Cells *cells, const char *text)
{
    if (is_plain(text))
        return (int)strlen(text);
    Arena *scratch = arena_new();
    int width = text_width(one_line(scratch, cells, text));
    arena_free(scratch);
    return width;
}

char *cells_string(const Cells *cells)
{
    Builder out = builder_new(cells->arena);
    for (int row = 0; row < cells->height; row++) {
        const Cell *line = cells->cells + row * cells->width;
        int end = cells->width;
        while (end > 0 && line[end - 1].codepoint == ' ')
            end--;
        for (int column = 0; column < end; column++) {
            if (line[column].codepoint)
                builder_add_char(&out, line[column].codepoint);
            if (line[column].marks)
                builder_add(&out, line[column].marks);
        }
        builder_add(&out, "\n");
    }
    return out.text;
}
