#include "support/support.h"

#include "base/builder.h"

#include <stdio.h>
#include <time.h>

static const Table *parsed(const char *text)
{
    Error error;
    const Table *table = table_parse_as(test_arena(), "data.csv", text, (Span){0}, &error);
    if (!table)
        fail_msg("%s\nin\n%s", error_text(test_arena(), &error, false), text);
    return table;
}

static const char *refusal(const char *text)
{
    Error error;
    if (table_parse_as(test_arena(), "data.csv", text, (Span){0}, &error))
        fail_msg("this was accepted:\n%s", text);
    return error_text(test_arena(), &error, false);
}

static void assert_clean(const Table *table, const char *source)
{
    static const double cells[] = {0, 9.6, 1, -18.25, 2, 1234.5};
    if (table->rows != 3 || table->columns != 2 || strcmp(table->names[0], "hour") != 0 ||
        strcmp(table->names[1], "yeast") != 0)
        fail_msg("wrong shape or names for\n%s", source);
    for (int i = 0; i < COUNT_OF(cells); i++)
        if (table->cells[i] != cells[i])
            fail_msg("%g, not %g, in\n%s", table->cells[i], cells[i], source);
}

static void every_way_of_saving_reads_like_the_clean_file(void **state)
{
    (void)state;
    static const char *const files[] = {
        "hour,yeast\n0,9.6\n1,-18.25\n2,1234.5",
        "hour, yeast\n0, 9.6\n1, −18.25\n2, 1.2345E+03\n",
        "hour;yeast\n0;9,6\n1;-18,25\n2;1.234,5\n",
        "sep=;\nhour;yeast\n0;9,6\n1;-18,25\n2;1\u00a0234,5\n",
        "hour\tyeast\n0\t9,6\n1\t-18,25\n2\t1234,5\n",
        "hour|yeast\n0|9.6\n1|-18.25\n2|1'234.5\n",
        "\"hour\",\"yeast\"\n\"0\",\"9.6\"\n\"1\",\"-18.25\"\n\"2\",\"1,234.5\"\n",
        "hour,yeast\n0,\"9,6\"\n1,\"-18,25\"\n2,\"1234,5\"\n",
        "  hour   yeast\n     0     9.6\n     1  -18.25\n     2  1234.5\n",
        "hour yeast\n0 9,6\n1 -18,25\n2 1234,5\n",
        "hour (h)  yeast [mg]\n0\t\t9.6\n1\t\t-18.25\n2\t1234.5\n",
        "Yeast, after Carlson; 1913\n\nhour,yeast\n\n0,9.6\n,\n1,-18.25\n2,1234.5\n\n\n",
        "Table 2,,\n,,\n,hour,yeast\n,0,9.6\n,1,-18.25\n,2,1234.5\n,,\n,Source: Pearl,\n",
        "# by hand\nhour,yeast\n0,9.6 # cloudy\n# lunch\n1,-18.25\n2,1234.5\n",
        "# hour yeast\n0 9.6\n1 -18.25\n2 1234.5\n",
        "hour,yeast\n(h),(mg)\n0,9.6\n1,-18.25\n2,1234.5\n",
        "hour,yeast\nh,mg\n0,9.6\n1,-18.25\n2,1234.5\n",
        "hour,\"yeast\n(mg)\"\n0,9.6\n1,-18.25\n2,1234.5\n",
        "hour,yeast,\n0,9.6,\n1,-18.25,\n2,1234.5,\n",
        "hour,note,yeast\n0,\"warm; dry\",9.6\n1,,-18.25\n2,flask 2,1234.5\n",
        "\"\",\"hour\",\"yeast\"\n\"1\",0,9.6\n\"2\",1,-18.25\n\"3\",2,1234.5\n",
    };
    for (int i = 0; i < COUNT_OF(files); i++)
        assert_clean(parsed(files[i]), files[i]);
}

static void assert_bytes_clean(const char *bytes, size_t length)
{
    const char *path = test_file("saved.csv", "");
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
    Error error;
    const Table *table = table_read(test_arena(), path, &error);
    assert_non_null(table);
    assert_clean(table, bytes);
    assert_string_equal(table->headings[1], "yeast (µg)");
}

static void files_from_notepad_and_excel_read_like_the_clean_file(void **state)
{
    (void)state;
    const char marked[] = "\xef\xbb\xbfhour,yeast (µg)\r\n0,9.6\r\n1,-18.25\r\n2,1234.5\r\n";
    assert_bytes_clean(marked, strlen(marked));
    const char western[] =
        "Lev\xfbre\r\n\r\nhour;yeast (\xb5g)\r\n0;9,6\r\n1;-18,25\r\n2;1234,5\r\n";
    assert_bytes_clean(western, strlen(western));
    char wide[2 * sizeof western] = "\xff\xfe";
    for (size_t i = 0; western[i]; i++)
        wide[2 + 2 * i] = western[i];
    assert_bytes_clean(wide, sizeof wide);
}

