/* Formulas at a few values of one name, or the data, as a table of text. */
#include "view/graph.h"
#include "view/parts.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

enum { DIGITS = 6, DEFAULT_ROWS = 10, MOST_VARIABLES = 6, MOST_DATA_ROWS = 1000 };

static const char *cell_for(Arena *arena, double value, int digits)
{
    return isnan(value) ? "-" : arena_printf(arena, "%s", number_text(value, digits).text);
}

static void tabulate_data(Arena *arena, const Model *model, const Table *data, Figure *figure)
{
    int rows = data->rows < MOST_DATA_ROWS ? data->rows : MOST_DATA_ROWS;
    figure->table.columns = data->columns;
    for (int i = 0; i < data->columns; i++)
        LIST_PUSH(arena, figure->table.cells, view_heading(arena, model, data->headings[i]));
    for (int i = 0; i < rows * data->columns; i++)
        LIST_PUSH(arena, figure->table.cells, cell_for(arena, data->cells[i], 10));
    if (rows < data->rows)
        view_note(arena, figure, arena_printf(arena, "the first %d of %d rows", rows, data->rows));
}

/* The values of x: the spec's, or round ones across its range. */
static bool list_rows(Study *study, const ViewSpec *spec, int slot, const Axis *axis, Numbers *rows,
                      Error *error)
{
    for (int i = 0; i < spec->rows.count; i++) {
        double value;
        if (!query_value(study, spec->rows.items[i].expr, &value, error))
            return false;
        LIST_PUSH(study->arena, *rows, value);
    }
    Axis across = *axis;
    view_suggest(&across, scenario_range(&study->scenario, slot));
    double length = across.range.hi - across.range.lo;
    if (rows->count > 0 || !(length > 0 && isfinite(length)))
        return true;
    double step = number_round_step(length / DEFAULT_ROWS);
    if (slot == SLOT_TIME && model_has(study->scenario.model, HAS_WHOLE_STEPS))
        step = ceil(step);
    double first = ceil(across.range.lo / step - WHOLE_SLACK);
    for (int i = 0; i <= DEFAULT_ROWS && (first + i) * step <= across.range.hi + WHOLE_SLACK * step;
         i++)
        LIST_PUSH(study->arena, *rows, (first + i) * step);
    return true;
}

/* Against t, a variable means its value at that time and not its start. One run serves all rows. */
static bool values_in_time(Study *study, const Expr *formula, Numbers rows, double *values,
                           Error *error)
{
    Numbers times = {0};
    for (int i = 0; i < rows.count; i++) {
        values[i] = NAN;
        if (rows.items[i] >= study->scenario.values[SLOT_TIME] && isfinite(rows.items[i]))
            LIST_PUSH(study->arena, times, rows.items[i]);
    }
    if (times.count == 0)
        return true;
    gsl_sort(times.items, 1, times.count);
    Trajectory run;
    Itinerary itinerary = {.times = times.items, .time_count = times.count};
    formula = query_along_run(study, formula, error);
    if (!formula || !trajectory_solve(study->arena, &study->scenario, &itinerary, &run, error))
        return false;
    const double *found = trajectory_values(study->arena, &run, &study->scenario, formula);
    for (int k = 0; k < run.count && k < times.count; k++)
        for (int i = 0; i < rows.count; i++)
            values[i] = rows.items[i] == times.items[k] ? found[k] : values[i];
    return true;
}

static bool values_along(Study *study, const Expr *formula, int slot, Numbers rows, double *values,
                         Error *error)
{
    Function function = function_of(study, formula, slot, error);
    for (int i = 0; i < rows.count; i++)
        values[i] = function_at(&function, rows.items[i]);
    return !function.failed;
}

/* Fills every `stride`th cell. */
static bool fill_column(Study *study, const Expr *formula, int slot, Numbers rows,
                        const char **cells, int stride, Error *error)
{
    int states = study->scenario.model->state_count;
    bool runs = slot == SLOT_TIME && !formula->has_query && expr_reads(formula, 1, 1 + states);
    double *values = NEW_ARRAY(study->arena, double, rows.count);
    bool known = runs ? values_in_time(study, formula, rows, values, error)
                      : values_along(study, formula, slot, rows, values, error);
    for (int i = 0; known && i < rows.count; i++)
        cells[i * stride] = cell_for(study->arena, values[i], DIGITS);
    return known;
}

/* With nothing asked, a model with dynamics shows its variables through time. */
static bool choose(Study *study, const ViewSpec *spec, Labelled *x, Labelleds *y, Error *error)
{
    const Model *model = study->scenario.model;
    bool timed = spec->x.count == 0 || view_slot_of(&spec->x.items[0]) == SLOT_TIME;
    if (!timed || spec->y.count > 0 || model->variable_count == 0)
        return graph_choose(study, spec, &(Observations){0}, x, y, error);
    *x = spec->x.count > 0 ? spec->x.items[0] : view_slot(study->arena, model, SLOT_TIME);
    *y = (Labelleds){0};
    for (int slot = 1; slot <= model->variable_count && slot <= MOST_VARIABLES; slot++)
        LIST_PUSH(study->arena, *y, view_slot(study->arena, model, slot));
    return true;
}

static bool draw(Study *study, const ViewSpec *spec, const ViewContext *context, Figure *figure,
                 Error *error)
{
    (void)context;
    Arena *arena = study->arena;
    if (study->data && spec->y.count == 0 && spec->rows.count == 0) {
        tabulate_data(arena, study->scenario.model, study->data, figure);
        return true;
    }
    Labelled x;
    Labelleds y;
    ComparedStudies variants;
    Numbers rows = {0};
    if (!choose(study, spec, &x, &y, error) || !view_compared(study, spec, &variants, error) ||
        !list_rows(study, spec, view_slot_of(&x), &figure->x, &rows, error))
        return false;

    int columns = 1 + variants.count * y.count, count = columns * (1 + rows.count);
    const char **cells = NEW_ARRAY(arena, const char *, count);
    figure->table = (FigureTable){columns, {cells, count, count}};
    cells[0] = spec->xlabel ? spec->xlabel : view_name(arena, &x);
    for (int i = 0; i < rows.count; i++) {
        const char *label = i < spec->rows.count ? spec->rows.items[i].label : NULL;
        cells[(i + 1) * columns] = label ? label : cell_for(arena, rows.items[i], DIGITS);
    }
    for (int i = 1; i < columns; i++) {
        const ComparedStudy *variant = &variants.items[(i - 1) / y.count];
        const Labelled *what = &y.items[(i - 1) % y.count];
        bool named = y.count > 1 || !variant->label;
        cells[i] = view_join_names(arena, named ? view_name(arena, what) : NULL, variant->label);
        if (!fill_column(variant->study, what->expr, view_slot_of(&x), rows, cells + columns + i,
                         columns, error))
            return false;
    }
    return true;
}

const View table_view = {
    .name = "table",
    .summary = "formulas at a few values, or the data, as numbers",
    .draw = draw,
};
