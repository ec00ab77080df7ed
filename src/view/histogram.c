/* How the runs of a model with chance are spread at one moment. */
#include "view/parts.h"

#include <math.h>

enum { MOST_BINS = 40, MARGIN_COLUMNS = 5 };
#define LEAST_SPREAD 1e-9 /* relative: runs that differ less are the same */

typedef struct {
    double lo, width;
    int count;
    bool whole; /* every value is a whole number */
} Bins;

/* Round bins that take in every year, so that the axis stays still as time plays. */
static Bins choose_bins(const Sampler *sampler, int wanted)
{
    Range extent = {INFINITY, -INFINITY};
    bool whole = true;
    for (int row = 0; row < sampler->ensemble->rows; row++) {
        Numbers sample = sampler_at(sampler, row);
        for (int i = 0; i < sample.count; i++) {
            extent = (Range){fmin(extent.lo, sample.items[i]), fmax(extent.hi, sample.items[i])};
            whole = whole && sample.items[i] == floor(sample.items[i]);
        }
    }
    if (extent.lo > extent.hi)
        extent = (Range){0, 0};
    double reach = fmax(extent.hi - extent.lo, LEAST_SPREAD * fabs(extent.hi));
    double width = fmax(reach > 0 ? number_round_step(reach / wanted) : 1, whole ? 1 : 0);
    double lo = width * floor(extent.lo / width);
    return (Bins){lo, width, (int)fmin(floor((extent.hi - lo) / width) + 1, MOST_BINS + 2), whole};
}

/* Fills in the percentage of all runs in each bin, and returns the largest. */
static double tally(const Sampler *sampler, int row, Bins bins, double *percent)
{
    Numbers sample = sampler_at(sampler, row);
    double tallest = 0;
    for (int bin = 0; bin < bins.count; bin++)
        percent[bin] = 0;
    for (int i = 0; i < sample.count; i++) {
        double place = floor((sample.items[i] - bins.lo) / bins.width + WHOLE_SLACK);
        int bin = (int)fmin(fmax(place, 0), bins.count - 1);
        percent[bin] += 100.0 / sampler->ensemble->count;
        tallest = fmax(tallest, percent[bin]);
    }
    return tallest;
}

static void add_bars(Arena *arena, const Sampler *sampler, int row, Bins bins, Figure *figure)
{
    /* All runs start alike, in one tall bar; the later years, and this one, set the scale. */
    double percent[MOST_BINS + 2] = {0}, tallest = 1;
    for (int later = sampler->ensemble->rows / 4; later < sampler->ensemble->rows; later++)
        tallest = fmax(tallest, tally(sampler, later, bins, percent));
    tallest = fmax(tallest, tally(sampler, row, bins, percent));
    double step = number_round_step(tallest / 6);
    figure->y =
        (Axis){.label = "% of runs", .range = {0, step * ceil(tallest / step - WHOLE_SLACK)}};

    double lo = bins.lo - (bins.whole && bins.width == 1 ? 0.5 : 0);
    figure->x.range = (Range){lo, lo + bins.count * bins.width};
    figure->x.whole = bins.whole;
    Series bars = {.kind = SERIES_BARS};
    for (int bin = 0; bin < bins.count; bin++) {
        series_add(arena, &bars, lo + bin * bins.width, 0);
        series_add(arena, &bars, lo + (bin + 1) * bins.width, percent[bin]);
    }
    figure_add(arena, figure, bars);
}

static void add_notes(Arena *arena, const Sampler *sampler, int row, Figure *figure)
{
    const Ensemble *ensemble = sampler->ensemble;
    double mean = sampler_mean(sampler, row, row);
    Numbers sample = sampler_at(sampler, row);
    if (sample.count > 1)
        LIST_PUSH(arena, figure->notes,
                  arena_printf(arena, "%d runs: mean %s, spread %s", sample.count,
                               number_text(mean, 3).text,
                               number_text(sample_deviation(sample), 2).text));
    int extinct = ensemble_extinct(ensemble, row);
    if (extinct > 0)
        LIST_PUSH(arena, figure->notes,
                  arena_printf(arena, "%d of %d runs have died out", extinct, ensemble->count));
    if (sample.count < ensemble->count)
        LIST_PUSH(arena, figure->notes,
                  arena_printf(arena, "%d with no value left out", ensemble->count - sample.count));
}

static bool draw(Study *study, const ViewSpec *spec, const ViewContext *context, Figure *figure,
                 Error *error)
{
    Arena *arena = study->arena;
    const Model *model = study->scenario.model;
    Labelled what = {.expr = expr_slot(arena, 1, model->quantities[1].name)};
    if (spec->x.count > 0 || spec->y.count > 0)
        what = spec->x.count > 0 ? spec->x.items[0] : spec->y.items[0];
    double moment = context->moment;
    if (isnan(moment) && spec->moment && !query_value(study, spec->moment, &moment, error))
        return false;
    const Expr *formula = query_along_run(study, what.expr, error);
    const Ensemble *ensemble = formula ? study_ensemble(study, error) : NULL;
    if (!ensemble)
        return false;

    int row = isnan(moment) ? ensemble->rows - 1 : ensemble_row(ensemble, moment);
    Sampler sampler = sampler_new(arena, &study->scenario, ensemble, formula);
    int wanted = (int)fmin(fmax(context->width - MARGIN_COLUMNS, 4), MOST_BINS);
    figure->x.label = view_label(arena, model, &what);
    add_bars(arena, &sampler, row, choose_bins(&sampler, wanted), figure);
    if (view_plays(spec, &study->scenario))
        figure->title = arena_printf(arena, "t = %s", number_text(ensemble->start + row, 6).text);
    add_notes(arena, &sampler, row, figure);
    return true;
}

const View histogram_view = {.name = "histogram",
                             .summary = "how the runs of a model with chance are spread",
                             .needs = HAS_CHANCE,
                             .animated = true,
                             .opens_at_end = true,
                             .draw = draw};
