#include "lesson/question.h"

#include "lesson/sketch.h"

bool question_solve(Sheet *sheet, Marking *marking, Error *error)
{
    const Question *question = &sheet->step->question;
    const char *typed = question->kind->typed(sheet, &question->key, error);
    *marking = (Marking){0};
    if (!typed || !question->kind->mark(sheet, typed, marking, error))
        return false;
    double value;
    if (question_takes(question, TAKES_ROUNDING) && number_read(typed, &value))
        marking->given = arena_printf(sheet->arena, "%s", number_text(value, 4).text);
    return true;
}

const char *question_how(Sheet *sheet)
{
    const Question *question = &sheet->step->question;
    const Sketch *sketch =
        question_entry(question) == ENTRY_SKETCH ? sketch_of(sheet, &(Error){0}) : NULL;
    return sketch ? sketch->how : question->kind->how;
}

const char *question_reply(Sheet *sheet, const Marking *marking, Error *error)
{
    const char *usual =
        marking->remark ? marking->remark : "Not quite. Try again, or press ? for a hint.";
    if (!marking->mistake)
        return usual;
    const bool live = question_entry(&sheet->step->question) == ENTRY_SLIDERS;
    const char *reply = prose_text(&marking->mistake->reply,
                                   live ? board_study(&sheet->board) : sheet->study, error);
    /* Sliders can go where a value in the reply has none, which is no fault of the lesson. */
    return reply ? arena_printf(sheet->arena, "%s", reply) : live ? usual : NULL;
}

const char *question_unit(Arena *arena, const Question *question)
{
    const Unit *units = question->units;
    if (units[0].name && question->key.y && !units[1].name)
        return arena_printf(arena, "%s across", units[0].name);
    return units[1].name ? arena_printf(arena, "%s, %s", units[0].name, units[1].name)
                         : units[0].name;
}

const char *question_with_unit(Arena *arena, const Question *question, const char *answer)
{
    const char *unit = question->key.y ? NULL : question->units[0].name;
    return unit ? arena_printf(arena, "%s%s%s", answer, *unit == '%' ? "" : " ", unit) : answer;
}
