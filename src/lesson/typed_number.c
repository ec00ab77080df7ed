#include "lesson/typed_number.h"

#include "expr/parse.h"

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

/* A figure, perhaps with another form of it in brackets: "3/4 (0.75)". */
static TypedNumber read_side(Arena *arena, Words words, const Wording *wording)
{
    const TypedNumber whole = amount_read(arena, words, wording);
    if (!words_match(words, words.count - 1, ")"))
        return whole;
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
    if (both.refusal)
        return whole;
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

TypedNumber typed_number_read(Arena *arena, const char *typed, const Wording *wording)
{
    if (strlen(typed) > ANSWER_MAX_BYTES)
        return (TypedNumber){.refusal = "That is too long for a number."};
    const Words words = words_of(arena, words_tidy(arena, typed));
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
