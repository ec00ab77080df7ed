/* Integrals, extremes and roots of formulas whose features a grid would miss. All are closed forms.
 */
#include "support/support.h"

#include "expr/parse.h"

#define ROOT_PI 1.7724538509055160273

typedef struct {
    const char *question;
    double expected; /* NAN where there is no value */
} Row;

static void assert_rows(const Row *rows, int count, double tolerance)
{
    Study *study = test_study("x' = 0\nw = 0.01\nn = 3");
    int wrong = 0;
    for (int i = 0; i < count; i++) {
        double value = test_ask(study, rows[i].question), expected = rows[i].expected;
        if (isnan(expected) ? isnan(value)
                            : value == expected || fabs(value / expected - 1) <= tolerance)
            continue;
        print_error("%s is %.12g, not %.12g\n", rows[i].question, value, expected);
        wrong++;
    }
    assert_int_equal(wrong, 0);
}

static void integrals_miss_no_peak_or_window(void **state)
{
    (void)state;
    const Row rows[] = {
        {"integral(exp(-(x - 500)^2/200), x, 0, inf)", sqrt(200) * ROOT_PI},
        {"integral(exp(-(x - 500)^2/200), x, -inf, inf)", sqrt(200) * ROOT_PI},
        {"integral(exp(-(x + 500)^2/200), x, -inf, 3)", sqrt(200) * ROOT_PI},
        {"integral(exp(-(x - 500)^2/200), x, inf, 0)", -sqrt(200) * ROOT_PI},
        {"integral(x exp(-((x - 123456)/w)^2), x, 0, 1e9)", 1234.56 * ROOT_PI},
        {"integral(exp(-(x - 50)^2) + 2 exp(-(x - 7e4)^2), x, 0, inf)", 3 * ROOT_PI},
        {"integral(1 + 100 exp(-((x - 777.7)/w)^2), x, 0, 1e4)", 1e4 + ROOT_PI},
        {"integral(1/cosh((x - 3000)/w)^2, x, 0, inf)", 0.02},
        {"integral(exp(x - 900)/(1 + exp(x - 900))^2, x, -inf, inf)", 1},
        {"integral(exp(-(ln(x) - 15)^2/0.02)/x, x, 0, inf)", sqrt(0.02) * ROOT_PI},
        {"integral(x^60 exp(-x), x, 0, inf)", tgamma(61)},
        {"integral(exp(-x/1e9), x, 0, inf)", 1e9},
        {"integral(exp(-1e9 x), x, 0, inf)", 1e-9},
        {"integral(exp(-x), x, 0, 1e12)", 1},
        {"integral(500 < x < 500.25, x, 0, 1e6)", 0.25},
        {"integral(step(x - 4000) - step(x - 4001), x, 0, inf)", 1},
        {"integral(max(0, 1 - |x - 9000|), x, 0, inf)", 1},
        {"integral(max(0, 1 - (x - 9000)^2), x, -inf, inf)", 4.0 / 3},
        {"integral(pulse(x, 365, 0.125), x, 0, 36500)", 12.5},
        {"integral(exp(-x/2) pulse(x, 1, 0.25), x, 0, inf)", 2 * expm1(-0.125) / expm1(-0.5)},
        {"integral(2^(-floor(x)), x, 0, inf)", 2},
        {"integral(exp(-x) sin(x), x, 0, inf)", 0.5},
        {"integral(max(n x, 3x), x, 0, 2)", 6},
        {"integral(exp(-(t - 500)^2) at(x, 1), t, 0, inf)", ROOT_PI},
    };
    assert_rows(rows, COUNT_OF(rows), 1e-8);
}

