/* poptutor run: a trajectory, or the ages within it, as CSV. */
#include "cli/subject.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

enum { DEFAULT_POINTS = 101, MOST_POINTS = 1000000, MOST_NUMBERS = 5000000 };
#define NOTICEABLE 1e-6 /* relative: more than the error of a run */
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

/* Not if its equation has no value there, as with sqrt(N). */
static bool could_go_negative(const Scenario *scenario, int slot)
{
    const Model *model = scenario->model;
    if (model_has(model, HAS_AGES | HAS_WHOLE_STEPS))
        return false;
    Scenario below = *scenario;
    below.values[slot] = -DBL_EPSILON;
    const Expr *equation = model->equations[slot - 1].expr;
    return !isnan(expr_eval(equation, below.values)) ||
           isnan(expr_eval(equation, scenario->values));
}

static bool was_held_at_zero(const Scenario *scenario, const Trajectory *trajectory, int slot)
{
    for (int i = 0; i < trajectory->extinctions.count; i++)
        if (trajectory->extinctions.items[i].slot == slot)
            return true;
    /* One that starts at 0 and never leaves it has not run out. */
    return scenario->values[slot] == 0 && trajectory->count > 1 &&
           trajectory->rows[trajectory->width + slot] == 0 &&
           expr_eval(scenario->model->equations[slot - 1].expr, scenario->values) < 0;
}

/* For the first variable that was held at 0: it may not be a population at all. */
static void advise_on_running_out(const Call *call, const Scenario *scenario,
                                  const Trajectory *trajectory)
{
    for (int slot = 1; slot <= scenario->model->equation_count; slot++) {
        if (!could_go_negative(scenario, slot) || !was_held_at_zero(scenario, trajectory, slot))
            continue;
        const char *name = scenario->model->quantities[slot].name;
        call_note(call,
                  "%s is taken to be a population, which stops at 0. To let it go negative, give "
                  "it a range below 0: %s=-1..1 on the command line, or under [ranges] in a file",
                  name, name);
        return;
    }
}

/* The others go on gaining what the one that is held no longer has to give. */
static void mention_broken_totals(const Call *call, const Scenario *scenario,
                                  const Trajectory *trajectory)
{
    if (trajectory->extinctions.count == 0 || !model_has(scenario->model, HAS_PLAIN_EQUATIONS))
        return;
    const Conserved *conserved = conserved_find(call->arena, scenario, 0);
    const double *last = &trajectory->rows[(trajectory->count - 1) * trajectory->width];
    for (int i = 0; conserved && i < conserved->totals.count; i++) {
        double weights[ALGEBRA_MAX_VARIABLES + 1], sum = 0;
        conserved_weigh(conserved, scenario, &conserved->totals.bases.items[0].of[i], weights);
        for (int slot = 1; slot <= scenario->model->variable_count; slot++)
            sum += weights[slot] * last[slot];
        const TotalText total = conserved_total(call->arena, conserved, scenario, i);
        if (fabs(sum / weights[0] - 1) > NOTICEABLE)
            call_note(call,
                      "the equations keep %s at %s, but with a population held at 0 it ends at %s: "
                      "make each loss stop when its source is empty",
                      total.text, total.amount, number_text(sum, 6).text);
    }
}

/* Whether a variable is a population is a guess, unless its start, range or model says. */
static void mention_negatives(const Call *call, const Scenario *scenario,
                              const Trajectory *trajectory)
{
    for (int slot = 1; slot <= scenario->model->equation_count; slot++) {
        if (scenario->values[slot] <= 0 || scenario->ranges[slot].lo < 0 ||
            scenario->model->quantities[slot].is_signed)
            continue;
        double least = 0;
        bool swings = false;
        for (int row = 0; row < trajectory->count; row++) {
            const double value = trajectory->rows[row * trajectory->width + slot];
            swings = swings || (least < 0 && value > 0);
            least = fmin(least, value);
        }
        if (swings || least >= -NOTICEABLE * scenario->values[slot])
            continue;
        const char *name = scenario->model->quantities[slot].name;
        call_note(call,
                  "%s goes below 0, since its equation does not look like a population's; a "
                  "range below 0, such as %s=-1..1, says that this is meant",
                  name, name);
        return;
    }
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
    advise_on_running_out(call, scenario, &trajectory);
    mention_broken_totals(call, scenario, &trajectory);
    mention_negatives(call, scenario, &trajectory);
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
