#include "lesson/sketch.h"

#include "lesson/typed_list.h"

#include <math.h>

enum { LONGEST_NAME = 14 }; /* cells: a longer formula gives way to its value */
#define AT_REST 1e-9        /* of an axis, per unit of time */

static bool lies_within(const Figure *frame, Point point)
{
    return point.x >= frame->x.range.lo && point.x <= frame->x.range.hi &&
           point.y >= frame->y.range.lo && point.y <= frame->y.range.hi;
}

/* The signs of the changes in the first two variables. */
static Point direction_at(const Sheet *sheet, const Figure *frame, Point place)
{
    Scenario state = sheet->study->scenario;
    const Model *model = state.model;
    const double at[] = {place.x, place.y};
    const double sizes[] = {frame->x.range.hi - frame->x.range.lo,
                            frame->y.range.hi - frame->y.range.lo};
    double signs[2] = {0};
    for (int v = 0; v < model->variable_count && v < COUNT_OF(at); v++)
        state.values[v + 1] = at[v];
    for (int v = 0; v < model->variable_count && v < COUNT_OF(at); v++) {
        const double change = expr_eval(model->equations[v].expr, state.values) -
                              (model_has(model, HAS_WHOLE_STEPS) ? at[v] : 0);
        signs[v] = (change > AT_REST * sizes[v]) - (change < -AT_REST * sizes[v]);
    }
    return (Point){signs[0], signs[1]};
}

static void add_arrow(Sheet *sheet, Sketch *sketch, Point place, const char *name)
{
    sketch->places[sketch->truth.count] = place;
    sketch->truth.marks[sketch->truth.count++] = direction_at(sheet, sketch->ground, place);
    LIST_PUSH(sheet->arena, sketch->names, name);
}

static bool turns_within(const Sheet *sheet, const Figure *frame, double from, double to)
{
    enum { LOOKS = 32 };
    double least = 0, most = 0;
    for (int i = 1; i < LOOKS && to > from; i++) {
        const double way = direction_at(sheet, frame, (Point){from + (to - from) * i / LOOKS, 0}).x;
        least = fmin(least, way);
        most = fmax(most, way);
    }
    return least * most < 0;
}

/* One arrow in each stretch that the key's values leave between them. False if one will not do. */
static bool lay_line(Sheet *sheet, Sketch *sketch, Exprs stops, Figure *ground)
{
    Arena *arena = sheet->arena;
    Series rests = {SERIES_POINTS, .colour = COLOUR_PLAIN, .mark = MARK_EVENT};
    double from = ground->x.range.lo;
    const char *below = NULL;
    for (int i = 0; i <= stops.count; i++) {
        const double to = i < stops.count ? expr_eval(stops.items[i], sheet->study->scenario.values)
                                          : ground->x.range.hi;
        const char *above = i < stops.count ? typed_list_shown(arena, sheet, stops.items[i]) : NULL;
        if (above && text_width(above) > LONGEST_NAME)
            above = arena_printf(arena, "%s", number_text(to, 3).text);
        if (turns_within(sheet, ground, from, to))
            return false;
        if (to > from)
            add_arrow(sheet, sketch, (Point){(from + to) / 2, 0},
                      !below   ? (above ? arena_printf(arena, "below %s", above) : "everywhere")
                      : !above ? arena_printf(arena, "above %s", below)
                               : arena_printf(arena, "between %s and %s", below, above));
        if (above)
            series_add(arena, &rests, to, 0);
        from = to;
        below = above;
    }
    if (ground->series.count == 0) {
        ground->y = (Axis){.range = {-1, 1}, .unmarked = true};
        figure_add(
            arena, ground,
            (Series){SERIES_LEVEL, .colour = COLOUR_FAINT, .points = {NEW(arena, Point), 1, 1}});
    }
    figure_add(arena, ground, rests);
    sketch->how = arena_printf(arena, "Type up or down for each stretch in turn: %s.",
                               text_join(arena, sketch->names, "and"));
    return true;
}

