/* Which column is time, and how it is put together from dates, times of day and blanks. */
#include "files/table_body.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_TIME = 60 };

bool cell_cut_time(Arena *arena, const char *cell, WordedTime *cut)
{
    *cut = (WordedTime){"", cell, "", false};
    if (cell_is_number(cell))
        return true;
    /* R puts X before a heading that starts with a digit, and turns its dashes into points. */
    cut->time = cell + (*cell == 'X');
    cut->dated = !cell_is_number(cut->time) && cell_is_date(cut->time);
    if (cut->dated)
        return true;
    const size_t start = strcspn(cell, "0123456789");
    size_t end = start + strspn(cell + start, "0123456789.,");
    while (end > start && !isdigit((unsigned char)cell[end - 1]))
        end--;
    if (end == start || strnlen(cell, LONGEST_TIME + 1) > LONGEST_TIME)
        return false;
    /* The World Bank writes "1990 [YR1990]". */
    const char *after = strncmp(cell + end, " [YR", 4) == 0 ? "" : cell + end;
    *cut = (WordedTime){arena_text(arena, cell, start),
                        arena_text(arena, cell + start, end - start), after, false};
    return cell_is_number(cut->time);
}

bool cell_is_unit_of_time(Arena *arena, const char *text)
{
    const Heading unit = heading_read(arena, text);
    return (unit.kind == HEADING_TIME && unit.pure) || heading_word_is_in(unit.plain, " h d s ");
}

