/* poptutor fit: least squares, in words with a picture or as JSON. */
#include "cli/data.h"
#include "cli/fit_left.h"
#include "cli/fit_options.h"
#include "cli/result.h"
#include "view/view.h"

#include <math.h>
#include <string.h>

enum { PLOT_WIDTH = 76, PLOT_HEIGHT = 22 };

/* The last word after the first that is no setting or equation, or -1. */
static int find_data_word(Arena *arena, Strings words)
{
    for (int i = words.count - 1; i > 0; i--)
        if (!model_is_line(span_of(arena, words.items[i])) || file_exists(words.items[i]))
            return i;
    return -1;
}

static json_t *columns_json(const Study *study, const Observations *observations)
{
    json_t *roles = json_array();
    for (int column = 0; column < observations->table->columns; column++) {
        const char *role = study_column_role(study, observations, column);
        json_array_append_new(roles, role ? json_string(role) : json_null());
    }
    return roles;
}

static void print_json(const Call *call, const Study *study, const Fit *fit)
{
    const Model *model = study->scenario.model;
    const FitOptions *options = study_fit_options(study);
    json_t *json = json_object(), *parameters = json_object();
    for (int i = 0; i < fit->estimates.count; i++) {
        const Estimate *estimate = &fit->estimates.items[i];
        json_object_set_new(parameters, model->quantities[estimate->slot].name,
                            json_pack("{s:o, s:o, s:b}", "value", call_json_number(estimate->value),
                                      "stderr", call_json_number(estimate->error), "on_bound",
                                      estimate->on_bound));
    }
    json_object_set_new(json, "parameters", parameters);
    json_object_set_new(json, "rss", call_json_number(fit->rss));
    json_object_set_new(json, "aic", call_json_number(fit->aic));
    json_object_set_new(json, "log", json_boolean(options->log));
    json_object_set_new(json, "left_side",
                        options->left.expr ? json_string(options->left.text) : json_null());
    json_object_set_new(json, "start",
                        call_json_number(fit->observations.through_time ? fit->span.lo : NAN));
    json_object_set_new(json, "observations", json_integer(fit->observations.count));
    json_object_set_new(json, "columns", columns_json(study, &fit->observations));
    json_object_set_new(json, "converged", json_boolean(fit->converged));
    json_object_set_new(json, "notes", result_json_texts(fit->notes));
    call_print_json(call, json);
}

/* Matching by order or by label is a guess, so the reader is always shown how it came out. */
static const char *describe_columns(const Study *study, const Observations *observations)
{
    Arena *arena = study->arena;
    const Table *table = observations->table;
    Strings used = {0}, unused = {0};
    for (int column = 0; column < table->columns; column++) {
        const char *role = study_column_role(study, observations, column),
                   *heading = table->headings[column];
        if (!role && !observations_is_part_of_time(observations, column))
            LIST_PUSH(arena, unused, heading);
        else if (role)
            LIST_PUSH(arena, used,
                      strcmp(role, heading) == 0 ? role
                                                 : arena_printf(arena, "%s as %s", heading, role));
    }
    return arena_printf(arena, "%s%s%s", text_join(arena, used, ", "),
                        unused.count ? "; not used: " : "", text_join(arena, unused, ", "));
}

static const char *describe_error(Arena *arena, const Estimate *estimate)
{
    if (estimate->on_bound)
        return "on its bound";
    if (isinf(estimate->error))
        return "not determined";
    if (isnan(estimate->error))
        return "unknown";
    return arena_printf(arena, "%s", number_text(estimate->error, 3).text);
}

static void print_heading(const Call *call, const Study *study, const Fit *fit)
{
    const FitOptions *options = study_fit_options(study);
    const int count = fit->observations.count;
    const char *columns = describe_columns(study, &fit->observations);
    const char *plural = count == 1 ? "" : "s";
    if (options->left.expr)
        call_print(call, "\nLeast squares on %s, for %d observation%s (%s)\n\n", options->left.text,
                   count, plural, columns);
    else if (options->log)
        call_print(call, "\nLeast squares on the logarithms of %d observation%s (%s)\n\n", count,
                   plural, columns);
    else
        call_print(call, "\nLeast squares on %d observation%s (%s)\n\n", count, plural, columns);
}

