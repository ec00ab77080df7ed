#include "model/types.h"

#include <string.h>

static bool reads_time(const Expr *expr)
{
    return expr && expr_reads(expr, SLOT_TIME, SLOT_TIME + 1);
}

bool model_changes_with_time(const Model *model)
{
    for (int i = 0; i < model->equation_count; i++)
        if (reads_time(model->equations[i].expr))
            return true;
    for (int i = 0; i < model->events.count; i++) {
        const Event *event = &model->events.items[i];
        if (event->kind == EVENT_AT || event->kind == EVENT_EVERY || reads_time(event->trigger))
            return true;
    }
    for (int i = 0; i < model->stages.count; i++) {
        const Stage *stage = &model->stages.items[i];
        if (reads_time(stage->mortality.expr) || reads_time(stage->harvest.expr) ||
            reads_time(stage->fertility.expr) || reads_time(stage->recruits.expr) ||
            reads_time(stage->inflow.expr))
            return true;
    }
    return false;
}

const char *model_label(const Model *model, const Expr *expr)
{
    if (expr->op == OP_SLOT && expr->slot < model->slot_count)
        return model->quantities[expr->slot].label;
    for (int i = 0; expr->op == OP_NAMED && i < model->definitions.count; i++)
        if (strcmp(model->definitions.items[i].name, expr->name) == 0)
            return model->definitions.items[i].label;
    return NULL;
}

const Expr **model_jacobian(Arena *arena, const Model *model)
{
    const int n = model->equation_count;
    const Expr **jacobian = NEW_ARRAY(arena, const Expr *, (size_t)(n * n));
    for (int row = 0; row < n; row++)
        for (int column = 0; column < n; column++)
            jacobian[row * n + column] =
                expr_derivative(arena, model->equations[row].expr, column + 1);
    return jacobian;
}
