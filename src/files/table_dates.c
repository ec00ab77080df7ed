/* Dates as days since the earliest, and times such as 1:30 as hours. 01/02/2024 has two readings,
 * so a column is read in each order of day, month and year, and its other cells rule orders out. */
#include "files/table_body.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_DATE = 48, CENTURY_PIVOT = 69 /* as in POSIX: 68 is 2068, and 69 is 1969 */ };

typedef enum { DAY_FIRST, MONTH_FIRST, YEAR_FIRST, DATE_ORDERS } DateOrder;

/* A date as it is written, with the order of its numbers still open. */
typedef struct {
    int numbers[3], digits[3], count;
    int month;    /* if it is named; otherwise 0 */
    char mark;    /* the first between its parts */
    double hours; /* NAN without a time of day */
    int clock_parts;
} WrittenDate;

static int read_digits(const char **at, int *digits)
{
    enum { MOST_DIGITS = 6 };
    int value = 0;
    for (*digits = 0; isdigit((unsigned char)**at) && *digits < MOST_DIGITS; ++*digits)
        value = 10 * value + *(*at)++ - '0';
    return value;
}

static bool skip(const char **at, const char *word)
{
    const char *start = *at + (**at == ' ');
    if (strncasecmp(start, word, strlen(word)) != 0)
        return false;
    *at = start + strlen(word);
    return true;
}

/* "Z", "UTC" or "+01:00", as hours ahead of Greenwich. */
static double read_zone(const char **at)
{
    if (skip(at, "Z") || skip(at, "UTC") || skip(at, "GMT"))
        return 0;
    const int sign = skip(at, "+") ? 1 : skip(at, "-") ? -1 : 0;
    if (!sign)
        return 0;
    int digits, hours = read_digits(at, &digits), minutes = 0;
    if (digits == 4) {
        minutes = hours % 100;
        hours /= 100;
    } else if (skip(at, ":")) {
        minutes = read_digits(at, &digits);
    }
    return sign * (hours + minutes / 60.0);
}

/* The whole of "8:30", "08:30:15.5" or "8:30 PM". After a date it may have a zone. */
static bool read_clock(const char *at, WrittenDate *date)
{
    int digits;
    double hours = read_digits(&at, &digits), unit = 1;
    for (date->clock_parts = 1; digits && *at == ':' && date->clock_parts < 3;) {
        at++;
        const int part = read_digits(&at, &digits);
        if (digits != 2 || part >= 60)
            return false;
        unit /= 60;
        hours += part * unit;
        date->clock_parts++;
    }
    if (date->clock_parts == 3 && *at == '.')
        for (at++; isdigit((unsigned char)*at); at++)
            hours += (*at - '0') * (unit /= 10);
    if (skip(&at, "AM"))
        hours = fmod(hours, 12);
    else if (skip(&at, "PM"))
        hours = fmod(hours, 12) + 12;
    date->hours = hours - (date->count ? read_zone(&at) : 0);
    return date->clock_parts >= 2 && !*at;
}

/* A month's name, or its first three letters or more, in one of five languages; or 0. */
static int month_named(const char *word, size_t length)
{
    static const char *const months[] = {"january janeiro enero janvier januar",
                                         "february fevereiro febrero février februar",
                                         "march março marzo mars märz mrz",
                                         "april abril avril",
                                         "may maio mayo mai",
                                         "june junho junio juin juni",
                                         "july julho julio juillet juli",
                                         "august agosto août",
                                         "september setembro septiembre septembre",
                                         "october outubro octubre octobre oktober",
                                         "november novembro noviembre novembre",
                                         "december dezembro diciembre décembre dezember"};
    for (int i = 0; i < COUNT_OF(months) && length >= 3; i++)
        for (const char *name = months[i]; name; name = strchr(name + 1, ' '))
            if (strncasecmp(name + (*name == ' '), word, length) == 0)
                return i + 1;
    return 0;
}

int cell_month(const char *cell)
{
    return month_named(cell, strcspn(cell, "."));
}

