#include "lesson/sheet.h"

#include "lesson/question.h"
#include "lesson/typed_list.h"

#include <math.h>

static bool add_slider(Sheet *sheet, const Setting *slider, Error *error)
{
    Range range = scenario_range(&sheet->study->scenario, slider->slot);
    double step = 0;
    if (slider->slot == LESSON_SEED_SLOT)
        range = (Range){1, 30};
    if (slider->range.lo &&
        (!variant_value(sheet->study, (Formula){slider->range.lo, slider->source}, &range.lo,
                        error) ||
         !variant_value(sheet->study, (Formula){slider->range.hi, slider->source}, &range.hi,
                        error)))
        return false;
    if (slider->step &&
        !variant_value(sheet->study, (Formula){slider->step, slider->source}, &step, error))
        return false;
    if (!(range.lo < range.hi && isfinite(range.hi - range.lo)) || (slider->step && step <= 0))
        return fail_at(error, slider->source, "a slider needs a rising range and a positive step");
    Span name, rest;
    span_cut(slider->source, "=", &name, &rest);
    const char *own = sheet->study->scenario.model->quantities[slider->slot].name;
    board_add_slider(&sheet->board, own ? own : span_text(sheet->arena, name), slider->slot, range,
                     step);
    return true;
}

static bool set_board(Sheet *sheet, Variant *variant, int index, Error *error)
{
    const Step *step = sheet->step;
    for (int i = 0; i < step->panel_count; i++) {
        Study *study = variant_study(sheet->arena, variant, index, i, error);
        if (!study)
            return false;
        const Panel *panel = &step->panels[i];
        board_add_pane(&sheet->board, study, &panel->view,
                       panel->has_veil ? &panel->veiled : &panel->view);
    }
    if (!(sheet->study = sheet->board.panes[0].given))
        return fail(error, "this step has errors");
    sheet->board.readout = step->readout;
    for (int i = 0; i < step->sliders.count; i++)
        if (!add_slider(sheet, &step->sliders.items[i], error))
            return false;
    return board_set_clock(&sheet->board, error);
}

static bool deal_choices(Sheet *sheet, uint64_t seed, Error *error)
{
    const Question *question = &sheet->step->question;
    if (!question_has_choices(question))
        return true;
    const int rights = 1 + question->also_right.count;
    for (int i = 0; i < rights + question->mistakes.count; i++) {
        const int place = (int)(number_random(&seed) * (i + 1));
        LIST_PUSH(sheet->arena, sheet->order, i - rights);
        sheet->order.items[i] = sheet->order.items[place];
        sheet->order.items[place] = i - rights;
    }
    for (int i = 0; i < sheet->order.count; i++) {
        const int mistake = sheet->order.items[i];
        const Answer *answer = mistake == -1 ? &question->key
                               : mistake < 0 ? &question->also_right.items[-2 - mistake]
                                             : &question->mistakes.items[mistake];
        LIST_PUSH(sheet->arena, sheet->choices, prose_text(&answer->words, sheet->study, error));
        if (!LIST_LAST(sheet->choices))
            return false;
    }
    return true;
}

static bool start_lines(Sheet *sheet, Error *error)
{
    const Question *question = &sheet->step->question;
    Exprs ends = {0};
    if (question_entry(question) == ENTRY_LINES &&
        !typed_list_resolve(sheet, &question->key, &ends, error))
        return false;
    if (ends.count > 0)
        LIST_PUSH(sheet->arena, sheet->lines, typed_list_shown(sheet->arena, sheet, ends.items[0]));
    return true;
}

Sheet *sheet_open(Variant *variant, int index, Error *error)
{
    Arena *arena = arena_new();
    Sheet *sheet = NEW(arena, Sheet);
    const Step *step = &variant->lesson->steps.items[index];
    *sheet =
        (Sheet){.arena = arena, .lesson = variant->lesson, .step = step, .board = {.arena = arena}};
    if (set_board(sheet, variant, index, error) &&
        (sheet->title = prose_text(&step->title, sheet->study, error)) &&
        (sheet->text = prose_text(&step->text, sheet->study, error)) &&
        (sheet->ask = prose_text(&step->question.ask, sheet->study, error)) &&
        start_lines(sheet, error) &&
        deal_choices(sheet, variant_mix(variant->seed, step->name), error)) {
        for (int i = 0; i < step->panel_count; i++)
            sheet->board.panes[i].given->scenario.watch = NULL;
        return sheet;
    }
    error_locate(error, step->source);
    sheet_close(sheet);
    return NULL;
}

void sheet_close(Sheet *sheet)
{
    if (!sheet)
        return;
    board_close(&sheet->board);
    arena_free(sheet->arena);
}

const char *sheet_explanation(Sheet *sheet, Error *error)
{
    const bool live = question_entry(&sheet->step->question) == ENTRY_SLIDERS;
    const char *text =
        prose_text(&sheet->step->explain, live ? board_study(&sheet->board) : sheet->study, error);
    return text ? arena_printf(sheet->arena, "%s", text) : NULL;
}

const char *sheet_working(Sheet *sheet, Error *error)
{
    Builder text = builder_new(sheet->arena);
    for (int i = 0; i < sheet->step->working.count; i++) {
        const char *line = prose_text(&sheet->step->working.items[i], sheet->study, error);
        if (!line)
            return NULL;
        builder_printf(&text, "%s%s", i > 0 ? "\n" : "", line);
    }
    return text.text;
}
