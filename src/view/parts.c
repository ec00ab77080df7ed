#include "view/parts.h"

#include <math.h>
#include <string.h>

#define SOLVER_ERROR 1e-3 /* at its largest, relative to a variable's peak */

Labelled view_slot(Arena *arena, const Model *model, int slot)
{
    return (Labelled){.expr = expr_slot(arena, slot, model->quantities[slot].name)};
}

int view_slot_of(const Labelled *what)
{
    return what->expr->op == OP_SLOT ? what->expr->slot : -1;
}

const char *view_name(Arena *arena, const Labelled *what)
{
    if (what->label)
        return what->label;
    if (what->expr->op == OP_NAMED || what->expr->op == OP_SLOT)
        return name_pretty(arena, what->expr->name);
    return expr_print(arena, what->expr, true);
}

const char *view_join_names(Arena *arena, const char *first, const char *second)
{
    if (!first || !second)
        return first ? first : second;
    size_t length = strlen(first);
    bool repeats = strncmp(second, first, length) == 0 && strncmp(second + length, " =", 2) == 0;
    return repeats ? second : arena_printf(arena, "%s, %s", first, second);
}

const char *view_heading(Arena *arena, const Model *model, const char *heading)
{
    if (scope_find(&model->scope, heading))
        return heading;
    char *words = arena_printf(arena, "%s", heading);
    for (char *at = strchr(words, '_'); at; at = strchr(at, '_'))
        *at = ' ';
    return words;
}

void view_note(Arena *arena, Figure *figure, const char *note)
{
    if (strings_find(figure->notes, note) < 0)
        LIST_PUSH(arena, figure->notes, note);
}

bool view_compared(Study *study, const ViewSpec *spec, ComparedStudies *variants, Error *error)
{
    Arena *arena = study->arena;
    *variants = (ComparedStudies){0};
    if (spec->compare.count == 0)
        LIST_PUSH(arena, *variants, (ComparedStudy){study, NULL});
    for (int i = 0; i < spec->compare.count; i++) {
        const Labelled *item = &spec->compare.items[i];
        const char *name = study->scenario.model->quantities[spec->compare_slot].name;
        double value;
        if (!query_value(study, item->expr, &value, error))
            return false;
        if (!isfinite(value))
            return fail_at(error, item->source, "this is not a number, so it cannot be compared");
        ComparedStudy variant = {study_fork(arena, study), item->label};
        scenario_set(&variant.study->scenario, spec->compare_slot, value);
        if (!variant.label && name)
            variant.label = arena_printf(arena, "%s = %s", name_pretty(arena, name),
                                         number_text(value, 4).text);
        else if (!variant.label)
            variant.label = arena_printf(arena, "%s", number_text(value, 4).text);
        LIST_PUSH(arena, *variants, variant);
    }
    return true;
}

Study *view_started(Study *study, const Tuple *start, const int *slots, Error *error)
{
    Study *started = study_fork(study->arena, study);
    for (int i = 0; i < start->parts.count; i++) {
        double value;
        if (!query_value(study, start->parts.items[i], &value, error))
            return NULL;
        if (!isfinite(value)) {
            error_set(error, NULL, 0, "the start %s is not a number",
                      expr_print(study->arena, start->parts.items[i], true));
            return NULL;
        }
        scenario_set(&started->scenario, slots ? slots[i] : i + 1, value);
    }
    return started;
}

bool view_take_in_guides(Study *study, const ViewSpec *spec, Range *extent, Error *error)
{
    for (int i = 0; i < spec->levels.count + spec->points.count; i++) {
        int point = i - spec->levels.count;
        double value;
        if (!query_value(study,
                         point < 0 ? spec->levels.items[i].expr
                                   : spec->points.items[point].parts.items[1],
                         &value, error))
            return false;
        if (isfinite(value))
            *extent = (Range){fmin(extent->lo, value), fmax(extent->hi, value)};
    }
    return true;
}

