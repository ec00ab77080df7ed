/* Times that can be read as plain numbers, but whose steps may not be those of time. */
#include "files/table_body.h"

#include <math.h>
#include <string.h>

enum { FEWEST_FOR_A_PATTERN = 4 };

/* 200323, 23032020, the week 202012 or 23.03. A spreadsheet's own day numbers, of five digits, are
 * sound. */
static bool look_like_dates(const Body *body, const BodyColumn *column)
{
    const double longest_sound = 99999;
    bool all = heading_says(&column->meaning, " date datum fecha week epiweek semana ");
    for (int row = 0; row < body->rows && all; row++) {
        const double value = column->values[row];
        const char *mark = strpbrk(column->cells[row], ".,");
        const bool day_and_month = mark && value < 32 && strlen(mark) == 3;
        all = isnan(value) || value > longest_sound || day_and_month;
    }
    return all;
}

/* 0930 and 9.30: with a leading zero, or evenly spaced only if the hour has sixty minutes. */
static bool look_like_times_of_day(const Body *body, const BodyColumn *column)
{
    const char *heading = heading_read(body->arena, column->heading).plain;
    if (strstr(heading, "h mm") || strstr(heading, "hmm"))
        return true;
    const double scale = strpbrk(column->cells[0], ".,") ? 100 : 1;
    bool padded = false, even = true, skips = false;
    double last = NAN, step = NAN;
    for (int row = 0; row < body->rows; row++) {
        const double digits = round(scale * column->values[row]);
        if (!(digits >= 0 && digits <= 2400 && fmod(digits, 100) < 60))
            return false;
        const double minutes = 60 * floor(digits / 100) + fmod(digits, 100);
        padded |= *column->cells[row] == '0' && cell_count_digits(column->cells[row]) == 4;
        if (row > 0 && minutes != last) {
            step = isnan(step) ? minutes - last : step;
            even = even && minutes - last == step;
            skips |= fmod(step, 60) != 0 && floor(minutes / 60) != floor(last / 60);
        }
        last = minutes;
    }
    return padded || (even && skips && body->rows >= FEWEST_FOR_A_PATTERN);
}

/* The row at which weeks 51, 52, 1, 2 or the years 98, 99, 0, 1 start again; or -1. */
static int find_wrap(const Body *body, const BodyColumn *column)
{
    const double *values = column->values;
    int wrap = -1;
    for (int row = 1; row < body->rows; row++) {
        if (isnan(values[row]) || (values[row] < values[row - 1] && wrap >= 0))
            return -1;
        wrap = values[row] < values[row - 1] ? row : wrap;
    }
    return body->rows >= FEWEST_FOR_A_PATTERN && values[body->rows - 1] < values[0] ? wrap : -1;
}

void body_doubt_times(const Body *body, BodyColumn *column)
{
    if (column->unjoined || column->fault || isnan(column->values[0]))
        return;
    const int wrap = find_wrap(body, column);
    if (look_like_dates(body, column) || look_like_times_of_day(body, column))
        table_note(
            body->arena, &column->notes, true,
            "'%s' on line %d and the times after it are read as plain numbers: write a date as "
            "2024-03-31 and a time of day as 8:30, or if they are numbers head the column 't'",
            column->cells[0], column_line(body, column, 0));
    else if (wrap >= 0)
        table_note(body->arena, &column->notes, true,
                   "the time goes back from %s to %s on line %d, and the rows from there on are "
                   "taken to come first: if the count starts again, as in a new year, give dates "
                   "or count on; if not, put the rows in order",
                   column->cells[wrap - 1], column->cells[wrap], column_line(body, column, wrap));
}
