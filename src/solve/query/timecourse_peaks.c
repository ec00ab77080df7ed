/* Peaks and periods. The rows show where the peaks are. For a flow, each is then narrowed down by
 * solving again on ever finer grids, which works at a corner or a jump as well as on a smooth top;
 * a smooth top's time is right to about the square root of the rounding error. For stages a
 * parabola through three rows serves. */
#include "solve/query/timecourse.h"

#include <math.h>
#include <stdlib.h>

enum { HALF_GRID = 32, GRID = 2 * HALF_GRID + 1, ZOOMS = 4, MOST_RIVALS = 32 };
enum { MOST_PEAKS_IN_CYCLE = 16, LONGEST_MAP_CYCLE = 1024, EXTENSIONS = 2, EXTENSION = 4 };
#define NEAR_THE_TOP 0.01     /* of the formula's extent: more than rows can miss a peak by */
#define TIE 1e-9              /* relative */
#define ROUGH_PROMINENCE 1e-3 /* of a peak's size: stages and coarse runs are no more exact */
#define PROMINENCE 1e-5       /* the same for other runs */
#define FLAT 1e-9             /* relative: a swing this small is the solver's noise */
#define EXACT_REPEAT 1e-4     /* of the swing, for a map's values to count as repeating */
#define SAME_PEAK 1e-3        /* of the swing, for two peaks to count as equally high */

typedef struct {
    Moment top;
    Range bracket;
} Peak;

typedef LIST(Peak) Peaks;

static double slope_before(const TimeCourse *course, int row)
{
    return (course->values[row] - course->values[row - 1]) /
           (timecourse_time(course, row) - timecourse_time(course, row - 1));
}

static Moment parabola_top(const TimeCourse *course, int row)
{
    Moment top = {timecourse_time(course, row), course->values[row]};
    if (course->trajectory->discrete || row < 2 || row + 1 == course->count)
        return top;
    double rise = slope_before(course, row), fall = slope_before(course, row + 1);
    /* Rows that turn much more sharply here than next door have a corner, not a smooth top. */
    bool smooth = slope_before(course, row - 1) - rise >= (rise - fall) / 2;
    if (!(rise > 0 && fall < 0 && smooth && isfinite(rise - fall)))
        return top;
    double before = timecourse_time(course, row - 1), after = timecourse_time(course, row + 1);
    double bend = (fall - rise) / (after - before), slope = rise + bend * (top.time - before);
    return (Moment){top.time - slope / (2 * bend), top.value - slope * slope / (4 * bend)};
}

static Peak peak_at_row(const Study *study, const TimeCourse *course, int row)
{
    double time = timecourse_time(course, row);
    Peak peak = {{time, course->values[row]},
                 {timecourse_time(course, row > 0 ? row - 1 : row),
                  timecourse_time(course, row + 1 < course->count ? row + 1 : row)}};
    if (!model_has(study->scenario.model, HAS_DENSE_OUTPUT))
        peak.top = parabola_top(course, row);
    return peak;
}

static void lay_grid(const Peak *peak, double earliest, double *times)
{
    for (int i = 0; i < GRID; i++) {
        double end = i < HALF_GRID ? peak->bracket.lo : peak->bracket.hi;
        double time = peak->top.time + (end - peak->top.time) * abs(i - HALF_GRID) / HALF_GRID;
        earliest = times[i] = fmax(earliest, fmin(time, peak->bracket.hi));
    }
}

/* The peak keeps a value that is higher than the grid's: it is the one just before a jump. */
static void narrow(Peak *peak, const double *times, const double *values)
{
    int best = 0;
    for (int i = 1; i < GRID; i++)
        best = values[i] > values[best] || isnan(values[best]) ? i : best;
    int lo = best, hi = best;
    while (lo > 0 && times[lo] == times[best])
        lo--;
    while (hi < GRID - 1 && times[hi] == times[best])
        hi++;
    peak->bracket = (Range){times[lo], times[hi]};
    peak->top = (Moment){times[best], fmax(values[best], peak->top.value)};
}

