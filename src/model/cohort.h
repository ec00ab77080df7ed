/* The [cohort] section: whole animals in yearly age classes, whose fates are drawn by chance
 * (docs/methods/chance.md). */
#pragma once

#include "model/types.h"

enum { COHORT_MAX_AGE = 200 };

/* The variables. At time t, `adults` is the count as the year begins; the others are what then
 * happens in that year. */
enum { SLOT_ADULTS = 1, SLOT_YOUNG, SLOT_CATCH, SLOT_DEATHS };

/* The formulas. Every one but RULE_ROOM and RULE_WEATHER is always there, if only by default. */
typedef enum {
    RULE_INITIAL,   /* how many there are of each age at the start */
    RULE_SURVIVAL,  /* the chance of escaping natural death for a year */
    RULE_FERTILITY, /* young per head and year */
    RULE_CAPTURE,   /* the chance that one haul takes a given animal */
    RULES_BY_AGE,   /* those above may read `age` */
    RULE_HAULS = RULES_BY_AGE,
    RULE_ROUNDED, /* if true, births are rounded down instead of drawn */
    RULE_ROOM,    /* for the young, at the year's end */
    RULE_WEATHER, /* the standard deviation of the variable `weather` */
    RULE_SLICES,
    RULE_RUNS,
    RULE_COUNT
} CohortRule;

struct Cohort {
    int max_age;                      /* the classes are aged 1 .. max_age */
    int age_slot;                     /* what the rules read as `age` */
    int potential_slot, weather_slot; /* 0 without RULE_ROOM, and without RULE_WEATHER */
    Formula rules[RULE_COUNT];
};

/* A rule's value for the slots in `values`. False, pointing at its line, if that value is
 * impossible, such as a chance above 1. */
bool cohort_rule(const Cohort *cohort, CohortRule rule, const double *values, double *value,
                 Error *error);
