/* Ticks: every round step is tried, and the one of least cost wins. On a grid of cells a tick
 * that falls between two rows would lie by half a row, so the axis may give up a few cells to
 * make the step a whole number of them. */
#include "plot/axis.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SLACK 1e-3         /* of a step */
#define DECADE_SLACK 1e-12 /* so that log10(1000) counts as 3 */

static const struct {
    double size, cost;
} steps[] = {{1, 0}, {2, 0.05}, {2.5, 0.4}, {5, 0}};

static const double cost_of_waste = 5, cost_of_rounding = 1.1, cost_of_bare_end = 0.7,
                    cost_of_crowding = 10;

static int exponent_of(double value)
{
    return (int)floor(log10(fabs(value)) + DECADE_SLACK);
}

/* `last` is the power of ten of the last digit that matters. */
static NumberText scientific(double value, int last)
{
    NumberText label, digits;
    int decimals = (int)fmin(fmax(exponent_of(value) - last, 0), 15);
    snprintf(digits.text, sizeof digits.text, "%.*e", decimals, value);
    const char *exponent = strchr(digits.text, 'e');
    int length = (int)(exponent - digits.text);
    while (decimals > 0 && digits.text[length - 1] == '0')
        length--;
    length -= digits.text[length - 1] == '.';
    snprintf(label.text, sizeof label.text, "%.*se%d", length, digits.text,
             (int)strtol(exponent + 1, NULL, 10));
    return label;
}

/* `largest` decides the notation, so that one axis keeps to one. */
static NumberText label_of(double value, int last, double largest)
{
    NumberText label = {"0"};
    if (value == 0)
        return label;
    if ((largest >= 1e6 && last >= 3) || largest < 1e-3)
        return scientific(value, last);
    snprintf(label.text, sizeof label.text, "%.*f", last < 0 ? -last : 0, value);
    return label;
}

static void add_tick(Ticks *ticks, double value, NumberText label)
{
    if (ticks->count == TICKS_MAX)
        return;
    ticks->items[ticks->count++] = (Tick){value, label};
    ticks->widest = (int)fmax(ticks->widest, (double)strlen(label.text));
}

static void add_log_tick(Ticks *ticks, double value)
{
    Range range = ticks->axis.range;
    int last = exponent_of(value);
    bool plain = range.lo > 0.99e-3 && range.hi < 0.99e5;
    add_tick(ticks, value, plain || last == 0 ? label_of(value, last, 1) : scientific(value, last));
}

/* The least distance between ticks, and what it and any bare ends cost. */
static double cost_of(const Ticks *ticks, TickRoom room)
{
    if (ticks->count < 2)
        return 2 * cost_of_crowding - ticks->count;
    double first = axis_share(&ticks->axis, ticks->items[0].value), before = first, gap = 1;
    for (int i = 1; i < ticks->count; i++) {
        double share = axis_share(&ticks->axis, ticks->items[i].value);
        gap = fmin(gap, share - before);
        before = share;
    }
    gap *= ticks->length;
    double needed = room.least + room.character * ticks->widest;
    double cost = fabs(log(fmax(gap, 1e-3) / fmax(room.ideal, needed)));
    cost += cost_of_bare_end * 3 * (first + 1 - before) + (ticks->count == 2 ? 0.4 : 0);
    return gap + SLACK < needed ? cost + cost_of_crowding : cost;
}

/* Makes `step` a whole number of cells. `range` is in the step's units. */
static bool snap(Ticks *ticks, Range range, double step)
{
    for (int cells = (int)(step / (range.hi - range.lo) * ticks->length + SLACK); cells > 0;
         cells--) {
        double lo = floor(range.lo / step * cells + SLACK);
        double hi = ceil(range.hi / step * cells - SLACK);
        if (hi - lo > ticks->length || hi <= lo)
            continue;
        range = (Range){lo / cells * step, hi / cells * step};
        if (ticks->axis.log)
            range = (Range){pow(10, range.lo), pow(10, range.hi)};
        if (!isfinite(range.hi - range.lo) || (ticks->axis.log && range.lo == 0))
            return false;
        ticks->length = (int)(hi - lo);
        ticks->axis.range = range;
        return true;
    }
    return false;
}

typedef struct {
    const Axis *axis;
    TickRoom room;
    Ticks best;
    double cost;
} Contest;

static void enter(Contest *contest, const Ticks *ticks, double cost)
{
    cost += cost_of(ticks, contest->room);
    if (cost < contest->cost) {
        contest->best = *ticks;
        contest->cost = cost;
    }
}

/* Even steps through `range`: in values, or in `decades`. */
static void try_steps(Contest *contest, Range range, bool decades)
{
    const Axis *axis = contest->axis;
    double span = range.hi - range.lo, largest = fmax(fabs(range.lo), fabs(range.hi));
    for (int i = 0; i < 3 * COUNT_OF(steps); i++) {
        int power = exponent_of(span) - 2 + i / COUNT_OF(steps), kind = i % COUNT_OF(steps);
        int last = steps[kind].size == 2.5 ? power - 1 : power;
        double step = steps[kind].size * pow(10, power), first = ceil(range.lo / step - SLACK);
        if (span / step >= TICKS_MAX - 1 || (last < 0 && (decades || (axis->whole && span >= 1))))
            continue;
        Ticks ticks = {.axis = *axis, .length = contest->room.length};
        for (int k = 0; k < TICKS_MAX && first + k <= range.hi / step + SLACK; k++) {
            double value = (first + k) * step + 0.0;
            if (decades)
                add_log_tick(&ticks, pow(10, value));
            else if (!axis->log || value > 0)
                add_tick(&ticks, value, label_of(value, last, largest));
        }
        enter(contest, &ticks, steps[kind].cost + (contest->room.snap ? cost_of_rounding : 0));
        if (contest->room.snap && decades == axis->log && snap(&ticks, range, step))
            enter(contest, &ticks,
                  steps[kind].cost +
                      cost_of_waste * (1 - (double)ticks.length / contest->room.length));
    }
}

/* 1, 2, 5, 10, 20, ... on a log axis of a few decades. */
static void try_within_decades(Contest *contest)
{
    Range range = contest->axis->range;
    Ticks ticks = {.axis = *contest->axis, .length = contest->room.length};
    double value = number_round_step(range.lo * (1 - SLACK));
    while (value <= range.hi * (1 + SLACK) && ticks.count < TICKS_MAX) {
        add_log_tick(&ticks, value);
        value = number_round_step(1.5 * value);
    }
    enter(contest, &ticks, contest->room.snap ? cost_of_rounding / 2 : 0);
}

Ticks axis_ticks(const Axis *axis, TickRoom room)
{
    Contest contest = {axis, room, {.axis = *axis, .length = room.length}, INFINITY};
    Range range = axis->range;
    if (!axis->log || range.hi < 5 * range.lo)
        try_steps(&contest, range, false);
    if (axis->log && range.hi < 1e4 * range.lo)
        try_within_decades(&contest);
    if (axis->log && range.hi > 9 * range.lo)
        try_steps(&contest, (Range){log10(range.lo), log10(range.hi)}, true);
    return contest.best;
}