/* The peaks are in order of time. */
static bool refine(Arena *arena, const Study *study, const Expr *formula, Peak *peaks, int count,
                   Error *error)
{
    if (!model_has(study->scenario.model, HAS_DENSE_OUTPUT) || count == 0)
        return true;
    double *times = NEW_ARRAY(arena, double, (size_t)GRID *count);
    Itinerary itinerary = {.times = times, .time_count = GRID * count};
    for (int zoom = 0; zoom < (study->scenario.coarse ? 1 : ZOOMS); zoom++) {
        for (int i = 0; i < count; i++)
            lay_grid(&peaks[i], i > 0 ? times[i * GRID - 1] : -INFINITY, times + i * GRID);
        TimeCourse course;
        if (!timecourse_along(arena, study, formula, &itinerary, &course, error))
            return false;
        for (int i = 0; (i + 1) * GRID <= course.count; i++)
            narrow(&peaks[i], times + i * GRID, course.values + i * GRID);
    }
    return true;
}

static Range extent_of(const TimeCourse *course, Range window)
{
    Range extent = {INFINITY, -INFINITY};
    for (int row = 0; row < course->count; row++)
        if (timecourse_time(course, row) >= window.lo && timecourse_time(course, row) <= window.hi)
            extent =
                (Range){fmin(extent.lo, course->values[row]), fmax(extent.hi, course->values[row])};
    return extent;
}

/* Keeps the first and the last, between which a slow trend decides, and the highest others. */
static void add_rival(Arena *arena, Peaks *rivals, Peak peak)
{
    LIST_PUSH(arena, *rivals, peak);
    if (rivals->count <= MOST_RIVALS)
        return;
    int lowest = 1;
    for (int i = 2; i + 1 < rivals->count; i++)
        lowest = rivals->items[i].top.value <= rivals->items[lowest].top.value ? i : lowest;
    for (int i = lowest + 1; i < rivals->count; i++)
        rivals->items[i - 1] = rivals->items[i];
    rivals->count--;
}

static Peaks rivals_in(Arena *arena, const Study *study, const TimeCourse *course, Range window)
{
    Range extent = extent_of(course, window);
    double least = extent.hi - NEAR_THE_TOP * (extent.hi - extent.lo);
    const double *values = course->values;
    Peaks rivals = {0};
    for (int row = 0; row < course->count; row++) {
        Peak peak = peak_at_row(study, course, row);
        bool first = row == 0 || peak.bracket.lo < window.lo;
        bool last = row + 1 == course->count || peak.bracket.hi > window.hi;
        double time = timecourse_time(course, row);
        if (time < window.lo || time > window.hi || values[row] < least || isnan(values[row]) ||
            (!first && values[row - 1] >= values[row]) || (!last && values[row + 1] > values[row]))
            continue;
        if (peak.top.time < window.lo || peak.top.time > window.hi)
            peak.top = (Moment){time, values[row]};
        peak.bracket = (Range){fmax(peak.bracket.lo, window.lo), fmin(peak.bracket.hi, window.hi)};
        add_rival(arena, &rivals, peak);
    }
    if (rivals.count == 0 && window.lo <= course->trajectory->end_time) /* no row lies within */
        LIST_PUSH(arena, rivals, (Peak){{window.lo, NAN}, window});
    return rivals;
}

static void keep_higher(Moment *best, Moment other)
{
    if (!isnan(other.value) && !(other.value <= best->value + TIE * fabs(best->value)))
        *best = other;
}

bool timecourse_peak(Study *study, const Expr *formula, Range window, Moment *peak, Error *error)
{
    Arena *arena = arena_new();
    TimeCourse course;
    *peak = (Moment){NAN, NAN};
    bool solved = timecourse_until(arena, study, formula, window.hi, &course, error);
    if (solved) {
        bool joined = model_has(study->scenario.model, HAS_AGE_DENSITY);
        Peaks rivals = rivals_in(arena, study, &course, window);
        solved = refine(arena, study, formula, rivals.items, rivals.count, error);
        if (joined)
            keep_higher(peak, (Moment){window.lo, timecourse_value(&course, window.lo)});
        for (int i = 0; i < rivals.count; i++)
            keep_higher(peak, rivals.items[i].top);
        if (joined)
            keep_higher(peak, (Moment){window.hi, timecourse_value(&course, window.hi)});
    }
    arena_free(arena);
    return solved;
}

