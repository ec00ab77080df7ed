/* Equilibria against a parameter: a bifurcation diagram, or a yield curve. */
#include "view/dial.h"

#include <math.h>
#include <string.h>

enum { MOST_NAMED = 8 };

/* One formula along the branches of one scan. */
typedef struct {
    Study *study;
    const Scan *scan;
    Machine machine;
    int colour;
    const char *label; /* NULL if it is alone in the figure */
} Height;

static Point place(const Height *height, const BranchPoint *point)
{
    double y;
    height->machine.registers[0] = point->value;
    for (int i = 0; i < height->study->scenario.model->variable_count; i++)
        height->machine.registers[i + 1] = point->at[i];
    machine_run(&height->machine, &y);
    return (Point){point->value, y};
}

static void add_branches(const Height *height, Figure *figure)
{
    /* Stable ones last, on top, since in one variable of several they may hide others. */
    static const struct {
        Stability stability;
        Stroke stroke;
        int colour;
    } styles[] = {{STABILITY_UNSTABLE, STROKE_DASHED, 1},
                  {STABILITY_UNDETERMINED, STROKE_DOTTED, 2},
                  {STABILITY_SEMISTABLE, STROKE_DOTTED, 2},
                  {STABILITY_NEUTRAL, STROKE_DOTTED, 2},
                  {STABILITY_STABLE, STROKE_SOLID, 0}};
    Arena *arena = height->study->arena;
    for (int s = 0; s < COUNT_OF(styles); s++) {
        Series line = {.label = stability_name(styles[s].stability),
                       .colour = height->label ? height->colour : styles[s].colour,
                       .stroke = styles[s].stroke,
                       .haunts = true};
        if (height->label && styles[s].stability == STABILITY_STABLE)
            line.label = height->label;
        for (int b = 0; b < height->scan->branches.count; b++) {
            const Branch *branch = &height->scan->branches.items[b];
            if (branch->stability != styles[s].stability)
                continue;
            for (int i = 0; i < branch->points.count; i++)
                LIST_PUSH(arena, line.points, place(height, &branch->points.items[i]));
            series_add(arena, &line, NAN, NAN);
        }
        if (line.points.count)
            figure_add(arena, figure, line);
    }
}

static bool is_annotated(const Figure *figure, const Annotation *note, double width)
{
    for (int i = 0; i < figure->annotations.count; i++) {
        const Annotation *other = &figure->annotations.items[i];
        if (strcmp(other->text, note->text) == 0 && fabs(other->at.x - note->at.x) < width / 50 &&
            fabs(other->at.y - note->at.y) <= fabs(note->at.y) / 50)
            return true;
    }
    return false;
}

/* Points at which nothing stable changes are marked, but named only if there are few in all. */
static void add_events(const Height *height, bool named, Figure *figure)
{
    Arena *arena = height->study->arena;
    const Scan *scan = height->scan;
    Series marks = {.kind = SERIES_POINTS, .colour = COLOUR_PLAIN, .mark = MARK_EVENT};
    for (int i = 0; i < scan->events.count; i++) {
        const Bifurcation *event = &scan->events.items[i];
        Annotation note = {place(height, &event->point),
                           .text = event->kind == BIFURCATION_HOPF ? "Hopf"
                                                                   : bifurcation_name(event->kind)};
        LIST_PUSH(arena, marks.points, note.at);
        bool matters = event->stable_below || event->stable_above || scan->events.count <= 3;
        if (named && matters && figure->annotations.count < MOST_NAMED &&
            !is_annotated(figure, &note, scan->range.hi - scan->range.lo))
            LIST_PUSH(arena, figure->annotations, note);
    }
    if (marks.points.count)
        figure_add(arena, figure, marks);
}

/* The equilibria at the parameter's present value. */
static void add_present(const Height *height, Figure *figure)
{
    Arena *arena = height->study->arena;
    double value = height->study->scenario.values[height->scan->slot];
    for (int stable = 0; stable < 2; stable++) {
        Series marks = {.kind = SERIES_POINTS,
                        .colour = COLOUR_PLAIN,
                        .mark = stable ? MARK_STABLE : MARK_UNSTABLE};
        for (int b = 0; b < height->scan->branches.count; b++) {
            const Branch *branch = &height->scan->branches.items[b];
            BranchPoint point = branch_at(branch, value);
            if (point.value == value &&
                branch->stability == (stable ? STABILITY_STABLE : STABILITY_UNSTABLE))
                LIST_PUSH(arena, marks.points, place(height, &point));
        }
        if (marks.points.count)
            figure_add(arena, figure, marks);
    }
}

