/* Which columns make the Table, and under which names: the file's, or those of --columns. */
#include "files/table_body.h"

#include <string.h>
#include <strings.h>

/* A list of names in order may count any of these. */
typedef enum { COUNT_NUMBERS, COUNT_VALUES, COUNT_FILLED, COUNT_ALL } Counting;

static const char *copy_text(Arena *arena, const char *text)
{
    return arena_text(arena, text, strlen(text));
}

static TableNotes copy_notes(Arena *arena, TableNotes notes)
{
    TableNotes copy = {0};
    for (int i = 0; i < notes.count; i++)
        table_note(arena, &copy, notes.items[i].doubt, "%s", notes.items[i].text);
    return copy;
}

static Body without_columns(const Body *body)
{
    Body empty = *body;
    empty.columns.items = NULL;
    empty.columns.count = empty.columns.capacity = 0;
    empty.notes = copy_notes(body->arena, body->notes);
    return empty;
}

static bool check_columns(const Body *body, Error *error)
{
    const Error *first = NULL;
    for (int i = 0; i < body->columns.count; i++) {
        const Error *fault = body->columns.items[i].fault;
        first = fault && (!first || fault->line < first->line) ? fault : first;
    }
    if (first && body->columns.count >= 2) {
        *error = *first;
        return false;
    }
    return body->columns.count >= 2 ||
           fail_in(error, body->sheet->path, body->lines[0],
                   "a table needs two columns of numbers, with commas, semicolons, tabs or spaces "
                   "between them");
}

/* Every column of `body` has values. */
static Table *table_of(Arena *arena, const Body *body, Error *error)
{
    if (!check_columns(body, error))
        return NULL;
    const int columns = body->columns.count, cells = columns * body->rows;
    Table table = {.path = body->sheet->path,
                   .columns = columns,
                   .rows = body->rows,
                   .names = NEW_ARRAY(arena, const char *, columns),
                   .headings = NEW_ARRAY(arena, const char *, columns),
                   .cells = NEW_ARRAY(arena, double, cells),
                   .lines = arena_copy(arena, body->lines, body->rows, sizeof(int)),
                   .about = NEW_ARRAY(arena, TableColumn, columns),
                   .clock = body_clock(body),
                   .notes = copy_notes(arena, body->notes),
                   .words_first = body->words_first,
                   .reshaped = body->reshaped};
    for (int i = 0; i < columns; i++) {
        const BodyColumn *column = &body->columns.items[i];
        table.headings[i] = *column->heading ? copy_text(arena, column->heading)
                                             : arena_printf(arena, "column %d", i + 1);
        table.names[i] =
            column->name ? copy_text(arena, column->name) : heading_name(arena, table.headings[i]);
        const bool nameless = !column->name && !*column->heading;
        table.about[i] =
            (TableColumn){heading_read(arena, nameless ? "" : table.names[i]), nameless,
                          copy_notes(arena, column->notes), .joined = column->joined};
        if (column->unjoined && !body->reshaped)
            table.about[i].unjoined =
                arena_copy(arena, column->unjoined, body->rows, sizeof(double));
        for (int row = 0; row < body->rows; row++)
            table.cells[row * columns + i] = column->values[row];
    }
    return arena_copy(arena, &table, 1, sizeof table);
}

static void note_words(Body *chosen, const BodyColumn *column)
{
    for (int row = 0; row < chosen->rows && !heading_is_label(&column->meaning); row++) {
        if (cell_is_number(column->cells[row])) {
            table_note(chosen->arena, &chosen->notes, true,
                       "'%s' is left out because it holds mostly words, though line %d has a "
                       "number: if it is data, write NA for the words, and if not call it 'notes'",
                       column_title(chosen, column), column_line(chosen, column, row));
            return;
        }
    }
    table_note(chosen->arena, &chosen->notes, false, "'%s' holds words, and is left out",
               column_title(chosen, column));
}

/* `grouping` names a column whose use is told elsewhere, or is NULL. */
static Table *table_as_headed(Arena *arena, const Body *body, const char *grouping, Error *error)
{
    Body chosen = without_columns(body);
    for (int i = 0; i < body->columns.count; i++) {
        const BodyColumn *column = &body->columns.items[i];
        if (column_has_values(column))
            LIST_PUSH(body->arena, chosen.columns, *column);
        else if (column->content == CONTENT_WORDS &&
                 !(grouping && strcmp(grouping, column_title(body, column)) == 0))
            note_words(&chosen, column);
    }
    return table_of(arena, &chosen, error);
}

static void copy_groups(Arena *arena, Table *table, const TableGroups *groups)
{
    if (table && groups->name)
        table->groups = (TableGroups){copy_text(arena, groups->name), groups->kind,
                                      copy_text(arena, groups->members), NULL};
}

