/* Lays a stage model out on cells. Steady mortality goes into tables of survival that are exact
 * for a steady stream of entrants, so neither a pole at the last age nor a stage shorter than the
 * step loses a survivor. */
#include "solve/stages/lattice.h"

#include <math.h>
#include <string.h>

#define THINNEST_CELL 1e-7 /* of a step */

/* A last cell that only rounding would make is left out. */
static double first_count(const LifeCycle *cycle, int stage, double step)
{
    if (isinf(cycle->last_ages[stage]))
        return ceil(cycle->first_reach / step) + 2;
    return fmax(1, ceil(cycle->last_ages[stage] / step - THINNEST_CELL));
}

int lattice_arrays(const LifeCycle *cycle, int stage)
{
    return (cycle->mixed[stage] ? 7 : 3) + cycle->first_term[stage + 1] - cycle->first_term[stage];
}

double lattice_room(const LifeCycle *cycle, double step)
{
    double room = 0;
    for (int s = 0; s < cycle->stage_count; s++)
        room += lattice_arrays(cycle, s) * first_count(cycle, s, step);
    return room;
}

static Range cell_ages(const Lattice *cells, int stage, int cell)
{
    double last = cells->cycle->last_ages[stage];
    bool is_last = isfinite(last) && cell == cells->ladders[stage].count - 1;
    return (Range){cell * cells->step, is_last ? last : (cell + 1) * cells->step};
}

double lattice_width(const Lattice *cells, int stage, int cell)
{
    Range ages = cell_ages(cells, stage, cell);
    return ages.hi - ages.lo;
}

static double ratio(double part, double whole)
{
    return whole > 0 ? part / whole : 0;
}

/* For cells from `first` on. A cohort is taken to thin across its cell as survival does. */
static void tabulate_survival(Lattice *cells, int stage, int first)
{
    StageCells *ladder = &cells->ladders[stage];
    const AgeFunction *mortality = &cells->cycle->mortality[stage];
    Passage before = {1, cells->step}, here = before; /* the entrants lie before cell 0 */
    for (int i = first > 0 ? first - 1 : 0; i < ladder->capacity; i++) {
        Range ages = cell_ages(cells, stage, i);
        before = here;
        here = profile_passage(mortality, ages.lo, ages.hi);
        double share = ratio(before.survival * here.lived, before.lived);
        if (i >= first && i > 0)
            ladder->survival[i - 1] = share;
        else if (i >= first)
            ladder->settled = share;
    }
    if (isfinite(mortality->last_age)) {
        double width = lattice_width(cells, stage, ladder->count - 1);
        double beyond = fmax(0, cells->step - width);
        ladder->passing[0] = ratio(here.survival * width, here.lived);
        ladder->passing[1] = ratio(before.survival * here.survival * beyond, before.lived);
    }
}

static void widen(Range *bounds, double value)
{
    /* A NaN stays, so that the check of the rates looks closer. */
    if (isnan(value) || value < bounds->lo)
        bounds->lo = value;
    if (isnan(value) || value > bounds->hi)
        bounds->hi = value;
}

static void tabulate_shape(Lattice *cells, int k, int first)
{
    const RateTerm *term = &cells->cycle->terms.items[k];
    const AgeFunction *shape = &cells->cycle->shapes[k];
    ShapeTable *column = &cells->columns[k];
    double level = profile_at(shape, 0);
    for (int i = first; i < cells->ladders[term->stage].capacity; i++) {
        Range ages = cell_ages(cells, term->stage, i);
        column->now[i] = term->flat ? level : profile_mean(shape, ages.lo, ages.hi);
        widen(&column->bounds, column->now[i]);
    }
}

static void enlarge(Arena *arena, double **array, int old_count, int count)
{
    *array = arena_grow(arena, *array, old_count * sizeof(double), count * sizeof(double));
    memset(*array + old_count, 0, (count - old_count) * sizeof(double));
}

static void lay_out(Lattice *cells, int stage, int capacity)
{
    const LifeCycle *cycle = cells->cycle;
    StageCells *ladder = &cells->ladders[stage];
    int old = ladder->capacity;
    double **arrays[] = {&ladder->now,    &ladder->next, &ladder->survival, &ladder->work,
                         &ladder->hazard, &ladder->kept, &ladder->gained};
    for (int i = 0; i < (cycle->mixed[stage] ? COUNT_OF(arrays) : 3); i++)
        enlarge(cells->arena, arrays[i], old, capacity);
    ladder->capacity = capacity;
    tabulate_survival(cells, stage, old);
    for (int k = cycle->first_term[stage]; k < cycle->first_term[stage + 1]; k++) {
        ShapeTable *column = &cells->columns[k];
        enlarge(cells->arena, &column->now, old, capacity);
        if (cycle->terms.items[k].tangled) {
            enlarge(cells->arena, &column->next, old, capacity);
        } else {
            column->next = column->now;
            tabulate_shape(cells, k, old);
        }
    }
    cells->work += 100.0 * (capacity - old);
}

