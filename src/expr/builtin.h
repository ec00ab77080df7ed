/* The names and operators that every formula knows. Only expr/ includes this. */
#pragma once

#include "expr/tree.h"

typedef struct {
    const char *name;
    Op op;        /* OP_NUMBER for a constant */
    double value; /* of a constant */
    bool yields;  /* to any other reading of its letters: acos(t) is a cos(t) if `a` is known */
} Builtin;

/* Ends in a row without a name. Of two names for one operation, the first is printed. */
extern const Builtin builtins[];

/* Among those that do not yield, and among those that do. NULL if there is none. */
const Builtin *builtin_find(const char *name);
const Builtin *builtin_find_yielding(const char *name);

/* From the loosest to the tightest. */
typedef enum {
    BINDS_NOT_AT_ALL,
    BINDS_OR,
    BINDS_AND,
    BINDS_NOT,
    BINDS_COMPARE,
    BINDS_SUM,
    BINDS_PRODUCT,
    BINDS_SIGN,
    BINDS_POWER,
    BINDS_ATOM
} Binding;

typedef struct {
    const char *text; /* as printed; NULL for what is no operator */
    Binding binding;
} Operator;

extern const Operator operators[OP_COUNT];

/* Of the function or the query that is called. */
const char *builtin_name_of(const Expr *call);
