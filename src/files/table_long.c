/* The long layout: a column says which series each row belongs to, and times come round again.
 *
 *   hour,species,count                       hour,aurelia,caudatum
 *   0,aurelia,9.6              becomes       0,9.6,2.9
 *   0,caudatum,2.9 */
#include "files/table_body.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_GROUPS = TABLE_MAX_COLUMNS - 1, MOST_TRIED = 4 };

typedef struct {
    const Body *body;
    const BodyColumn *time, *column;
    const int *order; /* the rows that have a time, by time */
    int count;
    Strings members; /* in the order of the file; one more than MOST_GROUPS if there are too many */
    int *member_of;  /* for each row */
} Grouping;

/* Columns that surely hold series are tried first, and those that surely hold repeats last. */
static int rank_of(const BodyColumn *column)
{
    const HeadingKind kind = column->meaning.kind;
    if (column->content == CONTENT_NUMBERS && kind == HEADING_SERIES)
        return 0;
    if (column->content != CONTENT_WORDS || kind == HEADING_REMARK || kind == HEADING_TIME)
        return -1;
    return kind == HEADING_SERIES                            ? 0
           : kind == HEADING_PLACE                           ? 2
           : kind == HEADING_REPLICATE || kind == HEADING_ID ? 3
                                                             : 1;
}

/* A blank continues the group above, as under a merged cell. False if the first row has none. */
static bool find_members(Grouping *grouping)
{
    const Body *body = grouping->body;
    Strings *members = &grouping->members;
    *members = (Strings){0};
    int member = -1;
    for (int row = 0; row < body->rows && members->count <= MOST_GROUPS; row++) {
        const char *cell = grouping->column->cells[row];
        if (*cell && (member < 0 || strcasecmp(cell, members->items[member]) != 0)) {
            member = 0;
            while (member < members->count && strcasecmp(cell, members->items[member]) != 0)
                member++;
            if (member == members->count)
                LIST_PUSH(body->arena, *members, cell);
        }
        if (member < 0)
            return false;
        grouping->member_of[row] = member;
    }
    return members->count >= 2;
}

/* A name that only one row has, among groups of many, is most likely a slip. Such groups go last,
 * so that order does not pick them. Returns the first such row, or -1. */
static int set_strays_aside(Grouping *grouping)
{
    enum { MANY_ROWS = 4 };
    const Body *body = grouping->body;
    int sizes[MOST_GROUPS] = {0}, places[MOST_GROUPS] = {0}, largest = 0;
    for (int row = 0; row < body->rows; row++)
        if (++sizes[grouping->member_of[row]] > largest)
            largest++;
    Strings members = {0};
    for (int strays = 0; strays < 2; strays++) {
        for (int i = 0; i < grouping->members.count; i++) {
            if ((sizes[i] == 1 && largest >= MANY_ROWS) != strays)
                continue;
            places[i] = members.count;
            LIST_PUSH(body->arena, members, grouping->members.items[i]);
        }
    }
    grouping->members = members;
    int stray = -1;
    for (int row = body->rows - 1; row >= 0; row--) {
        stray = sizes[grouping->member_of[row]] == 1 && largest >= MANY_ROWS ? row : stray;
        grouping->member_of[row] = places[grouping->member_of[row]];
    }
    return stray;
}

/* One past the last place in `order` that has the time of `first`. */
static int end_of_moment(const Grouping *grouping, int first)
{
    const double *times = grouping->time->values;
    int end = first + 1;
    while (end < grouping->count && times[grouping->order[end]] == times[grouping->order[first]])
        end++;
    return end;
}

/* Remarks differ from row to row too. Groups meet at the same times, or else start afresh. */
static bool separates_series(const Grouping *grouping)
{
    const Body *body = grouping->body;
    if (2 * grouping->members.count > body->rows)
        return false;
    if (grouping->column->meaning.kind == HEADING_SERIES &&
        grouping->column->content == CONTENT_WORDS)
        return true;
    int moments = 0, shared = 0, changes = 0, restarts = 0;
    for (int first = 0, end; first < grouping->count; first = end, moments++) {
        end = end_of_moment(grouping, first);
        bool mixed = false;
        for (int i = first + 1; i < end; i++)
            mixed |= grouping->member_of[grouping->order[i]] !=
                     grouping->member_of[grouping->order[first]];
        shared += mixed;
    }
    for (int row = 1; row < body->rows; row++) {
        if (grouping->member_of[row] == grouping->member_of[row - 1])
            continue;
        changes++;
        restarts += grouping->time->values[row] < grouping->time->values[row - 1];
    }
    return 2 * shared >= moments || (changes == grouping->members.count - 1 && restarts == changes);
}