void lattice_reserve(Lattice *cells, int stage, int count)
{
    if (count > cells->ladders[stage].capacity)
        lay_out(cells, stage, 2 * count);
}

static double density_next(const Lattice *cells, int stage, int cell)
{
    const StageCells *ladder = &cells->ladders[stage];
    if (cell >= ladder->count)
        return 0;
    return ladder->next[cell] * (cell > 0 ? ladder->scale : 1) / lattice_width(cells, stage, cell);
}

void lattice_untangle(Lattice *cells, const double *state)
{
    const LifeCycle *cycle = cells->cycle;
    const Model *model = cycle->scenario->model;
    for (int k = 0; k < cycle->terms.count; k++) {
        const RateTerm *term = &cycle->terms.items[k];
        const AgeFunction *shape = &cycle->shapes[k];
        ShapeTable *column = &cells->columns[k];
        if (!term->tangled)
            continue;
        for (int slot = 0; slot <= model->state_count; slot++)
            profile_set(shape, slot, state[slot]);
        column->bounds = (Range){INFINITY, -INFINITY};
        for (int i = 0; i < cells->ladders[term->stage].count; i++) {
            for (int s = 0; s < cycle->stage_count; s++)
                profile_set(shape, model->stages.items[s].density_slot, density_next(cells, s, i));
            Range ages = cell_ages(cells, term->stage, i);
            column->next[i] = profile_rough_mean(shape, ages.lo, ages.hi);
            widen(&column->bounds, column->next[i]);
        }
        cells->work += 50.0 * cells->ladders[term->stage].count;
    }
    cells->aged = false;
}

bool lattice_populate(Lattice *cells, int s, Error *error)
{
    const Stage *stage = &cells->cycle->scenario->model->stages.items[s];
    StageCells *ladder = &cells->ladders[s];
    for (int i = 0; stage->initial.expr && i < ladder->count; i++) {
        Range ages = cell_ages(cells, s, i);
        double density = profile_mean(&cells->cycle->initial[s], ages.lo, ages.hi);
        if (!(density >= 0) || isinf(density))
            return fail_at(error, stage->initial.source, "the initial density of %s %s near age %s",
                           stage->name, density < 0 ? "is negative" : "has no finite value",
                           number_text(ages.lo, 3).text);
        ladder->now[i] = density * (ages.hi - ages.lo);
    }
    return true;
}

void lattice_lay_out(Arena *arena, const LifeCycle *cycle, double step, Lattice *cells)
{
    int terms = cycle->terms.count, sums = cycle->stage_count + terms;
    *cells = (Lattice){.arena = arena,
                       .cycle = cycle,
                       .step = step,
                       .columns = NEW_ARRAY(arena, ShapeTable, terms),
                       .sum_count = sums,
                       .sums_now = NEW_ARRAY(arena, double, sums),
                       .sums_next = NEW_ARRAY(arena, double, sums),
                       .sums_old = NEW_ARRAY(arena, double, sums),
                       .exposures = NEW_ARRAY(arena, double, terms)};
    for (int k = 0; k < terms; k++)
        cells->columns[k].bounds = (Range){INFINITY, -INFINITY};
    for (int s = 0; s < cycle->stage_count; s++) {
        cells->ladders[s].count = (int)first_count(cycle, s, step);
        cells->ladders[s].scale = 1;
        lay_out(cells, s, cells->ladders[s].count);
    }
}

double lattice_cohort(const Lattice *cells, int stage, int cell, double part, Range *ages)
{
    const StageCells *ladder = &cells->ladders[stage];
    double last = cells->cycle->last_ages[stage], step = cells->step;
    *ages = (Range){fmax(0, (cell + part) * step), fmin(last, (cell + 1 + part) * step)};
    if (ages->hi <= ages->lo)
        return 0;
    double after = density_next(cells, stage, cell + 1);
    double before = cell < 0 ? after : ladder->now[cell] / lattice_width(cells, stage, cell);
    if (cell + 1 == ladder->count)
        after = before;
    return (ages->hi - ages->lo) * ((1 - part) * before + part * after);
}
