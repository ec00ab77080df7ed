/* The observations as a fit's options would have them, and summaries of them. */
#include "solve/fit/search.h"

#include <math.h>
#include <string.h>

/* Times this many lengths of the data before them are on another clock, as t = 30 is for 1790. */
#define ERA_GAP 4.0

const FitOptions *study_fit_options(const Study *study)
{
    static const FitOptions plain = {0};
    return study->fit_options ? study->fit_options : &plain;
}

bool fit_is_another_era(const Observations *observations, double time)
{
    const Range data = observations_extent(observations);
    return data.lo - time > ERA_GAP * (data.hi - data.lo);
}

bool fit_keeps_start(const Study *study, const Observations *observations)
{
    const Scenario *scenario = &study->scenario;
    return study_fit_options(study)->keeps_start && observations->through_time &&
           !(scenario->range_set[SLOT_TIME] &&
             fit_is_another_era(observations, scenario->ranges[SLOT_TIME].hi));
}

Scenario study_aligned(const Study *study, const Observations *observations)
{
    Scenario scenario = study->scenario;
    if (!observations->through_time)
        return scenario;
    Range span = observations_extent(observations);
    if (fit_keeps_start(study, observations))
        span.lo = scenario.values[SLOT_TIME];
    if (span.hi == span.lo)
        span.hi = span.lo + fmax(1, fabs(span.lo));
    scenario_set_range(&scenario, SLOT_TIME, span);
    return scenario;
}

/* A run cannot go back to them. */
static bool drop_early_rows(const Study *study, Observations *observations, Error *error)
{
    const double start = study->scenario.values[SLOT_TIME];
    if (observations_extent(observations).hi < start)
        return fail_in(error, observations->table->path, 0,
                       "the data end at t = %s, before the run starts at t = %s",
                       number_text(observations_extent(observations).hi, 6).text,
                       number_text(start, 6).text);
    if (observations_extent(observations).lo >= start)
        return true;
    Integers kept = {0};
    for (int row = 0; row < observations->rows.count; row++) {
        if (observations_at(observations, row, &observations->inputs.items[0]) >= start) {
            LIST_PUSH(study->arena, kept, observations->rows.items[row]);
            continue;
        }
        for (int i = 0; i < observations->observed.count; i++)
            observations->count -=
                !isnan(observations_at(observations, row, &observations->observed.items[i]));
    }
    observations->rows = kept;
    LIST_PUSH(study->arena, observations->notes,
              arena_printf(study->arena, "the rows before the start at t = %s are left out",
                           number_text(start, 6).text));
    return true;
}

/* The column that gives a slot its values, or -1. */
static int column_for(const Study *study, const Observations *observations, int slot)
{
    for (int i = 0; i < observations->inputs.count; i++)
        if (observations->inputs.items[i].slot == slot)
            return observations->inputs.items[i].column;
    const Table *table = observations->table;
    const char *name = study->scenario.model->quantities[slot].name;
    const char *key = name_fold(study->arena, name, strlen(name));
    for (int column = 0; column < table->columns; column++) {
        const char *heading = table->names[column];
        if (strcmp(name_fold(study->arena, heading, strlen(heading)), key) == 0)
            return column;
    }
    return -1;
}

/* The other columns that the left side reads. */
static bool list_left_columns(const Study *study, const Observations *observations,
                              Matches *columns, Error *error)
{
    const LeftSide *left = &study->fit_options->left;
    const Model *model = study->scenario.model;
    for (int slot = 0; slot < model->slot_count; slot++) {
        const Quantity *quantity = &model->quantities[slot];
        if (!expr_reads_slot(left->expr, slot))
            continue;
        const int column = column_for(study, observations, slot);
        if (column >= 0)
            LIST_PUSH(study->arena, *columns, (Match){.column = column, .slot = slot});
        else if (slot == SLOT_TIME || quantity->is_placeholder)
            return fail_in(error, observations->table->path, 0,
                           "%s needs a column called %s: name the columns with --columns",
                           left->text, quantity->name);
    }
    return true;
}

const char *study_column_role(const Study *study, const Observations *observations, int column)
{
    const char *role = observations_role(observations, column);
    Matches columns = {0};
    Error ignored;
    if (!role && study_fit_options(study)->left.expr)
        list_left_columns(study, observations, &columns, &ignored);
    for (int i = 0; i < columns.count; i++)
        if (columns.items[i].column == column)
            return study->scenario.model->quantities[columns.items[i].slot].name;
    return role;
}

