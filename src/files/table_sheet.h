/* A file cut into cells of text: the first step to a Table. Only the table reader includes this. */
#pragma once

#include "files/table.h"

typedef struct {
    char mark;  /* between cells */
    int blanks; /* if not 0, a tab or this many spaces stand for the mark */
} Separator;

typedef struct {
    int first, count; /* in Sheet.cells */
    int line;
    bool quoted; /* its first cell is */
} Record;

typedef struct {
    const char *path;
    Separator separator;
    Strings cells;        /* trimmed */
    LIST(Record) records; /* without comments and blank rows */
    const char *comment;  /* the last one above the first number, which may hold the headings */
} Spreadsheet;

bool sheet_split(Arena *arena, const char *path, const char *text, Separator separator,
                 Spreadsheet *sheet, Error *error);

/* "" beyond the end of the record. */
const char *sheet_cell(const Spreadsheet *sheet, int record, int column);

bool cell_is_missing(const char *cell);
bool cell_is_number(const char *cell); /* with either decimal mark */
bool cell_is_date(const char *cell);   /* or a time of day */
bool cell_is_worded(const char *cell); /* it starts with a letter */
