#include "solve/zeros/polynomial.h"

#include <string.h>

enum { MAX_EXPANDED_POWER = 12 };

#define ZERO ((Polynomial){.divisor = 1})
#define POWER_ROUNDING 1e-15 /* relative, for pow() */
#define EXACT_POWER 1e-12    /* an exponent less certain than this is not multiplied out */

Ring ring_new(Arena *arena, Algebra *algebra)
{
    Ring ring = {.algebra = algebra, .arena = arena, .bases.count = algebra->count};
    memcpy(ring.bases.sign, algebra->sign + 1, algebra->count * sizeof(int));
    return ring;
}

static bool same_powers(const Monomial *a, const Monomial *b)
{
    for (int i = 0; i < POLYNOMIAL_MAX_BASES; i++)
        if (a->power[i] != b->power[i])
            return false;
    return true;
}

bool term_is_constant(const Monomial *term)
{
    return same_powers(term, &(Monomial){0});
}

/* Rounding an exponent changes x^p by a factor x^error, which the coefficient takes up: |ln x| is
 * under 750 for every double. */
static void set_power(Monomial *term, int base, Interval power)
{
    term->power[base] = interval_roundest(power);
    if (power.lo != power.hi)
        term->coefficient =
            interval_widen(term->coefficient, expm1(750 * interval_width(power)) + POWER_ROUNDING);
}

static void add_power(Monomial *term, int base, double power)
{
    if (power == floor(power) && term->power[base] == floor(term->power[base]))
        term->power[base] += power;
    else
        set_power(term, base,
                  interval_add(interval_point(term->power[base]), interval_point(power)));
}

static Polynomial with_room(Ring *ring, int terms)
{
    int room = terms < POLYNOMIAL_MAX_TERMS ? terms : POLYNOMIAL_MAX_TERMS;
    ring->too_large |= !algebra_spend(ring->algebra, terms / 4);
    return (Polynomial){NEW_ARRAY(ring->arena, Monomial, room), 0, 1};
}

static void add_term(Ring *ring, Polynomial *p, const Monomial *term)
{
    int i = 0;
    while (i < p->count && !same_powers(&p->terms[i], term))
        i++;
    ring->algebra->work -= i / 32;
    if (i == POLYNOMIAL_MAX_TERMS) {
        ring->too_large = true;
        return;
    }
    if (i == p->count)
        p->terms[p->count++] = *term;
    else
        p->terms[i].coefficient = interval_add(p->terms[i].coefficient, term->coefficient);
    if (interval_is(p->terms[i].coefficient, 0))
        p->terms[i] = p->terms[--p->count];
}

static Polynomial of_term(Ring *ring, Monomial term)
{
    Polynomial p = with_room(ring, 1);
    add_term(ring, &p, &term);
    return p;
}

static Polynomial of_constant(Ring *ring, Interval value)
{
    return of_term(ring, (Monomial){.coefficient = value});
}

static Polynomial of_base(Ring *ring, int base)
{
    Monomial term = {.coefficient = {1, 1}};
    term.power[base] = 1;
    return of_term(ring, term);
}

static void scale(Polynomial p, Interval by)
{
    for (int i = 0; !interval_is(by, 1) && i < p.count; i++)
        p.terms[i].coefficient = interval_mul(p.terms[i].coefficient, by);
}

/* For a polynomial just made, which has no divisor yet. */
static Polynomial divided(Polynomial p, Interval by)
{
    if (by.lo == by.hi && isnormal(by.lo)) {
        double unit = copysign(ldexp(1, ilogb(by.lo)), by.lo);
        p.divisor = by.lo / unit;
        by = interval_point(unit);
    }
    for (int i = 0; !interval_is(by, 1) && i < p.count; i++)
        p.terms[i].coefficient = interval_div(p.terms[i].coefficient, by);
    return p;
}

