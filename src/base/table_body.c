/* What each column holds, and which of them is time. */
#include "base/table_body.h"

#include "base/name.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool cell_is_worded(const char *cell)
{
    return name_starts_with(text_next(&cell));
}

BodyColumn *body_add(Body *body, const char *heading, int place)
{
    Arena *arena = body->arena;
    LIST_PUSH(arena, body->columns,
              (BodyColumn){.heading = heading,
                           .meaning = heading_read(arena, heading_name(arena, heading)),
                           .place = place,
                           .cells = NEW_ARRAY(arena, const char *, body->rows)});
    return &LIST_LAST(body->columns);
}

bool column_has_values(const BodyColumn *column)
{
    return column->content <= CONTENT_CLOCK;
}

const char *column_title(const Body *body, const BodyColumn *column)
{
    if (!*column->heading)
        return arena_printf(body->arena, "column %d", column->place);
    return text_fit(body->arena, heading_name(body->arena, column->heading), TABLE_NAME_SHOWN);
}

int column_line(const Body *body, const BodyColumn *column, int row)
{
    return column->line ? column->line : body->lines[row];
}

void column_fail(const Body *body, BodyColumn *column, int row, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Error *fault = NEW(body->arena, Error);
    error_set(fault, body->sheet->path, column_line(body, column, row), "%s",
              arena_vprintf(body->arena, format, arguments));
    va_end(arguments);
    column->fault = fault;
}

/* A column with a few strange cells is still one of numbers, so that they are reported. So is a
 * first column of words that should have been time, or the second would pass for it. */
static Content content_of(const Body *body, const BodyColumn *column, bool leading)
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
    if (words > numbers + dates + others && !(leading && kind == HEADING_TIME))
        return CONTENT_WORDS;
    return numbers + dates + words + others > 0 || *column->heading ? CONTENT_NUMBERS
                                                                    : CONTENT_MARGIN;
}

static BodyColumn *find_content(const Body *body, Content content)
{
    for (int i = 0; i < body->columns.count; i++)
        if (body->columns.items[i].content == content && !body->columns.items[i].fault)
            return &body->columns.items[i];
    return NULL;
}

static bool is_within_a_day(const Body *body, const BodyColumn *column)
{
    for (int row = 0; row < body->rows; row++)
        if (column->values[row] >= 24)
            return false;
    return true;
}

/* Times of day that go back have passed midnight, but by how many days? Times that start at 0 have
 * been measured from the start, and go back for another series. */
static void refuse_midnight(const Body *body, BodyColumn *column)
{
    double last = NAN;
    int fall = -1;
    bool rises = false;
    for (int row = 0; row < body->rows; row++) {
        const double value = column->values[row];
        if (value == 0 && isnan(last))
            return;
        fall = fall < 0 && value < last ? row : fall;
        rises |= value > last;
        last = isnan(value) ? last : value;
    }
    if (fall >= 0 && rises)
        column_fail(body, column, fall,
                    "the time of day goes back to %s: add a column of dates, or give the hours "
                    "since the start",
                    column->cells[fall]);
}

/* A column of dates and one of times of day make one column of moments. */
static void join_times_to_dates(Body *body)
{
    BodyColumn *dates = find_content(body, CONTENT_DATES);
    BodyColumn *clock = find_content(body, CONTENT_CLOCK);
    if (!clock || !is_within_a_day(body, clock))
        return;
    if (!dates) {
        refuse_midnight(body, clock);
        return;
    }
    double day = NAN, start = NAN;
    for (int row = 0; row < body->rows; row++) {
        day = *dates->cells[row] ? dates->values[row] : day;
        dates->values[row] = day + clock->values[row] / 24;
        start = fmin(start, dates->values[row]);
    }
    for (int row = 0; row < body->rows; row++)
        dates->values[row] -= start;
    clock->content = CONTENT_UNUSED;
    table_note(body->arena, &dates->notes, false, "the times of day in '%s' are added to the dates",
               column_title(body, clock));
}

