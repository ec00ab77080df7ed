/* The orbit diagram of a map: for each value of a parameter, the values that it keeps visiting. */
#include "view/dial.h"

#include <math.h>

/* Steps thrown away, and steps drawn. Close to a flip the approach is slow and the fork blurs. */
enum { SETTLING = 800, KEPT = 96, COARSE_SETTLING = 150, COARSE_KEPT = 32, MAX_COLUMNS = 600 };

/* Adds the long run at one value of the parameter. A run that blows up adds nothing. */
static bool add_column(const Study *study, int slot, double value, const Expr *formula,
                       Series *cloud, Error *error)
{
    Scenario scenario = study->scenario;
    scenario_set(&scenario, slot, value);
    double times[KEPT];
    int kept = scenario.coarse ? COARSE_KEPT : KEPT;
    for (int i = 0; i < kept; i++)
        times[i] = scenario.values[SLOT_TIME] + (scenario.coarse ? COARSE_SETTLING : SETTLING) + i;

    Arena *scratch = arena_new();
    Trajectory run;
    Itinerary itinerary = {.times = times, .time_count = kept};
    bool ok = trajectory_solve(scratch, &scenario, &itinerary, &run, error);
    if (ok && run.ending == ENDING_COMPLETE) {
        const double *heights = trajectory_values(scratch, &run, &scenario, formula);
        for (int i = 0; i < run.count; i++) {
            if (i > 0 && scenario.model->variable_count == 1 && heights[i] == heights[0] &&
                run.rows[i * run.width + 1] == run.rows[1])
                break; /* the cycle has closed */
            series_add(study->arena, cloud, value, heights[i]);
        }
    }
    arena_free(scratch);
    return ok;
}

static bool draw(Study *study, const ViewSpec *spec, const ViewContext *context, Figure *figure,
                 Error *error)
{
    Arena *arena = study->arena;
    Dial dial;
    if (!dial_choose(study, spec, figure, &dial, error))
        return false;
    const Labelled *what = dial_heights(study, spec).items;
    const Expr *formula = query_resolve(study, what->expr, error);
    if (!formula)
        return false;
    figure->y.label = view_label(arena, study->scenario.model, what);
    if (view_shows(spec, LAYER_EQUILIBRIA, true))
        dial_mark(study, &dial, figure);

    /* One for each column of Braille dots, or a few more. */
    int columns = (int)fmin(fmax(2.0 * context->width, 60), MAX_COLUMNS), lost = 0;
    Series cloud = {.kind = SERIES_POINTS, .mark = MARK_DOT};
    for (int i = 0; i < columns; i++) {
        double share = (i + 0.5) / columns;
        double value = axis_value(&figure->x, share);
        int before = cloud.points.count;
        if (scenario_abandoned(&study->scenario, share, error) ||
            !add_column(study, dial.slot, value, formula, &cloud, error))
            return false;
        lost += cloud.points.count == before;
    }
    figure_add(arena, figure, cloud);
    if (!view_shows(spec, LAYER_TRAJECTORIES, true)) {
        figure_frame(figure); /* the axes are those that it will have when shown */
        figure->series.count--;
    } else if (lost)
        LIST_PUSH(arena, figure->notes, "blank where the run blows up");
    return true;
}

const View orbit_view = {.name = "orbit",
                         .summary = "where a map ends up, against a parameter",
                         .needs = HAS_JACOBIAN | HAS_WHOLE_STEPS,
                         .suits = dial_suits,
                         .draw = draw};