static Interval both_divisors(Polynomial a, Polynomial b)
{
    return interval_mul(interval_point(a.divisor), interval_point(b.divisor));
}

static Polynomial add(Ring *ring, Polynomial a, Polynomial b, double sign)
{
    bool alike = a.divisor == b.divisor;
    Polynomial sum = with_room(ring, a.count + b.count);
    for (int i = 0; i < a.count; i++)
        sum.terms[sum.count++] = a.terms[i];
    scale(sum, interval_point(alike ? 1 : b.divisor));
    for (int i = 0; i < b.count; i++) {
        Monomial term = b.terms[i];
        term.coefficient =
            interval_mul(term.coefficient, interval_point(alike ? sign : sign * a.divisor));
        add_term(ring, &sum, &term);
    }
    return divided(sum, alike ? interval_point(a.divisor) : both_divisors(a, b));
}

static Polynomial multiply(Ring *ring, Polynomial a, Polynomial b)
{
    Polynomial product = with_room(ring, a.count * b.count);
    for (int i = 0; i < a.count && !ring->too_large; i++) {
        for (int j = 0; j < b.count; j++) {
            Monomial term = a.terms[i];
            term.coefficient = interval_mul(term.coefficient, b.terms[j].coefficient);
            for (int base = 0; base < ring->bases.count; base++)
                if (b.terms[j].power[base] != 0)
                    add_power(&term, base, b.terms[j].power[base]);
            add_term(ring, &product, &term);
        }
    }
    return product.count ? divided(product, both_divisors(a, b)) : ZERO;
}

static int term_sign(const Bases *bases, const Monomial *term)
{
    int sign = interval_sign(term->coefficient);
    for (int i = 0; i < bases->count; i++)
        if (term->power[i] != 0 && bases->sign[i] <= 0)
            sign *= fmod(term->power[i], 2) == 0 ? -bases->sign[i] : bases->sign[i];
    return sign;
}

int polynomial_sign(const Bases *bases, Polynomial p)
{
    int sign = p.count ? term_sign(bases, &p.terms[0]) : 0;
    for (int i = 1; i < p.count; i++)
        if (term_sign(bases, &p.terms[i]) != sign)
            return 0;
    return sign;
}

/* `expr` as a base; `sum` is its expansion if it is a denominator. */
static Polynomial opaque(Ring *ring, const Expr *expr, const Polynomial *sum)
{
    Bases *bases = &ring->bases;
    int i = ring->algebra->count;
    while (i < bases->count && !expr_equal(bases->expr[i], expr))
        i++;
    if (i == POLYNOMIAL_MAX_BASES) {
        ring->too_large = true;
        return ZERO;
    }
    if (i == bases->count) {
        int sign = sum ? polynomial_sign(bases, *sum) : expr->op == OP_EXP;
        if (sign == 0)
            sign = interval_sign(interval_eval(expr, ring->algebra->values.items, NULL));
        bases->expr[i] = expr;
        bases->sign[i] = sign;
        bases->is_sum[i] = sum != NULL;
        bases->count++;
    }
    return of_base(ring, i);
}

static bool constant_value(Polynomial p, Interval *value)
{
    if (p.count > 1 || (p.count == 1 && !term_is_constant(p.terms)))
        return false;
    *value =
        p.count ? interval_div(p.terms->coefficient, interval_point(p.divisor)) : interval_point(0);
    return true;
}

static Polynomial inverse(Ring *ring, Polynomial p, const Expr *expr)
{
    if (p.count > 1)
        p = opaque(ring, expr_unnamed(expr), &p);
    if (p.count == 0)
        return of_constant(ring, interval_point(INFINITY));
    Monomial term = {.coefficient = interval_point(p.divisor)};
    for (int i = 0; i < ring->bases.count; i++)
        term.power[i] = -p.terms->power[i];
    return divided(of_term(ring, term), p.terms->coefficient);
}

