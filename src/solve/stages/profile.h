/* Integrals of a formula over age, across jumps and up to a pole at either end of a stage. */
#pragma once

#include "solve/stages/slices.h"

typedef struct {
    Machine machine;
    JumpFinder breaks;
    Pulses pulses;
    const Scenario *scenario;
    int age_slot;
    double last_age;            /* may be infinite */
    bool pole_first, pole_last; /* it is unbounded at age 0, at the last age */
    bool endless;               /* and its integral up to the last age diverges */
} AgeFunction;

AgeFunction profile_new(Arena *arena, const Scenario *scenario, const Expr *formula,
                        double last_age);

/* Changes a varying slot other than age. */
void profile_set(const AgeFunction *profile, int slot, double value);

double profile_at(const AgeFunction *profile, double age);
double profile_mean(const AgeFunction *profile, double from, double to);

/* The same to second order only, for a third of the work. */
double profile_rough_mean(const AgeFunction *profile, double from, double to);

/* The profile as a mortality, for one individual who reaches the age `from`. */
typedef struct {
    double survival; /* the chance of reaching `to` */
    double lived;    /* the time it can expect to live between the two */
} Passage;

Passage profile_passage(const AgeFunction *profile, double from, double to);

/* The age beyond which next to nothing of its integral lies, or INFINITY. */
double profile_reach(const AgeFunction *profile);

/* The age at which its integral comes to `level`, roughly; or INFINITY. */
double profile_age_at(const AgeFunction *profile, double level);

/* (1 - e^-z)/z: the mean survival of those exposed evenly to hazards from 0 to z. */
double mean_survival(double z);