/* Whether the column says the same for every row of a moment, as the temperature might. */
static bool is_shared(const Grouping *grouping, const BodyColumn *column)
{
    bool repeated = false;
    for (int i = 1; i < grouping->count; i++) {
        const int row = grouping->order[i], before = grouping->order[i - 1];
        if (grouping->time->values[row] != grouping->time->values[before])
            continue;
        if (column->values[row] != column->values[before])
            return false;
        repeated = true;
    }
    return repeated;
}

/* The new row of each old one. A group that is counted twice at a moment takes a second row. */
static int *place_rows(const Grouping *grouping, int *rows)
{
    int *places = NEW_ARRAY(grouping->body->arena, int, grouping->body->rows);
    int seen[MOST_GROUPS] = {0};
    *rows = 0;
    for (int first = 0, end; first < grouping->count; first = end) {
        end = end_of_moment(grouping, first);
        int depth = 0;
        for (int i = first; i < end; i++) {
            const int row = grouping->order[i], earlier = seen[grouping->member_of[row]]++;
            places[row] = *rows + earlier;
            depth = earlier + 1 > depth ? earlier + 1 : depth;
        }
        for (int i = first; i < end; i++)
            seen[grouping->member_of[grouping->order[i]]] = 0;
        *rows += depth;
    }
    return places;
}

static const char *member_heading(const Grouping *grouping, const BodyColumn *source, int member,
                                  bool alone)
{
    Arena *arena = grouping->body->arena;
    const char *name = grouping->members.items[member];
    if (cell_is_number(name))
        name = arena_printf(arena, "%s %s", column_title(grouping->body, grouping->column), name);
    if (!alone)
        return arena_printf(arena, "%s %s", name, source->heading);
    const char *unit = strpbrk(source->heading, "([");
    return unit ? arena_printf(arena, "%s %s", name, unit) : name;
}

/* Adds one column for each group, or with `split` false one for all. */
static void add_columns(Body *spread, const Grouping *grouping, const int *places,
                        const BodyColumn *source, bool split, bool alone)
{
    Arena *arena = spread->arena;
    const int first = spread->columns.count;
    for (int member = 0; member < (split ? grouping->members.count : 1); member++) {
        BodyColumn column = *source;
        column.cells = NULL;
        column.values = NEW_ARRAY(arena, double, spread->rows);
        for (int row = 0; row < spread->rows; row++)
            column.values[row] = NAN;
        if (split) {
            column.heading = member_heading(grouping, source, member, alone);
            column.meaning = heading_read(arena, heading_name(arena, column.heading));
        }
        LIST_PUSH(arena, spread->columns, column);
    }
    for (int i = 0; i < grouping->count; i++) {
        const int row = grouping->order[i], member = split ? grouping->member_of[row] : 0;
        spread->columns.items[first + member].values[places[row]] = source->values[row];
    }
}

/* NULL if the result would be larger than a table may be. */
static Body *spread_out(const Grouping *grouping)
{
    const Body *body = grouping->body;
    Integers shared = {0}, split = {0};
    for (int i = 0; i < body->columns.count; i++) {
        const BodyColumn *column = &body->columns.items[i];
        if (!column_has_values(column) || column == grouping->time ||
            heading_is_label(&column->meaning) || (i == 0 && !*column->heading))
            continue;
        if (is_shared(grouping, column))
            LIST_PUSH(body->arena, shared, i);
        else
            LIST_PUSH(body->arena, split, i);
    }
    Body spread = {.arena = body->arena,
                   .sheet = body->sheet,
                   .reshaped = true,
                   .words_first = body->words_first};
    const int *places = place_rows(grouping, &spread.rows);
    const int width = 1 + shared.count + split.count * grouping->members.count;
    if (width > TABLE_MAX_COLUMNS || (long)width * spread.rows > TABLE_MAX_CELLS || !spread.rows)
        return NULL;
    spread.lines = NEW_ARRAY(body->arena, int, spread.rows);
    for (int i = grouping->count - 1; i >= 0; i--)
        spread.lines[places[grouping->order[i]]] = body->lines[grouping->order[i]];
    add_columns(&spread, grouping, places, grouping->time, false, false);
    for (int i = 0; i < split.count; i++)
        add_columns(&spread, grouping, places, &body->columns.items[split.items[i]], true,
                    split.count == 1);
    for (int i = 0; i < shared.count; i++)
        add_columns(&spread, grouping, places, &body->columns.items[shared.items[i]], false, false);
    return arena_copy(body->arena, &spread, 1, sizeof spread);
}

