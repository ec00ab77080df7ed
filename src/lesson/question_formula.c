/* Formulas are equal if their values are, at points spread over their symbols' ranges. */
#include "lesson/question.h"

#include "lesson/numerals.h"
#include "lesson/typed_formula.h"
#include "lesson/wording.h"

#include <math.h>

enum { SAMPLES = 200, FEWEST_SAMPLES = 8, MAX_CONSTANTS = 8 };

static const double SAME_VALUE = 1e-7;  /* relative: what two orders of arithmetic may differ by */
static const double SAME_FACTOR = 2e-3; /* a constant factor given to three digits */
static const double COARSE_FACTOR =
    0.05; /* beyond this a constant is wrong, and not just rounded */

static TypedFormula read_typed(Arena *arena, const Sheet *sheet, const char *typed)
{
    const Wording wording = wording_of(arena, sheet, 0);
    return typed_formula_read(arena, typed, &wording,
                              statement_is_condition(expr_unnamed(sheet->step->question.key.x)));
}

const char *formula_preview(Arena *arena, const Sheet *sheet, const char *typed)
{
    const TypedFormula formula = read_typed(arena, sheet, typed);
    return formula.refusal ? NULL
                           : arena_printf(arena, "read as %s",
                                          expr_print(arena, formula.readings.items[0].expr, true));
}

/* Parameters defined by others follow them, so K and its formula are the same answer. */
static void scatter(Scenario *sample, const Scenario *given, uint64_t *seed)
{
    const Model *model = given->model;
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++) {
        if (slot >= model->slot_count && slot < LESSON_FIRST_SLOT)
            continue;
        const Expr *value = model->quantities[slot].value;
        const Range range = scenario_range(given, slot);
        sample->values[slot] = range.lo + (range.hi - range.lo) * number_random(seed);
        sample->value_set[slot] = slot <= model->variable_count || given->value_set[slot] ||
                                  !value || !expr_reads(value, 0, MODEL_MAX_SLOTS);
    }
    scenario_set(sample, SLOT_TIME, sample->values[SLOT_TIME]);
}

typedef struct {
    double miss;  /* the greatest, relative to the wanted value */
    double ratio; /* of the answer to what is wanted, if that is constant; else NAN */
    int judged;   /* points: where what is wanted has no value, the answer is not judged */
} Comparison;

static Comparison compare(const Sheet *sheet, const Expr *answer, const Expr *wanted)
{
    Scenario sample = sheet->study->scenario;
    Comparison result = {.ratio = NAN};
    uint64_t seed = 1;
    for (int i = 0; i < SAMPLES && (result.miss < INFINITY || result.judged < FEWEST_SAMPLES);
         i++) {
        scatter(&sample, &sheet->study->scenario, &seed);
        const double expected = expr_eval(wanted, sample.values),
                     got = expr_eval(answer, sample.values);
        if (!isfinite(expected))
            continue;
        const double miss = expected != 0                   ? fabs(got / expected - 1)
                            : fabs(got) <= SAME_VALUE / 100 ? 0
                                                            : INFINITY;
        result.miss = isnan(miss) ? INFINITY : fmax(result.miss, miss);
        result.ratio = result.judged++ ? result.ratio : got / expected;
        if (!(fabs(got / expected - result.ratio) <= SAME_VALUE))
            result.ratio = NAN;
    }
    return result;
}

/* From the worst to the best. */
typedef enum { UNLIKE, COARSE, TOLERATED, ROUNDED, SAME } Likeness;

typedef struct {
    Numbers decimals; /* those that are typed, such as 0.69 */
    Numbers exact;    /* what they may be rounded from */
    double from, to;
} Constants;

static const Expr *note_decimal(Arena *arena, const Expr *node, void *context)
{
    Constants *constants = context;
    if (node->op == OP_NUMBER && !node->name && node->value != round(node->value) &&
        constants->decimals.count < MAX_CONSTANTS)
        LIST_PUSH(arena, constants->decimals, node->value);
    return node;
}

static const Expr *note_exact(Arena *arena, const Expr *node, void *context)
{
    Constants *constants = context;
    if (!expr_reads(node, 0, MODEL_MAX_SLOTS) && constants->exact.count < 4 * MAX_CONSTANTS) {
        LIST_PUSH(arena, constants->exact, expr_eval(node, NULL));
        LIST_PUSH(arena, constants->exact, 1 / expr_eval(node, NULL));
    }
    return node;
}

static const Expr *unround(Arena *arena, const Expr *node, void *context)
{
    const Constants *constants = context;
    const bool found = node->op == OP_NUMBER && node->value == constants->from;
    return found ? expr_number(arena, constants->to) : node;
}

