/* What each operation means on numbers. */
#include "expr/tree.h"

#include <math.h>

static bool holds(double condition)
{
    return condition > 0 || condition < 0;
}

static double sign(double x)
{
    return x > 0 ? 1 : x < 0 ? -1 : x;
}

static double product(double a, double b)
{
    return (a == 0 && isinf(b)) || (b == 0 && isinf(a)) ? 0 : a * b;
}

static double modulo(double a, double b)
{
    return a - b * floor(a / b);
}

static double (*const functions[OP_COUNT])(double) = {
    [OP_EXP] = exp,     [OP_LN] = log,      [OP_LOG10] = log10, [OP_SQRT] = sqrt,
    [OP_SIN] = sin,     [OP_COS] = cos,     [OP_TAN] = tan,     [OP_ATAN] = atan,
    [OP_SINH] = sinh,   [OP_COSH] = cosh,   [OP_TANH] = tanh,   [OP_ABS] = fabs,
    [OP_SIGN] = sign,   [OP_FLOOR] = floor, [OP_CEIL] = ceil,   [OP_EXPM1] = expm1,
    [OP_LOG1P] = log1p, [OP_ASIN] = asin,   [OP_ACOS] = acos,   [OP_ERF] = erf,
};

double expr_apply(Op op, double a, double b, double c)
{
    /* clang-format off */
    switch (op) {
    case OP_NAMED: return a;
    case OP_NEG:   return -a;
    case OP_NOT:   return !holds(a);
    case OP_ROUND: return floor(a + 0.5);
    case OP_STEP:  return a >= 0;
    case OP_ADD:   return a + b;
    case OP_SUB:   return a - b;
    case OP_MUL:   return product(a, b);
    case OP_DIV:   return a / b;
    case OP_POW:   return b == 2 ? a * a : pow(a, b);
    case OP_MIN:   return a < b || isnan(a) ? a : b;
    case OP_MAX:   return a > b || isnan(a) ? a : b;
    case OP_MOD:   return modulo(a, b);
    case OP_LT:    return a < b;
    case OP_LE:    return a <= b;
    case OP_GT:    return a > b;
    case OP_GE:    return a >= b;
    case OP_EQ:    return a == b;
    case OP_NE:    return islessgreater(a, b);
    case OP_AND:   return holds(a) && holds(b);
    case OP_OR:    return holds(a) || holds(b);
    case OP_IF:    return holds(a) ? b : c;
    case OP_PULSE: return modulo(a, b) < c;
    default:       return functions[op] ? functions[op](a) : NAN;
    }
    /* clang-format on */
}

double expr_eval(const Expr *expr, const double *values)
{
    if (expr->op == OP_NUMBER)
        return expr->value;
    if (expr->op == OP_SLOT)
        return values[expr->slot];
    if (expr->op == OP_QUERY)
        return NAN;
    if (expr->accurate)
        return expr_eval(expr->accurate, values);
    double args[3] = {0};
    for (int i = 0; i < expr->count && i < COUNT_OF(args); i++)
        args[i] = expr_eval(expr->args[i], values);
    return expr_apply(expr->op, args[0], args[1], args[2]);
}
