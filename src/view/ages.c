/* How many there are of each age at one moment, on axes that stay still through time. */
#include "view/headcount.h"
#include "view/parts.h"

#include <math.h>

#define WHOLE_PIECES 1e-6 /* how near a count must be to a whole one */

enum {
    FRAMES = 200,
    COARSE_FRAMES = 36,
    MARGIN_COLUMNS = 7,
    MOST_BINS = 120,
    FEW_BINS = 8,
    LOG_DECADES = 6
};
enum { COLOUR_HARVESTED = 2 };

typedef struct {
    Study *study;
    const ViewSpec *spec;
    Headcount headcount;
    int frame;
    bool still;
    double tallest_cut; /* of the bars that overshoot their axis now; 0 if none */
} Scene;

/* Whether two stages live through the same ages, as healthy and infected hosts do. */
static bool are_peers(const Scenario *scenario, int a, int b)
{
    const Stage *stages = scenario->model->stages.items;
    return scenario_last_age(scenario, a) == scenario_last_age(scenario, b) &&
           stages[a].next != b && stages[b].next != a;
}

/* Pieces of a round size, at most `most` and over a third as many; or else exactly `otherwise`. */
static int round_pieces(double length, int most, int otherwise)
{
    double pieces = length > 0 && isfinite(length) ? length / number_round_step(length / most) : 0;
    return pieces >= 1 && fabs(pieces - round(pieces)) < WHOLE_PIECES ? (int)round(pieces)
                                                                      : otherwise;
}

/* A column for each bar, and a gap between the bins of stages that stand side by side. */
static CensusPlan plan_for(const Scenario *scenario, const ViewContext *context)
{
    int bins = (int)fmin(fmax(context->width - MARGIN_COLUMNS, 24), MOST_BINS), peers = 1;
    double length = 0;
    for (int stage = 1; stage < scenario->model->stages.count; stage++) {
        if (are_peers(scenario, stage - 1, stage)) {
            peers++;
            length = scenario_last_age(scenario, stage);
        }
    }
    if (peers > 1) {
        int most = (int)fmax(bins / (peers + 1.0), 4);
        bins = round_pieces(length, most, most);
    }
    Range span = scenario->ranges[SLOT_TIME];
    int frames = scenario->coarse ? COARSE_FRAMES : FRAMES; /* counting them is most of the cost */
    return (CensusPlan){1 + round_pieces(span.hi - span.lo, 3 * frames / 2, frames), bins};
}

static const AgeGroup *group_at(const Scene *scene, int index)
{
    return &scene->headcount.census->groups.items[scene->headcount.groups.items[index]];
}

static double stable_height(const Scene *scene, const AgeGroup *group, int frame, int bin)
{
    double count = group->stable[bin] * scene->headcount.totals[frame];
    return headcount_height(&scene->headcount, group, frame, bin, count);
}

static bool shows_stable(const Scene *scene, const AgeGroup *group)
{
    return group->stable && view_shows(scene->spec, LAYER_STABLE, true);
}

/* The least and the greatest positive height in a panel, from one frame on. */
static Range heights_from(const Scene *scene, int first, int end, int from)
{
    Range extent = {INFINITY, 0};
    for (int i = first; i < end; i++) {
        const AgeGroup *group = group_at(scene, i);
        for (int at = from * group->bins; at < scene->headcount.census->frames * group->bins;
             at++) {
            int frame = at / group->bins, bin = at % group->bins;
            double height = headcount_at(&scene->headcount, group, frame, bin);
            if (height > 0 && isfinite(height))
                extent = (Range){fmin(extent.lo, height), fmax(extent.hi, height)};
        }
    }
    return extent;
}

static double tallest_now(const Scene *scene, int first, int end)
{
    double tallest = 0;
    for (int i = first; i < end; i++) {
        const AgeGroup *group = group_at(scene, i);
        for (int bin = 0; bin < group->bins; bin++) {
            tallest = fmax(tallest, headcount_at(&scene->headcount, group, scene->frame, bin));
            if (shows_stable(scene, group))
                tallest = fmax(tallest, stable_height(scene, group, scene->frame, bin));
        }
    }
    return tallest;
}

static Range height_range(const Scene *scene, int first, int end)
{
    const Census *census = scene->headcount.census;
    Range extent = heights_from(scene, first, end, 0);
    if (!(extent.hi > 0))
        return scene->spec->log_y ? (Range){1, 10} : (Range){0, 1};
    if (scene->spec->log_y) {
        double top = ceil(log10(extent.hi));
        return (Range){pow(10, fmax(ceil(log10(extent.lo)) - 1, top - LOG_DECADES)), pow(10, top)};
    }
    /* A spike at the start is cut off, where it would flatten all of a lasting population. */
    double later = heights_from(scene, first, end, census->frames / 8).hi;
    double late = heights_from(scene, first, end, 3 * census->frames / 4).hi;
    double top = extent.hi > 2 * later && late > later / 4 ? 1.2 * later : extent.hi;
    double now = scene->still ? tallest_now(scene, first, end) : 0;
    if (now > 0 && now < top / 2)
        top = now;
    double step = number_round_step(top / 10);
    return (Range){0, step * ceil(top / step - WHOLE_SLACK)};
}

