/* Fits as people ask for them: bounds, logarithms, starts, and formulas on the left side. */
#include "support/support.h"

#include "files/table.h"

#define FIT(...) test_json(POPTUTOR("fit", __VA_ARGS__, "--json"))

static const char *const outbreak = "tests/fixtures/fits/outbreak.ini";
static const char *const late = "tests/fixtures/fits/late.csv"; /* b = 0.002, g = 0.3, from day 3 */

static json_t *parameter(json_t *fit, const char *name, const char *key)
{
    return json_object_get(json_object_get(json_object_get(fit, "parameters"), name), key);
}

static double value(json_t *fit, const char *name)
{
    return json_number_value(parameter(fit, name, "value"));
}

static double number(json_t *fit, const char *key)
{
    return json_number_value(json_object_get(fit, key));
}

static bool converged(json_t *fit)
{
    return json_is_true(json_object_get(fit, "converged"));
}

static const char *notes(json_t *fit)
{
    const json_t *list = json_object_get(fit, "notes");
    const char *all = "";
    for (size_t i = 0; i < json_array_size(list); i++)
        all = arena_printf(test_arena(), "%s%s\n", all, json_string_value(json_array_get(list, i)));
    return all;
}

static void assert_refused(Output output, int status, const char *cause)
{
    assert_int_equal(output.status, status);
    assert_contains(output.err, cause);
}

static void a_least_sum_beyond_infinity_is_found(void **state)
{
    (void)state;
    /* Growth that speeds up: the logistic curve with r = 0.2, K = -400 and N(0) = 5. */
    const char *rows = "t,N\n";
    for (int t = 0; t < 10; t++)
        rows = arena_printf(test_arena(), "%s%d,%.12g\n", rows, t, -400 / (1 - 81 * exp(-0.2 * t)));
    json_t *fit = FIT("N' = rN(1 - N/K)", test_file("faster.csv", rows), "--free", "r,K,N");
    assert_close(value(fit, "K"), -400, 1e-5);
    assert_contains(notes(fit), "K came out negative");
}

static void a_rate_in_rs_spelling_is_fitted_through_time(void **state)
{
    (void)state;
    const char *counts = test_file("counts.csv", "day,cells\n0,3\n1,6\n2,12\n3,24\n");
    assert_close(value(FIT("dN <- r*N", counts, "--free", "r,N"), "r"), M_LN2, 1e-7);
    const char *rates = test_file("rates.csv", "N,growth\n1,3\n2,6\n4,12\n");
    assert_close(value(FIT("dN = r*N", rates, "--free", "r"), "r"), 3, 1e-9);
}

static void guesses_come_from_the_data(void **state)
{
    (void)state;
    json_t *fit = FIT("count = K/(1+exp(-r (year - m)))", "tests/fixtures/fits/calendar.csv",
                      "--free", "K,r,m");
    assert_close(value(fit, "K"), 600, 1e-6);
    assert_close(value(fit, "r"), 0.4, 1e-6);
    assert_close(value(fit, "m"), 2010, 1e-8);
    fit = FIT(outbreak, "S=5e6", "I=10", "g=0.2", "b=0.001", "tests/fixtures/fits/city.csv",
              "--free", "b");
    assert_close(value(fit, "b"), 1e-7, 1e-6);

    /* Boys in bed at a boarding school (British Medical Journal, 1978). */
    const char *flu = test_file("flu.csv", "t,I\n0,1\n1,3\n2,8\n3,26\n4,76\n5,225\n6,298\n7,258\n"
                                           "8,233\n9,189\n10,128\n11,68\n12,29\n13,14\n14,4\n");
    fit = FIT("S' = -bSI", "I' = bSI - gI", "S=762", "I=1", flu, "--free", "b,g");
    assert_close(value(fit, "b"), 0.00218771, 5e-6);
    assert_close(value(fit, "g"), 0.443450, 5e-6);
    assert_close(number(fit, "rss"), 4121.94, 5e-6);
}

