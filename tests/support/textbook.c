#include "support/textbook.h"

TextbookModels textbook_models(void)
{
    Arena *arena = test_arena();
    TextbookModels models = {0};
    const Strings lines = text_wrap(arena, test_contents("tests/reference/textbook.txt"), 1000);
    for (int i = 0; i < lines.count; i++) {
        const char *line = lines.items[i], *colon = strstr(line, ": ");
        if (*line == '#' || !*line)
            continue;
        if (colon)
            LIST_PUSH(
                arena, models,
                (TextbookModel){arena_text(arena, line, colon - line), .equations = colon + 2});
        else if (models.count > 0)
            LIST_PUSH(arena, LIST_LAST(models).answers, line + strspn(line, " "));
    }
    return models;
}

Solved *test_solve(Arena *arena, const char *equations)
{
    Spans lines = {0};
    bool has_value;
    model_split_lines(arena, span_of(arena, equations), &lines);
    Problems problems = {.arena = arena};
    const Model *model =
        model_type(arena, lines, model_open_names(arena, lines, &has_value), &problems);
    if (!model)
        fail_msg("%s: %s", equations, test_messages(&problems));
    Solved *solved = NEW(arena, Solved);
    scenario_init(&solved->scenario, model);
    solved->request = formulas_request(&solved->scenario);
    solved->request.with_steps = true;
    Error error;
    if (!exact_solve(arena, &solved->request, &solved->answer, &error))
        fail_msg("%s: %s", equations, error.message);
    solved->scope = scope_copy(arena, &model->scope);
    for (int i = 0; i < solved->answer.totals.count; i++) {
        const Expr *symbol = solved->answer.totals.items[i].symbol;
        scope_add_slot(arena, &solved->scope, symbol->name, symbol->slot);
    }
    return solved;
}

const Expr *test_formula(Arena *arena, const Scope *scope, const char *text)
{
    Error error;
    const Expr *formula = expr_parse(arena, span_of(arena, text), scope, &error);
    if (!formula)
        fail_msg("%s: %s", text, error.message);
    return formula;
}
