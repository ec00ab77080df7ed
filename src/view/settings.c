/* The keywords that shape a view (docs/views.md), from a lesson or from the options of `plot`. */
#include "view/view.h"

#include <strings.h>

enum { MOST_ITEMS = 200, MOST_CURVES = 12, MOST_STARTS = 40 };

const char *const view_keywords[] = {
    "view", "x",      "y",       "xrange", "yrange", "xlabel", "ylabel", "caption", "log", "show",
    "hide", "starts", "compare", "levels", "marks",  "points", "rows",   "moment",  NULL};

/* In the order of Layer's bits. */
static const char *const layers[] = {"arrows",       "nullclines", "equilibria", "separatrices",
                                     "trajectories", "residuals",  "stable",     "bands",
                                     "events",       "notes",      NULL};

typedef struct {
    Arena *arena;
    const Model *model;
    const Scope *scope;
    Error *error;
    Span value;
    bool none; /* the value is empty or "none", which takes back an earlier setting */
} ViewSetting;

/* The index of `word` among `known`, or -1 with an error. */
static int choose(Arena *arena, Span word, const char *what, const char *const *known, Error *error)
{
    Strings names = {0};
    for (int i = 0; known[i]; i++) {
        if (span_is(word, known[i]))
            return i;
        LIST_PUSH(arena, names, known[i]);
    }
    const char *hint = name_suggest(arena, span_text(arena, word), names);
    if (!*hint)
        hint = arena_printf(arena, " (there are %s)", text_join(arena, names, " and "));
    error_set_at(error, word, "unknown %s '%.*s'%s", what, SPAN_ARGS(word), hint);
    return -1;
}

static bool read_view(const ViewSetting *setting, const View **view)
{
    Arena *arena = setting->arena;
    Strings names = {0}, suited = {0};
    for (int i = 0; views[i]; i++) {
        LIST_PUSH(arena, names, views[i]->name);
        if (view_suits(views[i], setting->model))
            LIST_PUSH(arena, suited, views[i]->name);
    }
    LIST_PUSH(arena, names, NULL);
    int index = choose(arena, setting->value, "view", names.items, setting->error);
    if (index < 0)
        return false;
    if (!view_suits(views[index], setting->model))
        return fail_at(setting->error, setting->value,
                       "the %s view does not suit this model (try %s)", views[index]->name,
                       text_join(arena, suited, " or "));
    *view = views[index];
    return true;
}

static bool read_list(const ViewSetting *setting, Span text, int most, Labelleds *list)
{
    Labelleds read = {0};
    if (!setting->none &&
        !expr_parse_list(setting->arena, text, setting->scope, &read, setting->error))
        return false;
    if (read.count > most)
        return fail_at(setting->error, read.items[most].source, "at most %d %s can go here", most,
                       most == 1 ? "formula" : "formulas");
    *list = read;
    return true;
}

static bool read_range(const ViewSetting *setting, ExprRange *range)
{
    *range = (ExprRange){0};
    return setting->none ||
           expr_parse_range(setting->arena, setting->value, setting->scope, range, setting->error);
}

static bool read_log(const ViewSetting *setting, ViewSpec *spec)
{
    static const char *const words[] = {"x", "y", "both", "yes", "no", NULL};
    static const struct {
        bool x, y;
    } meanings[] = {{true, false}, {false, true}, {true, true}, {false, true}, {false, false}};
    Spans items = setting->none ? (Spans){0} : span_items(setting->arena, setting->value);
    spec->log_x = spec->log_y = false;
    for (int i = 0; i < items.count; i++) {
        int index = choose(setting->arena, items.items[i], "axis", words, setting->error);
        if (index < 0)
            return false;
        spec->log_x |= meanings[index].x;
        spec->log_y |= meanings[index].y;
    }
    return true;
}

static bool read_layers(const ViewSetting *setting, unsigned *these, unsigned *others)
{
    Spans items = setting->none ? (Spans){0} : span_items(setting->arena, setting->value);
    *these = 0;
    for (int i = 0; i < items.count; i++) {
        int index = choose(setting->arena, items.items[i], "layer", layers, setting->error);
        if (index < 0)
            return false;
        *these |= 1U << index;
    }
    *others &= ~*these;
    return true;
}

/* tuple = "(" formula {"," formula} ")" ["as" label] | formula ["as" label] */
static bool read_tuple(const ViewSetting *setting, Span text, Tuple *tuple)
{
    Span body, label;
    if (span_cut(text, "as", &body, &label))
        tuple->label = span_text(setting->arena, label);
    Spans parts = {0};
    if (body.end - body.start > 2 && *body.start == '(' && body.end[-1] == ')')
        parts = span_items(setting->arena, span_part(body, body.start + 1, body.end - 1));
    if (parts.count < 2)
        parts = (Spans){&body, 1, 1};
    for (int i = 0; i < parts.count; i++) {
        const Expr *part =
            expr_parse(setting->arena, parts.items[i], setting->scope, setting->error);
        if (!part)
            return false;
        LIST_PUSH(setting->arena, tuple->parts, part);
    }
    return true;
}