static void a_stuck_search_is_told_from_uninformative_data(void **state)
{
    (void)state;
    /* Under a ceiling of 5 no rate reaches the yeast, and every large rate does equally badly. */
    json_t *fit = FIT("logistic", "K=5", "N=1", "yeast", "--free", "r");
    assert_false(converged(fit));
    assert_contains(notes(fit), "stuck far from the data, where changing r makes");
    assert_lacks(notes(fit), "determine");

    const char *flat = test_file("flat.csv", "t,N\n0,500\n1,503\n2,497\n3,498\n4,504\n5,498\n");
    fit = FIT("logistic", "K=500", "N=500", flat, "--free", "r");
    assert_contains(notes(fit), "the data cannot determine r");
    assert_lacks(notes(fit), "stuck");
}

static void a_hopeless_origin_and_a_dwarfed_column_are_named(void **state)
{
    (void)state;
    const char *doubling =
        test_file("years.csv", "year,N\n2010,1\n2011,2\n2012,4\n2013,8\n2014,16\n");
    json_t *fit = FIT("N = A exp(r year)", doubling, "--free", "A,r");
    assert_false(converged(fit));
    assert_contains(notes(fit), "write (year - 2010) for year");
    assert_close(value(FIT("N = A exp(r (year - 2010))", doubling, "--free", "A,r"), "r"), log(2),
                 1e-8);

    const char *unequal = test_file("two.csv", "t,x,y\n0,1000,1\n1,2000,2\n2,4000,4\n");
    assert_contains(notes(FIT("x' = a x; y' = b y", unequal, "--free", "a,b")),
                    "y is so small beside x");
}

static void a_missing_start_is_the_first_observation_and_is_mentioned(void **state)
{
    (void)state;
    const char *twice = test_file("twice.csv", "t,N\n0,49\n0,51\n1,100\n2,200\n3,400\n");
    json_t *fit = FIT("N' = rN", twice, "--free", "r");
    assert_close(value(fit, "r"), log(2), 1e-8);
    assert_contains(notes(fit), "N starts at its first observation, 50");
    assert_lacks(notes(FIT("N' = rN", twice, "--free", "r,N")), "starts at");
    assert_lacks(notes(FIT("N' = rN", "N=1", twice, "--free", "r")), "starts at");
    assert_contains(notes(FIT("N' = r M; M' = r M", twice, "--free", "r")),
                    "M starts at 1 by default, as no column shows it");
    const char *chain = notes(FIT("N' = r M; M' = L; L' = L; R' = N", twice, "--free", "r"));
    assert_contains(chain, "M and L start at 1 by default");
    assert_contains(chain, "R starts at 1 by default, which does not affect the fit");

    const char *from_none = test_file("none.csv", "t,N\n0,0\n1,2\n2,4\n3,6\n");
    assert_close(value(FIT("N' = m", from_none, "--free", "m"), "m"), 2, 1e-8);
    assert_contains(notes(FIT("N' = rN", from_none, "--free", "r")), "could never grow");
}

static void replicates_share_the_name_of_their_variable_on_the_axis(void **state)
{
    (void)state;
    const char *path = test_file("reps.csv", "t,rep1,rep2\n0,9,11\n1,19,21\n2,39,41\n");
    const Output output = POPTUTOR("fit", "N' = rN", path, "--free", "r");
    assert_true(strncmp(output.out, "N ", 2) == 0);
    assert_contains(output.out, "0.693147");
}

static void a_span_on_the_command_line_fixes_the_start(void **state)
{
    (void)state;
    json_t *fit = FIT(outbreak, late, "t=0..20", "--free", "b,g");
    assert_close(value(fit, "b"), 0.002, 1e-6);
    assert_close(value(fit, "g"), 0.3, 1e-6);
    assert_string_equal(notes(fit), "");
    assert_contains(POPTUTOR("fit", outbreak, late, "t=0..20", "--free", "b,g,I").out, "I(0)");

    fit = FIT(outbreak, late, "--free", "b,g");
    assert_close(number(fit, "start"), 3, 0);
    assert_contains(notes(fit), "if that is the state at t = 0, add t=0..19");

    const char *steps = test_file("steps.csv", "t,N\n2,99\n3,8\n4,16\n5,32\n");
    fit = FIT("N(t+1) = R N", "t=3..5", steps, "--free", "R,N");
    assert_close(value(fit, "N"), 8, 1e-8);
    assert_close(number(fit, "observations"), 3, 0);
    assert_contains(notes(fit), "rows before the start at t = 3 are left out");
    assert_refused(POPTUTOR("fit", "N' = rN", "t=0..5", steps, "--free", "r"), 1,
                   "N has no start at t = 0");
    assert_refused(POPTUTOR("fit", "N' = rN", "t=6..9", steps, "--free", "r"), 1, "data end at");
    assert_refused(POPTUTOR("fit", "N(t+1) = rN", "t=0.5..9", steps, "--free", "r,N"), 1,
                   "whole steps from t = 0.5");
}

