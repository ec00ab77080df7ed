#include "solve/stages/stages.h"

#include <math.h>
#include <string.h>

static const double SHOWN = 0.995; /* of a stage with no age limit, at every frame */

typedef struct {
    const Scenario *scenario;
    Census *census;
    double *oldest; /* by frame: the age that SHOWN of each stage with no limit are under */
} CensusCollector;

static void find_oldest(void *context, int frame, const Snapshot *snapshot)
{
    CensusCollector *taker = context;
    taker->oldest[frame] = 0;
    for (int s = 0; s < taker->scenario->model->stages.count; s++)
        if (isinf(scenario_last_age(taker->scenario, s)))
            taker->oldest[frame] =
                fmax(taker->oldest[frame], snapshot_age_quantile(snapshot, s, SHOWN));
}

/* Where the bins end for stages with no limit: the range of `age`, or else from a rough run. */
static bool open_end(Arena *arena, CensusCollector *taker, double *end, Error *error)
{
    const Census *census = taker->census;
    *end = taker->scenario->ranges[taker->scenario->model->age_slot].hi;
    if (*end > 0 && isfinite(*end))
        return true;
    Scenario rough = *taker->scenario;
    rough.coarse = true;
    taker->oldest = NEW_ARRAY(arena, double, census->frames);
    Trajectory trajectory;
    StagesPlan plan = {census->times, census->frames, find_oldest, taker, 0, NULL};
    if (!stages_simulate(arena, &rough, &plan, &trajectory, error))
        return false;
    *end = 0;
    for (int frame = 0; frame < trajectory.count; frame++)
        *end = fmax(*end, taker->oldest[frame]);
    double unit = number_round_step(*end > 0 ? *end / 10 : 1);
    *end = unit * fmax(1, ceil(*end / unit));
    return true;
}

static void mark_harvest(const CensusCollector *taker, int s, int frame, const Snapshot *snapshot)
{
    const Model *model = taker->scenario->model;
    const AgeGroup *group = &taker->census->groups.items[s];
    double values[MODEL_MAX_SLOTS];
    memcpy(values, taker->scenario->values, sizeof values);
    memcpy(values, snapshot_slots(snapshot), (1 + model->state_count) * sizeof(double));
    for (int bin = 0; bin < group->bins; bin++) {
        int at = frame * group->bins + bin;
        values[model->age_slot] = (group->edges[bin] + group->edges[bin + 1]) / 2;
        values[model->stages.items[s].density_slot] =
            group->counts[at] / (group->edges[bin + 1] - group->edges[bin]);
        group->harvested[at] = expr_eval(model->stages.items[s].harvest.expr, values) > 0;
    }
}

static void take_frame(void *context, int frame, const Snapshot *snapshot)
{
    const CensusCollector *taker = context;
    for (int s = 0; s < taker->census->groups.count; s++) {
        const AgeGroup *group = &taker->census->groups.items[s];
        snapshot_count(snapshot, s, group->edges, group->bins, group->counts + frame * group->bins);
        if (group->harvested)
            mark_harvest(taker, s, frame, snapshot);
    }
}

static void add_group(Arena *arena, Census *census, const Stage *stage, int bins, double end)
{
    AgeGroup group = {.name = stage->name,
                      .bins = bins,
                      .edges = NEW_ARRAY(arena, double, bins + 1),
                      .counts = NEW_ARRAY(arena, double, (size_t)census->frames *bins)};
    for (int i = 0; i <= bins; i++)
        group.edges[i] = i < bins ? end * i / bins : end;
    if (stage->harvest.expr)
        group.harvested = NEW_ARRAY(arena, bool, (size_t)census->frames *bins);
    LIST_PUSH(arena, census->groups, group);
}

bool stages_census(Arena *arena, const Scenario *scenario, CensusPlan plan, Census *census,
                   Error *error)
{
    int frames = plan.frames > 2 ? plan.frames : 2, bins = plan.bins > 1 ? plan.bins : 1;
    double start = scenario->values[SLOT_TIME], stop = scenario->ranges[SLOT_TIME].hi, open = NAN;
    *census = (Census){.frames = frames, .times = NEW_ARRAY(arena, double, frames)};
    for (int i = 0; i < frames; i++)
        census->times[i] = i + 1 < frames ? start + (stop - start) * i / (frames - 1) : stop;

    CensusCollector taker = {.scenario = scenario, .census = census};
    for (int s = 0; s < scenario->model->stages.count; s++) {
        double end = scenario_last_age(scenario, s);
        if (isinf(end) && isnan(open) && !open_end(arena, &taker, &open, error))
            return false;
        add_group(arena, census, &scenario->model->stages.items[s], bins, isinf(end) ? open : end);
    }
    Trajectory trajectory;
    StagesPlan run = {census->times, frames, take_frame, &taker, 0, NULL};
    if (!stages_simulate(arena, scenario, &run, &trajectory, error))
        return false;
    census->frames = trajectory.count; /* fewer, if the numbers overflow */
    return trajectory.count > 0 || fail(error, "the model cannot be followed past its start");
}
