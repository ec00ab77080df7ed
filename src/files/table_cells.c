/* One cell as a number, a word, or a mark for what is missing. */
#include "files/table_body.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NUMBER = 80 };

bool cell_is_worded(const char *cell)
{
    return name_starts_with(text_next(&cell));
}

/* These may mean "not determined" or "not detected", which is 0; or they hide a mistake. */
bool cell_is_vaguely_missing(const char *cell)
{
    static const char *const spellings[] = {"n.d.",    "n.d",   "nd",    "n/d", "#DIV/0!",
                                            "#VALUE!", "#NUM!", "#REF!", NULL};
    return words_include(cell, spellings);
}

bool cell_is_missing(const char *cell)
{
    static const char *const spellings[] = {
        "",    "NA",      "N/A",     "#N/A", "n.a.", "NaN", "null", "None", "-",
        "--",  "–",       "—",       "?",    ".",    "..",  "...",  "---",  "<NA>",
        "NaT", "missing", "no data", "#N/D", "#NV",  "s/d", "k.A.", NULL};
    return !isdigit((unsigned char)*cell) &&
           (words_include(cell, spellings) || cell_is_vaguely_missing(cell));
}

size_t cell_count_digits(const char *text)
{
    return strspn(text, "0123456789");
}

static size_t grouping_length(const char *text, char decimal)
{
    if (*text == ' ' || *text == '\'' || *text == (decimal == '.' ? ',' : '.'))
        return 1;
    return strncmp(text, "’", strlen("’")) == 0 ? strlen("’") : 0;
}

/* NAN unless the cell is a number with this decimal mark, and any thousands in threes. */
static double read_bare(const char *cell, char decimal)
{
    char plain[LONGEST_NUMBER + 1], *out = plain;
    if (strlen(cell) > LONGEST_NUMBER)
        return NAN;
    if (strncmp(cell, "−", strlen("−")) == 0 || strncmp(cell, "–", strlen("–")) == 0) {
        *out++ = '-';
        cell += strlen("−");
    } else if (*cell == '-' || *cell == '+') {
        *out++ = *cell++;
    }
    size_t digits = cell_count_digits(cell);
    bool may_group = digits >= 1 && digits <= 3 && *cell != '0';
    for (;;) {
        memcpy(out, cell, digits);
        out += digits;
        cell += digits;
        size_t gap = may_group ? grouping_length(cell, decimal) : 0;
        if (!gap || cell_count_digits(cell + gap) != 3)
            break;
        cell += gap;
        digits = 3;
    }
    if (*cell == decimal) {
        *out++ = '.';
        cell++;
    }
    if (cell[strspn(cell, "0123456789eE+-")] != '\0')
        return NAN;
    memcpy(out, cell, strlen(cell) + 1);
    double value;
    return number_read(plain, &value) ? value : NAN;
}

/* Where "47.2 ± 3.1" has its sign, or NULL. `*spread` is what follows it. */
const char *cell_find_plus_minus(const char *cell, const char **spread)
{
    static const char *const signs[] = {"±", "+/-", "+-"};
    for (int i = 0; i < COUNT_OF(signs) && strpbrk(cell, "+±"); i++) {
        const char *sign = strstr(cell, signs[i]);
        if (sign) {
            *spread = sign + strlen(signs[i]);
            *spread += **spread == ' ';
            return sign;
        }
    }
    return NULL;
}

double cell_number(const char *cell, char decimal)
{
    const char *spread, *sign = cell_find_plus_minus(cell, &spread);
    if (!sign)
        return read_bare(cell, decimal);
    char value[LONGEST_NUMBER + 1] = "";
    const size_t length = sign - cell - (sign > cell && sign[-1] == ' ');
    if (length > LONGEST_NUMBER || isnan(read_bare(spread, decimal)))
        return NAN;
    memcpy(value, cell, length);
    return read_bare(value, decimal);
}

bool cell_is_number(const char *cell)
{
    return !isnan(cell_number(cell, '.')) || !isnan(cell_number(cell, ','));
}