static void a_span_on_another_clock_is_set_aside_aloud(void **state)
{
    (void)state;
    json_t *fit = FIT("logistic", "t=0..30", "us-census", "--free", "r,K,N");
    assert_close(value(fit, "K"), 440.834, 1e-5);
    assert_contains(notes(fit), "the span is not used");
}

/* The least squares line is 10 - t. With the slope held at s, the intercept is 8 - 2s. */
static const char *falling(void)
{
    return test_file("falling.csv", "t,N\n0,10.5\n1,8.5\n2,8\n3,6.5\n4,6.5\n");
}

static void bounds_are_read_in_every_usual_form(void **state)
{
    (void)state;
    static const struct {
        const char *bounds;
        double slope;
    } cases[] = {
        {"b > 0", 0},        {"b>=0.5", 0.5},        {"0 ≤ b", 0},
        {"b = 1..2", 1},     {"b=-3..-2", -2},       {"b = ..-2", -2},
        {"b = 1/4..", 0.25}, {"b = 0..inf", 0},      {"-0.5 < b < 3", -0.5},
        {"3 > b >= 2", 2},   {"a > 0, b < -2", -2},  {"b > -0.5; a > 0", -0.5},
        {"b<-2", -2},        {"a > 0 and b > 0", 0}, {"b > -5, b < 5", -1},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        json_t *fit = FIT("N = a + b t", falling(), "--free", "a,b", "--bounds", cases[i].bounds);
        const bool held = cases[i].slope != -1;
        assert_near(value(fit, "b"), cases[i].slope, 1e-8);
        assert_near(value(fit, "a"), 8 - 2 * cases[i].slope, 1e-7);
        assert_true(converged(fit));
        assert_int_equal(json_is_true(parameter(fit, "b", "on_bound")), held);
        assert_int_equal(json_is_null(parameter(fit, "b", "stderr")), held);
        assert_int_equal(strstr(notes(fit), "b ends on its bound") != NULL, held);
    }
}

static void bad_bounds_name_their_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"r", "in quotes"},
        {"r > ", "a name and a number"},
        {"r = 1", "to fix a value"},
        {"r = 2..1", "no room is left for r"},
        {"r > 1, r < 0", "no room is left for r"},
        {"N > 0", "N has a bound but is not fitted"},
        {"0 < N", "N has a bound but is not fitted"},
        {"k > 0", "did you mean 'K'"},
        {"r < K", "cannot use a value that is being fitted"},
        {"r > 0/0", "not a number"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(
            POPTUTOR("fit", "logistic", "yeast", "--free", "r,K", "--bounds", cases[i][0]), 2,
            cases[i][1]);
}

static void a_value_against_its_range_is_noted(void **state)
{
    (void)state;
    assert_contains(notes(FIT("logistic", falling(), "--free", "r,N")),
                    "r came out negative, though its range is 0..2");
    assert_contains(notes(FIT("N' = rN(1 - N/600)", falling(), "--free", "r,N")),
                    "r came out negative");
    assert_lacks(notes(FIT("N' = rN", falling(), "--free", "r,N")), "negative");
    assert_contains(notes(FIT("logistic", "K=100..200", "yeast", "--free", "r,K,N")),
                    "--bounds \"K = 100..200\"");
}

