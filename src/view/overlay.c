#include "view/overlay.h"

#include "view/parts.h"

#include <math.h>
#include <string.h>

bool overlay_open(Study *study, Observations *data, Error *error)
{
    *data = (Observations){0};
    return !study->data ||
           observations_match(study->arena, study->scenario.model, study->data, data, error);
}

static const Match *match_at(const Observations *data, int index)
{
    return index < data->inputs.count ? &data->inputs.items[index]
                                      : &data->observed.items[index - data->inputs.count];
}

static int match_count(const Observations *data)
{
    return data->inputs.count + data->observed.count;
}

static bool is_column_of(const Match *match, const Expr *formula)
{
    return expr_equal(expr_unnamed(match->expr), expr_unnamed(formula));
}

static bool is_computable(const Model *model, const Observations *data, const Expr *formula)
{
    bool observed = false;
    for (int slot = 0; slot < model->first_parameter; slot++) {
        bool known = false;
        for (int i = 0; i < match_count(data); i++)
            known |= match_at(data, i)->slot == slot;
        if (!known && expr_reads_slot(formula, slot))
            return false;
    }
    for (int i = 0; i < data->observed.count; i++) {
        int slot = data->observed.items[i].slot;
        observed |= slot >= 0 && expr_reads_slot(formula, slot);
    }
    return observed;
}

/* The first match that is the formula, or -1. */
static int find_column(const Observations *data, const Expr *formula)
{
    for (int i = 0; i < match_count(data); i++)
        if (is_column_of(match_at(data, i), formula))
            return i;
    return -1;
}

/* For each match, the column of the same name that belongs to this replicate, or NULL. What was
 * measured only once serves every replicate. False if the formulas read no column of it. */
static bool pick_replicate(const Observations *data, int replicate, const Expr *x, const Expr *y,
                           const Match **picked)
{
    bool fresh = replicate == 0;
    for (int i = 0; i < match_count(data); i++) {
        const Match *match = match_at(data, i);
        int count = 0;
        picked[i] = NULL;
        for (int k = 0; k < match_count(data); k++)
            if (match_at(data, k)->expr == match->expr && count++ == replicate)
                picked[i] = match_at(data, k);
        const bool read = is_column_of(match, x) || is_column_of(match, y) ||
                          (match->slot >= 0 &&
                           (expr_reads_slot(x, match->slot) || expr_reads_slot(y, match->slot)));
        fresh |= picked[i] && read;
        if (count == 1)
            picked[i] = match;
    }
    return fresh;
}

static double value_in_row(const Study *study, const Observations *data, const Match **picked,
                           int row, const Expr *formula, int column)
{
    if (column >= 0)
        return picked[column] ? observations_at(data, row, picked[column]) : NAN;
    double values[MODEL_MAX_SLOTS];
    memcpy(values, study->scenario.values, sizeof values);
    for (int i = 0; i < match_count(data); i++)
        if (match_at(data, i)->slot >= 0)
            values[match_at(data, i)->slot] =
                picked[i] ? observations_at(data, row, picked[i]) : NAN;
    return expr_eval(formula, values);
}

/* Rows that share a time are replicates too: all the first of them, then all the second... */
static int *rows_by_replicate(Arena *arena, const Observations *data)
{
    const int count = data->rows.count;
    int *depths = NEW_ARRAY(arena, int, count), *starts = NEW_ARRAY(arena, int, count + 1);
    for (int row = 0; row < count; row++) {
        const bool tied = data->through_time && row > 0 &&
                          observations_at(data, row, data->inputs.items) ==
                              observations_at(data, row - 1, data->inputs.items);
        depths[row] = tied ? depths[row - 1] + 1 : 0;
        starts[depths[row] + 1]++;
    }
    for (int depth = 1; depth < count; depth++)
        starts[depth] += starts[depth - 1];
    int *rows = NEW_ARRAY(arena, int, count);
    for (int row = 0; row < count; row++)
        rows[starts[depths[row]]++] = row;
    return rows;
}

