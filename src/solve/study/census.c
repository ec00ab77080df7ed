#include "solve/study/census.h"

#include <math.h>

AgeGroup *census_of_classes(Arena *arena, const Scenario *scenario, const char *name, int classes,
                            Census *census)
{
    Range span = scenario->ranges[SLOT_TIME];
    double steps = fmax(floor(span.hi - span.lo + WHOLE_SLACK), 0);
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

int census_frame(const Census *census, double t)
{
    int nearest = 0;
    for (int frame = 1; frame < census->frames; frame++)
        if (t >= (census->times[frame - 1] + census->times[frame]) / 2)
            nearest = frame;
    return nearest;
}