void view_suggest(Axis *axis, Range range)
{
    if (isnan(axis->range.lo) && (!axis->log || range.lo > 0) && !(range.lo >= axis->range.hi))
        axis->range.lo = range.lo;
    if (isnan(axis->range.hi) && (!axis->log || range.hi > 0) && !(range.hi <= axis->range.lo))
        axis->range.hi = range.hi;
}

void view_add_equilibrium(Arena *arena, Figure *figure, Point at, Mark mark, const char *kind)
{
    static const char *const names[] = {
        [MARK_STABLE] = "stable",   [MARK_UNSTABLE] = "unstable", [MARK_SADDLE] = "saddle",
        [MARK_NEUTRAL] = "neutral", [MARK_HALF] = "borderline",
    };
    if (!axis_holds(axis_share(&figure->x, at.x)) || !axis_holds(axis_share(&figure->y, at.y)))
        return;
    kind = kind ? kind : names[mark];
    for (int i = 0; i < figure->series.count; i++) {
        Series *series = &figure->series.items[i];
        if (series->kind != SERIES_POINTS || series->mark != mark)
            continue;
        /* One mark cannot stand for both a node and a focus. */
        if (!series->label || strcmp(series->label, kind) != 0)
            series->label = names[mark];
        LIST_PUSH(arena, series->points, at);
        return;
    }
    Series series = {.kind = SERIES_POINTS, .label = kind, .colour = COLOUR_PLAIN, .mark = mark};
    LIST_PUSH(arena, series.points, at);
    figure_add(arena, figure, series);
}

bool view_has_equilibria(const Model *model)
{
    return model_has(model, HAS_JACOBIAN) && !model_changes_with_time(model) &&
           model->variable_count <= EQUILIBRIA_MAX_VARIABLES;
}

bool view_varies(ComparedStudies variants, const Expr *formula)
{
    for (int i = 1; i < variants.count; i++) {
        const double *first = variants.items[0].study->scenario.values;
        const double *other = variants.items[i].study->scenario.values;
        for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
            if (fabs(first[slot] - other[slot]) > 0 && expr_reads_slot(formula, slot))
                return true;
    }
    return false;
}

bool view_sights(ComparedStudies variants, int slot, Range *sights, Error *error)
{
    *sights = (Range){NAN, NAN};
    for (int i = 0; i < variants.count; i++) {
        Study *study = variants.items[i].study;
        if (!view_has_equilibria(study->scenario.model))
            return true;
        const Equilibria *found = study_equilibria(study, error);
        if (!found)
            return false;
        for (int k = 0; k < found->list.count; k++) {
            double at = found->list.items[k].at[slot - 1];
            *sights = (Range){fmin(sights->lo, at), fmax(sights->hi, at)};
        }
    }
    return true;
}

static bool has_moved(const Scenario *scenario)
{
    for (int slot = 1; slot < scenario->model->slot_count; slot++)
        if (scenario->value_set[slot])
            return true;
    return false;
}

void view_frame_variable(Axis *axis, const Scenario *scenario, int slot, Range sights)
{
    Range range = scenario->ranges[slot];
    double reach = (sights.hi - range.lo) / (range.hi - range.lo);
    bool lost = has_moved(scenario) && sights.hi > 0 && (reach < 0.05 || reach > 1.5);
    if (scenario->range_set[slot] || !lost)
        view_suggest(axis, range);
    double start = scenario->values[slot];
    Range wanted = {fmin(0, 1.15 * sights.lo), sights.hi > 0 ? 1.15 * sights.hi : 2 * fabs(start)};
    if (!(wanted.hi > 0))
        wanted.hi = 1;
    if (axis->log)
        wanted.lo = (isnan(axis->range.hi) ? wanted.hi : axis->range.hi) / 1000;
    axis_frame(axis, wanted);
}

