#include "lesson/typed_number.h"

#include <math.h>
#include <string.h>

enum { MAX_RESTATEMENTS = 3 };

/* Two forms of one answer may differ by a rounding to two digits, as 2/3 and 0.67 do. */
static const double RESTATEMENT_SLACK = 0.05;

/* The readings of `first` that `second` bears out, as in "0.75 or 75%". */
static TypedNumber agreed(Arena *arena, const TypedNumber *first, const TypedNumber *second)
{
    TypedNumber both = {.has_unit = true};
    for (int i = 0; i < first->readings.count; i++) {
        const NumberReading *one = &first->readings.items[i];
        bool found = false;
        for (int j = 0; j < second->readings.count; j++) {
            const NumberReading *other = &second->readings.items[j];
            /* The same form twice, as in "420 or 430", is two guesses. */
            const bool same_form =
                one->precision.digits && other->precision.digits &&
                numerals_equal(one->value * other->figure, other->value * one->figure);
            const double slack = same_form ? 0 : RESTATEMENT_SLACK * fabs(one->value);
            found = found || (!other->doubt && (numerals_equal(one->value, other->value) ||
                                                fabs(one->value - other->value) <= slack));
        }
        if (found && (both.readings.count > 0 || !one->doubt))
            LIST_PUSH(arena, both.readings, *one);
    }
    both.refusal = both.readings.count ? NULL : ONE_NUMBER;
    return both;
}

/* "27 years 9 months". It has no readings if the words are not such a sum. */
static TypedNumber read_span_of_time(Arena *arena, Words words, const Wording *wording)
{
    int at = words.count - 2;
    if (at < 2 || words.items[at].kind != WORD_DIGITS ||
        !wording->unit.parts[0][DIMENSION_TIME].power)
        return (TypedNumber){0};
    const int end = at - (words_match(words, at - 1, vocabulary.plus) > 0);
    TypedNumber whole = amount_read(arena, words_part(words, 0, end), wording);
    const TypedNumber part = amount_read(arena, words_part(words, at, words.count), wording);
    if (!whole.has_unit || !part.has_unit || whole.readings.count != 1 || part.readings.count != 1)
        return (TypedNumber){0};
    NumberReading *sum = &whole.readings.items[0];
    const NumberReading *rest = &part.readings.items[0];
    const double size = sum->value / sum->figure;
    if (sum->figure < 1 || sum->figure != round(sum->figure) || rest->value >= size)
        return (TypedNumber){0};
    *sum = (NumberReading){.value = sum->value + rest->value, .figure = sum->figure};
    return whole;
}

/* A figure, perhaps with another form of it in brackets: "3/4 (0.75)". */
static TypedNumber read_side(Arena *arena, Words words, const Wording *wording)
{
    const TypedNumber whole = amount_read(arena, words, wording);
    if (!words_match(words, words.count - 1, ")")) {
        const TypedNumber sum = whole.refusal ? read_span_of_time(arena, words, wording) : whole;
        return sum.readings.count ? sum : whole;
    }
    int open = words.count - 1;
    for (int depth = -1; open > 0 && depth < 0;)
        depth += word_nesting(&words.items[--open]);
    if (open == 0 || words.items[open - 1].end == words.items[open].start)
        return whole;
    const int joint =
        words_match(words, open + 1, vocabulary.restating) + words_match(words, open + 1, "=");
    const TypedNumber before = amount_read(arena, words_part(words, 0, open), wording),
                      inside = amount_read(
                          arena, words_part(words, open + 1 + joint, words.count - 1), wording);
    TypedNumber both = agreed(arena, &before, &inside);
    /* "80 (20%)" is a remark on the figure, and no product. */
    const bool is_remark = !before.refusal && words_match(words, words.count - 2, "%") &&
                           words_find(words_part(words, open + 2, words.count), "+|-|*|/") < 0;
    if (both.refusal)
        return is_remark ? both : whole;
    /* "2 (2)" is a product as well. */
    if (!before.has_unit && !inside.has_unit && !whole.refusal &&
        both.readings.count < ANSWER_MAX_READINGS)
        LIST_PUSH(arena, both.readings, whole.readings.items[0]);
    return both;
}

