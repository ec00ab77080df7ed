/* Finds the table in a sheet, among titles, headings and notes. */
#include "files/table_body.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int numbers, words;
    int width;        /* without empty cells at the end */
    const char *lead; /* the first cell that is not missing */
} RowTally;

static RowTally tally(const Spreadsheet *sheet, int record)
{
    RowTally found = {.lead = ""};
    int dates = 0;
    for (int i = 0; i < sheet->records.items[record].count; i++) {
        const char *cell = sheet_cell(sheet, record, i);
        if (*cell)
            found.width = i + 1;
        if (cell_is_missing(cell))
            continue;
        if (!*found.lead)
            found.lead = cell;
        if (cell_is_number(cell))
            found.numbers++;
        else if (cell_is_date(cell))
            dates++;
        else
            found.words++;
    }
    /* A date is data, but not in a title such as "Counted on, 2020-03-01". */
    const bool data = found.numbers || dates >= 3 || (found.words == 1 && found.width >= 3) ||
                      (!found.words && sheet->records.items[record].count >= 2);
    if (data)
        found.numbers += dates;
    else
        found.words += dates;
    return found;
}

static bool is_value(const char *cell)
{
    return cell_is_number(cell) || cell_is_date(cell);
}

/* The first row that starts with a number and has another. Where rows start with words, the first
 * of the longest run of rows with two numbers; or else the first with any. */
static int find_first(const Spreadsheet *sheet, int *plain)
{
    int first = -1, with_number = -1, run = 0, longest = 0, longest_first = -1;
    for (int i = 0; i < sheet->records.count && *plain < LIKENESS_MOST; i++) {
        const RowTally row = tally(sheet, i);
        if (row.numbers && with_number < 0)
            with_number = i;
        run = row.numbers >= 2 ? run + 1 : 0;
        if (run > longest) {
            longest = run;
            longest_first = i + 1 - run;
        }
        if (row.numbers >= 2 && is_value(row.lead) && (*plain)++ == 0)
            first = i;
    }
    if (first >= 0)
        return first;
    *plain = longest < LIKENESS_MOST ? longest : LIKENESS_MOST;
    return longest ? longest_first : with_number;
}

/* A row whose only number is mistyped still has its date where the next row has one. */
static bool is_dated_like(const Spreadsheet *sheet, int record, int other)
{
    const int width = tally(sheet, record).width;
    for (int i = 0; i < width && width >= 2; i++)
        if (cell_is_date(sheet_cell(sheet, record, i)))
            return cell_is_date(sheet_cell(sheet, other, i));
    return false;
}

/* A mistyped row at either end must stay in the data, where it will be reported, and not pass for
 * a heading or a footnote. Returns the number of rows that are plainly data. */
static int find_data(SheetLayout *layout)
{
    const Spreadsheet *sheet = layout->sheet;
    int plain = 0;
    layout->first = find_first(sheet, &plain);
    if (layout->first < 0)
        return -1;
    while (layout->first > 0 && (tally(sheet, layout->first - 1).numbers ||
                                 is_dated_like(sheet, layout->first - 1, layout->first)))
        layout->first--;
    for (layout->end = sheet->records.count; layout->end > layout->first + 1; layout->end--) {
        const RowTally row = tally(sheet, layout->end - 1);
        const bool sentence = row.words > row.numbers && strchr(row.lead, ':');
        const bool worded = cell_is_worded(row.lead) || strchr("*(`", *row.lead);
        if (!worded ||
            (!sentence && (row.numbers || is_dated_like(sheet, layout->end - 1, layout->end - 2))))
            break;
    }
    return plain;
}

static bool is_units_row(const Spreadsheet *sheet, int record)
{
    static const char *const times[] = {"s", "min", "h", "hr", "hours", "d", "days", "yr", "years"};
    const char *lead = tally(sheet, record).lead;
    for (int i = 0; i < COUNT_OF(times) && !sheet->separator.blanks; i++)
        if (strcmp(lead, times[i]) == 0)
            return true;
    return *lead == '(' || *lead == '[';
}