/* Species are never pooled. For other groups the model has a say, so both tables are kept. */
static Table *choose_as_headed(Arena *arena, const Readings *readings, Error *error)
{
    if (readings->unspread) {
        *error = *readings->unspread;
        return NULL;
    }
    if (readings->wide)
        return table_as_headed(arena, readings->wide, NULL, error);
    if (readings->spread && readings->groups.kind == HEADING_SERIES)
        return table_as_headed(arena, readings->spread, NULL, error);
    Table *table = table_as_headed(arena, readings->tall, readings->groups.name, error);
    copy_groups(arena, table, &readings->groups);
    Error ignored;
    if (table && readings->spread)
        table->groups.spread = table_as_headed(arena, readings->spread, NULL, &ignored);
    return table;
}

static bool is_counted(const Body *body, int index, Counting counting)
{
    const BodyColumn *column = &body->columns.items[index];
    if (counting == COUNT_NUMBERS && column->content == CONTENT_DATES && index > 0)
        return column->cells && !cell_is_worded(column->cells[0]);
    if (counting == COUNT_NUMBERS || counting == COUNT_VALUES)
        return column_has_values(column);
    return counting == COUNT_ALL || column->content != CONTENT_MARGIN;
}

static int count_columns(const Body *body, Counting counting)
{
    int count = 0;
    for (int i = 0; body && i < body->columns.count; i++)
        count += is_counted(body, i, counting);
    return count;
}

/* A column of words can only be left out. Row numbers may be wanted after all, as the time. */
static bool take_column(Body *chosen, BodyColumn column, Span name, Error *error)
{
    if (!column_has_values(&column)) {
        Body alone = without_columns(chosen);
        column.content = CONTENT_NUMBERS;
        LIST_PUSH(chosen->arena, alone.columns, column);
        body_read(&alone);
        column = alone.columns.items[0];
    }
    if (!column_has_values(&column))
        return fail_at(error, name, "'%s' holds no numbers: write - to leave it out",
                       column_title(chosen, &column));
    column.name = span_text(chosen->arena, name);
    column.meaning = heading_read(chosen->arena, column.name);
    LIST_PUSH(chosen->arena, chosen->columns, column);
    return true;
}

static Table *named_table(Arena *arena, const Readings *readings, Body *chosen, Span names,
                          Error *error)
{
    if (chosen->columns.count < 2 || chosen->columns.count > TABLE_MAX_COLUMNS) {
        error_set_at(error, names, "name at least two of the table's columns, and at most %d",
                     TABLE_MAX_COLUMNS);
        return NULL;
    }
    body_fill_times(chosen);
    Table *table = table_of(arena, chosen, error);
    if (table)
        table->named = true;
    if (!chosen->reshaped)
        copy_groups(arena, table, &readings->groups);
    return table;
}

static const char *list_columns(const Body *body, Counting counting)
{
    Strings titles = {0};
    for (int i = 0; i < body->columns.count; i++)
        if (is_counted(body, i, counting))
            LIST_PUSH(body->arena, titles, column_title(body, &body->columns.items[i]));
    return table_list(body->arena, titles);
}

static bool has_repeats(const TableGroups *groups)
{
    return groups->kind == HEADING_REPLICATE || groups->kind == HEADING_PLACE ||
           groups->kind == HEADING_ID;
}

/* The columns as they are shown to the user. */
static const Body *shown_body(const Readings *readings)
{
    if (readings->wide)
        return readings->wide;
    return readings->spread && !has_repeats(&readings->groups) ? readings->spread : readings->tall;
}

/* "t, species, N" speaks of the file's columns, even if there happen to be two species. */
static bool names_the_groups(const Readings *readings, Spans items)
{
    for (int i = 0; i < items.count && readings->groups.name; i++)
        if (span_is(items.items[i], readings->groups.name))
            return true;
    return false;
}

/* The list is set against the first of these that has as many columns. */
static Table *choose_in_order(Arena *arena, const Readings *readings, Span names, Spans items,
                              Error *error)
{
    const Body *tall = readings->tall, *shown = shown_body(readings);
    const bool faulty_top = readings->wide && tall && !*LIST_LAST(tall->columns).heading &&
                            tall->columns.items[0].content == CONTENT_WORDS;
    const struct {
        const Body *body;
        Counting counting;
    } ways[] = {{faulty_top ? NULL : tall, COUNT_NUMBERS},
                {names_the_groups(readings, items) ? NULL : shown, COUNT_VALUES},
                {tall, COUNT_VALUES},
                {tall, COUNT_FILLED},
                {tall, COUNT_ALL},
                {readings->spread, COUNT_VALUES}};
    for (int k = 0; k < COUNT_OF(ways); k++) {
        const Body *body = ways[k].body;
        if (!body || count_columns(body, ways[k].counting) != items.count)
            continue;
        Body chosen = without_columns(body);
        for (int i = 0, item = 0; i < body->columns.count; i++) {
            if (!is_counted(body, i, ways[k].counting))
                continue;
            const Span name = items.items[item++];
            if (!span_is(name, "-") && !take_column(&chosen, body->columns.items[i], name, error))
                return NULL;
        }
        return named_table(arena, readings, &chosen, names, error);
    }
    error_set_at(error, names,
                 "the table has %d columns of numbers (%s): give each a name, or - to leave it out",
                 count_columns(shown, COUNT_VALUES), list_columns(shown, COUNT_VALUES));
    return NULL;
}

