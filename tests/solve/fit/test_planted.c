/* Fits with no guess, or a bad one, to data made from known values: by the formula itself, by
 * iterating the map, or by the classical Runge-Kutta method below, which the product does not use.
 */
#include "support/support.h"

#include "base/builder.h"
#include "model/load.h"
#include "solve/fit/fit.h"

enum { STEPS_PER_ROW = 200, MOST_VARIABLES = 4 };

typedef struct {
    const char *model;   /* typed lines, between commas; a formula defines y by t */
    const char *truth;   /* the free values */
    const char *columns; /* after t */
    double first, gap;
    int rows;
} Planted;

#define SIGMOID "y = K/(1 + exp(-r (t - m)))"
#define LOGISTIC "N' = rN(1 - N/K)"
#define SIR "S' = -b S I, I' = b S I - g I"
#define PREDATION "x' = x(a - b y), y' = y(d x - c)"

static const Planted in_calendar_years[] = {
    {SIGMOID, "K = 600, r = 0.4, m = 2010", "y", 2000, 2, 11},
    {SIGMOID, "K = 8e9, r = 0.03, m = 1985", "y", 1900, 10, 13},
    {SIGMOID, "K = 3e-4, r = -0.5, m = 1996", "y", 1990, 2, 16},
    {SIGMOID, "K = 600, r = 2e-5, m = 1.7002e9", "y", 1.7e9, 3e4, 16},
    {"y = K/(1 + exp(a + r t))", "K = 200, r = -0.03, a = 57.5", "y", 1790, 10, 22},
    {"y = K/(1 + A exp(-r t))", "K = 200, r = 0.03, A = 1e25", "y", 1790, 10, 22},
    {"y = A exp(r t)", "A = 1e-25, r = 0.03", "y", 1990, 2, 16},
    {"y = A R^(t - 1990)", "A = 1e7, R = 0.93", "y", 1990, 2, 16},
    {"y = K exp(-exp(-b (t - m)))", "K = 4e7, b = 0.2, m = 2001", "y", 1990, 2, 16},
    {"y = c + A exp(-(t - m)^2/(2 s^2))", "A = 900, m = 45210, s = 9, c = 50", "y", 45170, 3, 30},
    {"y = C/(m - t)", "C = 2e11, m = 2026", "y", 1650, 25, 14},
    {0},
};

static const Planted curves_in_any_units[] = {
    {"y = V t/(K + t)", "V = 3e-8, K = 4e-6", "y", 1e-6, 3e-6, 10},
    {"y = V t^n/(K^n + t^n)", "V = 100, K = 6e-9, n = 2.5", "y", 1e-9, 2e-9, 12},
    {"y = a t/(1 + a h t)", "a = 0.002, h = 0.05", "y", 1000, 5000, 10},
    {"y = a t exp(-b t)", "a = 4, b = 2e-6", "y", 1e5, 1e5, 15},
    {"y = t exp(r (1 - t/K))", "r = 1.4, K = 8e5", "y", 1e5, 1e5, 15},
    {"y = W (1 - exp(-k (t - z)))^3", "W = 25000, k = 0.0006, z = -100", "y", 365, 365, 15},
    {"y = a t^b", "a = 1e-5, b = 3.05", "y", 100, 60, 15},
    {"y = K exp(-c exp(-b t))", "K = 3e12, c = 12, b = 0.01", "y", 0, 50, 15},
    {"y = A exp(-(t/s)^k)", "A = 1e5, s = 29000, k = 6", "y", 0, 2500, 15},
    {"y = min(a t, K)", "a = 3000, K = 50000", "y", 1, 2, 15},
    {0},
};