/* Whether the cells of a column count up from 0 or 1. */
static bool counts_rows(const SheetLayout *layout, int first, int column)
{
    const long start = strtol(sheet_cell(layout->sheet, first, column), NULL, 10);
    for (int i = first; i < layout->end; i++) {
        const char *cell = sheet_cell(layout->sheet, i, column);
        char *end;
        if ((start != 0 && start != 1) || strtol(cell, &end, 10) != start + i - first || *end ||
            end == cell)
            return false;
    }
    return true;
}

/* R's write.table gives row names no cell in the heading. It quotes them; a table that was merely
 * printed has them count the rows, but between commas that could be a decimal comma. */
static bool has_row_names(const SheetLayout *layout)
{
    const Spreadsheet *sheet = layout->sheet;
    bool quoted = true;
    for (int i = layout->first; i < layout->end; i++) {
        if (sheet->records.items[i].count != layout->width + 1)
            return false;
        quoted = quoted && sheet->records.items[i].quoted;
    }
    if (tally(sheet, layout->first).width <= layout->width &&
        tally(sheet, layout->end - 1).width <= layout->width)
        return false;
    return quoted || (sheet->separator.mark != ',' && layout->end - layout->first >= 3 &&
                      counts_rows(layout, layout->first, 0));
}

/* Prism and merged cells leave the headings of further replicates blank, even at the end. */
static int width_under_blanks(const SheetLayout *layout)
{
    int width = layout->width;
    for (int i = layout->first; i < layout->end; i++) {
        const int count = layout->sheet->records.items[layout->heading].count;
        if (count == layout->width || layout->sheet->records.items[i].count != count)
            return layout->width;
        const int filled = tally(layout->sheet, i).width;
        width = filled > width ? filled : width;
    }
    return width;
}

static void find_headings(SheetLayout *layout)
{
    const Spreadsheet *sheet = layout->sheet;
    int above = layout->first - 1;
    layout->heading = layout->units = -1;
    if (above >= 1 && is_units_row(sheet, above) && tally(sheet, above - 1).words >= 2)
        layout->units = above--;
    if (above >= 0 && tally(sheet, above).width >= 2)
        layout->heading = above;
    layout->width = layout->heading >= 0 ? tally(sheet, layout->heading).width
                                         : sheet->records.items[layout->first].count;
}

bool layout_find(const Spreadsheet *sheet, SheetLayout *layout, int *likeness, Error *error)
{
    *layout = (SheetLayout){.sheet = sheet};
    *likeness = find_data(layout);
    if (*likeness < 0)
        return fail_in(error, sheet->path, 0, "there are no rows of numbers in this file");
    find_headings(layout);
    /* Unless headings say otherwise, "1 100,5" is 1 and 100.5: another separator will find that. */
    const char *lead = sheet_cell(sheet, layout->first, 0);
    if (sheet->separator.mark == ',' && layout->heading < 0 && strchr(lead, ' ') &&
        cell_is_number(lead)) {
        *likeness = 0;
        return fail_in(error, sheet->path, sheet->records.items[layout->first].line,
                       "'%s' could be one number or two: add a row of headings", lead);
    }
    return true;
}

/* "hour, 1, 2, 3" over a column of times, or the ",0,1" of pandas over its row numbers. */
static bool starts_with_headings(Arena *arena, const SheetLayout *layout)
{
    const Spreadsheet *sheet = layout->sheet;
    if (layout->end - layout->first < 2 || !is_value(sheet_cell(sheet, layout->first + 1, 0)))
        return false;
    const char *corner = sheet_cell(sheet, layout->first, 0);
    if (*corner)
        return heading_read(arena, heading_name(arena, corner)).kind == HEADING_TIME;
    return layout->heading < 0 && strcmp(sheet_cell(sheet, layout->first, 1), "0") == 0 &&
           strcmp(sheet_cell(sheet, layout->first, 2), "1") == 0 &&
           counts_rows(layout, layout->first + 1, 0);
}

static bool is_summary(Arena *arena, const char *lead)
{
    const Heading label = heading_read(arena, lead);
    return cell_is_worded(lead) &&
           (label.kind == HEADING_MEAN || label.kind == HEADING_SPREAD ||
            heading_says(&label, " total sum all overall min minimum maximum count n soma suma "
                                 "somme summe gesamt totale "));
}