static bool is_headed(const Body *body, int index, const char *heading)
{
    const BodyColumn *column = &body->columns.items[index];
    return strcasecmp(column->heading, heading) == 0 ||
           strcasecmp(heading_name(body->arena, column->heading), heading) == 0;
}

/* The first item whose heading the body lacks, or -1. */
static int find_stranger(const Body *body, const char *const *headings, int count)
{
    for (int item = 0; item < count; item++) {
        bool found = false;
        for (int i = 0; i < body->columns.count && !found; i++)
            found = is_headed(body, i, headings[item]);
        if (!found)
            return item;
    }
    return -1;
}

/* "t = hour, N = count" */
static Table *choose_by_heading(Arena *arena, const Readings *readings, Span names, Spans items,
                                Error *error)
{
    const Body *shown = shown_body(readings);
    Span *roles = NEW_ARRAY(shown->arena, Span, items.count);
    const char **headings = NEW_ARRAY(shown->arena, const char *, items.count);
    for (int item = 0; item < items.count; item++) {
        Span heading;
        span_cut(items.items[item], "=", &roles[item], &heading);
        if (span_empty(roles[item]) || span_empty(heading)) {
            error_set_at(error, items.items[item],
                         "give each name with its column's heading, as in t=hour,N=count");
            return NULL;
        }
        headings[item] = span_text(shown->arena, heading);
    }
    const Body *bodies[] = {readings->wide, readings->tall, readings->spread};
    for (int k = 0; k < COUNT_OF(bodies); k++) {
        const Body *body = bodies[k];
        if (!body || find_stranger(body, headings, items.count) >= 0)
            continue;
        Body chosen = without_columns(body);
        for (int i = 0; i < body->columns.count; i++)
            for (int item = 0; item < items.count; item++)
                if (chosen.columns.count <= TABLE_MAX_COLUMNS &&
                    is_headed(body, i, headings[item]) &&
                    !take_column(&chosen, body->columns.items[i], roles[item], error))
                    return NULL;
        return named_table(arena, readings, &chosen, names, error);
    }
    const int stranger = find_stranger(shown, headings, items.count);
    error_set_at(error, items.items[stranger], "no column is headed '%.60s' (the columns are %s)",
                 headings[stranger], list_columns(shown, COUNT_VALUES));
    return NULL;
}

Table *readings_table(Arena *arena, const Readings *readings, Span names, Error *error)
{
    if (!names.start)
        return choose_as_headed(arena, readings, error);
    const Spans items = span_items(shown_body(readings)->arena, names);
    if (items.count > TABLE_MAX_COLUMNS) {
        error_set_at(error, names, "a table can have at most %d columns", TABLE_MAX_COLUMNS);
        return NULL;
    }
    if (items.count > 0 && memchr(names.start, '=', names.end - names.start))
        return choose_by_heading(arena, readings, names, items, error);
    return choose_in_order(arena, readings, names, items, error);
}

/* Whether "N=count" would pick out just that column. */
static bool is_nameable(const Table *table, int column)
{
    for (int i = 0; i < table->columns; i++)
        if (i != column && strcasecmp(table->names[i], table->names[column]) == 0)
            return false;
    return !table->about[column].nameless && !strpbrk(table->names[column], "=;#'()[]{}");
}

const char *table_naming(Arena *arena, const Table *table, const char *const *roles)
{
    enum { MOST_IN_ORDER = 8 };
    bool nameable = !table->named;
    int used = 0;
    for (int i = 0; i < table->columns; i++) {
        used += roles[i] != NULL;
        nameable = nameable && (!roles[i] || is_nameable(table, i));
    }
    /* A list in order is shorter, but may be set against the columns that the file has. */
    const bool by_heading =
        nameable && used <= MOST_IN_ORDER && (table->reshaped || table->columns > MOST_IN_ORDER);
    Builder list = builder_new(arena);
    for (int i = 0; i < table->columns; i++) {
        const char *comma = list.length ? "," : "";
        if (!by_heading)
            builder_printf(&list, "%s%s", comma, roles[i] ? roles[i] : "-");
        else if (roles[i])
            builder_printf(&list, "%s%s=%s", comma, roles[i], table->names[i]);
    }
    if (table->mention.start)
        return arena_printf(arena, "data = %.*s: %s", SPAN_ARGS(table->mention), list.text);
    const char *quote = strpbrk(list.text, " !\"$&*<>?\\`|~") ? "'" : "";
    return arena_printf(arena, "--columns %s%s%s", quote, list.text, quote);
}
