#include "cli/subject.h"

#include <limits.h>
#include <math.h>

#define TIGHTEST_TOLERANCE 1e-14 /* that rounding leaves room for */

static int apply_words(const Call *call, Spans words, Scenario *scenario)
{
    const Model *model = scenario->model;
    for (int i = 0; i < words.count; i++) {
        Setting setting;
        Error error;
        if (setting_parse(call->arena, words.items[i], &model->scope, &setting, &error) &&
            setting_apply(&setting, scenario, &error))
            continue;
        call_fail(call, &error);
        Span key, value;
        span_cut(words.items[i], "=", &key, &value);
        const char *name = span_text(call->arena, key);
        const char *meaning = remarks_likely_meaning(call->arena, model, name, value);
        if (meaning && !scope_find(&model->scope, name))
            call_note(call, "%s", meaning);
        return EXIT_BAD_INPUT;
    }
    return EXIT_OK;
}

/* The formulas of a view's options may read what the model does not. */
static const char *view_options(const Call *call)
{
    Builder text = builder_new(call->arena);
    for (const char *const *keyword = view_keywords; *keyword; keyword++)
        if (call_option(call, *keyword))
            builder_printf(&text, "%s ", call_option(call, *keyword));
    return text.text;
}

static void mention_model(const Call *call, const Model *model)
{
    Problems remarks = {.arena = call->arena};
    remarks_on_model(model, view_options(call), model->path ? UNREAD_LIKELY : UNREAD_ALL, &remarks);
    call_problems(call, &remarks);
}

void subject_mention_defaults(const Call *call, const Scenario *scenario, Defaults which)
{
    Problems remarks = {.arena = call->arena};
    if (which & DEFAULT_PARAMETERS)
        remarks_on_low_ends(scenario->model, &remarks);
    if (which & DEFAULT_STARTS)
        remarks_on_starts(scenario, &remarks);
    call_problems(call, &remarks);
}

/* For lines that do not load: whether they would if the table's columns were parameters. */
static bool reads_a_column(Arena *arena, Spans lines, Strings names, Strings columns)
{
    Strings all = {0};
    LIST_APPEND(arena, all, names.items, names.count);
    for (int i = 0; i < columns.count; i++)
        if (name_is_valid(columns.items[i]))
            LIST_PUSH(arena, all, columns.items[i]);
    return columns.count > 0 && model_type(arena, lines, all, &(Problems){.arena = arena});
}

static int read_typed(const Call *call, Spans lines, Strings names, Strings columns,
                      Scenario *scenario)
{
    Problems problems = {.arena = call->arena};
    const Model *model = model_type_beside(call->arena, lines, names, columns, &problems);
    if (!model) {
        call_problems(call, &problems);
        if (reads_a_column(call->arena, lines, names, columns))
            call_note(call,
                      "a parameter is one number, and cannot follow a column of the table yet");
        else if (problems.list.items[0].code == ERROR_UNKNOWN_NAME && columns.count > 0)
            call_note(call,
                      "give each parameter a value after the equations, as in r=0.5 K=100; if the "
                      "name is that of a column, name the columns in order, as in --columns x,y");
        else if (problems.list.items[0].code == ERROR_UNKNOWN_NAME)
            call_note(call, "give each parameter a value after the equations, as in r=0.5 K=100");
        return EXIT_BAD_INPUT;
    }
    mention_model(call, model);
    scenario_init(scenario, model);
    /* The ranges came from the command line, so they bound searches as well as plots. */
    for (int slot = 0; slot < model->slot_count; slot++)
        scenario->range_set[slot] = model->quantities[slot].range.lo;
    return EXIT_OK;
}

static int read_named(const Call *call, Span name, Spans words, Scenario *scenario)
{
    Problems problems = {.arena = call->arena};
    const Model *model = model_open(call->arena, &call->library, name, NULL, &problems);
    if (!model)
        return call_problems(call, &problems);
    mention_model(call, model);
    scenario_init(scenario, model);
    return apply_words(call, words, scenario);
}

SubjectWords subject_sort(const Call *call, Strings words)
{
    SubjectWords sorted = {0};
    for (int i = 0; i < words.count; i++) {
        const Span word = span_of(call->arena, words.items[i]);
        if (!sorted.name.start && (!model_is_line(word) || file_exists(words.items[i])) &&
            (sorted.lines.count == 0 || !model_is_equation(sorted.lines.items[0]))) {
            sorted.name = word;
            continue;
        }
        model_split_lines(call->arena, word, &sorted.lines);
        if (sorted.lines.count == 0)
            return (SubjectWords){0};
    }
    return sorted;
}

int subject_read(const Call *call, Strings words, Strings names, Study **study)
{
    return subject_read_beside(call, words, names, (Strings){0}, study);
}

int subject_read_beside(const Call *call, Strings words, Strings names, Strings columns,
                        Study **study)
{
    const SubjectWords sorted = subject_sort(call, words);
    if (!sorted.name.start && sorted.lines.count == 0)
        return call_misuse(call, "name a model, or type its equations");
    Scenario scenario = {0};
    const int status = sorted.name.start
                           ? read_named(call, sorted.name, sorted.lines, &scenario)
                           : read_typed(call, sorted.lines, names, columns, &scenario);
    if (status != EXIT_OK)
        return status;
    int seed = (int)scenario.seed;
    if (!call_number(call, "tol", TIGHTEST_TOLERANCE, 0.1, &scenario.tolerance) ||
        !call_integer(call, "seed", 0, INT_MAX, &seed))
        return EXIT_BAD_USAGE;
    scenario.seed = seed;
    scenario_start_clock(&scenario);
    *study = study_new(call->arena, &scenario);
    return EXIT_OK;
}

const Range *subject_box(const Study *study)
{
    const Scenario *scenario = &study->scenario;
    Range *box = NEW_ARRAY(study->arena, Range, MODEL_MAX_SLOTS);
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        box[slot] = scenario->range_set[slot] ? scenario->ranges[slot] : (Range){NAN, NAN};
    return box;
}

bool subject_free(Study *study, Spans names, Error *error)
{
    for (int i = 0; i < names.count; i++) {
        int slot = scope_slot(&study->scenario.model->scope, names.items[i], error);
        if (slot < 0)
            return false;
        LIST_PUSH(study->arena, study->free, slot);
    }
    return true;
}

bool subject_view(const Call *call, const Model *model, ViewSpec *spec, Error *error)
{
    Scope scope = scope_copy(call->arena, &model->scope);
    query_extend_scope(call->arena, model, &scope);
    for (const char *const *keyword = view_keywords; *keyword; keyword++) {
        const char *value = call_option(call, *keyword);
        if (value && !view_set(call->arena, spec, *keyword, span_of(call->arena, value), model,
                               &scope, error))
            return false;
    }
    return true;
}
