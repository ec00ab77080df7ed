#include "expr/builtin.h"

#include <math.h>
#include <string.h>

const Builtin builtins[] = {
    {"e", OP_NUMBER, M_E, false},
    {"pi", OP_NUMBER, M_PI, false},
    {"inf", OP_NUMBER, INFINITY, false},
    {"exp", OP_EXP, 0, false},
    {"ln", OP_LN, 0, false},
    {"log", OP_LN, 0, false},
    {"log10", OP_LOG10, 0, false},
    {"sqrt", OP_SQRT, 0, false},
    {"sin", OP_SIN, 0, false},
    {"cos", OP_COS, 0, false},
    {"tan", OP_TAN, 0, false},
    {"atan", OP_ATAN, 0, false},
    {"arctan", OP_ATAN, 0, false},
    {"sinh", OP_SINH, 0, false},
    {"cosh", OP_COSH, 0, false},
    {"tanh", OP_TANH, 0, false},
    {"abs", OP_ABS, 0, false},
    {"sign", OP_SIGN, 0, false},
    {"floor", OP_FLOOR, 0, false},
    {"ceil", OP_CEIL, 0, false},
    {"round", OP_ROUND, 0, false},
    {"step", OP_STEP, 0, false},
    {"min", OP_MIN, 0, false},
    {"max", OP_MAX, 0, false},
    {"mod", OP_MOD, 0, false},
    {"if", OP_IF, 0, false},
    {"pulse", OP_PULSE, 0, false},
    {"pow", OP_POW, 0, false},
    {"expm1", OP_EXPM1, 0, true},
    {"log1p", OP_LOG1P, 0, true},
    {"arcsin", OP_ASIN, 0, true},
    {"asin", OP_ASIN, 0, true},
    {"arccos", OP_ACOS, 0, true},
    {"acos", OP_ACOS, 0, true},
    {"erf", OP_ERF, 0, true},
    {NULL, OP_NUMBER, 0, false},
};

static const Builtin *find(const char *name, bool yields)
{
    for (const Builtin *builtin = builtins; builtin->name; builtin++)
        if (builtin->yields == yields && strcmp(builtin->name, name) == 0)
            return builtin;
    return NULL;
}

const Builtin *builtin_find(const char *name)
{
    return find(name, false);
}

const Builtin *builtin_find_yielding(const char *name)
{
    return find(name, true);
}

const Operator operators[OP_COUNT] = {
    [OP_OR] = {" or ", BINDS_OR},      [OP_AND] = {" and ", BINDS_AND},
    [OP_NOT] = {"not ", BINDS_NOT},    [OP_LT] = {" < ", BINDS_COMPARE},
    [OP_LE] = {" <= ", BINDS_COMPARE}, [OP_GT] = {" > ", BINDS_COMPARE},
    [OP_GE] = {" >= ", BINDS_COMPARE}, [OP_EQ] = {" = ", BINDS_COMPARE},
    [OP_NE] = {" != ", BINDS_COMPARE}, [OP_ADD] = {" + ", BINDS_SUM},
    [OP_SUB] = {" - ", BINDS_SUM},     [OP_MUL] = {"*", BINDS_PRODUCT},
    [OP_DIV] = {"/", BINDS_PRODUCT},   [OP_NEG] = {"-", BINDS_SIGN},
    [OP_POW] = {"^", BINDS_POWER},
};

const char *builtin_name_of(const Expr *call)
{
    const Builtin *builtin = builtins;
    while (builtin->name && builtin->op != call->op)
        builtin++;
    return call->op == OP_QUERY ? call->name : builtin->name;
}
