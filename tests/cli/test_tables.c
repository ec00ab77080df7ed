/* Tables through the commands: fit, plot and check. The fitted values are SciPy's, as in
 * support/fits.c; replicates lie evenly about the yeast, and so give the same. */
#include "support/lessons.h"

static const char *fixture(const char *name)
{
    return arena_printf(test_arena(), "tests/fixtures/tables/%s.csv", name);
}

static double fitted(const json_t *json, const char *name)
{
    const json_t *parameter = json_object_get(json_object_get(json, "parameters"), name);
    return json_number_value(json_object_get(parameter, "value"));
}

static void the_yeast_fits_alike_in_every_layout(void **state)
{
    static const struct {
        const char *name;
        int observations;
    } files[] = {{"r-rownames-subset", 19}, {"pandas-unnamed", 19},  {"id-col", 19},
                 {"reps-id-col", 38},       {"temp-col", 19},        {"mean-sd-n", 19},
                 {"reps-cols", 57},         {"reps-blank-time", 38}, {"long-2species", 19},
                 {"date-iso", 19},          {"date-yyyymmdd", 19},   {"date-plus-day", 19},
                 {"site-first-single", 19}, {"remarks", 19},         {"r-write-table", 19},
                 {"foot-mean", 19},         {"cell-pm", 19}};
    for (int i = 0; i < COUNT_OF(files); i++) {
        const json_t *json = test_json(
            POPTUTOR("fit", "logistic", fixture(files[i].name), "--free", "r,K,N", "--json"));
        assert_close(fitted(json, "K"), 663.022, 2e-5);
        assert_int_equal(json_integer_value(json_object_get(json, "observations")),
                         files[i].observations);
    }
    /* Five sites at 0.9 to 1.3 times the yeast, rounded to a tenth. */
    const json_t *wide =
        test_json(POPTUTOR("fit", "logistic", fixture("wide-X"), "--free", "r,K,N", "--json"));
    assert_close(fitted(wide, "K"), 1.1 * 663.022, 2e-5);
}

static void predator_and_prey_keep_their_places(void **state)
{
    static const char *const files[] = {"lh-Canada", "lh-predator-prey", "lh-wide"};
    for (int i = 0; i < COUNT_OF(files); i++) {
        const json_t *json = test_json(POPTUTOR("fit", "lotka-volterra", fixture(files[i]),
                                                "--free", "a,alpha,c,gamma,x,y", "--json"));
        assert_close(fitted(json, "a"), 0.481199, 1e-5);
    }
}