static const Planted single_populations[] = {
    {LOGISTIC, "r = 0.03, K = 4e8, N = 4e6", "N", 1790, 10, 22},
    {LOGISTIC ", N = 1e5", "r = 3e-4, K = 2e9", "N", 0, 3600, 15},
    {LOGISTIC, "r = 60, K = 2e-3, N = 1e-5", "N", 0, 0.01, 18},
    {"N' = rN - c N^2", "r = 0.03, c = 1e-10, N = 4e6", "N", 1790, 10, 22},
    {"N' = bN ln(K/N)", "b = 0.004, K = 1e12, N = 1e7", "N", 0, 80, 18},
    {"N' = rN(1 - (N/K)^h)", "r = 0.1, K = 5e6, h = 2.5, N = 5e4", "N", 1950, 4, 18},
    {"N' = rN", "r = -1.2e-4, N = 6e10", "N", 0, 1000, 12},
    {"N' = a N^p", "a = 5e-12, p = 2, N = 5e8", "N", 1650, 25, 14},
    {"W' = a W^(2/3) - b W", "a = 0.05, b = 0.002, W = 10", "W", 0, 365, 15},
    {"S' = -V S/(K + S)", "V = 2e-7, K = 3e-5, S = 1e-4", "S", 0, 60, 18},
    {0},
};

static const Planted epidemics[] = {
    {SIR ", S = 762, I = 1", "b = 0.0022, g = 0.44", "I", 0, 1, 15},
    {SIR ", S = 5e6, I = 10", "b = 1e-7, g = 0.2", "I", 0, 5, 22},
    {SIR ", S = 5e6, I = 10, g = 0.2", "b = 1e-7", "I", 0, 1, 10},
    {SIR ", S = 6e7, I = 100", "b = 2e-6, g = 50", "I", 0, 0.02, 20},
    {SIR, "b = 1e-5, g = 0.1, S = 3e4, I = 5", "I", 0, 5, 22},
    {SIR ", S = 1, I = 1e-6", "b = 0.5, g = 0.15", "I", 0, 4, 22},
    {SIR ", S = 254, I = 7", "b = 0.018, g = 2.8", "S, I", 0, 0.5, 9},
    {SIR ", S = 5e4, I = 5", "b = 2e-5, g = 0.5", "S", 0, 2, 20},
    {SIR ", R' = g I, S = 1e5, I = 3, R = 0", "b = 1e-5, g = 0.3", "R", 0, 2, 20},
    {"I' = b I (50000 - I) - g I", "b = 1e-5, g = 0.2, I = 10", "I", 0, 3, 16},
    {0},
};

static const Planted interactions_and_maps[] = {
    {PREDATION, "a = 0.5, b = 2.5e-5, c = 0.9, d = 2.7e-5, x = 35000, y = 4000", "x, y", 1900, 1,
     21},
    {PREDATION ", x = 35, y = 4", "a = 0.5, b = 0.025, c = 0.9, d = 0.027", "x", 0, 1, 25},
    {"x' = r x (1 - (x + a y)/K), y' = s y (1 - (y + b x)/L), x = 2000, y = 2000",
     "r = 0.8, K = 5e5, a = 1.2, s = 0.6, L = 2e5, b = 0.3", "x, y", 0, 1, 26},
    {"N(t+1) = N exp(r (1 - N/K))", "r = 0.4, K = 3e6, N = 4e4", "N", 1990, 1, 22},
    {"N(t+1) = N exp(r (1 - N/K))", "r = 2.2, K = 3e4, N = 4000", "N", 0, 1, 22},
    {"N(t+1) = a N exp(-b N)", "a = 6, b = 2e-6, N = 1e4", "N", 0, 1, 18},
    {"N(t+1) = R N/(1 + N/M)", "R = 1.5, M = 4e7, N = 1e5", "N", 2000, 1, 22},
    {"N(t+1) = R N/(1 + a N)^b", "R = 5, a = 1e-4, b = 2, N = 100", "N", 0, 1, 18},
    {"N(t+1) = N + r N (1 - N/K)", "r = 0.004, K = 9e5, N = 1e4", "N", 0, 100, 22},
    {"H(t+1) = R H exp(-a P), P(t+1) = c H (1 - exp(-a P)), H = 8000, P = 1700",
     "R = 1.5, a = 2e-4, c = 0.8", "H, P", 0, 1, 18},
    {0},
};

static const Planted *const kinds[] = {in_calendar_years, curves_in_any_units, single_populations,
                                       epidemics, interactions_and_maps};

static Spans items_of(const char *text)
{
    return span_items(test_arena(), span_of(test_arena(), text));
}

