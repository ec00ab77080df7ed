#include "solve/study/logbook.h"

#include <math.h>
#include <string.h>

/* 32 MB. Rows at times that the caller lists are the caller's to limit. */
enum { MOST_NUMBERS = 4 << 20, FIRST_ROWS = 256 };

Logbook logbook_new(Arena *arena, const Model *model, const Itinerary *itinerary,
                    Trajectory *trajectory)
{
    int width = 1 + model->state_count;
    int capacity = itinerary->time_count > 0 ? itinerary->time_count : FIRST_ROWS;
    *trajectory = (Trajectory){.width = width, .discrete = model_has(model, HAS_WHOLE_STEPS)};
    trajectory->rows = arena_grow(arena, NULL, 0, (size_t)capacity * width * sizeof(double));
    return (Logbook){arena, itinerary, trajectory, capacity};
}

double logbook_next_time(const Logbook *logbook)
{
    int written = logbook->trajectory->count;
    return written < logbook->itinerary->time_count ? logbook->itinerary->times[written] : INFINITY;
}

static double *append(Trajectory *trajectory, const double *values)
{
    double *row = trajectory->rows + (size_t)trajectory->count++ * trajectory->width;
    return memcpy(row, values, trajectory->width * sizeof *row);
}

bool logbook_add(Logbook *logbook, const double *values)
{
    Trajectory *trajectory = logbook->trajectory;
    if (trajectory->count == logbook->capacity) {
        size_t numbers = (size_t)logbook->capacity * trajectory->width;
        if (2 * numbers > MOST_NUMBERS)
            return false;
        trajectory->rows = arena_grow(logbook->arena, trajectory->rows, numbers * sizeof(double),
                                      2 * numbers * sizeof(double));
        logbook->capacity *= 2;
    }
    append(trajectory, values);
    return true;
}

void logbook_add_due(Logbook *logbook, const double *values, double time)
{
    while (logbook_next_time(logbook) <= time) {
        double asked = logbook_next_time(logbook);
        append(logbook->trajectory, values)[SLOT_TIME] = asked;
    }
}

void logbook_add_extinction(Logbook *logbook, int slot, double time)
{
    Trajectory *trajectory = logbook->trajectory;
    for (int i = 0; i < trajectory->extinctions.count; i++)
        if (trajectory->extinctions.items[i].slot == slot)
            return;
    LIST_PUSH(logbook->arena, trajectory->extinctions, (Extinction){slot, time});
}
