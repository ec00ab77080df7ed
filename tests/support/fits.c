#include "support/fits.h"

#include "support/support.h"

#define LOGISTIC "N' = rN(1 - N/K)\n"
#define GOMPERTZ "N' = bN ln(K/N)\n"
#define PARABOLA "[parameters]\nx = 1\na = 1\nb = 1\nc = 1\n[definitions]\n"

/* From reference/fits.py. */
const KnownFit known_fits[] = {
    {"logistic on yeast",
     LOGISTIC "r = 0.5\nK = 600\nN = 10",
     "yeast",
     "r, K, N",
     {0.546995, 663.022, 9.13552},
     194.325,
     LOGISTIC,
     "t,N"},
    {"Gompertz on yeast",
     GOMPERTZ "b = 0.5\nK = 600\nN = 10",
     "yeast",
     "b, K, N",
     {0.345888, 689.262, 0.0250482},
     4001.20,
     GOMPERTZ,
     "t,N"},
    {"Gompertz on the tumour",
     GOMPERTZ "b = 0.1\nK = 10\nN = 0.01",
     "tumour",
     "b, K, N",
     {0.126353, 7.47996, 0.00115958},
     5.63088,
     GOMPERTZ,
     "t,N"},
    {"logistic on the tumour",
     LOGISTIC "r = 0.5\nK = 10\nN = 0.01",
     "tumour",
     "r, K, N",
     {0.195611, 7.27907, 0.130500},
     6.36971,
     LOGISTIC,
     "t,N"},
    {"logistic on the census",
     LOGISTIC "r = 0.03\nK = 300\nN = 4",
     "us-census",
     "r, K, N",
     {0.0216059, 440.834, 7.68055},
     457.806,
     LOGISTIC,
     "t,N"},
    {"Lotka-Volterra on pelts",
     "[equations]\nx' = x(a - alpha y)\ny' = y(gamma x - c)\n"
     "[parameters]\na = 1\nalpha = 0.1\nc = 1.5\ngamma = 0.075\n"
     "[start]\nx = 10\ny = 5\n[labels]\nx = hares\ny = lynx\n",
     "lynx-hare",
     "a, alpha, c, gamma, x, y",
     {0.481199, 0.0248318, 0.926018, 0.0275329, 34.9143, 3.86187},
     594.745,
     "x' = x(a - alpha y); y' = y(gamma x - c)",
     "t,y,x"},
    {"anchovy growth",
     PARABOLA "F = a + b x + c x^2\n",
     "anchovy-growth",
     "a, b, c",
     {-2.337161, 3.427047, -0.1001735},
     13.42725,
     "F = a + b x + c x^2",
     "x,F"},
    {"anchovy growth through 0",
     PARABOLA "F = b x + c x^2\n",
     "anchovy-growth",
     "b, c",
     {2.734143, -0.0593026},
     15.47057,
     "F = b x + c x^2",
     "x,F"},
    {0},
};

Study *test_data_study(const char *model, const char *data, const char *free)
{
    Arena *arena = test_arena();
    Study *study = test_study(model);
    Error error;
    study->data = strchr(data, '\n')
                      ? table_parse_as(arena, "data.csv", data, (Span){0}, &error)
                      : table_read(arena, arena_printf(arena, "assets/data/%s.csv", data), &error);
    if (!study->data)
        fail_msg("%s", error_text(arena, &error, false));
    Spans names = span_items(arena, span_of(arena, free));
    for (int i = 0; i < names.count; i++) {
        int slot = scope_slot(&study->scenario.model->scope, names.items[i], &error);
        if (slot < 0)
            fail_msg("%s", error.message);
        LIST_PUSH(arena, study->free, slot);
    }
    return study;
}

Study *test_far_guess(const KnownFit *known, unsigned pattern)
{
    Study *study = test_data_study(known->model, known->data, known->free);
    for (int j = 0; j < study->free.count; j++)
        scenario_set(&study->scenario, study->free.items[j],
                     fabs(known->values[j]) * (pattern >> j & 1 ? 10 : 0.1));
    return study;
}
