#include "solve/equilibria/followers.h"

typedef struct {
    const Scenario *scenario;
    const Expr *moving[MODEL_MAX_SLOTS]; /* each slot that follows the parameter, in terms of it */
    bool in_value;                       /* where a variable's name means its start */
} Followers;

static const Expr *write_out(Arena *arena, const Expr *node, void *context)
{
    const Followers *followers = context;
    if (node->op != OP_SLOT)
        return node;
    bool variable = node->slot >= 1 && node->slot <= followers->scenario->model->variable_count;
    if (variable && !followers->in_value)
        return node;
    if (followers->moving[node->slot])
        return followers->moving[node->slot];
    if (variable || node->slot == SLOT_TIME)
        return expr_number(arena, followers->scenario->values[node->slot]);
    return node;
}

static const Expr *follow(Arena *arena, const Scenario *scenario, int slot, const Expr *formula,
                          bool in_value)
{
    const Model *model = scenario->model;
    Followers followers = {.scenario = scenario, .in_value = true};
    followers.moving[slot] = expr_slot(arena, 0, model->quantities[slot].name);
    for (int i = 0; i < model->order.count; i++) {
        int other = model->order.items[i];
        const Expr *value = model->quantities[other].value;
        if (other == slot || scenario->value_set[other] || !value ||
            !expr_reads(value, 1, MODEL_MAX_SLOTS))
            continue;
        value = expr_rewrite(arena, value, write_out, &followers);
        if (expr_reads(value, 0, 1))
            followers.moving[other] = value;
    }
    followers.in_value = in_value;
    return expr_rewrite(arena, formula, write_out, &followers);
}

const Expr *followers_formula(Arena *arena, const Scenario *scenario, int slot, const Expr *formula)
{
    return follow(arena, scenario, slot, formula, false);
}

const Expr *followers_start(Arena *arena, const Scenario *scenario, int slot, int variable)
{
    const Expr *name = expr_slot(arena, variable, scenario->model->quantities[variable].name);
    return follow(arena, scenario, slot, name, true);
}