/* Where the bar stands, for group number `place` of the `count` side by side in each bin. */
static Range bar_ages(const Scene *scene, const AgeGroup *group, int bin, int place, int count)
{
    Range ages = headcount_bin(&scene->headcount, group, bin);
    bool few = scene->headcount.census->in_classes && group->bins <= FEW_BINS;
    double gap = (ages.hi - ages.lo) * (count > 1 ? 0.5 / (count + 1) : few ? 0.12 : 0);
    double width = (ages.hi - ages.lo - 2 * gap) / count, left = ages.lo + gap + place * width;
    return (Range){left, left + width};
}

static void add_bars(Scene *scene, const AgeGroup *group, int place, int count, Figure *panel)
{
    Arena *arena = scene->study->arena;
    Series bars = {.kind = SERIES_BARS, .label = count > 1 ? group->name : NULL, .colour = place};
    Series harvested = {.kind = SERIES_BARS,
                        .label = "harvested",
                        .colour = count > COLOUR_HARVESTED ? count : COLOUR_HARVESTED};
    double base = panel->y.log ? panel->y.range.lo : 0;
    for (int bin = 0; bin < group->bins; bin++) {
        Range ages = bar_ages(scene, group, bin, place, count);
        double height = headcount_at(&scene->headcount, group, scene->frame, bin);
        bool taken = group->harvested && group->harvested[scene->frame * group->bins + bin];
        series_add(arena, taken ? &harvested : &bars, ages.lo, base);
        series_add(arena, taken ? &harvested : &bars, ages.hi, fmax(height, base));
        if (height > panel->y.range.hi * (1 + WHOLE_SLACK))
            scene->tallest_cut = fmax(scene->tallest_cut, height);
    }
    figure_add(arena, panel, bars);
    if (harvested.points.count > 0)
        figure_add(arena, panel, harvested);
}

/* A curve over a density; a mark over each bar where the bars stand apart. */
static void add_stable(const Scene *scene, const AgeGroup *group, int place, int count,
                       Figure *panel)
{
    bool by_chance = model_has(scene->headcount.model, HAS_CHANCE);
    bool marks = scene->headcount.census->in_classes || count > 1;
    Series stable = {.kind = marks ? SERIES_POINTS : SERIES_LINE,
                     .label = by_chance ? "usual shape" : "stable shape",
                     .colour = COLOUR_PLAIN,
                     .mark = MARK_UNSTABLE};
    for (int bin = 0; bin < group->bins; bin++) {
        Range ages = bar_ages(scene, group, bin, place, count);
        double height = stable_height(scene, group, scene->frame, bin);
        /* A long, low tail would only hide the axis. */
        bool low = group->bins > FEW_BINS && !panel->y.log && height < panel->y.range.hi / 100;
        series_add(scene->study->arena, &stable, (ages.lo + ages.hi) / 2, low ? NAN : height);
    }
    figure_add(scene->study->arena, panel, stable);
}

/* For the chosen groups from `first` up to but not including `end`. */
static void fill_panel(Scene *scene, int first, int end, Figure *panel)
{
    headcount_age_axis(&scene->headcount, group_at(scene, first), &panel->x);
    panel->y.label = headcount_unit(&scene->headcount);
    if (end - first == 1 && scene->headcount.census->groups.count > 1)
        panel->y.label = arena_printf(scene->study->arena, "%s%s", group_at(scene, first)->name,
                                      scene->headcount.in_shares ? ", %" : "");
    view_suggest(&panel->y, height_range(scene, first, end));
    for (int i = first; i < end; i++)
        add_bars(scene, group_at(scene, i), i - first, end - first, panel);
    for (int i = first; i < end; i++)
        if (shows_stable(scene, group_at(scene, i)))
            add_stable(scene, group_at(scene, i), i - first, end - first, panel);
}

static void add_notes(const Scene *scene, Figure *figure)
{
    Arena *arena = scene->study->arena;
    bool crowded = figure->next && figure->next->next;
    for (Figure *panel = figure; crowded && panel; panel = panel->next)
        panel->x.label = NULL;
    const char *cut = scene->tallest_cut > 0 ? arena_printf(arena, "; peak %s",
                                                            number_text(scene->tallest_cut, 3).text)
                      : crowded              ? "; ages across"
                                             : "";
    view_note(arena, figure,
              arena_printf(arena, "t = %s, total %s%s",
                           number_text(scene->headcount.census->times[scene->frame], 5).text,
                           number_text(scene->headcount.totals[scene->frame], 3).text, cut));
    headcount_note(&scene->headcount, scene->study, figure);
}

static bool draw(Study *study, const ViewSpec *spec, const ViewContext *context, Figure *figure,
                 Error *error)
{
    Scene scene = {.study = study, .spec = spec, .still = context->still};
    double moment = context->moment;
    if ((isnan(moment) && spec->moment && !query_value(study, spec->moment, &moment, error)) ||
        !headcount_take(study, spec, context, plan_for(&study->scenario, context), &scene.headcount,
                        error))
        return false;
    scene.frame = census_frame(scene.headcount.census, moment);

    const Integers groups = scene.headcount.groups;
    Panels panels = panels_open(study->arena, context, figure);
    for (int first = 0, end = 1; first < groups.count; first = end++) {
        while (end < groups.count &&
               are_peers(&study->scenario, groups.items[end - 1], groups.items[end]))
            end++;
        fill_panel(&scene, first, end, panels_next(&panels));
    }
    add_notes(&scene, figure);
    return true;
}

const View ages_view = {.name = "ages",
                        .summary = "how many there are of each age, moment by moment",
                        .needs = HAS_AGES,
                        .animated = true,
                        .draw = draw};