static bool read_word(const char **at, WrittenDate *date)
{
    static const char *const idle[] = {"T",   "de",  "of",  "st",  "nd",  "rd",  "th",
                                       "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    const char *word = *at;
    while (isalpha((unsigned char)**at) || (**at & 0x80))
        ++*at;
    const size_t length = *at - word;
    const int month = date->month ? 0 : month_named(word, length);
    if (month) {
        date->month = month;
        return true;
    }
    const bool weekday = length > 3 && strncasecmp(*at - 3, "day", 3) == 0;
    for (int i = 0; i < COUNT_OF(idle); i++)
        if (strlen(idle[i]) == (weekday ? 3 : length) &&
            strncasecmp(word, idle[i], strlen(idle[i])) == 0)
            return true;
    return false;
}

/* "1 days 02:00:00" from pandas, and "1.02:00:00" from plate readers, are lengths of time. */
static bool read_duration(const char *at, WrittenDate *date)
{
    int digits;
    const int days = read_digits(&at, &digits);
    if (!digits || !(skip(&at, "days") || skip(&at, "day") || skip(&at, ".")))
        return false;
    at += strspn(at, ", ");
    if (!read_clock(at, date) || date->clock_parts != 3)
        return false;
    date->hours += 24.0 * days;
    return true;
}

/* "1 h 30 min", "1h30" or "1h 30m 15s", as plate readers write lengths of time. */
static bool read_hours_and_minutes(const char *at, WrittenDate *date)
{
    static const char *const units[][2] = {{"hr", "h"}, {"min", "m"}, {"sec", "s"}};
    double hours = 0;
    int parts = 0;
    for (; parts < COUNT_OF(units) && *at; parts++) {
        int digits;
        at += *at == ' ';
        hours += read_digits(&at, &digits) / pow(60, parts);
        if (!digits || !(skip(&at, units[parts][0]) || skip(&at, units[parts][1]) || !*at))
            return false;
    }
    if (parts < 2 || *at)
        return false;
    *date = (WrittenDate){.hours = hours, .clock_parts = COUNT_OF(units)};
    return true;
}

static bool read_written(const char *at, WrittenDate *date)
{
    *date = (WrittenDate){.hours = NAN};
    if (strnlen(at, LONGEST_DATE + 1) > LONGEST_DATE || !strpbrk(at, "0123456789") ||
        !isalnum((unsigned char)*at))
        return false;
    if (strchr(at, ':') ? read_duration(at, date) : read_hours_and_minutes(at, date))
        return true;
    *date = (WrittenDate){.hours = NAN};
    while (*at) {
        const size_t digits = strspn(at, "0123456789");
        if (digits && at[digits] == ':')
            return read_clock(at, date);
        if (digits) {
            if (date->count == 3 || digits > 4)
                return false;
            date->numbers[date->count] = read_digits(&at, &date->digits[date->count]);
            date->count++;
        } else if (strchr("-/., ", *at)) {
            date->mark = date->mark ? date->mark : *at;
            at++;
        } else if (!read_word(&at, date)) {
            return false;
        }
    }
    return true;
}

double date_day_number(int year, int month, int day)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (year < 1 || month < 1 || month > 12 || day < 1 ||
        day > lengths[month - 1] + (month == 2 && leap))
        return NAN;
    /* Years start in March, so that a leap day comes last. */
    const int years = year - (month <= 2), months = (month + 9) % 12;
    const int days = 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5;
    return days + day - 1;
}

/* `year` and `day` are places among the numbers; a day of -1 is the first of the month. */
static double day_at(const WrittenDate *date, int year, int month, int day)
{
    int full = date->numbers[year];
    if (date->digits[year] == 2)
        full += full < CENTURY_PIVOT ? 2000 : 1900;
    else if (date->digits[year] != 4)
        return NAN;
    if (day >= 0 && date->digits[day] > 2)
        return NAN;
    const double part = isnan(date->hours) ? 0 : date->hours / 24;
    return date_day_number(full, month, day < 0 ? 1 : date->numbers[day]) + part;
}

/* NAN if the date cannot be read in that order. One with a single reading has it in every order. */
static double day_in_order(const WrittenDate *date, DateOrder order)
{
    const int *numbers = date->numbers;
    const bool year_leads = date->digits[0] == 4;
    if (date->month && date->count == 2)
        return day_at(date, year_leads ? 0 : 1, date->month, year_leads ? 1 : 0);
    if (date->month)
        return date->count == 1 && year_leads ? day_at(date, 0, date->month, -1) : NAN;
    if (date->mark == ',' || date->mark == ' ')
        return NAN;
    if (date->count == 2 && date->mark != '.' && (year_leads || date->digits[1] == 4))
        return day_at(date, year_leads ? 0 : 1, numbers[year_leads ? 1 : 0], -1);
    if (date->count != 3)
        return NAN;
    if (year_leads || (order == YEAR_FIRST && date->mark == '-'))
        return day_at(date, 0, numbers[1], 2);
    if (order == DAY_FIRST)
        return day_at(date, 2, numbers[1], 0);
    return order == MONTH_FIRST ? day_at(date, 2, numbers[0], 1) : NAN;
}