static void integrals_follow_heavy_tails_and_poles(void **state)
{
    (void)state;
    const Row rows[] = {
        {"integral(1/(1 + (x - 1e6)^2), x, -inf, inf)", M_PI},
        {"integral(1/(1 + (x/1e9)^2), x, 0, inf)", 1e9 * M_PI / 2},
        {"integral(x^-1.01, x, 1, inf)", 100},
        {"integral(1/x^n, x, 1e6, inf)", 0.5e-12},
        {"integral(1/x^2, x, 1, 1e12)", 1},
        {"integral(x^20/(1 + x^22), x, 0, inf)", M_PI / 22 / sin(M_PI / 22)},
        {"integral(1/(sqrt(x) (1 + x)), x, 0, inf)", M_PI},
        {"integral(7 - 7x^2/(1 + x^2), x, 0, inf)", 3.5 * M_PI},
        {"integral(1/x - 1/(x + 1), x, 1, inf)", M_LN2},
        {"integral(100 - 100/(1 + 9 exp(-x)), x, 0, inf)", 100 * M_LN10},
        {"integral(1 - tanh(x), x, 0, inf)", M_LN2},
        {"integral(x/(exp(x) - 1), x, 0, inf)", M_PI * M_PI / 6},
        {"integral(1/sqrt(1 - x), x, 0, 1)", 2},
        {"integral(1/sqrt(1 - x^2), x, -1, 1)", M_PI},
        {"integral(1/sqrt(|x - 0.3|), x, 0, 1)", 2 * (sqrt(0.3) + sqrt(0.7))},
        {"integral(1/sqrt(|x|), x, -1, 2)", 2 + 2 * M_SQRT2},
        {"integral(x^-0.9, x, 0, 1)", 10},
        {"integral(ln(x), x, 0, 1)", -1},
        {"integral(ln(1 - x), x, 0, 1)", -1},
        {"integral((1 - cos(x))/x^2 exp(-x), x, 0, inf)", M_PI / 4 - M_LN2 / 2},
    };
    assert_rows(rows, COUNT_OF(rows), 1e-7);
}

static void a_divergent_integral_is_never_a_number(void **state)
{
    (void)state;
    const Row rows[] = {
        {"integral(1, x, 0, inf)", NAN},
        {"integral(1/x, x, 1, inf)", NAN},
        {"integral(x^-0.999, x, 1, inf)", NAN},
        {"integral(1/(x ln(x)), x, 2, inf)", NAN},
        {"integral(1/sqrt(x), x, 1, inf)", NAN},
        {"integral(exp(x/100), x, 0, inf)", NAN},
        {"integral(exp(x)/(1 + exp(x)), x, 0, inf)", NAN},
        {"integral(exp(-x) + 1e-9, x, 0, inf)", NAN},
        {"integral(step(x - 1e6), x, 0, inf)", NAN},
        {"integral(sin(x), x, 0, inf)", NAN},
        {"integral(x^4, x, 1, inf)", NAN},
        {"integral(x - (x - 25), x, 1, inf)", NAN},
        {"integral(ln(1 + x) - ln(x), x, 1, inf)", NAN},
        {"integral(x, x, -inf, inf)", NAN},
        {"integral(x/(1 + x^2), x, -inf, inf)", NAN},
        {"integral(x^-1.01, x, 0, 1)", NAN},
        {"integral(1/x, x, -1, 2)", NAN},
        {"integral(1/(x - pi), x, 0, 10)", NAN},
        {"integral(1/(x - pi)^2, x, 0, 10)", NAN},
        {"integral(1/(1 - x)^1.5, x, 0, 1)", NAN},
        {"integral(1/(x (1 - x/100)), x, 1, 100)", NAN},
        {"integral(1/(x ln(x)), x, 0, 0.5)", NAN},
        {"integral(tan(x), x, 0, 3)", NAN},
        {"integral(sqrt(5 - x), x, 0, inf)", NAN},
    };
    assert_rows(rows, COUNT_OF(rows), 0);
}

