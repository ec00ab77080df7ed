/* The wide layout: times run across the top, and each row is a series.
 *
 *   species,1900,1901,1902        site,X1990,X1991,X1992        flask,day 0,day 2,day 4 */
#include "files/table_body.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_TIMES = 3, MOST_LABELS = 12, EARLIEST_YEAR = 1500 };

/* A run of times that head columns. */
typedef struct {
    int record, first, count;
    WordedTime form; /* the first of them */
    Strings times;
} TimeRun;

/* Good enough to put times in order; they are read properly as a column. */
static double rough_value(const char *time)
{
    char *end;
    const double whole = strtod(time, &end);
    if (*end != ',')
        return whole;
    return whole + strtod(end + 1, NULL) / pow(10, (double)strspn(end + 1, "0123456789"));
}

/* Times rise or fall all along, or stay for replicates. */
static bool is_ordered(const TimeRun *run)
{
    int rises = 0, falls = 0;
    for (int i = 1; i < run->count && !run->form.dated; i++) {
        const double step = rough_value(run->times.items[i]) - rough_value(run->times.items[i - 1]);
        rises += step > 0;
        falls += step < 0;
    }
    return run->form.dated || ((!rises || !falls) && rises + falls >= FEWEST_TIMES - 1);
}

static bool find_run(Arena *arena, const Spreadsheet *sheet, int record, int first, TimeRun *run)
{
    *run = (TimeRun){.record = record, .first = first};
    for (int i = first; i < sheet->records.items[record].count; i++) {
        WordedTime cut;
        if (!cell_cut_time(arena, sheet_cell(sheet, record, i), &cut))
            break;
        if (i == first)
            run->form = cut;
        if (!cell_same_unit(&cut, &run->form))
            break;
        LIST_PUSH(arena, run->times, cut.time);
        run->count++;
    }
    return run->count >= FEWEST_TIMES && is_ordered(run);
}

static Heading meaning_at(Arena *arena, const Spreadsheet *sheet, int record, int column)
{
    return heading_read(arena, heading_name(arena, sheet_cell(sheet, record, column)));
}

/* Whether a column before the times holds names, and the cell over them is not just another. */
static bool holds_names(const SheetLayout *layout, const TimeRun *run, int first, int column)
{
    const char *top = sheet_cell(layout->sheet, run->record, column);
    bool named = false;
    for (int i = first; i < layout->end; i++) {
        const char *cell = sheet_cell(layout->sheet, i, column);
        if (cell_is_number(cell) || cell_is_date(cell) || (*cell && strcmp(cell, top) == 0))
            return false;
        named |= *cell != '\0';
    }
    return named;
}

static bool is_evenly_spaced(const TimeRun *run)
{
    const double slack = 1e-3; /* of a step, for rounding */
    const double step = rough_value(run->times.items[1]) - rough_value(run->times.items[0]);
    for (int i = 2; i < run->count; i++)
        if (fabs(rough_value(run->times.items[i]) - rough_value(run->times.items[i - 1]) - step) >
            slack * fabs(step))
            return false;
    return true;
}

/* Headings such as "rep 1, rep 2, rep 3" or "n1, n2, n3" are no times, and neither is a first row
 * of data. The unit must say so, or else the numbers, and no other column may be the time. */
static bool are_times(Arena *arena, const SheetLayout *layout, const TimeRun *run, int first)
{
    bool named = false, labelled = false;
    for (int i = 0; i < run->first; i++) {
        const Heading meaning = meaning_at(arena, layout->sheet, run->record, i);
        const bool names = holds_names(layout, run, first, i);
        if ((meaning.kind == HEADING_TIME && !names) ||
            cell_is_date(sheet_cell(layout->sheet, first, i)))
            return false;
        named |= names;
        labelled |= heading_is_label(&meaning);
    }
    const Heading unit =
        heading_read(arena, arena_printf(arena, "%s %s", run->form.before, run->form.after));
    const double start = rough_value(run->times.items[0]);
    const bool years = start >= EARLIEST_YEAR && start == floor(start);
    if (run->record == layout->first && !*unit.plain) {
        if (run->first > 0)
            return named || labelled || run->form.dated || (years && layout->heading < 0);
        const int series = layout->end - first;
        const bool named_after =
            run->count < layout->width && holds_names(layout, run, first, run->count);
        const bool flat = run->count > 2 * series + 2 || (years && named_after);
        return run->form.dated || (layout->heading < 0 && flat && is_evenly_spaced(run));
    }
    if (run->form.dated || (unit.kind == HEADING_TIME && strlen(unit.plain) > 1))
        return true;
    if (years && (named || labelled || run->first == 0 || strlen(unit.plain) <= 1))
        return true;
    /* "count_0, count_2" or "OD_2h, OD_4h" */
    if (unit.kind == HEADING_COUNT && (named || labelled) &&
        (start == 0 || cell_is_unit_of_time(arena, run->form.after)))
        return true;
    const bool terse = strlen(unit.plain) == 1 && strchr("xtdhwy", *unit.plain);
    const bool counted = start == 1 && is_evenly_spaced(run) && strchr("xy", *unit.plain);
    return terse && !counted && (named || labelled);
}

