/* The names that a formula may use. */
#pragma once

#include "expr/tree.h"

/* How a name's value goes with time, which decides what a bracket after it can mean. */
typedef enum {
    TIMING_CONSTANT,
    TIMING_CLOCK,   /* time itself */
    TIMING_FORCING, /* a definition that reads time, and no variable */
    TIMING_STATE    /* a variable, or a definition that reads one */
} Timing;

enum {
    CALLABLE_MAX_ARGUMENTS = 9,
    CALLABLE_FIRST_SLOT = 1000 /* in a body, the slot of the first argument */
};

/* A definition that takes arguments. */
typedef struct {
    const char *heading; /* "uptake(x)" */
    int count;
    const Expr *body;
    int time_argument; /* the one called t, or -1 */
    /* Where the body also reads an argument's namesake in the model, by way of another definition,
     * a call can mean two things unless it passes that very slot. Otherwise NULL. */
    const Expr *pinned[CALLABLE_MAX_ARGUMENTS];
} Callable;

typedef struct Symbol Symbol;

/* Definitions come in any order, so each is read when a formula first names it. */
typedef struct {
    const Symbol *(*read)(void *context, int index);
    void *context;
    int index;
} Pending;

struct Symbol {
    const char *name;  /* as its author wrote it; may have the form "total(adult)" */
    const char *key;   /* folded by name_fold() */
    const Expr *expr;  /* what it stands for; NULL for a query, and where arguments are needed */
    const void *query; /* copied to OP_QUERY nodes */
    int min_args, max_args;
    Timing timing;
    const char *clock;        /* of a variable: the t of N_t */
    bool steps;               /* a variable of a map, so Nt is N too */
    const Expr *namesake;     /* of a definition's argument: the slot that it hides, or NULL */
    const Callable *function; /* or NULL */
    const Pending *pending;   /* only while a model loads */
};

/* Of two symbols with one name the earlier wins, and any symbol wins over a built-in. */
typedef LIST(Symbol) Scope;

void scope_add(Arena *arena, Scope *scope, const char *name, const Expr *meaning);
void scope_add_slot(Arena *arena, Scope *scope, const char *name, int slot);
void scope_add_formula(Arena *arena, Scope *scope, const char *name, const Expr *formula);
void scope_add_query(Arena *arena, Scope *scope, const Symbol *query);
Scope scope_copy(Arena *arena, const Scope *scope);

/* By any spelling, or NULL. */
const Symbol *scope_find(const Scope *scope, const char *name);
const Symbol *scope_find_key(const Scope *scope, const char *key); /* already folded */

/* The key of a name on the left of a line: \beta and β give "beta", y[1] and y_{1} give "y1". */
const char *scope_key(Arena *arena, Span name);

/* "N" for N(0) or N[0], which is N's starting value; else NULL. */
const char *scope_start_of(Arena *arena, Span name);

/* The slot that `name` stands for, or -1 with an error that suggests the nearest. */
int scope_slot(const Scope *scope, Span name, Error *error);