static void note_spreading(Readings *readings, const Grouping *grouping)
{
    const Body *body = grouping->body;
    Body *spread = readings->spread;
    LIST_APPEND(body->arena, spread->notes, body->notes.items, body->notes.count);
    table_note(body->arena, &spread->notes, false, "each '%s' is given a column of its own: %s",
               readings->groups.name, readings->groups.members);
    if (grouping->count < body->rows)
        table_note(body->arena, &spread->notes, true,
                   "some rows have no '%s', and are left out: fill it in, or remove them",
                   column_title(body, grouping->time));
    /* A second such column, such as a treatment beside the species, is not spread as well. */
    Grouping other = *grouping;
    other.member_of = NEW_ARRAY(body->arena, int, body->rows);
    for (int i = 0, tried = 0; i < body->columns.count && tried < MOST_TRIED; i++) {
        other.column = &body->columns.items[i];
        const int rank = rank_of(other.column);
        if (other.column == grouping->column || rank < 0 || rank == 3)
            continue;
        tried++;
        if (find_members(&other) && other.members.count <= MOST_GROUPS &&
            separates_series(&other) && spread->rows * grouping->members.count >= body->rows &&
            spread->columns.items[0].values[0] == spread->columns.items[0].values[spread->rows > 1])
            table_note(body->arena, &spread->notes, true,
                       "rows that differ in '%s' (%s) are taken for replicates: if they are, call "
                       "that column 'replicate', and if not keep only the rows of one",
                       column_title(body, other.column), table_list(body->arena, other.members));
    }
}

static void take_groups(Readings *readings, Grouping *grouping)
{
    const Body *body = grouping->body;
    const int stray = grouping->members.count <= MOST_GROUPS ? set_strays_aside(grouping) : -1;
    const HeadingKind kind = grouping->column->meaning.kind;
    readings->groups = (TableGroups){column_title(body, grouping->column), kind,
                                     table_list(body->arena, grouping->members), NULL};
    readings->spread = grouping->members.count <= MOST_GROUPS ? spread_out(grouping) : NULL;
    if (readings->spread) {
        note_spreading(readings, grouping);
        if (stray >= 0)
            table_note(body->arena, &readings->spread->notes, true,
                       "only line %d has '%.40s', which is taken for a series of its own: correct "
                       "its spelling, or remove the row",
                       body->lines[stray], grouping->column->cells[stray]);
    } else if (kind == HEADING_SERIES) {
        Error *error = NEW(body->arena, Error);
        error_set(error, body->sheet->path, 0,
                  "with a column for each '%s', this table would have more than %d columns or %d "
                  "cells: keep only the rows that you need",
                  readings->groups.name, TABLE_MAX_COLUMNS, TABLE_MAX_CELLS);
        readings->unspread = error;
    }
}

void readings_find_groups(Readings *readings)
{
    const Body *body = readings->tall;
    const int key = body_key(body);
    if (key < 0)
        return;
    Grouping grouping = {.body = body, .time = &body->columns.items[key]};
    for (int rank = 0, tried = 0; rank <= 3; rank++) {
        for (int i = 0; i < body->columns.count && tried < MOST_TRIED; i++) {
            grouping.column = &body->columns.items[i];
            if (rank_of(grouping.column) != rank || i == key)
                continue;
            if (tried++ == 0) {
                const Integers order =
                    numbers_ranked(body->arena, grouping.time->values, body->rows);
                grouping.order = order.items;
                grouping.count = order.count;
                grouping.member_of = NEW_ARRAY(body->arena, int, body->rows);
            }
            if (!find_members(&grouping))
                continue;
            const bool many = grouping.members.count > MOST_GROUPS;
            if (many ? rank == 0 && grouping.column->content == CONTENT_WORDS &&
                           body_clock(body) >= 0
                     : separates_series(&grouping)) {
                take_groups(readings, &grouping);
                return;
            }
        }
    }
}
