/* A number is right if one of its honest readings is near the key, or is the key rounded. */
#include "lesson/question.h"

#include "lesson/typed_number.h"
#include "lesson/wording.h"

#include <math.h>

/* Shares of the key. */
static const double USUAL_TOLERANCE = 0.01;
static const double ONE_DIGIT_WILL_DO = 0.05;
static const double ONE_DIGIT_IS_NEAR = 0.15;
static const double NEAR_MISS = 0.04;
static const double SAME_SUM = 1e-3; /* arithmetic whose inputs were rounded to a few digits */

static const double COMPUTED_ZERO = 1e-13; /* what a solver gives for a key of 0 */

/* The readings in the question's unit: "1.5 or 1500 years". NULL if that is what was typed. */
static const char *values_text(Arena *arena, const TypedNumber *number, const Wording *wording)
{
    Strings values = {0};
    bool news = false;
    for (int i = 0; i < number->readings.count; i++) {
        const NumberReading *reading = &number->readings.items[i];
        /* A bare figure may also be the full count, which for a small one goes without saying. */
        const bool in_full =
            i > 0 && reading->figure == reading[-1].figure && fabs(reading->value) < 1;
        if (reading->doubt || in_full || values.count == 2)
            continue;
        news = news || values.count > 0 || !numerals_equal(reading->value, reading->figure) ||
               (!reading->precision.digits && reading->value != 0);
        LIST_PUSH(arena, values, arena_printf(arena, "%s", number_text(reading->value, 6).text));
    }
    const char *unit = wording->unit.name;
    return news ? arena_printf(arena, "%s%s%s", text_join(arena, values, "or"),
                               unit && *unit != '%' ? " " : "", unit ? unit : "")
                : NULL;
}

static const char *number_preview(Arena *arena, const Sheet *sheet, const char *typed)
{
    const Wording wording = wording_of(arena, sheet, 0);
    const TypedNumber number = typed_number_read(arena, typed, &wording);
    const char *values = values_text(arena, &number, &wording);
    return values ? arena_printf(arena, "= %s", values) : NULL;
}

typedef struct {
    double key;
    double mistakes[LESSON_MAX_MISTAKES];
    double within;
    bool relative;
    const Question *question;
} NumberKey;

static bool work_out(Sheet *sheet, NumberKey *key, Error *error)
{
    const Question *question = &sheet->step->question;
    *key = (NumberKey){.within = USUAL_TOLERANCE,
                       .relative = !question->within.expr || question->relative,
                       .question = question};
    for (int i = 0; i < question->mistakes.count; i++) {
        const Answer *mistake = &question->mistakes.items[i];
        Error ignored; /* `check` reports it, and it must not stand in a right answer's way */
        if (!variant_value(sheet->study, (Formula){mistake->x, mistake->source}, &key->mistakes[i],
                           &ignored))
            key->mistakes[i] = NAN;
    }
    return variant_value(sheet->study, (Formula){question->key.x, question->key.source}, &key->key,
                         error) &&
           (!question->within.expr ||
            variant_value(sheet->study, question->within, &key->within, error));
}

static bool is_exactly(double value, double target)
{
    return numerals_equal(value, target) || (value == 0 && fabs(target) < COMPUTED_ZERO);
}

static bool is_within(const NumberKey *key, double value, double target)
{
    const double allowed = key->relative ? key->within * fabs(target) : key->within;
    const double miss = fabs(value - target);
    /* 0.2 and 0.4 are alike around 0.3, whatever their last bits. */
    return miss <= allowed || numerals_equal(miss, allowed) || is_exactly(value, target);
}

typedef enum { NOT_ROUNDED, TOO_ROUND, WELL_ROUNDED } Rounding;

/* Whether the reading is `target` to as many digits as were typed. */
static Rounding rounding_of(const NumberKey *key, const NumberReading *reading, double target)
{
    const Precision precision = reading->precision;
    const double miss = fabs(reading->value - target);
    if (precision.digits == 0 || key->within == 0 ||
        miss > numerals_leeway(reading->figure, precision) * fabs(reading->value / reading->figure))
        return NOT_ROUNDED;
    if (precision.digits > 1 || (!precision.padded && miss <= ONE_DIGIT_WILL_DO * fabs(target)))
        return WELL_ROUNDED;
    return miss <= ONE_DIGIT_IS_NEAR * fabs(target) ? TOO_ROUND : NOT_ROUNDED;
}

/* The nearest known mistake that the reading may be, or -1. Where the key would accept it, the
 * reading must be that very mistake, and not just near it. */
static int mistake_of(const NumberKey *key, const NumberReading *reading, bool accepted)
{
    const double value = reading->value;
    int found = -1;
    for (int i = 0; i < key->question->mistakes.count; i++) {
        const double wrong = key->mistakes[i], miss = fabs(value - wrong);
        const bool computed = !reading->precision.digits && miss <= SAME_SUM * fabs(wrong) &&
                              miss < fabs(value - key->key);
        const bool fits = is_exactly(value, wrong) || computed ||
                          rounding_of(key, reading, wrong) == WELL_ROUNDED ||
                          (!accepted && is_within(key, value, wrong));
        if (fits && (found < 0 || miss < fabs(value - key->mistakes[found])))
            found = i;
    }
    return found;
}