static Polynomial whole_power(Ring *ring, Polynomial p, int power)
{
    Polynomial result = power ? p : of_constant(ring, interval_point(1));
    for (int i = 1; i < power; i++)
        result = multiply(ring, result, p);
    return result;
}

static bool is_positive_product(const Bases *bases, Polynomial p)
{
    for (int i = 0; p.count == 1 && i < bases->count; i++)
        if (p.terms->power[i] != 0 && (bases->sign[i] <= 0 || bases->is_sum[i]))
            return false;
    return p.count == 1 && p.terms->coefficient.lo > 0;
}

/* `expr` is its first argument, which expands to `p`, raised to `power`. */
static Polynomial raised(Ring *ring, const Expr *expr, Polynomial p, Interval power)
{
    double n = power.lo;
    if (n == power.hi && n == floor(n) && fabs(n) <= MAX_EXPANDED_POWER)
        return whole_power(ring, n < 0 ? inverse(ring, p, expr->args[0]) : p, (int)fabs(n));
    if (!is_positive_product(&ring->bases, p) || !(interval_width(power) < EXACT_POWER) ||
        interval_size(power) > 100)
        return opaque(ring, expr, NULL);
    Interval coefficient = interval_div(p.terms->coefficient, interval_point(p.divisor));
    Monomial term = {.coefficient = interval_pow(coefficient, power)};
    for (int i = 0; i < ring->bases.count; i++)
        if (p.terms->power[i] != 0)
            set_power(&term, i, interval_mul(interval_point(p.terms->power[i]), power));
    return of_term(ring, term);
}

static Polynomial of_function(Ring *ring, const Expr *expr, const Polynomial *args)
{
    Interval values[3] = {{0}};
    bool constant = true;
    for (int i = 0; i < expr->count; i++)
        constant &= constant_value(args[i], &values[i]);
    if (constant)
        return of_constant(
            ring, interval_apply(expr->op, values[0], values[1], values[2], &(unsigned){0}));
    if (expr->op == OP_SQRT)
        return raised(ring, expr, args[0], interval_point(0.5));
    if (expr->op == OP_POW && constant_value(args[1], &values[1]))
        return raised(ring, expr, args[0], values[1]);
    return opaque(ring, expr, NULL);
}

Polynomial polynomial_of(Ring *ring, const Expr *expr)
{
    expr = expr_unnamed(expr);
    if (ring->too_large)
        return ZERO;
    if (expr->op == OP_SLOT && algebra_variables(ring->algebra, expr)) {
        ring->bases.expr[expr->slot - 1] = expr;
        return of_base(ring, expr->slot - 1);
    }
    if (!algebra_variables(ring->algebra, expr) && !expr_reads_any(expr, ring->symbols))
        return of_constant(ring, interval_eval(expr, ring->algebra->values.items, NULL));
    if (expr->op == OP_SLOT)
        return opaque(ring, expr, NULL);
    Polynomial args[3] = {ZERO, ZERO, ZERO};
    for (int i = 0; i < expr->count; i++)
        args[i] = polynomial_of(ring, expr->args[i]);
    switch (expr->op) {
    case OP_NEG:
        return add(ring, ZERO, args[0], -1);
    case OP_ADD:
    case OP_SUB:
        return add(ring, args[0], args[1], expr->op == OP_ADD ? 1 : -1);
    case OP_MUL:
        return multiply(ring, args[0], args[1]);
    case OP_DIV:
        return multiply(ring, args[0], inverse(ring, args[1], expr->args[1]));
    default:
        return of_function(ring, expr, args);
    }
}

static void divide_out_shared(const Bases *bases, Polynomial p, double *shared)
{
    for (int base = 0; p.count > 0 && base < bases->count; base++) {
        double least = INFINITY;
        for (int i = 0; i < p.count; i++)
            least = fmin(least, p.terms[i].power[base]);
        for (int i = 0; least != 0 && i < p.count; i++)
            add_power(&p.terms[i], base, -least);
        shared[base] += least;
    }
}

