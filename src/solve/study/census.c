#include "solve/study/census.h"

#include "solve/discrete/leslie.h"
#include "solve/renewal/renewal.h"

#include <math.h>

AgeGroup *census_of_classes(Arena *arena, const Scenario *scenario, const char *name, int classes,
                            Census *census)
{
    Range span = scenario->ranges[SLOT_TIME];
    double steps = fmax(floor(span.hi - span.lo + 1e-9), 0);
    int frames = (int)fmin(steps, CENSUS_MAX_STEPS) + 1;
    *census =
        (Census){.frames = frames, .times = NEW_ARRAY(arena, double, frames), .in_classes = true};
    for (int frame = 0; frame < frames; frame++)
        census->times[frame] = span.lo + (frame > 0 ? round(steps * frame / (frames - 1)) : 0);

    AgeGroup group = {.name = name,
                      .bins = classes,
                      .edges = NEW_ARRAY(arena, double, classes + 1),
                      .counts = NEW_ARRAY(arena, double, frames *classes)};
    for (int i = 0; i <= classes; i++)
        group.edges[i] = i + 1;
    LIST_PUSH(arena, census->groups, group);
    return &LIST_LAST(census->groups);
}

/* Chance never lets the ages settle, so their average over the later half of the run stands in. */
static void average_ages(Arena *arena, Census *census)
{
    AgeGroup *group = &census->groups.items[0];
    double *shares = NEW_ARRAY(arena, double, group->bins), total = 0;
    for (int at = census->frames / 2 * group->bins; at < census->frames * group->bins; at++) {
        shares[at % group->bins] += group->counts[at];
        total += group->counts[at];
    }
    if (total == 0)
        return;
    for (int i = 0; i < group->bins; i++)
        shares[i] /= total;
    group->stable = shares;
}

bool census_take(Arena *arena, const Scenario *scenario, CensusPlan plan, Census *census,
                 Error *error)
{
    *census = (Census){0};
    switch (scenario->model->kind) {
    case MODEL_CLASSES:
        if (!classes_census(arena, scenario, plan, census, error))
            return false;
        census->groups.items[0].stable = leslie_settled_ages(arena, scenario);
        break;
    case MODEL_STAGES:
        if (!stages_census(arena, scenario, plan, census, error))
            return false;
        renewal_fill_stable(arena, scenario, census);
        break;
    case MODEL_COHORT:
        if (!cohort_census(arena, scenario, plan, census, error))
            return false;
        average_ages(arena, census);
        break;
    default:
        return fail(error, "this model is %s, which has no ages",
                    model_kind_name(scenario->model->kind));
    }
    census->plan = plan;
    return census->frames > 0 || fail(error, "this model has no value at the start");
}

const Census *study_census(Study *study, CensusPlan plan, Error *error)
{
    const Census *kept = study->census;
    if (kept &&
        (kept->in_classes || (kept->plan.frames == plan.frames && kept->plan.bins == plan.bins)))
        return kept;
    Census *census = NEW(study->arena, Census);
    if (!census_take(study->arena, &study->scenario, plan, census, error))
        return NULL;
    study->census = census;
    return census;
}

int census_frame(const Census *census, double t)
{
    int nearest = 0;
    for (int frame = 1; frame < census->frames; frame++)
        if (t >= (census->times[frame - 1] + census->times[frame]) / 2)
            nearest = frame;
    return nearest;
}