static bool is_clock(const WrittenDate *date)
{
    return date->count == 0 && !date->month && !isnan(date->hours);
}

bool cell_is_date(const char *cell)
{
    WrittenDate date;
    if (!read_written(cell, &date))
        return false;
    for (DateOrder order = 0; order < DATE_ORDERS; order++)
        if (!isnan(day_in_order(&date, order)))
            return true;
    return is_clock(&date);
}

/* A column read in one order. */
typedef struct {
    double *days;
    int failure; /* the first row that has no reading, or -1 */
    int turns;   /* how often it goes back in time */
    int first;   /* the row of the earliest */
    double span;
} Calendar;

static void measure(Calendar *calendar, int rows)
{
    double last = NAN, latest = NAN;
    int rises = 0, falls = 0;
    for (int row = 0; row < rows; row++) {
        const double day = calendar->days[row];
        if (isnan(day))
            continue;
        if (isnan(last) || day < calendar->days[calendar->first])
            calendar->first = row;
        rises += day > last;
        falls += day < last;
        latest = fmax(latest, day);
        last = day;
    }
    calendar->turns = rises < falls ? rises : falls;
    calendar->span = latest - calendar->days[calendar->first];
}

/* The order that a heading such as "date (dd/mm/yyyy)" or "fecha (dd/mm/aa)" states, or -1. */
static int stated_order(Arena *arena, const char *heading)
{
    const char *plain = heading_read(arena, heading).plain;
    if (strstr(plain, "yy mm dd") || strstr(plain, "ymd"))
        return YEAR_FIRST;
    if (strstr(plain, "dd mm") || strstr(plain, "tt mm") || strstr(plain, "jj mm") ||
        strstr(plain, "dmy") || strstr(plain, "d m y"))
        return DAY_FIRST;
    return strstr(plain, "mm dd") || strstr(plain, "mdy") || strstr(plain, "m d y") ? MONTH_FIRST
                                                                                    : -1;
}

static void count_from_first(const Body *body, BodyColumn *column, const Calendar *calendar)
{
    const double seconds = 86400, start = calendar->days[calendar->first];
    for (int row = 0; row < body->rows; row++) {
        /* A day's number is so large that it leaves its fraction rough. */
        const double days = calendar->days[row] - start;
        column->values[row] = round(days * seconds * 1000) / (seconds * 1000);
    }
    column->content = CONTENT_DATES;
    table_note(body->arena, &column->notes, false,
               "dates are read as days since the first, %s, so rates are per day",
               column->cells[calendar->first]);
}

/* The first row on which two readings disagree about the time since the start, or -1. */
static int find_difference(const Calendar *one, const Calendar *other, int rows)
{
    for (int row = 0; row < rows; row++)
        if (fabs((one->days[row] - one->days[one->first]) -
                 (other->days[row] - other->days[one->first])) > 0.5)
            return row;
    return -1;
}

static void note_order(const Body *body, BodyColumn *column, DateOrder order, int row)
{
    static const char *const orders[] = {"day/month/year", "month/day/year", "year-month-day"};
    table_note(body->arena, &column->notes, true,
               "day and month are in doubt: the date %s on line %d is read as %s; to settle it, "
               "write dates as 2024-03-31, or put (dd/mm/yyyy) or (mm/dd/yyyy) in the heading",
               column->cells[row], column_line(body, column, row), orders[order]);
}

/* Of the orders that explain every cell, the one that keeps the rows in order, or else the one that
 * keeps them closest together. If none does, the one that gets furthest. */
static DateOrder likeliest(const Calendar *calendars)
{
    DateOrder best = DAY_FIRST;
    for (DateOrder order = MONTH_FIRST; order < DATE_ORDERS; order++) {
        const Calendar *one = &calendars[order], *rival = &calendars[best];
        bool better =
            one->turns != rival->turns ? one->turns < rival->turns : one->span < rival->span;
        if (one->failure >= 0 || rival->failure >= 0)
            better = rival->failure >= 0 && (one->failure < 0 || one->failure > rival->failure);
        best = better ? order : best;
    }
    return best;
}

