/* How reading a table, and matching it to a model, grows with its rows in each layout. */
#include "support/support.h"

#include "base/builder.h"
#include "support/bench.h"

#include <time.h>

enum { FEW_ROWS = 10000, WIDE_TIMES = 1000 };

static double count_at(double share, uint64_t *seed)
{
    return 660 / (1 + 70 * exp(-11 * share)) + 10 * test_random(seed);
}

static void write_long(Builder *text, int rows, uint64_t *seed)
{
    builder_add(text, "hour,species,count\n");
    for (int i = 0; i < rows; i++)
        builder_printf(text, "%d,%s,%.1f\n", i / 2, i % 2 ? "caudatum" : "aurelia",
                       count_at((double)i / rows, seed));
}

/* As many cells as the others have rows, in rows of one length. */
static void write_wide(Builder *text, int rows, uint64_t *seed)
{
    builder_add(text, "flask");
    for (int i = 0; i < WIDE_TIMES; i++)
        builder_printf(text, ",%d", i);
    for (int flask = 1; flask <= rows / WIDE_TIMES; flask++) {
        builder_printf(text, "\n%d", flask);
        for (int i = 0; i < WIDE_TIMES; i++)
            builder_printf(text, ",%.1f", count_at((double)i / WIDE_TIMES, seed));
    }
}

static void write_dated(Builder *text, int rows, uint64_t *seed)
{
    builder_add(text, "date,count\n");
    for (int i = 0; i < rows; i++) {
        const time_t moment = 3600 * (time_t)i;
        char date[32];
        strftime(date, sizeof date, "%d/%m/%Y %H:%M", gmtime(&moment));
        builder_printf(text, "%s,%.1f\n", date, count_at((double)i / rows, seed));
    }
}

typedef struct {
    const char *name;
    void (*write)(Builder *text, int rows, uint64_t *seed);
} TableWriter;

static Cost cost_of(const TableWriter *writer, int rows)
{
    Builder text = builder_new(test_arena());
    uint64_t seed = 1;
    writer->write(&text, rows, &seed);
    return BENCH_POPTUTOR(5, "plot", "logistic", "--data", test_file("rows.csv", text.text));
}

int main(void)
{
    static const TableWriter writers[] = {
        {"long", write_long}, {"wide", write_wide}, {"dated", write_dated}};
    support_start();
    for (int i = 0; i < COUNT_OF(writers); i++) {
        const Cost few = cost_of(&writers[i], FEW_ROWS), many = cost_of(&writers[i], 10 * FEW_ROWS);
        bench_at_most(
            arena_printf(test_arena(), "%s table: time for ten times the rows", writers[i].name),
            many.seconds / few.seconds, 12, "x");
        bench_at_most(
            arena_printf(test_arena(), "%s table: memory for ten times the rows", writers[i].name),
            many.megabytes / few.megabytes, 12, "x");
    }
    return bench_status();
}
