#include "solve/stages/terms.h"

enum { MAX_TERMS = 12, MAX_VISITS = 2000 };

typedef struct {
    Arena *arena;
    const Model *model;
    bool with_sources; /* densities may be taken out as sources */
    int visits;        /* conditions copy their branches, which could go on for ever */
    const Expr *zero, *one;
} RateSplitter;

static RateTerms split(RateSplitter *splitter, const Expr *expr);

static bool reads_age(const RateSplitter *splitter, const Expr *expr)
{
    return expr_reads_slot(expr, splitter->model->age_slot);
}

static bool reads_density(const RateSplitter *splitter, const Expr *expr)
{
    const Model *model = splitter->model;
    for (int s = 0; s < model->stages.count; s++) {
        int slot = model->stages.items[s].density_slot;
        if (expr_reads_slot(expr, slot))
            return true;
    }
    return false;
}

static bool is_shape(const RateSplitter *splitter, const Expr *expr)
{
    return !expr_reads(expr, 0, splitter->model->state_count + 1) && !reads_density(splitter, expr);
}

static bool is_factor(const RateSplitter *splitter, const Expr *expr)
{
    return !reads_age(splitter, expr) && !reads_density(splitter, expr);
}

/* Adds a term, joined to a like one if there is one. */
static void add(RateSplitter *splitter, RateTerms *terms, const Expr *shape, const Expr *factor,
                int source)
{
    if (expr_is_number(shape, 0) || expr_is_number(factor, 0))
        return;
    for (int k = 0; k < terms->count; k++) {
        RateTerm *like = &terms->items[k];
        if (like->source == source && expr_equal(like->factor, factor) &&
            is_shape(splitter, like->shape) == is_shape(splitter, shape)) {
            like->shape = expr_binary(splitter->arena, OP_ADD, like->shape, shape);
            return;
        }
    }
    LIST_PUSH(splitter->arena, *terms,
              (RateTerm){.shape = shape, .factor = factor, .source = source});
}

static RateTerms whole(RateSplitter *splitter, const Expr *expr)
{
    RateTerms terms = {0};
    if (is_factor(splitter, expr) && !is_shape(splitter, expr))
        add(splitter, &terms, splitter->one, expr, -1);
    else
        add(splitter, &terms, expr, splitter->one, -1);
    return terms;
}

static RateTerms split_sum(RateSplitter *splitter, const Expr *expr)
{
    RateTerms sum = expr->op == OP_NEG ? (RateTerms){0} : split(splitter, expr->args[0]);
    RateTerms last = split(splitter, expr->args[expr->count - 1]);
    for (int k = 0; k < last.count; k++) {
        RateTerm term = last.items[k];
        if (expr->op != OP_ADD)
            term.shape = expr_unary(splitter->arena, OP_NEG, term.shape);
        add(splitter, &sum, term.shape, term.factor, term.source);
    }
    return sum;
}

/* An operand that is a factor as it stands need not be multiplied out. */
static RateTerms split_operand(RateSplitter *splitter, const Expr *expr)
{
    return is_factor(splitter, expr) ? whole(splitter, expr) : split(splitter, expr);
}

static RateTerms split_product(RateSplitter *splitter, const Expr *expr)
{
    RateTerms left = split_operand(splitter, expr->args[0]);
    RateTerms right = split_operand(splitter, expr->args[1]), product = {0};
    if (expr->op == OP_DIV && (right.count != 1 || right.items[0].source >= 0))
        return whole(splitter, expr);
    for (int i = 0; i < left.count; i++)
        for (int j = 0; j < right.count; j++) {
            const RateTerm *a = &left.items[i], *b = &right.items[j];
            if (a->source >= 0 && b->source >= 0)
                return whole(splitter, expr);
            add(splitter, &product, expr_binary(splitter->arena, expr->op, a->shape, b->shape),
                expr_binary(splitter->arena, expr->op, a->factor, b->factor),
                a->source >= 0 ? a->source : b->source);
        }
    return product;
}

/* The condition guards a shape or a factor, rather than multiplying it: the branch that is not
 * taken may have no value. */
