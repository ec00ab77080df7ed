#include "lesson/typed_point.h"

#include <math.h>
#include <string.h>

enum { MAX_CUTS = 12 }; /* places tried for each kind of gap */

/* What may part x from y, from the surest to the least sure. */
typedef enum { GAP_SEMICOLON, GAP_COMMA_AND_SPACE, GAP_SPACE, GAP_COMMA } PointGap;

/* How many words the gap before word `at` takes, or -1 if there is none of that kind. */
static int gap_at(Words words, int at, PointGap gap)
{
    const Word *word = &words.items[at];
    if (gap == GAP_SPACE) {
        const bool signs_next = words_match(words, at, "-") && word->end[0] != ' ';
        const bool after_operator = words_match(words, at - 1, "+|-|*|/|^|=|,");
        return word[-1].end != word->start && !after_operator &&
                       (word->kind != WORD_SIGN || signs_next)
                   ? 0
                   : -1;
    }
    if (gap == GAP_SEMICOLON)
        return words_match(words, at, ";|and") ? 1 : -1;
    const bool in_figure = word[-1].kind == WORD_DIGITS && *word->end >= '0' && *word->end <= '9';
    return words_match(words, at, ",") && in_figure == (gap == GAP_COMMA) ? 1 : -1;
}

static Words unbracketed(Words words)
{
    int depth = 0;
    for (int at = 0; at < words.count; at++)
        if ((depth += word_nesting(&words.items[at])) <= 0 && at < words.count - 1)
            return words;
    return words.count > 2 && depth == 0 ? words_part(words, 1, words.count - 1) : words;
}

/* Passes over the "(t, N) =" or "at" before a pair in brackets. */
static Words pair_of(Words words)
{
    int open = words.count - 1;
    for (int depth = words_match(words, open, ")|]") ? -1 : 0; open > 0 && depth < 0;)
        depth += word_nesting(&words.items[--open]);
    const bool led = words_match(words, open - 1, "=|≈") ||
                     (open == 1 && words_match(words, 0, vocabulary.fillers));
    const Words pair = words_part(words, open, words.count);
    return unbracketed(led && words_find(pair, ",|;") >= 0 ? pair : words);
}

/* `heights` is NULL if none is needed. */
static void add_points(Arena *arena, TypedPoint *point, int cut, const TypedNumber *across,
                       const TypedNumber *heights)
{
    for (int i = 0; i < across->readings.count; i++) {
        const NumberReading *x = &across->readings.items[i], any = {.value = NAN};
        for (int j = 0; j < (heights ? heights->readings.count : 1); j++) {
            const NumberReading *y = heights ? &heights->readings.items[j] : &any;
            if (point->readings.count < ANSWER_MAX_READINGS)
                LIST_PUSH(arena, point->readings,
                          (PointReading){x->value, y->value, cut, x->doubt ? x->doubt : y->doubt});
        }
    }
}

static void add_pairs(Arena *arena, TypedPoint *point, Words words, PointGap gap,
                      const Wording wordings[2], bool needs_height)
{
    for (int at = 1, depth = 0, cuts = 0; at < words.count && cuts < MAX_CUTS; at++) {
        depth += word_nesting(&words.items[at - 1]);
        const int length = depth == 0 ? gap_at(words, at, gap) : -1;
        if (length < 0)
            continue;
        cuts++;
        const char *first = words_text(arena, words_part(words, 0, at)),
                   *second = words_text(arena, words_part(words, at + length, words.count));
        const TypedNumber across = typed_number_read(arena, first, &wordings[0]),
                          up = typed_number_read(arena, second, &wordings[1]);
        if (!up.refusal || (!needs_height && gap <= GAP_COMMA_AND_SPACE))
            add_points(arena, point, at, &across, needs_height ? &up : NULL);
    }
}

TypedPoint typed_point_read(Arena *arena, const char *typed, const Wording wordings[2],
                            bool needs_height)
{
    if (strlen(typed) > ANSWER_MAX_BYTES)
        return (TypedPoint){.refusal = "That is too long for a point."};
    const Words words = pair_of(words_of(arena, words_tidy(arena, typed)));
    TypedPoint point = {0};
    add_pairs(arena, &point, words, GAP_SEMICOLON, wordings, needs_height);
    if (point.readings.count == 0)
        add_pairs(arena, &point, words, GAP_COMMA_AND_SPACE, wordings, needs_height);
    if (point.readings.count > 0)
        return point;
    const char *refusal = "Give the point as two numbers: x, y.";
    /* "875,5" and "1 200" are one number before they are two, and the space parts "9,6 331". */
    if (!needs_height) {
        const TypedNumber whole = typed_number_read(arena, words_text(arena, words), wordings);
        add_points(arena, &point, 0, &whole, NULL);
        refusal = words.count && words.items[0].kind == WORD_DIGITS
                      ? whole.refusal
                      : "Give the place along the horizontal axis.";
    }
    if (point.readings.count == 0)
        add_pairs(arena, &point, words, GAP_SPACE, wordings, needs_height);
    add_pairs(arena, &point, words, GAP_COMMA, wordings, needs_height);
    point.refusal = point.readings.count ? NULL : refusal;
    return point;
}
