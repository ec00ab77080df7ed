/* The proof must succeed on ordinary models, whatever their numbers. */
#include "support/support.h"

#include "base/builder.h"

enum { DRAWS = 20 };

/* Each # is a number drawn from 0.3..2. */
static const char *const models[] = {
    "x' = #x - #x^2 - #xy - #xz\ny' = #y - #xy - #y^2 - #yz\nz' = #z - #xz - #yz - #z^2",
    "x' = x(# - #x - #y + #w)\ny' = y(#x - # - #z)\nz' = z(#y - # - #w)\nw' = w(# - #w + #z - #x)",
    "x' = x - x^2/9 - #x^2 y/(2 + x^2)\ny' = #x^2 y/(2 + x^2) - #y/3 - #y^2/9",
    "x' = x(x/0.3 - 1)(1 - x/7) - #xy\ny' = y(y/0.7 - 1)(1 - y/5) - #xy",
    "x' = x(# - x) + #(y - x)\ny' = y(# - y) + #(x + z - 2y)\nz' = z(# - z) + #(y - z)",
    "x' = x(1 - x/9) - #xy/(1 + x + 0.3y)\ny' = y(#x/(1 + x + 0.3y) - #/3)",
    "x' = x - x^2 - #xy/(x + y)\ny' = #xy/(x + y) - #y/3",
    "x' = x(1 - x/7) - #y(1 - exp(-x))\ny' = y(#(1 - exp(-x)) - #/3)",
    "x' = x(# - x) - #xz/(1 + x + 2y) - #xw/(2 + x + y)\n"
    "y' = y(# - y) - #yz/(1 + x + 2y) - #yw/(2 + x + y)\n"
    "z' = z((#x + #y)/(1 + x + 2y) - #/3)\nw' = w((#x + #y)/(2 + x + y) - #/3)",
    "x' = x - x^2/5 - #xy/(1 + x)\ny' = #xy/(1 + x) - #yz/(1 + y) - #y/9\n"
    "z' = #yz/(1 + y) - #zw/(1 + z) - #z/9\nw' = #zw/(1 + z) - #w/9",
    "S' = 3 - 0.3S - #S x/(1 + S) - #S y/(2 + S)\nx' = #S x/(1 + S) - 0.3x\ny' = #S y/(2 + S) - "
    "0.3y",
    "S' = # - 3*#*S I/N - 0.1S + #*R\nE' = 3*#*S I/N - #*E\nI' = #*E - #*I\nR' = #*I/9 - 3*#*R\n"
    "N = S + E + I + R",
    "x' = 3*#/(1 + y^2.5) - x\ny' = 3*#/(1 + x^3) - y",
    "x' = x ln(3*#/x) - #xy/3\ny' = y ln(3*#/y) - #xy/3",
    "x' = #x(1 - x/10)/2 - x^2/(1 + x^2)",
    "x(t+1) = x exp(#(1 - x/5) - #y)\ny(t+1) = x(1 - exp(-#y))",
    "x(t+1) = 7*#z exp(-0.01x - 0.012z)\ny(t+1) = 0.8x\nz(t+1) = y exp(-0.005*#z) + 0.5z",
};

static const char *with_numbers(const char *pattern, uint64_t *seed)
{
    Builder text = builder_new(test_arena());
    for (; *pattern; pattern++) {
        if (*pattern == '#')
            builder_printf(&text, "%.4f", 0.3 + 1.7 * test_random(seed));
        else
            builder_add_bytes(&text, pattern, 1);
    }
    return text.text;
}

static void assert_stands_still(const Scenario *scenario, const double *at)
{
    const Model *model = scenario->model;
    Scenario there = *scenario;
    double size = 1;
    for (int i = 0; i < model->equation_count; i++) {
        there.values[i + 1] = fmax(at[i], 1e-100); /* as a limit */
        size += at[i];
    }
    for (int i = 0; i < model->equation_count; i++)
        assert_near(expr_eval(model->equations[i].expr, there.values),
                    model_has(model, HAS_WHOLE_STEPS) ? at[i] : 0, 1e-11 * size * size);
}

static void ordinary_models_are_proved(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < DRAWS * COUNT_OF(models); i++) {
        const char *model = with_numbers(models[i % COUNT_OF(models)], &seed);
        Study *study = test_study(model);
        const Equilibria *found = study_equilibria(study, &(Error){0});
        if (!found || !found->complete || found->list.count == 0)
            fail_msg("not proved:\n%s", model);
        for (int k = 0; k < found->list.count; k++)
            assert_stands_still(&study->scenario, found->list.items[k].at);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ordinary_models_are_proved),
    };
    return RUN_TESTS(tests);
}