void view_note_held(const Study *study, const Expr *formula, int first, int second, Figure *figure)
{
    const Model *model = study->scenario.model;
    Strings held = {0};
    for (int slot = 0; slot <= model->variable_count; slot++)
        if (slot != first && slot != second && expr_reads_slot(formula, slot))
            LIST_PUSH(study->arena, held,
                      arena_printf(study->arena, "%s = %s",
                                   name_pretty(study->arena, model->quantities[slot].name),
                                   number_text(study->scenario.values[slot], 4).text));
    if (held.count > 0)
        view_note(
            study->arena, figure,
            arena_printf(study->arena, "drawn for %s", text_join(study->arena, held, " and ")));
}

void view_note_totals(const Study *study, const Conserved *within, Figure *figure)
{
    Arena *arena = study->arena;
    Strings notes = {0};
    LIST_PUSH(arena, notes,
              arena_printf(arena, "equilibria for %s",
                           conserved_equations(arena, within, &study->scenario)));
    conserved_note_doubts(arena, within, &study->scenario, within->moving, &notes);
    for (int i = 0; i < notes.count; i++)
        view_note(arena, figure, notes.items[i]);
}

/* By more than the solver's error, in the run that has been drawn. */
static bool goes_negative(const Trajectory *run, int slot)
{
    Range seen = {0, 0};
    for (int row = 0; run && slot < run->width && row < run->count; row++) {
        double value = run->rows[row * run->width + slot];
        seen = (Range){fmin(seen.lo, value), fmax(seen.hi, value)};
    }
    return seen.lo < -SOLVER_ERROR * seen.hi;
}

const Equilibria *view_equilibria(Study *study, const int *slots, const Range *ranges, int count,
                                  Error *error)
{
    const Equilibria *known = study_equilibria(study, error);
    if (!known)
        return NULL;
    Range box[MODEL_MAX_SLOTS];
    unsigned below_zero = equilibria_below_zero(&study->scenario);
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        box[slot] = equilibria_range(&study->scenario, below_zero, slot);
    bool settled = known->complete || known->continuum || count == 0;
    for (int slot = 1; slot <= study->scenario.model->variable_count; slot++) {
        double searched = box[slot].lo;
        if (goes_negative(study->trajectory, slot))
            box[slot].lo = -EQUILIBRIA_REACH;
        for (int i = 0; i < count; i++)
            box[slot] = slots[i] == slot ? ranges[i] : box[slot];
        settled &= box[slot].lo >= searched;
    }
    if (settled)
        return known;
    Equilibria *found = NEW(study->arena, Equilibria);
    EquilibriaSearch search = {.box = box, .within = known->within};
    return equilibria_find(study->arena, &study->scenario, &search, found, error) ? found : NULL;
}

bool view_plays(const ViewSpec *spec, const Scenario *scenario)
{
    Range span = scenario->ranges[SLOT_TIME];
    bool single = model_has(scenario->model, HAS_WHOLE_STEPS) && span.hi - span.lo <= 1;
    return spec->view && spec->view->animated && !(single && spec->moment);
}

bool view_shows(const ViewSpec *spec, Layer layer, bool by_default)
{
    return (spec->shown & layer) || (by_default && !(spec->hidden & layer));
}

const char *view_label(Arena *arena, const Model *model, const Labelled *what)
{
    if (what->label)
        return what->label;
    const char *name = view_name(arena, what), *meaning = model_label(model, what->expr);
    if (!meaning || strcmp(meaning, name) == 0)
        return name;
    return arena_printf(arena, "%s, %s", name, meaning);
}

Mark view_mark(const Equilibrium *equilibrium)
{
    static const Mark marks[] = {
        [STABILITY_STABLE] = MARK_STABLE,     [STABILITY_UNSTABLE] = MARK_UNSTABLE,
        [STABILITY_NEUTRAL] = MARK_NEUTRAL,   [STABILITY_SEMISTABLE] = MARK_HALF,
        [STABILITY_UNDETERMINED] = MARK_HALF,
    };
    return equilibrium->saddle ? MARK_SADDLE : marks[equilibrium->stability];
}