static bool find_times(Arena *arena, const SheetLayout *layout, TimeRun *run)
{
    /* Numbers that head columns have been taken for the first row of data. */
    const int records[] = {layout->heading, layout->first};
    for (int k = 0; k < COUNT_OF(records); k++) {
        const int first = layout->first + k;
        if (records[k] < 0 || first >= layout->end)
            continue;
        /* Under a full row of headings, the first row is data. */
        if (k == 1 && layout->heading >= 0 &&
            layout->width >= layout->sheet->records.items[layout->first].count)
            continue;
        for (int i = 0; i <= MOST_LABELS; i++) {
            if (find_run(arena, layout->sheet, records[k], i, run))
                return are_times(arena, layout, run, first);
            if (run->count > 0 && k == 1)
                break;
        }
    }
    return false;
}

static const char *time_heading(Arena *arena, const Spreadsheet *sheet, const TimeRun *run)
{
    const char *corner = run->first > 0 ? sheet_cell(sheet, run->record, run->first - 1) : "";
    const Heading meaning = heading_read(arena, heading_name(arena, corner));
    if (meaning.kind == HEADING_TIME || heading_says(&meaning, " cycle "))
        return corner;
    const Heading unit =
        heading_read(arena, arena_printf(arena, "%s %s", run->form.before, run->form.after));
    if (unit.kind == HEADING_TIME && strlen(unit.plain) > 1)
        return unit.plain;
    /* The corner may state the order of day and month. */
    const char *form = strchr(corner, '(');
    return run->form.dated ? arena_printf(arena, "date%s%s", form ? " " : "", form ? form : "")
                           : "time";
}

static bool varies(const SheetLayout *layout, int first, int column)
{
    for (int i = first + 1; i < layout->end; i++)
        if (strcmp(sheet_cell(layout->sheet, i, column),
                   sheet_cell(layout->sheet, first, column)) != 0)
            return true;
    return false;
}

/* "lynx", "site 3" or "lynx flask B", from the cells before the times that tell the rows apart. */
static const char *series_heading(Arena *arena, const SheetLayout *layout, const TimeRun *run,
                                  const bool *telling, int record)
{
    Builder name = builder_new(arena);
    for (int i = 0; i < run->first; i++) {
        const char *cell = sheet_cell(layout->sheet, record, i);
        const char *top = sheet_cell(layout->sheet, run->record, i);
        const Heading meaning = meaning_at(arena, layout->sheet, run->record, i);
        const bool bare = cell_is_number(cell) || strlen(cell) == 1;
        if (!telling[i] || !*cell || (cell_is_number(cell) && !heading_is_label(&meaning)))
            continue;
        const Heading own = heading_read(arena, cell);
        const bool place = meaning.kind == HEADING_PLACE && !heading_has(&own, HEADING_PLACE);
        const bool numbered = bare && heading_is_label(&meaning) &&
                              (meaning.kind != HEADING_SERIES || cell_is_number(cell));
        builder_add(&name, name.length ? " " : "");
        if (place || numbered)
            builder_printf(&name, "%s ", meaning.kind == HEADING_ID ? "subject" : top);
        builder_add(&name, cell);
    }
    /* Or else from the cell after them. */
    const char *after = sheet_cell(layout->sheet, record, run->first + run->count);
    if (name.length == 0 && cell_is_worded(after) && !cell_is_missing(after))
        return after;
    if (name.length == 0)
        builder_printf(&name, "line %d", layout->sheet->records.items[record].line);
    return name.text;
}