static bool is_formula(Arena *arena, Words side, const Wording *wording)
{
    Error error;
    return statement_is_label(side) ||
           expr_parse(arena, span_of(arena, words_text(arena, side)), wording->scope, &error);
}

/* The last side that is a number counts. Those after it, and between, must be plain formulas. */
static TypedNumber read_statement(Arena *arena, Words words, const Wording *wording)
{
    const Statement statement = statement_of(arena, words);
    const Words *sides = statement.sides.items;
    int side = statement.sides.count - 1;
    const TypedNumber last = read_side(arena, sides[side], wording);
    TypedNumber number = last;
    if (number.refusal && side > 0 && is_formula(arena, sides[side], wording))
        number = read_side(arena, sides[--side], wording);
    if (number.refusal)
        return last;
    /* "N = 425 when t = 8" */
    if (side > 1 && !is_formula(arena, sides[side - 1], wording) &&
        read_side(arena, sides[side - 1], wording).refusal)
        return (TypedNumber){.refusal = ONE_NUMBER};
    const char *refusal = statement_refusal(&statement, wording);
    return refusal ? (TypedNumber){.refusal = refusal} : number;
}

/* How many words at `at` part one form of the answer from the next. */
static int joint_at(Words words, int at)
{
    if (words_match(words, at, "or so") || words_match(words, at - 1, "mais ou menos"))
        return 0;
    const bool listed = words_match(words, at, ",") && at + 1 < words.count &&
                        words.items[at].end[0] == ' ' && words.items[at + 1].kind == WORD_DIGITS &&
                        words.items[at - 1].kind != WORD_LETTERS;
    return listed ? 1 : words_match(words, at, vocabulary.restating);
}

/* Without a closing "(3 s.f.)" or "to 2 dp". */
static Words without_rounding_note(Words words)
{
    int at = words_find(words, vocabulary.roundings);
    if (at < 2 || words.items[at - 1].kind != WORD_DIGITS)
        return words;
    int end = at + words_match(words, at, vocabulary.roundings);
    end += words_match(words, end, ".|)|. )");
    const int count = --at;
    at -= words_match(words, at - 1, "to");
    at -= words_match(words, at - 1, "(|,");
    const bool apart = words.items[count - 1].end[0] == ' ' || words_match(words, count - 1, "(");
    return end == words.count && apart ? words_part(words, 0, at) : words;
}

static bool is_pair(Words words)
{
    const int comma = words_find(words, ",");
    return words.count == 5 && comma == 2 && words_match(words, 0, "(") &&
           words_match(words, 4, ")");
}

TypedNumber typed_number_read(Arena *arena, const char *typed, const Wording *wording)
{
    if (strlen(typed) > ANSWER_MAX_BYTES)
        return (TypedNumber){.refusal = "That is too long for a number."};
    const Words words = without_rounding_note(words_of(arena, words_tidy(arena, typed)));
    const char *objection =
        is_pair(words) ? ONE_NUMBER : statement_objection(arena, words, wording);
    if (objection)
        return (TypedNumber){.refusal = objection};
    TypedNumber number = {0};
    for (int at = 0, first = 0, depth = 0, forms = 0; at <= words.count; at++) {
        const int joint = depth == 0 && at > first ? joint_at(words, at) : 0;
        depth += at < words.count ? word_nesting(&words.items[at]) : 0;
        if (!joint && at < words.count)
            continue;
        const TypedNumber form = read_statement(arena, words_part(words, first, at), wording);
        if (++forms > MAX_RESTATEMENTS)
            return (TypedNumber){.refusal = ONE_NUMBER};
        number = forms > 1 ? agreed(arena, &number, &form) : form;
        first = at + joint;
        at += joint ? joint - 1 : 0;
    }
    return number;
}
