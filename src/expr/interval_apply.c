/* Every operation of a formula on intervals, with where it jumps or is undefined. */
#include "expr/interval_rounding.h"

#define UNIT ((Interval){-1, 1})

static Interval absolute(Interval a)
{
    return (Interval){a.lo > 0 ? a.lo : fmax(-a.hi, 0), interval_size(a)};
}

/* Whether `a` may hold (offset + k period) pi for a whole k. */
static bool meets_angle(Interval a, double offset, double period)
{
    Interval half_turns = interval_div(a, (Interval){M_PI, place_above(M_PI)});
    Interval k =
        interval_div(interval_sub(half_turns, interval_point(offset)), interval_point(period));
    return floor(k.hi) >= k.lo;
}

/* A sine or cosine, whose crests are at `crest` pi. */
static Interval wave(double (*function)(double), Interval a, double crest)
{
    if (!isfinite(interval_size(a)))
        return UNIT;
    Interval ends = interval_hull(interval_rising(function, interval_point(a.lo), 0),
                                  interval_rising(function, interval_point(a.hi), 0));
    return interval_meet(UNIT, (Interval){meets_angle(a, crest + 1, 2) ? -1 : ends.lo,
                                          meets_angle(a, crest, 2) ? 1 : ends.hi});
}

static Interval sine(Interval a)
{
    return wave(sin, a, 0.5);
}

static Interval cosine(Interval a)
{
    return wave(cos, a, 0);
}

static Interval tangent(Interval a)
{
    return meets_angle(a, 0.5, 1) ? INTERVAL_WHOLE : interval_rising(tan, a, 0);
}

static Interval arctangent(Interval a)
{
    return interval_rising(atan, a, 0);
}

static Interval hyperbolic_sine(Interval a)
{
    return interval_rising(sinh, a, 0);
}

static Interval hyperbolic_cosine(Interval a)
{
    return interval_meet(interval_rising(cosh, absolute(a), 0), (Interval){1, INFINITY});
}

static Interval hyperbolic_tangent(Interval a)
{
    return interval_meet(interval_rising(tanh, a, 0), UNIT);
}

static Interval exp_less_one(Interval a)
{
    return interval_meet(interval_rising(expm1, a, 0), (Interval){-1, INFINITY});
}

static Interval log_of_one_more(Interval a)
{
    return interval_rising(log1p, interval_meet(a, (Interval){-1, INFINITY}), -1);
}

static Interval arcsine(Interval a)
{
    return interval_rising(asin, interval_meet(a, UNIT), 0);
}

static Interval arccosine(Interval a)
{
    a = interval_meet(a, UNIT);
    return (Interval){a.hi == 1 ? 0 : from_libm(acos(a.hi)).lo,
                      a.lo == 1 ? 0 : from_libm(acos(a.lo)).hi};
}

static Interval error_function(Interval a)
{
    return interval_meet(interval_rising(erf, a, 0), UNIT);
}

static Interval decimal_log(Interval a)
{
    return interval_rising(log10, interval_meet(a, (Interval){0, INFINITY}), 1);
}

static Interval signum(Interval a)
{
    return (Interval){(a.lo > 0) - (a.lo < 0), (a.hi > 0) - (a.hi < 0)};
}

static Interval rounded_down(Interval a)
{
    return (Interval){floor(a.lo), floor(a.hi)};
}

static Interval rounded_up(Interval a)
{
    return (Interval){ceil(a.lo), ceil(a.hi)};
}

static Interval rounded(Interval a)
{
    return rounded_down(interval_add(a, interval_point(0.5)));
}

static Interval least(Interval a, Interval b)
{
    return (Interval){fmin(a.lo, b.lo), fmin(a.hi, b.hi)};
}

static Interval greatest(Interval a, Interval b)
{
    return (Interval){fmax(a.lo, b.lo), fmax(a.hi, b.hi)};
}

static Interval modulo(Interval a, Interval b)
{
    Interval rest = interval_sub(a, interval_mul(b, rounded_down(interval_div(a, b))));
    return interval_meet(rest, interval_hull(b, interval_point(0)));
}

