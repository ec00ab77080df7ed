/* What one formula does along a model's trajectory. The formula has no queries. What never happens
 * is NAN. Flows are solved again where more exactness is needed; other kinds are read off their
 * rows. */
#pragma once

#include "solve/study/study.h"

typedef struct {
    double time, value;
} Moment;

/* After any event at that time. */
bool timecourse_at(Study *study, const Expr *formula, double time, double *value, Error *error);

/* The first time within the span at which the condition holds. For a = b, to pass counts. */
bool timecourse_when(Study *study, const Expr *condition, double *time, Error *error);

/* The integral over a window. With whole steps: the sum over those that begin within it. */
bool timecourse_total(Study *study, const Expr *formula, Range window, double *total, Error *error);

/* With whole steps, both ends of the window count. */
bool timecourse_mean(Study *study, const Expr *formula, Range window, double *mean, Error *error);

/* The highest point within a window; of equals, the first. */
bool timecourse_peak(Study *study, const Expr *formula, Range window, Moment *peak, Error *error);

/* The length of the last whole cycle. */
bool timecourse_period(Study *study, const Expr *formula, double *period, Error *error);

/* For the files that implement the above. */

typedef struct {
    const Trajectory *trajectory;
    const double *values; /* of the formula, by row */
    int count;
} TimeCourse;

/* From the start to `end`, in rows close enough to join by straight lines. */
bool timecourse_until(Arena *arena, Study *study, const Expr *formula, double end,
                      TimeCourse *course, Error *error);

/* At the itinerary's times. */
bool timecourse_along(Arena *arena, const Study *study, const Expr *formula,
                      const Itinerary *itinerary, TimeCourse *course, Error *error);

double timecourse_time(const TimeCourse *course, int row);

/* Between rows: on the straight line, or with whole steps as at the last of them. */
double timecourse_value(const TimeCourse *course, double time);
