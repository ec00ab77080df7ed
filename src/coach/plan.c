#include "coach/plan.h"

const char *plan_code(const CoachPlan *plan, const Expr *formula)
{
    return typeset_formula(&(Typesetter){plan->arena, NOTATION_CODE, NULL}, formula);
}

const char *plan_shown(const CoachPlan *plan, const Expr *formula)
{
    return typeset_formula(&(Typesetter){plan->arena, NOTATION_TEXTBOOK, &plan->model->scope},
                           formula);
}

const char *plan_list(const CoachPlan *plan, Exprs items, int columns, const char *brackets,
                      bool as_code)
{
    return typeset_list(&(Typesetter){plan->arena, as_code ? NOTATION_CODE : NOTATION_TEXTBOOK,
                                      &plan->model->scope},
                        items, columns, brackets);
}

Exprs plan_coordinates(const CoachPlan *plan, const ExactEquilibrium *point)
{
    Exprs coordinates = {0};
    for (int v = 0; v < plan->size; v++)
        LIST_PUSH(plan->arena, coordinates, point->at[plan->answer.kept.items[v]->slot - 1]);
    return coordinates;
}

PlannedStep *plan_add_step(CoachPlan *plan, const char *name, const char *title, const char *text)
{
    LIST_PUSH(plan->arena, plan->steps, (PlannedStep){name, title, .text = text});
    return &LIST_LAST(plan->steps);
}

void plan_put(const CoachPlan *plan, Strings *entries, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    LIST_PUSH(plan->arena, *entries, arena_vprintf(plan->arena, format, arguments));
    va_end(arguments);
}

bool plan_fits(const CoachPlan *plan, const char *text, int width)
{
    const Strings lines = text_lines(plan->arena, text_shown(plan->arena, text, true));
    for (int i = 0; i < lines.count; i++)
        if (text_width(lines.items[i]) > width)
            return false;
    return true;
}

const char *plan_row(const CoachPlan *plan, const char *formula)
{
    return arena_printf(plan->arena, plan_fits(plan, formula, PLAN_ROW_WIDTH) ? "| %s" : "%s.",
                        formula);
}

const char *plan_equations(const CoachPlan *plan)
{
    Builder text = builder_new(plan->arena);
    for (int v = 0; v < plan->size; v++)
        builder_printf(&text, plan->is_map ? "%s| %s(t+1) = %s" : "%s| d%s/dt = %s", v ? "\n" : "",
                       plan_shown(plan, plan->answer.kept.items[v]),
                       plan_shown(plan, plan->rates.items[v]));
    Exprs settings = {0};
    for (int i = 0; i < plan->valued.count; i++)
        LIST_PUSH(plan->arena, settings,
                  expr_binary(plan->arena, OP_EQ, plan->valued.items[i],
                              plan->request->values[plan->valued.items[i]->slot]));
    if (settings.count > 0)
        builder_printf(&text, "\n| %s", plan_list(plan, settings, 1, "", false));
    return text.text;
}
