/* Cells as numbers. "1,234" and "1.234" each have two readings, so every cell is read with both
 * decimal marks, and those that only one mark explains decide for the rest. */
#include "files/table_body.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef enum { DECIMAL_POINT = 1, DECIMAL_COMMA = 2, DECIMAL_BOTH = 3 } Decimal;

/* What the cells of a column, or of a table, show. */
typedef struct {
    unsigned marks; /* Decimals */
    bool hundreds;  /* a bare 950, beside which 1.020 may well be a thousand and twenty */
    bool foreign;   /* a heading is in a language that may put points between thousands */
} Evidence;

static const char *advice_on(const BodyColumn *column, const char *cell)
{
    const size_t digits = cell_count_digits(cell);
    if (cell_is_date(cell))
        return ": a column holds either numbers or dates, and a spreadsheet may have turned this "
               "number into one";
    if (digits && strpbrk(cell, "eE") && cell[strspn(cell, "0123456789.eE+")] == '\0')
        return " that a computer can hold";
    if (column->meaning.kind == HEADING_TIME && (!digits || strpbrk(cell, "-/:")))
        return ": give a time as a number, or as a whole date such as 2024-03-31";
    if (digits && cell[digits] && strchr("-/:", cell[digits]))
        return ": give one number, or a whole date such as 2024-03-31";
    if (*cell == '<' || *cell == '>')
        return ": a bound cannot be fitted, so give a value or write NA";
    if (digits && cell[strspn(cell, "0123456789.,")] != '\0')
        return ": a unit belongs in the heading, and a remark in a column of its own";
    if (strncasecmp(cell, "total", strlen("total")) == 0)
        return ": remove the row of totals";
    return digits ? "" : ": leave a missing value empty, or write NA";
}

/* Reads what has one reading, and leaves INFINITY where there are two. */
static void read_plain(const Body *body, BodyColumn *column, int row, Evidence *evidence)
{
    const char *cell = column->cells[row];
    double *value = &column->values[row];
    *value = NAN;
    if (cell_is_missing(cell))
        return;
    const bool marked = strpbrk(cell, ".,") != NULL;
    const double point = cell_number(cell, '.'), comma = marked ? cell_number(cell, ',') : point;
    if (isnan(point) && isnan(comma)) {
        if (!column->fault)
            column_fail(body, column, row, "'%.60s' in column %d is not a number%s", cell,
                        column->place + (column->line ? row : 0), advice_on(column, cell));
    } else if (!marked || point == comma) {
        *value = point;
        evidence->hundreds |= fabs(point) >= 100 && fabs(point) < 1000;
    } else if (isnan(point) || isnan(comma)) {
        *value = isnan(point) ? comma : point;
        evidence->marks |= isnan(point) ? DECIMAL_COMMA : DECIMAL_POINT;
    } else {
        *value = INFINITY;
    }
}

/* Commas between cells leave little doubt that a point is decimal, and semicolons that a comma is.
 * Tabs and spaces say nothing. */
static void note_custom(const Body *body, BodyColumn *column, int row, Evidence evidence)
{
    const char *cell = column->cells[row];
    const char mark = body->sheet->separator.mark, custom = mark == ';' ? ',' : '.';
    if (mark == ',' && !evidence.hundreds && !evidence.foreign)
        return;
    table_note(body->arena, &column->notes, mark != ';',
               "'%s' on line %d is read as %s, but could mean %s: save the table without thousands "
               "separators, or if these are decimals give one of them a fourth digit",
               cell, column_line(body, column, row), number_exact(cell_number(cell, custom)).text,
               number_exact(cell_number(cell, custom == '.' ? ',' : '.')).text);
}

/* The column decides, or else the table, or else the custom that goes with the separator. */
static void read_doubtful(const Body *body, BodyColumn *column, Evidence own, Evidence table)
{
    const unsigned marks = own.marks ? own.marks : table.marks;
    const char custom = body->sheet->separator.mark == ';' ? ',' : '.';
    const bool trusted = !own.hundreds || body->sheet->separator.mark == ',';
    const bool quoted_thousands = /* "1,197" after 525 */
        !marks && own.hundreds && !table.foreign && body->sheet->separator.mark == ',';
    bool noted = false;
    own.foreign = table.foreign;
    for (int row = 0; row < body->rows; row++) {
        const char *cell = column->cells[row];
        double *value = &column->values[row];
        if (!isinf(*value))
            continue;
        if (marks == DECIMAL_POINT || marks == DECIMAL_COMMA) {
            *value = cell_number(cell, marks == DECIMAL_POINT ? '.' : ',');
        } else if (quoted_thousands || (!own.marks && trusted && strchr(cell, custom))) {
            *value = cell_number(cell, custom);
            if (!noted)
                note_custom(body, column, row, own);
            noted = true;
        } else {
            *value = NAN;
            if (!column->fault)
                column_fail(body, column, row,
                            "'%s' could mean %s or %s: save the table with decimal points, commas "
                            "between cells and no thousands separators",
                            cell, number_exact(cell_number(cell, '.')).text,
                            number_exact(cell_number(cell, ',')).text);
        }
    }
}

