/* How many there are of each age, at a series of times: for classes, stages and cohorts alike. */
#pragma once

#include "solve/study/study.h"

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
    CensusPlan plan; /* filled by census_take() */
} Census;

typedef bool CensusTaker(Arena *arena, const Scenario *scenario, CensusPlan plan, Census *census,
                         Error *error);

/* census_take() picks among the others by the model's kind, and fills in `stable`. */
CensusTaker census_take, classes_census, stages_census, cohort_census;

/* Kept until another plan is asked for. NULL on failure. */
const Census *study_census(Study *study, CensusPlan plan, Error *error);

/* The frame nearest to time `t`. */
int census_frame(const Census *census, double t);

/* For the takers of discrete models: one empty group of classes numbered from 1, with a frame at
 * every step of the time span, or at evenly spaced ones if there are over CENSUS_MAX_STEPS. */
enum { CENSUS_MAX_STEPS = 1000 };
AgeGroup *census_of_classes(Arena *arena, const Scenario *scenario, const char *name, int classes,
                            Census *census);