static void read_days(const Body *body, BodyColumn *column, int stated)
{
    Calendar calendars[DATE_ORDERS];
    for (DateOrder order = 0; order < DATE_ORDERS; order++)
        calendars[order] = (Calendar){NEW_ARRAY(body->arena, double, body->rows), .failure = -1};
    for (int row = 0; row < body->rows; row++) {
        WrittenDate date;
        const bool written = read_written(column->cells[row], &date);
        for (DateOrder order = 0; order < DATE_ORDERS; order++) {
            Calendar *calendar = &calendars[order];
            calendar->days[row] = written ? day_in_order(&date, order) : NAN;
            if (isnan(calendar->days[row]) && calendar->failure < 0 &&
                !cell_is_missing(column->cells[row]))
                calendar->failure = row;
        }
    }
    for (DateOrder order = 0; order < DATE_ORDERS; order++)
        measure(&calendars[order], body->rows);
    const DateOrder order = stated >= 0 ? (DateOrder)stated : likeliest(calendars);
    const Calendar *chosen = &calendars[order];
    if (chosen->failure >= 0) {
        column_fail(body, column, chosen->failure,
                    "'%.60s' is not a date in the form of the rest of its column: write dates as "
                    "2024-03-31",
                    column->cells[chosen->failure]);
        return;
    }
    count_from_first(body, column, chosen);
    for (DateOrder other = 0; other < DATE_ORDERS && stated < 0; other++) {
        const Calendar *rival = &calendars[other];
        const int row = rival->failure < 0 ? find_difference(chosen, rival, body->rows) : -1;
        if (row >= 0) {
            note_order(body, column, order, row);
            return;
        }
    }
}

static void read_hours(const Body *body, BodyColumn *column)
{
    int parts = 0, first = -1;
    for (int row = 0; row < body->rows; row++) {
        WrittenDate date;
        if (read_written(column->cells[row], &date) && is_clock(&date)) {
            column->values[row] = date.hours;
            parts = date.clock_parts > parts ? date.clock_parts : parts;
            first = first < 0 ? row : first;
        } else if (!cell_is_missing(column->cells[row]) && !column->fault) {
            column_fail(body, column, row,
                        "'%.60s' is not a time in the form of the rest of its column, such as 1:30",
                        column->cells[row]);
        }
    }
    const Heading heading = heading_read(body->arena, column->heading);
    const bool minutes = parts == 2 && !heading_says(&heading, " hh hour hr ") &&
                         !strstr(heading.plain, " h ") && heading_says(&heading, " ss min minute ");
    column->content = CONTENT_CLOCK;
    table_note(body->arena, &column->notes, false,
               minutes ? "times such as %s are read as minutes, so rates are per minute"
                       : "times such as %s are read as hours, so rates are per hour",
               column->cells[first]);
}

/* 2000-01, 2001-02 and 2002-03 are winters, and not months. */
static bool are_seasons(const Body *body, const BodyColumn *column)
{
    for (int row = 0; row < body->rows; row++) {
        WrittenDate date;
        if (!read_written(column->cells[row], &date) || date.count != 2 ||
            date.numbers[1] != (date.numbers[0] + 1) % 100)
            return false;
    }
    return body->rows > 1;
}

void body_read_dates(Body *body, BodyColumn *column)
{
    for (int row = 0; row < body->rows; row++)
        column->values[row] = NAN;
    int row = 0;
    while (!cell_is_date(column->cells[row]))
        row++;
    WrittenDate date;
    read_written(column->cells[row], &date);
    if (is_clock(&date))
        read_hours(body, column);
    else if (are_seasons(body, column))
        column_fail(body, column, row, "'%s' spans two years: give one of them",
                    column->cells[row]);
    else
        read_days(body, column, stated_order(body->arena, column->heading));
}

/* 20200323, or with `monthly` 202003, in the years that records come from; otherwise NAN. */
static double compact_day(const char *cell, bool monthly)
{
    enum { EARLIEST = 1600, LATEST = 2200 };
    const size_t length = strlen(cell);
    if (strspn(cell, "0123456789") != length || (length != 8 && !(monthly && length == 6)))
        return NAN;
    const int number = (int)strtol(cell, NULL, 10), full = length == 8 ? number : 100 * number + 1;
    const int year = full / 10000;
    return year >= EARLIEST && year <= LATEST ? date_day_number(year, full / 100 % 100, full % 100)
                                              : NAN;
}

bool body_read_compact_dates(Body *body, BodyColumn *column)
{
    const bool monthly = heading_says(&column->meaning, " date data month mes fecha datum ");
    int count = 0;
    for (int row = 0; row < body->rows; row++) {
        if (cell_is_missing(column->cells[row]))
            continue;
        if (isnan(compact_day(column->cells[row], monthly)))
            return false;
        count++;
    }
    if (count < 2)
        return false;
    Calendar calendar = {.days = NEW_ARRAY(body->arena, double, body->rows)};
    for (int row = 0; row < body->rows; row++)
        calendar.days[row] = compact_day(column->cells[row], monthly);
    measure(&calendar, body->rows);
    count_from_first(body, column, &calendar);
    return true;
}
