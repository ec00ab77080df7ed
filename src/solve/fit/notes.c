/* What a reader must be told about the result of a fit. */
#include "solve/fit/search.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

/* A column this many times smaller than another has a ten-thousandth of its weight. */
#define DWARFED 100.0

/* No real quantity has more decimal digits than this, before the point or after it. */
#define OUTLANDISH_DIGITS 50

static const char *name_of(const Study *study, const Estimate *estimate)
{
    return study->scenario.model->quantities[estimate->slot].name;
}

static void note_scale(const Study *study, Fit *fit)
{
    const FitOptions *options = study_fit_options(study);
    if (options->left.expr)
        LIST_PUSH(study->arena, fit->notes,
                  arena_printf(study->arena,
                               "what is fitted is %s, so RSS and AIC are on its scale, and cannot "
                               "be compared with those of a fit to %s",
                               options->left.text, options->left.name));
    if (options->log)
        LIST_PUSH(study->arena, fit->notes,
                  "RSS and AIC are of natural logarithms, and cannot be compared with those of a "
                  "fit without --log; values and standard errors are in their usual units");
}

/* lnN, logN or log_count, but not logistic. */
static bool sounds_logarithmic(const char *name)
{
    const size_t length = strncasecmp(name, "log", 3) == 0  ? 3
                          : strncasecmp(name, "ln", 2) == 0 ? 2
                                                            : 0;
    return length > 0 && name[length] &&
           (!islower((unsigned char)name[length]) || !name[length + 1]);
}

static void note_logarithm_in_name(const Study *study, Fit *fit)
{
    const Observations *observations = &fit->observations;
    for (int i = 0; i < observations->observed.count; i++) {
        const Match *match = &observations->observed.items[i];
        const char *heading = observations->table->names[match->column];
        if (!sounds_logarithmic(match->name) || strncasecmp(heading, "log", 3) == 0 ||
            strncasecmp(heading, "ln", 2) == 0)
            continue;
        LIST_PUSH(study->arena, fit->notes,
                  arena_printf(study->arena,
                               "%s is only a name, and no logarithm is taken of the column %s: for "
                               "that, write brackets, as in ln(N) = ...",
                               match->name, heading));
        return;
    }
}

static void note_dwarfed_column(const Study *study, Fit *fit)
{
    const Observations *observations = &fit->observations;
    const char *small = NULL, *large = NULL;
    double least = INFINITY, most = 0;
    for (int i = 0; i < observations->observed.count; i++) {
        const Match *match = &observations->observed.items[i];
        const double size = fit_largest_in(observations, match);
        if (size > 0 && size < least) {
            least = size;
            small = match->name;
        }
        if (size > most) {
            most = size;
            large = match->name;
        }
    }
    if (small && large && most > DWARFED * least && strcmp(small, large) != 0 &&
        !study_fit_options(study)->log)
        LIST_PUSH(study->arena, fit->notes,
                  arena_printf(study->arena,
                               "%s is so small beside %s that it hardly counts in the fit: --log "
                               "weighs them alike",
                               small, large));
}

/* A stuck search says nothing about what the data can determine. */
static void note_plateau(const Study *study, const FitOutcome *outcome, Fit *fit)
{
    Arena *arena = study->arena;
    Strings flat = {0};
    for (int j = 0; j < fit->estimates.count; j++)
        if (outcome->flat[j])
            LIST_PUSH(arena, flat, name_of(study, &fit->estimates.items[j]));
    LIST_PUSH(
        arena, fit->notes,
        arena_printf(
            arena,
            "the fit did not converge: the search is stuck far from the data, where "
            "changing %s makes almost no difference. Check the model, its fixed values and its "
            "starts, or give a closer guess",
            text_join(arena, flat, " or ")));
}

static void note_determination(const Study *study, const FitOutcome *outcome, Fit *fit)
{
    Arena *arena = study->arena;
    Strings unknown = {0}, vague = {0};
    for (int j = 0; j < fit->estimates.count; j++) {
        const Estimate *estimate = &fit->estimates.items[j];
        if (isinf(estimate->error))
            LIST_PUSH(arena, unknown, name_of(study, estimate));
        else if (estimate->error > fabs(estimate->value) && !outcome->far)
            LIST_PUSH(arena, vague, name_of(study, estimate));
    }
    if (!fit->converged)
        LIST_PUSH(arena, fit->notes,
                  "the fit did not converge: these are only the best values met");
    if (outcome->far)
        LIST_PUSH(arena, fit->notes,
                  "the model stays far from the data: check the model, its fixed values and its "
                  "starts, or try another guess");
    if (unknown.count > 0)
        LIST_PUSH(arena, fit->notes,
                  arena_printf(arena, "the data cannot determine %s: other values fit as well",
                               text_join(arena, unknown, " and ")));
    if (vague.count > 0)
        LIST_PUSH(arena, fit->notes,
                  arena_printf(arena, "the data hardly determine %s: the error exceeds the value",
                               text_join(arena, vague, " and ")));
}

/* In A exp(r year), A is the population in the year 0, which may be too small for any number. The
 * search then fails, through no fault of the data. */
