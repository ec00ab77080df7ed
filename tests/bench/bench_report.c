/* A report on ten times the class costs at most 12 times as much. */
#include "files/file.h"
#include "lesson/progress.h"
#include "support/bench.h"
#include "support/support.h"

#include <stdio.h>

enum { LESSONS = 23, STEPS = 12 };

/* Everyone has taken every lesson, and most wrong answers are nobody else's. */
static void write_student(const char *folder, int index, uint64_t *seed)
{
    Arena *arena = arena_new();
    Progress progress = {arena, .student = arena_printf(arena, "student%d", index)};
    for (int i = 0; i < LESSONS * STEPS; i++) {
        StepRecord *step =
            progress_change_step(&progress, arena_printf(arena, "lesson%d", i / STEPS),
                                 arena_printf(arena, "step%d", i % STEPS));
        step->state = STEP_RIGHT;
        step->tries = 1 + (int)(3 * test_random(seed));
        step->hints = (int)(2 * test_random(seed));
        for (int j = 1; j < step->tries; j++)
            progress_add_wrong(&progress, step, arena_printf(arena, "%.4f", test_random(seed)));
    }
    FILE *file = fopen(progress_path(arena, folder, progress.student), "w");
    if (file) {
        fputs(progress_text(arena, &progress), file);
        fclose(file);
    }
    arena_free(arena);
}

static Cost report_on(int students)
{
    const char *folder = arena_printf(test_arena(), "%s/class%d", test_folder(), students);
    file_make_folder(folder, &(Error){0});
    uint64_t seed = 1;
    for (int i = 0; i < students; i++)
        write_student(folder, i, &seed);
    const Cost cost = BENCH_POPTUTOR(5, "report", folder);
    printf("        report on %d students: %.2f s, %.0f MB\n", students, cost.seconds,
           cost.megabytes);
    return cost;
}

int main(void)
{
    support_start();
    const Cost usual = report_on(100), large = report_on(1000);
    bench_at_most("report, ten times the class: time", large.seconds / usual.seconds, 12, "times");
    bench_at_most("report, ten times the class: memory", large.megabytes / usual.megabytes, 12,
                  "times");
    return bench_status();
}