/* Those that the formula climbs to and falls from by more than the solver's error could. */
static Peaks prominent_peaks(Arena *arena, const Study *study, const TimeCourse *course)
{
    Range extent = extent_of(course, (Range){-INFINITY, INFINITY});
    const double *values = course->values;
    bool rough = model_has(study->scenario.model, HAS_AGE_DENSITY) || study->scenario.coarse;
    Peaks peaks = {0};
    bool climbing = false;
    for (int row = 1, turn = 0; row < course->count; row++) {
        double size = fabs(values[turn]);
        double least = (rough ? ROUGH_PROMINENCE : PROMINENCE) * fmin(size, extent.hi - extent.lo) +
                       FLAT * size;
        double gain = (values[row] - values[turn]) * (climbing ? 1 : -1);
        if (gain < -least && climbing)
            LIST_PUSH(arena, peaks, peak_at_row(study, course, turn));
        climbing = climbing != (gain < -least);
        turn = gain > 0 || gain < -least ? row : turn;
    }
    return peaks;
}

/* A cycle may have several peaks: the fewest after which their heights repeat, twice running. */
static int peaks_in_cycle(const Peak *peaks, int count, double tolerance)
{
    for (int lag = 1; lag + 1 < count; lag++)
        if (fabs(peaks[count - 1].top.value - peaks[count - 1 - lag].top.value) <= tolerance &&
            fabs(peaks[count - 2].top.value - peaks[count - 2 - lag].top.value) <= tolerance)
            return lag;
    return 1;
}

/* The steps after which the last values repeat exactly, or 0. */
static int exact_cycle(const TimeCourse *course)
{
    const double *last = course->values + course->count - 1;
    for (int lag = 1; lag <= LONGEST_MAP_CYCLE && 2 * lag <= course->count; lag++) {
        double gap = 0, swing = 0;
        for (int i = 0; i < lag; i++) {
            gap = fmax(gap, fabs(last[-i] - last[-i - lag]));
            swing = fmax(swing, fabs(last[-i] - last[0]));
        }
        if (gap < EXACT_REPEAT * swing && swing > FLAT * fabs(last[0]))
            return lag;
    }
    return 0;
}

static bool period_of(Arena *arena, const Study *study, const Expr *formula,
                      const TimeCourse *course, double *period, Error *error)
{
    Peaks all = prominent_peaks(arena, study, course);
    int count = all.count < MOST_PEAKS_IN_CYCLE + 2 ? all.count : MOST_PEAKS_IN_CYCLE + 2;
    if (count < 2)
        return true;
    Peak *peaks = all.items + all.count - count, *last = &peaks[count - 1];
    if (course->trajectory->discrete) { /* peaks fall on whole steps, so one gap is too rough */
        int cycle = exact_cycle(course);
        *period = cycle ? cycle : (last->top.time - peaks[0].top.time) / (count - 1);
        return true;
    }
    if (!refine(arena, study, formula, peaks, count, error))
        return false;
    Range swing = extent_of(course, (Range){last[-1].top.time, last->top.time});
    int lag = peaks_in_cycle(peaks, count, SAME_PEAK * (swing.hi - swing.lo));
    *period = last->top.time - last[-lag].top.time;
    return true;
}

bool timecourse_period(Study *study, const Expr *formula, double *period, Error *error)
{
    Range span = study->scenario.ranges[SLOT_TIME];
    int extensions = model_has(study->scenario.model, HAS_DENSE_OUTPUT) ? EXTENSIONS : 0;
    bool solved = true;
    *period = NAN;
    for (int i = 0; i <= extensions && solved && isnan(*period); i++) {
        Arena *arena = arena_new();
        TimeCourse course;
        solved = timecourse_until(arena, study, formula, span.hi, &course, error) &&
                 period_of(arena, study, formula, &course, period, error);
        span.hi = span.lo + EXTENSION * (span.hi - span.lo);
        arena_free(arena);
    }
    return solved;
}
