/* How many there are of each age, at a series of times: for classes, stages and cohorts alike. */
#pragma once

#include "model/model.h"

typedef struct {
    const char *name;
    int bins;
    double *edges;   /* bins + 1 ages */
    double *counts;  /* individuals in each bin: frame f starts at counts + f*bins */
    double *stable;  /* each bin's share of all groups together in the long run, or NULL */
    bool *harvested; /* like counts, or NULL */
} AgeGroup;

/* Wishes: a model with whole classes or whole steps gives those. Frames include both ends. */
typedef struct {
    int frames, bins;
} CensusPlan;

typedef struct Census {
    int frames;
    double *times;
    bool in_classes; /* bins are whole age classes, each named by its lower edge */
    LIST(AgeGroup) groups;
    CensusPlan plan; /* filled by study_census() */
} Census;

/* Fills `census`, which starts empty, with `stable` wherever that is known. */
typedef bool CensusTaker(Arena *arena, const Scenario *scenario, CensusPlan plan, Census *census,
                         Error *error);

/* The frame nearest to time `t`. */
int census_frame(const Census *census, double t);

/* For the takers of discrete models: one empty group of classes numbered from 1, with a frame at
 * every step of the time span, or at evenly spaced ones if there are over CENSUS_MAX_STEPS. */
enum { CENSUS_MAX_STEPS = 1000 };
AgeGroup *census_of_classes(Arena *arena, const Scenario *scenario, const char *name, int classes,
                            Census *census);