/* "day" and "days" are one unit. */
bool cell_same_unit(const WordedTime *one, const WordedTime *other)
{
    const char *after = one->after + (*one->after == ' ');
    const char *rival = other->after + (*other->after == ' ');
    return one->dated == other->dated && strcasecmp(one->before, other->before) == 0 &&
           strncasecmp(after, rival, 2) == 0;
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

static void begin_joining(const Body *body, BodyColumn *column)
{
    if (!column->unjoined)
        column->unjoined = arena_copy(body->arena, column->values, body->rows, sizeof(double));
}

static bool varies(const Body *body, const BodyColumn *column)
{
    for (int row = 1; row < body->rows; row++)
        if (islessgreater(column->values[row], column->values[0]))
            return true;
    return false;
}

/* Times of day make moments of the dates, or of the numbered days, beside them. */
static void join_times_of_day(Body *body, BodyColumn *days)
{
    BodyColumn *clock = find_content(body, CONTENT_CLOCK);
    if (!clock || !is_within_a_day(body, clock))
        return;
    const bool dated = days && days->content == CONTENT_DATES;
    if (!dated && !(days && varies(body, days) && varies(body, clock))) {
        refuse_midnight(body, clock);
        return;
    }
    if (!dated)
        begin_joining(body, days);
    double day = NAN, start = NAN;
    for (int row = 0; row < body->rows; row++) {
        day = *days->cells[row] ? days->values[row] : day;
        days->values[row] = day + clock->values[row] / 24;
        start = fmin(start, days->values[row]);
    }
    for (int row = 0; row < body->rows && dated; row++)
        days->values[row] -= start;
    clock->content = CONTENT_UNUSED;
    table_note(body->arena, &days->notes, false,
               dated ? "the times of day in '%s' are added to the dates"
                     : "the times of day in '%s' are added to the days, as fractions",
               column_title(body, clock));
}

typedef enum {
    PART_YEAR,
    PART_MONTH,
    PART_DAY,
    PART_HOUR,
    PART_MINUTE,
    PART_QUARTER,
    TIME_PARTS
} TimePart;

static const struct {
    const char *words;
    double least, most; /* as a part of the unit above */
} time_parts[TIME_PARTS] = {
    {" year yr ano annee jahr anno jaar ", 1, 9999},
    {" month mes mois monat mese ", 1, 12},
    {" day dia jour tag giorno dag ", 1, 31},
    {" hour hr hora heure stunde ora uur ", 0, 23},
    {" minute min minuto ", 0, 59},
    {" quarter trimestre quartal ", 1, 4},
};

static bool is_part_of_unit(const Body *body, const BodyColumn *column, TimePart part)
{
    for (int row = 0; column && row < body->rows; row++) {
        const double value = column->values[row];
        if (!(value >= time_parts[part].least && value <= time_parts[part].most) ||
            value != floor(value))
            return false;
    }
    return column;
}

/* Months in words get their numbers, for the sake of the year beside them. */
static bool number_months(const Body *body, BodyColumn *column)
{
    for (int row = 0; row < body->rows; row++)
        if (!cell_month(column->cells[row]))
            return false;
    column->values = NEW_ARRAY(body->arena, double, body->rows);
    for (int row = 0; row < body->rows; row++)
        column->values[row] = cell_month(column->cells[row]);
    return true;
}

static BodyColumn *find_part(const Body *body, TimePart part)
{
    for (int i = 0; i < body->columns.count; i++) {
        BodyColumn *column = &body->columns.items[i];
        if (column->meaning.kind != HEADING_TIME || column->meaning.words.count != 1 ||
            !heading_says(&column->meaning, time_parts[part].words) || column->fault)
            continue;
        if (column->content == CONTENT_NUMBERS ||
            (part == PART_MONTH && column->content == CONTENT_WORDS && number_months(body, column)))
            return column;
    }
    return NULL;
}

/* Whether the unit moves on somewhere, and somewhere else stays while its part moves on. */
static bool needs_part(const Body *body, const BodyColumn *unit, const BodyColumn *part)
{
    bool moves = false, stays = false;
    for (int row = 1; row < body->rows; row++) {
        const bool same = unit->values[row] == unit->values[row - 1];
        moves |= !same;
        stays |= same && part->values[row] != part->values[row - 1];
    }
    return moves && stays;
}

/* Adds `part`, of which `per_unit` make one, to `unit`. */
static void add_part(const Body *body, BodyColumn *unit, BodyColumn *part, TimePart kind,
                     double per_unit)
{
    if (!unit || !is_part_of_unit(body, part, kind) || !needs_part(body, unit, part))
        return;
    begin_joining(body, unit);
    for (int row = 0; row < body->rows; row++)
        unit->values[row] += (part->values[row] - time_parts[kind].least) / per_unit;
    part->joined = true;
    part->content = part->content == CONTENT_WORDS ? CONTENT_UNUSED : part->content;
    table_note(body->arena, &unit->notes, false, "'%s' is added to '%s', as a fraction",
               column_title(body, part), column_title(body, unit));
}

/* Year, month and day become days since the first, in the column of days. */
static bool join_calendar(const Body *body, BodyColumn *const *parts)
{
    BodyColumn *year = parts[PART_YEAR], *month = parts[PART_MONTH], *day = parts[PART_DAY];
    for (TimePart part = PART_YEAR; part <= PART_DAY; part++)
        if (!is_part_of_unit(body, parts[part], part))
            return false;
    if (!needs_part(body, year, month) && !needs_part(body, month, day) &&
        (year->values[0] != year->values[body->rows - 1] ||
         month->values[0] == month->values[body->rows - 1]))
        return false;
    double *days = NEW_ARRAY(body->arena, double, body->rows), start = INFINITY;
    for (int row = 0; row < body->rows; row++) {
        days[row] =
            date_day_number((int)year->values[row], (int)month->values[row], (int)day->values[row]);
        if (isnan(days[row]))
            return false;
        start = fmin(start, days[row]);
    }
    begin_joining(body, day);
    for (int row = 0; row < body->rows; row++)
        day->values[row] = days[row] - start;
    year->joined = month->joined = true;
    month->content = month->content == CONTENT_WORDS ? CONTENT_UNUSED : month->content;
    table_note(body->arena, &day->notes, false,
               "'%s', '%s' and '%s' are read as days since the first date, so rates are per day",
               column_title(body, year), column_title(body, month), column_title(body, day));
    return true;
}

void body_join_times(Body *body)
{
    BodyColumn *parts[TIME_PARTS], *dates = find_content(body, CONTENT_DATES);
    for (TimePart part = 0; part < TIME_PARTS; part++)
        parts[part] = find_part(body, part);
    if (!dates && !join_calendar(body, parts) && !parts[PART_DAY])
        add_part(body, parts[PART_YEAR], parts[PART_MONTH], PART_MONTH, 12);
    if (!dates && !parts[PART_DAY] && !parts[PART_MONTH])
        add_part(body, parts[PART_YEAR], parts[PART_QUARTER], PART_QUARTER, 4);
    BodyColumn *days = dates ? dates : parts[PART_DAY];
    join_times_of_day(body, days);
    add_part(body, days, parts[PART_HOUR], PART_HOUR, 24);
    if (days && days->unjoined)
        add_part(body, days, parts[PART_MINUTE], PART_MINUTE, 24 * 60);
    else
        add_part(body, parts[PART_HOUR], parts[PART_MINUTE], PART_MINUTE, 60);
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
    const Integers order = numbers_ranked(body->arena, later, body->rows);
    const int *rows = order.items;
    bool finer = false;
    for (int i = 1; i < order.count; i++) {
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
    /* Sampling occasions are numbered evenly, however they were spaced. */
    if (heading_says(&first->meaning, " timepoint point step ") &&
        first->content == CONTENT_NUMBERS && never_falls(body, later->values) &&
        later->values[0] < later->values[body->rows - 1])
        return true;
    return is_finer(body, first->values, later->values) ||
           (first->content == CONTENT_DATES && keeps_step(body, first->values, later->values));
}

int body_clock(const Body *body)
{
    enum { MOST_COMPARED = 4 };
    int clock = -1, compared = 0;
    bool leading = true;
    for (int i = 0; i < body->columns.count; i++) {
        const BodyColumn *column = &body->columns.items[i];
        if (!column_has_values(column))
            continue;
        if (strcmp(column->name ? column->name : column->heading, "t") == 0 ||
            (column->unjoined && !column->name))
            return i;
        const bool named = column->meaning.kind == HEADING_TIME &&
                           (leading || column->meaning.pure || never_falls(body, column->values));
        leading = false;
        if ((!named && column->content == CONTENT_NUMBERS) || compared++ >= MOST_COMPARED)
            continue;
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