static RateTerms split_choice(RateSplitter *splitter, const Expr *test, const Expr *yes,
                              const Expr *no)
{
    Arena *arena = splitter->arena;
    test = expr_unnamed(test);
    if (!is_shape(splitter, test) && !is_factor(splitter, test)) {
        if (test->op == OP_NOT)
            return split_choice(splitter, test->args[0], no, yes);
        if (test->op == OP_AND)
            return split_choice(splitter, test->args[0], expr_if(arena, test->args[1], yes, no),
                                no);
        if (test->op == OP_OR)
            return split_choice(splitter, test->args[0], yes,
                                expr_if(arena, test->args[1], yes, no));
    }
    bool on_factor = is_factor(splitter, test) && !is_shape(splitter, test);
    RateTerms terms = {0};
    for (int side = 0; side < 2; side++) {
        RateTerms branch = split(splitter, side == 0 ? yes : no);
        for (int k = 0; k < branch.count; k++) {
            RateTerm term = branch.items[k];
            const Expr **part = on_factor ? &term.factor : &term.shape;
            *part = side == 0 ? expr_if(arena, test, *part, splitter->zero)
                              : expr_if(arena, test, splitter->zero, *part);
            add(splitter, &terms, term.shape, term.factor, term.source);
        }
    }
    return terms;
}

static RateTerms split_density(RateSplitter *splitter, const Expr *expr)
{
    RateTerms terms = {0};
    for (int s = 0; s < splitter->model->stages.count; s++)
        if (splitter->model->stages.items[s].density_slot == expr->slot)
            add(splitter, &terms, splitter->one, splitter->one, s);
    return terms;
}

static RateTerms split(RateSplitter *splitter, const Expr *expr)
{
    expr = expr_unnamed(expr);
    bool sum = expr_is_sum(expr) || expr->op == OP_NEG;
    if (++splitter->visits > MAX_VISITS || is_shape(splitter, expr) ||
        (is_factor(splitter, expr) && !sum))
        return whole(splitter, expr);
    RateTerms terms;
    if (sum)
        terms = split_sum(splitter, expr);
    else if (expr->op == OP_MUL || expr->op == OP_DIV)
        terms = split_product(splitter, expr);
    else if (expr->op == OP_IF)
        terms = split_choice(splitter, expr->args[0], expr->args[1], expr->args[2]);
    else if (expr->op == OP_AND || expr->op == OP_OR || expr->op == OP_NOT)
        terms = split_choice(splitter, expr, splitter->one, splitter->zero);
    else if (expr->op == OP_SLOT && splitter->with_sources)
        terms = split_density(splitter, expr);
    else
        return whole(splitter, expr);
    return terms.count <= MAX_TERMS ? terms : whole(splitter, expr);
}

const Formula *stage_rate(const Stage *stage, Role role)
{
    const Formula *rates[] = {&stage->mortality, &stage->harvest, &stage->fertility,
                              &stage->inflow};
    return rates[role];
}

const char *stage_rate_name(Role role)
{
    static const char *const names[] = {"mortality", "harvest", "fertility", "inflow"};
    return names[role];
}

RateTerms stages_terms(Arena *arena, const Model *model)
{
    RateSplitter splitter = {arena, model, false, 0, expr_number(arena, 0), expr_number(arena, 1)};
    RateTerms all = {0};
    for (int s = 0; s < model->stages.count; s++)
        for (Role role = 0; role < ROLE_COUNT; role++) {
            const Expr *rate = stage_rate(&model->stages.items[s], role)->expr;
            splitter.with_sources = role == ROLE_INFLOW;
            splitter.visits = 0;
            RateTerms terms = rate ? split(&splitter, rate) : (RateTerms){0};
            for (int k = 0; k < terms.count; k++) {
                RateTerm term = terms.items[k];
                term.stage = s;
                term.role = role;
                term.steady = expr_is_number(term.factor, 1);
                term.tangled = !is_shape(&splitter, term.shape);
                term.flat = !term.tangled && !reads_age(&splitter, term.shape);
                LIST_PUSH(arena, all, term);
            }
        }
    return all;
}
