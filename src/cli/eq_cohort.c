/* `eq` on a model with chance, which has no equilibrium: where its runs go, and how many die out.
 */
#include "cli/eq.h"

#include <math.h>

enum { MEAN, LOW, MEDIAN, HIGH, FIGURES };

typedef struct {
    const char *name;
    double figures[FIGURES];
} Summary;

typedef struct {
    const Ensemble *ensemble;
    int first, last; /* the rows that the means cover: the later half */
    LIST(Summary) summaries;
} Outlook;

static void summarise(Study *study, Outlook *outlook, const char *name, const Expr *formula)
{
    Sampler sampler = sampler_new(study->arena, &study->scenario, outlook->ensemble, formula);
    double mean = sampler_mean(&sampler, outlook->first, outlook->last);
    Numbers end = sampler_at(&sampler, outlook->last);
    Summary summary = {
        name,
        {mean, sample_quantile(end, 0.05), sample_quantile(end, 0.5), sample_quantile(end, 0.95)}};
    LIST_PUSH(study->arena, outlook->summaries, summary);
}

static void print_json(const Call *call, const Outlook *outlook)
{
    static const char *const keys[FIGURES] = {"mean", "low", "median", "high"};
    const Ensemble *ensemble = outlook->ensemble;
    json_t *values = json_object();
    for (int i = 0; i < outlook->summaries.count; i++) {
        const Summary *summary = &outlook->summaries.items[i];
        json_t *figures = json_object();
        for (int k = 0; k < FIGURES; k++)
            json_object_set_new(figures, keys[k], call_json_number(summary->figures[k]));
        json_object_set_new(values, summary->name, figures);
    }
    Range risk = ensemble_risk_interval(ensemble, outlook->last);
    call_print_json(
        call, json_pack("{s:i, s:f, s:f, s:f, s:[f,f], s:o}", "runs", ensemble->count, "from",
                        ensemble->start + outlook->first, "to", ensemble->start + outlook->last,
                        "risk", (double)ensemble_extinct(ensemble, outlook->last) / ensemble->count,
                        "risk_interval", risk.lo, risk.hi, "values", values));
}

static void print_words(const Call *call, const Outlook *outlook)
{
    static const char *const headings[1 + FIGURES] = {"", "mean", "5%", "median", "95%"};
    Arena *arena = call->arena;
    const Ensemble *ensemble = outlook->ensemble;
    NumberText from = number_text(ensemble->start + outlook->first, 6);
    NumberText to = number_text(ensemble->start + outlook->last, 6);
    Range risk = ensemble_risk_interval(ensemble, outlook->last);
    call_print(
        call,
        "%d of %d runs died out by t = %s (the risk is %s%% to %s%%, with 95%% confidence)\n\n",
        ensemble_extinct(ensemble, outlook->last), ensemble->count, to.text,
        number_text(floor(1000 * risk.lo) / 10, 4).text,
        number_text(ceil(1000 * risk.hi) / 10, 4).text);

    Strings cells = {0};
    for (int k = 0; k <= FIGURES; k++)
        LIST_PUSH(arena, cells, headings[k]);
    for (int i = 0; i < outlook->summaries.count; i++) {
        const Summary *summary = &outlook->summaries.items[i];
        LIST_PUSH(arena, cells, summary->name);
        for (int k = 0; k < FIGURES; k++) {
            double value = summary->figures[k];
            LIST_PUSH(arena, cells,
                      isnan(value) ? "-" : arena_printf(arena, "%s", number_text(value, 3).text));
        }
    }
    call_print_table(call, cells, 1 + FIGURES);
    call_print(call,
               "\nMeans are over t = %s..%s; the other columns are across the runs at t = %s.\n",
               from.text, to.text, to.text);
}

int eq_cohort(const Call *call, Study *study)
{
    const Model *model = study->scenario.model;
    Error error;
    const Ensemble *ensemble = study_ensemble(study, &error);
    if (!ensemble)
        return call_fail(call, &error);

    Outlook outlook = {
        .ensemble = ensemble, .first = ensemble->rows / 2, .last = ensemble->rows - 1};
    for (int slot = 1; slot <= model->variable_count; slot++) {
        const char *name = model->quantities[slot].name;
        summarise(study, &outlook, name, expr_slot(study->arena, slot, name));
    }
    for (int i = 0; i < model->definitions.count; i++) {
        const Definition *definition = &model->definitions.items[i];
        const Expr *formula = definition->formula.expr;
        if (expr_reads(formula, 1, model->variable_count + 1) &&
            !expr_reads(formula, model->state_count + 1, model->first_parameter))
            summarise(study, &outlook, definition->name, formula);
    }
    (call_option(call, "json") ? print_json : print_words)(call, &outlook);
    return EXIT_OK;
}