/* Whether the answer is what is wanted but for a rounded constant: 0.69/r, 2.718^(a/b). */
static Likeness likeness_unrounded(const Sheet *sheet, const Expr *answer, const Expr *wanted,
                                   double ratio)
{
    Arena *scratch = arena_new();
    Constants constants = {0};
    LIST_PUSH(scratch, constants.exact, M_E);
    expr_rewrite(scratch, answer, note_decimal, &constants);
    expr_rewrite(scratch, wanted, note_exact, &constants);
    Likeness best = UNLIKE;
    for (int i = 0; i < constants.decimals.count; i++) {
        const double typed = constants.from = constants.decimals.items[i];
        const Precision precision = numerals_precision(number_exact(typed).text);
        const double leeway = numerals_leeway(typed, precision);
        const double as_factor[] = {typed / ratio, typed * ratio};
        for (int j = -COUNT_OF(as_factor); j < constants.exact.count; j++) {
            constants.to = copysign(j < 0 ? as_factor[-j - 1] : constants.exact.items[j], typed);
            const double miss = fabs(constants.to - typed);
            if (!(miss < 2 * leeway && miss <= COARSE_FACTOR * fabs(typed)))
                continue;
            const Likeness likeness = precision.digits > 1 && miss <= leeway ? ROUNDED : COARSE;
            if (likeness > best &&
                compare(sheet, expr_rewrite(scratch, answer, unround, &constants), wanted).miss <=
                    SAME_VALUE)
                best = likeness;
        }
    }
    arena_free(scratch);
    return best;
}

static bool find_likeness(Sheet *sheet, const Expr *answer, const Answer *key, Likeness *likeness,
                          Error *error)
{
    const Question *question = &sheet->step->question;
    const Expr *wanted = query_resolve(sheet->study, key->x, error);
    double within = SAME_VALUE;
    if (!wanted ||
        (question->within.expr && !variant_value(sheet->study, question->within, &within, error)))
        return false;
    const Comparison found = compare(sheet, answer, wanted);
    *likeness =
        found.miss <= SAME_VALUE ? SAME : likeness_unrounded(sheet, answer, wanted, found.ratio);
    if (*likeness < TOLERATED && (found.miss <= within || fabs(found.ratio - 1) < SAME_FACTOR))
        *likeness = TOLERATED;
    return found.judged >= FEWEST_SAMPLES ||
           fail_at(error, key->source, "this has no value over most of its symbols' ranges");
}

/* Whether it has the key's value for this student's numbers, with some of them written in. */
static bool has_numbers_for_symbols(const Sheet *sheet, const Expr *answer)
{
    const Expr *key = sheet->step->question.key.x;
    const double *values = sheet->study->scenario.values;
    const double expected = expr_eval(key, values);
    bool lacks_symbol = false;
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        lacks_symbol = lacks_symbol ||
                       (expr_reads(key, slot, slot + 1) && !expr_reads(answer, slot, slot + 1));
    return lacks_symbol && fabs(expr_eval(answer, values) - expected) < 1e-3 * fabs(expected);
}

/* A known mistake counts where the answer is more like it than like the key. */
static bool mark_reading(Sheet *sheet, const Expr *answer, Marking *marking, Error *error)
{
    const Question *question = &sheet->step->question;
    Likeness to_key, to_mistake = UNLIKE;
    *marking = (Marking){VERDICT_WRONG, .given = expr_print(sheet->arena, answer, true)};
    if (!find_likeness(sheet, answer, &question->key, &to_key, error))
        return false;
    for (int i = 0; to_key < SAME && i < question->mistakes.count; i++) {
        Likeness likeness;
        if (!find_likeness(sheet, answer, &question->mistakes.items[i], &likeness, error))
            return false;
        if (likeness > to_key && likeness > to_mistake) {
            marking->mistake = &question->mistakes.items[i];
            to_mistake = likeness;
        }
    }
    marking->tolerated = marking->mistake && to_key == TOLERATED;
    if (marking->mistake ? to_key == ROUNDED : to_key == COARSE)
        marking->remark = "That has the right form. Now give its constant exactly.";
    else if (marking->mistake)
        return true;
    else if (to_key >= TOLERATED && answer->op == OP_NAMED && question->key.x->op != OP_NAMED)
        marking->remark = "That is its name. Now write it out.";
    else if (to_key >= TOLERATED)
        marking->verdict = VERDICT_RIGHT;
    else if (has_numbers_for_symbols(sheet, answer))
        marking->remark =
            "That fits these numbers. Now write it in symbols, so that it holds for any.";
    marking->verdict = marking->remark ? VERDICT_UNREAD : marking->verdict;
    return true;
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
    return true;
}

static const char *as_typed(Sheet *sheet, const Answer *answer, Error *error)
{
    const Expr *expr = query_resolve(sheet->study, answer->x, error);
    if (!expr)
        error_locate(error, answer->source);
    return expr ? expr_print(sheet->arena, expr, false) : NULL;
}

const QuestionKind formula_question = {"formula", "Type a formula.", question_read_formula, mark,
                                       as_typed};