static void plot_fits_with_bounds_and_needs_no_guess(void **state)
{
    (void)state;
    const Output output =
        POPTUTOR("plot", "N' = rN", "--data", falling(), "--free", "r,N", "--bounds", "r > 0");
    assert_int_equal(output.status, 0);
    assert_contains(output.err, "r ends on its bound, 0");
    assert_refused(POPTUTOR("plot", "logistic", "--bounds", "r > 0"), 2, "needs --free");
}

typedef double Transform(double t, double count);

/* Of the least squares line through the early censuses, by the textbook's formula. */
static double census_slope(Transform *transform)
{
    Error error;
    const Table *table = table_read(test_arena(), "assets/data/us-census-early.csv", &error);
    double products = 0, squares = 0;
    for (int row = 0; row < table->rows; row++) {
        const double t = table_cell(table, row, 0), from_mean = t - 1825;
        products += from_mean * transform(t, table_cell(table, row, 1));
        squares += from_mean * from_mean;
    }
    return products / squares;
}

#define TRANSFORM(name, formula)                                                                   \
    static double name(double t, double n)                                                         \
    {                                                                                              \
        (void)t;                                                                                   \
        return formula;                                                                            \
    }
TRANSFORM(natural, log(n))
TRANSFORM(decimal, log10(n))
TRANSFORM(binary, log2(n))
TRANSFORM(inverse, 1 / n)
TRANSFORM(root, sqrt(n))
TRANSFORM(share, n / 200)
TRANSFORM(logit, log(n / (200 - n)))
TRANSFORM(yearly, n / t)

static void a_formula_on_the_left_side_is_what_is_fitted(void **state)
{
    (void)state;
    static const struct {
        const char *lines;
        Transform *transform;
    } cases[] = {
        {"ln(N) = a + r t", natural},
        {"log(N) = a + r t", natural},
        {"ln N = a + r t", natural},
        {"log(N) ~ a + r*t", natural},
        {"ln(population_millions) = a + r year", natural},
        {"ln(N/1e3) = a + r (t - 1790)", natural},
        {"ln(N(t)) = a + r t", natural},
        {"Ln(N[t]) = a + r t", natural},
        {"log2(N) = a + r t", binary},
        {"logit(N/200) = a + r t", logit},
        {"log10(count) = a + r t", decimal},
        {"1/N = a + r t", inverse},
        {"sqrt(y) = a + r t", root},
        {"N^0.5 = a + r t", root},
        {"N/K = a + r t; K = 200", share},
        {"K = 200; ln(N/(K - N)) = a + r t", logit},
        {"ln(N/(K - N)) = a + r t + 0 K; K = 200", logit},
        {"N/abs(t) = a + r t", yearly},
        {"N/t = a + r t", yearly},
    };
    assert_close(census_slope(natural), 0.0295132, 2e-6);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        json_t *fit = FIT(cases[i].lines, "us-census-early", "--free", "a,r");
        assert_close(value(fit, "r"), census_slope(cases[i].transform), 1e-7);
        assert_contains(notes(fit), "what is fitted is");
    }
    const Output output = POPTUTOR("fit", "ln(N) = a + r t", "us-census-early", "--free", "a,r");
    assert_true(strncmp(output.out, "ln(N) ", 6) == 0);
    assert_contains(output.out, "Least squares on ln(N), for 8 observations");
    assert_contains(notes(FIT("logN = a + r t", "us-census-early", "--free", "a,r")),
                    "logN is only a name");
    assert_lacks(notes(FIT("N(t) = a + r t", "us-census-early", "--free", "a,r")),
                 "what is fitted");
}

static void a_left_side_may_use_several_columns(void **state)
{
    (void)state;
    /* R = S/(2 + S/4), and E = R/2. */
    const char *path = test_file("stock.csv", "S,R,E\n2,0.8,0.4\n8,2,1\n12,2.4,\n24,3,1.5\n");
    json_t *fit = FIT("S/R = a + bS", path, "--free", "a,b");
    assert_close(value(fit, "a"), 2, 1e-8);
    assert_close(value(fit, "b"), 0.25, 1e-8);
    const Output output = POPTUTOR("fit", "R/E = a + bS", path, "--free", "a,b");
    assert_contains(output.out, "for 3 observations (S, R, E)");
}

