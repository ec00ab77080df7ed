/* The course's fits, with no guess and from their worst guess a factor of ten off, and how a fit
 * grows with its data. */
#include "support/support.h"

#include "base/builder.h"
#include "solve/fit/fit.h"
#include "support/bench.h"
#include "support/fits.h"

#include <time.h>

static double milliseconds_to_fit(Study *study, const KnownFit *known)
{
    Error error;
    clock_t start = clock();
    const Fit *fit = study_fit(study, &error);
    double spent = 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC;
    return fit && fabs(fit->rss / known->rss - 1) < 1e-5 ? spent : INFINITY;
}

static const char *logistic_table(int rows)
{
    Builder text = builder_new(test_arena());
    uint64_t seed = 1;
    builder_add(&text, "t,N\n");
    for (int i = 0; i < rows; i++) {
        double t = 20.0 * i / rows;
        builder_printf(&text, "%.6f,%.4f\n", t,
                       660 / (1 + 70 * exp(-0.55 * t)) + 10 * (test_random(&seed) - 0.5));
    }
    return test_file(arena_printf(test_arena(), "%d.csv", rows), text.text);
}

/* Nothing is guessed for these. The larger tables dwarf what the program needs to start. */
static void bench_growth(const char *name, const char *model, const char *free)
{
    static const int sizes[] = {100, 1000, 10000, 100000};
    Cost before = {0};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        const Cost cost =
            BENCH_POPTUTOR(5, "fit", model, logistic_table(sizes[i]), "--free", free, "--json");
        const char *what =
            arena_printf(test_arena(), "%s, %d rows over %d", name, sizes[i], sizes[i] / 10);
        if (i > 0) {
            bench_at_most(arena_printf(test_arena(), "fit: time for %s", what),
                          cost.seconds / before.seconds, 12, "x");
            bench_at_most(arena_printf(test_arena(), "fit: memory for %s", what),
                          cost.megabytes / before.megabytes, 12, "x");
        }
        before = cost;
    }
}

/* The whole command, from start to exit; or infinity if it misses the known sum. */
static double milliseconds_unguessed(const KnownFit *known)
{
    const Output output = POPTUTOR("fit", known->typed, known->data, "--free", known->free,
                                   "--columns", known->columns, "--json");
    const double rss = json_number_value(json_object_get(test_json(output), "rss"));
    const Cost cost = BENCH_POPTUTOR(9, "fit", known->typed, known->data, "--free", known->free,
                                     "--columns", known->columns);
    return fabs(rss / known->rss - 1) < 1e-5 ? 1e3 * cost.seconds : INFINITY;
}

int main(void)
{
    support_start();
    bench_growth("a flow", "N' = rN(1 - N/K)", "r,K,N");
    bench_growth("a formula", "N = K/(1 + exp(-r (t - m)))", "r,K,m");
    for (const KnownFit *known = known_fits; known->name; known++)
        bench_at_most(arena_printf(test_arena(), "fit: %s, no guess", known->name),
                      milliseconds_unguessed(known), 50, "ms");
    for (const KnownFit *known = known_fits; known->name; known++) {
        int count = test_far_guess(known, 0)->free.count;
        double worst = 0;
        for (unsigned pattern = 0; pattern < 1U << count; pattern++)
            worst = fmax(worst, milliseconds_to_fit(test_far_guess(known, pattern), known));
        bench_at_most(arena_printf(test_arena(), "fit: %s, far guess", known->name), worst, 50,
                      "ms");
    }
    return bench_status();
}