static void lay_plane(Sheet *sheet, Sketch *sketch, Exprs places)
{
    Arena *arena = sheet->arena;
    const double *values = sheet->study->scenario.values;
    for (int i = 0; i + 1 < places.count; i += 2) {
        const Point place = {expr_eval(places.items[i], values),
                             expr_eval(places.items[i + 1], values)};
        add_arrow(sheet, sketch, place,
                  arena_printf(arena, "at (%s, %s)", number_text(place.x, 3).text,
                               number_text(place.y, 3).text));
    }
    sketch->how = arena_printf(
        arena,
        "Type NE, NW, SE or SW for each point in turn, with north up and east to the right: %s.",
        text_join(arena, sketch->names, "and"));
}

static bool lay_arrows(Sheet *sheet, Sketch *sketch, Figure *ground, Error *error)
{
    const Answer *key = &sheet->step->question.key;
    const Model *model = sheet->study->scenario.model;
    Exprs items;
    if (!model_has(model, HAS_PLAIN_EQUATIONS) || model->variable_count != key->columns)
        return fail_at(error, key->source,
                       "arrows need a flow or a map, with a variable for each coordinate");
    if (!typed_list_resolve(sheet, key, &items, error))
        return false;
    if (sketch->form == SKETCH_PLANE)
        lay_plane(sheet, sketch, items);
    else if (!lay_line(sheet, sketch, items, ground))
        return fail_at(error, key->source,
                       "the direction turns within one of these stretches; list every equilibrium, "
                       "lowest first");
    for (int i = 0; i < sketch->truth.count; i++) {
        const Point way = sketch->truth.marks[i];
        if (way.x == 0 || (sketch->form == SKETCH_PLANE &&
                           (way.y == 0 || !lies_within(ground, sketch->places[i]))))
            return fail_at(error, key->source,
                           "the arrow %s lies on a nullcline, or outside the plot",
                           sketch->names.items[i]);
    }
    return true;
}

static bool lay_equilibria(Sheet *sheet, Sketch *sketch, Error *error)
{
    const Equilibria *found = study_equilibria(sheet->study, error);
    const int count = sheet->study->scenario.model->variable_count;
    if (!found)
        return false;
    for (int i = 0; i < found->list.count && sketch->truth.count < SKETCH_MAX_MARKS; i++) {
        const Point at = {found->list.items[i].at[0], count > 1 ? found->list.items[i].at[1] : 0};
        if (lies_within(sketch->ground, at))
            sketch->truth.marks[sketch->truth.count++] = at;
    }
    sketch->how = count > 1 ? "Type roughly where they are, as in (0, 0), (2, 1)."
                            : "Type roughly where they are, between commas.";
    return (count <= 2 && sketch->truth.count > 0) ||
           fail_at(error, sheet->step->question.key.source,
                   "this needs a model of one or two variables, with an equilibrium in the plot");
}

static double height_of(const Series *curve, double x)
{
    const Point *points = curve->points.items;
    for (int i = 1; i < curve->points.count; i++)
        if (points[i].x >= x && points[i - 1].x < points[i].x &&
            isfinite(points[i - 1].y + points[i].y))
            return points[i - 1].y + (points[i].y - points[i - 1].y) *
                                         fmax(0, x - points[i - 1].x) /
                                         (points[i].x - points[i - 1].x);
    return LIST_LAST(curve->points).y;
}

static bool lay_curve(Sheet *sheet, Sketch *sketch, const Figure *whole, Error *error)
{
    const Series *curve = NULL;
    for (int i = whole->series.count - 1; i >= 0; i--)
        if (whole->series.items[i].kind == SERIES_LINE && whole->series.items[i].haunts &&
            whole->series.items[i].points.count > 1)
            curve = &whole->series.items[i];
    if (!curve || whole->x.log || whole->y.log)
        return fail_at(error, sheet->step->question.key.source,
                       "this needs a plot with a curve, and without a log axis");
    const Range across = whole->x.range, up = whole->y.range;
    for (int i = 0; i < SKETCH_COLUMNS; i++) {
        const double x = across.lo + (across.hi - across.lo) * i / (SKETCH_COLUMNS - 1);
        sketch->places[i].x = x;
        sketch->truth.marks[sketch->truth.count++] =
            (Point){x, fmin(fmax(height_of(curve, x), up.lo), up.hi)};
    }
    sketch->how = arena_printf(
        sheet->arena, "Type %d rough heights between %s and %s, at even steps from %s to %s.",
        SKETCH_COLUMNS, number_text(up.lo, 3).text, number_text(up.hi, 3).text,
        number_text(across.lo, 3).text, number_text(across.hi, 3).text);
    return true;
}

