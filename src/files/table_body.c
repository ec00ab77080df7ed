/* What each column holds, and which of them is time. */
#include "files/table_body.h"

#include <string.h>

/* A column with a few strange cells is still one of numbers, so that they are reported. */
static Content content_of(const Body *body, const BodyColumn *column)
{
    int numbers = 0, dates = 0, words = 0, others = 0;
    for (int row = 0; row < body->rows; row++) {
        const char *cell = column->cells[row];
        if (cell_is_missing(cell))
            continue;
        if (cell_is_number(cell))
            numbers++;
        else if (cell_is_date(cell))
            dates++;
        else if (cell_is_worded(cell))
            words++;
        else
            others++;
    }
    const HeadingKind kind = column->meaning.kind;
    if (kind == HEADING_REMARK && dates + words + others > 0)
        return CONTENT_WORDS;
    if (dates > numbers + words + others)
        return CONTENT_DATES;
    if (heading_is_label(&column->meaning) && words + others > 0)
        return CONTENT_WORDS;
    if (words > numbers + dates + others)
        return CONTENT_WORDS;
    return numbers + dates + words + others > 0 || *column->heading ? CONTENT_NUMBERS
                                                                    : CONTENT_MARGIN;
}

static bool has_other_time(const Body *body, const BodyColumn *column)
{
    for (int i = 0; i < body->columns.count; i++) {
        const BodyColumn *other = &body->columns.items[i];
        if (other != column && other->content != CONTENT_UNUSED &&
            (other->meaning.kind == HEADING_TIME || cell_is_date(other->cells[0])))
            return true;
    }
    return false;
}

/* "Day 3" or "24 h" all down a column lose their words, if these are all one unit of time. */
static void drop_unit_of_time(const Body *body, BodyColumn *column)
{
    WordedTime first, cut;
    if (!cell_cut_time(body->arena, column->cells[0], &first) || first.dated ||
        !cell_is_unit_of_time(body->arena,
                              arena_printf(body->arena, "%s %s", first.before, first.after)))
        return;
    /* S1, S2 and D1, D2 are more often samples than seconds and days. */
    const bool unsaid = column->meaning.kind != HEADING_TIME;
    const bool lettered = strlen(first.before) == 1;
    if (unsaid && (has_other_time(body, column) || (lettered && !strchr("dD", *first.before))))
        return;
    const char **numbers = NEW_ARRAY(body->arena, const char *, body->rows);
    for (int row = 0; row < body->rows; row++) {
        numbers[row] = column->cells[row];
        if (cell_is_missing(numbers[row]))
            continue;
        if (!cell_cut_time(body->arena, numbers[row], &cut) || !cell_same_unit(&cut, &first))
            return;
        numbers[row] = cut.time;
    }
    if (unsaid && lettered)
        table_note(
            body->arena, &column->notes, true,
            "'%s' and the cells below it are read as days: if they are, head the column 'day'",
            column->cells[0]);
    column->cells = numbers;
    if (unsaid)
        column->meaning = heading_read(body->arena, "time");
}

/* A first column of words that should have been time is read as numbers, and so refused, or the
 * second would pass for it. */
static void demand_time(Body *body, BodyColumn *column)
{
    const Heading cell = heading_read(body->arena, column->cells[0]);
    body->words_first = true;
    for (int i = 0; i < body->columns.count; i++) {
        const BodyColumn *other = &body->columns.items[i];
        if (column_has_values(other) &&
            (other->content != CONTENT_NUMBERS || other->meaning.kind == HEADING_TIME))
            return;
    }
    if (column->meaning.kind == HEADING_TIME ||
        (!heading_is_label(&column->meaning) &&
         (heading_has(&cell, HEADING_TIME) || cell_month(column->cells[0])))) {
        column->content = CONTENT_NUMBERS;
        column->meaning = heading_read(body->arena, "time");
    }
}

static void settle_contents(Body *body)
{
    BodyColumn *first = NULL;
    for (int i = 0; i < body->columns.count; i++) {
        BodyColumn *column = &body->columns.items[i];
        if (column->content == CONTENT_UNUSED)
            continue;
        if (!first || (column->meaning.kind == HEADING_TIME && !cell_is_worded(column->cells[0])))
            drop_unit_of_time(body, column);
        column->content = content_of(body, column);
        first = first || column->content == CONTENT_MARGIN ? first : column;
    }
    if (first && first->content == CONTENT_WORDS)
        demand_time(body, first);
}

static bool is_statistic(Arena *arena, const char *cell)
{
    if (!cell_is_worded(cell))
        return false;
    const Heading label = heading_read(arena, cell);
    return label.pure && (label.kind == HEADING_MEAN || label.kind == HEADING_SPREAD);
}

/* Among replicates 1, 2 and 3, the rows "Mean" and "SD" are no further ones. */
static void drop_statistics(Body *body, const BodyColumn *labels)
{
    if (labels->meaning.kind != HEADING_REPLICATE || is_statistic(body->arena, labels->cells[0]))
        return;
    Arena *scratch = arena_new();
    const int rows = body->rows;
    body->rows = 0;
    for (int row = 0; row < rows; row++) {
        if (is_statistic(scratch, labels->cells[row])) {
            if (body->rows == row)
                table_note(body->arena, &body->notes, false,
                           "rows such as '%s' on line %d are no observations, and are left out",
                           labels->cells[row], body->lines[row]);
            continue;
        }
        for (int i = 0; i < body->columns.count; i++)
            body->columns.items[i].cells[body->rows] = body->columns.items[i].cells[row];
        body->lines[body->rows++] = body->lines[row];
    }
    arena_free(scratch);
}

void body_read(Body *body)
{
    for (int i = 0; i < body->columns.count && !body->reshaped; i++)
        drop_statistics(body, &body->columns.items[i]);
    settle_contents(body);
    bool leading = true;
    for (int i = 0; i < body->columns.count; i++) {
        BodyColumn *column = &body->columns.items[i];
        if (!column_has_values(column))
            continue;
        column->values = NEW_ARRAY(body->arena, double, body->rows);
        if (column->content == CONTENT_DATES)
            body_read_dates(body, column);
        else if (leading || column->meaning.kind == HEADING_TIME ||
                 strcmp(column->meaning.stem, "data") == 0)
            body_read_compact_dates(body, column);
        leading = false;
    }
    body_read_numbers(body);
    body_fill_times(body);
    body_join_times(body);
    for (int i = 0; i < body->columns.count; i++)
        if (body->columns.items[i].content == CONTENT_NUMBERS &&
            body->columns.items[i].meaning.kind == HEADING_TIME)
            body_doubt_times(body, &body->columns.items[i]);
}
