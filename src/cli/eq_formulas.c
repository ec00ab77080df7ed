/* `eq --formulas`. */
#include "cli/eq.h"

#include <stdio.h>
#include <string.h>

enum { PAGE_WIDTH = 80 };

static json_t *formulas_json(const Typesetter *code, Exprs formulas)
{
    json_t *list = json_array();
    for (int i = 0; i < formulas.count; i++)
        json_array_append_new(list, json_string(typeset_formula(code, formulas.items[i])));
    return list;
}

static json_t *equilibrium_json(const Typesetter *code, const ExactAnswer *answer,
                                const ExactEquilibrium *each)
{
    json_t *at = json_object();
    for (int v = 0; v < answer->variables.count; v++)
        json_object_set_new(at, typeset_formula(code, answer->variables.items[v]),
                            json_string(typeset_formula(code, each->at[v])));
    json_t *json = json_pack(
        "{so ss ss? so?}", "at", at, "exists", typeset_condition(code, each->exists), "stable",
        each->stable ? typeset_condition(code, each->stable) : NULL, "eigenvalues",
        each->more_eigenvalues ? NULL : formulas_json(code, each->eigenvalues));
    if (each->unknowns.count > 0)
        json_object_update_new(json,
                               json_pack("{so so}", "unknowns", formulas_json(code, each->unknowns),
                                         "root_of", formulas_json(code, each->equations)));
    return json;
}

static json_t *notes_json(const Typesetter *code, const ExactAnswer *answer)
{
    Strings notes = {0};
    for (int i = 0; i < answer->notes.count; i++)
        LIST_PUSH(code->arena, notes, work_line_text(code, &answer->notes.items[i]));
    for (int i = 0; i < answer->equilibria.count; i++) {
        const ExactEquilibrium *each = &answer->equilibria.items[i];
        for (int k = 0; k < each->equations.count; k++)
            LIST_PUSH(code->arena, notes,
                      arena_printf(code->arena, "the root of %s has no formula: see 'implicit'",
                                   typeset_formula(code, each->equations.items[k])));
        if (each->unknowns.count > each->equations.count)
            LIST_PUSH(code->arena, notes, "some equilibria are not isolated: see 'implicit'");
    }
    return result_json_texts(notes);
}

static void print_json(const Call *call, const ExactAnswer *answer)
{
    Arena *arena = call->arena;
    const Typesetter code = {arena, NOTATION_CODE, NULL};
    json_t *formulas = json_array(), *implicit = json_array(), *totals = json_array();
    for (int i = 0; i < answer->equilibria.count; i++) {
        const ExactEquilibrium *each = &answer->equilibria.items[i];
        json_array_append_new(each->unknowns.count ? implicit : formulas,
                              equilibrium_json(&code, answer, each));
    }
    for (int i = 0; i < answer->totals.count; i++)
        json_array_append_new(
            totals,
            json_pack("{ss ss}", "name", typeset_formula(&code, answer->totals.items[i].symbol),
                      "formula", typeset_formula(&code, answer->totals.items[i].formula)));
    Exprs assumptions = {0};
    for (int i = 0; i < answer->positive.count; i++)
        LIST_PUSH(arena, assumptions,
                  expr_binary(arena, OP_GT, answer->positive.items[i], expr_number(arena, 0)));
    LIST_APPEND(arena, assumptions, answer->assumptions.items, answer->assumptions.count);
    json_t *json =
        json_pack("{so so so so so sb so so}", "variables", formulas_json(&code, answer->variables),
                  "parameters", formulas_json(&code, answer->parameters), "assumptions",
                  formulas_json(&code, assumptions), "totals", totals, "formulas", formulas,
                  "complete", answer->complete && json_array_size(implicit) == 0, "implicit",
                  implicit, "notes", notes_json(&code, answer));
    if (call_option(call, "steps")) {
        const char *page =
            work_lines_page(&code, exact_report(arena, answer, true), TEXT_ANY_WIDTH);
        json_object_set_new(json, "steps", result_json_texts(text_lines(arena, page)));
    }
    call_print_json(call, json);
}

int eq_formulas(const Call *call, const Scenario *scenario, ExactRequest *request)
{
    const Model *model = scenario->model;
    if (call_option(call, "json") && call_option(call, "latex"))
        return call_misuse(call, "choose one of --json and --latex");
    request->with_steps = call_option(call, "steps");
    ExactAnswer answer;
    Error error = {0};
    if (!formulas_find(call->arena, scenario, request, &answer, &error))
        return call_fail(call, &error);
    if (model->events.count > 0)
        call_note(call, "these are the equilibria of the equations alone, without the events");
    if (call_option(call, "json")) {
        print_json(call, &answer);
        return EXIT_OK;
    }
    const Notation notation = call_option(call, "latex") ? NOTATION_LATEX
                              : call->ascii              ? NOTATION_ASCII
                                                         : NOTATION_TEXTBOOK;
    const WorkLines lines = exact_report(call->arena, &answer, request->with_steps);
    call_print(
        call, "%s",
        work_lines_page(&(Typesetter){call->arena, notation, &model->scope}, lines, PAGE_WIDTH));
    return EXIT_OK;
}
