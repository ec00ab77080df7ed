/* Cuts text into cells. libcsv is fed a line at a time, so that each record knows its line. */
#include "files/table_sheet.h"

#include <csv.h>
#include <ctype.h>
#include <string.h>

typedef struct {
    Arena *arena;
    Spreadsheet *sheet;
    Record record;
    bool open;    /* the record goes on, because a quoted cell holds a line end */
    bool filled;  /* it has a cell that is not missing */
    bool in_data; /* a record has started with a number */
} CellSplitter;

/* The length of the blank at `text`: ASCII, no-break, thin or narrow. Otherwise 0. */
static size_t blank_length(const char *text)
{
    static const char *const wide[] = {"\u00a0", "\u2009", "\u202f"};
    if (*text == ' ' || *text == '\t' || *text == '\n')
        return 1;
    for (int i = 0; i < COUNT_OF(wide) && (*text & 0x80); i++)
        if (strncmp(text, wide[i], strlen(wide[i])) == 0)
            return strlen(wide[i]);
    return 0;
}

/* Trims, and turns each run of blanks into one space. */
static char *tidy(char *text)
{
    char *out = text;
    for (const char *in = text; *in;) {
        size_t blank = blank_length(in);
        if (!blank)
            *out++ = *in;
        else if (out > text && out[-1] != ' ')
            *out++ = ' ';
        in += blank ? blank : 1;
    }
    if (out > text && out[-1] == ' ')
        out--;
    *out = '\0';
    return text;
}

static void take_cell(void *bytes, size_t length, void *context)
{
    CellSplitter *splitter = context;
    if (splitter->record.count++ > TABLE_MAX_ACROSS)
        return;
    const char *cell = length ? tidy(arena_text(splitter->arena, bytes, length)) : "";
    if (!splitter->filled && !cell_is_missing(cell)) {
        splitter->filled = true;
        splitter->in_data = splitter->in_data || cell_is_number(cell) || cell_is_date(cell);
    }
    LIST_PUSH(splitter->arena, splitter->sheet->cells, cell);
}

static void take_record(int ending, void *context)
{
    (void)ending;
    CellSplitter *splitter = context;
    if (splitter->filled)
        LIST_PUSH(splitter->arena, splitter->sheet->records, splitter->record);
    else
        splitter->sheet->cells.count = splitter->record.first;
    splitter->open = false;
}

/* Spaces before a bracket do not separate, so that "time (h)" stays one heading. */
static void add_with_tabs(Builder *out, const char *at, const char *end, int blanks)
{
    bool quoted = false;
    for (at += strspn(at, " \t"); at < end;) {
        size_t run = quoted ? 0 : strspn(at, " \t");
        if (run == 0) {
            quoted ^= *at == '"';
            builder_add_bytes(out, at++, 1);
            continue;
        }
        bool wide = (int)run >= blanks || *at == '\t';
        bool unit = run == 1 && *at == ' ' && (at[1] == '(' || at[1] == '[');
        at += run;
        if (at < end)
            builder_add(out, wide && !unit ? "\t" : " ");
    }
}

/* Only a row of numbers can end in a comment: a heading may well be "# of hares". */
static const char *before_comment(const char *start, const char *end)
{
    if (!isdigit((unsigned char)*start) && *start != '-' && *start != '.')
        return end;
    for (const char *at = start + 1; at + 1 < end && *at != '"'; at++)
        if (at[0] == '#' && at[-1] == ' ' && strncmp(at, "#N/A", 4) != 0 && at[1] != '#')
            return at;
    return end;
}

/* Puts the line into `out` as libcsv should see it. A comment leaves it empty. */
static void prepare_line(CellSplitter *splitter, const char *line, const char *end, Builder *out)
{
    Spreadsheet *sheet = splitter->sheet;
    const char *start = line + strspn(line, " \t");
    out->length = 0;
    if (!splitter->open && *start == '#' && strncmp(start, "#N/A", 4) != 0) {
        if (!splitter->in_data)
            sheet->comment = arena_text(splitter->arena, start + 1, (size_t)(end - start - 1));
        return;
    }
    if (!splitter->open)
        end = before_comment(start, end);
    if (sheet->separator.blanks)
        add_with_tabs(out, line, end, sheet->separator.blanks);
    else
        builder_add_bytes(out, line, (size_t)(end - line));
    builder_add(out, "\n");
}

/* libcsv would otherwise trim tabs, and with them empty cells. */
static int is_space(unsigned char c)
{
    return c == ' ';
}

static bool split_lines(CellSplitter *splitter, struct csv_parser *parser, const char *text,
                        Error *error)
{
    const Spreadsheet *sheet = splitter->sheet;
    Builder prepared = builder_new(splitter->arena);
    for (int line = 1; *text; line++) {
        const char *end = text + strcspn(text, "\n");
        prepare_line(splitter, text, end, &prepared);
        text = *end ? end + 1 : end;
        if (prepared.length == 0)
            continue;
        if (!splitter->open) {
            splitter->record = (Record){
                .first = sheet->cells.count, .line = line, .quoted = *prepared.text == '"'};
            splitter->open = true;
            splitter->filled = false;
        }
        if (csv_parse(parser, prepared.text, prepared.length, take_cell, take_record, splitter) !=
            prepared.length)
            return fail_in(error, sheet->path, line, "%s", csv_strerror(csv_error(parser)));
        if (splitter->record.count > TABLE_MAX_ACROSS)
            return fail_in(error, sheet->path, line,
                           "a table can have at most %d columns, or %d if its times run across",
                           TABLE_MAX_COLUMNS, TABLE_MAX_ACROSS);
        if (sheet->cells.count > TABLE_MAX_CELLS)
            return fail_in(error, sheet->path, line, "a table can have at most %d cells",
                           TABLE_MAX_CELLS);
    }
    if (splitter->open)
        return fail_in(error, sheet->path, splitter->record.line,
                       "a quotation mark opens here and never closes");
    return true;
}

bool sheet_split(Arena *arena, const char *path, const char *text, Separator separator,
                 Spreadsheet *sheet, Error *error)
{
    *sheet = (Spreadsheet){.path = path, .separator = separator};
    struct csv_parser parser;
    if (csv_init(&parser, CSV_REPALL_NL) != 0)
        return fail_in(error, path, 0, "the CSV reader did not start");
    csv_set_delim(&parser, (unsigned char)separator.mark);
    csv_set_space_func(&parser, is_space);
    csv_set_blk_size(&parser, 1 << 16);
    CellSplitter splitter = {.arena = arena, .sheet = sheet};
    bool ok = split_lines(&splitter, &parser, text, error);
    csv_free(&parser);
    return ok;
}

const char *sheet_cell(const Spreadsheet *sheet, int record, int column)
{
    const Record *found = &sheet->records.items[record];
    return column < found->count ? sheet->cells.items[found->first + column] : "";
}
