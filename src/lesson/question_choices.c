/* All the choices that apply, given by their numbers. */
#include "lesson/question.h"

#include "lesson/typed_choice.h"

#include <string.h>

static void read_words(Reader *reader, Span text, Answer *answer)
{
    choice_question.read(reader, text, answer);
}

const char *choices_typed(Arena *arena, unsigned picked)
{
    Strings numbers = {0};
    for (int i = 0; picked >> i; i++)
        if (picked >> i & 1)
            LIST_PUSH(arena, numbers, arena_printf(arena, "%d", i + 1));
    return text_join(arena, numbers, ", ");
}

/* "1, 3", "1 and 3", "13" or "a c". 0 for anything else. */
static unsigned read_picks(Arena *arena, const char *typed, int count)
{
    unsigned picked = 0;
    for (const char *at = typed; *(at += strspn(at, " ,;.#&+()"));) {
        const size_t length = strcspn(at, " ,;.#&+()");
        const bool is_joint =
            words_include(arena_text(arena, at, length), (const char *const[]){"and", NULL});
        for (size_t i = 0; i < length && !is_joint; i++) {
            const int index = at[i] >= '1' && at[i] <= '9' ? at[i] - '1'
                              : length == 1                ? (at[i] | ' ') - 'a'
                                                           : -1;
            if (index < 0 || index >= count)
                return 0;
            picked |= 1U << index;
        }
        at += length;
    }
    return picked;
}

static unsigned right_ones(const Sheet *sheet)
{
    unsigned right = 0;
    for (int i = 0; i < sheet->order.count; i++)
        right |= (unsigned)(sheet->order.items[i] < 0) << i;
    return right;
}

static bool mark(Sheet *sheet, const char *typed, Marking *marking, Error *error)
{
    (void)error;
    Arena *arena = sheet->arena;
    const unsigned picked = read_picks(arena, typed, sheet->choices.count),
                   right = right_ones(sheet);
    *marking = (Marking){.given = typed};
    if (!picked) {
        marking->remark = arena_printf(arena, "Pick all that apply, by their numbers from 1 to %d.",
                                       sheet->choices.count);
        return true;
    }
    Strings texts = {0};
    for (int i = 0; i < sheet->choices.count; i++)
        if (picked >> i & 1)
            LIST_PUSH(arena, texts, sheet->choices.items[i]);
    marking->given = text_join(arena, texts, "and");
    marking->verdict = picked == right ? VERDICT_RIGHT : VERDICT_WRONG;
    if (picked & ~right) {
        const int first = __builtin_ctz(picked & ~right);
        marking->faults = 1U << first;
        marking->mistake = &sheet->step->question.mistakes.items[sheet->order.items[first]];
        marking->reading = arena_printf(arena, "Choice %d does not apply.", first + 1);
    } else if (picked != right) {
        marking->remark = "Right so far, but more of them apply.";
        marking->remark_is_usual = true;
    }
    return true;
}

static const char *as_typed(Sheet *sheet, const Answer *answer, Error *error)
{
    (void)error;
    const Question *question = &sheet->step->question;
    if (answer == &question->key)
        return choices_typed(sheet->arena, right_ones(sheet));
    return arena_printf(sheet->arena, "%d",
                        1 + integers_find(sheet->order, (int)(answer - question->mistakes.items)));
}

const QuestionKind choices_question =
    QUESTION_KIND("right", ENTRY_CHOICES, 0, "Type the numbers of all that apply.", NULL,
                  read_words, mark, as_typed, NULL);