static void note_odd_cells(const Body *body, BodyColumn *column)
{
    bool vague = false, spread = false;
    for (int row = 0; row < body->rows; row++) {
        const char *cell = column->cells[row], *rest;
        if (!vague && isnan(column->values[row]) && cell_is_vaguely_missing(cell)) {
            vague = true;
            table_note(body->arena, &column->notes, true,
                       "'%s' on line %d is taken to mean that nothing was measured: write NA if "
                       "so, or 0 if none were found",
                       cell, column_line(body, column, row));
        }
        if (!spread && cell_find_plus_minus(cell, &rest)) {
            spread = true;
            table_note(body->arena, &column->notes, false,
                       "of '%.60s' on line %d and its like, only the number before the ± is used",
                       cell, column_line(body, column, row));
        }
    }
}

/* The first row that holds `code`, or -1; and the range of the column's other values. */
static int find_code(const Body *body, const BodyColumn *column, double code, Range *others)
{
    int first = -1;
    *others = (Range){NAN, NAN};
    for (int row = 0; row < body->rows; row++) {
        const double value = column->values[row];
        if (value != code)
            *others = (Range){fmin(others->lo, value), fmax(others->hi, value)};
        else if (first < 0)
            first = row;
    }
    return first;
}

/* The usual stand-ins for a missing value: -999 and its like, which are left out, and -1, -9 and
 * 999, which could well be data and stay. */
static bool is_code(double value)
{
    static const double codes[] = {-1,      -9,    -99,     -99.9,  -99.99, -999, -999.9,
                                   -999.99, -9999, -9999.9, -99999, 999,    9999, 99999};
    for (int i = 0; i < COUNT_OF(codes) && (value <= -1 || value >= 999); i++)
        if (value == codes[i])
            return true;
    return false;
}

/* A code counts as one only if it lies far outside the column's other values. */
static void read_code(const Body *body, BodyColumn *column, double code)
{
    const double below = 10, above = 1.5; /* how many times further from 0 than the rest */
    Range others;
    const int first = find_code(body, column, code, &others);
    const int line = column_line(body, column, first);
    const bool stands_out =
        code > 0 ? code > above * others.hi && first < body->rows - 1 : others.lo >= 0 && first > 0;
    if (code <= -99 && others.lo > code / below) {
        for (int row = first; row < body->rows; row++)
            if (column->values[row] == code)
                column->values[row] = NAN;
        table_note(
            body->arena, &column->notes, true,
            "%s on line %d is taken for a missing value, and left out: write NA to settle it",
            number_exact(code).text, line);
    } else if (stands_out && !strpbrk(column->cells[first], ".,")) {
        table_note(body->arena, &column->notes, true,
                   "%s on line %d is used as it stands: if it marks a missing value write NA, and "
                   "if not write %s.0",
                   number_exact(code).text, line, number_exact(code).text);
    }
}

static void read_codes(const Body *body, BodyColumn *column)
{
    Numbers tried = {0};
    for (int row = 0; row < body->rows && column->meaning.kind != HEADING_TIME; row++) {
        const double value = column->values[row];
        bool fresh = is_code(value);
        for (int i = 0; i < tried.count && fresh; i++)
            fresh = tried.items[i] != value;
        if (fresh) {
            LIST_PUSH(body->arena, tried, value);
            read_code(body, column, value);
        }
    }
}

void body_read_numbers(Body *body)
{
    Evidence evidence[TABLE_MAX_COLUMNS] = {{0}}, table = {0};
    for (int i = 0; i < body->columns.count; i++) {
        BodyColumn *column = &body->columns.items[i];
        for (int row = 0; row < body->rows && column->content == CONTENT_NUMBERS; row++)
            read_plain(body, column, row, &evidence[i]);
        table.marks |= evidence[i].marks;
        table.foreign |= column->meaning.foreign;
    }
    for (int i = 0; i < body->columns.count; i++) {
        BodyColumn *column = &body->columns.items[i];
        if (column->content != CONTENT_NUMBERS)
            continue;
        read_doubtful(body, column, evidence[i], table);
        note_odd_cells(body, column);
        read_codes(body, column);
    }
}