static const char *remark_on(const NumberReading *reading, double key)
{
    if (key != 0 && fabs(reading->value + key) <= USUAL_TOLERANCE * fabs(key))
        return "The size is right. Look again at the sign.";
    if (fabs(reading->value - key) <= NEAR_MISS * fabs(key))
        return "Close, but not close enough. Did you round too early?";
    if (key != 0 && fabs(reading->figure - key) <= NEAR_MISS * fabs(key))
        return "The digits are about right, but their unit or scale is not.";
    return NULL;
}

static Marking mark_reading(const NumberKey *key, const NumberReading *reading)
{
    const Rounding rounding = rounding_of(key, reading, key->key);
    const bool within = is_within(key, reading->value, key->key);
    const bool accepted = within || rounding == WELL_ROUNDED;
    const int found =
        is_exactly(reading->value, key->key) ? -1 : mistake_of(key, reading, accepted);
    const Answer *mistake = found < 0 ? NULL : &key->question->mistakes.items[found];
    if (mistake && accepted && rounding != NOT_ROUNDED) {
        /* It is the key rounded, and the mistake too. */
        if (!is_exactly(reading->value, key->mistakes[found]))
            return (Marking){.verdict = VERDICT_RIGHT};
        return (Marking){VERDICT_UNREAD, mistake, .remark = "Give one more digit."};
    }
    if (mistake)
        return (Marking){VERDICT_WRONG, mistake, .tolerated = accepted};
    if (accepted)
        return (Marking){.verdict = VERDICT_RIGHT};
    if (rounding == TOO_ROUND)
        return (Marking){.remark =
                             reading->precision.padded
                                 ? "That is the right region, but too round. Give it more exactly."
                                 : "That is the right region. Give one more digit."};
    return (Marking){VERDICT_WRONG, .remark = remark_on(reading, key->key)};
}

/* What the answer comes to, now that `other` is how a further reading is marked. */
static Marking combined(Marking so_far, Marking other, const NumberReading *reading)
{
    const bool unexplained = so_far.verdict == VERDICT_WRONG && !so_far.mistake;
    if (other.verdict != VERDICT_RIGHT) {
        const bool says_more =
            other.mistake || other.verdict == VERDICT_UNREAD || (other.remark && !so_far.remark);
        return unexplained && !reading->doubt && says_more ? other : so_far;
    }
    if (reading->doubt)
        return unexplained ? (Marking){.remark = reading->doubt} : so_far;
    if (so_far.mistake)
        return (Marking){VERDICT_UNREAD, so_far.mistake,
                         .remark = "That can be read in two ways. Write it with its unit, and "
                                   "with no mark between thousands."};
    return other;
}

static bool mark(Sheet *sheet, const char *typed, Marking *marking, Error *error)
{
    Arena *arena = sheet->arena;
    const Wording wording = wording_of(arena, sheet, 0);
    const TypedNumber number = typed_number_read(arena, typed, &wording);
    *marking = (Marking){.remark = number.refusal, .given = typed};
    NumberKey key;
    if (number.refusal)
        return true;
    if (!work_out(sheet, &key, error))
        return false;
    /* Where the tolerance takes in 0, every figure would pass as a thousandth of itself. */
    const bool near_zero = is_within(&key, 0, key.key);
    *marking = mark_reading(&key, &number.readings.items[0]);
    for (int i = 1; i < number.readings.count && marking->verdict != VERDICT_RIGHT; i++) {
        const NumberReading *reading = &number.readings.items[i];
        if (!near_zero || reading->figure != reading[-1].figure)
            *marking = combined(*marking, mark_reading(&key, reading), reading);
    }
    if (marking->verdict == VERDICT_WRONG && number.query)
        *marking = (Marking){.remark = number.query};
    marking->given = typed;
    const char *values = values_text(arena, &number, &wording);
    if (values && marking->verdict == VERDICT_WRONG && (number.has_unit || wording.unit.scale > 1))
        marking->reading = arena_printf(arena, "Read as %s.", values);
    return true;
}

static const char *as_typed(Sheet *sheet, const Answer *answer, Error *error)
{
    double value;
    return variant_value(sheet->study, (Formula){answer->x, answer->source}, &value, error)
               ? arena_printf(sheet->arena, "%s", number_exact(value).text)
               : NULL;
}

const QuestionKind number_question = QUESTION_KIND(
    "number", ENTRY_TEXT, TAKES_TOLERANCE | TAKES_UNIT | TAKES_ROUNDING, "Type a number.",
    "within 1%", question_read_formula, mark, as_typed, number_preview);
