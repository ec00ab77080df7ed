/* A model: equations and their names, read from a file or typed. Immutable once loaded.
 *
 * Every name with a value has a slot, in this order:
 *   0                       t
 *   1 .. variable_count     variables: those with equations, then each stage's total
 *   .. state_count          controls: parameters that an event changes during a run
 *   .. first_parameter - 1  stage models only: age, births, then each stage's density
 *   .. slot_count - 1       parameters
 * Slots from slot_count up to MODEL_MAX_SLOTS are free for a lesson's own numbers. */
#pragma once

#include "expr/expr.h"
#include "files/files.h"
#include "model/kinds.h"

#include <assert.h>
#include <limits.h>

enum {
    SLOT_TIME = 0,
    MODEL_MAX_VARIABLES = 120,
    MODEL_MAX_STAGES = 16,
    MODEL_MAX_DEFINITIONS = 200,
    MODEL_MAX_EVENTS = 100,
    MODEL_MAX_NAMES = 200, /* slots of its own */
    MODEL_MAX_SLOTS = 256
};
static_assert(MODEL_MAX_VARIABLES < MODEL_MAX_NAMES && MODEL_MAX_NAMES < MODEL_MAX_SLOTS,
              "variables are among a model's names, and its names among the slots");
static_assert(MODEL_MAX_SLOTS <= CHAR_BIT * sizeof((Expr){0}.slots),
              "a formula has a bit for each slot");

typedef struct {
    const char *name;
    const char *label;   /* from [labels], or NULL */
    const Expr *value;   /* a parameter's value or a variable's start; NULL if not given */
    ExprRange range;     /* from [ranges] */
    const Expr *step;    /* "0..1 step 0.05" in [ranges], or NULL */
    Span source;         /* of the value */
    bool is_low_end;     /* a typed parameter had only a range */
    bool is_signed;      /* a variable that is no population, and may go below zero */
    bool is_placeholder; /* nobody gave this value: it is model_type()'s 1 or XPPAUT's 0 */
} Quantity;

/* A formula with its place in the file, for errors that only solving finds. */
typedef struct {
    const Expr *expr; /* NULL if not given */
    Span source;
} Formula;

typedef struct {
    const char *name, *label; /* the label may be NULL */
    Formula formula;
} Definition;

typedef struct {
    int slot; /* a variable or a control */
    const Expr *value;
} Assignment;

typedef enum {
    EVENT_AT,    /* at TIME: x = ... */
    EVENT_EVERY, /* every PERIOD [from TIME] [until TIME]: x = ...; first at `from`, else at the
                    start */
    EVENT_WHEN,  /* when CONDITION: x = ...; each time it turns true, and at the start if it is */
    EVENT_HOLD   /* hold x at LEVEL by h in LO..HI: h is HI above the level, LO below it, and on it
                    whatever keeps x there */
} EventKind;

typedef struct {
    EventKind kind;
    const char *name;
    Span source;
    const Expr *trigger;          /* the time, period, condition or level */
    const Expr *from, *until;     /* EVENT_EVERY; may be NULL */
    LIST(Assignment) assignments; /* all computed from the values before the event */
    int held, control;            /* EVENT_HOLD: slots */
    ExprRange limits;             /* EVENT_HOLD */
} Event;

typedef struct {
    const char *name;
    int total_slot, density_slot;
    Formula max_age;   /* in parameters; not given or inf: no limit */
    Formula mortality; /* per head; these may read age, t, variables, totals and densities */
    Formula harvest;   /* a further mortality, which plots mark and catch(STAGE) counts */
    Formula fertility; /* per head, born into `offspring` */
    Formula initial;   /* the density by age at the start */
    Formula recruits;  /* of the `births` into this stage, those that enter it */
    Formula inflow;    /* added to the density, per unit of time, at each age */
    int next;          /* the stage that survivors of max_age enter, or -1 */
    int offspring;     /* this stage unless given */
} Stage;

typedef struct {
    int count;
    const Formula *fertility; /* count entries */
    const Formula *survival; /* count entries; the last is the share that stays in the last class */
} Classes;

typedef struct Cohort Cohort; /* model/cohort.h */

typedef struct {
    ModelKind kind;
    const char *path;  /* NULL if typed */
    const char *title; /* "" if none */
    const Ini *ini;    /* what it was read from */
    Scope scope;
    Exprs formulas;  /* every one that was read, wherever it stands */
    Problems doubts; /* warnings of what may not have been read as it was meant */

    Quantity quantities[MODEL_MAX_SLOTS];
    int variable_count, state_count, first_parameter, slot_count;
    Integers order; /* slots with a value, each after those that its formula reads */

    int equation_count;       /* the first variables have equations */
    const Formula *equations; /* [i]: the rate, or next value, of slot i + 1 */
    LIST(Definition) definitions;
    LIST(Event) events;

    Classes classes;
    LIST(Stage) stages;
    int age_slot, births_slot; /* stage models only */
    const Cohort *cohort;
} Model;

/* Whether its kind has all of these. */
bool model_has(const Model *model, Capabilities wanted);

/* Whether an equation reads t, or an event happens by the clock. */
bool model_changes_with_time(const Model *model);

/* The label of a slot or a definition that `expr` merely names, or NULL. */
const char *model_label(const Model *model, const Expr *expr);

/* "a flow", "a map", ... for messages. */
const char *model_kind_name(const Model *model);

/* The Jacobian of the equations by their variables, row by row. */
const Expr **model_jacobian(Arena *arena, const Model *model);
