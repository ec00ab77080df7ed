/* A formula is right if one of its honest readings is like the key. */
#include "lesson/question.h"

#include "lesson/likeness.h"
#include "lesson/typed_formula.h"
#include "lesson/wording.h"

#include <math.h>

static TypedFormula read_typed(Arena *arena, const Sheet *sheet, const char *typed)
{
    const Wording wording = wording_of(arena, sheet, 0);
    return typed_formula_read(arena, typed, &wording,
                              statement_is_condition(expr_unnamed(sheet->step->question.key.x)));
}

static const char *formula_preview(Arena *arena, const Sheet *sheet, const char *typed)
{
    const TypedFormula formula = read_typed(arena, sheet, typed);
    return formula.refusal ? NULL
                           : arena_printf(arena, "read as %s",
                                          expr_print(arena, formula.readings.items[0].expr, true));
}

/* Whether it has the key's value for this student's numbers, with some of them written in. */
static bool has_numbers_for_symbols(const Sheet *sheet, const Expr *answer)
{
    const Expr *key = sheet->step->question.key.x;
    const double *values = sheet->study->scenario.values;
    const double expected = expr_eval(key, values);
    bool lacks_symbol = false;
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++) {
        if (expr_reads_slot(answer, slot) && !expr_reads_slot(key, slot))
            return false; /* another symbol, which has the same value by chance */
        lacks_symbol = lacks_symbol || expr_reads_slot(key, slot) != expr_reads_slot(answer, slot);
    }
    return lacks_symbol &&
           fabs(expr_eval(answer, values) - expected) < TYPED_DIGITS * fabs(expected);
}

/* A known mistake counts where the answer is more like it than like the key. */
static bool mark_reading(Sheet *sheet, const Expr *answer, Marking *marking, Error *error)
{
    const Question *question = &sheet->step->question;
    Likeness to_key, to_mistake = LIKENESS_NONE;
    *marking = (Marking){VERDICT_WRONG, .given = expr_print(sheet->arena, answer, true)};
    if (!likeness_of(sheet, answer, &question->key, &to_key, error))
        return false;
    for (int i = 0; to_key < LIKENESS_SAME && i < question->mistakes.count; i++) {
        Likeness likeness;
        if (!likeness_of(sheet, answer, &question->mistakes.items[i], &likeness, error))
            return false;
        if (likeness > to_key && likeness > to_mistake) {
            marking->mistake = &question->mistakes.items[i];
            to_mistake = likeness;
        }
    }
    marking->tolerated = marking->mistake && to_key == LIKENESS_TOLERATED;
    if (marking->mistake ? to_key == LIKENESS_ROUNDED : to_key == LIKENESS_COARSE)
        marking->remark = "That has the right form. Now give its constant exactly.";
    else if (marking->mistake)
        return true;
    else if (to_key >= LIKENESS_TOLERATED && answer->op == OP_NAMED &&
             question->key.x->op != OP_NAMED)
        marking->remark = "That is its name. Now write it out.";
    else if (to_key >= LIKENESS_TOLERATED)
        marking->verdict = VERDICT_RIGHT;
    else if (has_numbers_for_symbols(sheet, answer))
        marking->remark =
            "That fits these numbers. Now write it in symbols, so that it holds for any.";
    marking->verdict = marking->remark ? VERDICT_UNREAD : marking->verdict;
    return true;
}

/* "max(0, f)" is f wherever a population makes sense. */
static bool is_clamped(const Expr *expr)
{
    return expr->op == OP_MAX &&
           (expr_is_number(expr->args[0], 0) || expr_is_number(expr->args[1], 0));
}

static bool mark(Sheet *sheet, const char *typed, Marking *marking, Error *error)
{
    const TypedFormula formula = read_typed(sheet->arena, sheet, typed);
    *marking = (Marking){.given = typed, .remark = formula.refusal, .cause = formula.cause};
    for (int i = 0; i < formula.readings.count && marking->verdict != VERDICT_RIGHT; i++) {
        const FormulaReading *reading = &formula.readings.items[i];
        Marking other;
        if (!mark_reading(sheet, reading->expr, &other, error))
            return false;
        const bool unexplained = marking->verdict == VERDICT_WRONG && !marking->mistake;
        const bool better = other.verdict == VERDICT_RIGHT
                                ? !marking->mistake
                                : unexplained && (other.mistake || other.remark);
        if (i == 0 || (better && !reading->doubt))
            *marking = other;
        else if (unexplained && other.verdict == VERDICT_RIGHT)
            *marking = (Marking){.given = typed, .remark = reading->doubt};
    }
    if (marking->verdict == VERDICT_WRONG && is_clamped(formula.readings.items[0].expr) &&
        !is_clamped(expr_unnamed(sheet->step->question.key.x)))
        *marking = (Marking){.given = typed, .remark = "Give the formula without max."};
    if (marking->verdict == VERDICT_WRONG && formula.is_unsolved)
        *marking = (Marking){
            .given = typed, .remark = "That is an equation. Solve it, and give the formula alone."};
    return true;
}

static const char *as_typed(Sheet *sheet, const Answer *answer, Error *error)
{
    const Expr *expr = query_resolve(sheet->study, answer->x, error);
    if (!expr)
        error_locate(error, answer->source);
    return expr ? expr_print(sheet->arena, expr, false) : NULL;
}

const QuestionKind formula_question =
    QUESTION_KIND("formula", ENTRY_TEXT, TAKES_TOLERANCE | TAKES_KNOWN, "Type a formula.",
                  "in any equivalent form", question_read_formula, mark, as_typed, formula_preview);