static Strings free_names(const Planted *planted)
{
    const Spans settings = items_of(planted->truth);
    Strings names = {0};
    for (int j = 0; j < settings.count; j++) {
        Span name, value;
        span_cut(settings.items[j], "=", &name, &value);
        LIST_PUSH(test_arena(), names, span_text(test_arena(), name));
    }
    if (!names.items)
        fail_msg("%s has nothing to fit", planted->model);
    return names;
}

static Scenario scenario_of(const char *lines, Strings names)
{
    Problems problems = {.arena = test_arena()};
    const Model *model = model_type(test_arena(), items_of(lines), names, &problems);
    if (!model)
        fail_msg("%s: %s", lines, test_messages(&problems));
    Scenario scenario;
    scenario_init(&scenario, model);
    return scenario;
}

static Scenario truth_of(const Planted *planted)
{
    return scenario_of(arena_printf(test_arena(), "%s, %s", planted->model, planted->truth),
                       (Strings){0});
}

static double value_of(const Scenario *scenario, const char *name)
{
    return expr_eval(scope_find(&scenario->model->scope, name)->expr, scenario->values);
}

/* The right sides, a step of `h` along `slopes` from the present state. */
static void evaluate(const Scenario *scenario, double h, const double *slopes, double *results)
{
    const Model *model = scenario->model;
    Scenario moved = *scenario;
    for (int i = 0; i < model->equation_count; i++)
        moved.values[i + 1] += h * slopes[i];
    for (int i = 0; i < model->equation_count; i++)
        results[i] = expr_eval(model->equations[i].expr, moved.values);
}

static void advance(Scenario *scenario, double gap)
{
    const bool is_map = scenario->model->kind == MODEL_MAP;
    const double h = gap / STEPS_PER_ROW;
    for (int step = 0; step < (is_map ? gap : STEPS_PER_ROW); step++) {
        double k[5][MOST_VARIABLES] = {0};
        evaluate(scenario, 0, k[0], k[1]);
        evaluate(scenario, h / 2, k[1], k[2]);
        evaluate(scenario, h / 2, k[2], k[3]);
        evaluate(scenario, h, k[3], k[4]);
        for (int i = 0; i < scenario->model->equation_count; i++) {
            double *value = &scenario->values[i + 1];
            *value =
                is_map ? k[1][i] : *value + h / 6 * (k[1][i] + 2 * k[2][i] + 2 * k[3][i] + k[4][i]);
        }
    }
}

/* Each time has two rows, a share `miss` above the truth and below it. So the least squares are at
 * the truth, as they are with --log if the two differ from it by one factor. */
static Study *study_of(const Planted *planted, double miss, bool logs)
{
    Arena *arena = test_arena();
    Scenario truth = truth_of(planted);
    const Spans columns = items_of(planted->columns);
    Builder text = builder_new(arena);
    builder_printf(&text, "t, %s\n", planted->columns);
    for (int row = 0; row < 2 * planted->rows; row++) {
        const int visit = row / 2;
        const double factor = row % 2 ? 1 + miss : logs ? 1 / (1 + miss) : 1 - miss;
        truth.values[SLOT_TIME] = planted->first + visit * planted->gap;
        builder_printf(&text, "%.15g", truth.values[SLOT_TIME]);
        for (int i = 0; i < columns.count; i++)
            builder_printf(&text, ",%.15g",
                           factor * value_of(&truth, span_text(arena, columns.items[i])));
        builder_add(&text, "\n");
        if (row % 2)
            advance(&truth, planted->gap);
    }
    const Strings names = free_names(planted);
    const Scenario scenario = scenario_of(planted->model, names);
    Study *study = study_new(arena, &scenario);
    Error error;
    study->data = table_parse_as(arena, "data.csv", text.text, (Span){0}, &error);
    assert_non_null(study->data);
    for (int j = 0; j < names.count; j++)
        LIST_PUSH(arena, study->free,
                  scope_find(&scenario.model->scope, names.items[j])->expr->slot);
    return study;
}