static bool add_series(Body *body, const SheetLayout *layout, const TimeRun *run, int first,
                       Error *error)
{
    const Spreadsheet *sheet = layout->sheet;
    const int width = sheet->records.items[run->record].count;
    bool telling[MOST_LABELS];
    for (int i = 0; i < run->first; i++)
        telling[i] = layout->end - first == 1 || varies(layout, first, i);
    for (int i = first; i < layout->end; i++) {
        const Record *record = &sheet->records.items[i];
        /* R writes no heading over its row names. */
        const int shift = record->count == width + 1 && record->quoted && run->first == 0;
        int count = record->count;
        while (count > width + shift && !*sheet_cell(sheet, i, count - 1))
            count--;
        if (count > width + shift || count < run->first + run->count)
            return fail_in(error, sheet->path, record->line,
                           "this row has %d cells, but line %d has %d: each time needs one number, "
                           "or NA",
                           count, sheet->records.items[run->record].line, width);
        const char *heading =
            shift ? sheet_cell(sheet, i, 0) : series_heading(body->arena, layout, run, telling, i);
        BodyColumn *column = body_add(body, heading, run->first + shift + 1);
        column->line = record->line;
        for (int row = 0; row < body->rows; row++)
            column->cells[row] = sheet_cell(sheet, i, run->first + shift + row);
    }
    return true;
}

/* "baseline" or "30 min" before "1 h, 2 h, 4 h". */
static void note_earlier_numbers(Body *body, const TimeRun *run, int first)
{
    Strings lost = {0};
    for (int i = 0; i < run->first; i++) {
        const Heading meaning = meaning_at(body->arena, body->sheet, run->record, i);
        const char *top = sheet_cell(body->sheet, run->record, i);
        if (*top && !heading_is_label(&meaning) && meaning.kind != HEADING_COVARIATE &&
            !heading_says(&meaning, " long ") && cell_is_number(sheet_cell(body->sheet, first, i)))
            LIST_PUSH(body->arena, lost, top);
    }
    if (lost.count > 0)
        table_note(body->arena, &body->notes, true,
                   "the numbers before the times are left out (%s); if they are observations, "
                   "write all the times in one form and one unit, and if not remove them",
                   table_list(body->arena, lost));
}

static void note_layout(Body *body, const TimeRun *run)
{
    const Spreadsheet *sheet = body->sheet;
    const Record *record = &sheet->records.items[run->record];
    table_note(body->arena, &body->notes, false,
               "the times run across line %d, from %s to %s, and each row below is a series",
               record->line, run->times.items[0], LIST_LAST(run->times));
    Strings rest = {0};
    bool timed = false;
    for (int i = run->first + run->count; i < record->count; i++) {
        const char *cell = sheet_cell(sheet, run->record, i);
        const Heading meaning = meaning_at(body->arena, sheet, run->record, i);
        if (*cell && !heading_is_label(&meaning))
            LIST_PUSH(body->arena, rest, cell);
        timed |= strpbrk(cell, "0123456789") != NULL;
    }
    if (rest.count > 0)
        table_note(body->arena, &body->notes, timed,
                   "the columns after the times are left out (%s); if they are times too, write "
                   "them all in one form and one unit",
                   table_list(body->arena, rest));
}

bool layout_wide(Arena *arena, const SheetLayout *layout, Body **wide, Error *error)
{
    const Spreadsheet *sheet = layout->sheet;
    TimeRun run;
    if (!find_times(arena, layout, &run))
        return true;
    const int first = run.record == layout->first ? layout->first + 1 : layout->first;
    const int line = sheet->records.items[run.record].line;
    if (layout->end - first >= TABLE_MAX_COLUMNS)
        return fail_in(error, sheet->path, line,
                       "a table whose times run across can have at most %d rows under them",
                       TABLE_MAX_COLUMNS - 1);
    Body *body = NEW(arena, Body);
    *body = (Body){.arena = arena, .sheet = sheet, .rows = run.count, .reshaped = true};
    body->lines = NEW_ARRAY(arena, int, body->rows);
    BodyColumn *times = body_add(body, time_heading(arena, sheet, &run), run.first + 1);
    for (int row = 0; row < body->rows; row++) {
        body->lines[row] = line;
        times->cells[row] = run.times.items[row];
    }
    times->line = line;
    if (!add_series(body, layout, &run, first, error))
        return false;
    note_layout(body, &run);
    note_earlier_numbers(body, &run, first);
    *wide = body;
    return true;
}
