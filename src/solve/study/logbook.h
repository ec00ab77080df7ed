/* Writes a Trajectory row by row, as its Itinerary asks. For the solvers of flows and maps. */
#pragma once

#include "solve/study/trajectory.h"

/* Beyond this a value has blown up. */
#define LARGEST_VALUE 1e300

/* Beyond this its products overflow, so a rate with no value is no fault of the formula. */
#define HUGE_VALUE 1e100

typedef struct {
    Arena *arena;
    const Itinerary *itinerary;
    Trajectory *trajectory;
    int capacity; /* in rows */
} Logbook;

Logbook logbook_new(Arena *arena, const Model *model, const Itinerary *itinerary,
                    Trajectory *trajectory);

/* The next time that the itinerary asks for; infinite if there is none. */
double logbook_next_time(const Logbook *logbook);

/* Adds slots 0..state_count of `values` as a row. False if the trajectory is full. */
bool logbook_add(Logbook *logbook, const double *values);

/* Adds `values` under every time asked for up to `time`. */
void logbook_add_due(Logbook *logbook, const double *values, double time);

/* Only a variable's first is kept. */
void logbook_add_extinction(Logbook *logbook, int slot, double time);