static const struct {
    Interval (*unary)(Interval);
    Interval (*binary)(Interval, Interval);
} functions[OP_COUNT] = {
    [OP_NEG] = {interval_neg},
    [OP_EXP] = {interval_exp},
    [OP_LN] = {interval_ln},
    [OP_LOG10] = {decimal_log},
    [OP_SQRT] = {interval_sqrt},
    [OP_SIN] = {sine},
    [OP_COS] = {cosine},
    [OP_TAN] = {tangent},
    [OP_ATAN] = {arctangent},
    [OP_SINH] = {hyperbolic_sine},
    [OP_COSH] = {hyperbolic_cosine},
    [OP_TANH] = {hyperbolic_tangent},
    [OP_EXPM1] = {exp_less_one},
    [OP_LOG1P] = {log_of_one_more},
    [OP_ASIN] = {arcsine},
    [OP_ACOS] = {arccosine},
    [OP_ERF] = {error_function},
    [OP_ABS] = {absolute},
    [OP_SIGN] = {signum},
    [OP_FLOOR] = {rounded_down},
    [OP_CEIL] = {rounded_up},
    [OP_ROUND] = {rounded},
    [OP_ADD] = {NULL, interval_add},
    [OP_SUB] = {NULL, interval_sub},
    [OP_MUL] = {NULL, interval_mul},
    [OP_DIV] = {NULL, interval_div},
    [OP_POW] = {NULL, interval_pow},
    [OP_MIN] = {NULL, least},
    [OP_MAX] = {NULL, greatest},
    [OP_MOD] = {NULL, modulo},
};

static unsigned jump_if_whole(Interval a)
{
    return floor(a.hi) >= a.lo ? FLAW_JUMP : 0;
}

static bool power_is_defined(Interval a, Interval b)
{
    if (b.lo == b.hi && b.lo == floor(b.lo))
        return b.lo >= 0 || !interval_has(a, 0);
    return a.lo > 0 || (a.lo == 0 && b.lo > 0);
}

static unsigned flaws_of(Op op, Interval a, Interval b)
{
    switch (op) {
    case OP_LN:
    case OP_LOG10:
        return a.lo > 0 ? 0 : FLAW_UNDEFINED;
    case OP_LOG1P:
        return a.lo > -1 ? 0 : FLAW_UNDEFINED;
    case OP_ASIN:
    case OP_ACOS:
        return interval_size(a) <= 1 ? 0 : FLAW_UNDEFINED;
    case OP_SQRT:
        return a.lo >= 0 ? 0 : FLAW_UNDEFINED;
    case OP_TAN:
        return meets_angle(a, 0.5, 1) ? FLAW_UNDEFINED : 0;
    case OP_DIV:
        return interval_has(b, 0) ? FLAW_UNDEFINED : 0;
    case OP_POW:
        return power_is_defined(a, b) ? 0 : FLAW_UNDEFINED;
    case OP_SIGN:
        return interval_has(a, 0) ? FLAW_JUMP : 0;
    case OP_FLOOR:
    case OP_CEIL:
        return jump_if_whole(a);
    case OP_ROUND:
        return jump_if_whole(interval_add(a, interval_point(0.5)));
    case OP_MOD:
        return interval_has(b, 0) ? FLAW_UNDEFINED : jump_if_whole(interval_div(a, b));
    default:
        return 0;
    }
}

/* 0..1 unless it is decided. What is undefined counts as false. */
static Interval truth(Interval a, unsigned flaws)
{
    return (Interval){interval_sign(a) != 0 && !(flaws & FLAW_UNDEFINED),
                      !interval_is_empty(a) && !interval_is(a, 0)};
}

