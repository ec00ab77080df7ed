/* A model's course through time, whatever its kind. */
#pragma once

#include "model/model.h"

typedef enum {
    ENDING_COMPLETE,
    ENDING_BLOW_UP,   /* a variable left the range of numbers, or ran into a pole */
    ENDING_UNDEFINED, /* an equation has no value here */
    ENDING_LEFT_BOX,
    ENDING_OUT_OF_WORK
} Ending;

typedef struct {
    int slot;
    double time;
} Extinction;

typedef struct Trajectory {
    int width;     /* 1 + model->state_count */
    int count;     /* of rows, in order of time; at a jump two rows share a time */
    double *rows;  /* row i is rows + i*width: slots 0..state_count, so t comes first */
    bool discrete; /* nothing lies between rows */
    double doubt;  /* stages: the relative error, if it may exceed the tolerance (inf: unknown) */
    Ending ending; /* if not complete, the rows before it are still right */
    double end_time;
    int end_slot;                 /* the variable to blame, or 0 */
    bool overflow;                /* the blow-up is a value too large to hold, not a pole */
    LIST(Extinction) extinctions; /* populations that ran out, and were held at 0 */
    double integral;              /* of the itinerary's integrand, up to end_time */
    bool arrived;                 /* the itinerary's goal ended the run, at end_time */
} Trajectory;

typedef struct {
    /* Rows at exactly these times, ascending and not before the start; the run ends at the last.
     * With none, the run covers the time span in rows close enough to join by straight lines,
     * with both sides of every jump. */
    const double *times;
    int time_count;

    /* Flows only, for portraits. */
    bool backward;    /* time runs down from the start, for the length of the span */
    const Range *box; /* by slot: stop on leaving it; or NULL */
    long max_steps;   /* 0 for the stated limit */

    /* Flows only, for queries. Each is a formula without queries, or NULL. */
    const Expr *integrand;
    const Expr *goal; /* stop as soon as this condition holds */
} Itinerary;

/* Solves from the scenario's starting values. A run that ends early is a success with another
 * `ending`; false is for a model that cannot be run, or for abandoned work. */
typedef bool Solver(Arena *arena, const Scenario *scenario, const Itinerary *itinerary,
                    Trajectory *trajectory, Error *error);

/* Checks the start and the times, which every solver counts on, and then calls `solver`. The
 * itinerary may be NULL. To have the model's kind choose the solver, use trajectory_solve(). */
bool trajectory_solve_by(Solver *solver, Arena *arena, const Scenario *scenario,
                         const Itinerary *itinerary, Trajectory *trajectory, Error *error);

/* `formula`, which has no queries, on every row. */
double *trajectory_values(Arena *arena, const Trajectory *trajectory, const Scenario *scenario,
                          const Expr *formula);

/* False if `arena` already holds as much as the results for one plot or step may. */
bool trajectory_has_room(const Arena *arena, Error *error);

/* What a reader must be told, such as "N runs out at t = 15.4"; empty after an ordinary run. */
Strings trajectory_notes(Arena *arena, const Trajectory *trajectory, const Model *model);
