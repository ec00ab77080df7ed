#include "view/bands.h"

#include "view/parts.h"

enum { SINGLE_RUNS = 2 };

static void add_single_runs(Study *study, const Ensemble *ensemble, const Expr *formula,
                            Figure *figure)
{
    for (int run = 1; run <= SINGLE_RUNS && run < ensemble->count; run++) {
        const Trajectory *history = &ensemble->runs[run];
        const double *values = trajectory_values(study->arena, history, &study->scenario, formula);
        Series line = {.kind = SERIES_LINE, .label = "other runs", .colour = COLOUR_FAINT};
        for (int row = 0; row < history->count; row++)
            LIST_PUSH(study->arena, line.points, (Point){ensemble->start + row, values[row]});
        figure_add(study->arena, figure, line);
    }
}

bool bands_add(Study *study, const Expr *formula, int colour, BandsDetail detail, Figure *figure,
               Error *error)
{
    if (!model_has(study->scenario.model, HAS_CHANCE))
        return true;
    const Ensemble *ensemble = study_ensemble(study, error);
    if (!ensemble)
        return false;

    Arena *arena = study->arena;
    Series outer = {.kind = SERIES_BAND, .label = "90% of runs", .colour = colour};
    Series inner = {.kind = SERIES_BAND, .label = "50%", .colour = colour};
    Sampler sampler = sampler_new(arena, &study->scenario, ensemble, formula);
    for (int row = 0; row < ensemble->rows; row++) {
        Numbers sample = sampler_at(&sampler, row);
        double t = ensemble->start + row;
        series_add(arena, &outer, t, sample_quantile(sample, 0.05));
        series_add(arena, &outer, t, sample_quantile(sample, 0.95));
        series_add(arena, &inner, t, sample_quantile(sample, 0.25));
        series_add(arena, &inner, t, sample_quantile(sample, 0.75));
    }
    figure_add(arena, figure, outer);
    if (detail >= BANDS_BOTH)
        figure_add(arena, figure, inner);
    if (detail >= BANDS_AND_RUNS)
        add_single_runs(study, ensemble, formula, figure);

    int extinct = ensemble_extinct(ensemble, ensemble->rows - 1);
    if (extinct > 0)
        view_note(arena, figure,
                  arena_printf(arena, "%d of %d runs die out", extinct, ensemble->count));
    return true;
}
