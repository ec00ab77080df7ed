
#include "expr/builtin.h"

static void print(Builder *out, const Expr *expr, Binding loosest, bool pretty);

static Binding binding_of(const Expr *expr)
{
    if (expr->op == OP_NUMBER && expr->value < 0)
        return BINDS_SIGN;
    return operators[expr->op].text ? operators[expr->op].binding : BINDS_ATOM;
}

/* Whether a product reads clearly with a space in place of its sign. */
static bool may_drop_sign(const Expr *left, const Expr *right)
{
    while (right->op == OP_POW)
        right = right->args[0];
    return left->op != OP_DIV && right->op != OP_NEG && (right->op != OP_NUMBER || right->name) &&
           !(left->op == OP_QUERY && left->count == 0) &&
           !(left->op == OP_MUL && left->args[1]->op == OP_QUERY);
}

static void print_infix(Builder *out, const Expr *expr, bool pretty)
{
    const Binding binding = operators[expr->op].binding;
    const Expr *left = expr->args[0], *right = expr->args[1];
    print(out, left, binding + (expr->op == OP_POW || binding == BINDS_COMPARE), pretty);
    const bool spaced = pretty && expr->op == OP_MUL && may_drop_sign(left, right);
    builder_add(out, spaced ? " " : operators[expr->op].text);
    const bool signed_factor = binding_of(right) == BINDS_SIGN && binding >= BINDS_SUM;
    print(out, right, signed_factor ? BINDS_ATOM : binding + 1, pretty);
}

static void print_call(Builder *out, const Expr *expr, bool pretty)
{
    builder_add(out, builtin_name_of(expr));
    for (int i = 0; i < expr->count; i++) {
        builder_add(out, i ? ", " : "(");
        print(out, expr->args[i], BINDS_OR, pretty);
    }
    builder_add(out, expr->count ? ")" : "");
}

static void print(Builder *out, const Expr *expr, Binding loosest, bool pretty)
{
    const bool bracketed = binding_of(expr) < loosest;
    builder_add(out, bracketed ? "(" : "");
    if (expr->op == OP_NUMBER && !expr->name) {
        builder_add(out, number_exact(expr->value).text);
    } else if (expr->op == OP_NUMBER || expr->op == OP_SLOT || expr->op == OP_NAMED) {
        const char *name = expr->name ? expr->name : "?";
        builder_add(out, pretty ? name_pretty(out->arena, name) : name);
    } else if (!operators[expr->op].text) {
        print_call(out, expr, pretty);
    } else if (expr->count == 1) {
        builder_add(out, operators[expr->op].text);
        print(out, expr->args[0], operators[expr->op].binding + 1, pretty);
    } else {
        print_infix(out, expr, pretty);
    }
    builder_add(out, bracketed ? ")" : "");
}

char *expr_print(Arena *arena, const Expr *expr, bool pretty)
{
    Builder out = builder_new(arena);
    print(&out, expr, BINDS_OR, pretty);
    return out.text;
}
