#include "cli/data.h"
#include "cli/fit_options.h"
#include "cli/result.h"
#include "cli/subject.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

typedef struct {
    int width, height;
} PlotSize;

/* Text is measured in cells and SVG in pixels. */
static const struct {
    PlotSize usual, least, most;
} sizes[] = {{{80, 22}, {10, 4}, {1000, 500}}, {{640, 420}, {200, 150}, {8000, 8000}}};

static const PlotSize pixels_in_a_cell = {6, 13};

static const Option options[] = {
    {"view", "VIEW", "time, phase, rate, percapita, branch, cobweb, ages, curve, ..."},
    {"size", "WxH", "in cells, up to 1000x500; with --svg in pixels"},
    {"svg", NULL, "write SVG instead of text"},
    {"words", NULL, "describe the plot in sentences, for a screen reader"},
    {"data", "FILE", "add the points of a table"},
    {"columns", "NAMES", "names for its columns, in order; - leaves one out"},
    {"free", "NAMES", "first fit these values to the data: r,K,N"},
    {"bounds", "LIMITS", "keep them within limits: \"b > 0, g = 0..2\""},
    {"seed", "N", "for a model with chance"},
    {"tol", "X", "relative tolerance of the solver"},
    {"x", "FORMULA", "what runs along the bottom"},
    {"y", "FORMULAS", "what is drawn against it: \"N, rN as births\""},
    {"xrange", "LO..HI", "the ends of the horizontal axis"},
    {"yrange", "LO..HI", "the ends of the vertical axis"},
    {"xlabel", "TEXT", "the name of the horizontal axis"},
    {"ylabel", "TEXT", "the name of the vertical axis"},
    {"caption", "TEXT", "a line under the plot"},
    {"log", "AXIS", "x, y or both on a log scale"},
    {"show", "LAYERS", "arrows, nullclines, equilibria, separatrices, bands, ..."},
    {"hide", "LAYERS", "the same, and trajectories or notes"},
    {"starts", "POINTS", "further starts: \"10, 900\" or \"(1, 2), (3, 1)\""},
    {"compare", "LIST", "a curve for each value: \"r = 0.5, 1, 2\""},
    {"levels", "FORMULAS", "horizontal guides"},
    {"marks", "FORMULAS", "vertical guides"},
    {"points", "POINTS", "labelled points: \"(5, K/2) as halfway\""},
    {"rows", "VALUES", "the rows of a table"},
    {"moment", "TIME", "the time that the ages view shows"},
    {0},
};

static PlotSize fit_to_terminal(PlotSize size)
{
    struct winsize window;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) != 0 || window.ws_col < 20 || window.ws_row < 10)
        return size;
    return (PlotSize){(int)fmin(window.ws_col, 110), (int)fmin(window.ws_row - 2, 30)};
}

static int read_size(const Call *call, bool svg, PlotSize *size)
{
    const char *text = call_option(call, "size");
    *size = svg ? sizes[svg].usual : fit_to_terminal(sizes[svg].usual);
    if (!text)
        return EXIT_OK;
    char *end = NULL;
    long width = strtol(text, &end, 10), height = 0;
    if (tolower((unsigned char)*end) == 'x')
        height = strtol(end + 1, &end, 10);
    PlotSize least = sizes[svg].least, most = sizes[svg].most;
    if (*end || width < least.width || width > most.width || height < least.height ||
        height > most.height)
        return call_misuse(call, "--size takes WIDTHxHEIGHT in %s, from %dx%d to %dx%d, not '%s'",
                           svg ? "pixels" : "cells", least.width, least.height, most.width,
                           most.height, text);
    *size = (PlotSize){(int)width, (int)height};
    return EXIT_OK;
}

/* Unless the command line gives a time span, it is that of the data. */
static bool read_data(const Call *call, const ViewSpec *spec, Study *study, Error *error)
{
    const char *name = call_option(call, "data");
    if (!name)
        return true;
    study->data = data_open(call, name, error);
    if (!study->data)
        return false;
    /* A table that does not follow the model may still name a view's axes. */
    Observations data;
    if ((spec->view && spec->view->animated) ||
        !observations_match(call->arena, study->scenario.model, study->data, &data, error))
        return true;
    if (study->free.count > 0)
        return true; /* the fit has its own notes and span */
    for (int i = 0; i < data.notes.count; i++)
        call_note(call, "%s", data.notes.items[i]);
    Range span = observations_extent(&data);
    if (data.through_time && !study->scenario.range_set[SLOT_TIME] && span.lo < span.hi)
        scenario_set_range(&study->scenario, SLOT_TIME, span);
    return true;
}

