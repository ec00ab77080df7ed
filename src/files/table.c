/* A file does not say what separates its cells, so each separator is tried in turn, and the first
 * under which the whole file is a table wins. */
#include "files/table.h"

#include "files/file.h"
#include "files/table_body.h"

#include <csv.h>
#include <string.h>

/* Commas come after the marks that leave them free to be decimal. */
static const Separator separators[] = {{'\t', 0}, {';', 0},  {'|', 0},
                                       {',', 0},  {'\t', 1}, {'\t', 2}};

static bool find_readings(Arena *arena, const Spreadsheet *sheet, Readings *readings, int *likeness,
                          Error *error)
{
    SheetLayout layout;
    if (!layout_find(sheet, &layout, likeness, error) ||
        !layout_wide(arena, &layout, &readings->wide, error))
        return false;
    readings->tall = layout_tall(arena, layout, error);
    if (readings->tall)
        body_read(readings->tall);
    if (readings->wide)
        body_read(readings->wide);
    else if (readings->tall)
        readings_find_groups(readings);
    return readings->tall || readings->wide;
}

static bool has_headings(const Readings *readings)
{
    return readings->wide || *LIST_LAST(readings->tall->columns).heading;
}

Table *table_parse_as(Arena *arena, const char *path, const char *text, Span names, Error *error)
{
    if (path)
        path = arena_text(arena, path, strlen(path));
    Table *table = NULL;
    int best = -2;
    bool settled = false, headed = false;
    for (int i = 0; i < COUNT_OF(separators) && !table && !settled; i++) {
        if (!separators[i].blanks && !strchr(text, separators[i].mark))
            continue;
        Arena *scratch = arena_new();
        Spreadsheet sheet;
        Readings readings = {0};
        Error why, ignored;
        int likeness = 0;
        if (!sheet_split(scratch, path, text, separators[i], &sheet, &why)) {
            likeness = sheet.records.count < LIKENESS_MOST ? sheet.records.count : LIKENESS_MOST;
        } else if (find_readings(scratch, &sheet, &readings, &likeness, &why)) {
            /* Spaces inside cells do not part them, if an earlier mark found the headings. */
            if (headed && separators[i].blanks && !has_headings(&readings)) {
                arena_free(scratch);
                continue;
            }
            headed = headed || has_headings(&readings);
            table = readings_table(arena, &readings, names, &why);
            /* If only the names are wrong, no other separator may be bent to fit them. */
            settled =
                !table && names.start && readings_table(scratch, &readings, (Span){0}, &ignored);
        }
        if (!table && (likeness > best || settled)) {
            best = likeness;
            *error = why;
        }
        arena_free(scratch);
    }
    return table;
}

Table *table_read_as(Arena *arena, const char *path, Span names, Error *error)
{
    Arena *scratch = arena_new();
    const char *text = file_read(scratch, path, FILE_MAX_TABLE, error);
    Table *table = text ? table_parse_as(arena, path, text, names, error) : NULL;
    arena_free(scratch);
    return table;
}

Table *table_read(Arena *arena, const char *path, Error *error)
{
    return table_read_as(arena, path, (Span){0}, error);
}

double table_cell(const Table *table, int row, int column)
{
    return table->cells[row * table->columns + column];
}

const char *table_field(Arena *arena, const char *text)
{
    char lead = text[strspn(text, " ")];
    if (lead && strchr("=+-@\t\r", lead))
        text = arena_printf(arena, "'%s", text);
    if (!strpbrk(text, ",;\"\t\r\n"))
        return text;
    size_t length = csv_write(NULL, 0, text, strlen(text));
    char *quoted = NEW_ARRAY(arena, char, length + 1);
    csv_write(quoted, length, text, strlen(text));
    return quoted;
}