/* What the branches span away from their ends, where one may run off to infinity. */
static void take_in_bulk(const Height *height, Range *bulk)
{
    const Scan *scan = height->scan;
    double margin = (scan->range.hi - scan->range.lo) / 25;
    for (int b = 0; b < scan->branches.count; b++) {
        const Branch *branch = &scan->branches.items[b];
        double lo = branch->points.items[0].value, hi = LIST_LAST(branch->points).value;
        double inset = fmin(margin, (hi - lo) / 4);
        for (int i = 0; i < branch->points.count; i++) {
            Point point = place(height, &branch->points.items[i]);
            if (point.x >= lo + inset && point.x <= hi - inset && isfinite(point.y))
                *bulk = (Range){fmin(bulk->lo, point.y), fmax(bulk->hi, point.y)};
        }
    }
}

static void frame(Figure *figure, Range bulk)
{
    Range x, y;
    figure_extent(figure, &x, &y);
    double size = fmax(fabs(bulk.lo), fabs(bulk.hi));
    if (figure->y.log || !(size > 0))
        return;
    bool plunges = y.lo<bulk.lo - 3 * size, soars = y.hi> bulk.hi + 3 * size;
    Axis fitted = figure->y;
    axis_frame(&fitted, (Range){plunges ? bulk.lo : y.lo, soars ? bulk.hi : y.hi});
    view_suggest(&figure->y,
                 (Range){plunges ? fitted.range.lo : NAN, soars ? fitted.range.hi : NAN});
}

/* The frame stays, so that the axes do not jump when a lesson reveals the branches. */
static void hide_branches(Figure *figure)
{
    Range x, y;
    figure_extent(figure, &x, &y);
    axis_frame(&figure->y, y);
    int kept = 0;
    for (int i = 0; i < figure->series.count; i++)
        if (figure->series.items[i].kind != SERIES_LINE)
            figure->series.items[kept++] = figure->series.items[i];
    figure->series.count = kept;
}

static bool prepare(Height *height, const Dial *dial, const Labelled *what, Error *error)
{
    Study *study = height->study;
    const Expr *formula = query_resolve(study, what->expr, error);
    height->scan = formula ? study_scan(study, dial->slot, dial->range, error) : NULL;
    if (!height->scan)
        return false;
    formula = followers_formula(study->arena, &study->scenario, dial->slot, formula);
    int varying = study->scenario.model->variable_count + 1;
    const Program *program = program_compile(study->arena, &formula, 1, varying);
    height->machine = machine_new(study->arena, program, study->scenario.values);
    return true;
}

static bool draw(Study *study, const ViewSpec *spec, const ViewContext *context, Figure *figure,
                 Error *error)
{
    (void)context;
    Arena *arena = study->arena;
    Dial dial;
    ComparedStudies variants = {0};
    if (!dial_choose(study, spec, figure, &dial, error) ||
        !view_compared(study, spec, &variants, error))
        return false;
    Labelleds heights = dial_heights(study, spec);
    if (heights.count == 1)
        figure->y.label = view_label(arena, study->scenario.model, heights.items);
    bool present = view_shows(spec, LAYER_EQUILIBRIA, true);
    if (present)
        dial_mark(study, &dial, figure);

    Range bulk = {NAN, NAN};
    for (int k = 0; k < heights.count * variants.count; k++) {
        const Labelled *what = &heights.items[k % heights.count];
        const ComparedStudy *variant = &variants.items[k / heights.count];
        const char *name = heights.count > 1 ? view_name(arena, what) : NULL;
        Height height = {.study = variant->study,
                         .colour = k,
                         .label = view_join_names(arena, name, variant->label)};
        if (!prepare(&height, &dial, what, error))
            return false;
        add_branches(&height, figure);
        take_in_bulk(&height, &bulk);
        if (present && !height.label)
            add_present(&height, figure);
        if (view_shows(spec, LAYER_EVENTS, true))
            add_events(&height, k == 0, figure);
        if (!height.scan->branches.count && !height.label)
            view_note(arena, figure, "no equilibrium in this range");
        if (height.scan->within && variants.count == 1)
            view_note_totals(study, height.scan->within, figure);
        for (int i = 0; i < height.scan->notes.count; i++)
            view_note(arena, figure, height.scan->notes.items[i]);
    }
    frame(figure, bulk);
    if (!view_shows(spec, LAYER_TRAJECTORIES, true))
        hide_branches(figure);
    return true;
}

static bool suits(const Model *model)
{
    return dial_suits(model) && model->variable_count <= EQUILIBRIA_MAX_VARIABLES;
}

const View branch_view = {.name = "branch",
                          .summary = "equilibria against a parameter",
                          .needs = HAS_JACOBIAN,
                          .suits = suits,
                          .draw = draw};
