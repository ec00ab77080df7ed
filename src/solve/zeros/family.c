#include "solve/zeros/family.h"

#define ROUNDING 1e-11

enum { DIGITS = 6 };

bool family_reaches(Algebra *algebra, const Family *family, const Box *point)
{
    const ZeroCase *shape = &family->shape;
    Box near = *point;
    for (int slot = 1; slot <= algebra->count; slot++) {
        near.of[slot] = interval_widen(near.of[slot], ROUNDING);
        if (interval_is_empty(interval_meet(near.of[slot], family->ranges.of[slot])))
            return false;
    }
    for (int i = 0; i < shape->binding_count; i++) {
        const SolvedVariable *binding = &shape->bindings[i];
        Interval value = algebra_over(algebra, binding->value, &near, NULL);
        if (value.lo > near.of[binding->slot].hi || value.hi < near.of[binding->slot].lo)
            return false;
    }
    for (int i = 0; i < shape->equation_count; i++)
        if (interval_sign(
                algebra_over(algebra, shape->equations[i].factors.items[0]->expr, &near, NULL)))
            return false;
    for (int i = 0; i < family->guards.count; i++)
        if (interval_is(algebra_over(algebra, family->guards.items[i], &near, NULL), 0))
            return false;
    return true;
}

/* Our own constants have no names, so they are shown as numbers. */
static const Expr *show_constant(Arena *arena, const Expr *node, void *context)
{
    const Algebra *algebra = context;
    if (node->op != OP_SLOT || node->slot < MODEL_MAX_SLOTS)
        return node;
    double value = interval_roundest(algebra->values.items[node->slot]);
    number_read(number_text(value, DIGITS).text, &value);
    return expr_number(arena, value);
}

static const char *formula_text(Algebra *algebra, const Expr *expr)
{
    return expr_print(algebra->arena, expr_rewrite(algebra->arena, expr, show_constant, algebra),
                      true);
}

static void add_term(Builder *text, Algebra *algebra, const Bases *bases, const Monomial *term,
                     double size)
{
    NumberText number = number_text(size, DIGITS);
    bool bare = number.text[0] == '1' && !number.text[1] && !term_is_constant(term);
    builder_add(text, text->length ? " + " : "");
    builder_add(text, bare ? "" : number.text);
    for (int base = 0; base < bases->count; base++) {
        const Expr *part = bases->expr[base];
        if (term->power[base] == 0)
            continue;
        if (term->power[base] != 1)
            part = expr_binary(algebra->arena, OP_POW, part,
                               expr_number(algebra->arena, term->power[base]));
        builder_printf(text, "%s%s", bare ? "" : " ", formula_text(algebra, part));
        bare = false;
    }
}

/* "x + 2 y = 3": the leading term has the coefficient 1, and every term is added. */
static const char *factor_text(Algebra *algebra, const Factor *factor)
{
    Polynomial p = factor->expanded;
    if (p.count == 0)
        return arena_printf(algebra->arena, "%s = 0", formula_text(algebra, factor->expr));
    Builder sides[2] = {builder_new(algebra->arena), builder_new(algebra->arena)};
    double lead = 0;
    for (int first = 0; first <= POLYNOMIAL_MAX_BASES; first++) {
        for (int i = 0; i < p.count; i++) {
            int base = 0;
            while (base < POLYNOMIAL_MAX_BASES && p.terms[i].power[base] == 0)
                base++;
            double coefficient = interval_roundest(p.terms[i].coefficient);
            if (base != first || coefficient == 0)
                continue;
            lead = lead == 0 ? coefficient : lead;
            add_term(&sides[coefficient / lead < 0], algebra, &factor->bases, &p.terms[i],
                     fabs(coefficient / lead));
        }
    }
    return arena_printf(algebra->arena, "%s = %s", sides[0].text,
                        sides[1].length ? sides[1].text : "0");
}

static bool is_linear(const Factor *factor)
{
    for (int i = 0; i < factor->expanded.count; i++) {
        double degree = 0;
        for (int base = 0; base < factor->bases.count; base++)
            degree += ceil(factor->expanded.terms[i].power[base]) +
                      (fmod(factor->expanded.terms[i].power[base], 1) != 0);
        if (degree > 1)
            return false;
    }
    return !factor->buried;
}

static const char *guard_text(Algebra *algebra, const Expr *guard)
{
    static const Op opposites[OP_COUNT] = {[OP_LT] = OP_GE, [OP_LE] = OP_GT, [OP_GT] = OP_LE,
                                           [OP_GE] = OP_LT, [OP_EQ] = OP_NE, [OP_NE] = OP_EQ};
    const Expr *inner = guard->op == OP_NOT ? guard->args[0] : NULL;
    if (inner && opposites[inner->op])
        guard = expr_binary(algebra->arena, opposites[inner->op], inner->args[0], inner->args[1]);
    return formula_text(algebra, guard);
}

const char *point_describe(Arena *arena, const Model *model, const Box *point)
{
    Builder text = builder_new(arena);
    for (int slot = 1; slot <= model->equation_count; slot++)
        builder_printf(&text, "%s%s = %s", slot > 1 ? ", " : "", model->quantities[slot].name,
                       number_text(interval_roundest(point->of[slot]), DIGITS).text);
    return text.text;
}

const char *family_describe(Arena *arena, Algebra *algebra, const Model *model,
                            const Family *family)
{
    static const char *const shapes[3][2] = {
        {"curve", "line"}, {"surface", "plane"}, {"region", "region"}};
    if (family->hidden)
        return arena_printf(arena, "a curve of equilibria passes through %s",
                            point_describe(arena, model, &family->witness));
    const ZeroCase *shape = &family->shape;
    Strings parts = {0}, guards = {0};
    bool linear = true;
    for (int i = 0; i < shape->binding_count + shape->equation_count; i++) {
        const SolvedVariable *binding = i < shape->binding_count ? &shape->bindings[i] : NULL;
        if (binding && !algebra_variables(algebra, binding->value)) {
            double value = interval_roundest(family->witness.of[binding->slot]);
            LIST_PUSH(algebra->arena, parts,
                      arena_printf(algebra->arena, "%s = %s", model->quantities[binding->slot].name,
                                   number_text(value, DIGITS).text));
            continue;
        }
        const Factor *factor =
            binding ? binding->source : shape->equations[i - shape->binding_count].factors.items[0];
        LIST_PUSH(algebra->arena, parts, factor_text(algebra, factor));
        linear &= is_linear(factor);
    }
    for (int i = 0; i < family->guards.count; i++)
        if (algebra_variables(algebra, family->guards.items[i]))
            LIST_PUSH(algebra->arena, guards, guard_text(algebra, family->guards.items[i]));
    const char *where = guards.count ? arena_printf(algebra->arena, " where %s",
                                                    text_join(algebra->arena, guards, " and "))
                                     : "";
    if (parts.count == 0)
        return arena_printf(arena, "every point%s is an equilibrium", where);
    return arena_printf(arena, "%s is a %s of equilibria%s", text_join(algebra->arena, parts, ", "),
                        shapes[family->dimension > 2 ? 2 : family->dimension - 1][linear], where);
}