/* Fits the free values to the data. A time span that fixes the start is also what is drawn. */
static bool fit_free(const Call *call, Study *study, Error *error)
{
    if (study->free.count == 0)
        return true;
    const Fit *fit = study_fit(study, error);
    if (!fit)
        return false;
    const Scenario before = study->scenario;
    fit_apply(fit, &study->scenario);
    if (before.range_set[SLOT_TIME] && before.ranges[SLOT_TIME].lo == fit->span.lo)
        scenario_set_range(&study->scenario, SLOT_TIME, before.ranges[SLOT_TIME]);
    for (int i = 0; i < fit->notes.count; i++)
        call_note(call, "%s", fit->notes.items[i]);
    return true;
}

static bool is_drawn_by_name(const ViewSpec *spec, const char *column)
{
    const Labelleds *axes[] = {&spec->x, &spec->y};
    for (int k = 0; k < COUNT_OF(axes); k++)
        for (int i = 0; i < axes[k]->count; i++)
            if (axes[k]->items[i].expr->name && strcmp(axes[k]->items[i].expr->name, column) == 0)
                return true;
    return false;
}

static void note_missing_data(const Call *call, Study *study, const ViewSpec *spec,
                              const Figure *figure)
{
    const Table *table = study->data;
    if (!figure->next && !overlay_is_in(figure)) {
        call_note(call, "no columns of %s fit the axes of this view", table->path);
        return;
    }
    Observations data;
    Error unmatched;
    if ((spec->view && spec->view->animated) || !overlay_open(study, &data, &unmatched))
        return;
    table = data.table;
    Strings unused = {0};
    for (int column = 0; column < table->columns; column++)
        if (!observations_role(&data, column) && !is_drawn_by_name(spec, table->names[column]))
            LIST_PUSH(call->arena, unused, table->headings[column]);
    if (unused.count > 0)
        call_note(call, "not drawn, since the model has no use for %s: %s",
                  unused.count == 1 ? "this column" : "these columns",
                  text_join(call->arena, unused, ", "));
}

static int run(Call *call)
{
    bool svg = call_option(call, "svg") != NULL, words = call_option(call, "words") != NULL;
    if (svg && words)
        return call_misuse(call, "--svg and --words cannot go together");
    if (call_option(call, "free") && !call_option(call, "data"))
        return call_misuse(call, "--free needs --data");
    if (call_option(call, "bounds") && !call_option(call, "free"))
        return call_misuse(call, "--bounds needs --free");
    PlotSize size;
    Study *study = NULL;
    int status = read_size(call, svg, &size);
    if (status == EXIT_OK)
        status = subject_read(call, call->words, fit_implied_names(call), &study);
    if (status == EXIT_OK)
        status = fit_read_options(call, study, NEW(call->arena, FitOptions));
    if (status != EXIT_OK)
        return status;

    Error error = {0};
    ViewSpec spec = {0};
    if (!subject_view(call, study->scenario.model, &spec, &error) ||
        !read_data(call, &spec, study, &error) || !fit_free(call, study, &error))
        return call_fail(call, &error);
    ViewContext context = {.width = size.width / (svg ? pixels_in_a_cell.width : 1),
                           .height = size.height / (svg ? pixels_in_a_cell.height : 1),
                           .moment = NAN,
                           .still = true};
    const Figure *figure = view_draw(study, &spec, &context, &error);
    if (!figure)
        return call_fail(call, &error);
    if (study->free.count == 0) /* a fit speaks of its own starts */
        subject_mention_defaults(call, &study->scenario,
                                 study->trajectory ? DEFAULT_ALL : DEFAULT_STARTS);
    if (study->data && figure->table.columns == 0)
        note_missing_data(call, study, &spec, figure);
    /* A table is as long as it needs to be. */
    if (!svg && figure->table.columns > 0 && !call_option(call, "size"))
        size.height += figure->table.cells.count / figure->table.columns;
    if (svg)
        fputs(render_svg(call->arena, figure, size.width, size.height), stdout);
    else if (words)
        call_print(call, "%s\n", render_words(call->arena, figure));
    else
        result_print_figure(call, figure, size.width, size.height);
    return EXIT_OK;
}

const Command plot_command = {
    .name = "plot",
    .usage = "MODEL [SETTING...] [--view VIEW] [--size WxH] [--svg]",
    .summary = "draw one picture of a model",
    .options = options,
    .examples = "poptutor plot logistic --starts \"100, 900\" --levels K\n"
                "poptutor plot logistic --data yeast --free r,K,N\n"
                "poptutor plot \"N' = N(1 - N) - 0.2\" --view rate\n"
                "poptutor plot \"x' = x(3 - x - 2y)\" \"y' = y(2 - x - y)\" --view phase --svg\n",
    .run = run,
};
