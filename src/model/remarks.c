#include "model/remarks.h"

#include <string.h>
#include <strings.h>

enum { LIST_WIDTH = 100 }; /* of a list of names in a message */

/* What goes before and after a variable's name in a name for its start. */
static const char *const start_forms[][2] = {
    {"", ""},       {"", "0"},       {"", "o"},        {"", "_o"},
    {"", "init"},   {"", "_init"},   {"", "_ini"},     {"", "start"},
    {"", "_start"}, {"", "initial"}, {"", "_initial"}, {"init", ""},
    {"init_", ""},  {"initial", ""}, {"initial_", ""}, {"start_", ""}};

static const char *const span_names[] = {
    "tmax",  "t_max", "tend",    "t_end",    "tf",          "t_f",   "tfinal", "t_final",
    "tstop", "total", "time",    "times",    "duration",    "steps", "nsteps", "n_steps",
    "years", "days",  "maxtime", "max_time", "generations", NULL};
static const char *const first_time_names[] = {"t0", "tmin", "t_min", "tstart", "t_start", NULL};
static const char *const step_names[] = {"dt", "deltat", "delta_t", "timestep", "stepsize", NULL};

static const char *variable_meant(Arena *arena, const Model *model, const char *key)
{
    const char *meant = NULL;
    for (int slot = 1; slot <= model->equation_count; slot++) {
        const char *name = model->quantities[slot].name;
        const char *folded = name_fold(arena, name, strlen(name));
        const bool has_start =
            model->quantities[slot].value && !model->quantities[slot].is_placeholder;
        /* Beside the recovered R, R0 is still the reproductive number. */
        if (has_start || (model->equation_count > 1 && strcasecmp(key, "R0") == 0))
            continue;
        for (int i = 0; i < COUNT_OF(start_forms); i++) {
            const char *form =
                arena_printf(arena, "%s%s%s", start_forms[i][0], folded, start_forms[i][1]);
            if (strcmp(key, form) == 0)
                return name;
            if (strcasecmp(key, form) == 0)
                meant = name;
        }
    }
    return meant;
}

const char *remarks_likely_meaning(Arena *arena, const Model *model, const char *name, Span value)
{
    const char *key = name_fold(arena, name, strlen(name));
    const char *variable = variable_meant(arena, model, key);
    if (!model_has(model, HAS_DYNAMICS))
        return NULL;
    if (variable)
        return arena_printf(arena, "To start %s there, write %s = %.*s", variable, variable,
                            SPAN_ARGS(value));
    if (words_include(key, span_names) || !strcmp(key, "T") ||
        (!strcmp(key, "n") && model_has(model, HAS_WHOLE_STEPS)))
        return arena_printf(arena, "To run until then, write t = 0..%.*s", SPAN_ARGS(value));
    if (words_include(key, first_time_names))
        return arena_printf(arena, "To start at that time, write t = %.*s..END", SPAN_ARGS(value));
    if (words_include(key, step_names))
        return "The solver chooses its own steps; --points sets the rows that 'run' prints";
    return NULL;
}

static bool is_read(const Model *model, int slot)
{
    for (int i = 0; i < model->formulas.count; i++)
        if (expr_reads_slot(model->formulas.items[i], slot))
            return true;
    return false;
}

typedef struct {
    const char *name;
    bool found;
} NameSearch;

static const Expr *note_name(Arena *arena, const Expr *node, void *context)
{
    (void)arena;
    NameSearch *search = context;
    search->found = search->found || (node->op == OP_NAMED && !strcmp(node->name, search->name));
    return node;
}

static bool is_definition_read(Arena *arena, const Model *model, const char *name)
{
    NameSearch search = {name, false};
    for (int i = 0; i < model->formulas.count && !search.found; i++)
        expr_rewrite(arena, model->formulas.items[i], note_name, &search);
    return search.found;
}

static void remark(const Model *model, const char *name, Span value, Unread which,
                   Problems *problems)
{
    const char *meaning = remarks_likely_meaning(problems->arena, model, name, value);
    if (meaning)
        problems_warn_at(problems, value, "nothing reads '%s'. %s", name, meaning);
    else if (which == UNREAD_ALL)
        problems_warn_at(problems, value, "nothing reads '%s'", name);
}

void remarks_on_model(const Model *model, const char *elsewhere, Unread which, Problems *problems)
{
    for (int i = 0; i < model->doubts.list.count; i++)
        problems_add(problems, &model->doubts.list.items[i]);
    for (int slot = model->first_parameter; slot < model->slot_count; slot++) {
        const Quantity *quantity = &model->quantities[slot];
        if (!quantity->is_placeholder && !is_read(model, slot) &&
            !strstr(elsewhere, quantity->name))
            remark(model, quantity->name, quantity->source, which, problems);
    }
    for (int i = 0; i < model->definitions.count; i++) {
        const Definition *definition = &model->definitions.items[i];
        if (!expr_reads(definition->formula.expr, SLOT_TIME, model->first_parameter) &&
            remarks_likely_meaning(problems->arena, model, definition->name,
                                   definition->formula.source) &&
            !strstr(elsewhere, definition->name) &&
            !is_definition_read(problems->arena, model, definition->name))
            remark(model, definition->name, definition->formula.source, UNREAD_LIKELY, problems);
    }
}

void remarks_on_low_ends(const Model *model, Problems *problems)
{
    for (int slot = model->first_parameter; slot < model->slot_count; slot++) {
        const Quantity *quantity = &model->quantities[slot];
        if (quantity->is_low_end && is_read(model, slot))
            problems_warn_at(problems, quantity->source,
                             "%s has only a range, so it is taken as %.*s; give it a value, or try "
                             "'poptutor scan'",
                             quantity->name, SPAN_ARGS(quantity->source));
    }
}

void remarks_on_starts(const Scenario *scenario, Problems *problems)
{
    const Model *model = scenario->model;
    Strings names = {0};
    double start = 0; /* the same for all */
    for (int slot = 1; slot <= model->equation_count; slot++) {
        const Quantity *quantity = &model->quantities[slot];
        if ((quantity->value && !quantity->is_placeholder) || scenario->value_set[slot])
            continue;
        LIST_PUSH(problems->arena, names, quantity->name);
        start = scenario->values[slot];
    }
    if (names.count == 0)
        return;
    Error error;
    const char *first = names.items[0];
    if (names.count == 1)
        error_set(&error, model->path, 0,
                  "%s has no start, so it starts at %g; give one as %s=VALUE", first, start, first);
    else
        error_set(&error, model->path, 0,
                  "%s have no start, so each starts at %g; give them as %s=VALUE",
                  text_fit(problems->arena, text_join(problems->arena, names, "and"), LIST_WIDTH),
                  start, first);
    error.warning = true;
    problems_add(problems, &error);
}