static void extremes_miss_no_peak(void **state)
{
    (void)state;
    const Row rows[] = {
        {"maximum(exp(-(x - 500.3)^2), x, 0, 1e6)", 1},
        {"argmax(exp(-(x - 500.3)^2), x, 0, 1e6)", 500.3},
        {"argmax(exp(-(x - 20)^2/50) + 2 exp(-((x - 77.7)/w)^2), x, 0, 100)", 77.7},
        {"maximum(1/(1 + (x - 500)^2), x, 0, 1e9)", 1},
        {"minimum(5 - 3/cosh((x - 61.234)/w), x, 0, 1e5)", 2},
        {"maximum(if(40.1 < x < 40.11, 7, x/100), x, 0, 100)", 7},
        {"argmax(exp(-((mod(x, 365) - 100.1)/w)^2), x, 0, 3650)", 100.1},
        {"argmin(mod(x, 7), x, 1, 100)", 7},
        {"maximum(mod(x, 0.5) - x/100, x, 0, 100)", 0.495},
        {"maximum(sqrt(x)/x, x, 0, 5)", INFINITY},
        {"maximum(1/sqrt(x), x, 1e-12, 5)", 1e6},
        {"maximum(x exp(-x), x, 0, 1e9)", 1 / M_E},
        {"argmax(x (1 - x/100), x, 0, 1e15)", 50},
        {"maximum(exp(-x) sin(1000x), x, 0, 100)", exp(-atan(1000) / 1000) * sin(atan(1000))},
        {"maximum(sqrt(1 - ((x - 33.33)/w)^2), x, 0, 100)", 1},
        {"maximum(x^2 + 1e-9/(x - pi)^2, x, 0, 100)", INFINITY},
        {"maximum((1 - cos(x))/x^2, x, 0.001, 10)", (1 - cos(0.001)) / 1e-6},
    };
    assert_rows(rows, COUNT_OF(rows), 1e-7);
}

static void the_least_root_is_found_however_narrow(void **state)
{
    (void)state;
    const Row rows[] = {
        {"root(exp(-(x - 500.3)^2) = 1/e, x, 0, 1e6)", 499.3},
        {"root((x - 1)(x - 2)(x - 3), x, 0, 1e4)", 1},
        {"root((x - 1)(x - 2)(x - 3)(x - 4)(x - 700), x, 0, 1e4)", 1},
        {"root(sin(1000x) = 0.5, x, 0, 100)", M_PI / 6000},
        {"root(if(40.1 < x < 40.11, -1, 90 - x), x, 0, 100)", 40.1},
        {"root(1/(x - 2) - 1/(x - 2.5)/2, x, 0, 1e5)", 3},
        {"root(x exp(-x) = 2 exp(-2), x, 1, 1e9)", 2},
        {"root(exp(-(x - 500.3)^2) = 1.001, x, 0, 1e6)", NAN},
        {"root(tan(x) = 1/0, x, 0, 10)", NAN},
        {"root(1/x, x, -1, 2)", NAN},
        {"root(sqrt(x^2 - 1)/x + sign(x), x, -3, 3)", NAN},
    };
    assert_rows(rows, COUNT_OF(rows), 1e-9);
}

static void endless_jumps_are_refused_by_name(void **state)
{
    (void)state;
    Study *study = test_study("x' = 0");
    Scope scope = scope_copy(test_arena(), &study->scenario.model->scope);
    query_extend_scope(test_arena(), study->scenario.model, &scope);
    Error error;
    const Expr *formula = expr_parse(
        test_arena(), span_of(test_arena(), "integral(floor(x)/x^3, x, 1, inf)"), &scope, &error);
    double value;
    assert_false(query_value(study, formula, &value, &error));
    assert_contains(error.message, "too many jumps");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integrals_miss_no_peak_or_window),
        cmocka_unit_test(integrals_follow_heavy_tails_and_poles),
        cmocka_unit_test(a_divergent_integral_is_never_a_number),
        cmocka_unit_test(extremes_miss_no_peak),
        cmocka_unit_test(the_least_root_is_found_however_narrow),
        cmocka_unit_test(endless_jumps_are_refused_by_name),
    };
    return RUN_TESTS(tests);
}