static void print_estimates(const Call *call, const Model *model, const Fit *fit)
{
    Arena *arena = call->arena;
    Strings cells = {0};
    STRINGS_PUSH(arena, cells, "", "value", "standard error");
    for (int i = 0; i < fit->estimates.count; i++) {
        const Estimate *estimate = &fit->estimates.items[i];
        const char *name = model->quantities[estimate->slot].name;
        if (fit->observations.through_time && estimate->slot <= model->variable_count)
            name = arena_printf(arena, "%s(%s)", name, number_text(fit->span.lo, 6).text);
        STRINGS_PUSH(arena, cells, name,
                     arena_printf(arena, "%s", number_text(estimate->value, 6).text),
                     describe_error(arena, estimate));
    }
    call_print_table(call, cells, 3);
}

static int print_words(const Call *call, const Study *study, const Fit *fit)
{
    Arena *arena = call->arena;
    Study *fitted = study_fork(arena, study);
    fit_apply(fit, &fitted->scenario);
    ViewSpec spec = {.view = &fit_view, .log_y = study_fit_options(study)->log};
    ViewContext context = {.width = PLOT_WIDTH, .height = PLOT_HEIGHT, .moment = NAN};
    Error error;
    const Figure *figure = view_draw(fitted, &spec, &context, &error);
    if (!figure)
        return call_fail(call, &error);
    result_print_figure(call, figure, PLOT_WIDTH, PLOT_HEIGHT);
    print_heading(call, study, fit);
    print_estimates(call, study->scenario.model, fit);
    call_print(call, "\n  RSS %s   AIC %s\n", number_text(fit->rss, 6).text,
               number_text(fit->aic, 5).text);
    result_print_notes(call, fit->notes);
    return EXIT_OK;
}

static int run_fit(Call *call)
{
    Arena *arena = call->arena;
    int data_word = find_data_word(arena, call->words);
    if (data_word < 0)
        return call_misuse(call, "give a model, and then a table of data");
    if (fit_free_names(call).count == 0)
        return call_misuse(call, "say which values to fit, as in --free r,K,N");

    Error error;
    const Table *table = data_open(call, call->words.items[data_word], &error);
    if (!table)
        return call_fail(call, &error);
    Strings words = {0};
    for (int i = 0; i < call->words.count; i++)
        if (i != data_word)
            LIST_PUSH(arena, words, call->words.items[i]);
    Study *study;
    FitOptions *options = NEW(arena, FitOptions);
    options->log = call_option(call, "log") != NULL;
    int status = fit_read_subject(call, words, table, &study, &options->left);
    if (status == EXIT_OK)
        status = fit_read_options(call, study, options);
    if (status != EXIT_OK)
        return status;
    if (options->log && options->left.expr)
        return call_misuse(call,
                           "--log cannot go with a formula on the left side: write its logarithm "
                           "there, as in ln(%s) = ...",
                           options->left.name);
    study->data = table;
    const Fit *fit = study_fit(study, &error);
    if (!fit)
        return call_fail(call, &error);
    if (!call_option(call, "json"))
        return print_words(call, study, fit);
    print_json(call, study, fit);
    return EXIT_OK;
}

static const Option command_options[] = {
    {"free", "a,b,N", "the values to fit; a variable's name frees its starting value"},
    {"bounds", "LIMITS", "keep fitted values within limits: \"b > 0, g = 0..2\""},
    {"log", NULL, "compare logarithms, for errors in proportion to the count"},
    {"columns", "t,y,x", "names for the table's columns, in order; - leaves one out"},
    {"json", NULL, "print the result as JSON"},
    {0},
};

const Command fit_command = {
    .name = "fit",
    .usage = "MODEL DATA --free a,b,N [r=0.5 ...]",
    .summary = "fit a model or a formula to a table, by least squares",
    .options = command_options,
    .examples = "poptutor fit logistic yeast --free r,K,N\n"
                "poptutor fit \"N' = bN ln(K/N)\" tumour --free b,K,N --log\n"
                "poptutor fit \"ln(N) = a + r t\" us-census-early --free a,r\n"
                "poptutor fit \"F = a + b x + c x^2\" anchovy-growth --free a,b,c --json\n",
    .run = run_fit,
};
