/* A choice among shuffled answers, given by its number or in its words. */
#include "lesson/question.h"

#include "lesson/typed_choice.h"

static void read_choice(Reader *reader, Span text, Answer *answer)
{
    answer->source = text;
    answer->words = reader_prose(reader, text);
    if (span_empty(text))
        problems_add_at(reader->problems, text, "this choice is empty");
}

const char *choice_typed(Arena *arena, int index)
{
    return arena_printf(arena, "#%d", index + 1);
}

static bool mark(Sheet *sheet, const char *typed, Marking *marking, Error *error)
{
    (void)error;
    Arena *arena = sheet->arena;
    const TypedChoice match = typed_choice_read(arena, typed, sheet->choices);
    const int chosen = match.index;
    *marking = (Marking){.given = typed, .remark = match.refusal};
    if (match.refusal)
        return true;
    /* A digit is a choice's number, but no try is spent where it is the right choice's text. */
    if (match.rival >= 0 && sheet->order.items[match.rival] < 0) {
        marking->remark = arena_printf(
            arena, "Do you mean choice %d, or the choice that reads %s? Type #%d or #%d.",
            chosen + 1, sheet->choices.items[match.rival], chosen + 1, match.rival + 1);
        return true;
    }
    const int mistake = sheet->order.items[chosen];
    marking->verdict = mistake < 0 ? VERDICT_RIGHT : VERDICT_WRONG;
    marking->mistake = mistake < 0 ? NULL : &sheet->step->question.mistakes.items[mistake];
    marking->given = sheet->choices.items[chosen];
    if (match.rival >= 0)
        marking->reading =
            arena_printf(arena, "Taken as choice %d, which reads: %s", chosen + 1, marking->given);
    return true;
}

static const char *typed_choice(Sheet *sheet, const Answer *answer, Error *error)
{
    (void)error;
    const Question *question = &sheet->step->question;
    const int mistake = answer == &question->key ? -1 : (int)(answer - question->mistakes.items);
    int place = 0;
    while (sheet->order.items[place] != mistake)
        place++;
    const char *digit = arena_printf(sheet->arena, "%d", place + 1);
    const bool plain = typed_choice_read(sheet->arena, digit, sheet->choices).rival < 0;
    return plain ? digit : choice_typed(sheet->arena, place);
}

const QuestionKind choice_question =
    QUESTION_KIND("right", ENTRY_CHOICE, 0, "Type the number of your choice.", NULL, read_choice,
                  mark, typed_choice, NULL);
