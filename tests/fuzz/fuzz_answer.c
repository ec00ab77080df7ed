/* Any line is a unit or has an error. As an answer it has a few finite readings, or a refusal. */
#include "fuzz/fuzz.h"

#include "lesson/typed_choice.h"
#include "lesson/typed_formula.h"
#include "lesson/typed_point.h"
#include "lesson/wording.h"

#include <math.h>
#include <string.h>

static void require_outcome(int readings, const char *refusal)
{
    require(readings <= ANSWER_MAX_READINGS && (readings > 0) == !refusal);
}

static void try_answer(Arena *arena, const char *typed, const Wording *wording)
{
    const TypedNumber number = typed_number_read(arena, typed, wording);
    require_outcome(number.readings.count, number.refusal);
    for (int i = 0; i < number.readings.count; i++)
        require(isfinite(number.readings.items[i].value));
    for (int flag = 0; flag < 2; flag++) {
        const TypedFormula formula = typed_formula_read(arena, typed, wording, flag);
        require_outcome(formula.readings.count, formula.refusal);
        const TypedPoint point =
            typed_point_read(arena, typed, (const Wording[]){*wording, *wording}, flag);
        require_outcome(point.readings.count, point.refusal);
    }
}

/* The first line is the answer, and the second the unit and the question. Each is a choice. */
static void try_text(Arena *arena, const char *text)
{
    static const char *const names[] = {"t", "x", "r", "K", "k", "E", "R0", "alpha1"};
    Scope scope = {0};
    for (int i = 0; i < COUNT_OF(names); i++)
        scope_add_slot(arena, &scope, names[i], i);
    Strings lines = {0};
    char *rest = arena_printf(arena, "%s\n", text);
    while (rest && lines.count <= LESSON_MAX_MISTAKES)
        LIST_PUSH(arena, lines, strsep(&rest, "\n"));
    Wording wording = {.scope = &scope, .trend = 1, .bound = -1};
    Error error;
    wording.stated = unit_parse(arena, span_of(arena, lines.items[1]), &wording.unit, &error);
    if (!wording.stated) {
        require_safe(arena, &error);
        wording.unit = wording_unit(arena, lines.items[1]);
    }
    try_answer(arena, lines.items[0], &wording);
    const Strings choices = {lines.items + 1, lines.count - 1, lines.count - 1};
    const TypedChoice choice = typed_choice_read(arena, lines.items[0], choices);
    require(choice.index < choices.count && (choice.index >= 0) == !choice.refusal);
}
