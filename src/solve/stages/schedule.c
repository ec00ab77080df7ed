#include "solve/stages/schedule.h"

#include "base/base.h"

#include <math.h>

double schedule_round_step(double wish, double span)
{
    static const double fractions[] = {1, 1.25, 2, 2.5, 5}, wholes[] = {1, 1, 2, 2, 4};
    double decade = pow(10, floor(log10(wish) + WHOLE_SLACK)), step = decade;
    for (int i = 0; i < COUNT_OF(fractions); i++) {
        double size = decade * (decade < 0.5 ? fractions[i] : wholes[i]);
        step = size <= wish * (1 + WHOLE_SLACK) ? size : step;
    }
    return span < step ? step : span / ceil(span / step - WHOLE_SLACK);
}

Schedule schedule_even(double step, double span)
{
    return (Schedule){.step = step, .count = fmax(1, ceil(span / step - WHOLE_SLACK))};
}

int schedule_halvings(const Schedule *schedule, double n)
{
    int halvings = 0;
    while (halvings < schedule->halvings && n < schedule->until[halvings])
        halvings++;
    return halvings;
}

double schedule_weight(const Schedule *schedule, double steps)
{
    double sum = steps;
    for (int k = 0; k < schedule->halvings; k++)
        sum += 3 * ldexp(fmin(steps, schedule->until[k]), 2 * k);
    return sum;
}

Schedule schedule_halved(const Schedule *schedule, double steps)
{
    Schedule finer = *schedule;
    finer.halvings++;
    for (int k = 0; k < finer.halvings; k++)
        finer.until[k] = fmax(k < schedule->halvings ? schedule->until[k] : 0,
                              fmin(steps, k > 0 ? schedule->until[k - 1] : steps));
    return finer;
}
