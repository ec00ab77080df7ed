/* Tables of numbers: CSV, TSV or columns of text, as spreadsheets save them (docs/tables.md).
 *
 * Whatever the file's layout, time runs down a Table and each series has a column. */
#pragma once

#include "files/heading.h"

enum {
    TABLE_MAX_COLUMNS = 256,
    TABLE_MAX_ACROSS = 16384, /* columns in a file whose times run across */
    TABLE_MAX_CELLS = 2000000,
    TABLE_NAME_SHOWN = 30 /* cells of a heading that a message repeats */
};

/* A sentence on how a file was read. */
typedef struct {
    const char *text;
    bool doubt; /* a guess that could change the answer; the text says how to settle it */
} TableNote;

typedef LIST(TableNote) TableNotes;

typedef struct {
    Heading heading;        /* what its name says */
    bool nameless;          /* the file gives it no heading */
    TableNotes notes;       /* of interest only if the column is used */
    const double *unjoined; /* NULL, or the years as they were before the months were added in */
    bool joined;            /* it is such months */
} TableColumn;

/* A column of words that sorts the rows into groups, as "species" does in a long layout. */
typedef struct {
    const char *name; /* NULL if there is none */
    HeadingKind kind;
    const char *members;        /* "aurelia and caudatum" */
    const struct Table *spread; /* the same data with a column for each group, or NULL */
} TableGroups;

typedef struct Table {
    const char *path;
    int columns, rows;     /* at least 2 and 1; columns of words are left out */
    const char **names;    /* one per column: its heading without the unit, or "column 2" */
    const char **headings; /* the same with the unit */
    double *cells;         /* row by row; NAN where a cell is missing */
    int *lines;            /* the file's line for each row */

    TableColumn *about; /* one per column */
    int clock;          /* the column that its heading or its dates show to be time, or -1 */
    TableNotes notes;
    TableGroups groups;
    bool words_first; /* the file starts with a column of words, so the first here may be no time */
    bool named;       /* the user chose the names */
    bool reshaped;    /* its columns are not the file's: they come from a long or a wide layout */
    Span mention;     /* its name in a lesson; empty on the command line */
} Table;

/* NULL, with the line and the cause, for whatever cannot be read. */
Table *table_read(Arena *arena, const char *path, Error *error);

/* The same under other names: "t, -, N" in order, with "-" for a column to leave out, or
 * "t = hour, N = count". If `names.start` is NULL the file's headings stay. */
Table *table_read_as(Arena *arena, const char *path, Span names, Error *error);
Table *table_parse_as(Arena *arena, const char *path, const char *text, Span names, Error *error);

/* Both count from 0. */
double table_cell(const Table *table, int row, int column);

/* What a user types to give each column its role, or NULL for none: "--columns t,-,N", or for a
 * lesson's table "data = yeast: t,-,N". */
const char *table_naming(Arena *arena, const Table *table, const char *const *roles);

/* "hour, yeast and temp" for a message: long names and long lists are cut short. */
const char *table_list(Arena *arena, Strings names);

void table_note(Arena *arena, TableNotes *notes, bool doubt, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* `text` as one CSV field that a spreadsheet shows as text, never as a formula. */
const char *table_field(Arena *arena, const char *text);