/* `base` is a sum, and no term has it to a negative power. */
static Polynomial expand_sum(Ring *ring, Polynomial p, int base)
{
    Polynomial sum = polynomial_of(ring, ring->bases.expr[base]), result = ZERO;
    for (int i = 0; i < p.count && !ring->too_large; i++) {
        Monomial rest = p.terms[i];
        rest.power[base] = 0;
        int power = (int)fmin(p.terms[i].power[base], POLYNOMIAL_MAX_TERMS);
        result = add(ring, result,
                     multiply(ring, of_term(ring, rest), whole_power(ring, sum, power)), 1);
    }
    return result;
}

/* Multiplies out a denominator that has come up into the terms. False if there is none. */
static bool expand_a_sum(Ring *ring, Polynomial *p)
{
    for (int base = ring->bases.count - 1; base >= 0; base--) {
        bool present = false;
        for (int i = 0; ring->bases.is_sum[base] && i < p->count; i++)
            present |= p->terms[i].power[base] > 0;
        if (present) {
            *p = expand_sum(ring, *p, base);
            return true;
        }
    }
    return false;
}

/* A sum holds only bases that were met before it, so one pass from the last clears them all. */
void polynomials_clear_sums(Ring *ring, Polynomial *polynomials, int count)
{
    for (int base = ring->bases.count - 1; base >= 0; base--) {
        if (!ring->bases.is_sum[base])
            continue;
        double least = 0;
        for (int k = 0; k < count; k++)
            for (int i = 0; i < polynomials[k].count; i++)
                least = fmin(least, polynomials[k].terms[i].power[base]);
        Monomial factor = {.coefficient = {1, 1}};
        factor.power[base] = -least;
        for (int k = 0; k < count; k++) {
            Polynomial cleared = multiply(ring, polynomials[k], of_term(ring, factor));
            Polynomial expanded = expand_sum(ring, cleared, base);
            polynomials[k] = multiply(
                ring, expanded,
                divided(of_constant(ring, interval_point(1)), interval_point(cleared.divisor)));
        }
    }
}

Polynomial polynomial_reduce(Ring *ring, Polynomial p, double *shared)
{
    do {
        divide_out_shared(&ring->bases, p, shared);
    } while (!ring->too_large && expand_a_sum(ring, &p));
    /* Cleared denominators multiply the coefficients: keep them far from overflow. */
    double largest = 0;
    for (int i = 0; i < p.count; i++)
        largest = fmax(largest, interval_size(p.terms[i].coefficient));
    if (isnormal(largest))
        scale(p, interval_point(ldexp(1, -ilogb(largest))));
    return p;
}

bool polynomial_vanishes(Ring *ring, const Expr *expr)
{
    double shared[POLYNOMIAL_MAX_BASES] = {0};
    Polynomial p = polynomial_reduce(ring, polynomial_of(ring, expr), shared);
    for (int i = 0; i < p.count; i++)
        if (!interval_has(p.terms[i].coefficient, 0))
            return false;
    return !ring->too_large;
}

const Expr *polynomial_expr(Algebra *algebra, const Bases *bases, Polynomial p)
{
    Arena *arena = algebra->arena;
    const Expr *sum = p.count ? NULL : expr_number(arena, 0);
    for (int i = 0; i < p.count; i++) {
        const Expr *term = algebra_constant(algebra, p.terms[i].coefficient);
        for (int base = 0; base < bases->count; base++) {
            double power = p.terms[i].power[base];
            const Expr *part = bases->expr[base];
            if (power != 0 && power != 1)
                part = expr_binary(arena, OP_POW, part, expr_number(arena, power));
            if (power != 0)
                term = expr_binary(arena, OP_MUL, term, part);
        }
        sum = sum ? expr_binary(arena, OP_ADD, sum, term) : term;
    }
    return sum;
}