static Interval compare(Op op, Interval a, Interval b, unsigned *flaws)
{
    bool below = a.lo < b.hi, equal = a.lo <= b.hi && b.lo <= a.hi, above = a.hi > b.lo;
    bool if_below = op == OP_LT || op == OP_LE || op == OP_NE;
    bool if_equal = op == OP_LE || op == OP_GE || op == OP_EQ;
    bool if_above = op == OP_GT || op == OP_GE || op == OP_NE;
    bool may_hold = (below && if_below) || (equal && if_equal) || (above && if_above);
    bool may_fail = (below && !if_below) || (equal && !if_equal) || (above && !if_above) ||
                    (*flaws & FLAW_UNDEFINED) || !may_hold;
    *flaws = equal || (may_hold && may_fail) ? FLAW_JUMP : 0;
    return (Interval){!may_fail, may_hold};
}

/* The operations that give a value even where an argument is undefined. */
static Interval decide(Op op, Interval a, Interval b, Interval c, unsigned *flaws)
{
    if (op == OP_STEP)
        return compare(OP_GE, a, interval_point(0), flaws);
    if (op == OP_PULSE) {
        *flaws |= flaws_of(OP_MOD, a, b);
        unsigned jumps = *flaws & FLAW_JUMP;
        Interval on = compare(OP_LT, modulo(a, b), c, flaws);
        *flaws |= jumps;
        return on;
    }
    if (op >= OP_LT && op <= OP_NE)
        return compare(op, a, b, flaws);
    Interval first = truth(a, *flaws), second = truth(b, *flaws);
    if (first.lo < first.hi || ((op == OP_AND || op == OP_OR) && second.lo < second.hi))
        *flaws |= FLAW_JUMP;
    if (op == OP_IF)
        return first.lo < first.hi ? interval_hull(b, c) : first.lo == 1 ? b : c;
    if (op == OP_NOT)
        return (Interval){1 - first.hi, 1 - first.lo};
    return op == OP_AND ? least(first, second) : greatest(first, second);
}

Interval interval_apply(Op op, Interval a, Interval b, Interval c, unsigned *flaws)
{
    if (!functions[op].unary && !functions[op].binary)
        return decide(op, a, b, c, flaws);
    Interval result = INTERVAL_EMPTY;
    if (functions[op].unary && !interval_is_empty(a))
        result = functions[op].unary(a);
    else if (functions[op].binary && !interval_is_empty(a) && !interval_is_empty(b))
        result = functions[op].binary(a, b);
    else if (op == OP_POW && (interval_has(a, 1) || interval_has(b, 0)))
        result = interval_point(1); /* as pow() has it, even if the other is undefined */
    *flaws |= interval_is_empty(result) ? FLAW_UNDEFINED : flaws_of(op, a, b);
    return result;
}

/* A branch that is never taken adds no flaws. */
static Interval eval_if(const Expr *expr, const Interval *values, unsigned *flaws)
{
    unsigned own = 0;
    Interval condition = interval_eval(expr->args[0], values, &own);
    condition = truth(condition, own);
    *flaws |= (own & FLAW_JUMP) | (condition.lo < condition.hi ? FLAW_JUMP : 0);
    Interval yes = condition.hi == 1 ? interval_eval(expr->args[1], values, flaws) : INTERVAL_EMPTY;
    Interval no = condition.lo == 0 ? interval_eval(expr->args[2], values, flaws) : INTERVAL_EMPTY;
    return interval_hull(yes, no);
}

Interval interval_eval(const Expr *expr, const Interval *values, unsigned *flaws)
{
    expr = expr_unnamed(expr);
    if (expr->op == OP_NUMBER)
        return interval_point(expr->value);
    if (expr->op == OP_SLOT)
        return values[expr->slot];
    unsigned own = 0;
    Interval result = INTERVAL_EMPTY;
    if (expr->op == OP_QUERY) {
        own = FLAW_UNDEFINED;
    } else if (expr->op == OP_IF) {
        result = eval_if(expr, values, &own);
    } else {
        Interval args[3] = {{0}};
        for (int i = 0; i < expr->count; i++)
            args[i] = interval_eval(expr->args[i], values, &own);
        result = interval_apply(expr->op, args[0], args[1], args[2], &own);
    }
    if (flaws)
        *flaws |= own;
    return result;
}
