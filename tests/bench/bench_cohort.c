/* The cost of a population by chance against its size and its time span. */
#include "solve/cohort/ensemble.h"
#include "support/bench.h"
#include "support/support.h"
#include "view/view.h"

#include <time.h>

/* The least processor time for an ensemble, in seconds. */
static double cost(const Study *model, const char *settings, bool coarse)
{
    Scenario scenario = test_with(model, settings)->scenario;
    scenario.coarse = coarse;
    double least = INFINITY;
    for (int repeat = 0; repeat < 3; repeat++) {
        Arena *arena = arena_new();
        Ensemble ensemble;
        Error error;
        clock_t start = clock();
        if (!ensemble_solve(arena, &scenario, &ensemble, &error))
            fail_msg("%s", error.message);
        least = fmin(least, (double)(clock() - start) / CLOCKS_PER_SEC);
        arena_free(arena);
    }
    return least;
}

/* The least processor time for a first, coarse picture in a lesson's pane, in milliseconds. */
static double first_picture(const char *model, const View *view)
{
    Scenario scenario = test_study(model)->scenario;
    scenario.coarse = true;
    double least = INFINITY;
    for (int repeat = 0; repeat < 5; repeat++) {
        Study *study = study_new(arena_new(), &scenario);
        ViewContext context = {.width = 43, .height = 17, .moment = NAN};
        Error error;
        clock_t start = clock();
        if (!view_draw(study, &(ViewSpec){.view = view}, &context, &error))
            fail_msg("%s", error.message);
        least = fmin(least, 1000.0 * (double)(clock() - start) / CLOCKS_PER_SEC);
        arena_free(study->arena);
    }
    return least;
}

static void bench_pictures(void)
{
    const struct {
        const char *model;
        const View *view;
    } pictures[] = {{"santos", &time_view},      {"santos", &histogram_view},
                    {"frog", &ages_view},        {"frog", &surface_view},
                    {"ricker-ages", &ages_view}, {"ricker-ages", &surface_view}};
    for (int i = 0; i < COUNT_OF(pictures); i++)
        bench_at_most(arena_printf(test_arena(), "cohort: a coarse %s view of %s",
                                   pictures[i].view->name, pictures[i].model),
                      first_picture(pictures[i].model, pictures[i].view), 14, "ms");
}

int main(void)
{
    support_start();
    const Study *santos = test_study("santos");
    double hundred = cost(santos, "hauls = 10, room = 43", false);
    double million = cost(santos, "hauls = 10, room = 430000", false);
    bench_at_most("cohort: a million adults against a hundred", million / hundred, 3, "times");
    bench_at_most("cohort: ten times the time span",
                  cost(santos, "hauls = 10, room = 43, t = 0..400", false) / hundred, 12, "times");
    bench_at_most("cohort: a coarse ensemble", 1000 * cost(santos, "rounded = 1", true), 10, "ms");
    bench_pictures();
    bench_at_most("cohort: memory of eq", BENCH_POPTUTOR(1, "eq", "santos").megabytes, 20, "MB");
    return bench_status();
}