/* Replaces an observation in `derived`, which began as a copy of the table. */
static bool derive_cell(const Study *study, Observations *observations, Matches columns, int row,
                        const Match *match, Table *derived, Error *error)
{
    const LeftSide *left = &study->fit_options->left;
    const int table_row = observations->rows.items[row];
    double values[MODEL_MAX_SLOTS];
    memcpy(values, study->scenario.values, sizeof values);
    const double observed = values[FIT_OBSERVED_SLOT] = observations_at(observations, row, match);
    if (isnan(observed))
        return true;
    bool missing = false;
    for (int i = 0; i < columns.count; i++) {
        values[columns.items[i].slot] = observations_at(observations, row, &columns.items[i]);
        missing = missing || isnan(values[columns.items[i].slot]);
    }
    const double value = missing ? NAN : expr_eval(left->expr, values);
    if (!missing && !isfinite(value))
        return fail_in(error, derived->path, derived->lines[table_row],
                       "%s has no value in this row, where %s is %s: write NA in its place, or fit "
                       "%s itself",
                       left->text, left->name, number_text(observed, 6).text, left->name);
    derived->cells[table_row * derived->columns + match->column] = value;
    observations->count -= missing;
    return true;
}

static bool derive_left_side(const Study *study, Observations *observations, Error *error)
{
    const LeftSide *left = &study->fit_options->left;
    const Table *table = observations->table;
    Matches columns = {0};
    if (!list_left_columns(study, observations, &columns, error))
        return false;
    Table *derived = arena_copy(study->arena, table, 1, sizeof *table);
    derived->cells = arena_copy(study->arena, table->cells, (size_t)table->rows * table->columns,
                                sizeof *table->cells);
    bool found = false;
    for (int i = 0; i < observations->observed.count; i++) {
        const Match *match = &observations->observed.items[i];
        if (strcmp(match->name, left->name) != 0)
            continue;
        found = true;
        for (int row = 0; row < observations->rows.count; row++)
            if (!derive_cell(study, observations, columns, row, match, derived, error))
                return false;
    }
    observations->table = derived;
    return found || fail_in(error, table->path, 0,
                            "%s needs a column called %s: name the columns with --columns",
                            left->text, left->name);
}

bool study_observe(const Study *study, Observations *observations, Error *error)
{
    if (!study->data)
        return fail(error, "there is no table of data here");
    if (!observations_match(study->arena, study->scenario.model, study->data, observations, error))
        return false;
    const FitOptions *options = study_fit_options(study);
    if (fit_keeps_start(study, observations))
        return drop_early_rows(study, observations, error);
    return !options->left.expr || derive_left_side(study, observations, error);
}

double fit_mean_at(const Observations *observations, int slot, int *row)
{
    const Match *input = &observations->inputs.items[0];
    const double time = observations_at(observations, *row, input);
    double sum = 0;
    int count = 0;
    for (; *row < observations->rows.count && observations_at(observations, *row, input) == time;
         ++*row)
        for (int i = 0; i < observations->observed.count; i++) {
            const Match *match = &observations->observed.items[i];
            const double value = observations_at(observations, *row, match);
            if (match->slot == slot && !isnan(value)) {
                sum += value;
                count++;
            }
        }
    return count > 0 ? sum / count : NAN;
}

double fit_first_observation(const Observations *observations, int slot, double *time)
{
    bool observed = false;
    for (int i = 0; i < observations->observed.count; i++)
        observed = observed || observations->observed.items[i].slot == slot;
    double value = NAN;
    for (int row = 0; observed && row < observations->rows.count && isnan(value);) {
        *time = observations_at(observations, row, &observations->inputs.items[0]);
        value = fit_mean_at(observations, slot, &row);
    }
    return value;
}

double fit_largest_in(const Observations *observations, const Match *match)
{
    double largest = 0;
    for (int row = 0; row < observations->rows.count; row++)
        largest = fmax(largest, fabs(observations_at(observations, row, match)));
    return largest;
}

Scenario fit_trial_scenario(const FitProblem *problem, const double *values)
{
    Scenario scenario = *problem->scenario;
    for (int j = 0; j < problem->free.count; j++)
        scenario_set(&scenario, problem->free.items[j], values[j]);
    return scenario;
}