static bool read_tuples(const ViewSetting *setting, bool points, Tuples *tuples)
{
    Spans items = setting->none ? (Spans){0} : span_items(setting->arena, setting->value);
    int variables = setting->model->variable_count, most = points ? MOST_ITEMS : MOST_STARTS;
    if (items.count > most)
        return fail_at(setting->error, items.items[most], "at most %d points can go here", most);
    *tuples = (Tuples){0};
    for (int i = 0; i < items.count; i++) {
        Tuple tuple = {0};
        if (!read_tuple(setting, items.items[i], &tuple))
            return false;
        if (points && tuple.parts.count != 2)
            return fail_at(setting->error, items.items[i], "a point is written (x, y)");
        if (!points && tuple.parts.count > variables)
            return fail_at(setting->error, items.items[i],
                           "this start has %d value%s, but the model has %d variable%s",
                           tuple.parts.count, tuple.parts.count == 1 ? "" : "s", variables,
                           variables == 1 ? "" : "s");
        LIST_PUSH(setting->arena, *tuples, tuple);
    }
    return true;
}

static bool read_compare(const ViewSetting *setting, ViewSpec *spec)
{
    Span name, values;
    spec->compare = (Labelleds){0};
    if (setting->none)
        return true;
    if (!span_cut(setting->value, "=", &name, &values) || span_empty(values))
        return fail_at(setting->error, setting->value,
                       "compare needs a name and its values, such as r = 0.5, 1, 2");
    spec->compare_slot = scope_slot(setting->scope, name, setting->error);
    if (spec->compare_slot < 0)
        return false;
    if (spec->compare_slot == SLOT_TIME)
        return fail_at(setting->error, name, "compare takes a parameter or a variable, not time");
    return read_list(setting, values, MOST_CURVES, &spec->compare);
}

static bool read_moment(const ViewSetting *setting, const Expr **moment)
{
    *moment = setting->none
                  ? NULL
                  : expr_parse(setting->arena, setting->value, setting->scope, setting->error);
    return setting->none || *moment;
}

static bool is(const char *keyword, const char *name)
{
    return strcasecmp(keyword, name) == 0;
}

static bool read_formulas(const ViewSetting *setting, ViewSpec *spec, const char *keyword)
{
    const struct {
        const char *keyword;
        Labelleds *list;
        int most;
    } lists[] = {{"x", &spec->x, 1},
                 {"y", &spec->y, MOST_CURVES},
                 {"levels", &spec->levels, MOST_ITEMS},
                 {"marks", &spec->marks, MOST_ITEMS},
                 {"rows", &spec->rows, MOST_ITEMS}};
    for (int i = 0; i < COUNT_OF(lists); i++)
        if (is(keyword, lists[i].keyword))
            return read_list(setting, setting->value, lists[i].most, lists[i].list);
    if (is(keyword, "xrange") || is(keyword, "yrange"))
        return read_range(setting, is(keyword, "xrange") ? &spec->xrange : &spec->yrange);
    if (is(keyword, "starts") || is(keyword, "points"))
        return read_tuples(setting, is(keyword, "points"),
                           is(keyword, "points") ? &spec->points : &spec->starts);
    if (is(keyword, "compare"))
        return read_compare(setting, spec);
    if (is(keyword, "moment"))
        return read_moment(setting, &spec->moment);
    return fail_at(setting->error, setting->value, "'%s' is no keyword of a view", keyword);
}

bool view_set(Arena *arena, ViewSpec *spec, const char *keyword, Span value, const Model *model,
              const Scope *scope, Error *error)
{
    const struct {
        const char *keyword, **text;
    } prose[] = {{"xlabel", &spec->xlabel}, {"ylabel", &spec->ylabel}, {"caption", &spec->caption}};
    for (int i = 0; i < COUNT_OF(prose); i++) {
        if (is(keyword, prose[i].keyword)) {
            *prose[i].text = span_is(value, "none") ? NULL : span_text(arena, value);
            return true;
        }
    }
    value = span_uncomment(arena, value);
    value = span_part(value, value.start, value.end);
    ViewSetting setting = {arena, model, scope,
                           error, value, span_empty(value) || span_is(value, "none")};
    if (is(keyword, "view"))
        return read_view(&setting, &spec->view);
    if (is(keyword, "log"))
        return read_log(&setting, spec);
    if (is(keyword, "show"))
        return read_layers(&setting, &spec->shown, &spec->hidden);
    if (is(keyword, "hide"))
        return read_layers(&setting, &spec->hidden, &spec->shown);
    return read_formulas(&setting, spec, keyword);
}
