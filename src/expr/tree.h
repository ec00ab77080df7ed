/* Formulas as immutable trees, which may share branches. Names are slots in an array of values. */
#pragma once

#include "base/base.h"

#include <stdint.h>

/* Truth is 1 and falsehood 0; a comparison with NaN is false, and so is NaN as a condition. */
typedef enum {
    OP_NUMBER,
    OP_SLOT,
    OP_NAMED, /* a definition: `name` stands for args[0] */
    OP_QUERY, /* a question for a solver, such as peak(N): see solve/query/ */
    /* one argument */
    OP_NEG,
    OP_NOT,
    OP_EXP,
    OP_LN,
    OP_LOG10,
    OP_SQRT,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_EXPM1, /* exp(x) - 1 */
    OP_LOG1P, /* ln(1 + x) */
    OP_ASIN,
    OP_ACOS,
    OP_ERF,
    OP_ABS,
    OP_SIGN,
    OP_FLOOR,
    OP_CEIL,
    OP_ROUND, /* floor(x + 1/2) */
    OP_STEP,  /* x >= 0 */
    /* two */
    OP_ADD,
    OP_SUB,
    OP_MUL, /* 0 times an infinity is 0, so that N ln N has its limit at 0 */
    OP_DIV,
    OP_POW,
    OP_MIN,
    OP_MAX,
    OP_MOD, /* a - b floor(a/b) */
    OP_LT,
    OP_LE,
    OP_GT,
    OP_GE,
    OP_EQ,
    OP_NE,
    OP_AND,
    OP_OR,
    /* three */
    OP_IF,
    OP_PULSE, /* mod(t, period) < width */
    OP_COUNT
} Op;

typedef struct Expr Expr;
struct Expr {
    Op op;
    int count; /* of args */
    const Expr *const *args;
    double value;      /* OP_NUMBER */
    int slot;          /* OP_SLOT */
    const char *name;  /* OP_SLOT, OP_NAMED, OP_QUERY, and constants such as pi */
    const void *query; /* OP_QUERY: the Symbol's `query` */
    bool has_query;    /* here or below */
    int size, depth;   /* as a tree with nothing shared; size saturates */
    uint64_t slots[4]; /* a bit for each slot read; the last bit is for all higher ones too */

    /* What is evaluated on numbers in its place, such as -expm1(-x) for 1 - exp(-x); or NULL. */
    const Expr *accurate;
    int evaluated_size; /* `size`, but with the accurate forms */
};

typedef LIST(const Expr *) Exprs;

/* How many arguments an operation takes; 0 for a query, which may take any. */
int expr_arity(Op op);

const Expr *expr_number(Arena *arena, double value);
const Expr *expr_slot(Arena *arena, int slot, const char *name);

/* A node like `pattern` (its op, name and query) over `pattern->count` other arguments. */
const Expr *expr_node(Arena *arena, const Expr *pattern, const Expr *const *args);

/* These tidy as they build (x + 0, 1 x, 0 x, --x, sums of small integers) but never round. */
const Expr *expr_unary(Arena *arena, Op op, const Expr *a);
const Expr *expr_binary(Arena *arena, Op op, const Expr *a, const Expr *b);
const Expr *expr_if(Arena *arena, const Expr *condition, const Expr *yes, const Expr *no);

/* The formula behind any definitions' names. */
const Expr *expr_unnamed(const Expr *expr);

bool expr_is_number(const Expr *expr, double value);

static inline bool expr_is_sum(const Expr *expr)
{
    return expr->op == OP_ADD || expr->op == OP_SUB;
}

bool expr_equal(const Expr *a, const Expr *b); /* in shape */

/* Whether it reads a slot from `first` up to but not including `end`. */
bool expr_reads(const Expr *expr, int first, int end);
bool expr_reads_any(const Expr *expr, Integers slots);

static inline bool expr_reads_slot(const Expr *expr, int slot)
{
    return expr_reads(expr, slot, slot + 1);
}

/* Rebuilds the formula from the leaves up. `change` sees each distinct node once, with its
 * arguments already rebuilt, and returns the node or its replacement. */
typedef const Expr *ExprChange(Arena *arena, const Expr *node, void *context);
const Expr *expr_rewrite(Arena *arena, const Expr *expr, ExprChange *change, void *context);

/* The formula with `replacement` wherever it read `slot`. */
const Expr *expr_substitute(Arena *arena, const Expr *expr, int slot, const Expr *replacement);

/* The derivative by `slot`, piece by piece: jumps count as flat. It has no queries to answer. */
const Expr *expr_derivative(Arena *arena, const Expr *expr, int slot);

/* Walks the tree: for a few evaluations. For many, see program.h. A query gives NaN. */
double expr_eval(const Expr *expr, const double *values);

/* One operation on numbers; arguments that it does not take are ignored. */
double expr_apply(Op op, double a, double b, double c);

/* Text that parses back to the same formula. `pretty` prints alpha as α and drops needless "*". */
char *expr_print(Arena *arena, const Expr *expr, bool pretty);
