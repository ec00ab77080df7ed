/* A matrix of formulas, marked entry by entry. */
#include "lesson/question.h"

#include "lesson/likeness.h"
#include "lesson/typed_list.h"

#include <string.h>

static void read_matrix(Reader *reader, Span text, Answer *answer)
{
    answer->source = ini_bare(reader->arena, text);
    const SpanRows rows = typed_list_rows(reader->arena, answer->source);
    answer->columns = rows.count > 0 ? rows.items[0].count : 0;
    if (answer->columns < 2 || answer->columns > MATRIX_MAX_SIDE || rows.count > MATRIX_MAX_SIDE)
        problems_add_at(reader->problems, text,
                        "a matrix has up to %d rows of 2 to %d entries, as in [a, b], [c, d]",
                        MATRIX_MAX_SIDE, MATRIX_MAX_SIDE);
    else
        question_read_rows(reader, answer, true);
}

/* "3 0; 0 -1" */
static Spans between_spaces(Arena *arena, Span row)
{
    Spans words = {0};
    for (const char *at = row.start, *end; at < row.end; at = end + 1) {
        end = memchr(at, ' ', row.end - at);
        end = end ? end : row.end;
        if (end > at)
            LIST_PUSH(arena, words, span_part(row, at, end));
    }
    return words;
}

/* An entry that cannot be read is the one at fault. */
static Exprs read_typed(Arena *arena, const Sheet *sheet, const char *typed, Marking *marking)
{
    const Answer *key = &sheet->step->question.key;
    const SpanRows rows = typed_list_rows(arena, span_of(arena, typed));
    Spans texts = {0};
    bool is_even = true;
    for (int i = 0; i < rows.count; i++) {
        if (rows.items[i].count == 1)
            rows.items[i] = between_spaces(arena, rows.items[i].items[0]);
        LIST_APPEND(arena, texts, rows.items[i].items, rows.items[i].count);
        is_even = is_even && (rows.count == 1 || rows.items[i].count == key->columns);
    }
    if (!is_even || texts.count != key->items.count)
        marking->remark =
            arena_printf(arena, "Give %d entries in rows of %d, as in [a, b], [c, d].",
                         key->items.count, key->columns);
    Exprs entries = {0};
    for (int i = 0; i < texts.count && !marking->remark; i++) {
        LIST_PUSH(arena, entries,
                  typed_list_formula(arena, sheet, texts.items[i], &marking->remark));
        marking->faults = marking->remark ? 1U << i : 0;
    }
    return entries;
}

static bool is_transposed(const Sheet *sheet, Exprs given, Exprs key, int n)
{
    for (int i = 0; i < key.count; i++)
        if (key.count != n * n ||
            !likeness_is_same(sheet, given.items[i % n * n + i / n], key.items[i]))
            return false;
    return true;
}

static const char *explain(Sheet *sheet, Exprs given, Exprs key, unsigned faults)
{
    const int columns = sheet->step->question.key.columns, first = __builtin_ctz(faults);
    if (is_transposed(sheet, given, key, columns))
        return "The entries are right, but rows and columns have changed places.";
    const char *slip = likeness_slip(sheet, given.items[first], key.items[first]);
    const int count = __builtin_popcount(faults);
    const char *where =
        count == 1
            ? arena_printf(sheet->arena, "All is right but row %d, column %d.", first / columns + 1,
                           first % columns + 1)
            : arena_printf(sheet->arena, "%d entries are wrong. Begin with row %d, column %d.",
                           count, first / columns + 1, first % columns + 1);
    return slip ? arena_printf(sheet->arena, "%s %s", where, slip) : where;
}

/* A known mistake is made if each entry in which it differs from the key is given as it has it. */
static bool find_mistake(Sheet *sheet, Exprs given, Exprs key, Marking *marking, Error *error)
{
    const Question *question = &sheet->step->question;
    int most = 0;
    for (int m = 0; m < question->mistakes.count; m++) {
        Exprs known;
        if (!typed_list_resolve(sheet, &question->mistakes.items[m], &known, error))
            return false;
        int shared = 0;
        bool is_made = known.count == key.count;
        for (int i = 0; i < key.count && is_made; i++) {
            if (expr_equal(known.items[i], key.items[i]) ||
                likeness_is_same(sheet, known.items[i], key.items[i]))
                continue;
            is_made = likeness_is_same(sheet, given.items[i], known.items[i]);
            shared++;
        }
        if (is_made && shared > most) {
            marking->mistake = &question->mistakes.items[m];
            most = shared;
        }
    }
    return true;
}

static bool mark(Sheet *sheet, const char *typed, Marking *marking, Error *error)
{
    const Answer *answer = &sheet->step->question.key;
    *marking = (Marking){.given = typed};
    const Exprs given = read_typed(sheet->arena, sheet, typed, marking);
    Exprs key;
    if (marking->remark || !typed_list_resolve(sheet, answer, &key, error))
        return marking->remark;
    marking->given = typed_list_text(sheet->arena, sheet, given, answer->columns, "[]");
    if (given.count == 0 || given.count != key.count)
        return fail_at(error, answer->source, "this matrix has no entries");
    for (int i = 0; i < key.count; i++)
        marking->faults |= (unsigned)!likeness_is_same(sheet, given.items[i], key.items[i]) << i;
    marking->verdict = marking->faults ? VERDICT_WRONG : VERDICT_RIGHT;
    if (!marking->faults)
        return true;
    marking->remark = explain(sheet, given, key, marking->faults);
    marking->remark_is_usual = true;
    return find_mistake(sheet, given, key, marking, error);
}

static const char *as_typed(Sheet *sheet, const Answer *answer, Error *error)
{
    Exprs items;
    return typed_list_resolve(sheet, answer, &items, error)
               ? typed_list_text(sheet->arena, NULL, items, answer->columns, "[]")
               : NULL;
}

/* Of the one entry that is being typed. */
static const char *preview(Arena *arena, const Sheet *sheet, const char *typed)
{
    const char *refusal;
    const Expr *entry = typed_list_formula(arena, sheet, span_of(arena, typed), &refusal);
    return entry ? arena_printf(arena, "read as %s", typed_list_shown(arena, sheet, entry)) : NULL;
}

const QuestionKind matrix_question =
    QUESTION_KIND("matrix", ENTRY_GRID, TAKES_KNOWN, "Type it row by row, as in [a, b], [c, d].",
                  "each entry in any equivalent form", read_matrix, mark, as_typed, preview);
