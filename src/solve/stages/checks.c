/* A rate is a sum of terms, and only the sum has to be positive. Bounds on the shapes settle that
 * at once in most steps; the cells are searched only when they do not. */
#include "solve/stages/lattice.h"

#include <math.h>

static const double ROUNDING = 1e-12;

typedef struct {
    int first, end; /* terms */
} Rate;

static bool surely_positive(const Lattice *cells, Rate rate, const double *exposures)
{
    double least = 0;
    for (int k = rate.first; k < rate.end; k++) {
        Range bounds = cells->columns[k].bounds;
        if (exposures[k] != 0)
            least += exposures[k] * (exposures[k] > 0 ? bounds.lo : bounds.hi);
        if (cells->cycle->terms.items[k].source >= 0 && !(least >= 0))
            return false;
    }
    return least >= 0 && least < INFINITY;
}

/* The rate's mean over the step in one cell; 0 if it is negative only by rounding. */
static double rate_in(const Lattice *cells, Rate rate, const double *exposures, int cell)
{
    double sum = 0, size = 1;
    for (int k = rate.first; k < rate.end; k++) {
        int source = cells->cycle->terms.items[k].source;
        double part = exposures[k] == 0 ? 0 : exposures[k] * cells->columns[k].next[cell];
        if (source >= 0)
            part *= cell < cells->ladders[source].count
                        ? cells->ladders[source].now[cell] / lattice_width(cells, source, cell)
                        : 0;
        sum += part;
        size += fabs(part);
    }
    return isfinite(sum) && sum < 0 && sum > -ROUNDING * size ? 0 : sum / cells->step;
}

static bool complain(const Lattice *cells, const RateTerm *term, int cell, double value,
                     double time, Error *error)
{
    const Model *model = cells->cycle->scenario->model;
    const Stage *stage = &model->stages.items[term->stage];
    const Formula *formula = stage_rate(stage, term->role);
    const char *what = value < 0 ? "is negative" : "has no finite value", *age = "", *when = "";
    if (expr_reads(formula->expr, model->state_count + 1, model->first_parameter))
        age = arena_printf(cells->arena, " near age %s", number_text(cell * cells->step, 3).text);
    if (expr_reads(formula->expr, 0, model->state_count + 1))
        when = arena_printf(cells->arena, " at about t = %s", number_text(time, 3).text);
    return fail_at(error, formula->source, "the %s of %s %s%s%s%s", stage_rate_name(term->role),
                   stage->name, what, age, when,
                   value < 0 ? "; a rate cannot be: max(0, ...) stops it at 0" : "");
}

bool lattice_check_rates(const Lattice *cells, const double *exposures, double time, Error *error)
{
    const RateTerms *terms = &cells->cycle->terms;
    for (Rate rate = {0, 0}; rate.first < terms->count; rate.first = rate.end) {
        const RateTerm *term = &terms->items[rate.first];
        while (rate.end < terms->count && terms->items[rate.end].stage == term->stage &&
               terms->items[rate.end].role == term->role)
            rate.end++;
        if (surely_positive(cells, rate, exposures))
            continue;
        for (int i = 0; i < cells->ladders[term->stage].count; i++) {
            double value = rate_in(cells, rate, exposures, i);
            if (!(value >= 0) || (isinf(value) && term->role != ROLE_MORTALITY))
                return complain(cells, term, i, value, time, error);
        }
    }
    return true;
}
