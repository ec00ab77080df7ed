/* The population of a stage model, as cohorts one step wide. At whole steps, cell i of a stage
 * holds those aged from i to i + 1 steps; the last cell ends at the stage's last age.
 * grid.c lays the cells out, cells.c and exchange.c move them, and
 * checks.c watches the rates. */
#pragma once

#include "solve/stages/cycle.h"

typedef struct {
    int count, capacity; /* with no age limit, the count follows the oldest survivors */
    double *now, *next;  /* individuals in each cell, before the step and after it */
    double scale;        /* until the step is accepted, next[1..] wants this factor */

    /* Under the steady mortality alone: */
    double *survival;  /* the share of cell i that is in cell i + 1 a step later */
    double settled;    /* the share of a step's entrants that is in cell 0 at its end */
    double passing[2]; /* the shares of the last cell, and the one before, that outlive the stage */

    double leaving;                        /* those of `now` that outlive the stage in this step */
    double *work, *hazard, *kept, *gained; /* scratch, for mixed stages */
} StageCells;

/* A term's shape, averaged over each cell. */
typedef struct {
    double *now, *next; /* one array unless the term is tangled */
    Range bounds;
} ShapeTable;

/* Sums over ages are kept in one array: each stage's total, then for each term of fertility or
 * harvest the individuals weighted by its shape. Other terms have 0. */
typedef struct {
    Arena *arena;
    const LifeCycle *cycle;
    double step;
    StageCells ladders[MODEL_MAX_STAGES];
    ShapeTable *columns; /* by term */
    int sum_count;
    double *sums_now, *sums_next;
    double *sums_old;  /* the part of sums_next that was there before the step, unscaled */
    double *exposures; /* those that sums_old was worked out for */
    bool aged;         /* whether it has been, in this step */
    double work;       /* done so far, in about a nanosecond each */
} Lattice;

/* The numbers kept for each cell of a stage; and for all cells at this step, at the start. */
int lattice_arrays(const LifeCycle *cycle, int stage);
double lattice_room(const LifeCycle *cycle, double step);

bool lattice_start(Arena *arena, const LifeCycle *cycle, double step, Lattice *cells, Error *error);

/* Between steps: joins every `factor` cells into one, for steps that much longer. */
void lattice_coarsen(Lattice *cells, int factor);

double lattice_width(const Lattice *cells, int stage, int cell);

/* Makes room for `count` cells in a stage with no age limit. */
void lattice_reserve(Lattice *cells, int stage, int count);

/* Tabulates the tangled shapes for the end of the step, where the slots are `state`. */
void lattice_untangle(Lattice *cells, const double *state);

/* Takes the sums of the population as it stands. */
void lattice_count(Lattice *cells);

/* Fills `next` and `sums_next`; it may be tried again with better numbers. Over the step,
 * `exposures` are the integrals of the terms' factors, and `recruits` are born into each stage. */
void lattice_try(Lattice *cells, const double *exposures, const double *recruits);

void lattice_accept(Lattice *cells);

/* For lattice_try(): half of the step's losses and inflows in the mixed stages. */
typedef enum {
    HALF_BEFORE,  /* from `now` to `work` */
    HALF_AFTER,   /* in next[1..] */
    HALF_ENTRANTS /* in next[0] */
} Half;

void lattice_exchange(Lattice *cells, Half half);

/* Fails at the line of a rate that was negative, or had no value, in the step from `time`. */
bool lattice_check_rates(const Lattice *cells, const double *exposures, double time, Error *error);

/* Between the tried step's ends, at the share `part` of it: those of cell i, or for -1 the
 * entrants, fill these ages evenly. The result is their number. */
double lattice_cohort(const Lattice *cells, int stage, int cell, double part, Range *ages);

/* The first half of lattice_start(): empty cells, and then one stage's first members. */
void lattice_lay_out(Arena *arena, const LifeCycle *cycle, double step, Lattice *cells);
bool lattice_populate(Lattice *cells, int s, Error *error);