static void a_left_side_that_cannot_be_worked_out_is_refused(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"N/K = a + r t", "a,r,K", "K cannot be fitted on the left side"},
        {"N/K = a + r t", "a,r", "unknown name 'K'"},
        {"ln(N/(600 - N)) = a + r t", "a,r", "yeast.csv:15: ln(N/(600 - N)) has no value"},
        {"ln(t) = a + r t", "a,r", "nothing on the left side comes from the table"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(POPTUTOR("fit", cases[i][0], "yeast", "--free", cases[i][1]), 1,
                       cases[i][2]);
    assert_refused(POPTUTOR("fit", "1/N = a + r t", "yeast", "--free", "a,r", "--log"), 2, "--log");
}

static void log_fits_errors_in_proportion(void **state)
{
    (void)state;
    json_t *line = FIT("ln(N) = a + r t", "us-census-early", "--free", "a,r");
    json_t *fit = FIT("N' = rN", "us-census-early", "--free", "r,N", "--log");
    assert_close(value(fit, "r"), census_slope(natural), 1e-7);
    assert_close(number(fit, "rss"), number(line, "rss"), 1e-6);
    assert_close(json_number_value(parameter(fit, "r", "stderr")),
                 json_number_value(parameter(line, "r", "stderr")), 1e-5);
    assert_contains(notes(fit), "RSS and AIC are of natural logarithms");
    assert_contains(POPTUTOR("fit", "logistic", "yeast", "--free", "r,K,N", "--log").out,
                    "ln(data/model)");

    const char *zero = test_file("zero.csv", "t,N\n0,1\n1,0\n2,4\n");
    assert_refused(POPTUTOR("fit", "N' = rN", zero, "--free", "r", "--log"), 1,
                   "zero.csv:3: N is 0 here");
    assert_refused(POPTUTOR("fit", "N' = rN", "N=0", "yeast", "--free", "r", "--log"), 1,
                   "has no logarithm");
}

static void a_narrow_valley_is_followed_to_its_end(void **state)
{
    (void)state;
    const char *table = "x,y\n";
    for (int i = 0; i < 24; i++) {
        const double x = 0.05 * i, y = 0.1 * exp(-1.5 * x) + exp(-3 * x) + 1.5 * exp(-4.5 * x);
        table = arena_printf(test_arena(), "%s%g,%.15g\n", table, x, y);
    }
    json_t *fit = FIT("y = A exp(-a x) + B exp(-b x) + C exp(-c x)", "a=0.7", "b=4", "c=6",
                      test_file("decays.csv", table), "--free", "A,a,B,b,C,c");
    assert_true(converged(fit));
    assert_close(value(fit, "a"), 1.5, 1e-5);
    assert_close(value(fit, "C"), 1.5, 1e-5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_least_sum_beyond_infinity_is_found),
        cmocka_unit_test(a_rate_in_rs_spelling_is_fitted_through_time),
        cmocka_unit_test(guesses_come_from_the_data),
        cmocka_unit_test(a_stuck_search_is_told_from_uninformative_data),
        cmocka_unit_test(a_hopeless_origin_and_a_dwarfed_column_are_named),
        cmocka_unit_test(a_missing_start_is_the_first_observation_and_is_mentioned),
        cmocka_unit_test(replicates_share_the_name_of_their_variable_on_the_axis),
        cmocka_unit_test(a_span_on_the_command_line_fixes_the_start),
        cmocka_unit_test(a_span_on_another_clock_is_set_aside_aloud),
        cmocka_unit_test(bounds_are_read_in_every_usual_form),
        cmocka_unit_test(bad_bounds_name_their_cause),
        cmocka_unit_test(a_value_against_its_range_is_noted),
        cmocka_unit_test(plot_fits_with_bounds_and_needs_no_guess),
        cmocka_unit_test(a_formula_on_the_left_side_is_what_is_fitted),
        cmocka_unit_test(a_left_side_may_use_several_columns),
        cmocka_unit_test(a_left_side_that_cannot_be_worked_out_is_refused),
        cmocka_unit_test(log_fits_errors_in_proportion),
        cmocka_unit_test(a_narrow_valley_is_followed_to_its_end),
    };
    return RUN_TESTS(tests);
}