void body_read(Body *body)
{
    bool leading = true;
    for (int i = 0; i < body->columns.count; i++) {
        BodyColumn *column = &body->columns.items[i];
        if (column->content == CONTENT_UNUSED)
            continue;
        column->content = content_of(body, column, leading);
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
    join_times_to_dates(body);
    body_fill_times(body);
}

typedef struct {
    double value;
    int row;
} RankedRow;

static int by_value(const void *left, const void *right)
{
    const RankedRow *a = left, *b = right;
    return a->value != b->value ? (a->value > b->value) - (a->value < b->value) : a->row - b->row;
}

int *body_order(const Body *body, const double *values, int *count)
{
    Arena *scratch = arena_new();
    RankedRow *ranked = NEW_ARRAY(scratch, RankedRow, body->rows);
    *count = 0;
    for (int row = 0; row < body->rows; row++)
        if (!isnan(values[row]))
            ranked[(*count)++] = (RankedRow){values[row], row};
    qsort(ranked, *count, sizeof *ranked, by_value);
    int *rows = NEW_ARRAY(body->arena, int, *count);
    for (int i = 0; i < *count; i++)
        rows[i] = ranked[i].row;
    arena_free(scratch);
    return rows;
}

static bool never_falls(const Body *body, const double *values)
{
    for (int row = 1; row < body->rows; row++)
        if (values[row] < values[row - 1])
            return false;
    return true;
}

/* Whether `later` is a straight function of `dates`, as "day" is beside "date". */
static bool keeps_step(const Body *body, const double *dates, const double *later)
{
    const double slack = 0.02; /* of the whole span: months differ in length, and people round */
    int lo = -1, hi = -1;
    for (int row = 0; row < body->rows; row++) {
        if (isnan(dates[row] + later[row]))
            continue;
        lo = lo < 0 || dates[row] < dates[lo] ? row : lo;
        hi = hi < 0 || dates[row] > dates[hi] ? row : hi;
    }
    if (lo < 0 || !(later[hi] > later[lo]))
        return false;
    for (int row = 0; row < body->rows; row++)
        if (fabs((dates[row] - dates[lo]) / (dates[hi] - dates[lo]) -
                 (later[row] - later[lo]) / (later[hi] - later[lo])) > slack)
            return false;
    return true;
}

/* Whether `later` tells more moments apart than `first` and never goes against it, as the hours
 * since the start do beside the day. The month beside the year does go against it. */
static bool is_finer(const Body *body, const double *first, const double *later)
{
    int count;
    const int *rows = body_order(body, later, &count);
    bool finer = false;
    for (int i = 1; i < count; i++) {
        const double step = first[rows[i]] - first[rows[i - 1]];
        const bool tied = later[rows[i]] == later[rows[i - 1]];
        if (step < 0 || (tied && step > 0))
            return false;
        finer |= !tied && step == 0;
    }
    return finer;
}

static bool is_better_clock(const Body *body, const BodyColumn *first, const BodyColumn *later)
{
    if (later->content == CONTENT_NUMBERS && !later->meaning.pure)
        return false;
    return is_finer(body, first->values, later->values) ||
           (first->content == CONTENT_DATES && keeps_step(body, first->values, later->values));
}

int body_clock(const Body *body)
{
    enum { MOST_COMPARED = 4 };
    int clock = -1, compared = 0;
    bool leading = true;
    for (int i = 0; i < body->columns.count && compared < MOST_COMPARED; i++) {
        const BodyColumn *column = &body->columns.items[i];
        if (!column_has_values(column))
            continue;
        if (strcmp(column->name ? column->name : column->heading, "t") == 0)
            return i;
        const bool named = column->meaning.kind == HEADING_TIME &&
                           (leading || column->meaning.pure || never_falls(body, column->values));
        leading = false;
        if (!named && column->content == CONTENT_NUMBERS)
            continue;
        compared++;
        if (clock < 0 || is_better_clock(body, &body->columns.items[clock], column))
            clock = i;
    }
    return clock;
}

int body_key(const Body *body)
{
    const int clock = body_clock(body);
    for (int i = 0; i < body->columns.count && clock < 0; i++)
        if (column_has_values(&body->columns.items[i]))
            return i;
    return clock;
}

/* A blank here and there is a gap. Blanks under most times are those of merged cells. */
void body_fill_times(Body *body)
{
    const int key = body_key(body);
    BodyColumn *column = key < 0 ? NULL : &body->columns.items[key];
    if (!column || !column->cells || isnan(column->values[0]))
        return;
    int times = 0, followed = 0, first_run = -1, first_blank = -1;
    bool regular = true;
    for (int row = 0, end; row < body->rows; row = end) {
        for (end = row + 1; end < body->rows && !*column->cells[end] && isnan(column->values[end]);)
            end++;
        times++;
        followed += end - row > 1;
        first_blank = first_blank < 0 && end - row > 1 ? row + 1 : first_blank;
        first_run = first_run < 0 ? end - row : first_run;
        regular = regular && end - row == first_run;
    }
    if (followed < 2 || 2 * followed < times)
        return;
    for (int row = 1; row < body->rows; row++)
        if (!*column->cells[row] && isnan(column->values[row]))
            column->values[row] = column->values[row - 1];
    table_note(body->arena, &column->notes, !regular,
               regular ? "rows with a blank '%s', such as line %d, are replicates of the row above"
                       : "rows with a blank '%s', such as line %d, are taken for replicates of the "
                         "row above: fill in the blanks to settle it",
               column_title(body, column), column_line(body, column, first_blank));
}