/* Leaves out rows such as "Mean, 384.2" under the data, unless that is how the data begin too. */
static void drop_summaries(Body *body, SheetLayout *layout)
{
    enum { MOST_SUMMARIES = 10 };
    const Spreadsheet *sheet = layout->sheet;
    int end = layout->end;
    while (end > layout->first && layout->end - end <= MOST_SUMMARIES &&
           is_summary(body->arena, tally(sheet, end - 1).lead))
        end--;
    if (end == layout->end || end == layout->first || layout->end - end > MOST_SUMMARIES)
        return;
    Strings labels = {0};
    for (int i = end; i < layout->end; i++)
        LIST_PUSH(body->arena, labels, tally(sheet, i).lead);
    for (int i = layout->first; i < end; i++)
        if (strings_find(labels, sheet_cell(sheet, i, 0)) >= 0)
            return;
    table_note(body->arena, &body->notes, false,
               "the summary from line %d on (%s) is no observation, and is left out",
               sheet->records.items[end].line, table_list(body->arena, labels));
    layout->end = end;
}

/* A title or the headings again, in the midst of rows that start with numbers. */
static bool interrupts(const SheetLayout *layout, int record)
{
    const Spreadsheet *sheet = layout->sheet;
    const char *lead = sheet_cell(sheet, record, 0);
    if (record == layout->first || !cell_is_worded(lead) || cell_is_missing(lead) ||
        tally(sheet, record).numbers)
        return false;
    return cell_is_number(sheet_cell(sheet, record - 1, 0)) ||
           (layout->heading >= 0 && strcmp(lead, sheet_cell(sheet, layout->heading, 0)) == 0);
}

/* Whoever types a table by hand stops where there is no remark to make. */
static int least_width(Arena *arena, const SheetLayout *layout)
{
    const bool remarks =
        layout->heading >= 0 && !layout->sheet->separator.blanks &&
        heading_read(arena, sheet_cell(layout->sheet, layout->heading, layout->width - 1)).kind ==
            HEADING_REMARK;
    return layout->width - remarks;
}

static bool check_rows(Arena *arena, const SheetLayout *layout, Error *error)
{
    const Spreadsheet *sheet = layout->sheet;
    const int model = layout->heading >= 0 && !layout->row_names ? layout->heading : layout->first;
    const int least = least_width(arena, layout);
    for (int i = layout->first; i < layout->end; i++) {
        const Record *record = &sheet->records.items[i];
        if (interrupts(layout, i))
            return fail_in(error, sheet->path, record->line,
                           "'%.60s' interrupts the rows of numbers: if it starts another table, "
                           "give that a file of its own, and if it is a remark, put # before it",
                           sheet_cell(sheet, i, 0));
        int count = record->count;
        while (count > layout->width && !*sheet_cell(sheet, i, count - 1))
            count--;
        if (count >= least && count <= layout->width)
            continue;
        const bool split_number =
            sheet->separator.mark == ',' && !cell_is_worded(sheet_cell(sheet, i, count - 1));
        const char *advice = count < layout->width ? "write NA for a missing value"
                             : split_number        ? "is there a comma inside a number?"
                                                   : "every column needs a heading";
        return fail_in(
            error, sheet->path, record->line, "this row has %d cell%s, but line %d has %d: %s",
            count, count == 1 ? "" : "s", sheet->records.items[model].line, layout->width, advice);
    }
    return true;
}

/* NumPy and gnuplot write the headings as a comment. */
static void take_commented_headings(Arena *arena, const SheetLayout *layout, const char **headings)
{
    const Spreadsheet *sheet = layout->sheet;
    Spreadsheet comment;
    Error ignored;
    if (!sheet->comment ||
        !sheet_split(arena, NULL, sheet->comment, sheet->separator, &comment, &ignored) ||
        comment.records.count != 1)
        return;
    /* In "#, hour, yeast" the sign heads the row numbers. */
    const bool numbered = !*sheet_cell(&comment, 0, 0) && tally(&comment, 0).width == layout->width;
    if (tally(&comment, 0).words + numbered != layout->width)
        return;
    for (int i = 0; i < layout->width; i++)
        headings[i] = i == 0 && numbered ? "#" : sheet_cell(&comment, 0, i);
}

