/* `eq` on a model of stages. */
#include "cli/eq.h"

#include <math.h>

enum { DIGITS = 6, LISTED_ROOTS = 3 };
#define REPLACEMENT 1e-9   /* in R0, which is no more exact */
#define BEST_ACCURACY 1e-8 /* that is claimed for a periodic rate */

/* Each part is NULL or NAN where it does not apply to the model, and a note may say why. */
typedef struct {
    const Model *model;
    const Growth *growth;
    double life_expectancy;
    const Roots *roots;
    const SteadyStates *states;
    LIST(const SteadyStability *) verdicts;
    double gamma;
    Onset onset;
    Strings notes;
} StagesReport;

static void note(Arena *arena, StagesReport *report, const Error *error)
{
    LIST_PUSH(arena, report->notes, arena_printf(arena, "%s", error->message));
}

static void analyse_steady(Study *study, StagesReport *report)
{
    Arena *arena = study->arena;
    static const SteadyStability unknown = {.stability = STABILITY_UNDETERMINED,
                                            .kind = "undetermined"};
    Error error;
    report->states = renewal_steady_states(study, &error);
    if (!report->states) {
        note(arena, report, &error);
        return;
    }
    if (report->states->by_start)
        LIST_PUSH(arena, report->notes,
                  "with the stages empty the variables can rest anywhere, so they stand where "
                  "their start leads. Steady states with members may depend on the start too, and "
                  "are not sought: 'poptutor run' shows where this start ends");
    for (int i = 0; i < report->states->list.count; i++)
        LIST_PUSH(arena, report->verdicts, &unknown);
    /* The fullest first, in case the allowance of work runs out. */
    for (int i = report->states->list.count - 1; i >= 0; i--) {
        const SteadyStability *verdict =
            renewal_verdict(study, &report->states->list.items[i], 1, &error);
        report->verdicts.items[i] = verdict ? verdict : &unknown;
        if (!verdict)
            note(arena, report, &error);
    }
    if (renewal_has_recruits(report->model) &&
        !(renewal_gamma(study, &report->gamma, &error) &&
          renewal_onset(study, GAMMA_CEILING, &report->onset, &error)))
        note(arena, report, &error);
}

static bool breeds(const Model *model)
{
    for (int s = 0; s < model->stages.count; s++)
        if (model->stages.items[s].fertility.expr)
            return true;
    return renewal_has_recruits(model);
}

/* False if nothing at all can be said. */
static bool analyse(Study *study, StagesReport *report, Error *error)
{
    *report = (StagesReport){study->scenario.model, renewal_growth(study, error),
                             .life_expectancy = NAN, .gamma = NAN, .onset = {NAN, NAN}};
    /* A rate that is wrong at low density is a fault in the file. */
    if (!report->growth && error->line)
        return false;
    if (!report->growth)
        note(study->arena, report, error);
    else if (!renewal_measure(study, LIFE_YEARS_BEYOND, 0, &report->life_expectancy, error))
        return false;
    else if (report->growth->period == 0)
        report->roots = renewal_roots(study, error);
    if (report->growth && report->growth->R0 == 0 && breeds(report->model))
        LIST_PUSH(study->arena, report->notes,
                  "R0 is 0 because nobody is born at low density, where every stage is empty and "
                  "each variable has settled without them");
    analyse_steady(study, report);
    return report->growth || report->verdicts.count;
}

/* Both of each pair. */
static json_t *roots_json(const Roots *roots)
{
    json_t *list = json_array();
    for (int i = 0; roots && i < roots->list.count; i++) {
        Complex z = roots->list.items[i];
        json_array_append_new(list, json_pack("[ff]", z.re, z.im));
        if (z.im != 0)
            json_array_append_new(list, json_pack("[ff]", z.re, -z.im));
    }
    return list;
}