static void missing_cells_are_nan_and_rows_know_their_lines(void **state)
{
    (void)state;
    const Table *table = parsed("t\tx\ty\n\n0\t\t1\n1\t2\t\n# gap\n2\tNA\t#N/A\n3\t4\t5\n");
    assert_int_equal(table->rows, 4);
    assert_true(isnan(table_cell(table, 0, 1)) && table_cell(table, 0, 2) == 1);
    assert_true(table_cell(table, 1, 1) == 2 && isnan(table_cell(table, 1, 2)));
    assert_true(isnan(table_cell(table, 2, 1)) && isnan(table_cell(table, 2, 2)));
    assert_int_equal(table->lines[2], 6);
}

static void a_table_needs_no_headings(void **state)
{
    (void)state;
    const Table *table = parsed("0,NA\n1,2\n2,4\n");
    assert_int_equal(table->rows, 3);
    assert_string_equal(table->names[1], "column 2");
}

static void a_space_before_three_digits_separates_unless_headings_say_otherwise(void **state)
{
    (void)state;
    assert_close(table_cell(parsed("t N\n1 100,5\n2 120,3\n"), 0, 1), 100.5, 0);
    assert_close(table_cell(parsed("t,N\n1 100,5\n2 120,3\n"), 0, 0), 1100, 0);
}

static void other_cells_decide_what_a_mark_before_three_digits_means(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double first;
    } cases[] = {
        {"t,N\n0,1.234\n1,250\n", 1.234},        {"t;N\n0;1,234\n1;2,345\n", 1.234},
        {"t;N\n0;1.234\n1;2.5\n", 1.234},        {"t;N\n0;1.234\n1;2,5\n", 1234},
        {"t;N\n0;1.234\n1;2.345.678\n", 1234},   {"t,N\n0.5,\"1,234\"\n1,\"2,345\"\n", 1234},
        {"t\tN\n0,5\t1,234\n1\t2,345\n", 1.234}, {"t\tN\n0\t1.234\n1\t2.345\n", 1.234},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_close(table_cell(parsed(cases[i].text), 0, 1), cases[i].first, 0);
}

static void what_cannot_be_read_for_sure_is_refused_at_its_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"t;N\n0;12\n1;1.234\n", "data.csv:3: '1.234' could mean 1.234 or 1234"},
        {"t\tN\n0\t950\n1\t1.020\n", "data.csv:3: '1.020' could mean 1.02 or 1020"},
        {"t,N\n0,\"1,234\"\n", "data.csv:2: '1,234' could mean 1234 or 1.234"},
        {"t,N\n0,9,6\n1,18,3\n", "data.csv:2: this row has 3 cells, but line 1 has 2: is there a"},
        {"t x y\n0 1 2\n1 3\n", "data.csv:3: this row has 2 cells, but line 1 has 3"},
        {"t,N\n0,9.6x\n1,2\n2,3\n", "data.csv:2: '9.6x' in column 2 is not a number"},
        {"t,N\nO,9.6\n1,2\n2,3\n", "data.csv:2: 'O' in column 1 is not a number"},
        {"t,N\n0,1\n1,2\n2;3\n", "data.csv:4: this row has 1 cell"},
        {"t,x,y\n0,1 g,5\n1,2 g,6\n", "data.csv:2: '1 g' in column 2 is not a number: a unit"},
        {"t,N\n0,1\nTotal,3\n1,2\n", "data.csv:3: 'Total' in column 1 is not a number"},
        {"month,x,y\nJan,1,2\nFeb,2,3\n", "data.csv:2: 'Jan' in column 1 is not a number"},
        {"t,N\n0,1e999\n1,2\n", "is not a number that a computer can hold"},
        {"t,N\n0,inf\n1,2\n", "'inf' in column 2 is not a number"},
        {"t,N\n0,1\n1,\"2\n2,3\n", "data.csv:3: a quotation mark opens here and never closes"},
        {"N\n1\n2\n", "a table needs two columns"},
        {"t,N\n", "no rows of numbers"},
        {"", "no rows of numbers"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_contains(refusal(cases[i][0]), cases[i][1]);
}