Points overlay_points(Study *study, const Observations *data, const Expr *x, const Expr *y)
{
    const Model *model = study->scenario.model;
    const int across = find_column(data, x), up = find_column(data, y);
    Points points = {0};
    if ((across < 0 && !is_computable(model, data, x)) ||
        (up < 0 && !is_computable(model, data, y)))
        return points;
    Arena *scratch = arena_new();
    const Match **picked = NEW_ARRAY(scratch, const Match *, match_count(data));
    const int *rows = rows_by_replicate(scratch, data);
    for (int replicate = 0; pick_replicate(data, replicate, x, y, picked); replicate++) {
        for (int i = 0; i < data->rows.count; i++) {
            const Point point = {value_in_row(study, data, picked, rows[i], x, across),
                                 value_in_row(study, data, picked, rows[i], y, up)};
            if (isfinite(point.x) && isfinite(point.y))
                LIST_PUSH(study->arena, points, point);
        }
    }
    arena_free(scratch);
    return points;
}

void overlay_add(Arena *arena, Figure *figure, Points points, const char *label, int colour)
{
    if (points.count > 0)
        figure_add(
            arena, figure,
            (Series){.kind = SERIES_POINTS, .label = label, .colour = colour, .points = points});
}

bool overlay_is_in(const Figure *figure)
{
    for (int i = 0; i < figure->series.count; i++)
        if (figure->series.items[i].kind == SERIES_POINTS &&
            figure->series.items[i].mark == MARK_DATA)
            return true;
    return false;
}

/* The column whose heading is the label, or its part before a comma; or -1. */
static int column_named(Arena *arena, const Table *table, const char *label)
{
    for (int i = 0; label && i < table->columns; i++)
        if (strcmp(name_fold(arena, label, strcspn(label, ",")),
                   name_fold(arena, table->names[i], strlen(table->names[i]))) == 0)
            return i;
    return -1;
}

static Points pair_columns(Study *study, int x, int y)
{
    const Table *table = study->data;
    Points points = {0};
    for (int row = 0; row < table->rows && x >= 0 && y >= 0; row++)
        LIST_PUSH(study->arena, points,
                  (Point){table_cell(table, row, x), table_cell(table, row, y)});
    return points;
}

Points overlay_columns(Study *study, const char *x, const char *y)
{
    if (!study->data)
        return (Points){0};
    return pair_columns(study, column_named(study->arena, study->data, x),
                        column_named(study->arena, study->data, y));
}

static Points successive_counts(Study *study)
{
    const Model *model = study->scenario.model;
    const Expr *variable = view_slot(study->arena, model, 1).expr;
    Observations data;
    Error unmatched;
    if (!overlay_open(study, &data, &unmatched))
        return (Points){0};
    if (!data.through_time)
        return overlay_points(study, &data, variable, model->equations[0].expr);
    Points counts = overlay_points(study, &data, data.inputs.items[0].expr, variable), pairs = {0};
    for (int i = 1; i < counts.count; i++)
        if (counts.items[i].x == counts.items[i - 1].x + 1)
            LIST_PUSH(study->arena, pairs, (Point){counts.items[i - 1].y, counts.items[i].y});
    return pairs;
}

void overlay_by_headings(Study *study, Figure *figure)
{
    const Table *table = study->data;
    const Model *model = study->scenario.model;
    if (!table || overlay_is_in(figure))
        return;
    int x = column_named(study->arena, table, figure->x.label);
    int y = column_named(study->arena, table, figure->y.label);
    /* Beside one such column, the only other is the height, unless it is known to be something
     * else. */
    if (x == 0 && y < 0 && table->columns == 2 && !scope_find(&model->scope, table->names[1]) &&
        strcmp(table->names[0], model->quantities[SLOT_TIME].name) != 0)
        y = 1;
    Points points = pair_columns(study, x, y);
    if (model_has(model, HAS_NEXT_STATE) && figure->x.label && figure->y.label &&
        strstr(figure->x.label, "(t)") && strstr(figure->y.label, "(t+1)"))
        points = successive_counts(study);
    overlay_add(study->arena, figure, points, "data", COLOUR_PLAIN);
}