const Sketch *sketch_of(Sheet *sheet, Error *error)
{
    if (sheet->sketch)
        return sheet->sketch;
    const Panel *panel = &sheet->step->panels[0];
    const ViewContext context = {SHEET_PLOT_WIDTH, SHEET_PLOT_HEIGHT, .moment = NAN};
    Figure *whole = view_draw(sheet->study, &panel->view, &context, error);
    Figure *ground = whole && panel->has_veil
                         ? view_draw(sheet->study, &panel->veiled, &context, error)
                         : figure_new(sheet->arena);
    if (!whole || !ground)
        return NULL;
    figure_frame(whole);
    ground->x = whole->x;
    ground->y = whole->y;
    ground->next = NULL;
    Sketch *sketch = NEW(sheet->arena, Sketch);
    *sketch = (Sketch){sheet->step->question.key.form, .ground = ground};
    const bool laid = sketch->form == SKETCH_CURVE ? lay_curve(sheet, sketch, whole, error)
                      : sketch->form == SKETCH_EQUILIBRIA
                          ? lay_equilibria(sheet, sketch, error)
                          : lay_arrows(sheet, sketch, ground, error);
    return sheet->sketch = laid ? sketch : NULL;
}

Drawing sketch_blank(const Sketch *sketch)
{
    const Range up = sketch->ground->y.range;
    Drawing blank = {.count = sketch->form == SKETCH_EQUILIBRIA ? 0 : sketch->truth.count};
    for (int i = 0; sketch->form == SKETCH_CURVE && i < blank.count; i++)
        blank.marks[i] = (Point){sketch->places[i].x, fmin(fmax(0, up.lo), up.hi)};
    return blank;
}

Figure *sketch_figure(Arena *arena, const Sketch *sketch, const Drawing *drawing)
{
    const Figure *ground = sketch->ground;
    Figure *figure = figure_new(arena);
    figure->x = ground->x;
    figure->y = ground->y;
    LIST_APPEND(arena, figure->series, ground->series.items, ground->series.count);
    Series marks = {SERIES_LINE, .colour = 0};
    if (sketch->form == SKETCH_CURVE || sketch->form == SKETCH_EQUILIBRIA)
        LIST_APPEND(arena, marks.points, drawing->marks, drawing->count);
    if (sketch->form == SKETCH_CURVE)
        figure_add(arena, figure, marks);
    marks.kind = SERIES_POINTS;
    if (marks.points.count > 0)
        figure_add(arena, figure, marks);
    return figure;
}

const char *sketch_typed(Arena *arena, const Sketch *sketch, const Drawing *drawing)
{
    Strings words = {0};
    for (int i = 0; i < drawing->count; i++) {
        const Point mark = drawing->marks[i];
        const char *word = arena_printf(arena, "%s", number_text(mark.y, 3).text);
        if (sketch->form == SKETCH_EQUILIBRIA)
            word = arena_printf(arena, "(%s, %s)", number_text(mark.x, 3).text, word);
        else if (sketch->form == SKETCH_LINE)
            word = mark.x > 0 ? "grows" : mark.x < 0 ? "shrinks" : "?";
        else if (sketch->form == SKETCH_PLANE)
            word = arena_printf(arena, "%s%s",
                                mark.y > 0   ? "N"
                                : mark.y < 0 ? "S"
                                             : "?",
                                mark.x > 0   ? "E"
                                : mark.x < 0 ? "W"
                                             : "?");
        LIST_PUSH(arena, words, word);
    }
    return text_join(arena, words, ", ");
}