/* The C library's calendar is the reference. A day after the 12th comes first, to fix the order. */
static void dates_in_any_form_lie_as_many_days_apart_as_in_the_calendar(void **state)
{
    (void)state;
    static const char *const forms[] = {
        "%Y-%m-%d", "%Y%m%d",   "%d/%m/%Y",    "%m/%d/%Y",
        "%d.%m.%Y", "%d-%b-%Y", "%A %B %d %Y", "%Y-%m-%dT%H:%M:%SZ"};
    enum { ROWS = 200, DAY = 86400, FIRST = 12, SPAN = 60000 };
    uint64_t seed = 1;
    for (int k = 0; k < COUNT_OF(forms); k++) {
        Builder text = builder_new(test_arena());
        builder_add(&text, "date;N\n");
        int days[ROWS];
        for (int row = 0; row < ROWS; row++) {
            days[row] = row ? (int)(SPAN * test_random(&seed)) : 0;
            const time_t moment = (time_t)DAY * (FIRST + days[row]);
            char date[64];
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
            strftime(date, sizeof date, forms[k], gmtime(&moment));
#pragma GCC diagnostic pop
            builder_printf(&text, "%s;1\n", date);
        }
        const Table *table = parsed(text.text);
        for (int row = 0; row < ROWS; row++)
            assert_close(table_cell(table, row, 0), days[row], 0);
    }
}

static void long_and_wide_tables_have_limits(void **state)
{
    (void)state;
    Builder tall = builder_new(test_arena()), wide = builder_new(test_arena());
    builder_add(&tall, "day,species,N\n");
    builder_add(&wide, "site,1990,1991,1992\n");
    for (int i = 1; i <= TABLE_MAX_COLUMNS; i++) {
        if (i == TABLE_MAX_COLUMNS) {
            assert_int_equal(parsed(tall.text)->columns, TABLE_MAX_COLUMNS);
            assert_int_equal(parsed(wide.text)->columns, TABLE_MAX_COLUMNS);
        }
        builder_printf(&tall, "0,kind %d,%d\n1,kind %d,%d\n", i, i, i, i);
        builder_printf(&wide, "%d,1,2,3\n", i);
    }
    assert_contains(refusal(tall.text), "more than 256 columns");
    assert_contains(refusal(wide.text), "at most 255 rows");
}

static void escape_codes_in_a_cell_are_reported_as_text(void **state)
{
    (void)state;
    const char *message = refusal("t,N\n0,1\n1,\033[2J\n");
    assert_contains(message, "^[[2J");
    assert_lacks(message, "\033");
}

static void too_many_columns_are_refused(void **state)
{
    (void)state;
    Builder row = builder_new(test_arena());
    for (int i = 0; i < TABLE_MAX_COLUMNS; i++)
        builder_printf(&row, i ? ",%d" : "%d", i);
    assert_int_equal(parsed(row.text)->columns, TABLE_MAX_COLUMNS);
    builder_add(&row, ",1");
    assert_contains(refusal(row.text), "at most 256 columns");
}

static void columns_can_be_renamed_and_left_out(void **state)
{
    (void)state;
    Arena *arena = test_arena();
    Error error;
    const char *text = "a,b,c\n1,2,3\n4,5,6\n";
    const Table *renamed = table_parse_as(arena, NULL, text, span_of(arena, "t, -, N"), &error);
    assert_int_equal(renamed->columns, 2);
    assert_string_equal(renamed->names[1], "N");
    assert_close(table_cell(renamed, 1, 1), 6, 0);
    assert_null(table_parse_as(arena, NULL, text, span_of(arena, "t, N"), &error));
    assert_contains(error.message, "has 3 columns");
}

static void a_field_is_never_a_spreadsheet_formula(void **state)
{
    (void)state;
    Arena *arena = test_arena();
    assert_string_equal(table_field(arena, "Ada"), "Ada");
    assert_string_equal(table_field(arena, "=1+1"), "'=1+1");
    assert_string_equal(table_field(arena, " @sum"), "' @sum");
    assert_string_equal(table_field(arena, "a;=b"), "\"a;=b\"");
    assert_string_equal(table_field(arena, "say \"a, b\""), "\"say \"\"a, b\"\"\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_saving_reads_like_the_clean_file),
        cmocka_unit_test(files_from_notepad_and_excel_read_like_the_clean_file),
        cmocka_unit_test(missing_cells_are_nan_and_rows_know_their_lines),
        cmocka_unit_test(a_table_needs_no_headings),
        cmocka_unit_test(a_space_before_three_digits_separates_unless_headings_say_otherwise),
        cmocka_unit_test(other_cells_decide_what_a_mark_before_three_digits_means),
        cmocka_unit_test(what_cannot_be_read_for_sure_is_refused_at_its_line),
        cmocka_unit_test(dates_in_any_form_lie_as_many_days_apart_as_in_the_calendar),
        cmocka_unit_test(long_and_wide_tables_have_limits),
        cmocka_unit_test(escape_codes_in_a_cell_are_reported_as_text),
        cmocka_unit_test(too_many_columns_are_refused),
        cmocka_unit_test(columns_can_be_renamed_and_left_out),
        cmocka_unit_test(a_field_is_never_a_spreadsheet_formula),
    };
    return RUN_TESTS(tests);
}