static bool note_distant_origin(const Study *study, const FitOutcome *outcome, Fit *fit)
{
    const Observations *observations = &fit->observations;
    if (observations->through_time || !fit_is_another_era(observations, 0))
        return false;
    const Estimate *extreme = NULL;
    bool undetermined = false;
    for (const Estimate *estimate = fit->estimates.items; estimate < LIST_END(fit->estimates);
         estimate++) {
        undetermined |= isinf(estimate->error) != 0;
        if (!extreme && estimate->value != 0 &&
            fabs(log10(fabs(estimate->value))) >= OUTLANDISH_DIGITS)
            extreme = estimate;
    }
    const char *input = observations->inputs.items[0].name;
    const NumberText first = number_text(observations_extent(observations).lo, 10);
    if (extreme && (undetermined || !fit->converged)) {
        fit->converged = false;
        LIST_PUSH(study->arena, fit->notes,
                  arena_printf(study->arena,
                               "the fit did not converge: %s is extreme, probably because %s is so "
                               "far from 0: write "
                               "(%s - %s) for %s",
                               name_of(study, extreme), input, input, first.text, input));
        return true;
    }
    if (extreme || outcome->far || outcome->stuck)
        LIST_PUSH(study->arena, fit->notes,
                  arena_printf(study->arena,
                               "%s starts at %s, far from 0: if the formula counts from the start, "
                               "write (%s - %s) for %s",
                               input, first.text, input, first.text, input));
    return false;
}

static bool is_bounded(const Study *study, int slot)
{
    const FitOptions *options = study_fit_options(study);
    for (int i = 0; i < options->bounds.count; i++)
        if (options->bounds.items[i].slot == slot)
            return true;
    return false;
}

/* In N' = rN + m either sign makes sense. Other equations are written for positive parameters. */
static bool expects_positive(const Study *study, const Fit *fit, int slot)
{
    const Model *model = study->scenario.model;
    if (!fit->observations.through_time || slot <= model->variable_count ||
        study->scenario.values[slot] < 0)
        return false;
    return model->equation_count != 1 ||
           expr_reads_slot(expr_derivative(study->arena, model->equations[0].expr, 1), 1);
}

/* A model's ranges are for sliders and axes, and data may well lie beyond them. But they do tell
 * the sign, and a range that was set for this very fit was probably meant to bound it. */
static const char *range_note(const Study *study, const Fit *fit, const Estimate *estimate)
{
    const Range range = study->scenario.ranges[estimate->slot];
    const char *name = name_of(study, estimate);
    const NumberText lo = number_text(range.lo, 6), hi = number_text(range.hi, 6);
    if (is_bounded(study, estimate->slot))
        return NULL;
    if (estimate->value < 0 && fit->observations.doubts.count > 0 &&
        fit->observations.observed.count > 1 &&
        (range.lo >= 0 || (isnan(range.lo) && expects_positive(study, fit, estimate->slot))))
        return "some values came out negative: check first that the columns are the right way "
               "round";
    if (estimate->value < 0 && range.lo >= 0 && fit->observations.doubts.count > 0)
        return arena_printf(
            study->arena, "%s came out negative: check first that the table is read as you mean it",
            name);
    if (estimate->value < 0 && range.lo >= 0)
        return arena_printf(study->arena,
                            "%s came out negative, though its range is %s..%s: to forbid that, add "
                            "--bounds \"%s > 0\"",
                            name, lo.text, hi.text, name);
    if (estimate->value < 0 && isnan(range.lo) && expects_positive(study, fit, estimate->slot))
        return arena_printf(study->arena,
                            "%s came out negative: if it cannot be, add --bounds \"%s > 0\"", name,
                            name);
    if (estimate->value > 0 && range.hi <= 0)
        return arena_printf(study->arena,
                            "%s came out positive, though its range is %s..%s: to forbid that, add "
                            "--bounds \"%s < 0\"",
                            name, lo.text, hi.text, name);
    if (study->scenario.range_set[estimate->slot] &&
        (estimate->value < range.lo || estimate->value > range.hi))
        return arena_printf(study->arena,
                            "%s came out beyond its range, which does not bound a fit: for that, "
                            "add --bounds \"%s = %s..%s\"",
                            name, name, lo.text, hi.text);
    return NULL;
}

void fit_add_notes(const Study *study, const FitOutcome *outcome, Fit *fit)
{
    Arena *arena = study->arena;
    note_scale(study, fit);
    note_logarithm_in_name(study, fit);
    note_dwarfed_column(study, fit);
    const bool explained = note_distant_origin(study, outcome, fit);
    if (outcome->stuck && !explained)
        note_plateau(study, outcome, fit);
    else if (!explained)
        note_determination(study, outcome, fit);
    for (int j = 0; j < fit->estimates.count; j++) {
        const Estimate *estimate = &fit->estimates.items[j];
        const char *note =
            estimate->on_bound
                ? arena_printf(arena,
                               "%s ends on its bound, %s: it has no standard error, and any others "
                               "take it as fixed",
                               name_of(study, estimate), number_text(estimate->value, 6).text)
                : range_note(study, fit, estimate);
        if (note && strings_find(fit->notes, note) < 0)
            LIST_PUSH(arena, fit->notes, note);
    }
    if (fit->observations.count == fit->estimates.count)
        LIST_PUSH(arena, fit->notes,
                  "with as many free values as observations, errors are unknown");
}