static void fit_and_plot_say_what_they_guessed(void **state)
{
    static const char *const cases[][2] = {{"br-thousands-tab", "could mean 9600"},
                                           {"cell-minus999", "-999 on line 5"},
                                           {"cell-nd", "'n.d.' on line 5"},
                                           {"landed", "--columns t,N,-"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const char *path = fixture(cases[i][0]);
        assert_contains(POPTUTOR("fit", "logistic", path, "--free", "r,K,N", "--json").out,
                        cases[i][1]);
        assert_contains(POPTUTOR("plot", "logistic", "--data", path).err, cases[i][1]);
    }
}

/* The table was made with b = 0.002 and g = 0.3. */
static void the_infected_are_not_the_susceptible(void **state)
{
    const json_t *json =
        test_json(POPTUTOR("fit", "S' = -b S I", "I' = b S I - g I", "S=499", "I=1", "b=0.001",
                           "g=0.2", fixture("infected"), "--free", "b,g", "--json"));
    assert_close(fitted(json, "b"), 0.002, 1e-5);
    assert_close(fitted(json, "g"), 0.3, 1e-5);
}

static void a_list_of_columns_may_start_with_a_dash(void **state)
{
    static const char *const files[] = {"date-plus-day", "site-first-single", "r-write-table",
                                        "r-rownames-subset"};
    for (int i = 0; i < COUNT_OF(files); i++) {
        const json_t *json = test_json(POPTUTOR("fit", "logistic", fixture(files[i]), "--columns",
                                                "-,t,N", "--free", "r,K,N", "--json"));
        assert_close(fitted(json, "r"), 0.546995, 1e-5);
    }
}

static Output checked_with(const char *data, const char *claim)
{
    test_file("lab.csv", "hour,yeast,ethanol\n0,5,1\n2,9,2\n4,20,3\n6,31,7\n");
    const char *lesson = arena_printf(
        test_arena(), LESSON "[step a]\ntext = A\nview = time\ndata = %s\nassert = %s\n", data,
        claim);
    return POPTUTOR("check", test_file("trial.ini", lesson));
}

static void check_warns_of_a_guess_until_the_lesson_settles_it(void **state)
{
    Output output = checked_with("lab", "data(2, 4) > 30");
    assert_contains(output.err, "trial.ini:7: warning: no name decides");
    assert_contains(output.err, "data = lab: t,N,-\n");
    assert_contains(output.out, "0 errors, 1 warning");
    assert_int_equal(output.status, 0);

    assert_contains(checked_with("lab: t,N,-", "data(2, 4) > 30").out, "0 errors, 0 warnings");
    assert_contains(checked_with("lab.csv : t = hour, N = ethanol", "data(2, 4) < 8").out,
                    "0 errors, 0 warnings");
    output = checked_with("lab: t, N", "1 > 0");
    assert_contains(output.err, "trial.ini:7: the table has 3 columns");
    assert_int_equal(output.status, 1);
}

static void check_reads_a_table_by_itself(void **state)
{
    Output output = POPTUTOR("check", fixture("date-iso"), fixture("cell-minus999"));
    assert_contains(output.out, "ok  date-iso: a table of 19 rows: date and count\n    dates are");
    assert_contains(output.err, "cell-minus999.csv: warning: -999 on line 5");
    assert_int_equal(output.status, 0);
    output = POPTUTOR("check", test_file("bad.csv", "t,N\n0,1\n1,2 g\n"));
    assert_contains(output.err, "bad.csv:3: '2 g'");
    assert_int_equal(output.status, 1);
}

/* N = 2^t, whatever the way that t is written. */
static void times_in_parts_are_put_together(void **state)
{
    static const char *const tables[] = {
        "year,quarter,count\n2020,1,1\n2020,3,1.414214\n2021,1,2\n2021,3,2.828427\n2022,1,4\n",
        "day,time,count\n0,06:00,1\n0,18:00,1.414214\n1,06:00,2\n1,18:00,2.828427\n2,06:00,4\n",
        "Time,OD\n0 h 0 min,1\n0 h 30 min,1.414214\n1 h 0 min,2\n1h30,2.828427\n2h 0m 0s,4\n",
        "flask,count_0,count_1,count_3\nA,1,2,8\nB,1,2,8\n",
        "flask,OD_1h,OD_2h,OD_4h\nA,2,4,16\nB,2,4,16\n"};
    for (int i = 0; i < COUNT_OF(tables); i++) {
        const char *path = test_file("parts.csv", tables[i]);
        assert_close(
            fitted(test_json(POPTUTOR("fit", "malthus", path, "--free", "r,N", "--json")), "r"),
            M_LN2, 1e-5);
        assert_lacks(POPTUTOR("fit", "malthus", path, "--free", "r,N").out, "not used");
    }
}

static void times_that_may_mislead_are_doubted(void **state)
{
    static const char *const cases[][2] = {
        {"Time,OD\n0900,1\n0930,2\n1000,3\n", "read as plain numbers"},
        {"Time,OD\n9.00,1\n9.30,2\n10.00,3\n10.30,4\n", "read as plain numbers"},
        {"Time,OD\n1300,1\n1320,2\n1340,3\n1400,4\n", "read as plain numbers"},
        {"epiweek,count\n202251,1\n202252,2\n202301,3\n", "read as plain numbers"},
        {"week,count\n51,1\n52,2\n1,3\n2,4\n", "goes back from 52 to 1 on line 4"},
        {"flask,baseline,day 2,day 4,day 8\nA,1,2,3,4\nB,1,2,3,4\n", "left out (baseline)"}};
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_contains(POPTUTOR("check", test_file("odd.csv", cases[i][0])).err, cases[i][1]);
    static const char *const sound[] = {
        "Time,OD\n0,1\n30,2\n60,3\n90,4\n", "day,N\n0,1\n10,2\n20,3\n30,4\n",
        "year,N\n1900,1\n1910,2\n1920,3\n1930,4\n", "year,N\n2003,4\n2002,3\n2001,2\n2000,1\n",
        "day,N\n0.5,1\n1.0,2\n1.5,3\n2.0,4\n"};
    for (int i = 0; i < COUNT_OF(sound); i++)
        assert_string_equal(POPTUTOR("check", test_file("sound.csv", sound[i])).err, "");
    const char *path = test_file(
        "twice.csv", "day,session,count\n0,1,1\n0,2,2\n1,1,3\n1,2,4\n2,1,5\n2,2,6\n3,1,7\n");
    assert_contains(POPTUTOR("plot", "malthus", "--data", path).err, "differ in 'session'");
}

static void sums_of_cases_are_not_taken_for_the_ill_in_silence(void **state)
{
    static const char *const headings[] = {"newly infected", "total infected", "cases to date",
                                           "active cases"};
    for (int i = 0; i < COUNT_OF(headings); i++) {
        const char *path = test_file(
            "ill.csv", arena_printf(test_arena(), "day,%s\n0,1\n1,3\n2,8\n", headings[i]));
        const char *said = POPTUTOR("plot", "tests/fixtures/fits/outbreak.ini", "--data", path).err;
        assert_int_equal(strstr(said, "not for new or total cases") != NULL, i < 3);
    }
}

static void calendar_years_are_named_as_the_cause_of_a_failed_fit(void **state)
{
    const Output output = POPTUTOR("fit", "count = K/(1 + A exp(-r t))",
                                   "tests/fixtures/fits/calendar.csv", "--free", "K,A,r");
    assert_contains(output.out, "did not converge: A is extreme");
    assert_lacks(output.out, "the data cannot");
}

static void a_start_that_the_data_belie_is_named(void **state)
{
    const char *path = test_file("days.csv", "day,N\n0,50\n1,75\n2,111\n3,166\n");
    assert_contains(POPTUTOR("fit", "malthus", path, "--free", "r").out, "the model's own N = 100");
    assert_lacks(POPTUTOR("fit", "malthus", path, "--free", "r,N").out, "the model's own");
    assert_lacks(POPTUTOR("fit", "malthus", "N=50", path, "--free", "r").out, "the model's own");
}

static void quoted_thousands_are_read_with_a_note(void **state)
{
    const char *path =
        test_file("excel.csv", "Year,Population\n0,300\n1,600\n2,\"1,200\"\n3,\"2,400\"\n");
    assert_close(
        fitted(test_json(POPTUTOR("fit", "malthus", path, "--free", "r,N", "--json")), "r"), M_LN2,
        1e-6);
    assert_contains(POPTUTOR("check", path).err, "is read as 1200");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_yeast_fits_alike_in_every_layout),
        cmocka_unit_test(predator_and_prey_keep_their_places),
        cmocka_unit_test(fit_and_plot_say_what_they_guessed),
        cmocka_unit_test(the_infected_are_not_the_susceptible),
        cmocka_unit_test(a_list_of_columns_may_start_with_a_dash),
        cmocka_unit_test(check_warns_of_a_guess_until_the_lesson_settles_it),
        cmocka_unit_test(check_reads_a_table_by_itself),
        cmocka_unit_test(times_in_parts_are_put_together),
        cmocka_unit_test(times_that_may_mislead_are_doubted),
        cmocka_unit_test(sums_of_cases_are_not_taken_for_the_ill_in_silence),
        cmocka_unit_test(calendar_years_are_named_as_the_cause_of_a_failed_fit),
        cmocka_unit_test(a_start_that_the_data_belie_is_named),
        cmocka_unit_test(quoted_thousands_are_read_with_a_note),
    };
    return RUN_TESTS(tests);
}
