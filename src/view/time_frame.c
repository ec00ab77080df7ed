#include "view/time_frame.h"

#include "view/parts.h"

#include <math.h>

#define EDGE_SLACK 1e-6 /* of the range */
#define FLAT 1e-7       /* relative: a swing this small is the solver's noise */

/* A blow-up would flatten all that came before it. A sudden one is let off the top of the plot,
 * and steady growth past the largest number gets a log axis. */
static void frame_blow_up(const Trajectory *run, Figure *panel)
{
    if (!run || run->ending != ENDING_BLOW_UP || panel->y.log || !isnan(panel->y.range.hi))
        return;
    Figure part = *panel;
    Range across, early, late;
    part.x.range.hi = run->rows[0] + 0.48 * (run->end_time - run->rows[0]);
    figure_extent(&part, &across, &early);
    part.x.range.hi = run->rows[0] + 0.96 * (run->end_time - run->rows[0]);
    figure_extent(&part, &across, &late);
    if (late.lo > 0 && late.hi > 1e6 * early.hi)
        panel->y.log = true;
    else
        axis_frame(&panel->y, late);
}

/* Whether the curves stay within a range, and are not lost in it. */
static bool suits(Range range, Range curves)
{
    double span = range.hi - range.lo, reach = curves.hi - range.lo, swing = curves.hi - curves.lo;
    if (isnan(curves.hi))
        return true;
    return curves.lo >= range.lo - EDGE_SLACK * span && reach <= 1.000001 * span &&
           (reach > 0.25 * span || reach == 0) &&
           (swing > 0.02 * span || swing <= FLAT * fabs(curves.hi));
}

void time_frame(const Scenario *scenario, const Trajectory *run, Labelleds curves, Range guides,
                Figure *panel)
{
    Range offered = {NAN, NAN}, across, up;
    bool all = true, asked = false;
    for (int i = 0; i < curves.count; i++) {
        int slot = view_slot_of(&curves.items[i]);
        all &= slot > 0 && !isnan(scenario->ranges[slot].hi);
        if (slot <= 0)
            continue;
        asked |= scenario->range_set[slot];
        offered.lo = fmin(offered.lo, scenario->ranges[slot].lo);
        offered.hi = fmax(offered.hi, scenario->ranges[slot].hi);
    }
    figure_extent(panel, &across, &up);
    up = (Range){fmin(up.lo, guides.lo), fmax(up.hi, guides.hi)};
    if (asked || (all && !panel->y.log && suits(offered, up)))
        view_suggest(&panel->y, offered);
    frame_blow_up(run, panel);
}