/* "rep 1, rep 2, rep 1, rep 2" under "control, , drug, " needs the upper row to tell them apart. */
static void take_upper_headings(Arena *arena, const SheetLayout *layout, const char **headings)
{
    bool repeated = false;
    int uppers = 0;
    for (int i = 1; i < layout->width && layout->heading > 0; i++) {
        repeated |= *headings[i] && strings_find((Strings){headings, i, i}, headings[i]) >= 0;
        uppers += *sheet_cell(layout->sheet, layout->heading - 1, i) != '\0';
    }
    const char *upper = "";
    for (int i = 1; i < layout->width && repeated && uppers >= 2; i++) {
        const char *cell = sheet_cell(layout->sheet, layout->heading - 1, i);
        upper = *cell ? cell : upper;
        if (*upper)
            headings[i] = arena_printf(arena, "%.100s %s", upper, headings[i]);
    }
}

static const char **read_headings(Arena *arena, const SheetLayout *layout)
{
    const char **headings = NEW_ARRAY(arena, const char *, layout->width);
    const int shift = layout->row_names;
    for (int i = 0; i < layout->width; i++)
        headings[i] = layout->heading >= 0 && i >= shift
                          ? sheet_cell(layout->sheet, layout->heading, i - shift)
                          : "";
    if (layout->heading < 0)
        take_commented_headings(arena, layout, headings);
    else if (!shift)
        take_upper_headings(arena, layout, headings);
    for (int i = shift; i < layout->width && layout->units >= 0; i++) {
        const char *unit = sheet_cell(layout->sheet, layout->units, i - shift);
        const bool bracketed = *unit == '(' || *unit == '[';
        if (*unit && *headings[i])
            headings[i] = arena_printf(arena, bracketed ? "%s %s" : "%s (%s)", headings[i], unit);
    }
    return headings;
}

static bool settle_layout(Body *body, SheetLayout *layout, Error *error)
{
    const Spreadsheet *sheet = layout->sheet;
    if (starts_with_headings(body->arena, layout)) {
        layout->heading = layout->first++;
        layout->units = -1;
        layout->width = tally(sheet, layout->heading).width;
    }
    drop_summaries(body, layout);
    if (layout->heading >= 0) {
        layout->row_names = has_row_names(layout);
        layout->width = layout->row_names ? layout->width + 1 : width_under_blanks(layout);
    }
    if (layout->row_names && !sheet->records.items[layout->first].quoted)
        table_note(body->arena, &body->notes, true,
                   "the rows have one cell more than the headings, so the first is taken for a row "
                   "number; give every column a heading to settle it");
    if (layout->width > TABLE_MAX_COLUMNS)
        return fail_in(error, sheet->path, sheet->records.items[layout->first].line,
                       "a table can have at most %d columns", TABLE_MAX_COLUMNS);
    return check_rows(body->arena, layout, error);
}

Body *layout_tall(Arena *arena, SheetLayout layout, Error *error)
{
    const Spreadsheet *sheet = layout.sheet;
    Body *body = NEW(arena, Body);
    *body = (Body){.arena = arena, .sheet = sheet};
    if (!settle_layout(body, &layout, error))
        return NULL;
    body->rows = layout.end - layout.first;
    body->lines = NEW_ARRAY(arena, int, body->rows);
    for (int row = 0; row < body->rows; row++)
        body->lines[row] = sheet->records.items[layout.first + row].line;
    const char **headings = read_headings(arena, &layout);
    /* R and pandas put row numbers, without a heading, before the first column. */
    const bool numbered =
        layout.row_names || (layout.heading >= 0 && layout.width >= 3 && !*headings[0] &&
                             counts_rows(&layout, layout.first, 0));
    for (int i = 0; i < layout.width; i++) {
        BodyColumn *column = body_add(body, headings[i], i + 1);
        if (i == 0 && numbered)
            column->content = CONTENT_UNUSED;
        for (int row = 0; row < body->rows; row++)
            column->cells[row] = sheet_cell(sheet, layout.first + row, i);
    }
    return body;
}
