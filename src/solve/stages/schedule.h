/* The steps of one run of a stage model. */
#pragma once

enum { MAX_HALVINGS = 24 };

/* Steps are shortest at first, and lengthen as the transients die out. They never shorten. */
typedef struct {
    double step;                /* the longest */
    double count;               /* of such steps in the span */
    int halvings;               /* at the start */
    double until[MAX_HALVINGS]; /* descending: the first until[k] are halved more than k times */
} Schedule;

/* How often long step number `n` is halved. */
int schedule_halvings(const Schedule *schedule, double n);

/* The longest step up to `wish` that is a round number, since seasons and ages tend to be; but
 * shortened to fit the span a whole number of times. */
double schedule_round_step(double wish, double span);

Schedule schedule_even(double step, double span);

/* The same with the first `steps` long steps halved once more. */
Schedule schedule_halved(const Schedule *schedule, double steps);

/* The relative work of the first `steps`: each halving makes it four times as much. */
double schedule_weight(const Schedule *schedule, double steps);