static json_t *states_json(const StagesReport *report)
{
    json_t *list = json_array();
    for (int i = 0; i < report->verdicts.count; i++) {
        const SteadyStability *verdict = report->verdicts.items[i];
        json_t *at = result_json_state(report->model, report->states->list.items[i].at);
        json_array_append_new(list, json_pack("{so so ss ss}", "at", at, "eigenvalues",
                                              roots_json(&verdict->roots), "kind", verdict->kind,
                                              "stability", stability_name(verdict->stability)));
    }
    return list;
}

static void print_json(const Call *call, const StagesReport *report)
{
    Growth growth = report->growth ? *report->growth : (Growth){NAN, NAN, NAN, 0, 0};
    bool recruits = renewal_has_recruits(report->model);
    const struct {
        const char *name;
        double value;
        bool applies;
    } numbers[] = {{"R0", growth.R0, true},
                   {"growth_rate", growth.rate, true},
                   {"generation_time", growth.generation_time, true},
                   {"life_expectancy", report->life_expectancy, true},
                   {"period", growth.period, growth.period > 0},
                   {"growth_rate_error", growth.accuracy, growth.period > 0},
                   {"gamma", report->gamma, recruits},
                   {"gamma_critical", report->onset.gamma, recruits},
                   {"omega", report->onset.omega, recruits}};
    json_t *json = json_pack("{so}", "variables", result_json_variables(report->model));
    for (int i = 0; i < COUNT_OF(numbers); i++)
        if (numbers[i].applies)
            json_object_set_new(json, numbers[i].name, call_json_number(numbers[i].value));
    json_object_update_new(json, json_pack("{so so sb sb so}", "roots", roots_json(report->roots),
                                           "equilibria", states_json(report), "complete",
                                           report->states && report->states->complete, "continuum",
                                           report->states && report->states->continuum, "notes",
                                           result_json_texts(report->notes)));
    call_print_json(call, json);
}

static const char *root_text(const Call *call, Complex z)
{
    if (z.im == 0)
        return result_number(call->arena, z.re);
    return arena_printf(call->arena, "%s %s %si", number_text(z.re, DIGITS).text,
                        call->ascii ? "+/-" : "±", number_text(z.im, DIGITS).text);
}

static void add_row(Arena *arena, Strings *cells, const char *name, double value,
                    const char *meaning)
{
    STRINGS_PUSH(arena, *cells, name, result_number(arena, value), meaning);
}

static const char *fate(const Growth *growth)
{
    if (isnan(growth->R0))
        return "Members arrive without parents, so there is no R0";
    if (fabs(growth->R0 - 1) < REPLACEMENT)
        return "At low density the population just replaces itself";
    return growth->R0 > 1 ? "At low density the population grows"
                          : "At low density the population shrinks";
}

static const char *rate_meaning(Arena *arena, const Growth *growth)
{
    if (growth->period > 0 && !isnan(growth->rate))
        return arena_printf(arena, "over each period of %s, to within about %s",
                            number_text(growth->period, DIGITS).text,
                            number_text(fmax(growth->accuracy, BEST_ACCURACY), 1).text);
    if (!isfinite(growth->rate) || fabs(growth->R0 - 1) < REPLACEMENT)
        return "per head and unit of time";
    return arena_printf(arena, "%s in a time of %s", growth->rate > 0 ? "doubles" : "halves",
                        number_text(M_LN2 / fabs(growth->rate), 3).text);
}

static void print_growth(const Call *call, const StagesReport *report)
{
    Arena *arena = call->arena;
    const Growth *growth = report->growth;
    Strings cells = {0};
    if (!isnan(growth->R0)) {
        add_row(arena, &cells, "R0", growth->R0, "offspring in a lifetime");
        add_row(arena, &cells, "growth rate", growth->rate, rate_meaning(arena, growth));
        add_row(arena, &cells, "generation time", growth->generation_time, "mean age of mothers");
    }
    add_row(arena, &cells, "life expectancy", report->life_expectancy, "at birth");
    call_print(call, "%s\n\n", fate(growth));
    call_print_table(call, cells, 3);
    Builder roots = builder_new(arena);
    for (int i = 1; report->roots && i < report->roots->list.count && i < LISTED_ROOTS; i++)
        builder_printf(&roots, "%s%s", i > 1 ? ", " : "",
                       root_text(call, report->roots->list.items[i]));
    if (roots.length)
        call_print(call, "\n  Lotka's next roots: %s\n", roots.text);
}

