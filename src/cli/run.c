/* poptutor run: a trajectory, or the ages within it, as CSV. */
#include "cli/run_notes.h"

#include <math.h>
#include <stdio.h>

enum { DEFAULT_POINTS = 101, MOST_POINTS = 1000000, MOST_NUMBERS = 5000000 };
enum { AGE_BINS = 100, DEFAULT_FRAMES = 21, MOST_FRAMES = 1000 };

/* Twelve digits are more than any run gets right, and spare the reader 0.30000000000000004. */
static void print_row(const double *values, int count)
{
    for (int i = 0; i < count; i++)
        printf(i == 0 ? "%.15g" : ",%.12g", values[i] + 0.0);
    putchar('\n');
}

static Itinerary even_times(Arena *arena, const Scenario *scenario, int points)
{
    Range span = scenario->ranges[SLOT_TIME];
    double *times = NEW_ARRAY(arena, double, points);
    for (int i = 0; i < points; i++) {
        double offset = (span.hi - span.lo) * i / (points - 1);
        times[i] = fmin(span.lo + offset, span.hi);
    }
    times[points - 1] = span.hi;
    return (Itinerary){.times = times, .time_count = points};
}

static int print_trajectory(const Call *call, const Scenario *scenario, int points)
{
    const Model *model = scenario->model;
    if ((double)points * (1 + model->state_count) > MOST_NUMBERS)
        return call_misuse(call, "--points can be at most %d for this model",
                           MOST_NUMBERS / (1 + model->state_count));
    Itinerary itinerary = {0}; /* every step, for a model that has steps */
    if (points > 0 || !model_has(model, HAS_WHOLE_STEPS))
        itinerary = even_times(call->arena, scenario, points > 0 ? points : DEFAULT_POINTS);
    Trajectory trajectory;
    Error error;
    if (!trajectory_solve(call->arena, scenario, &itinerary, &trajectory, &error))
        return call_fail(call, &error);

    for (int slot = SLOT_TIME; slot <= model->variable_count; slot++)
        printf("%s%s", text_shown(call->arena, model->quantities[slot].name, false),
               slot < model->variable_count ? "," : "\n");
    for (int i = 0; i < trajectory.count; i++)
        print_row(trajectory.rows + (size_t)i * trajectory.width, 1 + model->variable_count);
    fflush(stdout);
    Strings notes = trajectory_notes(call->arena, &trajectory, model);
    for (int i = 0; i < notes.count; i++)
        call_note(call, "%s", notes.items[i]);
    run_note_zeros(call, scenario, &trajectory);
    return trajectory.ending == ENDING_OUT_OF_WORK ? EXIT_BAD_INPUT : EXIT_OK;
}

static int print_ages(const Call *call, const Scenario *scenario, int points)
{
    const Model *model = scenario->model;
    Error error;
    if (!model_has(model, HAS_AGES)) {
        error_set(&error, NULL, 0, "--ages needs age classes, stages or cohorts, and this is %s",
                  model_kind_name(model));
        return call_fail(call, &error);
    }
    if (points > MOST_FRAMES)
        return call_misuse(call, "with --ages, --points can be at most %d", MOST_FRAMES);
    CensusPlan plan = {.frames = points > 0 ? points : DEFAULT_FRAMES, .bins = AGE_BINS};
    const Census *census = study_census(study_new(call->arena, scenario), plan, &error);
    if (!census)
        return call_fail(call, &error);

    call_print(call, "t,group,age_from,age_to,count\n");
    for (int frame = 0; frame < census->frames; frame++)
        for (int g = 0; g < census->groups.count; g++) {
            const AgeGroup *group = &census->groups.items[g];
            const char *name = text_shown(call->arena, group->name, false);
            for (int bin = 0; bin < group->bins; bin++)
                printf("%.15g,%s,%.12g,%.12g,%.12g\n", census->times[frame], name,
                       group->edges[bin], group->edges[bin + 1],
                       group->counts[frame * group->bins + bin]);
        }
    return EXIT_OK;
}

static int run(Call *call)
{
    int points = 0;
    if (!call_integer(call, "points", 2, MOST_POINTS, &points))
        return EXIT_BAD_USAGE;
    Study *study;
    int status = subject_read(call, call->words, (Strings){0}, &study);
    if (status != EXIT_OK)
        return status;
    subject_mention_defaults(call, &study->scenario, DEFAULT_ALL);
    return call_option(call, "ages") ? print_ages(call, &study->scenario, points)
                                     : print_trajectory(call, &study->scenario, points);
}

static const Option options[] = {
    {"points", "N", "rows, both ends included (101; for a map, every step)"},
    {"tol", "X", "relative error: per step for flows (1e-11), in all for stages (1e-3)"},
    {"seed", "N", "which run of a model with chance"},
    {"ages", NULL, "the number at each age, in place of the totals"},
    {0},
};

const Command run_command = {
    .name = "run",
    .usage = "MODEL [NAME=VALUE...] [t=FROM..TO]",
    .summary = "solve a model through time, as CSV",
    .options = options,
    .examples = "poptutor run logistic r=0.8 t=0..10 --points 11\n"
                "poptutor run \"N' = N(1 - N/100) - 30\" N=50\n"
                "poptutor run frog --ages > ages.csv\n",
    .run = run,
};
