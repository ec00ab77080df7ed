/* Any typed equations have errors, or are refused, or have formulas that can be set on a page. */
#include "fuzz/fuzz.h"

#include "solve/solve.h"

static void try_text(Arena *arena, const char *text)
{
    Spans lines = {0};
    bool has_value;
    model_split_lines(arena, span_of(arena, text), &lines);
    const Model *model = model_type(arena, lines, model_open_names(arena, lines, &has_value),
                                    &(Problems){.arena = arena});
    if (!model)
        return;
    Scenario scenario;
    scenario_init(&scenario, model);
    ExactRequest request = formulas_request(&scenario);
    request.with_steps = true;
    ExactAnswer answer;
    Error error;
    if (!exact_solve(arena, &request, &answer, &error)) {
        require_safe(arena, &error);
        return;
    }
    for (Notation notation = 0; notation <= NOTATION_LATEX; notation++)
        require(*work_lines_page(&(Typesetter){arena, notation, &model->scope},
                                 exact_report(arena, &answer, true), 80));
}
