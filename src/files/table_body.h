/* The columns of a sheet, on their way to a Table. Only the table reader includes this.
 *
 *   table_layout.c   finds the rows of data among titles and notes
 *   table_wide.c     turns times that run across into a column
 *   table_body.c     tells numbers from dates and words
 *   table_time.c     finds the time, and joins it if it is in several columns
 *   table_time_doubts.c   tells of times that may not be the plain numbers they seem
 *   table_numbers.c, table_dates.c   read a column's cells, each of them through table_cells.c
 *   table_long.c     gives each group of rows its own column
 *   table_choice.c   picks the columns, as the user names them */
#pragma once

#include "files/table_sheet.h"

enum { LIKENESS_MOST = 200 };

/* Where the table lies in its sheet. */
typedef struct {
    const Spreadsheet *sheet;
    int first, end;     /* the records with data */
    int width;          /* cells in each of them */
    int heading, units; /* records, or -1 */
    bool row_names;     /* as R writes them: a first cell in each row, but none in the heading */
} SheetLayout;

typedef enum {
    CONTENT_NUMBERS,
    CONTENT_DATES,
    CONTENT_CLOCK, /* 1:30 */
    CONTENT_WORDS,
    CONTENT_UNUSED, /* row numbers, or times of day that have joined their dates */
    CONTENT_MARGIN
} Content;

typedef struct {
    const char *heading; /* with its unit; "" if there is none */
    const char *name;    /* the user's, or NULL */
    Heading meaning;
    int place;          /* in the file, from 1 */
    int line;           /* if it lies along one line of the file; otherwise 0 */
    const char **cells; /* NULL in a column that was put together from others */
    Content content;
    double *values;         /* NULL for words */
    const Error *fault;     /* why it cannot be used, or NULL */
    const double *unjoined; /* its own values, if parts of the time in other columns are added in */
    bool joined;            /* it is such a part */
    TableNotes notes;
} BodyColumn;

typedef struct {
    Arena *arena;
    const Spreadsheet *sheet;
    LIST(BodyColumn) columns;
    int rows;
    int *lines;
    bool reshaped;
    bool words_first; /* as Table.words_first */
    TableNotes notes;
} Body;

/* A time such as "day 2", "24 h" or "X1990", cut round its number. */
typedef struct {
    const char *before, *time, *after;
    bool dated;
} WordedTime;

/* The ways to see one sheet. Each is NULL if it does not apply, but never both of the first two. */
typedef struct {
    Body *tall; /* as the file has it */
    Body *wide;
    Body *spread; /* `tall` with a column for each of `groups` */
    TableGroups groups;
    const Error *unspread; /* why groups that must be kept apart cannot be, or NULL */
} Readings;

/* `*likeness` counts the rows that look like data, also on failure, so that the error of the
 * likeliest separator can be the one reported. */
bool layout_find(const Spreadsheet *sheet, SheetLayout *layout, int *likeness, Error *error);

/* Both give text still to be read, or NULL on failure. `*wide` stays NULL if times do not run
 * across. */
Body *layout_tall(Arena *arena, SheetLayout layout, Error *error);
bool layout_wide(Arena *arena, const SheetLayout *layout, Body **wide, Error *error);

/* Adds a column whose cells are still to be filled in. */
BodyColumn *body_add(Body *body, const char *heading, int place);

/* Settles each column's content and values. A cell that cannot be read is its column's fault. */
void body_read(Body *body);
void body_read_numbers(Body *body);
void body_read_dates(Body *body, BodyColumn *column);
bool body_read_compact_dates(Body *body, BodyColumn *column); /* 20200323, if they all are */

void body_join_times(Body *body);
void body_doubt_times(const Body *body, BodyColumn *column);

double cell_number(const char *cell, char decimal); /* with that decimal mark; NAN if it is none */
size_t cell_count_digits(const char *text);         /* at its start */
bool cell_is_vaguely_missing(const char *cell);     /* it may mean something else too */

/* The sign in "12 ± 3", with what follows it in `*spread`; or NULL. */
const char *cell_find_plus_minus(const char *cell, const char **spread);

bool cell_cut_time(Arena *arena, const char *cell, WordedTime *cut);
bool cell_is_unit_of_time(Arena *arena, const char *text);
bool cell_same_unit(const WordedTime *one, const WordedTime *other);
int cell_month(const char *cell); /* 1 for "Jan" or "janeiro"; 0 for no month */

/* Days since 1 March of the year 0 in the Gregorian calendar, or NAN if there is no such day. */
double date_day_number(int year, int month, int day);

bool column_has_values(const BodyColumn *column);
const char *column_title(const Body *body, const BodyColumn *column); /* for a message */
int column_line(const Body *body, const BodyColumn *column, int row);
void column_fail(const Body *body, BodyColumn *column, int row, const char *format, ...)
    PRINTF_LIKE(4, 5);

int body_clock(const Body *body); /* as Table.clock */
int body_key(const Body *body);   /* the same, or else the first column with values, or -1 */

/* Gives rows whose time is blank that of the row above, if they look like its replicates. */
void body_fill_times(Body *body);

/* Looks for groups in `readings->tall`. */
void readings_find_groups(Readings *readings);

/* The table in `arena`, or NULL. */
Table *readings_table(Arena *arena, const Readings *readings, Span names, Error *error);