static const char *leading_root(const Call *call, const Roots *roots)
{
    if (roots->list.count > 0)
        return root_text(call, roots->list.items[0]);
    return roots->edge < 0 && isfinite(roots->edge)
               ? arena_printf(call->arena, "none above %s", number_text(roots->edge, 3).text)
               : "not found";
}

/* A column for each state, since there are fewer states than stages and variables. */
static void print_states(const Call *call, const StagesReport *report)
{
    Arena *arena = call->arena;
    int count = report->verdicts.count, variables = report->model->variable_count;
    call_print(call, "%s %s (%s)\n", count ? number_text(count, DIGITS).text : "No",
               count == 1 ? "steady state" : "steady states",
               report->states->continuum  ? "and a whole line of others"
               : report->states->complete ? "none missed"
               : count                    ? "found by a search, and not proved to be all"
                                          : "none found by a search, which is no proof");
    for (int first = 0; first < count; first += 2) {
        int end = first + 2 < count ? first + 2 : count;
        Strings cells = {0};
        for (int row = 0; row < variables + 2; row++) {
            LIST_PUSH(arena, cells,
                      row < variables    ? report->model->quantities[row + 1].name
                      : row == variables ? "kind"
                                         : "leading root");
            for (int i = first; i < end; i++) {
                const SteadyStability *verdict = report->verdicts.items[i];
                LIST_PUSH(arena, cells,
                          row < variables
                              ? result_number(arena, report->states->list.items[i].at[row])
                          : row == variables ? verdict->kind
                                             : leading_root(call, &verdict->roots));
            }
        }
        call_print(call, "\n");
        call_print_table(call, cells, 1 + end - first);
    }
}

static void print_recruitment(const Call *call, const StagesReport *report)
{
    Arena *arena = call->arena;
    Onset onset = report->onset;
    Strings cells = {0};
    if (!isnan(report->gamma))
        add_row(arena, &cells, "gamma", report->gamma, "strength of crowding among recruits");
    if (isfinite(onset.gamma)) {
        add_row(arena, &cells, "critical gamma", onset.gamma, "above it, cycles take over");
        add_row(arena, &cells, "omega", onset.omega,
                arena_printf(arena, "they begin with a period of %s",
                             number_text(2 * M_PI / onset.omega, 3).text));
    } else if (isinf(onset.gamma)) {
        add_row(arena, &cells, "critical gamma", NAN,
                arena_printf(arena, "no cycles at any gamma up to %g", GAMMA_CEILING));
    }
    if (cells.count) {
        call_print(call, "\n");
        call_print_table(call, cells, 3);
    }
}

static void print_words(const Call *call, const StagesReport *report)
{
    if (report->growth)
        print_growth(call, report);
    if (report->states) {
        call_print(call, "%s", report->growth ? "\n" : "");
        print_states(call, report);
    }
    print_recruitment(call, report);
    result_print_notes(call, report->notes);
}

int eq_stages(const Call *call, Study *study)
{
    StagesReport report;
    Error error = {0};
    const bool analysed = analyse(study, &report, &error);
    if (!study_stop_clock(study, false, &error) || !analysed)
        return call_fail(call, &error);
    if (report.model->events.count > 0)
        call_note(call, "this is the long run of the rates alone, without the events");
    if (call_option(call, "json"))
        print_json(call, &report);
    else
        print_words(call, &report);
    return EXIT_OK;
}