static void assert_recovered(Study *study, const Planted *planted)
{
    Error error;
    const Fit *fit = study_fit(study, &error);
    if (!fit || !fit->converged)
        fail_msg("%s at %s: %s", planted->model, planted->truth,
                 fit ? LIST_LAST(fit->notes) : error.message);
    const Scenario truth = truth_of(planted);
    const Strings names = free_names(planted);
    for (int j = 0; j < names.count; j++) {
        const double found = fit->estimates.items[j].value;
        if (!(fabs(found / value_of(&truth, names.items[j]) - 1) < 1e-4))
            fail_msg("%s at %s: %s = %.8g", planted->model, planted->truth, names.items[j], found);
    }
}

static void planted_values_are_found_with_no_guess(void **state)
{
    (void)state;
    for (int k = 0; k < COUNT_OF(kinds); k++)
        for (const Planted *planted = kinds[k]; planted->model; planted++) {
            assert_recovered(study_of(planted, 0, false), planted);
            assert_recovered(study_of(planted, 0.05, false), planted);
        }
}

static void planted_values_are_found_on_a_logarithmic_scale(void **state)
{
    (void)state;
    for (int k = 0; k < COUNT_OF(kinds); k++)
        for (const Planted *planted = kinds[k]; planted->model; planted++) {
            if (strcmp(planted->columns, "R") == 0)
                continue; /* it starts at 0 */
            Study *study = study_of(planted, 0.2, true);
            study->fit_options = &(FitOptions){.log = true};
            assert_recovered(study, planted);
        }
}

static void a_guess_in_the_wrong_units_does_not_strand_the_search(void **state)
{
    (void)state;
    static const double factors[] = {1e4, 1e-4};
    const Planted *const tried[] = {single_populations, epidemics};
    for (int k = 0; k < COUNT_OF(tried) * COUNT_OF(factors); k++)
        for (const Planted *planted = tried[k / 2]; planted->model; planted++) {
            Study *study = study_of(planted, 0.05, false);
            const Scenario truth = truth_of(planted);
            const double rate = value_of(&truth, free_names(planted).items[0]);
            scenario_set(&study->scenario, study->free.items[0], factors[k % 2] * rate);
            assert_recovered(study, planted);
        }
}

static void bound(Study *study, FitOptions *options, int index, double a, double b)
{
    LIST_PUSH(test_arena(), options->bounds,
              (FitBound){study->free.items[index], {fmin(a, b), fmax(a, b)}});
    study->fit_options = options;
}

static void bounds_around_the_answer_do_not_move_it(void **state)
{
    (void)state;
    uint64_t seed = 9;
    for (int k = 0; k < COUNT_OF(kinds); k++)
        for (const Planted *planted = kinds[k]; planted->model; planted++) {
            Study *study = study_of(planted, 0.05, false);
            const Scenario truth = truth_of(planted);
            const Strings names = free_names(planted);
            FitOptions options = {0};
            for (int j = 0; j < names.count; j++) {
                const double value = value_of(&truth, names.items[j]);
                const double near = value * test_random(&seed);
                bound(study, &options, j, near, value / test_random(&seed));
            }
            assert_recovered(study, planted);
        }
}

static void a_value_on_its_bound_is_as_good_as_fixed(void **state)
{
    (void)state;
    for (const Planted *planted = epidemics; planted->model; planted++) {
        Study *study = study_of(planted, 0.05, false);
        const Scenario truth = truth_of(planted);
        const double limit = 0.99 * value_of(&truth, free_names(planted).items[0]);
        Study *fixed = study_fork(test_arena(), study);
        scenario_set(&fixed->scenario, fixed->free.items[0], limit);
        fixed->free.items++;
        const double rss = test_ask(fixed, --fixed->free.count > 0 ? "fitted_rss" : "rss");

        FitOptions options = {0};
        bound(study, &options, 0, 0, limit);
        assert_close(test_ask(study, "fitted_rss"), rss, 1e-7);
        assert_true(study->fit->converged && study->fit->estimates.items[0].on_bound);
        assert_close(study->fit->estimates.items[0].value, limit, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planted_values_are_found_with_no_guess),
        cmocka_unit_test(planted_values_are_found_on_a_logarithmic_scale),
        cmocka_unit_test(a_guess_in_the_wrong_units_does_not_strand_the_search),
        cmocka_unit_test(bounds_around_the_answer_do_not_move_it),
        cmocka_unit_test(a_value_on_its_bound_is_as_good_as_fixed),
    };
    return RUN_TESTS(tests);
}
